/* An equation between runs of one mark is a linear equation in natural numbers, and is solved as one. */
import { add, gcd, multiply, negate, quotient, remainder, subtract, type Count } from '../notion/count.js';
import { tick } from '../source/meter.js';
import { partsOf, type Bindings } from './bindings.js';
import { lengthOfSolid } from './solid.js';
import type { Sort } from './sort.js';
import { Compound, Tally, Variable, resolve, type Addend, type Term } from './term.js';

export type Pair = readonly [Term, Term];

/** A number of marks, and so many times each unknown. */
export class Sum {
  count: Count = 0;
  readonly times: Map<Variable, Count> = new Map();

  add(other: Sum, factor: Count): this {
    this.count = add(this.count, multiply(other.count, factor));
    for (const [variable, times] of other.times) this.addUnknown(variable, multiply(times, factor));
    return this;
  }

  addUnknown(variable: Variable, times: Count): void {
    tick(4);
    const total = add(this.times.get(variable) ?? 0, times);
    if (total === 0) this.times.delete(variable);
    else this.times.set(variable, total);
  }

  get addends(): Addend[] {
    return Array.from(this.times, ([variable, times]) => ({ variable, times }));
  }
}

/** The length of a term whose marks are all one. A variable's value is replaced by its sum, so that chains stay short. */
export function lengthOf(term: Term, store: Bindings): Sum {
  const sums = new Map<Term, Sum>();
  const addTo = (sum: Sum, part: Term, times: Count): boolean => {
    const value = resolve(part);
    if (value.solid) sum.count = add(sum.count, multiply(lengthOfSolid(value.solid), times));
    else if (value instanceof Variable) sum.addUnknown(value, times);
    else if (sums.has(value)) sum.add(sums.get(value)!, times);
    else return false;
    return true;
  };
  const whole = new Sum();
  for (const stack = [term]; !addTo(whole, term, 1); tick()) {
    const given = stack.at(-1)!;
    const top = resolve(given) as Compound | Tally;
    const [sum, height] = [new Sum(), stack.length];
    sum.count = top instanceof Tally ? top.count : top.shape.size;
    partsOf(top).forEach((part, at) => {
      if (!addTo(sum, part, top instanceof Tally ? top.addends[at]!.times : 1)) stack.push(part);
    });
    if (stack.length > height) continue;
    stack.pop();
    sums.set(top, sum);
    if (given instanceof Variable && top.shape.mark !== undefined && sums.size > 1) {
      const { value } = given;
      store.onUndo(() => (given.value = value));
      const short = (given.value = store.tally(top.shape.mark, sum.count, sum.addends));
      sums.set(short, sum);
    }
  }
  return whole;
}

/** The lengths `least`, `least + stride` and so on, if those are just the sort's. */
export function progressionOf({ language, nullable }: Sort): { least: number; stride: number } | undefined {
  const progression = language?.progression;
  if (progression === undefined) return undefined;
  const { least, stride } = progression;
  if (nullable === (least === 0)) return progression;
  return least === 0 ? { least: stride, stride } : least === stride ? { least: 0, stride } : undefined;
}

const size = (count: Count): Count => (count < 0 ? negate(count) : count);

/** Ways that between them have every solution: none, or one that is the solution, or a choice of smaller equations. */
export function solveCounts(left: Term, right: Term, mark: string, store: Bindings): Pair[][] {
  const sum = lengthOf(left, store).add(lengthOf(right, store), -1);
  if (sum.times.size === 0) return sum.count === 0 ? [[]] : [];
  /** An unknown may count another mark than the equation's. */
  const has = (unknown: Variable, count: Count, ...addends: [Variable, Count][]): Pair => [
    unknown,
    store.tally(
      unknown.sort.mark ?? mark,
      count,
      addends.map(([variable, times]) => ({ variable, times })),
    ),
  ];
  if (sum.times.size === 1) {
    const [[variable, times]] = [...sum.times] as [[Variable, Count]];
    const length = quotient(negate(sum.count), times);
    return remainder(sum.count, times) === 0 && length >= 0 ? [[has(variable, length)]] : [];
  }

  const counter = (): Variable => new Variable(store.planner.sorts.ofMark(mark).star);
  const again: Pair = [left, right];
  for (const [variable, times] of [...sum.times]) {
    const progression = progressionOf(variable.sort);
    if (progression === undefined) {
      const { shapes } = store.planner;
      return variable.sort.alternatives.map((form) => [[variable, store.instance(shapes.of(form))], again]);
    }
    const { least, stride } = progression;
    if (least === 0 && stride === 1) continue;
    const free = counter();
    store.bind(...(has(variable, least, [free, stride]) as [Variable, Term]));
    sum.times.delete(variable);
    sum.times.set(free, multiply(times, stride));
    sum.count = add(sum.count, multiply(times, least));
  }

  const divisor = [...sum.times.values()].reduce(gcd);
  if (remainder(sum.count, divisor) !== 0) return [];
  // With the constant on the right, and not negative: the sum of `own` is that of `other` and `constant`.
  const factor = sum.count > 0 ? negate(divisor) : divisor;
  const constant = negate(quotient(sum.count, factor));
  const terms = Array.from(sum.times, ([variable, times]): [Variable, Count] => [variable, quotient(times, factor)]);
  const sideOf = (positive: boolean): [Variable, Count][] =>
    terms.filter(([, times]) => times > 0 === positive).map(([variable, times]) => [variable, size(times)]);
  const [own, other] = [sideOf(true), sideOf(false)];
  const zeroOrMore = (variable: Variable): Pair[][] => [
    [has(variable, 0), again],
    [has(variable, 1, [counter(), 1]), again],
  ];
  const isUnit = (side: [Variable, Count][]): boolean => side.length === 1 && side[0]![1] === 1;

  if (own.length === 0) return constant === 0 ? [other.map(([variable]) => has(variable, 0))] : [];
  if (other.length === 0) {
    const [variable, times] = own.reduce((most, term) => (term[1] > most[1] ? term : most));
    return zeroOrMore(variable).slice(0, times > constant ? 1 : 2);
  }
  if (isUnit(own)) return [[has(own[0]![0], constant, ...other)]];
  if (isUnit(other) && constant === 0) return [[has(other[0]![0], 0, ...own)]];
  const [[x, a], [y, b]] = [own[0]!, other[0]!];
  if (terms.length === 2) {
    const [least, free] = [leastSolution(a, b, constant), counter()];
    return [[has(x, least, [free, b]), has(y, quotient(subtract(multiply(a, least), constant), b), [free, a])]];
  }
  if (isUnit(other)) return zeroOrMore(x);
  return [
    [has(x, 0, [y, 1], [counter(), 1]), again],
    [has(y, 1, [x, 1], [counter(), 1]), again],
  ];
}

/** The least x for which `a x = b y + c` in natural numbers, where a and b have no common divisor. */
function leastSolution(a: Count, b: Count, c: Count): Count {
  let [r, nextR, inverse, nextInverse]: Count[] = [a, b, 1, 0] as [Count, Count, Count, Count];
  while (nextR !== 0) {
    const times = quotient(r!, nextR!);
    [r, nextR] = [nextR, subtract(r!, multiply(times, nextR!))];
    [inverse, nextInverse] = [nextInverse, subtract(inverse!, multiply(times, nextInverse!))];
  }
  const lowest = quotient(add(c, subtract(a, 1)), a);
  const offset = remainder(subtract(multiply(inverse!, c), lowest), b);
  return add(lowest, offset < 0 ? add(offset, b) : offset);
}
