/*
 * The search for faults where a text leaves a choice, so that there is no one goal that fails. An inquiry picks one, that
 * goal is excused, and the search is run again. As that costs a search for each fault, a choice is first made small.
 */
import { Goal, type Reading, type Task } from '../solve/goal.js';
import { Solver } from '../solve/solver.js';
import type { Stepper } from '../solve/stepper.js';
import type { Work } from '../solve/work.js';
import type { Store } from '../unify/store.js';
import { excuseFor, excusing, isAmong, type Excuse } from './excuses.js';
import { askerOf, type Fault } from './fault.js';
import { Inquiry, LONG, type Suspect } from './inquiry.js';
import { bounded, solved } from './trial.js';

/** `open`: it leaves a choice, and has been taken back. */
export type Outcome = 'solved' | 'failed' | 'open';

export interface Mending {
  readonly faults: readonly Fault[];
  /** The tasks with those faults excused, if they are still open. */
  readonly left: readonly Task[];
}

/** A search may take so many times the steps of the verdict, and so many more. */
const [TIMES_THE_VERDICT, LEAST_STEPS] = [4, 20_000];
/** An inquiry may blame a reading that was never meant, so there are more of them than faults are wanted. */
const SPARE_INQUIRIES = 6;

export class Choices {
  private readonly stepper: Stepper;
  private readonly store: Store;
  private allowance: number;
  private inquiriesLeft: number;

  constructor(
    public solver: Solver,
    private readonly text: string,
    maxErrors: number,
    private readonly onFault: (fault: Fault) => void,
    private readonly suspect?: Suspect | undefined,
  ) {
    ({ stepper: this.stepper, store: this.store } = solver);
    this.allowance = TIMES_THE_VERDICT * Math.max(solver.steps, text.length) + LEAST_STEPS;
    this.inquiriesLeft = maxErrors + SPARE_INQUIRIES;
    solver.ownsStore = false;
    solver.maxSteps = Infinity;
  }

  /**
   * In a list that grows to the right, a choice at one element is no choice about all that follows. So of readings that
   * end in the same phrase, this is the one whose other members hold, or else get furthest. Undefined if several hold.
   */
  *likeliest(goal: Goal, readings: readonly Reading[]): Work<Reading | undefined> {
    const { solver, store } = this;
    const rests = readings.map(({ parts }) => parts.findLast((part) => part !== undefined));
    const { from, to } = goal.phrase!;
    if (!rests.every((rest) => rest?.to === to && rest.from === rests[0]!.from && rest.from > from)) return undefined;
    const reaches: number[] = [];
    for (const [at, reading] of readings.entries()) {
      const [mark, tasks] = [store.mark(), [] as Task[]];
      this.stepper.take(goal, reading, tasks);
      const holds = yield* solver.settle(solver.agendaOf(tasks.filter((task) => (task as Goal).phrase !== rests[at])));
      const { failed } = solver;
      reaches.push(holds ? to : askerOf(failed instanceof Goal ? failed : failed!.parent!).phrase!.from);
      store.undoTo(mark);
    }
    const furthest = reaches.reduce((a, b) => Math.max(a, b));
    return reaches.indexOf(to) === reaches.lastIndexOf(to) ? readings[reaches.indexOf(furthest)] : undefined;
  }

  /**
   * In a long list that grows to the left, a choice about the last elements is none about the earlier ones. So this gives
   * the shortest ground list that has more than the first half of the text, and then the phrase with that member excused.
   */
  parted(goal: Goal, readings: readonly Reading[]): Task[] | undefined {
    const { stepper, store } = this;
    const { from, to } = goal.phrase!;
    if (to - from < LONG || readings.some(({ excused }) => excused)) return undefined;
    const isMost = (task: Task): task is Goal =>
      task instanceof Goal && task.phrase?.from === from && task.phrase.to > (from + to) / 2 && task.phrase.to < to;
    let shortest: Goal | undefined;
    for (const reading of readings) {
      const [mark, tasks] = [store.mark(), [] as Task[]];
      stepper.take(goal, reading, tasks);
      const first = tasks.find(isMost);
      const args = first?.args.map((arg) => store.solidOf(arg));
      store.undoTo(mark);
      if (!first?.procedure.candidates.includes(reading.link.clause)) continue;
      if (first.phrase!.to < (shortest?.phrase!.to ?? to) && args!.every((arg) => arg !== undefined))
        shortest = first.with(args!);
    }
    return shortest && [shortest, ...this.excused(goal, [{ ...excuseFor(shortest), isPrefix: true }])];
  }

