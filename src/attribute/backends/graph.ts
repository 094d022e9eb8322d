import type { Reducer } from '../../context-free/grammar.js';
import { Ints } from '../../context-free/ints.js';
import { againstNoncircular, refusal } from '../analysis/obstacles.js';
import type { Budget } from '../budget.js';
import type { Frame } from '../model/code.js';
import { type FreshNames, NameSupply } from '../model/fresh.js';
import type { Rule } from '../model/grammar.js';
import type { FreshCall } from '../model/scheme.js';
import type { Value } from '../values/value.js';
import type { Backend, Job, Progress } from './backend.js';

/** The method of NEATS (Watt and Madsen, 6): the parser builds the dependency graph and no tree, and a scan follows. */
export const graph: Backend = { refuse: (grammar) => refusal('noncircular', againstNoncircular(grammar)), run };

/** A vertex for each attribute instance, with its rule and an edge to each instance that the rule reads. */
class DependencyGraph implements Reducer, Frame {
  readonly rules: (Rule | undefined)[] = [];
  readonly values: (Value | undefined)[] = [];
  /** The first vertex of each phrase that is not yet part of a larger one. */
  readonly phrases = new Ints();
  /** The vertex whose rule is being applied. */
  vertex = 0;

  /** By vertex: where its edges begin, and the first token of its phrase. */
  private readonly firstEdge = new Ints();
  private readonly starts = new Ints();
  private readonly edges = new Ints();
  /** By vertex, if the production of its rule asks for any. */
  private readonly freshNames = new Map<number, FreshNames>();
  private readonly supply = new NameSupply();
  readonly meter: Budget;

  constructor(private readonly job: Job) {
    this.meter = job.budget;
  }

  reduce(index: number, start: number): void {
    const { symbols, offsets, rules, freshCalls } = this.job.grammar.productions[index]!;
    const { phrases } = this;
    const head = this.rules.length;
    for (let count = offsets[1]!; count > 0; count--) {
      this.rules.push(undefined);
      this.values.push(undefined);
      this.firstEdge.push(0);
      this.starts.push(start);
    }
    this.job.budget.hold(this.rules.length);
    const below = phrases.length - symbols.length;
    const names = this.supply.take(freshCalls);
    for (const rule of rules) {
      const { target } = rule;
      const vertex = (target.position === 0 ? head : phrases.get(below + target.position)) + target.attribute;
      this.rules[vertex] = rule;
      if (names !== undefined) this.freshNames.set(vertex, names);
      this.firstEdge.set(vertex, this.edges.length);
      for (const { position, attribute } of rule.reads) {
        this.edges.push((position === 0 ? head : phrases.get(below + position)) + attribute);
      }
    }
    phrases.length = below + 1;
    phrases.push(head);
  }

  /** A vertex that the current one needs and that has no value, or -1. */
  unscanned(): number {
    const first = this.firstEdge.get(this.vertex);
    for (let edge = first; edge < first + this.rules[this.vertex]!.reads.length; edge++) {
      if (this.values[this.edges.get(edge)] === undefined) return this.edges.get(edge);
    }
    return -1;
  }

  read(_position: number, _attribute: number, index: number): Value | undefined {
    return this.values[this.edges.get(this.firstEdge.get(this.vertex) + index)];
  }

  freshName(call: FreshCall): string {
    return this.freshNames.get(this.vertex)!.get(call)!;
  }

  lexeme(): string {
    return this.job.input.tokens.text(this.starts.get(this.vertex));
  }
}

function* run(job: Job): Progress {
  const graph = new DependencyGraph(job);
  job.input.reduceTo(graph);
  const { rules, values } = graph;
  job.work.graphNodes = values.length;
  const path = new Ints();
  // The root's vertices are the last, so the scan begins with the results.
  for (let origin = values.length - 1; origin >= 0; origin--) {
    if (values[origin] === undefined) path.push(origin);
    while (path.length > 0) {
      job.budget.tick();
      const vertex = (graph.vertex = path.last());
      const needed = graph.unscanned();
      if (needed >= 0) path.push(needed);
      else {
        const value = (values[path.pop()] = rules[vertex]!.code(graph)!);
        job.work.attributes++;
        if (job.watched) yield { kind: 'evaluate', instance: vertex, value };
      }
    }
  }
  return job.grammar.results.map((attribute) => values[graph.phrases.last() + attribute]!);
}
