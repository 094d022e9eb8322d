import type { Range, TreeRow } from '../../src/editor/index.js';

/** What can be shown of an answer, each made when it is asked for. */
export interface Views {
  rows(): Iterable<TreeRow>;
  dot(): Iterable<string>;
}

const MAX_ROWS = 30_000;
/** Laying out more takes Graphviz long, and nobody could read it. */
const MAX_DOT_LINES = 2000;

export function treeOf(views: Views): TreeRow[] {
  const rows: TreeRow[] = [];
  for (const row of views.rows()) {
    if (rows.length < MAX_ROWS) rows.push(row);
    else {
      const text = `The tree goes on. The page shows its first ${MAX_ROWS} rows, and “--show tree” prints all.`;
      return [...withStretches(rows), { depth: 0, kind: 'elision', pieces: [{ text }] }];
    }
  }
  return withStretches(rows);
}

export function pictureOf(views: Views): string {
  const lines: string[] = [];
  for (const line of views.dot())
    if (lines.push(line) > MAX_DOT_LINES)
      throw new Error('This derivation is too large for a picture. The tree shows it.');
  return lines.join('\n');
}

/** Gives each row the stretch from its first terminal to its last. */
function withStretches(rows: readonly TreeRow[]): TreeRow[] {
  /** Going backwards, what the rows of each depth cover since their parent's next sibling. */
  const covered: (Range | undefined)[] = [];
  const joined = (a: Range | undefined, b: Range | undefined): Range | undefined =>
    a && b ? { from: a.from, to: b.to } : (a ?? b);
  const stretched = rows.toReversed().map((row) => {
    const stretch = joined(row.stretch, covered[row.depth + 1]);
    covered[row.depth + 1] = undefined;
    covered[row.depth] = joined(stretch, covered[row.depth]);
    return { ...row, stretch };
  });
  return stretched.reverse();
}
