// ALGOL 68 programs, by the Report's own rules.
import { hasShared, node, parses, programs, shared } from '../measure.js';

const { right, sized } = hasShared ? await programs('algol68') : {};
const parsing = (text) => parses(shared('outside/algol68/rules.wg'), text, '--with', 'algol68');

const ladder = {
  name: 'algol68-ladder',
  work: 'small programs, one for each construct',
  peer: '`node -e 0`, as many times',
  goal: { time: 20 },
  jobs(scaled) {
    const commands = right.slice(0, scaled(right.length)).flatMap(([, text]) => parsing(text).commands);
    return [
      { commands, answer: 'yes' },
      { commands: commands.map(() => node('-e', '0')), answer: '' },
    ];
  },
};

const hundredLines = {
  name: 'algol68-lines',
  work: 'a program of 100 lines',
  peer: 'a prototype that knows ALGOL 68',
  goal: { time: 0.05, megabytes: 1024 },
  jobs(scaled) {
    const text = sized(scaled(100));
    const prototype = ['env', 'SECONDS_EACH=600', shared('trial/run'), text];
    return [parsing(text), { commands: [prototype], answer: (said) => /equations +yes/.test(said) }];
  },
};

const firstRun = {
  name: 'algol68-first',
  work: 'a program of 100 lines, with no analysis kept',
  peer: 'the same with it',
  goal: {},
  jobs(scaled) {
    const job = parsing(sized(scaled(100)));
    return [{ ...job, commands: job.commands.map((command) => ['env', 'WGRAM_CACHE=off', ...command]) }, job];
  },
};

const growth = { name: 'growth-algol68', work: 'lines of ALGOL 68', size: 100, job: (lines) => parsing(sized(lines)) };

export const races = hasShared ? [ladder, hundredLines, firstRun] : [];
export const growths = hasShared ? [growth] : [];
