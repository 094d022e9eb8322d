import type { Hypernotion } from '../notion/hypernotion.js';
import type { Source } from '../source/source.js';
import type { Pattern } from './pattern/pattern.js';

export interface Rule {
  readonly label: string | undefined;
  /** The name of its file. */
  readonly file: string;
  readonly line: number;
  /** From its first name or mark to just after its full stop. Offsets run on through the files: see `locate`. */
  readonly offset: number;
  readonly end: number;
}

export interface Metarule extends Rule {
  readonly name: string;
  readonly alternatives: readonly Hypernotion[];
}

/** A member in quotes. */
export interface Quoted {
  readonly kind: 'quoted';
  readonly offset: number;
  /** With the layout at its edges. */
  readonly spelling: string;
}

export type Member = Hypernotion | Quoted;

export interface HyperRule extends Rule {
  /** Its place in `Grammar.rules`. */
  readonly index: number;
  readonly head: Hypernotion;
  /** Members with no parts are left out, so an empty alternative has none. */
  readonly alternatives: readonly (readonly Member[])[];
  /** Only to be shown: the same with each undeclared `EMPTY` in its place, if the rule has one. */
  readonly asWritten?: Pick<HyperRule, 'head' | 'alternatives'>;
}

/** `%different HEAD`: it vanishes just when the protonotions of its two metanotions differ. */
export interface Difference extends Rule {
  readonly head: Hypernotion;
}

/** An `%assume` line: see docs/notation.md. */
export interface Assumption {
  /**
   * What its notions are. `whole`: a metanotion. `condition`: a predicate, its condition, and perhaps the metanotions
   * that must be known first. `set`: a list, and the predicate that puts it in order. `cycle`: a metanotion, the
   * definition of a label, a reference to that label, and any number of guards. `grounds`: a phrase, and several
   * notions of which it needs one. With just one of those, it is written as a `condition` is.
   */
  readonly kind: 'whole' | 'condition' | 'set' | 'cycle' | 'grounds';
  readonly reason: string;
  readonly notions: readonly Hypernotion[];
}

/** A stretch of a message: the author's own words, `{NAME}`, or `{text}` for the guilty phrase. */
export type MessagePiece =
  | { readonly kind: 'words'; readonly words: string }
  | { readonly kind: 'metanotion'; readonly name: string }
  | { readonly kind: 'phrase' };

/** `%message "TEXT", NOTION` or `%message "TEXT", NOTION, CONDITION`. Each name in TEXT is in one of the two. */
export interface Message {
  /** Of its line. */
  readonly offset: number;
  readonly pieces: readonly MessagePiece[];
  readonly notion: Hypernotion;
  readonly condition: Hypernotion | undefined;
}

/** `%weight N, MEMBER`: alternatives that have the member, or have it for their head, are drawn N times as often. */
export interface Weight {
  /** Of its line. */
  readonly offset: number;
  /** Finite, and not negative. It may be a fraction. */
  readonly factor: number;
  readonly member: Member;
}

export interface GrammarFile {
  readonly source: Source;
  /** The offset of its first character. */
  readonly base: number;
  /** Whether it is read by the conventions of print. */
  readonly printed: boolean;
  /** From where each comment starts to where it ends, within the file. */
  readonly comments: ReadonlyMap<number, number>;
}

/** The published types leave out what is marked internal. */
export interface Grammar {
  /** What messages call its file. */
  readonly name: string;
  /** @internal Its own file, whose base is 0. */
  readonly source: Source;
  /** @internal Its own file, and then those that it includes or that were added to it. */
  readonly files: readonly GrammarFile[];
  /** @internal By name. Several rules for one name are merged into the first. */
  readonly metarules: ReadonlyMap<string, Metarule>;
  /** @internal */
  readonly rules: readonly HyperRule[];
  /** @internal The metanotions of the `%token` lines, which are not among the metarules. */
  readonly tokens: ReadonlyMap<string, Pattern>;
  /** @internal Where each of them is declared: the extent is that of its name. */
  readonly tokenLines: ReadonlyMap<string, Rule>;
  /** @internal The hypernotions of the `%word` lines. */
  readonly words: readonly Hypernotion[];
  /** @internal Undefined for white space, and empty for `%layout none`. */
  readonly layout: readonly Pattern[] | undefined;
  /** @internal If so, the marks of tokens are as `foldCase` makes them. Quoted members stay as they are written. */
  readonly ignoreCase: boolean;
  /** @internal */
  readonly different: readonly Difference[];
  /** @internal */
  readonly assumptions: readonly Assumption[];
  /** @internal In the order of `files`, and of the lines in each. */
  readonly messages: readonly Message[];
  /** @internal */
  /** The `%spell` lines, which say how messages write a value. */
  readonly spellings: readonly Message[];
  readonly weights: readonly Weight[];
  /** @internal The keywords of the `%contextual` lines: see `isContextual`. */
  readonly contextual: readonly Quoted[];
  /** @internal For spellings and marks that the reader has mended, how they were typed: see `spellingsOf`. */
  readonly typed: ReadonlyMap<string, readonly string[]>;
  /** @internal The metanotions that `%symbols` lines name. */
  readonly symbols: readonly string[];
  /** @internal Whether every protonotion that ends in `symbol` is a terminal: so it is when no member is quoted. */
  readonly implicitSymbols: boolean;
  /** @internal Undefined only if there is no hyper-rule and no `%start`. */
  readonly start: Hypernotion | undefined;
}
