import { againstPasses, refusal } from '../analysis/obstacles.js';
import { assignPasses } from '../analysis/passes.js';
import type { Grammar, Rule } from '../model/grammar.js';
import { Walk } from '../parsing/tree.js';
import { Attribution } from './attribution.js';
import type { Backend, Job, Progress } from './backend.js';

/** Bochmann's method (Watt and Madsen, 5.1): a number of walks from left to right that the grammar fixes. */
export const passes: Backend = {
  refuse: (grammar) => refusal('fit for passes from left to right', againstPasses(grammar)),
  run,
  listings: { evaluator: list },
};

function assignmentOf(grammar: Grammar) {
  const assignment = assignPasses(grammar);
  if (assignment.passes === undefined) throw new Error('the grammar should have been refused');
  return assignment;
}

function* run(job: Job): Progress {
  const { passes, passOf } = assignmentOf(job.grammar);
  const attribution = new Attribution(job);
  const { tree } = attribution;
  job.work.passes = passes;
  for (let pass = 0; pass < passes; pass++) {
    if (job.watched) yield { kind: 'pass', pass: pass + 1 };
    // By production, then by the position at which the walk stops.
    const due: Rule[][][] = job.grammar.productions.map(({ symbols, rules }) =>
      symbols.map((symbol, position) =>
        rules.filter(({ target }) => target.position === position && passOf.get(symbol)![target.attribute] === pass),
      ),
    );
    for (const walk = new Walk(tree); walk.next();) {
      const { node, position } = walk;
      job.budget.tick();
      for (const rule of due[tree.production(node).index]![position]!) {
        const instance = tree.instance(node, position, rule.target.attribute);
        attribution.store(instance, attribution.apply(node, rule)!);
        if (job.watched) yield attribution.evaluated(instance);
      }
    }
  }
  return attribution.conclude();
}

function list(grammar: Grammar): string {
  const { passes, passOf } = assignmentOf(grammar);
  const linesOf = (pass: number): string[] =>
    [...passOf].flatMap(([{ name, attributes }, assigned]) => {
      const names = attributes.filter((_, attribute) => assigned[attribute] === pass).map((one) => one.name);
      return names.length === 0 ? [] : `  ${name}: ${names.join(', ')}`;
    });
  return Array.from({ length: passes }, (_, pass) => [`pass ${pass + 1}`, ...linesOf(pass)].join('\n')).join('\n');
}
