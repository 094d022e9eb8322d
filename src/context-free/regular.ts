/* The regular parts of a grammar, as finite automata (Mohri and Nederhof, 2001). */
import { tick } from '../source/meter.js';
import { stronglyConnected } from './components.js';
import type { Dots, Lookahead } from './dots.js';
import type { Production } from './grammar.js';

/** A part is left to Earley's algorithm if its automaton would have more edges. */
const MOST_EDGES = 4000;
/** An automaton can have exponentially many states. Further ones are made anew whenever they are reached. */
const MOST_STATES = 1024;

/** Nonterminals that lead to each other, always by their first symbols or always by their last. */
interface Circle {
  readonly members: ReadonlySet<number>;
  readonly productions: readonly Production[];
  readonly isLeft: boolean;
  readonly edges: number;
  /** Whether it, or a circle that it leads to, is recursive. */
  readonly loops: boolean;
}

export class RegularParts {
  private readonly circles: (Circle | undefined)[] = [];
  private readonly automata: (Automaton | undefined)[] = [];

  /** Only the symbols that it `admits` can be in a part. */
  constructor(dots: Dots, admits: (symbol: number) => boolean) {
    const own = dots.plain.map((head) => dots.startsOf(head).map((dot) => dots.productions[dots.production[dot]!]!));
    for (const symbols of stronglyConnected(own.map((some) => some.flatMap(({ body }) => body)))) {
      if (!symbols.every(admits)) continue;
      const members = new Set(symbols);
      const productions = symbols.flatMap((symbol) => own[symbol]!);
      tick(productions.length);
      const used = productions.flatMap(({ body }) => body);
      const below = used.filter((symbol) => !members.has(symbol)).map((symbol) => this.circles[symbol]);
      const recursAt = (end: number): boolean =>
        productions.every(({ body }) => !body.toSpliced(end, 1).some((symbol) => members.has(symbol)));
      const edges = below.reduce((sum, circle) => sum + (circle?.edges ?? Infinity), 1 + productions.length);
      if (edges > MOST_EDGES || !(recursAt(0) || recursAt(-1))) continue;
      const loops = below.length < used.length || below.some((circle) => circle!.loops);
      const circle = { members, productions, isLeft: recursAt(0), edges, loops };
      for (const symbol of symbols) this.circles[symbol] = circle;
    }
  }

  has(symbol: number): boolean {
    return this.circles[symbol] !== undefined;
  }

  /** Whether a symbol is regular, and has texts of any length. */
  loops(symbol: number): boolean {
    return this.circles[symbol]?.loops === true;
  }

  /** Undefined if the symbol is not regular. */
  automatonOf(symbol: number): Automaton | undefined {
    return this.circles[symbol] && (this.automata[symbol] ??= this.build(symbol));
  }

  private build(symbol: number): Automaton {
    const edges: Edge[][] = [[], []];
    const node = (): number => edges.push([]) - 1;
    const paths: [from: number, symbols: readonly number[], to: number][] = [[START, [symbol], END]];
    for (let path; (path = paths.pop()) !== undefined; tick()) {
      const [from, [first, ...rest], last] = path;
      const to = rest.length > 0 ? node() : last;
      if (rest.length > 0) paths.push([to, rest, last]);
      const circle = first === undefined ? undefined : this.circles[first]!;
      if (circle === undefined || circle.productions.length === 0) {
        edges[from]!.push({ terminal: first, to });
        continue;
      }
      // A member's node is where it has been read, if the circle grows to the left, and else where it is still to come.
      const nodes = new Map(Array.from(circle.members, (member) => [member, node()]));
      paths.push(circle.isLeft ? [nodes.get(first!)!, [], to] : [from, [], nodes.get(first!)!]);
      for (const { head, body } of circle.productions) {
        const again = nodes.get(body.at(circle.isLeft ? 0 : -1)!);
        const others = again === undefined ? body : body.toSpliced(circle.isLeft ? 0 : -1, 1);
        paths.push(circle.isLeft ? [again ?? from, others, nodes.get(head)!] : [nodes.get(head)!, others, again ?? to]);
      }
    }
    return new Automaton(edges);
  }
}

const [START, END] = [0, 1];

interface Edge {
  readonly terminal: number | undefined;
  readonly to: number;
}

export interface State {
  readonly nodes: readonly number[];
  readonly accepts: boolean;
  /** By the id of a lookahead. */
  readonly moves: (State | undefined)[];
}

/** It is made deterministic as it is run. A terminal that can begin at a place is taken to stand there. */
export class Automaton {
  readonly start: State;
  private readonly states = new Map<string, State>();

  constructor(private readonly edges: readonly (readonly Edge[])[]) {
    this.start = this.stateOf([START]);
  }

  /** A state with no nodes is the end of the run. */
  after(state: State, lookahead: Lookahead): State {
    return state.moves[lookahead.id] ?? this.move(state, lookahead);
  }

  private move({ nodes, moves }: State, { id, begins }: Lookahead): State {
    const taken = nodes.flatMap((node) => this.edges[node]!.filter(({ terminal }) => begins[terminal ?? -1]));
    const next = this.stateOf(taken.map(({ to }) => to));
    return this.states.size < MOST_STATES ? (moves[id] = next) : next;
  }

  private stateOf(entries: readonly number[]): State {
    const reached = new Set(entries);
    for (const node of reached)
      for (const { terminal, to } of this.edges[node]!) if (terminal === undefined) reached.add(to);
    tick(reached.size);
    const nodes = [...reached].filter((node) => this.edges[node]!.some(({ terminal }) => terminal !== undefined));
    const key = `${reached.has(END)} ${nodes.sort((a, b) => a - b).join()}`;
    const state = this.states.get(key) ?? { nodes, accepts: reached.has(END), moves: [] };
    if (this.states.size < MOST_STATES) this.states.set(key, state);
    return state;
  }
}
