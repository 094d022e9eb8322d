/* Which goal is guilty, where a text leaves choices and each of them fails. It goes over the failed goals again. */
import { Agenda, independent, type Waiting } from '../solve/agenda.js';
import { recall } from '../solve/entry.js';
import { Goal, isRead, type Reading, type Task, type Way } from '../solve/goal.js';
import { Heuristics } from '../solve/heuristics.js';
import { repeatsOf } from '../solve/loops.js';
import { contextOf, declaredBy } from '../solve/readiness.js';
import type { Solver } from '../solve/solver.js';
import { call, type Work } from '../solve/work.js';
import { Variable } from '../unify/term.js';
import { variantOf } from '../unify/variant.js';
import { lengthOf } from './excuses.js';
import { askerOf, faultOf, type Fault, type Telling } from './fault.js';
import { isWorded } from '../solve/worded.js';
import { isCoerced, sameText, tellingOf } from './reasons.js';
import { environmentsOf, nameIn, subjectsOf } from './roles.js';

/** Hears of a goal that may be guilty, while the branch on which it fails is in the store. */
export type Suspect = (goal: Goal, fault: Fault) => Work<void>;

interface Blame extends Fault {
  readonly telling: Telling;
  /** How many unknowns it has, and how many goals beside it took an answer before it failed. */
  readonly unknowns: number;
  readonly choices: number;
  readonly isWorded: boolean;
}

/** How many ways are compared in all. After that the first one is followed. */
const MOST_COMPARED = 400;
const MOST_GUESSES = 16;
/** In characters. A shorter phrase is cheap enough to be solved again and again. */
export const LONG = 1000;

export class Inquiry {
  private compared = 0;
  private guesses = 0;
  /** The step after which the goal in hand is blamed. */
  private readonly deadline: number;

  constructor(
    private readonly solver: Solver,
    private readonly text: string,
    steps: number,
    private readonly suspect?: Suspect | undefined,
  ) {
    this.deadline = solver.steps + steps;
  }

  private get varied(): ReadonlySet<unknown> {
    const { schedule } = this.solver;
    return schedule instanceof Heuristics ? schedule.attempts.varied : new Set();
  }

  /** For tasks that have no solution together. */
  *ofAgenda(agenda: Agenda): Work<Blame | undefined> {
    const { solver } = this;
    const before = solver.typed;
    const isOpen = yield* solver.settle(agenda);
    const typed = solver.typed - before;
    const blame = yield* call(isOpen ? this.ofWaiting(agenda) : this.ofTask(solver.failed!));
    return blame && { ...blame, choices: blame.choices + typed };
  }

  /**
   * Readings are compared by where they first fail, but the solver puts off a phrase that has a choice. So the first
   * members are solved here, each by itself and for as long as it has one answer. Returns the one that has none.
   */
  private *inOrder(tasks: Task[]): Work<Goal | undefined> {
    const { solver } = this;
    const { store, stepper } = solver;
    for (const goal of tasks.filter(isRead) as Goal[]) {
      const isApart = !contextOf(goal.shape) && environmentsOf(goal).every((each) => store.solidOf(each));
      if (!isApart || lengthOf(goal.phrase!) > LONG) break;
      const { answers, isComplete } = yield* solver.ask(goal);
      if (isComplete && answers.length === 0) return goal;
      if (!isComplete || answers.length > 1) break;
      tasks.splice(tasks.indexOf(goal), 1);
      stepper.take(goal, recall(goal, store.unknownsOf(goal.args), answers[0]!, stepper), tasks);
    }
    return undefined;
  }

