/* The schedule that every search uses. docs/architecture.md names each heuristic, with the case that needs it. */
import { spineOf } from '../unify/kinds.js';
import { resolve } from '../unify/term.js';
import type { Variant } from '../unify/variant.js';
import type { Waiting } from './agenda.js';
import { Attempts } from './attempts.js';
import { Goal, isOpen, isOwed, isRead, type Task, type Way } from './goal.js';
import { comesRound, repeatsOf } from './loops.js';
import type { Procedure } from './program.js';
import { declaredBy, hasGaps, isKnown, isLookUp } from './readiness.js';
import type { Attempt, Choice, Guesses, Pass, Progress, Schedule } from './schedule.js';

/** What a fork that is no guess counts for: most of its ways fail at once. */
const CHEAP_FORK = 1 / 8;
/** The goals of a procedure are no longer looked up once so many have been new. Each repeat pays for `GAIN` more. */
const [FIRST_CREDIT, GAIN] = [2000, 4];

/** Below a predicate that is solved apart, one with more answers is left as a condition. */
const FEW_ANSWERS = 4;

/** The passes over the waiting tasks, in order. Those with no steps in their name solve tasks apart. */
const [FORCED_STEPS, PREDICATES, HELD_STEPS, PHRASES, DOUBTFUL_GOALS] = [0, 1, 2, 3, 4];

const forcedSteps = (visits: Pass['visits']): Pass => ({ visits, asks: () => false });

export class Heuristics implements Schedule {
  readonly attempts: Attempts;
  private readonly credits = new Map<Procedure, { credit: number; hasList: boolean }>();

  constructor(private readonly solver: Progress) {
    this.attempts = new Attempts(solver);
  }

  isUrgent(goal: Goal): boolean {
    return this.solver.reads && isKnown(goal, this.solver.stepper.store);
  }

  /** What it finds may be what the next one looks for: the type of `p` in `p->next`. */
  asksAtOnce(goal: Goal): boolean {
    const { reads, stepper } = this.solver;
    return reads && isLookUp(goal, stepper.store) && !this.attempts.isDoubtful(goal);
  }

  putsOff(task: Task): boolean {
    if (!(task instanceof Goal)) return this.isBlind(task);
    return task.depth > 0 && !task.phrase && comesRound(task, this.solver.stepper.store);
  }

  /** Once the types in a list are known, it has an index, and what is found in it is kept. */
  holdsBack(task: Task): boolean {
    return (
      this.solver.reads &&
      !isRead(task) &&
      task.depth <= (task instanceof Goal ? 0 : 1) &&
      hasGaps(task, this.solver.stepper.store)
    );
  }

  /** A text spells one name over and over, and looks it up in one environment. */
  mayRepeat({ args, depth, phrase, procedure }: Goal): boolean {
    if (args.length === 0 || depth > 0 || !this.solver.reads || (phrase && phrase.to - phrase.from < 2)) return false;
    let account = this.credits.get(procedure);
    if (account === undefined) {
      const hasList = procedure.shape.sorts.some((sort) => spineOf(sort).length > 0);
      this.credits.set(procedure, (account = { credit: FIRST_CREDIT, hasList }));
    }
    return account.credit > 0 && (phrase ? !account.hasList && phrase.isShort === true : account.hasList);
  }

  repeated({ procedure }: Goal, wasKnown: boolean): void {
    this.credits.get(procedure)!.credit += wasKnown ? GAIN : -1;
  }

  /** A goal is doubtful if its like have not been ready. */
  pass(number: number, waiting: readonly Waiting[]): Pass | undefined {
    const { solver, attempts } = this;
    const isHolding = number <= HELD_STEPS && waiting.some(({ isHeld }) => isHeld);
    const isFree = ({ isHeld, task }: Waiting): boolean => (isHeld ? !this.holdsBack(task) : !isRead(task));
    if (number === FORCED_STEPS)
      return this.detaches(waiting) ? forcedSteps(isHolding ? isFree : () => true) : undefined;
    if (number === HELD_STEPS) return forcedSteps(() => isHolding);
    if (number > DOUBTFUL_GOALS || (number === DOUBTFUL_GOALS && this.hasBetterToDo(waiting))) return undefined;
    return {
      rank: solver.reads ? (each) => this.rankOf(each) : undefined,
      projects: solver.reads && number >= PHRASES,
      visits: ({ isHeld, task }) => number > PREDICATES || !(isHeld || isRead(task)),
      asks: (task) => number === DOUBTFUL_GOALS || !(attempts.isDoubtful(task) || this.isBlind(task)),
    };
  }

