/*
 * `a ∪ b` is how a grammar says that no name is declared twice. But an undefined value is an error only where a
 * condition or the result needs it, so a program that never uses its names would pass. This finds such unions.
 */
import { saturate } from '../../context-free/grammar.js';
import { type Grammar, type Production, slotOf, usefulProductions } from '../model/grammar.js';
import { occurrenceNames } from '../model/print.js';
import {
  type Attribute,
  type Expression,
  type Occurrence,
  type Slip,
  occurrencesIn,
  sameOccurrence,
  subexpressions,
} from '../model/scheme.js';
import { AND, IF, INFIX, OR } from '../values/operations.js';

export function unforcedUnions(grammar: Grammar): Slip[] {
  const productions = usefulProductions(grammar);
  const unionIn = unionFinder(grammar);
  const suspects = productions.flatMap((production) =>
    production.rules.flatMap(({ target, expression }) => {
      const union = unionIn(expression);
      return union === undefined || isGuarded(production, union) ? [] : { production, target, at: union.at };
    }),
  );
  const idle = suspects.length === 0 ? new Set<Attribute>() : idleAttributes(productions);
  return suspects.flatMap(({ production, target, at }) => {
    if (forcedSlots(production, idle).has(slotOf(production, target))) return [];
    const name = occurrenceNames(production)(target);
    const risk = `where no condition or result needs ${name}, a key that is declared twice goes unnoticed`;
    return { at, message: `nothing forces this ∪: ${risk}; add: defined ${name}` };
  });
}

/** Gives the first `∪` in an expression, or the first call of an operation that leads to one. */
function unionFinder({ scheme }: Grammar): (expression: Expression) => (Expression & { at: number }) | undefined {
  const uniting = new Set<string>();
  const find = (expression: Expression): (Expression & { at: number }) | undefined =>
    subexpressions(expression)
      .filter((part) => part.kind === 'application')
      .find(
        ({ operation }) => operation === INFIX.get('∪') || (operation.role === 'term' && uniting.has(operation.name)),
      );
  saturate(scheme.operations, ({ name, body }) =>
    !uniting.has(name) && find(body) && uniting.add(name) ? scheme.operations : undefined,
  );
  return find;
}

/** The author asks with `has` whether the key is there. */
function isGuarded({ conditions }: Production, union: Expression): boolean {
  const reads = occurrencesIn(union);
  return conditions
    .flatMap(({ expression }) => subexpressions(expression))
    .filter((part) => part.kind === 'application' && part.operation.name === 'has')
    .some((test) => occurrencesIn(test).every((one) => reads.some((read) => sameOccurrence(read, one))));
}

/** The attributes that some tree does not need. Conditions and output are attributes too, which the root needs. */
function idleAttributes(productions: readonly Production[]): Set<Attribute> {
  const idle = new Set<Attribute>();
  const useful = new Set(productions);
  saturate(productions, (production) => {
    const forced = forcedSlots(production, idle);
    return production.symbols.flatMap((symbol, position) =>
      symbol.attributes.flatMap((own, attribute) => {
        const slot = slotOf(production, { position, attribute });
        if (production.definitions[slot] !== undefined || forced.has(slot) || idle.has(own)) return [];
        idle.add(own);
        return [...symbol.productions, ...symbol.uses].filter((one) => useful.has(one));
      }),
    );
  });
  return idle;
}

/** What a production is sure to need, if its neighbours need all that it defines for them but the `idle` attributes. */
function forcedSlots(production: Production, idle: ReadonlySet<Attribute>): Set<number> {
  const { symbols, rules, definitions } = production;
  const slot = (occurrence: Occurrence): number => slotOf(production, occurrence);
  const wanted = rules.filter(({ target }) => !idle.has(symbols[target.position]!.attributes[target.attribute]!));
  const forced = new Set(wanted.map(({ target }) => slot(target)));
  for (const one of forced) {
    const rule = definitions[one];
    if (rule !== undefined) for (const read of alwaysRead(rule.expression)) forced.add(slot(read));
  }
  return forced;
}

/** Whichever branches are taken. */
function alwaysRead(expression: Expression): Occurrence[] {
  if (expression.kind !== 'application') return occurrencesIn(expression);
  const { operation } = expression;
  const reads = expression.operands.map(alwaysRead);
  if (operation === AND || operation === OR) return reads[0]!;
  if (operation !== IF) return reads.flat();
  return [...reads[0]!, ...reads[1]!.filter((one) => reads[2]!.some((other) => sameOccurrence(one, other)))];
}
