/*
 * The one solver. It takes every step that is forced. Then it solves waiting goals apart, by the table: a goal with no
 * answer closes the branch, and one with one answer takes it. Then it parts what is left into groups that share no
 * unknown, and forks. Its schedule says which task comes when; only what is written here closes a branch.
 */
import type { Store } from '../unify/store.js';
import type { Term, Variable } from '../unify/term.js';
import { Agenda, Waiting, independent, withOwn } from './agenda.js';
import type { Effort } from './effort.js';
import { Entry, recall } from './entry.js';
import type { BlindAlley, Listener, SolverEvent } from './events.js';
import { Goal, isOpen, isOwed, isRead, termsOf, type Task, type Way } from './goal.js';
import { Heuristics } from './heuristics.js';
import { owedBy } from './loops.js';
import { profiler } from './profile.js';
import { contextOf } from './readiness.js';
import type { Guesses, Progress, Schedule } from './schedule.js';
import type { Stepper } from './stepper.js';
import { Table } from './table.js';
import { valueAt } from './values.js';
import { call, type Work } from './work.js';

export interface SolverOptions {
  readonly listener?: Listener | undefined;
  /** Whether nothing older will be undone, so that the trail need not be kept. */
  readonly ownsStore?: boolean;
  /** Whether each derivation of a phrase is an answer, and not only each set of values. */
  readonly everyDerivation?: boolean;
  /** Whether a text is parsed. An answer of a goal that is solved apart may then have conditions. */
  readonly reads?: boolean;
  /** In place of the `Heuristics`. */
  readonly schedule?: ((solver: Progress) => Schedule) | undefined;
  /** The most terminals that a sentence may have. */
  readonly maxLength?: number | undefined;
}

/** What one search is for. */
export interface Aim {
  /** Answers that agree on these terms are one. */
  readonly wanted: () => readonly Term[];
  /** Terms that must be ground in an answer: their unknowns get each value in turn. */
  readonly shown?: () => readonly Term[];
  /** Called at each answer, and says whether to go on. Without it, the search signals each. */
  readonly found?: (conditions: readonly Task[]) => boolean;
  /** Whether predicates that are not ready may be left, as the conditions of an answer. */
  readonly suspends?: boolean;
  readonly guesses: Guesses;
}

/** `stopped`: by `found`, and the answer is still in the store. */
export type Ending = 'exhausted' | 'cut off' | 'stopped';

interface Fork {
  readonly mark: number;
  readonly agenda: Agenda;
  readonly at: number;
  readonly task: Task;
  readonly ways: readonly Way[];
  readonly deadline: number;
  next: number;
}

/** Often enough for a limit to be felt at once, and seldom enough to cost nothing. */
const STEPS_BETWEEN_PAUSES = 512;

export class Solver implements Progress {
  steps = 0;
  /** It pauses on reaching this many steps. */
  maxSteps: number = Infinity;
  /** Guesses that need more terminals than this are left for later; `shortestLeft` is the fewest that one needed. */
  length: number = Infinity;
  shortestLeft: number = Infinity;
  /** The task of the latest step. */
  latest: Task | undefined;
  /** The task that closed the latest branch. */
  failed: Task | undefined;
  /** How many phrases with an environment have taken their one answer, outside the table. */
  typed = 0;
  /** Whether some phrase has had more than one reading. */
  metAmbiguity = false;
  /** As the option. Whoever marks the store between steps turns it off. */
  ownsStore: boolean;
  readonly store: Store;
  /** Whoever drops work midway puts a new one here. */
  table: Table;
  readonly schedule: Schedule;
  readonly reads: boolean;
  private nextPause = 0;
  /** How many it has made, but for those in goals that are solved apart. A deadline is such a number. */
  private forks = 0;
  /** How many forks, and goals that are solved apart, are open. */
  private tentative = 0;
  private readonly tasks: Task[] = [];
  private readonly usual = new WeakMap<readonly Way[], number>();
  private readonly tell: Listener | undefined;
  private readonly isUrgent = (goal: Goal): boolean => this.schedule.isUrgent(goal);

