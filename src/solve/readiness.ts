/* Signs that a goal is better left until more is known. They decide the order of the work, and never an answer. */
import { isTree, spineOf } from '../unify/kinds.js';
import type { Store } from '../unify/store.js';
import { Variable, resolve, type Shape } from '../unify/term.js';
import type { Goal } from './goal.js';

/** The unknowns in a slot's value that leave its outline open. */
function gapsIn({ args, shape }: Goal, slot: number, store: Store): Variable[] {
  const spine = spineOf(shape.sorts[slot]!);
  const value = resolve(args[slot]!);
  if (spine.length === 0 || value.solid || value instanceof Variable) return [];
  return store.unknownsOf([value]).filter((each) => spine.some(({ star }) => store.planner.isWithin(star, each.shape)));
}

/** Whether a phrase makes declarations that are also in its environment. Little else can be known before those. */
export function shapesEnvironment(goal: Goal, store: Store): boolean {
  if (goal.phrase!.readings.some(({ cyclic }) => cyclic)) return false;
  return goal.args.some((_, slot) => {
    const gaps = gapsIn(goal, slot, store);
    return gaps.length > 0 && store.unknownsOf(goal.args.toSpliced(slot, 1)).some((each) => gaps.includes(each));
  });
}

/** Whether a predicate has an unknown that can grow and no value to go by, or would have to search an unknown list. */
export function isBlind(goal: Goal, unknowns: readonly Variable[], store: Store): boolean {
  if (!unknowns.some(({ sort }) => sort.cyclic)) return false;
  if (!goal.args.some((arg) => (resolve(arg).solid?.size ?? 0) > 0)) return true;
  return (
    unknowns.some(({ sort }) => sort.elements) &&
    goal.args.some((_, slot) => gapsIn(goal, slot, store).some(({ sort }) => sort.elements))
  );
}

/** A digest of a goal's procedure, and of which slots are unknown, partly known and ground. */
export function patternOf({ shape, args }: Goal): number {
  let pattern = shape.id;
  for (const arg of args) {
    const value = resolve(arg);
    pattern = (Math.imul(pattern, 0x01000193) + (value.solid ? 0 : value instanceof Variable ? 1 : 2)) & 0x3fffffff;
  }
  return pattern;
}

const contexts = new WeakMap<Shape, readonly boolean[] | undefined>();

/** For a shape with an environment and types: which slots are not types. A goal may be solved once for all types. */
export function contextOf(shape: Shape): readonly boolean[] | undefined {
  if (!contexts.has(shape)) {
    const kept = shape.sorts.map((sort) => !isTree(sort));
    contexts.set(
      shape,
      kept.includes(false) && shape.sorts.some((sort) => spineOf(sort).length > 0) ? kept : undefined,
    );
  }
  return contexts.get(shape);
}
