/*
 * Tabling: all the answers of a goal are kept, by variant and phrase. Goals that call each other are solved again and
 * again, under the oldest of them, until no answer is added. A goal whose answers have no end is not ready, which is
 * no failure: it waits until others narrow it.
 */
import { eachSolution } from '../unify/solutions.js';
import { Variable, clock, resolve, type Term } from '../unify/term.js';
import { variantOf, type Variant } from '../unify/variant.js';
import type { Effort } from './effort.js';
import { Entry, recall } from './entry.js';
import { Goal, termsOf, type Task, type Way } from './goal.js';
import type { Procedure } from './program.js';
import { contextOf, isBlind, patternOf } from './readiness.js';
import type { Stepper } from './stepper.js';
import { call, type Work } from './work.js';

interface Frame {
  readonly goal: Goal;
  readonly size: number;
  /** How many goals of its procedure below it on the stack are no smaller than the one before them. */
  readonly growth: number;
  /** The one before it, and the level of the first. */
  readonly previous: Frame | undefined;
  readonly first: number;
  /** The step by which the predicates with unknowns from here up must be solved. */
  readonly deadline: number;
  leans: number;
}

/** What the table needs of the solver. */
export interface Apart {
  readonly effort: Effort;
  readonly steps: number;
  /** Whether a goal with an environment is solved once for all its types. */
  readonly generalises: boolean;
  /** Calls `found` at each solution by these ways, until it returns false. Returns whether none was missed. */
  solveApart(
    goal: Goal,
    ways: readonly Way[],
    wanted: readonly Variable[],
    found: (conditions: readonly Task[]) => boolean,
  ): Work<boolean>;
}

export class Table {
  private readonly entries = new Map<string, Entry>();
  private readonly stack: Frame[] = [];
  private readonly latest = new Map<Procedure, Frame | undefined>();
  private readonly leaning: Entry[] = [];
  /** Once a goal has grown too often, no other may grow until the stack is down to this level. */
  private overgrown = Infinity;
  /** By how many more of the goals of each pattern have not been ready than have. */
  private readonly doubts = new Map<number, number>();
  /** The procedures that have been asked about one text, in one environment, with two types; and who asked first. */
  readonly varied: Set<Procedure> = new Set();
  private readonly firstAsked = new Map<string, Entry>();
  /** For calls that grow without reading text: the slots that are passed on as they are. */
  private readonly kept = new Map<Procedure, readonly boolean[]>();

  constructor(
    private readonly stepper: Stepper,
    private readonly solver: Apart,
  ) {}

  get isSolving(): boolean {
    return this.stack.length > 0;
  }

  /** Whether goals like this one have mostly not been ready. */
  isDoubtful(task: Task): boolean {
    return task instanceof Goal && (this.doubts.get(patternOf(task)) ?? 0) > 0;
  }

  forgetDoubts(): void {
    this.doubts.clear();
  }

  /** The entry of a task, if no goal has to be solved for it; else the work that gives it. */
  entryOf(task: Task): Entry | Work<Entry> {
    const variant = variantOf(termsOf(task), this.stepper.store);
    const { round } = this.solver.effort;
    const kind =
      task instanceof Goal
        ? `${task.shape.id}${task.plain ? '!' : ''} ${task.ban?.[0]!.link.id ?? ''} ${task.ban?.length ?? ''}`
        : '=';
    const key = `${kind} ${variant.key}${task instanceof Goal ? (task.phrase?.key ?? '') : ''}`;
    let entry = this.entries.get(key);
    if (entry === undefined || (entry.unreadyIn ?? round) < round) this.entries.set(key, (entry = new Entry(key)));
    if (entry.state === 'stale')
      return task instanceof Goal ? this.solve(task, variant, entry) : this.solveEquation(task, variant, entry);
    return this.read(entry);
  }

  private read(entry: Entry): Entry {
    if (entry.state === 'complete') return entry;
    const top = this.stack.at(-1)!;
    top.leans = Math.min(top.leans, entry.level);
    entry.read = Math.min(entry.read, entry.answers.length);
    return entry;
  }

  private solveEquation(task: Exclude<Task, Goal>, { unknowns, size }: Variant, entry: Entry): Entry {
    const { effort } = this.solver;
    const found = (): boolean =>
      entry.add(undefined, unknowns, [], this.stepper) && entry.answers.length <= effort.answers;
    const equation = task.kind === 'equation' ? task.equation : undefined;
    // A long run that leaves a choice leaves very many.
    const isVast = equation?.endless && equation.left.shape.mark !== undefined && size > 4 * effort.answers;
    const { store } = this.stepper;
    const isBlindGuess =
      equation?.endless &&
      equation.left.shape.mark === undefined &&
      !store.solidOf(equation.left) &&
      !store.solidOf(equation.right);
    const complete =
      equation && !isVast && eachSolution(store, [equation], effort.answers / (isBlindGuess ? 8 : 1), found);
    if (!complete && entry.state !== 'complete') entry.unreadyIn = effort.round;
    entry.state = 'complete';
    return entry;
  }

