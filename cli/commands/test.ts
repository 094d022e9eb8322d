import type { Command } from 'commander';
import { SourceError, limits, printable, type Diagnostic, type Grammar } from '../../src/index.js';
import { RuleUsage } from '../../src/internal.js';
import { diskCache } from '../cache.js';
import { explain } from '../ending.js';
import { EXIT, UsageError } from '../exit.js';
import { tolerating, type JsonError } from '../failure.js';
import { grammarOf, readText, readTwoLevelText, type Text } from '../files.js';
import { GRAMMAR_HELP, timeoutOption, wholeNumber, withExamples, withOption, type BudgetFlags } from '../options.js';
import { print, printJson, printLines, tell } from '../output.js';
import { startClock } from '../supervise.js';
import { ask, outcomeLines } from '../wgt/ask.js';
import { grammarWithRules } from '../wgt/grammar.js';
import { readExamples, type Example, type Question } from '../wgt/read.js';

interface Flags extends BudgetFlags {
  readonly coverage?: boolean;
}

/** A question whose outcome is not the one that its example expects. Both outcomes are lines of the format. */
interface Mismatch {
  readonly file: string;
  readonly line: number;
  readonly title: string;
  readonly expected: readonly string[];
  readonly found: readonly string[];
}

export function define(command: Command): void {
  command
    .description('Runs files of examples: texts that a grammar must accept, or reject with certain faults.')
    .usage('[options] <grammar> <files...>')
    .argument('<grammar>', `${GRAMMAR_HELP}; leave it out if each example has its own rules`)
    .argument('[files...]', '.wgt files, or - for standard input')
    .option('--coverage', 'list the alternatives that no accepted example uses')
    .addOption(timeoutOption())
    .option('--max-steps <n>', 'give up on a question after n steps', wholeNumber(1))
    .option('--json', 'print one JSON object')
    .addOption(withOption())
    .addHelpText('after', '\nA file of examples:\n  === a name must be declared\n  var x; use y;\n  --- no 1:12')
    .action(run);
  withExamples(command, ['test declared examples.wgt', 'test mine.wg tests/*.wgt --coverage']);
}

function run(first: string, others: string[], flags: Flags): void {
  const hasGrammar = !/\.wgt$/i.test(first);
  const paths = hasGrammar ? others : [first, ...others];
  if (paths.length === 0) throw new UsageError('name a file of examples after the grammar');
  if (first === '-' && paths.includes('-')) throw new UsageError('standard input cannot be both grammar and examples');
  if (flags.coverage && !hasGrammar) throw new UsageError('--coverage needs a grammar before the files');
  const tester = new Tester(hasGrammar ? readTwoLevelText(first) : undefined, flags);
  for (const path of paths) tester.runFile(path);
  tester.conclude();
}

class Tester {
  private readonly grammar: Grammar | undefined;
  private readonly coverage: RuleUsage | undefined;
  private readonly cache = diskCache();
  private readonly mismatches: Mismatch[] = [];
  private readonly errors: JsonError[] = [];
  private passed = 0;
  private failed = 0;

  constructor(
    private readonly base: Text | undefined,
    private readonly flags: Flags,
  ) {
    this.grammar = base && grammarOf(base, { with: flags.with });
    this.coverage = flags.coverage ? new RuleUsage(this.grammar!) : undefined;
  }

  /** A file or an example that cannot be read does not stop the others. */
  runFile(path: string): void {
    tolerating(this.errors, () => {
      const { name, content } = readText(path, limits.inputBytes, this.flags.encoding);
      for (const example of readExamples(content, name)) {
        if (tolerating(this.errors, () => this.passes(example, name))) this.passed++;
        else this.failed++;
      }
    });
  }

  conclude(): void {
    const { passed, failed, mismatches, errors, coverage } = this;
    const unused = coverage?.unused();
    process.exitCode = errors.length > 0 ? EXIT.error : failed > 0 ? EXIT.no : EXIT.yes;
    if (this.flags.json) return printJson({ passed, failed, failures: mismatches, unused, errors });
    if (unused) printLines(coverageLines(unused, coverage!.alternatives));
    print(`${passed} passed, ${failed} failed`, failed > 0 ? 'red' : undefined);
  }

  private passes(example: Example, file: string): boolean {
    startClock();
    const { base, flags } = this;
    const grammar = example.rules === undefined ? this.grammar : grammarWithRules(example, file, base, flags.with);
    if (grammar === undefined)
      throw new UsageError(`${file}:${example.line}: this example has no rules; name a grammar before the files`);
    return example.questions.filter((question) => !this.holds(grammar, question, example, file)).length === 0;
  }

  private holds(grammar: Grammar, question: Question, example: Example, file: string): boolean {
    const { flags, coverage } = this;
    const { timeout, maxSteps } = flags;
    const cache = grammar === this.grammar ? this.cache : undefined;
    const line = example.questions.length > 1 ? question.line : example.line;
    startClock();
    const { passed, found, answers, search } = placed(file, question.line, () =>
      ask(grammar, question, { timeout, maxSteps, cache, derivations: coverage !== undefined }),
    );
    for (const { derivation } of passed ? answers : []) if (derivation) coverage!.add(derivation);
    if (passed) return true;
    const { title } = example;
    const mismatch = { file, line, title, expected: outcomeLines(question.expected), found: outcomeLines(found) };
    this.mismatches.push(mismatch);
    if (!flags.json) printMismatch(mismatch);
    if (search.cutOff) tell(`  ${explain(search.cutOff, search.steps, flags)}`, 'yellow');
    return false;
  }
}

/** An error in a query is reported at the line that asks it. */
function placed<T>(file: string, line: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw new SourceError(error.diagnostics.map((one) => ({ ...one, file, line, column: 1 })));
  }
}

function printMismatch({ file, line, title, expected, found }: Mismatch): void {
  const labelled = (label: string, lines: readonly string[]): string[] =>
    lines.map((text, at) => printable(`  ${(at === 0 ? label : '').padEnd(10)}${text}`));
  print(printable(`${file}:${line}: failed: ${title}`), 'bold');
  printLines([...labelled('expected', expected), ...labelled('found', found)]);
}

function* coverageLines(unused: readonly Diagnostic[], alternatives: number): Generator<string> {
  for (const { file, line, column, message } of unused)
    yield printable(`${file}:${line}:${column}: unused: ${message}`);
  yield `${alternatives - unused.length} of ${alternatives} alternatives are used`;
}