  detaches(waiting: readonly Waiting[]): boolean {
    return !waiting.some((each) => this.isInDoubt(each));
  }

  /** An environment that is in doubt comes first; then the task with the fewest answers; then the cheapest guess. */
  choose(waiting: readonly Waiting[], guesses: Guesses, suspends: boolean): Choice | undefined {
    const { solver } = this;
    let at = waiting.findIndex((each) => this.isInDoubt(each));
    if (at >= 0) return { at, byAnswers: false, cost: CHEAP_FORK, prefers: this.declares(waiting[at]!.task as Goal) };

    at = fewest(waiting, (each) => {
      if (!solver.isReady(each)) return Infinity;
      const { answers } = each.entry!;
      // The phrase above knows more, and may leave it few answers or none.
      if (suspends && !this.attempts.isReading && answers.length > FEW_ANSWERS) return Infinity;
      return answers.length + (answers.some(({ isVague }) => isVague) ? solver.effort.answers : 0);
    });
    if (at >= 0) return { at, byAnswers: true, cost: CHEAP_FORK };
    at = fewest(waiting, ({ task }) => this.costOfGuess(task, guesses));
    return at < 0 ? undefined : { at, byAnswers: false, cost: 1 };
  }

  attempt(goal: Goal, variant: Variant, level: number): Attempt | undefined {
    return this.attempts.begin(goal, variant, level);
  }

  /** Whether it is an equation that only guesses at metarules can solve. */
  private isBlind(task: Task): boolean {
    if (task instanceof Goal || task.kind !== 'equation' || task.isEarly) return false;
    return task.equation.endless && this.solver.stepper.store.isBlind(task.equation.left, task.equation.right);
  }

  /** Whether a phrase with several readings may or may not declare something in its own environment. */
  private isInDoubt({ task }: Waiting): boolean {
    return isRead(task) && declaredBy(task as Goal, this.solver.stepper.store).length > 0;
  }

  /** A text seldom looks like a declaration by chance. */
  private declares(goal: Goal): (way: Way) => boolean {
    const { stepper } = this.solver;
    const declared = declaredBy(goal, stepper.store);
    return (way) => {
      const mark = stepper.store.mark();
      const adds = stepper.take(goal, way, []) && declared.some((each) => !resolve(each).shape.nullable);
      stepper.store.undoTo(mark);
      return adds;
    };
  }

  /** In its first round, a search that guesses goes on guessing. */
  private hasBetterToDo(waiting: readonly Waiting[]): boolean {
    const { solver } = this;
    if (
      solver.effort.round === 0 &&
      !solver.reads &&
      (solver.isGuessing || waiting.some(({ task }) => this.isBlind(task)))
    )
      return true;
    return waiting.some((each) => solver.isReady(each) || isOpen(each.task));
  }

  /** Predicates by how many unknowns they have, and phrases from the left: a callee tells what its arguments must be. */
  private rankOf(waiting: Waiting): number {
    if (isRead(waiting.task)) return 2 ** 32 + (waiting.task as Goal).phrase!.from;
    return waiting.isHeld ? 0 : waiting.unknownsIn(this.solver.stepper.store).length;
  }

  /** Phrases have an end of guesses, so they come first; but not in every round, since a predicate may know better. */
  private costOfGuess(task: Task, guesses: Guesses): number {
    const { stepper, effort } = this.solver;
    if (isOpen(task)) return 1;
    if (task instanceof Goal && task.phrase) {
      const { readings } = task.phrase;
      if (guesses === 'phrases' && readings.some(({ cyclic }) => cyclic) && repeatsOf(task) > effort.round)
        return Infinity;
      return effort.round % 2 === 1 ? 2 * readings.length : 2 - 1 / readings.length;
    }
    if (guesses === 'phrases' || isOwed(task)) return Infinity;
    if (!(task instanceof Goal) && task.kind === 'value') return 0;
    const ways = stepper.waysOf(task);
    return ways === 'wait' ? 2 ** 40 : 2 + ways.length + task.depth / 4;
  }
}

function fewest(waiting: readonly Waiting[], countOf: (waiting: Waiting) => number): number {
  let [best, least] = [-1, Infinity];
  waiting.forEach((each, at) => {
    const count = each.tooDeepIn === undefined ? countOf(each) : Infinity;
    if (count < least) [best, least] = [at, count];
  });
  return best;
}
