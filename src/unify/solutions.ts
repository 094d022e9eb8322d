/* What equations can tell without the rules: all their solutions, or whether two terms differ. */
import { areEqual } from './solid.js';
import type { Equation, Unifier } from './equation.js';
import { clock, type Term } from './term.js';

/** The part of a guess that a cut counts for. */
const CUT = 1 / 4;

/**
 * Calls `found` at each solution, until it returns false. Equations that are not `wanted` are left, and handed to it.
 * At most `guesses` ways are taken that may have no end. Returns whether every solution was met, and undoes them all.
 */
export function eachSolution(
  store: Unifier,
  equations: readonly Equation[],
  guesses: number,
  found: (left: readonly Equation[]) => boolean,
  wanted: (equation: Equation) => boolean = () => true,
): boolean {
  const start = store.mark();
  const forks: { mark: number; equation: Equation; rest: Equation[]; next: number }[] = [];
  let complete = true;
  for (let open: readonly Equation[] | undefined = equations; complete;) {
    if (open !== undefined) {
      const equation = open.find((each) => !each.endless && wanted(each)) ?? open.find(wanted);
      if (equation === undefined) complete = found(open);
      else if (equation.ways === undefined) complete = false;
      else forks.push({ mark: store.mark(), equation, rest: open.filter((each) => each !== equation), next: 0 });
    }
    while (forks.length > 0 && forks.at(-1)!.next === forks.at(-1)!.equation.ways!.length) forks.pop();
    const fork = forks.at(-1);
    if (fork === undefined || !complete) break;
    store.undoTo(fork.mark);
    const { left: one, right: other, endless } = fork.equation;
    // Cuts come to an end too, unless an unknown stands on both sides.
    guesses -= endless ? 1 : store.solidOf(one) || store.solidOf(other) ? 0 : CUT;
    if (guesses < 0) complete = false;
    const holds =
      store.unifyAll(fork.equation.ways![fork.next++]!) &&
      fork.rest.every(({ left, right }) => store.unify(left, right));
    const left = store.takeWaiting();
    open = holds ? left : undefined;
  }
  store.undoTo(start);
  return complete;
}

/**
 * Whether two terms differ whatever their unknowns stand for; or are the same; or neither is known yet. Variables
 * that were made at the time `own` or later may take any value that makes the two the same.
 */
export function compare(
  store: Unifier,
  one: Term,
  other: Term,
  own: number = clock.now,
): 'differ' | 'same' | undefined {
  const [first, second] = [store.solidOf(one), store.solidOf(other)];
  if (first && second) return areEqual(first, second) ? 'same' : 'differ';
  const mark = store.mark();
  const unifies = store.unify(one, other);
  const isOpen = store.takeWaiting().length > 0 || store.hasBoundOlder(mark, own);
  store.undoTo(mark);
  return !unifies ? 'differ' : isOpen ? undefined : 'same';
}
