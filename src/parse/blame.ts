/* Which phrase is guilty, when a text has the right syntax and no derivation. It goes over the failed goals again. */
import { Agenda, independent, type Waiting } from '../solve/agenda.js';
import { describeGoal } from '../solve/describe.js';
import { Goal, type Phrase, type Task, type Way } from '../solve/goal.js';
import { repeatsOf } from '../solve/loops.js';
import type { Solver } from '../solve/solver.js';
import { Entry } from '../solve/table.js';
import { call, type Work } from '../solve/work.js';
import { isName } from '../unify/kinds.js';
import type { Sort } from '../unify/sort.js';
import { Compound, Variable, resolve, type Term } from '../unify/term.js';

export interface Blame {
  /** The goal that cannot be derived, as it then was. */
  readonly notion: string;
  readonly goal: Goal;
  /** Where the word stands that it is about, or else the phrase. */
  readonly at: number;
  /** The phrase that it is, or that asks for it. */
  readonly from: number;
  readonly to: number;
  /** The same goal with other values, for which it can be derived. */
  readonly instead: string | undefined;
  /** The goals above it, the nearest first. */
  readonly above: readonly { readonly goal: Goal; readonly notion: string }[];
}

/** How many ways are compared in all. After that the first one is followed. */
const MOST_COMPARED = 400;
const MOST_ABOVE = 8;
/** A longer value is given by the name of its metanotion. */
const WIDTH = 40;

export class Inquiry {
  private compared = 0;

  constructor(
    private readonly solver: Solver,
    private readonly suspect?: (blame: Blame) => void,
  ) {}

  /** For tasks that have no solution together. */
  *ofAgenda(agenda: Agenda): Work<Blame | undefined> {
    const { solver } = this;
    const { store, stepper, table } = solver;
    if (!(yield* solver.settle(agenda))) return yield* call(this.ofTask(solver.failed!));
    const groups = independent(agenda.waiting, [], () => false, store).filter((group) => group.length > 0);
    for (const group of groups) {
      const mark = store.mark();
      const search = solver.search(new Agenda([...group]), { wanted: () => [], found: () => false, guesses: 'dive' });
      const fails = groups.length === 1 || (yield* call(search)) === 'exhausted';
      store.undoTo(mark);
      if (!fails) continue;
      const countOf = ({ entry }: Waiting): number =>
        (entry?.unreadyIn === undefined && entry?.answers.length) || Infinity;
      const phrase = group.find(({ task }) => task instanceof Goal && task.phrase) ?? group[0]!;
      const chosen = group.reduce((best, each) => (countOf(each) < countOf(best) ? each : best), phrase);
      const { task, entry, unknowns } = chosen;
      const ways =
        countOf(chosen) < Infinity
          ? entry!.answers.map((answer) => table.recall(task, unknowns!, answer))
          : stepper.guessesFor(task);
      return yield* this.ofWays(
        task,
        ways,
        group.filter((each) => each !== chosen),
      );
    }
    return undefined;
  }

  /** For a task that has no solution. */
  *ofTask(task: Task): Work<Blame | undefined> {
    let goal = task instanceof Goal ? task : task.parent;
    if (goal === undefined) return undefined;
    if (goal === task && goal.phrase !== undefined) {
      // A reading that only leads back to the same text adds nothing, unless there is no other.
      const rounds = repeatsOf(goal);
      const ways = goal.phrase.readings.filter((reading) => !reading.cyclic || rounds < 2);
      return (yield* this.ofWays(goal, ways, [])) ?? (rounds > 0 ? undefined : yield* this.blame(goal, undefined));
    }
    const chain: Goal[] = [];
    for (; goal !== undefined && goal.phrase === undefined; goal = goal.parent) chain.push(goal);
    const guilty = chain.findLast((each) => nameIn(each) !== undefined) ?? chain.at(-1) ?? goal!;
    return yield* this.blame(guilty, nameIn(guilty));
  }

  private *ofWays(task: Task, ways: readonly Way[], rest: readonly Waiting[]): Work<Blame | undefined> {
    const { store, stepper } = this.solver;
    let best: Blame | undefined;
    for (const way of ways) {
      if (best !== undefined && ++this.compared > MOST_COMPARED) break;
      const [mark, tasks] = [store.mark(), [] as Task[]];
      if (stepper.take(task, way, tasks)) {
        const agenda = new Agenda([...rest]);
        agenda.add(tasks);
        const blame = yield* call(this.ofAgenda(agenda));
        if (blame && (best === undefined || isBetter(blame, best))) best = blame;
      }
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
    const notion = describeGoal(goal, stepper, WIDTH);
    const at = place >= from && place <= to ? place : (readerOf(goal)?.from ?? from);
    const blame = { notion, goal, at, from, to, above, instead: yield* this.instead(goal) };
    this.suspect?.(blame);
    if (this.suspect) yield 'pause';
    return blame;
  }

  /** Asks again, with unknowns for all but the names and the lists. */
  private *instead(goal: Goal): Work<string | undefined> {
    const { store, stepper, table } = this.solver;
    const { call: site, registers } = goal;
    const sorts = site.link.sorts;
    const isKept = (term: Term | undefined, at: number): boolean =>
      term !== undefined &&
      (sorts[at]!.elements !== undefined || sorts[at]!.mark !== undefined || namesOf(sorts[at]!, term).length > 0);
    const loose = registers.map((term, at) => (isKept(term, at) ? term : undefined));
    if (goal.procedure !== site.procedure || (goal.phrase === undefined && nameIn(goal) === undefined))
      return undefined;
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
    const known = table.entryOf(other);
    const entry = known instanceof Entry ? known : yield* call(known);
    if (entry.unreadyIn !== undefined || entry.answers.length !== 1) return undefined;
    const mark = store.mark();
    table.recall(other, unknowns, entry.answers[0]!).take([]);
    const text = describeGoal(other, stepper, WIDTH);
    store.undoTo(mark);
    return text;
  }
}

/** The smaller phrase is the likelier to be at fault. Of two alike: one that could be otherwise, and then the later. */
function isBetter(one: Blame, other: Blame): boolean {
  const rank = ({ from, to, instead, notion }: Blame): number[] => [to - from, -from, Number(!instead), notion.length];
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
  const { members } = goal.call.link.clause;
  const own = members[goal.call.member]!.args;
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
