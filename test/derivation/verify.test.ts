import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { saveDerivation } from '../../src/derivation/save.js';
import { sentenceLength, sentenceOf } from '../../src/derivation/sentence.js';
import { verify } from '../../src/derivation/verify.js';
import { loadGrammar } from '../../src/load.js';
import { SourceError } from '../../src/source/diagnostic.js';
import { ammeraal, builder, multiplication, nest, nests, twelve } from './samples.js';

const stored = readFileSync(new URL('stored/version-1.json', import.meta.url), 'utf8');
const checked = (derivation) => verify(derivation.grammar, saveDerivation(derivation));

function tampered(edit, text = stored) {
  const file = JSON.parse(text);
  edit(file);
  return JSON.stringify(file);
}

describe('a true derivation', () => {
  test('verifies, and says what it shows', () => {
    expect(checked(twelve())).toMatchObject({ verdict: 'yes', query: 'value of 3 * 4 is', sentence: '12' });
  });

  test('of version 1 stays readable', () => {
    expect(verify(nests, stored)).toMatchObject({
      verdict: 'yes',
      bindings: { N: '{9}i' },
      sentence: `${'('.repeat(9)}"${'é) '.repeat(9)}`,
    });
  });

  test('is read as Windows and other programs save it', () => {
    const utf16 = Buffer.from(`\ufeff${stored.replaceAll('\n', '\r\n')}`, 'utf16le');
    for (const content of [utf16, JSON.stringify(JSON.parse(stored), null, 4)])
      expect(verify(nests, content).verdict).toBe('yes');
  });

  test('outlives a change of order, spacing and labels in the grammar', () => {
    const edited = loadGrammar(`%symbols SIGN
      dot: other; GAP, é.  whereN counts: .  nest: '"'.  N in side: where N counts, N nest, dot.
      Ni nest: "(", N inside, ") ".  GAP :: ; blank.  N :: ; N i.  SIGN :: é.`);
    expect(verify(edited, stored).verdict).toBe('yes');
  });

  test.each([1n, 2n, 3n, 4n, 5n, 10n ** 100n])('with an induction of %s rounds verifies', (rounds) => {
    expect(checked(multiplication(rounds, 7n ** 50n)).bindings).toEqual({ X: `{${rounds * 7n ** 50n}}i` });
  });

  test('100,000 levels deep verifies', () => {
    expect(checked(multiplication(100_000n, 3n, { induction: false })).steps).toBe(100_001);
  });

  test('with a sentence too long to write out is saved without it', () => {
    const derivation = nest(10 ** 12);
    expect(sentenceLength(derivation)).toBe(4 * 10 ** 12 + 1);
    expect(checked(derivation)).toMatchObject({ verdict: 'yes', sentence: undefined });
  });

  test('is measured without expanding its shared steps', () => {
    const b = builder(loadGrammar('N :: ; N i.\nN i twice: N twice, N twice. (more)\ntwice: "😀". (one)'));
    let step = b.rule('one');
    for (let n = 0; n < 3; n++) step = b.rule('more', { N: `{${n}}i` }, step, step);
    expect(sentenceOf(b.of('iii twice'))).toBe('😀'.repeat(8));
    for (let n = 3; n < 200; n++) step = b.rule('more', { N: `{${n}}i` }, step, step);
    expect(sentenceLength(b.of('{200}i twice'))).toBe(2n ** 200n);
    expect(checked(b.of('{200}i twice')).verdict).toBe('yes');
  });

  test('is saved with each value once, and without steps that it does not use', () => {
    const b = builder(ammeraal);
    b.rule('H3');
    b.rule('H17', { Y: '', Z: '{77}i', X: '' }, b.rule('H16', { Z: '{77}i' }));
    const file = JSON.parse(saveDerivation(b.of('i * Z res Z', { Z: '{77}i' })));
    expect(file.values).toEqual(['{77}i', '']);
    expect(verify(ammeraal, JSON.stringify(file)).steps).toBe(2);
  });
});