  constructor(
    readonly stepper: Stepper,
    public effort: Effort,
    private readonly options: SolverOptions = {},
  ) {
    this.store = stepper.store;
    this.ownsStore = options.ownsStore === true;
    this.table = new Table(stepper, this);
    this.reads = options.reads === true;
    this.schedule = options.schedule?.(this) ?? new Heuristics(this);
    const { listener } = options;
    this.tell =
      listener &&
      ((event: SolverEvent): void => {
        this.nextPause = 0;
        listener(event);
      });
  }

  get isGuessing(): boolean {
    return this.tentative > 0 && !this.table.isSolving;
  }

  agendaOf(tasks: readonly Task[]): Agenda {
    const least = (task: Task): number => (task instanceof Goal ? (task.phrase?.least ?? 0) : 0);
    const agenda = new Agenda(
      [],
      tasks.reduce((sum, task) => sum + least(task), 0),
    );
    agenda.add(tasks);
    return agenda;
  }

  raiseEffort(): void {
    this.effort = this.effort.next;
    this.tell?.({ kind: 'round', number: this.effort.round });
  }

  /** Searches with ever more effort, until a search is not cut off. It may be dropped at a signal that one was. */
  *deepen(
    agenda: Agenda,
    aim: Omit<Aim, 'guesses'>,
    order: readonly Guesses[] = ['dive', 'fair'],
  ): Work<'exhausted' | 'stopped'> {
    for (; ; yield 'round') {
      for (const guesses of this.effort.isGentle ? (['phrases'] as const) : order) {
        const ending = yield* this.search(agenda, { ...aim, guesses });
        if (ending !== 'cut off') return ending;
        yield 'cut off';
      }
      this.raiseEffort();
    }
  }

  /** One search. If it is cut off, the agenda and the store are as at its first fork, and it can be taken up from there. */
  *search(root: Agenda, aim: Aim, deadline: number = this.forks + this.effort.forks, first?: Fork): Work<Ending> {
    const forks = first ? [first] : [];
    const { tentative } = this;
    let complete = true;
    for (let agenda: Agenda | undefined = first ? undefined : root; ;) {
      if (agenda !== undefined && (yield* this.settle(agenda, undefined, aim.wanted))) {
        const isLeft = (): boolean => !agenda!.waiting.every(({ task }) => isOwed(task));
        const detaches: boolean = isLeft() && this.schedule.detaches(agenda.waiting);
        const state: Ending | undefined = detaches ? yield* this.detach(agenda, aim, deadline) : undefined;
        if (state === 'cut off') complete = false;
        else if (state === undefined && isLeft()) {
          const fork = this.forkOf(agenda, aim, deadline);
          const left = agenda.waiting.map(({ task }) => task);
          if (fork !== undefined) forks.push(fork);
          else if (!aim.suspends || !left.every(isCondition) || !aim.found!(left)) complete = false;
        } else if (state === undefined) {
          const owed = agenda.waiting.map(({ task }) => task as Goal);
          if (this.fillIn(owed, aim, agenda)) continue;
          if (aim.found === undefined) yield 'answer';
          else if (!aim.found(owed)) {
            this.tentative = tentative;
            return 'stopped';
          }
        }
      }
      // A listener looks at a branch that has ended before it is undone.
      if (this.tell && this.mustPause) yield* this.pause();
      // A goal with unknowns that has missed an answer is not ready, whatever else is found.
      const isLost = !complete && first !== undefined && aim.wanted().length > 0;
      while (forks.length > 0 && (isLost || forks.at(-1)!.next === forks.at(-1)!.ways.length))
        this.store.undoTo(forks.pop()!.mark);
      this.tentative = tentative + forks.length;
      const fork = forks.at(-1);
      if (fork === undefined) return complete ? 'exhausted' : 'cut off';
      this.store.undoTo(fork.mark);
      if (this.mustPause) yield* this.pause();
      const share = aim.guesses === 'fair' ? fork.ways.length - fork.next : 1;
      deadline = this.forks + (fork.deadline - this.forks) / share;
      agenda = yield* this.enter(fork, fork.ways[fork.next++]!);
    }
  }

