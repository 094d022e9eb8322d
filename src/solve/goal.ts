/* What the solver works on, and what it leaves behind. */
import type { Step } from '../derivation/derivation.js';
import type { Count } from '../notion/count.js';
import type { Registers } from '../unify/bindings.js';
import type { Equation } from '../unify/equation.js';
import type { Store } from '../unify/store.js';
import { Variable, resolve, type Shape, type Solid, type Term } from '../unify/term.js';
import type { Call, Link, Procedure } from './program.js';
import type { Work } from './work.js';

/** What is known of the text that a goal produces: a node of a parse forest, or a nonterminal of the skeleton. */
export interface Phrase {
  /** Its stretch of the input, with no layout at its ends. Both are -1 if its text is still to be made. */
  readonly from: number;
  readonly to: number;
  /** The fewest terminals that it can make, if its text is still to be made. */
  readonly least: number;
  /** Phrases with one key have the same answers. Undefined if its text is still to be made. */
  readonly key: string | undefined;
  /** Whether it is as short as a name, so that others with the same text may have its key. */
  readonly isShort?: boolean;
  readonly readings: readonly Reading[];
}

/** A link, with what is known of the text of each member. */
export interface Reading {
  readonly link: Link;
  /** One for each call. A predicate has none. */
  readonly parts: readonly (Phrase | undefined)[];
  /** For each call, whether it is a phrase that tells the others nothing. If it has no part, it is sure to hold. */
  readonly lone?: readonly boolean[] | undefined;
  /** In the search for faults: for each call, whether it counts as derived. */
  readonly excused?: readonly boolean[];
  /** As `Phrase.least`. */
  readonly least: number;
  /** Whether it may lead back to its own phrase, with no text read. */
  readonly cyclic: boolean;
  /** For a terminal that has been read: the value of its clause's register. */
  readonly spelled: Term | undefined;
}

/** A step that is no rule: that of a lemma, a table or an equation. It adds what is left to do, or returns false. */
export interface Move {
  readonly name: string;
  take(tasks: Task[]): boolean;
}

/** One way to go on with a task. */
export type Way = Reading | Move;

/** A notion to be derived. With no phrase it is a predicate, which must vanish. */
export class Goal {
  /** How it has been derived so far. Only kept on request. */
  proof: Proof | undefined = undefined;
  /** How many predicates lie between it and the phrase above it. */
  readonly depth: number;
  /** An ancestor, at a depth that is a power of two: if the goal is caught in a circle, it will meet that again. */
  readonly anchor: Goal | undefined;
  /** If it is an anchor: its values when it was taken up. */
  asked: readonly Term[] | undefined = undefined;
  /** What `owedBy` has last said of it. */
  debt = 0;
  /** Whether its next step must be by the rules. */
  plain = false;
  /** Whether it has been assumed, and is only to be derived once it is ground. Until then it holds no one up. */
  owed = false;
  /** If it is a condition of an answer: the task that took the answer. Its own parent may stand elsewhere in the text. */
  taker: Task | undefined = undefined;
  /** A sequence of steps that its derivation must not begin with, since an induction has taken those. */
  ban: readonly Call[] | undefined = undefined;

  constructor(
    readonly call: Call,
    /** Those of the link that `call` is in. */
    readonly registers: Registers,
    readonly procedure: Procedure,
    readonly args: readonly Term[],
    readonly phrase: Phrase | undefined,
    readonly parent: Goal | undefined,
    /** The reading of the parent that it is a part of. */
    readonly reading: Reading | undefined,
  ) {
    const counts = parent !== undefined && (phrase === undefined ? parent.phrase === undefined : phrase.from < 0);
    const depth = (this.depth = counts ? parent.depth + 1 : 0);
    this.anchor = depth === 0 ? undefined : (depth & (depth - 1)) === 0 ? parent : parent!.anchor;
  }

  get shape(): Shape {
    return this.procedure.shape;
  }

  /** The same goal with other values, and none of its derivation. */
  with(args: readonly Term[], procedure: Procedure = this.procedure): Goal {
    return new Goal(this.call, this.registers, procedure, args, this.phrase, this.parent, this.reading);
  }

