import { tick } from '../../source/meter.js';
import type { Problems } from './problems.js';

export interface Token {
  /** A `name` is a word in backquotes, which is never a keyword. */
  readonly kind: 'word' | 'name' | 'number' | 'text' | 'pattern' | 'mark' | 'end';
  /** In its usual spelling, and without quotes. */
  readonly text: string;
  readonly at: number;
  readonly end: number;
  readonly startsLine: boolean;
}

const SPACE = /[\s\u00ad\u200b-\u200d\u2060]+|(?:#|\/\/)[^\r\n]*/y;
const WORD = /[\p{L}_][\p{L}\p{N}\p{M}_\u00ad\u200b]*(?:['’′]+[_\p{N}]*)?/uy;
const NUMBER = /\d+(?:\.\d+)?/y;
const DIGITS = /\d+/y;
/** A name may follow a pattern with no space, so flags are only those that cannot begin one. */
const PATTERN = /\/((?:[^/\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.)*\])+)\/([isu]+(?![\p{L}\p{N}_']|\s*(?:→|->|::=))|i?)/uy;
const DIRECTIVE = /%(?:left|right|nonassoc|prec)\b/y;
const MARK = /::=|:=|=[=>]|[-−–]>|<[=>]|>=|!=|\\\/|\/\\|\^-1(?=\()|⁻¹|[-+*/^\\=<>()[\]{}.,;:?|⇒→←↓↑∪≠≤≥×∗−–⟨⟩〈〉ˆ∧∣]/y;

/** Other ways to type a mark, and what a PDF makes of it. */
const SPELLINGS = new Map(
  Object.entries({
    '→': '-> −> –>',
    '=': '==',
    '⇒': '=>',
    '↓': '\\/',
    '↑': '/\\',
    '⁻¹': '^-1',
    '<>': '!= ≠',
    '<=': '≤',
    '>=': '≥',
    '*': '× ∗',
    '-': '− –',
    '<': '⟨ 〈',
    '>': '⟩ 〉',
    '^': 'ˆ ∧',
    '|': '∣',
  }).flatMap(([usual, others]) => others.split(' ').map((other) => [other, usual] as const)),
);

/** What a course may write in a rule, and how it is written here. */
const OPERATORS = new Map(
  Object.entries({
    '&&': 'a and b',
    '&': 'a and b',
    '∨': 'a or b',
    '¬': 'not a',
    '!': 'not a',
    '%': 'mod(a, b)',
    '∅': '{}',
    '∩': 'intersection(a, b)',
    '∖': 'difference(a, b)',
    '∈': 'has(set, x)',
    '∉': 'not has(set, x)',
  }),
);

const QUOTES = ['"“”„', "'‘’", '`'];
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };

/** Undoes what pasting from a PDF does to letters and spaces. */
function unpasted(text: string): string {
  return text
    .replace(/[\u00ad\u200b\u2060\ufeff]/g, '')
    .replace(/[\u00a0\u2000-\u200a\u202f\ufb00-\ufb06]/g, (character) => character.normalize('NFKC'));
}

/** The tokens of a grammar in either notation. The last is of kind `end`. */
export function tokenize(problems: Problems): Token[] {
  const { text: source } = problems.source;
  const tokens: Token[] = [];
  let at = 0;
  let startsLine = true;
  const match = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    return pattern.exec(source);
  };
  const add = (kind: Token['kind'], text: string, end: number): void => {
    tokens.push({ kind, text, at, end, startsLine });
    at = end;
    startsLine = false;
  };
  const skip = (end: number): void => {
    startsLine ||= /[\r\n]/.test(source.slice(at, end));
    at = end;
  };
  const follows = (mark: string): boolean => tokens.at(-1)?.kind === 'mark' && tokens.at(-1)!.text === mark;

  while (at < source.length) {
    tick();
    const quotes = QUOTES.find((family) => family.includes(source[at]!));
    let found: RegExpExecArray | null;
    if ((found = match(SPACE))) skip(at + found[0].length);
    else if (source.startsWith('(*', at)) {
      const end = source.indexOf('*)', at + 2);
      if (end < 0) problems.note(at, 'this comment is never closed: *) is missing');
      skip(end < 0 ? source.length : end + 2);
    } else if (quotes !== undefined) {
      const { text, end } = readQuoted(problems, at, quotes);
      add(quotes === '`' ? 'name' : 'text', text, end);
    } else if (follows('=') && source[at] === '/') {
      found = match(PATTERN);
      if (found === null) problems.stop(at, 'this pattern is never closed: / is missing');
      add('pattern', `${unpasted(found[1]!)}/${found[2]}`, at + found[0].length);
    } else if ((found = match(follows('.') ? DIGITS : NUMBER))) add('number', found[0], at + found[0].length);
    else if ((found = match(DIRECTIVE) ?? match(MARK)))
      add('mark', SPELLINGS.get(found[0]) ?? found[0], at + found[0].length);
    else if ((found = match(WORD))) {
      add('word', unpasted(found[0]).replace(/[’′]/g, "'").normalize('NFKC'), at + found[0].length);
    } else if (startsLine && (found = match(/%[%\p{L}]+/uy))) {
      problems.note(at, `there is no ${found[0]} in an attribute grammar, only %left, %right, %nonassoc and %prec`);
      at += found[0].length;
    } else {
      const character = source.startsWith('&&', at) ? '&&' : String.fromCodePoint(source.codePointAt(at)!);
      let advice = character > '\x7f' ? ', and a file with arrows is saved as UTF-8' : '';
      if (OPERATORS.has(character)) advice = `, and a rule has ${OPERATORS.get(character)}`;
      problems.note(at, `${character} means nothing here; a terminal is written in quotes${advice}`);
      at += character.length;
    }
  }
  startsLine = true;
  add('end', '', at);
  return tokens;
}

function readQuoted(problems: Problems, start: number, quotes: string): { text: string; end: number } {
  const { text: source } = problems.source;
  let text = '';
  for (let at = start + 1; at < source.length && !/[\r\n]/.test(source[at]!); at++) {
    const character = source[at]!;
    if (quotes.includes(character)) return { text, end: at + 1 };
    const escape = character === '\\' ? /^(?:u[\da-f]{4}|[^\r\n])/i.exec(source.slice(at + 1, at + 6))?.[0] : undefined;
    if (escape === undefined) text += unpasted(character);
    else text += escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : (ESCAPES[escape] ?? escape);
    at += escape?.length ?? 0;
  }
  return problems.stop(start, `this quotation is not closed on its line: ${quotes[0]} is missing`);
}
