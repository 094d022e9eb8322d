/* Trying things out, with nothing left of it afterwards. */
import { OutOfReach } from '../meta/out-of-reach.js';
import { metered } from '../source/meter.js';
import { eachSolution } from '../unify/solutions.js';
import type { Store } from '../unify/store.js';
import type { Term } from '../unify/term.js';

/** How many cuts are tried of an equation that may have no end of them. */
const GUESSES = 32;
const CLAUSES_A_SORT = 10;

/** Runs an attempt, and leaves the store as it was. What is out of reach gives undefined. */
export function tentatively<T>(
  store: Store,
  attempt: () => T,
  clauses: number = CLAUSES_A_SORT * [...store.planner.sorts.all].length,
): T | undefined {
  const [mark, { here }] = [store.mark(), store];
  try {
    return bounded(clauses, attempt);
  } catch (error) {
    if (error instanceof OutOfReach) return undefined;
    throw error;
  } finally {
    store.takeWaiting();
    store.undoTo(mark);
    store.here = here;
  }
}

/** Looks at the first so many ways in which two terms unify. It gives nothing only if it is sure that there is none. */
export function eachUnified<T>(store: Store, left: Term, right: Term, most: number, look: () => T): T[] {
  const seen: T[] = [];
  tentatively(store, () => {
    if (!store.unify(left, right)) return;
    const isSure = eachSolution(store, store.takeWaiting(), GUESSES, () => seen.push(look()) < most);
    if (seen.length === 0 && !isSure) seen.push(look());
  });
  return seen;
}

export const ifUnified = <T>(store: Store, left: Term, right: Term, look: () => T): T | undefined =>
  eachUnified(store, left, right, 1, look)[0];

export const unifies = (store: Store, left: Term, right: Term): boolean =>
  ifUnified(store, left, right, () => true) ?? false;

/** About a second of work, and some more for each clause, since a step may be the first to analyse it. */
const [LOOKS, LOOKS_A_CLAUSE] = [100, 4];

/** The explorer takes no keys during a step, so one that has no end is out of reach. Work is counted, so that it replays alike. */
export function bounded<T>(clauses: number, work: () => T): T {
  let left = LOOKS + LOOKS_A_CLAUSE * clauses;
  const look = (): void => {
    if (left-- < 0) throw new OutOfReach('one step takes too long');
  };
  return metered(look, work);
}
