import { Store, listOf, stillWaiting, type Mark } from './unify/store.js';
import { Unknown, variablesOf, type Addend, type List, type Term, type Variable, type Watcher } from './unify/term.js';
import { CrossReferences } from './cross-references.js';
import type { Equality } from './equalities.js';
import { Goal, NO_LINEAGE, type Expansion, type Lineage } from './goal.js';
import type { Link } from './link.js';
import type { Production, Program, Site } from './program.js';
import { fresh, instantiate, type Substitution } from './template.js';
import type { Way } from './ways.js';

/** A goal with several ways on. It is looked at again when one of its unknowns gets a value. */
export interface Wait extends Watcher {
  readonly goal: Goal;
  readonly ways: readonly Way[];
  /** Whether the members of each way have been looked at too. */
  readonly sifted: boolean;
  /** Set if the goal waits because it behaves as an equality, and has unknowns. */
  readonly equality: Equality | undefined;
}

/** The members of a rule whose head met its goal in several ways. They start when one way has been chosen. */
export interface Opening {
  readonly unification: number;
  readonly goals: readonly Goal[];
  /** As for the option that chose the rule. */
  readonly shrinks?: boolean;
}

export interface BranchMark {
  readonly store: Mark;
  readonly ready: List<Goal | Opening>;
  readonly served: number;
  readonly queued: number;
  readonly waits: List<Wait>;
  readonly terminals: number;
  readonly voiced: number;
  readonly scope: number;
  readonly symbols: List<Term>;
  readonly debts: List<readonly Goal[]>;
}

const isUnbound = ({ counter }: Addend): boolean => counter.value === undefined;

/** Where one branch of a search stands: the substitution, and the goals that are left. */
export class Branch {
  readonly store: Store = new Store();
  /** No sentence on this branch has fewer terminals. */
  terminals = 0;
  /** How many open goals may yield terminals. */
  voiced = 0;
  /** How many times goals have been set aside. */
  scope = 0;
  /** The notions that have been taken as terminals. They may still hold unknowns. */
  symbols: List<Term> = undefined;
  /** Sets of goals of which one must yield a terminal, or the derivation has a detour. */
  debts: List<readonly Goal[]> = undefined;
  /** The goals that a solver was handed. It cannot try other ways above them, so what lies there makes no detour. */
  handed: ReadonlySet<Goal> | undefined = undefined;
  /** Goals go depth first from `ready`. Those that were woken, or whose turn ran out, queue behind it. */
  private ready: List<Goal | Opening> = undefined;
  private readonly queue: (Goal | Opening)[] = [];
  private served = 0;
  private waits: List<Wait> = undefined;

  constructor(
    readonly program: Program,
    /** Whether to keep the outcomes of silent goals. Those of the others make the sentence, and are always kept. */
    readonly records: boolean,
    readonly references: CrossReferences = new CrossReferences(program),
  ) {}

  /** A goal with no parent. */
  goalAt(site: Site, values: Substitution, silent: boolean): Goal {
    for (const slot of site.used) values[slot] ??= fresh(site.production.head.slots[slot]!);
    const goal = new Goal(site, values, silent || this.references.isSilent(site), undefined, NO_LINEAGE);
    this.count(goal, 1);
    return goal;
  }

  termOf({ site, values }: Pick<Goal, 'site' | 'values'>): Term {
    return this.store.resolve(instantiate(site.template, site.production.head.slots, values));
  }

  /** A quick test that misses unknowns deep in a value. */
  isPlainlyOpen({ site, values }: Goal): boolean {
    for (const slot of site.used) {
      const value = values[slot]!;
      if (typeof value === 'string') continue;
      if (value instanceof Unknown ? value.value === undefined : value.addends.some(isUnbound)) return true;
    }
    return false;
  }

  /** The variables that an answer would show: those of `wanted`, and of the terminals. */
  unknownsShown(wanted: Term): Set<Variable> {
    const variables = variablesOf(this.store.resolve(wanted));
    for (let link = this.symbols; link !== undefined; link = link.rest)
      variablesOf(this.store.resolve(link.first), variables);
    return variables;
  }

  /** Unifies a goal with a head, and gives the head's values. On failure the caller must undo. A link gets sharper with use, so a way that fitted once may fail later. */
  meet(goal: Goal, link: Link): Substitution | undefined {
    const values: Substitution = new Array(link.head.slots.length);
    this.store.unification++;
    return link.unify(this.store, goal.values, values) ? values : undefined;
  }

  /** Replaces a goal that has met the production's head by the members. They are not yet scheduled. */
  expand(goal: Goal, production: Production, values: Substitution, lineage: Lineage = goal.lineage): Expansion {
    const { slots } = production.head;
    for (const slot of production.used) values[slot] ??= fresh(slots[slot]!);
    const parent = this.records || !goal.silent ? goal : undefined;
    const { sites } = production;
    // Every step comes here, and pushing would reserve room for many more.
    const goals = new Array<Goal>(sites.length);
    for (let at = 0; at < sites.length; at++)
      goals[at] = new Goal(sites[at]!, values, goal.silent || this.references.isSilent(sites[at]!), parent, lineage);
    const expansion: Expansion = { kind: 'expansion', production, values, goals };
    if (parent !== undefined) goal.outcome = expansion;
    if (!goal.silent) this.countText(goal, expansion);
    return expansion;
  }

