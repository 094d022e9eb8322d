import { codeOf } from '../../meta/productions.js';
import { firstMark, lastMark, leading, trailing } from '../../notion/protonotion.js';
import { balance } from './constraint.js';
import type { Store } from './store.js';
import { combine, constant, least, most, tally } from './sum.js';
import { Tally, Unknown, type Item } from './term.js';

/** How to read strings from one end. */
interface End {
  mark(marks: string): string;
  run(marks: string, mark: string): number;
  has(marks: string, part: string): boolean;
  drop(marks: string, length: number): string;
}

export const FRONT: End = {
  mark: firstMark,
  run: leading,
  has: (marks, part) => marks.slice(0, part.length) === part,
  drop: (marks, length) => marks.slice(length),
};

export const BACK: End = {
  mark: lastMark,
  run: trailing,
  has: (marks, part) => marks.slice(marks.length - part.length) === part,
  drop: (marks, length) => marks.slice(0, marks.length - length),
};

/**
 * Takes off what must be equal at one end of two resolved terms, whose items nearest that end are last in the arrays.
 * What it concludes it posts, without binding anything. False if they differ there.
 */
export function stripEnd(store: Store, left: Item[], right: Item[], end: End): boolean {
  while (left.length > 0 && right.length > 0) {
    const [a, b] = [left.at(-1)!, right.at(-1)!];
    if (typeof a === 'string' && typeof b === 'string') {
      const [short, long] = a.length <= b.length ? [a, b] : [b, a];
      if (!end.has(long, short)) return false;
      dropMarks(left, short.length, end);
      dropMarks(right, short.length, end);
    } else if (a === b) {
      left.pop();
      right.pop();
    } else if (a instanceof Unknown || b instanceof Unknown) {
      if (!stripMark(store, left, right, end) && !stripMark(store, right, left, end)) break;
    } else if (!stripRuns(store, left, right, end)) break;
  }
  return true;
}

function dropMarks(side: Item[], length: number, end: End): void {
  const rest = end.drop(side.pop() as string, length);
  if (rest !== '') side.push(rest);
}

/** An unknown that is always one mark takes the mark that faces it. */
function stripMark(store: Store, side: Item[], other: Item[], end: End): boolean {
  const [unknown, facing] = [side.at(-1), other.at(-1)!];
  if (!(unknown instanceof Unknown) || unknown.language.shortest !== 1 || unknown.language.longest !== 1) return false;
  // Alone against one item it is simply bound.
  if (side.length === 1 && other.length === 1) return false;
  if (facing instanceof Unknown || (facing instanceof Tally && least(facing) < 1)) return false;
  const mark = typeof facing === 'string' ? end.mark(facing) : facing.mark;
  if (typeof facing === 'string') dropMarks(other, mark.length, end);
  else other[other.length - 1] = tally(mark, combine(facing, constant(-1)));
  store.equate([side.pop()!], [mark]);
  return true;
}

/** Both sides end in marks, and one of them in a tally. False if nothing follows from that. */
function stripRuns(store: Store, left: Item[], right: Item[], end: End): boolean {
  const [a, b] = [takeRun(left, end), takeRun(right, end)];
  const [restOfA, restOfB] = cancel(store, a, b, !mayGoOn(left, a.mark, end) && !mayGoOn(right, a.mark, end));
  if (restOfA !== undefined && most(restOfA) !== 0) left.push(restOfA);
  if (restOfB !== undefined && most(restOfB) !== 0) right.push(restOfB);
  return restOfA !== a || restOfB !== b;
}

/** What is left of two runs that start together. They are `whole` if no more of their mark can follow either. */
function cancel(store: Store, a: Tally, b: Tally, whole: boolean): [Tally | undefined, Tally | undefined] {
  if (a.mark !== b.mark) {
    const empty = least(a) > 0 ? b : least(b) > 0 ? a : undefined;
    if (empty !== undefined) store.post(balance(empty.mark, empty));
    return [empty === a ? undefined : a, empty === b ? undefined : b];
  }
  const excess = combine(a, b, -1);
  if (whole) {
    store.post(balance(a.mark, excess));
    return [undefined, undefined];
  }
  if (least(excess) >= 0) return [tally(a.mark, excess), undefined];
  return most(excess) <= 0 ? [undefined, tally(a.mark, combine(b, a, -1))] : [a, b];
}

function takeRun(side: Item[], end: End): Tally {
  const item = side.at(-1) as string | Tally;
  if (typeof item !== 'string') return side.pop() as Tally;
  const mark = end.mark(item);
  const count = end.run(item, mark);
  dropMarks(side, count * mark.length, end);
  return new Tally(mark, count);
}

/** Whether the side can show `mark` at this end. */
function mayGoOn(side: readonly Item[], mark: string, end: End): boolean {
  for (let at = side.length - 1; at >= 0; at--) {
    const item = side[at]!;
    if (typeof item === 'string') return end.mark(item) === mark;
    if (item instanceof Tally ? item.mark === mark : item.language.alphabet.has(codeOf(mark))) return true;
    if (item instanceof Tally ? least(item) > 0 : item.language.shortest > 0) return false;
  }
  return false;
}
