import type { Meter } from '../../context-free/grammar.js';
import { PatternAutomaton } from './automaton.js';
import { Backtracker } from './backtracker.js';
import { Pattern } from './pattern.js';
import { type Expression, type Liberty, PatternError, partsOf, readExpression } from './syntax.js';

/**
 * A pattern of an attribute grammar, which may have all of JavaScript's forms. It takes the first match, as the host
 * does, where a `Pattern` takes the longest. It counts its work, so that limits can stop it.
 */
export class FullPattern {
  /** With its slashes and flags. */
  readonly written: string;
  readonly liberties: readonly Liberty[];
  readonly expression: Expression;
  private readonly backtracker: Backtracker;

  /** Throws a `PatternError`. */
  constructor(source: string, flags: string = '') {
    this.written = `/${source}/${flags}`;
    ({ expression: this.expression, liberties: this.liberties } = readExpression(source, flags));
    this.backtracker = new Backtracker(this.expression);
  }

  /** Where the match that begins at an offset ends, or -1. */
  match(text: string, from: number, meter: Meter): number {
    return this.backtracker.match(text, from, meter);
  }

  /** The envelopes of what it looks ahead or behind for. */
  get lookedFor(): Pattern[] {
    return partsOf(this.expression).flatMap((one) => (one.kind === 'look' ? (enveloping(one.part) ?? []) : []));
  }
}

/** A regular language that holds every text that some patterns can match. It gives texts, and answers questions. */
export interface PatternEnvelope {
  readonly language: Pattern;
  /** It has no other texts: the patterns have no look-around, anchor or back-reference. */
  readonly isExact: boolean;
}

/** Undefined if it is too large. */
export function envelopeOf(patterns: readonly FullPattern[]): PatternEnvelope | undefined {
  const language = enveloping({ kind: 'choice', parts: patterns.map(({ expression }) => expression) });
  const isExact = patterns.every(({ liberties }) => liberties.every(({ kind }) => kind === 'lazy' || kind === 'slip'));
  return language && { language, isExact };
}

function enveloping(expression: Expression): Pattern | undefined {
  try {
    return new Pattern('', PatternAutomaton.of(expression));
  } catch (error) {
    if (error instanceof PatternError) return undefined;
    throw error;
  }
}
