import { protocol } from './backends/automaton/listing.js';
import type { Job, Step } from './backends/backend.js';
import { type EvaluateOptions, type Evaluation, Evaluator } from './evaluate.js';
import type { AttributeGrammar } from './load.js';
import type { Value } from './values/value.js';
import { AttributedTree, type AttributeInstance, type TreeNode } from './views/attributed-tree.js';
import { outline } from './views/outline.js';
import { picture } from './views/picture.js';

export type EvaluationEvent =
  /** A walk over the tree, or an iteration, begins. */
  | { readonly kind: 'pass'; readonly pass: number }
  /** An instance is asked for. */
  | { readonly kind: 'demand'; readonly instance: number }
  /** An instance gets an approximation, schematic or on the way to a fixed point, or its value. Long texts are cut short. */
  | { readonly kind: 'approximate' | 'evaluate'; readonly instance: number; readonly text: string }
  /** Always the last. */
  | { readonly kind: 'end'; readonly evaluation: Evaluation };

/** An evaluation that goes on only as its events are taken. Nodes and instances are numbered from 0. */
export interface Trace {
  /** 0 if the input has no tree; the only event is then the end. */
  readonly nodeCount: number;
  readonly instanceCount: number;
  readonly root: number;
  node(id: number): TreeNode;
  instance(id: number): AttributeInstance;
  /** In the backend's own order. It throws a `SourceError` on coming to a cycle that the result needs. */
  readonly events: IterableIterator<EvaluationEvent>;
  /** The lines of the tree, or of its picture with the dependencies, as the events so far have filled it in. */
  show(form: 'tree' | 'dot'): Iterable<string>;
}

/** As `evaluate`, a step at a time. The time between events does not count towards the timeout. */
export function trace(grammar: AttributeGrammar, input: string | Uint8Array, options: EvaluateOptions = {}): Trace {
  const evaluator = new Evaluator(grammar, input, options);
  let job: Job;
  let tree: AttributedTree;
  try {
    job = evaluator.budget.spend(() => evaluator.begin(true));
    tree = evaluator.budget.spend(() => new AttributedTree(job.input.tree(job.grammar), job.input.tokens));
  } catch (error) {
    return treeless({ kind: 'end', evaluation: evaluator.fail(error) });
  }
  return {
    nodeCount: tree.nodeCount,
    instanceCount: tree.instanceCount,
    root: tree.root,
    node: (id) => tree.node(id),
    instance: (id) => tree.instance(id),
    events: eventsOf(evaluator, job, tree),
    show: (form) => (form === 'dot' ? picture(tree) : outline(tree)),
  };
}

function treeless(end: EvaluationEvent): Trace {
  const none = (): never => {
    throw new RangeError('the input has no tree');
  };
  return {
    nodeCount: 0,
    instanceCount: 0,
    root: -1,
    node: none,
    instance: none,
    events: [end].values(),
    show: () => [],
  };
}

function* eventsOf(evaluator: Evaluator, job: Job, tree: AttributedTree): Generator<EvaluationEvent, void> {
  let evaluation: Evaluation;
  try {
    const run = evaluator.backend.run(job);
    const advance = (): IteratorResult<Step, Value[]> => evaluator.budget.spend(() => run.next());
    let next = advance();
    for (; !next.done; next = advance()) {
      const step = next.value;
      if (step.kind === 'pass') yield step;
      else if (step.kind === 'demand') yield { kind: step.kind, instance: step.instance };
      else {
        tree.record(step.instance, step.value);
        yield { kind: step.kind, instance: step.instance, text: tree.contents(step.instance)! };
      }
    }
    const results = next.value;
    evaluation = evaluator.budget.spend(() => evaluator.succeed(job, results));
  } catch (error) {
    evaluation = evaluator.fail(error);
  }
  yield { kind: 'end', evaluation };
}

/** The lines of a run of the automaton, as far as it gets. `evaluate` gives the verdict. */
export function* automatonProtocol(
  grammar: AttributeGrammar,
  input: string | Uint8Array,
  options: Omit<EvaluateOptions, 'backend'> = {},
): Generator<string, void> {
  const evaluator = new Evaluator(grammar, input, { ...options, backend: 'automaton' });
  try {
    const lines = protocol(evaluator.budget.spend(() => evaluator.begin(false)));
    for (let next; !(next = evaluator.budget.spend(() => lines.next())).done;) yield next.value;
  } catch (error) {
    evaluator.fail(error);
  }
}
