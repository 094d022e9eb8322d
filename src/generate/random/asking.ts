/* To solve a predicate apart while its values are half made may cost much and tell nothing. So each kind has a budget. */
import type { Waiting } from '../../solve/agenda.js';
import { Goal, termsOf, type Task } from '../../solve/goal.js';
import type { Solver } from '../../solve/solver.js';
import { Entry } from '../../solve/entry.js';
import { Table } from '../../solve/table.js';
import { run, type Work } from '../../solve/work.js';
import { variantOf } from '../../unify/variant.js';

/** The steps that may be spent in vain, on average, each time that a kind of predicate could be asked. */
const ALLOWANCE = 8;
/** The steps for one question: enough to list the names of an environment. */
const [LEAST_STEPS, STEPS_PER_MARK] = [256, 4];

/** It learns from one draw for the next. */
export class Asking {
  /** By shape, and by which slots are ground: the steps that asking in vain has cost, and that are not yet paid off. */
  private readonly debts = new Map<string, number>();
  private readonly considered = new WeakSet<Waiting>();

  /** The first of the tasks that should take one of its answers now. */
  *firstReady(tasks: readonly Waiting[], solver: Solver): Work<Waiting | undefined> {
    const allowed = new Set<string>();
    for (const waiting of tasks) {
      if (!this.considered.has(waiting)) yield* this.ask(waiting, solver, allowed);
      if (isDecisive(waiting)) return waiting;
    }
    return undefined;
  }

  /** `allowed` has the kinds that have had their allowance for this step of the draw. */
  private *ask(waiting: Waiting, solver: Solver, allowed: Set<string>): Work<void> {
    const { task } = waiting;
    const { store, steps } = solver;
    this.considered.add(waiting);
    waiting.unknownsIn(store);
    if (waiting.tooDeepIn !== undefined || !(task instanceof Goal || task.kind === 'equation')) return;
    const areGround = termsOf(task).map((term) => store.solidOf(term) !== undefined);
    if (!areGround.includes(false)) return void (waiting.entry = yield* entryWithin(Infinity, task, solver));
    const kind = `${task instanceof Goal ? task.shape.id : '='} ${areGround.join()}`;
    const debt = (this.debts.get(kind) ?? 0) - (allowed.has(kind) ? 0 : ALLOWANCE);
    allowed.add(kind);
    this.debts.set(kind, debt);
    if (debt > 0) return;
    const entry = yield* entryWithin(STEPS_PER_MARK * variantOf(termsOf(task), store).size, task, solver);
    if (entry && entry.unreadyIn === undefined) waiting.entry = entry;
    else this.debts.set(kind, debt + solver.steps - steps);
  }
}

/** Answers that only begin a value, such as `even` and `odd`, are left for the text to choose among. */
function isDecisive({ entry, unknowns }: Waiting): boolean {
  if (entry === undefined || entry.unreadyIn !== undefined) return false;
  const { answers } = entry;
  return answers.length <= 1 || unknowns!.some((_, at) => answers.every(({ values }) => values[at]!.solid));
}

/** Undefined if it takes more steps. */
function* entryWithin(steps: number, task: Task, solver: Solver): Work<Entry | undefined> {
  const [mark, deadline] = [solver.store.mark(), solver.steps + LEAST_STEPS + steps];
  const known = solver.table.entryOf(task);
  if (known instanceof Entry) return known;
  for (const work = run(known); solver.steps < deadline; yield 'pause') {
    const next = work.next();
    if (next.done) return next.value;
  }
  solver.store.undoTo(mark);
  solver.table = new Table(solver.stepper, solver);
  return undefined;
}
