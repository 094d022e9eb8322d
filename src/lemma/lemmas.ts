/* Puts a grammar's program and its lemmas together. */
import type { Grammar, Message } from '../grammar/grammar.js';
import { readQuery } from '../grammar/read.js';
import { showHypernotion } from '../meta/spacing.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { clauseOf, marksIn } from '../solve/clause.js';
import { Program } from '../solve/program.js';
import type { Cache, Query, QueryOptions } from '../solve/query.js';
import { theories, type Theory } from '../solve/theory.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { analysing } from '../source/meter.js';
import { Memo } from '../unify/memo.js';
import { Assumptions } from './assumption.js';
import { Comparisons } from './comparison.js';
import { Containments } from './containment.js';
import { Frames } from './frames.js';
import { Inductions } from './induction.js';
import { Lookups } from './lookup.js';

export const LEMMAS = ['comparison', 'containment', 'look-up', 'induction'] as const;

export type LemmaName = (typeof LEMMAS)[number];

/** Queries share one, unless a query brings marks of its own that a terminal could be spelled with. */
export function theoryOf(
  grammar: Grammar,
  query: Hypernotion,
  without: readonly LemmaName[] = [],
  cache?: Cache,
): Theory {
  const written = (): Parameters<typeof marksIn>[0] => [
    ...[...grammar.metarules.values()].flatMap(({ alternatives }) => alternatives),
    ...grammar.rules.flatMap(({ head, alternatives }) => [head, ...alternatives.flat()]),
    query,
  ];
  const alphabet = marksIn(grammar.implicitSymbols ? written() : []);
  // An induction is found as the search goes, so it leaves no trace in the program.
  const key = `${without.filter((name) => name !== 'induction').join()} ${alphabet.size > 0 ? [...alphabet].join() : ''}`;
  const known = theories.get(grammar) ?? theories.set(grammar, new Map()).get(grammar)!;
  if (!known.has(key)) {
    const program = new Program(grammar, alphabet);
    if (cache) remember(program, cache, key);
    const assumptions = new Assumptions(program);
    const comparisons = new Comparisons(program, new Frames(program));
    if (!without.includes('comparison')) {
      program.equality = (notion, store) => {
        const comparison = comparisons.comparisonOf(notion.shape, true);
        // A predicate with a `%message` stays a goal, so that it can be blamed.
        const isWorded = ({ notion: worded }: Message): boolean =>
          program.planner.meets(notion.shape.form, clauseOf(store, 'query', worded).head.shape.form);
        return comparison?.positive && !grammar.messages.some(isWorded)
          ? comparison.equation(notion, store)
          : undefined;
      };
    }
    const lemmas = [
      assumptions,
      comparisons,
      new Containments(program, comparisons),
      new Lookups(program, comparisons),
      new Inductions(),
    ];
    known.set(key, { program, lemmas });
  }
  const { program, lemmas } = known.get(key)!;
  return { program, lemmas: lemmas.filter(({ name }) => !without.includes(name as LemmaName)) };
}

/** An analysis is kept if it has grown by this many milliseconds of work. */
const WORTH_KEEPING = 20;

function remember({ grammar, planner, clauses }: Program, cache: Cache, key: string): void {
  const roots = [
    ...planner.sorts.all,
    ...clauses.flatMap(({ sorts, head, members }) => [
      ...sorts,
      ...[head, ...members].flatMap(({ shape }) => shape.sorts),
    ]),
  ];
  const texts = grammar.files.map(({ source }) => `${source.text.length} ${source.text}`);
  const kept = cache([key, ...texts].join('\n'), (least = WORTH_KEEPING) =>
    memo.cost >= least ? memo.text : undefined,
  );
  const memo: Memo = (planner.memo = new Memo(roots, planner.sorts, planner.shapes, kept ?? ''));
}

/** Reads a query, which is the start notion if there is none. Throws a `SourceError` for a bad one. */
export function queryOf(
  grammar: Grammar,
  text: string | undefined,
  options: Pick<QueryOptions, 'induction' | 'without' | 'cache'>,
): Query {
  const notion = text === undefined ? grammar.start : readQuery(grammar, text);
  if (notion === undefined)
    throw new SourceError([diagnose(grammar.source, 0, 'this grammar has no hyper-rule to start from')]);
  const without = [...(options.without ?? []), ...(options.induction === false ? ['induction'] : [])] as LemmaName[];
  return {
    notion,
    text: text ?? showHypernotion(grammar, notion),
    theory: () => analysing(() => theoryOf(grammar, notion, without, options.cache)),
  };
}
