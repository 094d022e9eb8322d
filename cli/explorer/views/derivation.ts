import {
  MARKS,
  counted,
  searchTree,
  spacedCells,
  type Cell,
  type Instance,
  type Row,
  type Scene,
} from '../../../src/explore/index.js';
import type { Desk } from '../desk.js';
import { GUTTER, type Band, type Pane, type Size } from '../layout.js';
import type { Navigator } from '../navigator.js';
import { STYLES, atMost, dim, span, squeezed, widthOf, type Line, type Style } from '../text.js';
import { glossLines, paletteOf, reasonLines, reasonTitle, titleOf, type Palette } from './rule.js';
import { searchPane } from './search-tree.js';
import { marginsOf } from './tree.js';

/** From this width on, what waits and the search tree stand beside the derivation. */
const WIDE = 120;
/** Below this height there is room for the tree alone. */
const LOW = 12;

const MARK_STYLES: Readonly<Record<Row['status'], Style | undefined>> = {
  open: undefined,
  waiting: STYLES.warn,
  begun: STYLES.dim,
  derived: STYLES.good,
  vanished: STYLES.good,
  'blind alley': STYLES.bad,
  'cut-off': STYLES.warn,
};

/** The row whose rule is shown for the one at the cursor: itself, or else the one that it is a member of. */
function ownerOf({ rows }: Scene, cursor: number): number {
  for (let at = cursor, depth = Infinity; at >= 0; at--) {
    if (rows[at]!.depth >= depth) continue;
    depth = rows[at]!.depth;
    if (rows[at]!.instance?.()) return at;
  }
  return -1;
}

export function instanceFor(scene: Scene, cursor: number): Instance | undefined {
  return scene.rows[ownerOf(scene, cursor)]?.instance?.();
}

export function drawDerivation(desk: Desk, navigator: Navigator, cursor: number, { width, height }: Size): Band[] {
  const { scene, session, place } = navigator;
  if (height < LOW) return [[[treePane(desk, scene, cursor, { width, height })]]];
  const isWide = width >= WIDE;
  const reason = desk.busy ? undefined : scene.reason?.();
  const below: Pane[] = [
    rulePane(desk, instanceFor(scene, cursor), width, Math.floor(height * (reason ? 0.25 : 0.36))),
  ];
  if (reason !== undefined) {
    const lines = atMost(reasonLines(reason, width), Math.floor(height * 0.3), '; i shows all');
    below.push({ title: reasonTitle(scene.kind, reason), lines, width, height: lines.length + 1 });
  } else if (!isWide) below.push(waitingPane(scene, width, Math.max(3, Math.floor(height / 6))));
  below.push({
    title: terminalsLine(scene, scene.rows[cursor]!, session.text, width - 5),
    lines: [],
    width,
    height: 1,
  });
  const room = below.reduce((left, pane) => left - pane.height, height);
  if (!isWide) return [[[treePane(desk, scene, cursor, { width, height: room }), ...below]]];

  const side = Math.floor(width * 0.38);
  const waiting = waitingPane(scene, side, Math.max(2, Math.floor(room * 0.4)));
  const search = searchPane(desk, searchTree(session), place, { width: side, height: room - waiting.height });
  return [
    [[treePane(desk, scene, cursor, { width: width - side - GUTTER, height: room })], [waiting, search]],
    [below],
  ];
}

function treePane(desk: Desk, scene: Scene, cursor: number, { width, height }: Size): Pane {
  const { rows } = scene;
  const [from, to] = desk.viewports.window('derivation', cursor, rows.length, height);
  const owner = ownerOf(scene, cursor);
  const instance = rows[owner]?.instance?.();
  const palette = instance && paletteOf(instance);
  const after = rows.findIndex(({ depth }, at) => at > owner && depth <= (rows[owner]?.depth ?? 0));
  const lines = marginsOf(rows, from, to, cursor, width).map((margin, offset): Line => {
    const at = from + offset;
    const row = rows[at]!;
    const isMember = palette && at > owner && (after < 0 || at < after) && row.depth === rows[owner]!.depth + 1;
    const cells = at === owner ? instance!.head : isMember ? row.cells?.() : undefined;
    return [...margin, ...rowSpans(row, at === cursor, cells, palette, width - widthOf(margin))];
  });
  return { lines, width, height };
}

