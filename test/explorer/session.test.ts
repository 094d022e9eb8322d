import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { shippedPath } from '../../cli/shipped.js';
import { sentenceOf } from '../../src/derivation/sentence.js';
import { Session, searchTree } from '../../src/explore/index.js';
import { alleysOf, finished, retell, whyLines } from '../../src/explore/why.js';
import { loadGrammar, parse, prove, saveDerivation, verify } from '../../src/index.js';

const FOLDING = { folds: {}, fold: 'large' };
const shipped = (name) => loadGrammar(readFileSync(shippedPath(name)));
const [ammeraal, declared] = [shipped('ammeraal'), shipped('declared')];

const runTo = (session, kind) => finished(session.runUntil((happening) => happening.kind === kind));
const verdictOf = (session) => verify(session.quest.grammar, saveDerivation(session.derivation())).verdict;

function pictured(session) {
  const { told, rows, equations } = session.scene(FOLDING);
  return [
    told,
    ...rows.map((row) => `${row.key} ${row.status} ${row.text()} ${row.note()}`),
    ...equations.map((each) => each()),
  ];
}

describe('a blind alley has its reason', () => {
  const LETTERS = 'L :: a; b.\nW :: L; W L.\nN :: i; N i.\n';
  test.each([
    [
      'one two three: .\nfour: .',
      'one two four',
      /no head fits.\n.*“one two three” of line 4: after “one two” the goal has “four”, but the head needs “three”/,
    ],
    ['N is even: .', 'N are even', /the goal has “are even”, but the head needs “is even”/],
    ['M :: M i.\np: M q.', 'p', /at “p”: M has no protonotion.\n.*“p” \[line 5\] needs a value for M/],
    ['M :: M i.\nM q: .', 'ii q', /at “ii q”: M has no protonotion/],
    ['W is a word: .', 'abc is a word', /W would have to be “abc”, which is not a protonotion of W/],
    ['(W) equals (W): .', '(ab) equals (ba)', /would need two values.\n.*W would have to be both “ab” and “ba”/],
    [
      'T :: int; bool.\nD :: ; D (T W).\nT W in D1 (T W) D2: .',
      'int b in (int a) (bool b) (int ab)',
      /T would have to be both “int” and “bool”, and no other way to divide the goal fits either/,
    ],
    ['p: q.\nq: p.', 'p', /Blind alley at “[pq]”: a loop/],
    ['N grows: N i grows.', '{20}i grows', /no rule ends the repetition.\n.*line 4 fits, but only goes round again/],
    ['p: "x".', 'p', /it does not vanish/],
    ['p: q; r.', 'p', /└ ✗ q\n.*no head fits[^]*└ ✗ r\n.*no head fits/],
    [
      'N1 N2 sum: N1 is one, N2 is one.\ni is one: .',
      'iii sum',
      /contradicts.*\n.*N1 = i, N2 = i, the head of line 4 is “ii sum”/,
    ],
  ])('%j on %j', (rules, notion, expected) => {
    const session = new Session({ grammar: loadGrammar(LETTERS + rules), aim: 'prove', notion });
    runTo(session, 'end');
    expect(whyLines(finished(alleysOf(session, 100))).join('\n')).toMatch(expected);
  });
});

test('a session takes the very steps that prove takes', () => {
  const notion = 'Y * Z res {12}i';
  const search = prove(ammeraal, notion, { maxSteps: 300 });
  const answers = Array.from(search, ({ bindings }) => `Y = ${bindings.Y}, Z = ${bindings.Z}`);
  const session = new Session({ grammar: ammeraal, notion });
  finished(session.runUntil(() => session.solverSteps >= search.steps));
  const found = searchTree(session).filter(({ kind }) => kind === 'answer');
  expect(answers).toHaveLength(6);
  expect(found.map(({ text }) => text()).sort()).toEqual(answers.sort());
});

test.each([
  ['declared', 'var xy; use xy;'],
  ['declared', 'var x; use y;'],
  ['json', '{"a": [1, 2], "b": 2, "a": 3}'],
  ['xml', '<a><b></c></a>'],
  ['pl0', 'var x; begin x := y end.'],
])('a session takes the very steps that parse takes, to the same end: %s %j', (name, text) => {
  const grammar = shipped(name);
  const search = parse(grammar, text, { limit: 1, derivations: true });
  const { length } = Array.from(search);
  const session = new Session({ grammar, text });
  runTo(session, 'answer');
  expect([session.happening.kind, session.solverSteps]).toEqual([length > 0 ? 'answer' : 'end', search.steps]);
  if (length > 0) return;
  const once = new Session({ grammar, text });
  finished(retell(once, search));
  expect(once.place).toEqual(session.courses[0].guilty.place);
  finished(session.reach(once.place));
  const { line, column, message } = search.rejection;
  expect(session.scene(FOLDING).reason().verdict).toBe(
    `At ${line}:${column}: ${message.replace('blind alley: ', '')}.`,
  );
});

