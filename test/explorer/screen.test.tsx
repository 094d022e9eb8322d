import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import stringWidth from 'string-width';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadGrammar, verify } from '../../src/index.js';
import { scratch } from '../wgram.js';
import { DOWN, ENTER, ESCAPE, LEFT, RIGHT, UP, explore } from './screen.js';

vi.hoisted(() => (process.env.FORCE_COLOR = '1'));

const PAPER = { grammar: 'ammeraal', notion: 'value of 34 + 45 * (67+89) is' };
const WRONG = { grammar: 'ammeraal', notion: '3 * 4 yields 13' };
const ENDLESS =
  'N :: i; N i.\ns: N a, where N is odd.\nN a: a symbol.\nwhere N is odd: where N i is odd; where N ii is odd.';
const TWO_WAYS =
  'L :: a; b.\ns: "x", where a is last; "x", where b is last.\nwhere L is last: where L ends.\nwhere b ends: .';
const eventually = (check) => vi.waitFor(check, { timeout: 30_000 });
const fileWith = (text, name = 'g.wg') => join(scratch({ [name]: text }), name);

test('b does not leave a rejected text at a tree that looks like an answer', async () => {
  const screen = await explore({ grammar: 'pl0', text: 'var x; begin y := 1; z := 2 end.' }, { rows: 40 });
  await screen.press('r', 'b');
  expect(screen.words).toContain('At 1:14: y is not declared');
  expect(screen.text).toContain('✗');
});

describe('the start', () => {
  test('leads from a shipped grammar to one of its examples', async () => {
    const screen = await explore({});
    expect(screen.words).toContain('Choose a grammar');
    while (!/› ammeraal /.test(screen.text)) await screen.press('j');
    expect(await screen.press(ENTER)).toContain('prove 3 * D yields 21');
    expect(await screen.press(DOWN, ENTER, 'r')).toContain('Answer: “23”');
  });

  test('offers the grammars in the current folder first', async () => {
    const before = process.cwd();
    process.chdir(scratch({ 'mine.wg': 's: "hello".', 'broken.wg': 's: X.', 'notes.txt': '' }));
    onTestFinished(() => process.chdir(before));
    const screen = await explore({});
    expect(screen.words).toMatch(/› broken.wg in this folder mine.wg in this folder ackermann/);
    expect(await screen.press(ENTER)).toContain('unknown metanotion X');
    expect(await screen.press(DOWN, ENTER, ENTER, ENTER, 'r')).toContain('Answer: “hello”');
  });

  test('takes a query that is typed, and keeps one that is wrong to be mended', async () => {
    const screen = await explore(PAPER);
    expect(await screen.press('n', 'G', 'k', ENTER, '\x15', '2 * Q yields 8', ENTER)).toMatch(
      /› 2 \* Q yields 8 query:1:5: /,
    );
    await screen.press(...Array(9).fill(LEFT), '\x7f', 'D', ENTER);
    expect(await screen.press('r')).toContain('Answer: D = 4');
  });
});

describe('at 80 × 24', () => {
  const LONG = `L :: a; b.
    s: first of several long members L, second of several long members L, third of several long members L.
    first of several long members L: L symbol.  second of several long members L: L symbol.
    third of several long members L: L symbol.`;

  test('says how many goals are out of sight', async () => {
    const screen = await explore({ grammar: fileWith(LONG) });
    expect(await screen.press(ENTER, ENTER)).toContain('3 goals, 0 equations · 1 more below');
  });

  test('labels each line of a rule that wraps', async () => {
    const screen = await explore({ grammar: fileWith(LONG) });
    await screen.press(ENTER, ENTER);
    expect(screen.text).toMatch(/^hyper-rule +second of.*\nproduction +second of/m);
  });

  test('shows the rule of a choice that fits, however long', async () => {
    const screen = await explore({ grammar: fileWith(LONG) });
    expect(await screen.press(ENTER)).toMatch(/› line 2 s: first of several long members/);
  });
});

