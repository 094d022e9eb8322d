import type { Grammar } from '../grammar/grammar.js';
import type { Count } from '../notion/count.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import type { Protonotion } from '../notion/protonotion.js';
import type { GrowingRun } from '../notion/series.js';

/** The certificate of one answer. */
export interface Derivation {
  readonly grammar: Grammar;
  /** @internal With `bindings` substituted, this is the notion that the last step derives. */
  readonly query: Hypernotion;
  /** @internal The number of a value for each metanotion of the query. */
  readonly bindings: ReadonlyMap<string, number>;
  /** @internal Equal values may occur more than once, and so may equal steps. */
  readonly values: readonly Value[];
  /** @internal A step refers only to steps before it, and the last is the root. Several steps may share a child. */
  readonly steps: readonly Step[];
  /** @internal The input that was parsed, if any. A grammar with tokens, words or layout has it as the sentence. */
  readonly text?: string | undefined;
}

/**
 * A protonotion in pieces, which need not be canonical. A number stands for an earlier value, so an environment is
 * shared, and values may nest to any depth. They grow only in the body of an induction, and have
 * parameters only below a `pass` or `case` step.
 */
export type Value = readonly (string | GrowingRun | number)[];

export type Step = RuleStep | DifferentStep | SymbolStep | EmptyStep | InductionStep | NextRoundStep | WalkStep;

/** One production rule: an alternative of a hyper-rule under a substitution. */
export interface RuleStep {
  readonly kind: 'rule';
  readonly rule: number;
  readonly alternative: number;
  /** The number of a value for each metanotion, in the order that `metanotionsOf` gives. */
  readonly substitution: readonly number[];
  /** A step for each member that is not quoted. */
  readonly children: readonly number[];
}

/** The head of a `%different` line, under a substitution whose two values differ. They never grow. */
export interface DifferentStep {
  readonly kind: 'different';
  /** Its place in `Grammar.different`. */
  readonly line: number;
  readonly substitution: readonly number[];
}

/** A protonotion that is a terminal. It is canonical, and never grows. */
export interface SymbolStep {
  readonly kind: 'symbol';
  readonly notion: Protonotion;
  /** By a `%symbols` line, and spelled as itself; else because it ends in `symbol`, or is one token's mark. */
  readonly declared: boolean;
}

/** A member that the substitution has made empty. */
export interface EmptyStep {
  readonly kind: 'empty';
}

/**
 * `rounds` copies of `body`, each in place of the one `next` step below the copy before it, and `rest` in place of
 * the last. The steps from `body` down to `next`, and all that grow, belong to this induction alone. Their other
 * children are the same in every round, and may be any steps, inductions too.
 */
export interface InductionStep {
  readonly kind: 'induction';
  readonly rounds: Count;
  readonly body: number;
  readonly rest: number;
}

export interface NextRoundStep {
  readonly kind: 'next';
}

/**
 * One of the steps by which a long walk through a list is stated. docs/derivations.md gives the values and children of
 * each kind. None of them produces a terminal.
 */
export interface WalkStep {
  readonly kind: 'hole' | 'compare' | 'case' | 'pass' | 'join' | 'walk';
  readonly substitution: readonly number[];
  readonly children: readonly number[];
}
