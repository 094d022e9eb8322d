import { writeSync } from 'node:fs';
import type { Verdict } from '../src/index.js';

export const EXIT: Readonly<Record<Verdict | 'error' | 'interrupted', number>> = {
  yes: 0,
  no: 1,
  error: 2,
  undecided: 3,
  interrupted: 130,
};

/** A call that is wrong, where there is no place in a text to point at. It is printed as one line. */
export class UsageError extends Error {}

/** Turns the failure of a file operation into a message. `action` is such as "read x.wg". */
export function attempt<T>(action: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (!(error instanceof Error && 'code' in error)) throw error;
    const reason = error.code === 'EISDIR' ? 'it is a folder' : /^\w+: ([^,]+)/.exec(error.message)?.[1];
    throw new UsageError(`cannot ${action}: ${reason ?? error.message}`);
  }
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

let waitedInAll = 0;

/** The milliseconds that `patiently` has taken. */
export function waited(): number {
  return waitedInAll;
}

/** Repeats a read or write while a non-blocking pipe is not ready, for at most `patience` milliseconds. */
export function patiently(transfer: () => number, patience: number = Infinity): number {
  const started = Date.now();
  try {
    for (let pause = 0.1; ; pause = Math.min(2 * pause, 20)) {
      try {
        return transfer();
      } catch (error) {
        // A signal has broken the call. If that was Ctrl-C, it is about to end this loop, which must not block again.
        if (codeOf(error) === 'EINTR') pause = 500;
        else if (codeOf(error) !== 'EAGAIN' || Date.now() - started > patience) throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
      }
    }
  } finally {
    waitedInAll += Date.now() - started;
  }
}

export function writeAll(descriptor: number, text: string, patience?: number): void {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length;) at += patiently(() => writeSync(descriptor, bytes, at), patience);
}