  private *ofWaiting(agenda: Agenda): Work<Blame | undefined> {
    const { solver } = this;
    const { store, stepper } = solver;
    const groups = independent(agenda.waiting, [], () => false, store).filter((group) => group.length > 0);
    for (const group of groups) {
      const mark = store.mark();
      const search = solver.search(new Agenda([...group]), { wanted: () => [], found: () => false, guesses: 'dive' });
      const fails = groups.length === 1 || (yield* call(search)) === 'exhausted';
      store.undoTo(mark);
      if (!fails) continue;
      const countOf = ({ entry }: Waiting): number =>
        (entry?.unreadyIn === undefined && entry?.answers.length) || Infinity;
      // The phrases have their say first, so that a predicate fails with the values that they give it.
      const phrases = group.filter(({ task }) => task instanceof Goal && task.phrase);
      const typed = phrases.filter((each) => countOf(each) < Infinity && contextOf((each.task as Goal).shape));
      const doubt = phrases.find(({ task }) => declaredBy(task as Goal, store).length > 0);
      const chosen =
        doubt ??
        (typed.length > 0 ? typed : group).reduce(
          (best, each) => (countOf(each) < countOf(best) ? each : best),
          typed[0] ?? phrases[0] ?? group[0]!,
        );
      const { task, entry, unknowns } = chosen;
      const rest = group.filter((each) => each !== chosen);
      // Guesses at a predicate may have no end, and so may the search for a reason.
      if (
        solver.steps > this.deadline ||
        (countOf(chosen) === Infinity && phrases.length === 0 && ++this.guesses > MOST_GUESSES)
      )
        return yield* this.ofTask(task, false);
      if (countOf(chosen) === Infinity) return yield* this.ofWays(task, stepper.guessesFor(task), rest);
      // An answer with conditions leaves a type open that no message could name.
      const plain = entry!.answers.filter(({ conditions }) => conditions.length === 0);
      const ways = (plain.length > 0 ? plain : entry!.answers).map((answer) =>
        recall(task, unknowns!, answer, stepper),
      );
      const blame = yield* this.ofWays(task, ways, rest, typed.length > 0 ? isFurther : isBetter);
      return blame && { ...blame, choices: blame.choices + 1 };
    }
    return undefined;
  }

  /** For a task that has no solution. */
  private *ofTask(task: Task, looksInside = true): Work<Blame | undefined> {
    let goal = task instanceof Goal ? task : task.parent;
    if (goal === undefined) return undefined;
    for (let each: Goal | undefined = goal; each && each.phrase === undefined; each = each.parent)
      if (each.taker) return yield* call(this.ofTask(each.taker, false));
    if (goal === task && goal.phrase !== undefined && looksInside && this.solver.steps <= this.deadline) {
      const general = yield* this.inGeneral(goal);
      if (general === 'holds' && isCoerced(goal.phrase)) return yield* this.blame(goal);
      // A reading that only leads back to the same text adds nothing, unless there is no other.
      const rounds = repeatsOf(goal);
      const ways = goal.phrase.readings.filter((reading) => !reading.cyclic || rounds < 2);
      const blame =
        general instanceof Goal
          ? yield* this.ofWays(general, this.leastBinding(general, ways), [])
          : yield* this.ofWays(goal, ways, []);
      return blame ?? (rounds > 0 ? undefined : yield* this.blame(goal));
    }
    const chain: Goal[] = [];
    for (; goal !== undefined && goal.phrase === undefined; goal = goal.parent) chain.push(goal);
    const guilty = chain.findLast((each) => nameIn(each) !== undefined) ?? chain.at(-1) ?? goal!;
    return yield* this.blame(guilty);
  }

  /** Whether a phrase has some type in its environment. If it has none, the fault is inside it: then the goal that asks for any. */
  private *inGeneral(goal: Goal): Work<'holds' | Goal | undefined> {
    const [kept, { varied }] = [contextOf(goal.shape), this];
    if (kept === undefined || !(varied.has(goal.procedure) || isCoerced(goal.phrase!))) return undefined;
    const general = goal.with(goal.args.map((arg, slot) => (kept[slot] ? arg : new Variable(goal.shape.sorts[slot]!))));
    const { answers, unreadyIn } = yield* this.solver.ask(general);
    return answers.length > 0 ? 'holds' : unreadyIn === undefined || isCoerced(goal.phrase!) ? general : undefined;
  }

  /** Of the coercions of a phrase, the one that asks least of its type. The others would only add a fault of their own. */
  private leastBinding(goal: Goal, readings: readonly Reading[]): readonly Reading[] {
    if (!isCoerced(goal.phrase!) || readings.length === 0) return readings;
    const { store, stepper } = this.solver;
    const kept = contextOf(goal.shape)!;
    const costs = readings.map((reading) => {
      const mark = store.mark();
      const fits = stepper.take(goal, reading, []);
      const { size } = variantOf(
        goal.args.filter((_, slot) => !kept[slot]),
        store,
      );
      store.undoTo(mark);
      return !fits
        ? Infinity
        : size + (sameText(goal.phrase!, reading)?.readings.some(({ cyclic }) => cyclic) ? 0.5 : 0);
    });
    return [readings[costs.indexOf(costs.reduce((a, b) => Math.min(a, b)))]!];
  }

