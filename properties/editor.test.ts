import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shippedGrammars } from '../cli/shipped.js';
import { Project } from '../src/editor/project.js';
import { runs } from './two-level/settings.js';

const PIECES = [
  ...'.,;:{}()[]<>"\'/|%#→↑↓=*1Aa\n\r ε😀\ufeff',
  '::',
  '->',
  '...',
  '%token ',
  '%printed\n',
  '(*',
  'token ',
];
const grammars = shippedGrammars().map(({ path }) => ({ path, text: readFileSync(path, 'utf8') }));

const slip = fc.record({
  at: fc.nat(),
  cut: fc.constantFrom(0, 1, 7, 1e6),
  put: fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }),
});

test('however a grammar is mistyped, its spans are in order, and its errors lie within it', () => {
  const property = fc.property(
    fc.constantFrom(...grammars),
    fc.array(slip, { maxLength: 4 }),
    ({ path, text }, slips) => {
      for (const { at, cut, put } of slips) {
        const from = at % (text.length + 1);
        text = text.slice(0, from) + put.join('') + text.slice(from + cut);
      }
      const project = new Project(path, text);
      const { spans, entries } = project.files[0];
      expect(spans.filter(({ from, to }, at) => from >= to || to > (spans[at + 1]?.from ?? text.length))).toEqual([]);
      expect([...project.errors(), ...entries].filter(({ from, to }) => !(from <= to && to <= text.length))).toEqual(
        [],
      );
      // Editors refuse a whole outline for one blank name.
      expect(entries.filter(({ title }) => text.slice(title.from, title.to).trim() === '')).toEqual([]);
    },
  );
  fc.assert(property, runs(400));
});
