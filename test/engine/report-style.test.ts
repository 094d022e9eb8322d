// The kind of work that the ALGOL 68 Report asks for, on a grammar of our own.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadGrammar, parse, prove, saveDerivation, showDerivation, verify } from '../../src/index.js';

const content = readFileSync(new URL('report-style.wg', import.meta.url), 'utf8');
const grammar = loadGrammar(content);
const unassuming = loadGrammar(content.replace(/^%assume.*/m, ''));

function derivationOf(program) {
  const search = parse(grammar, program, { derivations: true, limit: 1 });
  const [answer] = [...search];
  expect(search.verdict).toBe('yes');
  return answer.derivation;
}

test.each([
  ['a constant', '(1)'],
  ['an assignment', '(INT x; x := 1)'],
  ['a use before the declaration', '(x := 1; INT x; x)'],
  ['a chain of names, widened', '(REF REF INT x; REAL y = x; y)'],
  ['every coercion in turn', '(PROC REF PROC INT f; [][] REAL y = f; y)'],
  ['a destination that is called', '(PROC REF INT f = z; PROC REF INT z; f := 1)'],
  ['an inner declaration', '(INT x; (BOOL x; x := TRUE); x := 1)'],
  ['standard operators', '(INT x; REAL y; x := x + 1 + x; y := y + 0.5)'],
  ['an operator that overloads an outer one', '(OP + (BOOL, BOOL) INT; INT x = TRUE + TRUE + 1; x)'],
  ['one sign, monadic and dyadic', '(OP T (INT) BOOL; OP T (BOOL) INT; OP T (INT, INT) REAL; REAL x = T T 1 T 1; x)'],
  ['modes that are declared later', '(T x; MODE T = U; MODE U = REAL; x := 0.5)'],
  ['a cast', '(<REAL: 1> + 0.5)'],
])('%s is derived by the rules alone', (_, program) => {
  expect(verify(unassuming, saveDerivation(derivationOf(program)))).toMatchObject({
    verdict: 'yes',
    sentence: program.replaceAll(' ', ''),
  });
});

/** The labels of a derivation's rules that begin with some letter, from the root down. */
function labelsIn(program, letter) {
  const tree = [...showDerivation(derivationOf(program), 'tree', { fold: true })].join('\n');
  return tree.match(new RegExp(`(?<= \\[)${letter}\\d+`, 'g'));
}

test('a later declaration decides whether a phrase is a declaration or a formula', () => {
  expect(labelsIn('(INT x; (T x; OP T (INT) INT; x := 1); 1)', '[DF]').join(' ')).toBe(
    'D1 D6 F6 F4 D4 D6 D6 F8 F4 F1 F1',
  );
  expect(labelsIn('(INT x; (T x; MODE T = BOOL; x := TRUE); 1)', '[DF]').join(' ')).toBe(
    'D1 D6 D1 D12 D3 D8 F8 F4 F3 F1',
  );
});

test('the tree shows each coercion', () => {
  // Rowed, widened, twice dereferenced, and the two plain forms.
  expect(labelsIn('(REF INT x; [] REAL y = x; 1)', 'C')).toEqual(['C6', 'C5', 'C3', 'C3', 'C3', 'C1', 'C1']);
});

test.each([
  ['an undeclared name', '(INT x; y)', 9, /^blind alley: “where holding MODE called tag y found in .*rule F4 \(line/],
  ['a name outside its range', '((INT x; x); x)', 14, /called tag x found in .* does not hold; rule F4/],
  ['an undeclared mode', '(T x; 1)', 2, /where meaning MODE called bold t found in .*rule D12/],
  ['a name declared twice', '(INT x; REAL x; 1)', undefined, /agree|apart|suits|overloads/],
  ['no coercion', '(INT x; x := TRUE)', 14, /whole .* does not produce "TRUE", though “truth /],
  ['no narrowing', '(INT x = 0.5; x)', 10, /whole .* does not produce "0.5", though “fraction /],
  ['an assignment to a constant', '(INT x = 1; x := 1)', 13, /name of MODE/],
  ['no widening of an operand', '(1 + 0.5)', undefined, /taking whole with fraction making .* plus found in.*rule F7/],
  ['a formula, which declares nothing', '(INT x; (T x; OP T (INT) INT; x := TRUE))', 36, /does not produce "TRUE"/],
  ['related operators', '(OP T (INT) INT; OP T (REF INT) INT; 1)', undefined, /agree|apart|suits|overloads|strange/],
  ['a hidden operator', '(OP + (REF INT, INT) INT; 1 + 1)', undefined, /taking whole with whole .* plus found in/],
  ['a missing source', '(INT x; x := )', 14, /^unexpected "\)"; expected "\(", /],
])('%s is rejected', (_, program, column, message) => {
  const search = parse(grammar, program);
  expect([...search]).toEqual([]);
  expect(search.verdict).toBe('no');
  expect(search.rejection.message).toMatch(message);
  if (column) expect(search.rejection.column).toBe(column);
});

test.each([
  ['where (name of whole) is (name of whole)', 'yes'],
  ['where (name of whole) is (name of truth)', 'no'],
  ['unless (name of whole) is (name of truth)', 'yes'],
  ['where (list of name of whole) contains (name of)', 'yes'],
  ['where (list of whole) contains (name of)', 'no'],
  ['where name of giver of whole strange to fraction', 'yes'],
  ['where name of giver of whole strange to whole', 'no'],
])('%s: %s', (predicate, verdict) => {
  const search = prove(grammar, predicate, { limit: 1 });
  expect([...search]).toHaveLength(verdict === 'yes' ? 1 : 0);
  expect(search.verdict).toBe(verdict);
});
