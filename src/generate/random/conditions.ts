/*
 * The predicates and equations of a derivation that is being drawn. One that is ground is tested. One that can give
 * values is asked for an answer at random: so a use picks a declared name, before that name is spelled. The others are
 * held, until the text has made them ground.
 */
import { weighted } from '../../context-free/random/chance.js';
import { Effort } from '../../solve/effort.js';
import { Goal, termsOf, type Task, type Way } from '../../solve/goal.js';
import { patternOf } from '../../solve/readiness.js';
import { Solver, type Aim } from '../../solve/solver.js';
import type { Stepper } from '../../solve/stepper.js';
import { run, type Work } from '../../solve/work.js';
import { tick } from '../../source/meter.js';
import type { Random } from '../../source/random.js';
import { spineOf } from '../../unify/kinds.js';
import type { Store } from '../../unify/store.js';
import { Variable, clock, resolve } from '../../unify/term.js';
import { variantOf } from '../../unify/variant.js';
import { environmentsOf, isGap } from './flow.js';

/** The steps that one condition may take: so many, and so many more for each mark of its values. */
const [LEAST_STEPS, STEPS_PER_MARK] = [256, 4];

/**
 * By kind of predicate: how often in a row it has been, or would have been, asked in vain. A kind is asked again only
 * when that is a square, so a test such as `where NAME is new to DECS` is seldom taken for a source of names.
 */
export type Futility = Map<number, number>;

interface Held {
  readonly task: Task;
  /** The phrase whose rule has it. */
  readonly owner: Goal;
  /** It is not ground while this has no value. */
  readonly watched: Variable;
  /** Its unknowns when it was last asked in vain. */
  readonly asked: readonly Variable[] | undefined;
}

type List<T> = { readonly first: T; readonly rest: List<T> } | undefined;

/** What is left of a search for one answer. The tasks that look nothing up come `later`, when more is known. */
interface Rest {
  readonly tasks: List<Task>;
  readonly later: List<Task>;
  readonly waiting: List<Task>;
}

const ONCE: Omit<Aim, 'guesses'> = { wanted: () => [], found: () => false };

export class Conditions {
  /** Counts the answers that chance had a part in. */
  choices = 0;
  lateFailures = 0;
  private solver: Solver;
  private readonly store: Store;
  private held: readonly Held[] = [];
  /** The questions that have no answer. A scope with no name of some type is asked for one again and again. */
  private readonly refuted = new Set<string>();

  constructor(
    private readonly stepper: Stepper,
    private readonly stamina: number,
    private readonly maxSteps: number,
    private readonly futility: Futility,
    private readonly random: Random,
  ) {
    this.store = stepper.store;
    this.solver = this.newSolver();
  }

  get steps(): number {
    return this.solver.steps;
  }

  /** How many are held. Those of one phrase and of all below it come after those of the phrases above it. */
  get count(): number {
    return this.held.length;
  }

  countStep(): void {
    this.solver.steps++;
  }

  /** Takes on the conditions of a rule. False if one fails. */
  add(tasks: readonly Task[], owner: Goal): boolean {
    for (const task of tasks) {
      const watched = this.unknownIn(task);
      if (watched !== undefined) this.hold([...this.held, { task, owner, watched, asked: undefined }]);
      else if (!this.solve([task])) return false;
    }
    return true;
  }

  /** Tests those that have become ground, by a choice in the rule of some phrase. */
  check(near: Goal | undefined): boolean {
    const isStirred = ({ watched }: Held): boolean => watched.value !== undefined;
    if (!this.held.some(isStirred)) return true;
    const kept: Held[] = [];
    for (const each of this.held) {
      const watched = isStirred(each) ? this.unknownIn(each.task) : each.watched;
      if (watched !== undefined) kept.push(watched === each.watched ? each : { ...each, watched });
      else if (!this.solve([each.task])) {
        if (each.owner !== near) this.lateFailures++;
        return false;
      }
    }
    this.hold(kept);
    return true;
  }

  /**
   * Asks those of one rule that have enough to go by, the predicates before the equations. False if one fails.
   * `isUrgent`: the text is about to decide their unknowns, so an environment that is known only in outline must do.
   */
  consult(owner: Goal, isUrgent: boolean): boolean {
    while (this.held.length > 0) {
      const isDue = (each: Held): boolean =>
        each.owner === owner &&
        (each.asked?.some(({ value }) => value !== undefined) ?? true) &&
        this.isReady(each.task, isUrgent);
      const due = this.held.filter(isDue);
      const next = due.find(({ task }) => task instanceof Goal) ?? due[0];
      if (next === undefined) return true;
      const asked = this.store.unknownsOf(termsOf(next.task));
      const left = this.ask(next.task, asked);
      if (left === 'refuted') return false;
      if (left === 'in vain') this.hold(this.held.map((each) => (each === next ? { ...each, asked } : each)));
      else {
        this.hold(this.held.filter((each) => each !== next));
        if (!this.add(left, owner) || !this.check(owner)) return false;
      }
    }
    return true;
  }

