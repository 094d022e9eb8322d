// Reads a regular expression in JavaScript's spelling, over code points, for both kinds of grammar.
import { CODE_POINTS, charactersOf, only, type Characters, type Mentions } from './characters.js';

export type Expression =
  | { readonly kind: 'set'; readonly set: Characters }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Expression[] }
  | Repetition
  | Group
  | { readonly kind: 'look'; readonly part: Expression; readonly ahead: boolean; readonly negate: boolean }
  | { readonly kind: 'anchor'; readonly test: RegExp }
  /** Several groups may have one name. */
  | { readonly kind: 'reference'; readonly groups: readonly Group[]; readonly ignoreCase: boolean };

export interface Repetition {
  readonly kind: 'repetition';
  readonly part: Expression;
  readonly least: number;
  readonly most: number;
  readonly lazy: boolean;
  /** The numbers of the groups within it, without the end. Each round forgets their texts. */
  readonly groups: readonly [from: number, to: number];
}

/** A group that captures. A back-reference may come before it, so it is made before its `part` is read. */
export interface Group {
  readonly kind: 'group';
  /** From 0, in the order of the text. */
  readonly number: number;
  readonly name: string | undefined;
  part: Expression;
}

/** What is wrong with a pattern. `at` counts from the first character after the opening slash. */
export class PatternError extends Error {
  override readonly name = 'PatternError';

  constructor(
    message: string,
    readonly at = 0,
  ) {
    super(message);
  }
}

/** What JavaScript allows, and a pattern that is matched in linear time does not. A `slip` is an escape such as `\h`. */
export interface Liberty {
  readonly kind: 'look' | 'anchor' | 'reference' | 'lazy' | 'slip';
  readonly text: string;
  readonly at: number;
}

/** Keeps every recursion over an expression shallow. */
const DEEPEST = 200;

