import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { derive, loadGrammar, sample, saveDerivation, verify } from '../../src/index.js';
import { ROOT, scratch, wgram } from '../wgram.js';

const open = (path) => loadGrammar(readFileSync(join(ROOT, path)));

/** Samples within a bound on steps, and checks that the sentences are distinct and that each verifies. */
function sampled(given, options, notion = undefined) {
  const grammar = typeof given === 'string' ? loadGrammar(given) : given;
  const budget = { seed: 1, limit: 20, maxSteps: 200_000, timeout: Infinity, derivations: true };
  const search = sample(grammar, notion, { ...budget, ...options });
  const answers = [...search];
  const texts = answers.map(({ text }) => text);
  expect(new Set(texts).size).toBe(texts.length);
  for (const { text, derivation } of answers)
    expect(verify(grammar, saveDerivation(derivation))).toMatchObject({ verdict: 'yes', sentence: text });
  return { texts, lengths: texts.map(({ length }) => length), answers, search };
}

function expectNear(lengths, size, count = 20) {
  expect(lengths).toHaveLength(count);
  expect(lengths.filter((length) => length < size / 2 || length > size * 2)).toEqual([]);
}

const NAMES = `
  LETTER :: p; q; r; s; t; u; v; w; x; y; z.
  NAME :: LETTER; NAME LETTER.
  NAMES :: (NAME); NAMES (NAME).
  NAMESETY :: NAMES; EMPTY.
  declarations (NAME): + symbol, NAME name.
  declarations NAMES (NAME): declarations NAMES, + symbol, NAME name.
  uses of NAMES: use of NAMES; use of NAMES, uses of NAMES.
  LETTER name: LETTER symbol.
  NAME LETTER name: NAME name, LETTER symbol.`;

describe('sentences are near the size', () => {
  test.each([
    ['a left-recursive list', 's: s, x; x. x: "a"; "b".'],
    ['a right-recursive list', 's: x, more. more: s; . x: "a"; "b".'],
    ['a tree', 's: "(", s, s, ")"; "a".'],
    ['a tree whose leaves may be empty', 's: s, s, s; "a"; "b"; .'],
    ['a word written four times', 'L :: a; b. W :: L; L W. s: W w, W w, W w, W w. L w: L symbol. L W w: L w, W w.'],
    [
      'rules that take notions as arguments',
      `L :: a; d; e; g; i; l; m; o; p; s; t; u; r; <; >. NOTION :: L; L NOTION.
       s: <item> list. item: <digit> list, ","; "(", <item> list, ")". digit: "0"; "1".
       <NOTION> list: NOTION; NOTION, <NOTION> list.`,
    ],
    [
      'text spelled from nested metarules',
      `S :: T; S + T. T :: F; T * F. F :: x; (S). s: show S. show x: "x". show (S): "(", show S, ")".
       show S + T: show S, "+", show T. show T * F: show T, "*", show F.`,
    ],
    [
      'a type that has no value',
      `TYPE :: int; void. s: TYPE value; s, TYPE value. TYPE value: "(", TYPE value, ")". int value: "0"; "1".`,
    ],
  ])('in %s', (_, grammar) => expectNear(sampled(grammar, { size: 60 }).lengths, 60));

  test('when it is large, and nothing overflows', () => {
    const { lengths } = sampled('s: "(", s, ")"; "x".', { size: 20_000, limit: 1, maxSteps: Infinity });
    expectNear(lengths, 20_000, 1);
  });

  test('where the only rule that ends has its marks on the other side', () => {
    const { lengths } = sampled(open('wgrammars/anbncn.wg'), { size: 300, limit: 3, maxSteps: 20_000 });
    expectNear(lengths, 300, 3);
  });

  test('where there are few names to define, and a second definition is found out late', () => {
    const { texts } = sampled(open('wgrammars/modes.wg'), { size: 50, limit: 3, maxSteps: 40_000 });
    const words = texts.map((text) => text.match(/\w+|[=!]+|\S/g).length);
    expectNear(words, 50, 3);
  });

  test('where there are too many names to list', () => {
    const grammar = `%token NAME /[a-z]+/
      NAMES :: EMPTY; NAMES NAME.
      s: ${Array.from({ length: 80 }, (_, at) => `NAME${at}`).join(', ')},
        ${Array.from({ length: 80 }, (_, at) => `NAME${at}`).join(' ')} uses.
      NAMES uses: EMPTY; NAMES uses, "?", NAME, where NAME is in NAMES.
      where NAME is in NAMES1 NAME NAMES2: EMPTY.`;
    const { texts } = sampled(grammar, { size: 140, limit: 2, maxSteps: 30_000 });
    const uses = texts.map((text) => text.split('?').length - 1);
    expectNear(uses, 30, 2);
  });

  test('where two tokens in a row would run together', () => {
    const grammar = '%token GAP /_+/\n%layout none\ns: s, GAP; s, "a"; "a".';
    const { texts } = sampled(grammar, { size: 200, limit: 5, maxSteps: 20_000 });
    const tokens = texts.map((text) => text.match(/_+|a/g).length);
    expectNear(tokens, 200, 5);
    for (const text of texts) expect(text.match(/_+/g).length).toBeGreaterThan(20);
  });

  test('where a condition refuses most lengths', () => {
    const { lengths } = sampled(open('wgrammars/primes.wg'), { size: 40, limit: 5 });
    expectNear(lengths, 40, 5);
    for (const length of lengths) expect([23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79]).toContain(length);
  });
});

