/* Goals that stand below themselves. */
import { tick } from '../source/meter.js';
import { areEqual } from '../unify/solid.js';
import type { Store } from '../unify/store.js';
import { Tally, Variable, resolve, type Term } from '../unify/term.js';
import type { Goal } from './goal.js';

/** Most chains end before this depth, and are spared the comparison. */
const SHALLOW = 8;

/** A longer loop of phrases is not seen, and leaves the search without an end. */
const LONGEST_LOOP = 64;

function areEqualNow(one: Term, other: Term, store: Store): boolean {
  const [a, b] = [resolve(one), resolve(other)];
  return a === b || (a.solid !== undefined && store.solidOf(b) !== undefined && areEqual(a.solid, b.solid!));
}

function areSame(one: Goal, other: Goal, store: Store): boolean {
  if (one.procedure !== other.procedure || one.ban !== other.ban || one.plain !== other.plain) return false;
  return one.args.every((arg, slot) => areEqualNow(arg, other.args[slot]!, store));
}

/**
 * For a predicate: whether it seems to have come round to itself, so that forced steps would have no end. That is for
 * the table. A goal that is an anchor keeps its values as they are now, since its unknowns may be bound later.
 */
export function comesRound(goal: Goal, store: Store): boolean {
  const { depth, anchor, args, procedure } = goal;
  if (((depth + 1) & depth) === 0) goal.asked = args.map(resolve);
  if (depth < SHALLOW || anchor!.procedure !== procedure) return false;
  return (anchor!.asked ?? anchor!.args).every((old, slot) => areAlike(old, resolve(args[slot]!), store));
}

function areAlike(one: Term, other: Term, store: Store): boolean {
  if (one instanceof Variable) return other instanceof Variable && one.sort === other.sort;
  if (one instanceof Tally && other instanceof Tally && one.addends.length > 0)
    return one.count === other.count && one.addends.length === other.addends.length;
  return areEqualNow(one, other, store);
}

/**
 * No sentence needs a phrase below itself, unless terminals are made in between. So for a phrase whose text is to be
 * made: at least how many its ancestors must make. Such a phrase is never in the table, so no entry rests on this.
 */
export function owedBy(goal: Goal, store: Store): number {
  let mayMake = false;
  for (let [below, left] = [goal, LONGEST_LOOP]; below.parent && left-- > 0; below = below.parent) {
    if (below.reading!.least !== below.phrase!.least) break;
    tick();
    mayMake ||= below.reading!.parts.some((part, member) => part !== undefined && member !== below.call.member);
    if (areSame(goal, below.parent, store)) return (goal.debt = mayMake ? below.parent.debt + 1 : Infinity);
  }
  return (goal.debt = 0);
}

/** How many goals above a phrase have the same text and shape. */
export function repeatsOf(goal: Goal): number {
  const { from, to } = goal.phrase!;
  let count = 0;
  for (let each = goal.parent; each?.phrase?.from === from && each.phrase.to === to; each = each.parent)
    if (each.procedure === goal.procedure) count++;
  return count;
}
