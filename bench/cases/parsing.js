import { accepts, fileOf, node, parses, swipl } from '../measure.js';

const grammar = (name) => `bench/grammars/${name}.wg`;
const shape = (notion, text) => parses(grammar('shapes'), text, '--notion', notion);
const abc = (n) => 'a'.repeat(n) + 'b'.repeat(n) + 'c'.repeat(n);

/** A sum of products, with numbers of several lengths and two levels of brackets. */
function expression(length) {
  let text = '1';
  for (let k = 1; text.length < length; k++) text += `+${k % 1000}*(${(k * 7919) % 100_003}+(${k % 7}*${k % 89}+2))`;
  return text;
}

function program(statements) {
  const name = (k) => [...(k % 20).toString(3)].map((digit) => 'xyz'[digit]).join('');
  const declarations = Array.from({ length: 20 }, (_, k) => `NUM ${name(k)};`);
  const assignment = (k) => `${name(k)} := ${name(7 * k)} + 1;`;
  const statement = (_, k) => (k % 5 === 4 ? `WHILE ${name(3 * k)} < 1 DO ${assignment(k)} END` : assignment(k));
  return [...declarations, ...Array.from({ length: statements }, statement)].join('\n');
}

export const races = [
  {
    name: 'parse-anbncn',
    work: '`anbncn`, n = 100,000',
    peer: 'Prolog, a DCG',
    needs: 'swipl',
    goal: { time: 3 },
    jobs: () => [parses('anbncn', abc(100_000)), accepts(swipl('anbncn.pl', fileOf(abc(100_000))))],
  },
  {
    name: 'parse-expressions',
    work: '1 MB of expressions, one level',
    peer: 'nearley, the same grammar',
    goal: { time: 1, memory: 1 },
    jobs() {
      const text = expression(2 ** 20);
      return [parses(grammar('expressions'), text), accepts(node('bench/peers/nearley.js', fileOf(text)))];
    },
  },
];

export const growths = [
  { name: 'growth-anbncn', work: '`anbncn`', size: 1_000_000, job: (n) => parses('anbncn', abc(n)) },
  {
    name: 'growth-anbncn-stepwise',
    work: '`anbncn`, `--no-induction`',
    size: 20_000,
    job: (n) => parses('anbncn', abc(n), '--no-induction'),
  },
  { name: 'growth-left', work: 'a left-recursive list', size: 100_000, job: (n) => shape('left list', 'x'.repeat(n)) },
  {
    name: 'growth-right',
    work: 'a right-recursive list',
    size: 100_000,
    job: (n) => shape('right list', 'x'.repeat(n)),
  },
  {
    name: 'growth-nesting',
    work: 'brackets whose rule shows only after they close',
    size: 10_000,
    job: (n) => shape('nesting', `${'['.repeat(n)}x${']?'.repeat(n)}`),
  },
  {
    name: 'growth-typed',
    work: 'statements of a typed language',
    size: 1000,
    job: (n) => parses(grammar('typed'), program(n)),
  },
  {
    name: 'growth-typed-nesting',
    work: 'brackets in a typed expression',
    size: 1000,
    job: (n) => parses(grammar('typed'), `NUM x; x := ${'('.repeat(n)}x${')'.repeat(n)};`),
  },
  {
    name: 'growth-catalan',
    work: 'all bracketings of n terminals, none of which fits',
    size: 40,
    goal: 1200,
    job: (n) => ({ ...shape('catalan', `${'x'.repeat(n)}?`), answer: '', exit: 1 }),
  },
];
