import { existsSync, statSync } from 'node:fs';
import { Option, type Command } from 'commander';
import { printable } from '../../src/index.js';
import {
  Fuzzing,
  Random,
  Stopped,
  attributeLanguageOf,
  languageOf,
  type Finding,
  type Language,
} from '../../src/internal.js';
import { openAttributeGrammar } from '../attribute.js';
import { diskCache } from '../cache.js';
import { explain } from '../ending.js';
import { EXIT, UsageError } from '../exit.js';
import { grammarPath, isAttributeGrammar, openGrammar } from '../files.js';
import { Compiler, PLACEHOLDER, type CompilerRun } from '../fuzz/compiler.js';
import { FindingFiles, headlineOf } from '../fuzz/findings.js';
import { GRAMMAR_HELP, seconds, wholeNumber, withExamples, withOption, type GrammarFlags } from '../options.js';
import { print, printJson, showStatus, tell } from '../output.js';
import { anySeed, extension } from '../sampling.js';
import { millisecondsLeft, startClock, supervised } from '../supervise.js';

interface Flags extends GrammarFlags {
  readonly notion?: string;
  readonly seed?: number;
  readonly size: number;
  readonly limit: number;
  readonly wrong?: boolean;
  readonly timeout?: number;
  readonly patience: number;
  readonly out: string;
  readonly extension: string;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .usage('[options] <grammar> -- <command...>')
    .description(
      'Runs a command on right programs and on wrong ones, and saves each disagreement, shrunk. The command takes a program by exiting with 0.',
    )
    .argument('<grammar>', GRAMMAR_HELP)
    .argument('<command...>', `after --: what to run, with no shell; ${PLACEHOLDER} stands for the program's file`)
    .option('--notion <notion>', "what the programs are (default: the grammar's start)")
    .addOption(withOption())
    .option('--seed <s>', 'the same seed gives the same programs', wholeNumber(0))
    .option('--size <n>', 'aim at n terminals', wholeNumber(1), 100)
    .option('--limit <n>', 'draw n programs', wholeNumber(1), 100)
    .option('--wrong', 'draw only wrong ones')
    .addOption(new Option('--random').hideHelp())
    .option('--timeout <seconds>', 'stop after this long (default: no limit)', seconds)
    .option('--patience <seconds>', 'a run that takes longer has hung', seconds, 10)
    .option('--out <folder>', 'where the findings go', 'findings')
    .option('--extension <ext>', 'how the file names end', extension, 'txt')
    .option('--json', 'print one JSON object')
    .action(run);
  withExamples(command, [
    'fuzz xml --extension xml -- xmllint --noout {}',
    'fuzz minijava --extension java -- javac {}',
  ]);
}

async function run(argument: string, command: string[], flags: Flags): Promise<void> {
  const { seed = anySeed(), size, out } = flags;
  if (!command.slice(1).some((word) => word.includes(PLACEHOLDER)))
    throw new UsageError(
      `the command needs ${PLACEHOLDER} where the program's file is to stand, as in: -- cc -c ${PLACEHOLDER}`,
    );
  if (existsSync(out) && !statSync(out).isDirectory()) throw new UsageError(`${out} is not a folder`);
  startClock(flags.timeout ?? Infinity);
  const random = new Random(seed);
  const fuzzing = new Fuzzing<unknown, CompilerRun>(open(argument, flags, random), flags, random);
  const setting = `drawn:   from ${argument}, with --seed ${seed} --size ${size}\ncommand: ${JSON.stringify(command)}`;
  const findings = new FindingFiles(out, flags.extension, setting);
  if (flags.seed === undefined) tell(`--seed ${seed} gives these again`, 'dim');
  let stop: Stopped['reason'] | undefined;
  try {
    await drive(fuzzing, new Compiler(command, flags.extension, flags.patience), findings, flags);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    stop = error.reason;
  } finally {
    if (fuzzing.unfinished) findings.save(fuzzing.unfinished, false);
    showStatus(undefined);
  }
  conclude(fuzzing, findings, stop, { ...flags, seed });
}

