/* The words of a syntax error. */
import type { Sweep } from '../context-free/sweep.js';
import { printHypernotion } from '../grammar/print.js';
import type { Rejection } from '../solve/search.js';
import { diagnose } from '../source/diagnostic.js';
import type { Source } from '../source/source.js';
import type { Syntax } from './syntax.js';

const MOST_LISTED = 12;

export function rejectionAt(input: Source, from: number, to: number, message: string): Rejection {
  const { line, column } = input.position(to);
  return { ...diagnose(input, from, message), endLine: line, endColumn: column, expected: [] };
}

/** For a sweep that could not go on. */
export function syntaxError(syntax: Syntax, sweep: Sweep, input: Source): Rejection {
  const expected = sweep.expected();
  const { position, mayEnd } = sweep;
  const [texts, names] = [new Set<string>(), new Set<string>()];
  for (const symbol of expected) {
    const terminal = syntax.terminalOf(symbol);
    if (terminal === undefined) names.add(printHypernotion(syntax.skeleton.nonterminals[symbol]!.word!.hypernotion));
    else if (terminal.pattern) names.add(terminal.key);
    else for (const text of terminal.expected) texts.add(text);
  }
  const atEnd = position === input.text.length;
  const { tokens, words } = syntax.skeleton.program.grammar;
  const word =
    tokens.size + words.length > 0 ? /^[\p{L}\p{N}_]+/u.exec(input.text.slice(position, position + 40)) : null;
  const unexpected = atEnd ? '' : (word?.[0] ?? String.fromCodePoint(input.text.codePointAt(position)!));
  const found = atEnd ? 'the text ends too soon' : `unexpected ${JSON.stringify(unexpected)}`;
  const from = atEnd ? input.text.trimEnd().length : position;
  const [spellings, others] = [[...texts].sort(), [...names].sort()];
  const options = [...others, ...listed(spellings), ...(mayEnd && !atEnd ? ['the end of the text'] : [])];
  const message =
    options.length > 0
      ? `${found}; expected ${alternatives(options)}`
      : `${atEnd ? 'the text cannot end here' : found}; no rule goes on from here`;
  return {
    ...rejectionAt(input, from, from + unexpected.length, message),
    expected: [...spellings, ...others],
  };
}

/** Quoted, with neighbouring characters as a range, and cut short if there are still many. */
function listed(spellings: readonly string[]): string[] {
  const follows = (at: number): boolean =>
    spellings[at]?.length === 1 &&
    spellings[at - 1] === String.fromCharCode(spellings[at].charCodeAt(0) - 1) &&
    /[\p{L}\d]/u.test(spellings[at - 1]!);
  const parts: string[] = [];
  for (let first = 0, last = 0; first < spellings.length; first = ++last) {
    while (follows(last + 1)) last++;
    const quoted = spellings.slice(first, last + 1).map((spelling) => JSON.stringify(spelling));
    parts.push(...(quoted.length > 3 ? [`${quoted[0]} to ${quoted.at(-1)}`] : quoted));
  }
  return parts.length > MOST_LISTED
    ? [...parts.slice(0, MOST_LISTED - 1), `${parts.length - MOST_LISTED + 1} more`]
    : parts;
}

function alternatives(options: readonly string[]): string {
  return options.length === 1 ? options[0]! : `${options.slice(0, -1).join(', ')} or ${options.at(-1)}`;
}
