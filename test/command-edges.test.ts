// Where a command meets the system: pipes, signals, files, memory and the code cache.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ROOT, WGRAM, scratch, started, wgram } from './wgram.js';

const SUM = ['derive', 'ammeraal', 'value of 1 + 2 is'];
const read = (...path) => fs.readFileSync(join(...path), 'utf8');

/** Runs a line of the shell, in which `wgram` is the command. */
function shell(line, cwd = scratch()) {
  const script = `wgram() { "${process.execPath}" "${WGRAM}" "$@"; }; ${line}`;
  return spawnSync('sh', ['-c', script], { cwd, encoding: 'utf8' });
}

test('"--" may stand before the command', () => {
  expect(wgram(['--', 'derive', 'anbncn', '--limit', '2'])).toMatchObject({ status: 0, stdout: 'abc\naabbcc\n' });
  expect(wgram(['help', '--', 'derive'])).toEqual(wgram(['derive', '--help']));
});

test.each([
  [['eval', 'calculator', '--text', '1/0', '--show', 'tree'], 1],
  [['eval', 'calculator', '--text', '1/0', '--show', 'steps'], 1],
  [['eval', 'calculator', '--text', '1/2', '--show', 'steps'], 0],
  [['parse', 'anbncn', '--text', 'abbc', '--json'], 1],
  [['prove', 'ammeraal', '3 * 4 yields 13', '--why', '--show', 'dot'], 1],
  [['derive', 'missing', '--json'], 2],
])('a closed pipe leaves the verdict of %j as it is', async (args, status) => {
  const { child, ended } = started(args);
  child.stdout.destroy();
  expect((await ended).status).toBe(status);
});

describe('--proof', () => {
  test.each(['/dev/stdout >> log', 'log >> log', '/dev/stderr 2>> log', '/dev/fd/3 3>> log'])('%s appends', (rest) => {
    const cwd = scratch({ log: 'before\n' });
    expect(shell(`wgram derive anbncn --proof ${rest}`, cwd).status).toBe(0);
    expect(read(cwd, 'log')).toMatch(/^before\n\{\n"format"[^]*\n\}\n(abc\n)?$/);
  });

  test('keeps the mode and the owner of a file, whatever the umask', () => {
    const cwd = scratch({ old: 'old' });
    const path = join(cwd, 'old');
    if (process.getuid() === 0) fs.chownSync(path, 1234, 5678);
    fs.chmodSync(path, 0o764);
    const { mode, uid, gid } = fs.statSync(path);
    shell('umask 077; wgram derive anbncn --proof old', cwd);
    expect(read(path)).toContain('"steps"');
    expect(fs.statSync(path)).toMatchObject({ mode, uid, gid });
  });

  test('writes a file under all its names', () => {
    const cwd = scratch({ old: 'old' });
    fs.linkSync(join(cwd, 'old'), join(cwd, 'other'));
    wgram([...SUM, '--proof', 'old'], { cwd });
    expect(read(cwd, 'other')).toContain('"steps"');
  });

  test.each([3, 100_000])('that fails leaves a hard-linked file of %i bytes as it was', (size) => {
    const old = 'o'.repeat(size);
    const cwd = scratch({ old });
    fs.linkSync(join(cwd, 'old'), join(cwd, 'other'));
    const { status, stderr } = shell('ulimit -f 1; wgram derive ammeraal "value of 1 + 2 is" --proof old', cwd);
    expect([status, stderr]).toEqual([2, expect.stringContaining('cannot write old')]);
    expect([read(cwd, 'old'), read(cwd, 'other')]).toEqual([old, old]);
  });

  test('follows links that dangle, and refuses those that lead nowhere', () => {
    const cwd = scratch();
    fs.mkdirSync(join(cwd, 'in'));
    const links = { first: 'in/second', 'in/second': '../new', loop: 'loop', lost: 'no/such' };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(cwd, name));
    const statuses = ['first', 'loop', 'lost'].map((name) => wgram([...SUM, '--proof', name], { cwd }).status);
    expect(statuses).toEqual([0, 2, 2]);
    expect(read(cwd, 'new')).toContain('"steps"');
    for (const [name, target] of Object.entries(links)) expect(fs.readlinkSync(join(cwd, name))).toBe(target);
  });

  test('overwrites no file of the grammar, and verifies with the same files', () => {
    const cwd = scratch({ 'g.wg': '%include "b.wg"\na: b, c.', 'b.wg': 'b: "b".', 'c.wg': 'c: "c".' });
    const save = (path) => wgram(['derive', 'g.wg', '--with', 'c.wg', '--proof', path], { cwd }).status;
    expect(['b.wg', 'c.wg', 'proof'].map(save)).toEqual([2, 2, 0]);
    expect(wgram(['verify', 'g.wg', 'proof', '--with', 'c.wg'], { cwd }).stdout).toMatch(/produces bc/);
    expect(wgram(['verify', 'g.wg', 'proof'], { cwd }).stderr).toMatch(/no rule "c: "c"."/);
  });
});

