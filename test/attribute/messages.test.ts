import { describe, expect, test } from 'vitest';
import { backends, evaluate, formatDiagnostic, loadAttributeGrammar, trace } from '../../src/attribute/index.js';
import { shipped, takers } from './shipped.js';

const brief = ({ line, column, message }) => `${line}:${column}: ${message}`;
const errorsIn = (grammar, input, options) =>
  evaluate(grammar, input, options)
    .diagnostics.filter(({ severity }) => severity === 'error')
    .map(brief);

describe('a wrong input', () => {
  const lines = loadAttributeGrammar(`token id = /\\p{L}+/
    P → Line* { Line.known = {"a" → 1, "z" → 0}; P.v = Line.v }
    Line → "show" id Mark ";" { Line.v = 1 / Line.known[id.text];
      where has(Line.known, id.text) else "unknown"; where Line.v > 0 else "small"; where Mark.given else "no mark" }
    Mark → "!" { Mark.given = true } | ε { Mark.given = false }`);

  test.each(backends)('has every broken condition, in order and without their consequences, by %s', (backend) => {
    expect(
      errorsIn(lines, 'show x !;\nshow a\n  ;\nshow y;', { backend }).map((text) => text.replace(/;.*/, '')),
    ).toEqual(['1:6: unknown', '2:7: no mark', '4:6: unknown', '4:7: no mark']);
  });

  test('has the faults that meet within one operation', () => {
    const grammar = loadAttributeGrammar('operation f(x) = 1 / x + first(x)\nS → ε { S.v = f(0) }');
    expect(errorsIn(grammar, '')).toEqual([
      '1:1: division by zero (rule 1, S)',
      '1:1: first cannot take 0 (rule 1, S)',
    ]);
  });

  test('has a caret under the right column of a terminal', () => {
    const [, , caret] = formatDiagnostic(evaluate(lines, 'show 名前\u0301 ?').diagnostics[0]).split('\n');
    expect(caret).toBe(`  ${' '.repeat(9)}^`);
  });

  test('has the first thousand errors, and is told of the rest', () => {
    const { diagnostics } = evaluate(lines, 'show a;\n'.repeat(1002));
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toHaveLength(1000);
    expect(brief(diagnostics.at(-1))).toBe('1001:7: these are the first 1000 errors; more begin here');
  });

  test("is told of in the author's names", () => {
    const grammar = loadAttributeGrammar('E → E1 - T { E.v = E1.v - T.v; where E1.v >= T.v } | T\nT → "1" { T.v = 1 }');
    expect(evaluate(grammar, '1-1-1').diagnostics.map(({ message }) => message)).toEqual([
      'E1.v >= T.v does not hold: 0 against 1 (rule 1, E)',
      'in rule 1 (E → E1 "-" T)',
    ]);
  });
});