  private countText(goal: Goal, { production, values, goals }: Expansion): void {
    const { slots, kind, template } = production.head;
    this.store.trail.onUndo(() => (goal.outcome = undefined));
    this.count(goal, -1);
    for (const member of goals) this.count(member, 1);
    this.terminals += production.terminals;
    if (kind === 'symbol' || kind === 'declared')
      this.symbols = { first: instantiate(template, slots, values), rest: this.symbols };
  }

  /** Takes it that one of the goals yields a terminal. */
  charge(goals: readonly Goal[]): void {
    this.debts = { first: goals, rest: this.debts };
  }

  /** Takes it that a goal that could make text makes none. */
  silence(goal: Goal): void {
    this.count(goal, -1);
    goal.silent = true;
    this.store.trail.onUndo(() => {
      goal.silent = false;
      goal.outcome = undefined;
    });
    this.schedule([goal]);
  }

  /** Takes it that the sides of an equality are the same. The caller unifies them. */
  equate(goal: Goal): void {
    goal.equated = true;
    this.store.trail.onUndo(() => (goal.equated = false));
    this.schedule([goal]);
  }

  schedule(work: readonly (Goal | Opening)[]): void {
    this.ready = listOf(work, this.ready);
  }

  /** The next goal that has not been looked at since it last changed. */
  next(): Goal | Opening | undefined {
    if (this.ready === undefined) {
      this.queueWoken();
      return this.served < this.queue.length ? this.queue[this.served++] : undefined;
    }
    const { first } = this.ready;
    this.ready = this.ready.rest;
    return first;
  }

  /** Lets older goals have a turn, in case the newest never end. */
  yieldTurn(): void {
    this.queueWoken();
    for (; this.ready !== undefined; this.ready = this.ready.rest) this.queue.push(this.ready.first);
  }

  wait(goal: Goal, ways: readonly Way[], sifted: boolean, equality?: Equality): Wait {
    const wait: Wait = { waiting: false, goal, ways, sifted, equality };
    this.store.watch(wait, variablesOf(this.termOf(goal)));
    while (this.waits?.first.waiting === false) this.waits = this.waits.rest;
    this.waits = { first: wait, rest: this.waits };
    return wait;
  }

  /** Newest first. */
  waiting(): Wait[] {
    const waits = stillWaiting(this.waits);
    this.waits = listOf(waits);
    return waits;
  }

  /** Whether no goal and no constraint is left. It may say no when only stale entries are. */
  get isBare(): boolean {
    const { held, woken } = this.store;
    return !this.ready && !this.waits && !held && !woken && this.served === this.queue.length;
  }

  /** Drops the goals that are ready. What is then derived proves nothing, but a failure still refutes the branch. */
  dropReady(): void {
    this.ready = this.store.woken = undefined;
    this.served = this.queue.length;
  }

  /** Hides every goal and constraint until the branch is undone, to make room for an independent subproblem. */
  setAside(): void {
    this.dropReady();
    this.waits = this.store.held = undefined;
    this.scope++;
    this.voiced = 0;
    this.symbols = this.debts = undefined;
  }

  mark(): BranchMark {
    const { ready, served, waits, terminals, voiced, scope, symbols, debts } = this;
    return {
      store: this.store.mark(),
      ready,
      served,
      queued: this.queue.length,
      waits,
      terminals,
      voiced,
      scope,
      symbols,
      debts,
    };
  }

  undoTo(mark: BranchMark): void {
    this.store.undoTo(mark.store);
    if (this.queue.length > mark.queued) this.queue.length = mark.queued;
    ({
      ready: this.ready,
      served: this.served,
      waits: this.waits,
      terminals: this.terminals,
      voiced: this.voiced,
      scope: this.scope,
      symbols: this.symbols,
      debts: this.debts,
    } = mark);
  }

  /** Gives up every mark, so that the past takes no memory. */
  forget(): void {
    this.store.trail.forgetSince(0);
    if (this.served > 0 && this.served === this.queue.length) this.served = this.queue.length = 0;
  }

  private queueWoken(): void {
    for (; this.store.woken !== undefined; this.store.woken = this.store.woken.rest)
      this.queue.push((this.store.woken.first as Wait).goal);
  }

  private count(goal: Goal, sign: 1 | -1): void {
    if (goal.silent) return;
    const fewest = this.references.fewestTerminals(goal.site);
    this.voiced += sign;
    this.terminals = fewest === Infinity ? fewest : this.terminals + sign * fewest;
  }
}
