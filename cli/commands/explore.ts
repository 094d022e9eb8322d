import { Option, type Command } from 'commander';
import { backends } from '../../src/attribute/index.js';
import { UsageError } from '../exit.js';
import { Explorer } from '../explorer/explorer.js';
import type { Request } from '../explorer/request.js';
import { grammarPath, isAttributeGrammar } from '../files.js';
import { GRAMMAR_HELP, wholeNumber, withExamples, withOption } from '../options.js';
import { showStatus } from '../output.js';

type Flags = Pick<Request, 'text' | 'maxLength' | 'induction' | 'backend' | 'with' | 'encoding'>;

export function define(command: Command): void {
  command
    .description(
      'Shows the search step by step, lets you steer it, and says why each blind alley is one. ? lists the keys.',
    )
    .argument('[grammar]', `${GRAMMAR_HELP} (default: choose one)`)
    .argument('[notion]', "a hypernotion, whose metanotions are unknowns (default: the grammar's start)")
    .option('--text <text>', 'explore a parse of this text, or its evaluation')
    .addOption(
      new Option('--max-length <n>', 'only sentences of at most n terminals')
        .argParser(wholeNumber(0))
        .conflicts('text'),
    )
    .option('--no-induction', 'apply a repeating rule one round at a time')
    .addOption(new Option('--backend <name>', 'for an attribute grammar (default: demand)').choices(backends))
    .addOption(withOption())
    .action(run);
  withExamples(command, [
    'explore',
    'explore ammeraal "value of 3 + 4 * 5 is"',
    'explore anbncn --text aabbc',
    'explore knuth-binary --text 1101.01',
  ]);
}

async function run(grammar: string | undefined, notion: string | undefined, flags: Flags): Promise<void> {
  if (grammar === '-')
    throw new UsageError('the explorer reads its keys from standard input, so the grammar must be a file');
  if (grammar === undefined && flags.text !== undefined) throw new UsageError('--text needs a grammar');
  const isAttribute = grammar !== undefined && isAttributeGrammar(grammarPath(grammar));
  if (flags.with && (grammar === undefined || isAttribute)) throw new UsageError('--with needs a two-level grammar');
  if (flags.backend && grammar !== undefined && !isAttribute)
    throw new UsageError('--backend is for attribute grammars');
  if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.TERM === 'dumb') {
    const instead = isAttribute
      ? '"wgram eval" with --show steps or --show tree'
      : '"wgram derive", "prove" or "parse" with --show steps or --show tree, and --why for the blind alleys';
    throw new UsageError(`the explorer needs a terminal. Without one, use ${instead}`);
  }
  showStatus('Reading the grammar…');
  const explorer = new Explorer({ grammar, notion, ...flags });
  showStatus(undefined);
  // Ink and React read these as they load. Ink draws nothing where it takes the terminal for a CI log.
  delete process.env.CI;
  delete process.env.CONTINUOUS_INTEGRATION;
  process.env.NODE_ENV = 'production';
  const { runInTerminal } = await import('../explorer/terminal.js');
  await runInTerminal(explorer);
}
