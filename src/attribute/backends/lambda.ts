import { type Grammar, type Nonterminal, inheritedOf } from '../model/grammar.js';
import { printExpression } from '../model/print.js';
import { caseLabel, claim, listFunctions, namesIn } from './functions.js';

/** The recursive functions as Takeda and Katayama's Fig. 6(a) writes them. Primes keep one name from capturing another. */
export function listLambdas(grammar: Grammar): string {
  const taken = new Set(namesIn(grammar));
  const inherited = grammar.nonterminals.flatMap(({ attributes }) => attributes.filter((one) => one.inherited));
  const parameters = new Map(
    [...new Set(inherited.map(({ name }) => name))].map((name) => [name, claim(name, taken, '′')]),
  );
  const parameter = ({ attributes }: Nonterminal, attribute: number): string =>
    parameters.get(attributes[attribute]!.name)!;
  // The subtrees of t are t1, t2 and so on.
  const tree = claim('t', new Set([...taken].map((name) => name.replace(/^(t′*)\d+$/, '$1'))), '′');
  const prod = claim('prod', taken, '′');
  return listFunctions(grammar, {
    name: (wanted) => claim(wanted, taken, '′'),
    expression: printExpression,
    enclosed: (text) => `(${text})`,
    parameter,
    call: (name, position, given) =>
      `${name}(${tree}${position || ''})${given.length > 0 ? `(${given.join(', ')})` : ''}`,
    definition(name, symbol, cases) {
      const variables = [
        tree,
        inheritedOf(symbol)
          .map((one) => parameter(symbol, one))
          .join(' '),
      ];
      const opening = `${name} = ${variables.flatMap((names) => (names ? `λ${names}.` : [])).join(' ')} [`;
      const lines = cases.map(({ production, text }) =>
        production ? `${prod}(${tree}) = ${caseLabel(production)} → ${text}` : text,
      );
      return `${opening}${lines.join(`,\n${' '.repeat(opening.length)}`)}]`;
    },
  }).join('\n');
}
