/* The tasks of one branch of a search. */
import type { Store } from '../unify/store.js';
import type { Term, Variable } from '../unify/term.js';
import { Goal, termsOf, type Task } from './goal.js';
import type { Entry } from './entry.js';

const NONE: readonly Variable[] = [];

/** A task that leaves a choice. What is noted here holds until one of its unknowns is bound. */
export class Waiting {
  unknowns: readonly Variable[] | undefined = undefined;
  /** All its answers, if it has been solved apart. */
  entry: Entry | undefined = undefined;
  /** Whether it has just one way, which the schedule has held back. */
  isHeld = false;

  constructor(
    readonly task: Task,
    /** `Store.bound` when it began to wait. */
    private readonly bound: number,
    /** If it waits only because it lies too deep: the round in which that was so. */
    readonly tooDeepIn: number | undefined = undefined,
    /** Those of its unknowns that no one else has or wants. One value of them is as good as another. */
    readonly own: readonly Variable[] = NONE,
  ) {}

  /** A twin, since other branches share this one, and there its unknowns may matter to others. */
  owning(own: readonly Variable[]): Waiting {
    if (own.every((each) => this.own.includes(each))) return this;
    const { unknowns, entry, isHeld } = this;
    return Object.assign(new Waiting(this.task, this.bound, this.tooDeepIn, own), { unknowns, entry, isHeld });
  }

  hasChanged(store: Store): boolean {
    return this.unknowns?.some(({ value }) => value !== undefined) ?? this.bound !== store.bound;
  }

  unknownsIn(store: Store): readonly Variable[] {
    if (this.hasChanged(store)) return store.unknownsOf(termsOf(this.task));
    return (this.unknowns ??= store.unknownsOf(termsOf(this.task)));
  }
}

/** The heights of an agenda when a goal was taken from it. If it comes back to just those, the goal is solved. */
interface Note {
  readonly phrases: number;
  readonly asked: number;
  readonly inner: number;
  readonly waiting: number;
  readonly solved: () => void;
}

/**
 * Phrases come first, as they read the names and give each environment its shape. Then their equations, and then the
 * predicates in the order of the text; but one whose values are known need not wait.
 */
export class Agenda {
  private readonly phrases: Task[] = [];
  private readonly equations: Task[] = [];
  private readonly asked: Task[] = [];
  private next = 0;
  private nextEquation = 0;
  /** What the predicate in hand has led to. */
  private readonly inner: Task[] = [];

  /** A task that is to be solved apart before the next is taken. */
  eager: Waiting | undefined = undefined;
  private readonly notes: Note[] = [];

  constructor(
    public waiting: Waiting[] = [],
    /** The terminals that have been made, and the fewest that the open phrases will add. */
    public length: number = 0,
  ) {}

  /** `areInner`: a predicate has led to them. */
  add(tasks: readonly Task[], areInner = false): void {
    for (let at = tasks.length; at-- > 0;) {
      const task = tasks[at]!;
      const isGoal = task instanceof Goal;
      if (isGoal && task.phrase) this.phrases.push(task);
      else if (areInner || task.depth > (isGoal ? 0 : 1)) this.inner.push(task);
      else (task.depth > 0 ? this.equations : this.phrases).push(task);
    }
  }

  /** Empties the list of waiting tasks, and gives them in the order of their ranks. */
  takeWaiting(rank?: (waiting: Waiting) => number): readonly Waiting[] {
    const { waiting } = this;
    this.waiting = [];
    if (rank === undefined || waiting.length === 1) return waiting;
    const ranks = new Map(waiting.map((each) => [each, rank(each)]));
    return waiting.toSorted((a, b) => ranks.get(a)! - ranks.get(b)!);
  }

  /** Calls `solved` if all that the goal in hand leads to is done before anything else. */
  note(solved: () => void): void {
    const { phrases, asked, inner, waiting } = this;
    // One goal in a nest of them is enough: the beginning of a name is seldom a name.
    if (this.notes.length > 0) return;
    this.notes.push({
      phrases: phrases.length,
      asked: asked.length + this.equations.length,
      inner: inner.length,
      waiting: waiting.length,
      solved,
    });
  }

  take(isUrgent: (goal: Goal) => boolean): Task | undefined {
    const { notes, phrases, inner } = this;
    while (notes.length > 0) {
      const note = notes[notes.length - 1]!;
      if (phrases.length > note.phrases || inner.length > note.inner) break;
      notes.pop();
      const isBack = phrases.length === note.phrases && inner.length === note.inner;
      if (isBack && this.asked.length + this.equations.length === note.asked && this.waiting.length === note.waiting)
        note.solved();
    }
    if (inner.length > 0) return inner.pop();
    for (let task; (task = phrases.pop()) !== undefined;) {
      if (task instanceof Goal && (task.phrase || isUrgent(task))) return task;
      this.asked.push(task);
    }
    if (this.nextEquation < this.equations.length) return this.equations[this.nextEquation++];
    if (this.next < this.asked.length) return this.asked[this.next++];
    if (this.next + this.nextEquation > 0)
      this.asked.length = this.equations.length = this.next = this.nextEquation = 0;
    return undefined;
  }
}

/** Some tasks, which must be all of a branch, each with the unknowns that are its own. */
export function withOwn(waiting: readonly Waiting[], wanted: readonly Term[], store: Store): Waiting[] {
  const shared = new Set(store.unknownsOf(wanted));
  const seen = new Set<Variable>();
  for (const each of waiting)
    for (const unknown of each.unknownsIn(store)) (seen.has(unknown) ? shared : seen).add(unknown);
  return waiting.map((each) => each.owning(each.unknownsIn(store).filter((unknown) => !shared.has(unknown))));
}

/** Parts tasks into groups that share no unknown. The first has all that bear on `wanted`, and may be empty. */
export function independent(
  waiting: readonly Waiting[],
  wanted: readonly Variable[],
  isWanted: (task: Task) => boolean,
  store: Store,
): Waiting[][] {
  const leaders = [0, ...waiting.map((_, at) => at + 1)];
  const leaderOf = (at: number): number => {
    while (leaders[at] !== at) at = leaders[at] = leaders[leaders[at]!]!;
    return at;
  };
  const join = (one: number, other: number): void => {
    const [a, b] = [leaderOf(one), leaderOf(other)];
    leaders[Math.max(a, b)] = Math.min(a, b);
  };
  const owners = new Map(wanted.map((unknown) => [unknown, 0]));
  waiting.forEach((each, at) => {
    if (isWanted(each.task)) join(0, at + 1);
    for (const unknown of each.unknownsIn(store)) {
      if (owners.has(unknown)) join(owners.get(unknown)!, at + 1);
      else owners.set(unknown, at + 1);
    }
  });
  const groups = new Map<number, Waiting[]>([[0, []]]);
  waiting.forEach((each, at) => {
    const leader = leaderOf(at + 1);
    if (groups.has(leader)) groups.get(leader)!.push(each);
    else groups.set(leader, [each]);
  });
  return [...groups.values()];
}
