import {
  printRule,
  standApart,
  type Cell,
  type Instance,
  type Reason,
  type Row,
  type Scene,
} from '../../../src/explore/index.js';
import {
  STYLES,
  atMost,
  dim,
  padded,
  span,
  squeezed,
  widthOf,
  wrapped,
  type Line,
  type StyledText,
  type Style,
} from '../text.js';

export type Palette = ReadonlyMap<string, Style>;

const COLOURS = ['cyan', 'magenta', 'yellow', 'blueBright', 'green', 'redBright'];

/** Values are cut to these widths in turn, until the rule fits its pane and no member is broken. */
const VALUE_WIDTHS = [Infinity, 48, 32, 26, 20, 12];
const LABELS = ['hyper-rule  ', 'production  ', 'with        '];

/** A colour for each metanotion of a rule. Past the sixth, the colours come round again underlined. */
export function paletteOf({ head, members }: Instance): Palette {
  const names = new Set([head, ...members].flat().flatMap(({ metanotion }) => metanotion ?? []));
  return new Map(
    [...names].map((name, at) => [name, { color: COLOURS[at % COLOURS.length]!, underline: at >= COLOURS.length }]),
  );
}

export function titleOf({ name, rule, alternative }: Instance): Line {
  const line = name.includes('line') ? '' : ` · line ${rule.line}`;
  const which = rule.alternatives.length > 1 ? ` · alternative ${alternative + 1} of ${rule.alternatives.length}` : '';
  return [span(rule.label === undefined ? `Rule at ${name}` : `Rule ${name}`, STYLES.bold), dim(line + which)];
}

/** A piece of the hyper-rule above the piece of the production rule that it becomes. */
interface Column {
  readonly above: Line;
  readonly below: Line;
  readonly gap: boolean;
  readonly width: number;
}

/** The hyper-rule with the production rule below it, word under word, so that substitution shows without colour too. */
export function glossLines(instance: Instance, width: number, height: number): readonly Line[] {
  const labels = width >= 72 ? LABELS : ['', '', ''];
  const room = width - labels[0]!.length;
  const margin = labels[0]!.length;
  const layouts = VALUE_WIDTHS.map((longest) => {
    const notions = columnsOf(instance, Math.min(longest, room - 2));
    const lines = stacked(notions, room).map((line, at) => [dim(labels[at % 2]!), ...line]);
    return { longest, lines, whole: notions.every((columns) => widthOfAll(columns) <= room - 1) };
  });
  const fitting = layouts.filter(({ lines }) => lines.length <= height);
  const best = fitting.find(({ whole, longest }) => whole && longest > VALUE_WIDTHS.at(-1)!) ?? fitting[0];
  if (best === undefined) return atMost(layouts.at(-1)!.lines, height, '; i shows all');
  const values = substitutionLine(instance, best.longest);
  const more = values.length === 0 ? [] : wrapped([dim(labels[2]!), ...values], width, margin, height);
  return best.lines.length + more.length <= height ? [...best.lines, ...more] : best.lines;
}

export function substitutionLine(instance: Instance, longest: number): Line {
  const palette = paletteOf(instance);
  return instance.substitution
    .flatMap(({ name, value }) => [
      span('   '),
      // The spaces do not break, so a name stays with its value.
      span(value === name ? `${name}\xa0unknown` : `${name}\xa0=\xa0${squeezed(value, longest)}`, palette.get(name)),
    ])
    .slice(1);
}

