/*
 * One derivation by random choices. Text is made depth first, and after each step the solver does all that the
 * predicates force. One that is left with several answers takes one at once: so a use picks a declared name before that
 * name is spelled.
 */
import type { Terminal } from '../../derivation/terminals.js';
import type { Language } from '../../meta/language.js';
import type { Protonotion } from '../../notion/protonotion.js';
import { Agenda, Waiting } from '../../solve/agenda.js';
import { isTerminal, type Clause } from '../../solve/clause.js';
import { Effort } from '../../solve/effort.js';
import { recall } from '../../solve/entry.js';
import { Goal, type Phrase, type Reading, type Task, type Way } from '../../solve/goal.js';
import { Solver } from '../../solve/solver.js';
import type { Stepper } from '../../solve/stepper.js';
import type { Work } from '../../solve/work.js';
import { tick } from '../../source/meter.js';
import type { Random } from '../../source/random.js';
import type { Variable } from '../../unify/term.js';
import { variantOf } from '../../unify/variant.js';
import type { Asking } from './asking.js';
import { Choices, type Option } from './choices.js';
import type { Doubts } from './doubts.js';
import { isEnvironment, shapes } from './flow.js';
import { appetite, suitability } from './proportions.js';
import { clashes, runsInto } from './neighbours.js';
import { TRIES, someProtonotions, terminalOf } from './spelling.js';

export interface Plan {
  /** The terminals to aim at, and the most to put up with beyond the fewest. */
  readonly aim: number;
  readonly most: number;
  /** How far beyond its share a member may go by choice. Else one with no end would nest brackets for ever. */
  readonly overdraft: number;
  readonly steps: number;
  /** Whether predicates take no step while their values are half made. They then fail later, but may cost far less. */
  readonly lazy: boolean;
}

type List<T> = { readonly first: T; readonly rest: List<T> } | undefined;

/** The members of one alternative that are still to make text, and the terminals that they have beyond the fewest. */
interface Siblings {
  readonly members: readonly (Goal | string)[];
  readonly spare: number;
  readonly isPutOff?: boolean;
  /** In place of members: a choice that is in doubt, and is complete at this point. */
  readonly ends?: Reading;
}

interface State {
  readonly next: List<Siblings>;
  /** Phrases that wait for other text to give shape to their values, the latest first. */
  readonly later: List<Siblings>;
  /** What the last phrase has left unspent, for the next. */
  readonly change: number;
  /** The terminals so far, and the fewest that the open phrases will add. */
  readonly terminals: number;
  /** A terminal whose spelling may still hold unknowns. */
  readonly unspelled: Goal | undefined;
  /** The terminal before the next, if that is known. */
  readonly previous: Terminal | undefined;
  /** The values that have been drawn for terminals, the latest first. */
  readonly spelled: List<{ readonly language: Language; readonly value: Protonotion }>;
  /** Predicates and equations: those that the solver has not yet seen, and those that leave a choice. */
  readonly asked: readonly Task[];
  readonly waiting: readonly Waiting[];
}

/** The longest chain of predicates that is followed while the text is made. */
const DEPTH = 1024;
/** How far back a value is taken from, and its weight beside a new one. */
const [RECALLED, LAST_RESORT] = [256, 1e-6];

export class Drawing {
  readonly solver: Solver;
  private readonly choices: Choices;
  /** For phrases that have had less than nothing to spare: the sizes of their values. */
  private readonly overdrawn = new WeakMap<Goal, readonly number[]>();
  private state: State;
  private expanded: Goal | undefined;

  constructor(
    private readonly root: Goal,
    private readonly stepper: Stepper,
    private readonly plan: Plan,
    private readonly random: Random,
    private readonly asking: Asking,
    private readonly doubts: Doubts,
  ) {
    const { least } = root.phrase!;
    const next = { first: { members: [root], spare: plan.aim - least }, rest: undefined };
    this.state = {
      next,
      later: undefined,
      change: 0,
      terminals: least,
      unspelled: undefined,
      previous: undefined,
      spelled: undefined,
      asked: [],
      waiting: [],
    };
    this.solver = new Solver(stepper, new Effort(0, DEPTH));
    this.choices = new Choices(random, () => this.curb());
  }