describe('the engine', () => {
  test('takes a step for each space, which undo and redo take back and restore', async () => {
    const screen = await explore(PAPER);
    const first = await screen.press(' ');
    const third = await screen.press('  ');
    expect(first).toMatch(/step 1 .*Rule H1 /);
    expect(third).toMatch(/step 3 .*Rule H2 /);
    expect(await screen.press('u', 'u')).toBe(first);
    expect(await screen.press('U', 'U')).toBe(third);
    expect(await screen.press('uuuu')).toContain('nothing to undo');
  });

  test('runs to the paper’s answer, with runs counted and repetitions folded', async () => {
    const screen = await explore(PAPER, { rows: 60 });
    const words = await screen.press('r');
    expect(words).toContain('Answer: “7054”');
    expect(words).toContain('{45}i * {156}i res {7020}i');
    expect(words).toMatch(/⋮ H17, \d\d more times/);
  });

  test('folds a repetition that it makes a step at a time, and unfolds it on request', async () => {
    const screen = await explore({ grammar: 'ammeraal', notion: '{30}i * i res X', induction: false });
    expect(await screen.press('r')).toContain('⋮ H17, 26 more times');
    expect(await screen.press('jj', RIGHT)).toContain('{26}i * i res {26}i');
    expect(await screen.press('g', LEFT)).not.toContain('✓ {29}i');
  });

  test('goes round the blind alleys from an answer', async () => {
    const screen = await explore({ grammar: fileWith(TWO_WAYS), text: 'x' });
    const answer = await screen.press('r');
    expect(answer).toContain('Answer: yes');
    expect(await screen.press('b')).toContain('Blind alley: no head fits');
    expect(await screen.press('r')).toBe(answer);
  });

  test('says so where a search has no blind alley', async () => {
    const screen = await explore({ grammar: 'ammeraal', notion: '3 * 4 eq X' });
    expect(await screen.press('r', 'b')).toMatch(/✓ 3 \* 4 eq .*meets no blind alley at all/);
  });

  test('shows a blind alley that it saw ahead', async () => {
    const screen = await explore({ grammar: fileWith('L :: a; b.\ns: L x.\na x: "a".') });
    expect(await screen.press('b')).toMatch(/✗ b x .*no head fits .*“a x” of line 3.*looking ahead/);
    expect(await screen.press('r')).toContain('Answer: “a”');
  });

  test('ends a search with no answer at the blind alley that got furthest', async () => {
    const screen = await explore(WRONG);
    expect(await screen.press('r')).toMatch(/✗ 13 eq \{12\}i .*head of H13 is “13 eq \{13\}i”.*No answer/);
    expect(await screen.press('u')).toContain('step 0');
  });

  test('answers keys during an endless run, stops at Esc, and calls no cut-off a blind alley', async () => {
    const screen = await explore({ grammar: fileWith(ENDLESS) });
    await screen.type('r', '2');
    await eventually(() => expect(screen.words).toMatch(/\[2 Search\].*✂ cut-off.*Searching/));
    expect(await screen.press(ESCAPE)).toContain('Stopped');
    expect(screen.words).not.toMatch(/✗|Blind alley/);
    expect(await screen.press('u')).toContain('step 0');
  });

  test('goes to what parse finds, whatever was chosen', async () => {
    const screen = await explore({ grammar: 'declared', text: 'var xy; use xy;' }, { rows: 40 });
    expect(await screen.press(ENTER, DOWN, ENTER, 't')).toMatch(/where xy is in \(xy\).*Answer: yes/);
  });

  test.each(['r', 't', 'f', '   f', '\r\rf'])('%j gives the reason that parse gives', async (keys) => {
    const screen = await explore({ grammar: 'declared', text: 'var x; use y;' });
    expect(await screen.press(...keys)).toContain(
      'At 1:12: “where y is in (x)” does not hold; rule H2 (line 16) asks for it.',
    );
  });
});

