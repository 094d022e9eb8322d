/*
 * Applies a short deterministic cycle of rules many times at once. One round is run on a copy of the goal, to see how
 * its runs change. Then a round is run on the goal as it would be in *any* round below some bound, the round being an
 * unknown of that range. If every goal in it still has just one way on, no competing rule can fit in any of those
 * rounds, and no answer is skipped.
 */
import { add, multiply, negate, quotient, subtract, type Count } from '../notion/count.js';
import { Renaming } from './unify/renaming.js';
import { combine, constant, least, linear } from './unify/sum.js';
import { Counter, Tally, hasLongRun, isGround, type Sum, type Term, type Variable } from './unify/term.js';
import type { Branch } from './branch.js';
import { beforeShedding, driftOf, valuesAfter, type Drift } from './drift.js';
import { Goal, type Induction } from './goal.js';
import type { Site } from './program.js';
import { sift } from './sift.js';
import type { Table } from './table.js';
import { holding, type Substitution } from './template.js';
import { waysOf } from './ways.js';

/** The most rules in a round, and the most times that it may pass the member that it starts from. */
const LONGEST_ROUND = 24;
const LONGEST_PERIOD = 3;
const FEWEST_ROUNDS = 4;

/** A member is tried again after twice as many steps each time, up to this. */
const LONGEST_PAUSE = 1024;

/** One round, derived from `first` down to `next`. */
interface Round {
  readonly first: Goal;
  readonly next: Goal;
  /** Ground predicates beside the cycle. They are the same in every round, so one proof serves all. */
  readonly asides: readonly Goal[];
  readonly drift: Drift;
  readonly terminals: number;
}

export class Inducer {
  private readonly pauses = new Map<Site, { left: number; length: number; shortRuns: number }>();

  constructor(
    private readonly branch: Branch,
    private readonly table: Table,
  ) {}

  /** Whether it is time to try the goal's member again. If not, the step counts towards that time. */
  isDue({ site }: Goal): boolean {
    let pause = this.pauses.get(site);
    if (pause === undefined) this.pauses.set(site, (pause = { left: 2, length: 2, shortRuns: 0 }));
    if (pause.left > 0) pause.left--;
    return pause.left === 0;
  }

  /** Replaces a goal by the one that many rounds lead to. `endless` if there is no last round; else undefined. */
  leap(goal: Goal): Induction | 'endless' | 'clash' | undefined {
    const pause = this.pauses.get(goal.site);
    if (pause?.left !== 0) return undefined;
    const values = this.valuesOf(goal);
    // Short runs are soon spent, unless the member keeps coming back.
    if (!values.some(hasLongRun) && ++pause.shortRuns % 256 !== 0) {
      pause.left = 4;
      return undefined;
    }
    const leap = new Loop(this.branch, this.table, goal, values).leap();
    pause.length = leap === undefined ? Math.min(2 * pause.length, LONGEST_PAUSE) : 2;
    pause.left = pause.length;
    return leap;
  }

  private valuesOf({ site, values }: Goal): Term[] {
    return site.used.map((slot) => this.branch.store.resolve([values[slot]!]));
  }
}

/** One attempt, at one goal. */
class Loop {
  private period = 1;

  constructor(
    private readonly branch: Branch,
    private readonly table: Table,
    private readonly goal: Goal,
    private readonly values: readonly Term[],
  ) {}

  leap(): Induction | 'endless' | 'clash' | undefined {
    const probe = new Renaming();
    const copies = this.values.map((term) => probe.term(term));
    for (; this.period <= LONGEST_PERIOD; this.period++) {
      const drift = this.tentatively(() => this.runRound(copies)?.drift);
      const rounds = drift && this.countRounds(drift);
      if (rounds === Infinity) return 'endless';
      if (rounds !== undefined) return this.commit(drift!, rounds, probe);
    }
    return undefined;
  }

  private tentatively<T>(attempt: () => T): T {
    const mark = this.branch.mark();
    try {
      return attempt();
    } finally {
      this.branch.undoTo(mark);
    }
  }

