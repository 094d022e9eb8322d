import type { Command } from 'commander';
import { prove } from '../../src/index.js';
import { NO } from '../../src/internal.js';
import { bindingsOf } from '../answers.js';
import { filesOf, openGrammar } from '../files.js';
import { GRAMMAR_HELP, WHY_HELP, withBudget, withDerivations, withExamples, withOption } from '../options.js';
import { report, type SearchFlags } from '../report.js';

export function define(command: Command): void {
  command
    .description('Reduces a predicate to empty. Prints "yes", or for each answer the values of its unknowns.')
    .argument('<grammar>', GRAMMAR_HELP)
    .argument('<predicate>', 'a hypernotion, whose metanotions are unknowns')
    .addOption(withOption())
    .action(run);
  withDerivations(withBudget(command, 'answers', 1)).option('--why', WHY_HELP);
  withExamples(command, [
    'prove ammeraal "3 * 4 yields 12" --show tree',
    'prove ammeraal "3 * 4 yields 13" --why',
    'prove ammeraal "3 * D yields 21"',
    'prove ammeraal "Y * Z res {12}i" --limit 6',
  ]);
}

async function run(argument: string, predicate: string, flags: SearchFlags): Promise<void> {
  const grammar = openGrammar(argument, flags);
  await report(
    {
      start: (options) => prove(grammar, predicate, options),
      describe: bindingsOf,
      no: NO.prove,
      quest: { grammar, aim: 'prove', notion: predicate, induction: flags.induction },
      defaultLimit: 1,
      reading: filesOf(grammar, argument),
    },
    flags,
  );
}
