/* Single steps: the ways to go on with a task, and what follows from taking one. */
import type { Quoted } from '../grammar/grammar.js';
import { analysing } from '../source/meter.js';
import type { Registers } from '../unify/bindings.js';
import { compare } from '../unify/solutions.js';
import { Store } from '../unify/store.js';
import { Variable, type Term } from '../unify/term.js';
import {
  Goal,
  isRead,
  termsOf,
  type Constraint,
  type Move,
  type Phrase,
  type Reading,
  type Task,
  type Way,
} from './goal.js';
import type { Call, Link, Procedure, Program } from './program.js';
import { Knots } from './recursion/knots.js';
import { valueAt } from './values.js';

/** What a lemma says of the goals of one procedure. */
export interface Shortcut {
  /** Whether it only looks at values, so that it may be asked while a rule is merely tried out. */
  readonly isTest: boolean;
  /** Ways that have just the goal's answers; or that it should wait; or undefined, to leave it to the rules. */
  waysOf(goal: Goal, stepper: Stepper): readonly Way[] | 'wait' | undefined;
}

/** Something that is proved from the rules of a grammar, and saves steps. */
export interface Lemma {
  readonly name: string;
  /** Undefined if it does not hold of this procedure, or cannot be shown to. */
  shortcutFor(procedure: Procedure): Shortcut | undefined;
}

const NO_PARTS: readonly undefined[] = [];

export class Stepper {
  readonly store: Store;
  /** The reasons of the `%assume` lines that its steps rest on. */
  readonly assumed: Set<string>;
  readonly knots: Knots;
  private readonly known = new Map<Procedure, { readings?: Reading[]; shortcuts: Shortcut[] }>();

  constructor(
    readonly program: Program,
    readonly lemmas: readonly Lemma[],
    /** Whether goals keep their proofs, and whether those are taken back with the bindings. */
    readonly records: 'nothing' | 'text' | 'all' | 'live',
    /** The knots of another stepper, whose values this one will see. */
    knots?: Knots,
  ) {
    this.store = new Store(program.planner);
    // A line about a metanotion shapes every plan, and so every step.
    this.assumed = new Set(program.grammar.assumptions.flatMap(({ reason, kind }) => (kind === 'whole' ? reason : [])));
    this.knots = new Knots(program.grammar, this.store, this.assumed, knots);
  }

  /** The goal of a query. */
  rootOf(call: Call, phrase: Phrase | undefined): Goal {
    const registers = call.link.sorts.map((sort) => new Variable(sort));
    const args = this.store.buildAll(call.args, registers, call.link.sorts);
    return new Goal(call, registers, call.procedure, args, phrase, undefined, undefined);
  }

  /** Between them they have all the answers. Some may not fit. */
  waysOf(task: Task): readonly Way[] | 'wait' {
    if (!(task instanceof Goal)) return this.waysOfConstraint(task);
    if (task.phrase !== undefined && task.phrase.from >= 0) return task.phrase.readings;
    if (!task.plain && task.ban === undefined) {
      for (const shortcut of this.about(task.procedure).shortcuts) {
        const ways = shortcut.waysOf(task, this);
        if (ways !== undefined) return ways;
      }
    }
    return this.rulesFor(task);
  }

  /** For a task that waits for values which nothing else will give. */
  guessesFor(task: Task): readonly Way[] {
    const ways = this.waysOf(task);
    if (ways !== 'wait') return ways;
    const free = this.knots.freeIn(task);
    if (task instanceof Goal && !free) return this.rulesFor(task);
    const unknown = free ?? this.store.unknownsOf(termsOf(task))[0];
    const value: Constraint = { kind: 'value', unknown: unknown!, number: 0, parent: task.parent, depth: task.depth };
    return [{ name: 'value', take: (tasks) => tasks.push(value, task) > 0 }];
  }

  /** The ways of a goal by the rules alone. */
  rulesFor(goal: Goal): readonly Way[] {
    const about = this.about(goal.procedure);
    const readings = goal.phrase?.readings ?? (about.readings ??= goal.procedure.silentLinks.map(silentReading));
    if (goal.ban?.length === 1) return readings.filter(({ link }) => link !== goal.ban![0]!.link);
    return readings;
  }

  /** Adds what is left to do. If it returns false, the caller undoes what was bound. */
  take(task: Task, way: Way, tasks: Task[]): boolean {
    const { store } = this;
    const first = tasks.length;
    const holds = 'link' in way ? this.apply(task as Goal, way, tasks) : way.take(tasks);
    if (store.waiting.length === 0) return holds;
    const parent = task instanceof Goal ? task : task.parent;
    // They come first, as the members are about their unknowns.
    tasks.splice(
      first,
      0,
      ...store.takeWaiting().map((equation): Task => ({
        kind: 'equation',
        equation,
        parent,
        depth: task.depth + 1,
        isEarly: isRead(task),
      })),
    );
    return holds;
  }

  /** Takes a way, and looks whether a member is a test that fails at once. */
  takeTested(task: Task, way: Way, tasks: Task[]): boolean {
    const first = tasks.length;
    if (!this.take(task, way, tasks)) return false;
    for (let at = first; at < tasks.length; at++) {
      const member = tasks[at]!;
      if (!(member instanceof Goal)) {
        if (member.kind === 'difference' && compare(this.store, ...member.terms) === 'same') return false;
      } else if (member.phrase === undefined) {
        const { shortcuts } = this.about(member.procedure);
        const [only, other] = member.procedure.candidates;
        if (only?.kind === 'different' && !other && !this.rulesFor(member).some((each) => this.fits(member, each)))
          return false;
        for (const each of shortcuts) if (each.isTest && each.waysOf(member, this)?.length === 0) return false;
      }
    }
    return true;
  }

