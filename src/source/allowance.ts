// The limits of one search or evaluation, for both kinds of grammar.
import { memoryIsShort } from './memory.js';
import { Stopped, metered } from './meter.js';

export interface Limits {
  /** In seconds of work, 30 by default. `Infinity` turns it off. */
  readonly timeout?: number;
  readonly maxSteps?: number;
  /** Stops the work, as a limit does. Only `for await` lets timers and events run meanwhile. */
  readonly signal?: AbortSignal;
}

export const DEFAULT_TIMEOUT = 30;

/** Work on large values can fill tens of megabytes in this time. */
const MILLISECONDS_BETWEEN_MEMORY_CHECKS = 10;

/**
 * Holds work to its limits, by throwing `Stopped` through it. The work may come in stretches, as the answers of a lazy
 * search do: the time between two stretches is the caller's, and does not count.
 *
 * What a step is, each engine says for itself. But one step may never end, so the meter's looks at the work are
 * counted too, and `mostLooks` is how many of them `maxSteps` buys. Analysis counts only as time: other
 * searches share it, and what one finds must not depend on whether it came first.
 */
export class Allowance {
  /** The limit that stopped the work. It stays undefined if an outer meter did that. */
  reached: Stopped['reason'] | undefined;
  private readonly memory = {};
  private looks = 0;
  private started = Date.now();
  private paused = this.started;
  private nextMemoryCheck = this.started + MILLISECONDS_BETWEEN_MEMORY_CHECKS;

  constructor(
    private readonly limits: Limits,
    private readonly mostLooks: number,
  ) {}

  /** Does a stretch of the work under the meter, unless a limit has been reached already. */
  spend<T>(work: () => T): T {
    this.started += Date.now() - this.paused;
    try {
      this.check();
      return metered(this.look, work);
    } finally {
      this.paused = Date.now();
    }
  }

  /** Within a stretch: stops the work if it has taken more `steps` than it may, or has reached another limit. */
  check(steps = 0): void {
    this.reached = this.limitReached(steps);
    if (this.reached !== undefined) throw new Stopped(this.reached);
  }

  private readonly look = (isAnalysis: boolean): void => {
    if (!isAnalysis) this.looks++;
    this.check();
  };

  private limitReached(steps: number): Stopped['reason'] | undefined {
    const { timeout = DEFAULT_TIMEOUT, maxSteps = Infinity, signal } = this.limits;
    const now = Date.now();
    if (signal?.aborted) return 'aborted';
    if (steps > maxSteps || this.looks > this.mostLooks) return 'steps';
    if (now - this.started >= 1000 * timeout) return 'timeout';
    if (now < this.nextMemoryCheck) return undefined;
    this.nextMemoryCheck = now + MILLISECONDS_BETWEEN_MEMORY_CHECKS;
    return memoryIsShort(this.memory) ? 'memory' : undefined;
  }
}
