import { verify as verifySteps, type Verification } from './derivation/verify.js';
import { Input } from './front/input.js';
import { Judging, type ParseOptions } from './front/judging.js';
import { ParseSearch } from './front/search.js';
import { ShortestFirst, type DeriveOptions } from './generate/shortest-first.js';
import type { Grammar } from './grammar/grammar.js';
import { printHypernotion } from './grammar/print.js';
import { queryOf } from './query/query.js';
import { proofread } from './parse/proofreading.js';
import type { Cache, Query, QueryOptions } from './solve/query.js';
import { Search } from './solve/search.js';

/** The terminal productions of a notion, or of the start notion: each once, simplest first. */
export function derive(grammar: Grammar, notion?: string, options: DeriveOptions = {}): Search {
  return new Search(new ShortestFirst(queryOf(grammar, notion, options), 'derive', options), options, grammar);
}

/** The values of a predicate's unknowns for which it reduces to empty. */
export function prove(grammar: Grammar, predicate: string, options: QueryOptions = {}): Search {
  return new Search(new ShortestFirst(queryOf(grammar, predicate, options), 'prove', options), options, grammar);
}

/** Decides whether a text is a terminal production. Each answer is another derivation, or other values for the notion. */
export function parse(grammar: Grammar, input: string | Uint8Array, options: ParseOptions = {}): ParseSearch {
  const source = new Input(grammar, input, options.name ?? 'input');
  const job = new Judging(queryOf(grammar, options.notion, options), source, options);
  return new ParseSearch(job, source, options, grammar);
}

/** Checks a saved derivation against a grammar. Throws a `SourceError` if the content is no saved derivation. */
export function verify(grammar: Grammar, content: string | Uint8Array, name?: string): Verification {
  return verifyWithCache(grammar, content, name, undefined);
}

/** @internal To ask the lexicon takes the analysis that a parse does. */
export function verifyWithCache(
  grammar: Grammar,
  content: string | Uint8Array,
  name: string | undefined,
  cache: Cache | undefined,
): Verification {
  return verifySteps(grammar, content, name, (derivation, sentence) => {
    const query = (): Query => queryOf(grammar, printHypernotion(derivation.query), { cache });
    return proofread(derivation, sentence, () => query().theory().program);
  });
}