  /**
   * Whether a rule has a predicate about one of these unknowns, whose environment is still being declared. One that is
   * about nothing else need not wait for more than the outline, unless it has had to wait already.
   */
  awaits(owner: Goal, unknowns: readonly Variable[], hasWaited: boolean): boolean {
    return this.held.some(({ task, owner: own }) => {
      if (own !== owner || !(task instanceof Goal) || environmentsOf(task.shape).length === 0) return false;
      const isOwn = this.soughtBy(task).map((each) => unknowns.includes(each));
      return isOwn.includes(true) && !this.isReady(task, !hasWaited && !isOwn.includes(false));
    });
  }

  /** Solves all that a phrase and those below it have left. No text will tell them more, so one solution will do. */
  finish(isBelow: (owner: Goal) => boolean): boolean {
    const left = this.held.filter(({ owner }) => isBelow(owner)).map(({ task }) => task);
    if (left.length === 0) return true;
    this.hold(this.held.filter(({ owner }) => !isBelow(owner)));
    return this.solve(left) && this.check(undefined);
  }

  /** One that is likely to get its value late. */
  private unknownIn(task: Task): Variable | undefined {
    const open = termsOf(task).find((term) => !this.store.solidOf(term));
    return open && this.store.unknownsOf([open]).at(-1);
  }

  private hold(held: readonly Held[]): void {
    const before = this.held;
    this.held = held;
    this.store.onUndo(() => (this.held = before));
  }

  /** Its unknowns outside its environments. */
  private soughtBy({ args, shape }: Goal): Variable[] {
    return this.store.unknownsOf(args.filter((_, slot) => !environmentsOf(shape).includes(slot)));
  }

  /** Whether a task has a value to go by: an environment, if it has any. */
  private isReady(task: Task, isUrgent: boolean): boolean {
    const { store } = this;
    const slots = task instanceof Goal ? environmentsOf(task.shape) : [];
    if (slots.length === 0) return termsOf(task).some((term) => store.solidOf(term));
    const { args, shape } = task as Goal;
    if (slots.some((slot) => store.solidOf(args[slot]!))) return true;
    if (!isUrgent && this.soughtBy(task as Goal).length > 0) return false;
    return slots.some((slot) => !store.unknownsOf([args[slot]!]).some((each) => isGap(each, shape.sorts[slot])));
  }

  /** Takes one answer, and gives what that leaves to do. An answer that tells nothing, or is made up, is not taken. */
  private ask(task: Task, unknowns: readonly Variable[]): readonly Task[] | 'refuted' | 'in vain' {
    const { store, futility, refuted, choices } = this;
    const key =
      task instanceof Goal && store.isFlat(task.args) && `${task.shape.id} ${variantOf(task.args, store).key}`;
    if (key && refuted.has(key)) return 'refuted';
    const kind = task instanceof Goal ? patternOf(task) : 0;
    const count = futility.get(kind) ?? 0;
    if (task instanceof Goal) futility.set(kind, count + 1);
    if (!Number.isInteger(Math.sqrt(count))) return 'in vain';
    const [mark, born] = [store.mark(), clock.now];
    // What is still to be declared in its one environment is not for a look-up to decide.
    const sought = task instanceof Goal && environmentsOf(task.shape).length === 1 ? this.soughtBy(task) : unknowns;
    const left = this.answer(task, sought === unknowns ? [] : unknowns.filter((each) => !sought.includes(each)));
    const tells = (): boolean => left!.length === 0 || sought.some((each) => resolve(each).solid);
    const isMadeUp = (): boolean => store.unknownsOf(sought).some((each) => each.born >= born && each.sort.cyclic);
    if (left === 'refuted' || (left && tells() && !isMadeUp())) {
      futility.delete(kind);
      if (key && left === 'refuted') refuted.add(key);
      return left;
    }
    store.undoTo(mark);
    this.choices = choices;
    return 'in vain';
  }

