import { LalrParser } from '../../context-free/lalr.js';
import { type LalrAutomaton, lalrAutomaton } from '../../context-free/lalr-states.js';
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

export const lalrAutomatonOf: (grammar: Grammar) => LalrAutomaton | undefined = perGrammar(({ syntax }) =>
  lalrAutomaton(syntax),
);

export const lalrParserOf: (grammar: Grammar) => LalrParser | undefined = perGrammar((grammar) => {
  const automaton = lalrAutomatonOf(grammar);
  return automaton && LalrParser.of(grammar.syntax, automaton);
});

/** Of the symbols that lead to a conflict, the last so many are shown. */
const MAX_PREFIX_SHOWN = 12;

export function againstLalr1(grammar: Grammar): Obstacle | undefined {
  const { terminals, nonterminals, productions, start } = grammar;
  if (lalrParserOf(grammar) !== undefined) return undefined;
  const conflict = lalrAutomatonOf(grammar)?.conflict;
  if (conflict === undefined) return { reason: 'its table would be too large, or could loop', at: start.at };
  const { prefix, terminal, reduced, rival, isShift } = conflict;
  const nameOf = (symbol: number): string => (terminals[symbol] ?? nonterminals[symbol - terminals.length]!).name;
  const shown = prefix.slice(-MAX_PREFIX_SHOWN).map(nameOf);
  const place =
    prefix.length === 0 ? 'at the start' : `after ${prefix.length > shown.length ? '… ' : ''}${shown.join(' ')}`;
  const reduction = (index: number): string => (index < 0 ? 'accept' : `reduce by ${ruleName(productions[index]!)}`);
  // A token's own production is none of the author's.
  const shift =
    productions[rival]?.symbols[0]!.isToken === false ? `shift for ${ruleName(productions[rival]!)}` : 'shift';
  const [kind, choices] = isShift
    ? ['shift/reduce', `${shift}, or ${reduction(reduced)}`]
    : ['reduce/reduce', `${reduction(rival)}, or ${reduction(reduced)}`];
  const { at } = productions[reduced] ?? productions[rival]!;
  return { reason: `a ${kind} conflict on ${nameOf(terminal)} ${place}: ${choices}`, at };
}

/** Puts the name of the class before the reason. */
export function refusal(wanted: string, obstacle: Obstacle | undefined): Obstacle | undefined {
  return obstacle && { reason: `it needs a grammar that is ${wanted}, but ${obstacle.reason}`, at: obstacle.at };
}
