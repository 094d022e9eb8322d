import { describe, expect, test } from 'vitest';
import { loadAttributeGrammar, sentences } from '../../src/attribute/index.js';
import { derive, loadGrammar, parse, sample } from '../../src/index.js';
import { scratch, wgram } from '../wgram.js';

const SUMS = `TYPE :: int; bool.
  s: item; s, item.
  item: "?", TYPE value; "!", int value.
  int value: "1"; "(", int value, "+", int value, ")".
  bool value: "t"; "f".`;

const search = (text, options) => sample(loadGrammar(text), undefined, { seed: 1, size: 30, limit: 30, ...options });
const textsOf = (answers) => Array.from(answers, ({ text }) => text);

describe('%weight', () => {
  const count = (lines, mark) =>
    textsOf(search(`${lines}\n${SUMS}`))
      .join('')
      .split(mark).length - 1;

  test.each([
    ['a quoted terminal', '"!"', '!'],
    ['a head, and the members that are instances of it', 'bool value', /[tf]/],
  ])('0 leaves out %s', (_, member, mark) => {
    expect([count('', mark) > 10, count(`%weight 0, ${member}`, mark)]).toEqual([true, 0]);
  });

  test('a line leaves alone the members that only might be instances', () => {
    expect(count('%weight 0, bool value', '?')).toBeGreaterThan(10);
  });

  test('of two like alternatives, one is drawn so many times as often', () => {
    const ratio = count('%weight 4, "t"', 't') / count('%weight 4, "t"', 'f');
    expect(Math.abs(Math.log(ratio / 4))).toBeLessThan(0.7);
  });

  test('when the rest is used up, what has the weight 0 still does not come, and nothing is claimed', () => {
    const answers = search('%weight 0, "b"\ns: "a"; "b"; "c".');
    expect([textsOf(answers).sort(), answers.exhausted, answers.cutOff.reason]).toEqual([['a', 'c'], false, 'reach']);
  });

  test('parse ignores it', () => {
    expect([...parse(loadGrammar(`%weight 0, "!"\n${SUMS}`), '!1')]).toHaveLength(1);
  });
});

describe('a cover', () => {
  test('uses each alternative under each member, and asks for none that the values rule out', () => {
    const answers = search(SUMS, { cover: true, size: 3 });
    const all = textsOf(answers).join(' ');
    for (const part of ['?t', '?f', '?1', '?(', '!1', '!(', '(1', '((', '+1', '+(']) expect(all).toContain(part);
    expect([answers.coverage, answers.cutOff]).toEqual([{ covered: 18, missing: [] }, undefined]);
  });

  test('lists what no sentence can have, with its rule', () => {
    const answers = search('N :: a; b.\ns: "x", N t.\nN t: "y"; "z", N is c.\nN is N: .\nu: "w".', { cover: true });
    expect(textsOf(answers)).toEqual(['xy']);
    expect(answers.coverage.missing.map(({ rule }) => rule).sort()).toEqual(['line 3', 'line 5']);
  });

  test('does the same for an attribute grammar', () => {
    const grammar = loadAttributeGrammar(
      'S → A { where A.v < 3 }  A → "a" { A.v = 1 } | "b" { A.v = 2 } | "c" { A.v = 3 }',
    );
    const texts = sentences(grammar, { random: { seed: 1, size: 5, cover: true } });
    expect([[...texts].sort(), texts.cutOff]).toEqual([['a', 'b'], undefined]);
    expect(texts.coverage.missing).toMatchObject([{ message: expect.stringMatching(/"c".* is not used under/) }]);
  });
});

describe('wrong texts', () => {
  test('have the rejection that parse gives', () => {
    const grammar = loadGrammar(`%token N /[a-z]/
      NS :: EMPTY; NS N.
      s: list after EMPTY.
      list after NS: EMPTY; "+", N, list after NS N; "?", N, where N is in NS, list after NS.
      where N is in NS1 N NS2: EMPTY.`);
    const answers = [...sample(grammar, undefined, { seed: 1, size: 12, limit: 5, wrong: true })];
    expect(answers).toHaveLength(5);
    for (const { text, rejection } of answers) {
      const verdict = parse(grammar, text);
      expect([[...verdict], verdict.rejections]).toEqual([[], [rejection]]);
    }
  });

  test('do not come of a grammar with no condition, which is soon said', () => {
    const answers = search('s: "a"; "(", s, ")", s.', { wrong: true, size: 8 });
    expect([[...answers], answers.verdict, answers.cutOff.reason]).toEqual([[], 'undecided', 'reach']);
    expect(answers.cutOff.workingOn).toContain('breaks just one condition');
  });
});

describe('the text of a sentence', () => {
  test('has a blank where words would meet, if the grammar has tokens', () => {
    const rules = 's: "br", ID, "drop", "i32", ".add", "(", "1", ")".';
    expect(textsOf(derive(loadGrammar(`%token ID /\\$a/\n${rules}`)))).toEqual(['br $a drop i32.add(1)']);
    expect(textsOf(derive(loadGrammar(rules.replace('ID, ', ''))))).toEqual(['brdropi32.add(1)']);
  });

  test('is indented between the ends of lines', () => {
    const rules =
      '%token X /x/\ns: """if\\n""", t, """else\\n""", t, """fi\\n""".\nt: """{\\n""", X, """\\n""", u.\nu: """}\\n""".';
    expect(textsOf(search(rules))).toEqual(['if\n  {\n    x\n  }\nelse\n  {\n    x\n  }\nfi\n']);
  });
});

test('derive says when the size is missed, and labels a wrong text by its file', () => {
  const cwd = scratch({ 'g.wg': 's: "a"; "b".' });
  const missed = wgram(['derive', 'g.wg', '--random', '--seed', '1', '--size', '50'], { cwd });
  expect([missed.status, missed.stderr]).toEqual([
    0,
    expect.stringContaining('1 of 1 missed --size 50, with 1 terminals'),
  ]);
  const wrong = wgram(['derive', 'declared', '--random', '--wrong', '--seed', '1', '--out', 'w'], { cwd });
  expect([wrong.status, wrong.stderr]).toEqual([0, expect.stringMatching(/^w.0001\.txt:1:\d+: note: /)]);
});

describe('an attribute grammar gives samples at their size', () => {
  test.each([
    [
      'where a count stands before what it counts',
      `token n = /[1-9][0-9]*/
       A → n "(" L ")" { A.size = L.size; where numeral(n.text) = L.size + 7 }
       L → "x" { L.size = 1 } | L1 "x" { L.size = L1.size + 1 } | L1 A { L.size = L1.size + A.size }`,
    ],
    [
      'where declarations refer to each other, and are judged only at the end',
      `use sets  token id = /[a-z]+/
       P → L { L.all = L.own; P.ok = true }
       L → D | L1 D { L.own = L1.own ∪ D.own }
       D → id1 "<" id2 ";" { D.own = {id1.text → 1}; where id2.text = "top" or has(D.all, id2.text); where id1.text ≠ id2.text }`,
    ],
  ])('%s', (_, text) => {
    const answers = [...sentences(loadAttributeGrammar(text), { limit: 10, random: { seed: 1, size: 60 } }).answers()];
    expect(answers.filter(({ size }) => size > 40 && size < 90)).toHaveLength(10);
  });
});
