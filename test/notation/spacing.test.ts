import { expect, test } from 'vitest';
import { readQuery } from '../../src/grammar/read.js';
import { loadGrammar } from '../../src/load.js';
import { asTyped } from '../../src/meta/as-typed.js';
import { showHypernotion, spaced, spacedFreely } from '../../src/meta/spacing.js';
import { readMarks } from '../../src/notion/marks.js';
import { shortened } from '../../src/source/shortened.js';

const grammar = loadGrammar(`
  E :: T; E + T.  T :: F; T * F.  F :: C; (E).  C :: D; C D.  D :: 0; 1; 3; 4; 5.
  N :: ; N i.  LIST :: ; (N) LIST.  EVEN :: even; EVEN ii.
  ALPHA :: a; c; e; f; l; n; o; r; t; z.  NOTION :: ALPHA; NOTION ALPHA.  THING :: (NOTION) is (NOTION).
  TAG :: letter ALPHA; TAG letter ALPHA.  DEFS :: TAG has MODE; DEFS DEFS.
  SIZE :: ; long SIZE.  MODE :: SIZE real; reference to MODE; muN application; MODE.
  BOX :: [SIZE x SIZE].
`);

test.each([
  ['E', '34 + 45 * (10 + 3)'],
  ['E', '1{30}0 + 1'],
  ['N', 'iii'],
  ['N', '{123456789012345678901234567890}i'],
  ['LIST', '(ii) () ({40}i) ({7}i)'],
  ['EVEN', 'even {1000}i'],
  ['DEFS', 'letter z letter z has real letter a has long long real'],
  ['MODE', 'reference to mu{20}i application'],
  ['BOX', '[long x long]'],
  ['NOTION', 'reference to real'],
  ['NOTION', 'cztoazc'],
  ['THING', '(reference to real) is (real)'],
])('a value of %s is spaced as %s', (metanotion, text) => {
  expect(spaced(grammar, metanotion, readMarks(text.replaceAll(' ', '')))).toBe(text);
});

test('a long value is spaced by the words of the grammar, and a very long one not at all', () => {
  expect(spaced(grammar, 'DEFS', ['letterahasreal'.repeat(200)])).toBe('letter a has real '.repeat(200).trim());
  const marks = 'letterahasreal'.repeat(10_000);
  expect(spaced(grammar, 'DEFS', [marks])).toBe(marks);
});

test('a fragment is spaced by the words of the grammar', () => {
  expect(spacedFreely(grammar, 'hasreferencetomu{20}i')).toBe('has reference to mu {20}i');
  expect(spacedFreely(grammar, '+45*(1+')).toBe('+ 45 * (1 +');
});

test.each([
  ['where N i is odd', { N: '{5}i' }, 'where {6}i is odd'],
  ['C D eq NNNNNNNNNNN1', { C: '1', D: '1', N: 'i', N1: 'ii' }, '1 1 eq {12}i'],
  ['C D eq NNNNNNNNNNN1', {}, 'C D eq NNNNNNNNNNN1'],
  ['Ni * N1 res N2', { N: '', N2: '' }, 'i * N1 res'],
  ['(MODE) field', { MODE: 'reference to real' }, '(reference to real) field'],
])('%s with %o shows as %s', (text, values, shown) => {
  expect(showHypernotion(grammar, readQuery(grammar, text), (name) => values[name])).toBe(shown);
});

test('text is shortened in the middle, between words and never inside a character', () => {
  expect(shortened('where letter a stands in letter b has int', 28)).toBe('where letter … b has int');
  expect(shortened('😀'.repeat(5), 5)).toBe('😀'.repeat(5));
  expect(shortened('😀'.repeat(9), 4)).toBe('😀😀…😀');
  expect(shortened('abc', 1)).toBe('…');
});

test.each([
  ['where letter c letter u letter o letter n letter t has int stands in', 'where cuont has int stands in'],
  ['(letter x digit one) and (letter y)', '(x1) and (y)'],
  ['letter a symbol', 'letter a symbol'],
  ['where "letter a letter b" is new', 'where "letter a letter b" is new'],
])('%s is written as it was typed', (notion, expected) => {
  expect(asTyped(loadGrammar('digit one symbol: "1".'), notion)).toBe(expected);
});
