/*
 * Earley's recogniser, for any context-free grammar. Predictions are shared and never stored as items, empty phrases
 * are stepped over (Aycock and Horspool, 2002), an item is made only if what comes next can follow its dot, and chains
 * of right recursion are skipped (Leo, 1991).
 *
 * The chart is a packed forest in one list of integers. A *way* is a state, the set at which its production began, and
 * how it was reached: from the item `left`, over the child `right`. An *item* is a chain of ways with one state and
 * origin; a *node* is a chain of finished ways with one head and origin. Each goes by the number of its first way.
 */
import { tick } from '../source/meter.js';
import { NONE, type Dots, type Lookahead, type Network, type Prediction } from './dots.js';
import { Ints } from './ints.js';
import { PairTable } from './pair-table.js';

/** The fields of a way. `TO` is where its last terminal ends, and `MORE` the next way of its chain. */
export const STATE = 0;
export const ORIGIN = 1;
export const LEFT = 2;
export const RIGHT = 3;
export const TO = 4;
export const MORE = 5;
const WAY = 6;

/** A left of NONE says that all before is empty. With `SKIPPED`, `right` is the bottom of a chain of right recursion. */
export const SKIPPED = -2;
export const DROPPED = -3;

/** A child is a node, or NONE if it is empty, or this code for the end of what was scanned. The code decodes itself. */
export const scannedTo = (end: number): number => -2 - end;

/** The fields of a set: its position, its prediction, where its waiting items end, and the latest of its known chains. */
const POSITION = 0;
const PREDICTION = 1;
const WAITING_END = 2;
const CHAIN = 3;
const SET = 4;
/** In place of a chain, for a set at which symbols start. Their nodes are asked for, and so are never skipped. */
const FIRST = -2;

/** Short chains are cheaper to make than to skip. So none is skipped until one set has had so many links. */
const SHORT_CHAIN = 16;

export class Chart {
  readonly network: Network;
  readonly dots: Dots;
  /** How many ways it has. */
  size = 0;
  /** While it is set, it takes the place of the network's step. */
  detour: Network['step'] | undefined = undefined;
  /** If it is set, it hears of each node that is not skipped, and says whether that may be used. */
  admits: ((symbol: number, node: number) => boolean) | undefined = undefined;
  private readonly ways = new Ints();
  private readonly sets = new Ints();
  private readonly waiting = new Ints();
  /** Each is a symbol that is found from a set, the state and origin of the top of its chain, and the set's chain before. */
  private readonly chains = new Ints();
  private skipsChains = false;
  /** What the set in hand has: its items by state and origin, and its nodes by head and origin. */
  private readonly known = new PairTable();
  private readonly todo = new Ints();
  private lookahead: Lookahead;
  private position = 0;
  private end = 0;
  private readonly children: number[] = [];
  private readonly forks: number[] = [];

  constructor(readonly noPrediction: Prediction) {
    this.network = noPrediction.network;
    this.dots = this.network.dots;
    this.lookahead = this.dots.anything;
  }

  get(way: number, field: number): number {
    return this.ways.get(WAY * way + field);
  }

  set(way: number, field: number, value: number): void {
    this.ways.set(WAY * way + field, value);
  }

  /** Adds a way to the chain of `first`, or as a new one if that is NONE. Returns the first of its chain. */
  add(first: number, state: number, origin: number, left: number, right: number, to: number): number {
    const { ways } = this;
    const way = this.size++;
    const at = WAY * way;
    ways.extend(at + WAY);
    ways.set(at + STATE, state);
    ways.set(at + ORIGIN, origin);
    ways.set(at + LEFT, left);
    ways.set(at + RIGHT, right);
    ways.set(at + TO, to);
    ways.set(at + MORE, first === NONE ? NONE : this.get(first, MORE));
    if (first === NONE) return way;
    this.set(first, MORE, way);
    return first;
  }

  /** What a node has found, or what the production of an item is for. */
  headOf(way: number): number {
    return this.network.head[this.get(way, STATE)]!;
  }

  positionOf(set: number): number {
    return this.sets.get(SET * set + POSITION);
  }

  predictionOf(set: number): Prediction {
    return this.noPrediction.all[this.sets.get(SET * set + PREDICTION)]!;
  }

  /** The items of a set that seek a symbol. */
  waitingAt(set: number): number[] {
    const items: number[] = [];
    for (let at = this.waitingEnd(set - 1); at < this.waitingEnd(set); at++) items.push(this.waiting.get(at));
    return items;
  }

