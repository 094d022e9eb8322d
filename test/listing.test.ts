import { expect, test } from 'vitest';
import { loadGrammar } from '../src/load.js';
import { productionRules, protonotions } from '../src/generate/listing.js';

const grammar = loadGrammar(`N :: ; N i. (M1)
  AB :: a; b.  LOOP :: a LOOP.  MODE :: real; reference to MODE.
  N1 and N2: N1 N2, "x". (H1)
  AB twice: AB symbol, AB symbol; LOOP; . (H2)
  N1 N2 split: .`);
const texts = (search) => Array.from(search, ({ text }) => text);

test('protonotions come shortest first, spaced as in the metarules', () => {
  const search = protonotions(grammar, 'MODE1', { limit: 3 });
  expect(texts(search)).toEqual(['real', 'reference to real', 'reference to reference to real']);
  expect(search.exhausted).toBe(false);
});

test.each([
  ['AB', ['a', 'b'], 'yes'],
  ['EMPTY', [''], 'yes'],
  ['LOOP', [], 'no'],
])('the listing of %s ends', (name, values, verdict) => {
  const search = protonotions(grammar, name);
  expect(texts(search)).toEqual(values);
  expect([search.verdict, search.exhausted]).toEqual([verdict, true]);
});

test('a listing that is cut off is not exhausted', () => {
  const search = protonotions(grammar, 'N', { maxSteps: 2 });
  expect(texts(search)).toEqual(['', 'i']);
  expect(search.cutOff.reason).toBe('steps');
  const huge = protonotions(loadGrammar('A :: a; {1000000000000}b c.'), 'A');
  expect(texts(huge)).toEqual(['a']);
  expect(huge.cutOff.reason).toBe('reach');
});

test('no metanotion of a rule waits for another', () => {
  expect(texts(productionRules(grammar, 'H1', { limit: 6 }))).toEqual([
    'and: "x".',
    'i and: i, "x".',
    'and i: i, "x".',
    'ii and: ii, "x".',
    'i and i: ii, "x".',
    'and ii: ii, "x".',
  ]);
});

test('no rule waits for another', () => {
  expect(texts(productionRules(grammar, undefined, { limit: 4 }))).toEqual([
    'and: "x".',
    'a twice: a symbol, a symbol.',
    'a twice: .',
    'split: .',
  ]);
});

test('an alternative with an empty metanotion yields nothing, and the others all that they have', () => {
  const search = productionRules(grammar, 'H2');
  expect(Array.from(search, ({ bindings }) => bindings.AB)).toEqual(['a', 'a', 'b', 'b']);
  expect(search.exhausted).toBe(true);
});

test('a rule is named by its line, and gives each production rule once', () => {
  expect(texts(productionRules(grammar, '5', { limit: 3 }))).toEqual(['split: .', 'i split: .', 'ii split: .']);
});

test('a wrong name is refused with advice', () => {
  expect(() => protonotions(grammar, 'mode')).toThrow(/did you mean MODE/);
  expect(() => protonotions(grammar, 'N AB')).toThrow(/one metanotion/);
  expect(() => productionRules(grammar, 'h2')).toThrow(/did you mean H2/);
  expect(() => productionRules(grammar, 'M1')).toThrow(/metaproduction rule for N/);
  expect(() => productionRules(grammar, '9')).toThrow(/no hyper-rule starts on line 9/);
});