describe('a false derivation is refused at its first wrong step', () => {
  const value = (file, text) => file.values.push(text) - 1;
  test.each([
    ['a value outside its metanotion', (f) => (f.steps[2].with.GAP = value(f, 'x')), 2, /not a protonotion of GAP/],
    [
      'a member that is not empty',
      (f) => (f.steps[2].with.GAP = value(f, 'blank')),
      2,
      /"blank", but step 0 derives ε/,
    ],
    ['a missing value', (f) => (f.steps[2].with = {}), 2, /no value to GAP/],
    ['a stray value', (f) => (f.steps[7].with = { constructor: 0 }), 7, /constructor, which does not occur/],
    ['a missing child', (f) => f.steps[2].children.pop(), 2, /2 children, and it has 1/],
    ['a rule of its own', (f) => (f.rules[1].head = 'where N'), 3, /no rule "where N: ."/],
    ['a terminal that is none', (f) => (f.values[0] = 'e'), 1, /"e" is not a terminal/],
    [
      'an implicit terminal beside quoted ones',
      (f) => (f.steps[1] = { symbol: value(f, 'asymbol'), declared: false }),
      1,
      /not a terminal/,
    ],
    ['a terminal that grows', (f) => (f.values[0] = '{1+1r}é'), 1, /terminal grows/],
    ['a count that turns negative', (f) => (f.steps[8].rounds = '10'), 3, /negative length/],
    ['too few rounds', (f) => (f.steps[8].rounds = '8'), 8, /last round asks for "i nest"/],
    ['rounds that do not follow each other', (f) => (f.values[2] = '{16-2r}i'), 8, /in round 0 it asks/],
    ['a child right in round 0 only', (f) => (f.steps[3].with.N = value(f, '{8}i')), 5, /in round 1 it asks/],
    ['growth outside an induction', (f) => f.steps.splice(7), 3, /outside an induction/],
    ['a stray next', (f) => ((f.steps[2].children[0] = 0), (f.steps[0] = { next: true })), 8, /exactly one "next"/],
    [
      'a body without next',
      (f) => (f.steps = [f.steps[7], { rounds: '5', body: 0, rest: 0 }]),
      1,
      /exactly one "next"/,
    ],
    ['a rest that is next', (f) => (f.steps[8].rest = 4), 8, /its rest belongs/],
    ['a body in two inductions', (f) => f.steps.push({ rounds: '1', body: 6, rest: 8 }), 3, /two inductions/],
    ['a step that is not used', (f) => f.steps.splice(8, 0, { empty: true }), 8, /no use of it/],
    ['next as the root', (f) => (f.steps = [{ next: true }]), undefined, /belongs in the body/],
    ['another query', (f) => (f.query = 'N i nest'), undefined, /query is wrong/],
    ['a query of another grammar', (f) => (f.query = 'M nest'), undefined, /no hypernotion/],
    ['another binding', (f) => (f.values[3] = '{8}i'), undefined, /step 8 derives "\{9\}i nest"/],
    [
      'a binding outside its metanotion',
      (f) => ((f.query = 'N'), (f.values[3] = '{9}inest')),
      undefined,
      /not a protonotion of N/,
    ],
    ['a binding that grows', (f) => (f.values[3] = '{9+1r}i'), undefined, /binding grows/],
    ['another sentence', (f) => (f.sentence += ')'), undefined, /sentence is wrong/],
  ])('%s', (_, edit, step, message) => {
    const result = verify(nests, tampered(edit));
    expect(result).toMatchObject({ verdict: 'no', step });
    expect(result.diagnostic.message).toMatch(message);
  });

  test('a value that leaves its metanotion in a late round only', () => {
    const b = builder(loadGrammar('N :: i; N i.\nN i down: N down. (more)\ndown: . (done)'));
    b.induction(1000, b.rule('more', { N: '{999-1r}i' }, b.next()), b.rule('done'));
    expect(checked(b.of('{1000}i down')).diagnostic.message).toMatch(/round 999, N is ε/);
  });

  test('a value that leaves its metanotion in one middle round only is not accepted', () => {
    const b = builder(loadGrammar('N :: ; N i.  M :: ; i; ii; iii; {5}i N.\nM i down: M down. (more)\ndown: . (done)'));
    b.induction(1000, b.rule('more', { M: '{999-1r}i' }, b.next()), b.rule('done'));
    expect(checked(b.of('{1000}i down')).verdict).toBe('undecided');
  });

  test('a rule applied to an empty member', () => {
    const b = builder(loadGrammar('N :: ; N i.\ns: N. (start)\nN: "x". (any)'));
    b.rule('start', { N: '' }, b.rule('any', { N: '' }));
    expect(checked(b.of('s')).diagnostic.message).toMatch(/step 0 .* head is empty/);
  });

  test('notions that agree only in the first round and the last', () => {
    const b = builder(loadGrammar('W :: ; W a; W b.\nloop: W, loop. (more)\nloop: . (done)\nW: . (any)'));
    const body = b.rule('more', { W: '{9-1r}a{0+1r}b' }, b.rule('any', { W: '{0+1r}b{9-1r}a' }), b.next());
    b.induction(10, body, b.rule('done'));
    expect(checked(b.of('loop')).diagnostic.message).toMatch(/in round 1 it asks/);
  });

  test('the message names the rule, and the line of the file', () => {
    const { diagnostic } = verify(nests, stored.replace('"with":{"GAP":1}', '"with":{"GAP":3}'), 'proof.json');
    expect(diagnostic).toMatchObject({ file: 'proof.json', line: 23, column: 1 });
    expect(diagnostic.message).toMatch(/^step 2 \[dot\] is wrong/);
  });
});

test.each([
  ['nothing', '', /ends too soon/],
  ['half a file', stored.slice(0, 400), /ends too soon/],
  ['a grammar', 'a: b.', /not valid JSON/],
  ['other JSON', 'null', /not a saved derivation/],
  ['a million brackets', '['.repeat(1e6) + ']'.repeat(1e6), /not a saved derivation/],
  ['a later version', tampered((f) => (f.version = 4)), /reads versions 1 to 3/],
  ['an unknown field', tampered((f) => (f.trusted = true)), /no such field/],
  ['no steps', tampered((f) => (f.steps = [])), /at least one step/],
  ['a cycle', tampered((f) => (f.steps[2].children = [2, 1])), /steps\[2\].*earlier step/],
  ['a negative child', tampered((f) => (f.steps[2].children = [-1, 1])), /earlier step/],
  ['a child named length', tampered((f) => (f.steps[2].children = ['length', 1])), /earlier step/],
  ['no rounds', tampered((f) => (f.steps[8].rounds = '0')), /positive number/],
  ['a step of two kinds', tampered((f) => (f.steps[0].next = true)), /no kind of step/],
  ['a negative count', tampered((f) => (f.values[2] = '{-1+1r}i')), /values\[2\]/],
  ['a metanotion in a value', tampered((f) => (f.values[1] = 'N')), /values\[1\]/],
  ['half a character', tampered((f) => (f.values[1] = '\ud83d')), /values\[1\]/],
])('%s is no saved derivation', (_, content, message) => {
  expect(() => verify(nests, content)).toThrow(SourceError);
  expect(() => verify(nests, content)).toThrow(message);
});
