import { type Production, slotOf } from '../../model/grammar.js';
import { type Expression, application } from '../../model/scheme.js';
import { LET } from '../../values/operations.js';

/** Writing one rule into another can double its size each time. */
export const MAX_NORMAL_SIZE = 2000;

/**
 * The rules of a noncircular production in Bochmann's normal form, which the automaton presumes: they read only outside
 * occurrences, and have no `let`. By slot. Undefined if one would grow past the limit.
 */
export function normalForm(production: Production): Expression[] | undefined {
  const normal: Expression[] = [];
  const sizes = new Map<Expression, number>();
  const bound = new Map<Expression, Expression>();
  const substitute = (expression: Expression): Expression => {
    if (expression.kind === 'occurrence') return normal[slotOf(production, expression)] ?? expression;
    if (expression.kind !== 'application') return bound.get(expression) ?? expression;
    if (expression.operation === LET) {
      const [variable, value, body] = expression.operands as [Expression, Expression, Expression];
      bound.set(variable, substitute(value));
      return substitute(body);
    }
    const operands = expression.operands.map(substitute);
    if (operands.every((operand, index) => operand === expression.operands[index])) return expression;
    return application(expression.operation, operands, expression.at);
  };
  const sizeOf = (expression: Expression): number => {
    if (expression.kind !== 'application') return 1;
    if (!sizes.has(expression))
      sizes.set(
        expression,
        expression.operands.reduce((sum, one) => sum + sizeOf(one), 1),
      );
    return sizes.get(expression)!;
  };
  for (const { target, expression } of production.rules) {
    const result = (normal[slotOf(production, target)] = substitute(expression));
    if (sizeOf(result) > MAX_NORMAL_SIZE + sizeOf(expression)) return undefined;
  }
  return normal;
}
