/*
 * A long search lets predicates that only count be worked out on plain numbers, which is many times faster than
 * unifying. That keeps no derivation and cannot leap, so it is an attempt: if it does not end soon, nothing comes of it.
 */
import { Tally } from '../unify/term.js';
import type { Branch } from '../branch.js';
import type { Goal } from '../goal.js';
import type { Site } from '../program.js';
import { Machine, type Result } from './machine.js';
import { GREATEST, procedureFor, type Procedure } from './routines.js';

/** The solver's steps before the first attempt, and after a vain one. */
const PAUSE = 4096;

/**
 * About how many of the machine's steps cost one of the solver's. An attempt may take that many for each step that has
 * been of use, and after a vain one the solver has as long to itself.
 */
const SPEED = 4;

const STEPS_PER_SLICE = 64;

export class Reckoner {
  /** The goal of the attempt that is under way. */
  goal: Goal | undefined = undefined;
  private readonly procedures = new Map<Site, Map<string, Procedure | undefined>>();
  private machine: Machine | undefined;
  /** In the solver's steps. */
  private dueAt = PAUSE;
  /** In the machine's steps. */
  private startedAt = 0;
  private allowance = 0;
  private fruitful = 0;

  constructor(private readonly branch: Branch) {}

  get steps(): number {
    return this.machine?.steps ?? 0;
  }

  /** For a search in which induction works: attempts would keep goals from it. */
  retire(): void {
    this.dueAt = Infinity;
  }

  /** Whether it has taken on the goal. `steps` are the solver's own. */
  start(goal: Goal, steps: number): boolean {
    if (steps < this.dueAt || !goal.silent) return false;
    const { site, values } = goal;
    const { slots } = site.production.head;
    if (site.used.length === 0 || !site.used.every((slot) => slots[slot]!.language.progression)) return false;
    const sums = site.used.map((slot) => this.branch.store.resolveSum(values[slot] as Tally));
    const known = sums.map(({ addends }) => addends.length === 0);
    const procedure = sums.some(({ count }) => count > GREATEST) ? undefined : this.procedureFor(site, known);
    if (procedure === undefined) return false;
    (this.machine ??= new Machine()).load(
      procedure,
      sums.map(({ count }) => Number(count)),
    );
    [this.goal, this.dueAt, this.startedAt] = [goal, steps, this.steps];
    this.allowance = SPEED * (steps + this.fruitful);
    return true;
  }

  /** After `proved`, the goal's values have been equated with what was found. */
  step(): Result {
    const [goal, machine] = [this.goal!, this.machine!];
    const result = machine.run(STEPS_PER_SLICE);
    const taken = machine.steps - this.startedAt;
    if (result === 'going' && taken < this.allowance) return result;
    this.goal = undefined;
    if (result === 'going' || result === 'unsure') {
      this.dueAt += PAUSE + taken / SPEED;
      return 'unsure';
    }
    this.fruitful += taken;
    if (result === 'proved') {
      goal.site.used.forEach((slot, at) => {
        const value = goal.values[slot] as Tally;
        this.branch.store.equate([value], [new Tally(value.mark, machine.registers[at]!)]);
      });
    }
    return result;
  }

  private procedureFor(site: Site, known: readonly boolean[]): Procedure | undefined {
    const byKnown = this.procedures.get(site) ?? this.procedures.set(site, new Map()).get(site)!;
    const key = known.join();
    if (!byKnown.has(key)) byKnown.set(key, procedureFor(this.branch.program, site, known));
    return byKnown.get(key);
  }
}