  get terminals(): number {
    return this.state.terminals;
  }

  /** It may be dropped at any pause. Once `drawn`, the root has its proof. */
  *draw(): Work<'drawn' | 'stuck' | 'too long'> {
    const most = this.root.phrase!.least + this.plan.most;
    for (let [going, lastStep] = [true, 0]; this.terminals <= most; yield 'pause') {
      if (going) {
        lastStep = this.solver.steps;
        going = yield* this.settle();
      }
      const { next, later, unspelled, waiting } = this.state;
      const ready = going ? yield* this.asking.firstReady(waiting, this.solver) : undefined;
      this.solver.steps++;
      if (!going) {
        this.doubts.blame(endsIn(next));
        const option = this.choices.retreat(this.solver.steps - lastStep);
        lastStep = this.solver.steps;
        if (option === undefined) return 'stuck';
        going = option.take();
      } else if (ready) going = this.answer(ready);
      else if (unspelled) going = this.spell(unspelled);
      else if (next ?? later) going = this.produce();
      else if ((going = yield* this.finish())) return 'drawn';
    }
    return 'too long';
  }

  private *settle(): Work<boolean> {
    const { store } = this.stepper;
    const isHeld = (task: Task): boolean =>
      this.plan.lazy && task instanceof Goal && !task.args.every((arg) => store.solidOf(arg));
    const hold = (task: Task): Waiting => {
      const waiting = new Waiting(task, store.bound);
      waiting.unknownsIn(store);
      return waiting;
    };
    for (let { waiting, asked } = this.state; ; asked = []) {
      const held = [
        ...waiting.filter(({ task }) => isHeld(task)).map((each) => (each.hasChanged(store) ? hold(each.task) : each)),
        ...asked.filter(isHeld).map(hold),
      ];
      const agenda = new Agenda(waiting.filter(({ task }) => !isHeld(task)));
      agenda.add(asked.filter((task) => !isHeld(task)));
      if (!(yield* this.solver.settle(agenda, () => false))) return false;
      waiting = [...held, ...agenda.waiting];
      if (!held.some((each) => each.hasChanged(store))) return this.update({ asked: [], waiting });
    }
  }

  /** Once the text is made, one solution of all that waits will do. */
  private *finish(): Work<boolean> {
    const solver = this.solver;
    for (const [agenda, { effort }] = [new Agenda([...this.state.waiting]), solver]; ; solver.raiseEffort()) {
      for (const guesses of ['dive', 'fair'] as const) {
        const ending = yield* solver.search(agenda, { wanted: () => [], found: () => false, guesses });
        if (ending === 'cut off') continue;
        solver.effort = effort;
        return ending === 'stopped';
      }
      solver.steps++;
      yield 'pause';
    }
  }

  /** Curbs the phrase that was being made beside the predicate that has failed. */
  private curb(): void {
    let owner = this.solver.failed?.parent;
    for (; owner !== undefined && owner.phrase === undefined; tick()) owner = owner.parent;
    for (let goal = this.expanded; owner && goal; goal = goal.parent, tick())
      if (goal.parent === owner) return this.doubts.curb(goal.phrase!);
  }

  private answer(ready: Waiting): boolean {
    const { task, entry, unknowns } = ready;
    this.update({ waiting: this.state.waiting.filter((each) => each !== ready) });
    const ways = entry!.answers.map((answer) => recall(task, unknowns!, answer, this.solver.stepper));
    return this.choose(ways.map((way) => ({ weight: 1, take: () => this.take(task, way) !== undefined })));
  }

