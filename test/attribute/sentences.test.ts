import { describe, expect, test } from 'vitest';
import { evaluate, loadAttributeGrammar, sentences } from '../../src/attribute/index.js';
import { wgram } from '../wgram.js';
import { shipped } from './shipped.js';

const load = (text) => loadAttributeGrammar(`token n = /[0-9]+/\n${text}`);
const COUNTING = `S → A* B* C* { where length(A.v) = length(B.v); where B.v = C.v }
  A → "a" { A.v = 1 }  B → "b" { B.v = 1 }  C → "c" { C.v = 1 }`;

describe('shortest first', () => {
  test.each([
    ['counts', COUNTING, ['', 'abc', 'aabbcc']],
    ['a constant', 'S → n { where numeral(n.text) > 123456 }', ['123457']],
    ['a text that must be sought', 'S → n { where numeral(n.text) ^ 2 = 1369 }', ['37']],
    [
      'a count that comes first',
      'S → n X+ { where numeral(n.text) = 20 + length(X.v) }  X → "x" { X.v = 1 }',
      ['21 x', '22 xx'],
    ],
    ['a defined result', 'S → n { S.v = 1 / numeral(n.text) }', ['1', '2']],
    ['one tree', 'E → E1 "+" E2 | "x" | "[" E "]"', ['x', 'x+x', '[x]', 'x+[x]']],
    [
      'a recursive predicate',
      'S → X* P { P.k = length(X.v) }  X → "x" { X.v = 1 }\nP → ε { where P.k = 0 } | P1 { where P.k > 2; P1.k = P.k - 3 }',
      ['', 'xxx', 'xxxxxx'],
    ],
    ['layout of its own', 'layout = /_/  S → n n', ['0_0', '0_1']],
    ['a comment that two signs would begin', 'layout = /\\s|\\/\\*/  S → "/" "*"', ['/ *']],
    ['a pattern that looks around', 'token k = /[a-z](?==)/  S → k "="', ['a=']],
  ])('meets %s', (_, text, expected) =>
    expect([...sentences(load(text), { limit: expected.length })]).toEqual(expected),
  );

  test.each([
    ['token b = /[xy]/  S → b b1 { where b.text < b1.text }', 'yes', true],
    ['S → A { where A.v = 3 }  A → "a" { A.v = 1 } | "b" { A.v = 2 }', 'no', true],
    ['S → S1 "a"', 'no', true],
    ['S → n { where numeral(n.text) < 0 }', 'undecided', false],
    ['operation f(k) = f(k)  S → "a" { where f(1) }', 'undecided', false],
  ])('claims no more than it knows of %s', (text, verdict, exhausted) => {
    const search = sentences(load(text), { maxSteps: 300_000 });
    Array.from(search);
    expect([search.verdict, search.exhausted, search.cutOff === undefined]).toEqual([verdict, exhausted, exhausted]);
  });

  test('stops at a length', () => {
    const search = sentences(load(COUNTING), { maxLength: 8 });
    expect([[...search], search.exhausted]).toEqual([['', 'abc', 'aabbcc'], true]);
  });
});

describe('at random', () => {
  test('forty Pascal programs are distinct, of about the size, declare and use names, and are accepted', () => {
    const pascal = shipped('pascal-subset.eag');
    const programs = [...sentences(pascal, { limit: 40, random: { seed: 1, size: 60 } })];
    expect(new Set(programs).size).toBe(40);
    for (const program of programs) {
      expect(evaluate(pascal, program).text).toMatch(/^declare 0 [^]*^name \d/m);
      expect(Math.abs(program.match(/\w+|:=|<>|\.\.|\S/g).length - 60)).toBeLessThan(30);
    }
    expect(programs.filter((program) => /^call$/m.test(evaluate(pascal, program).text)).length).toBeGreaterThan(5);
    expect([...sentences(pascal, { limit: 3, random: { seed: 1, size: 60 } })]).toEqual(programs.slice(0, 3));
  });

  test('names are reused where only the root can tell that they must be', () => {
    const grammar = load(`use sets  token id = /[a-z]+/
      S → U+ "where" D+ { where difference(union(U.v), union(D.v)) = {} }
      U → id "?" { U.v = {id.text} }  D → id "!" { D.v = {id.text} }`);
    const drawn = [...sentences(grammar, { limit: 5, random: { seed: 2, size: 20 } })];
    expect(drawn.map((text) => text.match(/[?!]/g).length > 5 && evaluate(grammar, text).verdict)).toEqual(
      Array(5).fill('yes'),
    );
  });

  test('a small language runs out', () => {
    const search = sentences(shipped('takeda-fig5.ag'), { random: { seed: 1, size: 20 } });
    expect([[...search].toSorted(), search.exhausted]).toEqual([['24', '25', '34', '35'], true]);
  });
});

test('derive prints them, and refuses what is for two-level grammars', () => {
  const { answers, verdict } = JSON.parse(wgram(['derive', 'knuth-binary', '--max-length', '1', '--json']).stdout);
  expect([verdict, answers.map(({ text }) => text)]).toEqual(['yes', ['0', '1']]);
  for (const more of [['N'], ['--why'], ['--show', 'tree']])
    expect(wgram(['derive', 'knuth-binary', ...more]).status).toBe(2);
});
