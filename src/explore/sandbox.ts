/* Trying things out, with nothing left of it afterwards. */
import { OutOfReach } from '../meta/out-of-reach.js';
import { eachSolution } from '../unify/solutions.js';
import type { Store } from '../unify/store.js';
import type { Term } from '../unify/term.js';

/** How many cuts are tried of an equation that may have no end of them. */
const GUESSES = 32;

/** Runs an attempt, and leaves the store as it was. What is out of reach gives undefined. */
export function tentatively<T>(store: Store, attempt: () => T): T | undefined {
  const [mark, { here }] = [store.mark(), store];
  try {
    return attempt();
  } catch (error) {
    if (error instanceof OutOfReach) return undefined;
    throw error;
  } finally {
    store.takeWaiting();
    store.undoTo(mark);
    store.here = here;
  }
}

/** Looks at the first way in which two terms unify. Undefined if it is sure that there is none. */
export function ifUnified<T>(store: Store, left: Term, right: Term, look: () => T): T | undefined {
  return tentatively(store, () => {
    if (!store.unify(left, right)) return undefined;
    const seen: T[] = [];
    const isSure = eachSolution(store, store.takeWaiting(), GUESSES, () => seen.push(look()) === 0);
    return seen.length > 0 || isSure ? seen[0] : look();
  });
}

export const unifies = (store: Store, left: Term, right: Term): boolean =>
  ifUnified(store, left, right, () => true) ?? false;
