/* Which waiting goal to choose on. No ranking can lose an answer; a poor one only makes the search longer. */
import { Unknown, isGround, sizeOf, variablesOf, type Variable } from './unify/term.js';
import type { Branch, Wait } from './branch.js';
import { descend, type Goal, type Lineage } from './goal.js';

export interface Ranking {
  readonly wait: Wait;
  /** The lower, the sooner. */
  readonly score: number;
  /** Whether it has one way on but for oblique ones, so that nothing is gained by waiting. */
  readonly sure: boolean;
  readonly size: number;
  readonly lineage: Lineage;
  readonly variables: Set<Variable>;
  /** Whether the goal is smaller than the last one above it that chose among the same rules. */
  readonly shrinks: boolean;
  /** Whether it is a predicate with nothing to go by. */
  readonly blind: boolean;
  /** Whether choosing on it would be generating protonotions to see what fits. */
  readonly speculative: boolean;
}

/** A score is in bits: the logarithm of the goal's ways, and these for each thing that speaks against it or for it. */
const GUESSING = 2;
const BLIND = 3;
const STALE = 2;
const UNKNOWN = 0.25;
const KNOWN = 0.5;

export const bits = (ways: number): number => Math.log2(Math.max(1, ways));

/** The goals that wait, the most promising first. */
export function rankAll(branch: Branch, waits: readonly Wait[]): Ranking[] {
  return waits.map((wait) => rank(branch, wait)).sort((a, b) => Number(b.sure) - Number(a.sure) || a.score - b.score);
}

/** The predicates that are worth a trial: in turn the most promising, and the smallest, whose trials end soonest. */
export function worthTrying(ranked: readonly Ranking[]): Wait[] {
  const best =
    ranked.length > 1 && !ranked[0]!.sure ? ranked.filter(({ wait, blind }) => wait.goal.silent && !blind) : [];
  const smallest = best.toSorted((a, b) => a.size - b.size);
  return [...new Set(best.flatMap(({ wait }, at) => [wait, smallest[at]!.wait]))];
}

function rank(branch: Branch, wait: Wait): Ranking {
  const { lineage: before, silent } = wait.goal;
  const term = branch.termOf(wait.goal);
  const [size, variables] = [sizeOf(term), variablesOf(term)];
  const aligned = wait.ways.filter((way) => way.fits > 0);
  const { head } = (aligned.at(-1) ?? wait.ways[0]!).production;
  const earlier = before.choices.find((choice) => choice.head === head);
  const shrinks = earlier !== undefined && size < earlier.size;
  const mayGuess = aligned.length === 0 || aligned.some((way) => way.guesses || way.loose);
  const blind = silent && [...variables].some(isUnbounded) && !hasKnownMarks(branch, wait.goal);
  const guesses = mayGuess && (blind || !shrinks);
  // A guess that makes text is paid for by the sentence that it lengthens.
  const lengthens = !silent && branch.terminals > (earlier?.terminals ?? 0);
  const idle = shrinks || earlier === undefined ? 0 : lengthens ? 0.02 : guesses || !silent ? 1 : 0.25;
  const staleness = before.staleness + idle;
  const ways = wait.ways.reduce((sum, way) => sum + (way.fits || 0.25), 0);
  const doubts = (guesses ? GUESSING : 0) + (blind ? BLIND : 0) + STALE * staleness;
  // Of two that are equal, the goal that makes text goes first: the other is likely to be its context condition.
  const score =
    bits(ways) + doubts + UNKNOWN * variables.size - KNOWN * bits(Math.min(size, 256)) + (silent ? 0.01 : 0);
  const sure = aligned.length === 1 && aligned[0]!.fits === 1 && !aligned[0]!.loose && staleness < 1;
  return {
    wait,
    score,
    sure,
    size,
    lineage: descend(wait.goal, branch, head, size, staleness),
    variables,
    shrinks,
    blind,
    speculative: staleness >= 1 || (blind && guesses),
  };
}

const isUnbounded = (variable: Variable): boolean => !(variable instanceof Unknown && variable.language.finite);

/** In the values of its metanotions, that is, other than those that merely choose among a few. */
export function hasKnownMarks({ store }: Branch, { site, values }: Pick<Goal, 'site' | 'values'>): boolean {
  const { slots } = site.production.head;
  return site.used.some((slot) => {
    const value = store.resolve([values[slot]!]);
    return !slots[slot]!.language.finite && (isGround(value) || sizeOf(value) > 0);
  });
}
