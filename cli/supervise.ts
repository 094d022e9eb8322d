// Stops a command's work, whatever it is: at Ctrl-C, at the end of its time, and when memory runs short.
import { runInThisContext } from 'node:vm';
import { Stopped, memoryIsShort, metered } from '../src/internal.js';
import { codeOf, waited } from './exit.js';

export const DEFAULT_TIMEOUT = 30;

/** In milliseconds. A search ends itself at its timeout, and this leaves time to show what it had found by then. */
const GRACE = 700;
const BETWEEN_MEMORY_CHECKS = 25;
/** After this long the launcher gives V8 its usual flags back. */
const SHORT_RUN = 200;

/** Waiting for a slow reader or writer is not work. */
const worked = (): number => Date.now() - waited();

let allowed = Infinity;
let started = worked();
let nextMemoryCheck = started + SHORT_RUN / 2;
let supervising = false;

/** Starts the clock, with so many seconds or with as many as before. */
export function startClock(seconds: number = allowed / 1000): void {
  [allowed, started] = [seconds * 1000, worked()];
}

export function millisecondsLeft(): number {
  return started + allowed + GRACE - worked();
}

/** No timer runs during supervised work, so the launcher has to be told. */
export function noteProgress(): void {
  if (worked() - started > SHORT_RUN) (process as NodeJS.EventEmitter).emit('longRun');
}

/** Throws `Stopped` if a limit has been reached. */
export function look(): void {
  if (!supervising) return;
  if (millisecondsLeft() <= 0) throw new Stopped('timeout');
  const now = worked();
  if (now < nextMemoryCheck) return;
  nextMemoryCheck = now + BETWEEN_MEMORY_CHECKS;
  noteProgress();
  if (memoryIsShort()) throw new Stopped('memory');
}

/**
 * Does synchronous work, and throws `Stopped` if it is cut off. Ctrl-C ends it wherever it is, and then no `catch` or
 * `finally` inside it runs. What follows an `await` in it is not supervised, unless it asks to be.
 */
export function supervised<T>(work: () => T): T {
  if (supervising) return work();
  supervising = true;
  try {
    return metered(look, () => watched(work, { breakOnSigint: true }));
  } finally {
    supervising = false;
  }
}

/** For foreign code that never calls `tick`: ends it when the time is up. */
export function timeLimited<T>(work: () => T): T {
  const timeout = Math.max(1, Math.ceil(millisecondsLeft()));
  return timeout < 2 ** 31 ? watched(work, { timeout }) : work();
}

/** Before a call that may wait for ever and that no handler can break, such as opening a named pipe. */
export function dieAtInterrupt(): void {
  // Taking the last listener away gives the signal its default action back.
  const listener = (): void => {};
  if (supervising) process.on('SIGINT', listener).off('SIGINT', listener);
}

function watched<T>(work: () => T, options: { breakOnSigint: true } | { timeout: number }): T {
  Reflect.set(globalThis, 'wgramWork', work);
  try {
    return runInThisContext('wgramWork()', { ...options, displayErrors: false }) as T;
  } catch (error) {
    if (codeOf(error) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw new Stopped('aborted');
    throw codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new Stopped('timeout') : error;
  }
}
