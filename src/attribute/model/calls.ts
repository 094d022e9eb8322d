// The operations that a grammar declares. They may call each other, so they run on a stack of their own.
import type { Meter } from '../../context-free/grammar.js';
import { AND, IF, OR, type Operation, perform } from '../values/operations.js';
import { Fault, type Value, faultAmong } from '../values/value.js';
import type { Expression } from './scheme.js';

/** Pending calls and their operands together. */
const MAX_STACK = 2 ** 23;

type Order =
  | { readonly kind: 'constant'; readonly value: Value }
  | { readonly kind: 'parameter'; readonly index: number }
  | { readonly kind: 'apply'; readonly operation: Operation; readonly count: number }
  /** A last call takes the place of its caller. */
  | { readonly kind: 'call'; readonly callee: DeclaredOperation; readonly isLast: boolean }
  /** Takes a test off the stack, and goes on if it is true. If it is no truth value, its fault is the result. */
  | { readonly kind: 'test'; readonly operation: Operation; ifFalse: number; end: number }
  | { readonly kind: 'jump'; to: number }
  | { readonly kind: 'return' };

/** It exists before its body does, since that may call it. */
export class DeclaredOperation implements Operation {
  readonly form = 'call';
  readonly role = 'term';
  /** Until it is shown not to be. */
  recursive = true;
  readonly orders: Order[] = [];

  constructor(
    readonly name: string,
    readonly arity: number,
  ) {}

  define(body: Expression): void {
    translate(body, true, this.orders);
    this.orders.push({ kind: 'return' });
  }

  readonly apply = (operands: readonly Value[], meter: Meter): Value => run(this, operands, meter);
}

function translate(expression: Expression, isLast: boolean, orders: Order[]): void {
  if (expression.kind === 'constant') return void orders.push(expression);
  if (expression.kind === 'occurrence') return void orders.push({ kind: 'parameter', index: expression.attribute });
  if (expression.kind !== 'application') throw new Error('an operation reads no token');
  const { operation, operands } = expression;
  if (operation === IF || operation === AND || operation === OR) {
    const [condition, second, third] = operands as [Expression, Expression, Expression?];
    const decided: Expression = { kind: 'constant', value: operation === OR };
    const test: Order = { kind: 'test', operation, ifFalse: 0, end: 0 };
    const jump: Order = { kind: 'jump', to: 0 };
    translate(condition, false, orders);
    orders.push(test);
    translate(operation === OR ? decided : second, isLast, orders);
    test.ifFalse = orders.push(jump);
    translate(operation === OR ? second : (third ?? decided), isLast, orders);
    test.end = jump.to = orders.length;
    return;
  }
  for (const operand of operands) translate(operand, false, orders);
  if (operation instanceof DeclaredOperation) orders.push({ kind: 'call', callee: operation, isLast });
  else orders.push({ kind: 'apply', operation, count: operands.length });
}

function run(operation: DeclaredOperation, operands: readonly Value[], meter: Meter): Value {
  const stack = [...operands];
  const callers: { orders: Order[]; next: number; base: number }[] = [];
  // `base` is where the current call's operands begin.
  for (let { orders } = operation, next = 0, base = 0; ;) {
    const order = orders[next++]!;
    switch (order.kind) {
      case 'constant':
        stack.push(order.value);
        break;
      case 'parameter':
        stack.push(stack[base + order.index]!);
        break;
      case 'apply':
        meter.tick();
        stack.push(perform(order.operation, stack.splice(stack.length - order.count), meter));
        break;
      case 'call': {
        meter.tick();
        const given = stack.splice(stack.length - order.callee.arity);
        const fault = faultAmong(given);
        if (fault !== undefined) {
          stack.push(fault);
          break;
        }
        if (order.isLast) stack.length = base;
        else callers.push({ orders, next, base });
        if (stack.length + callers.length > MAX_STACK) return tooDeep(order.callee);
        [orders, next, base] = [order.callee.orders, 0, stack.length];
        stack.push(...given);
        break;
      }
      case 'test': {
        const test = stack.pop()!;
        if (test === false) next = order.ifFalse;
        else if (test !== true) {
          stack.push(perform(order.operation, [test], meter));
          next = order.end;
        }
        break;
      }
      case 'jump':
        next = order.to;
        break;
      case 'return': {
        const result = stack.pop()!;
        if (callers.length === 0) return result;
        stack.length = base;
        stack.push(result);
        ({ orders, next, base } = callers.pop()!);
      }
    }
  }
}

function tooDeep({ name }: DeclaredOperation): Fault {
  return new Fault(() => `the calls of ${name} go too deep: the limit is ${MAX_STACK} calls and operands`, 'runaway');
}
