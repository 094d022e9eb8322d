import { tick } from '../../source/meter.js';
import { ANY, type Characters } from './characters.js';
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
export class PatternAutomaton {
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

  /**
   * What is not regular is relaxed, so that the automaton lacks none of the expression's texts: an assertion always
   * holds, and a back-reference takes any text of its group, or none.
   */
  static of(expression: Expression): PatternAutomaton {
    const nodes: Node[] = [{ set: undefined, exits: [] }];
    let size = 0;
    let isCopying = false;
    const add = (exits: number[], set?: Characters): number => nodes.push({ set, exits }) - 1;
    const loop = (round: (entry: number) => number, next: number): number => {
      const entry = add([next]);
      nodes[entry]!.exits.push(round(entry));
      return entry;
    };
    const build = (part: Expression, next: number): number => {
      if (part.kind === 'group') return build(part.part, next);
      if (part.kind === 'choice') return add(part.parts.map((each) => build(each, next)));
      if (++size > LARGEST)
        throw new PatternError(`with its counts written out, this pattern is longer than the limit of ${LARGEST}`);
      switch (part.kind) {
        case 'set':
          return add([next], part.set);
        case 'sequence':
          return part.parts.reduceRight((rest, each) => build(each, rest), next);
        case 'repetition': {
          let entry = next;
          if (part.most === Infinity) entry = loop((again) => build(part.part, again), next);
          else for (let count = part.least; count < part.most; count++) entry = add([build(part.part, entry), next]);
          for (let count = 0; count < part.least; count++) entry = build(part.part, entry);
          return entry;
        }
        case 'reference': {
          // A group may refer to itself, so within a copy a back-reference takes any text at all.
          if (isCopying) return loop((again) => add([again], ANY), next);
          isCopying = true;
          const copies = part.groups.map((group) => build(group, next));
          isCopying = false;
          return add([...copies, next]);
        }
        default:
          return next;
      }
    };
    return new PatternAutomaton(nodes, build(expression, END));
  }

  /** The same automaton over other sets. */
  map(change: (set: Characters) => Characters): PatternAutomaton {
    const changed = new Map(this.sets.map((set) => [set, change(set)]));
    const nodes = this.nodes.map(({ set, exits }) => ({ set: set && changed.get(set), exits }));
    return new PatternAutomaton(nodes, this.entry);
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