describe('uses pick among the declared names', () => {
  const direct = 'where NAME is in NAMESETY1 (NAME) NAMESETY2: .';
  const recursive = `where NAME is in NAMESETY (NAME): . where NAME is in NAMES (NAME1): where NAME is in NAMES.`;
  test.each([
    ['declarations first', 'declarations NAMES, uses of NAMES', direct],
    ['declarations last', 'uses of NAMES, declarations NAMES', direct],
    ['a recursive look-up', 'uses of NAMES, declarations NAMES', recursive],
  ])('with %s', (_, members, lookUp) => {
    const use = 'use of NAMES: ? symbol, NAME name, where NAME is in NAMES.';
    const { texts, lengths } = sampled(`s: ${members}. ${use} ${lookUp} ${NAMES}`, { size: 50 });
    expectNear(lengths, 50);
    const used = texts.map((text) => new Set(text.match(/\?\w+/g)));
    expect(used.filter(({ size }) => size > 1).length).toBeGreaterThan(10);
    expect(used.flatMap((names) => [...names]).some((name) => name.length > 3)).toBe(true);
  });
});

test('programs of a typed language have loops, several names and both types', () => {
  const { texts } = sampled(open('bench/grammars/typed.wg'), { size: 100 });
  expect(texts).toHaveLength(20);
  for (const pattern of [/WHILE/, /(NUM|FLAG).*(NUM|FLAG)/, /NUM/, /FLAG/, /:=[xyz]/])
    expect(texts.filter((text) => pattern.test(text)).length, `${pattern}`).toBeGreaterThan(10);
});

test('unknowns in terminals and in the query take random values', () => {
  const { answers } = sampled('L :: a; b; c. W :: L; W L. W word: W symbol.', { size: 1, limit: 10 }, 'W word');
  expect(answers).toHaveLength(10);
  for (const { text, bindings } of answers) expect(bindings.W.replaceAll(' ', '')).toBe(text);
  expect(answers.some(({ text }) => text.length > 3)).toBe(true);
});

test('the seed alone decides the sentences', () => {
  const run = (options) => sampled(open('wgrammars/declared.wg'), { size: 30, ...options }).texts;
  const plain = [...sample(open('wgrammars/declared.wg'), undefined, { seed: 7, size: 30, limit: 20 })];
  expect(plain.map(({ text }) => text)).toEqual(run({ seed: 7 }));
  expect(run({ seed: 7, limit: 5 })).toEqual(run({ seed: 7 }).slice(0, 5));
  for (const seed of [8, 7 + 2 ** 32]) expect(run({ seed })).not.toEqual(run({ seed: 7 }));
});

