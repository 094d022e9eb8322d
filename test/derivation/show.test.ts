import { expect, test } from 'vitest';
import { svgOf } from '../../cli/svg.js';
import { outline } from '../../src/derivation/outline.js';
import { dotLines, pictureOf } from '../../src/derivation/picture.js';
import { showDerivation } from '../../src/derivation/show.js';
import { loadGrammar } from '../../src/load.js';
import { builder, multiplication, nest, twelve } from './samples.js';

const lines = (...what) => [...showDerivation(...what)];

test.each([true, false])('45 applications of H17 print as in the paper, with induction: %s', (induction) => {
  expect(lines(multiplication(45n, 156n, { induction }), 'steps')).toEqual([
    '{45}i * {156}i res {7020}i  ─H17→  {44}i * {156}i res {6864}i',
    '{44}i * {156}i res {6864}i  ─H17→  {43}i * {156}i res {6708}i',
    '  ⋮  H17, 41 more times',
    'ii * {156}i res {312}i  ─H17→  i * {156}i res {156}i',
    'i * {156}i res {156}i  ─H17→  * {156}i res',
    '* {156}i res  ─H16→  empty',
  ]);
});

test.each([1n, 2n, 3n, 4n, 5n, 6n, 7n, 8n])('an induction of %s rounds prints as its steps would', (rounds) => {
  expect(lines(multiplication(rounds, 2n), 'tree')).toEqual(
    lines(multiplication(rounds, 2n, { induction: false }), 'tree'),
  );
});

test('a tree has substitutions, terminals and empty members, and opens a shared step once', () => {
  expect(lines(nest(2), 'tree')).toEqual([
    'ii nest  [outer]  N = i',
    '├ "("',
    '├ i inside  [inner]  N = i',
    '│ ├ where i counts  [tally]  N = i',
    '│ ├ i nest  [outer]  N = ε',
    '│ │ ├ "("',
    '│ │ ├ inside  [inner]  N = ε',
    '│ │ │ ├ where counts  [tally]  N = ε',
    '│ │ │ ├ nest  [core]',
    `│ │ │ │ └ '"'`,
    '│ │ │ └ dot  [dot]  GAP = ε',
    '│ │ │   ├ ε',
    '│ │ │   └ "é"',
    '│ │ └ ") "',
    '│ └ dot  [dot, as above]',
    '└ ") "',
  ]);
});

test('an induction over a cycle of rules names them all', () => {
  expect(lines(nest(10 ** 12), 'steps')).toContain('  ⋮  999999999996 more rounds of outer, inner');
});

test('a metanotion with one protonotion is left out of the substitution', () => {
  const b = builder(loadGrammar('EMPTY :: .\ntrue: EMPTY. (a)'));
  b.rule('a', { EMPTY: '' }, b.empty());
  expect(lines(b.of('true'), 'tree')).toEqual(['true  [a]', '└ ε']);
});

test('predicates fold away', () => {
  expect(lines(twelve(), 'tree', { fold: true })).toEqual([
    'value of 3 * 4 is  [H1]  E = 3 * 4, C = 12',
    '├ 3 * 4 yields 12  [H2, vanishes]',
    '└ 12  [H19]  C = 1, D = 2',
    '  ├ "1"',
    '  └ "2"',
  ]);
  expect(lines(twelve(), 'steps', { fold: true })).toEqual([
    'value of 3 * 4 is  ─H1→  3 * 4 yields 12, 12',
    '12  ─H19→  1, 2',
  ]);
});

test('a tree 100,000 levels deep keeps its lines short', () => {
  const b = builder(loadGrammar('ping: "a", pong. (ping)\npong: "b", ping; "c". (pong)'));
  let step = b.rule('ping', {}, b.rule('pong/1'));
  for (let level = 2; level < 100_000; level += 2) step = b.rule('ping', {}, b.rule('pong', {}, step));
  const tree = lines(b.of('ping'), 'tree');
  expect(tree).toHaveLength(200_000);
  expect(tree.filter((line) => line.length > 80)).toEqual([]);
  expect(tree.at(-1)).toBe(`+99984 ${'  '.repeat(15)}└ "c"`);
});

test('long notions are shortened in the middle, unless the width allows them', () => {
  const derivation = multiplication(10n ** 100n, 10n ** 100n);
  expect(lines(derivation, 'tree', { width: 20 })[0]).toMatch(/^\{100000000…0000000\}i {2}\[H17\]/);
  expect(lines(derivation, 'steps', { width: Infinity }).join()).not.toContain('…');
});

test('text from the grammar stays text', async () => {
  const b = builder(loadGrammar('<b>&lt\\n: "\x1b[2J", \'"];\'. (odd)'));
  b.rule('odd');
  const derivation = b.of('<b>&lt\\n');
  for (const view of ['steps', 'tree', 'dot']) expect(lines(derivation, view).join()).not.toContain('\x1b');
  const svg = await svgOf(lines(derivation, 'dot').join('\n'));
  expect(svg).toContain('>&lt;b&gt;&amp;lt\\n</text>');
  expect(svg.match(/class="node"/g)).toHaveLength(3);
});

test('blind alleys can be added to a picture', async () => {
  const nodes = [...pictureOf(outline(twelve(), true), 80)];
  const alley = {
    id: 'alley',
    parent: nodes[0].id,
    kind: 'blind alley',
    text: '3 * 4 yields 13',
    note: 'no head fits',
  };
  const svg = await svgOf([...dotLines([...nodes, alley])].join('\n'));
  expect(svg).toContain('<title>0&#45;&gt;alley</title>');
  expect(svg).toContain('no head fits');
});

test.each([true, false])('a picture has substitutions, and marks what has vanished, folded: %s', (fold) => {
  const labels = lines(twelve(), 'dot', { fold }).flatMap((line) => /label="(.*?)", /.exec(line)?.[1] ?? []);
  expect(labels[0]).toBe('value of 3 * 4 is\\n[H1]\\nE = 3 * 4\\nC = 12');
  expect(labels[1]).toMatch(/^✓ 3 \* 4 yields 12\\n\[H2/);
  expect(labels).toContain('12\\n[H19]\\nC = 1\\nD = 2');
});
