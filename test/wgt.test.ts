import { expect, test } from 'vitest';
import { ask } from '../cli/wgt/ask.js';
import { readExamples } from '../cli/wgt/read.js';
import { loadGrammar } from '../src/index.js';
import { scratch, wgram } from './wgram.js';

const RULES = 'N :: ; i; ii.\ns: "a"; "b", "---".\nN fits: .\ni grows: .\nM :: i; M i.\nM runs: M i runs; M ii runs.\n';

test.each([
  ['a\n--- yes', true],
  ['b\n---\n--- yes', true],
  ['c\n--- yes', false],
  ['a\n--- no', false],
  ['c\n--- no', true],
  ['\nc\n--- no 2:1 unexpected  "c"', true],
  ['c\n--- no 1:2', false],
  ['c\n--- no 1:1 undeclared', false],
  ['c\n--- no 1:1\n--- no 1:2', false],
  ['\n--- parse --notion N grows\nN = i\n--- all', true],
  ['--- parse "a\\n"\n--- yes', true],
  ['--- derive\na\n--- more', true],
  ['--- derive\na\n--- all', false],
  ['--- derive\nb---\n--- yes', false],
  ['--- derive --max-length 1\na\n--- more', false],
  ['--- prove N fits\nN = ii\nN = ε\nN = i\n--- all', false],
  ['--- prove N fits --any-order\nN = ii\nN = ε\nN = i\n--- all', true],
  ['--- prove i runs --max-steps 500\n--- undecided', true],
  ['--- prove i runs --max-steps 500\n--- no', false],
])('whether %j passes: %s', (text, passes) => {
  const [{ questions }] = readExamples(`=== title\n${text}\n`, 'a.wgt');
  expect(ask(loadGrammar(RULES), questions[0], {}).passed).toBe(passes);
});

test.each([
  ['', /:1:1: there is no example/],
  ['a\n=== one\n--- yes', /:1:1: an example begins/],
  ['=== one\na\n=== two\n--- yes', /:1:1: an example ends/],
  ['=== one\na\n--- yse', /:3:1: an example ends/],
  ['=== one\na\n--- yes\nb', /:4:1: the example above has ended/],
  ['=== one\na\n--- yes\n--- no 1:1', /:4:1: the example above has ended/],
  ['=== one\na\n--- no undeclared', /:3:1: a fault is written/],
  ['=== one\n--- prove s', /:2:1: this question has no ending/],
  ['=== one\n--- prove\n--- yes', /:2:1: .* needs a predicate/],
  ['=== one\n--- prove s --limit 3\n--- yes', /:2:1: "--limit 3" is no option/],
  ['=== one\n--- parse "\\q"\n--- yes', /:2:1: .* as in JSON/],
  ['=== one\n--- derive\n--- all', /:3:1: .* follows a list/],
  ['=== one\na\n--- yes\n--- derive\n--- yes', /:4:1: this question does not read/],
])('the file %j is refused', (text, message) => expect(() => readExamples(text, 'a.wgt')).toThrow(message));

test('a file reads the same however it was saved', () => {
  const clean = '# note\n=== one\na\nb\n--- no 2:1 words\n';
  const saved = Buffer.from(`\ufeff${clean.replace('words', 'words ').replaceAll('\n', '\r\n')}\r\n`, 'utf16le');
  expect(readExamples(saved, 'a.wgt')).toEqual(readExamples(clean, 'a.wgt'));
});

test('a file or an example that cannot be read does not stop the others', () => {
  const cwd = scratch({
    'g.wg': RULES,
    'a.wgt': '=== own\nt: UNKNOWN.\n--- derive t\n--- yes\n=== added\ns: "c".\n--- parse "c"\n--- yes\n',
    'b.wgt': '=== query\n--- prove UNKNOWN\n--- yes\n=== wrong\nc\n--- yes\n',
  });
  const { status, stdout, stderr } = wgram(['test', 'g.wg', 'lost.wgt', 'a.wgt', 'b.wgt'], { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(/lost\.wgt[^]*a\.wgt:2:4: unknown[^]*b\.wgt:2:1: unknown/);
  expect(stdout).toMatch(
    /^b\.wgt:4: failed: wrong\n {2}expected +--- yes\n {2}found +--- no 1:1 .*\n1 passed, 3 failed\n$/,
  );
});
