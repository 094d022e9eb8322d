// The values of a derivation, measured, compared and tested without writing out what they share.
import type { Language } from '../meta/language.js';
import type { EarleySet } from '../meta/recogniser.js';
import { after } from '../meta/state.js';
import { add, multiply, subtract, type Count } from '../notion/count.js';
import { LONG_RUN, concatenate, leading, type Protonotion, type Run } from '../notion/protonotion.js';
import type { GrowingRun, Series } from '../notion/series.js';
import { tick } from '../source/meter.js';
import type { Derivation, Value } from './derivation.js';
import { isParameter, numberOf } from './parameter.js';

export type Piece = Value[number];

export class Values {
  /**
   * Each value, with the values in it that are empty, short, one run or just another value put in their place. So a
   * tally is one run however it was built.
   */
  private readonly forms: Value[] = [];
  /** In UTF-16 units, in round 0. */
  private readonly lengths: Count[] = [];
  private readonly growing: Uint8Array;
  private readonly schematic: Uint8Array;
  /** A union-find forest of the values that have been found equal. */
  private readonly twins: Int32Array;
  /** Where each value leads from a state of a metanotion's automaton; null if nowhere. */
  private readonly readings = new Map<EarleySet, Map<number, EarleySet | null>>();

  constructor(values: readonly Value[]) {
    this.growing = new Uint8Array(values.length);
    this.schematic = new Uint8Array(values.length);
    this.twins = new Int32Array(values.length).fill(-1);
    for (const [index, value] of values.entries()) {
      tick(1 + value.length);
      const pieces = this.tidied(value);
      const grows = pieces.some((piece) => (typeof piece === 'number' ? this.grows(piece) : isGrowing(piece)));
      const isSchematic = pieces.some((piece) =>
        typeof piece === 'number' ? this.hasParameter(piece) : isParameter(piece),
      );
      const form = grows || isSchematic || pieces.some(isNumber) ? pieces : concatenate(pieces as Protonotion);
      this.schematic[index] = Number(isSchematic);
      this.growing[index] = Number(grows);
      this.forms.push(form);
      this.lengths.push(this.lengthOf(form));
    }
  }

  grows(value: number): boolean {
    return this.growing[value] === 1;
  }

  hasParameter(value: number): boolean {
    return this.schematic[value] === 1;
  }

  /** The same pieces, with no parameter left inside a value. */
  exposed(pieces: Value): Piece[] {
    return this.opened(pieces, (value) => this.hasParameter(value));
  }

  /** A value in which each parameter is replaced by the value at its number, if there is one. */
  filled(value: number, substitution: readonly number[]): Piece[] {
    const given = (piece: Piece): Piece => (isParameter(piece) ? substitution[numberOf(piece as Run)] : piece) ?? piece;
    return this.tidied(this.exposed([value]).map(given));
  }

  /** The pieces of a value. None is empty, unless it grows. */
  piecesOf(value: number): Value {
    return this.forms[value]!;
  }

  /** Of pieces that do not grow, in UTF-16 units. */
  lengthOf(pieces: Value): Count {
    let length: Count = 0;
    for (const piece of pieces) {
      if (typeof piece === 'object') length = add(length, multiply(piece.count, piece.mark.length));
      else length = add(length, typeof piece === 'string' ? piece.length : this.lengths[piece]!);
    }
    return length;
  }

  /** Consistent substitution in one round. A number in `template` is a place in `substitution`. */
  instance(template: Value, substitution: readonly number[], round: Count): Piece[] {
    const pieces: Piece[] = [];
    for (const part of template) {
      if (typeof part !== 'number') pieces.push(part);
      else if (!this.grows(substitution[part]!)) this.append(pieces, substitution[part]!);
      else
        for (const piece of this.opened([substitution[part]!], (value) => this.grows(value)))
          this.append(pieces, typeof piece === 'object' ? inRound(piece, round) : piece);
    }
    return pieces;
  }

  /** Every string and run of a value. */
  series(value: number): Series {
    return this.opened([value], () => true) as Series;
  }

  /** Pieces that do not grow, written out. */
  protonotion(pieces: Value): Protonotion {
    return concatenate(this.opened(pieces, () => true) as Series);
  }

  /** Whether two results of `instance` are one protonotion. */
  equal(left: Value, right: Value): boolean {
    const [a, b] = [left.toReversed(), right.toReversed()];
    while (a.length > 0 && b.length > 0) {
      tick();
      const x = a.pop()!;
      const y = b.pop()!;
      if (x === y) continue;
      if (typeof x !== 'number' && typeof y !== 'number') {
        if (!cancel(x, y, a, b)) return false;
        continue;
      }
      if (typeof x === 'number' && x < 0) {
        this.join(~x, ~(y as number));
        continue;
      }
      const xLength = typeof x === 'number' ? this.lengths[x]! : -1;
      const yLength = typeof y === 'number' ? this.lengths[y]! : -1;
      if (xLength === yLength) {
        if (this.rootOf(x as number) === this.rootOf(y as number)) continue;
        // Their complements come to the top together, once all the pieces of the two have been found equal.
        a.push(~(x as number));
        b.push(~(y as number));
      }
      if (xLength >= yLength) this.open(x as number, a);
      else a.push(x);
      if (yLength >= xLength) this.open(y as number, b);
      else b.push(y);
    }
    return a.length === b.length;
  }

