import type { Grammar } from '../grammar/grammar.js';
import type { Program } from './program.js';
import type { Lemma } from './stepper.js';

/** A grammar made ready for the solver, with all that has been proved of it. */
export interface Theory {
  readonly program: Program;
  readonly lemmas: readonly Lemma[];
}

/** Those that the searches of a grammar share. */
export const theories: WeakMap<Grammar, Map<string, Theory>> = new WeakMap();