const QUANTIFIER = /(?:([*+?])|\{(\d+)(,?)(\d*)\})(\??)/y;
const LOOK = /\(\?(<?)([=!])/y;
const ANCHOR = /[$^]|\\[bB]/y;
const REFERENCE = /\\(?:([1-9]\d*)|k<([^>]*)>)/y;
const CAPTURE = /\((?:\?<([^=!>][^>]*)>|(?!\?))/y;
const PLAIN_GROUP = /\(\?([ims]*)(?:-([ims]+))?:/y;
const POSIX_CLASS = /\[:[a-z]+:\](?=.*\])/y;
const CODE_ESCAPE = /\\(?:u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|x([\da-fA-F]{2}))/y;
const OCTAL_ESCAPE = /\\([0-3][0-7]{0,2}|[4-7][0-7]?)/y;
const SURROGATE_PAIR = /\\u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y;
const CLASS_ESCAPE = /\\(?:[dDwWsS]|[pP]\{[^}]*\})/y;
const CONTROLS: Readonly<Record<string, number>> = { n: 10, r: 13, t: 9, f: 12, v: 11, b: 8 };

const NOTHING: Expression = { kind: 'sequence', parts: [] };

/** Any sign may be escaped, and a brace that is no count need not be. Throws a `PatternError`. */
export function readExpression(text: string, flags: string): { expression: Expression; liberties: Liberty[] } {
  const flag = /[^isu]/.exec(flags);
  if (flag) throw new PatternError(`a pattern takes no flag ${flag[0]}: only i, s and u`, text.length + 1 + flag.index);
  const reader = new ExpressionReader(text, [...new Set(flags.replaceAll('u', ''))].join(''));
  return { expression: reader.whole(), liberties: reader.liberties };
}

/** An expression and all that stands within it. */
export function partsOf(whole: Expression): Expression[] {
  const found = [whole];
  for (const one of found)
    for (const part of 'parts' in one ? one.parts : 'part' in one ? [one.part] : []) found.push(part);
  return found;
}

function groupsIn(text: string): Group[] {
  const openings = text.matchAll(new RegExp(String.raw`\\.|\[(?:\\.|[^\\\]])*\]?|${CAPTURE.source}`, 'gs'));
  return [...openings]
    .filter(([opening]) => opening.startsWith('('))
    .map(([, name], number) => ({ kind: 'group', number, name, part: NOTHING }));
}

class ExpressionReader {
  readonly liberties: Liberty[] = [];
  private at = 0;
  private readonly sets = new Map<string, Characters>();
  private readonly groups: readonly Group[];
  private groupsOpened = 0;

  constructor(
    private readonly text: string,
    /** A group such as `(?i:…)` changes them for a while. */
    private flags: string,
  ) {
    this.groups = groupsIn(text);
  }

  whole(): Expression {
    const expression = this.choice(0);
    if (this.at < this.text.length) throw new PatternError('this ")" closes no group; write \\) for the sign', this.at);
    return expression;
  }

  private take(pattern: RegExp, liberty?: Liberty['kind']): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match === null) return undefined;
    if (liberty) this.liberties.push({ kind: liberty, text: match[0], at: this.at });
    this.at = pattern.lastIndex;
    return match;
  }

  private choice(depth: number): Expression {
    if (depth > DEEPEST) throw new PatternError(`groups nest deeper than the limit of ${DEEPEST}`, this.at);
    const choices: Expression[] = [];
    do {
      const parts: Expression[] = [];
      while (this.at < this.text.length && !'|)'.includes(this.text[this.at]!)) parts.push(this.repetition(depth));
      choices.push({ kind: 'sequence', parts });
    } while (this.take(/\|/y));
    return { kind: 'choice', parts: choices };
  }

  private repetition(depth: number): Expression {
    const firstGroup = this.groupsOpened;
    const part = this.atom(depth);
    const start = this.at;
    const quantifier = part.kind === 'anchor' ? undefined : this.take(QUANTIFIER);
    if (quantifier === undefined) return part;
    const [text, sign, from, comma, to, lazy] = quantifier;
    if (lazy) this.liberties.push({ kind: 'lazy', text, at: start });
    const least = from === undefined ? Number(sign === '+') : Number(from);
    const most = sign === '?' ? 1 : from === undefined || (comma && !to) ? Infinity : Number(to || from);
    if (least > most) throw new PatternError('the two counts are in the wrong order', start);
    return { kind: 'repetition', part, least, most, lazy: lazy !== '', groups: [firstGroup, this.groupsOpened] };
  }

  private atom(depth: number): Expression {
    const start = this.at;
    if (this.take(QUANTIFIER))
      throw new PatternError('there is nothing to repeat here; put \\ before the sign to match it', start);
    if (this.text[start] === '(') return this.bracketed(depth);
    const anchor = this.take(ANCHOR, 'anchor');
    if (anchor) return { kind: 'anchor', test: new RegExp(anchor[0], `uy${this.flags}`) };
    return this.reference() ?? { kind: 'set', set: this.set() };
  }

  private bracketed(depth: number): Expression {
    const { at: start, flags } = this;
    const inside = (): Expression => {
      const part = this.choice(depth + 1);
      if (!this.take(/\)/y)) throw new PatternError('this group is never closed: a ")" is missing', start);
      this.flags = flags;
      return part;
    };
    const look = this.take(LOOK, 'look');
    if (look) return { kind: 'look', part: inside(), ahead: look[1] === '', negate: look[2] === '!' };
    if (this.take(CAPTURE)) {
      const group = this.groups[this.groupsOpened++]!;
      group.part = inside();
      return group;
    }
    const [, added, removed = ''] = this.take(PLAIN_GROUP) ?? [];
    if (added === undefined) throw new PatternError('no group begins like this; flags go after the last "/"', start);
    this.flags = [...new Set(flags + added)].filter((flag) => !removed.includes(flag)).join('');
    return inside();
  }

  /** As in JavaScript, `\12` is a character in octal unless there are twelve groups. */
  private reference(): Expression | undefined {
    const start = this.at;
    const [text, digits, name] = this.take(REFERENCE) ?? [];
    if (text === undefined) return undefined;
    const groups = this.groups.filter((one) => (digits ? one.number === Number(digits) - 1 : one.name === name));
    this.liberties.push({ kind: groups.length > 0 ? 'reference' : 'slip', text, at: start });
    if (groups.length > 0) return { kind: 'reference', groups, ignoreCase: this.flags.includes('i') };
    if (digits === undefined) throw new PatternError(`no group has the name ${name}`, start);
    this.at = start;
    return undefined;
  }

  private set(): Characters {
    const start = this.at;
    const mentions: Mentions = { codes: [], properties: [] };
    let spelling: string;
    if (this.take(/\./y)) {
      mentions.codes.push(0x2028, 0x2029);
      spelling = '.';
    } else spelling = this.text[this.at] === '[' ? this.characterClass(mentions) : this.character(mentions);
    const key = `${spelling}/${this.flags}`;
    let set = this.sets.get(key);
    try {
      const isPlain = spelling.startsWith('\\u') && !this.flags.includes('i');
      set ??= isPlain ? only(mentions.codes[0]!) : charactersOf(spelling, this.flags, mentions);
    } catch {
      throw new PatternError('this is no set of characters: see to its ranges and the names in its \\p{...}', start);
    }
    this.sets.set(key, set);
    return set;
  }

  private characterClass(mentions: Mentions): string {
    const start = this.at;
    let spelling = this.take(/\[\^?/y)![0];
    while (!this.take(/\]/y)) {
      if (this.at >= this.text.length) throw new PatternError('this class is never closed: a "]" is missing', start);
      const posix = this.take(POSIX_CLASS);
      if (posix) throw new PatternError(`a pattern has no ${posix[0]}: write a range, \\d, \\s or \\p{L}`, posix.index);
      const from = this.character(mentions);
      const to = this.take(/-(?=[^\]])/y) && this.character(mentions);
      const isRange = from.startsWith('\\u') && to?.startsWith('\\u');
      spelling += to === undefined ? from : `${from}${isRange ? '-' : '\\-'}${to}`;
    }
    return `${spelling}]`;
  }

  /** One character or class escape, in a spelling that the host takes in any place. */
  private character(mentions: Mentions): string {
    const escape = this.take(CLASS_ESCAPE)?.[0];
    if (escape !== undefined) {
      if (/^\\[sp]/i.test(escape)) mentions.properties.push(escape.slice(0, 2).toLowerCase() + escape.slice(2));
      return escape;
    }
    const code = this.code();
    mentions.codes.push(code);
    return `\\u{${code.toString(16)}}`;
  }

  private code(): number {
    const start = this.at;
    const pair = this.take(SURROGATE_PAIR);
    if (pair) return String.fromCharCode(parseInt(pair[1]!, 16), parseInt(pair[2]!, 16)).codePointAt(0)!;
    const hexadecimal = this.take(CODE_ESCAPE)?.findLast((group) => group !== undefined);
    if (hexadecimal !== undefined) {
      if (parseInt(hexadecimal, 16) >= CODE_POINTS) throw new PatternError('no character has this code', start);
      return parseInt(hexadecimal, 16);
    }
    const octal = this.take(OCTAL_ESCAPE);
    if (octal) return parseInt(octal[1]!, 8);
    const control = this.take(/\\c([A-Za-z])/y);
    if (control) return control[1]!.charCodeAt(0) % 32;
    const [text, escaped, character] = this.take(/(\\?)(.)/suy)!;
    if (text === '\\c') throw new PatternError('\\c needs a letter after it', start);
    if (escaped && character! in CONTROLS) return CONTROLS[character!]!;
    if (escaped && /[A-Za-z\d]/.test(character!)) this.liberties.push({ kind: 'slip', text, at: start });
    return character!.codePointAt(0)!;
  }
}
