import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver/node';
import {
  ATTRIBUTE_KEYWORDS,
  DIRECTIVES,
  type Markup,
  type Project,
  type Range,
  type Role,
} from '../../../src/editor/index.js';
import { shortened } from '../../../src/internal.js';

/** Only kinds of the protocol's first version, which every editor knows. */
const KINDS: Partial<Record<Role, CompletionItemKind>> = {
  attribute: CompletionItemKind.Property,
  variable: CompletionItemKind.Variable,
  selector: CompletionItemKind.Value,
  operation: CompletionItemKind.Function,
};
const SILENT: readonly Role[] = ['comment', 'string', 'pattern'];

/** What may be typed at an offset, each with the stretch that it would replace. */
export function completions(project: Project, { text, spans }: Markup, offset: number): [CompletionItem, Range][] {
  if (spans.some(({ from, to, role }) => from < offset && offset < to && SILENT.includes(role))) return [];
  const before = text.slice(Math.max(0, offset - 200), offset);
  const replacing = (items: CompletionItem[], typed: RegExp): [CompletionItem, Range][] => {
    const range = { from: offset - typed.exec(before)![0].length, to: offset };
    return [...new Map(items.map((item) => [item.label, item])).values()].map((item) => [item, range]);
  };
  const keywords = (labels: readonly string[]): CompletionItem[] =>
    labels.map((label) => ({ label, kind: CompletionItemKind.Keyword }));
  const names = project.files.flatMap((markup) =>
    markup.spans.flatMap(({ role, name, definition, to }) => {
      // An attribute needs no declaration.
      if (name === undefined || !(definition || (role === 'attribute' && to !== offset))) return [];
      const detail =
        definition && shortened(markup.text.slice(definition.from, definition.to).replace(/\s+/g, ' '), 100);
      return { label: name, kind: KINDS[role] ?? CompletionItemKind.Class, detail };
    }),
  );
  if (project.notation !== 'wg')
    return replacing([...names, ...keywords(ATTRIBUTE_KEYWORDS[project.notation])], /%?[\p{L}\p{N}_]*$/u);
  if (/(?:^|[\r\n])\s*%[a-z-]*$/.test(before)) return replacing(keywords(DIRECTIVES), /%[a-z-]*$/);
  const heads = project.files.flatMap((markup) =>
    markup.entries
      .filter(
        ({ kind, title }) => kind === 'rule' && !(markup.text === text && title.from <= offset && offset <= title.to),
      )
      .map(({ title }) => markup.text.slice(title.from, title.to).replace(/\s+/g, ' ')),
  );
  return [
    ...replacing([...keywords(['EMPTY']), ...names], /[A-Z]*$/),
    ...replacing(
      heads.map((label) => ({ label, kind: CompletionItemKind.Function })),
      /(?:[^\s:;,.}][^:;,.}\r\n]*)?$/,
    ),
  ];
}
