import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadGrammar, prove, saveDerivation, verify } from '../../src/index.js';
import { paired } from '../../src/source/pairing.js';
import { runs } from './settings.js';

const grammar = loadGrammar(readFileSync('wgrammars/modes.wg'));
const word = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...'abc'), minLength, maxLength, size: 'max' });

/** By the rules alone, each mark takes at least three steps. */
function expectWalked(predicate, marks) {
  const [{ derivation }] = prove(grammar, predicate, { derivations: true, limit: 1 });
  expect(verify(grammar, saveDerivation(derivation)).verdict).toBe('yes');
  expect(derivation.steps.length).toBeLessThan(marks);
}

test('a long word is compared by walks that verify', () => {
  fc.assert(
    fc.property(word(1200, 1500), word(0, 3), word(0, 3), (common, one, other) => {
      const whether = one.startsWith(other) ? 'where' : 'unless';
      expectWalked(`${whether} (${common}${one}) begins with (${common}${other})`, common.length);
    }),
    runs(12),
  );
});

test('a long word is searched by walks that verify', () => {
  fc.assert(
    fc.property(word(1200, 1500), word(0, 12), fc.boolean(), (long, rest, isInside) => {
      const short = `cabd${rest}`;
      const text = isInside ? `${long}${short}a` : `${long}cabd`;
      expectWalked(`${text.includes(short) ? 'where' : 'unless'} (${text}) contains (${short})`, 2 * long.length);
    }),
    runs(12),
  );
});

test('pairing keeps the order, and joins a shared stretch alike', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(25), { minLength: 500, maxLength: 600 }), fc.nat(25), (numbers, first) => {
      const pairs = [];
      const known = new Map();
      const join = (...pair) => known.get(`${pair}`) ?? known.set(`${pair}`, 25 + pairs.push(pair)).get(`${pair}`);
      const leavesOf = (node) => (node <= 25 ? [node] : pairs[node - 26].flatMap(leavesOf));
      expect(leavesOf(paired(numbers, join))).toEqual(numbers);
      const { length } = pairs;
      paired([first, ...numbers], join);
      expect(pairs.length - length).toBeLessThan(numbers.length / 8);
    }),
    runs(30),
  );
});