  private spell(terminal: Goal): boolean {
    const { store } = this.stepper;
    const [unknown] = store.unknownsOf(terminal.args);
    if (unknown === undefined) return this.emit(terminal);
    const language = unknown.sort.language!;
    const option = (value: Protonotion, weight: number): Option => {
      const way = { name: 'value', take: () => store.unify(unknown, store.solid(value)) };
      const spelled = language.few ? this.state.spelled : { first: { language, value }, rest: this.state.spelled };
      return { weight, take: () => this.take(terminal, way) !== undefined && this.update({ spelled }) };
    };
    return this.choose([
      ...someProtonotions(language, this.random).map((value) => option(value, 1)),
      ...this.spelledBefore(language).map((value) => option(value, LAST_RESORT)),
    ]);
  }

  /** Some at random. They serve where an environment is too long for its names to be listed. */
  private spelledBefore(language: Language): Protonotion[] {
    const values: Protonotion[] = [];
    for (let list = this.state.spelled; list && !language.few && values.length < RECALLED; list = list.rest, tick())
      if (list.first.language === language) values.push(list.first.value);
    return values.slice(0, TRIES).map(() => values[this.random.below(values.length)]!);
  }

  private emit(piece: Goal | string): boolean {
    const terminal = terminalOf(piece, this.stepper);
    if (terminal && clashes(this.state.previous, terminal, this.stepper.program.grammar)) return false;
    return this.update({ unspelled: undefined, previous: terminal });
  }

  /** Gives the next phrase a share of the spare terminals, and chooses a rule for it or puts it off. */
  private produce(): boolean {
    const { later, change } = this.state;
    const isLate = this.state.next === undefined;
    const { first, rest } = this.state.next ?? reversed(later)!;
    if (first.ends) {
      this.doubts.clear(first.ends);
      return this.update({ next: rest });
    }
    const [member, ...others] = first.members as [Goal | string, ...(Goal | string)[]];
    const all = first.spare + change;
    const claimOf = (each: Goal | string): number =>
      each instanceof Goal ? appetite(each.phrase!, all) * this.doubts.shareOf(each.phrase!) : 0;
    let spare = all;
    if (all > 0 && others.length > 0) {
      const own = claimOf(member) * this.random.exponential();
      spare *= own / others.reduce((sum, other) => sum + claimOf(other), own) || 0;
    }
    const next = others.length > 0 ? { first: { members: others, spare: all - spare }, rest } : rest;
    this.update({
      next,
      change: 0,
      ...(isLate && { later: undefined }),
      ...(first.isPutOff && { previous: undefined }),
    });
    if (typeof member === 'string') return this.update({ change: spare }) && this.emit(member);
    if (first.isPutOff || !this.isEarly(member)) return this.expand(member, spare);
    return this.update({
      later: { first: { members: [member], spare, isPutOff: true }, rest: later },
      previous: undefined,
    });
  }

  private expand(goal: Goal, spare: number): boolean {
    this.solver.latest = this.expanded = goal;
    const phrase = goal.phrase!;
    const { readings } = phrase;
    let fitting = readings.length === 1 ? readings : readings.filter((reading) => this.stepper.fits(goal, reading));
    const follower = firstIn(this.state.next);
    const { grammar } = this.stepper.program;
    if (follower) fitting = fitting.filter((reading) => !runsInto(reading, follower, grammar));
    if (spare < -this.plan.overdraft) fitting = this.leadingToAnEnd(goal, fitting);
    else this.overdrawn.delete(goal);
    // The skeleton takes some alternatives by cases. That should not make them more likely.
    const cases = new Map<unknown, number>();
    for (const { link } of fitting) cases.set(link.clause, (cases.get(link.clause) ?? 0) + 1);
    return this.choose(
      fitting.map((reading) => ({
        weight: (suitability(phrase, reading, spare) * this.doubts.weightOf(reading)) / cases.get(reading.link.clause)!,
        take: () => this.write(goal, reading, spare, fitting.length > 1 && !this.doubts.isCleared(reading)),
      })),
    );
  }

