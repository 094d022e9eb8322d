// ALGOL 68 programs, by the Report's own rules. ROSETTA names a folder of programs for Algol 68 Genie, each NAME.alg.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileOf, hasShared, node, parses, programs, shared, wgram } from '../measure.js';

const { right, sized } = hasShared ? await programs('algol68') : {};
const RULES = shared('outside/algol68/rules.wg');
const FORMATTED = '(printf(($g$, 1)))';
const { ROSETTA } = process.env;

const parsing = (text) => parses(RULES, text, '--with', 'algol68');
const starts = (times) => ({ commands: Array(times).fill(node('-e', '0')), answer: '' });
const checking = (text) => ({ commands: [['a68g', '--check', '--no-warnings', fileOf(text)]], answer: '' });

/** One program, beside Node's start and beside a compiler. */
const besideBoth = (name, work, textOf) => [
  { name, work, peer: '`node -e 0`', goal: { time: 25 }, jobs: (scaled) => [parsing(textOf(scaled)), starts(1)] },
  {
    name: `${name}-a68g`,
    work,
    peer: '`a68g --check`',
    needs: 'a68g',
    goal: {},
    jobs: (scaled) => [parsing(textOf(scaled)), checking(textOf(scaled))],
  },
];

const ladder = {
  name: 'algol68-ladder',
  work: 'small programs, one for each construct',
  peer: '`node -e 0`, as many times',
  goal: { time: 20 },
  jobs(scaled) {
    const commands = right.slice(0, scaled(right.length)).flatMap(([, text]) => parsing(text).commands);
    return [{ commands, answer: 'yes' }, starts(commands.length)];
  },
};

const firstRun = {
  name: 'algol68-first',
  work: 'a program of 100 lines, with no analysis kept',
  peer: 'the same with it',
  goal: { time: 2 },
  jobs(scaled) {
    const job = parsing(sized(scaled(100)));
    return [{ ...job, commands: job.commands.map((command) => ['env', 'WGRAM_CACHE=off', ...command]) }, job];
  },
};

const faulty = {
  name: 'algol68-faults',
  work: 'a program of 200 lines, with a fault at its end',
  peer: 'the same without it',
  goal: { time: 3 },
  jobs(scaled) {
    const text = sized(scaled(200));
    const wrong = parsing(text.replace(/total\nEND/, 'total := TRUE\nEND'));
    return [{ ...wrong, answer: '', exit: 1 }, parsing(text)];
  },
};

const rosetta = {
  name: 'algol68-rosetta',
  work: 'real programs, in one call',
  peer: '`node -e 0`, once for each',
  goal: { time: 5 },
  jobs(scaled) {
    const all = readdirSync(ROSETTA).filter((name) => name.endsWith('.alg'));
    const files = all.slice(0, scaled(all.length)).map((name) => join(ROSETTA, name));
    const command = wgram('parse', RULES, '--with', 'algol68-genie', '--timeout', '10', '--json', ...files);
    const answer = (said) => said.split('\n').length === files.length;
    // Some are fragments, which get no.
    return [{ commands: [command], answer, exit: 1 }, starts(files.length)];
  },
};

const growth = { name: 'growth-algol68', work: 'lines of ALGOL 68', size: 100, job: (lines) => parsing(sized(lines)) };

const ALL = [
  ladder,
  ...besideBoth('algol68-lines', 'a program of 100 lines', (scaled) => sized(scaled(100))),
  ...besideBoth('algol68-format', `\`${FORMATTED}\``, () => FORMATTED),
  firstRun,
  faulty,
  ...(ROSETTA ? [rosetta] : []),
];

export const races = hasShared ? ALL : [];
export const growths = hasShared ? [growth] : [];
