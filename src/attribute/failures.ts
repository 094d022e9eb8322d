import { type Diagnostic, SourceError, diagnose } from '../source/diagnostic.js';
import type { Grammar, Production } from './model/grammar.js';
import { type Tokens, UNKNOWN } from './parsing/scanner.js';
import { shorten } from './values/show.js';
import type { Fault } from './values/value.js';
import { listOf } from './wording.js';

// Every way in which an input can come to have no value.

/** The input is outside the language (`no`), or its value is past a limit (`undecided`). */
export class Rejection extends Error {
  constructor(
    readonly verdict: 'no' | 'undecided',
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(diagnostics[0]!.message);
  }
}

const MAX_QUOTED = 40;
const MAX_RIVALS = 3;
const MAX_FINDINGS = 1000;

function atToken(tokens: Tokens, token: number, message: string, severity?: Diagnostic['severity']): Diagnostic {
  return diagnose(tokens.source, tokens.starts.get(token), message, severity);
}

function quote(tokens: Tokens, from: number, to?: number): string {
  return `"${shorten(tokens.text(from, to), MAX_QUOTED).replace(/\s+/g, ' ')}"`;
}

export function ruleName(production: Production): string {
  return `rule ${production.label} (${shorten(production.text, 2 * MAX_QUOTED)})`;
}

function unexpected(tokens: Tokens, token: number): string {
  const isEnd = token === tokens.terminals.length - 1 && tokens.terminals.get(token) !== UNKNOWN;
  return isEnd ? 'the input ends too early' : `${quote(tokens, token)} cannot stand here`;
}

export function syntaxError(grammar: Grammar, tokens: Tokens, token: number, expected: readonly number[]): Rejection {
  const found = unexpected(tokens, token);
  const names = expected
    .toSorted((a, b) => Number(a === 0) - Number(b === 0))
    .map((one) => grammar.terminals[one]!.name);
  const message = names.length === 0 ? found : `${found}: expected ${listOf(names, 'or')}`;
  return new Rejection('no', [atToken(tokens, token, message)]);
}

/** The productions allow the token there, as in `a < b < c`. */
export function precedenceError(tokens: Tokens, token: number): Rejection {
  return new Rejection('no', [
    atToken(tokens, token, `${unexpected(tokens, token)}: the declared precedence rules it out`),
  ]);
}

export function tooManyStatesError({ scheme, start }: Grammar): SourceError {
  return new SourceError([
    diagnose(scheme.source, start.at, 'this grammar has too many LR states for its precedence to be applied'),
  ]);
}

export interface Finding {
  readonly fault: Fault;
  /** In the input. */
  readonly offset: number;
  /** The faults of other rules for the same phrase. */
  readonly rivals: readonly Fault[];
}

/** A value that is only too large decides nothing. */
export function faultError(grammar: Grammar, tokens: Tokens, findings: readonly Finding[]): Rejection {
  const firm = findings.filter(({ fault }) => fault.kind !== 'runaway');
  const productionOf = ({ origin }: Fault): Production => grammar.productions[origin!.production]!;
  const messageOf = (fault: Fault): string => {
    const { label, symbols } = productionOf(fault);
    return `${fault.describe()} (rule ${label}, ${symbols[0]!.name})`;
  };
  const diagnostics: Diagnostic[] = [];
  // Two rules of a production may make the same mistake.
  const said = new Set<string>();
  for (const { fault, offset, rivals } of firm.length > 0 ? firm : findings.slice(0, 1)) {
    if (said.size === MAX_FINDINGS) {
      diagnostics.push(
        diagnose(tokens.source, offset, `these are the first ${MAX_FINDINGS} errors; more begin here`, 'note'),
      );
      break;
    }
    const message = messageOf(fault);
    if (said.size === said.add(`${offset} ${message}`).size) continue;
    diagnostics.push(
      diagnose(tokens.source, offset, message),
      diagnose(grammar.scheme.source, fault.origin!.at, `in ${ruleName(productionOf(fault))}`, 'note'),
      ...rivals
        .slice(0, MAX_RIVALS)
        .map((rival) => diagnose(tokens.source, offset, `or else ${messageOf(rival)}`, 'note')),
    );
  }
  return new Rejection(firm.length > 0 ? 'no' : 'undecided', diagnostics);
}

export function ambiguityError(
  grammar: Grammar,
  tokens: Tokens,
  [from, to]: readonly [number, number],
  rivals: readonly [number, number],
): SourceError {
  const [first, second] = rivals.map((index) => grammar.productions[index]!) as [Production, Production];
  const phrase = from === to ? 'the empty phrase here' : quote(tokens, from, to);
  const ways =
    first === second ? `in two ways by rule ${first.label}` : `both by rule ${first.label} and by rule ${second.label}`;
  return new SourceError([
    atToken(tokens, from, `ambiguous: ${first.symbols[0]!.name} derives ${phrase} ${ways}, and no attribute decides`),
    ...[...new Set([first, second])].map((one) => diagnose(grammar.scheme.source, one.at, ruleName(one), 'note')),
  ]);
}

export function endlessError(tokens: Tokens, token: number, name: string): SourceError {
  return new SourceError([
    atToken(tokens, token, `${name} derives itself here, and the inherited attributes that could end it are circular`),
  ]);
}

const MAX_CYCLE_SHOWN = 20;

/** Each member of the cycle is needed by the next, and the last by the first. */
export function cycleError(
  tokens: Tokens,
  offset: number,
  cycle: readonly string[],
  isUndeclared: boolean,
): SourceError {
  const names = cycle.slice(0, MAX_CYCLE_SHOWN);
  if (cycle.length > MAX_CYCLE_SHOWN) names.push(`… ${cycle.length - MAX_CYCLE_SHOWN} more`);
  const detail = isUndeclared
    ? `${names[0]} is on a cycle of circular attributes, but is not declared circular`
    : [...names, names[0]].join(' → ');
  return new SourceError([
    diagnose(tokens.source, offset, `the result needs an attribute that depends on itself: ${detail}`),
  ]);
}
