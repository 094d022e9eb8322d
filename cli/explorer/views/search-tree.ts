import { MARKS, type CourseStep, type SearchRow } from '../../../src/explore/index.js';
import type { Desk } from '../desk.js';
import type { Band, Pane, Size } from '../layout.js';
import { STYLES, atMost, dim, span, squeezed, widthOf, wrapped, type Line } from '../text.js';
import { reasonLines, reasonTitle } from './rule.js';
import { marginsOf } from './tree.js';

/** How long one frame may spend on finding reasons, in milliseconds. The others follow in later frames. */
const PATIENCE = 12;

/** The last row that the search had come to at a place. */
export function rowAt(rows: readonly SearchRow[], { course, step }: CourseStep): number {
  return Math.max(
    0,
    rows.findLastIndex(({ place, kind }) => place.course === course && place.step <= step && kind !== 'gap'),
  );
}

export function drawSearch(desk: Desk, rows: readonly SearchRow[], place: CourseStep, { width, height }: Size): Band[] {
  const cursor = Math.min(desk.state.cursors.Search ?? rowAt(rows, place), rows.length - 1);
  const row = rows[cursor]!;
  const reason = row.reason?.(desk.busy === undefined);
  const text =
    rows.length === 1
      ? 'Choices, blind alleys, cut-offs and answers gather here as the search meets them.'
      : row.text();
  const lines = reason ? reasonLines(reason, width) : wrapped([span(text)], width, 0, height);
  const below =
    height < 8 ? 0 : desk.viewports.height('reason', Math.max(4, lines.length + 1), Math.floor(height * 0.4));
  const tree = {
    lines: treeLines(desk, 'search', rows, cursor, place, { width, height: height - below }),
    width,
    height: height - below,
  };
  const title = reason ? reasonTitle(row.kind, reason) : [span(TITLES[row.kind] ?? 'Search', STYLES.bold)];
  return [[below === 0 ? [tree] : [tree, { title, lines: atMost(lines, below - 1), width, height: below }]]];
}

const TITLES: Readonly<Partial<Record<SearchRow['kind'], string>>> = {
  choice: 'A choice',
  move: 'Your move',
  answer: 'An answer',
  round: 'A deeper round',
};

/** The search tree around a place, for the side of the screen. */
export function searchPane(desk: Desk, rows: readonly SearchRow[], place: CourseStep, { width, height }: Size): Pane {
  const lines = treeLines(desk, 'side', rows, rowAt(rows, place), undefined, { width, height: height - 1 });
  return { title: [span('Search', STYLES.bold)], lines, width, height };
}

function treeLines(
  desk: Desk,
  name: string,
  rows: readonly SearchRow[],
  cursor: number,
  place: CourseStep | undefined,
  { width, height }: Size,
): Line[] {
  const [from, to] = desk.viewports.window(name, cursor, rows.length, height);
  const here = place && rowAt(rows, place);
  const deadline = performance.now() + PATIENCE;
  let later = false;
  const lines = marginsOf(rows, from, to, cursor, width).map((margin, offset): Line => {
    const at = from + offset;
    const row = rows[at]!;
    // At the side there is no room for reasons.
    const summary = place && row.reason?.(desk.busy === undefined && performance.now() < deadline)?.summary;
    later ||= place !== undefined && row.reason !== undefined && summary === undefined;
    const tail = at === here ? [span('  ◂ here', STYLES.key)] : [];
    return [...margin, ...rowSpans(row, summary, width - widthOf(margin) - widthOf(tail)), ...tail];
  });
  if (later && desk.busy === undefined) setTimeout(desk.redraw, 1).unref();
  return lines;
}

function rowSpans({ kind, text }: SearchRow, summary: string | undefined, width: number): Line {
  const marked = (mark: string, style: (typeof STYLES)['dim'] | undefined, note = ''): Line => [
    span(mark, style),
    span(squeezed(text(), Math.max(width >> 1, width - widthOf(mark + note)))),
    dim(note),
  ];
  switch (kind) {
    case 'blind alley':
      return marked(`${MARKS[kind]} `, STYLES.bad, summary && `  ${summary}`);
    case 'cut-off':
      return [span(`${MARKS[kind]} cut-off`, STYLES.warn), dim(summary ? `  ${summary}` : '')];
    case 'answer':
      return marked('★ ', { ...STYLES.good, bold: true });
    case 'move':
      return marked('you: ', STYLES.key);
    case 'choice':
      return marked('try ', STYLES.dim);
    case 'gap':
      return [dim(`⋮ ${text()}`)];
    default:
      return [span(squeezed(text(), width), STYLES.bold)];
  }
}
