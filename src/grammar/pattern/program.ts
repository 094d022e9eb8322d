// Compiles a pattern into a graph of steps, after the matchers of ECMAScript's section 22.2.2.
import type { Characters } from './characters.js';
import { type Expression, partsOf } from './syntax.js';

/** Registers hold offsets and counts. In a look-behind, `forward` is false and the text is read backwards. */
export type PatternStep =
  | { kind: 'accept' }
  /** From `min` to `max` characters of a set, the most first. */
  | { kind: 'run'; set: Characters; min: number; max: number; forward: boolean; next: PatternStep }
  | { kind: 'either'; first: PatternStep; next: PatternStep }
  /** Sets a register to the offset. */
  | { kind: 'mark'; register: number; next: PatternStep }
  /** Sets some registers to -1. */
  | { kind: 'clear'; from: number; to: number; next: PatternStep }
  /** Its register counts the rounds, and the one after it holds where the last round began. */
  | { kind: 'loop'; register: number; min: number; max: number; greedy: boolean; body: PatternStep; next: PatternStep }
  | { kind: 'look'; body: PatternStep; negate: boolean; next: PatternStep }
  | { kind: 'anchor'; test: RegExp; next: PatternStep }
  | { kind: 'reference'; registers: number[]; ignoreCase: boolean; forward: boolean; next: PatternStep };

const ACCEPT: PatternStep = { kind: 'accept' };

export function compilePattern(whole: Expression): { entry: PatternStep; registers: number } {
  // Only the groups that are referred to are kept. Each has two registers, and they come in the order of the text.
  const references = partsOf(whole).filter((part) => part.kind === 'reference');
  const kept = [...new Set(references.flatMap(({ groups }) => groups.map(({ number }) => number)))];
  const registerOf = (group: number): number => 2 * kept.filter((other) => other < group).length;
  let registers = 2 * kept.length;

  const compile = (expression: Expression, forward: boolean, next: PatternStep): PatternStep => {
    switch (expression.kind) {
      case 'set':
        return { kind: 'run', set: expression.set, min: 1, max: 1, forward, next };
      case 'sequence': {
        const lastFirst = forward ? expression.parts.toReversed() : expression.parts;
        return lastFirst.reduce((rest, part) => compile(part, forward, rest), next);
      }
      case 'choice':
        return expression.parts
          .map((part) => compile(part, forward, next))
          .reduceRight((others, first) => ({ kind: 'either', first, next: others }));
      case 'group': {
        if (!kept.includes(expression.number)) return compile(expression.part, forward, next);
        const register = registerOf(expression.number);
        const closing: PatternStep = { kind: 'mark', register: register + 1, next };
        return { kind: 'mark', register, next: compile(expression.part, forward, closing) };
      }
      case 'reference': {
        const { groups, ignoreCase } = expression;
        const registers = groups.map(({ number }) => registerOf(number));
        return { kind: 'reference', registers, ignoreCase, forward, next };
      }
      case 'anchor':
        return { kind: 'anchor', test: expression.test, next };
      case 'look': {
        const { part, ahead, negate } = expression;
        return { kind: 'look', body: compile(part, ahead, ACCEPT), negate, next };
      }
      case 'repetition': {
        const { part, least: min, most: max, lazy, groups } = expression;
        if (!lazy && part.kind === 'set') return { kind: 'run', set: part.set, min, max, forward, next };
        const register = (registers += 2) - 2;
        const loop: PatternStep = { kind: 'loop', register, min, max, greedy: !lazy, body: ACCEPT, next };
        const round = compile(part, forward, loop);
        loop.body = { kind: 'clear', from: registerOf(groups[0]), to: registerOf(groups[1]), next: round };
        return { kind: 'clear', from: register, to: register + 2, next: loop };
      }
    }
  };

  const entry = compile(whole, true, ACCEPT);
  return { entry, registers };
}
