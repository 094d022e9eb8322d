import { type Obstacle, againstLl1, againstNoncircular, refusal } from '../../analysis/obstacles.js';
import { type Grammar, usefulProductions } from '../../model/grammar.js';
import type { Backend, Job, Progress, Step } from '../backend.js';
import { actOf } from './act.js';
import { listPrograms, listTransitions } from './listing.js';
import { Machine } from './machine.js';
import { MAX_NORMAL_SIZE, normalForm } from './normal-form.js';
import { type Pointer, Vertex, valueOf } from './term-graph.js';

/** Noll and Vogler's attributed top-down parsing automaton (section 5). */
export const automaton: Backend = {
  refuse: (grammar) =>
    refusal('LL(1)', againstLl1(grammar)) ??
    refusal('noncircular', againstNoncircular(grammar)) ??
    refusal('in normal form', againstNormalForm(grammar)),
  run,
  listings: { evaluator: listPrograms, transitions: listTransitions },
};

function againstNormalForm(grammar: Grammar): Obstacle | undefined {
  const production = usefulProductions(grammar).find((one) => normalForm(one) === undefined);
  return (
    production && {
      reason: `rule ${production.label} would grow past ${MAX_NORMAL_SIZE} parts in it`,
      at: production.at,
    }
  );
}

function* run(job: Job): Progress {
  const machine = new Machine(job);
  job.work.passes = 1;
  if (job.watched) yield* watch(machine, job);
  else while (machine.step());
  return job.grammar.results.map((attribute) => valueOf(machine.registers[0]![attribute]!, job.budget));
}

/** Runs the machine, and tells which instances its registers stand for. The tree serves only to number them. */
function* watch(machine: Machine, { grammar, input, budget }: Job): Generator<Step> {
  const tree = input.tree(grammar);
  const expanded = tree.preorder().values();
  const path: number[] = [];
  const approximated = new Map<number, Pointer>();
  while (machine.step()) {
    if (machine.transition === 'mod') continue;
    const entering = machine.transition === 'push';
    if (entering) path.push(expanded.next().value!);
    const node = entering ? path.at(-1)! : path.pop()!;
    const inParent = !entering && path.length > 0;
    const offset = inParent ? actOf(grammar).productionOf(machine.items.last()).offsets[tree.position.get(node)]! : 0;
    for (const [attribute, { inherited }] of tree.production(node).symbols[0]!.attributes.entries()) {
      if (inherited !== entering) continue;
      const instance = tree.instance(node, 0, attribute);
      const pointer = machine.registers.at(-1)![offset + attribute]!;
      if (pointer instanceof Vertex) approximated.set(instance, pointer);
      yield pointer instanceof Vertex
        ? { kind: 'approximate', instance }
        : { kind: 'evaluate', instance, value: pointer };
    }
  }
  for (const [instance, pointer] of approximated) yield { kind: 'evaluate', instance, value: valueOf(pointer, budget) };
}
