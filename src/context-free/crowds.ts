/* How a chart shows that it grows faster than its text, and how it is then thinned. */
import { tick } from '../source/meter.js';
import { DROPPED, LEFT, MORE, ORIGIN, RIGHT, SKIPPED, STATE, type Chart } from './chart.js';
import { NONE } from './dots.js';
import { Ints } from './ints.js';

/** Finds the states that have many ways in set after set. A long list that closes at one place is no crowd. */
export class Crowds {
  /** Whether it is sure that the chart grows faster than the text. */
  isCrowded = false;
  /** The dots that are at least halfway there, by the circles of their heads; and where each was found. */
  readonly found: Map<number, { readonly dot: number; readonly position: number }> = new Map();
  /** By state: its ways in the set in hand, and in all sets in which it had many. */
  private readonly counts = new Ints();
  private readonly totals = new Ints();
  private seen = 0;

  /** It takes no notice of `few` ways in a set, nor of a total that grows with the text. */
  constructor(
    private readonly chart: Chart,
    private readonly few: number,
  ) {}

  /** To be called after each set. */
  count(set: number): void {
    const { chart, counts, totals, few, seen } = this;
    const { size, network, dots } = chart;
    this.seen = size;
    if (size - seen <= few) return;
    counts.extend(network.dot.length);
    totals.extend(network.dot.length);
    for (let way = seen; way < size; way++) counts.set(chart.get(way, STATE), counts.get(chart.get(way, STATE)) + 1);
    for (let way = seen; way < size; way++) {
      const state = chart.get(way, STATE);
      const count = counts.get(state);
      counts.set(state, 0);
      if (count <= few) continue;
      totals.set(state, totals.get(state) + count);
      const dot = network.dot[state]!;
      const [circle, limit] = [dots.circle[dots.head[dot]!]!, few * (few * few + set / 8)];
      if (totals.get(state) > limit / 2) this.found.set(circle, { dot, position: chart.positionOf(set) });
      this.isCrowded ||= totals.get(state) > limit;
    }
  }
}

const UNREACHED = 2 ** 29;

/**
 * Keeps the cheapest readings of a text, where each step in a crowded symbol costs 1. So a string that could run on
 * to any later quote ends at the first that lets the text go on. What it keeps is right, but need not be all.
 */
export class Beam {
  /** By way: what it costs from its origin; the least of that for the rest of its chain; and from the text's start. */
  private readonly own = new Ints();
  private readonly least = new Ints();
  private readonly forward = new Ints();

  /** `width` is how much more than its cheapest rival a reading may cost, and how many origins a crowded dot keeps. */
  constructor(
    private readonly chart: Chart,
    private readonly crowds: readonly Crowds[],
    private readonly width: number,
  ) {}

  /** To be called after each set. */
  thin(set: number): void {
    const { chart, own, least, forward, width } = this;
    const { network, dots } = chart;
    const first = own.length;
    this.price(first);
    const later = new Set<number>();
    for (let way = first; way < chart.size; way++) {
      for (let each = later.has(way) ? NONE : way; each !== NONE; each = chart.get(each, MORE)) {
        if (each !== way) later.add(each);
        if (own.get(each) > least.get(way) + width) chart.set(each, LEFT, DROPPED);
      }
    }

    const waiting = chart.waitingAt(set);
    for (const item of waiting) forward.set(item, Math.min(this.before(item) + least.get(item), UNREACHED));
    waiting.sort((a, b) => forward.get(a) - forward.get(b) || chart.get(b, ORIGIN) - chart.get(a, ORIGIN));
    const [cheapest, origins] = [new Map<number, number>(), new Map<number, Set<number>>()];
    const kept = waiting.filter((item) => {
      const dot = network.dot[chart.get(item, STATE)]!;
      if (!cheapest.has(dots.next[dot]!)) cheapest.set(dots.next[dot]!, forward.get(item));
      if (forward.get(item) > cheapest.get(dots.next[dot]!)! + width) return false;
      if (!this.isCrowded(dot)) return true;
      const some = origins.get(dot) ?? new Set();
      if (some.size < width) origins.set(dot, some.add(chart.get(item, ORIGIN)));
      return some.has(chart.get(item, ORIGIN));
    });
    chart.keep(kept);
  }

  private isCrowded(dot: number): boolean {
    const { circle, head } = this.chart.dots;
    return this.crowds.some(({ found }) => found.has(circle[head[dot]!]!));
  }

  /** Finds the costs of the ways of one set. They can lead to each other in any order. */
  private price(first: number): void {
    const { chart, own, least, forward } = this;
    const { next, dot } = chart.network;
    const costOf = (child: number): number => (child < 0 ? 0 : least.get(child));
    while (own.length < chart.size) for (const costs of [own, least, forward]) costs.push(UNREACHED);
    for (let changed = true; changed; tick(chart.size - first)) {
      changed = false;
      for (let way = first; way < chart.size; way++) {
        const [left, right, more] = [chart.get(way, LEFT), chart.get(way, RIGHT), chart.get(way, MORE)];
        // Finished ways cost nothing, as those of a chain may have been skipped.
        const step =
          left === SKIPPED
            ? Math.max(this.before(right) - this.before(way), 0)
            : Number(next[chart.get(way, STATE)] !== NONE && this.isCrowded(dot[chart.get(way, STATE)]!));
        own.set(way, Math.min(costOf(left) + costOf(right) + step, UNREACHED));
        const cost = Math.min(own.get(way), more === NONE ? UNREACHED : least.get(more));
        changed ||= cost < least.get(way);
        least.set(way, cost);
      }
    }
  }

  /** What the cheapest reading costs of the text before a way's origin, of those that lead to its head. */
  private before(way: number): number {
    const { chart } = this;
    const { next, sought } = chart.network;
    const origin = chart.get(way, ORIGIN);
    let cost = origin === 0 ? 0 : UNREACHED;
    for (const item of chart.waitingAt(origin)) {
      if (chart.noPrediction.with(next[chart.get(item, STATE)]!).seekers.has(sought[chart.headOf(way)]!))
        cost = Math.min(cost, this.forward.get(item));
    }
    return cost;
  }
}
