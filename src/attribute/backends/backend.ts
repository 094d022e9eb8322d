import type { Obstacle } from '../analysis/obstacles.js';
import type { Budget } from '../budget.js';
import type { Grammar } from '../model/grammar.js';
import type { Input } from '../parsing/input.js';
import type { Value } from '../values/value.js';

/** What an evaluation cost. A figure is absent where the method has no such thing. */
export interface Work {
  /** The steps of scanning, parsing and evaluating: what `maxSteps` bounds. */
  steps: number;
  /** The attribute instances that were evaluated. */
  attributes: number;
  /** Walks over the whole tree or input. */
  passes?: number;
  graphNodes?: number;
}

export interface Job {
  readonly grammar: Grammar;
  readonly input: Input;
  readonly budget: Budget;
  readonly work: Work;
  /** Whether anyone wants the steps. */
  readonly watched: boolean;
}

/** Instances are numbered as in the input's tree. */
export type Step =
  | { readonly kind: 'pass'; readonly pass: number }
  | { readonly kind: 'demand'; readonly instance: number }
  /** With a value, it is one on the way to a fixed point. */
  | { readonly kind: 'approximate'; readonly instance: number; readonly value?: Value }
  | { readonly kind: 'evaluate'; readonly instance: number; readonly value: Value };

/** An evaluation under way: its steps, and at the end the values of the results. */
export type Progress = Generator<Step, Value[], void>;

export type Listing = 'evaluator' | 'lisp' | 'transitions';

export interface Backend {
  /** Why it cannot take a grammar, if it cannot. */
  refuse(grammar: Grammar): Obstacle | undefined;
  /** Yields only when watched, and returns the values of the grammar's `results`. */
  run(job: Job): Progress;
  /** What it compiles a grammar into, for a reader. */
  readonly listings?: Partial<Record<Listing, (grammar: Grammar) => string>>;
}
