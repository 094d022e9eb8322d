/** A place in a text. Lines and columns start at 1, and columns count characters, not UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A named text whose lines may end in LF, CRLF or CR. */
export class Source {
  private lineStarts: number[] | undefined;
  /** Where each character of two UTF-16 units ends. */
  private pairEnds: number[] | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
  ) {}

  lineOf(offset: number): number {
    return countUpTo(this.starts(), offset);
  }

  position(offset: number): Position {
    const line = this.lineOf(offset);
    const start = this.starts()[line - 1]!;
    this.pairEnds ??= Array.from(this.text.matchAll(/[\ud800-\udbff][\udc00-\udfff]/g), (pair) => pair.index + 2);
    const pairs = countUpTo(this.pairEnds, offset) - countUpTo(this.pairEnds, start);
    return { line, column: offset - start - pairs + 1 };
  }

  /** The text of a line, without its end. */
  line(line: number): string {
    const starts = this.starts();
    return this.text.slice(starts[line - 1], starts[line]).replace(/\r?\n$|\r$/, '');
  }

  private starts(): number[] {
    if (this.lineStarts === undefined) {
      this.lineStarts = [0];
      for (const end of this.text.matchAll(/\r\n?|\n/g)) this.lineStarts.push(end.index + end[0].length);
    }
    return this.lineStarts;
  }
}

/** How many of the ascending `offsets` are at most `limit`. */
export function countUpTo(offsets: readonly number[], limit: number): number {
  let low = 0;
  for (let high = offsets.length; low < high;) {
    const middle = (low + high) >> 1;
    if (offsets[middle]! <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
