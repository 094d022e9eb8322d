import { type Diagnostic, diagnose } from '../../source/diagnostic.js';
import { type Grammar, type Nonterminal, perGrammar } from '../model/grammar.js';
import { type Attribute, type Occurrence, type Slip, occurrence } from '../model/scheme.js';
import { relevanceTo } from '../parsing/relevance.js';
import { listOf } from '../wording.js';
import { tokenSlips } from './tokens.js';
import { unforcedUnions } from './unions.js';

/** In the order of the text. */
export const warningsOf: (grammar: Grammar) => readonly Diagnostic[] = perGrammar((grammar) =>
  [grammar.scheme.slips, ...[uselessSymbols, unusedAttributes, unforcedUnions, tokenSlips].map((find) => find(grammar))]
    .flat()
    .sort((a, b) => a.at - b.at)
    .map(({ at, message }) => diagnose(grammar.scheme.source, at, message, 'warning')),
);

const isUseful = ({ syntax }: Grammar, { symbol }: Nonterminal): boolean => syntax.alternatives[symbol]!.length > 0;

function uselessSymbols(grammar: Grammar): Slip[] {
  return grammar.nonterminals.flatMap((one) => {
    if (isUseful(grammar, one) || one.isRepetition) return [];
    const problem = grammar.syntax.productive[one.symbol] ? 'is used in no sentence' : 'derives no string of terminals';
    return { at: one.at, message: `${one.name} ${problem}` };
  });
}

/** One warning for each name, and none for an attribute that only feeds other unused ones. */
function unusedAttributes(grammar: Grammar): Slip[] {
  const { inherited, synthesized } = relevanceTo(grammar, ({ symbols }) =>
    symbols[0] === grammar.start ? grammar.results.map((attribute) => occurrence(0, attribute)) : [],
  );
  const feeding = new Set(
    grammar.productions.flatMap(({ symbols, rules }) => {
      const attributeAt = ({ position, attribute }: Occurrence): Attribute => symbols[position]!.attributes[attribute]!;
      return rules.flatMap(({ target, reads }) =>
        reads.map(attributeAt).filter(({ name }) => name !== attributeAt(target).name),
      );
    }),
  );
  const unused = new Map<string, { at: number; owners: string[] }>();
  for (const one of grammar.nonterminals) {
    if (one.isToken || one.isRepetition || !isUseful(grammar, one)) continue;
    const used = new Set([...inherited[one.symbol]!, ...synthesized[one.symbol]!]);
    one.attributes.forEach(({ name, implicit, at = one.at }, attribute) => {
      if (implicit || used.has(attribute) || feeding.has(one.attributes[attribute]!)) return;
      if (!unused.has(name)) unused.set(name, { at, owners: [] });
      unused.get(name)!.owners.push(one.name);
    });
  }
  return [...unused].map(([name, { at, owners }]) => ({
    at,
    message: `the attribute ${name} of ${listOf(owners, 'and')} is unused: no result, condition or output depends on it`,
  }));
}
