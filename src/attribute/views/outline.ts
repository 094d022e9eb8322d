import { margins } from '../../source/margins.js';
import { printable } from '../../source/printable.js';
import { shorten } from '../values/show.js';
import type { AttributedTree } from './attributed-tree.js';

const MAX_VALUE_LENGTH = 60;

/** The tree, a node a line. An instance that has not been evaluated is ⊥. */
export function* outline(tree: AttributedTree): Generator<string> {
  const pending = [{ child: tree.root as number | string, depth: 0, last: true }];
  const marginOf = margins('─');
  for (let next; (next = pending.pop());) {
    const { child, depth } = next;
    const margin = marginOf(next);
    if (typeof child === 'string') {
      yield margin + printable(JSON.stringify(shorten(child, MAX_VALUE_LENGTH)));
      continue;
    }
    const node = tree.node(child);
    const attributes = tree.worthShowing(node).map((instance) => {
      const { name, inherited } = tree.attribute(instance);
      return `  ${inherited ? '↓' : '↑'}${name} = ${tree.contents(instance, MAX_VALUE_LENGTH) ?? '⊥'}`;
    });
    const isToken = node.rule === undefined;
    yield printable(`${margin}${node.symbol}${isToken ? '' : ` (${node.rule})`}${attributes.join('')}`);
    for (let index = node.children.length - 1; index >= 0 && !isToken; index--) {
      pending.push({ child: node.children[index]!, depth: depth + 1, last: index === node.children.length - 1 });
    }
  }
}
