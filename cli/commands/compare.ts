import type { Command } from 'commander';
import {
  backends,
  classify,
  evaluate,
  loadAttributeGrammar,
  type AttributeGrammar,
  type Evaluation,
} from '../../src/attribute/index.js';
import { derive, limits, loadGrammar, printable, type Diagnostic, type Verdict } from '../../src/index.js';
import { openAttributeGrammar, withEvaluation, type EvaluationFlags } from '../attribute.js';
import { EXIT, UsageError } from '../exit.js';
import { isAttributeGrammar, readInput, readText, type Text } from '../files.js';
import { withExamples } from '../options.js';
import { print, printDiagnostics, printJson, tell } from '../output.js';
import { shippedPath } from '../shipped.js';
import { startClock } from '../supervise.js';

/** One way of coming to the value. */
export interface BackendRow extends Partial<Evaluation['work']> {
  readonly method: string;
  readonly verdict: Verdict | 'refused';
  readonly text?: string;
  readonly milliseconds?: number;
  /** Why there is no value. */
  readonly reason?: string;
}

const MAX_VALUE_WIDTH = 32;

export function define(command: Command): void {
  command
    .description(
      "Finds the value of an expression by Ammeraal's two-level grammar and by each attribute backend, and fails if any " +
        'two disagree. Given an attribute grammar and an input, sets the backends side by side on those.',
    )
    .usage('[options] <expression>\n       wgram compare [options] <grammar> [input]')
    .argument('<subject>', 'an expression of digits, +, * and brackets; or, with an input, an attribute grammar')
    .argument('[input]', 'a file, or - for standard input')
    .action(run);
  withExamples(withEvaluation(command), ['compare "34 + 45 * (67+89)"', 'compare knuth-binary --text 1101.01']);
}

function run(subject: string, path: string | undefined, flags: EvaluationFlags): void {
  const isExpression = (path ?? flags.text ?? shippedPath(subject)) === undefined && !isAttributeGrammar(subject);
  if (isExpression && flags.term) throw new UsageError("--term needs an attribute grammar: Ammeraal's has no terms");
  const grammar = isExpression ? arithmetic() : openAttributeGrammar(subject);
  const input = isExpression ? { name: 'expression', content: subject } : readInput(path, flags.text);
  const classes = classify(grammar);
  let rejection: readonly Diagnostic[] = [];
  const rows = backends.map((backend): BackendRow => {
    const { holds, reason } = classes.backends[backend];
    if (!holds) return { method: backend, verdict: 'refused', reason };
    const { term, timeout, maxSteps } = flags;
    const options = { backend, term, timeout, maxSteps, name: input.name };
    const [{ verdict, text, diagnostics, work }, milliseconds] = timed(() => evaluate(grammar, input.content, options));
    if (verdict === 'no' && rejection.length === 0) rejection = diagnostics;
    const outcome = verdict === 'yes' ? { text } : { reason: diagnostics[0]!.message };
    return { method: backend, verdict, ...outcome, ...work, milliseconds };
  });
  // Only an expression may go into the notion: a capital in it would be an unknown there.
  if (isExpression && rows.some(({ verdict }) => verdict === 'yes')) rows.unshift(ammeraal(subject, flags));

  const { verdict, dispute } = judge(rows);
  process.exitCode = EXIT[verdict];
  if (flags.json) printJson({ verdict, agree: dispute === undefined, methods: rows, diagnostics: rejection });
  else if (dispute || rejection.length === 0) printTable(rows);
  if (dispute) tell(dispute, 'red');
  printDiagnostics(rejection);
}

/** A method that was cut off, or that refused the grammar, disagrees with none. */
export function judge(rows: readonly BackendRow[]): { verdict: Verdict; dispute?: string } {
  const [first, ...others] = rows.filter(({ verdict }) => verdict === 'yes' || verdict === 'no');
  const dissenter = others.find(({ verdict, text }) => verdict !== first!.verdict || text !== first!.text);
  if (dissenter) return { verdict: 'no', dispute: `${first!.method} and ${dissenter.method} disagree` };
  if (first?.verdict === 'no') return { verdict: 'no' };
  return { verdict: rows.some(({ verdict }) => verdict === 'undecided') ? 'undecided' : 'yes' };
}

function arithmetic(): AttributeGrammar {
  const { content, name } = shipped('arithmetic.ag');
  return loadAttributeGrammar(content, name);
}

/** Not a file of the same name that happens to lie in the current folder. */
function shipped(file: string): Text {
  return readText(shippedPath(file)!, limits.grammarBytes);
}

function ammeraal(expression: string, { timeout, maxSteps }: EvaluationFlags): BackendRow {
  const { content, name } = shipped('ammeraal.wg');
  const grammar = loadGrammar(content, name);
  const [{ search, answer }, milliseconds] = timed(() => {
    const search = derive(grammar, `value of ${expression} is`, { limit: 1, timeout, maxSteps });
    return { search, answer: [...search][0] };
  });
  const { verdict, steps, cutOff } = search;
  const reason = cutOff && `undecided: cut off (${cutOff.reason})`;
  return { method: 'ammeraal', verdict, text: answer?.text, reason, steps, milliseconds };
}

function timed<T>(work: () => T): [result: T, milliseconds: number] {
  // Each method has the whole of --timeout.
  startClock();
  const started = performance.now();
  return [work(), Math.round(100 * (performance.now() - started)) / 100];
}

function printTable(rows: readonly BackendRow[]): void {
  const heading = ['method', 'value', 'steps', 'attributes', 'passes', 'graph nodes', 'ms'];
  const cells = rows.map((row) => {
    const figures = [row.steps, row.attributes, row.passes, row.graphNodes, row.milliseconds?.toFixed(1)];
    return [
      row.method,
      row.text === undefined ? row.verdict : abridged(row.text),
      ...figures.map((one) => String(one ?? '-')),
    ];
  });
  const widths = heading.map((title, column) => Math.max(title.length, ...cells.map((row) => row[column]!.length)));
  const line = (row: readonly string[]): string =>
    row.map((cell, column) => (column < 2 ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!))).join('  ');
  print(line(heading), 'bold');
  for (const row of cells) print(line(row));
  for (const { method, reason } of rows) if (reason !== undefined) tell(`${method}: ${printable(reason)}`, 'dim');
}

function abridged(text: string): string {
  const characters = [...printable(text.slice(0, 4 * MAX_VALUE_WIDTH).replaceAll('\n', '; '))];
  return characters.length > MAX_VALUE_WIDTH
    ? `${characters.slice(0, MAX_VALUE_WIDTH - 1).join('')}…`
    : characters.join('');
}
