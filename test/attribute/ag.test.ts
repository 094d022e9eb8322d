import { describe, expect, test } from 'vitest';
import { backends, evaluate, loadAttributeGrammar, printAttributeGrammar } from '../../src/attribute/index.js';
import { errorsOf, shippedText } from './shipped.js';

const load = (text) => loadAttributeGrammar(text);
const formula = (text) => load(`Syn[S] = {v}\nS -> ε  v.S = ${text}`);

describe('expressions', () => {
  test.each([
    ['1 + 2 * 3 - 4', '3'],
    ['8 - 4 - 2', '2'],
    ['8 - (4 - 2)', '6'],
    ['-2 ^ 2', '-4'],
    ['(-2) ^ 3', '-8'],
    ['2 ^ 3 ^ 2', '512'],
    ['(-2) ^ -3', '-0.125'],
    ['(2/3) ^ -2', '2.25'],
    ['(-1) ^ (10 ^ 30 + 1)', '-1'],
    ['0.1 + 0.2 = 0.3', 'true'],
    ['1/3 + 1/6', '0.5'],
    ['1/3 * 3', '1'],
    ['1 / -6', '-1/6'],
    ['-1/3 < -1/4', 'true'],
    ['2 ^ -100000 * 2 ^ 100001 + (2 ^ -100000 + 2 ^ -100000) * 2 ^ 99999', '3'],
    ['(floor(-1/2), mod(-7, 3), mod(7/2, 1), abs(-2), max(1, 3/2), min(1, 2))', '(-1,2,0.5,2,1.5,1)'],
    ['numeral("-12.50")', '-12.5'],
    ['"a" + " b"', 'a b'],
    ['f("a b", "", "c")', 'f("a b","",c)'],
    ['["a\\u00a0b\\n"]', '["a\\u00a0b\\n"]'],
    ['("t" + 1, 1/2 + "th", "not " + array(2, int), "" + true)', '(t1,0.5th,"not array(2,int)",true)'],
    ['let x = 2 in let y = x * x in let x = y + x in (x, y)', '(6,4)'],
    ['1 + (let x = 2 in x) * x', '1+(2*x)'],
    ['let x = 1 in f(x, `x`)', 'f(1,x)'],
    ['let x = 1 / 0 in 2', '2'],
    ['[let, in, `f`(), `newtemp`]', '[let,in,f,newtemp]'],
    ['if 1 < 2 and not 2 < 1 then yes else 1/0', 'yes'],
    ['true or 1/0 = 1', 'true'],
    ['1 ^ 2 ^ []', '[1,2]'],
    ['(first([1, 2]), rest([1, 2]), length([1] + [2, 3]))', '(1,[2],3)'],
    ['{b -> 1, a -> 2} \\ {a -> 3} U {10 -> 4, 9 -> 5}', '{9→5,10→4,a→3,b→1}'],
    ['{(1, 1/2) -> x}[(1, 0.5)]', 'x'],
    ['{"__proto__" -> 1, "constructor" -> 2}["__proto__"]', '1'],
    ['has({}, "toString")', 'false'],
    ['{1 -> 2, 3 -> 4} = {3 -> 4, 1 -> 2}', 'true'],
    ['((1, 2), 3).1.2', '2'],
    ['(pair(1, 2) is pair, pair^-1(pair(1, 2)).2, one⁻¹(one(1)))', '(true,2,1)'],
    ['2 * (x + 1)', '2*(x+1)'],
    ['`max`(1, `if`)', 'max(1,if)'],
    ['constructor(__proto__)', 'constructor(__proto__)'],
  ])('%s is %s, by every backend and once printed', (text, value) => {
    const grammar = formula(text);
    for (const backend of backends) expect(evaluate(grammar, '', { backend }).text).toBe(value);
    expect(evaluate(load(printAttributeGrammar(grammar)), '').text).toBe(value);
  });

  test.each([
    ['1 / 0', 'no', 'division by zero'],
    ['0 ^ -1', 'no', 'division by zero'],
    ['2 ^ (1/2)', 'no', 'whole exponent'],
    ['1 * "2"', 'no', '* cannot take 1 and "2"'],
    ['"a" + ["b"]', 'no', '+ cannot take "a" and ["b"]'],
    ['{"1" -> 2}[1]', 'no', '1 is not declared in {"1"→2}'],
    ['[1][1]', 'no', 'needs the line: use sequences'],
    ['if 1 then 2 else 3', 'no', 'if cannot take 1'],
    ['{1 -> 2, 1 -> 3}', 'no', '1 is declared twice'],
    ['first([])', 'no', 'first cannot take []'],
    ['f⁻¹(g(1))', 'no', 'g(1) is not of the form f(…)'],
    ['2 ^ 2 ^ 99', 'undecided', 'too large'],
    ['2 ^ 4000000 * 2 ^ 4000000', 'undecided', 'too large'],
    ['3 ^ 100000 / 5 ^ 100000', 'undecided', 'too large'],
  ])('%s has no value', (text, verdict, message) => {
    for (const backend of backends) {
      expect(evaluate(formula(text), '', { backend })).toMatchObject({
        verdict,
        diagnostics: [{ message: expect.stringContaining(message) }, { line: 2 }],
      });
    }
  });

  test('terms leave arithmetic alone, while choices still go by its meaning', () => {
    const grammar = formula('if 1 + 1 = 2 then 2 ^ 2 ^ 99 / 0 else 0');
    for (const backend of backends) expect(evaluate(grammar, '', { backend, term: true }).text).toBe('(2^(2^99))/0');
  });
});

