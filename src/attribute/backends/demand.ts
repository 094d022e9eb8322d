import { Ints } from '../../context-free/ints.js';
import { Attribution } from './attribution.js';
import type { Backend, Progress } from './backend.js';
import { Cycles } from './cycles.js';
import { listLambdas } from './lambda.js';
import { listLisp } from './lisp.js';

/**
 * Takeda and Katayama's output-oriented evaluation (3.2). An inherited attribute is passed by name: its rule runs
 * when the subtree first asks for it. The memo has three states: not asked for, being evaluated, and known.
 */
export const demand: Backend = {
  refuse: () => undefined,
  run: (job) => demandResults(new Attribution(job), job.watched),
  listings: { evaluator: listLambdas, lisp: listLisp },
};

/** Among the calls, in place of an instance: a cycle is being iterated. */
const ITERATION = -1;

/** Evaluates what the results need and do not have yet. */
export function* demandResults(attribution: Attribution, watched: boolean): Progress {
  const { values } = attribution;
  const cycles = new Cycles(attribution);
  const calls = new Ints();
  for (const result of attribution.results) {
    if (values[result] === undefined) calls.push(result);
    while (calls.length > 0) {
      const wanted = calls.last();
      if (wanted === ITERATION) {
        const stale = cycles.nextStale();
        if (stale !== undefined) calls.push(stale);
        else {
          calls.pop();
          for (const [instance, value] of cycles.close()) {
            if (attribution.store(instance, value) && watched) yield attribution.evaluated(instance);
          }
        }
        continue;
      }
      if (cycles.ask(wanted) && watched) yield { kind: 'demand', instance: wanted };
      const value = attribution.attempt(wanted);
      if (value === undefined) {
        calls.push(attribution.missing);
        continue;
      }
      calls.pop();
      if (cycles.holds(wanted)) {
        const change = cycles.record(wanted, value);
        if (change !== undefined && watched) yield { kind: 'approximate', instance: wanted, value: change };
        if (cycles.startsAt(wanted)) calls.push(ITERATION);
      } else if (attribution.store(wanted, value) && watched) yield attribution.evaluated(wanted);
    }
  }
  return attribution.conclude();
}