const QUESTS = Object.entries({
  derive: { grammar: ammeraal, notion: 'value of 12 + 3 * 20 is' },
  prove: { grammar: shipped('primes'), notion: '{7}i is prime' },
  parse: { grammar: declared, text: 'var xy; use xy;' },
});

test.each(QUESTS)('a replay shows each step as it was: %s', (_, quest) => {
  const session = new Session(quest);
  const scenes = [pictured(session)];
  finished(session.runUntil(({ kind }) => scenes.push(pictured(session)) && kind === 'answer'));
  expect(scenes.length).toBeGreaterThan(10);
  for (let step = scenes.length - 1; step >= 0; step--) {
    finished(session.reach({ course: 0, step }));
    expect(pictured(session)).toEqual(scenes[step]);
  }
});

test.each(QUESTS)('a branch can be taken over at any step, and its answers verify: %s', (_, quest) => {
  const session = new Session(quest);
  runTo(session, 'answer');
  const sentence = sentenceOf(session.derivation());
  let answers = 0;
  for (let { step } = session.place; step >= 0; step--) {
    finished(session.reach({ course: 0, step }));
    if (!session.steer({ kind: 'keep', label: '' })) continue;
    finished(session.runUntil(({ kind }) => kind === 'answer' || session.place.step > 500));
    if (session.happening.kind !== 'answer') continue;
    answers++;
    // A branch that has chosen a leading zero keeps it.
    expect([verdictOf(session), sentenceOf(session.derivation()).replace(/^0+/, '')]).toEqual(['yes', sentence]);
  }
  expect(answers).toBeGreaterThan(10);
});

test.each([
  ['s: s; "x".', 'derive'],
  ['N :: i; N i.\nN holds: N holds; .', 'prove'],
])('a detour that is taken by hand can still succeed: %j', (rules, aim) => {
  const session = new Session({ grammar: loadGrammar(rules), aim });
  for (let turn = 0; turn < 2; turn++) {
    const { node } = session.scene(FOLDING).rows.at(-1);
    expect(session.steer(session.offers(node, FOLDING)[0].move)).toBe(true);
  }
  runTo(session, 'answer');
  expect(verdictOf(session)).toBe('yes');
});

describe('a parse that is watched agrees with one that is not', () => {
  const grammars = {
    'left recursion': loadGrammar('e: e, "+", t; t.\nt: "x"; "(", e, ")".'),
    'unknown terminals': loadGrammar('L :: a; b; ab.\ns: L symbol, c symbol, L symbol.'),
    'blank terminals': loadGrammar('s: " ", "a", " ", "".'),
    anbncn: shipped('anbncn'),
  };
  test.each([
    ['left recursion', 'x + (x+x) + x', 'yes'],
    ['left recursion', 'x + + x', 'no'],
    ['unknown terminals', 'abcab', 'yes'],
    ['unknown terminals', 'abca', 'no'],
    ['blank terminals', 'a', 'yes'],
    ['anbncn', ' aaa bbb ccc ', 'yes'],
    ['anbncn', 'aabbccc', 'no'],
    ['anbncn', '', 'no'],
  ])('%s: %j', (name, text, verdict) => {
    const session = new Session({ grammar: grammars[name], text });
    runTo(session, 'answer');
    expect([...parse(grammars[name], text, { limit: 1 })]).toHaveLength(Number(verdict === 'yes'));
    if (verdict === 'yes') expect(verdictOf(session)).toBe('yes');
    else expect(session.happening).toMatchObject({ kind: 'end', exhausted: true });
  });
});

test('a long search keeps few rows and a bounded search tree', () => {
  const deep = new Session({ grammar: ammeraal, notion: '{20000}i * i res X', induction: false });
  runTo(deep, 'answer');
  expect(deep.scene(FOLDING).rows.map(({ text }) => text())).toContain('H17, 19,996 more times');

  const wide = new Session({ grammar: loadGrammar('s: a symbol, s; b symbol, s; .') });
  finished(wide.runUntil(() => wide.place.step === 30_000));
  const rows = searchTree(wide);
  expect(rows.length).toBeLessThan(5100);
  expect(rows.find(({ kind }) => kind === 'gap').text()).toMatch(/lines not kept/);
});
