import type { Instance } from '../../../src/explore/index.js';
import type { Desk } from '../desk.js';
import { moved } from '../keys.js';
import type { Band, Size } from '../layout.js';
import { STYLES, dim, span, wrapped, type Line, type StyledText, type Style } from '../text.js';
import type { Palette } from './rule.js';

/** What to mark in the source: a line, or the stretch of text that begins on it. */
export interface Marked {
  readonly line: number;
  readonly end?: number;
  /** In order. */
  readonly colours?: readonly { readonly offset: number; readonly length: number; readonly style: Style }[];
}

/** `base` is the offset in the grammar at which the rule's file begins. */
export function markedRule(
  { line, end, head, alternatives }: Instance['rule'],
  palette: Palette,
  base: number,
): Marked {
  const parts = [head, ...alternatives.flat()].flatMap((member) => (member.kind === 'quoted' ? [] : member.parts));
  const colours = parts.flatMap((part) => {
    const style = part.kind === 'metanotion' && palette.get(part.name);
    return style ? { offset: part.offset - base, length: part.name.length, style } : [];
  });
  return { line, end: end - base, colours };
}

/** The grammar as its author wrote it. */
export class SourceView {
  private readonly starts: number[] = [0];

  constructor(
    private readonly desk: Desk,
    private readonly text: string,
    /** Shown if there are several files. */
    private readonly name?: string,
  ) {
    for (const { index, 0: end } of text.matchAll(/(?:\r\n?|\n)(?!$)/g)) this.starts.push(index + end.length);
  }

  draw(marked: Marked | undefined, size: Size): Band[] {
    const title = this.name === undefined ? {} : { title: [span(this.name, STYLES.bold)] };
    const [width, height] = [size.width, size.height - Number(this.name !== undefined)];
    const cursor = this.cursor(marked);
    const above: Line[] = [];
    const below: Line[] = [];
    for (let at = cursor; at < this.starts.length && below.length < height; at++)
      below.push(...this.linesOf(at, marked, width, height));
    // A third of the screen goes to what comes before, or more near the end.
    const room = Math.max(Math.floor(height / 3), height - below.length);
    for (let at = cursor - 1; at >= 0 && above.length < room; at--)
      above.unshift(...this.linesOf(at, marked, width, height));
    return [[[{ ...title, lines: [...above.slice(Math.max(0, above.length - room)), ...below], ...size }]]];
  }

  look(key: string, marked: Marked | undefined): boolean {
    const cursor = moved(key, this.cursor(marked), this.starts.length, this.desk.page);
    if (cursor !== undefined) this.desk.update(({ cursors }) => (cursors.Grammar = cursor));
    return cursor !== undefined;
  }

  private cursor(marked: Marked | undefined): number {
    return Math.min(this.desk.state.cursors.Grammar ?? (marked?.line ?? 1) - 1, this.starts.length - 1);
  }

  private linesOf(at: number, marked: Marked | undefined, width: number, most: number): Line[] {
    const start = this.starts[at]!;
    const text = this.text.slice(start, Math.min(this.starts[at + 1] ?? Infinity, start + width * most)).trimEnd();
    const isMarked =
      marked !== undefined && (at === marked.line - 1 || (at >= marked.line && start < (marked.end ?? 0)));
    const base = isMarked ? STYLES.bold : undefined;
    const plain = (from: number, to?: number): StyledText => span(text.slice(from, to).replaceAll('\t', '    '), base);
    const spans: StyledText[] = [];
    let done = 0;
    for (const { offset, length, style } of isMarked ? (marked.colours ?? []) : []) {
      if (offset < start + done || offset >= start + text.length) continue;
      spans.push(
        plain(done, offset - start),
        span(text.slice(offset - start, (done = offset - start + length)), { ...style, bold: true }),
      );
    }
    const digits = `${this.starts.length}`.length;
    const number = `${at + 1}`.padStart(digits);
    const selected = at === this.desk.state.cursors.Grammar;
    return wrapped([...spans, plain(done)], width - digits - 2, 4, most).map((line, part) => [
      part === 0 && selected ? span(number, STYLES.chosen) : dim(part === 0 ? number : ' '.repeat(digits)),
      span(isMarked ? '▌ ' : '  ', STYLES.key),
      ...line,
    ]);
  }
}