  *solveApart(
    goal: Goal,
    ways: readonly Way[],
    wanted: readonly Variable[],
    found: NonNullable<Aim['found']>,
  ): Work<boolean> {
    const [mark, agenda] = [this.store.mark(), new Agenda()];
    const fork = { mark, agenda, at: 0, task: goal, ways, deadline: Infinity, next: 0 };
    const aim: Aim = { wanted: () => wanted, found, guesses: 'phrases', suspends: this.reads && wanted.length > 0 };
    const ending = yield* this.search(agenda, aim, Infinity, fork);
    this.store.undoTo(mark);
    return ending === 'exhausted';
  }

  /**
   * Does all that needs no fork. False if the branch closes. It solves apart only the tasks that it `asks`. If it is told
   * what is `wanted`, it takes any value for an unknown that only one task has.
   */
  *settle(agenda: Agenda, asks: (task: Task) => boolean = () => true, wanted?: Aim['wanted']): Work<boolean> {
    for (let number = 0; ;) {
      if (!(this.advance(agenda) ?? (yield* this.drain(agenda)))) return false;
      for (const [task, move] of this.stepper.knots.ties(agenda.waiting)) {
        if (!this.take(task, move, agenda, true) || !(this.advance(agenda) ?? (yield* this.drain(agenda))))
          return false;
        number = 0;
      }
      const pass = agenda.waiting.length > 0 && this.schedule.pass(number, agenda.waiting);
      if (!pass) return true;
      const { bound } = this.store;
      let moved = false;
      if (wanted && pass.projects) agenda.waiting = withOwn(agenda.waiting, wanted(), this.store);
      for (const each of agenda.takeWaiting(pass.rank)) {
        const isAsked = isTabled(each.task) && pass.asks(each.task) && asks(each.task);
        if (!this.isDue(each, isAsked) || !pass.visits(each)) {
          agenda.waiting.push(each);
          continue;
        }
        const step = yield* this.revisit(each, agenda, isAsked);
        if (step === false || !(this.advance(agenda) ?? (yield* this.drain(agenda)))) return false;
        moved ||= step === true;
      }
      // What has not been looked at yet may have come of a step, and what has may have changed by one.
      const isDue = agenda.waiting.some((each) => this.isDue(each, isTabled(each.task)));
      if (moved && (isDue || this.store.bound !== bound)) number = 0;
      else if (isDue) number++;
      else return true;
    }
  }

  /** Gives values to unknowns that must have them before a branch is an answer. False if there are none. */
  private fillIn(owed: readonly Goal[], aim: Aim, agenda: Agenda): boolean {
    const { store } = this;
    const [unknown] = store.unknownsOf(aim.shown?.() ?? []);
    if (unknown !== undefined) agenda.add([{ kind: 'value', unknown, number: 0, parent: undefined, depth: 0 }]);
    if (unknown !== undefined || owed.length === 0) return unknown !== undefined;
    const wanted = store.unknownsOf(aim.wanted());
    const idle = store.unknownsOf(owed.flatMap(({ args }) => args)).filter((each) => !wanted.includes(each));
    for (const each of idle) store.bind(each, valueAt(each.sort, 0, store)!);
    return idle.length > 0;
  }

  private *drain(agenda: Agenda): Work<boolean> {
    for (let isOpen; ;) {
      const { eager } = agenda;
      agenda.eager = undefined;
      if (eager === undefined) yield* this.pause();
      else if ((yield* this.revisit(eager, agenda, true)) === false) return false;
      if ((isOpen = this.advance(agenda)) !== undefined) return isOpen;
    }
  }

