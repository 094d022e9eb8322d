import { digraph, html, type End, type DotStatement } from '../../source/dot.js';
import { shorten } from '../values/show.js';
import type { AttributedTree } from './attributed-tree.js';

const MAX_VALUE_LENGTH = 28;
const INHERITED = { fill: '#dbeafe', line: '#2563eb' };
const SYNTHESIZED = { fill: '#fee2d5', line: '#c2410c' };
const LOOKS = {
  graph: { nodesep: 0.35, ranksep: 0.7 },
  node: { shape: 'plain', fontname: 'Courier', fontsize: 11 },
  edge: { arrowsize: 0.6 },
};
const TABLE = '<table border="0" cellborder="1" cellspacing="0" cellpadding="4" color="#9ca3af">';
const BRANCH = { dir: 'none', color: '#6b7280', penwidth: 1.5 };

/** As the papers draw it: inherited attributes left of the symbol, synthesized ones right, and an arrow for each use. */
export function picture(tree: AttributedTree): Generator<string> {
  return digraph('tree', LOOKS, statementsOf(tree));
}

function* statementsOf(tree: AttributedTree): Generator<DotStatement> {
  for (let id = 0; id < tree.nodeCount; id++) {
    const node = tree.node(id);
    const shown = tree.worthShowing(node);
    const cells = (inherited: boolean): string[] =>
      shown
        .filter((instance) => tree.attribute(instance).inherited === inherited)
        .map((instance) => cell(tree, instance));
    const row = [...cells(true), `<td port="s"><b>${html(node.symbol)}</b></td>`, ...cells(false)].join('');
    yield { node: `n${id}`, looks: { label: { markup: `${TABLE}<tr>${row}</tr></table>` } } };
    const names = node.children.map((child, index) => (typeof child === 'string' ? `t${id}_${index}` : `n${child}`));
    for (const [index, child] of node.children.entries()) {
      const name = names[index]!;
      const isTerminal = typeof child === 'string';
      if (isTerminal) yield { node: name, looks: { label: shorten(child, MAX_VALUE_LENGTH), fontsize: 13 } };
      yield { from: [`n${id}`, 's', 's'], to: isTerminal ? [name] : [name, 's', 'n'], looks: BRANCH };
    }
    // Graphviz would otherwise swap brothers to suit their arrows.
    if (names.length > 1) yield { inOrder: names };
  }
  for (let id = 0; id < tree.instanceCount; id++) if (!tree.attribute(id).implicit) yield* arrowsTo(tree, id);
}

function cell(tree: AttributedTree, instance: number): string {
  const { name, inherited } = tree.attribute(instance);
  const contents = tree.contents(instance, MAX_VALUE_LENGTH);
  const fill = contents === undefined ? 'white' : (inherited ? INHERITED : SYNTHESIZED).fill;
  const text = `${name} = ${contents ?? '⊥'}`;
  return `<td port="a${instance}" bgcolor="${fill}">${html(text)}</td>`;
}

/** A rule's arrows lie between its production's head and its children: under the one, and over the others. */
function* arrowsTo(tree: AttributedTree, id: number): Generator<DotStatement> {
  const { node, inherited, needs } = tree.instance(id);
  const head = inherited ? tree.node(node).parent : node;
  const end = (instance: number): End => {
    const owner = tree.instance(instance).node;
    return [`n${owner}`, `a${instance}`, owner === head ? 's' : 'n'];
  };
  const style = tree.contents(id) === undefined ? 'dashed' : undefined;
  const looks = { color: (inherited ? INHERITED : SYNTHESIZED).line, constraint: 'false', style };
  for (const needed of needs) yield { from: end(needed), to: end(id), looks };
}
