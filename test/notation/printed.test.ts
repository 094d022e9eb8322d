import { expect, test } from 'vitest';
import { printRule } from '../../src/grammar/print.js';
import { implicitSpelling } from '../../src/grammar/spelling.js';
import { loadGrammar } from '../../src/index.js';
import { errors } from './errors.js';

function read(text, options?) {
  const { metarules, rules } = loadGrammar(text, 'own', options);
  return [...metarules.values(), ...rules]
    .map((rule) => printRule(rule) + (rule.label ? ` ${rule.label}` : ''))
    .join(' ');
}

test.each([
  ['labels in round brackets', '(m1) N :: i.\n(h1) s: N.\n(h2) t: .', 'N :: i. m1 s: N. h1 t: . h2'],
  ['labels in square brackets', 'N :: i.\n[HR01] s: N.\n[HR02] t: .', 'N :: i. s: N. HR01 t: . HR02'],
  ['labels with a full stop', '1. N :: i.\nH1. s: N.\n2.3. t: .', 'N :: i. 1 s: N. H1 t: . 2.3'],
  ['labels with one bracket', '1) N :: i.\n12) s: N.', 'N :: i. 1 s: N. 12'],
  ['brackets before only some heads', '%printed\ns: (1) t.\n(1) t: .', 's: (1) t. (1) t: .'],
  ['a range of letters', 'A :: a; b; ...; e.', 'A :: a; b; c; d; e.'],
  ['a range that ends in a full stop of its own', 'A :: a; . . . ; d.', 'A :: a; b; c; d.'],
  ['a range of phrases', '%printed\nA :: letter a; …; letter c.', 'A :: letter a; letter b; letter c.'],
  ['a range with no semicolon beside its dots', 'A :: a; b ... e.', 'A :: a; b; c; d; e.'],
  ['a range of numbers', 'A :: 8; ...; 11.', 'A :: 8; 9; 10; 11.'],
  ['a range of terminals', 's: "a"; ...; "c".', 's: "a"; "b"; "c".'],
  ['a range between bars', 'A :: a | ... | c.', 'A :: a; b; c.'],
  ['bars', 's: "a" | t|"|".', 's: "a"; t; "|".'],
  ['a bar that a head needs', '%printed\ns: | t.\n| t: .', 's: | t. | t: .'],
  ['arrows', 's -> t.\nt→u.', 's: t. t: u.'],
  ['an arrow before a colon', '%printed\ns -> t: a -> b.', 's -> t: a -> b.'],
  ['a single colon', 'N: i; N i.\ns: N.', 'N :: i; N i. s: N.'],
  ['an arrow after a lone name', 'N -> i | N i.\ns -> N.', 'N :: i; N i. s: N.'],
  ['a single colon after a declared name', '%printed\nN :: i.\nN: "i".', 'N :: i. N: "i".'],
  ['headings', 'Metaproduction rules\nN :: i.\nHyper-rules:\ns: N.', 'N :: i. s: N.'],
  ['a head that looks like a heading', '%printed\nN :: i.\nN rules:\n  t.', 'N :: i. N rules: t.'],
  ['a file that reads without the conventions', '(h1) s: a | b; ….', '(h1) s: a | b; ….'],
])('%s', (_, text, expected) => expect(read(text)).toBe(expected));

test('each file is judged on its own', () => {
  const include = (name) => ({ name, content: 't -> a | b.' });
  expect(read('%include "part"\ns: a | b.', { include })).toBe('s: a | b. t: a; b.');
});

test('a printed grammar spells a symbol of several letters as those letters', () => {
  const notion = ['letteraletterbsymbol'];
  expect(implicitSpelling(notion, { printed: true })).toEqual(['ab']);
  expect(implicitSpelling(notion, { printed: false })).toEqual(['aletterb']);
});

test.each([
  ['%printed\nA :: z; ...; a.', /^2:9 a range .* runs upward/],
  ['%printed\nA :: a; ....', /^2:9 a range/],
  ['%printed\nA :: 0; ...; 99999999.', /^2:9 a range of up to 1000/],
  ['H1. s: t.\nH2. t: UNKNOWN.', /^2:8 unknown metanotion UNKNOWN/],
])('the error in %j is reported once', (text, expected) => {
  expect(errors(text)).toEqual([expect.stringMatching(expected)]);
});