  /** Takes forced steps until there is none (true), the branch closes (false), or it is time to pause or to ask. */
  private advance(agenda: Agenda): boolean | undefined {
    for (let deepest = this.effort.steps; ;) {
      if (this.mustPause) return undefined;
      const task = agenda.take(this.isUrgent);
      if (task === undefined) return true;
      if (task.depth > deepest) {
        // If a rule calls itself twice, there are very many more like it.
        deepest /= 2;
        agenda.waiting.push(new Waiting(task, this.store.bound, this.effort.round));
        this.tell?.({ kind: 'cut-off', task, reason: 'cost' });
        continue;
      }
      const mayRepeat = task instanceof Goal && this.schedule.mayRepeat(task) && this.mayRecall(task);
      const repeat = mayRepeat && this.table.repeat(task, agenda);
      const step = repeat
        ? this.take(task, repeat, agenda, true)
        : (this.match(task, agenda) ?? this.force(task, agenda, true));
      if (step === false) return false;
      if (step === 'held') agenda.waiting.push(Object.assign(new Waiting(task, this.store.bound), { isHeld: true }));
      if (step === undefined) {
        const waiting = new Waiting(task, this.store.bound);
        if (task instanceof Goal && !task.phrase && isTabled(task) && this.schedule.asksAtOnce(task))
          return void (agenda.eager = waiting);
        agenda.waiting.push(waiting);
      }
      if (this.tentative === 0 && this.ownsStore) this.store.keepAll();
    }
  }

  /** Takes a task's one way (true), or finds that it has none (false) or several. The schedule `mayHold` the one back. */
  private force(task: Task, agenda: Agenda, mayHold = false): boolean | 'held' | undefined {
    const { stepper } = this;
    if (this.schedule.putsOff(task)) return this.wait(task);
    const owed = isOpen(task) ? owedBy(task as Goal, this.store) : 0;
    if (owed > (this.options.maxLength ?? Number.MAX_VALUE)) return this.close(task, 'loop');
    if (owed > this.length) return this.wait(task);
    const ways = stepper.waysOf(task);
    if (ways === 'wait') return this.wait(task);
    // What is found to be ground while a way is tried out would be forgotten with it.
    if (ways.length > 1 && task instanceof Goal && task.phrase === undefined)
      for (const arg of task.args) this.store.solidOf(arg);
    // The last way need not be tried out if it is the only one left, so the one that was so before comes last.
    const usual = ways.length > 1 ? (this.usual.get(ways) ?? -1) : -1;
    let only: Way | undefined;
    for (let count = 1; count <= ways.length; count++) {
      const way = ways[(usual + count) % ways.length]!;
      if (!this.isShortEnough(task, way, agenda)) continue;
      if ((only !== undefined || count < ways.length) && !stepper.fits(task, way)) continue;
      if (only !== undefined) return this.wait(task);
      only = way;
    }
    if (ways.length > 1 && only && task instanceof Goal && !task.phrase && 'link' in only)
      this.usual.set(ways, ways.indexOf(only));
    if (only === undefined) return this.close(task, 'no way');
    if (mayHold && !this.table.isSolving && this.schedule.holdsBack(task)) return 'held';
    return 'link' in only && only.cyclic ? this.wait(task) : this.take(task, only, agenda, true);
  }

  /** An equation with a ground side is solved at once, since what follows it in the text may hang on it. As `force`. */
  private match(task: Task, agenda: Agenda): boolean | undefined {
    const { store } = this;
    if (task instanceof Goal || task.kind !== 'equation' || !task.isEarly || task.equation.endless) return undefined;
    if (!store.solidOf(task.equation.left) && !store.solidOf(task.equation.right)) return undefined;
    const { left, right } = task.equation;
    const whole = { ...task, equation: { left, right, ways: [[[left, right] as const]], endless: false } };
    const { answers, isComplete } = this.table.entryOf(whole) as Entry;
    if (!isComplete || answers.length > 1) return undefined;
    if (answers.length === 0) return this.close(task, 'refuted');
    return this.take(task, recall(task, store.unknownsOf(termsOf(task)), answers[0]!, this.stepper), agenda, true);
  }

  private take(task: Task, way: Way, agenda: Agenda, forced: boolean): boolean {
    const { tasks, store } = this;
    const mark = store.mark();
    this.steps++;
    this.latest = task;
    profiler()?.step(task, way);
    if (tasks.length > 0) tasks.length = 0;
    if (!this.stepper.take(task, way, tasks)) {
      store.undoTo(mark);
      return this.close(task, forced ? 'no way' : 'misfit');
    }
    agenda.length += addedBy(task, way);
    agenda.add(tasks, !(task instanceof Goal && task.phrase));
    this.tell?.({ kind: 'step', task, way, forced, added: tasks });
    return true;
  }