/** The columns of the head, and of each member. */
function columnsOf(instance: Instance, longest: number): Column[][] {
  const palette = paletteOf(instance);
  const { head, members } = instance;
  const nothing: Cell[] = [{ written: '', text: '', spaced: false }];
  const notions = [head, ...(members.length > 0 ? members : [nothing])].map((cells) =>
    cells.length > 0 ? cells : nothing,
  );
  return notions.map((cells, notion) =>
    cells.map((cell, at): Column => {
      const style = cell.metanotion === undefined ? undefined : palette.get(cell.metanotion);
      const stop =
        at < cells.length - 1
          ? []
          : [span(notion === 0 ? ':' : notion === notions.length - 1 ? '.' : ',', STYLES.bold)];
      const above = [span(squeezed(cell.written, Math.max(longest, 24)), style && { ...style, bold: true }), ...stop];
      const below = [
        span(cell.metanotion === undefined ? above[0]!.text : squeezed(cell.text || 'ε', longest), style),
        ...stop,
      ];
      const before = cells[at - 1];
      const gap = before === undefined || standApart(before, cell) || before.text === '' || cell.text === '';
      return { above, below, gap, width: Math.max(widthOf(above), widthOf(below)) };
    }),
  );
}

const widthOfAll = (columns: readonly Column[]): number =>
  columns.reduce((sum, { width, gap }) => sum + width + Number(gap), 0);

/** Pairs of lines. A member moves to the next pair whole, if it fits there. */
function stacked(notions: readonly Column[][], width: number): Line[] {
  const lines: StyledText[][] = [[], []];
  let used = 0;
  const turn = (): void => {
    lines.push([span('  ')], [span('  ')]);
    used = 2;
  };
  for (const columns of notions) {
    const whole = widthOfAll(columns);
    if (used > 2 && used + whole > width && whole + 2 <= width) turn();
    for (const { above, below, gap, width: own } of columns) {
      if (used > 2 && used + own + Number(gap) > width) turn();
      const space = gap && used > 0 && lines.at(-1)!.length > 1 ? [span(' ')] : [];
      lines.at(-2)!.push(...space, ...padded(above, own));
      lines.at(-1)!.push(...space, ...padded(below, own));
      used += own + space.length;
    }
  }
  return lines;
}

export function reasonTitle(kind: string, { summary }: Reason): Line {
  return kind === 'cut-off'
    ? [span(`Cut-off: ${summary}`, { ...STYLES.warn, bold: true })]
    : [span(`Blind alley: ${summary}`, STYLES.bad)];
}

export function reasonLines({ verdict, details }: Reason, width: number): Line[] {
  const spans = (text: string): StyledText[] =>
    text.split(/(“.*?”)/).map((part, at) => span(part, at % 2 ? STYLES.bold : undefined));
  return (verdict ? [verdict, ...details] : details).flatMap((detail) => wrapped(spans(detail), width, 2));
}

/** All that is known of a row, with nothing cut short. */
export function inspection(
  row: Row,
  instance: Instance | undefined,
  reason: Reason | undefined,
  scene: Scene,
  width: number,
): Line[] {
  const section = (title: Line, lines: readonly Line[]): Line[] =>
    lines.length === 0 ? [] : [title, ...lines.flatMap((line) => wrapped([span('  '), ...line], width, 4)), []];
  const heading = (text: string): Line => [span(text, STYLES.bold)];
  const palette = instance && paletteOf(instance);
  return [
    ...section(heading('Notion'), [[span(row.text())]]),
    ...(reason
      ? section(
          reasonTitle(scene.kind, reason),
          reason.details.map((detail) => [span(detail)]),
        )
      : []),
    ...(instance
      ? [
          ...section(titleOf(instance), [[span(printRule(instance.rule))]]),
          ...section(
            heading('Substitution'),
            instance.substitution.map(({ name, value }) => [
              span(value === name ? `${name} unknown` : `${name} = ${value}`, palette!.get(name)),
            ]),
          ),
          ...section(heading('Production rule'), [[span(instance.production)]]),
        ]
      : []),
    ...section(
      heading('Open goals'),
      scene.goals.map(({ text, ways }) => [span(text()), dim(ways ? `  ${ways()}` : '')]),
    ),
    ...section(
      heading('Equations that wait'),
      scene.equations.map((equation) => [span(equation())]),
    ),
  ];
}
