/* Which phrase is guilty, when a text has the right syntax and no derivation. It goes over the failed goals again. */
import { Agenda, independent, type Waiting } from '../solve/agenda.js';
import { describeGoal } from '../solve/describe.js';
import { Goal, type Phrase, type Reading, type Task, type Way } from '../solve/goal.js';
import { Heuristics } from '../solve/heuristics.js';
import { repeatsOf } from '../solve/loops.js';
import type { Solver } from '../solve/solver.js';
import { Entry, recall } from '../solve/entry.js';
import { call, type Work } from '../solve/work.js';
import { contextOf, declaredBy } from '../solve/readiness.js';
import { variantOf } from '../unify/variant.js';
import { isName, isTree, spineOf } from '../unify/kinds.js';
import type { Sort } from '../unify/sort.js';
import { Compound, Variable, resolve, type Term } from '../unify/term.js';

export interface Blame {
  /** The goal that cannot be derived, as it then was. */
  readonly notion: string;
  readonly goal: Goal;
  /** Where the word stands that it is about, or else the phrase. */
  readonly at: number;
  readonly end: number;
  /** The phrase that it is, or that asks for it. */
  readonly from: number;
  readonly to: number;
  /** The same goal with other values, for which it can be derived. */
  readonly instead: string | undefined;
  /** How many unknowns it has, and how many goals beside it took an answer before it failed. */
  readonly unknowns: number;
  readonly choices: number;
  /** The goals above it, the nearest first. */
  readonly above: readonly { readonly goal: Goal; readonly notion: string }[];
}

/** How many ways are compared in all. After that the first one is followed. */
const MOST_COMPARED = 400;
const MOST_GUESSES = 16;
const LEAST_STEPS = 20_000;
const MOST_ABOVE = 8;
/** A longer value is given by the name of its metanotion. */
const WIDTH = 40;

export class Inquiry {
  private compared = 0;
  private guesses = 0;
  /** The step after which the goal in hand is blamed. */
  readonly deadline: number;