describe('errors', () => {
  const head = 'Inh[A] = {i}  Syn[A, S] = {s}\n';
  test.each([
    ['S -> A  s.S = s.A\nA -> "a"  s.A = 1', ['2:1: this production has no rule for i.A, and S has no i to copy']],
    [
      'S -> A  s.S = 1, i.A = 1\n  s.S = 2\nA -> "a"',
      [
        '3:3: a second rule for s.S: the first is on line 2',
        '4:1: this production has no rule for s.A, and no member has s to copy',
      ],
    ],
    [
      'S -> "a"  s.S = 1\nA -> "a"  s.A = 1, i.A = 2',
      ['3:20: this production cannot define i.A, which is inherited by the head (line 1)'],
    ],
    [
      'S -> "a"  s.S = t.S\nA -> "a"  s.A = s.S',
      ['2:17: S has no attribute t, for no rule gives one; it has s', '3:17: S is not in this production, which has A'],
    ],
    [
      'S -> "a"  s.S = max(1)\nA -> Ab',
      ['2:17: max takes 2 operands, not 1', '3:6: Ab has no production and is no token; did you mean A?'],
    ],
    ['S -> "a"  s.S = 1 +\n3. A -> 0', [expect.stringMatching(/^3:/)]],
    [
      'S -> "a"  s.S = (1\nA -> [  s.A = 1',
      ['3:1: expected ), but found A', '3:6: a terminal [ needs quotes, and an option is written X?'],
    ],
    ['S -> "a  s.S = 1', ['2:6: this quotation is not closed on its line: " is missing']],
    ['S -> ""', ['2:6: a terminal cannot be empty']],
    ['token t = /(/', ['2:12: this is no regular expression: this group is never closed: a ")" is missing']],
    ['A -> "a"  s.A = 1\nS -> "a"  s.S = 1', [expect.stringMatching(/^2:1: the start symbol A cannot inherit i/)]],
    ['', ['1:1: this grammar has no productions']],
  ])('%j', (text, errors) => expect(errorsOf(() => load(head + text))).toEqual(errors));

  test('a symbol that stands twice needs numbers', () => {
    expect(errorsOf(() => load('Syn[L] = {v}\nL -> L "a"  v.L = 1'))).toContain(
      '2:13: L stands here twice: write L1 and L2',
    );
  });

  test.each([
    ['brackets', `${'('.repeat(100_000)}1${')'.repeat(100_000)}`],
    ['a sum', Array(100_000).fill('1').join('+')],
    ['signs', `${'- '.repeat(100_000)}1`],
    ['fields', `x${'.1'.repeat(100_000)}`],
  ])('%s past the limit of nesting are refused', (_, text) => {
    expect(errorsOf(() => formula(text))[0]).toContain('limit of 200');
  });

  test('operations that double with each line end at the step limit', () => {
    const lines = Array.from({ length: 60 }, (_, k) => `operation f${k + 1}(x) = f${k}(f${k}(x))`);
    const grammar = load(`operation f0(x) = x\n${lines.join('\n')}\nS -> ε  v.S = f60(1)`);
    expect(evaluate(grammar, '', { maxSteps: 10_000 }).verdict).toBe('undecided');
  });

  test('nonterminals that no sentence uses are warned of', () => {
    const { warnings } = load('S -> "a" | Endless\nEndless -> "a" Endless\nU -> "b"');
    expect(warnings.map(({ line, message }) => `${line}: ${message}`)).toEqual([
      '2: Endless derives no string of terminals',
      '3: U is used in no sentence',
    ]);
  });
});

