import type { Head } from '../search/program.js';
import { instantiate, type Substitution } from '../search/template.js';
import { evidentEquation } from '../search/ways.js';
import type { Cut } from '../search/unify/alignment.js';
import type { Equation } from '../search/unify/constraint.js';
import { takeCut } from '../search/unify/equation.js';
import type { Store } from '../search/unify/store.js';
import { Unknown, type Term } from '../search/unify/term.js';
import { tentatively } from './sandbox.js';

/** Which cut to take at each equation that a unification leaves, in turn. */
export type Cuts = readonly number[];

const MOST_ATTEMPTS = 120;

const undivided = (store: Store): Equation | undefined => evidentEquation(store, store.unification);

const cutsIn = ({ split }: Equation): Cut[] => [...split!.aligned, ...split!.oblique];

/** Unifies two whole terms. The engine's links would be faster, but using them changes how they behave later. */
export function unifyAlong(store: Store, left: Term, right: Term, cuts: Cuts = []): boolean {
  store.unification++;
  if (!store.unify(left, right)) return false;
  return cuts.every((at) => {
    const equation = undivided(store);
    const cut = equation && cutsIn(equation)[at];
    return cut !== undefined && takeCut(store, equation!, cut);
  });
}

/** The head's values, if it fits. The caller undoes the store. */
export function meet(
  store: Store,
  term: Term,
  { template, slots, nonEmpty }: Head,
  cuts?: Cuts,
): Substitution | undefined {
  const values: Substitution = new Array(slots.length);
  const fits = unifyAlong(store, term, instantiate(template, slots, values), cuts);
  return fits && (nonEmpty === undefined || store.unify([new Unknown('', nonEmpty)], term)) ? values : undefined;
}

/** The evident ways in which two terms unify, at most `most`. If there are more, the last leaves the cuts open. */
export function divisions(store: Store, left: Term, right: Term, most: number): Cuts[] {
  const found: Cuts[] = [];
  const pending: Cuts[] = [[]];
  for (let attempts = 0; pending.length > 0; attempts++) {
    if (found.length === most || attempts === MOST_ATTEMPTS) return [...found, []];
    const cuts = pending.pop()!;
    tentatively(store, () => {
      if (!unifyAlong(store, left, right, cuts)) return;
      const equation = undivided(store);
      if (equation === undefined) found.push(cuts);
      else for (let at = cutsIn(equation).length - 1; at >= 0; at--) pending.push([...cuts, at]);
    });
  }
  return found;
}
