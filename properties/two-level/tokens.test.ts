import fc from 'fast-check';
import { expect, test } from 'vitest';
import { derive, loadGrammar, parse, sample } from '../../src/index.js';
import { BUDGET, Share, verified } from './judge.js';
import { runs } from './settings.js';

// Few characters, so that words, keywords and layout keep running into each other.
const PATTERNS = [
  '[do]+',
  '[a-z]\\w*',
  '[DO]+',
  'do?',
  '\\d+',
  '\\d+(\\.\\d+)?',
  '-|->',
  '"[^"]*"',
  '[^\\s-]',
  '\\n',
  ' ',
  '[do ]+;',
  'é+|😀',
];
const TERMINALS = ['do', 'od', 'd', 'Do', 'do ', ' o ', '-', '>', '.', '1', ';', '(', '*', 'do it'];
const LAYOUTS = [[], [], ['none'], ['/ +/'], ['/\\s+|--[^\\n]*/'], ['/\\s/', '/\\(\\*[^*]*\\*\\)/'], ['/;/']];
const SPELLED = `%word TAG name
ALPHA :: d; o.
TAG :: ALPHA; TAG ALPHA.
d name: "d".
o name: "o".
TAG ALPHA name: TAG name, ALPHA name.`;

const member = (notions) =>
  fc.oneof(
    fc.constantFrom('A', 'A1', 'B', 'B1'),
    fc.constantFrom(...TERMINALS).map((text) => `"${text}"`),
    fc.constantFrom(...notions, 'A, A1, where A is not A1', 'A, B, where A is B', 'TAG name'),
  );
const sides = (notions) =>
  fc
    .array(fc.array(member(notions), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((alternatives) => alternatives.map((members) => members.join(', ')).join('; '));

const grammars = fc
  .record({
    patterns: fc.tuple(fc.constantFrom(...PATTERNS), fc.constantFrom(...PATTERNS)),
    layout: fc.constantFrom(...LAYOUTS),
    anyCase: fc.boolean(),
    s: sides(['t']),
    t: sides(['s', 't']),
  })
  .map(({ patterns: [a, b], layout, anyCase, s, t }) =>
    [
      `%token A /${a}/\n%token B /${b}/\n%different where A1 is not A2`,
      ...layout.map((pattern) => `%layout ${pattern}`),
      ...(anyCase ? ['%ignore-case'] : []),
      `s: ${s}.\nt: ${t}.\nwhere A is A: EMPTY.`,
      ...((s + t).includes('TAG') ? [SPELLED] : []),
    ].join('\n'),
  );

test.each([
  ['in order', (grammar) => derive(grammar, 's', { ...BUDGET, limit: 6 })],
  ['at random', (grammar, seed) => sample(grammar, 's', { ...BUDGET, seed, size: 5, limit: 6 })],
])('what derive prints %s, parse accepts', (_, start) => {
  const fruitful = new Share();
  fc.assert(
    fc.property(grammars, fc.nat(), (text, seed) => {
      const grammar = loadGrammar(text);
      const sentences = verified(grammar, start(grammar, seed)).map((answer) => answer.text);
      fruitful.count(sentences.length > 0);
      for (const sentence of sentences) {
        const search = parse(grammar, sentence, { notion: 's', limit: 1 });
        Array.from(search);
        expect(search.verdict, JSON.stringify(sentence)).toBe('yes');
      }
    }),
    runs(100),
  );
  fruitful.expectAbove(0.5);
});
