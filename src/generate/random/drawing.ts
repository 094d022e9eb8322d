/* The values of one two-level derivation, as it is grown at random. */
import { anyOf } from '../../context-free/random/chance.js';
import { TRIES } from '../../context-free/random/experience.js';
import type { Context, Place, Readiness } from '../../context-free/random/growth.js';
import type { Branch } from '../../context-free/random/tree.js';
import { Goal, type Task } from '../../solve/goal.js';
import { termOf } from '../../solve/program.js';
import { tick } from '../../source/meter.js';
import type { Random } from '../../source/random.js';
import type { Sort } from '../../unify/sort.js';
import type { Store } from '../../unify/store.js';
import { clock, type Solid, type Term, type Variable } from '../../unify/term.js';
import type { Conditions } from './conditions.js';
import { flowOf, isGap } from './flow.js';
import { runsInto, type Member } from './neighbours.js';
import type { Prover } from './prover.js';
import { filledIn, textOf } from './spelling.js';
import type { Source } from './syntax.js';
import type { Writer } from './writer.js';

export interface Node {
  readonly goal: Goal;
  readonly parent: Node | undefined;
  /** Only where there is no layout: what comes after it. */
  readonly follower: Member | undefined;
  /** It does not wait for unknowns that are older than this time of the clock: nothing was left that could decide them. */
  patience: number;
  /** Whether its rule has conditions that were not ground. */
  asks: boolean;
  /** Whether it has been put off, so that its rule may be closed before it is. */
  isLate: boolean;
  /** Whether it has been grown though it was not ready. */
  isForced: boolean;
}

/** One name in so many is first tried as one that the text has already, so that some hide others. */
const REUSE = 8;
const STEPS_BETWEEN_PAUSES = 512;

export class Drawing implements Context<Source, Node> {
  private readonly prover: Prover;
  private readonly store: Store;
  /** By sort: the names that have been made up, by their identities. */
  private readonly names = new Map<Sort, { readonly known: Set<number>; readonly values: Solid[] }>();
  private spellings = 0;
  private nextPause = 0;
  /** The last phrase that was found to wait for others that declare nothing more. */
  private waiter: Node | undefined;

  constructor(
    private readonly conditions: Conditions,
    private readonly writer: Writer,
    private readonly random: Random,
  ) {
    this.prover = conditions.prover;
    this.store = this.prover.stepper.store;
  }

  get choices(): number {
    return this.spellings + this.prover.choices;
  }

  get lateFailures(): number {
    return this.conditions.lateFailures;
  }

  nodeOf(goal: Goal, parent?: Node, follower?: Member): Node {
    return { goal, parent, follower, patience: parent?.patience ?? 0, asks: false, isLate: false, isForced: false };
  }

  mustPause(): boolean {
    const { steps, maxSteps } = this.prover;
    if (steps < this.nextPause) return false;
    this.nextPause = Math.min(steps + STEPS_BETWEEN_PAUSES, maxSteps);
    return true;
  }

  mark(): number {
    return this.store.mark();
  }

  undoTo(mark: number): void {
    this.store.undoTo(mark);
  }

  needsValues(node: Node): boolean {
    const { goal, parent } = node;
    if (node === this.waiter) [node.patience, node.isForced] = [clock.now, true];
    if (parent?.asks && this.conditions.count > 0) return true;
    return flowOf(goal).names.some((slot) => !this.store.solidOf(goal.args[slot]!));
  }

  /** Lets the predicates beside a phrase choose its values. A name that they leave open is made up before it is spelled. */
  prepare(node: Node, { category, isAimed }: Place<Source>, attempt: number): 'ready' | 'last' | 'refused' {
    const { conditions, store } = this;
    const { goal, parent } = node;
    const { names } = flowOf(goal);
    if (parent?.asks && !conditions.consult(parent.goal, node.isLate || names.length > 0)) return 'refused';
    // Where a sentence can grow only by its names, their lengths are left to the text.
    const open = category.most === Infinity || isAimed ? [] : names.filter((slot) => !store.solidOf(goal.args[slot]!));
    if (open.length === 0) return attempt < TRIES - 1 ? 'ready' : 'last';
    if (attempt === TRIES ** 2) return 'last';
    this.spellings++;
    const reuses = attempt % TRIES === TRIES - 1 || (attempt === 0 && this.random.below(REUSE) === 0);
    for (const slot of open) if (!this.name(goal.args[slot]!, goal.shape.sorts[slot]!, reuses)) return 'refused';
    if (!conditions.check(parent?.goal) || (parent?.asks && !conditions.consult(parent.goal, false))) return 'refused';
    // A condition that is still held might find out much later that the name is there twice.
    return reuses && attempt === 0 && conditions.count > 0 ? 'refused' : 'ready';
  }