describe('the search ends sensibly', () => {
  test('a finite language is given whole, and is then exhausted', () => {
    const { texts, search } = sampled('s: x, x. x: "a"; "b"; .', { size: 1000 });
    expect(texts.toSorted()).toEqual(['', 'a', 'aa', 'ab', 'b', 'ba', 'bb']);
    expect([search.exhausted, search.cutOff]).toEqual([true, undefined]);
  });

  test('a limit leaves it unexhausted', () => {
    expect(sampled('s: "a"; "b"; "c".', { size: 1, limit: 2 }).search.exhausted).toBe(false);
  });

  test('sentences further from the size follow when the near ones are used up', () => {
    const { lengths } = sampled(open('wgrammars/anbncn.wg'), { size: 12, limit: 15 });
    expect(lengths).toHaveLength(15);
    expect(lengths.slice(0, 3).every((length) => length >= 6 && length <= 24)).toBe(true);
  });

  test('the shortest sentence may be far beyond the size', () => {
    const grammar = 'N :: ; N i. s: {500}i row, tail. N i row: "a", N row. row: . tail: "b", tail; .';
    expect(sampled(grammar, { size: 2, limit: 2 }).lengths.map((length) => length >= 500)).toEqual([true, true]);
  });

  test('a sentence that chance would never find is found', () => {
    const { texts } = sampled(open('wgrammars/ammeraal-canonical.wg'), { size: 20 }, 'value of 34 + 45 * (67+89) is');
    expect(texts).toEqual(['7054']);
  });

  test.each(['s: s, "a".', 's: "a", where no.', 'L :: a; b. s: L symbol, L is c. L is L: .'])('%s is no', (grammar) => {
    expect(sampled(grammar, { size: 5 }).search.verdict).toBe('no');
  });

  test('a search that is cut off is undecided, and keeps to its steps', () => {
    const grammar = 'W :: ; W a; W b. s: "x", grow. grow W: grow W a; grow W b.';
    const { search } = sampled(grammar, { size: 5, maxSteps: 3000 });
    expect([search.verdict, search.cutOff.reason, search.steps]).toEqual(['undecided', 'steps', 3000]);
  });

  test.each([{ size: 0 }, { size: NaN }, { size: Infinity }, { seed: undefined }])('%o is refused', (options) => {
    expect(() => sampled('s: "a".', { size: 1, ...options })).toThrow(RangeError);
  });
});

describe('no sentence is given that would be read in another way', () => {
  const WORDS = '%word TAG name\nTAG :: d; o; do. d name: "d". o name: "o". do name: d name, o name.';
  test.each([
    ['a token that is layout', '%token GAP /[ x]/\ns: "(", GAP, ")".', ['(x)']],
    ['a keyword as a word', `${WORDS} s: TAG name; "-", "do".`, ['-do', 'd', 'o']],
    ['words that run together', `%layout none\n${WORDS} s: d name, o name; o name, d name.`, ['od']],
  ])('%s', (_, rules, expected) => {
    const grammar = loadGrammar(`%start s\n${rules}`);
    expect(Array.from(derive(grammar), ({ text }) => text).sort()).toEqual(expected);
    expect(sampled(grammar, { size: 2 }).texts.sort()).toEqual(expected);
  });
});

test('--out writes a file for each sample, and overwrites nothing', () => {
  const cwd = scratch({ '0001.txt': 'mine' });
  const args = ['derive', 'declared', '--random', '--seed', '3', '--limit', '2'];
  expect(wgram([...args, '--out', '.'], { cwd }).status).toBe(0);
  const contents = readdirSync(cwd).map((name) => readFileSync(join(cwd, name), 'utf8'));
  expect(contents.join('')).toBe(`mine${wgram(args).stdout}`);
});
