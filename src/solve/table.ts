/*
 * The table is the one memory of a search, and its one detector of cycles. It keeps the answers of a goal by variant
 * and phrase. Goals that call each other are solved again and again, under the oldest of them, until no answer is added.
 *
 * The invariant: an entry is complete only if all that it leaned on is. Take `a: b; ok. b: a; bad.` While `a` is being
 * solved, `b` finds that `a` has no answer yet, and so has none itself. That must not be kept: `b` leans on `a`, and is
 * solved again once `a` has its answer.
 */
import { eachSolution } from '../unify/solutions.js';
import type { Variable } from '../unify/term.js';
import { variantOf, type Variant } from '../unify/variant.js';
import type { Agenda } from './agenda.js';
import type { Effort } from './effort.js';
import { Entry, recall } from './entry.js';
import { Goal, termsOf, type Constraint, type Move, type Task, type Way } from './goal.js';
import type { Schedule } from './schedule.js';
import type { Stepper } from './stepper.js';
import { call, type Work } from './work.js';

/** What the table needs of the solver. */
export interface Apart {
  readonly effort: Effort;
  readonly schedule: Schedule;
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
  /** For each goal that is being solved: the level of the oldest whose answers it has read. */
  private readonly leans: number[] = [];
  private readonly leaning: Entry[] = [];

  constructor(
    private readonly stepper: Stepper,
    private readonly solver: Apart,
  ) {}

  get isSolving(): boolean {
    return this.leans.length > 0;
  }

  /** The entry of a task, if no goal has to be solved for it; else the work that gives it. `own` is as in `Waiting`. */
  entryOf(task: Task, own: readonly Variable[] = []): Entry | Work<Entry> {
    const variant = variantOf(termsOf(task), this.stepper.store);
    const { round } = this.solver.effort;
    const isWanted =
      own.length > 0 && task instanceof Goal ? variant.unknowns.map((each) => !own.includes(each)) : undefined;
    // The mark comes first, as a key may end in any text.
    const key = (isWanted?.includes(false) ? `~${isWanted.map(Number).join('')} ` : '') + keyOf(task, variant);
    let entry = this.entries.get(key);
    if (entry === undefined || (entry.unreadyIn ?? round) < round)
      this.entries.set(key, (entry = new Entry(key, isWanted)));
    if (entry.state === 'stale')
      return task instanceof Goal ? this.solve(task, variant, entry) : this.solveEquation(task, variant, entry);
    if (entry.state !== 'done') {
      this.leanOn(entry.level);
      entry.read = Math.min(entry.read, entry.answers.length);
    }
    return entry;
  }

  /** The step that takes a goal's one answer, if that is known. If not, it is kept should forced steps alone find it. */
  repeat(goal: Goal, agenda: Agenda): Move | undefined {
    const { stepper, entries } = this;
    if (!stepper.store.isFlat(goal.args)) return undefined;
    const variant = variantOf(goal.args, stepper.store);
    const key = keyOf(goal, variant);
    const known = entries.get(key);
    this.solver.schedule.repeated(goal, known !== undefined);
    if (known?.state === 'done' && known.isComplete && known.answers.length === 1)
      return recall(goal, variant.unknowns, known.answers[0]!, stepper);
    agenda.note(() => {
      if (entries.has(key)) return;
      const entry = new Entry(key);
      entry.add(goal, variant.unknowns, [], stepper);
      entries.set(key, entry.close());
    });
    return undefined;
  }

  private leanOn(level: number): void {
    const { leans } = this;
    leans[leans.length - 1] = Math.min(leans.at(-1)!, level);
  }

  private solveEquation(task: Constraint, { unknowns, size }: Variant, entry: Entry): Entry {
    const { effort } = this.solver;
    const { store } = this.stepper;
    if (task.kind !== 'equation') return entry.close(effort.round);
    const { left, right, endless } = task.equation;
    // A long run that leaves a choice leaves very many.
    if (endless && left.shape.mark !== undefined && size > 4 * effort.answers) return entry.close(effort.round);
    const isBlind = endless && !store.solidOf(left) && !store.solidOf(right);
    const found = (): boolean =>
      entry.add(undefined, unknowns, [], this.stepper) && entry.answers.length <= effort.answers;
    const isAll = eachSolution(store, [task.equation], effort.answers / (isBlind ? 8 : 1), found);
    return entry.close(isAll || entry.holdsAlways ? undefined : effort.round);
  }

