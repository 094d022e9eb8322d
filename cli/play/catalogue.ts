import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import {
  blankQuery,
  includedName,
  type Catalogue,
  type SheetExample,
  type SheetQuery,
  type Sheet,
} from '../../playground/sheet.js';
import { Project } from '../../src/editor/index.js';
import { limits } from '../../src/index.js';
import { quote, readSource } from '../../src/internal.js';
import { UsageError } from '../exit.js';
import { isAttributeGrammar, readGrammarText } from '../files.js';
import { includesOf } from '../includes.js';
import type { GrammarFlags } from '../options.js';
import { exampleOf, packageRoot, shippedGrammars, shippedPath, type HeaderExample } from '../shipped.js';

const GROUPS = { 'two-level': 'Two-level grammars', attribute: 'Attribute grammars' };

/** The examples, and the grammar to open, which may have errors. */
export function catalogueFor(argument: string | undefined, notion: string | undefined, flags: GrammarFlags): Catalogue {
  if (argument === undefined && flags.with?.length) throw new UsageError('--with needs a grammar to add to');
  const shipped = shippedGrammars().map(({ path, kind, examples }) =>
    exampleFrom(GROUPS[kind], basename(path), readFileSync(path, 'utf8'), examples),
  );
  const examples = [...tutorial(), ...shipped];
  if (argument === undefined) return { examples };
  const opened = sheetOf(argument, notion, examples, flags);
  return { examples, opened, digest: createHash('sha256').update(JSON.stringify(opened)).digest('base64url') };
}

/** Each grammar that the tutorial has the reader save, with the commands that it runs on that. */
function tutorial(): SheetExample[] {
  const page = readFileSync(join(packageRoot(), 'docs/tutorial.md'), 'utf8');
  // The tutorial gives a verdict by its exit code.
  const commands = page.replaceAll('# exit 1', '# no').replaceAll('# exit 3', '# undecided').split(/\r?\n/);
  const lines = commands.flatMap((line) => (line.startsWith('$ ') && exampleOf(line)) || []);
  return Array.from(page.matchAll(/^```wg file=(\S+)\r?\n([^]*?)^```/gm), ([, name, grammar]) => {
    const own = lines.filter(({ args }) => args[1] === name);
    return exampleFrom('Tutorial', name!, grammar!, own);
  });
}

/** Its first query runs as soon as it is opened, so that is one with an answer: if need be, any sentence. */
function exampleFrom(group: string, name: string, grammar: string, lines: readonly HeaderExample[]): SheetExample {
  const queriesOf = (isAnswered: boolean): SheetQuery[] =>
    lines.flatMap(({ args, verdict }) => ((verdict === 'yes') === isAnswered && queryOf(name, args)) || []);
  const [answered, others] = [queriesOf(true), queriesOf(false)];
  if (answered.length === 0 && others.length > 0) answered.push({ ...blankQuery(name), command: 'derive' });
  const queries = [...answered, ...others];
  const distinct = new Map(
    queries.toReversed().map((query) => [[query.command, query.wrong, query.notion, query.text].join(), query]),
  );
  return { group, name, grammar, queries: queries.filter((query) => [...distinct.values()].includes(query)) };
}

/** Undefined for a command line that the page has no form for. */
function queryOf(name: string, args: readonly string[]): SheetQuery | undefined {
  const valued = ['text', 'notion', 'limit', 'size', 'seed', 'max-length', 'show', 'backend', 'out', 'extension'];
  const options = Object.fromEntries(valued.map((option) => [option, { type: 'string' as const }]));
  const { values, positionals } = parseArgs({ args: [...args], options, strict: false });
  const [command, , third = ''] = positionals;
  const blank = blankQuery(name);
  const number = (option: 'limit' | 'size' | 'seed'): number => Number(values[option] ?? blank[option]);
  if (values.term || values.with || values.cover) return undefined;
  if ((command === 'parse' || command === 'eval') && typeof values.text === 'string')
    return { ...blank, command, notion: String(values.notion ?? ''), text: values.text };
  if (command !== 'derive' && command !== 'prove') return undefined;
  // A query that asks for one answer may have no end of others, or none that is soon found.
  const limit = values.all || values['max-length'] ? blank.limit : Number(values.limit ?? 1);
  const notion = third === '>' ? '' : third;
  return {
    ...blank,
    command: values.random ? 'random' : command,
    notion,
    limit,
    size: number('size'),
    seed: number('seed'),
    wrong: values.wrong === true,
  };
}

function sheetOf(
  argument: string,
  notion: string | undefined,
  examples: readonly SheetExample[],
  { with: added = [], encoding }: GrammarFlags,
): Sheet {
  const { name: path, content } = readGrammarText(argument, encoding);
  if (isAttributeGrammar(path) && notion !== undefined) throw new UsageError('an attribute grammar takes no notion');
  if (isAttributeGrammar(path) && added.length > 0) throw new UsageError('--with is for two-level grammars');
  const name = basename(path);
  const lines = added.map((file) => `\n%include ${quote(includeOf(file, path))}\n`);
  const grammar = readSource(content, path, limits.grammarBytes).text + lines.join('');
  const suggested = examples.find((example) => example.name === name && example.grammar === grammar)?.queries[0];
  const query = notion === undefined ? (suggested ?? blankQuery(name)) : { ...blankQuery(name), notion };
  return { name, grammar, files: includedFiles(path, grammar, encoding), query };
}

/** What a last `%include` of the grammar at `path` must name to do as `--with file` does. */
function includeOf(file: string, path: string): string {
  const found = includesOf(path)(file, undefined);
  if (found === undefined) throw new UsageError(`cannot include ${file}: there is no such file`);
  return found.name === shippedPath(file) ? file : relative(dirname(path), file);
}

/** The page can read no file, so it gets all that the grammar includes. */
function includedFiles(path: string, grammar: string, encoding: string | undefined): Record<string, string> {
  const project = new Project(path, grammar, includesOf(path, encoding));
  const names = new Map([[path, basename(path)]]);
  const files: Record<string, string> = {};
  for (const [file, name] of names) {
    for (const { path, target } of project.file(file)!.includes) {
      if (names.has(target) || project.file(target) === undefined) continue;
      names.set(target, includedName(path, name));
      files[names.get(target)!] = project.file(target)!.text;
    }
  }
  return files;
}
