import { expect, test } from 'vitest';
import { Analysis } from '../../src/context-free/analysis.js';
import { parseGenerally } from '../../src/context-free/earley.js';
import { Ints } from '../../src/context-free/ints.js';
import { lalrAutomaton } from '../../src/context-free/lalr-states.js';
import { ll1Table } from '../../src/context-free/ll1.js';

const SYMBOLS = '$abcdeSABN';

/** Productions such as `S:aS S:`. */
function analysisOf(text) {
  const productions = text.split(' ').map(([head, , ...body]) => ({
    head: SYMBOLS.indexOf(head),
    body: body.map((symbol) => SYMBOLS.indexOf(symbol)),
  }));
  return new Analysis({ terminals: 6, symbols: SYMBOLS.length, start: 6, productions });
}

function parse(grammar, input, meter = { tick() {} }) {
  const tokens = new Ints();
  for (const terminal of `${input}$`) tokens.push(SYMBOLS.indexOf(terminal));
  return parseGenerally(analysisOf(grammar), tokens, meter);
}

/** The steps to parse an input and to take its one tree out of the forest. */
function stepsFor(grammar, input) {
  let steps = 0;
  const { forest, root } = parse(grammar, input, { tick: () => steps++ });
  for (const pending = [root]; pending.length > 0;) {
    const [{ children }, other] = forest.derivations(pending.pop());
    if (other !== undefined) throw new Error('ambiguous');
    pending.push(...children);
  }
  return steps;
}

test.each([
  ['left recursion', 'S:Sa S:a'],
  ['right recursion', 'S:aS S:a'],
  ['right recursion that ends in nothing', 'S:aS S:'],
  ['right recursion through unit rules', 'S:aA A:B B:S B:'],
  ['right recursion before an empty nonterminal', 'S:aSN S:a N:'],
  ['right recursion that needs two tokens of look-ahead', 'S:Aa A:aA A:a'],
])('the general parser is linear on %s', (_, grammar) => {
  const [small, large] = [2000, 20_000].map((length) => stepsFor(grammar, 'a'.repeat(length)));
  expect(large / small).toBeLessThan(10.1);
});

test('a syntax error has the first token that no sentence allows, and what could stand there', () => {
  // No sentence has a d, since B derives nothing.
  const grammar = 'S:aA S:adB A:NbS A: N:c N: B:B';
  expect(parse(grammar, 'ad')).toEqual({ unexpected: 1, expected: [0, 2, 3] });
  expect(parse(grammar, 'acb')).toEqual({ unexpected: 3, expected: [1] });
});

test.each([
  ['S:aSb S:', true, true],
  ['S:Sa S:a', false, true],
  ['S:AaAb S:BbBa A: B:', true, true],
  ['S:aAd S:bBd S:aBe S:bAe A:c B:c', false, false],
  ['S:SS S:a', false, false],
])('%s: LL(1) is %s, and LALR(1) is %s', (grammar, ll1, lalr1) => {
  const analysis = analysisOf(grammar);
  expect([ll1Table(analysis).conflict === undefined, lalrAutomaton(analysis).conflict === undefined]).toEqual([
    ll1,
    lalr1,
  ]);
});
