import { Option, type Command } from 'commander';
import { derive, sample, type Coverage, type SampleOptions } from '../../src/index.js';
import { NO, missesSize } from '../../src/internal.js';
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
import { printDiagnostics, tell } from '../output.js';
import { report, type CommandQuery, type SearchFlags } from '../report.js';
import { anySeed, extension } from '../sampling.js';
import { numberedFiles } from '../save.js';

interface Flags extends SearchFlags {
  readonly maxLength?: number;
  readonly random?: boolean;
  readonly wrong?: boolean;
  readonly cover?: boolean;
  readonly seed?: number;
  readonly size?: number;
  readonly out?: string;
  readonly extension?: string;
}

const DEFAULT_SIZE = 20;
const NOT_AT_RANDOM = ['all', 'maxLength', 'why'];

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
    .addOption(new Option('--random', 'sample distinct sentences at random').conflicts(NOT_AT_RANDOM))
    .addOption(
      new Option('--wrong', 'with --random: texts with the right syntax and just one fault').conflicts([
        ...NOT_AT_RANDOM,
        'cover',
        'show',
        'proof',
      ]),
    )
    .addOption(new Option('--cover', 'a few sentences that between them use each alternative').conflicts(NOT_AT_RANDOM))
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
    'derive pl0 --random --wrong --size 40',
    'derive pl0 --cover',
  ]);
}

async function run(argument: string, notion: string | undefined, flags: Flags): Promise<void> {
  const { maxLength, wrong, cover, size = DEFAULT_SIZE, out, seed = anySeed() } = flags;
  const isRandom = flags.random || wrong || cover;
  if (!isRandom && (flags.seed ?? flags.size) !== undefined) throw new UsageError('--seed and --size need --random');
  if (out === undefined && flags.extension !== undefined) throw new UsageError('--extension needs --out');
  const sampling = isRandom ? { seed, size, wrong, cover } : undefined;
  const query: Pick<CommandQuery, 'start' | 'no' | 'quest' | 'reading'> = isAttributeGrammar(grammarPath(argument))
    ? (await import('./derive-attribute.js')).attributeQuery(argument, notion, flags, sampling)
    : twoLevelQuery(argument, notion, flags, sampling);
  const write = out === undefined ? undefined : numberedFiles(out, flags.extension ?? 'txt');
  if (isRandom && flags.seed === undefined) tell(`--seed ${seed} gives these again`, 'dim');
  const within = maxLength === undefined ? '' : ` of at most ${maxLength} terminals`;
  const sizes: number[] = [];
  let search: ReturnType<CommandQuery['start']> | undefined;
  await report(
    {
      ...query,
      start: (options) => (search = query.start(options)),
      describe: textOf,
      no: query.no + within,
      defaultLimit: maxLength === undefined && !cover ? 1 : Infinity,
      store: write && (({ text }) => write(text.endsWith('\n') ? text : `${text}\n`)),
      remark: ({ size, rejection }, file) => {
        sizes.push(size!);
        if (rejection && !flags.json)
          printDiagnostics([{ ...rejection, file: file ?? `sample ${sizes.length}`, severity: 'note' }]);
      },
    },
    flags,
  );
  if (search?.coverage && !flags.json) tellCoverage(search.coverage);
  if (flags.size !== undefined && !cover) tellMisses(sizes, size);
  const grammar = query.quest?.grammar;
  const isWhole = notion === undefined && maxLength === undefined;
  if (grammar && isWhole && !flags.json && process.exitCode === EXIT.no) tellHints(grammar);
}

function tellCoverage({ covered, missing }: Coverage): void {
  printDiagnostics(missing);
  const advice = missing.length > 0 ? ': slips in the grammar, or too rare for this --size' : '';
  tell(`${covered} covered, ${missing.length} missing${advice}`, missing.length > 0 ? 'yellow' : 'dim');
}

function tellMisses(sizes: readonly number[], size: number): void {
  const missed = sizes.filter((each) => missesSize(each, size)).sort((a, b) => a - b);
  if (missed.length === 0) return;
  const [least, most] = [missed[0]!, missed.at(-1)!];
  const range = least === most ? least : `${least} to ${most}`;
  tell(
    `${missed.length} of ${sizes.length} missed --size ${size}, with ${range} terminals: no nearer ones turned up`,
    'yellow',
  );
}

function twoLevelQuery(
  argument: string,
  notion: string | undefined,
  flags: Flags,
  random: Pick<SampleOptions, 'seed' | 'size' | 'wrong' | 'cover'> | undefined,
): Pick<CommandQuery, 'start' | 'no' | 'quest' | 'reading'> {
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
