import type { Language } from '../../meta/language.js';
import type { Split } from './alignment.js';
import { tally } from './sum.js';
import type { Sum, Term, Unknown, Watcher } from './term.js';

/** Two hypernotions that must become one protonotion. */
export interface Equation extends Watcher {
  readonly kind: 'equation';
  readonly left: Term;
  readonly right: Term;
  /** Numbers the unification that it stems from. */
  readonly origin: number;
  /** Once it waits: the ways to cut it in two. */
  readonly split?: Split;
}

/** A sum that must be zero: an equation between runs of one mark. */
export interface Balance extends Watcher {
  readonly kind: 'balance';
  readonly mark: string;
  readonly sum: Sum;
}

/** The value that an unknown has taken, which must still turn out to be a protonotion of its metanotion. */
export interface Membership extends Watcher {
  readonly kind: 'membership';
  readonly term: Term;
  readonly language: Language;
  readonly name: string;
  /** The unknown, for telling it from others: its value may have moved on. */
  readonly of: Unknown;
}

export type Constraint = Equation | Balance | Membership;

export const equation = (left: Term, right: Term, origin: number): Equation => ({
  kind: 'equation',
  waiting: false,
  left,
  right,
  origin,
});

export const balance = (mark: string, sum: Sum): Balance => ({ kind: 'balance', waiting: false, mark, sum });

export const membership = (term: Term, of: Unknown): Membership => ({
  kind: 'membership',
  waiting: false,
  term,
  language: of.language,
  name: of.name,
  of,
});

export function termsOf(constraint: Constraint): Term[] {
  if (constraint.kind === 'equation') return [constraint.left, constraint.right];
  return [constraint.kind === 'balance' ? [tally(constraint.mark, constraint.sum)] : constraint.term];
}
