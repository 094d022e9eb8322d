// Runs the built command line as a user does. `npm test` builds it first.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '..');
export const WGRAM = join(ROOT, 'dist/cli/wgram.js');

/** `options` are those of `spawnSync`, such as `input` and `cwd`. */
export function wgram(args, options = {}) {
  const settings = { encoding: 'utf8', input: '', maxBuffer: 2 ** 28, timeout: 100_000, ...options };
  const { status, stdout, stderr } = spawnSync(process.execPath, [WGRAM, ...args], settings);
  return { status, stdout, stderr };
}

/** Starts a command, and gathers what it prints. */
export function started(args, cwd) {
  const child = spawn(process.execPath, [WGRAM, ...args], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (printed[name] += chunk));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, ...printed })) };
}

/** A folder with the given files, which is removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'wgram-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
