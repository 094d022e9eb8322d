import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Analysis } from '../src/context-free/analysis.js';
import { parseGenerally } from '../src/context-free/earley.js';
import { Ints } from '../src/context-free/ints.js';
import { lalrAutomaton } from '../src/context-free/lalr-states.js';
import { LalrParser } from '../src/context-free/lalr.js';
import { ll1Table } from '../src/context-free/ll1.js';
import { pruned } from '../src/context-free/pruning.js';

// The terminals are 1 and 2, and the nonterminals 3, 4 and 5. Empty, cyclic and useless productions all occur.
const production = fc.record({
  head: fc.integer({ min: 3, max: 5 }),
  body: fc.array(fc.integer({ min: 1, max: 5 }), { maxLength: 3, size: 'max' }),
});
const grammars = fc
  .array(production, { minLength: 3, maxLength: 7, size: 'max' })
  .map((productions) => ({ terminals: 3, symbols: 6, start: 3, productions }));

const WORDS = [[]];
for (const word of WORDS) if (word.length < 5) WORDS.push([...word, 1], [...word, 2]);

const MANY = 5;
const meter = { tick() {} };
const capped = (number) => Math.min(number, MANY);

/** The least solution of some equations for numbers of trees. */
function solve(keys, equation) {
  const counts = new Map();
  const countOf = (key) => counts.get(key) ?? 0;
  for (let changed = true; changed;) {
    changed = false;
    for (const key of keys) {
      const count = capped(equation(key, countOf));
      changed ||= count !== countOf(key);
      counts.set(key, count);
    }
  }
  return countOf;
}

/** The number of trees for each nonterminal and word, straight from the definition. */
function treeCounts({ productions }) {
  const ways = ([first, ...rest], word, countOf) => {
    if (first === undefined) return Number(word === '');
    if (first < 3) return word[0] === String(first) ? ways(rest, word.slice(1), countOf) : 0;
    let sum = 0;
    for (let cut = 0; cut <= word.length; cut++) {
      const count = countOf(first + word.slice(0, cut));
      if (count > 0) sum += count * ways(rest, word.slice(cut), countOf);
    }
    return sum;
  };
  const keys = WORDS.flatMap((word) => [3, 4, 5].map((symbol) => symbol + word.join('')));
  return solve(keys, (key, countOf) =>
    productions.reduce(
      (sum, { head, body }) => sum + (key[0] === String(head) ? ways(body, key.slice(1), countOf) : 0),
      0,
    ),
  );
}

function treesIn({ forest, root }) {
  const derivations = new Map([[root, forest.derivations(root)]]);
  for (const all of derivations.values()) {
    for (const child of all.flatMap(({ children }) => children)) derivations.set(child, forest.derivations(child));
  }
  return solve([...derivations.keys()].reverse(), (span, countOf) =>
    derivations.get(span).reduce((sum, { children }) => sum + children.reduce((n, child) => n * countOf(child), 1), 0),
  )(root);
}

function reductionsIn({ forest }, span) {
  const [{ production, children }] = forest.derivations(span);
  return [...children.flatMap((child) => reductionsIn({ forest }, child)), [production, forest.startOf(span)]];
}

test('the forest holds just the trees of the input, and the table-driven parser agrees with it', () => {
  const seen = { ambiguous: 0, byTable: 0, ll1: 0 };
  const property = fc.property(grammars, (grammar) => {
    const analysis = new Analysis(grammar);
    const lalr = LalrParser.of(analysis, lalrAutomaton(analysis));
    const isLl1 = ll1Table(analysis).conflict === undefined;
    const countOf = treeCounts(grammar);
    for (const word of WORDS) {
      const tokens = new Ints();
      for (const terminal of [...word, 0]) tokens.push(terminal);
      const parse = parseGenerally(analysis, tokens, meter);
      const trees = 'forest' in parse ? treesIn(parse) : 0;
      expect(trees).toBe(countOf(3 + word.join('')));
      if (trees > 1) expect([lalr, isLl1]).toEqual([undefined, false]);
      seen.ambiguous += Number(trees > 1);
      seen.ll1 += Number(trees === 1 && isLl1);
      if (lalr === undefined) continue;
      const reductions = [];
      expect(lalr.parse(tokens, { reduce: (...step) => reductions.push(step) }, meter)).toBe(parse.unexpected ?? -1);
      if (trees === 1) expect(reductions).toEqual(reductionsIn(parse, parse.root));
      seen.byTable += trees;
    }
  });
  fc.assert(property, { seed: 1970, numRuns: 600 });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(100);
});

test('precedence keeps of a forest just the tree that the table-driven parser builds', () => {
  const level = fc.option(fc.nat(2), { freq: 8 });
  const associativities = fc.array(fc.constantFrom('left', 'right', 'nonassoc'), { minLength: 3, maxLength: 3 });
  const seen = { chosen: 0, refused: 0 };
  const levels = fc.array(level, { minLength: 20, maxLength: 20 });
  // Few grammars have conflicts that precedence can settle, unless they are made of operators.
  const operators = fc.subarray(
    [
      [3, 1, 3],
      [3, 2, 3],
      [1, 3],
      [3, 2],
      [1, 3, 2, 3],
      [3, 3],
      [3, 4, 3],
    ],
    { minLength: 1, maxLength: 3 },
  );
  const expressions = fc
    .tuple(operators, fc.constantFrom([1], [2], [4]), fc.array(production, { maxLength: 2 }))
    .map(([bodies, atom, others]) => ({
      terminals: 3,
      symbols: 6,
      start: 3,
      productions: [...[...bodies, atom].map((body) => ({ head: 3, body })), ...others],
    }));
  const property = fc.property(expressions, associativities, levels, (grammar, kinds, ranks) => {
    const [first, second, ...productions] = ranks.map((rank) =>
      rank === null ? undefined : { rank, associativity: kinds[rank] },
    );
    const analysis = new Analysis({ ...grammar, precedence: { terminals: [undefined, first, second], productions } });
    const automaton = lalrAutomaton(analysis);
    const lalr = LalrParser.of(analysis, automaton);
    for (const word of lalr === undefined ? [] : WORDS) {
      const tokens = new Ints();
      for (const terminal of [...word, 0]) tokens.push(terminal);
      const reductions = [];
      const unexpected = lalr.parse(tokens, { reduce: (...step) => reductions.push(step) }, meter);
      const parse = parseGenerally(analysis, tokens, meter);
      const kept = 'forest' in parse ? pruned(analysis, automaton, tokens, parse, meter) : parse;
      expect('forest' in kept).toBe(unexpected < 0);
      if ('forest' in kept) expect([treesIn(kept), reductionsIn(kept, kept.root)]).toEqual([1, reductions]);
      if ('forest' in kept) seen.chosen += Number(treesIn(parse) > 1);
      else seen.refused += Number('forest' in parse);
    }
  });
  fc.assert(property, { seed: 1975, numRuns: 1000 });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(100);
});
