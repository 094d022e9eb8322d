/* Reads a file of examples for `wgram test`. docs/testing.md describes the format. */
import { limits } from '../../src/index.js';
import { Errors, readSource, type Source } from '../../src/internal.js';

/** From a line `=== TITLE` to the next. */
export interface Example {
  readonly title: string;
  /** Of its title. Its text begins on the next. */
  readonly line: number;
  /** Its text, where that is no input: they are added to the grammar. */
  readonly rules: string | undefined;
  readonly questions: readonly Question[];
}

export interface Question {
  readonly command: 'parse' | 'prove' | 'derive';
  /** The input, the predicate, or the notion; for `derive` it may be empty. */
  readonly subject: string;
  readonly options: QuestionOptions;
  readonly line: number;
  readonly expected: TestOutcome;
}

export interface QuestionOptions {
  notion?: string;
  maxLength?: number;
  maxSteps?: number;
  induction?: boolean;
  anyOrder?: boolean;
}

export interface TestOutcome {
  /** Each as the command prints it. */
  readonly answers: string[];
  /** `all` and `more` are a `yes` that also says whether there are other answers. */
  readonly ending: 'yes' | 'all' | 'more' | 'no' | 'undecided';
  /** Of a `no`. If it lists none, any will do. */
  readonly faults: ListedFault[];
}

export interface ListedFault {
  readonly line: number;
  readonly column: number;
  readonly words: string;
}

interface Line {
  readonly text: string;
  readonly number: number;
  readonly offset: number;
  /** Of a line that is part of the format: `===` or the word after `---`, and what follows that. */
  readonly word: string | undefined;
  readonly rest: string;
}

/** Any other line that begins with dashes belongs to a text, as in YAML. */
const MARKED = /^(?:(===)(?=\s|$)|---\s+(parse|prove|derive|yes|all|more|no|undecided)(?=\s|$))/;
const QUOTED_TEXT = /^"(?:[^"\\]|\\.)*"/;

const isCommand = (word: string | undefined): word is Question['command'] =>
  word === 'parse' || word === 'prove' || word === 'derive';

/** Throws a `SourceError` that holds every error in the file. */
export function readExamples(content: string | Uint8Array, name: string): Example[] {
  const source = readSource(content, name, limits.inputBytes);
  const errors = new Errors(source);
  const sections: Line[][] = [[]];
  for (const line of linesOf(source)) {
    if (line.word === '===') sections.push([]);
    sections.at(-1)!.push(line);
  }
  const stray = sections.shift()!.find(({ text }) => !isComment(text));
  if (stray)
    errors.add(stray.offset, 'an example begins with a line "=== TITLE"; before it, a comment begins with "#"');
  else if (sections.length === 0) errors.add(0, 'there is no example in this file');
  const examples = sections.map((lines) => readExample(lines, errors));
  errors.throwIfAny();
  return examples;
}

function* linesOf({ text: whole }: Source): Generator<Line, void> {
  let number = 0;
  for (const { 1: text = '', index: offset } of whole.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const mark = MARKED.exec(text);
    yield { text, number: ++number, offset, word: mark?.[1] ?? mark?.[2], rest: text.slice(mark?.[0].length).trim() };
  }
}

