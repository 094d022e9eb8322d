/* One-way unification. */
import type { Pair } from './counts.js';
import type { Store } from './store.js';
import type { Term } from './term.js';

const MOST_CHOICES = 8;

/**
 * Whether a term is seen to be an instance of a pattern, whose unknowns were made at the time `own` or later. If so they
 * are bound, by the first cut that binds no other.
 */
export function matches(store: Store, pattern: Term, term: Term, own: number): boolean {
  const mark = store.mark();
  const holds = (pairs: readonly Pair[]): boolean => {
    const [before, left] = [store.mark(), store.waiting.length];
    if (store.unifyAll(pairs) && !store.hasBoundOlder(mark, own)) return true;
    store.undoTo(before);
    store.waiting.length = left;
    return false;
  };
  let fits = holds([[pattern, term]]);
  for (let choices = 0, equation; fits && (equation = store.waiting.pop()); choices++)
    fits = choices < MOST_CHOICES && (equation.ways?.some(holds) ?? false);
  store.takeWaiting();
  if (!fits) store.undoTo(mark);
  return fits;
}
