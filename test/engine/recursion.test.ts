import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadGrammar, parse, prove, saveDerivation, verify } from '../../src/index.js';

const TEXT = readFileSync('test/engine/recursion.wg', 'utf8');
const grammar = loadGrammar(TEXT);
const rulesAlone = loadGrammar(TEXT.replace(/^%assume.*/gm, ''));
const CYCLE = 'a type may contain itself behind a pointer';

function judged(text, options = {}, own = grammar) {
  const search = parse(own, text, { limit: 1, maxSteps: 100_000, ...options });
  return { answer: [...search][0], verdict: search.verdict, assumptions: search.assumptions };
}

test.each([
  ['a value that contains itself', 'type a = (int * ^a); a == a;'],
  ['as deep as a text looks', 'type a = (int * ^a); a.2!.2!.2!.1 == int;'],
  ['one cycle, unrolled', 'type a = ^a; type b = ^^b; a == b;'],
  ['one cycle, entered elsewhere', 'type a = (int * ^a); type b = ^(int * b); a.2 == b;'],
  ['two that contain each other', 'type a = (int * ^b); type b = (bool * ^a); a.2!.2! == a;'],
  ['a set in another order', '<int | bool | int> == <bool | int>;'],
  ['a set on a cycle', 'type a = <int | ^a>; type b = <^b | int | ^a>; a == b;'],
])('%s has a derivation by the rules alone', (_, text) => {
  expect(judged(text).verdict).toBe('yes');
  const { answer } = judged(text, { derivations: true });
  expect(verify(rulesAlone, saveDerivation(answer.derivation)).verdict).toBe('yes');
});

test.each([
  ['cycles that differ late', 'type a = (int * ^a); type b = (int * ^(int * ^(bool * ^b))); a == b;'],
  ['a cycle and a finite value', 'type a = ^a; a == ^^int;'],
  ['a cycle with no guard', 'type a = (int * a); a == a;'],
  ['one cycle of two with no guard', 'type a = (^a * b); type b = (int * a); int == int;'],
  ['a set that is its own member', 'type a = <int | a>; int == int;'],
  ['sets that differ', 'type a = <int | ^a>; type b = <bool | ^b>; a == b;'],
  ['an ordinary fault beside a cycle', 'type a = (int * ^a); a.1! == int;'],
])('%s gets no, which names the line', (_, text) => {
  expect(judged(text, { maxSteps: 2000 })).toMatchObject({
    verdict: 'no',
    assumptions: expect.arrayContaining([CYCLE]),
  });
});

test('a yes names the lines that have decided for the rules, unless it has its derivation', () => {
  const text = 'type a = ^a; a == a;';
  expect(judged(text).assumptions).toContain(CYCLE);
  expect(judged(text, { derivations: true }).assumptions).toEqual([]);
});

test('with no such line, a value that contains itself is undecided', () => {
  const finite = loadGrammar(TEXT.replace(/^%assume "a type.*/m, ''));
  expect(judged('type a = ^a; a == a;', {}, finite).verdict).toBe('undecided');
});

test('a line that is false gives no derivation', () => {
  const rash = loadGrammar(TEXT.replace(/^FACTS1 \[TYPE1 was.*/m, ''));
  expect(judged('type a = ^a; a == a;', { derivations: true, timeout: 0.5 }, rash).verdict).toBe('undecided');
});

test('an answer is spelled as the line says', () => {
  const [{ bindings }] = prove(grammar, 'where TYPE equals pair int and ptr TYPE', { limit: 1 });
  expect(bindings.TYPE.replaceAll(' ', '')).toMatch(/^rec(x+)aspairintandptrsee\1now$/);
});
