// One reader serves `%token` in a two-level grammar and `token` in an attribute grammar.
import { describe, expect, test } from 'vitest';
import { FullPattern } from '../../src/grammar/pattern/full-pattern.js';
import { readPattern } from '../../src/grammar/pattern/pattern.js';

const firstMatch = (source, text) => new FullPattern(source).match(text, 0, { tick() {} });

describe.each([
  ['a linear pattern', readPattern, (source, text) => readPattern(source).longest(text, 0)],
  ['a full pattern', (source) => new FullPattern(source), firstMatch],
])('%s', (_, read, end) => {
  test.each([
    [String.raw`a\012`, 'a\n'],
    [String.raw`a\0`, 'a\0'],
    [String.raw`\08`, '\x008'],
    [String.raw`\0101`, '\b1'],
    [String.raw`[\101-\103]+`, 'ABC'],
    [String.raw`[\40\11]+`, ' \t'],
    [String.raw`\p{L}\011`, 'é\t'],
    [String.raw`\"[😀😁]{2}\"`, '"😁😀"'],
    [String.raw`\-.`, '-😀'],
    [String.raw`[\w-.]+{]`, 'a-.{]'],
    ['a(?i:b)c', 'aBc'],
  ])('reads /%s/', (source, text) => expect(end(source, text)).toBe(text.length));

  test('does not read an octal escape as a null and digits', () => expect(end(String.raw`a\012`, 'a\x0012')).toBe(-1));

  test.each([
    ['[[:alpha:]]+', 1, /no \[:alpha:\]/],
    [String.raw`a\u{110000}`, 1, /no character has this code/],
    [String.raw`\c1`, 0, /needs a letter/],
    [String.raw`\p{Letters}`, 0, /no set of characters/],
    ['(?i)a', 0, /flags go after/],
    ['a(b', 1, /never closed/],
    [String.raw`(a)\k<b>`, 3, /no group has the name b/],
    ['('.repeat(100_000), 201, /limit of 200/],
  ])('refuses a faulty pattern at its place (%#)', (source, at, message) =>
    expect(() => read(source)).toThrow(expect.objectContaining({ at, message: expect.stringMatching(message) })),
  );
});

test.each([
  ['a(?=b)', 'ab', 1, /no look-around/],
  [String.raw`(a)\1`, 'aa', 2, /no back-references/],
  [String.raw`(?<q>a)\k<q>`, 'aa', 2, /no back-references/],
  ['a+?', 'aa', 1, /no lazy quantifiers/],
  ['a$', 'a', 1, /an anchor/],
  [String.raw`\h`, 'h', 1, /\\h is no escape/],
  [String.raw`a\12`, 'a\n', 2, /\\12 is no escape/],
])('only a full pattern may be /%s/', (source, text, end, refusal) => {
  expect(firstMatch(source, text)).toBe(end);
  expect(() => readPattern(source)).toThrow(refusal);
});
