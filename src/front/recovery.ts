/*
 * Finds the faults of a text that has no derivation. It goes through the phrases from left to right, so that of two
 * that disagree the later fails. A goal that fails is given up, and what it would have fixed is filled with holes.
 */
import { Waiting, independent } from '../solve/agenda.js';
import { isTerminal } from '../solve/clause.js';
import { Effort } from '../solve/effort.js';
import { recall } from '../solve/entry.js';
import { Goal, isRead, type Task, type Way } from '../solve/goal.js';
import { declaredBy } from '../solve/readiness.js';
import { Solver } from '../solve/solver.js';
import type { Stepper } from '../solve/stepper.js';
import type { Work } from '../solve/work.js';
import { spineOf } from '../unify/kinds.js';
import type { Store } from '../unify/store.js';
import { Variable, resolve, type Term } from '../unify/term.js';
import { Choices, type Outcome } from './choices.js';
import { faultOf, type Fault } from './fault.js';
import { Holes } from './holes.js';
import type { Suspect } from './inquiry.js';
import { Patience } from './patience.js';
import { environmentsOf, isEnvironment, nameIn, subjectsOf } from './roles.js';

/** A pass settles what the one before has declared. What is left after so many is solved all together. */
const MOST_PASSES = 48;
const KEEN_STEPS = 1024;
const TASKS_BETWEEN_PAUSES = 1024;

export class Recovery {
  /** In no order, and with some that only follow from others. */
  readonly faults: Fault[] = [];
  readonly holes: Holes;
  private readonly stepper: Stepper;
  private readonly store: Store;
  /** For predicates that the first round of a parse gives up too soon. */
  private readonly keen: Solver;
  private readonly choices: Choices;
  private readonly patience: Patience;
  /** The tasks of this pass, the next on top, and those that wait for another. */
  private stack: Task[] = [];
  private deferred: Task[] = [];
  /** Whether a phrase has been parted from its environment. Guesses at what is then unknown have no end. */
  private isOpenEnded = false;
  /** Members of a failed predicate that goes over a list, which may fail at several elements. */
  private readonly sweeping = new WeakSet<Task>();

  constructor(
    solver: Solver,
    private readonly text: string,
    maxErrors: number,
    /** Hears of each fault as soon as it is found. */
    private readonly onFault: (fault: Fault) => void,
    private readonly suspect?: Suspect | undefined,
  ) {
    ({ stepper: this.stepper, store: this.store } = solver);
    this.keen = new Solver(this.stepper, new Effort(0, KEEN_STEPS), { reads: true });
    this.holes = new Holes(this.store);
    this.patience = new Patience(this.store);
    this.choices = new Choices(solver, text, maxErrors, onFault, suspect);
  }

  *run(tasks: readonly Task[]): Work<void> {
    const { store, patience } = this;
    const isInDoubt = (task: Task): boolean =>
      task instanceof Goal && (task.phrase?.readings.length ?? 0) > 1 && declaredBy(task, store).length > 0;
    for (let passes = 0; tasks.length > 0 && passes < MOST_PASSES; passes++) {
      const hasMoved = yield* this.pass(tasks);
      tasks = this.deferred;
      if (hasMoved || patience.await(tasks)) continue;
      const { length } = tasks;
      if (!patience.isLost && (tasks = yield* this.solveAwaited(tasks)).length < length) continue;
      if (patience.isLost || tasks.some(isInDoubt)) break;
      patience.isLost = true;
    }
    if (this.isOpenEnded) return;
    const waiting = tasks.map((task) => new Waiting(task, store.bound));
    for (const group of independent(waiting, [], () => false, store).slice(1))
      for (const fault of (yield* this.choices.mend(
        group.map(({ task }) => task),
        true,
      )).faults)
        this.add(fault);
  }

