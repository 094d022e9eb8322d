import { once } from 'node:events';
import { lstatSync, readFileSync, readdirSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import manifest from '../package.json';
import { limits } from '../src/index.js';
import { scratch, started, wgram } from './wgram.js';

/** Finds one sentence at once, and then searches for ever. */
const ENDLESS = 'N :: i; N i. start: a symbol; i grows. N grows: N i grows; N ii grows.';
const SUM = ['derive', 'ammeraal', 'value of 1 + 2 is'];

const read = (...path) => readFileSync(join(...path), 'utf8');

test('--version prints the version', () => {
  expect(wgram(['--version'])).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
});

test.each(['derive', 'prove', 'parse', 'meta', 'rules', 'verify'])('the examples in %s --help run', (command) => {
  const help = wgram([command, '--help']);
  expect(wgram(['help', command])).toEqual(help);
  const examples = help.stdout.split('Examples:\n')[1].trim().split('\n');
  const cwd = scratch();
  for (const example of examples) {
    const args = [...example.matchAll(/"(.*?)"|\S+/g)].map(([word, quoted]) => quoted ?? word).slice(1);
    // What `--why` explains is a `no`.
    expect(wgram(args, { cwd }).status, example).toBe(args.includes('--why') ? 1 : 0);
  }
});

test.each([
  [['derve'], /Did you mean derive/],
  [['derive'], /missing required argument/],
  [['derive', 'missing.wg'], /missing\.wg is neither a file nor a shipped grammar/],
  [['derive', 'constructor'], /neither a file/],
  [['derive', '.'], /it is a folder/],
  [['derive', 'ammeraal', 'value', 'of'], /too many arguments/],
  [['derive', 'ammeraal', 'value of Q is'], /^query:1:10: unknown metanotion Q/],
  [[...SUM, '--limit', '0'], /whole number/],
  [[...SUM, '--limit', '2', '--all'], /cannot be used with/],
  [[...SUM, '--timeout', 'soon'], /number of seconds/],
  [[...SUM, '--seed', '1'], /need --random/],
  [[...SUM, '--fold'], /need --show/],
  [[...SUM, '--show', 'svg', '--all'], /draws one derivation/],
  [[...SUM, '--proof', 'no/such/proof.json'], /cannot write no\/such\/proof\.json/],
  [['parse', 'anbncn'], /give one input/],
  [['parse', 'anbncn', '-', '--text', 'abc'], /give one input/],
  [['parse', 'anbncn', 'missing.txt'], /cannot read missing\.txt: no such file/],
])('%j is a wrong call', (args, message) => {
  expect(wgram(args, { cwd: scratch() })).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('a file comes before a shipped grammar of its name, and standard input may hold either text', () => {
  expect(wgram(['derive', 'anbncn'], { cwd: scratch({ anbncn: 'own: "mine".' }) }).stdout).toBe('mine\n');
  expect(wgram(['derive', '-'], { input: 'own: "piped".' }).stdout).toBe('piped\n');
  expect(wgram(['parse', 'anbncn', '-'], { input: Buffer.from('\ufeffabc\r\n', 'utf16le') }).stdout).toBe('yes\n');
});

test('a grammar or an input over its limit is refused', () => {
  const cwd = scratch({ large: '' });
  truncateSync(join(cwd, 'large'), limits.inputBytes + 1);
  expect(wgram(['derive', 'large'], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining('of 4 MB') });
  expect(wgram(['parse', 'anbncn', 'large'], { cwd }).stderr).toContain('of 64 MB');
  expect(wgram(['derive', '-'], { input: ' '.repeat(limits.grammarBytes + 1) }).stderr).toContain('of 4 MB');
});

describe('a search that is cut off', () => {
  test('is undecided, and says why and where', () => {
    expect(wgram(['prove', '-', 'i grows', '--timeout', '0.2'], { input: ENDLESS })).toEqual({
      status: 3,
      stdout: '',
      stderr: expect.stringMatching(/^undecided: the time ran out.*\n {2}working on: .*grows/),
    });
  });

  test('keeps the answers it has', () => {
    const { status, stdout, stderr } = wgram(['derive', '-', '--all', '--max-steps', '500', '--json'], {
      input: ENDLESS,
    });
    const expected = { verdict: 'yes', exhausted: false, answers: [{ text: 'a' }], cutOff: { reason: 'steps' } };
    expect(JSON.parse(stdout)).toMatchObject(expected);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^there may be more/)]);
  });

  test('by Ctrl-C has already printed its first answer, and ends with 130', async () => {
    const { child, ended } = started(['derive', 'g.wg', '--all'], scratch({ 'g.wg': ENDLESS }));
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect(await ended).toEqual({ status: 130, stdout: 'a\n', stderr: expect.stringContaining('interrupted') });
  });

  test('by a closed pipe ends quietly', async () => {
    const { child, ended } = started(['meta', 'ammeraal', 'E', '--all']);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('--json', () => {
  test('gives errors with their places', () => {
    const { status, stdout } = wgram(['derive', '-', '--json'], { input: 'a: B.' });
    expect([status, JSON.parse(stdout)]).toMatchObject([2, { errors: [{ file: 'stdin', line: 1, column: 4 }] }]);
  });

  test('keeps control characters, escaped', () => {
    const { stdout } = wgram(['derive', '-', '--json'], { input: 'a: "x\x1b\x9b\u202e\\".' });
    expect(stdout).toMatch(/^[ -~]*\n$/);
    expect(JSON.parse(stdout).answers[0].text).toBe('x\x1b\x9b\u202e\\');
  });
});

describe('--proof', () => {
  test('replaces a file through its link, and leaves nothing else', () => {
    const cwd = scratch({ 'old.json': 'old' });
    symlinkSync('old.json', join(cwd, 'link.json'));
    wgram([...SUM, '--proof', 'link.json'], { cwd });
    expect(readdirSync(cwd).sort()).toEqual(['link.json', 'old.json']);
    expect(lstatSync(join(cwd, 'link.json')).isSymbolicLink()).toBe(true);
    expect(wgram(['verify', 'ammeraal', 'old.json'], { cwd }).stdout).toMatch(/^yes: .* produces 3 /);
    expect(wgram(['verify', 'anbncn', 'old.json'], { cwd })).toMatchObject({ status: 1, stdout: '' });
  });

  test('touches no file if there is no answer, nor one that is being read', () => {
    const cwd = scratch({ 'g.wg': 'a: "b".', input: 'b', old: 'old' });
    expect(wgram(['parse', 'g.wg', '--text', 'c', '--proof', 'old'], { cwd }).status).toBe(1);
    expect(wgram(['parse', 'g.wg', 'input', '--proof', './g.wg'], { cwd }).status).toBe(2);
    expect(wgram(['parse', 'g.wg', 'input', '--proof', 'input'], { cwd }).status).toBe(2);
    expect(['g.wg', 'input', 'old'].map((name) => read(cwd, name))).toEqual(['a: "b".', 'b', 'old']);
  });
});

test('--out writes a file for each sentence, and overwrites none', () => {
  const cwd = scratch({ '0002.txt': 'mine' });
  expect(wgram(['derive', 'anbncn', '--limit', '2', '--out', '.'], { cwd }).stdout).toBe('0001.txt\n0003.txt\n');
  expect(
    readdirSync(cwd)
      .sort()
      .map((name) => read(cwd, name)),
  ).toEqual(['abc\n', 'mine', 'aabbcc\n']);
});

test('a picture is printed alone', () => {
  expect(wgram([...SUM, '--show', 'dot']).stdout).toMatch(/^digraph[^]*}\n$/);
  expect(wgram([...SUM, '--show', 'svg']).stdout).toMatch(/^<\?xml[^]*<\/svg>\n$/);
});

describe('--encoding', () => {
  const latin = (text) => Buffer.from(text, 'latin1');

  test.each([
    ['windows-1252', latin('s: "\xe9\x80".'), 'é€'],
    ['Latin2', latin('s: "\xb3".'), 'ł'],
    ['shift_jis', latin('s: "\x93\xfa".'), '日'],
    ['utf-16le', Buffer.from('s: "é".', 'utf16le'), 'é'],
    ['koi8-r', Buffer.from('\ufeffs: "é".'), 'é'],
  ])('%s is for the grammar, unless that has a byte-order mark', (label, input, sentence) => {
    expect(wgram(['derive', '-', '--encoding', label], { input }).stdout).toBe(`${sentence}\n`);
  });

  test('is for included files too, and for the input alone if there is one', () => {
    const cwd = scratch({ 'own.wg': '%include "old.wg"\ns: t.', 'old.wg': latin('t: "\xe9".'), 'new.wg': 's: "é".' });
    expect(wgram(['derive', 'own.wg', '--encoding', 'latin1'], { cwd }).stdout).toBe('é\n');
    expect(wgram(['derive', 'own.wg'], { cwd }).stderr).toMatch(/^old.wg:1:5: .*--encoding/);
    expect(wgram(['parse', 'new.wg', '-', '--encoding', 'latin1'], { cwd, input: latin('\xe9') }).stdout).toBe('yes\n');
  });

  test('leaves shipped grammars alone, and refuses an unknown label', () => {
    expect(wgram(['derive', 'anbncn', '--encoding', 'utf-16be']).stdout).toBe('abc\n');
    const refusal = { status: 2, stderr: expect.stringContaining('WHATWG') };
    expect(wgram(['derive', 'anbncn', '--encoding', 'ebcdic'])).toMatchObject(refusal);
  });
});
