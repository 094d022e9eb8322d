/* Puts the question of an example to a grammar, and holds the outcome against the one that is expected. */
import { derive, parse, prove, type Answer, type Grammar, type QueryOptions, type Search } from '../../src/index.js';
import { bindingsOf } from '../answers.js';
import type { ListedFault, TestOutcome, Question } from './read.js';

export interface Result {
  readonly passed: boolean;
  readonly found: TestOutcome;
  readonly answers: readonly Answer[];
  readonly search: Search;
}

/** So many faults are sought beyond those that are expected. */
const FURTHER_FAULTS = 20;

/** The question's own options come before those of the caller. */
export function ask(grammar: Grammar, question: Question, options: QueryOptions): Result {
  const { command, subject, expected } = question;
  const { anyOrder, ...own } = question.options;
  const listed = expected.answers.length;
  // One answer past those that are listed shows that there are more.
  const limit = expected.ending === 'yes' ? Math.max(listed, 1) : listed + 1;
  const maxErrors = expected.faults.length + FURTHER_FAULTS;
  const settings = { ...options, ...own, limit, maxErrors };
  const search =
    command === 'parse'
      ? parse(grammar, subject, settings)
      : command === 'prove'
        ? prove(grammar, subject, settings)
        : derive(grammar, subject || undefined, settings);
  const answers = [...search];
  const lines = answers.map((answer) => (command === 'derive' ? tidied(answer.text) || 'ε' : bindingsOf(answer)));
  const faults = search.rejections.map(({ line, column, message }) => ({
    line,
    column,
    words: message,
  }));
  const ending = endingOf(search, answers.length === limit, expected);
  const found = { answers: lines.slice(0, ending === 'more' ? listed : undefined), ending, faults };

  const arranged = (some: readonly string[]): string =>
    (anyOrder ? some.map(tidied).sort() : some.map(tidied)).join('\n');
  const isAnyAnswer = listed === 0 && ending === 'yes';
  const passed =
    ending === expected.ending &&
    (isAnyAnswer || arranged(found.answers) === arranged(expected.answers)) &&
    (expected.faults.length === 0 || areTheFaults(faults, expected.faults));
  return { passed, found: isAnyAnswer ? { ...found, answers: [] } : { ...found, answers: lines }, answers, search };
}

function endingOf({ verdict, exhausted }: Search, isAtLimit: boolean, expected: TestOutcome): TestOutcome['ending'] {
  if (isAtLimit) return expected.ending === 'yes' || expected.answers.length === 0 ? 'yes' : 'more';
  return verdict === 'no' ? 'no' : exhausted ? 'all' : 'undecided';
}

function areTheFaults(found: readonly ListedFault[], expected: readonly ListedFault[]): boolean {
  const fits = (fault: ListedFault, { line, column, words }: ListedFault): boolean =>
    fault.line === line && fault.column === column && tidied(fault.words).includes(tidied(words));
  return found.length === expected.length && found.every((fault, at) => fits(fault, expected[at]!));
}

/** So that a sentence of many lines can be written on one. */
function tidied(text: string): string {
  return text.trim().replace(/\s+/g, ' ');
}

/** As a file of examples would have it. */
export function outcomeLines({ answers, ending, faults }: TestOutcome): string[] {
  const places = faults.map(({ line, column, words }) => `--- no ${line}:${column} ${tidied(words)}`.trim());
  return [...answers, ...(ending === 'no' && places.length > 0 ? places : [`--- ${ending}`])];
}