  /**
   * Solves all at once what the environments wait for, as two types that contain each other must be. Returns the tasks
   * that are left, with any that failed.
   */
  private *solveAwaited(tasks: readonly Task[]): Work<readonly Task[]> {
    const { store, patience } = this;
    const { solver } = this.choices;
    const batch = new Set(
      tasks.filter((task) => !(task instanceof Goal) || (!task.phrase && patience.isAwaited(task))),
    );
    while (batch.size > 0) {
      const [mark, agenda] = [store.mark(), solver.agendaOf([...batch])];
      if (yield* solver.settle(agenda)) {
        // An equation that has been cut leaves others, which do not know it for their origin.
        const open = new Set(
          agenda.waiting.map(({ task }) => ancestryOf(task).find((each) => batch.has(each)) ?? task),
        );
        return [...tasks.filter((task) => !batch.has(task) || open.delete(task)), ...open];
      }
      store.undoTo(mark);
      if (!ancestryOf(solver.failed!).some((each) => batch.delete(each))) break;
    }
    return tasks;
  }

  /** Returns whether any task has been done. */
  private *pass(tasks: readonly Task[]): Work<boolean> {
    [this.stack, this.deferred] = [tasks.toReversed(), []];
    this.patience.beginPass();
    let count = 0;
    for (let task; (task = this.stack.pop()) !== undefined;) {
      if (++count % TASKS_BETWEEN_PAUSES === 0) yield 'pause';
      if (!(task instanceof Goal)) yield* this.mendOrDefer(task);
      else if (this.patience.isHeld(task)) this.defer(task);
      else if (task.phrase === undefined) yield* this.predicate(task);
      else if (!this.takeOnly(task)) yield* this.phrase(task);
    }
    return count > this.deferred.length;
  }

  /** The usual case: a phrase with one reading, and no hole. */
  private takeOnly(goal: Goal): boolean {
    const { readings } = goal.phrase!;
    const only = readings.length === 1 && !readings[0]!.cyclic && this.holes.testedIn(goal, readings).length === 0;
    return only && this.take(goal, readings[0]!);
  }

