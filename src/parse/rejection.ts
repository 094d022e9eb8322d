/* The words of a syntax error. */
import type { Sweep } from '../context-free/sweep.js';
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
  // A spelled word is named by what it begins with: its notion is nothing that a person could type.
  const symbols = new Set(expected);
  for (const symbol of symbols) {
    const terminal = syntax.terminalOf(symbol);
    if (terminal === undefined)
      for (const { symbols: body } of syntax.sequencesOf(symbol)) {
        const solid = body.findIndex((each) => !syntax.dots.nullable[each]);
        for (const each of solid < 0 ? body : body.slice(0, solid + 1)) symbols.add(each);
      }
    else if (terminal.pattern) names.add(terminal.key);
    else for (const text of terminal.expected) texts.add(text);
  }
  const atEnd = position === input.text.length;
  const { tokens, words } = syntax.skeleton.program.grammar;
  const word =
    tokens.size + words.length > 0 ? /^[\p{L}\p{N}_]+/u.exec(input.text.slice(position, position + 40)) : null;
  const unexpected = atEnd ? '' : (word?.[0] ?? String.fromCodePoint(input.text.codePointAt(position)!));
  const found = atEnd ? 'the text ends too soon' : `unexpected ${JSON.stringify(unexpected)}`;
  const from = atEnd ? input.text.slice(0, sweep.end).trimEnd().length : position;
  const [spellings, others] = [[...texts].sort(), [...names].sort()];
  const options = [...few([...others, ...listed(spellings)]), ...(mayEnd && !atEnd ? ['the end of the text'] : [])];
  const message =
    options.length > 0
      ? `${found}; expected ${alternatives(options)}`
      : `${atEnd ? 'the text cannot end here' : found}; no rule goes on from here`;
  return {
    ...rejectionAt(input, from, from + unexpected.length, message),
    expected: [...spellings, ...others],
  };
}

/** Quoted, with neighbouring characters as a range. */
function listed(spellings: readonly string[]): string[] {
  const runs: string[][] = [];
  const byLast = new Map<number, string[]>();
  for (const spelling of spellings) {
    const code = /^[\p{L}\d]$/u.test(spelling) ? spelling.codePointAt(0)! : NaN;
    const run = (code && byLast.get(code - 1)) || runs[runs.push([]) - 1]!;
    run.push(JSON.stringify(spelling));
    byLast.set(code, run);
  }
  return runs.flatMap((run) => (run.length > 3 ? `${run[0]} to ${run.at(-1)}` : run));
}

/** If there are many, those that a keyboard has come first, and of them the ranges and the punctuation that ends things. */
function few(options: readonly string[]): readonly string[] {
  if (options.length <= MOST_LISTED) return options;
  const rank = (option: string): number =>
    /[^ -~]/.test(option) ? 2 : /^[A-Z]|" to "|^"[)\]},;]"$/.test(option) ? 0 : 1;
  const kept = options.toSorted((a, b) => rank(a) - rank(b)).slice(0, MOST_LISTED - 1);
  return [...options.filter((option) => kept.includes(option)), `${options.length - kept.length} more`];
}

function alternatives(options: readonly string[]): string {
  return options.length === 1 ? options[0]! : `${options.slice(0, -1).join(', ')} or ${options.at(-1)}`;
}
