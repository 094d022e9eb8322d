import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadGrammar, parse } from '../../src/index.js';
import { Share, verified } from './judge.js';
import { runs } from './settings.js';

const word = fc.constantFrom('a', 'a', 'b', 'ab', 'aab', 'ba');
const spelled = (text) => (text === '' ? [] : [`"${text}"`]);
const marks = (count) => 'i'.repeat(count);

/** A rule that counts off a word, directly or through a second rule, and rules that end it or compete with it. */
const row = (name) =>
  fc
    .record({
      body: word,
      takes: fc.constantFrom(1, 1, 2),
      indirect: fc.boolean(),
      others: fc.array(
        fc.record({
          count: fc.oneof(fc.nat(2), fc.nat(2), fc.nat(30)).map(marks),
          open: fc.constantFrom('', '', '', 'N'),
          text: fc.oneof(fc.constant(''), word, fc.constant('a'.repeat(20) + 'b')),
          recurs: fc.constantFrom(false, false, false, true),
        }),
        { minLength: 1, maxLength: 2 },
      ),
    })
    .map(({ body, takes, indirect, others }) => ({
      body,
      takes,
      exit: others[0],
      rules: [
        `N ${marks(takes)} ${name}: "${body}", N ${name}${indirect ? ' again' : ''}.`,
        `N ${name} again: N ${name}.`,
        ...others.map(({ count, open, text, recurs }) => {
          const members = [...spelled(text), ...(recurs && open && text ? [`N ${name}`] : [])];
          return `${open} ${count} ${name}: ${members.join(', ')}.`;
        }),
      ],
    }));

const cases = fc
  .record({
    counts: fc.constantFrom('; N i', '; N i', 'i; N i', '; N i i'),
    rows: fc.tuple(row('p'), row('q')),
    between: fc.constantFrom('', 'c', 'c', 'a'),
    rounds: fc.integer({ min: 18, max: 50 }),
    slip: fc.constantFrom(0, 0, 0, 1, -1, 9, -9),
    layout: fc.constantFrom('', '', ' '),
  })
  .map(({ counts, rows: [first, second], between, rounds, slip, layout }) => {
    const count = first.takes * rounds + first.exit.count.length;
    const more = Math.max(0, Math.floor((count - second.exit.count.length) / second.takes) + slip);
    const textOf = ({ body, exit }, times) => (body + layout).repeat(times) + exit.text;
    const start = `N s: ${['N p', ...spelled(between), 'N q'].join(', ')}.`;
    return {
      rules: [`N :: ${counts}.`, start, ...first.rules, ...second.rules].join('\n'),
      text: textOf(first, rounds) + between + textOf(second, more),
    };
  });

test('a parse of repeated text ends alike with and without induction, and its derivation verifies', () => {
  const [decided, accepted] = [new Share(), new Share()];
  fc.assert(
    fc.property(cases, fc.constantFrom('N s', 'N s', '{40}i s'), ({ rules, text }, notion) => {
      const grammar = loadGrammar(rules);
      const read = (notion, induction) => {
        const search = parse(grammar, text, { notion, induction, limit: 1, maxSteps: 20_000, derivations: true });
        const [answer] = verified(grammar, search, text.replaceAll(' ', ''));
        return { count: answer?.bindings.N, verdict: search.verdict, rejection: search.rejection };
      };
      const [fast, slow] = [read(notion, true), read(notion, false)];
      const isDecided = fast.verdict !== 'undecided' && slow.verdict !== 'undecided';
      decided.count(isDecided);
      if (!isDecided) return;
      expect(fast.verdict).toBe(slow.verdict);
      // Where a predicate fails too, either fault may be named.
      if (!fast.rejection?.blindAlley && !slow.rejection?.blindAlley) expect(fast.rejection).toEqual(slow.rejection);
      if (fast.count !== slow.count) expect(read(`${fast.count} s`, false).verdict).toBe('yes');
      accepted.count(fast.verdict === 'yes');
    }),
    runs(100),
  );
  decided.expectAbove(0.9);
  accepted.expectAbove(0.15);
});