  /** Lets only some of the waiting items of the latest set go on. */
  keep(items: readonly number[]): void {
    const set = this.sets.length / SET - 1;
    this.waiting.length = this.waitingEnd(set - 1);
    for (const item of items) this.waiting.push(item);
    this.sets.set(SET * set + WAITING_END, this.waiting.length);
    this.sets.set(SET * set + PREDICTION, this.predict(set, []));
  }

  /** The node that ends at the latest set, or NONE. */
  completed(found: number, origin: number): number {
    return this.known.get(~found, origin);
  }

  /** Begins a set, after terminals that `end` somewhere. `complete` then tells it of those, and `close` ends it. */
  open(end: number, position: number, lookahead: Lookahead): void {
    this.end = end;
    this.position = position;
    this.lookahead = lookahead;
    this.known.clear();
  }

  /** Moves on all that seek a symbol at a set. */
  complete(found: number, origin: number, child: number): void {
    const { network, waiting } = this;
    const symbol = network.sought[found]!;
    const end = this.waitingEnd(origin);
    for (let at = this.waitingEnd(origin - 1); at < end; at++) {
      const item = waiting.get(at);
      const state = this.get(item, STATE);
      if (network.next[state] === symbol) this.advance(this.step(state, found), this.get(item, ORIGIN), item, child);
    }
    const seekers = this.predictionOf(origin).seekers.get(symbol)!;
    for (let at = 0; at < seekers.length; at++) this.advance(this.step(seekers[at]!, found), origin, NONE, child);
    tick(2 + ((end - this.waitingEnd(origin - 1)) >> 2));
  }

  /** Returns the number of the set. `starts` are the symbols that are sought there for their own sake. */
  close(starts: readonly number[]): number {
    const { network, todo, waiting, sets } = this;
    let links = 0;
    while (todo.length > 0) {
      const node = todo.pop();
      const found = this.headOf(node);
      if (this.admits !== undefined && !this.admits(network.plain[found]!, node)) continue;
      const recurs = this.dots.recurs[network.plain[found]!]!;
      links += recurs;
      if (recurs === 0 || !this.skipsChains || this.detour !== undefined || !this.skipChain(node))
        this.complete(found, this.get(node, ORIGIN), node);
    }
    if (links > SHORT_CHAIN) this.skipsChains = true;
    const set = sets.length / SET;
    sets.push(this.position);
    sets.push(this.predict(set, starts));
    sets.push(waiting.length);
    sets.push(starts.length > 0 ? FIRST : NONE);
    return set;
  }

  /**
   * Calls `found` for each derivation of a node, until it returns false. It gets the production, and a list that begins
   * with a child for each symbol of that. The list is used again: `found` may ask for other derivations only if it has one.
   */
  eachDerivation(node: number, found: (production: number, children: readonly number[]) => boolean): void {
    const { network, dots, children, forks } = this;
    if (this.skipsChains) this.unskip(node);
    for (let way = node, base = forks.length; way !== NONE; tick()) {
      const left = this.get(way, LEFT);
      const more = this.get(way, MORE);
      if (more !== NONE) forks.push(more);
      if (left !== DROPPED) {
        const dot = network.dot[this.get(way, STATE)]!;
        let at = dots.place[dot]!;
        while (children.length < at) children.push(NONE);
        children[--at] = this.get(way, RIGHT);
        while (left === NONE && at > 0) children[--at] = NONE;
        if (left === NONE && !found(dots.production[dot]!, children)) return void (forks.length = base);
      }
      way = left >= 0 ? left : forks.length > base ? forks.pop()! : NONE;
    }
  }

  /** Gives up its memory, and may not be read again. */
  release(): void {
    for (const column of [this.ways, this.sets, this.waiting, this.chains]) column.release();
  }

  /** The id of the latest set's prediction. */
  private predict(set: number, starts: readonly number[]): number {
    const { network, waiting } = this;
    let prediction = this.noPrediction;
    for (let at = 0; at < starts.length; at++) prediction = prediction.with(starts[at]!);
    for (let at = this.waitingEnd(set - 1); at < waiting.length; at++)
      prediction = prediction.with(network.next[this.get(waiting.get(at), STATE)]!);
    return prediction.id;
  }

  private waitingEnd(set: number): number {
    return set < 0 ? 0 : this.sets.get(SET * set + WAITING_END);
  }

  private step(state: number, found: number): number {
    return this.detour === undefined ? this.network.step(state, found) : this.detour(state, found);
  }

  private advance(state: number, origin: number, left: number, right: number): void {
    const { network, lookahead } = this;
    for (; state !== NONE && lookahead.fits[network.dot[state]!] === 1; state = network.skip(state), right = NONE) {
      tick();
      const symbol = network.next[state]!;
      const item = this.enter(symbol === NONE ? ~network.head[state]! : state, state, origin, left, right);
      if (item === NONE || symbol === NONE) return;
      if (lookahead.begins[network.plain[symbol]!] === 1) this.waiting.push(item);
      left = item;
    }
  }

