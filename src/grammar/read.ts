import type { Hypernotion } from '../notion/hypernotion.js';
import { MAX_INPUT_BYTES, readSource } from '../source/decode.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { Errors } from '../source/errors.js';
import { Source } from '../source/source.js';
import { GrammarBuilder } from './builder.js';
import { Capitals, EMPTY } from './capitals.js';
import { readFiles, type Files, type GrammarText, type LoadOptions } from './files.js';
import type { Grammar } from './grammar.js';
import { hypernotionOf } from './hypernotions.js';
import { parseFile, withSingleColons } from './parsed-file.js';
import { Scanner, type Token } from './scanner.js';

/** Reads a grammar in the `.wg` notation. Throws a `SourceError` that holds every error in it. */
export function loadGrammar(content: string | Uint8Array, name = 'grammar', options: LoadOptions = {}): Grammar {
  return grammarOf(bestAttempt({ name, content }, options));
}

/** As much of a grammar as can be read, whatever faults it has. */
export function bestAttempt(own: GrammarText, options: LoadOptions): Attempt {
  const attempt = (printed: Iterable<string>): Attempt => attemptReading(own, options, new Set(printed));
  let best = attempt([]);
  if (best.errors > 0) {
    // The conventions of print are for the files that cannot be read without them, and for no others.
    const needed = new Set<string>();
    let printed = best;
    while (printed.faulty.some((file) => !needed.has(file))) {
      for (const file of printed.faulty) needed.add(file);
      printed = attempt(needed);
    }
    if (printed.errors < best.errors) best = printed;
    for (const file of best.errors === 0 && needed.size > 1 ? [...needed] : []) {
      const plainer = attempt([...needed].filter((other) => other !== file));
      if (plainer.errors === 0 && needed.delete(file)) best = plainer;
    }
  }
  return best;
}

/** Throws a `SourceError` if the attempt has faults. */
export function grammarOf({ grammar, read, errors }: Attempt): Grammar {
  // What a missing file would have declared is not worth an error at each use.
  const missing = read.missing.flatMap((reasons, at) =>
    Array.from(reasons, ([offset, reason]) => diagnose(read.files[at]!.source, offset, reason)),
  );
  if (missing.length > 0) throw new SourceError(missing);
  if (errors > 0) throw new SourceError(read.files.flatMap((file) => file.errors.diagnostics()));
  if (grammar.rules.length + grammar.metarules.size + grammar.tokens.size === 0)
    throw new SourceError([diagnose(grammar.source, 0, 'there is no rule in this grammar')]);
  return grammar;
}

export interface Attempt {
  readonly read: Files;
  readonly grammar: Grammar;
  readonly errors: number;
  /** The names of the files that have them. */
  readonly faulty: readonly string[];
}

function attemptReading(own: GrammarText, options: LoadOptions, printed: ReadonlySet<string>): Attempt {
  const read = readFiles(own, options, printed);
  const grammar = new GrammarBuilder(read).build();
  const faulty = read.files.filter(({ errors }) => errors.count > 0);
  const errors = faulty.reduce((sum, file) => sum + file.errors.count, 0);
  return { read, grammar, errors, faulty: faulty.map(({ source }) => source.name) };
}

/** The grammar with other characters at some offsets. Undefined if that cannot be read. */
export function amended(grammar: Grammar, characters: ReadonlyMap<number, string>): Grammar | undefined {
  const parsed = grammar.files.map(({ source, base, printed }) => {
    const text = source.text.replace(/[^]/g, (character, at: number) => characters.get(base + at) ?? character);
    return parseFile(new Source(source.name, text), base, printed);
  });
  const files = withSingleColons(parsed);
  const file = files.findLastIndex(({ base }) => base <= (grammar.start?.offset ?? 0));
  const result = new GrammarBuilder({ files, start: file, missing: [] }).build();
  return files.some(({ errors }) => errors.count > 0) ? undefined : result;
}

const readers = new WeakMap<Grammar, Capitals>();

/** Reads one hypernotion over the grammar's metanotions. Offsets are into `text`. */
export function readQuery(grammar: Grammar, text: string): Hypernotion {
  const source = readSource(text, 'query', MAX_INPUT_BYTES);
  const errors = new Errors(source);
  const scanner = new Scanner(source.text, errors);
  const tokens: Token[] = [];
  while (!scanner.atEnd()) tokens.push(scanner.next());
  if (tokens.at(-1)?.kind === '.') tokens.pop();
  if (tokens.length === 0) errors.add(0, 'the query is blank');
  if (!readers.has(grammar))
    readers.set(grammar, new Capitals([...grammar.metarules.keys(), ...grammar.tokens.keys()]));
  const query = hypernotionOf({ offset: tokens[0]?.offset ?? 0, tokens }, 'a query', {
    capitals: readers.get(grammar)!,
    declaresEmpty: grammar.metarules.has(EMPTY),
    hasTokens: grammar.tokens.size > 0,
    ignoreCase: grammar.ignoreCase,
    errors,
    base: 0,
  });
  errors.throwIfAny();
  return query;
}
