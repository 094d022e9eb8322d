import type { Span } from '../../src/editor/markup.js';
import type { Project } from '../../src/editor/project.js';
import { SourceError, protonotions } from '../../src/index.js';
import { shortened } from '../../src/source/shortened.js';

const MOST_DEFINITIONS = 6;
const LONGEST_DEFINITION = 1200;
const EXAMPLES = { limit: 6, timeout: 0.25 };

/** Markdown: where a name is defined, and for a metanotion its first protonotions. */
export function describeName(project: Project, name: Span): string | undefined {
  const definitions = project
    .occurrences(name)
    .flatMap(({ markup, span: { definition } }) =>
      definition ? markup.text.slice(definition.from, definition.to) : [],
    );
  const shown = [...new Set(definitions)].map((text) => shortened(text, LONGEST_DEFINITION));
  if (shown.length === 0) return undefined;
  const parts = [fenced(shown.slice(0, MOST_DEFINITIONS), project.notation)];
  if (shown.length > MOST_DEFINITIONS) parts.push(`and ${shown.length - MOST_DEFINITIONS} more`);
  if (name.role === 'metanotion') parts.push(...examplesOf(project, name.name!));
  return parts.join('\n\n');
}

function examplesOf({ grammar }: Project, metanotion: string): string[] {
  try {
    const search = protonotions(grammar!, metanotion, EXAMPLES);
    const texts = Array.from(search, ({ text }) => shortened(text, 100) || 'ε');
    if (texts.length === 0) return search.exhausted ? ['It produces no protonotion.'] : [];
    return [search.exhausted ? 'Its protonotions:' : 'Its first protonotions:', fenced(texts, 'text')];
  } catch (error) {
    // Its declaration is half typed.
    if (error instanceof SourceError) return [];
    throw error;
  }
}

/** The fence is longer than any run of backquotes in the text, which therefore stays text. */
function fenced(lines: readonly string[], language: string): string {
  const text = lines.join('\n');
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}
