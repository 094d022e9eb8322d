/*
 * Earley's recogniser, with no scanner: the terminals that are tried at a place are those that are predicted there.
 * Predictions are shared and never stored as items, empty phrases are stepped over (Aycock and Horspool, 2002), and
 * an item is made only if the next character can follow its dot.
 *
 * All is kept in columns of integers. An *item* is a dot and the set at which its sequence began. It was made from the
 * item `left` (NONE if all before is empty) and the node `right` (NONE if that is empty); further such pairs are in
 * `others`. A *node* is a symbol over a stretch of text, with a chain of the items that complete it.
 */
import { Ints } from '../context-free/ints.js';
import { tick } from '../source/meter.js';
import { END_OF_TEXT, type Lookahead, type Prediction, type Syntax } from './syntax.js';

export const NONE = -1;

/** How a run reads its terminals. */
export interface Scanner {
  readonly inWord: boolean;
  /** Where the next terminal begins. */
  skip(position: number): number;
  /** Adds a node for each way in which a symbol is read at a set. */
  scan(symbol: number, set: number, nodes: number[]): void;
}

export class Chart {
  readonly items: Record<'dot' | 'origin' | 'left' | 'right' | 'sibling', Ints> = {
    dot: new Ints(),
    origin: new Ints(),
    left: new Ints(),
    right: new Ints(),
    sibling: new Ints(),
  };
  readonly others: Map<number, number[]> = new Map();
  readonly nodes: Record<'symbol' | 'origin' | 'to' | 'item', Ints> = {
    symbol: new Ints(),
    origin: new Ints(),
    to: new Ints(),
    item: new Ints(),
  };
  readonly positions: Ints = new Ints();
  /** The items of each set that wait for a symbol lie in `waiting`, up to the set's entry in `waitingEnds`. */
  private readonly waiting = new Ints();
  private readonly waitingEnds = new Ints();
  private readonly predictions: Prediction[] = [];
  /** What the set in hand has: its items by dot and origin, and its nodes by symbol and origin. */
  private readonly known = new PairTable();
  private readonly todo: number[] = [];
  private lookahead!: Lookahead;
  private position = 0;

  constructor(
    readonly syntax: Syntax,
    /** With its case folded, if the grammar ignores case. */
    readonly text: string,
  ) {}

  node(symbol: number, origin: number, to: number, item: number = NONE): number {
    const { nodes } = this;
    nodes.origin.push(origin);
    nodes.to.push(to);
    nodes.item.push(item);
    return nodes.symbol.push(symbol);
  }

  /**
   * Makes the set at a place, from the nodes that end there and the symbols that are to start there.
   * Returns its number. `completed` gets its nodes.
   */
  close(
    position: number,
    arrivals: readonly number[],
    starts: readonly number[],
    inWord: boolean,
    lookahead: Lookahead,
  ): number {
    const { syntax, nodes, items, waiting, todo } = this;
    const first = waiting.length;
    [this.position, this.lookahead] = [position, lookahead];
    this.known.clear();
    for (const node of arrivals) todo.push(node);
    for (let node; (node = todo.pop()) !== undefined;) {
      const [symbol, origin] = [nodes.symbol.get(node), nodes.origin.get(node)];
      const end = this.waitingEnds.get(origin);
      for (let at = origin === 0 ? 0 : this.waitingEnds.get(origin - 1); at < end; at++) {
        const item = waiting.get(at);
        const dot = items.dot.get(item);
        if (syntax.next[dot] === symbol) this.advance(dot + 1, items.origin.get(item), item, node);
      }
      const dots = this.predictions[origin]!.after.get(symbol)!;
      for (let at = 0; at < dots.length; at++) this.advance(dots[at]!, origin, NONE, node);
      tick(2);
    }
    let prediction = syntax.noPrediction[Number(inWord)]!;
    for (const symbol of starts) prediction = syntax.awaiting(prediction, symbol, inWord);
    for (let at = first; at < waiting.length; at++)
      prediction = syntax.awaiting(prediction, syntax.next[items.dot.get(waiting.get(at))]!, inWord);
    this.predictions.push(prediction);
    this.waitingEnds.push(waiting.length);
    return this.positions.push(position);
  }

  /** The node of a nonterminal that ends at the latest set, or NONE. */
  completed(symbol: number, origin: number): number {
    return this.known.get(~symbol, origin);
  }

  /** The terminals and words that are predicted at a set and can begin so. */
  scannedAt(set: number, inWord: boolean, { id, begins }: Lookahead): readonly number[] {
    const { scanned, after } = this.predictions[set]!;
    return (scanned[id] ??= [...after.keys()].filter(
      (symbol) => begins[symbol] && this.syntax.isScanned(symbol, inWord),
    ));
  }

