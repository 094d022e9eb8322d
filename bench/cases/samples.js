// Test programs: right ones beside Redex, long ones beside short ones, and wrong ones beside right ones.
import { search } from '../measure.js';

/** So many distinct programs come, each within a factor of 1.5 of the size. */
function draws(grammar, size, limit, ...flags) {
  const options = ['--random', '--seed', '1', '--size', `${size}`, '--limit', `${limit}`, '--json', ...flags];
  const isNear = (answer) => Math.abs(Math.log(answer.size / size)) < Math.log(1.5);
  const answer = (printed) => size === 1 || JSON.parse(printed).answers.filter(isNear).length >= 0.9 * limit;
  return { commands: [search('derive', grammar, ...options)], answer };
}

const TERMS = 2000;

const redex = {
  name: 'samples-redex',
  work: '2,000 distinct typed terms of 150 tokens',
  peer: 'PLT Redex, by the same rules',
  needs: 'racket',
  goal: { time: 0.2 },
  inProcessor: true,
  jobs: (scaled) => [
    draws('bench/grammars/lambda.wg', 150, scaled(TERMS)),
    {
      commands: [['racket', 'bench/peers/lambda.rkt', `${scaled(TERMS)}`]],
      answer: (printed) => new Set(printed.split('\n')).size === scaled(TERMS),
    },
  ],
};

const wrong = (grammar) => ({
  name: `samples-wrong-${grammar}`,
  work: `200 wrong programs of \`${grammar}\`, of 100 terminals`,
  peer: 'as many right ones',
  goal: { time: 5 },
  inProcessor: true,
  jobs: (scaled) => [draws(grammar, 100, scaled(200), '--wrong'), draws(grammar, 100, scaled(200))],
});

const growth = (grammar) => ({
  name: `growth-samples-${grammar}`,
  inProcessor: true,
  work: `terminals in each of five programs of \`${grammar}\``,
  size: 1000,
  job: (size) => draws(grammar, size, 5),
});

export const races = [redex, wrong('pl0'), wrong('minijava')];
export const growths = [growth('pl0'), growth('minijava')];
