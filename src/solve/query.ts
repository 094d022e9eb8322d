/* What all queries share: the goal that they start from, and how an answer is written. */
import type { Derivation } from '../derivation/derivation.js';
import { spaced } from '../meta/spacing.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { shortened } from '../source/shortened.js';
import { protonotionOf } from '../unify/solid.js';
import { Variable, type Solid, type Term } from '../unify/term.js';
import { fold } from '../unify/variant.js';
import { describeGoal } from './describe.js';
import type { Listener } from './events.js';
import { Goal, type Task } from './goal.js';
import type { Answer, Budget } from './search.js';
import type { Solver, SolverOptions } from './solver.js';
import type { Stepper } from './stepper.js';
import type { Theory } from './theory.js';
import { valueAt } from './values.js';

export interface QueryOptions extends Budget {
  /** Whether each answer comes with its derivation. Keeping them takes memory, so by default it does not. */
  readonly derivations?: boolean;
  /** Whether repeated rules may be applied many times at once. They may by default. */
  readonly induction?: boolean;
  /** @internal The names of lemmas that are to be turned off. */
  readonly without?: readonly string[];
  /** @internal Hears of an answer before its derivation is written, which may take more than the limits leave. */
  readonly onSolved?: (answer: Answer) => void;
  /** @internal */
  readonly watcher?: Watcher;
  /** @internal */
  readonly cache?: Cache | undefined;
  /** @internal */
  readonly schedule?: SolverOptions['schedule'];
}

/**
 * @internal Gives the analysis that was last kept for a grammar, if there is one. `latest` gives the one to keep when
 * the work is over, or nothing if that has not grown by enough work to matter.
 */
export type Cache = (grammar: string, latest: (milliseconds?: number) => string | undefined) => string | undefined;

/** @internal Follows the search of a query. Its goals then keep proofs that are true to the current branch. */
export interface Watcher {
  /** What to search, in place of the whole query. */
  readonly branch?: Branch | undefined;
  readonly listener: Listener | undefined;
  begin(root: Goal, solver: Solver): void;
  /** At each new answer, while it is still in the store. The text is undefined if it is too long to print. */
  found(text: string | undefined, bindings: Answer['bindings']): void;
}

/** @internal A derivation that has been begun. */
export interface Branch {
  readonly stepper: Stepper;
  readonly root: Goal;
  /** The terminals that it has made. */
  readonly made: number;
  /** Takes back whatever a search has done since, and gives the tasks that are left. */
  reopen(): readonly Task[];
}

export interface Query {
  readonly notion: Hypernotion;
  /** As it was typed. */
  readonly text: string;
  /** The rules are read only once the search begins, when its limits are on. */
  theory(): Theory;
  /** For a first search, if there are oblique cuts to leave out. Its answers are answers, but it cannot say `no`. */
  hasty(): Theory | undefined;
}

/** The value of each metanotion of the query. */
export function unknownsOf(root: Goal, stepper: Stepper): Term[] {
  return stepper.valuesOf(root.call.link, root.registers);
}

/** An unknown that is left takes its shortest value. */
export function bindingsOf(root: Goal, stepper: Stepper): Answer['bindings'] {
  const { store, program } = stepper;
  const leaf = (each: Variable | Solid): Term => (each instanceof Variable ? valueAt(each.sort, 0, store)! : each);
  const entries = unknownsOf(root, stepper).map((term, at) => {
    const { name, metanotion } = root.call.link.clause.slots[at]!;
    const solid = fold<Term>(term, new Map(), leaf, (node, parts) => store.remake(node, parts)) as Solid;
    const finite = stepper.knots.spelling.of(solid, program.planner.sorts.get(metanotion));
    return [name, spaced(program.grammar, metanotion, protonotionOf(finite))] as const;
  });
  return Object.fromEntries(entries);
}

export function answerOf(text: string, bindings: Answer['bindings'], derivation: Derivation | undefined): Answer {
  return { text, bindings, ...(derivation && { derivation }) };
}

const WIDTH = 100;

export function workingOn(solver: Solver | undefined, query: Query): string {
  const task = solver?.latest;
  const goal = task instanceof Goal ? task : task?.parent;
  return shortened(goal ? describeGoal(goal, solver!.stepper, WIDTH / 2) : query.text, WIDTH);
}
