// The operations that a grammar declares. They may call each other, so they run on a stack of their own.
import { Stopped } from '../../source/meter.js';
import type { Budget } from '../budget.js';
import { AND, IF, LET, OR, type Operation, perform } from '../values/operations.js';
import { Fault, type Value, faultAmong } from '../values/value.js';
import type { Expression } from './scheme.js';

/** Pending calls and their operands together. */
const MAX_STACK = 2 ** 23;

type Order =
  | { readonly kind: 'constant'; readonly value: Value }
  /** A parameter or a variable, by its place among the call's operands. */
  | { readonly kind: 'fetch'; readonly index: number }
  /** Drops the value of a variable from under the result of its `let`. */
  | { readonly kind: 'unbind' }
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
    readonly at: number,
  ) {}

  define(body: Expression): void {
    translate(body, this.arity, true, { orders: this.orders, places: new Map() });
    this.orders.push({ kind: 'return' });
  }

  readonly apply = (operands: readonly Value[], meter: Budget): Value => run(this, operands, meter);
}

/** `height` is how many operands the call has on the stack at this point. `places` has those of the variables. */
function translate(
  expression: Expression,
  height: number,
  isLast: boolean,
  target: { readonly orders: Order[]; readonly places: Map<Expression, number> },
): void {
  const { orders, places } = target;
  if (expression.kind === 'constant') return void orders.push(expression);
  if (expression.kind === 'occurrence') return void orders.push({ kind: 'fetch', index: expression.attribute });
  if (expression.kind === 'variable') return void orders.push({ kind: 'fetch', index: places.get(expression)! });
  if (expression.kind !== 'application') throw new Error('an operation has no node');
  const { operation, operands } = expression;
  if (operation === LET) {
    const [variable, value, body] = operands as [Expression, Expression, Expression];
    places.set(variable, height);
    translate(value, height, false, target);
    translate(body, height + 1, isLast, target);
    return void orders.push({ kind: 'unbind' });
  }
  if (operation === IF || operation === AND || operation === OR) {
    const [condition, second, third] = operands as [Expression, Expression, Expression?];
    const decided: Expression = { kind: 'constant', value: operation === OR };
    const test: Order = { kind: 'test', operation, ifFalse: 0, end: 0 };
    const jump: Order = { kind: 'jump', to: 0 };
    translate(condition, height, false, target);
    orders.push(test);
    translate(operation === OR ? decided : second, height, isLast, target);
    test.ifFalse = orders.push(jump);
    translate(operation === OR ? second : (third ?? decided), height, isLast, target);
    test.end = jump.to = orders.length;
    return;
  }
  operands.forEach((operand, index) => translate(operand, height + index, false, target));
  if (operation instanceof DeclaredOperation) orders.push({ kind: 'call', callee: operation, isLast });
  else orders.push({ kind: 'apply', operation, count: operands.length });
}

/** A call under way. A last call goes on in its caller's. */
interface Activation {
  operation: DeclaredOperation;
  next: number;
  /** Where its operands begin on the stack. */
  readonly base: number;
  readonly firstStep: number;
}

function run(operation: DeclaredOperation, operands: readonly Value[], meter: Budget): Value {
  const calls: Activation[] = [{ operation, next: 0, base: 0, firstStep: meter.steps }];
  try {
    return execute(calls, [...operands], meter);
  } catch (error) {
    // What loops is the innermost call that has lasted for most of the run, and not a helper that it has just called.
    const middle = (calls[0]!.firstStep + meter.steps) / 2;
    if (error instanceof Stopped) meter.culprit = calls.findLast(({ firstStep }) => firstStep <= middle)!.operation;
    throw error;
  }
}

function execute(calls: Activation[], stack: Value[], meter: Budget): Value {
  for (let call = calls[0]!; ;) {
    const order = call.operation.orders[call.next++]!;
    switch (order.kind) {
      case 'constant':
        stack.push(order.value);
        break;
      case 'fetch':
        stack.push(stack[call.base + order.index]!);
        break;
      case 'unbind':
        stack.splice(-2, 1);
        break;
      case 'apply':
        meter.tick();
        stack.push(perform(order.operation, stack.splice(stack.length - order.count), meter));
        break;
      case 'call': {
        meter.tick();
        const { callee, isLast } = order;
        const given = stack.splice(stack.length - callee.arity);
        const fault = faultAmong(given);
        if (fault !== undefined) {
          stack.push(fault);
          break;
        }
        if (isLast) [call.operation, call.next, stack.length] = [callee, 0, call.base];
        else calls.push((call = { operation: callee, next: 0, base: stack.length, firstStep: meter.steps }));
        if (stack.length + calls.length > MAX_STACK) return tooDeep(callee);
        stack.push(...given);
        break;
      }
      case 'test': {
        const test = stack.pop()!;
        if (test === false) call.next = order.ifFalse;
        else if (test !== true) {
          stack.push(perform(order.operation, [test], meter));
          call.next = order.end;
        }
        break;
      }
      case 'jump':
        call.next = order.to;
        break;
      case 'return': {
        const result = stack.pop()!;
        if (calls.length === 1) return result;
        stack.length = calls.pop()!.base;
        stack.push(result);
        call = calls.at(-1)!;
      }
    }
  }
}

function tooDeep({ name }: DeclaredOperation): Fault {
  return new Fault(() => `the calls of ${name} go too deep: the limit is ${MAX_STACK} calls and operands`, 'runaway');
}
