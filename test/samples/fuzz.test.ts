import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratch, started, wgram } from '../wgram.js';

const GRAMMAR = `%token N /[a-z]/
  %message "{N} is unknown", where N is in NS
  NS :: EMPTY; NS N.
  s: list after EMPTY.
  list after NS: EMPTY; "+", N, list after NS N; "?", N, where N is in NS, list after NS; "$(", list after NS.
  where N is in NS1 N NS2: EMPTY.`;

/** A folder with a checker that is right, but for what `quirk` does. */
function setUp(quirk, files = {}) {
  const checker = `const fs = require('fs');
    const text = fs.readFileSync(process.argv[2], 'utf8');
    const isRight = [...text.matchAll(/\\?(.)/g)].every((use) => text.slice(0, use.index).includes('+' + use[1]));
    const runs = fs.appendFileSync('runs', '.') ?? fs.statSync('runs').size;
    process.exitCode = isRight ? 0 : 1;
    ${quirk}`;
  const cwd = scratch({ 'g.wg': GRAMMAR, 'check.cjs': checker, ...files });
  const args = (...flags) => [
    'fuzz',
    'g.wg',
    '--seed',
    '1',
    '--size',
    '10',
    ...flags,
    '--',
    process.execPath,
    'check.cjs',
    '{}',
  ];
  return { cwd, args, read: (name) => readFileSync(join(cwd, name), 'utf8') };
}

test('a right checker gives no finding, and no folder', () => {
  const { cwd, args } = setUp('');
  const { status, stdout } = wgram(args('--limit', '6'), { cwd });
  expect([status, stdout]).toEqual([0, '3 right and 3 wrong programs: no disagreements\n']);
  expect(existsSync(join(cwd, 'findings'))).toBe(false);
});

test('findings are shrunk, grouped and noted, and overwrite nothing', () => {
  const { cwd, args, read } = setUp("console.log('all is well'); process.exitCode = 0;", { 'accepted-1.x': 'mine' });
  const { status, stdout } = wgram(args('--limit', '2', '--wrong', '--out', '.', '--extension', 'x'), { cwd });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/2 disagreements\n +2 accepted: \w is unknown\n/)]);
  expect(['1', '2', '3'].map((number) => read(`accepted-${number}.x`).replace(/\?\w/, '?n'))).toEqual([
    'mine',
    '?n',
    '?n',
  ]);
  expect(read('accepted-2.x.log')).toMatch(/--seed 1 [^]*wrong at 1:2[^]*all is well/);
});

test('a crash is told from a refusal', () => {
  const { cwd, args } = setUp("if (runs > 1) process.kill(process.pid, 'SIGKILL');");
  const { verdict, findings } = JSON.parse(wgram(args('--limit', '2', '--json'), { cwd }).stdout);
  expect([verdict, findings]).toMatchObject(['no', [{ kind: 'crashed', size: 2, rejection: { column: 2 } }]]);
});

const HANG = `if (runs === 2) {
  const child = require('child_process').spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60000)']);
  fs.writeFileSync('pid', String(child.pid));
}`;

/** An orphan that has been killed may not be reaped yet. */
function isRunning(pid) {
  try {
    process.kill(Number(pid), 0);
    return !existsSync(`/proc/${pid}`) || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

test('a command that hangs is ended with its children', () => {
  const { cwd, args, read } = setUp(HANG);
  const { status, stdout } = wgram(args('--limit', '2', '--patience', '2'), { cwd });
  expect([status, stdout, isRunning(read('pid'))]).toEqual([1, expect.stringContaining('hung-1.txt'), false]);
});

test('Ctrl-C keeps the finding that is being shrunk, and ends the command', async () => {
  const { cwd, args, read } = setUp(`process.exitCode = 0; ${HANG.replace('=== 2', '=== 3')}`);
  const { child, ended } = started(args(), cwd);
  await vi.waitUntil(() => existsSync(join(cwd, 'pid')) && read('pid'), { timeout: 60_000 });
  child.kill('SIGINT');
  expect((await ended).status).toBe(130);
  expect(readdirSync(join(cwd, 'findings')).sort()).toEqual(['accepted-1.txt', 'accepted-1.txt.log']);
  expect([read('findings/accepted-1.txt.log'), isRunning(read('pid'))]).toEqual([
    expect.stringContaining('partly'),
    false,
  ]);
});

test.each([
  [['no-such-compiler', '{}'], 'cannot run no-such-compiler: there is no such command'],
  [[process.execPath, 'check.cjs'], 'the command needs {}'],
  [[process.execPath, '--no-such-option', '{}'], /bad option[^]*takes none of the first right programs/],
])('%j is an error', (command, message) => {
  const { cwd } = setUp('');
  const { status, stderr } = wgram(['fuzz', 'g.wg', '--seed', '1', '--size', '10', '--', ...command], { cwd });
  expect([status, existsSync(join(cwd, 'findings'))]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});
