// What the examples in the text files cannot say: budgets, errors, and inputs too large to write out.
import { expect, test } from 'vitest';
import { SourceError, derive, loadGrammar, parse, prove, saveDerivation, verify } from '../../src/index.js';

const grammar = loadGrammar(`W :: a; b; W a; W b.  N :: ; N i.
  W wanders: W a wanders; W b wanders.
  row: "x"; "x", row.
  nest: "x"; "(", nest, ")".
  N i marks: "x", N marks.
  marks: .
  checked: "x", ${'ab'.repeat(300)} is ${'ba'.repeat(300)}.
  W is W: .`);
const texts = (answers) => Array.from(answers, ({ text }) => text);

test.each([
  ['steps', { maxSteps: 500 }],
  ['timeout', { timeout: 0.05 }],
  ['aborted', { signal: AbortSignal.abort() }],
])('a search that is cut off says why: %s', (reason, budget) => {
  const search = prove(grammar, 'a wanders', budget);
  expect([...search]).toEqual([]);
  expect(search).toMatchObject({ verdict: 'undecided', exhausted: false, cutOff: { reason } });
  expect(search.cutOff.workingOn).toContain('wanders');
});

test('a signal stops a search that is under way', async () => {
  const controller = new AbortController();
  const onProgress = () => setTimeout(() => controller.abort());
  const search = prove(grammar, 'a wanders', { signal: controller.signal, onProgress });
  for await (const answer of search) expect.unreachable(answer.text);
  expect(search.cutOff.reason).toBe('aborted');
  expect(search.steps).toBeGreaterThan(0);
});

test('a search works only when asked, and a later loop goes on where an earlier one left', () => {
  const search = derive(grammar, 'row');
  expect([search.steps, search.verdict]).toEqual([0, 'undecided']);
  const [first, second] = search;
  const [third] = search;
  expect(texts([first, second, third])).toEqual(['x', 'xx', 'xxx']);
});

test('answers that were found before a cut-off stand', () => {
  const search = derive(grammar, 'row', { maxSteps: 30 });
  expect(texts(search).slice(0, 2)).toEqual(['x', 'xx']);
  expect(search).toMatchObject({ verdict: 'yes', exhausted: false, cutOff: { reason: 'steps' } });
});

test('a sentence too long to print is refused with its length', () => {
  const search = derive(grammar, '{1000000000000}i marks');
  expect(() => [...search]).toThrow(/1000000000000 characters/);
});

test('a wrong query is refused at once, with its position', () => {
  expect(() => prove(grammar, 'a is Q')).toThrow(SourceError);
  expect(() => prove(grammar, 'a is Q')).toThrow(/:1:6: /);
});

test('the rounds of an induction are one step of the saved derivation', () => {
  const [{ text, derivation }] = derive(grammar, '{100000}i marks', { derivations: true });
  const saved = saveDerivation(derivation);
  expect(text).toBe('x'.repeat(100_000));
  expect(verify(grammar, saved).steps).toBeLessThan(30);
});

test('ten thousand nested brackets parse, and their derivation verifies', () => {
  const text = `${'('.repeat(10_000)}x${')'.repeat(10_000)}`;
  const [{ derivation }] = parse(grammar, text, { notion: 'nest', derivations: true, limit: 1 });
  expect(verify(grammar, saveDerivation(derivation))).toMatchObject({ verdict: 'yes', sentence: text });

  const unclosed = parse(grammar, text.slice(0, -1), { notion: 'nest' });
  expect([...unclosed]).toEqual([]);
  expect(unclosed.rejection).toMatchObject({ line: 1, column: text.length, expected: [')'] });
});

test('the steps of a parse grow linearly under right recursion', () => {
  const stepsFor = (length) => {
    const search = parse(grammar, 'x'.repeat(length), { notion: 'row', limit: 1 });
    expect([...search]).toHaveLength(1);
    return search.steps;
  };
  expect(stepsFor(5000)).toBeLessThan(12 * stepsFor(500));
});

