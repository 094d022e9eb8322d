import type { Analysis } from './analysis.js';
import { stronglyConnected } from './components.js';
import { EMPTY, Forest, NONE, TOKEN } from './forest.js';
import { END, type Meter, bit, members } from './grammar.js';
import { Ints } from './ints.js';

export type Parse =
  | { readonly forest: Forest; readonly root: number }
  /** The first token that no sentence can have there, and the terminals that one can. */
  | { readonly unexpected: number; readonly expected: readonly number[] };

/**
 * Earley's parser, for any context-free grammar. Empty rules are passed over when predicted (Aycock and Horspool), and
 * right-recursive chains of forced reductions are skipped (Leo), which makes it linear on every LR(k) grammar.
 * `tokens` ends in `END`, or in a negative number for something that is no terminal.
 */
export function parseGenerally(analysis: Analysis, tokens: Ints, meter: Meter): Parse {
  return new Earley(analysis, tokens, meter).parse();
}

/** Entries or spans that end at one token, by their item or symbol and their origin. Few share the first of these. */
class Ending {
  /** By item or symbol: the token, the origin and the number of its first. */
  private readonly firsts: Int32Array;
  private others = new Map<number, number>();
  private at = 0;

  constructor(private readonly kinds: number) {
    this.firsts = new Int32Array(3 * kinds).fill(NONE);
  }

  get(kind: number, origin: number): number {
    const { firsts } = this;
    if (firsts[3 * kind] !== this.at) return NONE;
    return firsts[3 * kind + 1] === origin
      ? firsts[3 * kind + 2]!
      : (this.others.get(origin * this.kinds + kind) ?? NONE);
  }

  add(kind: number, origin: number, value: number): void {
    const { firsts } = this;
    if (firsts[3 * kind] === this.at) return void this.others.set(origin * this.kinds + kind, value);
    firsts[3 * kind] = this.at;
    firsts[3 * kind + 1] = origin;
    firsts[3 * kind + 2] = value;
  }

  moveOn(): void {
    this.at++;
    if (this.others.size > 0) this.others = new Map();
  }
}

/** By item: whether it is right-recursive. Other chains of reductions are short, and cheaper to make than to skip. */
function closingItems({ next, firstAfter, production, grammar }: Analysis): boolean[] {
  const headOf = (item: number): number => grammar.productions[production[item]!]!.head;
  const isLast = next.map((symbol, item) => item > 1 && symbol >= 0 && firstAfter[item + 1] === 0n);
  const endings = Array.from({ length: grammar.symbols }, (): number[] => []);
  for (const [item, symbol] of next.entries()) if (isLast[item]) endings[headOf(item)]!.push(symbol);
  const component = new Int32Array(grammar.symbols);
  for (const [index, symbols] of stronglyConnected(endings).entries())
    for (const one of symbols) component[one] = index;
  return next.map((symbol, item) => isLast[item]! && component[symbol] === component[headOf(item)]);
}

class Earley {
  private readonly forest: Forest;
  /** By token: the first entry of its set. A set runs to the next one's first. */
  private readonly sets = new Ints();
  /** By entry that is a sole waiter: one more than the last waiter of its chain, or 0 while that is not known. */
  private readonly chainEnds = new Ints();
  private readonly chain = new Ints();
  /** By nonterminal and look-ahead: the items worth predicting. */
  private readonly predictions = new Map<number, number[]>();
  private readonly closing: boolean[];
  /** By terminal and item: 1 if the item can go on before that terminal, 2 if not, and 0 while that is not known. */
  private readonly viable: (Uint8Array | undefined)[] = [];
  /** The items that the current set lacks because they cannot. They tell what else could have come. */
  private readonly barred = new Ints();

  private at = 0;
  private readonly entries: Ending;
  private readonly spans: Ending;

  constructor(
    private readonly analysis: Analysis,
    private readonly tokens: Ints,
    meter: Meter,
  ) {
    this.forest = new Forest(analysis, meter, (symbol, at) => this.soleWaiter(symbol, at));
    this.entries = new Ending(analysis.next.length);
    this.spans = new Ending(analysis.grammar.symbols);
    this.closing = closingItems(analysis);
  }

