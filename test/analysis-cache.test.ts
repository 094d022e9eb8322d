// What `parse` keeps on disk between runs may save time, and must change nothing else.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, scratch, wgram } from './wgram.js';

const GRAMMAR = fs.readFileSync(join(ROOT, 'test/engine/report-style.wg'), 'utf8');
const UNSET = { WGRAM_CACHE: undefined, XDG_CACHE_HOME: undefined, LOCALAPPDATA: undefined, HOME: undefined };

const run = (env, input = GRAMMAR, cwd = undefined) =>
  wgram(['parse', '-', '--text', '(INT x; x := TRUE)', '--json'], {
    input,
    cwd,
    env: { ...process.env, ...UNSET, ...env },
  });

/** The name and the bytes of the one file in a folder. */
function fileIn(folder) {
  const names = fs.readdirSync(folder);
  expect(names).toEqual([expect.stringMatching(/\.analysis$/)]);
  return { name: names[0], bytes: fs.readFileSync(join(folder, names[0])) };
}

let uncached;
beforeAll(() => void (uncached = run({ WGRAM_CACHE: 'off' })));

let first;
/** What a first run leaves. */
function kept() {
  if (first) return first;
  const folder = join(scratch(), 'not/yet/there');
  expect(run({ WGRAM_CACHE: folder })).toEqual(uncached);
  return (first = fileIn(folder));
}

test('a second run says the same, and has nothing to add', () => {
  expect(JSON.parse(uncached.stdout)).toMatchObject({ verdict: 'no', assumptions: [expect.any(String)] });
  const { name, bytes } = kept();
  const folder = scratch({ [name]: bytes });
  const { ino } = fs.statSync(join(folder, name));
  expect(run({ WGRAM_CACHE: folder })).toEqual(uncached);
  expect(fs.statSync(join(folder, name)).ino).toBe(ino);
});

test.each([
  ['damaged', (bytes) => Buffer.from(bytes).fill('1', bytes.length - 2000, bytes.length - 1000)],
  ['truncated', (bytes) => bytes.subarray(0, -1000)],
  ['empty', () => Buffer.alloc(0)],
])('a file that is %s is replaced', (_, spoil) => {
  const { name, bytes } = kept();
  const folder = scratch({ [name]: spoil(bytes) });
  expect(run({ WGRAM_CACHE: folder })).toEqual(uncached);
  expect(fileIn(folder).bytes.equals(spoil(bytes))).toBe(false);
});

test('the analysis of another grammar is not used, even under the right name', () => {
  const other = scratch();
  const lenient = `${GRAMMAR}strong whole NEST FORM: firm truth NEST FORM.`;
  expect(run({ WGRAM_CACHE: other }, lenient).status).toBe(0);
  const stale = fileIn(other);
  expect(stale.name).not.toBe(kept().name);
  expect(run({ WGRAM_CACHE: scratch({ [kept().name]: stale.bytes }) })).toEqual(uncached);
});

test('a place that cannot be written does no harm', () => {
  const folder = scratch({ file: 'mine' });
  expect(run({ WGRAM_CACHE: join(folder, 'file') })).toEqual(uncached);
  expect(fs.readFileSync(join(folder, 'file'), 'utf8')).toBe('mine');
  fs.mkdirSync(join(folder, kept().name));
  expect(run({ WGRAM_CACHE: folder })).toEqual(uncached);
});

test('by default it is with the other caches, and "off" writes nothing', () => {
  const home = scratch();
  run({ WGRAM_CACHE: 'off', HOME: home }, GRAMMAR, home);
  expect(fs.readdirSync(home)).toEqual([]);
  run({ HOME: home });
  expect(fileIn(join(home, '.cache/wgrammar')).name).toBe(kept().name);
});

test('a relative XDG_CACHE_HOME is ignored', () => {
  const [home, cwd] = [scratch(), scratch()];
  run({ XDG_CACHE_HOME: 'caches', HOME: home }, GRAMMAR, cwd);
  expect(fs.readdirSync(cwd)).toEqual([]);
  expect(fileIn(join(home, '.cache/wgrammar')).name).toBe(kept().name);
});

test('old analyses make room, and other files stay, whatever their names', () => {
  const old = Array.from({ length: 30 }, (_, number) => [`${10_000_000 + number}.analysis`, kept().bytes]);
  const others = ['notes.txt', 'sales.analysis', '20260101.analysis'];
  const folder = scratch(Object.fromEntries([...old, ...others.map((name) => [name, 'not an analysis'])]));
  for (const [name] of old) fs.utimesSync(join(folder, name), 2, 2);
  for (const name of others) fs.utimesSync(join(folder, name), 1, 1);
  run({ WGRAM_CACHE: folder });
  expect(fs.readdirSync(folder)).toHaveLength(24 + others.length);
  expect(fs.readdirSync(folder)).toEqual(expect.arrayContaining([...others, kept().name]));
});