  private *ofWays(
    task: Task,
    ways: readonly Way[],
    rest: readonly Waiting[],
    prefers = isBetter,
  ): Work<Blame | undefined> {
    const { solver } = this;
    const { store, stepper } = solver;
    const agendaOf = (tasks: readonly Task[]): Agenda => {
      const agenda = new Agenda([...rest]);
      agenda.add(tasks);
      return agenda;
    };
    // A way that fails before anything is looked up is seldom the one that was meant.
    const likely: Way[] = [];
    for (const way of ways.length > 1 && prefers === isBetter ? ways : []) {
      const [mark, tasks] = [store.mark(), [] as Task[]];
      if (
        stepper.take(task, way, tasks) &&
        (yield* solver.settle(
          agendaOf(tasks),
          (task) => !(task instanceof Goal && (task.phrase || contextOf(task.shape))),
        ))
      )
        likely.push(way);
      store.undoTo(mark);
    }
    let best: Blame | undefined;
    for (const way of likely.length > 0 ? likely : ways) {
      if (best !== undefined && (++this.compared > MOST_COMPARED || solver.steps > this.deadline)) break;
      const [mark, tasks] = [store.mark(), [] as Task[]];
      const fits = stepper.take(task, way, tasks);
      const refuted = fits ? yield* this.inOrder(tasks) : undefined;
      const blame = fits && (yield* call(refuted ? this.ofTask(refuted) : this.ofAgenda(agendaOf(tasks))));
      if (blame && (best === undefined || prefers(blame, best))) best = blame;
      store.undoTo(mark);
    }
    return best;
  }

  private *blame(goal: Goal): Work<Blame> {
    const { solver } = this;
    const { store } = solver;
    const [mark, unknowns] = [store.mark(), store.unknownsOf(goal.args).length];
    const telling = yield* tellingOf(goal, solver, this.varied.size > 0);
    yield* this.askBeside(goal);
    const blame = {
      ...faultOf(goal, this.text, store, true),
      telling,
      unknowns,
      choices: 0,
      isWorded: this.isWorded(goal),
    };
    store.undoTo(mark);
    if (this.suspect) yield* this.suspect(goal, blame);
    return blame;
  }

  /** An operator may fail once one operand is known. A message names both, so the other takes its first type. */
  private *askBeside(goal: Goal): Work<void> {
    const { solver } = this;
    const { store, stepper } = solver;
    const { call: own, registers, reading, parent } = askerOf(goal);
    for (const call of goal.phrase || !reading ? [] : own.link.calls) {
      const [phrase, wanted] = [reading!.parts[call.member], store.unknownsOf(subjectsOf(goal))];
      const args = store.buildAll(call.args, registers, call.link.sorts);
      const unknowns = store.unknownsOf(args);
      if (call === own || !phrase || lengthOf(phrase) > LONG || !unknowns.some((each) => wanted.includes(each)))
        continue;
      const beside = new Goal(call, registers, call.procedure, args, phrase, parent, reading);
      const [first] = (yield* solver.ask(beside)).answers;
      if (first) stepper.take(beside, recall(beside, unknowns, first, stepper), []);
    }
  }

  /** Whether the grammar's author has foreseen a fault of this kind. */
  private isWorded(goal: Goal): boolean {
    const { program } = this.solver.stepper;
    return [goal, askerOf(goal)].some(({ shape }) => isWorded(shape, program));
  }
}

const isFurther = (one: Blame, other: Blame): boolean => one.choices > other.choices;

/** The reading that got further is the likelier to be meant. The later phrase is the likelier to be at fault, and then the smaller. Of two alike: one that could be otherwise, or asks for less. */
function isBetter(one: Blame, other: Blame): boolean {
  const rank = ({ choices, isWorded, goal, telling: { instead, notion }, unknowns }: Blame): number[] => {
    const { from, to } = askerOf(goal).phrase!;
    return [
      Number(!isWorded),
      -choices,
      -from,
      to - from,
      Number(!goal.phrase),
      Number(!instead),
      -unknowns,
      notion.length,
    ];
  };
  const others = rank(other);
  return (
    (rank(one)
      .map((each, at) => each - others[at]!)
      .find((difference) => difference !== 0) ?? 0) < 0
  );
}
