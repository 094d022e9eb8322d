import type { AST } from '@eslint-community/regexpp';
import { Automaton } from '../../grammar/pattern/automaton.js';
import { Pattern as Regular } from '../../grammar/pattern/pattern.js';
import { PatternError, readExpression } from '../../grammar/pattern/syntax.js';
import type { Pattern } from './pattern.js';
import { isSingle, spellingOf } from './program.js';

/** A regular language that holds every text that a pattern can match. It gives texts, and answers questions. */
export interface Envelope {
  readonly language: Regular;
  /** Nothing was left out for it: the pattern has no look-around, anchor or back-reference. */
  readonly isExact: boolean;
}

/** Of any of the patterns. Undefined if it is too large, or has a class that only the host can read. */
export function envelopeOf(patterns: readonly Pattern[]): Envelope | undefined {
  let isExact = true;
  const choice = ({ alternatives }: { alternatives: AST.Alternative[] }, isCopy: boolean): string =>
    alternatives.map(({ elements }) => elements.map((one) => write(one, isCopy)).join('')).join('|');
  const write = (node: AST.Element, isCopy: boolean): string => {
    if (isSingle(node)) return spellingOf(node, 'u');
    if (node.type === 'Quantifier')
      return `(?:${write(node.element, isCopy)}){${node.min},${node.max === Infinity ? '' : node.max}}`;
    if (node.type === 'Group' || node.type === 'CapturingGroup') {
      if (node.type === 'Group' && node.modifiers) throw new PatternError('its flags change within it');
      return `(?:${choice(node, isCopy)})`;
    }
    isExact = false;
    if (node.type === 'Assertion') return '';
    return isCopy
      ? '[^]*'
      : `(?:${[node.resolved]
          .flat()
          .map((group) => choice(group, true))
          .join('|')})?`;
  };
  try {
    const parts = patterns.map(({ tree, flags }) => readExpression(choice(tree, false), flags));
    return { language: new Regular('', Automaton.of({ kind: 'choice', parts })), isExact };
  } catch (error) {
    if (error instanceof PatternError) return undefined;
    throw error;
  }
}
