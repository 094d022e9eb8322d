/*
 * The lemma that a cycle of rules changes only counts, each by the same amount in every round, so that k rounds are
 * one step. It is proved by going round once with unknowns for the counts. Each count is then linear in the round, so
 * if the rules fit the first round and the last, they fit all between.
 */
import { add, multiply, negate, quotient, remainder, type Count } from '../notion/count.js';
import { Goal, termsOf, type Move, type Reading, type RuleProof, type Task } from '../solve/goal.js';
import type { Call, Procedure } from '../solve/program.js';
import type { Lemma, Shortcut, Stepper } from '../solve/stepper.js';
import { lengthOf, progressionOf, Sum } from '../unify/counts.js';
import { compare } from '../unify/solutions.js';
import { Tally, Variable, resolve, type Term } from '../unify/term.js';

/** Smaller counts are as quickly taken a step at a time, and their derivations are easier to read. */
const LARGE = 16;
/** A count that would take too long, and had better wait until the stride is known. */
const HUGE = 10_000;
const LONGEST_CYCLE = 8;

interface Step {
  readonly reading: Reading;
  /** The member that goes on. */
  readonly call: Call;
}

/** One round, with unknowns for the counts that change. */
interface Round {
  /** The goals of its steps, and then the one that begins the next round. */
  readonly goals: readonly Goal[];
  readonly aside: readonly Task[];
}

export class Inductions implements Lemma {
  readonly name = 'induction';
  /** For each cycle: which slots change. Null if it changes more than counts. */
  private readonly changing = new Map<string, readonly boolean[] | null>();

  shortcutFor({ shape }: Procedure): Shortcut | undefined {
    if (!shape.sorts.some(({ mark, cyclic }) => mark !== undefined && cyclic)) return undefined;
    return { isTest: false, waysOf: (goal, stepper) => this.waysOf(goal, stepper) };
  }

  private waysOf(goal: Goal, stepper: Stepper): Move[] | 'wait' | undefined {
    const { store } = stepper;
    const cycle = cycleTo(goal);
    if (cycle === undefined) return undefined;
    const key = cycle.map(({ call }) => `${call.link.id}.${call.member}`).join();
    if (!this.changing.has(key)) this.changing.set(key, changingSlots(goal, cycle, stepper));
    const changing = this.changing.get(key);
    if (!changing) return undefined;
    const largest = Math.max(...goal.args.map((arg, slot) => (changing[slot] ? countIn(resolve(arg), stepper) : 0)));
    // Text whose length is open is made a step at a time, so that the shortest comes first.
    const isOpen = goal.phrase !== undefined && !goal.args.every((arg, slot) => !changing[slot] || store.solidOf(arg));
    if (largest < (isOpen ? HUGE : LARGE)) return undefined;

    const mark = store.mark();
    const round = goRound(goal, cycle, changing, stepper);
    const applies = round && stridesOf(round, changing, stepper) !== undefined;
    store.undoTo(mark);
    if (!applies)
      return round && largest > HUGE && !goal.args.every((arg, slot) => changing[slot] || store.solidOf(arg))
        ? 'wait'
        : undefined;

    const ban = cycle.map(({ call }) => call);
    const none: Move['take'] = (tasks) => {
      const same = Object.assign(goal.with(goal.args), { ban });
      stepper.record(goal, { kind: 'same', goal: same });
      return tasks.push(same) > 0;
    };
    const some = (all: boolean): Move => ({
      name: this.name,
      take: (tasks) => takeRounds(goal, cycle, changing, all, stepper, tasks),
    });
    return [{ name: 'same', take: none }, some(true), some(false)];
  }
}

function countIn(term: Term, { store }: Stepper): number {
  return Number(term instanceof Tally ? term.count : lengthOf(term, store).count);
}

