import type { Value } from '../values/value.js';
import { Attribution } from './attribution.js';
import type { Backend, Job, Progress } from './backend.js';
import { demandResults } from './demand.js';

/**
 * The least fixpoint semantics (Takeda and Katayama, 3.1): ⊥, H(⊥), H(H(⊥)) and so on, where H applies every equation
 * of the tree at once. The domains are flat, so a value once known stays, and only the rest are tried again. What is
 * still ⊥ then needs a cycle, and the cycles that the results need are iterated over their own domains.
 */
export const fixpoint: Backend = { refuse: () => undefined, run };

function* run(job: Job): Progress {
  const attribution = new Attribution(job);
  let undefinedYet = [...attribution.values.keys()];
  for (let pass = 1; undefinedYet.length > 0; pass++) {
    job.work.passes = pass;
    if (job.watched) yield { kind: 'pass', pass };
    const found: [number, Value][] = [];
    undefinedYet = undefinedYet.filter((instance) => {
      const value = attribution.attempt(instance);
      if (value !== undefined) found.push([instance, value]);
      return value === undefined;
    });
    if (found.length === 0) break;
    for (const [instance, value] of found) {
      attribution.store(instance, value);
      if (job.watched) yield attribution.evaluated(instance);
    }
  }
  return yield* demandResults(attribution, job.watched);
}
