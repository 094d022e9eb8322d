import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadGrammar } from '../../src/load.js';
import { languagesOf } from '../../src/meta/languages.js';
import { spaced } from '../../src/meta/spacing.js';
import { countOf } from '../../src/notion/count.js';
import { concatenate, writtenOut } from '../../src/notion/protonotion.js';
import { atRound } from '../../src/notion/series.js';
import { metarules, model, textOf } from './grammars.js';
import { longestProtonotions, plain, protonotionsUpTo } from './oracle.js';
import { runs } from './settings.js';

const LONGEST = 6;
const grammars = metarules().map((rules) => model(rules, []));
const languageOf = (grammar) => languagesOf(loadGrammar(textOf(grammar))).get('A');
const words = [...protonotionsUpTo({ W: [[], ['W', 'a'], ['W', 'b'], ['W', 'i']] }, LONGEST).W];

test('a metanotion contains what its metarules produce, and nothing else', () => {
  fc.assert(
    fc.property(grammars, (grammar) => {
      const [language, values] = [languageOf(grammar), protonotionsUpTo(grammar.metarules, LONGEST).A];
      expect(new Set(words.filter((word) => language.contains(concatenate([word]))))).toEqual(values);
      const longest = longestProtonotions(grammar.metarules).A;
      expect([language.empty, language.finite]).toEqual([longest === -Infinity, longest < Infinity]);
    }),
    runs(150),
  );
});

test('protonotions are generated shortest first, each once', () => {
  fc.assert(
    fc.property(grammars, (grammar) => {
      const generated = [];
      for (const value of languageOf(grammar).protonotions()) {
        if (writtenOut(value).length > LONGEST) break;
        generated.push(writtenOut(value));
      }
      expect(generated).toEqual(generated.toSorted((a, b) => a.length - b.length));
      expect(generated.toSorted()).toEqual([...protonotionsUpTo(grammar.metarules, LONGEST).A].sort());
    }),
    runs(150),
  );
});

test('a long run belongs to a language of one mark as its length says', () => {
  const side = fc.array(fc.constantFrom('i', 'ii', 'iii', 'iiiii', 'A', 'B'), { maxLength: 3 });
  const sides = fc.array(side, { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(
      fc.record({ A: sides, B: sides }).map((rules) => model(rules, [])),
      (grammar) => {
        const [language, values] = [languageOf(grammar), protonotionsUpTo(grammar.metarules, 60).A];
        for (let count = 0; count <= 60; count++)
          expect(language.contains(concatenate([{ mark: 'i', count }])), `${count}`).toBe(
            values.has('i'.repeat(count)),
          );
      },
    ),
    runs(60),
  );
});

const run = fc.record({
  mark: fc.constantFrom('a', 'b', 'i', 'i'),
  count: fc.nat(20),
  growth: fc.integer({ min: -2, max: 2 }),
});

test('a series is said to belong to a language only if it does in every round', () => {
  let accepted = 0;
  fc.assert(
    fc.property(
      grammars,
      fc.array(run, { minLength: 1, maxLength: 2 }),
      fc.integer({ min: 1, max: 12 }),
      (grammar, series, rounds) => {
        const language = languageOf(grammar);
        if (!language.containsSeries(series, rounds)) return;
        accepted++;
        for (let round = 0; round < rounds; round++) {
          expect(series.every(({ count, growth }) => count + growth * round >= 0)).toBe(true);
          expect(language.contains(atRound(series, round))).toBe(true);
        }
      },
    ),
    runs(800),
  );
  expect(accepted).toBeGreaterThan(10);
});

test('spacing a value changes none of its marks', () => {
  fc.assert(
    fc.property(grammars, fc.array(run, { maxLength: 4 }), (rules, pieces) => {
      const grammar = loadGrammar(textOf(rules));
      const members = [...protonotionsUpTo(rules.metarules, LONGEST).A].slice(0, 30).map((word) => concatenate([word]));
      for (const value of [...members, concatenate(pieces)])
        expect(plain(spaced(grammar, 'A', value))).toBe(writtenOut(value));
    }),
    runs(200),
  );
});

test('runs that the metarules count are counted exactly, at any size', () => {
  const counts = fc.oneof(fc.bigInt(0n, 2000n), fc.bigInt(2n ** 53n - 2n, 2n ** 53n + 2n), fc.bigInt(0n, 10n ** 40n));
  fc.assert(
    fc.property(counts, counts, fc.bigInt(-2n, 2n), (a, b, off) => {
      const text = `L :: x; y. EVEN :: ; EVEN ii. M :: {${a}}i L; {${a}}i {${b}}i x; EVEN y.`;
      const language = languagesOf(loadGrammar(text)).get('M');
      for (const count of [a + off, a + b + off].filter((count) => count >= 0n)) {
        const has = (last) => language.contains(concatenate([{ mark: 'i', count: countOf(count) }, last]));
        expect([has('x'), has('y')]).toEqual([count === a || count === a + b, count === a || count % 2n === 0n]);
      }
    }),
    runs(60),
  );
});
