/* Terminals, words and keywords: see "Real text" in docs/notation.md. */
import { Chart } from '../context-free/chart.js';
import { Prediction, type Lookahead } from '../context-free/dots.js';
import { RegularParts, type Automaton } from '../context-free/regular.js';
import { Sweep, type Scanner } from '../context-free/sweep.js';
import { foldCase } from '../grammar/pattern/characters.js';
import type { Pattern } from '../grammar/pattern/pattern.js';
import { analysing, tick } from '../source/meter.js';
import type { Word } from './skeleton.js';
import { END_OF_TEXT, type Syntax } from './syntax.js';
import { quotedTerminal } from './terminal.js';

/** A token or a `%word` that holds no white space. */
export type Name = Pattern | Word;

/** What follows from a syntax alone. */
class Vocabulary {
  /** By symbol: whether it is a terminal with one character in each text. Regular parts are made of those. */
  readonly isLetter: readonly boolean[];
  readonly inWords: RegularParts | undefined;
  readonly outsideWords: RegularParts;
  /** Where nothing is sought, if the loops among `outsideWords` are read in one piece. */
  readonly byAutomata: Prediction;
  /** Each with the names that could have its text. */
  readonly keywords: Map<string, Name[]> = new Map();

  constructor(syntax: Syntax) {
    const { skeleton, dots, firstTerminal, outside } = syntax;
    const textsOf = (symbol: number): readonly string[] | undefined => syntax.terminalOf(symbol)?.texts;
    this.isLetter = dots.plain.map((symbol) => textsOf(symbol)?.every((text) => [...text].length === 1) === true);
    const isSpelled = (symbol: number): boolean => symbol < firstTerminal || this.isLetter[symbol]!;
    this.inWords = skeleton.words.length > 0 ? new RegularParts(dots, isSpelled) : undefined;
    this.findKeywords(syntax);
    this.outsideWords = new RegularParts(
      dots,
      (symbol) =>
        isSpelled(symbol) && !syntax.wordOf(symbol) && !textsOf(symbol)?.some((text) => this.keywords.has(text)),
    );
    const isLoop = (symbol: number): boolean => symbol !== skeleton.start.id && this.outsideWords.loops(symbol);
    this.byAutomata = dots.plain.some(isLoop)
      ? new Prediction(dots, (symbol) => outside.isScanned(symbol) || isLoop(symbol))
      : outside;
  }

  private findKeywords(syntax: Syntax): void {
    const { skeleton, inside } = syntax;
    const { grammar } = skeleton.program;
    const outside = syntax.terminalsFrom(skeleton.start.id, syntax.outside);
    const quoted = (grammar.words.length > 0 ? [] : grammar.rules).flatMap(({ alternatives }) =>
      alternatives
        .flat()
        .flatMap((member) => (member.kind === 'quoted' && quotedTerminal(member.spelling, grammar)) || []),
    );
    const inWords = new Set(
      skeleton.words.flatMap(({ any }) => syntax.terminalsFrom(any.id, inside)).map(({ pattern }) => pattern),
    );
    const isName = (pattern: Pattern): boolean =>
      !pattern.canHoldWhiteSpace && (!inWords.has(pattern) || outside.some((each) => each.pattern === pattern));
    const tokens = [...grammar.tokens.values()].filter(isName);
    const words = skeleton.words.filter(({ any }) =>
      syntax
        .terminalsFrom(any.id, inside)
        .every(({ texts, pattern }) => !pattern?.canHoldWhiteSpace && !texts?.some((text) => /\s/.test(text))),
    );
    if (tokens.length + words.length === 0) return;
    for (const text of new Set([...outside, ...quoted].flatMap(({ texts }) => texts ?? []))) {
      if (!/^\p{L}/u.test(text)) continue;
      const lexicon = new Lexicon(syntax, text, this);
      const names = [
        ...tokens.filter((pattern) => (grammar.ignoreCase ? pattern.folded : pattern).matches(text)),
        ...words.filter((word) => lexicon.wordEnd(word, 0) === text.length),
      ];
      if (names.length > 0) this.keywords.set(text, names);
    }
  }
}

const vocabularies = new WeakMap<Syntax, Vocabulary>();

function vocabularyOf(syntax: Syntax): Vocabulary {
  if (!vocabularies.has(syntax)) vocabularies.set(syntax, new Vocabulary(syntax));
  return vocabularies.get(syntax)!;
}

/** The terminals and words of one text. As a scanner it reads the inside of a word: no layout, and no keywords. */
export class Lexicon implements Scanner {
  /** The text, with its case folded if the grammar ignores case. */
  readonly folded: string;
  /** It has the insides of words. */
  readonly chart: Chart;

  constructor(
    readonly syntax: Syntax,
    readonly text: string,
    readonly vocabulary: Vocabulary = analysing(() => vocabularyOf(syntax)),
  ) {
    this.folded = syntax.skeleton.program.grammar.ignoreCase ? foldCase(text) : text;
    this.chart = new Chart(syntax.inside);
  }

  /** Where the longest word of a kind ends, or -1. */
  wordEnd({ any }: Word, from: number): number {
    return this.endsOf(any.id, from).at(-1) ?? -1;
  }

  /** Where a nonterminal can end inside a word, in ascending order. */
  endsOf(symbol: number, from: number): number[] {
    const automaton = this.vocabulary.inWords!.automatonOf(symbol);
    if (automaton) return this.run(automaton, this, from, Infinity)!;
    const ends: number[] = [];
    for (const sweep = new Sweep(this.chart, this, from, symbol); sweep.advance();)
      if (sweep.mayEnd) ends.push(sweep.position);
    return ends;
  }

  /** Where an automaton accepts, with a scanner's layout. Undefined if it would read more than `most` letters. */
  run(automaton: Automaton, scanner: Scanner, from: number, most: number): number[] | undefined {
    const ends: number[] = [];
    for (let state = automaton.start, at = from; state.nodes.length > 0; tick()) {
      if (most-- === 0) return undefined;
      const code = this.folded.codePointAt(at) ?? END_OF_TEXT;
      state = automaton.after(state, this.syntax.lookahead(code));
      at += code > 0xffff ? 2 : 1;
      if (state.accepts) ends.push(at);
      if (state.nodes.length > 0) at = scanner.skip(at);
    }
    return ends;
  }

  skip(position: number): number {
    return position;
  }

  lookaheadAt(position: number): Lookahead {
    return this.syntax.lookahead(position < this.folded.length ? this.folded.codePointAt(position)! : END_OF_TEXT);
  }

  scan(symbols: readonly number[], from: number, sweep: Pick<Sweep, 'read'>): void {
    for (const symbol of symbols) this.readTerminal(symbol, from, sweep);
  }

  /** For a terminal that can begin with the character at `from`. */
  readTerminal(symbol: number, from: number, sweep: Pick<Sweep, 'read'>): void {
    const { folded } = this;
    const terminal = this.syntax.terminalOf(symbol)!;
    if (this.vocabulary.isLetter[symbol]) sweep.read(symbol, from + (folded.codePointAt(from)! > 0xffff ? 2 : 1));
    else if (terminal.texts) {
      for (const text of terminal.texts) if (folded.startsWith(text, from)) sweep.read(symbol, from + text.length);
    } else if (terminal.pattern) {
      const end = terminal.pattern.longest(this.text, from);
      if (end > from) sweep.read(symbol, end);
    } else for (const end of terminal.ends!(folded, from)) sweep.read(symbol, end);
  }
}
