import { takeCut } from '../unify/equation.js';
import type { Equation } from '../unify/constraint.js';
import type { Store } from '../unify/store.js';
import { constant } from '../unify/sum.js';
import { Counter, termOf, type Variable } from '../unify/term.js';
import type { Way } from '../ways.js';
import { randomProtonotion } from './protonotion.js';
import type { Random } from './random.js';

/** One side of a random choice. */
export interface Move {
  readonly weight: number;
  /** False if it leads nowhere. The caller must then undo. */
  readonly make: () => boolean;
}

/** How many values are tried for a variable that has many, and the mean length of a run. */
const TRIES = 4;
const MEAN_RUN = 3;

/** A unifier that hides a head's marks inside an unknown is seldom meant, so it is taken only for want of another. */
export function likelyWays(ways: readonly Way[]): readonly Way[] {
  return ways.some(({ fits }) => fits > 0) ? ways.filter(({ fits, loose }) => fits > 0 || loose) : ways;
}

export function cutsOf(store: Store, equation: Equation): Move[] {
  const { aligned, oblique } = equation.split!;
  return (aligned.length > 0 ? aligned : oblique).map((cut) => ({
    weight: 1,
    make: () => takeCut(store, equation, cut),
  }));
}

export function valuesOf(store: Store, variable: Variable, random: Random): Move[] {
  const moveTo = (bind: () => void): Move => ({
    weight: 1,
    make: () => {
      bind();
      return store.propagate();
    },
  });
  if (variable instanceof Counter) {
    const counts = Array.from({ length: TRIES }, () => Math.floor(MEAN_RUN * random.exponential()));
    return counts.map((count) => moveTo(() => store.bindCounter(variable, constant(count))));
  }
  const { language } = variable;
  const values = language.few ?? Array.from({ length: TRIES }, () => randomProtonotion(language, random));
  return values.flatMap((value) => (value ? moveTo(() => store.bind(variable, termOf(value), true)) : []));
}
