/* Sees a term as an instance of a shape. Unlike unification it needs only one way to cut it, and binds none of its unknowns. */
import { tick } from '../source/meter.js';
import type { Pair } from '../unify/counts.js';
import type { Planner } from '../unify/plan.js';
import { joined, type Form } from '../unify/sort.js';
import type { Store } from '../unify/store.js';
import { Compound, clock, resolve, type Shape, type Term } from '../unify/term.js';

const MOST_CHOICES = 8;

const splits = new WeakMap<Shape, Map<Shape, Shape[] | undefined>>();

/** What stands in each slot of `pattern`. Undefined if the term is not seen to have that shape. */
export function partsAs(pattern: Shape, term: Term, store: Store): Term[] | undefined {
  const value = resolve(term);
  for (let whole = value instanceof Compound ? value : undefined; whole; whole = store.retyped(whole)) {
    const known = splits.get(pattern) ?? splits.set(pattern, new Map()).get(pattern)!;
    const { shape: own, args, at } = whole;
    if (!known.has(own)) known.set(own, split(pattern.form, own.form, store.planner));
    let slot = 0;
    const parts = known
      .get(own)
      ?.map((shape) => store.make(shape, args.slice(slot, (slot += shape.sorts.length)).map(resolve), at));
    if (parts) return parts;
  }
  const [mark, time] = [store.mark(), clock.now];
  store.beginEpoch();
  const args = pattern.sorts.map((sort) => store.fresh(sort));
  const holds = (pairs: readonly Pair[]): boolean => {
    const [before, left] = [store.mark(), store.waiting.length];
    if (store.unifyAll(pairs) && !store.hasBoundOlder(mark, time)) return true;
    store.undoTo(before);
    store.waiting.length = left;
    return false;
  };
  let fits = holds([[store.make(pattern, args), value]]);
  for (let choices = 0, equation; fits && (equation = store.waiting.pop()); choices++)
    fits = choices < MOST_CHOICES && (equation.ways?.some(holds) ?? false);
  store.takeWaiting();
  if (fits) return args.map(resolve);
  store.undoTo(mark);
  return undefined;
}

/** For each slot of a pattern, a stretch of the form that lies within its sort. */
function split(pattern: Form, form: Form, planner: Planner): Shape[] | undefined {
  tick();
  const [item, ...rest] = pattern;
  const [first] = form;
  if (item === undefined) return first === undefined ? [] : undefined;
  if (typeof item === 'string')
    return typeof first === 'string' && first.startsWith(item)
      ? split(rest, joined(form.with(0, first.slice(item.length))), planner)
      : undefined;
  for (let end = rest.length === 0 ? form.length : 1; end <= form.length; end++) {
    const shape = planner.shapes.of(form.slice(0, end));
    const others = planner.isWithin(item, shape) ? split(rest, form.slice(end), planner) : undefined;
    if (others) return [shape, ...others];
  }
  return undefined;
}