/** The steps from the nearest ancestor of the same procedure down to a goal. */
function cycleTo(goal: Goal): Step[] | undefined {
  let length = 0;
  for (let below = goal; ; below = below.parent!) {
    const { parent, reading, call, procedure, phrase }: Goal = below;
    if (!parent || ++length > LONGEST_CYCLE || call.procedure !== procedure || reading!.link.clause.kind !== 'rule')
      return undefined;
    if ((parent.phrase === undefined) !== (phrase === undefined)) return undefined;
    if (parent.procedure === goal.procedure) break;
  }
  const steps: Step[] = [];
  for (let below = goal; steps.length < length; below = below.parent!)
    steps.push({ reading: below.reading!, call: below.call });
  return steps.reverse();
}

/** Undefined if the rules do not fit, or not in just one way. The caller undoes it. */
function goRound(
  goal: Goal,
  cycle: readonly Step[],
  changing: readonly boolean[],
  stepper: Stepper,
): Round | undefined {
  const goals = [
    goal.with(goal.args.map((arg, slot) => (changing[slot] ? new Variable(goal.shape.sorts[slot]!) : arg))),
  ];
  const aside: Task[] = [];
  for (const { reading, call } of cycle) {
    const tasks: Task[] = [];
    if (!stepper.take(goals.at(-1)!, reading, tasks)) return undefined;
    for (const task of tasks) {
      if (task instanceof Goal && task.call === call) goals.push(task);
      else if (task instanceof Goal ? hasOneText(task) : task.kind === 'difference') aside.push(task);
      else return undefined;
    }
  }
  return { goals, aside };
}

/** Every round has the same derivation on the side, so that must leave no choice of text. */
function hasOneText({ phrase }: Goal): boolean {
  const [only, other] = phrase?.readings ?? [];
  return phrase === undefined || (other === undefined && only!.parts.every((part) => part === undefined));
}

function changingSlots(goal: Goal, cycle: readonly Step[], stepper: Stepper): boolean[] | null {
  const { store } = stepper;
  const mark = store.mark();
  const round = goRound(
    goal,
    cycle,
    goal.args.map(() => true),
    stepper,
  );
  const changing = round?.goals[0]!.args.map(
    (arg, slot) => compare(store, arg, round.goals.at(-1)!.args[slot]!) !== 'same',
  );
  let applies = changing?.includes(true) && changing.every((changes, slot) => !changes || goal.shape.sorts[slot]!.mark);
  if (applies) {
    const fixed = store.unknownsOf(round!.goals[0]!.args.filter((_, slot) => !changing![slot]));
    const counts = store.unknownsOf([round!.goals[0]!, round!.goals.at(-1)!].flatMap(({ args }) => args));
    const isFixed = (task: Task): boolean =>
      store
        .unknownsOf(termsOf(task))
        .every((each) => fixed.includes(each) || (!counts.includes(each) && !(task as Goal).phrase));
    applies = round!.aside.every(isFixed);
  }
  store.undoTo(mark);
  return applies ? changing! : null;
}

/** How much each unknown of a round grows by from one round to the next. Undefined if that is not one number. */
function stridesOf(
  { goals }: Round,
  changing: readonly boolean[],
  { store }: Stepper,
): Map<Variable, Count> | undefined {
  const [first, next] = [goals[0]!, goals.at(-1)!];
  const strides = new Map<Variable, Count>(
    store.unknownsOf(first.args.filter((_, slot) => !changing[slot])).map((each) => [each, 0]),
  );
  let open = [...first.args.keys()].filter((slot) => changing[slot]);
  for (let before = Infinity; open.length > 0 && open.length < before;) {
    before = open.length;
    const left: number[] = [];
    for (const slot of open) {
      const now = lengthOf(first.args[slot]!, store);
      const change = new Sum().add(lengthOf(next.args[slot]!, store), 1).add(now, -1);
      const unknown = [...now.times.keys()].filter((each) => !strides.has(each));
      if (change.times.size > 0) return undefined;
      const rest = add(change.count, negate(growthOf(now, strides)));
      if (unknown.length > 1) left.push(slot);
      else if (unknown.length === 0 && rest !== 0) return undefined;
      else if (unknown.length === 1) {
        const [times, progression] = [now.times.get(unknown[0]!)!, progressionOf(unknown[0]!.sort)];
        if (!progression || remainder(rest, multiply(times, progression.stride)) !== 0) return undefined;
        strides.set(unknown[0]!, quotient(rest, times));
      }
    }
    open = left;
  }
  const isCount = ({ call: { link }, registers }: Goal, at: number): boolean =>
    link.clause.sorts[at]!.mark !== undefined ||
    !store.unknownsOf([store.build(link.values[at]!, registers, link.sorts)]).some((each) => strides.get(each));
  const areCounts = goals.slice(1).every((goal) => goal.call.link.values.every((_, at) => isCount(goal, at)));
  return open.length === 0 && areCounts ? strides : undefined;
}

