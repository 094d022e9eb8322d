import { digraph, type Looks, type DotStatement } from '../source/dot.js';
import { shortened } from '../source/shortened.js';
import { describeElision, describeSubstitution, quoted, type Row } from './outline.js';

/**
 * A node of a picture. To draw blind alleys, pass `dotLines` more nodes: after those of `pictureOf`, each with the
 * `id` of the notion that it branches from as its `parent`; or all of your own making, if there is no derivation.
 */
export interface PictureNode {
  /** Any text that no other node has. Those of `pictureOf` are numerals. */
  readonly id: string;
  readonly parent: string | undefined;
  readonly kind: 'notion' | 'vanished' | 'folded' | 'terminal' | 'elision' | 'blind alley' | 'cut-off';
  readonly text: string;
  /** A line below the text: the rule, or the reason for a blind alley. */
  readonly note?: string | undefined;
  /** The substitution, as lines below the note. */
  readonly values?: readonly string[] | undefined;
  /** The place in `Derivation.steps` of the rule step that it shows. */
  readonly step?: number;
}

const STYLES: Record<PictureNode['kind'], Looks> = {
  notion: { fillcolor: '#eef3fb', color: '#5b7db1' },
  vanished: { fillcolor: '#f3eefb', color: '#8a6bb8' },
  folded: { fillcolor: '#f5f5f5', color: '#999999', fontcolor: '#555555' },
  terminal: { fillcolor: '#e3f4e1', color: '#3f8f3a', style: 'filled' },
  elision: { shape: 'plaintext', style: '' },
  'blind alley': { fillcolor: '#fdecea', color: '#c0392b', style: 'rounded,filled,dashed' },
  'cut-off': { fillcolor: '#fff6dd', color: '#b7791f', style: 'rounded,filled,dotted' },
};

const LOOKS = {
  graph: { ordering: 'out', nodesep: 0.15, ranksep: 0.25 },
  node: {
    shape: 'box',
    style: 'rounded,filled',
    fontname: 'Courier',
    fontsize: 10,
    margin: '0.12,0.04',
    width: 0.3,
    height: 0.3,
  },
  edge: { arrowhead: 'none', color: '#777777' },
};

const LINE = 36;

export function* pictureOf(rows: Iterable<Row>, width: number): Generator<PictureNode, void> {
  const path: string[] = [];
  let count = 0;
  for (const row of rows) {
    const placed = { id: (path[row.depth] = `${count++}`), parent: path[row.depth - 1] };
    if (row.kind === 'elision') yield { ...placed, kind: 'elision', text: '⋮', note: describeElision(row) };
    else if (row.kind === 'rule') {
      yield {
        ...placed,
        kind: row.vanishes ? 'vanished' : row.folded ? 'folded' : 'notion',
        text: shortened(row.notion, width),
        note: `[${row.rule}${row.folded ? `, ${row.folded}` : ''}]`,
        values: row.folded ? [] : describeSubstitution(row, width),
        step: row.step,
      };
    } else if (row.spelling === undefined) yield { ...placed, kind: 'elision', text: 'ε' };
    else yield { ...placed, kind: 'terminal', text: shortened(quoted(row.spelling), width) };
  }
}

export function dotLines(nodes: Iterable<PictureNode>): Generator<string, void> {
  return digraph('derivation', LOOKS, statementsOf(nodes));
}

function* statementsOf(nodes: Iterable<PictureNode>): Generator<DotStatement, void> {
  for (const { id, parent, kind, text, note, values = [] } of nodes) {
    // The mark tells a predicate that is done with from one that is still open, without the help of colour.
    const lines = [kind === 'vanished' ? `✓ ${text}` : text, ...(note === undefined ? [] : [note]), ...values];
    yield { node: id, looks: { label: lines.map(wrapped).join('\n'), ...STYLES[kind] } };
    const style = kind === 'blind alley' || kind === 'cut-off' ? 'dashed' : undefined;
    if (parent !== undefined) yield { from: [parent], to: [id], looks: { style } };
  }
}

const LINES = new RegExp(`\\S.{0,${LINE - 1}}(?= |$)|\\S.{0,${LINE - 1}}`, 'gsu');

function wrapped(text: string): string {
  return text.match(LINES)?.join('\n') ?? '';
}
