import { isQuery, isSheet, type SheetQuery, type Sheet } from '../sheet.js';

/** A query that was asked of a grammar. */
export interface Asked {
  readonly query: SheetQuery;
  /** The one tab that may change it, so that no tab overwrites another's text. Blank once it is set aside. */
  readonly tab: string;
  /** Whether its notion or text is somebody's own, and so is kept until it is deleted. */
  readonly isTyped: boolean;
}

/** A grammar with its queries: one that the page brings, or a draft. */
export interface Work extends Omit<Sheet, 'query'> {
  readonly id: string;
  /** The newest first. There is at least one. */
  readonly queries: readonly Asked[];
  /** The example that it began as, whose queries it offers to try. */
  readonly example?: string | undefined;
  /** How often it has been stored. */
  readonly revision: number;
}

/** How a query changed: in its notion or text, in its command or numbers, or all at once by a button. */
export type Change = 'typed' | 'set' | 'replaced';

export function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

export function workOf(id: string, { name, grammar, files, query }: Sheet, isTyped: boolean): Work {
  return { id, name, grammar, files, queries: [{ query, tab: '', isTyped }], revision: 0 };
}

/** Stored work may be damaged. */
export function isWork(value: unknown): value is Work {
  const { id, queries, revision } = Object(value) as Work;
  return (
    typeof id === 'string' &&
    Number.isInteger(revision) &&
    Array.isArray(queries) &&
    queries.every((asked) => isQuery(asked?.query)) &&
    isSheet({ ...(value as Work), query: queries[0]?.query })
  );
}

/** Makes `query` the tab's own. What a button replaces is set aside if it was typed. */
export function withQuery(work: Work, tab: string, query: SheetQuery, change: Change): Work {
  const own = work.queries.find((asked) => asked.tab === tab);
  const others = work.queries.filter((asked) => asked !== own);
  if (own && change === 'replaced') others.unshift({ ...own, tab: '' });
  const isTyped = change === 'typed' || (change === 'set' && own?.isTyped === true);
  const kept = others.filter((asked) => asked.isTyped && !isBlank(asked.query));
  return { ...work, queries: [{ query, tab, isTyped }, ...kept] };
}

export function isBlank({ notion, text }: SheetQuery): boolean {
  return notion === '' && text === '';
}

export function hasSameWords(one: SheetQuery, other: SheetQuery): boolean {
  return one.notion === other.notion && one.text === other.text;
}

export function hasSameTexts(one: Omit<Sheet, 'query'>, other: Omit<Sheet, 'query'>): boolean {
  const names = Object.keys({ ...one.files, ...other.files });
  return one.grammar === other.grammar && names.every((name) => one.files[name] === other.files[name]);
}