function growthOf({ times }: Sum, strides: ReadonlyMap<Variable, Count>): Count {
  let growth: Count = 0;
  for (const [unknown, factor] of times) growth = add(growth, multiply(factor, strides.get(unknown) ?? 0));
  return growth;
}

/**
 * One round or more, and then anything but another. If a known count runs down: `all` the rounds that it allows, or else
 * fewer. Rules whose guards exclude each other then refute the second at once, and the first leaves no unknown.
 */
function takeRounds(
  goal: Goal,
  cycle: readonly Step[],
  changing: readonly boolean[],
  all: boolean,
  stepper: Stepper,
  tasks: Task[],
): boolean {
  const { store } = stepper;
  const round = goRound(goal, cycle, changing, stepper)!;
  const strides = stridesOf(round, changing, stepper)!;
  const [body, next] = [round.goals[0]!, round.goals.at(-1)!];
  for (const { proof } of round.goals.slice(0, -1)) {
    if (proof === undefined) continue;
    const { link, registers } = proof as RuleProof;
    const values = stepper.valuesOf(link, registers);
    const growth = values.map((value, at) =>
      link.clause.sorts[at]!.mark ? growthOf(lengthOf(value, store), strides) : 0,
    );
    Object.assign(proof, { growth });
  }
  const sums = next.args.map((arg, slot) => (changing[slot] ? lengthOf(arg, store) : undefined));
  if (!body.args.every((arg, slot) => !changing[slot] || store.unify(arg, goal.args[slot]!))) return false;

  let most: Count | undefined;
  for (const [unknown, stride] of strides) {
    const known = stride < 0 ? lengthOf(unknown, store) : undefined;
    if (known === undefined || known.times.size > 0) continue;
    const rounds = quotient(add(known.count, -progressionOf(unknown.sort)!.least), negate(stride));
    if (most === undefined || rounds < most) most = rounds;
  }
  if (most === undefined ? all : !all && most === 0) return false;
  const { mark } = goal.shape.sorts[changing.indexOf(true)]!;
  const counter = (of: string): Variable => new Variable(store.planner.sorts.ofMark(of).star);
  const more = all ? store.tally(mark!, most!) : counter(mark!);
  const pairs: [Term, Term][] = [];
  const run = (of: string, count: Count, ...addends: [Term, Count][]): Term =>
    store.tally(
      of,
      count,
      addends.map(([variable, times]) => ({ variable: resolve(variable), times })),
    );
  if (!all && most !== undefined) pairs.push([run(mark!, 1, [more, 1], [counter(mark!), 1]), run(mark!, most)]);
  const lasts = new Map<Variable, Term>();
  for (const [unknown, stride] of strides) {
    if (stride === 0) continue;
    const [last, own] = [new Variable(unknown.sort), unknown.sort.mark!];
    const [smaller, larger] = stride < 0 ? [last, unknown] : [unknown, last];
    lasts.set(unknown, last);
    pairs.push([run(own, 0, [smaller, 1], [more, stride < 0 ? negate(stride) : stride]), larger]);
  }
  const args = sums.map((sum, slot) =>
    sum
      ? run(
          goal.shape.sorts[slot]!.mark!,
          sum.count,
          ...Array.from(sum.times, ([each, times]): [Term, Count] => [lasts.get(each) ?? each, times]),
        )
      : next.args[slot]!,
  );
  const rest = Object.assign(next.with(args), { ban: cycle.map(({ call }) => call) });
  stepper.record(next, { kind: 'next' });
  stepper.record(goal, { kind: 'rounds', more, body, rest });
  tasks.push(...round.aside, rest);
  return store.unifyAll(pairs);
}
