// The one writer of Graphviz's DOT. Every name and text is quoted here, so that it stays text.
import { printable } from './printable.js';

/** Graphviz's attributes. `markup` is its HTML, in which each text has been through `html`. */
export type Looks = Readonly<Record<string, string | number | { readonly markup: string } | undefined>>;

export type End = readonly [node: string, port?: string, side?: 'n' | 's'];

export type DotStatement =
  | { readonly node: string; readonly looks: Looks }
  | { readonly from: End; readonly to: End; readonly looks: Looks }
  /** Nodes that stand side by side. */
  | { readonly inOrder: readonly string[] };

/** The lines of a graph, lazily. */
export function* digraph(
  name: string,
  defaults: Readonly<Record<'graph' | 'node' | 'edge', Looks>>,
  statements: Iterable<DotStatement>,
): Generator<string, void> {
  const end = (names: End): string => names.map((part) => named(part!)).join(':');
  yield `digraph ${name} {`;
  for (const [kind, looks] of Object.entries(defaults)) yield `  ${kind}${listed(looks)};`;
  for (const one of statements) {
    if ('node' in one) yield `  ${named(one.node)}${listed(one.looks)};`;
    else if ('from' in one) yield `  ${end(one.from)} -> ${end(one.to)}${listed(one.looks)};`;
    else yield `  { rank=same; ${one.inOrder.map(named).join(' -> ')} [style=invis] }`;
  }
  yield '}';
}

/** A text inside markup, where a backslash still begins an escape. */
export function html(text: string): string {
  return drawable(text)
    .replaceAll('\\', '\\\\')
    .replace(/[&<>"\]]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function listed(looks: Looks): string {
  const pairs = Object.entries(looks).flatMap(([name, value]) => {
    if (value === undefined) return [];
    return `${name}=${typeof value === 'object' ? `<${value.markup}>` : typeof value === 'string' ? quoted(value) : value}`;
  });
  return pairs.length === 0 ? '' : ` [${pairs.join(', ')}]`;
}

/** A letter with a number needs no quotes, and is none of DOT's keywords. */
function named(name: string): string {
  return /^[a-z][\d_]*$/.test(name) ? name : quoted(name);
}

/** Graphviz draws it as `text` itself, with a line for each of its lines. It reads entities such as `&lt;` even here. */
function quoted(text: string): string {
  const lines = text.split(/\r\n?|\n/).map((line) => drawable(line).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;'));
  return `"${lines.join('\\n')}"`;
}

/** XML has no place for half a character, U+FFFE or U+FFFF. */
function drawable(text: string): string {
  return printable(text).replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}