  parse(): Parse {
    const { forest } = this;
    const { next, nullable, grammar } = this.analysis;
    const predictedAt = new Int32Array(grammar.symbols).fill(-1);
    const readers = new Ints();
    this.sets.push(forest.addEntry(0, 0));
    for (; ; this.at++) {
      const token = this.tokens.get(this.at);
      readers.length = 0;
      for (let entry = this.sets.last(); entry < forest.item.length; entry++) {
        const item = forest.item.get(entry);
        const symbol = next[item]!;
        if (symbol >= grammar.terminals) {
          if (predictedAt[symbol] !== this.at) this.predict(symbol, token);
          predictedAt[symbol] = this.at;
          if (nullable[symbol]) this.advance(entry, EMPTY);
        } else if (symbol >= 0) {
          if (symbol === token) readers.push(entry);
        } else if (item > 1 && forest.origin.get(entry) < this.at) {
          forest.addFinished(this.spanOf(entry), entry);
        }
      }
      if (readers.length === 0) return this.conclude(token);
      this.sets.push(forest.item.length);
      this.barred.length = 0;
      this.entries.moveOn();
      this.spans.moveOn();
      for (let index = 0; index < readers.length; index++) forest.addSuccessor(readers.get(index), TOKEN);
    }
  }

  private conclude(token: number): Parse {
    const { forest, analysis } = this;
    const { start } = analysis.grammar;
    const root = this.at === 0 && analysis.nullable[start] ? forest.emptySpan(start, 0) : this.spans.get(start, 0);
    if (root !== NONE && token === END) return { forest, root };
    let expected = root === NONE ? 0n : bit(END);
    for (let entry = this.sets.last(); entry < forest.item.length; entry++) {
      expected |= analysis.firstAfter[forest.item.get(entry)]!;
    }
    while (this.barred.length > 0) expected |= analysis.firstAfter[this.barred.pop()]!;
    return { unexpected: this.at, expected: members(expected) };
  }

  private predict(symbol: number, token: number): void {
    if (token <= END) return;
    const { alternatives, initialItem, firstAfter, grammar } = this.analysis;
    const key = symbol * grammar.terminals + token;
    let items = this.predictions.get(key);
    if (items === undefined) {
      items = alternatives[symbol]!.map((index) => initialItem[index]!).filter(
        (item) => firstAfter[item]! & bit(token),
      );
      this.predictions.set(key, items);
    }
    for (const item of items) this.forest.addEntry(item, this.at);
  }

  private advance(entry: number, child: number): void {
    const { forest } = this;
    const item = forest.item.get(entry);
    if (!this.isViable(item + 1)) return void this.barred.push(item + 1);
    const origin = forest.origin.get(entry);
    const known = this.entries.get(item, origin);
    if (known === NONE) this.entries.add(item, origin, forest.addSuccessor(entry, child));
    else forest.addLink(known, entry, child);
  }

  private isViable(item: number): boolean {
    const { firstAfter, nullableAfter } = this.analysis;
    const token = Math.max(END, this.tokens.get(this.at));
    const known = (this.viable[token] ??= new Uint8Array(firstAfter.length));
    return (known[item] ||= nullableAfter[item] || firstAfter[item]! & bit(token) ? 1 : 2) === 1;
  }

  /** The span from an entry's origin to here. When it is new, those who wait for it move on. */
  private spanOf(entry: number): number {
    const { forest } = this;
    const symbol = forest.headOf(entry);
    const start = forest.origin.get(entry);
    let span = this.spans.get(symbol, start);
    if (span !== NONE) return span;
    span = forest.addSpan(symbol, start, this.at);
    this.spans.add(symbol, start, span);
    const waiter = this.soleWaiter(symbol, start);
    if (waiter === NONE) {
      for (let other = this.sets.get(start), end = this.sets.get(start + 1); other < end; other++) {
        if (this.analysis.next[forest.item.get(other)] === symbol) this.advance(other, span);
      }
    } else {
      const last = this.chainEnd(waiter);
      if (last === waiter) this.advance(waiter, span);
      // This call goes one deep: the top of a chain has no sole waiter.
      else forest.addShortcut(this.spanOf(last), span);
    }
    return span;
  }

  private soleWaiter(symbol: number, at: number): number {
    const { item } = this.forest;
    const { next } = this.analysis;
    let waiter = NONE;
    for (let entry = this.sets.get(at), end = this.sets.get(at + 1); entry < end; entry++) {
      if (next[item.get(entry)] !== symbol) continue;
      if (waiter !== NONE || !this.closing[item.get(entry)]) return NONE;
      waiter = entry;
    }
    return waiter;
  }

  private chainEnd(first: number): number {
    const { forest, chainEnds, chain } = this;
    chainEnds.extend(first + 1);
    let last = first;
    while (chainEnds.get(last) === 0) {
      chain.push(last);
      const above = this.soleWaiter(forest.headOf(last), forest.origin.get(last));
      if (above === NONE) chainEnds.set(last, last + 1);
      else last = above;
    }
    while (chain.length > 0) chainEnds.set(chain.pop(), chainEnds.get(last));
    return chainEnds.get(last) - 1;
  }
}
