/* Which waiting task to take up next, and where to fork. None of it decides an answer, only how soon that comes. */
import type { Store } from '../unify/store.js';
import { resolve } from '../unify/term.js';
import type { Waiting } from './agenda.js';
import type { Effort } from './effort.js';
import { recall } from './entry.js';
import { Goal, isOpen, isOwed, isRead, termsOf, type Task, type Way } from './goal.js';
import { repeatsOf } from './loops.js';
import { declaredBy } from './readiness.js';
import type { Stepper } from './stepper.js';

/** `phrases` guesses at no predicate. `fair` shares the forks of a round between the ways of each, and `dive` lets the first take all it needs. */
export type Guesses = 'phrases' | 'fair' | 'dive';

export interface Choice {
  readonly at: number;
  readonly ways: readonly Way[];
  readonly kind: 'environment' | 'answers' | 'guess';
}

/** What a choice needs of the solver. */
interface Chooser {
  readonly stepper: Stepper;
  readonly effort: Effort;
  isReady(waiting: Waiting): boolean;
}

/** An environment that is in doubt comes first; then the task with the fewest answers; then the cheapest guess. */
export function choose(waiting: readonly Waiting[], guesses: Guesses, solver: Chooser): Choice | undefined {
  const { stepper, effort } = solver;
  const { store } = stepper;
  let at = waiting.findIndex((each) => isInDoubt(each, store));
  if (at >= 0) return { at, ways: waysInDoubt(waiting[at]!.task as Goal, stepper), kind: 'environment' };

  // A count that decides the length of the text is guessed by making the text, so that the shortest comes first.
  const spelled = new Set(waiting.flatMap((each) => (isOpen(each.task) ? each.unknownsIn(store) : [])));
  const isLength = ({ unknowns }: Waiting): boolean =>
    unknowns!.every((each) => each.sort.mark !== undefined) && unknowns!.some((each) => spelled.has(each));
  at = fewest(waiting, (each) => {
    if (!solver.isReady(each) || isLength(each)) return Infinity;
    return each.entry!.answers.length + (each.entry!.vague > 0 ? effort.answers : 0);
  });
  if (at >= 0) {
    const { task, entry, unknowns } = waiting[at]!;
    return { at, ways: entry!.answers.map((answer) => recall(task, unknowns!, answer, stepper)), kind: 'answers' };
  }
  at = fewest(waiting, ({ task }) => costOfGuess(task, guesses, solver));
  return at < 0 ? undefined : { at, ways: stepper.guessesFor(waiting[at]!.task), kind: 'guess' };
}

export function isInDoubt({ task }: Waiting, store: Store): boolean {
  return isRead(task) && declaredBy(task as Goal, store).length > 0;
}

/** Those with the fewest unknowns first, and of those the shortest. */
export function sortByKnowledge(waiting: Waiting[], store: Store): void {
  const rankOf = (each: Waiting): number => {
    const { task } = each;
    const unknowns = each.hasChanged(store) ? store.unknownsOf(termsOf(task)) : each.unknownsIn(store);
    const phrase = task instanceof Goal ? task.phrase : undefined;
    return unknowns.length * 2 ** 32 + (phrase ? phrase.to - phrase.from : 0);
  };
  const ranks = new Map(waiting.map((each) => [each, rankOf(each)]));
  waiting.sort((a, b) => ranks.get(a)! - ranks.get(b)!);
}

function fewest(waiting: readonly Waiting[], countOf: (waiting: Waiting) => number): number {
  let [best, least] = [-1, Infinity];
  waiting.forEach((each, at) => {
    const count = each.tooDeepIn === undefined ? countOf(each) : Infinity;
    if (count < least) [best, least] = [at, count];
  });
  return best;
}

/** Those that declare something come first: a text seldom looks like a declaration by chance. */
function waysInDoubt(goal: Goal, stepper: Stepper): Way[] {
  const { store } = stepper;
  const declared = declaredBy(goal, store);
  const declares = (way: Way): boolean => {
    const mark = store.mark();
    const adds = stepper.take(goal, way, []) && declared.some((each) => !resolve(each).shape.nullable);
    store.undoTo(mark);
    return adds;
  };
  const ways = stepper.guessesFor(goal);
  return [...new Set([...ways.filter(declares), ...ways])];
}

/** Phrases have an end of guesses, so they come first; but not in every round, since a predicate may know better. */
function costOfGuess(task: Task, guesses: Guesses, { stepper, effort: { round } }: Chooser): number {
  if (isOpen(task)) return 1;
  if (task instanceof Goal && task.phrase) {
    const { readings } = task.phrase;
    if (guesses === 'phrases' && readings.some(({ cyclic }) => cyclic) && repeatsOf(task) > round) return Infinity;
    return round % 2 === 1 ? 2 * readings.length : 2 - 1 / readings.length;
  }
  if (guesses === 'phrases' || isOwed(task)) return Infinity;
  if (!(task instanceof Goal) && task.kind === 'value') return 0;
  const ways = stepper.waysOf(task);
  return ways === 'wait' ? 2 ** 40 : 2 + ways.length + task.depth / 4;
}
