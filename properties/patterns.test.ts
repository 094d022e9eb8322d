import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FullPattern, envelopeOf } from '../src/grammar/pattern/full-pattern.js';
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

const { pattern } = fc.letrec((tie) => ({
  pattern: fc
    .array(fc.array(tie('element'), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((all) => all.map((one) => one.join('')).join('|')),
  element: fc.oneof(
    { maxDepth: 2, withCrossShrink: true },
    fc
      .tuple(fc.constantFrom('a', 'b', 'A', '.', '[^a]', '\\w', '😀', '\\1', '\\2'), tie('count'))
      .map((parts) => parts.join('')),
    fc
      .tuple(fc.constantFrom('(', '(', '(?:'), tie('pattern'), fc.constant(')'), tie('count'))
      .map((parts) => parts.join('')),
    fc
      .tuple(fc.constantFrom('(?=', '(?!', '(?<=', '(?<!'), tie('pattern'), fc.constant(')'))
      .map((parts) => parts.join('')),
    fc.constantFrom('^', '$', '\\b'),
  ),
  count: fc.constantFrom('', '', '', '*', '+', '?', '*?', '+?', '??', '{2}', '{1,2}'),
}));

test("a full pattern matches as the host's does, and its envelope has what it matches", () => {
  const texts = fc.array(fc.array(fc.constantFrom('a', 'a', 'b', 'A', '\n', '😀'), { maxLength: 6 }), {
    minLength: 6,
    maxLength: 6,
  });
  let matches = 0;
  fc.assert(
    fc.property(pattern, fc.constantFrom('', 'i', 's'), texts, (source, flags, samples) => {
      const ours = new FullPattern(source, flags);
      // With too few groups, `\2` is a character in octal, which the flag u would refuse.
      const groups = source.match(/\((?!\?)/g)?.length ?? 0;
      const strict = source.replace(/\\([12])/g, (escape, digit) => (digit > groups ? `\\x0${digit}` : escape));
      const host = new RegExp(strict, `${flags}uy`);
      const { language } = envelopeOf([ours]);
      for (const [first = '', ...rest] of samples) {
        const text = first + rest.join('');
        host.lastIndex = first.length;
        const end = host.test(text) ? host.lastIndex : -1;
        expect(ours.match(text, first.length, { tick() {} })).toBe(end);
        if (end > first.length) expect(language.matches(text.slice(first.length, end))).toBe(true);
        matches += Number(end > first.length);
      }
    }),
    runs(2000),
  );
  expect(matches).toBeGreaterThan(500);
});
