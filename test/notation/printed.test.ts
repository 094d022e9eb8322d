import { expect, test } from 'vitest';
import { printRule } from '../../src/grammar/print.js';
import { derive, loadGrammar, parse } from '../../src/index.js';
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
  ['a colon after an arrow', 'A -> a | b.\ns: A.\nA: ε.', 'A :: a; b. s: A. A: .'],
  ['a second arrow for one name', 'A -> a.\nA -> b.', 'A :: a; b.'],
  ['a bar that is a whole alternative', '%printed\nA :: a | b; |; ||.', 'A :: a; b; |; ||.'],
])('%s', (_, text, expected) => expect(read(text)).toBe(expected));

test.each([
  ['a bar in a hyper-rule', 's: a symbol | b symbol.', 's: a symbol; b symbol.'],
  ['a bar in a metaproduction rule', 'A :: a|b.', 'A :: a; b.'],
  ['a bar that would leave a metanotion empty', 'N :: | N i.', 'N :: ; N i.'],
  ['a bar before an empty alternative', 's: t | .\nt: "t".', 's: t; . t: "t".'],
  ['a bar that a head has', 's: a | b.\na | b: .', 's: a | b. a | b: .'],
  ['a bar that is a whole alternative', 'A :: a | b; |.', 'A :: a; b; |.'],
  ['a tally of bars', 'N :: |; N |.\ns: | symbol.', 'N :: |; N |. s: | symbol.'],
  ['an ellipsis', 'A :: a; …; c.', 'A :: a; b; c.'],
  ['an ellipsis that a head meets', 's: a; …; c.\n…: "...".', 's: a; …; c. …: "...".'],
  ['an ellipsis that is kept as a mark', 'A :: a; … ε; c.', 'A :: a; …; c.'],
  ['labels in brackets', '(h1) s: t.\n(h2) t: "x".', 's: t. h1 t: "x". h2'],
  ['a label before only one rule', 's: t.\n[h2] t: "x".', 's: t. t: "x". h2'],
  ['brackets that a member meets', 'N :: 1; 2.\ns: (N) t.\n(1) t: .', 'N :: 1; 2. s: (N) t. (1) t: .'],
  ['all three', 'A :: a | … | c.\n(h1) s: t | A.\n(h2) t: .', 'A :: a; b; c. s: t; A. h1 t: . h2'],
])('in a file that reads without the conventions, %s', (_, text, expected) => expect(read(text)).toBe(expected));

test('each file is judged on its own', () => {
  const include = (name) => ({ name, content: 't -> a | b.' });
  expect(read('%include "part"\ns: | symbol.', { include })).toBe('s: | symbol. t: a; b.');
});

test('a symbol of several letters is spelled as those letters', () => {
  const grammar = loadGrammar('L :: letter a; L letter b.\ns: L symbol.');
  expect([...derive(grammar, undefined, { limit: 2 })].map(({ text }) => text)).toEqual(['a', 'ab']);
  expect([...parse(grammar, 'abb')]).toHaveLength(1);
});

test.each([
  ['%printed\nA :: z; ...; a.', /^2:9 a range .* runs upward/],
  ['%printed\nA :: a; ....', /^2:9 a range/],
  ['%printed\nA :: 0; ...; 99999999.', /^2:9 a range of up to 1000/],
  ['A :: a; b; ….', /^1:12 a range/],
  ['H1. s: t.\nH2. t: UNKNOWN.', /^2:8 unknown metanotion UNKNOWN/],
])('the error in %j is reported once', (text, expected) => {
  expect(errors(text)).toEqual([expect.stringMatching(expected)]);
});
