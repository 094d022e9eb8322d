/*
 * The predicates and equations of a derivation that is being drawn. One that is ground is tested. One that can give
 * values is asked for an answer at random: so a use picks a declared name, before that name is spelled. The others are
 * held, until the text has made them ground.
 */
import { Goal, termsOf, type Task } from '../../solve/goal.js';
import { patternOf } from '../../solve/readiness.js';
import type { Store } from '../../unify/store.js';
import { clock, resolve, type Variable } from '../../unify/term.js';
import { variantOf } from '../../unify/variant.js';
import { environmentsOf, isGap } from './flow.js';
import type { Prover } from './prover.js';

/**
 * By kind of predicate: how often in a row it has been, or would have been, asked in vain. A kind is asked again only
 * when that is a square, so a test such as `where NAME is new to DECS` is seldom taken for a source of names.
 */
export type Futility = Map<number, number>;

interface Held {
  readonly task: Task;
  /** The phrase whose rule has it. */
  readonly owner: Goal;
  /** It is not ground while this has no value. */
  readonly watched: Variable;
  /** Its unknowns when it was last asked in vain. */
  readonly asked: readonly Variable[] | undefined;
}

export class Conditions {
  /** Counts the tests that have failed far from their rule. */
  lateFailures = 0;
  private readonly store: Store;
  private held: readonly Held[] = [];
  /** The questions that have no answer. A scope with no name of some type is asked for one again and again. */
  private readonly refuted = new Set<string>();

  constructor(
    readonly prover: Prover,
    private readonly futility: Futility,
  ) {
    this.store = prover.stepper.store;
  }

  /** How many are held. */
  get count(): number {
    return this.held.length;
  }

  /** Takes on the conditions of a rule. False if one fails. */
  add(tasks: readonly Task[], owner: Goal): boolean {
    for (const task of tasks) {
      const watched = this.unknownIn(task);
      if (watched !== undefined) this.hold([...this.held, { task, owner, watched, asked: undefined }]);
      else if (!this.prover.solve([task])) return false;
    }
    return true;
  }

  /** Tests those that have become ground, by a choice in the rule of some phrase. */
  check(near: Goal | undefined): boolean {
    const isStirred = ({ watched }: Held): boolean => watched.value !== undefined;
    if (!this.held.some(isStirred)) return true;
    const kept: Held[] = [];
    for (const each of this.held) {
      const watched = isStirred(each) ? this.unknownIn(each.task) : each.watched;
      if (watched !== undefined) kept.push(watched === each.watched ? each : { ...each, watched });
      else if (!this.prover.solve([each.task])) {
        if (each.owner !== near) this.lateFailures++;
        return false;
      }
    }
    this.hold(kept);
    return true;
  }

  /**
   * Asks those of one rule that have enough to go by, the predicates before the equations. False if one fails.
   * `isUrgent`: the text is about to decide their unknowns, so an environment that is known only in outline must do.
   */
  consult(owner: Goal, isUrgent: boolean): boolean {
    while (this.held.length > 0) {
      const isDue = (each: Held): boolean =>
        each.owner === owner &&
        (each.asked?.some(({ value }) => value !== undefined) ?? true) &&
        this.isReady(each.task, isUrgent);
      const due = this.held.filter(isDue);
      const next = due.find(({ task }) => task instanceof Goal) ?? due[0];
      if (next === undefined) return true;
      const asked = this.store.unknownsOf(termsOf(next.task));
      const left = this.ask(next.task, asked);
      if (left === 'refuted') return false;
      if (left === 'in vain') this.hold(this.held.map((each) => (each === next ? { ...each, asked } : each)));
      else {
        this.hold(this.held.filter((each) => each !== next));
        if (!this.add(left, owner) || !this.check(owner)) return false;
      }
    }
    return true;
  }

