/* A context-free grammar in the tables that Earley's recogniser runs on. */
import { tick } from '../source/meter.js';
import { stronglyConnected } from './components.js';
import type { Production } from './grammar.js';

export const NONE = -1;

/**
 * Productions as paths of states, with a symbol on each step. In a plain grammar a state is a dot. Other networks split
 * the dots and the symbols by what is known there, and grow as they are asked.
 */
export interface Network {
  readonly dots: Dots;
  /** By state: its dot; the symbol that it seeks, or NONE at the end; and its head, which at the end is what is found. */
  readonly dot: readonly number[];
  readonly next: readonly number[];
  readonly head: readonly number[];
  /** By symbol: the one that is sought when it is found, and the one of `dots` that it is a case of. */
  readonly sought: readonly number[];
  readonly plain: readonly number[];
  startsOf(symbol: number): readonly number[];
  /** The state after a symbol that has been found, or NONE. */
  step(state: number, found: number): number;
  /** The state after an empty phrase, or NONE. */
  skip(state: number): number;
}

/** The characters, or tokens, that begin the same terminals. */
export interface Lookahead {
  readonly id: number;
  /** By symbol, whether it can begin so; by dot, whether what follows it can. */
  readonly begins: Uint8Array;
  readonly fits: Uint8Array;
}

/** A dot is a place in a production. Moving it on adds one to its number. */
export class Dots implements Network {
  readonly dots: Dots = this;
  readonly dot: number[];
  readonly next: number[] = [];
  readonly head: number[] = [];
  readonly sought: number[];
  readonly plain: number[];
  /** By dot: its production, and how many symbols stand before it. */
  readonly production: number[] = [];
  readonly place: number[] = [];
  /** By dot: whether it follows a right recursion, and no text can come after it. */
  readonly closes: Uint8Array;
  /** By symbol: the dots before it; whether it can be empty; and whether one of those dots leads to one that `closes`. */
  readonly uses: number[][];
  readonly nullable: Uint8Array;
  readonly recurs: Uint8Array;
  /** By symbol: a number that it shares with those that it ends in, and that end in it. */
  readonly circle: Int32Array;
  /** It rules nothing out. */
  readonly anything: Lookahead;
  private readonly starts: number[][];
  private lookaheads = 0;

  /** A symbol that is the head of no production is a terminal. */
  constructor(
    symbols: number,
    readonly productions: readonly Production[],
  ) {
    const { next, head } = this;
    this.sought = this.plain = Array.from({ length: symbols }, (_, symbol) => symbol);
    this.uses = this.plain.map(() => []);
    this.starts = this.plain.map(() => []);
    productions.forEach(({ head: symbol, body }, production) => {
      tick(body.length);
      this.starts[symbol]!.push(next.length);
      for (let place = 0; place <= body.length; place++) {
        if (place < body.length) this.uses[body[place]!]!.push(next.length);
        next.push(body[place] ?? NONE);
        head.push(symbol);
        this.production.push(production);
        this.place.push(place);
      }
    });
    this.dot = next.map((_, dot) => dot);
    const ones = (length: number): Uint8Array => new Uint8Array(length).fill(1);
    this.anything = { id: 0, begins: ones(symbols), fits: ones(next.length) };

    const nullable = (this.nullable = new Uint8Array(symbols));
    const ifEmpty = ({ head, body }: Production): number[] => (body.every((each) => nullable[each]) ? [head] : []);
    spread(nullable, productions.flatMap(ifEmpty), (symbol) =>
      this.uses[symbol]!.flatMap((dot) => ifEmpty(productions[this.production[dot]!]!)),
    );

    const hasText = new Uint8Array(symbols);
    const terminals = this.plain.filter((symbol) => this.starts[symbol]!.length === 0);
    spread(hasText, terminals, (symbol) => this.uses[symbol]!.map((dot) => head[dot]!));
    const lasts = this.starts.map((starts) =>
      starts.flatMap((start) => {
        const place = productions[this.production[start]!]!.body.findLastIndex((symbol) => hasText[symbol]);
        return place < 0 ? [] : start + place;
      }),
    );
    this.circle = new Int32Array(symbols).fill(NONE);
    this.closes = new Uint8Array(next.length);
    this.recurs = new Uint8Array(symbols);
    for (const circle of stronglyConnected(lasts.map((dots) => dots.map((dot) => next[dot]!)))) {
      for (const symbol of circle) this.circle[symbol] = circle[0]!;
      for (const dot of circle.flatMap((symbol) => lasts[symbol]!))
        if (this.circle[next[dot]!] === circle[0]) this.closes[dot + 1] = this.recurs[next[dot]!] = 1;
    }
  }

