import type { Command } from 'commander';
import { limits, printable } from '../../src/index.js';
import { verifyWithCache } from '../../src/internal.js';
import { bindingsOf } from '../answers.js';
import { diskCache } from '../cache.js';
import { count } from '../ending.js';
import { EXIT, UsageError } from '../exit.js';
import { openGrammar, readText } from '../files.js';
import {
  GRAMMAR_HELP,
  timeoutOption,
  withExamples,
  withOption,
  withViews,
  type GrammarFlags,
  type ViewFlags,
} from '../options.js';
import { print, printDiagnostics, printJson, printLines } from '../output.js';
import { supervised } from '../supervise.js';
import { graphviz, type Draw } from '../svg.js';
import { checkView, isPicture, render } from '../views.js';

type Flags = GrammarFlags & ViewFlags & { json?: boolean };

const LONGEST_QUOTED = 1000;

export function define(command: Command): void {
  command
    .description('Checks a saved derivation, without searching. Names the first wrong step.')
    .argument('<grammar>', GRAMMAR_HELP)
    .argument('<file>', 'what --proof saved, or - for standard input')
    .addOption(timeoutOption())
    .option('--json', 'print one JSON object')
    .addOption(withOption())
    .action(async (argument: string, path: string, flags: Flags) => {
      const draw = flags.show === 'svg' ? await graphviz() : undefined;
      supervised(() => run(argument, path, flags, draw));
    });
  withViews(command);
  withExamples(command, ['prove ammeraal "6 * 7 yields 42" --proof proof.json', 'verify ammeraal proof.json']);
}

function run(argument: string, path: string, flags: Flags, draw: Draw | undefined): void {
  if (argument === '-' && path === '-') throw new UsageError('standard input cannot be both grammar and derivation');
  checkView(flags);
  const grammar = openGrammar(argument, flags);
  const { name, content } = readText(path, limits.derivationBytes);
  const result = verifyWithCache(grammar, content, name, diskCache());
  process.exitCode = EXIT[result.verdict];
  if (result.verdict !== 'yes') {
    if (flags.json) printJson(result);
    return printDiagnostics([result.diagnostic]);
  }
  const { derivation, ...claim } = result;
  const lines = render(derivation, flags, draw);
  if (flags.json) return printJson({ ...claim, shown: lines && [...lines].join('\n') });
  const { query, bindings, sentence, steps } = claim;
  const values = Object.keys(bindings).length > 0 ? `, with ${bindingsOf(claim)},` : '';
  const short = sentence !== undefined && sentence.length <= LONGEST_QUOTED;
  const outcome = sentence === '' ? 'vanishes' : `produces ${short ? sentence : 'a long sentence'}`;
  const said = `yes: "${query}"${values} ${outcome} (${count(steps)} checked)`;
  if (!isPicture(flags)) print(printable(said));
  if (lines) printLines(lines);
}
