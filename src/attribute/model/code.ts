import type { Meter } from '../../context-free/grammar.js';
import { AND, IF, OR, perform } from '../values/operations.js';
import { Fault, type Value, meaningOf } from '../values/value.js';
import {
  type Application,
  type Expression,
  type Occurrence,
  blameOf,
  occurrencesIn,
  sameOccurrence,
} from './scheme.js';

/** Where a production applies, as its rules see it. Each evaluator keeps attributes in its own way. */
export interface Frame {
  readonly meter: Meter;
  /** `index` is the occurrence's place in the rule's `reads`. */
  read(position: number, attribute: number, index: number): Value | undefined;
  /** A number for the phrase at a position. Without this, faults get no origin. */
  site?(position: number): number;
  lexeme(): string;
}

/** Gives undefined as soon as it needs an attribute that has no value. Only conditionals leave operands unread. */
export type Code = (frame: Frame) => Value | undefined;

export function compile(expression: Expression, reads: readonly Occurrence[], production: number): Code {
  switch (expression.kind) {
    case 'constant':
      return () => expression.value;
    case 'lexeme':
      return (frame) => frame.lexeme();
    case 'occurrence': {
      const { position, attribute } = expression;
      const index = reads.findIndex((read) => sameOccurrence(read, expression));
      return (frame) => frame.read(position, attribute, index);
    }
    case 'application':
      return compileApplication(expression, reads, production);
  }
}

function compileApplication(expression: Application, reads: readonly Occurrence[], production: number): Code {
  const { operation, at } = expression;
  const codes = expression.operands.map((operand) => compile(operand, reads, production));
  const own = occurrencesIn(expression);
  const blame = blameOf(expression);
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
