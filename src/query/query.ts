/* Makes a grammar and a notion ready for a search: the program, its lemmas, and the analysis that was kept. */
import type { Grammar } from '../grammar/grammar.js';
import { readQuery } from '../grammar/read.js';
import { lemmasOf } from '../lemma/lemmas.js';
import { showHypernotion } from '../meta/spacing.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { marksIn } from '../solve/clause.js';
import { Program } from '../solve/program.js';
import type { Cache, Query, QueryOptions } from '../solve/query.js';
import { theories, type Theory } from '../solve/theory.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { analysing } from '../source/meter.js';
import { Memo } from '../unify/memo.js';
import { joinedWords } from './oblique.js';

/** Reads a query, which is the start notion if there is none. Throws a `SourceError` for a bad one. */
export function queryOf(
  grammar: Grammar,
  text: string | undefined,
  options: Pick<QueryOptions, 'induction' | 'without' | 'cache'>,
): Query {
  const notion = text === undefined ? grammar.start : readQuery(grammar, text);
  if (notion === undefined)
    throw new SourceError([diagnose(grammar.source, 0, 'this grammar has no hyper-rule to start from')]);
  const without = [...(options.without ?? []), ...(options.induction === false ? ['induction'] : [])];
  const prepare = (isHasty: boolean): Theory =>
    analysing(() => theoryOf(grammar, notion, without, isHasty, options.cache));
  let exact: Theory | undefined;
  const theory = (): Theory => (exact ??= prepare(false));
  return {
    notion,
    text: text ?? showHypernotion(grammar, notion),
    theory,
    hasty: () => (joinedWords(theory().program).length > 0 ? prepare(true) : undefined),
  };
}

/** Queries share one, unless a query brings marks of its own that a terminal could be spelled with. */
function theoryOf(
  grammar: Grammar,
  query: Hypernotion,
  without: readonly string[],
  isHasty: boolean,
  cache?: Cache,
): Theory {
  const written = (): Parameters<typeof marksIn>[0] => [
    ...[...grammar.metarules.values()].flatMap(({ alternatives }) => alternatives),
    ...grammar.rules.flatMap(({ head, alternatives }) => [head, ...alternatives.flat()]),
    query,
  ];
  const alphabet = marksIn(grammar.implicitSymbols ? written() : []);
  // An induction is found as the search goes, so it leaves no trace in the program.
  const key = `${isHasty} ${without.filter((name) => name !== 'induction').join()} ${alphabet.size > 0 ? [...alphabet].join() : ''}`;
  const known = theories.get(grammar) ?? theories.set(grammar, new Map()).get(grammar)!;
  if (!known.has(key)) {
    const program = new Program(grammar, alphabet);
    for (const sort of isHasty ? joinedWords(program) : []) sort.whole = sort.plus.whole = true;
    if (cache) remember(program, cache, key);
    known.set(key, { program, lemmas: lemmasOf(program, without) });
  }
  const { program, lemmas } = known.get(key)!;
  return { program, lemmas: lemmas.filter(({ name }) => !without.includes(name)) };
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
