import { subtract, type Count } from '../notion/count.js';
import type { Proof } from '../search/certificate.js';
import type { Expansion, Goal, Induction } from '../search/goal.js';
import type { Production, Site } from '../search/program.js';
import type { Way } from '../search/ways.js';
import type { Store } from '../search/unify/store.js';
import { Tally, type Item, type Term } from '../search/unify/term.js';
import type { Values } from './wording.js';

/** The engine's own substitution, whose items the store resolves; or terms that are settled for good. */
type Held = readonly (Item | Term | undefined)[];

/** A goal of the branch, or a notion that has been derived on it. Its id is the same in every replay. */
export class Node {
  use: Use | undefined = undefined;
  /** The ways on that it waits to choose among. */
  ways: readonly Way[] | undefined = undefined;
  /** How many of its children are not yet done. */
  pending = 0;
  done = false;
  /** Once it is done: how many nodes it holds, and whether none of them is a terminal. */
  weight = 1;
  vanishes = false;
  /** How many nodes in a row, straight above it, use its production too. */
  streak = 0;
  readonly depth: number;

  constructor(
    readonly id: number,
    readonly goal: Pick<Goal, 'site' | 'silent'> & { readonly values: Held },
    readonly parent: Node | undefined,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }
}

export type Use = Application | Rounds;

export interface Application {
  readonly kind: 'rule';
  readonly production: Production;
  readonly values: Held;
  /** One for each of the production's sites. */
  readonly children: readonly Node[];
  /** `proved`: it no longer depends on the store. `recalled`: so it was elsewhere, and its children are shared. */
  readonly settled?: 'proved' | 'recalled';
}

/** The rounds of an induction after the first. Its one child is the goal that they lead to. */
export interface Rounds {
  readonly kind: 'rounds';
  readonly count: Count;
  readonly productions: readonly Production[];
  readonly vanishes: boolean;
  readonly children: readonly Node[];
}

/** The derivation so far. It grows with the solver's events, and shrinks with the store's trail. */
export class Tree {
  readonly root: Node;
  /** The goals that are still to be derived. */
  readonly open: Map<Goal, Node> = new Map();
  /** How many rules have been applied on this branch. */
  size = 0;
  private nodes = 0;
  private readonly path: Node[] = [];
  private readonly proofs = new Map<Proof, Application>();
  private proved: { node: Node; use: Application; size: number } | undefined;
  /** The notions whose expansions the solver will take back once it has proved them. */
  private readonly subproblems = new Map<Goal, Node>();

  constructor(
    private readonly store: Store,
    goal: Goal,
  ) {
    this.root = new Node(this.nodes++, goal, undefined);
    this.open.set(goal, this.root);
  }

  expand(goal: Goal, { production, values, goals }: Expansion): Node {
    const node = this.open.get(goal)!;
    const children = goals.map((member) => new Node(this.nodes++, member, node));
    this.attach(node, { kind: 'rule', production, values, children });
    return node;
  }

  /** Shows the first round in full, and counts the others. */
  induce(goal: Goal, { body, rest, rounds }: Induction): { node: Node; productions: Production[] } {
    const node = this.open.get(goal)!;
    const productions: Production[] = [];
    const pending: [Node, Goal][] = [[node, body]];
    let next: Node | undefined;
    for (const [each, { outcome }] of pending) {
      if (outcome?.kind === 'next') next = each;
      if (outcome?.kind !== 'expansion') continue;
      productions.push(outcome.production);
      this.expand(each.goal as Goal, outcome).use!.children.forEach((child) =>
        pending.push([child, child.goal as Goal]),
      );
    }
    const vanishes = productions.every(({ terminals }) => terminals === 0);
    const children = [new Node(this.nodes++, rest, next)];
    this.attach(next!, { kind: 'rounds', count: subtract(rounds, 1), productions, vanishes, children });
    return { node, productions };
  }

  wait(node: Node, ways: readonly Way[]): void {
    const before = node.ways;
    node.ways = ways;
    this.store.trail.onUndo(() => (node.ways = before));
  }

  /** Notes that a goal is to be proved on its own. */
  isolate(goal: Goal): void {
    this.subproblems.set(goal, this.open.get(goal)!);
    this.store.trail.onUndo(() => this.subproblems.delete(goal));
  }

  /** Copies the proof of a subproblem, before the solver takes its bindings back. `restore` puts the copy in place. */
  prove(goal: Goal): Node {
    const node = this.subproblems.get(goal)!;
    this.proved = { node, use: this.settled(node), size: this.size };
    return node;
  }

  restore(): void {
    if (this.proved === undefined) return;
    const { node, use, size } = this.proved;
    const { outcome } = node.goal as Goal;
    this.proved = undefined;
    this.attach(node, use, size - this.size);
    if (outcome?.kind === 'proved') this.proofs.set(outcome.proof, use);
  }

  recall(goal: Goal): Node {
    const node = this.open.get(goal)!;
    const { proof } = goal.outcome as { proof: Proof };
    this.attach(node, { ...this.proofs.get(proof)!, settled: 'recalled' });
    return node;
  }