  private *solve(goal: Goal, { unknowns, size }: Variant, entry: Entry): Work<Entry> {
    const { stack, leaning, solver } = this;
    const { effort } = solver;
    const { store } = this.stepper;
    const level = stack.length;
    const previous = this.latest.get(goal.procedure);
    const grows = previous !== undefined && size >= previous.size && previous.goal.phrase?.key === goal.phrase?.key;
    const growth = goal.phrase && !grows ? 0 : (previous?.growth ?? 0) + Number(grows);
    if (grows && goal.phrase) this.kept.set(goal.procedure, passedOn(previous.goal, goal));
    const isOpen = goal.phrase === undefined && unknowns.length > 0;
    const deadline = isOpen ? Math.min(stack.at(-1)?.deadline ?? Infinity, solver.steps + effort.steps) : Infinity;
    const isOvergrown =
      grows && (level > this.overgrown || growth > effort.growth(unknowns.length === 0) + (goal.phrase ? 2 : 0));
    if (isOvergrown) this.overgrown = Math.min(this.overgrown, previous.first);
    const isWary = isOpen && effort.isGentle;
    if (isOvergrown || (isWary && isBlind(goal, unknowns, store)) || solver.steps > deadline) {
      this.entries.delete(entry.key);
      return Object.assign(entry, { state: 'complete', unreadyIn: effort.round });
    }

    const first = growth > 0 ? previous!.first : level;
    const frame: Frame = { goal, size, growth, previous, first, deadline, leans: Infinity };
    stack.push(frame);
    this.latest.set(goal.procedure, frame);
    Object.assign(entry, { state: 'active', level });
    const firstLeaning = leaning.length;
    const born = clock.now;
    const isGuess = (unknown: Variable): boolean => unknown.born >= born && unknown.sort.cyclic;
    // An answer that is made up of new unknowns, which can grow, is seldom the last.
    const isMadeUp = (each: Variable): boolean =>
      !(resolve(each) instanceof Variable) && store.unknownsOf([each]).some(isGuess);
    const found = (conditions: readonly Task[]): boolean =>
      !(isWary && unknowns.some(isMadeUp)) &&
      entry.add(goal, unknowns, conditions, this.stepper) &&
      entry.answers.length <= effort.answers;
    let complete = true;
    for (let pass = 0; ; pass++) {
      const ways = (yield* this.inGeneral(goal, entry)) ?? this.stepper.waysOf(goal);
      complete =
        ways !== 'wait' &&
        pass < (isWary ? 1 : effort.passes) &&
        (yield* solver.solveApart(goal, ways, unknowns, found));
      if (!complete || frame.leans !== level) break;
      const circle = [entry, ...leaning.slice(firstLeaning)];
      if (circle.every(({ read, answers }) => read >= answers.length)) break;
      for (const each of circle) each.read = Infinity;
      for (const each of leaning.splice(firstLeaning)) each.state = 'stale';
    }
    stack.pop();
    this.latest.set(goal.procedure, previous);
    if (level <= this.overgrown) this.overgrown = Infinity;

    // It is better left as it is than traded for its conditions.
    if (isOpen && entry.vague > 0 && entry.vague === entry.answers.length) complete = false;
    const isSettled = entry.state === 'complete';
    if (!complete && !isSettled) entry.unreadyIn = effort.round;
    const pattern = patternOf(goal);
    this.doubts.set(pattern, (this.doubts.get(pattern) ?? 0) + (entry.unreadyIn === undefined ? -1 : 1));
    if (frame.leans < level && !isSettled) {
      entry.state = 'leaning';
      leaning.push(entry);
      for (let at = firstLeaning; at < leaning.length; at++) leaning[at]!.level = frame.leans;
      const top = stack.at(-1)!;
      top.leans = Math.min(top.leans, frame.leans);
      return entry;
    }
    entry.state = 'complete';
    entry.keys = undefined;
    for (const each of leaning.splice(firstLeaning)) {
      if (complete && !isSettled) each.state = 'complete';
      else if (isSettled) this.entries.delete(each.key);
      else Object.assign(each, { state: 'complete', unreadyIn: effort.round });
    }
    return entry;
  }

  /**
   * A call that grows without reading text is solved once, with the growing part unknown; and so is one that is asked
   * for one type after another. The answers of that are the ways of this.
   */
  private *inGeneral(goal: Goal, own: Entry): Work<Way[] | undefined> {
    const isAsked = goal.phrase !== undefined || goal.parent?.phrase !== undefined;
    const context = this.solver.generalises && isAsked ? contextOf(goal.shape) : undefined;
    const grown = goal.phrase && this.kept.get(goal.procedure);
    const kept = grown ?? context;
    const { store } = this.stepper;
    const isFree = (arg: Term, slot: number): boolean =>
      arg instanceof Variable &&
      arg.sort === goal.shape.sorts[slot] &&
      goal.args.findIndex((each) => resolve(each) === arg) === slot;
    if (kept === undefined || goal.args.every((arg, slot) => kept[slot] || isFree(resolve(arg), slot)))
      return undefined;
    const general = goal.with(goal.args.map((arg, slot) => (kept[slot] ? arg : new Variable(goal.shape.sorts[slot]!))));
    const unknowns = store.unknownsOf(general.args);
    if (this.solver.effort.isGentle ? this.isDoubtful(general) : !grown) return undefined;
    if (!grown && !this.varied.has(goal.procedure)) {
      const { key } = variantOf(general.args, store);
      const subject = `${goal.shape.id} ${key}${goal.phrase?.key ?? ''}`;
      if ((this.firstAsked.get(subject) ?? this.firstAsked.set(subject, own).get(subject)) === own) return undefined;
      this.varied.add(goal.procedure);
    }
    const known = this.entryOf(general);
    const entry = known instanceof Entry ? known : yield* call(known);
    if (entry.unreadyIn !== undefined) return undefined;
    return entry.answers.map((answer) => ({
      name: 'general',
      take: (tasks) => {
        if (!recall(general, unknowns, answer, this.stepper).take(tasks)) return false;
        this.stepper.record(goal, { kind: 'same', goal: general });
        return general.args.every((arg, slot) => kept[slot] || store.unify(arg, goal.args[slot]!));
      },
    }));
  }
}

function passedOn(outer: Goal, inner: Goal): boolean[] {
  return inner.args.map(
    (arg, slot) => resolve(arg) === resolve(outer.args[slot]!) && !(resolve(arg) instanceof Variable),
  );
}
