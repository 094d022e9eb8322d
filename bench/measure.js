// A job is a list of commands, run one after another as whole processes. A command is a program and its arguments.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const ROOT = join(import.meta.dirname, '..');
const TIMEOUT_SECONDS = 120;
/** A job that has had this long is not repeated further. */
const ENOUGH_SECONDS = 15;

/** NODE_EXTRA_CA_CERTS, for one, doubles Node's start-up, and so would flatter every ratio to it. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')));

const folder = mkdtempSync(join(tmpdir(), 'wgram-bench-'));
// No analysis is kept at the start, so a grammar's first run is a user's first. A job may turn the cache off.
env.WGRAM_CACHE = join(folder, 'analyses');
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** Paths in commands are relative to the root of the project. */
export const node = (...args) => [process.execPath, ...args];
export const wgram = (...args) => node('dist/cli/wgram.js', ...args);
export const search = (...args) => wgram(...args, '--timeout', String(TIMEOUT_SECONDS));
export const swipl = (peer, ...args) => ['swipl', '-O', '--stack-limit=16g', `bench/peers/${peer}`, '--', ...args];

export const accepts = (command) => ({ commands: [command], answer: 'yes' });
export const parses = (path, text, ...flags) => accepts(search('parse', path, fileOf(text), ...flags));

/** Some rows take grammars and programs that are not the project's from a folder beside it, if that is there. */
export const shared = (path) => join(ROOT, '../shared', path);
export const hasShared = existsSync(shared('cases/programs'));
export const programs = (name) => import(pathToFileURL(shared(`cases/programs/${name}.mjs`)));

let files = 0;

/** The path of a new temporary file. */
export function fileOf(text) {
  const path = join(folder, `${++files}.txt`);
  writeFileSync(path, text);
  return path;
}

export function isInstalled(program) {
  return spawnSync(program, ['--version']).error === undefined;
}

/** GNU's `time` and BSD's report a process's peak resident memory in different ways. */
const METERS = [
  { prefix: ['/usr/bin/time', '-f', '%U user %S sys\npeak %M'], pattern: /peak (\d+)\s*$/, unit: 1024 },
  { prefix: ['/usr/bin/time', '-l'], pattern: /(\d+) +maximum resident set size/, unit: 1 },
];
export const meter = METERS.find(({ prefix: [program, ...flags], pattern }) =>
  pattern.test(spawnSync(program, [...flags, 'true']).stderr ?? ''),
);

/** Runs a job once. Throws unless every command ends with `exit` and the first prints `answer`. */
function once({ commands, answer, exit = 0 }, inProcessor) {
  const result = { seconds: 0, bytes: 0 };
  for (const command of commands) {
    const [program, ...args] = [...(meter?.prefix ?? []), ...command];
    const started = performance.now();
    const run = spawnSync(program, args, { cwd: ROOT, env, encoding: 'utf8', maxBuffer: 2 ** 30 });
    const [, user, system] = (inProcessor && /([\d.]+) user +([\d.]+) sys/.exec(run.stderr)) || [];
    result.seconds += user ? Number(user) + Number(system) : (performance.now() - started) / 1000;
    const fail = (what) => new Error(`${command.join(' ').slice(0, 160)}: ${what.trim().slice(0, 200)}`);
    if (run.status !== exit) throw fail(run.error?.message ?? `exit ${run.status ?? run.signal}: ${run.stderr}`);
    const printed = run.stdout.trim();
    const right = typeof answer === 'function' ? answer(printed) : printed === answer;
    if (command === commands[0] && !right) throw fail(`wrong answer: ${printed}`);
    result.bytes = Math.max(result.bytes, meter ? meter.pattern.exec(run.stderr)[1] * meter.unit : NaN);
  }
  return result;
}

/** The median time and peak memory of each job, or the lower of two. They take turns, so that a busy machine slows all alike. */
export function measure(jobs, runs, inProcessor = false) {
  const samples = jobs.map(() => []);
  for (let round = 0; round < runs; round++) {
    for (const [at, job] of jobs.entries()) {
      const spent = samples[at].reduce((sum, { seconds }) => sum + seconds, 0);
      if (spent < ENOUGH_SECONDS || (round === 1 && spent < 4 * ENOUGH_SECONDS))
        samples[at].push(once(job, inProcessor));
    }
  }
  const median = (results, key) => results.map((one) => one[key]).sort((a, b) => a - b)[(results.length - 1) >> 1];
  return samples.map((results) => ({ seconds: median(results, 'seconds'), bytes: median(results, 'bytes') }));
}
