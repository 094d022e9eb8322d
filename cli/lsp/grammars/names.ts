import { type Project, type Span } from '../../../src/editor/index.js';
import { shortened } from '../../../src/internal.js';
import { SourceError, protonotions } from '../../../src/index.js';
import type { Paragraph } from '../hover.js';

const MOST_DEFINITIONS = 6;
const LONGEST_DEFINITION = 1200;
const EXAMPLES = { limit: 6, timeout: 0.25 };

/** Where a name is defined, and for a metanotion its first protonotions. */
export function describeName(project: Project, name: Span): Paragraph[] {
  const definitions = project
    .occurrences(name)
    .flatMap(({ markup, span: { definition } }) =>
      definition ? markup.text.slice(definition.from, definition.to) : [],
    );
  const shown = [...new Set(definitions)].map((text) => shortened(text, LONGEST_DEFINITION));
  if (shown.length === 0) return [];
  const parts: Paragraph[] = [{ code: shown.slice(0, MOST_DEFINITIONS).join('\n'), language: project.notation }];
  if (shown.length > MOST_DEFINITIONS) parts.push(`and ${shown.length - MOST_DEFINITIONS} more`);
  if (name.role === 'metanotion') parts.push(...examplesOf(project, name.name!));
  return parts;
}

function examplesOf({ grammar }: Project, metanotion: string): Paragraph[] {
  try {
    const search = protonotions(grammar!, metanotion, EXAMPLES);
    const texts = Array.from(search, ({ text }) => shortened(text, 100) || 'ε');
    if (texts.length === 0) return search.exhausted ? ['It produces no protonotion.'] : [];
    return [
      search.exhausted ? 'Its protonotions:' : 'Its first protonotions:',
      { code: texts.join('\n'), language: 'text' },
    ];
  } catch (error) {
    // Its declaration is half typed.
    if (error instanceof SourceError) return [];
    throw error;
  }
}