  private *phrase(goal: Goal): Work<void> {
    const { holes } = this;
    const tested = this.holes.testedIn(goal, goal.phrase!.readings);
    if (tested.length > 0) return this.restate(goal, (arg, slot) => (tested.includes(slot) ? holes.opened(arg) : arg));
    const readings = this.fitting(goal, goal.phrase!.readings);
    if (readings.length === 1 && !readings[0]!.cyclic) return void this.take(goal, readings[0]!);
    if (readings.length > 0) {
      if (this.patience.waits(goal)) return this.defer(goal);
      const reading = yield* this.choices.likeliest(goal, readings);
      if (reading) return void this.take(goal, reading);
      const parts = this.choices.parted(goal, readings);
      return parts ? void this.stack.push(...parts.reverse()) : yield* this.mendOrDefer(goal);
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
    yield* this.report(isPartOfType(goal) ? goal.parent! : goal);
    this.giveUp(goal, open ? goal.args.filter((_, slot) => open.includes(slot) && subjects.includes(slot)) : undefined);
    this.isOpenEnded ||= open === slots && slots.length > subjects.length;
    if (open) this.restate(goal, without(open));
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
    if (this.holes.bearOn(goal) && this.onlyLooksUp(goal)) return this.giveUp(goal);
    if (this.patience.waits(goal) && !this.patience.isAwaited(goal)) return this.defer(goal);
    const isGround = environmentsOf(goal).every((each) => store.solidOf(each));
    if (isGround && store.unknownsOf(goal.args).length > 0 && this.holes.isContested(goal)) return this.giveUp(goal);
    if (this.sweeping.has(goal) && this.sweep(goal)) return;
    let outcome = yield* this.choices.settled([goal]);
    if (outcome === 'open' && isGround) outcome = yield* this.asked(goal);
    if (outcome === 'open') this.deferred.push(goal);
    if (outcome !== 'failed' || this.sweep(goal)) return;
    yield* this.report(goal);
    this.giveUp(goal);
  }

  /** Whether each of its environments is known, or is a table that it is to find in one of another kind. */
  private onlyLooksUp({ args, shape: { sorts } }: Goal): boolean {
    const known = sorts.filter((sort, slot) => isEnvironment(sort) && this.store.solidOf(args[slot]!));
    const isFound = (slot: number): boolean =>
      resolve(args[slot]!) instanceof Variable && known.length > 0 && !known.includes(sorts[slot]!);
    return args.every((arg, slot) => !isEnvironment(sorts[slot]!) || this.store.solidOf(arg) || isFound(slot));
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

  private defer(goal: Goal): void {
    this.patience.hold(goal);
    this.deferred.push(goal);
  }

  private *report(goal: Goal): Work<void> {
    const fault = faultOf(goal, this.text, this.store, false);
    // A stand-in must not be told as if the text had it.
    const { registers, call } = fault.goal;
    for (const [at, term] of registers.entries())
      if (term && !isEnvironment(call.link.sorts[at]!)) registers[at] = this.holes.opened(term);
    this.add(fault);
    if (this.suspect === undefined) return;
    // The explorer shows the way into the blind alley.
    const mark = this.store.mark();
    const { solver } = this.choices;
    yield* solver.settle(solver.agendaOf([goal]));
    yield* this.suspect(goal, fault);
    this.store.undoTo(mark);
  }

  private add(fault: Fault): void {
    this.faults.push(fault);
    this.holes.doubt(fault);
    this.onFault(fault);
  }

  private giveUp(goal: Goal, lost: readonly Term[] = subjectsOf(goal)): void {
    const { store } = this;
    this.stepper.record(goal, { kind: 'lemma', lemma: 'excuse' });
    this.holes.fill(lost);
    if (goal.phrase !== undefined) return;
    // A predicate that would have made a new environment leaves the old one. A table that it would have found is a hole.
    const { args, shape } = goal;
    for (const [slot, sort] of shape.sorts.entries()) {
      const unknown = resolve(args[slot]!);
      if (!isEnvironment(sort) || !(unknown instanceof Variable)) continue;
      const old = args.find((arg, at) => shape.sorts[at] === unknown.sort && store.solidOf(arg));
      if (old) store.bind(unknown, old);
      else if (environmentsOf(goal).some((each) => store.solidOf(each))) this.holes.fill([unknown]);
    }
  }

  private *mendOrDefer(task: Task): Work<void> {
    const { faults, left } = yield* this.choices.mend([task], false);
    for (const fault of faults) this.add(fault);
    this.deferred.push(...left);
    if (left.length === 0 && faults.length > 0 && task instanceof Goal) this.holes.fill(subjectsOf(task));
  }

  /** A predicate may have many derivations, and yet one answer. */
  private *asked(goal: Goal): Work<Outcome> {
    const { answers, isComplete } = yield* this.keen.ask(goal);
    if (!isComplete || answers.length > 1 || answers[0]?.conditions.length) return 'open';
    const way = answers[0] && recall(goal, this.store.unknownsOf(goal.args), answers[0], this.stepper);
    return way && this.take(goal, way) ? 'solved' : 'failed';
  }
}

/** A task, and the predicates that have led to it. */
function ancestryOf(task: Task): Task[] {
  const line = [task];
  for (const each of line) {
    const above = (each instanceof Goal && each.taker) || each.parent;
    if (above && !isRead(above)) line.push(above);
  }
  return line;
}

/** Whether a terminal must spell a value that its phrase was asked for, as the unit in `2[s]` must. That phrase is then to blame. */
function isPartOfType({ call, parent, phrase }: Goal): boolean {
  const { head, members } = call.link.clause;
  const isAskedFor = members[call.member]!.args.some((arg) => head.args.includes(arg));
  return (
    isAskedFor &&
    !!parent &&
    environmentsOf(parent).length > 0 &&
    phrase!.readings.every(({ link }) => isTerminal(link.clause))
  );
}