  private *enter({ agenda: { waiting, length }, at, task }: Fork, way: Way): Work<Agenda | undefined> {
    // What the way leads to takes the task's place, so that text is made from left to right.
    const agenda = new Agenda(waiting.slice(0, at), length);
    if (!this.isShortEnough(task, way, agenda)) return undefined;
    const needed = isOpen(task) ? Math.max(length + addedBy(task, way), owedBy(task as Goal, this.store)) : 0;
    if (needed > this.length) {
      this.shortestLeft = Math.min(this.shortestLeft, needed);
      this.tell?.({ kind: 'cut-off', task, reason: 'length' });
      return undefined;
    }
    if (!this.take(task, way, agenda, false) || !(this.advance(agenda) ?? (yield* this.drain(agenda))))
      return undefined;
    for (let next = at + 1; next < waiting.length; next++) agenda.waiting.push(waiting[next]!);
    return agenda;
  }

  private isDue(waiting: Waiting, isAsked: boolean): boolean {
    const { round } = this.effort;
    if (waiting.tooDeepIn !== undefined) return waiting.tooDeepIn < round;
    if (waiting.isHeld) return true;
    const { entry } = waiting;
    return waiting.hasChanged(this.store) || (isAsked && (!entry || (entry.unreadyIn ?? round) < round));
  }

  /** Looks at a waiting task again, and solves it apart if that is asked for. As `force`. */
  private *revisit(waiting: Waiting, agenda: Agenda, isAsked: boolean): Work<boolean | undefined> {
    const { store } = this;
    const { task } = waiting;
    if (waiting.tooDeepIn !== undefined) {
      agenda.add([task]);
      return true;
    }
    if (waiting.isHeld || waiting.hasChanged(store)) {
      if (!(task instanceof Goal) && task.kind === 'equation') {
        const { left, right } = task.equation;
        return this.take(task, { name: 'cut', take: () => store.unify(left, right) }, agenda, true);
      }
      const step = this.force(task, agenda);
      if (step !== undefined) return step === true;
      waiting = new Waiting(task, store.bound, undefined, waiting.own);
    }
    waiting.unknownsIn(store);
    if (isAsked) {
      const { isComplete, answers, state } = (waiting.entry = yield* this.ask(task, waiting.own));
      if (isComplete && answers.length === 0) return this.close(task, state === 'active' ? 'loop' : 'refuted');
      if (answers.length === 1 && this.isReady(waiting)) return this.takeAnswer(waiting, agenda);
    }
    agenda.waiting.push(waiting);
    return undefined;
  }

  /** Solves a task apart from all others, unless the table has done so. */
  *ask(task: Task, own?: readonly Variable[]): Work<Entry> {
    const known = this.table.entryOf(task, own);
    if (known instanceof Entry) return known;
    this.tell?.({ kind: 'ask', goal: task as Goal });
    if (this.tell) yield* this.pause();
    const entry = yield* call(known);
    this.tell?.({ kind: 'told', goal: task as Goal, answers: entry.isComplete ? entry.answers.length : undefined });
    return entry;
  }

  private takeAnswer({ task, unknowns, entry }: Waiting, agenda: Agenda): boolean {
    if (isRead(task) && !this.table.isSolving && contextOf((task as Goal).shape)) this.typed++;
    return this.take(task, recall(task, unknowns!, entry!.answers[0]!, this.stepper), agenda, true);
  }

