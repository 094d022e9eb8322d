import { fileOf, node, search } from '../measure.js';

const ON_TREES = ['demand', 'procedures', 'passes', 'graph', 'one-pass'];
const FASTEST = 'automaton';

const evaluates = (grammar, path, backend, answer) => ({
  commands: [search('eval', grammar, path, '--backend', backend)],
  answer,
});

/** A sum of products with two levels of brackets, and its value. */
function sum(terms) {
  const parts = ['1'];
  let value = 1n;
  for (let k = 1; k <= terms; k++) {
    const [a, b, c, d] = [k % 1000, (k * 7919) % 100_003, k % 7, k % 89];
    parts.push(`${a}*(${b}+(${c}*${d}+2))`);
    value += BigInt(a * (b + (c * d + 2)));
  }
  return [fileOf(parts.join('+')), String(value)];
}

const TERMS_IN_A_MEGABYTE = 2 ** 20 / 20.6;

/** Each procedure has a variable of its own at the top, and calls the next, which is declared after it. */
function pascal(procedures) {
  const each = (write) => Array.from({ length: procedures }, (_, k) => write(k));
  const procedure = (k) => `procedure p${k}(k: integer; var done: boolean);
  var a: array [1..10] of boolean;
  begin if k = 0 then done := true else p${(k + 1) % procedures}(k - 1, a[n${k}]) end;`;
  const body = each((k) => `while n${k} <> 3 do n${k} := n${k} + 1`).join(';\n');
  return ['var', ...each((k) => `n${k}: integer;`), ...each(procedure), 'begin', body, 'end.'].join('\n');
}

const SYMBOLS_FOR_A_PROCEDURE = 37;

const translates = (procedures, backend) =>
  evaluates(
    'pascal-subset',
    fileOf(pascal(procedures)),
    backend,
    (printed) => printed.split('\n').length === SYMBOLS_FOR_A_PROCEDURE * procedures + 2,
  );

/** A loop round so many statements, some of them loops too. Each has a variable of its own, so the sets grow with it. */
function loops(statements) {
  const statement = (k) => (k % 4 === 3 ? `while c do x${k} := x${k + 1} od` : `x${k} := x${k + 1} + n`);
  return `while c do\n${Array.from({ length: statements }, (_, k) => statement(k)).join(';\n')}\nod`;
}

export const races = [
  {
    name: 'attribute-ohm',
    work: `\`arithmetic.ag\` on 1 MB, \`${FASTEST}\``,
    peer: 'Ohm, its right recursion as repetition',
    goal: { time: 1 / 3 },
    jobs() {
      const [path, answer] = sum(TERMS_IN_A_MEGABYTE);
      return [evaluates('arithmetic', path, FASTEST, answer), { commands: [node('bench/peers/ohm.js', path)], answer }];
    },
  },
];

export const growths = [
  {
    name: 'growth-live-variables',
    work: 'statements in a loop, `live-variables`',
    size: 5000,
    job: (statements) =>
      evaluates(
        'live-variables',
        fileOf(loops(statements)),
        'demand',
        // All but x0 are live, with c and n.
        (printed) => printed.split('\n')[0].split(',').length === statements + 2,
      ),
  },
  ...['sequence', 'set', 'map'].map((value) => ({
    name: `growth-${value}`,
    work: `elements added to a ${value}`,
    size: 20_000,
    job(elements) {
      const numbers = Array.from({ length: elements }, (_, k) => k);
      return evaluates(
        'bench/grammars/collections.ag',
        fileOf(`${value} ${numbers.join(' ')}`),
        'demand',
        String(elements),
      );
    },
  })),
  ...[...ON_TREES, 'automaton'].map((backend) => ({
    name: `growth-sum-${backend}`,
    work: `terms of a sum, \`${backend}\``,
    size: 10_000,
    job(terms) {
      const [path, answer] = sum(terms);
      return evaluates('arithmetic', path, backend, answer);
    },
  })),
  ...ON_TREES.map((backend) => ({
    name: `growth-pascal-${backend}`,
    work: `Pascal procedures, \`${backend}\``,
    size: 500,
    job: (procedures) => translates(procedures, backend),
  })),
];