function open(argument: string, flags: Flags, random: Random): Language<unknown> {
  if (!isAttributeGrammar(grammarPath(argument)))
    return languageOf(openGrammar(argument, flags), flags.notion, { cache: diskCache() }, random);
  if (flags.notion !== undefined || flags.with) throw new UsageError('--notion and --with are for two-level grammars');
  return attributeLanguageOf(openAttributeGrammar(argument, flags.encoding), random);
}

/** Throws `Stopped` at a signal or a limit. */
async function drive(
  fuzzing: Fuzzing<unknown, CompilerRun>,
  compiler: Compiler,
  findings: FindingFiles,
  flags: Flags,
): Promise<void> {
  let stop: Stopped['reason'] | undefined;
  const stopFor = (reason: Stopped['reason']) => (): void => {
    stop ??= reason;
    compiler.kill();
  };
  // The command has a process group of its own, which the terminal's signals do not reach.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stopFor('aborted'));
  setTimeout(stopFor('timeout'), Math.min(millisecondsLeft(), 2 ** 31 - 1)).unref();
  const trials = fuzzing.run();
  for (let outcome: CompilerRun | undefined; stop === undefined;) {
    const next = supervised(() => {
      let next = trials.next(outcome!);
      while (!next.done && next.value === undefined) next = trials.next(outcome!);
      return next.value;
    });
    if (next === undefined) return;
    if (typeof next === 'object') {
      const { file } = findings.save(next, true);
      if (!flags.json) print(`${file}: ${headlineOf(next)}`);
      continue;
    }
    const { right, wrong, unfinished } = fuzzing;
    const shrinking = unfinished ? `; shrinking one, now of ${unfinished.size} terminals` : '';
    showStatus(`${right + wrong} of ${flags.limit} programs, ${findings.saved.length} found${shrinking}`);
    outcome = await compiler.run(next);
  }
  throw new Stopped(stop);
}

function conclude(
  fuzzing: Fuzzing<unknown, CompilerRun>,
  findings: FindingFiles,
  stop: Stopped['reason'] | undefined,
  flags: Flags,
): void {
  const { right, wrong, ending } = fuzzing;
  if (typeof ending === 'object') refuse(ending.refusal);
  const groups = findings.groups();
  const verdict = groups.length > 0 ? 'no' : stop === undefined && right + wrong > 0 ? 'yes' : 'undecided';
  const cutOff = stop && { reason: stop, workingOn: '' };
  process.exitCode = stop === 'aborted' ? EXIT.interrupted : EXIT[verdict];
  if (flags.json) {
    const entries = groups.flatMap((group, number) =>
      group.map(({ file, text, size, fault, outcome: { kind, output } }) => {
        return { kind, group: number + 1, file, text, size, rejection: fault?.rejection, output };
      }),
    );
    printJson({ verdict, seed: flags.seed, right, wrong, findings: entries, cutOff });
  } else {
    const found = findings.saved.length;
    print(
      `${found > 0 ? '\n' : ''}${right} right and ${wrong} wrong programs: ${found || 'no'} disagreement${found === 1 ? '' : 's'}`,
      'bold',
    );
    for (const group of groups)
      print(
        `${String(group.length).padStart(4)} ${group[0]!.outcome.kind}: ${headlineOf(group[0]!)}\n     shortest: ${group[0]!.file}`,
      );
  }
  if (cutOff) tell(`stopped: ${explain(cutOff, undefined, flags)}`, 'yellow');
  else if (ending === 'no programs')
    tell('no program could be drawn; "wgram derive" says whether the grammar has any', 'yellow');
  else if (wrong === 0 && (right > 1 || flags.wrong))
    tell('no change to a program broke just one condition, so none was wrong', 'yellow');
  else if (ending === 'no more') tell('no more programs turned up', 'dim');
}

function refuse({ text, outcome }: Finding<CompilerRun>): never {
  tell(
    `The shortest program that was tried:\n${text.trimEnd()}\nThe command (${outcome.ending}) printed:\n${outcome.output.trimEnd() || 'nothing'}`,
  );
  throw new UsageError(
    `the command takes none of the first right programs (${printable(outcome.ending)}). Check its arguments, and --extension`,
  );
}