  /** Adds a way to the set in hand. Returns it if it is the first of its chain, and else NONE. */
  private enter(key: number, state: number, origin: number, left: number, right: number): number {
    const first = this.known.getOrSet(key, origin, this.size);
    const way = this.add(first, state, origin, left, right, this.end);
    if (first !== NONE) return NONE;
    if (key < 0) this.todo.push(way);
    return way;
  }

  /**
   * If all that seek a symbol at a set end a right recursion with it, and make one node: their origin, and then for
   * each the item, the state after the symbol, and the last state.
   */
  private linkAbove(found: number, set: number): number[] | undefined {
    const { network, dots } = this;
    if (!dots.recurs[network.plain[found]!] || this.sets.get(SET * set + CHAIN) === FIRST) return undefined;
    const symbol = network.sought[found]!;
    const link: number[] = [];
    const joins = (seeker: number, item: number, origin: number): boolean => {
      if (network.next[seeker] !== symbol) return true;
      const state = network.step(seeker, found);
      if (state !== NONE && !dots.closes[network.dot[state]!]) return false;
      let last = state;
      while (last !== NONE && network.next[last] !== NONE) last = network.skip(last);
      if (last === NONE) return true;
      if (link.length === 0) link.push(origin);
      link.push(item, state, last);
      return origin === link[0] && network.head[last] === network.head[link[3]!];
    };
    tick(4);
    const isOne =
      this.waitingAt(set).every((item) => joins(this.get(item, STATE), item, this.get(item, ORIGIN))) &&
      this.predictionOf(set)
        .seekers.get(symbol)!
        .every((state) => joins(state, NONE, set));
    return isOne && link.length > 0 ? link : undefined;
  }

  /** Goes straight from a node to the top of the chain that it is the bottom of. False if there is none. */
  private skipChain(node: number): boolean {
    const { chains, sets, network } = this;
    const passed: number[] = [];
    let [state, origin] = [this.get(node, STATE), this.get(node, ORIGIN)];
    for (;;) {
      const found = network.head[state]!;
      let chain = sets.get(SET * origin + CHAIN);
      while (chain >= 0 && chains.get(chain) !== found) chain = chains.get(chain + 3);
      if (chain >= 0) {
        [state, origin] = [chains.get(chain + 1), chains.get(chain + 2)];
        break;
      }
      const link = this.linkAbove(found, origin);
      if (link === undefined && passed.length === 0) return false;
      if (link === undefined) break;
      // Unit rules can lead round in a circle, if whatever predicted them has been refuted or dropped.
      for (let at = passed.length - 2; passed[at + 1] === origin; at -= 2) if (passed[at] === found) return false;
      passed.push(found, origin);
      [state, origin] = [link[3]!, link[0]!];
    }
    for (let at = 0; at < passed.length; at += 2) {
      const [field, chain] = [SET * passed[at + 1]! + CHAIN, chains.push(passed[at]!)];
      for (const value of [state, origin, sets.get(field)]) chains.push(value);
      sets.set(field, chain);
    }
    this.enter(~network.head[state]!, state, origin, SKIPPED, node);
    return true;
  }

  /** Makes the nodes that were skipped on the way to one. Chains that meet share the rest of the way. */
  private unskip(top: number): void {
    let bottoms: number[] | undefined;
    for (let way = top; way !== NONE; way = this.get(way, MORE)) {
      if (this.get(way, LEFT) !== SKIPPED) continue;
      (bottoms ??= []).push(this.get(way, RIGHT));
      this.set(way, LEFT, DROPPED);
    }
    if (bottoms === undefined) return;
    const { network } = this;
    const [made, to] = [new PairTable(), this.get(top, TO)];
    for (const node of [top, ...bottoms]) made.getOrSet(this.headOf(node), this.get(node, ORIGIN), node);
    for (let node of bottoms) {
      for (let known = NONE; known === NONE;) {
        const link = this.linkAbove(this.headOf(node), this.get(node, ORIGIN))!;
        const [origin, head] = [link[0]!, network.head[link[3]!]!];
        let parent = (known = made.get(head, origin));
        for (let at = 1; at < link.length; at += 3) {
          let [left, right, state] = [link[at]!, node, link[at + 1]!];
          for (; network.next[state] !== NONE; state = network.skip(state), right = NONE)
            left = this.add(NONE, state, origin, left, right, to);
          parent = this.add(parent, state, origin, left, right, to);
        }
        made.getOrSet(head, origin, (node = parent));
      }
    }
  }
}
