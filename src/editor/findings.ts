import type { Diagnostic } from '../source/diagnostic.js';
import type { Markup, Place, Range } from './markup.js';

/** A diagnostic with the stretch that an editor underlines. */
export interface Finding extends Place, Pick<Diagnostic, 'severity' | 'message' | 'line' | 'column'> {}

/** What looks like one token in most languages: a number, a word, a quotation, an operator, or else one character. */
const TOKEN = /\d+\.\d+|[\p{L}\p{M}\p{N}_]+|"[^"\r\n]*"|'[^'\r\n]*'|[-+*/<>=!&|:]+|[^\r\n]?/uy;
/** Matches within a word, and takes its two parts. A longer run than this is no word to a reader. */
const SPLIT_WORD =
  /(?<=(?<![\p{L}\p{M}\p{N}_])([\p{L}\p{M}\p{N}_]{1,40}))([\p{L}\p{M}\p{N}_]{1,40})(?![\p{L}\p{M}\p{N}_])/uy;

/** In a grammar, a warning covers the head or member at its place, and an error the word. In a program, whole words. */
export function findingsIn(
  { file, text, spans = [], notions = [] }: Pick<Markup, 'file' | 'text'> & Partial<Markup>,
  diagnostics: readonly Diagnostic[],
): Finding[] {
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  const [spanEnds, notionEnds] = [spans, notions].map((ranges) => new Map(ranges.map(({ from, to }) => [from, to])));
  // Columns count characters, and ranges count UTF-16 units.
  const offsetOf = (line: number, column: number): number => {
    let offset = lineStarts[line - 1] ?? text.length;
    for (let at = 1; at < column && offset < text.length; at++) offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
    return offset;
  };
  return diagnostics
    .filter((diagnostic) => diagnostic.file === file)
    .map(({ severity, message, line, column, endLine, endColumn }) => {
      const from = offsetOf(line, column);
      const stated = endLine && endColumn ? offsetOf(endLine, endColumn) : from;
      const marked = (severity === 'error' ? undefined : notionEnds!.get(from)) ?? spanEnds!.get(from);
      const to = stated > from ? stated : (marked ?? from + matchAt(TOKEN, text, from)![0].length);
      const range = spans.length > 0 ? { from, to } : withWholeWords(text, { from, to });
      return { file, ...range, line, column, severity, message };
    });
}

/** A grammar that spells its names letter by letter may find a fault in the middle of one. */
function withWholeWords(text: string, { from, to }: Range): Range {
  const [before, after] = [matchAt(SPLIT_WORD, text, from)?.[1], matchAt(SPLIT_WORD, text, to)?.[2]];
  return { from: from - (before?.length ?? 0), to: to + (after?.length ?? 0) };
}

function matchAt(sticky: RegExp, text: string, offset: number): RegExpExecArray | null {
  sticky.lastIndex = offset;
  return sticky.exec(text);
}
