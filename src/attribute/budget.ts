import { memoryIsShort } from '../source/memory.js';
import { metered, tick } from '../source/meter.js';

export interface Limits {
  /** In seconds, 30 by default. `Infinity` turns it off. */
  readonly timeout?: number;
  readonly maxSteps?: number;
  /** Stops the work, as a limit does. */
  readonly signal?: AbortSignal;
}

const DEFAULT_TIMEOUT = 30;
/** One step can take milliseconds, with numbers of a million digits. */
const STEPS_BETWEEN_CHECKS = 128;
const MILLISECONDS_BETWEEN_MEMORY_CHECKS = 10;
/** Values are kept in one array, and longer arrays are slow or refused. */
const MAX_INSTANCES = 2 ** 25;
/** The work within one step, such as comparing two values, is bounded too: each look of the meter costs this many. */
const STEPS_FOR_A_LOOK = 10;

/** The work was cut off, so there is no verdict. `reach` is any limit that no option moves. */
export class Exhausted extends Error {
  constructor(
    message: string,
    readonly reason: 'timeout' | 'steps' | 'memory' | 'aborted' | 'reach' = 'reach',
  ) {
    super(message);
  }
}

/** Counts the steps of parsing and evaluation, and ends them at a limit. */
export class Budget {
  steps = 0;
  /** For the message, if a limit is reached. */
  activity = 'scanning';
  private nextCheck = 0;
  private nextMemoryCheck = Date.now() + MILLISECONDS_BETWEEN_MEMORY_CHECKS;
  private started = Date.now();
  private paused = this.started;
  /** The first look may come at once, for work that went before. */
  private looks = -1;
  private ceiling = Infinity;

  constructor(private readonly limits: Limits) {}

  tick(): void {
    if (++this.steps <= this.nextCheck) return;
    this.check();
    // For the meter of whoever called.
    tick(STEPS_BETWEEN_CHECKS);
  }

  /** Does a stretch of the work. The time between two stretches is the caller's, and does not count. */
  spend<T>(work: () => T): T {
    this.started += Date.now() - this.paused;
    try {
      this.check();
      return metered(() => (this.looks++, this.check()), work);
    } finally {
      this.paused = Date.now();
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

  private check(): void {
    const { timeout = DEFAULT_TIMEOUT, maxSteps = Infinity, signal } = this.limits;
    const now = Date.now();
    if (signal?.aborted) throw new Exhausted('the work was interrupted', 'aborted');
    if (Math.max(this.steps, this.looks * STEPS_FOR_A_LOOK) > maxSteps)
      throw new Exhausted(`the limit of ${maxSteps} steps was reached`, 'steps');
    if (now - this.started > 1000 * timeout)
      throw new Exhausted(`the time limit of ${timeout} s was reached`, 'timeout');
    if (this.steps > this.ceiling) throw new Overdrawn();
    this.nextCheck = Math.min(this.steps + STEPS_BETWEEN_CHECKS, maxSteps);
    if (now < this.nextMemoryCheck) return;
    this.nextMemoryCheck = now + MILLISECONDS_BETWEEN_MEMORY_CHECKS;
    if (memoryIsShort()) throw new Exhausted('the memory limit was reached', 'memory');
  }
}

class Overdrawn extends Error {}
