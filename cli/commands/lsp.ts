import { Option, type Command } from 'commander';
import { withExamples } from '../options.js';

export function define(command: Command): void {
  command
    .description('A language server for .wg, .ag and .eag files. An editor starts it.')
    .requiredOption('--stdio', 'speak the Language Server Protocol on standard input and output')
    // Some editors add this, and the protocol's library then ends the server when that process ends.
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .action(run);
  withExamples(command, ['lsp --stdio']);
}

async function run(): Promise<void> {
  const [{ listen }, { serveGrammars }] = await Promise.all([
    import('../lsp/connection.js'),
    import('../lsp/grammars/server.js'),
  ]);
  listen(serveGrammars);
}
