// npm run bench [-- NAME... | --list | --runs N | --scale F]. docs/performance.md gives the method.
//
// Each module in cases/ exports `races`, `growths`, or both. A job is `{ commands, answer, exit? }`, where
// `answer` is what the first command must print, or a function that judges it.
//
//   race:   { name, work, peer, needs?, goal: { time?, memory?, megabytes? }, jobs: (scaled) => [ours, theirs] }
//           The goals are the largest ratios, ours to theirs, that will do, and our largest peak. `needs` is a key of
//           INSTALL. `scaled` applies --scale to a size.
//   growth: { name, work, size, goal?, job: (size) => job }
//           Measured at `size` and at ten times that, less the same job at size 1.
// With `inProcessor`, either counts the processor's time in all threads, and not the clock's.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isInstalled, measure, meter } from './measure.js';

const INSTALL = {
  a68g: 'apt install algol68g, or brew install algol68g',
  swipl: 'apt install swi-prolog-nox, or brew install swi-prolog',
  racket: 'apt install racket, or brew install minimal-racket and raco pkg install redex-lib',
};
const LINEAR = 12;

const options = {
  list: { type: 'boolean' },
  runs: { type: 'string', default: '5' },
  scale: { type: 'string', default: '1' },
};
const { values, positionals: names } = parseArgs({ options, allowPositionals: true });
const [runs, scale] = [Number(values.runs), Number(values.scale)];
const scaled = (size) => Math.ceil(size * scale);
const files = readdirSync(join(import.meta.dirname, 'cases')).sort();
const modules = await Promise.all(files.map((file) => import(`./cases/${file}`)));
const [races, growths] = ['races', 'growths'].map((kind) => modules.flatMap((module) => module[kind] ?? []));

const figure = (number) => (Number.isFinite(number) ? String(Number(number.toPrecision(number < 10 ? 2 : 3))) : '?');
const cost = ({ seconds, bytes }) => `${seconds.toFixed(2)} s, ${figure(bytes / 2 ** 20)} MB`;
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

function judged(ratio, goal) {
  if (goal === undefined || !Number.isFinite(ratio)) return figure(ratio);
  return `${figure(ratio)} (${ratio <= goal ? 'goal' : 'MISSES'} ${figure(goal)})`;
}

function race({ peer, needs, goal, jobs, inProcessor }) {
  const missing = needs !== undefined && !isInstalled(needs);
  const [ours, theirs] = measure(jobs(scaled).slice(0, missing ? 1 : 2), runs, inProcessor);
  if (missing) return [peer, cost(ours), `${needs} is missing: ${INSTALL[needs]}`, '', ''];
  const ratios = [judged(ours.seconds / theirs.seconds, goal.time), judged(ours.bytes / theirs.bytes, goal.memory)];
  const peak = goal.megabytes
    ? ` (${ours.bytes <= goal.megabytes * 2 ** 20 ? 'goal' : 'MISSES'} ${goal.megabytes} MB)`
    : '';
  return [peer, cost(ours) + peak, cost(theirs), ...ratios];
}

function growth({ size: stated, goal = LINEAR, job, inProcessor }) {
  const size = scaled(stated);
  const [base, small, large] = measure([1, size, 10 * size].map(job), runs, inProcessor);
  // A cost that is lost in the noise of starting up would give a ratio that means nothing.
  const ratio = (key) => (small[key] > 1.1 * base[key] ? (large[key] - base[key]) / (small[key] - base[key]) : NaN);
  return [size, cost(small), cost(large), judged(ratio('seconds'), goal), judged(ratio('bytes'), goal)];
}

function table(cases, headings, cellsOf) {
  const chosen = cases.filter(({ name }) => names.length === 0 || names.some((wanted) => isNamed(name, wanted)));
  if (chosen.length === 0) return;
  console.log();
  printRow(['name', 'work', ...headings]);
  printRow(Array(headings.length + 2).fill('---'));
  for (const one of chosen) {
    try {
      printRow([one.name, one.work, ...cellsOf(one)]);
    } catch (error) {
      printRow([one.name, one.work, `FAILED: ${error.message.replace(/\s+/g, ' ')}`]);
      process.exitCode = 1;
    }
  }
}

/** `growth` names `growth-left` and all its like. */
function isNamed(name, wanted) {
  return name === wanted || name.startsWith(`${wanted}-`);
}

const all = [...races, ...growths];
const unknown = names.find((wanted) => !all.some(({ name }) => isNamed(name, wanted)));
if (unknown !== undefined || !(runs >= 1 && scale > 0)) {
  console.error(
    unknown ? `There is no benchmark ${unknown}; --list names them.` : '--runs and --scale need a number above 0.',
  );
  process.exitCode = 2;
} else if (values.list) for (const { name, work } of all) console.log(`${name.padEnd(28)} ${work}`);
else {
  console.log(
    `Node ${process.version}, ${process.platform}, ${cpus().length} × ${cpus()[0]?.model}; up to ${runs} runs.`,
  );
  if (scale !== 1) console.log(`Sizes that can vary are ${scale} times those that the rows state.`);
  if (!meter) console.log('Peak memory needs /usr/bin/time: apt install time.');
  table(races, ['peer', 'wgram', 'the peer', 'time ratio', 'memory ratio'], race);
  table(growths, ['n', 'at n', 'at 10 n', 'time growth', 'memory growth'], growth);
}
