import type { Budget } from '../budget.js';
import { cycleError } from '../failures.js';
import type { Frame } from '../model/code.js';
import type { Rule } from '../model/grammar.js';
import type { FreshCall } from '../model/scheme.js';
import type { Tree } from '../parsing/tree.js';
import { BOTTOM, type Value, isBottom } from '../values/value.js';
import type { Job, Step } from './backend.js';

/** A tree with a cell for each attribute instance. It can apply one rule; in what order is up to the backend. */
export class Attribution implements Frame {
  readonly meter: Budget;
  readonly tree: Tree;
  /** By instance. */
  readonly values: (Value | undefined)[];
  /** The instances that the evaluation must deliver. */
  readonly results: readonly number[];
  /** The instance for want of which the last rule gave no value. */
  missing = -1;
  /** What a rule reads of an instance that has no value yet. */
  provisional: ((instance: number) => Value | undefined) | undefined = undefined;
  /** By instance on a cycle that is only in part declared circular: one that is not. */
  readonly undeclared: Map<number, number> = new Map();
  private node = 0;

  constructor(private readonly job: Job) {
    const tree = (this.tree = job.input.tree(job.grammar));
    this.meter = job.budget;
    this.values = new Array<Value | undefined>(tree.owner.length).fill(undefined);
    this.results = job.grammar.results.map((attribute) => tree.instance(tree.root, 0, attribute));
    if (job.input.isChecked && !job.watched) this.values[this.results[job.grammar.start.where]!] = true;
  }

  read(position: number, attribute: number): Value | undefined {
    const instance = (this.missing = this.tree.instance(this.node, position, attribute));
    return this.values[instance] ?? this.provisional?.(instance);
  }

  site(position: number): number {
    return this.tree.member(this.node, position);
  }

  lexeme(): string {
    return this.job.input.tokens.text(this.tree.start.get(this.node));
  }

  freshName(call: FreshCall): string {
    return this.tree.freshNames.get(this.node)!.get(call)!;
  }

  /** The value of a rule at a node, unless it reads something that has none. */
  apply(node: number, rule: Rule): Value | undefined {
    this.job.budget.tick();
    this.node = node;
    return rule.code(this);
  }

  /** As `apply`, for the rule that defines an instance. */
  attempt(instance: number): Value | undefined {
    const node = this.tree.context(instance);
    return this.apply(node, this.tree.rule(instance, node));
  }

  isCircular(instance: number): boolean {
    const { name, carries, implicit } = this.tree.attribute(instance);
    return carries === undefined && !implicit && this.job.grammar.seeds.has(name);
  }

  /** What an instance starts from, if it is declared circular. */
  seed(instance: number): Value | undefined {
    return this.isCircular(instance)
      ? this.job.grammar.seeds.get(this.tree.attribute(instance).name)!(this)
      : undefined;
  }

  /** False if the value is ⊥, which counts as none. */
  store(instance: number, value: Value): boolean {
    this.values[instance] = value;
    if (value !== BOTTOM) this.job.work.attributes++;
    return value !== BOTTOM;
  }

  evaluated(instance: number): Step {
    return { kind: 'evaluate', instance, value: this.values[instance]! };
  }

  /** The results, which must all be stored. If one is ⊥, the cycle that it leads to is reported. */
  conclude(): Value[] {
    return this.results.map((instance) =>
      isBottom(this.values[instance]) ? this.reportCycle(instance) : this.values[instance]!,
    );
  }

  private reportCycle(from: number): never {
    const { tree, values } = this;
    const path = new Set<number>();
    let instance = from;
    while (!path.has(instance) && !this.undeclared.has(instance)) {
      path.add(instance);
      const context = tree.context(instance);
      const reads = tree
        .rule(instance, context)
        .reads.map((one) => tree.instance(context, one.position, one.attribute));
      instance = reads.find((one) => values[one] === BOTTOM) ?? reads.find((one) => isBottom(values[one]))!;
    }
    const undeclared = this.undeclared.get(instance);
    const cycle = undeclared === undefined ? [...path].slice([...path].indexOf(instance)).reverse() : [undeclared];
    const node = tree.owner.get(cycle[0]!);
    const names = cycle.map((one) => tree.nameOf(one));
    const { tokens } = this.job.input;
    throw cycleError(tokens, tokens.offset(tree.start.get(node), tree.isEmpty(node)), names, undeclared !== undefined);
  }
}
