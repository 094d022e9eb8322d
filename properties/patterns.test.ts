import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPattern } from '../src/grammar/pattern/pattern.js';
import { runs } from './two-level/settings.js';

const ATOMS = [
  'a',
  'b',
  'B',
  '.',
  '\\d',
  '\\w',
  '\\S',
  '\\n',
  '[ab]',
  '[^a]',
  '[^\\w😀]',
  '\\p{Lu}',
  '\\P{L}',
  'é',
  '😀',
  '\\u{1F600}',
];
const { source } = fc.letrec((tie) => ({
  source: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...ATOMS),
    fc.tuple(tie('source'), tie('source')).map(([a, b]) => a + b),
    fc.tuple(tie('source'), tie('source')).map(([a, b]) => `(${a}|${b})`),
    fc.tuple(tie('source'), fc.constantFrom('*', '+', '?', '{2}', '{0,2}', '{1,}')).map(([a, b]) => `(?:${a})${b}`),
  ),
}));
const patterns = fc
  .tuple(source, fc.constantFrom('', 'i'))
  .map(([source, flags]) => ({ source, flags, peer: new RegExp(`^(?:${source})$`, `${flags}u`) }))
  // Under the flag i, JavaScript lets \P{L} match letters.
  .filter(({ source, flags, peer }) => !peer.test('') && !(flags && source.includes('\\P')));
const texts = fc.array(fc.constantFrom('a', 'b', 'A', 'B', '1', ' ', '\n', 'é', 'É', '😀'), { maxLength: 6 });

test("a pattern takes the longest text that JavaScript's matches whole", () => {
  fc.assert(
    fc.property(patterns, fc.array(texts, { minLength: 20 }), ({ source, flags, peer }, samples) => {
      const pattern = readPattern(source, flags);
      for (const characters of samples) {
        const prefixes = characters.map((_, at) => characters.slice(0, at + 1).join(''));
        expect(pattern.longest(characters.join(''), 0)).toBe(
          prefixes.findLast((text) => peer.test(text))?.length ?? -1,
        );
      }
    }),
    runs(200),
  );
});

test('the texts of a pattern match it, whether drawn or listed, and are listed shortest first, each once', () => {
  fc.assert(
    fc.property(patterns, fc.infiniteStream(fc.nat(999)), ({ source, flags, peer }, numbers) => {
      const pattern = readPattern(source, flags);
      expect(pattern.draw(() => numbers.next().value / 1000, 4)).toMatch(peer);
      const listed = [];
      for (const text of pattern.texts()) if (listed.push(text) === 30) break;
      expect(listed.filter((text) => !peer.test(text))).toEqual([]);
      expect([...new Set(listed)].sort((a, b) => [...a].length - [...b].length)).toEqual(listed);
    }),
    runs(100),
  );
});