  /** The shortest may be a blind alley. So a longer one is allowed too, but below itself only with a smaller value. */
  private leadingToAnEnd(goal: Goal, readings: readonly Reading[]): Reading[] {
    const sizes = goal.args.map((arg) => variantOf([arg], this.stepper.store).size);
    this.overdrawn.set(goal, sizes);
    const spent = new Set<Clause>();
    for (let below = goal, above; (above = this.overdrawn.get(below.parent!)); below = below.parent!, tick())
      if (sizes.every((size, slot) => size >= (above[slot] ?? 0))) spent.add(below.reading!.link.clause);
    return readings.filter((reading) => reading.least === goal.phrase!.least || !spent.has(reading.link.clause));
  }

  private write(goal: Goal, reading: Reading, share: number, isInDoubt: boolean): boolean {
    const goals = this.take(goal, reading);
    if (goals === undefined) return false;
    const { terminals, next: rest } = this.state;
    const next = isInDoubt ? { first: { members: [], spare: 0, ends: reading }, rest } : rest;
    let place = 0;
    const members = reading.link.clause.body.flatMap((member): (string | Goal)[] => {
      if (member.kind === 'quoted') return [member.spelling];
      const own = place++;
      return goals.filter(({ call }) => call.member === own);
    });
    const needed = reading.least - goal.phrase!.least;
    const spare = share - needed;
    return this.update({
      terminals: terminals + needed,
      unspelled: isTerminal(reading.link.clause) ? goal : undefined,
      ...(members.length > 0 ? { next: { first: { members, spare }, rest: next } } : { next, change: spare }),
    });
  }

  /** Gives the phrases that a way leads to, and leaves the rest to the solver. Undefined if it does not fit. */
  private take(task: Task, way: Way): Goal[] | undefined {
    const tasks: Task[] = [];
    if (!this.stepper.take(task, way, tasks)) return undefined;
    const isText = (each: Task): each is Goal => each instanceof Goal && each.phrase !== undefined;
    this.update({ asked: tasks.filter((each) => !isText(each)) });
    return tasks.filter(isText);
  }

  /** Whether a phrase would only hand on unknowns, and another is still to give shape to one of them. */
  private isEarly(goal: Goal): boolean {
    const { store } = this.stepper;
    const isEndless = ({ sort }: Variable): boolean => !sort.language?.finite;
    const shapedBy = ({ args, phrase }: Goal): Variable[] =>
      store.unknownsOf(args.filter((_, slot) => shapes(phrase!, slot))).filter(isEndless);
    const unknowns = new Set(
      store.unknownsOf(goal.args.filter((_, slot) => isEnvironment(goal.shape, slot))).filter(isEndless),
    );
    if (unknowns.size === 0 || shapedBy(goal).length > 0) return false;
    for (let list = this.state.next; list !== undefined; list = list.rest, tick())
      if (
        list.first.members.some((other) => other instanceof Goal && shapedBy(other).some((each) => unknowns.has(each)))
      )
        return true;
    return false;
  }

  private choose(options: readonly Option[]): boolean {
    if (options.length <= 1) return options[0]?.take() ?? false;
    const [{ state }, { store }] = [this, this.stepper];
    const mark = store.mark();
    return this.choices.choose(options, () => {
      store.undoTo(mark);
      this.state = state;
    });
  }

  private update(changes: Partial<State>): true {
    this.state = { ...this.state, ...changes };
    return true;
  }
}

function firstIn(list: List<Siblings>): Phrase | string | undefined {
  for (; list?.first.ends; tick()) list = list.rest;
  const member = list?.first.members[0];
  return member instanceof Goal ? member.phrase : member;
}

function* endsIn(list: List<Siblings>): Generator<Reading, void> {
  for (; list !== undefined; list = list.rest, tick()) if (list.first.ends) yield list.first.ends;
}

function reversed<T>(list: List<T>): List<T> {
  let result: List<T>;
  for (; list !== undefined; list = list.rest, tick()) result = { first: list.first, rest: result };
  return result;
}
