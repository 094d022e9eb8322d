import { Ints } from '../../context-free/ints.js';
import { againstNoncircular, refusal } from '../analysis/obstacles.js';
import { Walk } from '../parsing/tree.js';
import { Attribution } from './attribution.js';
import type { Backend, Job, Progress } from './backend.js';

/**
 * Noll and Vogler's `eval` (Fig. 9): one walk from left to right, which gives every instance a value or a schematic
 * approximation. An approximation is kept as its rule over the instances that it reads, so approximations share their
 * parts. It is filed under an open reference, and refined when that is resolved: the figure's substitution, without
 * the search for the places that it changes.
 */
export const onePass: Backend = { refuse: (grammar) => refusal('noncircular', againstNoncircular(grammar)), run };

const NONE = -1;

function* run(job: Job): Progress {
  const attribution = new Attribution(job);
  const { tree, values } = attribution;
  const due = job.grammar.productions.map(({ symbols, rules }) =>
    symbols.map((_, position) => rules.filter(({ target }) => target.position === position)),
  );
  // By instance: the approximations that are filed under it, as a linked list.
  const firstFiled = new Int32Array(values.length).fill(NONE);
  const nextFiled = new Int32Array(values.length);
  const refinable = new Ints();
  job.work.passes = 1;
  for (const walk = new Walk(tree); walk.next();) {
    const { node, position } = walk;
    for (const rule of due[tree.production(node).index]![position]!) {
      const reached = tree.instance(node, position, rule.target.attribute);
      for (refinable.push(reached); refinable.length > 0;) {
        const instance = refinable.pop();
        const value = instance === reached ? attribution.apply(node, rule) : attribution.attempt(instance);
        if (value === undefined) {
          nextFiled[instance] = firstFiled[attribution.missing]!;
          firstFiled[attribution.missing] = instance;
          if (job.watched) yield { kind: 'approximate', instance };
        } else {
          attribution.store(instance, value);
          if (job.watched) yield attribution.evaluated(instance);
          for (let filed = firstFiled[instance]!; filed !== NONE; filed = nextFiled[filed]!) refinable.push(filed);
        }
      }
    }
  }
  return attribution.conclude();
}
