import { margins } from '../source/margins.js';
import { printable } from '../source/printable.js';
import { shortened } from '../source/shortened.js';
import type { Derivation } from './derivation.js';
import { describeElision, describeSubstitution, outline, quoted, type Row } from './outline.js';
import { dotLines, pictureOf } from './picture.js';

export interface ShowOptions {
  /** Leaves out how each predicate vanishes. */
  readonly fold?: boolean;
  /** A notion of more characters is shortened in the middle. It is 160 by default; `Infinity` shortens none. */
  readonly width?: number;
}

/** The lines of a derivation, lazily, without line ends. They are safe to write to a terminal. */
export function showDerivation(
  derivation: Derivation,
  view: 'steps' | 'tree' | 'dot',
  { fold = false, width = 160 }: ShowOptions = {},
): Iterable<string> {
  const rows = outline(derivation, fold, width);
  if (view === 'steps') return stepLines(rows, width);
  if (view === 'tree') return treeLines(rows, width);
  if (view === 'dot') return dotLines(pictureOf(rows, width));
  throw new RangeError(`a derivation is shown as 'steps', 'tree' or 'dot', not as '${String(view)}'`);
}

/** One production rule a line, as in Ammeraal's paper. A notion that has been derived above is not derived again. */
function* stepLines(rows: Iterable<Row>, width: number): Generator<string, void> {
  for (const row of rows) {
    if (row.kind === 'elision') yield printable(`  ⋮  ${describeElision(row)}`);
    else if (row.kind === 'leaf') {
      if (row.depth === 0) yield printable(describe(row, width));
    } else if (row.folded === undefined) {
      const members = row.members().map((member) => shortened(member, width));
      yield printable(`${shortened(row.notion, width)}  ─${row.rule}→  ${members.join(', ') || 'empty'}`);
    }
  }
}

function* treeLines(rows: Iterable<Row>, width: number): Generator<string, void> {
  const marginOf = margins();
  for (const row of rows) yield marginOf(row) + printable(describe(row, width));
}

function describe(row: Row, width: number): string {
  if (row.kind === 'elision') return `⋮  ${describeElision(row)}`;
  const notion = shortened(row.notion, width);
  if (row.kind === 'leaf') {
    if (row.spelling === undefined) return 'ε';
    const spelling = shortened(quoted(row.spelling), width);
    return ['', row.spelling, quoted(row.spelling)].includes(row.notion) ? spelling : `${notion}  ${spelling}`;
  }
  if (row.folded !== undefined) return `${notion}  [${row.rule}, ${row.folded}]`;
  return `${notion}  [${row.rule}]  ${describeSubstitution(row, width).join(', ')}`.trimEnd();
}
