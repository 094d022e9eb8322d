import { type Ll1Table, ll1Table } from '../../context-free/ll1.js';
import { ruleName } from '../failures.js';
import { type Grammar, inheritedOf, perGrammar, usefulProductions } from '../model/grammar.js';
import { occurrenceNames } from '../model/print.js';
import { absoluteTest, symbolwiseCycle } from './absolute.js';
import { showCycle } from './dependencies.js';
import { circularityOf, frontierOf } from './knuth.js';
import { type LookAhead, assignPasses } from './passes.js';

// For each class of grammars, what keeps a grammar out of it; undefined for a member.

export interface Obstacle {
  readonly reason: string;
  /** An offset in the grammar's text. */
  readonly at: number;
}

export function againstSAttributed(grammar: Grammar): Obstacle | undefined {
  const symbol = usefulProductions(grammar).find(({ symbols }) => inheritedOf(symbols[0]!).length > 0)?.symbols[0];
  if (symbol === undefined) return againstAbsolute(grammar);
  return { reason: `${symbol.name} inherits ${symbol.attributes[inheritedOf(symbol)[0]!]!.name}`, at: symbol.at };
}

export function againstLAttributed(grammar: Grammar): Obstacle | undefined {
  const { lookAhead } = assignPasses(grammar);
  return lookAhead === undefined ? againstAbsolute(grammar) : describe(lookAhead, '');
}

export function againstPasses(grammar: Grammar): Obstacle | undefined {
  const { passes, lookAhead } = assignPasses(grammar);
  if (passes !== undefined) return undefined;
  return lookAhead === undefined
    ? againstAbsolute(grammar)
    : describe(lookAhead, ', and each pass would need one before it');
}

function describe({ production, rule, read }: LookAhead, consequence: string): Obstacle {
  const nameOf = occurrenceNames(production);
  return {
    reason: `in rule ${production.label}, ${nameOf(rule.target)} looks ahead to ${nameOf(read)}${consequence}`,
    at: rule.at,
  };
}

export function againstSymbolwise(grammar: Grammar): Obstacle | undefined {
  const cycle = absoluteTest(grammar).cycle === undefined ? symbolwiseCycle(grammar) : undefined;
  if (cycle === undefined) return againstAbsolute(grammar);
  const { symbol, attributes } = cycle;
  const path = [...attributes, attributes[0]!].map((index) => symbol.attributes[index]!.name).join(' → ');
  return { reason: `the contexts and subtrees of ${symbol.name} together have the cycle ${path}`, at: symbol.at };
}

export function againstAbsolute(grammar: Grammar): Obstacle | undefined {
  const { cycle } = absoluteTest(grammar);
  return (
    cycle && {
      reason: `rule ${cycle.production.label} may have the cycle ${showCycle(cycle)}`,
      at: cycle.production.at,
    }
  );
}

export function againstNoncircular(grammar: Grammar): Obstacle | undefined {
  const test = circularityOf(grammar);
  if (test.circular === false) return undefined;
  if (test.circular === undefined) return { reason: 'Knuth’s test was given up as too long', at: grammar.start.at };
  const { production } = test.cycle;
  const phrase = `${production.symbols[0]!.name} derives "${frontierOf(test.witness).join(' ')}"`;
  return {
    reason: `where ${phrase}, rule ${production.label} has the cycle ${showCycle(test.cycle)}`,
    at: production.at,
  };
}

export const ll1TableOf: (grammar: Grammar) => Ll1Table = perGrammar(({ syntax }) => ll1Table(syntax));

export function againstLl1(grammar: Grammar): Obstacle | undefined {
  const { conflict } = ll1TableOf(grammar);
  if (conflict === undefined) return undefined;
  const [first, second] = conflict.productions.map((index) => grammar.productions[index]!);
  const lookAhead = grammar.terminals[conflict.terminal]!.name;
  return { reason: `${ruleName(first!)} and ${ruleName(second!)} conflict on ${lookAhead}`, at: second!.at };
}

/** Puts the name of the class before the reason. */
export function refusal(wanted: string, obstacle: Obstacle | undefined): Obstacle | undefined {
  return obstacle && { reason: `it needs a grammar that is ${wanted}, but ${obstacle.reason}`, at: obstacle.at };
}
