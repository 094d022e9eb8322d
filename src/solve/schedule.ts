/*
 * The order of the work. A schedule is shown tasks, and answers with a flag or a number. It cannot drop a task or a
 * way, fail a goal, or complete an entry. So a bad one leaves a search undecided, and never makes it wrong.
 */
import type { Variant } from '../unify/variant.js';
import type { Waiting } from './agenda.js';
import type { Effort } from './effort.js';
import type { Goal, Task, Way } from './goal.js';
import type { Stepper } from './stepper.js';

/** `phrases` guesses at no predicate. `fair` shares the forks of a round between the ways of each, and `dive` lets the first take all it needs. */
export type Guesses = 'phrases' | 'fair' | 'dive';

/** What a schedule may see of its solver. */
export interface Progress {
  readonly stepper: Stepper;
  readonly effort: Effort;
  readonly steps: number;
  /** Whether a text is being parsed. */
  readonly reads: boolean;
  /** Whether it is below a fork, and not solving a goal apart. */
  readonly isGuessing: boolean;
  /** Whether a task has all its answers, and may take one. */
  isReady(waiting: Waiting): boolean;
}

export interface Schedule {
  /** Whether a predicate is taken up when it is met, and not after all phrases. */
  isUrgent(goal: Goal): boolean;
  /** Whether a predicate that leaves a choice is solved apart at once, and not in a pass. */
  asksAtOnce(goal: Goal): boolean;
  /** Whether a task waits, even if it has just one way. */
  putsOff(task: Task): boolean;
  /** Whether a task that has just one way, and is no part of a goal that is solved apart, is left for a pass. */
  holdsBack(task: Task): boolean;
  /** Whether the table is to look a goal up before its first step, and to keep what forced steps make of it. */
  mayRepeat(goal: Goal): boolean;
  /** Hears whether the table had such a goal. */
  repeated(goal: Goal, wasKnown: boolean): void;
  /** A pass over the waiting tasks. They count from 0, and anew after one that moved. Undefined if it is time to fork. */
  pass(number: number, waiting: readonly Waiting[]): Pass | undefined;
  /** Whether groups of tasks that share no unknown are solved one by one, before the next fork. */
  detaches(waiting: readonly Waiting[]): boolean;
  /** Undefined if the branch is left for a later round; or, if the search `suspends`, its predicates as conditions. */
  choose(waiting: readonly Waiting[], guesses: Guesses, suspends: boolean): Choice | undefined;
  /** Leave to solve a goal apart, while `level` others are being solved. Undefined if it is left for a later round. */
  attempt(goal: Goal, variant: Variant, level: number): Attempt | undefined;
}

export interface Pass {
  /** The lowest comes first. */
  readonly rank?: ((waiting: Waiting) => number) | undefined;
  /** Whether a task is so much as looked at. */
  visits(waiting: Waiting): boolean;
  /** Whether a task's answers count as one if they differ only in unknowns that are its own. That takes time to see. */
  readonly projects?: boolean;
  /** Whether it is solved apart, if it still leaves a choice. */
  asks(task: Task): boolean;
}

/** Where to fork. */
export interface Choice {
  readonly at: number;
  /** Whether the ways are the task's answers, if the table has them all, and not its rules. */
  readonly byAnswers: boolean;
  /** What it counts for, of the forks of the round. */
  readonly cost: number;
  /** The ways to try first. */
  readonly prefers?: (way: Way) => boolean;
}

/** One goal that is being solved apart. Each `false` leaves its entry incomplete. */
export interface Attempt {
  /** The goal with new unknowns in the slots that are not kept may be solved in its place. */
  kept(): readonly boolean[] | undefined;
  /** Whether to go through its ways once more. */
  goesRound(pass: number): boolean;
  /** Whether to go on with the solution that is in the store. */
  takes(): boolean;
  end(isComplete: boolean): void;
}
