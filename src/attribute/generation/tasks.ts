/** A recursive call that keeps off the host's stack: it yields another task to have its result. */
export type Task<Result> = Generator<Task<Result>, Result, Result>;

export function complete<Result>(task: Task<Result>): Result {
  const stack = [task];
  let result: Result | undefined;
  while (stack.length > 0) {
    const step = stack.at(-1)!.next(result!);
    if (step.done) {
      stack.pop();
      result = step.value;
    } else stack.push(step.value);
  }
  return result!;
}
