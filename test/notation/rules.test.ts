import { describe, expect, test } from 'vitest';
import { ruleName } from '../../src/grammar/names.js';
import { printHypernotion, printRule } from '../../src/grammar/print.js';
import { readQuery } from '../../src/grammar/read.js';
import { limits, loadGrammar } from '../../src/index.js';
import { errors } from './errors.js';

const rules = (text) => loadGrammar(text).rules.map(printRule);
const start = (text) => printHypernotion(loadGrammar(text).start);
const parts = (declarations, query) =>
  readQuery(loadGrammar(declarations), query).parts.map((part) => part.marks ?? `${part.name}/${part.metanotion}`);

describe('rules', () => {
  test.each([
    ['share a line or span several', 'a: b. c:\n d,\n e; f.', ['a: b.', 'c: d, e; f.']],
    ['are shown with the EMPTY that they have', 'EMPTY a: b EMPTY; EMPTY.', ['EMPTY a: b EMPTY; EMPTY.']],
    ['keep an EMPTY that is declared', 'EMPTY :: . a: EMPTY.', ['a: EMPTY.']],
    ['take any visible mark', '%é+*(<[^-]>)/😀: 0.', ['ε%é+*(<[^-]>)/😀: 0.']],
    ['count marks', 'a: {3}i, x{0}iy, {12345678901234567890}😀.', ['a: iii, xy, {12345678901234567890}😀.']],
    ['take other braces for comments', 'a {12} i: b{94f}c {b,-}.', ['a i: b c.']],
    ['nest comments', '{ a: {12}i {b}. } c: .', ['c: .']],
    ['end an unbalanced comment at its first brace', '{ a { b } c: .', ['c: .']],
    ['skip line comments', 'a: b // c.\n, d # e.\n.', ['a: b, d.']],
    ['quote anything', `a: "#{.;", '"', "’", " b ".`, [`a: "#{.;", '"', "’", " b ".`]],
  ])('%s', (_, text, expected) => expect(rules(text)).toEqual(expected));

  test('have three ways to say empty', () => {
    const [{ alternatives }] = loadGrammar('a: ; ε; EMPTY; b, , c.').rules;
    expect(alternatives.map((members) => members.length)).toEqual([0, 0, 0, 2]);
  });

  test('for one metanotion are merged, however they are written', () => {
    expect(printRule(loadGrammar('A ::= a. b: A. A :: ; Ab.').metarules.get('A'))).toBe('A :: a; ; Ab.');
  });

  test('know their extent', () => {
    const { source, rules } = loadGrammar('a) *x: y.\n{ z } w: .  (H2)');
    expect(rules.map(({ offset, end, line }) => [source.text.slice(offset, end), line])).toEqual([
      ['x: y.', 1],
      ['w: .', 2],
    ]);
  });
});

describe('capitals', () => {
  const declared = 'C :: c. D :: d. X :: x. XD :: y. MODE :: m. MODE2 :: n.';
  test.each([
    ['XD', ['XD/XD']],
    ['MODE1 MODE2', ['MODE1/MODE', 'MODE2/MODE2']],
    ['CD', ['C/C', 'D/D']],
    ['CD1C2', ['C/C', 'D1/D', 'C2/C']],
    ['muXi C 0', [['mu'], 'X/X', ['i'], 'C/C', ['0']]],
    ['CEMPTYD', ['C/C', 'D/D']],
  ])('in %s', (query, expected) => expect(parts(declared, query)).toEqual(expected));

  test('split without recursion', () => expect(parts(declared, 'C'.repeat(200_000))).toHaveLength(200_000));
});

test('a label stands before a rule, or last on the line of its full stop', () => {
  const grammar = loadGrammar('E :: e.\nw: .  (H1) // note\nx: . (E) y: .\n(E)\n: .\na) *z: .\na) v: .\nB) * F :: f.');
  const names = [...grammar.rules, grammar.metarules.get('F')].map((rule) => ruleName(grammar, rule));
  expect(names).toEqual(['H1', 'line 3', 'line 3', 'line 4', 'a (line 6)', 'a (line 7)', 'B']);
  expect(grammar.rules.map(printRule)).toEqual(['w: .', 'x: .', '(E) y: .', '(E): .', 'z: .', 'v: .']);
});

test('the start is that of %start, else program, else the first head', () => {
  expect(start('a: . program: .\n%start b N # c: d\nN :: n.')).toBe('b N');
  expect(start('a: . pro gram: .')).toBe('pro gram');
  expect(start('a: . programs: .')).toBe('a');
  expect(loadGrammar('A :: a.').start).toBeUndefined();
});

test('symbols are implicit until a member is quoted', () => {
  const grammar = loadGrammar('%symbols A, B\n%symbols A\nA :: a. B :: b. c: a symbol.');
  expect(grammar).toMatchObject({ symbols: ['A', 'B'], implicitSymbols: true });
  expect(loadGrammar('c: a symbol, "b".').implicitSymbols).toBe(false);
});

