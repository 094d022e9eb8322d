// Reads all protonotions of one metanotion at once, with the automaton of another.
import { tick } from '../source/meter.js';
import type { Language } from './language.js';
import type { MetaSymbol } from './productions.js';
import type { EarleySet } from './recogniser.js';

/** How many states and metanotions one question may pair. Rules that nest lead to ever more. */
const MOST_PAIRS = 400;

const answers = new WeakMap<EarleySet, Map<string, ReadonlySet<EarleySet> | undefined>>();

/**
 * States such that what is accepted from each of them is accepted after each protonotion of a language, but for the
 * empty one. Undefined if none are found. Metanotions less than `depth` rules below the language are opened. Any other
 * is read as one symbol where the automaton can. Both must be of one grammar.
 */
export function statesAfter(from: EarleySet, language: Language, depth: number): ReadonlySet<EarleySet> | undefined {
  const known = answers.get(from) ?? answers.set(from, new Map()).get(from)!;
  const key = `${language.id} ${depth}`;
  if (!known.has(key)) known.set(key, leastFixedPoint(from, language, depth));
  return known.get(key);
}

function leastFixedPoint(start: EarleySet, language: Language, depth: number): Set<EarleySet> | undefined {
  const { productions, shortest, marks } = language.syntax;
  const opened = new Set<MetaSymbol>();
  for (let level = 0, symbols = [~language.nonterminal]; level < depth; level++) {
    const fresh = [...new Set(symbols)].filter((symbol) => symbol < 0 && !opened.has(symbol));
    for (const symbol of fresh) opened.add(symbol);
    symbols = fresh.flatMap((symbol) => productions[~symbol]!.flat());
  }

  const pairs: { from: EarleySet; symbol: MetaSymbol; ends: Set<EarleySet> }[] = [];
  /** As far as they are known yet. */
  const endsOf = (from: EarleySet, symbol: MetaSymbol): Set<EarleySet> | undefined => {
    const next = opened.has(symbol) ? undefined : from.step(marks.codeOfEvery(symbol));
    if (next !== undefined || symbol >= 0) return next && new Set([next]);
    tick(pairs.length);
    const pair = pairs.find((each) => each.from === from && each.symbol === symbol);
    return (pair ?? pairs[pairs.push({ from, symbol, ends: new Set() }) - 1]!).ends;
  };

  const result = endsOf(start, ~language.nonterminal);
  for (let isGrowing = true; isGrowing;) {
    isGrowing = false;
    for (const { from, symbol, ends } of pairs) {
      const before = ends.size;
      for (const side of productions[~symbol]!) {
        // `from` is among the sources for as long as all that has been read may be empty.
        let [states, mayBeEmpty] = [new Set<EarleySet>(), true];
        for (const each of side) {
          const isNullable = each < 0 && shortest[~each] === 0;
          const reached = new Set(isNullable ? states : []);
          for (const source of mayBeEmpty ? [from, ...states] : states) {
            const targets = endsOf(source, each);
            if (targets === undefined || pairs.length + reached.size > MOST_PAIRS) return undefined;
            for (const target of targets) reached.add(target);
          }
          [states, mayBeEmpty] = [reached, mayBeEmpty && isNullable];
        }
        for (const state of states) ends.add(state);
      }
      isGrowing ||= ends.size > before;
    }
  }
  return result;
}
