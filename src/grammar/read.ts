import type { Hypernotion } from '../notion/hypernotion.js';
import { MAX_INPUT_BYTES, readSource } from '../source/decode.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { Errors } from '../source/errors.js';
import { GrammarBuilder } from './builder.js';
import { Capitals, EMPTY } from './capitals.js';
import { readFiles, type LoadOptions } from './files.js';
import type { Grammar } from './grammar.js';
import { hypernotionOf } from './hypernotions.js';
import { Scanner, type Token } from './scanner.js';

/** Reads a grammar in the `.wg` notation. Throws a `SourceError` that holds every error in it. */
export function loadGrammar(content: string | Uint8Array, name = 'grammar', options: LoadOptions = {}): Grammar {
  const read = readFiles({ name, content }, options);
  // What a missing file would have declared is not worth an error at each use.
  const missing = read.missing.flatMap((reasons, at) =>
    Array.from(reasons, ([offset, reason]) => diagnose(read.files[at]!.source, offset, reason)),
  );
  if (missing.length > 0) throw new SourceError(missing);
  const grammar = new GrammarBuilder(read).build();
  const errors = read.files.flatMap((file) => file.errors.diagnostics());
  if (errors.length > 0) throw new SourceError(errors);
  if (grammar.rules.length + grammar.metarules.size + grammar.tokens.size === 0)
    throw new SourceError([diagnose(grammar.source, 0, 'there is no rule in this grammar')]);
  return grammar;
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
