/* The derivation so far, as a view of the proofs that the goals of a branch keep. */
import { memberOf } from '../solve/describe.js';
import { Goal, type Proof, type Rounds, type RuleProof, type Task } from '../solve/goal.js';
import type { Clause } from '../solve/clause.js';
import type { Stepper } from '../solve/stepper.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { tick } from '../source/meter.js';
import type { Registers } from '../unify/bindings.js';
import { tentatively } from './sandbox.js';
import { Snapshot, type Setting, type RuleValues } from './snapshot.js';

/** How a node is derived. */
export type Use = { readonly children: readonly Node[]; readonly setting: Setting | undefined } & (
  | RuleUse
  /** The rounds of an induction after the first. Its one child is the goal that they lead to. */
  | { readonly kind: 'rounds'; readonly proof: Rounds }
  /** Its child, if it has one, is what the lemma has left to prove. */
  | { readonly kind: 'lemma'; readonly lemma: string }
);

interface RuleUse {
  readonly kind: 'rule';
  readonly proof: RuleProof;
  readonly clause: Clause;
}

/** A goal of the branch, or a notion in an answer that the branch has recalled. */
export class Node {
  readonly depth: number;
  /** While it waits: the rule of each way on. */
  ways: readonly Clause[] | undefined = undefined;
  /** A more general goal, while that is being solved in its place. */
  standIn: Goal | undefined = undefined;
  known: { readonly proof: Proof; readonly use: Use } | undefined = undefined;

  constructor(
    /** The same in every replay. */
    readonly key: string,
    readonly goal: Goal,
    readonly parent: Node | undefined,
    /** Those of the rule above, unless a lemma has moved the goal on from what they say. */
    readonly registers: Registers | undefined,
    /** Undefined unless it lies in a recalled answer. */
    readonly setting: Setting | undefined,
    /** The induction in whose first round it lies. */
    readonly rounds: Rounds | undefined,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  get member(): Hypernotion {
    return memberOf(this.goal)!;
  }

  get isPredicate(): boolean {
    return this.goal.phrase === undefined;
  }
}

export class Tree {
  root: Node;
  /** What is left to do on this branch. */
  readonly open: Set<Task> = new Set();
  /** How many steps have been taken on this branch. */
  size = 0;
  private readonly nodes = new WeakMap<Goal, Node>();
  /** The goals that a lemma has made for its own use. They have the node of the goal that it proves. */
  private readonly hidden = new WeakSet<Goal>();
  private count = 0;

  constructor(
    readonly stepper: Stepper,
    goal: Goal,
  ) {
    this.root = this.nodeFor(goal, undefined, goal.registers);
    this.open.add(goal);
  }

  /** Notes that a task has given way to others, until that is undone. */
  replace(task: Task | undefined, added: readonly Task[]): void {
    const { open } = this;
    const node = task instanceof Goal ? this.nodeOf(task) : undefined;
    const gone = node && node.standIn === task ? this.latestOf(node.goal) : task;
    const [wasOpen, others] = [gone !== undefined && open.delete(gone), [...added]];
    for (const each of others) open.add(each);
    // Nodes are made now, so that their keys do not depend on what the reader looks at.
    if (node && task instanceof Goal) this.meet(task, node, others);
    this.size++;
    this.stepper.store.onUndo(() => {
      for (const each of others) open.delete(each);
      if (wasOpen) open.add(gone!);
      this.size--;
    });
  }

  /** Puts the same notion in place of an open goal. */
  restate(goal: Goal, same: Goal): void {
    this.nodes.set(same, this.nodeOf(goal)!);
    if (this.hidden.has(goal)) this.hidden.add(same);
    this.stepper.record(goal, { kind: 'same', goal: same });
    this.replace(goal, [same]);
  }

  /** That of a constraint is the node of the goal that has left it. Undefined for a goal that is no part of the tree. */
  nodeOf(task: Task): Node | undefined {
    const line: Goal[] = [];
    let goal = task instanceof Goal ? task : task.parent;
    for (; goal !== undefined && !this.nodes.has(goal); goal = goal.parent) line.push(goal);
    let node = goal && this.nodes.get(goal);
    for (const each of line.reverse()) node = this.place(each, node);
    return node;
  }

  isHidden(goal: Goal): boolean {
    return this.hidden.has(goal);
  }

  /** The goal that the solver has in hand for one: itself, or the same notion in another form. */
  latestOf(goal: Goal): Goal {
    while (goal.proof?.kind === 'same') goal = goal.proof.goal;
    return goal;
  }

  useOf(node: Node): Use | undefined {
    let goal = this.latestOf(node.goal);
    if (goal.proof === undefined && node.standIn) goal = this.latestOf(node.standIn);
    const { proof } = goal;
    if (proof === undefined) return undefined;
    if (node.known?.proof !== proof) node.known = { proof, use: this.read(node, goal) };
    return node.known.use;
  }

  /** The nodes that may yet change, in preorder. */
  *walk(): Generator<Node, void> {
    for (const stack = [this.root]; stack.length > 0; tick()) {
      const node = stack.pop()!;
      yield node;
      const use = this.useOf(node);
      if (use !== undefined && use.setting === undefined) stack.push(...use.children.toReversed());
    }
  }

  find(key: string): Node | undefined {
    for (const node of this.walk()) if (node.key === key) return node;
    return undefined;
  }

