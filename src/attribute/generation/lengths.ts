import { saturate } from '../../context-free/grammar.js';
import { stronglyConnected } from '../../context-free/components.js';
import { type Grammar, type Nonterminal, type Production, perGrammar, usefulProductions } from '../model/grammar.js';

/** The fewest and the most terminals, by the syntax alone. */
export interface Span {
  min: number;
  max: number;
}

export interface Lengths {
  /** Only what some sentence uses is here. */
  readonly of: ReadonlyMap<Nonterminal | Production, Span>;
  readonly alternatives: ReadonlyMap<Nonterminal, readonly Production[]>;
  /** The nonterminals that can derive themselves and nothing else. */
  readonly cyclic: ReadonlySet<Nonterminal>;
}

/** A phrase that can be this long is taken to have no bound. */
const UNBOUNDED = 100;

export const lengthsOf: (grammar: Grammar) => Lengths = perGrammar((grammar) => {
  const { nonterminals, syntax } = grammar;
  const useful = new Set(usefulProductions(grammar));
  const of = new Map<Nonterminal | Production, Span>(nonterminals.map((symbol) => [symbol, { min: Infinity, max: 0 }]));
  saturate(useful, (production) => {
    const [head, ...members] = production.symbols as [Nonterminal, ...Nonterminal[]];
    const own = head.isToken ? 1 : production.body.length - members.length;
    const sum = (bound: keyof Span): number => members.reduce((total, member) => total + of.get(member)![bound], own);
    const span = { min: sum('min'), max: sum('max') < UNBOUNDED ? sum('max') : Infinity };
    of.set(production, span);
    const { min, max } = of.get(head)!;
    if (span.min >= min && span.max <= max) return undefined;
    of.set(head, { min: Math.min(min, span.min), max: Math.max(max, span.max) });
    return head.uses.filter((use) => useful.has(use));
  });
  const alternatives = new Map(
    nonterminals.map((symbol) => [symbol, symbol.productions.filter((one) => useful.has(one))]),
  );
  const sole = nonterminals.map((head) =>
    alternatives.get(head)!.flatMap(({ index }) => {
      const { body } = syntax.grammar.productions[index]!;
      const solid = body.filter((symbol) => !syntax.nullable[symbol]);
      const members = solid.length === 0 ? body : solid.length === 1 ? solid : [];
      return members.map((symbol) => symbol - grammar.terminals.length).filter((symbol) => symbol >= 0);
    }),
  );
  const cycles = stronglyConnected(sole).filter(([one, other]) => other !== undefined || sole[one!]!.includes(one!));
  return { of, alternatives, cyclic: new Set(cycles.flat().map((index) => nonterminals[index]!)) };
});
