import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadAttributeGrammar, sentences } from '../src/attribute/index.js';
import { loadGrammar, sample } from '../src/index.js';
import { Fuzzing, Random, attributeLanguageOf, languageOf } from '../src/internal.js';
import { ATTRIBUTE, TWO_LEVEL, faultsOf } from './samples-language.js';
import { runs } from './two-level/settings.js';

const [twoLevel, attribute] = [loadGrammar(TWO_LEVEL), loadAttributeGrammar(ATTRIBUTE)];
const sizes = fc.integer({ min: 15, max: 50 });

describe.each([
  {
    name: 'a two-level grammar',
    draw: (limit, options) => [...sample(twoLevel, undefined, { ...options, limit, timeout: Infinity })],
    languageOf: (random) => languageOf(twoLevel, undefined, {}, random),
  },
  {
    name: 'an attribute grammar',
    draw: (limit, random) => [...sentences(attribute, { random, limit, timeout: Infinity }).answers()],
    languageOf: (random) => attributeLanguageOf(attribute, random),
  },
])('by $name', ({ draw, languageOf }) => {
  test('a right program has no fault, and about the size that it is said to have', () => {
    let uses = 0;
    const check = (seed, size) => {
      const answers = draw(5, { seed, size });
      uses += answers.filter(({ text }) => /INC|SAY/.test(text)).length;
      expect(answers.map(({ text }) => faultsOf(text))).toEqual([[], [], [], [], []]);
      for (const answer of answers) expect(Math.abs(Math.log(answer.size / size))).toBeLessThan(0.5);
    };
    fc.assert(fc.property(fc.nat(), sizes, check), runs(6));
    expect(uses).toBeGreaterThan(10);
  });

  test('a wrong program has exactly one fault, and each kind comes up', () => {
    const kinds = new Set();
    const check = (seed, size) => {
      const answers = draw(10, { seed, size, wrong: true });
      expect(answers).toHaveLength(10);
      for (const { text, rejection } of answers) {
        expect([faultsOf(text).length, rejection.severity], text).toEqual([1, 'error']);
        kinds.add(faultsOf(text)[0]);
      }
    };
    fc.assert(fc.property(fc.nat(), sizes, check), runs(4));
    expect([...kinds].sort()).toEqual(['twice', 'type', 'undeclared']);
  });

  test('while a finding is shrunk it stays as right or as wrong as it was, and it ends small', () => {
    // It refuses any right program that says something, and takes any wrong one.
    const outcomeOf = (text) => ({
      kind: faultsOf(text).length === 0 && /SAY/.test(text) ? 'refused' : 'accepted',
      reason: '',
    });
    const kinds = new Set();
    const check = (seed) => {
      const random = new Random(seed);
      const fuzzing = new Fuzzing(languageOf(random), { size: 30, limit: 6 }, random);
      for (let trials = fuzzing.run(), next = trials.next(); !next.done;) {
        const { value } = next;
        const finding = typeof value === 'object' ? value : fuzzing.unfinished;
        if (finding && value) expect(faultsOf(value.text ?? value)).toHaveLength(finding.fault ? 1 : 0);
        if (typeof value === 'object') {
          expect(value.text.split(';').length - 1, value.text).toBeLessThanOrEqual(3);
          kinds.add(value.outcome.kind);
        }
        next = trials.next(typeof value === 'string' ? outcomeOf(value) : undefined);
      }
    };
    fc.assert(fc.property(fc.nat(), check), runs(3));
    expect([...kinds].sort()).toEqual(['accepted', 'refused']);
  });
});
