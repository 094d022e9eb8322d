import { fileOf, node, search } from '../measure.js';

const accepts = (command) => ({ commands: [command], answer: 'yes' });
const parses = (path, ...flags) => accepts(search('parse', 'json', path, ...flags));
const keys = (count) => fileOf(`{${Array.from({ length: count }, (_, k) => `"key ${k}": ${k}`).join(',\n')}}`);

/** Records as a web service sends them: nested, indented, with escapes and characters beyond ASCII. */
function orders(length) {
  const order = (k) => ({
    id: k,
    customer: { id: (k * 7919) % 1000, name: `Zoë "${k % 211}"`, vip: k % 7 === 0, note: null },
    lines: Array.from({ length: k % 4 }, (_, line) => ({ item: `p${(k + line) % 97}`, price: (k % 500) / 4 - 9 })),
  });
  const texts = [];
  for (let size = 0; size < length; size += texts.at(-1).length + 2)
    texts.push(JSON.stringify(order(texts.length), null, 2));
  return `[${texts.join(',\n')}]`;
}

function race(name, peer, goal) {
  const jobs = () => {
    const path = fileOf(orders(2 ** 20));
    return [parses(path), accepts(node(`bench/peers/${name}.js`, path))];
  };
  return { name, work: '1 MB of JSON, with its keys checked', peer, goal, jobs };
}

export const races = [
  race('json-parse', '`JSON.parse`', { time: 10 }),
  race('json-nearley', 'nearley with moo, no keys checked', { time: 1 }),
  {
    name: 'proof-json',
    work: '3,000 keys of one JSON object, `--proof`',
    peer: 'the same without',
    goal: { time: 5 },
    jobs: (scaled) => [parses(keys(scaled(3000)), '--proof', fileOf('')), parses(keys(scaled(3000)))],
  },
];

export const growths = [
  {
    name: 'growth-json-keys',
    work: 'keys of one JSON object',
    size: 10_000,
    job: (n) => parses(keys(n)),
  },
];
