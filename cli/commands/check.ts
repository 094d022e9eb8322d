import { Option, type Command } from 'commander';
import { checkGrammar, printable, type GrammarReport, type RuleReport } from '../../src/index.js';
import { UsageError } from '../exit.js';
import { grammarOf, isAttributeGrammar, readGrammarText } from '../files.js';
import { GRAMMAR_HELP, timeoutOption, withExamples, withOption, type GrammarFlags } from '../options.js';
import { printDiagnostics, printJson, printLines } from '../output.js';
import { supervised } from '../supervise.js';

const WIDTH = 100;

export function define(command: Command): void {
  command
    .description('Reports on a .wg, .ag or .eag grammar without running it. Exits with 0 on warnings, 2 on errors.')
    .argument('<grammar>', GRAMMAR_HELP)
    .option('--cross-references', 'list for each member the heads that it can meet')
    .addOption(
      new Option('--show <form>', 'print an attribute grammar with all that it implies written out').choices(['ag']),
    )
    .addOption(timeoutOption())
    .option('--json', 'print one JSON object')
    .addOption(withOption())
    .action(run);
  withExamples(command, ['check ammeraal', 'check ammeraal --cross-references']);
}

async function run(
  argument: string,
  flags: GrammarFlags & { crossReferences?: boolean; show?: 'ag'; json?: boolean },
): Promise<void> {
  const { name, content } = readGrammarText(argument, flags.encoding);
  if (isAttributeGrammar(name)) {
    if (flags.crossReferences) throw new UsageError('--cross-references is for two-level grammars');
    if (flags.with) throw new UsageError('--with is for two-level grammars');
    const { checkAttributeGrammar } = await import('./check-attribute.js');
    return supervised(() => checkAttributeGrammar({ name, content }, flags));
  }
  if (flags.show) throw new UsageError('--show ag is for attribute grammars');
  const report = checkGrammar(grammarOf({ name, content }, flags), flags);
  if (flags.json) return printJson(report);
  printDiagnostics(report.diagnostics);
  if (flags.crossReferences) printLines(crossReferences(report.rules));
  printLines(summary(report));
}

const BOUNDS = ['neither left- nor right-bound', 'left-bound only', 'right-bound only', 'left- and right-bound'];

const BOUNDS_EXPLAINED = [
  '  (Left-bound: each alternative has every metanotion of the head. Right-bound: the head has every',
  '  metanotion of the alternatives. A rule need be neither: wgram runs all four kinds.)',
];

function boundOf({ leftBound, rightBound }: RuleReport): string {
  return BOUNDS[Number(leftBound) + 2 * Number(rightBound)]!;
}

function* summary({ diagnostics, rules }: GrammarReport): Generator<string> {
  for (const bound of BOUNDS.toReversed()) {
    const places = [...rules.keys()].filter((place) => boundOf(rules[place]!) === bound);
    if (places.length > 0) yield* wrapped(`${bound}: `, namesOf(rules, places), '  ');
  }
  if (rules.some(({ leftBound, rightBound }) => !leftBound || !rightBound)) yield* BOUNDS_EXPLAINED;
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning').length;
  const counted = (count: number, noun: string): string => `${count || 'no'} ${noun}${count === 1 ? '' : 's'}`;
  yield `${counted(rules.length, 'hyper-rule')}, ${counted(warnings, 'warning')}`;
}

function* crossReferences(rules: readonly RuleReport[]): Generator<string> {
  for (const rule of rules) {
    yield printable(`${rule.head}  [${rule.name}, ${boundOf(rule)}]`);
    for (const { text, heads, terminal, empty } of rule.members ?? []) {
      const ways = [...namesOf(rules, heads), ...(terminal ? ['a terminal'] : []), ...(empty ? ['empty'] : [])];
      yield* wrapped(`  ${text}  →  `, ways.length > 0 ? ways : ['nothing'], '      ');
    }
  }
  yield '';
}

/** Three or more rules in a row are named by the first and the last. */
function namesOf(rules: readonly RuleReport[], places: readonly number[]): string[] {
  const names: string[] = [];
  for (let first = 0, last; first < places.length; first = last + 1) {
    for (last = first; places[last + 1] === places[last]! + 1;) last++;
    if (last === first + 1) last = first;
    const [from, to] = [rules[places[first]!]!.name, rules[places[last]!]!.name];
    names.push(last === first ? from : `${from} to ${to}`);
  }
  return [...new Set(names)];
}

function* wrapped(start: string, items: readonly string[], indent: string): Generator<string> {
  let line = start + items[0]!;
  for (const item of items.slice(1)) {
    if (line.length + item.length + 3 <= WIDTH) line += `, ${item}`;
    else {
      yield printable(`${line},`);
      line = indent + item;
    }
  }
  yield printable(line);
}
