/* Reads a text outside its words: layout, keywords, and whatever is read in one piece. */
import type { Lookahead } from '../context-free/dots.js';
import type { Scanner, Sweep } from '../context-free/sweep.js';
import type { Grammar } from '../grammar/grammar.js';
import { isContextual } from '../grammar/spelling.js';
import { tick } from '../source/meter.js';
import type { Lexicon, Name } from './lexicon.js';

/** An automaton reads no more letters. One that runs from each quote to the end of a text would take quadratic time. */
const LONGEST_RUN = 256;
const WHITE_SPACE = /\s+/y;

/** One is needed for each sweep. */
export class TextScanner implements Scanner {
  /** Whether an automaton has been given up, so that the sweep lacks readings. */
  isOverrun = false;
  private readonly grammar: Grammar;
  /** How far the longest word went that has been tried; and by position, whether one went past it. */
  private furthest = 0;
  private crossed: Uint8Array | undefined = undefined;
  /** For each loop, by the id of a lookahead: whether that may follow it. */
  private readonly followers: (boolean | undefined)[][] = [];
  private from = 0;
  private sweep!: Sweep;

  constructor(readonly lexicon: Lexicon) {
    this.grammar = lexicon.syntax.skeleton.program.grammar;
  }

  /** Whether a word was tried that went on past the end of a phrase, so that the readings before it depend on what follows. */
  isCrossed(position: number): boolean {
    return this.crossed?.[position] === 1;
  }

  skip(position: number): number {
    const { layout } = this.grammar;
    const { text } = this.lexicon;
    if (layout === undefined) {
      const code = text.charCodeAt(position);
      if (code > 0x20 && code < 0x7f) return position;
      WHITE_SPACE.lastIndex = position;
      return WHITE_SPACE.test(text) ? WHITE_SPACE.lastIndex : position;
    }
    for (let end = position; ; position = end) {
      tick();
      for (let at = 0; at < layout.length; at++) end = Math.max(end, layout[at]!.longest(text, position));
      if (end === position) return end;
    }
  }

  lookaheadAt(position: number): Lookahead {
    return this.lexicon.lookaheadAt(position);
  }

  scan(symbols: readonly number[], from: number, sweep: Sweep): void {
    const { lexicon } = this;
    if (this.furthest > sweep.end) (this.crossed ??= new Uint8Array(lexicon.text.length + 1))[sweep.end] = 1;
    this.from = from;
    this.sweep = sweep;
    for (let at = 0; at < symbols.length; at++) {
      const symbol = symbols[at]!;
      const word = lexicon.syntax.wordOf(symbol);
      if (symbol >= lexicon.syntax.firstTerminal) lexicon.readTerminal(symbol, from, this);
      else if (word === undefined) this.readLoop(symbol);
      else {
        const ends = lexicon.endsOf(symbol, from);
        const end = ends.length > 0 ? this.endOf(word) : -1;
        if (ends.includes(end)) this.read(symbol, end);
      }
    }
  }

  /** Passes a terminal or a word on to the sweep, unless it is a name with a keyword's text, or a keyword in a name. */
  read(symbol: number, end: number): void {
    const { syntax, folded, vocabulary } = this.lexicon;
    const name = syntax.wordOf(symbol) ?? syntax.terminalOf(symbol)!.pattern;
    if (name !== undefined && end > this.furthest) this.furthest = end;
    const text = vocabulary.keywords.size > 0 ? folded.slice(this.from, end) : undefined;
    const names = text === undefined ? undefined : vocabulary.keywords.get(text);
    const isRead =
      names === undefined ||
      (name
        ? !names.includes(name) || isContextual(this.grammar, text!)
        : names.every((each) => this.endOf(each) <= end));
    if (isRead) this.sweep.read(symbol, end);
  }

  private endOf(name: Name): number {
    const { lexicon, from } = this;
    const end = 'any' in name ? lexicon.wordEnd(name, from) : name.longest(lexicon.text, from);
    this.furthest = Math.max(this.furthest, end);
    return end;
  }

  private readLoop(symbol: number): void {
    const { lexicon } = this;
    const ends = lexicon.run(lexicon.vocabulary.outsideWords.automatonOf(symbol)!, this, this.from, LONGEST_RUN);
    if (ends === undefined) this.isOverrun = true;
    else
      for (const end of ends)
        if (this.mayFollow(symbol, this.lookaheadAt(this.skip(end)))) this.sweep.read(symbol, end);
  }

  /** A letter can follow a name inside a longer name, but that is the automaton's business. */
  private mayFollow(symbol: number, { id, fits }: Lookahead): boolean {
    const known = (this.followers[symbol] ??= []);
    if (known[id] !== undefined) return known[id];
    const { syntax, vocabulary } = this.lexicon;
    const { uses, head } = syntax.dots;
    return (known[id] = uses[symbol]!.some((dot) => fits[dot + 1] && !vocabulary.byAutomata.isScanned(head[dot]!)));
  }
}
