/* Searches on the side, each with a small budget of its own: one that never ends costs only what it was to tell. */
import { OutOfReach } from '../meta/out-of-reach.js';
import { firstRoundFor } from '../parse/parsing.js';
import type { Effort } from '../solve/effort.js';
import type { Listener } from '../solve/events.js';
import type { Task } from '../solve/goal.js';
import type { Theory } from '../solve/theory.js';
import type { Verdict } from '../solve/search.js';
import { Solver } from '../solve/solver.js';
import { Stepper } from '../solve/stepper.js';
import { run, type Work } from '../solve/work.js';
import { metered } from '../source/meter.js';
import type { Store } from '../unify/store.js';

/** In looks of the meter, which are about a millisecond each: so many, and one for every so many steps of the first round. */
const [LEAST_LOOKS, STEPS_A_LOOK] = [200, 2000];

/** Gives undefined if the work is dropped: when it `isOver`, has used up its `looks`, or is out of reach. */
export function* bounded<T>(work: Work<T>, isOver: () => boolean, looks: number = Infinity): Work<T | undefined> {
  const look = (isAnalysis: boolean): void => {
    if (!isAnalysis && looks-- < 0) throw new OutOfReach('a search on the side takes too long');
  };
  try {
    for (const steps = run(work); !isOver(); yield 'pause') {
      const next = metered(look, () => steps.next());
      if (next.done) return next.value;
    }
  } catch (error) {
    if (!(error instanceof OutOfReach)) throw error;
  }
  return undefined;
}

/** The first answer of some tasks, which is left in the store. */
export function* solved(solver: Solver, tasks: readonly Task[]): Work<boolean> {
  const agenda = solver.agendaOf(tasks);
  return (yield* solver.settle(agenda)) && (yield* solver.deepen(agenda, FIRST)) === 'stopped';
}

const FIRST = { wanted: (): [] => [], found: (): boolean => false };

export class Trials {
  readonly stepper: Stepper;
  readonly store: Store;
  readonly looks: number;
  private readonly effort: Effort;

  constructor(
    { program, lemmas, knots }: Theory & Partial<Pick<Stepper, 'knots'>>,
    text: string,
    records: Stepper['records'] = 'nothing',
  ) {
    this.stepper = new Stepper(program, lemmas, records, knots);
    this.store = this.stepper.store;
    this.effort = firstRoundFor(text);
    this.looks = LEAST_LOOKS + this.effort.steps / STEPS_A_LOOK;
  }

  /** Does some work with a solver of its own, and takes back all that it has bound. Undefined if it takes too long. */
  *attempt<T>(work: (solver: Solver) => Work<T>, listener?: Listener, looks: number = this.looks): Work<T | undefined> {
    const mark = this.store.mark();
    const solver = new Solver(this.stepper, this.effort, { reads: true, listener });
    const result = yield* bounded(work(solver), () => false, looks);
    this.store.takeWaiting();
    this.store.undoTo(mark);
    return result;
  }

  *verdictOn(task: Task, listener?: Listener): Work<Verdict> {
    const holds = yield* this.attempt((solver) => solved(solver, [task]), listener);
    return holds === undefined ? 'undecided' : holds ? 'yes' : 'no';
  }
}
