import { add, type Count } from './count.js';
import { isTokenMark, quote, tokenText } from './token-mark.js';

/** `count` times one mark. A mark is one code point, or a token's mark. */
export interface Run {
  readonly mark: string;
  readonly count: Count;
}

/**
 * A sequence of marks, without white space. It is canonical: each run of `LONG_RUN` small marks or more is a `Run`, as
 * is each run of a token's mark, and all that lies between two of those is one non-empty string. Build one with
 * `concatenate`.
 */
export type Protonotion = readonly (string | Run)[];

export const LONG_RUN = 16;

/** Runs of at least this length print as `{n}i`. */
const PRINTED_RUN = 5;

const PRINTED_RUNS = new RegExp(`([^0-9])\\1{${PRINTED_RUN - 1},}`, 'gsu');

export function firstMark(marks: string): string {
  return (marks.charCodeAt(0) & 0xfc00) === 0xd800 ? marks.slice(0, 2) : marks[0]!;
}

export function lastMark(marks: string): string {
  return (marks.charCodeAt(marks.length - 1) & 0xfc00) === 0xdc00 ? marks.slice(-2) : marks[marks.length - 1]!;
}

/** How many times `mark` repeats at the start of `marks`. */
export function leading(marks: string, mark: string): number {
  const code = mark.codePointAt(0);
  let count = 0;
  for (let at = 0; at < marks.length && marks.codePointAt(at) === code; at += mark.length) count++;
  return count;
}

/** How many times `mark` repeats at the end of `marks`. */
export function trailing(marks: string, mark: string): number {
  const code = mark.codePointAt(0);
  let count = 0;
  for (let at = marks.length - mark.length; at >= 0 && marks.codePointAt(at) === code; at -= mark.length) count++;
  return count;
}

/** Joins strings of marks and runs of any length, zero too. */
export function concatenate(pieces: Iterable<string | Run>): Protonotion {
  const result: (string | Run)[] = [];
  let marks = '';
  const pushRun = (mark: string, count: Count): void => {
    const last = result.at(-1);
    if (typeof last === 'object' && last.mark === mark)
      result[result.length - 1] = { mark, count: add(last.count, count) };
    else result.push({ mark, count });
  };
  const flush = (): void => {
    const last = result.at(-1);
    let from = 0;
    if (typeof last === 'object' && !isTokenMark(last.mark)) {
      const count = leading(marks, last.mark);
      pushRun(last.mark, count);
      from = count * last.mark.length;
    }
    for (let at = from; marks.length - at >= LONG_RUN;) {
      // A long run that began within half its length would cover both, and they are an even number of units apart.
      if (marks.charCodeAt(at + LONG_RUN / 2) !== marks.charCodeAt(at + LONG_RUN - 2)) {
        at += LONG_RUN / 2;
        continue;
      }
      const mark = String.fromCodePoint(marks.codePointAt(at)!);
      const count = marks.codePointAt(at + mark.length) === marks.codePointAt(at) ? leading(marks.slice(at), mark) : 1;
      const end = at + count * mark.length;
      if (count >= LONG_RUN) {
        if (at > from) result.push(marks.slice(from, at));
        pushRun(mark, count);
        from = end;
      }
      at = end;
    }
    if (from < marks.length) result.push(marks.slice(from));
    marks = '';
  };
  for (const piece of pieces) {
    if (typeof piece === 'string') marks += piece;
    else if (isTokenMark(piece.mark)) {
      if (piece.count === 0) continue;
      flush();
      pushRun(piece.mark, piece.count);
    } else if (piece.count < LONG_RUN) marks += piece.mark.repeat(Number(piece.count));
    else {
      const before = trailing(marks, piece.mark);
      marks = marks.slice(0, marks.length - before * piece.mark.length);
      flush();
      pushRun(piece.mark, add(piece.count, before));
    }
  }
  flush();
  return result;
}

export function equal(a: Protonotion, b: Protonotion): boolean {
  return (
    a.length === b.length &&
    a.every((piece, at) => {
      const other = b[at]!;
      if (typeof piece === 'string' || typeof other === 'string') return piece === other;
      return piece.mark === other.mark && piece.count === other.count;
    })
  );
}

/** The number of marks. */
export function lengthOf(protonotion: Protonotion): Count {
  let length: Count = 0;
  for (const piece of protonotion) length = add(length, typeof piece === 'string' ? [...piece].length : piece.count);
  return length;
}

/** The marks one by one. The caller makes sure that they are few enough. */
export function marksOf(protonotion: Protonotion): string[] {
  return protonotion.flatMap((piece) =>
    typeof piece === 'string' ? [...piece] : Array<string>(Number(piece.count)).fill(piece.mark),
  );
}

/** Every mark written out. The caller makes sure that it is short enough. */
export function writtenOut(protonotion: Protonotion): string {
  return protonotion
    .map((piece) => (typeof piece === 'string' ? piece : piece.mark.repeat(Number(piece.count))))
    .join('');
}

/** The marks without spacing, with `{n}i` for runs. Short runs of a digit stay as they are, so numerals can be read. */
export function formatProtonotion(protonotion: Protonotion): string {
  const formatPiece = (piece: string | Run): string =>
    typeof piece === 'string'
      ? piece.replace(PRINTED_RUNS, (run, mark: string) => `{${run.length / mark.length}}${mark}`)
      : formatRun(piece);
  return protonotion.map(formatPiece).join('');
}

function formatRun({ mark, count }: Run): string {
  const written = isTokenMark(mark) ? quote(tokenText(mark)) : mark;
  return count < PRINTED_RUN ? written.repeat(Number(count)) : `{${count}}${written}`;
}
