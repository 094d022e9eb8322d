/*
 * Finds the faults of a text that has no derivation. It goes through the phrases from left to right, so that of two
 * that disagree the later fails. A goal that fails is given up, and what it would have fixed is filled with holes. Where
 * the text leaves a choice there is no one goal that fails: an inquiry then picks one, and the search is run without it.
 */
import { Waiting, independent } from '../solve/agenda.js';
import { Effort } from '../solve/effort.js';
import { recall } from '../solve/entry.js';
import { Goal, type Reading, type Task, type Way } from '../solve/goal.js';
import type { Call } from '../solve/program.js';
import { declaredBy } from '../solve/readiness.js';
import { Solver } from '../solve/solver.js';
import type { Stepper } from '../solve/stepper.js';
import type { Work } from '../solve/work.js';
import { spineOf } from '../unify/kinds.js';
import type { Sort } from '../unify/sort.js';
import type { Store } from '../unify/store.js';
import { Variable, resolve, type Term } from '../unify/term.js';
import { excuseFor, excusing, isAmong, type Excuse } from './excuses.js';
import { askerOf, faultOf, type Fault } from './fault.js';
import { Holes } from './holes.js';
import { Inquiry, type Suspect } from './inquiry.js';
import { environmentsOf, isEntry, isEnvironment, nameIn, subjectsOf } from './roles.js';
import { bounded, solved } from './trial.js';

/** `open`: it leaves a choice, and has been taken back. */
type Outcome = 'solved' | 'failed' | 'open';

/** A pass settles what the one before has declared. What is left after so many is solved all together. */
const MOST_PASSES = 12;
/** A search may take so many times the steps of the verdict, and so many more. */
const [TIMES_THE_VERDICT, LEAST_STEPS] = [4, 20_000];
const SPARE_INQUIRIES = 6;
const KEEN_STEPS = 1024;
const TASKS_BETWEEN_PAUSES = 1024;

export class Recovery {
  /** In no order, and with some that only follow from others. */
  readonly faults: Fault[] = [];
  readonly holes: Holes;
  /** Hears of a fault as soon as it is suspected. */
  onFault: ((fault: Fault) => void) | undefined;
  private readonly stepper: Stepper;
  private readonly store: Store;
  /** For predicates that the first round of a parse gives up too soon. */
  private readonly keen: Solver;
  private inquiries = 0;
  private readonly allowance: number;
  /** The tasks of this pass, the next on top, and those that wait for another. */
  private stack: Task[] = [];
  private deferred: Task[] = [];
  /** Whether a look-up waits until its environment is ground. */
  private isPatient = true;
  /** In this pass: environments that are not ground, and unknowns that a waiting task has the first say in. */
  private readonly incomplete = new Set<Term>();
  private readonly held = new Set<Variable>();
  /** Once no pass gets further: the unknowns that environments wait for. No one holds those. */
  private readonly awaited = new Set<Variable>();
  /** Members of a failed predicate that goes over a list, which may fail at several elements. */
  private readonly sweeping = new WeakSet<Task>();

  constructor(
    private solver: Solver,
    private readonly text: string,
    private readonly maxErrors: number,
    private readonly suspect?: Suspect,
  ) {
    ({ stepper: this.stepper, store: this.store } = solver);
    this.keen = new Solver(this.stepper, new Effort(0, KEEN_STEPS), { reads: true });
    this.holes = new Holes(this.store);
    this.allowance = TIMES_THE_VERDICT * Math.max(solver.steps, text.length) + LEAST_STEPS;
    solver.ownsStore = false;
    solver.maxSteps = Infinity;
  }

  *run(tasks: readonly Task[]): Work<void> {
    const { store } = this;
    const isInDoubt = (task: Task): boolean =>
      task instanceof Goal && (task.phrase?.readings.length ?? 0) > 1 && declaredBy(task, store).length > 0;
    for (let passes = 0; tasks.length > 0 && passes < MOST_PASSES; passes++) {
      const hasMoved = yield* this.pass(tasks);
      tasks = this.deferred;
      if (hasMoved || this.await(tasks)) continue;
      if (!this.isPatient || tasks.some(isInDoubt)) break;
      this.isPatient = false;
    }
    const waiting = tasks.map((task) => new Waiting(task, store.bound));
    for (const group of independent(waiting, [], () => false, store).slice(1))
      yield* this.mend(
        group.map(({ task }) => task),
        (some) => this.searched(some),
      );
  }

