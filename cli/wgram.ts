import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { printable } from '../src/index.js';
import { Stopped } from '../src/internal.js';
import { stop, type EndingFlags } from './ending.js';
import { EXIT } from './exit.js';
import { isFailure, tellFailure, type JsonError } from './failure.js';
import { encodingOption, withExamples } from './options.js';
import { print, printJson, tell } from './output.js';
import { DEFAULT_TIMEOUT, startClock, supervised } from './supervise.js';

/** `define` adds the arguments, options and action. The action sets `process.exitCode`, or throws. */
type Loader = () => Promise<{ define(command: Command): void }>;

/** Only the command that is called is loaded. */
const COMMANDS: [name: string, summary: string, load: Loader][] = [
  ['derive', 'print the terminal productions of a notion', () => import('./commands/derive.js')],
  ['prove', 'reduce a predicate to empty, solving for its unknowns', () => import('./commands/prove.js')],
  ['parse', 'decide whether a text is a terminal production', () => import('./commands/parse.js')],
  ['test', 'run files of examples against a grammar', () => import('./commands/test.js')],
  ['fuzz', 'test a compiler on right programs and wrong ones', () => import('./commands/fuzz.js')],
  ['explore', 'watch a derivation, steer it, and walk into blind alleys', () => import('./commands/explore.js')],
  ['play', 'write and run grammars in a browser', () => import('./commands/play.js')],
  ['meta', 'print the protonotions of a metanotion', () => import('./commands/meta.js')],
  ['rules', 'print the production rules that the hyper-rules yield', () => import('./commands/rules.js')],
  ['verify', 'check a derivation that --proof saved', () => import('./commands/verify.js')],
  ['eval', 'run an attribute grammar on a text', () => import('./commands/eval.js')],
  ['compare', "set Ammeraal's grammar and every attribute backend side by side", () => import('./commands/compare.js')],
  ['check', 'report on a grammar without running it', () => import('./commands/check.js')],
  ['lsp', 'serve an editor, as a language server', () => import('./commands/lsp.js')],
  [
    'algol68-rules',
    "take the ALGOL 68 Report's rules from its HTML edition",
    () => import('./commands/algol68-rules.js'),
  ],
];

/** A command that ends with a result, and so takes `--json`, works under supervision. */
class Supervised extends Command {
  override createCommand(name?: string): Command {
    return new Supervised(name);
  }

  override action(run: (...args: unknown[]) => void | Promise<void>): this {
    return super.action(async (...args: unknown[]) => {
      const takes = (flag: string): boolean => this.options.some(({ long }) => long === flag);
      if (!takes('--json')) return run(...args);
      const flags = this.opts<EndingFlags>();
      startClock(takes('--timeout') ? (flags.timeout ?? DEFAULT_TIMEOUT) : Infinity);
      try {
        await supervised(() => run(...args));
      } catch (error) {
        if (!(error instanceof Stopped)) throw error;
        stop(error.reason, flags);
      }
    });
  }
}

async function run(args: string[]): Promise<void> {
  if (args.length === 0) return (await import('./welcome.js')).welcome();
  const program = new Supervised('wgram')
    .description('A workbench for two-level (van Wijngaarden) grammars. With no command, lists the shipped grammars.')
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => print(text.trimEnd()),
      writeErr: (text) => tell(text.trimEnd()),
    });
  const called = args.find((word) => word !== 'help');
  for (const [name, summary, load] of COMMANDS) {
    const command = program.command(name).summary(summary).showHelpAfterError(`See "wgram ${name} --help".`);
    if (name !== called) continue;
    (await load()).define(command);
    // Each command that takes an argument reads a file.
    if (command.registeredArguments.length > 0) command.addOption(encodingOption());
  }
  withExamples(program, ['derive ammeraal "value of 34 + 45 * (67+89) is"', 'derive --help']);
  await program.showHelpAfterError('See "wgram --help".').parseAsync(args, { from: 'user' });
}

function fail(error: unknown, json: boolean): void {
  process.exitCode = EXIT.error;
  const message = error instanceof Error ? error.message : String(error);
  let errors: readonly JsonError[] = [{ message }];
  if (error instanceof CommanderError) {
    // Commander has printed its message, or the help or version that was asked for.
    if (error.exitCode === 0) return void (process.exitCode = EXIT.yes);
  } else if (isFailure(error)) errors = tellFailure(error);
  else if (process.env.WGRAM_DEBUG) tell(String(error instanceof Error ? error.stack : error));
  else tell(`wgram: internal error: ${printable(message)}\nPlease report it. WGRAM_DEBUG=1 shows where it arose.`);
  if (json) printJson({ errors });
}

// Script runners put `--` before the arguments that they pass on.
const given = process.argv.slice(2);
const commandAt = given.findIndex((word) => word !== '--' && word !== 'help');
const args = given.filter((word, at) => word !== '--' || (commandAt >= 0 && at > commandAt));
run(args).catch((error: unknown) => fail(error, args.includes('--json')));
