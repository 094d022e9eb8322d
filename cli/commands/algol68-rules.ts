import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { limits, printable } from '../../src/index.js';
import { grammarOf, sectionsOf, type Section, type Slip } from '../algol68/edition.js';
import { UsageError, attempt } from '../exit.js';
import { readText } from '../files.js';
import { withExamples } from '../options.js';
import { tell } from '../output.js';
import { checkWritable, saveAtomically } from '../save.js';

// What is known of the HTML edition of W. B. Kloke and J. M. van der Veer.
const PAGES = [1, 2, 3, 4, 5].map((part) => `report_${part}.html`);
const RULES = 464;
/** Of the mended rules, without their blanks and cross-references. */
const DIGEST = '0ed9c23e206a94b3';
const SLIPS: readonly Slip[] = [
  ['7.3.1.k', 'suhset', 'subset'],
  ['10.1.1.c', /DECSETY\b/, 'DECSETY1'],
  ['10.1.1.c', 'token where', 'token ; where'],
  ['10.1.1.f', 'prelude {i}', 'postlude {i}'],
  // Two members are missing at the start, and the last is optional though it should not be.
  ['10.3.4.3.1.b', /: ([^,]+) option ; ([^{]+\{\w+\}) , (.+) option\./, ': $1 , $2 , $1 option ; $2 , $3 .'],
  ['10.3.4.10.1.b', 'token ;', 'token,'],
  // Cross-references
  ['1.2.3.E', 'TAB {942A}', 'TAB {942D}'],
  ['3.0.1.e', '43a', '48a'],
  ['6.1.1.B', '{c}', '{C}'],
  ['8.0.1.a', '33a', '83a'],
  ['9.2.1.b', /94b/g, '94h'],
  ['10.3.4.1.1.d', 'A343a', 'A348a'],
  ['10.3.4.1.1.o', 'a,h', 'a,b'],
];

const HEADER = `// The rules of the Revised Report on the Algorithmic Language ALGOL 68 (van Wijngaarden et al., 1976).
// The Report may be reproduced only as a whole, so keep this file to yourself.
//
// Try: wgram parse report.wg --with algol68 program.a68
`;

export function define(command: Command): void {
  command
    .description("Writes the rules of the ALGOL 68 Report as a grammar, from your copy of the Report's HTML edition.")
    .argument('<folder>', `the folder that has ${PAGES[0]} to ${PAGES.at(-1)}`)
    .option('--out <file>', 'the file to write', 'report.wg')
    .action(run);
  withExamples(command, ['algol68-rules ~/Downloads/report', 'parse report.wg --with algol68 program.a68']);
}

function run(folder: string, { out }: { out: string }): void {
  const sections = pagesIn(folder).flatMap((path) => sectionsOf(read(path), SLIPS));
  const found = sections.flatMap(({ rules }) => rules).length;
  if (found !== RULES) throw notTheEdition(folder, `its pages have ${found} rules, and the Report has ${RULES}`);
  const text = `${HEADER}\n${grammarOf(sections)}`;
  checkWritable(out);
  // The file may be a copy that its owner has typed in or changed.
  if (statSync(out, { throwIfNoEntry: false })?.size && read(out) !== text)
    throw new UsageError(`will not overwrite ${out}: remove it, or name another file with --out`);
  saveAtomically(out, text);
  tell(printable(`Wrote ${RULES} rules to ${out}. Try: wgram parse ${out} --with algol68 --text "(print(6 * 7))"`));
  if (digestOf(sections) !== DIGEST)
    tell(printable(`Some differ from those of the known edition. "wgram check ${out} --with algol68" finds slips.`));
}

function pagesIn(folder: string): string[] {
  if (!attempt(`read ${folder}`, () => statSync(folder)).isDirectory()) throw notTheEdition(folder, 'it is no folder');
  const missing = PAGES.find((page) => !existsSync(join(folder, page)));
  if (missing) throw notTheEdition(folder, `it has no ${missing}`);
  return PAGES.map((page) => join(folder, page));
}

function notTheEdition(folder: string, reason: string): Error {
  return new UsageError(`${folder} is not the Report's HTML edition: ${reason}. docs/algol68.md says where to get it`);
}

function read(path: string): string {
  return Buffer.from(readText(path, limits.grammarBytes).content).toString();
}

function digestOf(sections: readonly Section[]): string {
  const marks = sections.flatMap(({ rules }) => rules.map((rule) => rule.replace(/\{[^{}]*\}|\s/g, '')));
  return createHash('sha256').update(marks.join('')).digest('hex').slice(0, 16);
}