  expand(node: Node, branch: Branch<Source>): readonly Node[] | 'misfit' | 'refused' {
    const { prover, conditions, store } = this;
    const { stepper } = prover;
    const { goal, follower } = node;
    const { production } = branch;
    const { grammar } = stepper.program;
    const { reading } = production.source;
    if (follower !== undefined && runsInto(production, follower, grammar)) return 'misfit';
    const tasks: Task[] = [];
    prover.countStep();
    if (!stepper.take(goal, reading, tasks)) return 'misfit';
    if (production.isLeaf) {
      const term = termOf(goal, store);
      if (!store.solidOf(term)) this.spellings++;
      const notion = filledIn(term, store, this.random);
      const text = notion && textOf(notion, reading.link.clause);
      if (text === undefined || !this.writer.isReadAs(text, production)) return 'refused';
      branch.text = text;
    }
    const members: Node[] = [];
    const others: Task[] = [];
    const followers =
      grammar.layout?.length === 0 &&
      production.body.flatMap((member, at, body) => (typeof member === 'string' ? [] : [body[at + 1] ?? follower]));
    for (const task of tasks) {
      if (!(task instanceof Goal && task.phrase)) others.push(task);
      else members.push(this.nodeOf(task, node, followers ? followers[members.length] : undefined));
    }
    if (!conditions.check(goal.parent)) return 'refused';
    const { count } = conditions;
    if (!conditions.add(others, goal)) return 'refused';
    node.asks = conditions.count > count;
    return !node.asks || conditions.consult(goal, false) ? members : 'refused';
  }

  close(node: Node): boolean {
    const { conditions } = this;
    if (node.asks && !conditions.consult(node.goal, false)) return false;
    if (node.isLate && node.parent!.asks && !conditions.consult(node.parent!.goal, false)) return false;
    if (conditions.count === 0 || (node.parent !== undefined && !this.isGround(node))) return true;
    return conditions.finish((owner) => isBelow(owner, node.goal));
  }

  next(nodes: readonly Node[]): number {
    return this.waits(nodes[0]!) ? -1 : 0;
  }

  readiness(node: Node): Readiness {
    const { store } = this;
    const { goal } = node;
    node.isLate = true;
    if (!this.waits(node)) return 'ready';
    const own = this.unknownsIn(goal, flowOf(goal).shaped);
    const { read } = flowOf(goal);
    if (read.length === 0) return 'declares';
    if (own.length > 0 && store.unknownsOf(read.map((slot) => goal.args[slot]!)).some((each) => own.includes(each)))
      return 'declares';
    this.waiter = node;
    return 'uses';
  }

  isClosed(node: Node): boolean {
    return node.isForced || this.isGround(node);
  }

  isSmaller({ goal }: Node, { goal: ancestor }: Node): boolean {
    const sizeOf = (term: Term): number => this.store.solidOf(term)?.size ?? NaN;
    return goal.args.some((arg, slot) => sizeOf(arg) < sizeOf(ancestor.args[slot]!));
  }

  private isGround({ goal }: Node): boolean {
    return goal.args.every((arg) => this.store.solidOf(arg));
  }

  /** Whether a phrase reads an environment that is not yet known, or a predicate beside it does, and it adds to none. */
  private waits({ goal, parent, patience, isLate }: Node): boolean {
    const { store } = this;
    const { shaped, read } = flowOf(goal);
    const isUnknown = (slot: number): boolean =>
      !store.solidOf(goal.args[slot]!) &&
      (patience === 0 || this.unknownsIn(goal, [slot]).some(({ born }) => born >= patience));
    const isBlocked = read.some(isUnknown);
    if (!isBlocked && !parent?.asks) return false;
    const own = this.unknownsIn(goal, shaped);
    if (own.some((each) => isGap(each))) return false;
    return isBlocked || (own.length > 0 && this.conditions.awaits(parent!.goal, own, isLate));
  }

  private unknownsIn({ args }: Goal, slots: readonly number[]): Variable[] {
    return this.store.unknownsOf(slots.map((slot) => args[slot]!));
  }

  /** Gives a name a value: one that the text has already, or else a new one if a few tries find one. */
  private name(term: Term, sort: Sort, reuses: boolean): boolean {
    const { store, random } = this;
    if (!this.names.has(sort)) this.names.set(sort, { known: new Set(), values: [] });
    const { known, values } = this.names.get(sort)!;
    if (reuses && values.length > 0)
      return store.unify(term, anyOf(values, random)!) && store.takeWaiting().length === 0;
    const most = sort.language?.few ? TRIES : TRIES ** 3;
    for (let failures = 0, mark = store.mark(); ; store.undoTo(mark)) {
      const value = filledIn(term, store, random, failures);
      const isNew = value !== undefined && known.size < known.add(store.identities.of(value)).size;
      if (isNew) values.push(value);
      if (isNew || ++failures === most) return value !== undefined;
    }
  }
}

function isBelow(goal: Goal | undefined, ancestor: Goal): boolean {
  for (; goal !== undefined && goal.depth > ancestor.depth; tick()) goal = goal.parent;
  return goal === ancestor;
}
