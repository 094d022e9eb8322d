/* Fills a chart from left to right. There need be no tokens: the terminals that are tried at a place are those that are predicted there. */
import { tick } from '../source/meter.js';
import { scannedTo, type Chart } from './chart.js';
import { NONE, type Lookahead } from './dots.js';

/** How a sweep reads its terminals. */
export interface Scanner {
  /** Where the next terminal begins. */
  skip(position: number): number;
  lookaheadAt(position: number): Lookahead;
  /** Tells the sweep of each way in which one of some symbols is read from a position. */
  scan(symbols: readonly number[], from: number, sweep: Sweep): void;
}

/** A symbol that has been read from a set, with the position of the set that it leads to. */
interface Arrival {
  readonly found: number;
  readonly origin: number;
  readonly end: number;
  readonly position: number;
}

/** A set to which a sweep can go back. */
export interface Bookmark {
  readonly set: number;
  readonly end: number;
  readonly pending: readonly Arrival[];
}

const NO_SYMBOLS: readonly number[] = [];

/** One reading of a text, as one symbol, from one place. */
export class Sweep {
  readonly first: number;
  /** The latest set; where the terminals before it end; and where the next begin. */
  set: number;
  end: number;
  position: number;
  private lookahead: Lookahead;
  private arrivals: Arrival[] = [];
  private pending: Arrival[] = [];

  constructor(
    readonly chart: Chart,
    private readonly scanner: Scanner,
    from: number,
    private readonly start: number,
    /** What has been found, if that depends on the text of a symbol. */
    private readonly foundIn?: (symbol: number, from: number, end: number) => number,
  ) {
    this.position = scanner.skip(from);
    this.lookahead = scanner.lookaheadAt(this.position);
    chart.open((this.end = from), this.position, this.lookahead);
    this.first = this.set = chart.close([start]);
  }

  /** The node of all that has been read, or NONE. An empty text has none. */
  get root(): number {
    return this.chart.completed(this.start, this.first);
  }

  /** Whether what has been read is a sentence. */
  get mayEnd(): boolean {
    const { dots, network } = this.chart;
    return this.set === this.first ? dots.nullable[network.plain[this.start]!] === 1 : this.root !== NONE;
  }

  read(symbol: number, end: number): void {
    const found = this.foundIn === undefined ? symbol : this.foundIn(symbol, this.position, end);
    this.pending.push({ found, origin: this.set, end, position: this.scanner.skip(end) });
  }

  /** Reads what begins at the latest set, and makes the next. False if there is none. */
  advance(): boolean {
    const { chart, scanner, pending } = this;
    scanner.scan(chart.predictionOf(this.set).scannedBefore(this.lookahead), this.position, this);
    if (pending.length === 0) return false;
    let position = pending[0]!.position;
    for (let at = 1; at < pending.length; at++) position = Math.min(position, pending[at]!.position);
    const arrivals = (this.arrivals = pending.length === 1 ? [pending.pop()!] : []);
    if (pending.length > 0) {
      tick(pending.length);
      this.pending = [];
      for (const each of pending) (each.position === position ? arrivals : this.pending).push(each);
    }
    this.position = position;
    this.set = this.makeSet((this.lookahead = scanner.lookaheadAt(position)));
    return true;
  }

  /** The symbols that could have been read at the latest set. It is made again, with what the lookahead had ruled out. */
  expected(): readonly number[] {
    const { chart } = this;
    if (this.set !== this.first) this.set = this.makeSet(chart.dots.anything);
    return chart.predictionOf(this.set).scannedBefore(chart.dots.anything);
  }

  bookmark(): Bookmark {
    return { set: this.set, end: this.end, pending: [...this.pending] };
  }

  /** Only `advance` may follow. The sets in between stay in the chart, and nothing leads to them. */
  goBack({ set, end, pending }: Bookmark): void {
    [this.set, this.end, this.position, this.pending] = [set, end, this.chart.positionOf(set), [...pending]];
    this.lookahead = this.scanner.lookaheadAt(this.position);
  }

  private makeSet(lookahead: Lookahead): number {
    const { chart, arrivals } = this;
    let end = 0;
    for (let at = 0; at < arrivals.length; at++) end = Math.max(end, arrivals[at]!.end);
    chart.open((this.end = end), this.position, lookahead);
    for (let at = 0; at < arrivals.length; at++)
      chart.complete(arrivals[at]!.found, arrivals[at]!.origin, scannedTo(arrivals[at]!.end));
    return chart.close(NO_SYMBOLS);
  }
}
