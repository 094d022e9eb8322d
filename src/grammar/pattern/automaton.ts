import { tick } from '../../source/meter.js';
import type { Characters } from './characters.js';
import { PatternError, type Expression } from './syntax.js';

/** With its counts written out, a pattern has at most so many parts. */
const LARGEST = 10_000;

/** A node reads a character of its set and goes on to its one exit, or has no set and goes on to any of its exits. */
interface Node {
  readonly set: Characters | undefined;
  readonly exits: number[];
}

/** The nodes with a set that the automaton can be at, in ascending order; and `END` first if it may end there. */
export type Positions = readonly number[];

export const END = 0;

/** Thompson's nondeterministic automaton. */
export class Automaton {
  readonly start: Positions;
  readonly sets: readonly Characters[];
  private readonly follows: (Positions | undefined)[] = [];

  private constructor(
    private readonly nodes: readonly Node[],
    private readonly entry: number,
  ) {
    this.start = this.closure([entry]);
    this.sets = [...new Set(nodes.flatMap(({ set }) => set ?? []))];
  }

  static of(expression: Expression): Automaton {
    const nodes: Node[] = [{ set: undefined, exits: [] }];
    let size = 0;
    const add = (exits: number[], set?: Characters): number => nodes.push({ set, exits }) - 1;
    const build = (part: Expression, next: number): number => {
      if (part.kind !== 'choice' && ++size > LARGEST)
        throw new PatternError(`with its counts written out, this pattern is longer than the limit of ${LARGEST}`);
      if (part.kind === 'set') return add([next], part.set);
      if (part.kind === 'choice') return add(part.parts.map((each) => build(each, next)));
      if (part.kind !== 'repetition') return part.parts.reduceRight((rest, each) => build(each, rest), next);
      let entry = next;
      if (part.most === Infinity) nodes[(entry = add([next]))]!.exits.push(build(part.part, entry));
      else for (let count = part.least; count < part.most; count++) entry = add([build(part.part, entry), next]);
      for (let count = 0; count < part.least; count++) entry = build(part.part, entry);
      return entry;
    };
    return new Automaton(nodes, build(expression, END));
  }

  /** The same automaton over other sets. */
  map(change: (set: Characters) => Characters): Automaton {
    const changed = new Map(this.sets.map((set) => [set, change(set)]));
    const nodes = this.nodes.map(({ set, exits }) => ({ set: set && changed.get(set), exits }));
    return new Automaton(nodes, this.entry);
  }

  /** Every node that has a set. */
  get positions(): Positions {
    return [...this.nodes.keys()].filter((node) => this.nodes[node]!.set);
  }

  setAt(position: number): Characters | undefined {
    return this.nodes[position]!.set;
  }

  /** Where it can be after the character at a position. */
  follow(position: number): Positions {
    return (this.follows[position] ??= this.closure(this.nodes[position]!.exits));
  }

  step(from: Positions, code: number): Positions {
    return this.closure(
      from.flatMap((position) => (this.setAt(position)?.has(code) ? this.nodes[position]!.exits : [])),
    );
  }

  private closure(entries: readonly number[]): Positions {
    const reached = new Set(entries);
    for (const node of reached) if (!this.setAt(node)) for (const exit of this.nodes[node]!.exits) reached.add(exit);
    tick(1 + reached.size);
    return [...reached].filter((node) => node === END || this.setAt(node)).sort((a, b) => a - b);
  }
}
