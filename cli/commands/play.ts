import { InvalidArgumentError, Option, type Command } from 'commander';
import { GRAMMAR_HELP, withExamples, withOption, type GrammarFlags } from '../options.js';
import { print, tell } from '../output.js';
import { catalogueFor } from '../play/catalogue.js';
import { serveSite } from '../play/server.js';
import { siteOf, writeSite } from '../play/site.js';

/** The browser keeps drafts by port, so the default is a fixed one. */
const DEFAULT_PORT = 1965;

export function define(command: Command): void {
  command
    .description('Serves the playground, a page for writing and running grammars, on 127.0.0.1. Ctrl-C ends it.')
    .argument('[grammar]', `${GRAMMAR_HELP} (default: an example)`)
    .argument('[notion]', "the notion to derive (default: the grammar's start)")
    .addOption(new Option('--port <n>', `0 takes a free one (default: ${DEFAULT_PORT})`).argParser(port))
    .addOption(new Option('--out <folder>', 'write the page there as a static site instead').conflicts('port'))
    .addOption(withOption())
    .action(run);
  withExamples(command, ['play', 'play ammeraal "value of 6 * 7 is"', 'play anbncn --out site']);
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}

async function run(
  grammar: string | undefined,
  notion: string | undefined,
  { port = DEFAULT_PORT, out, ...flags }: GrammarFlags & { port?: number; out?: string },
): Promise<void> {
  const site = siteOf(catalogueFor(grammar, notion, flags));
  if (out !== undefined) return print(writeSite(site, out));
  print(await serveSite(site, port));
  tell('Open that address in a browser. Ctrl-C ends the server.', 'dim');
}