  /**
   * Whether a rule has a predicate about one of these unknowns, whose environment is still being declared. One that is
   * about nothing else need not wait for more than the outline, unless it has had to wait already.
   */
  awaits(owner: Goal, unknowns: readonly Variable[], hasWaited: boolean): boolean {
    return this.held.some(({ task, owner: own }) => {
      if (own !== owner || !(task instanceof Goal) || environmentsOf(task.shape).length === 0) return false;
      const isOwn = this.soughtBy(task).map((each) => unknowns.includes(each));
      return isOwn.includes(true) && !this.isReady(task, !hasWaited && !isOwn.includes(false));
    });
  }

  /** Solves all that a phrase and those below it have left. No text will tell them more, so one solution will do. */
  finish(isBelow: (owner: Goal) => boolean): boolean {
    const left = this.held.filter(({ owner }) => isBelow(owner)).map(({ task }) => task);
    if (left.length === 0) return true;
    this.hold(this.held.filter(({ owner }) => !isBelow(owner)));
    return this.prover.solve(left) && this.check(undefined);
  }

  /** One that is likely to get its value late. */
  private unknownIn(task: Task): Variable | undefined {
    const open = termsOf(task).find((term) => !this.store.solidOf(term));
    return open && this.store.unknownsOf([open]).at(-1);
  }

  private hold(held: readonly Held[]): void {
    const before = this.held;
    this.held = held;
    this.store.onUndo(() => (this.held = before));
  }

  /** Its unknowns outside its environments. */
  private soughtBy({ args, shape }: Goal): Variable[] {
    return this.store.unknownsOf(args.filter((_, slot) => !environmentsOf(shape).includes(slot)));
  }

  /** Whether a task has a value to go by: an environment, if it has any. */
  private isReady(task: Task, isUrgent: boolean): boolean {
    const { store } = this;
    const slots = task instanceof Goal ? environmentsOf(task.shape) : [];
    if (slots.length === 0) return termsOf(task).some((term) => store.solidOf(term));
    const { args, shape } = task as Goal;
    if (slots.some((slot) => store.solidOf(args[slot]!))) return true;
    if (!isUrgent && this.soughtBy(task as Goal).length > 0) return false;
    return slots.some((slot) => !store.unknownsOf([args[slot]!]).some((each) => isGap(each, shape.sorts[slot])));
  }

  /** Takes one answer, and gives what that leaves to do. An answer that tells nothing, or is made up, is not taken. */
  private ask(task: Task, unknowns: readonly Variable[]): readonly Task[] | 'refuted' | 'in vain' {
    const { store, futility, refuted, prover } = this;
    const { choices } = prover;
    const key =
      task instanceof Goal && store.isFlat(task.args) && `${task.shape.id} ${variantOf(task.args, store).key}`;
    if (key && refuted.has(key)) return 'refuted';
    const kind = task instanceof Goal ? patternOf(task) : 0;
    const count = futility.get(kind) ?? 0;
    if (task instanceof Goal) futility.set(kind, count + 1);
    if (!Number.isInteger(Math.sqrt(count))) return 'in vain';
    const [mark, born] = [store.mark(), clock.now];
    // What is still to be declared in its one environment is not for a look-up to decide.
    const sought = task instanceof Goal && environmentsOf(task.shape).length === 1 ? this.soughtBy(task) : unknowns;
    const left = prover.answer(task, sought === unknowns ? [] : unknowns.filter((each) => !sought.includes(each)));
    const tells = (): boolean => left!.length === 0 || sought.some((each) => resolve(each).solid);
    const isMadeUp = (): boolean => store.unknownsOf(sought).some((each) => each.born >= born && each.sort.cyclic);
    if (left === 'refuted' || (left && tells() && !isMadeUp())) {
      futility.delete(kind);
      if (key && left === 'refuted') refuted.add(key);
      return left;
    }
    store.undoTo(mark);
    prover.choices = choices;
    return 'in vain';
  }
}