  startsOf(symbol: number): readonly number[] {
    return this.starts[symbol]!;
  }

  step(dot: number): number {
    return dot + 1;
  }

  skip(dot: number): number {
    return this.nullable[this.next[dot]!] ? dot + 1 : NONE;
  }

  /** For a place at which some terminals can begin, and at which some symbols may end whatever follows them. */
  lookahead(terminals: readonly number[], ending: readonly number[]): Lookahead {
    const { next, head, nullable, place, uses } = this;
    const [begins, fits] = [new Uint8Array(uses.length), new Uint8Array(next.length)];
    /** Marks a dot and those before it with only nullable symbols in between. Returns whether that reaches the first. */
    const markFrom = (dot: number, before: number[]): boolean => {
      for (; ; dot--) {
        fits[dot] = 1;
        if (place[dot] === 0) return true;
        before.push(next[dot - 1]!);
        if (!nullable[next[dot - 1]!]) return false;
      }
    };
    const followed = [...ending];
    spread(begins, terminals, (symbol) =>
      uses[symbol]!.filter((dot) => markFrom(dot, followed)).map((dot) => head[dot]!),
    );
    spread(new Uint8Array(uses.length), followed, (symbol) => {
      const last: number[] = [];
      for (const start of this.starts[symbol]!)
        markFrom(start + this.productions[this.production[start]!]!.body.length, last);
      return last;
    });
    return { id: ++this.lookaheads, begins, fits };
  }
}

/** Marks some numbers, and all that follow from them. Returns those. */
export function spread(
  marked: Uint8Array,
  first: readonly number[],
  more: (each: number) => readonly number[],
): number[] {
  const all: number[] = [];
  for (const todo = [...first]; todo.length > 0; tick()) {
    const each = todo.pop()!;
    if (marked[each]) continue;
    marked[each] = 1;
    all.push(each);
    for (const other of more(each)) todo.push(other);
  }
  return all;
}

/** What can begin at a place where some symbols are sought. Places that seek the same share it. */
export class Prediction {
  readonly id: number;
  private readonly scanned: (readonly number[] | undefined)[] = [];
  private readonly wider: (Prediction | undefined)[] = [];

  /** With only its first two arguments, it is that of a place where nothing is sought. */
  constructor(
    readonly network: Network,
    /** Whether a plain symbol is read in one piece. */
    readonly isScanned: (symbol: number) => boolean,
    /** Those that have come of the same first one, by their ids. */
    readonly all: Prediction[] = [],
    /** By symbol: the states that seek it, and have read no text. */
    readonly seekers: ReadonlyMap<number, readonly number[]> = new Map(),
  ) {
    this.id = all.push(this) - 1;
  }

  /** The prediction with one more symbol sought. */
  with(symbol: number): Prediction {
    return (this.wider[symbol] ??= this.seekers.has(symbol) ? this : this.widened(symbol));
  }

  /** The symbols that are read in one piece, and can begin so. */
  scannedBefore({ id, begins }: Lookahead): readonly number[] {
    return this.scanned[id] ?? (this.scanned[id] = this.scannedOf(begins));
  }

  private scannedOf(begins: Uint8Array): number[] {
    const { plain } = this.network;
    return [...this.seekers.keys()].filter((symbol) => begins[plain[symbol]!] && this.isScanned(plain[symbol]!));
  }

  private widened(symbol: number): Prediction {
    const { network } = this;
    const seekers = new Map(this.seekers).set(symbol, []);
    tick(seekers.size);
    for (const todo = [symbol]; todo.length > 0; tick()) {
      const head = todo.pop()!;
      for (let state of this.isScanned(network.plain[head]!) ? [] : network.startsOf(head)) {
        for (let first; state !== NONE && (first = network.next[state]!) !== NONE; state = network.skip(state)) {
          if (!seekers.has(first)) todo.push(first);
          seekers.set(first, [...(seekers.get(first) ?? []), state]);
        }
      }
    }
    return new Prediction(network, this.isScanned, this.all, seekers);
  }
}
