import { normalizeEncoding } from '@exodus/bytes/encoding.js';
import { InvalidArgumentError, Option, type Command } from 'commander';

export const GRAMMAR_HELP = 'a file, or the name of a shipped grammar';

/** What `withOption` and `encodingOption` add. */
export interface GrammarFlags {
  readonly with?: readonly string[] | undefined;
  readonly encoding?: string | undefined;
}

export function withOption(): Option {
  return new Option(
    '--with <file>',
    'add the rules and lines of a file or a shipped grammar; may be repeated',
  ).argParser((file, earlier: string[] = []) => [...earlier, file]);
}

export function encodingOption(): Option {
  const help = 'how the input is encoded, or the grammar if there is no input (default: utf-8)';
  return new Option('--encoding <label>', help).argParser((label) => {
    const encoding = normalizeEncoding(label);
    // The standard gives this name to the encodings that it refuses to decode.
    if (encoding !== null && encoding !== 'replacement') return encoding;
    throw new InvalidArgumentError('It must be a label of the WHATWG Encoding Standard, such as windows-1252.');
  });
}

/** What `withBudget` adds, for a command that takes a grammar. */
export interface BudgetFlags extends GrammarFlags {
  readonly limit?: number;
  readonly all?: boolean;
  readonly timeout?: number;
  readonly maxSteps?: number;
  readonly json?: boolean;
}

/** What `withViews` adds. */
export interface ViewFlags {
  readonly show?: 'steps' | 'tree' | 'dot' | 'svg' | 'json';
  readonly fold?: boolean;
  readonly width?: number;
}

/** What `withDerivations` adds. */
export interface DerivationFlags extends ViewFlags {
  readonly proof?: string;
  readonly induction?: boolean;
  readonly profile?: boolean;
}

/** A parser for an option's value. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number.isSafeInteger(Number(text))) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${Number.MAX_SAFE_INTEGER}.`);
  };
}

export function timeoutOption(): Option {
  return new Option('--timeout <seconds>', 'give up after this long (default: 30)').argParser(seconds);
}

export function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a number of seconds above 0, or Infinity.');
}

/** `answers` is what the command calls its answers. */
export function withBudget(command: Command, answers: string, defaultLimit: number): Command {
  return command
    .option('--limit <n>', `give at most n ${answers} (default: ${defaultLimit})`, wholeNumber(1))
    .addOption(new Option('--all', `give all ${answers}`).conflicts('limit'))
    .addOption(timeoutOption())
    .option('--max-steps <n>', 'give up after n steps', wholeNumber(1))
    .option('--json', 'print one JSON object');
}

/** `json` is the tree of a text, which only `parse` has. */
export function withViews(command: Command, own: readonly 'json'[] = []): Command {
  return command
    .addOption(new Option('--show <form>', 'print each derivation').choices(['steps', 'tree', 'dot', 'svg', ...own]))
    .option('--fold', 'with --show: leave out how each predicate vanishes')
    .option('--width <n>', 'with --show: shorten notions of over n characters (default: 160)', wholeNumber(10));
}

export function withDerivations(command: Command, ownViews?: readonly 'json'[]): Command {
  return withViews(command, ownViews)
    .option('--proof <file>', 'save the derivation of the first answer, for verify')
    .option('--no-induction', 'apply a repeating rule one round at a time')
    .option('--profile', 'tell where the time goes, and which rules are slow and why');
}

export const WHY_HELP = 'explain the blind alleys that got furthest; with --show dot or svg, draw them all';

/** Each example is a command line without its `wgram`. */
export function withExamples(command: Command, examples: readonly string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  wgram ${example}`).join('\n')}`);
}