describe('tokens and layout', () => {
  const grammar = load(String.raw`
    layout = /[ ]+|\/\/[^\n]*/
    token word = /[a-z\-\']+/i
    Syn[S, I] = {v}
    S1 -> I S2   v.S1 = v.I ^ v.S2
    S  -> ε      v.S = []
    I  -> "if"   v.I = keyword
       |  "/"    v.I = slash
       |  "\n"   v.I = newline
       |  word   v.I = text.word`);

  test('the longest match wins, and then a quoted terminal', () => {
    expect(evaluate(grammar, 'if iffy IF / // no\nx').text).toBe('[keyword,iffy,IF,slash,newline,x]');
  });

  test('what is no terminal is reported at its column, in characters', () => {
    const [error] = evaluate(grammar, 'a // 😀\r\n b 😀').diagnostics;
    expect(error).toMatchObject({ line: 2, column: 4, message: expect.stringMatching(/^"😀" cannot stand here/) });
  });

  test('a token to the right can be read by an inherited attribute', () => {
    const ahead = load(
      'token t = /\\d/  Inh[A] = {i}  Syn[A, S] = {s}  S -> A t  i.A = text.t  s.S = s.A  A -> "a"  s.A = f(i.A)',
    );
    for (const backend of backends) expect(evaluate(ahead, 'a7', { backend }).text).toBe('f(7)');
  });
});

test('several attributes of the start symbol are printed by name', () => {
  const { text, attributes } = evaluate(
    load('Syn[S] = {__proto__, b}  S -> ε  __proto__.S = 1  b.S = __proto__.S + 1'),
    '',
  );
  expect([text, Object.entries(attributes)]).toEqual([
    '__proto__ = 1\nb = 2',
    [
      ['__proto__', '1'],
      ['b', '2'],
    ],
  ]);
});

test.each([
  ['knuth-binary.ag', '1101.01'],
  ['arithmetic.ag', '2 * (3 + 4)'],
  ['pascal-subset.eag', 'var n: integer; begin if n <> 1 then n := n - 1 else n := 2 end.'],
])('%s reads the same when pasted from a PDF, or saved as UTF-16 with CR', (file, input) => {
  const clean = shippedText(file);
  const pasted = clean
    .replace(/"([^"\n]*)"/g, '“$1”')
    .replaceAll("'", '’')
    .replaceAll(' ', '\u00a0')
    .replaceAll('fi', 'ﬁ')
    .replaceAll('ration', 'ra\u00adtion')
    .replaceAll('-l.', '−l.')
    .replaceAll('L1', 'L₁');
  const saved = Buffer.from(`\ufeff${clean.replaceAll('\n', '\r')}`, 'utf16le');
  const [expected, ...others] = [clean, pasted, saved].map((content) =>
    evaluate(loadAttributeGrammar(content, file), input),
  );
  expect(expected.verdict).toBe('yes');
  expect(others).toEqual([expected, expected]);
});