describe('Ctrl-C', () => {
  /** More than a pipe holds: once this has been written, the command is reading it, and so has begun its work. */
  const padded = (text) => text + ' '.repeat(1e6);

  async function interrupted(args, input, files) {
    const { child, ended } = started([...args, '--json', '--timeout', 'Infinity'], scratch(files));
    await new Promise((written) => child.stdin[input.ends ? 'end' : 'write'](padded(input.text), written));
    await new Promise((resume) => setTimeout(resume, 300));
    child.kill('SIGINT');
    const { status, stdout } = await ended;
    return { status, ...JSON.parse(stdout) };
  }
  const ABORTED = { status: 130, verdict: 'undecided', cutOff: { reason: 'aborted' } };

  test('prints the object of a search', async () => {
    const text = 'N :: i; N i. N grows: N i grows, N ii grows; N ii grows.';
    expect(await interrupted(['prove', '-', 'i grows', '--why'], { text, ends: true })).toMatchObject(ABORTED);
  });

  test('stops a pattern that backtracks for ever, and prints the object of eval', async () => {
    const files = { 'g.ag': 'token x = /(a*)*b/\nS → x' };
    const input = { text: 'a'.repeat(60), ends: true };
    expect(await interrupted(['eval', 'g.ag', '-'], input, files)).toMatchObject(ABORTED);
  });

  test('stops the wait for an input', async () => {
    expect(await interrupted(['parse', 'anbncn', '-'], { text: 'abc', ends: false })).toMatchObject(ABORTED);
  });

  test.each(['socket', 'pipe'])('takes one press behind a stalled %s', async (kind) => {
    const cwd = scratch();
    shell('mkfifo pipe', cwd);
    const pipe = fs.openSync(join(cwd, 'pipe'), 'r+');
    onTestFinished(() => fs.closeSync(pipe));
    const args = [WGRAM, 'derive', 'g.wg', '--random'];
    fs.writeFileSync(join(cwd, 'g.wg'), `a: "${'a'.repeat(1e6)}".`);
    const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', kind === 'pipe' ? pipe : 'pipe', 'pipe'] });
    onTestFinished(() => void child.kill('SIGKILL'));
    // It has told its seed.
    await once(child.stderr, 'data');
    await new Promise((resume) => setTimeout(resume, 1000));
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([130, null]);
  });
});

describe('a limit', () => {
  const NESTED = 'ping: "(", pong, ")"; "x".\npong: "[", ping, "]".';
  const nested = (depth) => `${'(['.repeat(depth / 2)}x${'])'.repeat(depth / 2)}`;

  test('refuses a picture that is too deep to lay out, or stops it in time', () => {
    const args = ['parse', '-', '--text', nested(6000), '--show', 'svg', '--timeout', '5'];
    const { status, stdout, stderr } = wgram(args, { input: NESTED });
    expect([stdout, stderr]).toEqual([
      '',
      expect.stringMatching(status === 2 ? /too deep to lay out/ : /time ran out/),
    ]);
  });

  test('stops Graphviz', () => {
    const cwd = scratch({ 'g.wg': NESTED });
    wgram(['parse', 'g.wg', '--text', nested(2500), '--proof', 'proof'], { cwd });
    const { status, stderr } = wgram(['verify', 'g.wg', 'proof', '--show', 'svg', '--timeout', '0.01'], { cwd });
    expect([status, stderr]).toEqual([3, expect.stringContaining('the time ran out')]);
  });

  test('does not count the wait for a slow reader', () => {
    const { stdout, stderr } = shell('wgram meta ammeraal E --limit 20000 --timeout 3 | (sleep 4; wc -l)');
    expect([Number(stdout), stderr]).toEqual([20000, '']);
  });

  test.each(['', '--max-semi-space-size=64'])('on memory is met before Node aborts %s', (young) => {
    const input = 'W :: a; b; W a; W b.\nW grows: W a grows, W b grows.';
    const env = { ...process.env, NODE_OPTIONS: `--max-old-space-size=128 ${young}` };
    const { status, stderr } = wgram(['prove', '-', 'a grows', '--timeout', '100'], { input, env });
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^undecided: .*memory/)]);
  });

  test('on memory leaves the next search of a process whole', () => {
    const script = `
      import { loadGrammar, parse, prove } from ${JSON.stringify(join(ROOT, 'dist/src/index.js'))};
      const grammar = loadGrammar('W :: a; b; W a; W b.  N :: ; N i.  s: N as.  as: .  N i as: "a", N as.  W grows: W a grows, W b grows.');
      const searches = [prove(grammar, 'a grows', { timeout: 100 }), parse(grammar, 'a'.repeat(20000), { limit: 1 })];
      for (const search of searches) console.log([...search].length, search.cutOff?.reason);`;
    const args = ['--max-old-space-size=128', '--input-type=module', '-e', script];
    expect(spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout).toBe('0 memory\n1 undefined\n');
  });
});

describe('the code cache does no harm if it is', () => {
  function installed() {
    const folder = scratch();
    for (const name of fs.readdirSync(join(ROOT, 'dist/cli')))
      if (/^(derive|wgram|package)/.test(name)) fs.copyFileSync(join(ROOT, 'dist/cli', name), join(folder, name));
    const cache = join(
      folder,
      fs.readdirSync(folder).find((name) => name.endsWith('.cache')),
    );
    const run = () => {
      const args = [join(folder, 'wgram.js'), 'derive', '-'];
      return spawnSync(process.execPath, args, { input: 'a: b.', encoding: 'utf8' });
    };
    return { folder, cache, run };
  }
  const NO = { status: 1, stderr: expect.stringContaining('has no terminal production') };

  test.each([0.1, 0.45, 0.6, 0.9])('damaged at %s of its length', (part) => {
    const { cache, run } = installed();
    const bytes = fs.readFileSync(cache);
    const at = Math.floor(part * bytes.length);
    fs.writeFileSync(cache, bytes.fill(0xaa, at, at + 20_000));
    expect(run()).toMatchObject(NO);
  });

  test('unreadable', () => {
    const { cache, run } = installed();
    fs.rmSync(cache);
    fs.mkdirSync(cache);
    expect(run()).toMatchObject(NO);
  });

  test('stale', () => {
    const { folder, run } = installed();
    const path = join(folder, 'derive.js');
    fs.writeFileSync(path, read(path).replace('has no terminal production', 'HAS NO TERMINAL PRODUCTION'));
    expect(run().stderr).toContain('HAS NO TERMINAL');
  });
});