  /** Excuses one goal after another, until the tasks no longer fail. */
  *mend(tasks: readonly Task[], guesses: boolean): Work<Mending> {
    const { store } = this;
    const solve = (some: readonly Task[]): Work<Outcome> => (guesses ? this.searched(some) : this.settled(some));
    const mark = store.mark();
    let faults: Fault[] = [];
    const without = (some: readonly Fault[]): Task[] => {
      const excuses = some.map(({ goal }) => excuseFor(goal));
      return tasks.flatMap((task) => this.excused(task, excuses));
    };
    let left = tasks;
    let outcome = yield* solve(left);
    while (outcome === 'failed' && this.inquiriesLeft-- > 0) {
      const inquiry = new Inquiry(this.solver, this.text, this.allowance, this.suspect);
      const fault = yield* this.limited(inquiry.ofAgenda(this.solver.agendaOf(left)), 2 * this.allowance);
      store.undoTo(mark);
      if (fault === undefined || faults.some(({ goal }) => isAmong([excuseFor(goal)], excuseFor(fault.goal)))) break;
      faults.push(fault);
      this.onFault(fault);
      outcome = yield* solve((left = without(faults)));
    }
    // An excuse may have opened a reading in which those before it are not needed.
    if (outcome !== 'failed' && faults.length > 1) {
      for (const fault of faults.slice(0, -1)) {
        const others = faults.filter((each) => each !== fault);
        store.undoTo(mark);
        if ((yield* solve(without(others))) !== 'failed') faults = others;
      }
      store.undoTo(mark);
      outcome = yield* solve((left = without(faults)));
    }
    return { faults, left: outcome === 'open' ? left : [] };
  }

  private excused(task: Task, excuses: readonly Excuse[]): Task[] {
    const goal = task instanceof Goal ? task : task.parent!;
    if (isAmong(excuses, excuseFor(goal))) {
      if (goal === task) this.stepper.record(goal, { kind: 'lemma', lemma: 'excuse' });
      return [];
    }
    if (goal !== task || goal.phrase === undefined) return [task];
    const { call, registers, procedure, args, phrase, parent, reading } = goal;
    const same = new Goal(call, registers, procedure, args, excusing(phrase, excuses), parent, reading);
    this.stepper.record(goal, { kind: 'same', goal: same });
    return [same];
  }

  /** Without a guess. */
  *settled(tasks: readonly Task[]): Work<Outcome> {
    const [mark, agenda] = [this.store.mark(), this.solver.agendaOf(tasks)];
    const isOpen = yield* this.solver.settle(agenda);
    if (isOpen && agenda.waiting.length === 0) return 'solved';
    this.store.undoTo(mark);
    return isOpen ? 'open' : 'failed';
  }

  private *searched(tasks: readonly Task[]): Work<Outcome> {
    const mark = this.store.mark();
    const holds = yield* this.limited(solved(this.solver, tasks), this.allowance);
    // A predicate that never ends may stand in every line.
    if (holds === undefined) this.allowance /= 2;
    if (holds) return 'solved';
    this.store.undoTo(mark);
    return holds === false ? 'failed' : 'open';
  }

  private *limited<T>(work: Work<T>, steps: number): Work<T | undefined> {
    const { solver } = this;
    const deadline = solver.steps + steps;
    const result = yield* bounded(work, () => solver.steps > deadline);
    // A solver whose work has been dropped is in no state to go on.
    if (result === undefined) this.solver = new Solver(this.stepper, solver.effort, { reads: true });
    this.store.takeWaiting();
    return result;
  }
}