test('a long blind alley is shortened in the middle', () => {
  const search = parse(grammar, 'x', { notion: 'checked', name: 'sample' });
  expect([...search]).toEqual([]);
  expect(search.rejection).toMatchObject({ file: 'sample', blindAlley: { rule: 'line 7' } });
  expect(search.rejection.blindAlley.notion).toMatch(/^abab.{1,60}….{1,60}baba$/);
});

test('an input may be bytes in any of the encodings of a grammar', () => {
  const bytes = Buffer.from('\ufeff(\r\nx)', 'utf16le');
  expect([...parse(grammar, bytes, { notion: 'nest' })]).toHaveLength(1);
});

test('text that a cycle of rules counts off takes a few steps a round, whether the count is known or not', () => {
  const clock = loadGrammar(`N :: o; N o.  WORD :: tick; tock.
    N clock: N of tick, N of tock.
    o of WORD: WORD.  N o of WORD: WORD, N more of WORD.  N more of WORD: ",", N of WORD.
    tick: "x".  tock: "y".`);
  const read = (tocks) =>
    parse(clock, `${'x, '.repeat(9999)}x ${'y,'.repeat(tocks - 1)}y`, { limit: 1, maxSteps: 120_000 });
  expect([...read(10_000)][0].bindings).toEqual({ N: '{10000}o' });
  const short = read(9999);
  expect([...short]).toEqual([]);
  expect(short.rejection).toMatchObject({ column: 49_996, blindAlley: { notion: 'oo of tock' } });
});

test('a long count keeps within its budget, and starves no other goal', () => {
  const counting = loadGrammar(`N :: ; N i.  M :: N.
    and N give N i: .
    M i and give N: M and i give N.
    M i and N i give N2: M i and N give N1, M and N1 give N2.
    N climbs: N i climbs.
    doomed: climbs, iii and {5}i give {252}i.`);
  const ask = (predicate, maxSteps) => {
    const search = prove(counting, predicate, { induction: false, maxSteps });
    return { answers: [...search].map(({ bindings }) => bindings.N), verdict: search.verdict, steps: search.steps };
  };
  expect(ask('iii and {6}i give N').answers).toEqual(['{509}i']);
  expect(ask('iii and {6}i give {508}i').verdict).toBe('no');
  expect(ask('doomed', 5_000_000).verdict).toBe('no');
  const cut = ask('iii and {8}i give N', 100_000);
  expect(cut.verdict).toBe('undecided');
  expect(cut.steps).toBeLessThan(105_000);
});

const LOOK_UP = `%token ID /v\\d+/
  %different where ID1 is not ID2
  IDS :: ; IDS ID.
  where ID is in IDS ID: .
  where ID1 is in IDS ID2: where ID1 is not ID2, where ID1 is in IDS.`;
const names = (word, count) => Array.from({ length: count }, (_, at) => `${word}v${at}`).join(' ');

test('a list that doubles is not laid out for a short walk', () => {
  const doubling = loadGrammar(`${LOOK_UP}
    s: items in .  items in IDS: ; "+", ID, items in IDS ID; "*", items in IDS IDS; "?", ID, where ID is in IDS, items in IDS.`);
  const search = parse(doubling, `${names('+', 9)} ${'*'.repeat(40)} ${names('?', 9)}`, {
    notion: 's',
    limit: 1,
    maxSteps: 20_000,
  });
  expect([...search]).toHaveLength(1);
});

test('a list whose far end is unknown has an index too', () => {
  const open = loadGrammar(`${LOOK_UP}
    s: items in IDS.  items in IDS: ; "+", ID, items in IDS ID; "?", ID, where ID is in IDS, items in IDS.`);
  const search = parse(open, `${names('+', 500)} ${names('?', 500)}`, { notion: 's', limit: 1, maxSteps: 20_000 });
  expect([...search]).toHaveLength(1);
});
