import type { ClientCapabilities, MarkupContent } from 'vscode-languageserver/node';

/** A paragraph of a hover: our own words, or a user's text, which is shown as it is. */
export type Paragraph = string | { readonly code: string; readonly language: string };

/** Markdown if the editor prefers that, and else plain text. */
export function hoverContents(paragraphs: readonly Paragraph[], { textDocument }: ClientCapabilities): MarkupContent {
  const kind = textDocument?.hover?.contentFormat?.[0] === 'markdown' ? 'markdown' : 'plaintext';
  const texts = paragraphs.map((each) =>
    typeof each === 'string' ? each : kind === 'markdown' ? fenced(each.code, each.language) : each.code,
  );
  return { kind, value: texts.join('\n\n') };
}

/** The fence is longer than any run of backquotes in the text, which therefore stays text. */
function fenced(text: string, language: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}
