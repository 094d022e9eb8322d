/*
 * The conversion of an extended grammar writes a variable's expression wherever the variable stands. After
 * `evaluate T ← newtemp()` that would make a call of each use. So in such a rule each call moves into an empty
 * nonterminal at the end of the body, which gives it the same number, and the uses read that.
 */
import { freshCallsIn } from '../model/fresh.js';
import {
  type FreshCall,
  type NonterminalDeclaration,
  type ProductionDeclaration,
  type Scheme,
  occurrence,
  rewritten,
  symbolsOf,
  withLeaves,
} from '../model/scheme.js';

export function withFreshMarkers(
  nonterminals: readonly NonterminalDeclaration[],
  productions: readonly ProductionDeclaration[],
): Pick<Scheme, 'nonterminals' | 'productions'> {
  /** By operation: the one production of its marker. */
  const markers = new Map<string, ProductionDeclaration>();
  const markerOf = ({ name }: FreshCall, at: number): NonterminalDeclaration => {
    if (!markers.has(name)) {
      const head = { name, attributes: [{ name: 'name', inherited: false }], at };
      const equations = [{ target: occurrence(0, 0), expression: { kind: 'fresh', name } as const, at }];
      markers.set(name, { label: name, head, body: [], equations, conditions: [], at });
    }
    return markers.get(name)!.head;
  };
  const converted = productions.map((production) => {
    const uses = freshCallsIn(production);
    const calls = [...new Set(uses)];
    if (calls.length === uses.length) return production;
    const first = symbolsOf(production).length;
    const body = [...production.body, ...calls.map((call) => markerOf(call, production.at))];
    return rewritten({ ...production, body }, (expression) =>
      withLeaves(expression, (leaf) => (leaf.kind === 'fresh' ? occurrence(first + calls.indexOf(leaf), 0) : leaf)),
    );
  });
  const added = [...markers.values()];
  return { nonterminals: [...nonterminals, ...added.map(({ head }) => head)], productions: [...converted, ...added] };
}