describe('a wrong input with several trees', () => {
  const pascal = shipped('pascal-subset.eag');
  const program = `var n: integer;
procedure p(k: integer; var r: integer); var b: boolean; begin b := 1; r := q end;
begin p(1, n, 3); p(1); n := p end.`;

  test.each(takers(pascal))('has all the errors of the least wrong one, by %s', (backend) => {
    expect(errorsIn(pascal, program, { backend })).toEqual(
      [
        /^2:69: TYPE must have one value/,
        /^2:77: "q" is not declared/,
        /^3:15: too many of <actual parameter>/,
        /^3:21: too few of <actual parameter>/,
        /^3:30: the mode of <identifier> must be variable/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test('shows the work up to the fault', () => {
    const watched = trace(pascal, 'var n: integer; begin n := true end.');
    const events = [...watched.events];
    expect(events.filter(({ text }) => text === 'boolean')).not.toEqual([]);
    expect(events.at(-1).evaluation.verdict).toBe('no');
    expect([...watched.show('tree')].join('\n')).toMatch(/assignment \(3\).*where = broken/);
  });

  test('stays rejected wherever a limit falls after its first error is known', () => {
    const verdicts = Array.from(
      { length: 60 },
      (_, k) => evaluate(pascal, program, { maxSteps: 100 + 50 * k }).verdict,
    );
    expect(verdicts.join(' ')).toMatch(/^(undecided )+no( no)+$/);
  });
});

describe('check warns', () => {
  const DECLARING = 'start S token id = /[a-z]/\nD → D1 id { D.env = D1.env ∪ {id.text → 1} } | ε { D.env = {} }\n';
  const warnings = (text) => loadAttributeGrammar(text).warnings.map(brief);

  test.each([
    ['S → ε { S.v = lenght([]) }', /^1:15: lenght builds a term; did you mean the operation length\?/],
    ['S → ε { S.v = union({}, {}) }', /^1:15: .* needs the line: use sets/],
    ['S → ε { S.total = 1; S.v = totl }', /^1:28: .* the attribute total/],
    ['operation f(count) = cuont\nS → ε', /^1:22: .* the parameter count/],
    ['token n = /1/\nS → n { S.v = f(n) }', /^2:17: .* the symbol n/],
    ['S → A { A.env = 0 }\nA → "a" A1 | ε', /^1:9: the attribute env of A is unused/],
    ['token id = /[a-z]+/\ntoken k = /if|do/\nS → id k', /^2:7: the token k can never match: .* id takes "do"/],
    ['token a = /[a-m]+/ token b = /[n-z]/\ntoken k = /[a-z]/\nS → a b k', /^2:7: the token k can never match/],
    ['token k = /if/\nS → "if" k', /^1:7: the token k can never match/],
    ['token k = /(?!)/\nS → k', /^1:7: the token k can never match/],
    ['token id = /[a-z]+\\b/\ntoken k = /if/\nS → id k', /^2:7: the token k can never match .* id takes "if"/],
    ['token id = /[a-z]+(?![a-z0-9])/\ntoken k = /if|do/\nS → id k', /^2:7: the token k can never match/],
    ['token id = /(?!do)[a-z]+/\ntoken k = /if/\nS → id k', /^2:7: the token k can never match/],
    ['token w = /a\\h/\nS → w', /^1:13: \\h is no escape, so it matches h/],
    [
      `${DECLARING}S → D { S.v = 1; where false or true or has(D.env, "a") }`,
      /^2:.* nothing forces this ∪.* defined D.env$/,
    ],
    [`${DECLARING}S → D U { U.env = D.env }\nU → "!" { where has(U.env, "a") } | ε`, /^2:.* nothing forces this ∪/],
    [
      'operation add(m) = m ∪ {1 → 2}\noperation f(m) = add(m)\nS → A { S.v = if A.on then A.m else 0 }\nA → ε { A.on = false; A.m = f({}) }',
      /^4:29: nothing forces this ∪/,
    ],
    ['token d = /1*/\nS → d', /^1:7: the token d matches the empty text/],
    ['F → ( F1 ) { } | "1"', /^1:5: these brackets only group/],
    ['F → "1" | ( F )\nF → "2"', /^1:11: \(F\) is the label of the next production/],
    ['E → T+T1\nT → "1"', /^1:6: this \+ repeats T/],
  ])('of %j', (text, warning) => expect(warnings(text)).toEqual([expect.stringMatching(warning)]));

  test.each([
    'S → ε { S.v = `lenght`(integer, f(g)) }',
    'token whole = /[0-9]+/ token real = /[0-9]+(\\.[0-9]+)?/\nS → whole real',
    'token key = /[a-z]+(?==)/ token id = /[a-z]+/\nS → key "=" id',
    'token id = /[a-z]+(?!\\()/ token call = /[a-z]+/\nS → id call "("',
    'token id = /(?!while)[a-z]+/ token word = /[a-z]+/\nS → id word',
    'token id = /(?<!\\.)[a-z]+/ token field = /[a-z]+/\nS → id "." field',
    `${DECLARING}S → D { S.v = D.env }`,
    `${DECLARING}S → D { defined D.env }`,
    `${DECLARING}S → D U { U.env = D.env }\nU → id { where has(U.env, id.text) } | "!" U1`,
    'token id = /a/\nS → D\nD → D1 id { D.env = D1.env ∪ {id.text → 1}; where not has(D1.env, id.text) } | ε { D.env = {} }',
    'token short = /a|ab/ token long = /ab/\nS → short long',
    'token slow = /(a+)+b/\nS → slow',
  ])('of nothing in %j', (text) => expect(warnings(text)).toEqual([]));
});
