/* Solves the conditions of one draw, each within a few steps: a test by the solver, and a question by chance. */
import { weighted } from '../../context-free/random/chance.js';
import { Effort } from '../../solve/effort.js';
import { Goal, termsOf, type Task, type Way } from '../../solve/goal.js';
import { Solver, type Aim } from '../../solve/solver.js';
import type { Stepper } from '../../solve/stepper.js';
import { run, type Work } from '../../solve/work.js';
import { tick } from '../../source/meter.js';
import type { Random } from '../../source/random.js';
import { spineOf } from '../../unify/kinds.js';
import type { Store } from '../../unify/store.js';
import { Variable, resolve } from '../../unify/term.js';

/** The steps that one condition may take: so many, and so many more for each mark of its values. */
const [LEAST_STEPS, STEPS_PER_MARK] = [256, 4];

type List<T> = { readonly first: T; readonly rest: List<T> } | undefined;

/** What is left of a search for one answer. The tasks that look nothing up come `later`, when more is known. */
interface Rest {
  readonly tasks: List<Task>;
  readonly later: List<Task>;
  readonly waiting: List<Task>;
}

const ONCE: Omit<Aim, 'guesses'> = { wanted: () => [], found: () => false };

export class Prover {
  /** Counts the answers that chance had a part in. */
  choices = 0;
  private solver: Solver;
  private readonly store: Store;

  constructor(
    readonly stepper: Stepper,
    private readonly stamina: number,
    readonly maxSteps: number,
    private readonly random: Random,
  ) {
    this.store = stepper.store;
    this.solver = this.newSolver();
  }

  get steps(): number {
    return this.solver.steps;
  }

  countStep(): void {
    this.solver.steps++;
  }

  /**
   * Searches depth first, with the ways in a random order, and gives the tasks that its answer leaves waiting.
   * Undefined if it takes too long, or would have to decide an unknown that is `foreign`.
   */
  answer(first: Task, foreign: readonly Variable[]): Task[] | 'refuted' | undefined {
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
  solve(tasks: readonly Task[]): boolean {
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
