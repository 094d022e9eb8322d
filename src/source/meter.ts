/*
 * The one meter. Every loop whose length depends on a grammar or an input calls `tick`, so that a limit can stop any
 * work. A `tick` may throw: leave no cache half filled across one.
 */

/** Thrown through whatever work is going on. */
export class Stopped extends Error {
  override readonly name = 'Stopped';

  constructor(readonly reason: 'timeout' | 'steps' | 'memory' | 'aborted') {
    super(`the work was stopped: ${reason}`);
  }
}

/** About a millisecond of work: often enough to stop at once, and seldom enough for the clock to cost nothing. */
const TICKS_BETWEEN_LOOKS = 10_000;

let left = TICKS_BETWEEN_LOOKS;
let watch: (() => void) | undefined;

/** Accounts for so many small units of work. */
export function tick(units = 1): void {
  if ((left -= units) > 0) return;
  left = TICKS_BETWEEN_LOOKS;
  watch?.();
}

/** Does the work, and calls `look` now and then. That stops the work by throwing. Meters that are already on stay on. */
export function metered<T>(look: () => void, work: () => T): T {
  const outer = watch;
  watch = outer ? () => (outer(), look()) : look;
  try {
    return work();
  } finally {
    watch = outer;
  }
}