  /** Exact, for pieces that do not grow. Throws `OutOfReach` for a very long run that the rules count. */
  belong(pieces: Value, language: Language): boolean {
    const { constant } = language;
    if (constant !== undefined) return this.equal(constant, this.tidied(pieces));
    let state: EarleySet | null = language.start;
    for (const piece of pieces) state = state && this.after(state, piece);
    return state?.accepts === true;
  }

  /** The state that a piece leads to. Each value is read once from each state. */
  after(from: EarleySet, piece: Piece): EarleySet | null {
    if (typeof piece !== 'number') return after(from, [piece]) ?? null;
    const known = this.readingsFrom(from).get(piece);
    if (known !== undefined) return known;
    let state: EarleySet | null = from;
    const path = [{ value: piece, from, at: 0 }];
    for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
      tick();
      const next = this.forms[top.value]![top.at++];
      if (state === null || next === undefined) this.readingsFrom(top.from).set(path.pop()!.value, state);
      else if (typeof next === 'number' && !this.readingsFrom(state).has(next))
        path.push({ value: next, from: state, at: 0 });
      else state = this.after(state, next);
    }
    return state;
  }

  private readingsFrom(state: EarleySet): Map<number, EarleySet | null> {
    let readings = this.readings.get(state);
    if (readings === undefined) this.readings.set(state, (readings = new Map()));
    return readings;
  }

  private tidied(value: Value): Piece[] {
    const pieces: Piece[] = [];
    for (const piece of value) this.append(pieces, piece);
    return pieces;
  }

  private append(pieces: Piece[], piece: Piece): void {
    if (typeof piece === 'number') {
      const form = this.forms[piece]!;
      const [only] = form;
      if (form.length > 1 || (typeof only === 'string' && only.length >= LONG_RUN)) pieces.push(piece);
      else if (only !== undefined) pieces.push(only);
    } else if (typeof piece === 'string' ? piece !== '' : piece.count !== 0 || piece.growth) pieces.push(piece);
  }

  private open(value: number, stack: Piece[]): void {
    const form = this.forms[value]!;
    for (let at = form.length - 1; at >= 0; at--) stack.push(form[at]!);
  }

  private opened(pieces: Value, opens: (value: number) => boolean): Piece[] {
    const result: Piece[] = [];
    const stack = pieces.toReversed();
    for (let piece = stack.pop(); piece !== undefined; piece = stack.pop()) {
      tick();
      if (typeof piece === 'number' && opens(piece)) this.open(piece, stack);
      else result.push(piece);
    }
    return result;
  }

  private rootOf(value: number): number {
    const { twins } = this;
    for (let above; (above = twins[value]!) >= 0; value = above) if (twins[above]! >= 0) twins[value] = twins[above]!;
    return value;
  }

  private join(value: number, other: number): void {
    const [a, b] = [this.rootOf(value), this.rootOf(other)];
    if (a !== b) this.twins[Math.max(a, b)] = Math.min(a, b);
  }
}

/** Takes from two pieces what the shorter has, and puts back what is left. False if they differ there. */
function cancel(x: string | Run, y: string | Run, a: Piece[], b: Piece[]): boolean {
  if (typeof x === 'string' && typeof y === 'string') {
    if (x.length > y.length) a.push(x.slice(y.length));
    if (y.length > x.length) b.push(y.slice(x.length));
    return x.length > y.length ? x.startsWith(y) : y.startsWith(x);
  }
  const { mark } = (typeof x === 'string' ? y : x) as Run;
  const [xCount, yCount] = [countAtStart(x, mark), countAtStart(y, mark)];
  const count = xCount < yCount ? xCount : yCount;
  putBack(x, mark, count, a);
  putBack(y, mark, count, b);
  return count > 0;
}

function countAtStart(piece: string | Run, mark: string): Count {
  if (typeof piece === 'object') return piece.mark === mark ? piece.count : 0;
  return piece.startsWith(mark) ? leading(piece, mark) : 0;
}

function putBack(piece: string | Run, mark: string, taken: Count, stack: Piece[]): void {
  if (typeof piece === 'object') {
    if (piece.count > taken) stack.push({ mark, count: subtract(piece.count, taken) });
  } else if (piece.length > Number(taken) * mark.length) stack.push(piece.slice(Number(taken) * mark.length));
}

function inRound({ mark, count, growth = 0 }: GrowingRun, round: Count): Run {
  return { mark, count: add(count, multiply(growth, round)) };
}

export function isGrowing(piece: Piece): boolean {
  return typeof piece === 'object' && Boolean(piece.growth);
}

const isNumber = (piece: Piece): boolean => typeof piece === 'number';

const byTable = new WeakMap<readonly Value[], Values>();

export function valuesOf({ values }: Pick<Derivation, 'values'>): Values {
  if (!byTable.has(values)) byTable.set(values, new Values(values));
  return byTable.get(values)!;
}

/** The values of the query's metanotions, written out. */
export function boundValues(derivation: Derivation): Map<string, Protonotion> {
  return new Map(Array.from(derivation.bindings, ([name, value]) => [name, valuesOf(derivation).protonotion([value])]));
}
