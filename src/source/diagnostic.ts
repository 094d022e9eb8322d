import { printable } from './printable.js';
import type { Position, Source } from './source.js';
import { widthOf } from './width.js';

/** A message about a place in a grammar, a query or an input. */
export interface Diagnostic extends Position {
  readonly severity: 'error' | 'warning' | 'note';
  readonly file: string;
  readonly message: string;
  /** The source line, cut down to the part around the column if it is long. */
  readonly excerpt: string;
  /** How many characters of the excerpt stand before the place. */
  readonly caret: number;
  /** Just past the stretch that it is about, if it has one. */
  readonly endLine?: number;
  readonly endColumn?: number;
}

const EXCERPT_REACH = 60;

export function diagnose(
  source: Source,
  offset: number,
  message: string,
  severity: Diagnostic['severity'] = 'error',
): Diagnostic {
  const reach = 2 * EXCERPT_REACH + 2;
  const before = [
    ...source.text
      .slice(Math.max(0, offset - reach), offset)
      .split(/[\r\n]/)
      .at(-1)!,
  ];
  const after = [...source.text.slice(offset, offset + reach).split(/[\r\n]/)[0]!];
  const left = before.length > EXCERPT_REACH ? ['…', ...before.slice(-EXCERPT_REACH)] : before;
  const right = after.length > EXCERPT_REACH ? [...after.slice(0, EXCERPT_REACH), '…'] : after;
  const excerpt = [...left, ...right].join('');
  return { severity, file: source.name, ...source.position(offset), message, excerpt, caret: left.length };
}

/** `file:line:column: message`; an error also shows its source line, underlined. Safe to write to a terminal. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, file, line, column, endLine = line, endColumn = column, message, excerpt, caret } = diagnostic;
  const heading = printable(`${file}:${line}:${column}: ${severity === 'error' ? '' : `${severity}: `}${message}`);
  if (severity !== 'error') return heading;
  const shown = printable(excerpt.replaceAll('\t', ' '));
  const widthBetween = (from: number, to?: number): number => widthOf([...shown].slice(from, to).join(''));
  const underlined = widthBetween(caret, endLine > line ? undefined : caret + endColumn - column);
  return `${heading}\n  ${shown}\n  ${' '.repeat(widthBetween(0, caret))}${'^'.padEnd(underlined, '~')}`;
}

/** A grammar, query, input or saved derivation that cannot be read or used. */
export class SourceError extends Error {
  override readonly name = 'SourceError';

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
  }
}
