// Chains of right recursion are skipped only once a text has had a long one, so these texts begin with one.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Analysis } from '../src/context-free/analysis.js';
import { parseGenerally } from '../src/context-free/earley.js';
import { Ints } from '../src/context-free/ints.js';

const [LEAD, START, LEADS] = [3, 7, 8];
const symbol = fc.constantFrom(1, 2, 4, 5, 6);
const production = fc.record({ head: fc.constantFrom(4, 5, 6), body: fc.array(symbol, { maxLength: 3 }) });
const frame = [
  { head: START, body: [LEADS, 4] },
  { head: LEADS, body: [] },
  { head: LEADS, body: [LEAD, LEADS] },
];

/** Every derivation of every span after the lead, in words that do not depend on the numbers of spans. */
function derivationsOf(analysis, lead, word) {
  const tokens = new Ints();
  for (const token of [...Array(lead).fill(LEAD), ...word, 0]) tokens.push(token);
  const { forest, root } = parseGenerally(analysis, tokens, { tick() {} });
  if (forest === undefined) return [];
  const nameOf = (span) => `${forest.symbolOf(span)} ${forest.startOf(span) - lead}-${forest.endOf(span) - lead}`;
  const [spans, all] = [new Set([forest.derivations(root)[0].children[1]]), []];
  for (const span of spans) {
    for (const { production, children } of forest.derivations(span)) {
      all.push(`${nameOf(span)}: ${production} ${children.map(nameOf).join()}`);
      for (const child of children) spans.add(child);
    }
  }
  return [...new Set(all)].sort();
}

test('skipping chains of right recursion changes no derivation', () => {
  let parsed = 0;
  const words = fc.array(fc.array(fc.constantFrom(1, 1, 1, 2), { maxLength: 7 }), { minLength: 8, maxLength: 8 });
  const property = fc.property(fc.array(production, { minLength: 3, maxLength: 7 }), words, (productions, texts) => {
    const recursion = { head: 4, body: [1, 5] };
    const all = [...frame, ...productions, recursion, { head: 5, body: [4] }];
    const analysis = new Analysis({ terminals: 4, symbols: 9, start: START, productions: all });
    for (const word of texts) {
      const plain = derivationsOf(analysis, 0, word);
      expect(derivationsOf(analysis, 20, word)).toEqual(plain);
      parsed += Number(plain.length > 4);
    }
  });
  fc.assert(property, { seed: 1991, numRuns: 300 });
  expect(parsed).toBeGreaterThan(200);
});
