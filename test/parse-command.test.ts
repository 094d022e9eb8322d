import { describe, expect, test } from 'vitest';
import { formatDiagnostic, loadGrammar, parse } from '../src/index.js';
import { scratch, wgram } from './wgram.js';

const linesOf = (text) => text.trimEnd().split('\n');

describe('several files', () => {
  const grammar = 'N :: i; N i.\ns: "a"; "b", i runs.\nN runs: N i runs; N ii runs.';
  const run = (...args) => {
    const cwd = scratch({ 'g.wg': grammar, yes: 'a', no: 'c', open: 'b', bytes: Buffer.from([0xff]) });
    return wgram(['parse', 'g.wg', ...args, '--max-steps', '2000'], { cwd });
  };

  test.each([
    [['yes', 'yes'], 0, ['yes: yes', 'yes: yes']],
    [['open', 'yes'], 3, ['open: undecided', 'yes: yes']],
    [['no', 'open', 'yes'], 1, ['no: no', 'open: undecided', 'yes: yes']],
    [['lost', 'bytes', 'no'], 2, ['no: no']],
  ])('%j exit with %d', (files, code, lines) => {
    const { status, stdout } = run(...files);
    expect([status, linesOf(stdout)]).toEqual([code, lines]);
  });

  test('get an object each', () => {
    expect(linesOf(run('no', 'lost', 'yes', '--json').stdout).map(JSON.parse)).toMatchObject([
      { file: 'no', verdict: 'no', rejections: [{ line: 1, column: 1 }] },
      { file: 'lost', errors: [{ message: expect.stringContaining('cannot read') }] },
      { file: 'yes', verdict: 'yes' },
    ]);
  });

  test('cannot share one --proof', () => expect(run('yes', 'yes', '--proof', 'p').stderr).toMatch(/for one input/));
});

test.each([
  [{}, '     ^'],
  [{ endLine: 1, endColumn: 6 }, '     ^~~'],
  [{ endLine: 2, endColumn: 1 }, '     ^~~~~'],
])('a fault that ends at %j is underlined to there', (end, underline) => {
  const fault = { severity: 'error', file: 'f', line: 1, column: 4, message: 'm', excerpt: 'if 名x y', caret: 3 };
  expect(linesOf(formatDiagnostic({ ...fault, ...end })).at(-1)).toBe(underline);
});

test('a list of faults that the default has cut short says so', () => {
  const args = ['parse', 'declared', '--text', 'use x; '.repeat(22).trim()];
  expect(wgram(args).stderr).toMatch(/^(?:text:.*\n.*\n.*\n){20}These are the first 20 faults/);
  expect(wgram([...args, '--max-errors', '30']).stderr).toMatch(/^(?:text:.*\n.*\n.*\n){22}$/);
});

test('--show json prints the tree, and nothing else', () => {
  const { stdout } = wgram(['parse', '-', '--text', 'b b', '--show', 'json'], {
    input: 'L :: a; b.\ns: L symbol, L symbol.',
  });
  const { nodes, values } = JSON.parse(stdout);
  expect(nodes).toMatchObject([
    { head: 's', children: [1, 2] },
    { text: 'b', from: 0 },
    { text: 'b', from: 2 },
  ]);
  expect(values[nodes[0].bindings.L].metanotion).toBe('L');
});

test('--ambiguity warns, and leaves the verdict', () => {
  const run = (...args) => wgram(['parse', '-', '--ambiguity', '--text', ...args], { input: 's: s, "+", s; "a".' });
  expect(run('a+a+a')).toEqual({ status: 0, stdout: 'yes\n', stderr: expect.stringMatching(/^text:1:1: .*ambiguous/) });
  expect(JSON.parse(run('a+a', '--json').stdout).ambiguities).toEqual([]);
});

test.each([
  ['a misspelt member', 's: "a", lists.\nlist: "b".', /1:9: warning: no head can meet "lists"/],
  ['no terminals', 's: t.\nt: .', /has no terminals/],
  ['nothing, for a rule that is only not reached', 's: "b".\nt: "a".', /^(?![^]*warning)/],
])('a rejection hints at %s', (_, input, hint) => {
  expect(wgram(['parse', '-', '--text', 'a'], { input }).stderr).toMatch(hint);
});

describe('if only the proof cannot be made', () => {
  test.runIf(process.platform === 'linux')('for a full disk, the verdict is told', () => {
    const { status, stdout, stderr } = wgram(['parse', 'anbncn', '--text', 'abc', '--proof', '/dev/full']);
    expect([status, stdout, stderr]).toEqual([2, 'yes\n', expect.stringContaining('cannot write')]);
  });

  test('for the memory, the verdict is told', () => {
    const input = JSON.stringify(Array.from({ length: 10_000 }, (_, a) => ({ a, b: [1, 2] })));
    const options = { input, cwd: scratch(), env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=100' } };
    const { status, stdout, stderr } = wgram(['parse', 'json', '-', '--proof', 'proof'], options);
    expect([status, stdout, stderr]).toEqual([3, 'yes\n', expect.stringMatching(/^yes, but unfinished: the memory/)]);
  });

  test('for a limit, the answer is known all the same', () => {
    const controller = new AbortController();
    const solved = [];
    const onSolved = (answer) => (solved.push(answer), controller.abort());
    const options = { derivations: true, signal: controller.signal, onSolved };
    expect([...parse(loadGrammar('s: "a"; s, "a".'), 'aaa', options)]).toEqual([]);
    expect(solved).toEqual([{ text: 'aaa', bindings: {} }]);
  });
});

test.each([['check'], ['parse', '--text', 'b']])(
  '%s stops reading a large grammar before Node aborts',
  (command, ...rest) => {
    const input = Array.from({ length: 100_000 }, (_, k) => `r${k}: "a", r${k + 1}; "b".`).join('\n');
    const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=64' };
    const { status, stderr } = wgram([command, '-', ...rest], { input, env });
    expect([status, stderr]).toEqual([3, expect.stringContaining('memory limit')]);
  },
);
