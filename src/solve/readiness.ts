/* Signs that a goal is better left until more is known. They decide the order of the work, and never an answer. */
import { isName, isTree, spineOf } from '../unify/kinds.js';
import type { Sort } from '../unify/sort.js';
import type { Store } from '../unify/store.js';
import { Compound, Variable, resolve, type Shape, type Term } from '../unify/term.js';
import { Goal, termsOf, type Task } from './goal.js';

/** The unknowns in a slot's value that leave its outline open. */
function gapsIn({ args, shape }: Goal, slot: number, store: Store): Variable[] {
  const spine = spineOf(shape.sorts[slot]!);
  const value = resolve(args[slot]!);
  if (spine.length === 0 || value.solid || value instanceof Variable) return [];
  return store.unknownsOf([value]).filter((each) => isOn(spine, each, store));
}

const isOn = (spine: readonly Sort[], { shape }: Variable, store: Store): boolean =>
  spine.some(({ star }) => store.planner.isWithin(star, shape));

/** The declarations that a phrase makes, if they are unknown and in its environment. Little else can be known before them. */
export function declaredBy(goal: Goal, store: Store): Variable[] {
  if (goal.phrase!.readings.some(({ cyclic }) => cyclic)) return [];
  const { args, shape } = goal;
  // The environment may be long, so it is looked at last.
  const slot = shape.sorts.reduce(
    (best, sort, at) => (spineOf(sort).length > spineOf(shape.sorts[best]!).length ? at : best),
    0,
  );
  const spine = args.length > 1 && !resolve(args[slot]!).solid ? spineOf(shape.sorts[slot]!) : [];
  if (spine.length === 0) return [];
  const own = store.unknownsOf(args.toSpliced(slot, 1)).filter((each) => isOn(spine, each, store));
  return own.length === 0 ? [] : gapsIn(goal, slot, store).filter((each) => own.includes(each));
}

/** Below this, a list costs little, and going through it may refute a guess in time. */
const MANY_CHUNKS = 48;

function isLong(list: Compound): boolean {
  const chunks: Term[] = [list];
  for (let at = 0; at < chunks.length && chunks.length < MANY_CHUNKS; at++) {
    const chunk = resolve(chunks[at]!);
    if (chunk instanceof Compound && !chunk.solid) chunks.push(...chunk.args);
  }
  return chunks.length >= MANY_CHUNKS;
}

/** Whether a task would go through a long list that is only partly known: a predicate on one, or an equation that seeks a name in one. */
export function hasGaps(task: Task, store: Store): boolean {
  const isPartial = (term: Term): boolean =>
    term instanceof Compound &&
    term.shape.sorts.some((sort) => spineOf(sort).length > 0) &&
    !store.solidOf(term) &&
    isLong(term);
  const seeks = (term: Term): boolean =>
    term instanceof Compound &&
    term.shape.form.length > 2 &&
    term.args.filter((arg) => resolve(arg) instanceof Variable && (resolve(arg) as Variable).sort.elements).length > 1;
  const terms = termsOf(task).map(resolve);
  return task instanceof Goal
    ? terms.some(isPartial)
    : terms.some((term, at) => seeks(term) && isPartial(terms[1 - at]!));
}

const elementSlots = new WeakMap<Shape, readonly number[]>();

/** Whether a predicate would search a list for an element of which nothing is known. */
function seeksAnything({ args, shape }: Goal, { planner }: Store): boolean {
  let slots = elementSlots.get(shape);
  if (slots === undefined) {
    const elements = shape.sorts
      .flatMap(spineOf)
      .flatMap((list) => list.elements!)
      .map((form) => planner.shapes.of(form));
    const isElement = (sort: Sort): boolean =>
      !sort.cyclic && !sort.nullable && elements.some((each) => planner.isWithin(sort, each));
    elementSlots.set(shape, (slots = shape.sorts.flatMap((sort, slot) => (isElement(sort) ? slot : []))));
  }
  return slots.length > 0 && slots.some((slot) => resolve(args[slot]!) instanceof Variable);
}

/** Whether a predicate has no value to go by, or would search a list that is unknown. */
export function isBlind(goal: Goal, unknowns: readonly Variable[], store: Store): boolean {
  const { args } = goal;
  if (seeksAnything(goal, store)) return true;
  if (!unknowns.some(({ sort }) => sort.cyclic)) return false;
  if (!args.some((arg) => (resolve(arg).solid?.size ?? 0) > 0)) return true;
  const isKnownList = (arg: Term, slot: number): boolean =>
    (resolve(arg).solid?.size ?? 0) > 0 && spineOf(goal.shape.sorts[slot]!).length > 0;
  return (
    !args.some(isKnownList) &&
    unknowns.some(({ sort }) => sort.elements) &&
    args.some((_, slot) => gapsIn(goal, slot, store).some(({ sort }) => sort.elements))
  );
}

/** Whether nothing that is still to be read can tell a predicate much: its only unknowns have few values. */
export function isKnown({ args }: Goal, store: Store): boolean {
  for (let slot = 0; slot < args.length; slot++) {
    const value = resolve(args[slot]!);
    if (value instanceof Variable ? !value.sort.language?.few : !store.solidOf(value)) return false;
  }
  return true;
}

/** Whether a predicate has an environment, and knows that and all its names. */
export function isLookUp({ args, shape: { sorts } }: Goal, store: Store): boolean {
  let hasList = false;
  for (let slot = 0; slot < args.length; slot++) {
    const isList = spineOf(sorts[slot]!).length > 0;
    if (store.solidOf(args[slot]!)) hasList ||= isList;
    else if (isName(sorts[slot]!) || (isList && !(resolve(args[slot]!) instanceof Variable))) return false;
  }
  return hasList;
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
