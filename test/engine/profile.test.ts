import { expect, test } from 'vitest';
import { loadGrammar, parse } from '../../src/index.js';
import { wgram } from '../wgram.js';

const rulesWith = (lookUp) => `%token NAME /[a-z]\\w*/
%different where NAME1 is not NAME2
NAMES :: EMPTY; NAMES NAME.  COUNT :: EMPTY; COUNT i.
program: items after EMPTY.
items after NAMES: EMPTY; "var ", NAME, items after NAMES NAME; "use ", NAME, where NAME has COUNT in NAMES, items after NAMES.
where NAME has EMPTY in NAMES NAME: EMPTY.
where NAME1 has ${lookUp} in NAMES NAME2: where NAME1 is not NAME2, where NAME1 has COUNT in NAMES.`;
const text = ['var', 'use'].flatMap((word) => Array.from({ length: 100 }, (_, at) => `${word} v${at}`)).join('\n');

function profileOf(rules, input, options = {}) {
  const search = parse(loadGrammar(rules), input, { limit: 1, profile: true, ...options });
  Array.from(search);
  return { ...search.profile, verdict: search.verdict };
}

test('a walk with no index has the most steps, and a note with the reason', () => {
  const { rules, notes, seconds, analysis, syntax } = profileOf(rulesWith('COUNT i'), text);
  expect(rules.toSorted((a, b) => b.steps - a.steps)[0]).toMatchObject({ rule: 'line 7' });
  expect(notes).toMatchObject([{ line: 7, message: expect.stringMatching(/no index: at each element it does more/) }]);
  expect(rules.reduce((sum, rule) => sum + rule.seconds, analysis + syntax)).toBeCloseTo(seconds, 1);
});

test('a walk with an index has no note', () => {
  expect(profileOf(rulesWith('COUNT'), text)).toMatchObject({ verdict: 'yes', notes: [] });
});

test('a search that is cut off has its profile too', () => {
  const { verdict, notes } = profileOf(rulesWith('COUNT i'), text, { maxSteps: 2000 });
  expect([verdict, notes.length]).toEqual(['undecided', 1]);
});

test('a phrase that makes the chart grow has a note', () => {
  const { notes } = profileOf('N :: i; N i.\ns: N sum.\ni sum: "a".\nN1 N2 sum: N1 sum, N2 sum.', 'a'.repeat(100));
  expect(notes).toMatchObject([{ line: 4, message: expect.stringMatching(/very many places/) }]);
});

test('the command tells it beside the answer, or in the JSON', () => {
  const args = ['prove', 'ammeraal', '3 * 4 yields 12', '--profile'];
  expect(wgram(args)).toMatchObject({
    stdout: 'yes\n',
    stderr: expect.stringMatching(/^profile: .*analysis[^]* H\d+ /),
  });
  expect(JSON.parse(wgram([...args, '--json']).stdout).profile.rules[0].steps).toBeGreaterThan(0);
});
