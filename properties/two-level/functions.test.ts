import fc from 'fast-check';
import { test } from 'vitest';
import { loadGrammar, prove } from '../../src/index.js';
import { Share, agree, verified } from './judge.js';
import { plain } from './oracle.js';
import { runs } from './settings.js';

const name = fc.constantFrom('f', 'f', 'g');
const sum = (...parts) => fc.array(fc.constantFrom(...parts), { maxLength: 3 }).map((chosen) => chosen.join(' '));

/** A function by cases on its argument, which calls itself or the other on less, and adds up what it gets. */
const definition = fc.record({
  cases: fc.constantFrom(
    [['N i'], ['']],
    [['N ii'], ['', 'i']],
    [['N N i', 'N N ii'], ['']],
    [['N i'], ['', 'iii']],
    [['N iii'], ['i']],
  ),
  bases: fc.tuple(sum('i'), sum('i')),
  first: name,
  second: fc.option(fc.tuple(name, fc.constantFrom('N', 'A'))),
  pattern: fc.constantFrom('A', 'A', 'A', 'A i', 'A A'),
  result: sum('i', 'N', 'A'),
});

/** The metarules that A may have. */
const COUNTS = { N: () => true, '; A ii': (count) => count % 2 === 0, 'i; A i': (count) => count > 0 };

function rulesOf(self, { cases: [steps, ends], bases, first, second, pattern, result }) {
  const [added, more] = second ? ['B', `, ${second[0]} (${second[1]}) is B`] : ['', ''];
  return [
    ...steps.map((step) => `${self} (${step}) is ${result} ${added}: ${first} (N) is ${pattern}${more}.`),
    ...ends.map((end, at) => `${self} (${end}) is ${bases[at]}: .`),
  ].join('\n');
}

const valueOf = (text, values = {}) => [...plain(text)].reduce((total, mark) => total + (values[mark] ?? 1), 0);

/** The values of a sum's one unknown, if it has one, for which the sum is the total. */
function solutions(text, total) {
  const constant = valueOf(text, { N: 0, A: 0 });
  const value = (total - constant) / (valueOf(text) - constant);
  return Number.isInteger(value) && value >= 0 ? [value] : [];
}

/** By arithmetic. It is not complete if the calls go on too long. */
function computed(model, argument) {
  let fuel = 200;
  const call = (self, given) => {
    if (fuel-- <= 0) return [];
    const { cases, bases, first, second, pattern, result } = model[self];
    const found = new Set(cases[1].flatMap((end, at) => (valueOf(end) === given ? valueOf(bases[at]) : [])));
    for (const N of cases[0].flatMap((step) => solutions(step, given)))
      for (const A of call(first, N).flatMap((got) => solutions(pattern, got).filter(COUNTS[model.counts])))
        for (const B of second ? call(second[0], { N, A }[second[1]]) : [0]) found.add(valueOf(result, { N, A }) + B);
    return [...found];
  };
  return { found: call('f', argument), complete: fuel >= 0 };
}

test('a recursive function has the values that arithmetic gives it', () => {
  const [proved, refuted] = [new Share(), new Share()];
  const models = fc.record({ f: definition, g: definition, counts: fc.constantFrom('N', 'N', ...Object.keys(COUNTS)) });
  fc.assert(
    fc.property(models, fc.nat(7), (model, argument) => {
      const expected = computed(model, argument);
      fc.pre(expected.complete && expected.found.every((value) => value < 1000));
      const { f, g, counts } = model;
      const grammar = loadGrammar(`N :: ; N i.  A :: ${counts}.  B :: N.\n${rulesOf('f', f)}\n${rulesOf('g', g)}`);
      const search = prove(grammar, `f (${'i'.repeat(argument)}) is B`, { derivations: true, maxSteps: 20_000 });
      const found = verified(grammar, search, '').map(({ bindings }) => plain(bindings.B).length);
      agree({ found, complete: search.exhausted }, expected);
      proved.count(search.exhausted && found.length > 0);
      refuted.count(search.verdict === 'no');
    }),
    runs(200),
  );
  proved.expectAbove(0.15);
  refuted.expectAbove(0.1);
});
