import type { Command } from 'commander';
import { protonotions } from '../../src/index.js';
import { textOf } from '../answers.js';
import { openGrammar } from '../files.js';
import { GRAMMAR_HELP, withBudget, withExamples, withOption, type BudgetFlags } from '../options.js';
import { report } from '../report.js';

const DEFAULT_LIMIT = 20;

export function define(command: Command): void {
  command
    .description('Prints the protonotions of a metanotion: one a line, each once, shortest first.')
    .argument('<grammar>', GRAMMAR_HELP)
    .argument('<metanotion>', 'its name, in capitals')
    .addOption(withOption())
    .action(run);
  withBudget(command, 'protonotions', DEFAULT_LIMIT);
  withExamples(command, ['meta ammeraal D', 'meta ammeraal X --limit 8']);
}

async function run(argument: string, metanotion: string, flags: BudgetFlags): Promise<void> {
  const grammar = openGrammar(argument, flags);
  await report(
    {
      start: (budget) => protonotions(grammar, metanotion, budget),
      describe: textOf,
      no: 'the metanotion produces no protonotion',
      defaultLimit: DEFAULT_LIMIT,
    },
    flags,
  );
}