  /** The most rounds that are sure to go alike. */
  private countRounds(drift: Drift): Count | undefined {
    const holds = (rounds: Count): boolean =>
      this.tentatively(() => this.runAnyRound(drift, rounds, new Renaming()) !== undefined);
    if (!holds(FEWEST_ROUNDS)) return undefined;
    let [room, longest]: [Count | undefined, Count] = [undefined, 0];
    drift.shapes.forEach((shape, slot) =>
      shape.forEach((item, at) => {
        if (!(item instanceof Tally)) return;
        const growth = drift.growths[slot]![at]!;
        if (item.count > longest) longest = item.count;
        if (growth < 0 && (room === undefined || quotient(item.count, negate(growth)) < room))
          room = quotient(item.count, negate(growth));
      }),
    );
    if (room === undefined && holds(Infinity)) return Infinity;

    // Most loops run until a count is nearly spent, so look down from the top before bisecting.
    let [low, high]: [Count, Count] = [FEWEST_ROUNDS, add(room ?? multiply(longest, 1024), 1)];
    for (let looks = 0; subtract(high, low) > 1; looks++) {
      const middle: Count = looks < 3 ? subtract(high, 1) : quotient(add(low, high), 2);
      if (holds(middle)) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Runs a round whose number is unknown, but below `rounds`. */
  private runAnyRound(drift: Drift, rounds: Count, renaming: Renaming): (Round & { round: Counter }) | undefined {
    const round = new Counter('round', rounds === Infinity ? rounds : subtract(rounds, 1));
    const { store } = this.branch;
    const values = valuesAfter(drift, linear(0, round), renaming);
    if (values.some((term) => term.some((item) => item instanceof Tally && least(item) < 0))) return undefined;
    const result = this.runRound(values.map((term) => store.resolve(term)));
    if (result === undefined || round.value !== undefined) return undefined;
    const same = (a: readonly (readonly Count[])[], b: typeof a): boolean => a.join(';') === b.join(';');
    return same(result.drift.growths, drift.growths) ? { ...result, round } : undefined;
  }

  /** Undefined unless every goal on the way has one way on, and leaves no constraint. */
  private runRound(values: readonly Term[]): Round | undefined {
    const { branch, goal } = this;
    const { store } = branch;
    const [held, terminals] = [store.held, branch.terminals];
    const first = this.goalWith(values);
    const open = [first];
    const asides: Goal[] = [];
    let next: Goal | undefined;
    for (let [applied, passes, stuck] = [0, 0, 0]; open.length > 0;) {
      if (applied > LONGEST_ROUND || stuck === open.length) return undefined;
      const member = open.shift()!;
      const recurs = member.site === goal.site && member.silent === goal.silent;
      if (recurs && passes === this.period && next === undefined) next = member;
      else if (next !== undefined && member.silent && isGround(branch.termOf(member))) asides.push(member);
      else {
        const members = this.expand(member);
        if (members === undefined) {
          stuck++;
          open.push(member);
          continue;
        }
        applied++;
        if (recurs) passes++;
        // The way back to the first member goes first, so that what stands beside it is known for what it is.
        open.push(...members);
        open.sort((a, b) => Number(b.site === goal.site) - Number(a.site === goal.site));
      }
      stuck = 0;
    }
    if (next === undefined || store.holdsMoreThan(held)) return undefined;
    const after = next.site.used.map((slot) => store.resolve([next.values[slot]!]));
    const drift = driftOf(store, values, after);
    return drift && { first, next, asides, drift, terminals: branch.terminals - terminals };
  }

  private expand(goal: Goal): readonly Goal[] | undefined {
    const { branch } = this;
    let ways = waysOf(branch, goal);
    if (ways.length > 1) ways = sift(branch, goal, ways, this.table);
    if (ways.length !== 1 || ways[0]!.fits !== 1) return undefined;
    const { link, production } = ways[0]!;
    // A terminal with an unknown in it could be spelled otherwise in each round.
    if (production.head.rule === undefined && !isGround(branch.termOf(goal))) return undefined;
    const values = branch.meet(goal, link);
    return values && branch.expand(goal, production, values).goals;
  }

  private goalWith(terms: readonly Term[]): Goal {
    const { site, silent, parent, lineage } = this.goal;
    const values: Substitution = [];
    site.used.forEach(
      (slot, at) => (values[slot] = holding(site.production.head.slots[slot]!, this.branch.store.resolve(terms[at]!))),
    );
    return new Goal(site, values, silent, parent, lineage);
  }

  private commit(drift: Drift, rounds: Count, probe: Renaming): Induction | 'clash' {
    const { branch, goal } = this;
    const { store } = branch;
    const [inRound, atEnd] = [new Renaming(), new Renaming()];
    const { first, next, asides, round, terminals, drift: seen } = this.runAnyRound(drift, rounds, inRound)!;
    const roundsLeft = combine(constant(subtract(rounds, 1)), linear(0, round), -1);
    const bind = (variable: Variable, value: Term | Sum): void =>
      variable instanceof Counter
        ? store.bindCounter(variable, value as Sum)
        : store.bind(variable, value as Term, true);
    for (const [original, copy] of probe.copies) {
      const shedding = seen.sheddings.get(inRound.of(copy))!;
      bind(shedding.successor, beforeShedding(shedding, atEnd.of(copy), roundsLeft));
      bind(original, beforeShedding(shedding, atEnd.of(copy), constant(rounds)));
    }
    if (!store.propagate()) return 'clash';

    const rest = this.goalWith(valuesAfter(drift, constant(rounds), atEnd));
    const induction: Induction = { kind: 'induction', rounds, round, body: first, rest };
    if (branch.records || !goal.silent) [goal.outcome, next.outcome] = [induction, { kind: 'next' }];
    if (terminals > 0)
      branch.terminals = Math.min(branch.terminals + terminals * (Number(rounds) - 1), Number.MAX_VALUE);
    branch.schedule([...asides, rest]);
    return induction;
  }
}