  private *solve(goal: Goal, variant: Variant, entry: Entry): Work<Entry> {
    const { leans, leaning, solver, stepper } = this;
    const { effort } = solver;
    const [level, firstLeaning] = [leans.length, leaning.length];
    const attempt = solver.schedule.attempt(goal, variant, level);
    if (attempt === undefined) {
      this.entries.delete(entry.key);
      return entry.close(effort.round);
    }
    leans.push(Infinity);
    entry.state = 'active';
    entry.level = level;
    const found = (conditions: readonly Task[]): boolean =>
      attempt.takes() &&
      entry.add(goal, variant.unknowns, conditions, stepper) &&
      entry.answers.length <= effort.answers;
    const wanted = entry.wantedOf(variant.unknowns);
    const own = variant.unknowns.filter((each) => !wanted.includes(each));
    let isAll: boolean;
    for (let pass = 0; ; pass++) {
      const kept = attempt.kept();
      const ways = (kept && (yield* this.inGeneral(goal, kept, own))) ?? stepper.waysOf(goal);
      isAll = ways !== 'wait' && attempt.goesRound(pass) && (yield* solver.solveApart(goal, ways, wanted, found));
      if (!isAll || leans[level] !== level) break;
      const circle = [entry, ...leaning.slice(firstLeaning)];
      if (circle.every(({ read, answers }) => read >= answers.length)) break;
      for (const each of circle) each.read = Infinity;
      for (const each of leaning.splice(firstLeaning)) each.state = 'stale';
    }
    const oldest = leans.pop()!;
    const unreadyIn = entry.holdsAlways || isAll ? undefined : effort.round;
    attempt.end(unreadyIn === undefined);

    if (entry.holdsAlways) for (const each of leaning.splice(firstLeaning)) this.entries.delete(each.key);
    else if (oldest < level) {
      entry.state = 'leaning';
      entry.unreadyIn ??= unreadyIn;
      leaning.push(entry);
      for (const each of leaning.slice(firstLeaning)) {
        each.level = oldest;
        // They may have read this one, and the oldest can end well without it.
        each.unreadyIn ??= entry.unreadyIn;
      }
      this.leanOn(oldest);
      return entry;
    }
    for (const each of leaning.splice(firstLeaning)) each.close(unreadyIn);
    return entry.close(unreadyIn);
  }

  /** The answers of a more general goal, as the ways of this one. Undefined if they are not all known. */
  private *inGeneral(goal: Goal, kept: readonly boolean[], own: readonly Variable[]): Work<Way[] | undefined> {
    const { stepper } = this;
    const { store } = stepper;
    const general = goal.generalised(kept, store);
    if (general === undefined) return undefined;
    const unknowns = stepper.store.unknownsOf(general.args);
    // An unknown that also stands in a slot that is not kept is held against the answer afterwards.
    const compared = store.unknownsOf(goal.args.filter((_, slot) => !kept[slot]));
    const known = this.entryOf(
      general,
      own.filter((each) => !compared.includes(each)),
    );
    const entry = known instanceof Entry ? known : yield* call(known);
    if (!entry.isComplete) return undefined;
    return entry.answers.map((answer) => ({
      name: 'general',
      take: (tasks) => {
        if (!recall(general, unknowns, answer, stepper).take(tasks)) return false;
        stepper.record(goal, { kind: 'same', goal: general });
        return general.args.every((arg, slot) => kept[slot] || stepper.store.unify(arg, goal.args[slot]!));
      },
    }));
  }
}

function keyOf(task: Task, { key }: Variant): string {
  if (!(task instanceof Goal)) return `=${key}`;
  const { shape, plain, ban, phrase } = task;
  const how = ban ? `${ban.map(({ link, member }) => `${link.id}.${member}`).join()} ` : '';
  return `${shape.id}${plain ? '!' : ' '}${how}${key}${phrase?.key ?? ''}`;
}