  /** The nodes from the root down to one. The list is reused, as the next way down mostly begins alike. */
  pathTo(node: Node | undefined): readonly Node[] {
    const { path } = this;
    const fresh: Node[] = [];
    for (; node !== undefined && path[node.depth] !== node; node = node.parent) fresh.push(node);
    path.length = (node?.depth ?? -1) + 1;
    while (fresh.length > 0) path.push(fresh.pop()!);
    return path;
  }

  /** A node that is not settled for good. */
  find(id: number): Node | undefined {
    const pending = [this.root];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node.id === id) return node;
      if (node.use?.kind !== 'rule' || !node.use.settled)
        for (const child of node.use?.children ?? []) pending.push(child);
    }
    return undefined;
  }

  /** For a goal that is open, or has been expanded on this branch. */
  nodeOf(goal: Goal): Node | undefined {
    const member = goal.outcome?.kind === 'expansion' ? goal.outcome.goals[0] : undefined;
    const near = this.open.get(goal) ?? (member && this.open.get(member)?.parent);
    if (near !== undefined) return near;
    const line: Goal[] = [];
    for (let each = goal; each.parent !== undefined; each = each.parent) line.push(each);
    return line.reduceRight<Node | undefined>(
      (node, each) => node?.use?.children.find((child) => child.goal === each),
      this.root,
    );
  }

  /** The goals that are still to be derived, from left to right. */
  openInOrder(): Goal[] {
    const goals: Goal[] = [];
    const pending = [this.root];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node.use === undefined) goals.push(node.goal as Goal);
      else if (!node.done)
        for (let at = node.use.children.length - 1; at >= 0; at--) pending.push(node.use.children[at]!);
    }
    return goals;
  }

  /** The values that a node's own member has in the rule above it. */
  valuesOfGoal({ goal: { site, values } }: Pick<Node, 'goal'>): Values {
    return this.valuesOf(site.production, values, site.used);
  }

  valuesOf({ head, used }: Production, held: Held, slots: Site['used'] = used): Values {
    const terms: Term[] = [];
    for (const slot of slots) {
      const value = held[slot];
      if (value !== undefined)
        terms[slot] = Array.isArray(value) ? value : inFirstRound(this.store.resolve([value as Item]));
    }
    return { slots: head.slots, terms };
  }

  private attach(node: Node, use: Use, size = 1): void {
    const opened = use.kind === 'rule' && use.settled ? [] : use.children;
    node.use = use;
    node.pending = opened.length;
    const above = node.parent?.use;
    if (use.kind === 'rule' && above?.kind === 'rule' && above.production === use.production)
      node.streak = node.parent!.streak + 1;
    this.size += size;
    this.open.delete(node.goal as Goal);
    for (const child of opened) this.open.set(child.goal as Goal, child);
    for (let each: Node | undefined = node; each?.pending === 0; each = each.parent) {
      finish(each);
      if (each.parent !== undefined) each.parent.pending--;
    }
    this.store.trail.onUndo(() => {
      for (let each: Node | undefined = node; each?.done; each = each.parent) {
        each.done = false;
        if (each.parent !== undefined) each.parent.pending++;
      }
      for (const child of opened) this.open.delete(child.goal as Goal);
      this.open.set(node.goal as Goal, node);
      this.size -= size;
      node.use = undefined;
      node.streak = 0;
    });
  }

  private settled(root: Node): Application {
    const top = new Node(root.id, root.goal, root.parent);
    const pending: [Node, Node][] = [[root, top]];
    for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
      const [{ use, weight, vanishes }, copy] = pair;
      Object.assign(copy, { use, weight, vanishes, done: true });
      if (use === undefined || (use.kind === 'rule' && use.settled)) continue;
      const values = use.kind === 'rule' ? this.valuesOf(use.production, use.values).terms : undefined;
      const children = use.children.map((child) => {
        const { site, silent } = child.goal;
        const twin = new Node(child.id, { site, silent, values: values ?? this.valuesOfGoal(child).terms }, copy);
        pending.push([child, twin]);
        return twin;
      });
      copy.use = use.kind === 'rule' ? { ...use, values: values!, children, settled: 'proved' } : { ...use, children };
    }
    return top.use as Application;
  }
}

function finish(node: Node): void {
  const use = node.use!;
  node.done = true;
  node.weight = 1;
  node.vanishes = use.kind === 'rule' ? use.production.terminals === 0 : use.vanishes;
  for (const child of use.children) {
    node.weight += child.weight;
    node.vanishes &&= child.vanishes;
  }
}

/** The body of an induction holds for every round, and only the round has a greatest value. */
function inFirstRound(term: Term): Term {
  const varies = (item: Item): item is Tally =>
    item instanceof Tally && item.addends.some(({ counter }) => counter.most !== undefined);
  if (!term.some(varies)) return term;
  return term.map((item) => {
    if (!varies(item)) return item;
    const addends = item.addends.filter(({ counter }) => counter.most === undefined);
    return new Tally(item.mark, item.count, addends);
  });
}
