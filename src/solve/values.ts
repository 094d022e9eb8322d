import type { Protonotion } from '../notion/protonotion.js';
import type { Bindings } from '../unify/bindings.js';
import type { Sort } from '../unify/sort.js';
import type { Solid } from '../unify/term.js';

const lists = new WeakMap<Sort, { values: Solid[]; source: Iterator<Protonotion> }>();

/** The protonotions of a sort by number, shortest first. Undefined after the last. */
export function valueAt(sort: Sort, number: number, store: Bindings): Solid | undefined {
  const { values, source } = lists.get(sort) ?? {
    values: sort.nullable ? [store.planner.shapes.empty as Solid] : [],
    source: sort.language!.protonotions(),
  };
  // A generator that a limit has stopped cannot go on, so the list is kept only once it has its value.
  lists.delete(sort);
  for (let next; values.length <= number && !(next = source.next()).done;)
    if (next.value.length > 0) values.push(store.solid(next.value));
  lists.set(sort, { values, source });
  return values[number];
}