  /** The values that a node's own member has in the rule above it. */
  valuesOf({ goal, registers, setting }: Node, snapshot: Snapshot): RuleValues {
    const { link, args, procedure } = goal.call;
    if (registers !== undefined) return snapshot.values(link, registers, setting);
    const { store } = snapshot;
    const own = goal.args.map((arg) => snapshot.term(arg, setting));
    const moved = tentatively(store, () => {
      const fresh = link.sorts.map((sort) => store.fresh(sort));
      const fits = (arg: (typeof own)[number], slot: number): boolean => store.unify(arg, own[slot]!);
      if (procedure !== goal.procedure || !store.buildAll(args, fresh, link.sorts).every(fits)) return undefined;
      return new Snapshot(store).values(link, fresh);
    });
    return moved ?? { slots: link.clause.slots, terms: [] };
  }

  /** Gives a node to each goal that a step from this one has made. */
  private meet(goal: Goal, node: Node, added: readonly Task[]): void {
    if (goal.proof?.kind === 'same') this.nodes.set(goal.proof.goal, node);
    const goals = added.filter((task) => task instanceof Goal);
    const isMet = (): boolean => goals.every((each) => this.nodes.has(each));
    // The first round of an induction is several levels deep.
    const below = this.hidden.has(goal) ? [] : [node];
    for (const each of below) {
      const use = this.useOf(each);
      if (isMet()) break;
      if (use && !use.setting) below.push(...use.children);
    }
    for (const each of goals) {
      if (this.hidden.has(goal) || !this.nodes.has(each)) this.hidden.add(each);
      if (!this.nodes.has(each)) this.nodes.set(each, node);
    }
  }

  /** Finds the node of a goal that has not been met, below that of its parent. */
  private place(goal: Goal, above: Node | undefined): Node | undefined {
    const isTwin = (node: Node): boolean => node.goal.call === goal.call && node.goal.registers === goal.registers;
    let node: Node | undefined;
    if (goal.call.link.clause.kind === 'query')
      node = isTwin(this.root) ? this.root : (this.root = this.nodeFor(goal, undefined, goal.registers));
    else if (above !== undefined) {
      const use = this.useOf(above);
      node = use?.kind === 'rule' ? use.children.find(isTwin) : undefined;
      if (node === undefined) this.hidden.add(goal);
    }
    if (node && !this.nodes.has(goal)) node = this.twin(goal, node);
    if ((node ??= above)) this.nodes.set(goal, node);
    return this.nodes.get(goal);
  }

  /** A goal that has the place of a node's own, or of what a lemma has left of that. */
  private twin(goal: Goal, first: Node): Node {
    let node = first;
    for (let use; (use = this.useOf(node)) && use.kind !== 'rule' && use.children[0];) node = use.children[0];
    if (this.nodes.has(goal)) return this.nodes.get(goal)!;
    if (this.latestOf(node.goal) !== this.latestOf(goal)) node.standIn = goal;
    return node;
  }

  private nodeFor(
    goal: Goal,
    parent: Node | undefined,
    registers: Registers | undefined,
    setting?: Setting,
    rounds?: Rounds,
  ): Node {
    if (setting !== undefined) {
      // A key that spelled the whole way down would grow with the depth.
      const key = `r${hashOf(`${parent!.key}.${registers ? goal.call.member : ''}`)}`;
      return new Node(key, goal, parent, registers, setting, rounds);
    }
    const node = new Node(`${this.count++}`, goal, parent, registers, setting, rounds);
    this.nodes.set(goal, node);
    return node;
  }

  private read(node: Node, first: Goal): Use {
    let [goal, { setting, rounds }] = [first, node];
    for (; ; tick()) {
      if (setting === undefined) this.nodes.set(goal, node);
      const proof = goal.proof!;
      const below = (goals: readonly Goal[], registers?: Registers): Node[] =>
        goals.map((each) => this.nodeFor(each, node, registers, setting, registers && rounds));
      switch (proof.kind) {
        case 'rule':
          return {
            kind: 'rule',
            proof,
            clause: proof.link.clause,
            setting,
            children: below(proof.children, proof.registers),
          };
        case 'lemma':
          return { kind: 'lemma', lemma: proof.lemma, setting, children: below(proof.rest ? [proof.rest] : []) };
        case 'next':
          return { kind: 'rounds', proof: rounds!, setting, children: below([rounds!.rest]) };
        case 'same':
          goal = proof.goal;
          break;
        case 'rounds':
          [goal, rounds] = [proof.body, proof];
          break;
        case 'recalled':
          [goal, setting] = [
            proof.answer.goal!,
            { unknowns: proof.answer.unknowns, terms: proof.terms, outer: setting },
          ];
      }
    }
  }
}

/** The rules that one round of an induction goes through. */
export function clausesOfRound({ body }: Rounds): Clause[] {
  const ways = [{ goal: body, clauses: [] as Clause[] }];
  for (const { goal, clauses } of ways) {
    const { proof } = goal;
    if (proof?.kind === 'next') return clauses;
    if (proof?.kind === 'rule')
      for (const child of proof.children) ways.push({ goal: child, clauses: [...clauses, proof.link.clause] });
  }
  return [];
}

function hashOf(text: string): string {
  let [low, high] = [0x811c9dc5, 0x01000193];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (low >>> 13), 0x2c1b3c6d);
  }
  return (low >>> 0).toString(36) + (high >>> 0).toString(36);
}
