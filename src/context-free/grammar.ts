import { tick } from '../source/meter.js';

/** The terminal that stands after the last token. */
export const END = 0;

export interface Production {
  readonly head: number;
  readonly body: readonly number[];
}

/** Symbols are numbers: the terminals come first, `END` among them, and then the nonterminals. */
export interface ContextFreeGrammar {
  readonly terminals: number;
  readonly symbols: number;
  readonly start: number;
  readonly productions: readonly Production[];
  readonly precedence?: Precedence;
}

/** A higher rank binds more tightly. */
export interface Level {
  readonly rank: number;
  readonly associativity: 'left' | 'right' | 'nonassoc';
}

/** As in yacc: it settles whether to shift a terminal or to reduce by a production, where both have a level. */
export interface Precedence {
  readonly terminals: readonly (Level | undefined)[];
  readonly productions: readonly (Level | undefined)[];
}

/** Receives a syntax tree bottom-up and from left to right. `start` is the index of the node's first token. */
export interface Reducer {
  reduce(production: number, start: number): void;
}

/** Counts a unit of work, and throws to end a parse that has had enough. */
export interface Meter {
  tick(): void;
}

/** Visits each item, and again each that a visit returns, until none is left. */
export function saturate<T>(items: Iterable<T>, visit: (item: T) => Iterable<T> | undefined): void {
  const pending = new Set(items);
  for (const item of pending) {
    tick();
    pending.delete(item);
    for (const other of visit(item) ?? []) pending.add(other);
  }
}

/** Sets of small numbers are bigints, with a bit for each member. */
export function bit(member: number): bigint {
  return 1n << BigInt(member);
}

export function members(set: bigint): number[] {
  const digits = set.toString(2);
  const found: number[] = [];
  tick(digits.length);
  for (let at = 0; at < digits.length; at++) if (digits[digits.length - 1 - at] === '1') found.push(at);
  return found;
}
