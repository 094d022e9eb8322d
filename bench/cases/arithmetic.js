import { fileOf, node, search, swipl, wgram } from '../measure.js';

const PAPER = '(348*(245+708)*61)+18*4711';
const PAPER_VALUE = String(348 * (245 + 708) * 61 + 18 * 4711);
const EIGHT_DIGITS = 99_999_999n;
const FACTORS = [10n ** 100n / 7n, 10n ** 101n / 13n];
const ROUNDS = 1_000_000;
const ACKERMANN = 8;

const value = (expression, ...flags) => search('derive', 'ammeraal', `value of ${expression} is`, ...flags);
const job = (answer, ...commands) => ({ commands, answer: String(answer) });
const bareNode = job('', node('-e', '0'));

export const races = [
  {
    name: 'paper-prolog',
    work: `\`${PAPER}\``,
    peer: 'Prolog, lists of i',
    needs: 'swipl',
    goal: { time: 1 / 10, memory: 1 / 5 },
    jobs: () => [job(PAPER_VALUE, value(PAPER)), job(PAPER_VALUE, swipl('ammeraal-lists.pl', PAPER))],
  },
  {
    name: 'paper-node',
    work: `\`${PAPER}\``,
    peer: '`node -e 0`',
    goal: { time: 3 },
    jobs: () => [job(PAPER_VALUE, value(PAPER)), bareNode],
  },
  {
    name: 'paper-first',
    work: `\`${PAPER}\`, with no analysis kept`,
    peer: '`node -e 0`',
    goal: {},
    jobs: () => [job(PAPER_VALUE, ['env', 'WGRAM_CACHE=off', ...value(PAPER)]), bareNode],
  },
  {
    name: 'eight-digits',
    work: `\`${EIGHT_DIGITS}*${EIGHT_DIGITS}\``,
    peer: 'Prolog, counters',
    needs: 'swipl',
    goal: { time: 1 / 20 },
    jobs() {
      const [product, answer] = [`${EIGHT_DIGITS}*${EIGHT_DIGITS}`, EIGHT_DIGITS ** 2n];
      return [job(answer, value(product)), job(answer, swipl('ammeraal-counters.pl', product))];
    },
  },
  {
    name: 'hundred-digits',
    work: 'two factors of 100 digits, then `verify`',
    peer: '`node -e 0`',
    goal: { time: 5 },
    jobs() {
      const proof = fileOf('');
      const commands = [value(FACTORS.join('*'), '--proof', proof), wgram('verify', 'ammeraal', proof)];
      return [job(FACTORS[0] * FACTORS[1], ...commands), bareNode];
    },
  },
  {
    name: 'steps-h17',
    work: 'H17 a million times, `--no-induction`',
    peer: 'Prolog, the same rules',
    needs: 'swipl',
    goal: { time: 5 },
    jobs: () => [
      job(`X = {${3 * ROUNDS}}i`, search('prove', 'ammeraal', `{${ROUNDS}}i * iii res X`, '--no-induction')),
      job(3 * ROUNDS, swipl('h17.pl', ROUNDS, 3)),
    ],
  },
  {
    name: 'steps-ackermann',
    work: `Ackermann(3, ${ACKERMANN}), \`--no-induction\``,
    peer: 'Prolog, the same rules',
    needs: 'swipl',
    goal: { time: 5 },
    jobs() {
      const answer = 2 ** (ACKERMANN + 3) - 3;
      const ours = search('prove', 'ackermann', `iii and {${ACKERMANN}}i give N`, '--no-induction');
      return [job(`N = {${answer}}i`, ours), job(answer, swipl('ackermann.pl', 3, ACKERMANN))];
    },
  },
];