  lookaheadAt(position: number): Lookahead {
    return this.syntax.lookahead(this.text.codePointAt(position) ?? END_OF_TEXT);
  }

  private advance(dot: number, origin: number, left: number, right: number): void {
    const { items, known, nodes, syntax } = this;
    for (; this.lookahead.fits[dot]; dot++, right = NONE) {
      tick();
      let item = known.get(dot, origin);
      if (item !== NONE) {
        if (this.others.has(item)) this.others.get(item)!.push(left, right);
        else this.others.set(item, [left, right]);
        return;
      }
      known.set(dot, origin, (item = items.dot.push(dot)));
      items.origin.push(origin);
      items.left.push(left);
      items.right.push(right);
      items.sibling.push(NONE);
      const symbol = syntax.next[dot]!;
      if (symbol < 0) {
        const head = syntax.headAt[dot]!;
        const node = known.get(~head, origin);
        if (node === NONE) {
          this.todo.push(this.node(head, origin, this.position, item));
          known.set(~head, origin, nodes.symbol.length - 1);
        } else {
          items.sibling.set(item, nodes.item.get(node));
          nodes.item.set(node, item);
        }
        return;
      }
      if (this.lookahead.begins[symbol]) this.waiting.push(item);
      if (!syntax.nullable[symbol]) return;
      left = item;
    }
  }
}

/** One reading of the text from a place: of the whole, or of a word. */
export class Sweep {
  readonly first: number;
  /** The latest set, and the nodes that led to it. */
  set: number;
  arrivals: number[] = [];
  /** Nodes that have been read, each with the place of the set that it leads to. */
  private pending: [position: number, node: number][] = [];

  constructor(
    private readonly chart: Chart,
    private readonly scanner: Scanner,
    from: number,
    starts: readonly number[],
  ) {
    const position = scanner.skip(from);
    this.first = this.set = chart.close(position, [], starts, scanner.inWord, chart.lookaheadAt(position));
  }

  /** Reads what begins at the latest set, and makes the next. False if there is none. */
  advance(): boolean {
    const { chart, scanner, pending } = this;
    const lookahead = chart.lookaheadAt(chart.positions.get(this.set));
    const read: number[] = [];
    for (const symbol of chart.scannedAt(this.set, scanner.inWord, lookahead)) scanner.scan(symbol, this.set, read);
    let position: number;
    if (read.length === 1 && pending.length === 0) {
      position = scanner.skip(chart.nodes.to.get(read[0]!));
      this.arrivals = read;
    } else {
      for (const node of read) pending.push([scanner.skip(chart.nodes.to.get(node)), node]);
      if (pending.length === 0) return false;
      tick(pending.length);
      position = pending.reduce((least, [at]) => Math.min(least, at), Infinity);
      this.arrivals = pending.filter(([at]) => at === position).map(([, node]) => node);
      this.pending = pending.filter(([at]) => at !== position);
    }
    this.set = chart.close(position, this.arrivals, NO_SYMBOLS, scanner.inWord, chart.lookaheadAt(position));
    return true;
  }
}

const NO_SYMBOLS: readonly number[] = [];

/** A hash table from two integers to one, which is emptied at no cost. Each slot has its stamp, the key and the value. */
class PairTable {
  private slots = new Int32Array(4 * 256);
  private stamp = 1;
  private count = 0;

  clear(): void {
    this.stamp++;
    this.count = 0;
  }

  get(one: number, other: number): number {
    const at = this.find(one, other);
    return this.slots[at] === this.stamp ? this.slots[at + 3]! : NONE;
  }

  set(one: number, other: number, value: number): void {
    const { slots } = this;
    if (++this.count * 8 > slots.length) {
      this.slots = new Int32Array(4 * slots.length);
      this.count = 1;
      for (let at = 0; at < slots.length; at += 4)
        if (slots[at] === this.stamp) this.set(slots[at + 1]!, slots[at + 2]!, slots[at + 3]!);
    }
    const at = this.find(one, other);
    this.slots[at] = this.stamp;
    this.slots[at + 1] = one;
    this.slots[at + 2] = other;
    this.slots[at + 3] = value;
  }

  private find(one: number, other: number): number {
    const { slots, stamp } = this;
    const mask = slots.length - 4;
    let at = ((Math.imul(one, 0x9e3779b1) + Math.imul(other, 0x85ebca6b)) >>> 8) & mask;
    while (slots[at] === stamp && (slots[at + 1] !== one || slots[at + 2] !== other)) at = (at + 4) & mask;
    return at;
  }
}