  /** Notes what the environments of some tasks lack, and what predicates need to tell that. False if none of it is new. */
  private await(tasks: readonly Task[]): boolean {
    const { awaited, store } = this;
    const [{ size }, goals] = [awaited, tasks.filter((task) => task instanceof Goal)];
    for (const each of store.unknownsOf(goals.flatMap(environmentsOf))) awaited.add(each);
    for (const goal of goals.toReversed())
      if (!goal.phrase && this.isAwaited(goal))
        for (const each of store.unknownsOf(subjectsOf(goal))) awaited.add(each);
    return awaited.size > size;
  }

  private isAwaited(goal: Goal): boolean {
    return this.awaited.size > 0 && this.store.unknownsOf(subjectsOf(goal)).some((each) => this.awaited.has(each));
  }

  /** Returns whether any task has been done. */
  private *pass(tasks: readonly Task[]): Work<boolean> {
    [this.stack, this.deferred] = [tasks.toReversed(), []];
    this.incomplete.clear();
    this.held.clear();
    let count = 0;
    for (let task; (task = this.stack.pop()) !== undefined;) {
      if (++count % TASKS_BETWEEN_PAUSES === 0) yield 'pause';
      if (!(task instanceof Goal)) yield* this.mendOrDefer(task);
      else if (this.isHeld(task)) this.defer(task);
      else if (task.phrase === undefined) yield* this.predicate(task);
      else if (!this.takeOnly(task)) yield* this.phrase(task);
    }
    return count > this.deferred.length;
  }

  /** The usual case: a phrase with one reading, and no hole. */
  private takeOnly(goal: Goal): boolean {
    const { readings } = goal.phrase!;
    const only = readings.length === 1 && !readings[0]!.cyclic && this.testedHoles(goal, readings).length === 0;
    return only && this.take(goal, readings[0]!);
  }

  /** The slots with a stand-in that would be taken at its word, and not just handed on or put in an environment. */
  private testedHoles({ args, shape }: Goal, readings: readonly Reading[]): number[] {
    const spares = ({ link: { inputs, sorts, calls, equations }, parts }: Reading, slot: number): boolean => {
      const input = inputs[slot]!;
      if (typeof input !== 'number' || sorts[input] !== shape.sorts[slot] || equations.length > 0) return false;
      const isSubject = ({ args, procedure, member }: Call): boolean =>
        (readings.length > 1 || parts[member] === undefined) &&
        args.some((arg, at) => arg === input && !isEnvironment(procedure.shape.sorts[at]!));
      return inputs.indexOf(input) === inputs.lastIndexOf(input) && !calls.some(isSubject);
    };
    const isTested = (slot: number): boolean =>
      !isEnvironment(shape.sorts[slot]!) &&
      this.holes.hasStandIn([args[slot]!]) &&
      !readings.every((reading) => spares(reading, slot));
    return this.holes.hasStandIns ? [...args.keys()].filter(isTested) : [];
  }

  private *phrase(goal: Goal): Work<void> {
    const { holes } = this;
    const tested = this.testedHoles(goal, goal.phrase!.readings);
    if (tested.length > 0) return this.restate(goal, (arg, slot) => (tested.includes(slot) ? holes.opened(arg) : arg));
    const readings = this.fitting(goal, goal.phrase!.readings);
    if (readings.length === 1 && !readings[0]!.cyclic) return void this.take(goal, readings[0]!);
    if (readings.length > 0) {
      if (this.waits(goal)) return this.defer(goal);
      const reading = yield* this.likeliest(goal, readings);
      return reading ? void this.take(goal, reading) : yield* this.mendOrDefer(goal);
    }

    // There may be more faults inside, so it is read with as few of its values as possible left open.
    const { sorts } = goal.shape;
    const slots = [...sorts.keys()];
    const subjects = slots.filter((slot) => !isEnvironment(sorts[slot]!));
    const without = (open: number[]) => (arg: Term, slot: number) =>
      open.includes(slot) ? new Variable(sorts[slot]!) : arg;
    const open = [...subjects.map((slot) => [slot]), subjects, slots].find(
      (some) => this.fitting(goal.with(goal.args.map(without(some))), goal.phrase!.readings).length > 0,
    );
    yield* this.report(goal);
    this.giveUp(goal, open ? goal.args.filter((_, slot) => open.includes(slot) && subjects.includes(slot)) : undefined);
    if (open) this.restate(goal, without(open));
  }

