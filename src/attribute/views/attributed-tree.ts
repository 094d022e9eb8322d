import { occurrenceNames, printExpression } from '../model/print.js';
import type { Tokens } from '../parsing/scanner.js';
import type { Tree } from '../parsing/tree.js';
import { brief, shorten } from '../values/show.js';
import { Fault, type Value } from '../values/value.js';

export interface TreeNode {
  readonly symbol: string;
  /** The label of its production, which a token lacks, and its line in the grammar. */
  readonly rule: string | undefined;
  readonly line: number;
  /** Where its phrase begins in the input's text. */
  readonly offset: number;
  readonly parent: number | undefined;
  /** Nodes by number, and terminals by their text. */
  readonly children: readonly (number | string)[];
  readonly instances: readonly number[];
}

export interface AttributeInstance {
  readonly node: number;
  readonly name: string;
  /** With its symbol, as the grammar writes them: `v.L` or `L.v`. */
  readonly written: string;
  readonly inherited: boolean;
  /** It is `where` or `output`, which gather a subtree's conditions and its translation. */
  readonly implicit: boolean;
  /** The semantic rule that defines it, and that rule's line in the grammar. */
  readonly equation: string;
  readonly line: number;
  /** The instances that the rule reads. */
  readonly needs: readonly number[];
}

const MAX_TEXT_LENGTH = 100;
/** An approximation is written out until this many others have been put into it. */
const MAX_SUBSTITUTIONS = 8;

/** A tree as a reader sees it, with what is known so far of each instance. */
export class AttributedTree {
  readonly nodeCount: number;
  readonly instanceCount: number;
  readonly root: number;
  private readonly values: (Value | undefined)[];
  private readonly approximated: Uint8Array;

  constructor(
    private readonly tree: Tree,
    private readonly tokens: Tokens,
  ) {
    this.root = tree.root;
    this.nodeCount = tree.root + 1;
    this.instanceCount = tree.owner.length;
    this.values = new Array<Value | undefined>(this.instanceCount);
    this.approximated = new Uint8Array(this.instanceCount);
  }

  node(id: number): TreeNode {
    const { tree, tokens } = this;
    check(id, this.nodeCount, 'node');
    const { symbols, body, label, at } = tree.production(id);
    const { name, attributes, isToken } = symbols[0]!;
    let position = 0;
    return {
      symbol: name,
      rule: isToken ? undefined : label,
      line: tree.grammar.scheme.source.lineOf(at),
      offset: tokens.offset(tree.start.get(id), tree.isEmpty(id)),
      parent: id === tree.root ? undefined : tree.parent.get(id),
      children: isToken
        ? [tokens.text(tree.start.get(id))]
        : body.map((symbol) => (typeof symbol === 'string' ? symbol : tree.member(id, ++position))),
      instances: attributes.map((_, attribute) => tree.instance(id, 0, attribute)),
    };
  }

  instance(id: number): AttributeInstance {
    const { tree } = this;
    check(id, this.instanceCount, 'instance');
    const context = tree.context(id);
    const { target, expression, reads, at } = tree.rule(id, context);
    const nameOf = occurrenceNames(tree.production(context));
    return {
      node: tree.owner.get(id),
      ...this.attribute(id),
      written: tree.nameOf(id),
      equation: `${nameOf(target)} = ${printExpression(expression, nameOf)}`,
      line: tree.grammar.scheme.source.lineOf(at),
      needs: reads.map(({ position, attribute }) => tree.instance(context, position, attribute)),
    };
  }

  attribute(instance: number): Pick<AttributeInstance, 'name' | 'inherited' | 'implicit'> {
    const { name, carries, inherited, implicit = false } = this.tree.attribute(instance);
    return { name: carries ?? name, inherited, implicit };
  }

  /** Without a value, the instance has an approximation. */
  record(instance: number, value: Value | undefined): void {
    this.values[instance] = value;
    this.approximated[instance] = 1;
  }

  /** Its value or its approximation; undefined while it has neither. */
  contents(instance: number, limit: number = MAX_TEXT_LENGTH): string | undefined {
    const value = this.values[instance];
    if (value !== undefined) return brief(value, limit);
    return this.approximated[instance]
      ? shorten(this.approximation(instance, { left: MAX_SUBSTITUTIONS }), limit)
      : undefined;
  }

  /** The author's attributes, and `where` on the way down to a broken condition. */
  worthShowing({ instances }: TreeNode): number[] {
    return instances.filter((instance) => {
      const { name, implicit } = this.attribute(instance);
      return !implicit || (name === 'where' && this.values[instance] instanceof Fault);
    });
  }

  private approximation(instance: number, substitutions: { left: number }): string {
    const { tree } = this;
    const context = tree.context(instance);
    return printExpression(tree.rule(instance, context).expression, ({ position, attribute }) => {
      const read = tree.instance(context, position, attribute);
      const value = this.values[read];
      if (value !== undefined) return brief(value);
      if (!this.approximated[read] || substitutions.left-- <= 0) return `⟨${tree.nameOf(read)}⟩`;
      const text = this.approximation(read, substitutions);
      return /^[^ ]*$|^[\p{L}\p{N}_]+\(.*\)$/u.test(text) && !/\) \S/.test(text) ? text : `(${text})`;
    });
  }
}

function check(id: number, count: number, what: string): void {
  if (!Number.isInteger(id) || id < 0 || id >= count) throw new RangeError(`there is no ${what} ${id}`);
}
