// What every `no` rests on: the table finds least fixed points, the schedule decides nothing, and no search affects another.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { derive, loadGrammar, parse, prove } from '../../src/index.js';
import { Random } from '../../src/source/random.js';
import { grammars, textOf } from './grammars.js';
import { Share, agree, keyOf, verified } from './judge.js';
import { runs } from './settings.js';

const ROOMS = 24;
const room = (number) => `room ${String.fromCharCode(97 + number)} is safe`;

/** Each room has some alternatives, which are lists of rooms. Most lead to a neighbour, so that cycles lie deep. */
const mazes = fc.tuple(
  ...Array.from({ length: ROOMS }, (_, own) => {
    const near = fc.constantFrom(1, 1, 1, 1, -1, -1, -2, 0, 2).map((step) => (own + step + ROOMS) % ROOMS);
    const alternative = fc.oneof(
      { weight: 16, arbitrary: fc.tuple(near) },
      { weight: 3, arbitrary: fc.tuple(near, fc.oneof(near, fc.nat(ROOMS - 1))) },
      { weight: 1, arbitrary: fc.constant([]) },
    );
    return fc.array(alternative, { minLength: 2, maxLength: 2 });
  }),
);

function leastFixedPoint(maze) {
  const safe = new Set();
  for (let size = -1; size < safe.size;) {
    size = safe.size;
    for (const [own, ways] of maze.entries())
      if (ways.some((way) => way.every((each) => safe.has(each)))) safe.add(own);
  }
  return safe;
}

test('deep rules with cycles hold just where their least fixed point does', () => {
  const held = new Share();
  fc.assert(
    fc.property(mazes, fc.array(fc.nat(ROOMS - 1), { minLength: 2, maxLength: 3 }), fc.nat(), (maze, asked, seed) => {
      const rules = maze.map((ways, own) => `${room(own)}: ${ways.map((way) => way.map(room).join(', ')).join('; ')}.`);
      const members = asked.map(room).join(', ');
      const grammar = loadGrammar(`text: "x", ${members}.\nall: ${members}.\n${rules.join('\n')}`);
      const safe = leastFixedPoint(maze);
      const verdict = asked.every((each) => safe.has(each)) ? 'yes' : 'no';
      const options = { derivations: true, limit: 1, maxSteps: 100_000 };
      const searches = [prove(grammar, 'all', options), parse(grammar, 'x', options)];
      for (const search of searches) verified(grammar, search);
      expect(searches.map((search) => search.verdict)).toEqual([verdict, verdict]);
      held.count(verdict === 'yes');

      // Goals that are given up in the middle of a cycle.
      const search = prove(grammar, 'all', { schedule: randomSchedule(seed, 99), limit: 1, maxSteps: 3000 });
      Array.from(search);
      expect([verdict, 'undecided']).toContain(search.verdict);
    }),
    runs(150),
  );
  held.expectAbove(0.15);
  expect(held.held).toBeLessThan(0.85 * held.all);
});

/** It tosses a coin wherever it is asked. */
function randomSchedule(seed, deepest = 6) {
  const random = new Random(seed);
  const chance = (percent) => () => random.below(100) < percent;
  return () => ({
    isUrgent: chance(50),
    asksAtOnce: chance(50),
    putsOff: chance(20),
    holdsBack: chance(20),
    mayRepeat: chance(50),
    repeated() {},
    detaches: chance(50),
    pass: (number) =>
      number < 3 && chance(80)()
        ? { rank: () => random.below(9), visits: chance(80), asks: chance(70), projects: chance(50)() }
        : undefined,
    choose: (waiting) =>
      chance(97)()
        ? { at: random.below(waiting.length), byAnswers: chance(70)(), cost: 1, prefers: chance(30) }
        : undefined,
    attempt: (goal, _, level) =>
      level < deepest && chance(90)()
        ? {
            kept: () => (chance(20)() ? goal.args.map(chance(50)) : undefined),
            goesRound: chance(95),
            takes: chance(97),
            end() {},
          }
        : undefined,
  });
}

