/* Ground notions: their marks, their digests, and their membership. Nothing here depends on how they are chunked. */
import type { EarleySet } from '../meta/recogniser.js';
import { afterMarks, afterRun } from '../meta/state.js';
import { add, quotient, remainder, subtract, type Count } from '../notion/count.js';
import { concatenate, leading, type Protonotion } from '../notion/protonotion.js';
import { tick } from '../source/meter.js';
import type { Sort } from './sort.js';
import { Compound, Facts, Knot, Tally, Variable, resolve, type Solid, type Term } from './term.js';

/** Puts the strings and slots of a compound on a stack, the first on top. */
export function unfold({ shape: { form }, args }: Compound, stack: (string | Term)[]): void {
  for (let at = form.length, slot = args.length; at-- > 0;) {
    const item = form[at]!;
    stack.push(typeof item === 'string' ? item : args[--slot]!);
  }
}

/** The marks, tallies and unknowns of a term, from left to right. A knot gives its name, which is none of its marks. */
export function* piecesOf(term: Term, endsAtKnot = false): Generator<string | Tally | Variable, void> {
  const stack: (string | Term)[] = [term];
  for (let top; (top = stack.pop()) !== undefined; tick()) {
    const piece = typeof top === 'string' ? top : resolve(top);
    if (piece instanceof Knot && endsAtKnot) return;
    if (piece instanceof Knot) stack.push(piece.name);
    else if (piece instanceof Compound) unfold(piece, stack);
    else yield piece;
  }
}

export function protonotionOf(solid: Solid): Protonotion {
  const pieces = [...piecesOf(solid)] as (string | Tally)[];
  return concatenate(
    pieces.map((piece) => (typeof piece === 'string' ? piece : { mark: piece.mark, count: piece.count })),
  );
}

/** The longest notion that is ever written out mark by mark. */
export const LONGEST_TEXT: number = 2 ** 22;

/** Its marks written out. Undefined if it has a token, or is too long or infinite. */
export function textOf(solid: Solid): string | undefined {
  if (solid instanceof Compound && solid.args.length === 0) return (solid.shape.form[0] as string | undefined) ?? '';
  if (solid.facts?.text !== undefined || solid.size > LONGEST_TEXT || solid.isInfinite) return solid.facts?.text;
  let text = '';
  for (let stack: (string | Solid)[] = [solid], top; (top = stack.pop()) !== undefined; tick()) {
    if (typeof top === 'string') text += top;
    else if (top.facts?.text !== undefined) text += top.facts.text;
    else if (top instanceof Compound) unfold(top, stack);
    else if (top.sort.symbols) return undefined;
    else text += top.mark.repeat(top.size);
  }
  return ((solid.facts ??= new Facts()).text = text);
}

export function belongs(solid: Solid, sort: Sort): boolean {
  if (solid.size === 0) return sort.nullable;
  if (sort.language === undefined) return solid.shape.form.length === 1 && solid.shape.form[0] === sort;
  let state: EarleySet | undefined = sort.language.start;
  // Each chunk remembers where it led, so a list that has grown is read only from where it grew.
  const stack: (string | Term | { facts: Facts; before: EarleySet })[] = [solid];
  for (let top; state !== undefined && (top = stack.pop()) !== undefined; tick()) {
    if (typeof top === 'string') state = afterMarks(state, top);
    else if (top instanceof Tally) state = afterRun(state, top.mark, top.count);
    else if (top instanceof Knot) stack.push(top.name);
    else if ('before' in top) [top.facts.before, top.facts.after] = [top.before, state];
    else if ((top as Compound).facts?.before === state) state = (top as Compound).facts!.after;
    else {
      stack.push({ facts: ((top as Compound).facts ??= new Facts()), before: state });
      unfold(top as Compound, stack as Term[]);
    }
  }
  return state?.accepts === true;
}

const BASE = 0x2f0b4c47;

function append(facts: Facts, hash: number, power: number): void {
  facts.hash = (Math.imul(facts.hash, power) + hash) | 0;
  facts.power = Math.imul(facts.power, power);
}

function appendMarks(facts: Facts, marks: string): void {
  tick(marks.length >> 4);
  for (let at = 0; at < marks.length; at++) append(facts, marks.charCodeAt(at), BASE);
}

function appendRun(facts: Facts, mark: string, count: Count): void {
  const doubled = Object.assign(new Facts(), { power: 1 });
  appendMarks(doubled, mark);
  for (; count !== 0; count = quotient(count, 2)) {
    if (remainder(count, 2) === 1) append(facts, doubled.hash, doubled.power);
    append(doubled, doubled.hash, doubled.power);
  }
}

