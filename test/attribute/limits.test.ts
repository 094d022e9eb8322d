import { describe, expect, test } from 'vitest';
import { evaluate, loadAttributeGrammar, sentences, trace } from '../../src/attribute/index.js';
import { Stopped, metered } from '../../src/source/meter.js';

const DOUBLING = 'operation big(s, k) = if k = 0 then s else big(s + s, k - 1)\n';

describe.each([
  ['a pattern that backtracks', 'token w = /(a+)+b/\nS → w', 'a'.repeat(80)],
  ['a look-ahead that backtracks', 'token w = /(?=(a|a)*b)a/\nS → w', 'a'.repeat(80)],
  ['an operation that never returns', 'operation f(k) = f(k + 1)\nS → ε { S.v = f(0) }', ''],
  ['a cycle that never settles', 'circular v from 0\nS → ε { S.v = S.v + 1 }', ''],
  ['one operation on a huge value', `use sets ${DOUBLING}S → ε { S.v = union(big([{1}], 39)) }`, ''],
])('%s', (_, text, input) => {
  const grammar = loadAttributeGrammar(text);
  const endingOf = (options) => {
    const { verdict, diagnostics } = evaluate(grammar, input, options);
    return `${verdict} ${diagnostics[0].message}`;
  };

  test('ends at the time limit', () => expect(endingOf({ timeout: 0.05 })).toMatch(/^undecided .*time limit/));

  test('ends at the step limit', () => expect(endingOf({ maxSteps: 1000 })).toMatch(/^undecided .*1000 steps/));

  test('ends at a signal that comes in the middle', () => {
    const controller = new AbortController();
    const ending = metered(
      () => controller.abort(),
      () => endingOf({ signal: controller.signal }),
    );
    expect(ending).toMatch(/^undecided .*interrupted/);
  });

  test("ends when its caller's meter says so", () => {
    const stop = () => {
      throw new Stopped('aborted');
    };
    expect(() => metered(stop, () => endingOf({}))).toThrow(Stopped);
  });
});

test.each([
  ['a last call', 'operation spin(k) = spin(gcd(987, 610) + k)'],
  ['ever deeper calls', 'operation spin(k) = gcd(987, 610) + spin(k)'],
])('a limit names the operation that loops by %s, and neither its caller nor its helper', (_, spin) => {
  const grammar = loadAttributeGrammar(`operation gcd(a, b) = if b = 0 then a else gcd(b, mod(a, b))
    ${spin}
    operation main(k) = 1 + spin(k)
    S → ε { S.v = main(0) }`);
  for (const limits of [{ timeout: 0.05 }, { maxSteps: 1000 }, { maxSteps: 1017 }]) {
    expect(evaluate(grammar, '', limits).diagnostics).toMatchObject([
      { message: expect.stringMatching(/while evaluating, in the operation spin$/) },
      { line: 2, column: 15 },
    ]);
  }
});

test('a signal stops a trace between its events, and a search between its sentences', () => {
  const grammar = loadAttributeGrammar('L → "a" L1 { L.n = L1.n + 1 } | ε { L.n = 0 }');
  const controller = new AbortController();
  const { events } = trace(grammar, 'aaa', { signal: controller.signal });
  const search = sentences(grammar, { signal: controller.signal });
  const [first] = search;
  events.next();
  controller.abort();
  expect([...events].map(({ evaluation }) => evaluation.verdict)).toEqual(['undecided']);
  expect([first, [...search], search.cutOff.reason]).toEqual(['', [], 'aborted']);
});

test('a token of any length keeps off the host’s stack', () => {
  const grammar = loadAttributeGrammar('token s = /"(?:[^"\\\\]|\\\\.)*"/\nS → s { S.v = length(s.text) }');
  expect(evaluate(grammar, `"${'a\\"'.repeat(200_000)}"`).text).toBe('600002');
});
