import type { Hypernotion } from '../notion/hypernotion.js';
import { MAX_INPUT_BYTES, readSource } from '../source/decode.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { Errors } from '../source/errors.js';
import { GrammarBuilder } from './builder.js';
import { Capitals, EMPTY } from './capitals.js';
import { readFiles, type ParsedFiles, type GrammarText, type LoadOptions } from './files.js';
import type { Grammar } from './grammar.js';
import { hypernotionOf } from './hypernotions.js';
import { parseFile, withSingleColons } from './parsed-file.js';
import { NotationScanner, type Token } from './scanner.js';

/** Each file is read as printed if it says so, or if that leaves fewer errors. */
export function bestAttempt(own: GrammarText, options: LoadOptions): GrammarAttempt {
  const attempt = (printed: Iterable<string>): GrammarAttempt => build(readFiles(own, options, new Set(printed)));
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
export function grammarOf({ grammar, read, errors }: GrammarAttempt): Grammar {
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

export interface GrammarAttempt {
  readonly read: ParsedFiles;
  readonly grammar: Grammar;
  readonly errors: number;
  /** The names of the files that have them. */
  readonly faulty: readonly string[];
}

function build(read: ParsedFiles): GrammarAttempt {
  const grammar = new GrammarBuilder(read).build();
  const faulty = read.files.filter(({ errors }) => errors.count > 0);
  const errors = faulty.reduce((sum, file) => sum + file.errors.count, 0);
  return { read, grammar, errors, faulty: faulty.map(({ source }) => source.name) };
}

/** Reads the same files again, with the bars, labels and ellipses at some offsets taken as print has them. */
export function withSigns({ read }: GrammarAttempt, signs: ReadonlySet<number>): GrammarAttempt {
  const files = read.files.map(({ source, base, printed }) => parseFile(source, base, printed, signs));
  return build({ ...read, files: withSingleColons(files) });
}

const readers = new WeakMap<Grammar, Capitals>();

/** Reads one hypernotion over the grammar's metanotions. Offsets are into `text`. */
export function readQuery(grammar: Grammar, text: string): Hypernotion {
  const source = readSource(text, 'query', MAX_INPUT_BYTES);
  const errors = new Errors(source);
  const scanner = new NotationScanner(source.text, errors);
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
