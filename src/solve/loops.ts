/* Goals that stand below themselves. */
import { tick } from '../source/meter.js';
import { areEqual } from '../unify/solid.js';
import type { Store } from '../unify/store.js';
import { resolve } from '../unify/term.js';
import type { Goal } from './goal.js';

/** Most chains end before this depth, and are spared the comparison. */
const SHALLOW = 8;

function areSame(one: Goal, other: Goal, store: Store): boolean {
  if (one.procedure !== other.procedure || one.ban !== other.ban || one.plain !== other.plain) return false;
  return one.args.every((arg, slot) => {
    const [a, b] = [resolve(arg), resolve(other.args[slot]!)];
    return a === b || (a.solid !== undefined && store.solidOf(b) !== undefined && areEqual(a.solid, b.solid!));
  });
}

/** For a predicate: whether it has come round to itself, so that forced steps would have no end. That is for the table. */
export function comesRound(goal: Goal, store: Store): boolean {
  return goal.depth >= SHALLOW && areSame(goal, goal.anchor!, store);
}

/**
 * No sentence needs a phrase below itself, unless terminals are made in between. So for a phrase whose text is to be
 * made: how many its ancestors must make. Such a phrase is never in the table, so no entry rests on this.
 */
export function owedBy(goal: Goal, store: Store): number {
  let [owed, mayMake] = [0, false];
  for (let below = goal; below.parent && below.reading!.least === below.phrase!.least; below = below.parent) {
    tick();
    mayMake ||= below.reading!.parts.some((part, member) => part !== undefined && member !== below.call.member);
    if (!areSame(goal, below.parent, store)) continue;
    if (!mayMake) return Infinity;
    [owed, mayMake] = [owed + 1, false];
  }
  return owed;
}

/** How many goals above a phrase have the same text and shape. */
export function repeatsOf(goal: Goal): number {
  const { from, to } = goal.phrase!;
  let count = 0;
  for (let each = goal.parent; each?.phrase?.from === from && each.phrase.to === to; each = each.parent)
    if (each.procedure === goal.procedure) count++;
  return count;
}
