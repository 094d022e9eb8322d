/* Whether a term belongs to a language whatever its variables become. Each test may miss, and none errs. */
import type { Subset } from '../../meta/envelope.js';
import type { Language } from '../../meta/language.js';
import { crossing } from '../../meta/overlap.js';
import type { EarleySet } from '../../meta/recogniser.js';
import { afterMarks, orbit, type State } from '../../meta/state.js';
import { gcd, type Count } from '../../notion/count.js';
import { least, most } from './sum.js';
import { Unknown, type Tally, type Term } from './term.js';

/** The states that something can lead to, or undefined if it may lead nowhere. */
type Outcome<S> = Iterable<S> | undefined;

/** How many levels of metarules are opened to see whether an unknown fits where its own name does not. */
const OPENED_LEVELS = 3;

const inclusions = new WeakMap<Language, Map<Language, boolean>>();

export function includes(wide: Language, narrow: Language): boolean {
  if (wide === narrow) return true;
  let known = inclusions.get(wide);
  if (known === undefined) inclusions.set(wide, (known = new Map()));
  if (!known.has(narrow)) known.set(narrow, entails([new Unknown('', narrow)], wide));
  return known.get(narrow)!;
}

/** For a resolved term. It is a sentential form of the metarules, or else their automaton is exact and takes it all. */
export function entails(term: Term, language: Language): boolean {
  const { syntax } = language;
  const byName = (state: EarleySet, inner: Language): Outcome<EarleySet> =>
    inner.syntax === syntax ? afterSymbol(state, ~inner.nonterminal, language, OPENED_LEVELS) : undefined;
  const byMarks = (state: Subset, inner: Language): Outcome<Subset> => crossing(state, inner.envelope.start);
  if (acceptsAll(term, language.start, byName)) return true;
  return (
    syntax.families[language.nonterminal]!.linear &&
    language.envelope.exact &&
    acceptsAll(term, language.envelope.start, byMarks)
  );
}

function acceptsAll<S extends State<S>>(
  term: Term,
  start: S,
  cross: (state: S, inner: Language) => Outcome<S>,
): boolean {
  const ends = through(term, [start], (state, item) => {
    if (item instanceof Unknown) return cross(state, item.language);
    return typeof item === 'string' ? single(afterMarks(state, item)) : afterTally(state, item);
  });
  return ends !== undefined && [...ends].every((state) => state.accepts);
}

function through<S, T>(
  sequence: readonly T[],
  starts: Iterable<S>,
  move: (state: S, element: T) => Outcome<S>,
): Outcome<S> {
  let states = starts;
  for (const element of sequence) {
    const reached = new Set<S>();
    for (const state of states) {
      const outcome = move(state, element);
      if (outcome === undefined) return undefined;
      for (const end of outcome) reached.add(end);
    }
    states = reached;
  }
  return states;
}

const single = <S>(state: S | undefined): Outcome<S> => (state === undefined ? undefined : [state]);

function afterTally<S extends State<S>>(state: S, run: Tally): Outcome<S> {
  const stride = run.addends.reduce<Count>((factor, { times }) => gcd(factor, times), 0);
  return orbit(state, run.mark, least(run), stride || 1, most(run));
}

function afterSymbol(state: EarleySet, symbol: number, language: Language, levels: number): Outcome<EarleySet> {
  const direct = state.step(symbol);
  if (direct !== undefined || symbol >= 0 || levels === 0) return single(direct);
  const reached: EarleySet[] = [];
  for (const side of language.syntax.productions[~symbol]!) {
    const outcome = through(side, [state], (from, each) => afterSymbol(from, each, language, levels - 1));
    if (outcome === undefined) return undefined;
    for (const end of outcome) reached.push(end);
  }
  return reached;
}