  fits(task: Task, way: Way): boolean {
    const mark = this.store.mark();
    const fits = this.takeTested(task, way, []);
    this.store.undoTo(mark);
    return fits;
  }

  record(goal: Goal, proof: Goal['proof']): void {
    if (this.records === 'nothing') return;
    goal.proof = proof;
    if (this.records === 'live' || goal.phrase?.from === -1) this.store.onUndo(() => (goal.proof = undefined));
  }

  /** The value of each register of a link's clause. */
  valuesOf(link: Link, registers: Registers): Term[] {
    return this.store.buildAll(link.values, registers, link.sorts);
  }

  private apply(goal: Goal, reading: Reading, tasks: Task[]): boolean {
    const { store } = this;
    const { link, parts, spelled } = reading;
    const { inputs, sorts, calls } = link;
    for (let slot = 0; slot < inputs.length; slot++) if (store.clashes(inputs[slot]!, goal.args[slot]!)) return false;
    const registers: Registers = new Array<undefined>(sorts.length);
    store.here = goal.phrase === undefined ? -1 : goal.phrase.from;
    store.beginEpoch();
    for (let slot = 0; slot < inputs.length; slot++) {
      const [input, arg] = [inputs[slot]!, goal.args[slot]!];
      if (typeof input === 'number' && registers[input] === undefined && sorts[input] === goal.shape.sorts[slot])
        registers[input] = arg;
    }
    for (let slot = 0; slot < inputs.length; slot++) {
      const [input, arg] = [inputs[slot]!, goal.args[slot]!];
      if (typeof input === 'number' && registers[input] === arg) continue;
      const value = store.build(input, registers, sorts);
      if (!store.unify(calls.length === 0 && isLetter(link) ? store.placed(value) : value, arg)) return false;
    }
    if (spelled !== undefined && !store.unify(store.build(link.values[0]!, registers, sorts), store.placed(spelled)))
      return false;
    for (const [left, right] of link.equations)
      if (!store.unify(store.build(left, registers, sorts), store.build(right, registers, sorts))) return false;

    const children: Goal[] | undefined = this.records === 'nothing' ? undefined : [];
    for (let at = 0; at < calls.length; at++) {
      const call = calls[at]!;
      if (children === undefined && (call.settled || (reading.lone?.[at] && parts[at] === undefined))) continue;
      const args = store.buildAll(call.args, registers, sorts);
      const child = new Goal(call, registers, call.procedure, args, parts[at], goal, reading);
      if (goal.ban?.[0] === call) child.ban = goal.ban.slice(1);
      if (call.settled) child.proof = { kind: 'lemma', lemma: 'equality' };
      else if (reading.excused?.[at]) child.proof = { kind: 'lemma', lemma: 'excuse' };
      else tasks.push(child);
      children?.push(child);
    }
    if (link.clause.kind === 'different') {
      const terms = this.valuesOf(link, registers) as [Term, Term];
      tasks.push({ kind: 'difference', terms, parent: goal, depth: goal.depth });
    }
    if (children !== undefined) {
      // Every register is filled now, so that whoever reads the proof sees the same unknowns.
      for (let at = 0; at < sorts.length; at++) registers[at] ??= store.fresh(sorts[at]!);
      this.record(goal, { kind: 'rule', link, registers, children });
    }
    return true;
  }

  private waysOfConstraint(task: Constraint): readonly Move[] | 'wait' {
    const { store } = this;
    if (task.kind === 'difference') {
      const verdict = compare(store, ...task.terms);
      return verdict === undefined ? 'wait' : verdict === 'same' ? [] : [{ name: 'difference', take: () => true }];
    }
    if (task.kind === 'equation' && task.isEarly)
      return [{ name: 'cut', take: () => store.unify(task.equation.left, task.equation.right) }];
    if (task.kind === 'equation')
      return task.equation.ways?.map((pairs) => ({ name: 'cut', take: () => store.unifyAll(pairs) })) ?? 'wait';
    const { unknown, number } = task;
    const value = valueAt(unknown.sort, number, store);
    if (value === undefined) return [];
    return [
      { name: 'value', take: () => store.unify(unknown, value) },
      { name: 'later value', take: (tasks) => tasks.push({ ...task, number: number + 1 }) > 0 },
    ];
  }

  private about(procedure: Procedure): { readings?: Reading[]; shortcuts: Shortcut[] } {
    let about = this.known.get(procedure);
    if (about === undefined)
      this.known.set(
        procedure,
        (about = { shortcuts: analysing(() => this.lemmas.flatMap((lemma) => lemma.shortcutFor(procedure) ?? [])) }),
      );
    return about;
  }
}

/** Whether a link with no call makes one character. */
const isLetter = ({ clause: { body } }: Link): boolean =>
  body.length === 1 && (body[0] as Quoted).spelling.length === 1;

export function silentReading(link: Link): Reading {
  return { link, parts: NO_PARTS, lone: undefined, least: 0, cyclic: false, spelled: undefined };
}