function rowSpans(
  row: Row,
  selected: boolean,
  cells: readonly Cell[] | undefined,
  palette: Palette | undefined,
  width: number,
): Line {
  const { kind, status, folded } = row;
  const text = row.text();
  if (kind === 'elision') return [span('⋮ ', STYLES.bold), dim(text + (folded ? ' ▸' : ''))];
  if (kind === 'terminal' && row.node === undefined)
    return [span(squeezed(text, width), { ...STYLES.good, bold: true })];
  const note = row.note() + (folded ? ' ▸' : '');
  const tail =
    note === ''
      ? []
      : [
          span(
            `  ${squeezed(note, Math.max(16, width - widthOf(text) - 4))}`,
            kind === 'terminal' ? { ...STYLES.good, bold: true } : STYLES.dim,
          ),
        ];
  const room = width - 2 - widthOf(tail);
  const base =
    status === 'blind alley'
      ? STYLES.bad
      : selected
        ? STYLES.bold
        : status === 'vanished' && folded
          ? STYLES.dim
          : undefined;
  const coloured = cells && status !== 'blind alley' ? colouredSpans(cells, palette!, base) : undefined;
  // The cells do not join their runs, so they stand for the notion only where they read the same.
  const bare = (each: string): string => each.replaceAll(' ', '');
  const isSame =
    coloured && widthOf(coloured) <= room && bare(coloured.map((each) => each.text).join('')) === bare(text);
  return [
    span(`${MARKS[status]} `, MARK_STYLES[status]),
    ...(isSame ? coloured : [span(squeezed(text, room), base)]),
    ...tail,
  ];
}

function colouredSpans(cells: readonly Cell[], palette: Palette, base: Style | undefined): Line {
  return spacedCells(cells).flatMap(({ text, metanotion, spaced }) => [
    span(spaced ? ' ' : ''),
    span(text, metanotion === undefined ? base : { ...base, ...palette.get(metanotion) }),
  ]);
}

function rulePane(desk: Desk, instance: Instance | undefined, width: number, most: number): Pane {
  const lines = instance
    ? glossLines(instance, width, Math.max(3, most - 1))
    : [[dim('No rule has been applied yet.')]];
  const height = desk.viewports.height('rule', Math.max(4, lines.length + 1), Math.max(4, most));
  return { title: instance ? titleOf(instance) : [span('Rule', STYLES.bold)], lines, width, height };
}

function waitingPane({ goals, goalCount, equations }: Scene, width: number, height: number): Pane {
  const goalLine = ({ text, ways }: Scene['goals'][number]): Line => {
    const status = ways ? 'waiting' : 'open';
    const note = ways ? `  ${ways()}` : '';
    const notion = squeezed(text(), Math.max(width >> 1, width - 2 - widthOf(note)));
    return [span(`${MARKS[status]} `, MARK_STYLES[status]), span(notion), dim(note)];
  };
  const lines = [
    ...equations.slice(0, height).map((equation) => [span('= ', STYLES.warn), span(squeezed(equation(), width - 2))]),
    ...goals.slice(0, height).map(goalLine),
  ];
  const hidden = goalCount + equations.length - Math.min(lines.length, height - 1);
  const more = hidden > 0 ? ` · ${hidden} more below; i shows them` : '';
  const counts = `${counted(goalCount, 'goal')}, ${counted(equations.length, 'equation')}`;
  return {
    title: [span('Waiting', STYLES.bold), dim(lines.length === 0 ? ' · nothing' : ` · ${counts}${more}`)],
    lines,
    width,
    height,
  };
}

/** The terminals so far; in a parse, the text, with that of a row marked. */
function terminalsLine({ terminals }: Scene, { stretch }: Row, text: string | undefined, width: number): Line {
  const flat = (part: string): string => part.replace(/\s+/g, ' ');
  const style = { ...STYLES.good, bold: true };
  if (text !== undefined) {
    const { from = 0, to = 0 } = stretch ?? {};
    const own = squeezed(flat(text.slice(from, to)), width >> 1);
    const start = Math.max(0, from - ((width - widthOf(own)) >> 1));
    return [
      span('Text ', STYLES.bold),
      dim((start > 0 ? '…' : '') + flat(text.slice(start, from))),
      span(`⟦${own}⟧`, style),
      dim(flat(text.slice(to, to + width))),
    ];
  }
  const room = Math.max(12, Math.floor((width - 10) / Math.ceil(terminals.length / 2)));
  const stretches = terminals.map((stretch) =>
    stretch === undefined ? dim('…') : span(squeezed(flat(stretch), room), style),
  );
  return [span('Terminals ', STYLES.bold), ...(stretches.length > 0 ? stretches : [dim('· none')])];
}
