import { FRESH_PREFIXES } from '../model/fresh.js';
import { quotedName } from '../model/print.js';
import {
  type Expression,
  MAX_BODY_LENGTH,
  MAX_OCCURRENCES,
  MAX_PRODUCTIONS,
  type Member,
  type NonterminalDeclaration,
  application,
  constant,
  isRepetition,
  symbolsIn,
} from '../model/scheme.js';
import { readNumeral } from '../values/numbers.js';
import * as operations from '../values/operations.js';
import { Fault, Term } from '../values/value.js';
import { count, listOf, suggestion } from '../wording.js';
import type { Cursor } from './cursor.js';
import type { Formula } from './formula.js';
import type { Problems } from './problems.js';

// What the two notations have in common, once they are read.

const BY_KIND: Partial<Record<Formula['kind'], operations.Operation>> = {
  conditional: operations.IF,
  tuple: operations.TUPLE,
  sequence: operations.SEQUENCE,
  map: operations.MAP,
  set: operations.SET,
};

/** The expression for a formula that names no attribute, variable or field, given its operands' expressions. */
export function standardExpression(
  formula: Formula,
  operands: readonly Expression[],
  problems: Problems,
  libraries: readonly string[],
  declared?: operations.Operation,
): Expression {
  const { kind, text, quoted, at } = formula;
  if (kind === 'text') return constant(text);
  if (kind === 'number') {
    const number = readNumeral(text)!;
    return number instanceof Fault ? problems.fail(at, number.describe()) : constant(number);
  }
  if (declared === undefined && isFreshCall(formula)) return { kind: 'fresh', name: text };
  if (kind === 'name' && declared === undefined) {
    return constant(!quoted && (text === 'true' || text === 'false') ? text === 'true' : new Term('call', text, []));
  }
  const operation = declared ?? operationOf(formula, problems, libraries);
  if (operation.role === 'constructor' && operands.length === 0 && !quoted) {
    const advice = suggestion(text, FRESH_PREFIXES.keys(), '; a term with no operands is written without brackets');
    problems.fail(at, `there is no operation ${text}()${advice}`);
  }
  if (kind === 'set' && !libraries.includes('sets'))
    problems.fail(at, 'a map has → between a key and its value, and a set needs the line: use sets');
  if (operation.arity !== undefined && operation.arity !== operands.length) {
    problems.fail(at, `${operation.name} takes ${count(operation.arity, 'operand')}, not ${operands.length}`);
  }
  return application(operation, operands, at);
}

/** As with a declared operation, the brackets may be left out. */
export function isFreshCall({ kind, text, quoted, operands }: Formula): boolean {
  return (kind === 'call' || kind === 'name') && !quoted && operands.length === 0 && FRESH_PREFIXES.has(text);
}

function operationOf(
  { kind, text, quoted, operands }: Formula,
  problems: Problems,
  libraries: readonly string[],
): operations.Operation {
  if (kind === 'call')
    return (quoted ? undefined : operations.functionsOf(libraries).get(text)) ?? operations.constructor(text);
  if (kind === 'index') return operations.functionsOf(libraries).get(operations.INDEX)!;
  if (kind === 'inverse') return operations.inverse(text, quotedName(text));
  if (kind === 'prefix') return operations.PREFIX.get(text)!;
  if (kind !== 'infix') return BY_KIND[kind]!;
  if (text !== 'is') return operations.INFIX.get(text)!;
  return operands[1]!.kind === 'name' ? operations.IS : problems.fail(operands[1]!.at, 'expected a name after is');
}

/** Reads the names after `use`. */
export function readLibraries(cursor: Cursor, libraries: string[]): void {
  const known = [...operations.LIBRARIES.keys()];
  do {
    const { text, at } = cursor.expectKind('word', 'the name of a library');
    if (!known.includes(text)) cursor.problems.fail(at, `there is no library ${text}, only ${listOf(known, 'and')}`);
    if (!libraries.includes(text)) libraries.push(text);
  } while (known.some((name) => cursor.sees(name, 1)) && !cursor.sees('→', 2) && cursor.skip(','));
}

/** Refuses a grammar that has no productions, or too many. */
export function checkProductionCount(productions: readonly { at: number }[], problems: Problems): void {
  if (productions.length === 0) problems.stop(0, 'this grammar has no productions');
  const extra = productions[MAX_PRODUCTIONS];
  if (extra !== undefined) problems.stop(extra.at, `a grammar may have at most ${MAX_PRODUCTIONS} productions`);
}

/** The head comes first. A group counts as a symbol, beside its members. */
export function checkProductionSize(
  members: readonly Member<NonterminalDeclaration>[],
  at: number,
  problems: Problems,
): void {
  const all = [...members];
  for (const member of all) if (isRepetition(member)) for (const one of member.alternatives.flat()) all.push(one);
  const size = symbolsIn(members).reduce((sum, { attributes }) => sum + attributes.length, 0);
  if (all.length - 1 > MAX_BODY_LENGTH || size > MAX_OCCURRENCES) {
    problems.fail(at, `a production may have at most ${MAX_BODY_LENGTH} symbols and ${MAX_OCCURRENCES} attributes`);
  }
}

/** The scanner skips layout and takes the longest terminal, so it could never find an empty one. */
export function checkTerminal(text: string, at: number, problems: Problems): string {
  return text === '' ? problems.fail(at, 'a terminal cannot be empty') : text;
}
