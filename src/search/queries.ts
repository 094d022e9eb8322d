import type { Grammar } from '../grammar/grammar.js';
import { readQuery } from '../grammar/read.js';
import { showHypernotion } from '../meta/spacing.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { Source } from '../source/source.js';
import { MAX_INPUT_BYTES, readSource } from '../source/decode.js';
import { Parsing } from './chart/parsing.js';
import { Program } from './program.js';
import { Search, type Budget } from '../solve/search.js';
import { Solving } from './solving.js';

export interface QueryOptions extends Budget {
  /** Whether each answer comes with its derivation. Keeping them takes memory, so by default it does not. */
  readonly derivations?: boolean;
  /** Whether repeated rules may be applied many times at once. They may by default. */
  readonly induction?: boolean;
}

export interface DeriveOptions extends QueryOptions {
  /** The most terminals that a sentence may have. */
  readonly maxLength?: number;
}

/** The terminal productions of a notion, or of the start notion: each once, simplest first. */
export function derive(grammar: Grammar, notion?: string, options: DeriveOptions = {}): Search {
  const { program, query } = prepare(grammar, notion);
  return new Search(new Solving(program, query, 'derive', options), options);
}

/** The values of a predicate's unknowns for which it reduces to empty. */
export function prove(grammar: Grammar, predicate: string, options: QueryOptions = {}): Search {
  const { program, query } = prepare(grammar, predicate);
  return new Search(new Solving(program, query, 'prove', options), options);
}

export interface ParseOptions extends QueryOptions {
  /** What to parse the input as, if not the start notion. */
  readonly notion?: string;
  /** What messages call the input. */
  readonly name?: string;
}

/** Decides whether a text is a terminal production. Each answer is another derivation, or other values for the notion. */
export function parse(grammar: Grammar, input: string | Uint8Array, options: ParseOptions = {}): Search {
  const source = readSource(input, options.name ?? 'input', MAX_INPUT_BYTES);
  return new Search(new Parsing(prepare(grammar, options.notion).program, source, options), options);
}

/** Reads a query, which is the start notion if there is none. */
export function prepare(grammar: Grammar, notion: string | undefined): { program: Program; query: Source } {
  const asked = notion === undefined ? grammar.start : readQuery(grammar, notion);
  if (asked === undefined)
    throw new SourceError([diagnose(grammar.source, 0, 'this grammar has no hyper-rule to start from')]);
  return {
    program: new Program(grammar, asked),
    query: new Source('query', notion ?? showHypernotion(grammar, asked)),
  };
}
