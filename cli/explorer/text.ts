import stringWidth from 'string-width';
import { shortened } from '../../src/explore/index.js';
import { printable } from '../../src/index.js';

export interface Style {
  readonly color?: string;
  readonly bold?: boolean;
  readonly dimColor?: boolean;
  readonly inverse?: boolean;
  readonly underline?: boolean;
}

export interface StyledText {
  readonly text: string;
  readonly style?: Style | undefined;
}

export type Line = readonly StyledText[];

export const STYLES: Readonly<Record<'dim' | 'bold' | 'good' | 'bad' | 'warn' | 'key' | 'chosen', Style>> = {
  dim: { dimColor: true },
  bold: { bold: true },
  good: { color: 'green' },
  bad: { color: 'red', bold: true },
  warn: { color: 'yellow' },
  key: { color: 'cyan', bold: true },
  chosen: { inverse: true, bold: true },
};

/** All text gets to the screen through here, so none of it can steer the terminal. */
export function span(text: string, style?: Style): StyledText {
  return { text: printable(text), style };
}

export const dim = (text: string): StyledText => span(text, STYLES.dim);

/** Characters of one column each. Measuring others is slow. */
const NARROW = /^[\x20-\x7e·ε“”’…›•₀-₉↑↓⋮─-╿○◌✓✗▸]*$/;

export function widthOf(text: string | Line): number {
  if (typeof text !== 'string') return text.reduce((sum, each) => sum + widthOf(each.text), 0);
  return NARROW.test(text) ? text.length : stringWidth(text);
}

/** The longest start of a text that has at most `width` columns. */
function startOf(text: string, width: number): string {
  const start = text.slice(0, Math.max(0, width));
  if (NARROW.test(start)) return start;
  let kept = '';
  for (const character of text) {
    if ((width -= widthOf(character)) < 0) break;
    kept += character;
  }
  return kept;
}

/** Cuts off what does not fit, and says so. */
export function clipped(line: Line, width: number): Line {
  if (widthOf(line) <= width) return line;
  const kept: StyledText[] = [];
  let room = width - 1;
  for (const { text, style } of line) {
    const start = startOf(text, room);
    kept.push({ text: start, style });
    if (start !== text) break;
    room -= widthOf(start);
  }
  return [...kept, dim('…')];
}

/** Leaves out the middle of a notion that does not fit: both its ends say what it is. */
export function squeezed(text: string, width: number): string {
  let short = shortened(text, Math.max(1, width));
  for (let length = width; length > 1 && widthOf(short) > width;) short = shortened(text, --length);
  return short;
}

export function padded(line: Line, width: number): Line {
  return [...line, span(' '.repeat(Math.max(0, width - widthOf(line))))];
}

/** Breaks a line between words where it can. Later lines are indented. */
export function wrapped(line: Line, width: number, indent = 0, most = 2000): Line[] {
  const lines: StyledText[][] = [[]];
  let used = 0;
  const put = (text: string, style: Style | undefined): void => {
    const spans = lines.at(-1)!;
    const last = spans.at(-1);
    if (last !== undefined && last.style === style) spans[spans.length - 1] = { text: last.text + text, style };
    else spans.push({ text, style });
    used += widthOf(text);
  };
  const turn = (): void => {
    lines.push([span(' '.repeat((used = Math.min(indent, width >> 1))))]);
  };
  for (const { text, style } of line) {
    for (let [word] of text.matchAll(/ +|[^ ]+/g)) {
      if (word.startsWith(' ')) {
        put(word.slice(0, Math.max(0, width - used)), style);
        continue;
      }
      if (used + widthOf(word) > width && (used >= width || widthOf(word) <= width - indent)) turn();
      for (
        let start = startOf(word, width - used);
        start !== word && lines.length <= most;
        start = startOf(word, width - used)
      ) {
        put(start, style);
        word = word.slice(start.length);
        turn();
      }
      if (lines.length > most) return lines.slice(0, most);
      put(word, style);
    }
  }
  return lines;
}

/** At most `height` lines. The last says how many are left out. */
export function atMost(lines: readonly Line[], height: number, hint = ''): readonly Line[] {
  if (lines.length <= height) return lines;
  return [...lines.slice(0, height - 1), [dim(`… ${lines.length - height + 1} more lines${hint}`)]];
}

/** The left margin of a list. */
export function pointer(selected: boolean): StyledText {
  return selected ? span('› ', STYLES.key) : span('  ');
}