  /** Solves, once each, the groups of tasks that nothing wanted depends on. Undefined if all could be. */
  private *detach(agenda: Agenda, aim: Aim, deadline: number): Work<Ending | undefined> {
    const isWanted = (task: Task): boolean => (task instanceof Goal ? !this.mayRecall(task) : task.kind === 'value');
    if (agenda.waiting.every(({ task }) => isWanted(task))) return undefined;
    const [bearing, ...groups] = independent(agenda.waiting, this.store.unknownsOf(aim.wanted()), isWanted, this.store);
    if (groups.length === 1 && bearing!.length === 0 && aim.wanted === NOTHING) return undefined;
    const unsolved: Waiting[] = [];
    for (const group of groups) {
      const own = new Agenda(group);
      // Each group has a fork at least, but not the groups within it: those may have no end.
      const share = Math.max(deadline - this.forks, aim.wanted === NOTHING ? 0 : 2) / (aim.guesses === 'fair' ? 2 : 1);
      const once: Aim = { wanted: NOTHING, found: () => false, guesses: aim.guesses };
      const ending = yield* call(this.search(own, once, this.forks + share));
      if (ending === 'exhausted') return ending;
      if (ending === 'cut off') for (const each of own.waiting) unsolved.push(each);
    }
    agenda.waiting = unsolved.length === 0 ? bearing! : [...bearing!, ...unsolved];
    if (unsolved.length === 0) return undefined;
    // With a group unsolved there can be no answer, but the rest may still have none.
    const rest = new Agenda(bearing, agenda.length);
    if (bearing!.length === 0 || bearing!.some(({ task }) => isWanted(task))) return 'cut off';
    const [mark, tentative] = [this.store.mark(), this.tentative++];
    const ending = yield* call(
      this.search(rest, { wanted: NOTHING, found: () => false, guesses: aim.guesses }, deadline),
    );
    this.store.undoTo(mark);
    this.tentative = tentative;
    return ending === 'exhausted' ? ending : 'cut off';
  }

  /** Undefined if the branch must be cut off here. */
  private forkOf(agenda: Agenda, { guesses, suspends = false }: Aim, deadline: number): Fork | undefined {
    const choice = this.forks < deadline ? this.schedule.choose(agenda.waiting, guesses, suspends) : undefined;
    if (choice === undefined) return void this.tell?.({ kind: 'cut-off', task: undefined, reason: 'cost' });
    const { at, byAnswers, cost, prefers } = choice;
    const { task, entry, unknowns } = agenda.waiting[at]!;
    let ways =
      byAnswers && this.isReady(agenda.waiting[at]!)
        ? entry!.answers.map((answer) => recall(task, unknowns!, answer, this.stepper))
        : this.stepper.guessesFor(task);
    if (prefers) ways = [...new Set([...ways.filter(prefers), ...ways])];
    if (!this.table.isSolving) this.forks += cost;
    return { mark: this.store.mark(), agenda, at, task, ways, deadline, next: 0 };
  }

  isReady({ entry, task }: Waiting): boolean {
    return entry !== undefined && entry.isComplete && this.mayRecall(task);
  }

  /** Whether a task may take an answer from the table, which stands for all derivations with those values. */
  private mayRecall(task: Task): boolean {
    if (!(task instanceof Goal) || task.phrase === undefined) return true;
    return task.phrase.from >= 0 && (!this.options.everyDerivation || this.table.isSolving);
  }

  private isShortEnough(task: Task, way: Way, agenda: Agenda): boolean {
    const { maxLength } = this.options;
    return maxLength === undefined || !isOpen(task) || agenda.length + addedBy(task, way) <= maxLength;
  }

  private wait(task: Task): undefined {
    this.metAmbiguity ||= isRead(task);
    this.tell?.({ kind: 'wait', task });
    return undefined;
  }

  private close(task: Task, reason: BlindAlley): false {
    this.failed = task;
    this.tell?.({ kind: 'blind alley', task, reason });
    return false;
  }

  private get mustPause(): boolean {
    return this.steps >= this.nextPause;
  }

  private *pause(): Work<void> {
    yield 'pause';
    this.nextPause = Math.min(this.steps + STEPS_BETWEEN_PAUSES, Math.max(this.maxSteps, this.steps + 1));
  }
}

const NOTHING = (): Term[] => [];

const isTabled = (task: Task): boolean =>
  task instanceof Goal ? !isOpen(task) && !task.owed : task.kind === 'equation';
const isCondition = (task: Task): boolean =>
  task instanceof Goal ? task.phrase === undefined && task.ban === undefined : task.kind !== 'value';

function addedBy(task: Task, way: Way): number {
  return 'link' in way && isOpen(task) ? way.least - (task as Goal).phrase!.least : 0;
}
