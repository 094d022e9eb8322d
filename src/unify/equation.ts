import type { Bindings } from './bindings.js';
import type { Pair } from './counts.js';
import type { Term } from './term.js';

/** An equation that waits. */
export interface Equation {
  readonly left: Term;
  readonly right: Term;
  /**
   * Between them they have every solution. There is one if the work was only broken off, and they are undefined if
   * nothing but the values of its unknowns can decide it.
   */
  readonly ways: readonly (readonly Pair[])[] | undefined;
  /** Whether taking ways, here and in the equations that follow, may have no end. */
  readonly endless: boolean;
  /** Whether its left side is an unknown that stands in its right side, so that only a `Knot` can solve it. */
  readonly isCycle?: boolean;
}

/** A `Store`, for the parts that it calls itself. */
export interface Unifier extends Bindings {
  unify(one: Term, other: Term): boolean;
  unifyAll(pairs: readonly Pair[]): boolean;
  takeWaiting(): readonly Equation[];
}
