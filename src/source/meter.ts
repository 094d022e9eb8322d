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
/** The count of the kind of work that is not going on. */
let otherLeft = TICKS_BETWEEN_LOOKS;
let isAnalysis = false;
let analysed = 0;
let watch: Look | undefined;

/** Stops the work by throwing. */
type Look = (isAnalysis: boolean) => void;

/** Accounts for so many small units of work. */
export function tick(units = 1): void {
  if ((left -= units) > 0) return;
  left = TICKS_BETWEEN_LOOKS;
  watch?.(isAnalysis);
}

/** For work whose result later searches share. It is counted apart, so that no search pays for having come first. */
export function analysing<T>(work: () => T): T {
  if (isAnalysis) return work();
  const started = performance.now();
  [left, otherLeft, isAnalysis] = [otherLeft, left, true];
  try {
    return work();
  } finally {
    [left, otherLeft, isAnalysis] = [otherLeft, left, false];
    analysed += performance.now() - started;
  }
}

export const isAnalysing = (): boolean => isAnalysis;

/** The milliseconds that have gone into analysis so far. */
export const analysisTime = (): number => analysed;

/** Does the work, and calls `look` now and then. Meters that are already on stay on. */
export function metered<T>(look: Look, work: () => T): T {
  const outer = watch;
  watch = outer ? (kind) => (outer(kind), look(kind)) : look;
  try {
    return work();
  } finally {
    watch = outer;
  }
}