  /**
   * In a list that grows to the right, a choice at one element is no choice about all that follows. So of readings that
   * end in the same phrase, this is the one whose other members hold, or else get furthest. Undefined if several hold.
   */
  private *likeliest(goal: Goal, readings: readonly Reading[]): Work<Reading | undefined> {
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

  private *predicate(goal: Goal): Work<void> {
    const { stack, store } = this;
    // It may stand before the phrase that reads its name.
    const name = nameIn(goal);
    const unknowns = name && store.solidOf(name) ? [] : store.unknownsOf(subjectsOf(goal));
    for (let at = stack.length; unknowns.length > 0 && at-- > 0 && stack[at]!.parent === goal.parent;) {
      const next = stack[at]!;
      const isReader = next instanceof Goal && next.phrase !== undefined && environmentsOf(next).length === 0;
      if (isReader && store.unknownsOf(next.args).some((each) => unknowns.includes(each)))
        return void stack.splice(at, 0, goal);
    }
    if (this.waits(goal) && !this.isAwaited(goal)) return this.defer(goal);
    const subjects = subjectsOf(goal);
    const isGround = environmentsOf(goal).every((each) => store.solidOf(each));
    if (isGround && this.holes.touch(subjects)) return this.giveUp(goal);
    if (this.sweeping.has(goal) && this.sweep(goal)) return;
    let outcome = yield* this.settled([goal]);
    if (outcome === 'open' && isGround) outcome = yield* this.asked(goal);
    if (outcome === 'open') this.deferred.push(goal);
    if (outcome !== 'failed' || this.sweep(goal)) return;
    yield* this.report(goal);
    this.giveUp(goal);
  }

  /** Takes the one way of a predicate that is about lists alone, as `where DECS are distinct` is. */
  private sweep(goal: Goal): boolean {
    if (!goal.shape.sorts.every((sort) => spineOf(sort).length > 0) || goal.depth > this.text.length) return false;
    const ways = goal.args.length > 0 ? this.fitting(goal, this.stepper.rulesFor(goal)) : [];
    const height = this.stack.length;
    if (ways.length !== 1 || !this.take(goal, ways[0]!)) return false;
    for (const task of this.stack.slice(height)) this.sweeping.add(task);
    return true;
  }

  private take(goal: Goal, way: Way): boolean {
    const [mark, tasks] = [this.store.mark(), [] as Task[]];
    if (!this.stepper.take(goal, way, tasks)) return (this.store.undoTo(mark), false);
    for (let at = tasks.length; at-- > 0;) this.stack.push(tasks[at]!);
    return true;
  }

  /** Those whose heads fit. */
  private fitting<T extends Way>(goal: Goal, ways: readonly T[]): T[] {
    return ways.filter((way) => {
      const mark = this.store.mark();
      const fits = this.stepper.take(goal, way, []);
      this.store.undoTo(mark);
      return fits;
    });
  }

  private restate(goal: Goal, valueOf: (arg: Term, slot: number) => Term): void {
    const same = goal.with(goal.args.map(valueOf));
    this.stepper.record(goal, { kind: 'same', goal: same });
    this.stack.push(same);
  }

  private waits(goal: Goal): boolean {
    const { incomplete, store } = this;
    const isIncomplete = (term: Term): boolean => {
      const value = resolve(term);
      return !value.solid && (incomplete.has(value) || (!store.solidOf(value) && incomplete.add(value).size > 0));
    };
    return this.isPatient && environmentsOf(goal).some(isIncomplete);
  }

  /** A phrase that has a name or declarations to give is never held up. */
  private isHeld(goal: Goal): boolean {
    const { held, store } = this;
    if (held.size === 0 || !store.unknownsOf(subjectsOf(goal)).some((each) => held.has(each))) return false;
    const isOutput = (sort: Sort, slot: number): boolean => {
      const value = resolve(goal.args[slot]!);
      return value instanceof Variable && !held.has(value) && (isEnvironment(sort) || isEntry([sort]));
    };
    return goal.phrase === undefined || !goal.shape.sorts.some(isOutput);
  }

  private defer(goal: Goal): void {
    for (const each of this.store.unknownsOf(subjectsOf(goal))) if (!this.awaited.has(each)) this.held.add(each);
    this.deferred.push(goal);
  }

  private *report(goal: Goal): Work<void> {
    const fault = faultOf(goal, this.text, this.store, false);
    this.add(fault);
    if (this.suspect === undefined) return;
    // The explorer shows the way into the blind alley.
    const mark = this.store.mark();
    yield* this.solver.settle(this.solver.agendaOf([goal]));
    yield* this.suspect(goal, fault);
    this.store.undoTo(mark);
  }

  private add(fault: Fault): void {
    this.faults.push(fault);
    this.holes.doubt(fault);
    this.onFault?.(fault);
  }

  private giveUp(goal: Goal, lost: readonly Term[] = subjectsOf(goal)): void {
    const { store } = this;
    this.stepper.record(goal, { kind: 'lemma', lemma: 'excuse' });
    this.holes.fill(lost);
    if (goal.phrase !== undefined) return;
    // A predicate that would have made a new environment leaves the old one.
    const { args, shape } = goal;
    for (const [slot, sort] of shape.sorts.entries()) {
      const old = args.find((arg, at) => shape.sorts[at] === sort && store.solidOf(arg));
      const unknown = resolve(args[slot]!);
      if (old && isEnvironment(sort) && unknown instanceof Variable && unknown.sort === sort) store.bind(unknown, old);
    }
  }

  private *mendOrDefer(task: Task): Work<void> {
    const { length } = this.faults;
    const [left] = yield* this.mend([task], (tasks) => this.settled(tasks));
    if (left !== undefined) this.deferred.push(left);
    else if (this.faults.length > length && task instanceof Goal) this.holes.fill(subjectsOf(task));
  }

  /** Excuses one goal after another, until the tasks no longer fail. Returns them if they are still open. */
  private *mend(tasks: readonly Task[], solve: (tasks: readonly Task[]) => Work<Outcome>): Work<readonly Task[]> {
    const { store } = this;
    const mark = store.mark();
    let faults: Fault[] = [];
    const without = (some: readonly Fault[]): Task[] => {
      const excuses = some.map(({ goal }) => excuseFor(goal));
      return tasks.flatMap((task) => this.excused(task, excuses));
    };
    let left = tasks;
    let outcome = yield* solve(left);
    // An inquiry may blame a reading that was never meant, so it is given some more turns than there are to be faults.
    while (outcome === 'failed' && this.inquiries++ < this.maxErrors + SPARE_INQUIRIES) {
      const inquiry = new Inquiry(this.solver, this.text, this.allowance, this.suspect);
      const fault = yield* this.limited(inquiry.ofAgenda(this.solver.agendaOf(left)), 2 * this.allowance);
      store.undoTo(mark);
      if (fault === undefined || faults.some(({ goal }) => isAmong([excuseFor(goal)], excuseFor(fault.goal)))) break;
      faults.push(fault);
      this.onFault?.(fault);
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
    for (const fault of faults) this.add(fault);
    return outcome === 'open' ? left : [];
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
  private *settled(tasks: readonly Task[]): Work<Outcome> {
    const [mark, agenda] = [this.store.mark(), this.solver.agendaOf(tasks)];
    const isOpen = yield* this.solver.settle(agenda);
    if (isOpen && agenda.waiting.length === 0) return 'solved';
    this.store.undoTo(mark);
    return isOpen ? 'open' : 'failed';
  }

  /** A predicate may have many derivations, and yet one answer. */
  private *asked(goal: Goal): Work<Outcome> {
    const { answers, isComplete } = yield* this.keen.ask(goal);
    if (!isComplete || answers.length > 1 || answers[0]?.conditions.length) return 'open';
    const way = answers[0] && recall(goal, this.store.unknownsOf(goal.args), answers[0], this.stepper);
    return way && this.take(goal, way) ? 'solved' : 'failed';
  }

  private *searched(tasks: readonly Task[]): Work<Outcome> {
    const mark = this.store.mark();
    const holds = yield* this.limited(solved(this.solver, tasks), this.allowance);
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
