/*
 * Earley's recogniser, turned into an automaton: an item's origin is not a position but the set of items that waited
 * there, and equal sets are one object. Calls in last place leave no trace in it. So the automaton is exact for any
 * context-free rules, finite for linear ones, and costs one look-up a mark wherever it has been before.
 */
import { subtract, type Count } from '../notion/count.js';
import { isTokenMark, tokenText } from '../notion/token-mark.js';
import { tick } from '../source/meter.js';
import type { Metasyntax } from './metasyntax.js';
import { WRITTEN_OUT, codeOf, type MetaSymbol } from './productions.js';
import { State } from './state.js';
import type { TokenMarks } from './token-marks.js';

/** A right-hand side with a dot in it. */
interface Dotted {
  readonly id: number;
  readonly nonterminal: number;
  /** The symbol after the dot, and the rule with the dot moved over it; both undefined at the end. */
  readonly symbol: MetaSymbol | undefined;
  readonly next: Dotted | undefined;
  /** The fewest marks from the dot to the end. */
  readonly shortest: number;
  /** The same exactly, if the whole side is one long run. */
  readonly left?: Count;
}

interface Item {
  readonly dotted: Dotted;
  readonly origin: Origin;
}

/** Where to go on: items whose dot is not at the end, and whether the whole may end here. */
interface Sequel {
  readonly items: Map<string, Item>;
  accepts: boolean;
}

/** The rules that begin at a position, by the symbol after their dot. */
type Predictions = ReadonlyMap<MetaSymbol, readonly Dotted[]>;

interface Origin {
  readonly id: number;
  /** For each nonterminal that an older item waits for, what follows it. */
  readonly awaited: ReadonlyMap<number, Sequel>;
  readonly predictions: Predictions;
  /** The same for every predicted nonterminal, as it is asked for. */
  readonly sequels: Map<number, Sequel>;
  /** The fewest marks that must follow each nonterminal. */
  readonly distances: Map<number, number>;
}

const keyOf = ({ items, accepts }: Sequel): string => [...items.keys()].sort().join() + (accepts ? '!' : '');
const noSequel = (): Sequel => ({ items: new Map(), accepts: false });

function entry<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

/** A state. Besides marks it steps over nonterminals, and so recognises sentential forms too. */
export class EarleySet extends State<EarleySet> {
  readonly accepts: boolean;
  private own: Origin | undefined;
  private fewest: number | undefined;
  private readonly leastLeft: Count | undefined;

  constructor(
    private readonly recogniser: Recogniser,
    private readonly sequel: Sequel,
  ) {
    super();
    this.accepts = sequel.accepts;
    for (const {
      dotted: { left },
    } of sequel.items.values())
      if (left !== undefined && left < (this.leastLeft ?? Infinity)) this.leastLeft = left;
  }

  override get countdown(): Count | undefined {
    return this.leastLeft;
  }

  override hastened(marks: Count): EarleySet {
    return this.recogniser.hastened(this.sequel, marks);
  }

  get marks(): TokenMarks {
    return this.recogniser.syntax.marks;
  }

  protected move(symbol: MetaSymbol): EarleySet | undefined {
    return this.recogniser.move(this.sequel, this.origin, symbol);
  }

  /** How many rules are under way. */
  get size(): number {
    return this.sequel.items.size;
  }

  /** The fewest marks from here to acceptance. */
  get distance(): number {
    return (this.fewest ??= distanceOf(this.sequel));
  }

  private get origin(): Origin {
    return (this.own ??= this.recogniser.originAt(this.sequel));
  }
}

function distanceOf({ items, accepts }: Sequel): number {
  let least = accepts ? 0 : Infinity;
  for (const { dotted, origin } of items.values())
    least = Math.min(least, dotted.shortest + origin.distances.get(dotted.nonterminal)!);
  return least;
}

export class Recogniser {
  private readonly beginnings: Dotted[][] = [];
  private readonly states = new Map<string, EarleySet>();
  private readonly origins = new Map<string, Origin>();
  private readonly predictions = new Map<string, Predictions>();
  private readonly runs = new Map<string, Dotted>();
  private dots = 0;

  constructor(readonly syntax: Metasyntax) {}

  start(nonterminal: number): EarleySet {
    const call = this.dotted(-1, [~nonterminal]);
    const outside = this.origin(new Map([[-1, { items: new Map(), accepts: true }]]));
    const sequel = noSequel();
    this.include(sequel, call, outside);
    return new EarleySet(this, sequel);
  }

  move({ items }: Sequel, here: Origin, code: number): EarleySet | undefined {
    const sequel = noSequel();
    for (const symbol of this.syntax.marks.symbolsOf(code)) {
      tick(items.size);
      for (const { dotted, origin } of items.values())
        if (dotted.symbol === symbol) this.include(sequel, dotted.next!, origin);
      for (const dotted of here.predictions.get(symbol) ?? []) this.include(sequel, dotted.next!, here);
    }
    if (sequel.items.size === 0 && !sequel.accepts) return undefined;
    return entry(this.states, keyOf(sequel), () => new EarleySet(this, sequel));
  }

  hastened({ items, accepts }: Sequel, marks: Count): EarleySet {
    const sequel = { ...noSequel(), accepts };
    tick(items.size);
    for (const { dotted, origin } of items.values()) {
      const later =
        dotted.left === undefined ? dotted : this.run(dotted.nonterminal, dotted.symbol!, subtract(dotted.left, marks));
      sequel.items.set(`${later.id}@${origin.id}`, { dotted: later, origin });
    }
    return entry(this.states, keyOf(sequel), () => new EarleySet(this, sequel));
  }

