import type { Budget } from '../budget.js';
import { AND, IF, LET, OR, perform } from '../values/operations.js';
import { Fault, type Value, meaningOf } from '../values/value.js';
import {
  type Application,
  type Expression,
  type FreshCall,
  type Occurrence,
  leavesOf,
  sameOccurrence,
} from './scheme.js';

/** Where a production applies, as its rules see it. Each evaluator keeps attributes in its own way. */
export interface Frame {
  readonly meter: Budget;
  /** `index` is the occurrence's place in the rule's `reads`. */
  read(position: number, attribute: number, index: number): Value | undefined;
  /** A number for the phrase at a position. Without this, faults get no origin. */
  site?(position: number): number;
  lexeme(): string;
  /** Only a whole tree has such names. Without this, what depends on one stays unknown. */
  freshName?(call: FreshCall): string;
}

/** Gives undefined as soon as it needs an attribute that has no value. Only conditionals leave operands unread. */
export type Code = (frame: Frame) => Value | undefined;

export function compile(expression: Expression, reads: readonly Occurrence[], production: number): Code {
  return compileIn({ reads, production, bindings: new Map() }, expression);
}

interface Context {
  readonly reads: readonly Occurrence[];
  readonly production: number;
  /** By variable. No code is entered again while it runs, so one cell will do for the value. */
  readonly bindings: Map<Expression, { value: Value | undefined; readonly sources: readonly Occurrence[] }>;
}

function compileIn(context: Context, expression: Expression): Code {
  switch (expression.kind) {
    case 'constant':
      return () => expression.value;
    case 'lexeme':
      return (frame) => frame.lexeme();
    case 'fresh':
      return (frame) => frame.freshName?.(expression);
    case 'variable': {
      const binding = context.bindings.get(expression)!;
      return () => binding.value;
    }
    case 'occurrence': {
      const { position, attribute } = expression;
      const index = context.reads.findIndex((read) => sameOccurrence(read, expression));
      return (frame) => frame.read(position, attribute, index);
    }
    case 'application':
      return expression.operation === LET ? compileLet(context, expression) : compileApplication(context, expression);
  }
}

/** The occurrences that an expression reads, also through the variables that are bound outside it. */
function sourcesOf({ bindings }: Context, expression: Expression): Occurrence[] {
  const sources = leavesOf(expression).flatMap((leaf) =>
    leaf.kind === 'occurrence' ? leaf : (bindings.get(leaf)?.sources ?? []),
  );
  return [...new Set(sources)];
}

function compileLet(context: Context, { operands }: Application): Code {
  const [variable, value, body] = operands as [Expression, Expression, Expression];
  const binding = { value: undefined as Value | undefined, sources: sourcesOf(context, value) };
  const first = compileIn(context, value);
  context.bindings.set(variable, binding);
  const second = compileIn(context, body);
  return (frame) => ((binding.value = first(frame)) === undefined ? undefined : second(frame));
}

function compileApplication(context: Context, expression: Application): Code {
  const { operation, at } = expression;
  const { production } = context;
  const codes = expression.operands.map((operand) => compileIn(context, operand));
  const own = sourcesOf(context, expression);
  const blame = own.reduce((last, { position }) => Math.max(last, position), 0);
  const finish = (frame: Frame, operands: Value[]): Value => {
    const value = perform(operation, operands, frame.meter);
    if (value instanceof Fault && frame.site && value.origin === undefined && value.kind !== 'circular')
      value.place({ production, at, reads: own, phrase: frame.site(0), blamed: frame.site(blame) });
    return value;
  };
  const [first, second, third] = codes as [Code, Code, Code?];
  if (operation === IF || operation === AND || operation === OR) {
    const whenTrue = operation === OR ? undefined : second;
    const whenFalse = operation === OR ? second : third;
    return (frame) => {
      const value = first(frame);
      if (value === undefined) return undefined;
      const meaning = meaningOf(value);
      const branch = meaning === true ? whenTrue : meaning === false ? whenFalse : undefined;
      return branch === undefined ? finish(frame, [value]) : branch(frame);
    };
  }
  // All nodes share a value such as `{}` or a bare output symbol; but not a fault, which has a place.
  if (codes.length === 0) {
    let value: Value | undefined;
    return (frame) => (value === undefined || value instanceof Fault ? (value = finish(frame, [])) : value);
  }
  // Most rules are tried before their operands are known, and these two make nothing until they are.
  if (codes.length === 1) {
    return (frame) => {
      const a = first(frame);
      return a === undefined ? a : finish(frame, [a]);
    };
  }
  if (codes.length === 2) {
    return (frame) => {
      const a = first(frame);
      const b = a === undefined ? a : second(frame);
      return b === undefined ? b : finish(frame, [a!, b]);
    };
  }
  return (frame) => {
    const operands = new Array<Value>(codes.length);
    for (let index = 0; index < codes.length; index++) {
      const operand = codes[index]!(frame);
      if (operand === undefined) return undefined;
      operands[index] = operand;
    }
    return finish(frame, operands);
  };
}