describe('the rule in use', () => {
  test('stands word for word above its production rule, even without colour', async () => {
    const screen = await explore({ grammar: 'ammeraal', notion: '3 * 4 eq X' }, { colour: false });
    await screen.press('r');
    expect(screen.text).toContain('hyper-rule  T * F eq X:     T eq Y,   F eq Z,    Y   * Z    res X.');
    expect(screen.text).toContain('production  3 * 4 eq {12}i: 3 eq iii, 4 eq iiii, iii * iiii res {12}i.');
    expect(screen.raw).not.toMatch(/\[[39]\dm/);
  });

  test('gives each metanotion a colour of its own, and its protonotion the same', async () => {
    const screen = await explore({ grammar: 'ammeraal', notion: '3 * 4 eq X' });
    await screen.press('r');
    const coloursIn = (label) =>
      screen.raw
        .split('\n')
        .find((line) => line.includes(label))
        .match(/\[[39][0-7]m/g);
    expect(coloursIn('production')).toEqual(coloursIn('hyper-rule'));
    expect(new Set(coloursIn('production')).size).toBe(5);
  });

  test('is marked in the source, and its metanotions list their protonotions', async () => {
    const screen = await explore(PAPER);
    expect(await screen.press('   ', '3')).toMatch(/\d+▌ E yields C: E eq X/);
    expect(await screen.press('4', 'jjjjj')).toMatch(/X :: ; Xi\..* 1 ε .* 2 i .* 6 \{5\}i/);
    expect(await screen.press(RIGHT, 'j'.repeat(40))).toContain('› 41 {40}i');
  });

  test('predicates fold away, and space then steps over them', async () => {
    const screen = await explore(PAPER);
    expect(await screen.press('p', '    ')).toMatch(/step [1-9]\d .*yields .* H2 ▸/);
    expect(await screen.press('r')).toMatch(/yields 7054 H2 ▸ .*"4"/);
  });
});

describe('by hand', () => {
  test('a guess of 7055 dies, and stays in the search tree', async () => {
    const screen = await explore(PAPER, { rows: 40 });
    expect(await screen.press(' ', 'v', '7055', ENTER, 'c')).toContain('No: every way from here ends in a blind alley');
    expect(await screen.press('f')).toMatch(
      /the counts do not come out .*by 44 rounds of H17 .*No answer after your move/,
    );
    expect(await screen.press('u', 'u', 'v', '7054', ENTER, 'c')).toContain('Yes, this branch can succeed');
    expect(await screen.press('f')).toContain('Answer: “7054”');
    await screen.press('2');
    await eventually(() => expect(screen.words).toMatch(/you: C = 7055 .*✗ \{44\}i \* \{156\}i res .*you: C = 7054/));
    expect(await screen.press('g', 'j', ENTER)).toMatch(/\[1 Derivation\].*You chose C = 7055/);
  });

  test('a whole derivation can be made rule by rule', async () => {
    const screen = await explore({ grammar: 'ammeraal', notion: '1 + 2 eq X' });
    expect(await screen.press(ENTER)).toMatch(/Pick a rule for 1 \+ 2 eq X .*› H14 1 \+ 2 eq/);
    expect(await screen.press(ENTER, ENTER, ENTER, ENTER, ENTER, ' ')).toContain('Answer: X = iii');
  });

  test('each way to divide a notion is offered', async () => {
    const screen = await explore({
      grammar: fileWith('A :: a; b; A A.\nA1 A2 end: A1 symbol, A2 symbol.'),
      notion: 'aab end',
    });
    expect(await screen.press(ENTER)).toMatch(/a symbol, ab symbol\..* aa symbol, b symbol\./);
    expect(await screen.press(DOWN, ENTER)).toContain('A1 = aa A2 = b');
  });

  test('a wrong rule and a wrong value are blind alleys', async () => {
    const screen = await explore({ grammar: 'ammeraal', notion: '3 eq X' });
    expect(await screen.press(ENTER, DOWN, ENTER)).toMatch(/Blind alley: .*Its head is .*u takes your move back/);
    expect(await screen.press('u', 'v', 'o', ENTER)).toContain('Blind alley: not a protonotion of X');
    expect(await screen.press('u', 'v', DOWN, DOWN, DOWN, DOWN, UP, ENTER)).toContain('You chose X = ii.');
  });
});

describe('files', () => {
  test('a proof and pictures are saved, and nothing is overwritten unasked', async () => {
    const folder = scratch({ 'kept.dot': 'mine' });
    const screen = await explore({ grammar: fileWith(TWO_WAYS), text: 'x' });
    const save = (item, name) => screen.press('s', 'j'.repeat(item), ENTER, '\x15', join(folder, name), ENTER);
    const read = (name) => readFileSync(join(folder, name), 'utf8');
    await screen.press('r');
    await save(4, 'proof.json');
    await save(2, 'alleys.svg');
    await eventually(() => expect(read('alleys.svg')).toContain('blind alley: no head fits'));
    expect(verify(loadGrammar(TWO_WAYS), read('proof.json')).verdict).toBe('yes');
    expect(await save(1, 'kept.dot')).toContain('overwrite it');
    expect(read('kept.dot')).toBe('mine');
    await screen.press(DOWN, ENTER);
    expect(read('kept.dot')).toMatch(/^digraph(?![^]*blind alley)/);
  });

  test('no file of the grammar is overwritten, and ~ is the home folder', async () => {
    const files = { 'main.wg': '%include "lib.wg"\n%start s', 'lib.wg': 's: "x".', 'extra.wg': 's: "y".' };
    const folder = scratch(files);
    vi.stubEnv('HOME', folder);
    onTestFinished(() => void vi.unstubAllEnvs());
    const screen = await explore({ grammar: join(folder, 'main.wg'), with: [join(folder, 'extra.wg')] });
    await screen.press('s', 'j', ENTER);
    for (const name of Object.keys(files))
      expect(await screen.press('\x15', `~/${name}`, ENTER)).toContain('will not overwrite');
    await screen.press('\x15', '~/tree.dot ', ENTER);
    expect(readFileSync(join(folder, 'tree.dot'), 'utf8')).toMatch(/^digraph/);
    for (const [name, text] of Object.entries(files)) expect(readFileSync(join(folder, name), 'utf8')).toBe(text);
  });

  test.each([
    ['g.wg', 's: "café".', 'café'],
    ['g.ag', 'Syn[S] = {v}\nS ::= "café"  v.S = 1', 'café'],
  ])('%s is read in the encoding that is given', async (name, grammar, text) => {
    const folder = scratch({ [name]: Buffer.from(grammar, 'latin1') });
    const screen = await explore({ grammar: join(folder, name), text, encoding: 'windows-1252' });
    expect(await screen.press('r')).toContain('"café"');
  });

  test('the grammar reloads, and an error in it leaves the screen as it was', async () => {
    const path = fileWith('s: t.\nt: a symbol.');
    const screen = await explore({ grammar: path });
    await screen.press('  ');
    writeFileSync(path, 's: t.\nt: UNKNOWN symbol.');
    await eventually(() => expect(screen.words).toMatch(/a symbol .*The file now has an error.* g\.wg:2:4: /));
    writeFileSync(path, 's: t.\nt: bcd symbol.');
    await eventually(() => expect(screen.words).toMatch(/step 2 .*○ bcd symbol.*reloaded/));
    expect(screen.words).not.toContain('error');
  });

  test('a rule of an included file is marked there, and a change to that file is loaded', async () => {
    const folder = scratch({
      'main.wg': '%include "names.wg"\ns: "let", name.',
      'names.wg': '%token NAME /[a-z]+/\n\n\nname: NAME, where NAME is allowed.',
      'extra.wg': '%start s\nwhere "abc" is allowed: EMPTY.',
    });
    const screen = await explore({
      grammar: join(folder, 'main.wg'),
      with: [join(folder, 'extra.wg')],
      text: 'let abc',
    });
    expect(await screen.press('r')).toMatch(/where "abc" is allowed line 2 of extra.wg.*Answer: yes/);
    expect(await screen.press('g', 'jj', '3')).toMatch(/names\.wg .* 4▌ name: NAME,/);
    writeFileSync(join(folder, 'extra.wg'), '%start s\nwhere "x" is allowed: EMPTY.');
    await eventually(() => expect(screen.words).toContain('reloaded'));
    expect(await screen.press('1', 't')).toContain('At 1:5: “where "abc" is allowed” does not hold');
  });

  test('control characters reach the terminal from no view', async () => {
    const screen = await explore(
      { grammar: fileWith('{ \x1b[2J\x07 \x9b }\ns: "\x1b]0;x\x07", t.\nt: "\u202e".') },
      { colour: false },
    );
    for (const keys of ['r', 'i', 'i2', '3', '4']) {
      await screen.press(keys);
      expect(screen.raw.replace(/\p{Cc}\[\d+m/gu, '')).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
    }
    expect(await screen.press('3')).toContain('␛[2J␇');
  });
});

describe('an attribute grammar', () => {
  test('fills its tree in, in the order of the backend', async () => {
    const screen = await explore({ grammar: 'knuth-binary', text: '1.01' });
    expect(await screen.press(' ')).toContain('[↑v = ?]');
    expect(await screen.press('r')).toMatch(/↑v = 1\.25 .*Result: 1\.25/);
    expect(await screen.press('u')).toContain('[↑v = ?]');
    await screen.press('e');
    while (!/› passes/.test(screen.text)) await screen.press('j');
    expect(await screen.press(ENTER, ' ')).toContain('Pass 1 begins');
    expect(await screen.press(' ', '2')).toMatch(/\d+▌ /);
  });

  test('says where a text that has no tree goes wrong', async () => {
    expect((await explore({ grammar: 'knuth-binary', text: '12' })).words).toMatch(/text:1:2: .*rejected/);
  });
});

test.each([PAPER, { grammar: 'declared', text: 'var x; use y;' }, { grammar: 'knuth-binary', text: '10.1' }])(
  'any keys at any size keep $grammar within the screen, and raise no error',
  async (request) => {
    const screen = await explore(request);
    const keys = fc.constantFrom(...'    uUbfcvipjjkhlgGe1234?', ENTER, ENTER, ESCAPE, ESCAPE, '\t');
    const size = fc.constantFrom([80, 24], [80, 24], [40, 13], [130, 40], [30, 8]);
    for (const [[columns, rows], typed] of fc.sample(fc.tuple(size, fc.array(keys, { minLength: 6, maxLength: 6 })), {
      seed: 5,
      numRuns: 25,
    })) {
      await screen.resize(columns, rows);
      for (const key of typed) {
        await screen.type(key);
        const lines = screen.text.split('\n');
        expect(lines.length).toBeLessThan(rows);
        expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(columns);
        expect(screen.text).not.toMatch(/internal error|ERROR/);
      }
    }
  },
);