  /** Searches depth first, with the ways in a random order. Undefined if it takes too long, or must decide what is `foreign`. */
  private answer(first: Task, foreign: readonly Variable[]): Task[] | 'refuted' | undefined {
    const { store, stepper, random } = this;
    const deadline = this.deadlineFor([first]);
    // The odds of going on along a list. They differ from walk to walk, so that some stop at once and some go far.
    const odds = 1 / (1 - Math.sqrt(random.fraction())) - 1;
    const forks: { mark: number; task: Task; ways: readonly Way[]; weights: number[]; rest: Rest }[] = [];
    const start = store.mark();
    const isGround = (task: Task): boolean => termsOf(task).every((term) => store.solidOf(term));
    let isWhole = true;
    let rest: Rest | undefined = { tasks: { first, rest: undefined }, later: undefined, waiting: undefined };
    for (; this.steps < deadline; tick()) {
      if (rest === undefined) {
        const fork = forks.at(-1);
        store.undoTo(fork?.mark ?? start);
        if (fork === undefined) return isWhole ? 'refuted' : undefined;
        const at = weighted(fork.weights, random);
        const tasks: Task[] = [];
        if (at < 0) forks.pop();
        else {
          fork.weights[at] = 0;
          this.countStep();
          if (!stepper.take(fork.task, fork.ways[at]!, tasks)) continue;
          if (foreign.every((each) => resolve(each) instanceof Variable)) rest = this.withTasks(fork.rest, tasks);
          else isWhole = false;
        }
        continue;
      }
      const { tasks, later, waiting }: Rest = rest;
      const task = (tasks ?? later)?.first;
      if (task === undefined) {
        const left = [...itemsOf(waiting)];
        rest = undefined;
        if (!left.filter(isGround).every((each) => this.solve([each]))) continue;
        if (forks.some(({ weights }) => weights.some((weight) => weight > 0))) this.choices++;
        return left.filter((each) => !isGround(each));
      }
      rest = tasks ? { tasks: tasks.rest, later, waiting } : { tasks, later: later!.rest, waiting };
      if (isGround(task)) {
        if (!this.solve([task])) rest = undefined;
        continue;
      }
      const ways = this.waysOf(task, task === first);
      if (ways === 'wait') rest = { ...rest, waiting: { first: task, rest: waiting } };
      else {
        const weights = ways.map((way) => ('link' in way && way.link.calls.length > 0 ? odds : 1));
        forks.push({ mark: store.mark(), task, ways, weights, rest });
        rest = undefined;
      }
    }
    return undefined;
  }

  private waysOf(task: Task, isStale: boolean): readonly Way[] | 'wait' {
    const { stepper, store } = this;
    if (task instanceof Goal) {
      if (task.owed) return 'wait';
      const ways = stepper.waysOf(task);
      return ways === 'wait' && looksUp(task) ? stepper.guessesFor(task) : ways;
    }
    if (task.kind !== 'equation' || !isStale) return stepper.waysOf(task);
    return [{ name: 'cut', take: () => store.unify(task.equation.left, task.equation.right) }];
  }

  private withTasks({ tasks, later, waiting }: Rest, added: readonly Task[]): Rest {
    for (let at = added.length; at-- > 0;) {
      const first = added[at]!;
      const canWait = first instanceof Goal ? !looksUp(first) : first.kind === 'difference';
      if (
        canWait &&
        first.parent &&
        looksUp(first.parent) &&
        termsOf(first).some((term) => resolve(term) instanceof Variable)
      )
        later = { first, rest: later };
      else tasks = { first, rest: tasks };
    }
    return { tasks, later, waiting };
  }

  /** False if they have no solution, and also if none is found in time. */
  private solve(tasks: readonly Task[]): boolean {
    const { solver } = this;
    const agenda = solver.agendaOf(tasks);
    const deadline = (solver.maxSteps = this.deadlineFor(tasks));
    const work = function* (): Work<boolean> {
      if (!(yield* solver.settle(agenda))) return false;
      return agenda.waiting.length === 0 || (yield* solver.search(agenda, { ...ONCE, guesses: 'dive' })) === 'stopped';
    };
    for (const steps = run(work()); solver.steps < deadline;) {
      const next = steps.next();
      if (next.done) return next.value;
    }
    this.solver = Object.assign(this.newSolver(), { steps: solver.steps });
    return false;
  }

  private deadlineFor(tasks: readonly Task[]): number {
    let marks = 0;
    for (const task of tasks)
      for (const term of termsOf(task)) marks += resolve(term).solid?.size ?? LEAST_STEPS / STEPS_PER_MARK;
    return Math.min(this.maxSteps, this.steps + (LEAST_STEPS + STEPS_PER_MARK * marks) * this.stamina);
  }

  private newSolver(): Solver {
    return new Solver(this.stepper, new Effort(Math.floor(Math.log2(this.stamina) / 2), STEPS_PER_MARK * LEAST_STEPS));
  }
}

const looksUp = ({ shape }: Goal): boolean => shape.sorts.some((sort) => spineOf(sort).length > 0);

function* itemsOf<T>(list: List<T>): Generator<T, void> {
  for (; list !== undefined; list = list.rest) yield list.first;
}
