import { InvalidArgumentError, Option, type Command } from 'commander';
import { derive, sample } from '../../src/index.js';
import { NO } from '../../src/internal.js';
import { textOf } from '../answers.js';
import { EXIT, UsageError } from '../exit.js';
import { filesOf, grammarPath, isAttributeGrammar, openGrammar } from '../files.js';
import { tellHints } from '../hints.js';
import {
  GRAMMAR_HELP,
  WHY_HELP,
  wholeNumber,
  withBudget,
  withDerivations,
  withExamples,
  withOption,
} from '../options.js';
import { tell } from '../output.js';
import { report, type Query, type SearchFlags } from '../report.js';
import { numberedFiles } from '../save.js';

interface Flags extends SearchFlags {
  readonly maxLength?: number;
  readonly random?: boolean;
  readonly seed?: number;
  readonly size?: number;
  readonly out?: string;
  readonly extension?: string;
}

const DEFAULT_SIZE = 20;

export function define(command: Command): void {
  command
    .description(
      'Prints the terminal productions of a notion: one a line, each once, simplest first. Of an attribute grammar, prints the sentences that eval accepts.',
    )
    .argument('<grammar>', GRAMMAR_HELP)
    .argument('[notion]', "a hypernotion, whose metanotions are unknowns (default: the grammar's start)")
    .addOption(withOption())
    .action(run);
  withDerivations(withBudget(command, 'sentences', 1))
    .option('--why', WHY_HELP)
    .option('--max-length <n>', 'give all sentences of at most n terminals', wholeNumber(0))
    .addOption(new Option('--random', 'sample distinct sentences at random').conflicts(['all', 'maxLength', 'why']))
    .option('--seed <s>', 'with --random: the same seed gives the same sentences', wholeNumber(0))
    .option('--size <n>', `with --random: aim at n terminals (default: ${DEFAULT_SIZE})`, wholeNumber(1))
    .option('--out <folder>', 'write each sentence to a new file there, and print its path')
    .option('--extension <ext>', 'with --out: how the file names end (default: txt)', extension);
  withExamples(command, [
    'derive ammeraal "value of 34 + 45 * (67+89) is"',
    'derive ammeraal "value of 2 * 3 is" --show steps',
    'derive anbncn --max-length 12',
    'derive anbncn --random --seed 1 --size 30 --limit 3',
    'derive pascal-subset --random --size 60',
  ]);
}

function extension(text: string): string {
  if (/^\.?\w[\w.-]*$/.test(text)) return text.replace(/^\./, '');
  throw new InvalidArgumentError('It must be letters and digits, such as ts.');
}

async function run(argument: string, notion: string | undefined, flags: Flags): Promise<void> {
  const { maxLength, random, size = DEFAULT_SIZE, out, seed = Math.floor(Math.random() * 1e6) } = flags;
  if (!random && (flags.seed ?? flags.size) !== undefined) throw new UsageError('--seed and --size need --random');
  if (out === undefined && flags.extension !== undefined) throw new UsageError('--extension needs --out');
  const drawing = random ? { seed, size } : undefined;
  const query: Pick<Query, 'start' | 'no' | 'quest' | 'reading'> = isAttributeGrammar(grammarPath(argument))
    ? (await import('./derive-attribute.js')).attributeQuery(argument, notion, flags, drawing)
    : twoLevelQuery(argument, notion, flags, drawing);
  const write = out === undefined ? undefined : numberedFiles(out, flags.extension ?? 'txt');
  if (random && flags.seed === undefined) tell(`--seed ${seed} gives these again`, 'dim');
  const within = maxLength === undefined ? '' : ` of at most ${maxLength} terminals`;
  await report(
    {
      ...query,
      describe: textOf,
      no: query.no + within,
      defaultLimit: maxLength === undefined ? 1 : Infinity,
      store: write && (({ text }) => write(`${text}\n`)),
    },
    flags,
  );
  const grammar = query.quest?.grammar;
  const isWhole = notion === undefined && maxLength === undefined;
  if (grammar && isWhole && !flags.json && process.exitCode === EXIT.no) tellHints(grammar);
}

function twoLevelQuery(
  argument: string,
  notion: string | undefined,
  flags: Flags,
  random: { seed: number; size: number } | undefined,
): Pick<Query, 'start' | 'no' | 'quest' | 'reading'> {
  const { maxLength, induction } = flags;
  const grammar = openGrammar(argument, flags);
  return {
    start: (options) =>
      random ? sample(grammar, notion, { ...options, ...random }) : derive(grammar, notion, { ...options, maxLength }),
    no: NO.derive,
    quest: { grammar, aim: 'derive', notion, maxLength, induction },
    reading: filesOf(grammar, argument),
  };
}