function isComment(text: string): boolean {
  return /^\s*(?:#|$)/.test(text);
}

function readExample([heading, ...lines]: readonly Line[], errors: Errors): Example {
  const example = { title: heading!.rest, line: heading!.number, rules: undefined, questions: [] };
  const end = lines.findIndex(({ word }) => word !== undefined);
  if (end < 0) {
    const { offset } = lines.findLast(({ text }) => text.startsWith('--')) ?? heading!;
    errors.add(offset, 'an example ends with a line "--- yes", or with "--- no LINE:COLUMN WORDS" for each fault');
    return example;
  }
  const text = Array.from(lines.slice(0, end), (line) => line.text).join('\n');
  const groups: Line[][] = [];
  for (const line of lines.slice(end)) {
    if (isCommand(line.word) || groups.length === 0) groups.push([]);
    groups.at(-1)!.push(line);
  }
  const readsText = ([first]: readonly Line[]): boolean =>
    !isCommand(first!.word) || (first!.word === 'parse' && !first!.rest.startsWith('"'));
  const isInput = groups.some(readsText);
  const questions = groups.map((group) => {
    if (isInput && !readsText(group))
      errors.add(
        group[0]!.offset,
        'this question does not read the text of its example; give it an example of its own',
      );
    return readQuestion(group, readsText(group) ? text : undefined, errors);
  });
  return { ...example, rules: isInput || text.trim() === '' ? undefined : text, questions };
}

function readQuestion(lines: readonly Line[], input: string | undefined, errors: Errors): Question {
  const { word, rest, offset, number: line } = lines[0]!;
  const fail = (message: string): void => errors.add(offset, message);
  const expected = readOutcome(lines.slice(isCommand(word) ? 1 : 0), offset, errors);
  if (!isCommand(word)) return { command: 'parse', subject: input!, options: {}, line, expected };

  const quoted = word === 'parse' ? QUOTED_TEXT.exec(rest)?.[0] : undefined;
  const [notion = '', ...given] = rest.slice(quoted?.length).split(/(?:^|\s)(?=--[a-z])/);
  // A split at the very start leaves no empty piece before it.
  const hasNotion = !/^--[a-z]/.test(notion);
  const options = readOptions(hasNotion ? given : [notion, ...given], word, fail);
  const subject = hasNotion ? notion.trim() : '';
  if (word === 'prove' && subject === '') fail('"--- prove" needs a predicate after it');
  if (word !== 'parse') return { command: word, subject, options, line, expected };

  const text = input ?? unquoted(quoted);
  if (text === undefined || subject !== '') fail('the text after "--- parse" is one string in quotes, as in JSON');
  return { command: word, subject: text ?? '', options, line, expected };
}

function unquoted(quoted: string | undefined): string | undefined {
  try {
    return JSON.parse(quoted ?? '') as string;
  } catch {
    return undefined;
  }
}

function readOptions(given: readonly string[], command: string, fail: (message: string) => void): QuestionOptions {
  const options: QuestionOptions = {};
  for (const option of given.map((text) => text.trim())) {
    const [name] = option.split(/\s/, 1);
    const value = option.slice(name!.length).trim();
    const isNumber = /^\d+$/.test(value);
    if (option === '--any-order') options.anyOrder = true;
    else if (option === '--no-induction') options.induction = false;
    else if (name === '--max-steps' && isNumber) options.maxSteps = Number(value);
    else if (name === '--max-length' && isNumber && command === 'derive') options.maxLength = Number(value);
    else if (name === '--notion' && value !== '' && command === 'parse') options.notion = value;
    else {
      const own = { parse: '--notion NOTION, ', derive: '--max-length N, ' }[command] ?? '';
      fail(
        `"${option}" is no option of ${command} here; those are ${own}--max-steps N, --no-induction and --any-order`,
      );
    }
  }
  return options;
}

/** `asked` is the offset of the question. */
function readOutcome(lines: readonly Line[], asked: number, errors: Errors): TestOutcome {
  const end = lines.findIndex(({ word }) => word !== undefined);
  if (end < 0) {
    errors.add(
      asked,
      'this question has no ending: a line "--- yes", "--- all", "--- more", "--- no" or "--- undecided"',
    );
    return { answers: [], ending: 'yes', faults: [] };
  }
  const answers = lines.slice(0, end).flatMap(({ text }) => text.trim() || []);
  const endings = lines.slice(end).filter(({ text }) => !isComment(text));
  const ending = endings[0]!.word as TestOutcome['ending'];
  const faults: ListedFault[] = [];
  for (const [at, { word, rest, offset }] of endings.entries()) {
    const fault = word === 'no' && ending === 'no' ? /^(\d+):(\d+):?(?:\s+|$)/.exec(rest) : null;
    if (fault && faults.length === at)
      faults.push({ line: Number(fault[1]), column: Number(fault[2]), words: rest.slice(fault[0].length) });
    else if (word === 'no' && ending === 'no' && (rest !== '' || at > 0))
      errors.add(offset, 'a fault is written "--- no LINE:COLUMN WORDS"');
    else if (at > 0) errors.add(offset, 'the example above has ended; a new one begins with a line "=== TITLE"');
    else if (rest !== '') errors.add(offset, `nothing may follow "--- ${ending}" on its line`);
  }
  if (ending === 'no' && answers.length > 0) errors.add(endings[0]!.offset, 'after an answer, the verdict is not "no"');
  if ((ending === 'all' || ending === 'more') && answers.length === 0)
    errors.add(endings[0]!.offset, `"--- ${ending}" follows a list of answers, one a line`);
  return { answers, ending, faults };
}
