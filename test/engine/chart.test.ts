// Texts whose skeletons alone would take quadratic time. The limit of steps bounds all work, that of the chart too.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadGrammar, parse } from '../../src/index.js';

const [indent, comments] = ['wgrammars/indent.wg', 'bench/grammars/comments.wg'].map((path) =>
  loadGrammar(readFileSync(path)),
);
const BLOCKS = 'while n < 9:\n    if n:\n        print n\n    n = n + 1\n'.repeat(100);
const COMMENTED = 'x = y; { a = b; }\n'.repeat(200);

function parsed(grammar, text, options = {}) {
  const notes = [];
  const recognition = { note: (_, reason) => notes.push(reason) };
  const search = parse(grammar, text, { limit: 1, maxSteps: 10 * text.length, recognition, ...options });
  Array.from(search);
  return { verdict: search.verdict, lines: search.rejections.map(({ line }) => line), notes };
}

test('margins decide which block a line is in while the text is read', () => {
  expect(parsed(indent, BLOCKS)).toEqual({ verdict: 'yes', lines: [], notes: [] });
});

test.each([
  ['a margin that no open block has', '  pass\n', 401],
  ['a block that is not indented', 'if n:\npass\n', 402],
  ['a syntax error', 'n = = 1\n', 401],
])('%s is found at its line in a long text', (_, fault, line) => {
  expect(parsed(indent, BLOCKS + fault + BLOCKS)).toMatchObject({ verdict: 'no', lines: [line] });
});

test('a predicate on each character ends a comment', () => {
  expect(parsed(comments, COMMENTED, { notion: 'tested program' })).toEqual({ verdict: 'yes', lines: [], notes: [] });
});

test('a comment that only its end decides is read with a beam, and the profile is told', () => {
  const { verdict, notes } = parsed(comments, COMMENTED, { notion: 'gathered program' });
  expect(verdict).toBe('yes');
  expect(notes).toEqual([expect.stringContaining('the chart grows faster than the text')]);
});

test('a reading that the beams drop is found in the full chart', () => {
  const grammar = loadGrammar('mirror: "a"; "a", mirror, "a".');
  expect([151, 150].map((length) => parsed(grammar, 'a'.repeat(length), { maxSteps: Infinity }).verdict)).toEqual([
    'yes',
    'no',
  ]);
});