  constructor(
    private readonly solver: Solver,
    private readonly suspect?: (blame: Blame) => void,
  ) {
    solver.ownsStore = false;
    this.deadline = 4 * solver.steps + LEAST_STEPS;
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
      const ways = entry!.answers.map((answer) => recall(task, unknowns!, answer, stepper));
      const blame = yield* this.ofWays(task, ways, rest, typed.length > 0 ? isFurther : isBetter);
      return blame && { ...blame, choices: blame.choices + 1 };
    }
    return undefined;
  }

  /** For a task that has no solution. */
  *ofTask(task: Task, looksInside = true): Work<Blame | undefined> {
    let goal = task instanceof Goal ? task : task.parent;
    if (goal === undefined) return undefined;
    for (let each: Goal | undefined = goal; each && each.phrase === undefined; each = each.parent)
      if (each.taker) return yield* call(this.ofTask(each.taker, false));
    if (goal === task && goal.phrase !== undefined && looksInside && this.solver.steps <= this.deadline) {
      const general = yield* this.inGeneral(goal);
      if (general === 'holds' && isCoerced(goal.phrase)) return yield* this.blame(goal, undefined);
      // A reading that only leads back to the same text adds nothing, unless there is no other.
      const rounds = repeatsOf(goal);
      const ways = goal.phrase.readings.filter((reading) => !reading.cyclic || rounds < 2);
      const blame =
        general instanceof Goal
          ? yield* this.ofWays(general, this.leastBinding(general, ways), [])
          : yield* this.ofWays(goal, ways, []);
      return blame ?? (rounds > 0 ? undefined : yield* this.blame(goal, undefined));
    }
    const chain: Goal[] = [];
    for (; goal !== undefined && goal.phrase === undefined; goal = goal.parent) chain.push(goal);
    const guilty = chain.findLast((each) => nameIn(each) !== undefined) ?? chain.at(-1) ?? goal!;
    return yield* this.blame(guilty, nameIn(guilty));
  }

  /** Whether a phrase has some type in its environment. If it has none, the fault is inside it: then the goal that asks for any. */
  private *inGeneral(goal: Goal): Work<'holds' | Goal | undefined> {
    const [kept, { varied }] = [contextOf(goal.shape), this];
    if (kept === undefined || !(varied.has(goal.procedure) || (varied.size > 0 && isCoerced(goal.phrase!))))
      return undefined;
    const general = goal.with(goal.args.map((arg, slot) => (kept[slot] ? arg : new Variable(goal.shape.sorts[slot]!))));
    const { answers, unreadyIn } = yield* this.entryOf(general);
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

  private *entryOf(goal: Goal): Work<Entry> {
    const known = this.solver.table.entryOf(goal);
    return known instanceof Entry ? known : yield* call(known);
  }

  private *ofWays(
    task: Task,
    ways: readonly Way[],
    rest: readonly Waiting[],
    prefers = isBetter,
  ): Work<Blame | undefined> {
    const { solver } = this;
    const { store, stepper } = solver;
    const agendaOf = (way: Way, tasks: Task[] = []): Agenda | undefined => {
      if (!stepper.take(task, way, tasks)) return undefined;
      const agenda = new Agenda([...rest]);
      agenda.add(tasks);
      return agenda;
    };
    // A way that fails before anything is looked up is seldom the one that was meant.
    const likely: Way[] = [];
    for (const way of ways.length > 1 && prefers === isBetter ? ways : []) {
      const [mark, agenda] = [store.mark(), agendaOf(way)];
      if (
        agenda &&
        (yield* solver.settle(agenda, (task) => !(task instanceof Goal && (task.phrase || contextOf(task.shape)))))
      )
        likely.push(way);
      store.undoTo(mark);
    }
    let best: Blame | undefined;
    for (const way of likely.length > 0 ? likely : ways) {
      if (best !== undefined && (++this.compared > MOST_COMPARED || solver.steps > this.deadline)) break;
      const [mark, agenda] = [store.mark(), agendaOf(way)];
      const blame = agenda && (yield* call(this.ofAgenda(agenda)));
      if (blame && (best === undefined || prefers(blame, best))) best = blame;
      store.undoTo(mark);
    }
    return best;
  }

  private *blame(goal: Goal, name: Term | undefined): Work<Blame> {
    const { stepper } = this.solver;
    const above: { goal: Goal; notion: string }[] = [];
    for (let each = goal.parent; each && above.length < MOST_ABOVE; each = each.parent)
      above.push({ goal: each, notion: describeGoal(each, stepper, WIDTH) });
    let asker = goal;
    while (asker.phrase === undefined) asker = asker.parent!;
    const { from, to } = asker.phrase;
    const place = name instanceof Variable ? -1 : (name?.at ?? -1);
    const { instead, general } = yield* this.loosened(goal);
    const notion = general ?? describeGoal(goal, stepper, WIDTH);
    const reader = readerOf(goal);
    const at = place >= from && place <= to ? place : (reader?.from ?? from);
    const end = reader?.from === at ? reader.to : to;
    const unknowns = stepper.store.unknownsOf(goal.args).length;
    const blame = { notion, goal, at, end, from, to, above, unknowns, choices: 0, instead };
    this.suspect?.(blame);
    if (this.suspect) yield 'pause';
    return blame;
  }

  /** Asks again, with unknowns for all but the names and the lists: what holds instead, or that a look-up fails even so. */
  private *loosened(goal: Goal): Work<{ instead?: string; general?: string }> {
    const { store, stepper } = this.solver;
    const { call: site, registers } = goal;
    const sorts = site.link.sorts;
    const isKept = (term: Term | undefined, at: number): boolean =>
      term !== undefined &&
      (spineOf(sorts[at]!).length > 0 ||
        sorts[at]!.elements !== undefined ||
        (contextOf(goal.shape) !== undefined && goal.phrase === undefined && !isTree(sorts[at]!)) ||
        sorts[at]!.mark !== undefined ||
        namesOf(sorts[at]!, term).length > 0);
    const loose = registers.map((term, at) => (isKept(term, at) ? term : undefined));
    if (
      goal.procedure !== site.procedure ||
      (goal.phrase === undefined && nameIn(goal) === undefined && !contextOf(goal.shape))
    )
      return {};
    const other = new Goal(
      site,
      loose,
      goal.procedure,
      store.buildAll(site.args, loose, sorts),
      goal.phrase,
      undefined,
      undefined,
    );
    const unknowns = store.unknownsOf(other.args);
    const entry = yield* this.entryOf(other);
    const isLookUp = goal.phrase === undefined && contextOf(goal.shape) !== undefined;
    if (isLookUp && entry.unreadyIn === undefined && entry.answers.length === 0 && this.varied.size > 0)
      return { general: describeGoal(other, stepper, WIDTH) };
    // The first answer of a phrase that can be coerced is the one that is not.
    const hasPlain = goal.phrase !== undefined && isCoerced(goal.phrase) && entry.answers.length > 0;
    if (!hasPlain && (entry.unreadyIn !== undefined || entry.answers.length !== 1)) return {};
    const mark = store.mark();
    recall(other, unknowns, entry.answers[0]!, stepper).take([]);
    const text = describeGoal(other, stepper, WIDTH);
    store.undoTo(mark);
    return { instead: text };
  }
}

