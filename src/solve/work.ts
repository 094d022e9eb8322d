/* Work that calls other work without the host's stack, and can be paused between any two steps. */

/** `cut off` ends a search, and `round` follows the raising of the effort. */
export type Signal = 'pause' | 'answer' | 'cut off' | 'round';

/** It yields a signal for whoever runs it, or other work, whose result it is resumed with. */
export type Work<T> = Generator<Signal | Work<unknown>, T, never>;

/** `yield* call(work)` gives the result of `work`. */
export function* call<T>(work: Work<T>): Work<T> {
  return (yield work) as T;
}

export function* run<T>(work: Work<T>): Generator<Signal, T, void> {
  const stack: Work<unknown>[] = [work];
  for (let result: unknown; ;) {
    const next = stack.at(-1)!.next(result as never);
    result = undefined;
    if (next.done) {
      stack.pop();
      if (stack.length === 0) return next.value as T;
      result = next.value;
    } else if (typeof next.value === 'string') yield next.value;
    else stack.push(next.value);
  }
}

/** Runs work to its end, with no pause. */
export function finish<T>(work: Work<T>): T {
  for (const steps = run(work); ;) {
    const next = steps.next();
    if (next.done) return next.value;
  }
}
