import type { Command } from 'commander';
import { parse } from '../../src/index.js';
import { NO } from '../../src/internal.js';

import { bindingsOf } from '../answers.js';
import { UsageError } from '../exit.js';
import { filesOf, openGrammar, readInput } from '../files.js';
import { GRAMMAR_HELP, WHY_HELP, withBudget, withDerivations, withExamples, withOption } from '../options.js';
import { report, type SearchFlags } from '../report.js';

interface Flags extends SearchFlags {
  readonly text?: string;
  readonly notion?: string;
}

export function define(command: Command): void {
  command
    .description('Decides whether a text is a terminal production of a notion, and if not, says where it fails.')
    .argument('<grammar>', GRAMMAR_HELP)
    .argument('[input]', 'a file, or - for standard input')
    .option('--text <text>', 'the input itself, in place of a file')
    .option('--notion <notion>', "a hypernotion, whose metanotions are unknowns (default: the grammar's start)")
    .addOption(withOption())
    .action(run);
  withDerivations(withBudget(command, 'derivations', 1)).option('--why', WHY_HELP);
  withExamples(command, [
    'parse anbncn --text aabbcc --show tree',
    'parse declared --text "var x; use y;" --why',
    'parse ammeraal --text 42 --notion "value of 6 * D is"',
  ]);
}

async function run(argument: string, path: string | undefined, flags: Flags): Promise<void> {
  if (argument === '-' && path === '-') throw new UsageError('standard input cannot be both grammar and input');
  const grammar = openGrammar(argument, { with: flags.with });
  const { name, content } = readInput(path, flags.text, flags.encoding);
  await report(
    {
      start: (options) => parse(grammar, content, { ...options, name, notion: flags.notion }),
      describe: bindingsOf,
      no: NO.parse,
      quest: { grammar, notion: flags.notion, text: content, induction: flags.induction },
      defaultLimit: 1,
      reading: [...filesOf(grammar, argument), ...(path === undefined ? [] : [path])],
    },
    flags,
  );
}
