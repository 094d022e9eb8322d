import { Allowance, DEFAULT_TIMEOUT, type Limits } from '../source/allowance.js';
import { Stopped, tick } from '../source/meter.js';

export type { Limits };

/** One step can take milliseconds, with numbers of a million digits. */
const STEPS_BETWEEN_CHECKS = 128;
/** Values are kept in one array, and longer arrays are slow or refused. */
const MAX_INSTANCES = 2 ** 25;
/** The work within one step, such as comparing two values, is bounded too: each look of the meter costs this many. */
const STEPS_FOR_A_LOOK = 10;

/** The work was cut off, so there is no verdict. `reach` is any limit that no option moves. */
export class Exhausted extends Error {
  constructor(
    message: string,
    readonly reason: Stopped['reason'] | 'reach' = 'reach',
  ) {
    super(message);
  }
}

/** Counts the steps of parsing and evaluation, and ends them at a limit. */
export class Budget {
  steps = 0;
  /** For the message, if a limit is reached. */
  activity = 'scanning';
  /** Once a limit is reached: the declared operation that was running, if one was. */
  culprit: { readonly name: string; readonly at: number } | undefined;
  private readonly allowance: Allowance;
  private nextCheck = 0;
  private ceiling = Infinity;

  constructor(private readonly limits: Limits) {
    // The first look may come at once, for work that went before.
    this.allowance = new Allowance(limits, 1 + (limits.maxSteps ?? Infinity) / STEPS_FOR_A_LOOK);
  }

  /** Only within `spend`. */
  tick(): void {
    if (++this.steps <= this.nextCheck) return;
    this.allowance.check(this.steps);
    if (this.steps > this.ceiling) throw new Overdrawn();
    this.nextCheck = Math.min(this.steps + STEPS_BETWEEN_CHECKS, this.limits.maxSteps ?? Infinity);
    // For the meter of whoever called.
    tick(STEPS_BETWEEN_CHECKS);
  }

  /** Does a stretch of the work. Throws `Exhausted` at one of its own limits. */
  spend<T>(work: () => T): T {
    try {
      return this.allowance.spend(work);
    } catch (error) {
      const { reached } = this.allowance;
      throw error instanceof Stopped && reached !== undefined ? new Exhausted(this.describe(reached), reached) : error;
    }
  }

  /** Gives undefined if some part of the work takes more than so many steps. */
  within<T>(steps: number, work: () => T): T | undefined {
    const outer = this.ceiling;
    this.ceiling = Math.min(outer, this.steps + steps);
    try {
      return work();
    } catch (error) {
      if (error instanceof Overdrawn && this.steps <= outer) return undefined;
      throw error;
    } finally {
      this.ceiling = outer;
    }
  }

  /** Says how many attribute instances are to be held at once. */
  hold(instances: number): void {
    if (instances > MAX_INSTANCES) throw new Exhausted(`the limit of ${MAX_INSTANCES} attribute instances was reached`);
  }

  private describe(reason: Stopped['reason']): string {
    const { timeout = DEFAULT_TIMEOUT, maxSteps } = this.limits;
    return {
      aborted: 'the work was interrupted',
      steps: `the limit of ${maxSteps} steps was reached`,
      timeout: `the time limit of ${timeout} s was reached`,
      memory: 'the memory limit was reached',
    }[reason];
  }
}

class Overdrawn extends Error {}
