import type { Reducer } from '../../context-free/grammar.js';
import { Ints } from '../../context-free/ints.js';
import type { Budget } from '../budget.js';
import { type FreshNames, NameSupply } from '../model/fresh.js';
import type { Grammar, Production, Rule } from '../model/grammar.js';
import { occurrenceText } from '../model/print.js';
import type { Attribute } from '../model/scheme.js';

/**
 * A syntax tree of nonterminals, in columns. Nodes are numbered children first, so the root is the last. Their
 * attribute instances are numbered in the same order, and every backend names instances by these numbers.
 */
export class Tree implements Reducer {
  /** By node: its first token. */
  readonly start: Ints = new Ints();
  /** By node: its parent, or -1, and its position there. */
  readonly parent: Ints = new Ints();
  readonly position: Ints = new Ints();
  /** By node: the instance of its first attribute. */
  readonly base: Ints = new Ints();
  /** By instance: its node. */
  readonly owner: Ints = new Ints();
  /** By node, if its production asks for any. */
  readonly freshNames: Map<number, FreshNames> = new Map();

  private readonly supply = new NameSupply();
  private readonly productions = new Ints();
  /** By node: where in `members` it stands itself, followed by its children. */
  private readonly family = new Ints();
  private readonly members = new Ints();
  private readonly orphans = new Ints();
  private readonly empty = new Ints();

  constructor(
    readonly grammar: Grammar,
    private readonly budget: Budget,
  ) {}

  get root(): number {
    return this.start.length - 1;
  }

  reduce(production: number, start: number): void {
    const { symbols, offsets, freshCalls } = this.grammar.productions[production]!;
    const { orphans, owner } = this;
    const node = this.productions.push(production);
    const names = this.supply.take(freshCalls);
    if (names !== undefined) this.freshNames.set(node, names);
    this.start.push(start);
    this.parent.push(-1);
    this.position.push(0);
    this.base.push(owner.length);
    for (let count = offsets[1]!; count > 0; count--) owner.push(node);
    this.budget.hold(owner.length);
    this.family.push(this.members.push(node));
    orphans.length -= symbols.length - 1;
    for (let position = 1; position < symbols.length; position++) {
      const child = orphans.get(orphans.length + position - 1);
      this.members.push(child);
      this.parent.set(child, node);
      this.position.set(child, position);
    }
    orphans.push(node);
  }

  production(node: number): Production {
    return this.grammar.productions[this.productions.get(node)]!;
  }

  /** The node itself at position 0, and else its child. */
  member(node: number, position: number): number {
    return this.members.get(this.family.get(node) + position);
  }

  instance(node: number, position: number, attribute: number): number {
    return this.base.get(this.member(node, position)) + attribute;
  }

  attribute(instance: number): Attribute {
    const node = this.owner.get(instance);
    return this.production(node).symbols[0]!.attributes[instance - this.base.get(node)]!;
  }

  /** The node whose production defines an instance. */
  context(instance: number): number {
    const node = this.owner.get(instance);
    const isInherited = this.production(node).definitions[instance - this.base.get(node)] === undefined;
    return isInherited ? this.parent.get(node) : node;
  }

  rule(instance: number, context: number): Rule {
    const node = this.owner.get(instance);
    const { definitions, offsets } = this.production(context);
    return definitions[offsets[node === context ? 0 : this.position.get(node)]! + instance - this.base.get(node)]!;
  }

  /** Such as `v.L`, or `L.v` where the author writes so. */
  nameOf(instance: number): string {
    const { symbols, naming } = this.production(this.owner.get(instance));
    const attribute = this.attribute(instance);
    return attribute.carries ?? occurrenceText(attribute, symbols[0]!.name, naming);
  }

  /** Whether a node's phrase has no token. */
  isEmpty(node: number): boolean {
    // Children come before their parents.
    for (let next = this.empty.length; next <= node; next++) {
      const { symbols, body } = this.production(next);
      const isEmpty = body.every((one, at) => typeof one !== 'string' && this.empty.get(this.member(next, at + 1)));
      this.empty.push(Number(isEmpty && !symbols[0]!.isToken));
    }
    return this.empty.get(node) === 1;
  }

  /** The nodes, parents first. */
  preorder(): number[] {
    const order = [this.root];
    for (const walk = new Walk(this); walk.next();)
      if (walk.position > 0) order.push(this.member(walk.node, walk.position));
    return order;
  }
}

/** Goes depth first from left to right. It stops before each child of a node, and at position 0 after the last. */
export class Walk {
  node: number;
  position = -1;

  constructor(private readonly tree: Tree) {
    this.node = tree.root;
  }

  next(): boolean {
    const { tree, node, position } = this;
    if (position === 0 && node === tree.root) return false;
    if (position > 0) this.node = tree.member(node, position);
    if (position === 0) this.node = tree.parent.get(node);
    const following = position === 0 ? tree.position.get(node) + 1 : 1;
    this.position = following < tree.production(this.node).symbols.length ? following : 0;
    return true;
  }
}