describe('an error', () => {
  test.each([
    ['MODE :: m.\na: MODES1.', /^2:4 unknown metanotion MODES1; did you mean MODE1\?/],
    ['A :: a. AA :: b.\nc: AAA.', /^2:4 AAA can be read as "AA A" or as "A A A"/],
    ['a: b\nc: d.', /^1:5 this rule has no full stop/],
    ['a: b (H1)\nc: d. (H2)', /^1:10 this rule has no full stop/],
    ['A) N :: n\nB) M :: N.', /^1:10 this rule has no full stop/],
    ['N :: n M :: N.', /^1:7 this rule has no full stop/],
    ['a: b\n', /^1:5 this rule has no full stop/],
    ['a: b c: d.', /^1:7 a second ":"/],
    ['a: b. c, d.', /^1:7 .* no ":"/],
    ['a: b..', /^1:6 this full stop ends no rule/],
    [': b.', /^1:1 a rule needs a head/],
    ['a: b { c.', /^1:6 this comment is never closed/],
    ['a: b }.', /^1:6 this "}" closes no comment/],
    ['a: "b.\nc: d.', /^1:4 this terminal has no closing "/],
    ['a: "b" "c".', /^1:8 .* put ","/],
    ['"a": b.', /^1:1 a terminal in quotes cannot stand in the head/],
    ['A :: "a".', /^1:6 a terminal in quotes cannot stand in a metaproduction rule/],
    ['A :: a, b.', /^1:9 a metaproduction rule has no members/],
    ['a b :: c.', /^1:1 one name in capitals/],
    ['X :: x. a: {10}X.', /^1:12 a count repeats a small mark/],
    ['%strat a\na: .', /^1:1 .* did you mean %start/],
    ['%start a\n%start b\na: .', /^2:1 line 1 has a %start already/],
    ['%symbols d\na: .', /^1:10 %symbols takes metanotions/],
    ['%start\na: .', /^1:1 %start needs a notion/],
    ['😀😀: \x1b.', /^1:5 U\+001B is not a visible mark/],
    ['{ nothing }', /^1:1 there is no rule/],
  ])('in %j is reported once', (text, expected) => expect(errors(text)).toEqual([expect.stringMatching(expected)]));

  test('does not hide the others', () => {
    const places = errors('a: P\nb: Q, "c" d.\ne.\nf: R.').map((error) => error.split(' ')[0]);
    expect(places).toEqual(['1:4', '1:5', '2:4', '2:11', '3:1', '4:4']);
  });

  test('shows its line and a caret, with no control character', () => {
    expect(() => loadGrammar('a:\t"\x1b[2J", N.', 'g.wg')).toThrow(/^g\.wg:1:12: .*\n {2}a: "␛\[2J", N\.\n {13}\^$/);
  });

  test('among a great many is counted', () => {
    expect(errors(`a: ${'} '.repeat(100_000)}.`).slice(499)).toEqual([
      expect.any(String),
      '1:1004 99500 more from here on',
    ]);
  });

  test.each([
    ['a, b', /^1:2 "," is not a small mark/],
    ['a "b"', /^1:3 a terminal in quotes cannot stand in a query/],
    [' ', /^1:1 the query is blank/],
  ])('in the query %j has its place', (query, expected) => {
    expect(errors(() => readQuery(loadGrammar('a: .'), query))).toEqual([expect.stringMatching(expected)]);
  });
});

describe('a grammar reads the same', () => {
  const clean = `%start first\n// a note\nN :: é; N é.  (M1)\nfirst: N fits, "fi ", '"'.  (H1)\n`;
  const meaning = ({ start, metarules, rules }) => [
    printHypernotion(start),
    ...[...metarules.values(), ...rules].map((rule) => `${printRule(rule)} ${rule.label}`),
  ];
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const curly = clean.replace('"fi "', '“fi ”').replace(`'"'`, '‘”’');
  test.each([
    ['with a byte-order mark', Buffer.from(`\ufeff${clean}`)],
    ['in UTF-16LE', utf16(`\ufeff${clean}`)],
    ['in UTF-16BE', utf16(`\ufeff${clean}`).swap16()],
    ['with CRLF', clean.replaceAll('\n', '\r\n')],
    ['with CR', clean.replaceAll('\n', '\r')],
    ['with no last newline', clean.trimEnd()],
    ['with Ctrl-Z at its end', `${clean}\x1a`],
    ['with no-break spaces', clean.replaceAll(' ', '\xa0')],
    ['with ligatures', clean.replaceAll('fi', 'ﬁ')],
    ['with curly quotes', curly],
    ['with soft hyphens', clean.replaceAll('first', 'fir\xadst')],
    ['with separate accents', clean.normalize('NFD')],
  ])('%s', (_, content) => {
    const grammar = loadGrammar(content);
    expect(meaning(grammar)).toEqual(meaning(loadGrammar(clean)));
    expect(grammar.rules[0].line).toBe(4);
  });
});

test.each([
  ['a stray byte in UTF-8', ['a: "été".\n{ 😀 \ufffd ', [0xe9], ' ü }'], /^2:7 this is not valid UTF-8; .*--encoding/],
  ['Windows-1252', [[0x93], 'CAF', [0xc9, 0x94]], /^1:1 this is not valid UTF-8/],
  ['a character that is cut short', ['a: b.', [0xe2, 0x82]], /^1:6 this is not valid UTF-8/],
  ['half a pair in UTF-16', [[0xff, 0xfe, 0x61, 0, 0, 0xd8, 0x61, 0]], /^1:2 this is not valid UTF-16LE/],
  ['UTF-16 with no mark', [Buffer.from('a: b.', 'utf16le')], /^1:2 a NUL .* UTF-16, .*--encoding/],
])('%s is an error at its place', (_, pieces, expected) => {
  expect(errors(Buffer.concat(pieces.map((piece) => Buffer.from(piece))))).toEqual([expect.stringMatching(expected)]);
});

test('a grammar over the limit, or one that is no text, is refused', () => {
  expect(errors(new Uint8Array(limits.grammarBytes + 1))).toEqual([expect.stringContaining('4 MB')]);
  expect(errors(Buffer.from('a: b.\n\0\x01\x02'))).toEqual([expect.stringMatching(/^2:1 a NUL/)]);
});
