import { absoluteTest } from '../analysis/absolute.js';
import {
  type Grammar,
  type Nonterminal,
  type Production,
  type Rule,
  inheritedOf,
  perGrammar,
  synthesizedOf,
} from '../model/grammar.js';
import { type Occurrence, leavesOf } from '../model/scheme.js';

/** The part of a grammar that some expressions can depend on. */
export interface Relevance {
  /** By production. */
  readonly rules: readonly (readonly Rule[])[];
  /** By symbol. */
  readonly inherited: readonly (readonly number[])[];
  readonly synthesized: readonly (readonly number[])[];
}

/** To the conditions. */
export const relevanceOf: (grammar: Grammar) => Relevance = perGrammar((grammar) =>
  relevanceTo(grammar, ({ conditions }) => conditions.flatMap(({ reads }) => reads)),
);

/** Whether a splitting comes to know all that the conditions need. It cannot know a cycle's value, or a fresh name. */
export const isKnowable: (grammar: Grammar) => boolean = perGrammar((grammar) => {
  const relevant = [
    ...relevanceOf(grammar).rules.flat(),
    ...grammar.productions.flatMap(({ conditions }) => conditions),
  ];
  const needsName = relevant.some(({ expression }) => leavesOf(expression).some(({ kind }) => kind === 'fresh'));
  return !needsName && absoluteTest(grammar).cycle === undefined;
});

export function relevanceTo(
  { nonterminals, productions }: Grammar,
  wanted: (production: Production) => readonly Occurrence[],
): Relevance {
  const relevant = new Map(nonterminals.map((symbol) => [symbol, new Set<number>()]));
  const pending: [Nonterminal, number][] = [];
  const need = (symbols: readonly Nonterminal[], reads: readonly Occurrence[]): void => {
    for (const { position, attribute } of reads) {
      const set = relevant.get(symbols[position]!)!;
      if (set.size < set.add(attribute).size) pending.push([symbols[position]!, attribute]);
    }
  };
  for (const production of productions) need(production.symbols, wanted(production));
  for (const [symbol, attribute] of pending) {
    for (const { symbols, rules } of symbol.attributes[attribute]!.inherited ? symbol.uses : symbol.productions) {
      for (const { target, reads } of rules) {
        if (symbols[target.position] === symbol && target.attribute === attribute) need(symbols, reads);
      }
    }
  }
  const [inherited, synthesized]: [number[][], number[][]] = [[], []];
  for (const [symbol, set] of relevant) {
    inherited[symbol.symbol] = inheritedOf(symbol).filter((one) => set.has(one));
    synthesized[symbol.symbol] = synthesizedOf(symbol).filter((one) => set.has(one));
  }
  return {
    rules: productions.map(({ symbols, rules }) =>
      rules.filter(({ target }) => relevant.get(symbols[target.position]!)!.has(target.attribute)),
    ),
    inherited,
    synthesized,
  };
}
