/* A tree as plain data in two lists, whose size is in proportion to the input however deep the tree or long its values. */
import type { TreeNode } from './tree.js';
import { Value, type TreeValue } from './values.js';

/** Nodes and values refer to each other by their places in these lists. The root is the first node. */
export interface FlatTree {
  readonly nodes: readonly FlatNode[];
  readonly values: readonly FlatValue[];
}

/** A terminal has `text`, and a phrase has all the rest. */
export interface FlatNode {
  readonly from: number;
  readonly to: number;
  readonly text?: string;
  readonly rule?: string | undefined;
  readonly alternative?: number | undefined;
  readonly head?: string;
  readonly children?: readonly number[];
  readonly bindings?: Readonly<Record<string, number>>;
}

/** A run of one mark has `text`, such as `{1000}i`, in place of its `parts`. */
export interface FlatValue {
  readonly metanotion: string;
  readonly parts?: readonly (number | string)[];
  readonly token?: string;
  readonly text?: string;
}

export function flatTree(root: TreeNode): FlatTree {
  const numbers = new Map<string, number>();
  const distinct: Value[] = [];
  const numberOf = (value: TreeValue): number => {
    const key = Value.keyOf(value as Value);
    if (!numbers.has(key)) numbers.set(key, distinct.push(value as Value) - 1);
    return numbers.get(key)!;
  };

  const [queue, nodes] = [[root], [] as FlatNode[]];
  for (const node of queue) {
    const { from, to, rule, alternative, head } = node;
    const children = node.children.map((child) => queue.push(child) - 1);
    const bindings = Object.fromEntries(Object.entries(node.bindings).map(([name, value]) => [name, numberOf(value)]));
    nodes.push(
      head === undefined ? { from, to, text: node.text } : { from, to, rule, alternative, head, children, bindings },
    );
  }

  const values: FlatValue[] = [];
  for (const value of distinct) {
    const { metanotion, token } = value;
    const partsOf = (): (number | string)[] =>
      value.parts.map((part) => (typeof part === 'string' ? part : numberOf(part)));
    values.push(
      Value.isCount(value)
        ? { metanotion, text: value.text }
        : { metanotion, parts: partsOf(), ...(token !== undefined && { token }) },
    );
  }
  return { nodes, values };
}
