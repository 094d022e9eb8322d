import type { Procedure } from '../solve/program.js';
import { tick } from '../source/meter.js';

const verdicts = new WeakMap<Procedure, boolean>();

/** Whether no goal of a procedure can make a terminal. Such a goal is a predicate, and is no part of the skeleton. */
export function isSilent(root: Procedure): boolean {
  const callers = new Map<Procedure, Procedure | undefined>([[root, undefined]]);
  for (const stack = [root]; !verdicts.has(root) && stack.length > 0; tick()) {
    const procedure = stack.pop()!;
    const callees = procedure.links.flatMap(({ calls }) =>
      calls.flatMap((call) => (call.settled ? [] : call.procedure)),
    );
    if (procedure.silentLinks.length < procedure.links.length || callees.some((each) => verdicts.get(each) === false))
      for (let each: Procedure | undefined = procedure; each; each = callers.get(each)) verdicts.set(each, false);
    for (const callee of callees) {
      if (callers.has(callee) || verdicts.has(callee)) continue;
      callers.set(callee, procedure);
      stack.push(callee);
    }
  }
  if (!verdicts.has(root)) for (const procedure of callers.keys()) verdicts.set(procedure, true);
  return verdicts.get(root)!;
}
