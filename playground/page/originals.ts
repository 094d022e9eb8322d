// The grammars that the page brings. They never change: the first change to one makes a draft.
import { blankQuery, type Catalogue, type SheetQuery, type Sheet } from '../sheet.js';
import { byId } from './dom.js';
import { hasSameTexts, hasSameWords, isBlank, workOf, type Work } from './work.js';

export interface Original extends Work {
  /** Its heading in the menu. */
  readonly group: string;
}

const { examples, opened, digest } = JSON.parse(byId('catalogue').textContent) as Catalogue;

export const SERVED_DIGEST = digest;

/** The text of each example, by its name. */
export const EXAMPLES: ReadonlyMap<string, string> = new Map(examples.map(({ name, grammar }) => [name, grammar]));

function original(group: string, sheet: Sheet): Original {
  const isExample = EXAMPLES.get(sheet.name) === sheet.grammar;
  return { ...workOf(`${group}/${sheet.name}`, sheet, false), group, example: isExample ? sheet.name : undefined };
}

export const ORIGINALS: readonly Original[] = [
  ...(opened ? [original('From the command line', opened)] : []),
  ...['new.wg', 'new.ag', 'new.eag'].map((name) =>
    original('Start afresh', { name, grammar: '', files: {}, query: blankQuery(name) }),
  ),
  // A grammar with nothing to try is only there to be included.
  ...examples.flatMap(({ group, name, grammar, queries: [query] }) =>
    query ? original(group, { name, grammar, files: {}, query }) : [],
  ),
];

/** What a newcomer sees, unless the command named a grammar: the classic language that no context-free grammar has. */
export const FIRST: Original = opened ? ORIGINALS[0]! : ORIGINALS.find(({ name }) => name === 'anbncn.wg')!;

export function suggestionsFor({ example }: Work): readonly SheetQuery[] {
  return examples.find(({ name }) => name === example)?.queries ?? [];
}

/** The original that has a sheet's grammar. A link carries the examples that it includes; an original need not. */
export function originalOf(sheet: Sheet): Original | undefined {
  const bringsOnlyExamples = Object.entries(sheet.files).every(([name, text]) => EXAMPLES.get(name) === text);
  return ORIGINALS.find(
    (one) => one.name === sheet.name && (bringsOnlyExamples ? one.grammar === sheet.grammar : hasSameTexts(one, sheet)),
  );
}

/** Whether a query has no words but those that the page offers anyway. */
export function isOffered(query: SheetQuery, work: Work): boolean {
  return isBlank(query) || suggestionsFor(work).some((offered) => hasSameWords(offered, query));
}
