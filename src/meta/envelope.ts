/*
 * A finite automaton for a metanotion: exact if its rules are linear and not huge, else one that accepts a superset.
 * A call from one family of rules to another gets a copy of the callee. Within a family a nonterminal has one machine,
 * which may return to any caller; recursion in the middle of a rule goes to a second set of machines, so that what is
 * nested stays apart from what is not.
 */
import { tick } from '../source/meter.js';
import type { Metasyntax } from './metasyntax.js';
import { State } from './state.js';
import type { TokenMarks } from './token-marks.js';

/** In a language larger than this, large callees are shared too: automata get multiplied, so they must stay small. */
const LARGE_LANGUAGE = 1500;
const LARGE_CALLEE = 100;

let identities = 0;

const NONE: never[] = [];

/** Most nodes have one way out, and pushing onto an empty array would reserve room for many. */
function plus<T>(items: T[], item: T): T[] {
  if (items.length === 0) return [item];
  items.push(item);
  return items;
}

/** A state of the nondeterministic automaton. */
export class EnvelopeNode {
  readonly id: number = identities++;
  /** Change these only through the methods: nodes share the empty array. */
  private jumps: EnvelopeNode[] = NONE;
  edges: [mark: number, target: EnvelopeNode][] = NONE;
  final = false;
  private closure: { moves: Map<number, EnvelopeNode[]>; accepts: boolean } | undefined;

  addJump(target: EnvelopeNode): void {
    this.jumps = plus(this.jumps, target);
  }

  addEdge(mark: number, target: EnvelopeNode): void {
    this.edges = plus(this.edges, [mark, target]);
  }

  /** With the empty jumps taken. */
  get moves(): ReadonlyMap<number, readonly EnvelopeNode[]> {
    return (this.closure ??= this.close()).moves;
  }

  get accepts(): boolean {
    return (this.closure ??= this.close()).accepts;
  }

  private close(): { moves: Map<number, EnvelopeNode[]>; accepts: boolean } {
    const moves = new Map<number, EnvelopeNode[]>();
    const reached = new Set<EnvelopeNode>([this]);
    let accepts = false;
    for (const node of reached) {
      tick(1 + node.edges.length);
      accepts ||= node.final;
      for (const target of node.jumps) reached.add(target);
      for (const [mark, target] of node.edges) {
        const targets = moves.get(mark);
        if (targets === undefined) moves.set(mark, [target]);
        else if (!targets.includes(target)) targets.push(target);
      }
    }
    return { moves, accepts };
  }
}

/** A state of the deterministic automaton. */
export class Subset extends State<Subset> {
  readonly id: number = identities++;
  readonly accepts: boolean;
  /** Whether any mark can follow. */
  readonly continues: boolean;

  constructor(
    readonly envelope: Envelope,
    readonly nodes: readonly EnvelopeNode[],
  ) {
    super();
    this.accepts = nodes.some((node) => node.accepts);
    this.continues = nodes.some((node) => node.moves.size > 0);
  }

  get marks(): TokenMarks {
    return this.envelope.marks;
  }

  protected move(code: number): Subset | undefined {
    tick(this.nodes.length);
    const after = (symbol: number): EnvelopeNode[] => this.nodes.flatMap((node) => node.moves.get(symbol) ?? []);
    return this.envelope.subset(new Set(this.marks.symbolsOf(code).flatMap(after)));
  }
}

interface Machine {
  readonly entry: EnvelopeNode;
  readonly exit: EnvelopeNode;
}

type Scope = Map<number, Machine>;

export class Envelope {
  /** No mark leads back to it, so being here means that nothing has been read. */
  readonly start: Subset;
  readonly exact: boolean;
  readonly marks: TokenMarks;
  private readonly subsets = new Map<string, Subset>();
  private cachedAnywhere: Subset | undefined;

  constructor(syntax: Metasyntax, root: number) {
    this.marks = syntax.marks;
    const unbuilt: { nonterminal: number; scope: Scope; layer: Scope }[] = [];
    const nested: Scope = new Map();
    const outer: Scope = new Map();
    const isLarge = syntax.families[root]!.size > LARGE_LANGUAGE;
    const machine = (nonterminal: number, scope: Scope, layer: Scope): Machine => {
      if (!scope.has(nonterminal)) {
        scope.set(nonterminal, { entry: new EnvelopeNode(), exit: new EnvelopeNode() });
        unbuilt.push({ nonterminal, scope, layer });
      }
      return scope.get(nonterminal)!;
    };
    const whole = machine(root, outer, outer);
    whole.exit.final = true;

    for (const { nonterminal, scope, layer } of unbuilt) {
      const { entry, exit } = scope.get(nonterminal)!;
      for (const side of syntax.productions[nonterminal]!) {
        let node = entry;
        tick(side.length);
        side.forEach((symbol, at) => {
          const last = at === side.length - 1;
          if (symbol >= 0) {
            // Alternatives that begin alike share their first nodes.
            let target = last ? exit : node.edges.find(([mark, to]) => mark === symbol && to !== exit)?.[1];
            if (last || target === undefined) {
              target ??= new EnvelopeNode();
              for (const label of this.marks.labelsOf(symbol)) node.addEdge(label, target);
            }
            node = target;
            return;
          }
          const family = syntax.families[~symbol]!;
          const recursive = family === syntax.families[nonterminal];
          const isShared = isLarge && family.size > LARGE_CALLEE;
          const callee =
            recursive && at > 0 && !last
              ? machine(~symbol, nested, nested)
              : machine(~symbol, recursive ? scope : isShared ? layer : new Map(), layer);
          node.addJump(callee.entry);
          node = last ? exit : new EnvelopeNode();
          callee.exit.addJump(node);
        });
        if (side.length === 0) entry.addJump(exit);
      }
    }
    this.exact = syntax.families[root]!.linear && !isLarge;
    this.start = new Subset(this, [whole.entry]);
  }

  /** The state for reading on from any place in a protonotion. */
  get anywhere(): Subset {
    if (this.cachedAnywhere !== undefined) return this.cachedAnywhere;
    const nodes = new Set(this.start.nodes);
    for (const node of nodes) for (const targets of node.moves.values()) for (const next of targets) nodes.add(next);
    return (this.cachedAnywhere = this.subset(nodes)!);
  }

  subset(nodes: ReadonlySet<EnvelopeNode>): Subset | undefined {
    if (nodes.size === 0) return undefined;
    const key = Int32Array.from(nodes, (node) => node.id)
      .sort()
      .join();
    let subset = this.subsets.get(key);
    if (subset === undefined) this.subsets.set(key, (subset = new Subset(this, [...nodes])));
    return subset;
  }
}