const sameText = ({ from, to }: Phrase, { parts }: Reading): Phrase | undefined =>
  parts.find((part) => part?.from === from && part.to === to);

/** Whether a phrase has several readings, of which one can go round without reading text, as a chain of coercions does. */
function isCoerced(phrase: Phrase): boolean {
  const { readings } = phrase;
  return (
    readings.length > 1 &&
    readings.some((each) => each.cyclic || sameText(phrase, each)?.readings.some(({ cyclic }) => cyclic))
  );
}

const isFurther = (one: Blame, other: Blame): boolean => one.choices > other.choices;

/** The reading that got further is the likelier to be meant. The later phrase is the likelier to be at fault, and then the smaller. Of two alike: one that could be otherwise, or asks for less. */
function isBetter(one: Blame, other: Blame): boolean {
  const rank = ({ choices, from, to, goal, instead, notion, unknowns }: Blame): number[] => [
    -choices,
    -from,
    to - from,
    Number(!goal.phrase),
    Number(!instead),
    -unknowns,
    notion.length,
  ];
  const others = rank(other);
  return (
    (rank(one)
      .map((each, at) => each - others[at]!)
      .find((difference) => difference !== 0) ?? 0) < 0
  );
}

/** For a predicate: the shortest phrase beside it that has some text, and a metanotion in common with it. */
function readerOf(goal: Goal): Phrase | undefined {
  while (goal.phrase === undefined && goal.parent?.phrase === undefined) goal = goal.parent!;
  if (goal.phrase !== undefined) return undefined;
  const { members, sorts } = goal.call.link.clause;
  const all = members[goal.call.member]!.args;
  const names = all.filter((arg) => typeof arg === 'number' && isName(sorts[arg]!));
  const own = names.length > 0 ? names : all;
  const readers = goal.reading!.parts.flatMap((part, at) =>
    part && members[at]!.args.some((arg) => own.includes(arg)) ? part : [],
  );
  return readers.filter(({ from, to }) => from < to).sort((a, b) => a.to - a.from - (b.to - b.from))[0];
}

function nameIn({ shape, args }: Goal): Term | undefined {
  return args.flatMap((arg, slot) => namesOf(shape.sorts[slot]!, arg))[0];
}

function namesOf(sort: Sort, term: Term): Term[] {
  const value = resolve(term);
  if (value instanceof Variable) return [];
  if (isName(sort)) return [value];
  if (sort.cyclic || !(value instanceof Compound)) return [];
  return value.args.flatMap((arg, slot) => namesOf(value.shape.sorts[slot]!, arg));
}
