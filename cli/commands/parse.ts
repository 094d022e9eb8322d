import type { Command } from 'commander';
import { flatTree, parse, type ParseAnswer } from '../../src/index.js';
import { NO, Stopped } from '../../src/internal.js';
import { bindingsOf } from '../answers.js';
import { stop } from '../ending.js';
import { EXIT, UsageError } from '../exit.js';
import { isFailure, tellFailure } from '../failure.js';
import { filesOf, openGrammar, readInput } from '../files.js';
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
import { expectJson, jsonOf, printJson } from '../output.js';
import { report, type SearchFlags } from '../report.js';
import { startClock, supervised } from '../supervise.js';
import { checkView } from '../views.js';

interface Flags extends SearchFlags {
  readonly text?: string;
  readonly notion?: string;
}

/** Of the exit codes that several files get, the one that comes first here is the command's. */
const GRAVEST_FIRST = [EXIT.interrupted, EXIT.error, EXIT.no, EXIT.undecided, EXIT.yes];

export function define(command: Command): void {
  command
    .description('Decides whether a text is a terminal production of a notion, and if not, lists its faults.')
    .argument('<grammar>', GRAMMAR_HELP)
    .argument('[inputs...]', 'files, each judged alone; or - for standard input')
    .option('--text <text>', 'the input itself, in place of a file')
    .option('--notion <notion>', "a hypernotion, whose metanotions are unknowns (default: the grammar's start)")
    .option('--max-errors <n>', 'report at most n faults of each input (default: 20)', wholeNumber(1))
    .option('--ambiguity', 'also tell of each smallest phrase that has two derivations')
    .addOption(withOption())
    .action(run);
  withDerivations(withBudget(command, 'derivations', 1), ['json']).option('--why', WHY_HELP);
  withExamples(command, [
    'parse anbncn --text aabbcc --show tree',
    'parse declared --text "var x; use y;" --why',
    'parse ammeraal --text 42 --notion "value of 6 * D is"',
  ]);
}

async function run(argument: string, paths: string[], flags: Flags): Promise<void> {
  if ([argument, ...paths].filter((path) => path === '-').length > 1)
    throw new UsageError(`standard input cannot be ${argument === '-' ? 'both grammar and input' : 'read twice'}`);
  if (paths.length > 1) {
    checkView(flags);
    if (flags.text !== undefined) throw new UsageError('give files or --text TEXT, not both');
    if (flags.proof !== undefined || flags.show === 'svg')
      throw new UsageError(`${flags.show === 'svg' ? '--show svg' : '--proof'} is for one input`);
  }
  const grammar = openGrammar(argument, { with: flags.with });
  const judge = async (path: string | undefined): Promise<void> => {
    const { notion, maxErrors, ambiguity, induction } = flags;
    const { name, content } = readInput(path, flags.text, flags.encoding);
    const [tree, file] = [flags.show === 'json', paths.length > 1 ? name : undefined];
    await report(
      {
        start: (options) => parse(grammar, content, { ...options, name, notion, maxErrors, ambiguity, tree }),
        describe: bindingsOf,
        no: NO.parse,
        quest: { grammar, notion, text: content, induction },
        defaultLimit: 1,
        reading: [...filesOf(grammar, argument), ...(path === undefined ? [] : [path])],
        file,
        showJson: (answer: ParseAnswer) => jsonOf({ file, ...flatTree(answer.tree!) }),
      },
      flags,
    );
  };
  let isRejected: boolean;
  if (paths.length > 1) {
    const codes = await judgeEach(paths, judge, flags);
    process.exitCode = GRAVEST_FIRST.find((code) => codes.has(code));
    isRejected = codes.has(EXIT.no) && !codes.has(EXIT.interrupted);
  } else {
    await judge(paths[0]);
    isRejected = process.exitCode === EXIT.no;
  }
  if (isRejected && !flags.json) tellHints(grammar);
}

/** Gives the exit codes of the files. Only Ctrl-C keeps the files after one from being judged. */
async function judgeEach(paths: string[], judge: (path: string) => Promise<void>, flags: Flags): Promise<Set<unknown>> {
  const codes = new Set<unknown>();
  for (const path of paths) {
    process.exitCode = undefined;
    startClock();
    expectJson();
    try {
      await supervised(() => judge(path));
    } catch (error) {
      if (error instanceof Stopped) stop(error.reason, flags);
      else if (isFailure(error)) {
        const errors = tellFailure(error);
        if (flags.json) printJson({ file: path, errors });
        process.exitCode = EXIT.error;
      } else throw error;
    }
    if (codes.add(process.exitCode).has(EXIT.interrupted)) break;
  }
  return codes;
}
