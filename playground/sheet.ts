export type Command = 'derive' | 'prove' | 'parse' | 'random' | 'eval';

const COMMANDS: readonly Command[] = ['derive', 'prove', 'parse', 'random', 'eval'];

export interface SheetQuery {
  readonly command: Command;
  /** Blank for the start notion. */
  readonly notion: string;
  readonly text: string;
  /** The most answers to give. */
  readonly limit: number;
  /** These are for `random`. */
  readonly size: number;
  readonly seed: number;
  /** Whether each text is to have one fault. */
  readonly wrong?: boolean;
}

/** What the page can show without hanging. */
export const RANGES: Readonly<Record<'limit' | 'size' | 'seed', { min: number; max: number }>> = {
  limit: { min: 1, max: 1000 },
  size: { min: 1, max: 100_000 },
  seed: { min: 0, max: 999_999_999 },
};

/** All that a link holds. */
export interface Sheet {
  /** Its ending tells the notation. */
  readonly name: string;
  readonly grammar: string;
  /** The files that it may include, by their paths from its own folder. */
  readonly files: Readonly<Record<string, string>>;
  readonly query: SheetQuery;
}

export interface SheetExample {
  readonly group: string;
  readonly name: string;
  readonly grammar: string;
  readonly queries: readonly SheetQuery[];
}

/** What `wgram play` puts beside the page. */
export interface Catalogue {
  readonly examples: readonly SheetExample[];
  /** The grammar that the command named. */
  readonly opened?: Sheet | undefined;
  /** Changes when that does. */
  readonly digest?: string | undefined;
}

export function isAttributeSheet({ name }: Pick<Sheet, 'name'>): boolean {
  return /\.e?ag$/i.test(name);
}

export function blankQuery(name: string): SheetQuery {
  return { command: isAttributeSheet({ name }) ? 'eval' : 'derive', notion: '', text: '', limit: 5, size: 20, seed: 1 };
}

/** Whether the command reads the query's text. */
export function readsText({ command }: Pick<SheetQuery, 'command'>): boolean {
  return command === 'parse' || command === 'eval';
}

/** Links and stored drafts come from outside, so each field is checked. */
export function isSheet(value: unknown): value is Sheet {
  const { name, grammar, files, query } = Object(value) as Partial<Sheet>;
  return (
    typeof files === 'object' &&
    files !== null &&
    [name, grammar, ...Object.values(files)].every((field) => typeof field === 'string') &&
    isQuery(query)
  );
}

export function isQuery(value: unknown): value is SheetQuery {
  const { command, notion, text, limit, size, seed, wrong = false } = Object(value) as SheetQuery;
  return (
    typeof notion === 'string' &&
    typeof text === 'string' &&
    typeof wrong === 'boolean' &&
    isWithin(limit, RANGES.limit) &&
    isWithin(size, RANGES.size) &&
    isWithin(seed, RANGES.seed) &&
    COMMANDS.includes(command)
  );
}

function isWithin(value: number, { min, max }: typeof RANGES.limit): boolean {
  return Number.isInteger(value) && min <= value && value <= max;
}

/** The name in `Sheet.files` of what the file `from` includes as `path`. */
export function includedName(path: string, from: string): string {
  const parts = path.startsWith('/') ? [] : from.split('/').slice(0, -1);
  for (const part of path.split(/[/\\]/)) {
    if (part === '..' && (parts.at(-1) ?? '..') !== '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}

export function baseName(path: string): string {
  return path.replace(/^.*[/\\]/s, '');
}
