import type { Goal, Task, Way } from './goal.js';

/** What a solver reports. It then pauses, with the goals and the store as the event describes them. */
export type SolverEvent =
  /** `forced`: it is the only way. Otherwise the solver has come back to a fork, and tries the next way. */
  | {
      readonly kind: 'step';
      readonly task: Task;
      readonly way: Way;
      readonly forced: boolean;
      readonly added: readonly Task[];
    }
  | { readonly kind: 'wait'; readonly task: Task }
  /** It is solved apart from the others, for all its answers. `answers` is undefined if it is not ready. */
  | { readonly kind: 'ask'; readonly goal: Goal }
  | { readonly kind: 'told'; readonly goal: Goal; readonly answers: number | undefined }
  | { readonly kind: 'blind alley'; readonly task: Task; readonly reason: BlindAlley }
  | { readonly kind: 'cut-off'; readonly task: Task | undefined; readonly reason: 'cost' | 'length' }
  | { readonly kind: 'round'; readonly number: number };

/**
 * `no way`: nothing fits. `misfit`: one way of a fork does not. `refuted`: it has been solved apart, and has no answer.
 * `loop`: it only leads to itself.
 */
export type BlindAlley = 'no way' | 'misfit' | 'refuted' | 'loop';

export type Listener = (event: SolverEvent) => void;
