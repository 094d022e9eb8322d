// What a command says when its work has been cut off.
import { printable, type CutOff } from '../src/index.js';
import { EXIT } from './exit.js';
import { hurry, printJson, tell } from './output.js';
import { DEFAULT_TIMEOUT } from './supervise.js';

export interface EndingFlags {
  readonly json?: boolean;
  readonly timeout?: number;
}

type LastWords = (reason: CutOff['reason'], flags: EndingFlags) => void;

let lastWords: LastWords = (reason, flags) => {
  const outcome = process.exitCode === undefined ? 'undecided' : 'unfinished';
  process.exitCode = EXIT.undecided;
  const cutOff = { reason, workingOn: '' };
  if (flags.json) printJson({ verdict: 'undecided', exhausted: false, steps: 0, answers: [], cutOff });
  tell(`${outcome}: ${explain(cutOff, undefined, flags)}`, 'yellow');
};

/** For a command that has more to say than that it is undecided. The words set the exit code. */
export function whenStopped(words: LastWords): void {
  lastWords = words;
}

export function stop(reason: CutOff['reason'], flags: EndingFlags): void {
  if (reason === 'aborted') hurry();
  lastWords(reason, flags);
  if (reason === 'aborted') process.exitCode = EXIT.interrupted;
}

export function explain(
  { reason, workingOn }: CutOff,
  steps: number | undefined,
  { timeout = DEFAULT_TIMEOUT }: EndingFlags,
): string {
  const causes = {
    timeout: `the time ran out (--timeout ${timeout})`,
    steps: 'the steps ran out (--max-steps)',
    memory: 'the memory limit was reached (NODE_OPTIONS=--max-old-space-size=MB raises it)',
    aborted: 'interrupted',
    reach: 'what is left to try is beyond what the engine can decide',
  };
  const after = steps === undefined ? '' : ` after ${count(steps)}`;
  return `${causes[reason]}${after}${workingOn && `\n  working on: ${printable(workingOn)}`}`;
}

/** "1,234 steps". `toLocaleString` would load a library. */
export function count(steps: number): string {
  return `${String(steps).replace(/\B(?=(\d{3})+$)/g, ',')} ${steps === 1 ? 'step' : 'steps'}`;
}