/** A polynomial hash of the marks. */
export function digestOf(solid: Solid): number {
  for (const stack = [solid]; !solid.facts?.power; tick()) {
    const top = stack.at(-1)!;
    const args = (top instanceof Knot ? [top.name] : top instanceof Compound ? top.args : []) as readonly Solid[];
    const height = stack.length;
    for (const arg of args) if (!arg.facts?.power) stack.push(arg);
    if (stack.length > height) continue;
    stack.pop();
    if (top.facts?.power) continue;
    const sum = new Facts();
    sum.power = 1;
    if (top instanceof Tally) appendRun(sum, top.mark, top.count);
    else if (top instanceof Knot) append(sum, top.name.facts!.hash, top.name.facts!.power);
    else {
      let slot = 0;
      for (const item of top.shape.form) {
        if (typeof item === 'string') appendMarks(sum, item);
        else append(sum, args[slot]!.facts!.hash, args[slot++]!.facts!.power);
      }
    }
    if (top.facts === undefined) top.facts = sum;
    else [top.facts.hash, top.facts.power] = [sum.hash, sum.power];
  }
  return solid.facts!.hash;
}

/** Sizes up to here are exact. */
const EXACT = 2 ** 52;

export function areEqual(one: Solid, other: Solid): boolean {
  if (one === other || isKnownEqual(one, other)) return true;
  if (one.isInfinite || other.isInfinite) return one.isInfinite === other.isInfinite && haveSameMarks(one, other);
  if (one.size !== other.size && Math.min(one.size, other.size) < EXACT) return false;
  if (one instanceof Tally && other instanceof Tally) return one.mark === other.mark && one.count === other.count;
  if (digestOf(one) !== digestOf(other) || !haveSameMarks(one, other)) return false;
  const [mine, theirs] = [one.facts!, other.facts!];
  mine.model = theirs.model = mine.model === mine ? theirs.model : mine.model;
  return true;
}

type Remnant = string | Compound | { mark: string; count: Count };

function haveSameMarks(one: Solid, other: Solid): boolean {
  const [left, right]: [Remnant[], Remnant[]] = [[one], [other]];
  for (; ; tick()) {
    const [a, b] = [left.pop(), right.pop()];
    if (a === b) {
      if (a === undefined) return true;
    } else if (a instanceof Compound || b instanceof Compound) {
      if (a instanceof Knot && b instanceof Knot) return false;
      const [first, second] = [rankOf(a), rankOf(b)];
      if (first === second && isKnownEqual(a as Compound, b as Compound)) continue;
      if (first >= second) unfold(a as Compound, left as Term[]);
      else if (a !== undefined) left.push(a);
      if (second >= first) unfold(b as Compound, right as Term[]);
      else if (b !== undefined) right.push(b);
    } else if (a === undefined || b === undefined) return false;
    else if (typeof a === 'string' && typeof b === 'string') {
      const [short, long, stack] = a.length < b.length ? [a, b, right] : [b, a, left];
      if (!long.startsWith(short)) return false;
      stack.push(long.slice(short.length));
    } else {
      const { mark } = typeof a === 'string' ? (b as Tally) : a;
      const runOf = (piece: typeof a): Count =>
        typeof piece !== 'string'
          ? piece.mark === mark
            ? piece.count
            : 0
          : mark[0] === '"'
            ? 0
            : leading(piece, mark);
      const common = runOf(a) < runOf(b) ? runOf(a) : runOf(b);
      if (common === 0) return false;
      for (const [piece, stack] of [
        [a, left],
        [b, right],
      ] as const) {
        const rest =
          typeof piece === 'string'
            ? piece.slice(Number(common) * mark.length)
            : { mark, count: subtract(piece.count, common) };
        if (typeof rest === 'string' ? rest !== '' : rest.count !== 0) stack.push(rest);
      }
    }
  }
}

/** The larger is taken apart first, and a knot last, so that equal chunks meet. */
const rankOf = (piece: Remnant | undefined): number =>
  piece instanceof Knot ? -1 : piece instanceof Compound ? piece.size : -2;

function isKnownEqual({ facts: one }: Solid, { facts: other }: Solid): boolean {
  return one !== undefined && one.model === other?.model;
}

/** Numbers protonotions, equal ones alike. */
export class Identities {
  private readonly byDigest = new Map<number, number[]>();
  private readonly solids: Solid[] = [];

  of(solid: Solid): number {
    if (solid.facts?.owner === this) return solid.facts.identity;
    // A small integer is the cheapest key.
    const digest = digestOf(solid) >> 1;
    const known = this.byDigest.get(digest);
    let identity = known?.find((other) => areEqual(solid, this.solids[other]!));
    if (identity === undefined) {
      identity = this.solids.push(solid) - 1;
      if (known) known.push(identity);
      else this.byDigest.set(digest, [identity]);
    }
    solid.facts!.owner = this;
    return (solid.facts!.identity = identity);
  }
}

/** The number of marks in a solid, exactly. */
export function lengthOfSolid(solid: Solid): Count {
  if (solid.size < EXACT) return solid.size;
  let length: Count = 0;
  for (const piece of piecesOf(solid) as Iterable<string | Tally>)
    length = add(length, typeof piece === 'string' ? [...piece].length : piece.count);
  return length;
}