  /** The same goal with a new unknown in each slot that is not kept. Undefined if it has just those already. */
  generalised(kept: readonly boolean[], store: Store): Goal | undefined {
    const args = this.args.map(resolve);
    // Of `KIND :: TYPE; label`, a type stays a type and a label a label.
    const sorts = this.shape.sorts.map((sort, slot) => {
      const own = kept[slot] ? undefined : store.choiceOf(sort, args[slot]!);
      return own === sort && !sort.cyclic && args[slot]!.shape.literal ? undefined : own;
    });
    const isFree = (arg: Term, slot: number): boolean =>
      arg instanceof Variable && arg.sort === sorts[slot] && args.indexOf(arg) === slot;
    if (args.every((arg, slot) => !sorts[slot] || isFree(arg, slot))) return undefined;
    return this.with(args.map((arg, slot) => (sorts[slot] ? new Variable(sorts[slot]) : arg)));
  }
}

/** What a goal has left that is no notion. */
export type Constraint = { readonly parent: Goal | undefined; readonly depth: number } &
  /** One that `isEarly` was set up before the text of its rule was read, and is better set up again. */
  (
    | { readonly kind: 'equation'; readonly equation: Equation; readonly isEarly?: boolean }
    | { readonly kind: 'difference'; readonly terms: readonly [Term, Term] }
    /** The unknown is to have a value: that of this number among its sort's, or a later one. */
    | { readonly kind: 'value'; readonly unknown: Variable; readonly number: number }
  );

export type Task = Goal | Constraint;

export function termsOf(task: Task): readonly Term[] {
  if (task instanceof Goal) return task.args;
  if (task.kind === 'equation') return [task.equation.left, task.equation.right];
  return task.kind === 'difference' ? task.terms : [task.unknown];
}

export type Proof =
  | RuleProof
  | LemmaProof
  | Recollection
  | Rounds
  /** That of another goal, which is the same notion. */
  | { readonly kind: 'same'; readonly goal: Goal }
  | { readonly kind: 'next' };

export interface RuleProof {
  readonly kind: 'rule';
  readonly link: Link;
  readonly registers: Registers;
  /** One for each call. */
  readonly children: readonly Goal[];
  /** In the body of an induction: how much each value of the clause grows with each round. */
  readonly growth?: readonly Count[];
}

/** The steps are found when they are asked for, by the rules, once the goal is ground. */
export interface LemmaProof {
  readonly kind: 'lemma';
  readonly lemma: string;
  /** What the lemma has left to prove. */
  readonly rest?: Goal;
  /**
   * Writes the steps of a ground goal in a quicker way, and gives the last; or leaves them to the rules. The goal
   * `isInner` if it lies below the first step of some lemma's goal.
   */
  readonly write?: ((goal: Goal, writer: Writer, isInner: boolean) => Work<number | undefined>) | undefined;
}

/** What a lemma may ask of whoever writes a derivation. A number is that of a step or a value. */
export interface Writer {
  readonly store: Store;
  add(step: Step): number;
  valueOf(solid: Solid): number;
  /** Of a goal that has its proof, with these values for its unknowns. */
  stepFor(goal: Goal, setting?: ReadonlyMap<Term, Term>): Work<number>;
}

/** An answer from a table. */
export interface Recollection {
  readonly kind: 'recalled';
  readonly answer: Solution;
  /** What stands for each of its unknowns. */
  readonly terms: readonly Term[];
}

export interface Rounds {
  readonly kind: 'rounds';
  /** A run of as many marks as there are rounds after the first. */
  readonly more: Term;
  /** The first round. The goal in it that begins the second has the proof `next`. */
  readonly body: Goal;
  readonly rest: Goal;
}

/** Values for the unknowns of a task. Its own unknowns are never bound: whoever takes it takes a copy. */
export interface Solution {
  readonly values: readonly Term[];
  readonly unknowns: readonly Variable[];
  /** What must still hold, and was not ready or has been assumed. */
  readonly conditions: readonly Task[];
  /** Whether it tells nothing but its conditions. */
  readonly isVague: boolean;
  /** The phrase that was solved. Another with the same text moves what was read there to its own place. */
  readonly phrase: Phrase | undefined;
  /** The goal as it was solved, over the same unknowns. Only kept on request. */
  readonly goal: Goal | undefined;
}

/** Whether it is a phrase of the input, or one whose text is to be made. */
export const isRead = (task: Task): boolean =>
  task instanceof Goal && task.phrase !== undefined && task.phrase.from >= 0;
export const isOpen = (task: Task): boolean =>
  task instanceof Goal && task.phrase !== undefined && task.phrase.from < 0;
export const isOwed = (task: Task): boolean => task instanceof Goal && task.owed;
