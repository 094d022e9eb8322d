import type { Diagnostic } from '../source/diagnostic.js';
import type { Markup, Place } from './markup.js';

/** A diagnostic with the stretch that an editor underlines. */
export interface Finding extends Place, Pick<Diagnostic, 'severity' | 'message' | 'line'> {}

const WORD = /[\p{L}\p{N}_]+|[^\r\n]?/uy;

/** A warning covers the head or member at its place, and an error the word. */
export function findingsIn(
  { file, text, spans = [], notions = [] }: Pick<Markup, 'file' | 'text'> & Partial<Markup>,
  diagnostics: readonly Diagnostic[],
): Finding[] {
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  const [spanEnds, notionEnds] = [spans, notions].map((ranges) => new Map(ranges.map(({ from, to }) => [from, to])));
  return diagnostics
    .filter((diagnostic) => diagnostic.file === file)
    .map(({ severity, message, line, column }) => {
      // Columns count characters, and ranges count UTF-16 units.
      let from = lineStarts[line - 1] ?? text.length;
      for (let at = 1; at < column && from < text.length; at++) from += text.codePointAt(from)! > 0xffff ? 2 : 1;
      WORD.lastIndex = from;
      const notionEnd = severity === 'error' ? undefined : notionEnds!.get(from);
      const to = notionEnd ?? spanEnds!.get(from) ?? from + WORD.exec(text)![0].length;
      return { file, from, to, line, severity, message };
    });
}