  originAt({ items }: Sequel): Origin {
    const awaited = new Map<number, Sequel>();
    for (const { dotted, origin } of items.values()) {
      if (dotted.symbol! < 0) this.include(entry(awaited, ~dotted.symbol!, noSequel), dotted.next!, origin);
    }
    return this.origin(awaited);
  }

  private origin(awaited: Map<number, Sequel>): Origin {
    const nonterminals = [...awaited.keys()].sort((a, b) => a - b);
    const key = nonterminals.map((nonterminal) => `${nonterminal}:${keyOf(awaited.get(nonterminal)!)}`).join(' ');
    return entry(this.origins, key, () => {
      const predictions = entry(this.predictions, nonterminals.join(), () => this.predict(nonterminals));
      return {
        id: this.origins.size,
        awaited,
        predictions,
        sequels: new Map(),
        distances: distancesAt(awaited, predictions),
      };
    });
  }

  /** Adds an item, with all that follows from it without reading a mark. */
  private include(sequel: Sequel, dotted: Dotted, origin: Origin): void {
    const finished = this.addItems(sequel, dotted, origin);
    if (finished) merge(sequel, this.sequelOf(dotted.nonterminal, origin));
  }

  /** Moves the dot over all that can be empty, and tells whether it reaches the end. */
  private addItems(sequel: Sequel, from: Dotted, origin: Origin): boolean {
    for (let dotted = from; dotted.symbol !== undefined; dotted = dotted.next!) {
      tick(4);
      sequel.items.set(`${dotted.id}@${origin.id}`, { dotted, origin });
      if (!this.nullable(dotted.symbol)) return false;
    }
    return true;
  }

  private sequelOf(nonterminal: number, origin: Origin): Sequel {
    return entry(origin.sequels, nonterminal, () => {
      const sequel = noSequel();
      const finished = new Set([nonterminal]);
      for (const done of finished) {
        const older = origin.awaited.get(done);
        if (older !== undefined) merge(sequel, older);
        for (const dotted of done < 0 ? [] : (origin.predictions.get(~done) ?? [])) {
          if (this.addItems(sequel, dotted.next!, origin)) finished.add(dotted.nonterminal);
        }
      }
      return sequel;
    });
  }

  private predict(nonterminals: readonly number[]): Predictions {
    const predictions = new Map<MetaSymbol, Dotted[]>();
    const predicted = new Set(nonterminals.filter((nonterminal) => nonterminal >= 0));
    for (const nonterminal of predicted) {
      this.beginnings[nonterminal] ??= this.beginningsOf(nonterminal);
      for (const beginning of this.beginnings[nonterminal]) {
        for (let dotted = beginning; dotted.symbol !== undefined; dotted = dotted.next!) {
          tick();
          entry(predictions, dotted.symbol, () => []).push(dotted);
          if (dotted.symbol < 0) predicted.add(~dotted.symbol);
          if (!this.nullable(dotted.symbol)) break;
        }
      }
    }
    return predictions;
  }

  private beginningsOf(nonterminal: number): Dotted[] {
    const { constants, productions, marks } = this.syntax;
    const [run, more] = constants[nonterminal] ?? [];
    if (typeof run !== 'object' || more !== undefined || run.count <= WRITTEN_OUT)
      return productions[nonterminal]!.map((side) => this.dotted(nonterminal, side));
    const symbol = isTokenMark(run.mark) ? marks.symbolOf(tokenText(run.mark)) : codeOf(run.mark);
    return [this.run(nonterminal, symbol, run.count)];
  }

  /** A dot that has `left` marks of a long run after it. The dots further on are made as they are needed. */
  private run(nonterminal: number, symbol: MetaSymbol, left: Count): Dotted {
    if (left === 0) return this.dotted(nonterminal, []);
    const next = (): Dotted => this.run(nonterminal, symbol, subtract(left, 1));
    return entry(this.runs, `${nonterminal} ${left}`, () => ({
      id: this.dots++,
      nonterminal,
      symbol,
      get next() {
        return next();
      },
      shortest: Math.min(Number(left), Number.MAX_VALUE),
      left,
    }));
  }

  private nullable(symbol: MetaSymbol): boolean {
    return symbol < 0 && this.syntax.shortest[~symbol] === 0;
  }

  private dotted(nonterminal: number, side: readonly MetaSymbol[]): Dotted {
    return side.reduceRight<Dotted>(
      (next, symbol) => ({
        id: this.dots++,
        nonterminal,
        symbol,
        next,
        shortest: next.shortest + this.syntax.shortestOf([symbol]),
      }),
      { id: this.dots++, nonterminal, symbol: undefined, next: undefined, shortest: 0 },
    );
  }
}

function merge(into: Sequel, { items, accepts }: Sequel): void {
  tick(items.size);
  for (const [key, item] of items) into.items.set(key, item);
  into.accepts ||= accepts;
}

function distancesAt(awaited: ReadonlyMap<number, Sequel>, predictions: Predictions): Map<number, number> {
  const distances = new Map([...awaited].map(([nonterminal, sequel]) => [nonterminal, distanceOf(sequel)]));
  for (let changed = true; changed;) {
    changed = false;
    tick(predictions.size);
    for (const [symbol, callers] of predictions) {
      for (const { nonterminal, next } of symbol < 0 ? callers : []) {
        const distance = next!.shortest + (distances.get(nonterminal) ?? Infinity);
        if (distance >= (distances.get(~symbol) ?? Infinity)) continue;
        distances.set(~symbol, distance);
        changed = true;
      }
    }
  }
  return distances;
}