const QUERIES = {
  derive: (grammar, _, options) => derive(grammar, 's', { ...options, maxLength: 3 }),
  prove: (grammar, { head }, options) => prove(grammar, head, options),
  parse: (grammar, { text }, options) => parse(grammar, text, { ...options, notion: 's', limit: 1 }),
};

const cases = (kind) =>
  fc
    .tuple(grammars(kind), fc.nat(4), fc.string({ unit: fc.constantFrom('x', 'x', 'y'), maxLength: 2 }))
    .map(([model, at, text]) => ({
      rules: textOf(model),
      head: model.rules[at % model.rules.length].head.join(' '),
      text,
    }));

const answerKey = ({ text, bindings }) => `${text} ${keyOf(bindings)}`;

test.each(Object.keys(QUERIES))('a random schedule never contradicts %s', (command) => {
  const [decided, found] = [new Share(), new Share()];
  fc.assert(
    fc.property(fc.oneof(cases({ finite: true }), cases({})), fc.nat(), (one, seed) => {
      const grammar = loadGrammar(one.rules);
      const [usual, random] = [undefined, randomSchedule(seed)].map((schedule) => {
        const search = QUERIES[command](grammar, one, { schedule, derivations: true, maxSteps: 600, limit: 20 });
        const answers = verified(grammar, search, command === 'prove' ? '' : undefined);
        return { found: answers.map(answerKey), complete: search.exhausted };
      });
      agree(usual, random);
      decided.count(random.complete || random.found.length > 0);
      found.count(random.found.length > 0);
    }),
    runs(80),
  );
  decided.expectAbove(0.6);
  found.expectAbove(0.05);
});

function outcomeOf(search) {
  const answers = Array.from(search, answerKey);
  const { verdict, exhausted, assumptions, steps } = search;
  return { answers, verdict, exhausted, assumptions, steps };
}

test('a search has the same answers, assumptions and steps whatever came before it, in its process or in the cache', () => {
  const [decided, kept] = [new Share(), new Share()];
  const commands = fc.shuffledSubarray(Object.keys(QUERIES), { minLength: 3 });
  fc.assert(
    fc.property(cases({}), commands, (one, [last, ...earlier]) => {
      const ask = (grammar, command, cache) =>
        outcomeOf(QUERIES[command](grammar, one, { maxSteps: 600, limit: 10, cache }));
      const alone = ask(loadGrammar(one.rules), last);

      const [used, analyses] = [loadGrammar(one.rules), new Map()];
      const keep = (key, latest) => void analyses.set(key, latest);
      for (const command of earlier) ask(used, command, keep);
      expect(ask(used, last, keep)).toEqual(alone);
      expect(ask(loadGrammar(one.rules), last, (key) => analyses.get(key)?.(0))).toEqual(alone);
      decided.count(alone.verdict !== 'undecided');
      kept.count([...analyses.values()].some((latest) => latest(0)));
    }),
    runs(60),
  );
  decided.expectAbove(0.6);
  kept.expectAbove(0.9);
});

test('a no names just the assumptions that its own search has used', () => {
  const rules = `W :: a; W a.  V :: b; V b.
    %assume "words are unique", where W1 like W2, where W1 is W2
    where W like W: .  where W is W: .
    one: where a like W, W never.  other: V never.  c never: .`;
  const [fresh, used] = [loadGrammar(rules), loadGrammar(rules)];
  expect(outcomeOf(prove(used, 'where a like W', {})).assumptions).toEqual(['words are unique']);
  expect(outcomeOf(prove(used, 'other', {}))).toEqual(outcomeOf(prove(fresh, 'other', {})));
  expect(outcomeOf(prove(used, 'other', {}))).toMatchObject({ verdict: 'no', assumptions: [] });
});
