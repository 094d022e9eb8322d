import { tick } from '../source/meter.js';
import { Metasyntax } from './metasyntax.js';
import { callsOf, type MetaSymbol } from './productions.js';

const HORIZONS = [64, 256, 1024];

/**
 * Over one mark every context-free language is regular (Parikh), but only linear rules make an automaton repeat its
 * states. This rewrites the others, such as `N :: i; N N`, so that a long run crosses them too in constant time.
 */
export function straightenOneMarkRules(syntax: Metasyntax): Metasyntax {
  const productions = [...syntax.productions];
  syntax.families.forEach(({ alphabet, linear, longest }, nonterminal) => {
    if (alphabet.size !== 1 || linear || longest < Infinity) return;
    const [mark] = alphabet;
    const run = (length: number): MetaSymbol[] => Array<MetaSymbol>(length).fill(mark!);
    const found = periodicLengths(syntax, nonterminal);
    if (found === undefined) return;
    const loop = ~productions.length;
    productions.push([[], [...run(found.period), loop]]);
    productions[nonterminal] = found.lengths.map((length) =>
      length < found.threshold ? run(length) : [...run(length), loop],
    );
  });
  return productions.length === syntax.productions.length ? syntax : new Metasyntax(productions, syntax.marks);
}

/** The lengths below `threshold + period`. From `threshold` on they repeat. */
function periodicLengths(
  syntax: Metasyntax,
  root: number,
): { lengths: number[]; threshold: number; period: number } | undefined {
  const calls = callsOf(syntax.productions);
  const reached = new Set([root]);
  for (const nonterminal of reached) for (const callee of calls[nonterminal]!) reached.add(callee);
  const widest = [...reached]
    .flatMap((n) => syntax.productions[n]!)
    .reduce((most, side) => Math.max(most, side.length), 2);
  for (const horizon of HORIZONS) {
    const sets = lengthsBelow(horizon, syntax, reached);
    // Past `widest * span` some child is at least `span` long and can be pumped, so what repeats so far always will.
    for (let span = 1; (widest + 1) * span < horizon; span++) {
      for (let period = 1; period <= span; period++) {
        const threshold = span - period;
        tick(sets.size);
        const repeats = (set: bigint): boolean =>
          BigInt.asUintN(horizon - span, (set >> BigInt(threshold)) ^ (set >> BigInt(span))) === 0n;
        if (![...sets.values()].every(repeats)) continue;
        const lengths = [...Array(span).keys()].filter((length) => (sets.get(root)! >> BigInt(length)) & 1n);
        return { lengths, threshold, period };
      }
    }
  }
  return undefined;
}

/** Bit n of each set says whether the nonterminal produces n marks. */
function lengthsBelow(horizon: number, syntax: Metasyntax, nonterminals: ReadonlySet<number>): Map<number, bigint> {
  const sets = new Map([...nonterminals].map((nonterminal) => [nonterminal, 0n]));
  const append = (before: bigint, symbol: MetaSymbol): bigint => {
    let sums = 0n;
    tick(horizon);
    for (let rest = symbol < 0 ? sets.get(~symbol)! : 2n; rest !== 0n; rest >>= 1n, before <<= 1n)
      if (rest & 1n) sums |= before;
    return BigInt.asUintN(horizon, sums);
  };
  for (let changed = true; changed;) {
    changed = false;
    for (const [nonterminal, known] of sets) {
      const set = syntax.productions[nonterminal]!.reduce((all, side) => all | side.reduce(append, 1n), known);
      changed ||= set !== known;
      sets.set(nonterminal, set);
    }
  }
  return sets;
}
