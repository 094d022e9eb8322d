import type { Meter } from '../../context-free/grammar.js';
import type { Budget } from '../budget.js';
import { IF, type Operation, perform } from '../values/operations.js';
import { cited, shorten } from '../values/show.js';
import { Fault, Term, type Value, faultAmong, meaningOf } from '../values/value.js';
import {
  type Application,
  type Condition,
  type Expression,
  type OutputItem,
  application,
  constant,
  occurrence,
  occurrencesIn,
} from './scheme.js';

// The operations and rules behind the attributes `where` and `output`.

/** True, or one fault for all those among its operands. */
export const ALL: Operation = { name: 'all', form: 'call', role: 'control', apply: (all) => faultAmong(all) ?? true };

const DEFINED: Operation = { name: 'defined', form: 'call', apply: () => true };

/** A translation is a tree: a nameless term joins its operands, and a named one is an output symbol. */
function output(symbol: string): Operation {
  const apply = (operands: readonly Value[]): Value => faultAmong(operands) ?? new Term('output', symbol, operands);
  return { name: symbol === '' ? 'join' : JSON.stringify(symbol), form: 'call', role: 'control', apply };
}

export const JOIN: Operation = output('');

/** `translationOf` gives undefined for a nonterminal that never puts anything out. */
export function outputExpression(
  items: readonly OutputItem[],
  translationOf: (position: number) => Expression | undefined,
  at: number,
): Expression {
  const pieces = items.flatMap((item) => {
    if (typeof item === 'number') return translationOf(item) ?? [];
    return 'gathered' in item ? item.gathered : application(output(item.symbol), item.attributes, at);
  });
  return pieces.length === 1 ? pieces[0]! : application(JOIN, pieces, at);
}

export function* outputSymbolsOf(translation: Value, meter: Meter): Generator<Term> {
  for (const pending = [translation as Term]; pending.length > 0;) {
    meter.tick();
    const piece = pending.pop()!;
    if (piece.name !== '') yield piece;
    else for (let index = piece.operands.length - 1; index >= 0; index--) pending.push(piece.operands[index] as Term);
  }
}

const COMPARISONS = new Set(['=', '<>', '<', '<=', '>', '>=']);

/** A computed message may hold any amount of the input. */
const MAX_MESSAGE_LENGTH = 500;

/** Gives a broken condition a computed message. If that has no value, the condition keeps its own wording. */
const REWORD: Operation = {
  name: 'reword',
  form: 'call',
  role: 'control',
  apply(operands) {
    const [broken, message] = operands.map(meaningOf) as [Fault, Value];
    if (message instanceof Fault) return broken;
    const fault = new Fault(
      () => (typeof message === 'string' ? shorten(message, MAX_MESSAGE_LENGTH) : cited(message)),
      'broken',
    );
    // It stands where the condition points, whatever else the message reads.
    fault.origin = broken.origin;
    return fault;
  },
};

/** An expression that is true where the condition holds, and elsewhere a fault that names the values. */
export function conditionExpression(
  { kind, expression, message, at }: Condition,
  print: (expression: Expression) => string,
): Expression {
  if (kind === 'defined') return application(DEFINED, [expression], at);
  const fixed = message?.kind === 'constant' && typeof message.value === 'string' ? message.value : undefined;
  const computed = fixed === undefined ? message : undefined;
  const complaint = (): string => fixed ?? `${print(expression)} does not hold`;
  if (computed === undefined && comparesAttributes(expression)) {
    const { operation, operands } = expression;
    const apply = (values: readonly Value[], meter: Budget): Value => {
      const holds = perform(operation, values, meter);
      return holds === false
        ? new Fault(() => `${complaint()}: ${cited(values[0]!)} against ${cited(values[1]!)}`, 'broken')
        : holds;
    };
    return application({ ...operation, apply }, operands, at);
  }
  const read = occurrencesIn(expression).map(({ position, attribute }) => occurrence(position, attribute));
  const describe = (values: readonly Value[]): string => {
    const found = values.map((value, index) => (values.length > 1 ? `${print(read[index]!)} = ` : '') + cited(value));
    return found.length === 0 ? complaint() : `${complaint()}; found ${found.join(', ')}`;
  };
  const fail: Operation = {
    name: 'fail',
    form: 'call',
    role: 'control',
    apply: (all) => new Fault(() => describe(all), 'broken'),
  };
  const failure = application(fail, read, at);
  return application(
    IF,
    [expression, constant(true), computed ? application(REWORD, [failure, computed], at) : failure],
    at,
  );
}

function comparesAttributes(expression: Expression): expression is Application {
  if (expression.kind !== 'application' || !COMPARISONS.has(expression.operation.name)) return false;
  return expression.operands.every((operand) => occurrencesIn(operand).length > 0);
}
