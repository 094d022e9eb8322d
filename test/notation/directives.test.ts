import { describe, expect, test } from 'vitest';
import { printRule } from '../../src/grammar/print.js';
import { readQuery } from '../../src/grammar/read.js';
import { loadGrammar } from '../../src/index.js';
import { languagesOf } from '../../src/meta/languages.js';
import { concatenate, formatProtonotion } from '../../src/notion/protonotion.js';
import { scratch, wgram } from '../wgram.js';
import { errors } from './errors.js';

describe('a metanotion over tokens', () => {
  const declarations = '%token NAME /[a-z]\\w*/\n%token HEX /[0-9a-f]+/\nL :: ; L NAME. P :: HEX is "red".';
  const contains = (text, metanotion, notion) => {
    const grammar = loadGrammar(text);
    const marks = concatenate(readQuery(grammar, notion).parts.flatMap((part) => part.marks));
    return languagesOf(grammar).get(metanotion).contains(marks);
  };

  test.each([
    ['NAME', '"x1"', true],
    ['NAME', 'x', false],
    ['NAME', '"x" "1"', false],
    ['HEX', '"face"', true],
    ['L', '"face" "x" {99999999999999999999}"y"', true],
    ['L', '"x" "1f"', false],
    ['P', '"1f" is "red"', true],
    ['P', '"1f" is "rod"', false],
  ])('%s, of %s: %s', (metanotion, notion, expected) => {
    expect(contains(declarations, metanotion, notion)).toBe(expected);
  });

  test('has one mark for words that differ in case, if case is ignored', () => {
    expect(contains('%token N /[A-Z]+/\n%ignore-case\nA :: "Ab".', 'A', '"aB"')).toBe(true);
    expect(contains('%token N /[A-Z]+/\n%ignore-case', 'N', '"ab"')).toBe(true);
  });

  test('is listed shortest first', () => {
    const listed = [...languagesOf(loadGrammar('%token T /[ab]c?/\nP :: <T>.')).get('P').protonotions()];
    expect(listed.map(formatProtonotion)).toEqual(['<"a">', '<"b">', '<"ac">', '<"bc">']);
  });
});

test('a message is cut at its placeholders, and other braces are its words', () => {
  const { messages } = loadGrammar('N :: i.\n%message "{text}: { {N1} } for {N2}", N1 row, N2 row\nN row: .');
  expect(messages[0].pieces).toEqual([
    { kind: 'phrase' },
    { kind: 'words', words: ': { ' },
    { kind: 'metanotion', name: 'N1' },
    { kind: 'words', words: ' } for ' },
    { kind: 'metanotion', name: 'N2' },
  ]);
});

test('a weight may be a fraction, and its quotes make no terminal', () => {
  const grammar = loadGrammar('%weight 0.25, s\n%weight 0, "a"\ns: a symbol.');
  expect(grammar.weights.map(({ factor, member }) => [factor, member.kind])).toEqual([
    [0.25, 'hypernotion'],
    [0, 'quoted'],
  ]);
  expect(grammar.implicitSymbols).toBe(true);
});

test('a line with a colon is a rule, whatever it starts with', () => {
  expect(loadGrammar('%word list: a.\n%token x\n: b.').rules.map(printRule)).toEqual([
    'ε%word list: a.',
    'ε%token x: b.',
  ]);
});

test.each([
  ['%token T /(a)\\1/', /^1:14 .*back-references/],
  ['%token T /a(?=b)/', /^1:12 .*look-a/],
  ['%token T /a+?/', /^1:1\d .*lazy/],
  ['%token T /a*/', /^1:11 .*empty text/],
  ['%token T /a/g', /^1:13 .*flag/],
  ['%token T /a{9999}{9999}/', /^1:1\d /],
  ['%token T /[a/', /^1:10 .*no closing/],
  ['%token t /a/', /^1:8 %token takes a name in capitals/],
  ['%token T /a/\n%token T /b/', /^2:8 T is the %token \/a\/ already/],
  ['%token T /a/\nT :: a.', /^2:1 T is a %token already/],
  ['%tokn T /a/', /^1:1 .*did you mean %token/],
  ['%layout spaces', /^1:9 %layout takes one \/pattern\/, or "none"/],
  ['A :: a.\n%different where A is odd', /^2:12 %different needs two metanotions/],
  ['%include parts', /^1:10 %include takes one file, in quotes/],
  ['%include "parts"', /^1:10 cannot include parts: there is no such file/],
  ['N :: i.\n%message "{NN} is wrong", where N is fine', /^2:11 .* no value to \{NN\}; did you mean \{N\}/],
  ['N :: i.\n%message "a {word}", where N is fine', /^2:13 .* it can use \{N\}, \{text\}$/],
  ['N :: i.\n%message "{N is wrong", where N is fine', /^2:11 \{N lacks its \}/],
  ['%message "no notion"', /^1:1 %message takes a text in quotes/],
  ['%message no text, s', /^1:1 %message takes a text in quotes/],
  ['%message "x", s, , s', /^1:1 %message takes a text in quotes/],
  ['%message "{N}", where N is fine', /^1:23 unknown metanotion N/],
  ['%mesage "x", s', /^1:1 .*did you mean %message/],
  ['%weight -1, s', /^1:1 %weight takes a number/],
  ['%weight 2', /^1:1 %weight takes a number/],
  ['%contextual "a" "b"', /^1:1 %contextual takes keywords in quotes/],
  ['%contextual', /^1:1 %contextual needs keywords in quotes/],
])('the error in %j is reported once', (text, expected) => {
  expect(errors(`${text}\ns: .`)).toEqual([expect.stringMatching(expected)]);
});

describe('files', () => {
  const files = {
    a: '%include "b"\n%start a\na: b.',
    b: '%include "a"\n%start b\nb: .',
    c: '%start c\nc: .',
    bad: '\nx: X.',
  };
  const include = (name) => (name in files ? { name, content: files[name] } : undefined);
  const startOf = (options) =>
    formatProtonotion(loadGrammar(files.a, 'a', { include, ...options }).start.parts[0].marks);

  test('that include each other are read once', () => {
    expect(loadGrammar(files.a, 'a', { include, with: ['b'] }).rules.map(printRule)).toEqual(['a: b.', 'b: .']);
  });

  test('take the last start', () => {
    expect([startOf({}), startOf({ with: ['c'] })]).toEqual(['a', 'c']);
  });

  test('each have their own errors', () => {
    expect(() => loadGrammar('%include "bad"', 'own', { include })).toThrow(/^bad:2:4: unknown metanotion X/);
  });

  test('are found beside the file that includes them, in the current folder, and among the shipped', () => {
    const cwd = scratch({
      'own.wg': '%include "anbncn"\n%include "./own.wg"\n%start s\ns: t.',
      'more.wg': 't: x symbol.',
    });
    expect(wgram(['derive', 'own.wg', '--with', 'more.wg'], { cwd }).stdout).toBe('x\n');
  });
});
