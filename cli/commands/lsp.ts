import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { UsageError } from '../exit.js';
import { grammarPath, isAttributeGrammar } from '../files.js';
import { GRAMMAR_HELP, timeoutOption, withExamples, withOption } from '../options.js';

interface Flags {
  readonly language?: string;
  readonly with?: readonly string[];
  readonly timeout?: number;
}

export function define(command: Command): void {
  command
    .description('A language server for grammars, or with --language for the programs of one. An editor starts it.')
    .requiredOption('--stdio', 'speak the Language Server Protocol on standard input and output')
    .option('--language <grammar>', `serve the programs of this grammar: ${GRAMMAR_HELP}`)
    .addOption(withOption())
    .addOption(timeoutOption())
    // Some editors add this, and the protocol's library then ends the server when that process ends.
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .action(run);
  withExamples(command, ['lsp --stdio', 'lsp --stdio --language minijava']);
}

async function run({ language, ...flags }: Flags): Promise<void> {
  if (language === undefined && (flags.with || flags.timeout))
    throw new UsageError('--with and --timeout need --language');
  const path = language === undefined ? undefined : pathOfLanguage(language);
  const { listen } = await import('../lsp/connection.js');
  if (path === undefined) return listen((await import('../lsp/grammars/server.js')).serveGrammars);
  const { servePrograms } = await import('../lsp/programs/server.js');
  listen((connection, client) => servePrograms(connection, client, { ...flags, path }));
}

function pathOfLanguage(argument: string): string {
  if (argument === '-') throw new UsageError('the editor speaks on standard input, so the grammar must be a file');
  const path = grammarPath(argument);
  if (isAttributeGrammar(path)) throw new UsageError('--language needs a two-level grammar');
  return resolve(path);
}
