import { SemanticTokensBuilder, type SemanticTokens, type SemanticTokensLegend } from 'vscode-languageserver/node';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Role, Span } from '../../../src/editor/index.js';

/** Standard types only, so that every theme has a colour for them. */
const TYPES: Record<Role, string> = {
  comment: 'comment',
  keyword: 'keyword',
  string: 'string',
  pattern: 'regexp',
  number: 'number',
  label: 'decorator',
  operator: 'operator',
  head: 'function',
  metanotion: 'type',
  symbol: 'class',
  attribute: 'property',
  variable: 'variable',
  domain: 'type',
  selector: 'enumMember',
  operation: 'function',
};

export const LEGEND: SemanticTokensLegend = {
  tokenTypes: [...new Set(Object.values(TYPES))],
  tokenModifiers: ['definition'],
};

/** Not every editor takes a token of several lines, so each is cut at its line ends. */
export function semanticTokens(document: TextDocument, spans: readonly Span[]): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  const text = document.getText();
  for (const { from, to, role, definition } of spans) {
    for (const { index, 0: part } of text.slice(from, to).matchAll(/[^\r\n]+/g)) {
      const { line, character } = document.positionAt(from + index);
      builder.push(line, character, part.length, LEGEND.tokenTypes.indexOf(TYPES[role]), definition ? 1 : 0);
    }
  }
  return builder.build();
}
