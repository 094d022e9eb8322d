import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A line `wgram COMMAND ...` in a grammar's header. A comment `# no` or `# undecided` after it gives its verdict. */
export interface HeaderExample {
  /** As written, without its comment. */
  readonly line: string;
  /** The words after `wgram`, without their quotes: the command, the grammar, and the rest. */
  readonly args: readonly string[];
  readonly verdict: 'yes' | 'no' | 'undecided';
}

export interface ShippedGrammar {
  readonly name: string;
  readonly path: string;
  readonly kind: 'two-level' | 'attribute';
  /** The first line of its header. */
  readonly summary: string;
  readonly examples: readonly HeaderExample[];
}

const FILE_NAME = /^([\w-]+)\.(wg|ag|eag)$/;
const EXAMPLE = /^\W*(?:Try: *)?(wgram (?:"[^"]*"|'[^']*'|[^"'#])+?)\s*(?:#\s*(\w*).*)?$/;

export function packageRoot(): string {
  // This module runs from the source tree, and from bundles at two depths.
  let root = import.meta.dirname;
  while (!existsSync(join(root, 'wgrammars')) && root !== dirname(root)) root = dirname(root);
  return root;
}

function shippedFiles(): { name: string; file: string; path: string }[] {
  const root = packageRoot();
  const folders = [join(root, 'wgrammars'), join(root, 'wgrammars', 'attribute')].filter((path) => existsSync(path));
  return folders.flatMap((folder) =>
    readdirSync(folder)
      .filter((file) => FILE_NAME.test(file))
      .map((file) => ({ name: FILE_NAME.exec(file)![1]!, file, path: join(folder, file) }))
      .sort((a, b) => (a.name < b.name ? -1 : 1)),
  );
}

/** The file of a shipped grammar, by its name with or without the extension. */
export function shippedPath(wanted: string): string | undefined {
  return shippedFiles().find(({ name, file }) => wanted === name || wanted === file)?.path;
}

export function isShipped(path: string): boolean {
  return shippedFiles().some((file) => file.path === path);
}

/** Those that run on their own. */
export function shippedGrammars(): ShippedGrammar[] {
  return described().filter((grammar) => !isSupplement(grammar));
}

/** Those that only add to a grammar of the user's. */
export function shippedSupplements(): ShippedGrammar[] {
  return described().filter(isSupplement);
}

function isSupplement({ name, examples }: ShippedGrammar): boolean {
  return examples.some(({ args }) => args.some((word, at) => word === name && args[at - 1] === '--with'));
}

export function supplementAt(path: string): ShippedGrammar | undefined {
  return described(shippedFiles().filter((file) => file.path === path)).find(isSupplement);
}

function described(files = shippedFiles()): ShippedGrammar[] {
  return files.map(({ name, path }) => {
    const lines = readFileSync(path, 'utf8').split(/\r?\n/);
    const summary = lines[0]!.replace(/^\W+|[\s}]+$/g, '');
    const examples = lines.flatMap((line) => exampleOf(line) ?? []);
    return { name, path, kind: path.endsWith('.wg') ? 'two-level' : 'attribute', summary, examples };
  });
}

export function exampleOf(text: string): HeaderExample | undefined {
  const [, line, comment] = EXAMPLE.exec(text) ?? [];
  if (line === undefined) return undefined;
  const words = [...line.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)].map(
    ([word, double, single]) => double ?? single ?? word,
  );
  return { line, args: words.slice(1), verdict: comment === 'no' || comment === 'undecided' ? comment : 'yes' };
}
