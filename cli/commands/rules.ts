import type { Command } from 'commander';
import { productionRules } from '../../src/index.js';
import { textOf } from '../answers.js';
import { openGrammar } from '../files.js';
import { GRAMMAR_HELP, withBudget, withExamples, withOption, type BudgetFlags } from '../options.js';
import { report } from '../report.js';

const DEFAULT_LIMIT = 20;

export function define(command: Command): void {
  command
    .description('Prints the production rules that consistent substitution yields from the hyper-rules.')
    .argument('<grammar>', GRAMMAR_HELP)
    .argument('[label]', 'the label of a hyper-rule, or its line (default: every hyper-rule)')
    .addOption(withOption())
    .action(run);
  withBudget(command, 'production rules', DEFAULT_LIMIT);
  withExamples(command, ['rules ammeraal H17 --limit 5', 'rules anbncn']);
}

async function run(argument: string, label: string | undefined, flags: BudgetFlags): Promise<void> {
  const grammar = openGrammar(argument, flags);
  await report(
    {
      start: (budget) => productionRules(grammar, label, budget),
      describe: textOf,
      no: 'consistent substitution yields no production rule',
      defaultLimit: DEFAULT_LIMIT,
    },
    flags,
  );
}
