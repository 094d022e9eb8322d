/* The part of the schedule that says how far a goal is solved apart: most that have no end of answers show it early. */
import { Variable, clock, resolve } from '../unify/term.js';
import { variantOf, type Variant } from '../unify/variant.js';
import { Goal, type Task } from './goal.js';
import type { Procedure } from './program.js';
import { contextOf, isBlind, patternOf } from './readiness.js';
import type { Attempt, Progress } from './schedule.js';

interface Frame {
  readonly goal: Goal;
  readonly size: number;
  /** How many goals of its procedure on the stack are no smaller than the one before them; and of those, with unknowns. */
  readonly growth: number;
  readonly openGrowth: number;
  /** The one before it, and the level of the first. */
  readonly previous: Frame | undefined;
  readonly first: number;
  /** The step by which the predicates with unknowns from here up must be solved. */
  readonly deadline: number;
}

export class Attempts {
  /** The procedures that have been asked about one text, in one environment, with two types. */
  readonly varied: Set<Procedure> = new Set();
  private readonly firstAsked = new Map<string, string>();
  private readonly stack: Frame[] = [];
  private readonly latest = new Map<Procedure, Frame | undefined>();
  /** Once a goal has grown too often, no other may grow until the stack is down to this level. */
  private overgrown = Infinity;
  /** In this round: by how many more of the goals of each pattern have not been ready than have. */
  private doubts = { round: NaN, byPattern: new Map<number, number>() };
  /** For calls that grow without reading text: the slots that are passed on as they are. */
  private readonly passedOn = new Map<Procedure, readonly boolean[]>();

  constructor(private readonly solver: Progress) {}

  /** Whether the goal in hand is a phrase. */
  get isReading(): boolean {
    return this.stack.at(-1)?.goal.phrase !== undefined;
  }

  /** Whether goals like this one have mostly not been ready. */
  isDoubtful(task: Task): boolean {
    const { round, byPattern } = this.doubts;
    return task instanceof Goal && round === this.solver.effort.round && (byPattern.get(patternOf(task)) ?? 0) > 0;
  }

  begin(goal: Goal, variant: Variant, level: number): Attempt | undefined {
    const { stack, solver } = this;
    const { effort, stepper } = solver;
    const { unknowns, size } = variant;
    this.unwind(level);
    const previous = this.latest.get(goal.procedure);
    const grows = previous !== undefined && size >= previous.size && previous.goal.phrase?.key === goal.phrase?.key;
    const growth = goal.phrase && !grows ? 0 : (previous?.growth ?? 0) + Number(grows);
    const openGrowth = growth === 0 ? 0 : previous!.openGrowth + Number(grows && unknowns.length > 0);
    if (grows && goal.phrase) this.passedOn.set(goal.procedure, sharedSlots(previous.goal, goal));
    const isOvergrown = growth > effort.growth || openGrowth > effort.openGrowth + (goal.phrase ? 2 : 0);
    if (grows && (level > this.overgrown || isOvergrown)) {
      this.overgrown = Math.min(this.overgrown, previous.first);
      return undefined;
    }
    const isOpen = goal.phrase === undefined && unknowns.length > 0;
    const deadline = isOpen ? Math.min(stack.at(-1)?.deadline ?? Infinity, solver.steps + effort.steps) : Infinity;
    const isWary = isOpen && effort.isGentle;
    if (solver.steps > deadline || (isWary && isBlind(goal, unknowns, stepper.store))) return undefined;

    const frame = { goal, size, growth, openGrowth, previous, first: growth > 0 ? previous!.first : level, deadline };
    stack.push(frame);
    this.latest.set(goal.procedure, frame);
    const born = clock.now;
    // An answer that is made up of new unknowns, which can grow, is seldom the last.
    const isMadeUp = (each: Variable): boolean =>
      !(resolve(each) instanceof Variable) &&
      stepper.store.unknownsOf([each]).some((unknown) => unknown.born >= born && unknown.sort.cyclic);
    let [passes, least, shrankIn] = [0, Infinity, NaN];
    return {
      kept: () => this.keptOf(goal, variant),
      goesRound: (pass) => {
        passes = pass;
        return pass < (isWary ? 1 : effort.passes) || shrankIn === pass - 1;
      },
      takes: () => {
        // Answers that get smaller have an end, however many times a name can be dereferenced.
        const size = goal.phrase && passes >= effort.passes - 1 ? variantOf(unknowns, stepper.store).size : Infinity;
        if (size < least) [least, shrankIn] = [size, passes];
        return !(isWary && unknowns.some(isMadeUp));
      },
      end: (isComplete) => {
        this.unwind(level);
        if (this.doubts.round !== effort.round) this.doubts = { round: effort.round, byPattern: new Map() };
        const [{ byPattern }, pattern] = [this.doubts, patternOf(goal)];
        byPattern.set(pattern, (byPattern.get(pattern) ?? 0) + (isComplete ? -1 : 1));
      },
    };
  }

  private unwind(level: number): void {
    while (this.stack.length > level) {
      const { goal, previous } = this.stack.pop()!;
      this.latest.set(goal.procedure, previous);
    }
    if (level <= this.overgrown) this.overgrown = Infinity;
  }

  /**
   * A call that grows without reading text, as `ref MODE value` does from `MODE value`, is solved once with the growing
   * part unknown. So is a goal that is asked for one type after another.
   */
  private keptOf(goal: Goal, { key }: Variant): readonly boolean[] | undefined {
    const { reads, effort, stepper } = this.solver;
    const grown = goal.phrase && this.passedOn.get(goal.procedure);
    const kept = grown ?? (reads && (goal.phrase ?? goal.parent?.phrase) ? contextOf(goal.shape) : undefined);
    const general = kept && goal.generalised(kept, stepper.store);
    if (!general || (effort.isGentle ? this.isDoubtful(general) : !grown)) return undefined;
    if (grown || this.varied.has(goal.procedure)) return kept;
    const subject = `${goal.shape.id} ${variantOf(general.args, stepper.store).key}${goal.phrase?.key ?? ''}`;
    if (!this.firstAsked.has(subject)) this.firstAsked.set(subject, key);
    if (this.firstAsked.get(subject) === key) return undefined;
    this.varied.add(goal.procedure);
    return kept;
  }
}

function sharedSlots(outer: Goal, inner: Goal): boolean[] {
  return inner.args.map(
    (arg, slot) => resolve(arg) === resolve(outer.args[slot]!) && !(resolve(arg) instanceof Variable),
  );
}
