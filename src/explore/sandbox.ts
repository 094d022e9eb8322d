import { OutOfReach } from '../meta/out-of-reach.js';
import { balance, equation, membership, type Constraint } from '../search/unify/constraint.js';
import { Renaming } from '../search/unify/renaming.js';
import { Store } from '../search/unify/store.js';
import type { Term } from '../search/unify/term.js';
import type { Wording } from './wording.js';

/** A store for trying things out on copies of terms, long after the search has moved on from them. */
export class Sandbox {
  readonly store: Store = new Store();
  private readonly renaming = new Renaming();

  constructor(readonly wording: Wording) {}

  copy(term: Term): Term {
    return this.named(this.renaming.term(term));
  }

  /** Makes a copy of the constraint hold here. */
  impose(constraint: Constraint): boolean {
    const { store } = this;
    if (constraint.kind === 'equation')
      store.post(equation(this.copy(constraint.left), this.copy(constraint.right), -1));
    else if (constraint.kind === 'balance')
      store.post(balance(constraint.mark, this.named(this.renaming.sum(constraint.sum))));
    else store.post(membership(this.copy(constraint.term), constraint.of));
    return store.propagate();
  }

  private named<T>(copied: T): T {
    for (const [original, copy] of this.renaming.copies) this.wording.alias(copy, original);
    return copied;
  }
}

/** Runs an attempt, and leaves the store as it was. What is out of reach gives undefined. */
export function tentatively<T>(store: Store, attempt: () => T): T | undefined {
  const mark = store.mark();
  try {
    return attempt();
  } catch (error) {
    if (error instanceof OutOfReach) return undefined;
    throw error;
  } finally {
    store.undoTo(mark);
  }
}
