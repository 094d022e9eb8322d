import { describe, expect, test } from 'vitest';
import { backends, evaluate, loadAttributeGrammar, printAttributeGrammar, trace } from '../../src/attribute/index.js';
import { metered } from '../../src/source/meter.js';
import { errorsOf, shipped, takers } from './shipped.js';

const TOKENS = 'token id = /[a-z]+/  token n = /[0-9]+/\n';
const load = (text) => loadAttributeGrammar(TOKENS + text);
const errors = (text) => errorsOf(() => load(text));

/** The one value that every backend which takes the grammar gives, for it and for its written-out form. */
function valueOf(text, input) {
  const grammar = load(text);
  const values = [grammar, loadAttributeGrammar(printAttributeGrammar(grammar))].flatMap((one) =>
    takers(one).map((backend) => {
      const { verdict, text, diagnostics } = evaluate(one, input, { backend });
      return verdict === 'yes' ? text : `${verdict}: ${diagnostics[0].message}`;
    }),
  );
  expect(new Set(values).size, values.join(' | ')).toBe(1);
  return values[0];
}

describe('spelling', () => {
  test.each([
    [
      'signs without quotes',
      'E → E1 + T { E.val = E1.val + T.val } | T\nT → T1 * n { T.val := T1.val * numeral(n.text) } | n { T.val = numeral(n.text) }',
      '1+2*3',
      '7',
    ],
    ['a comma and a compound sign', 'S → id , id1 == n { S.v = (id.text, id1.text) }', 'a, b == 1', '(a,b)'],
    [
      'a translation scheme',
      "E → n { R'.i = [n.text] } R' { E.s = R'.s }\nR' → - n { R1'.i = R'.i + [n.text] } R1' | ε { R'.s = R'.i }",
      '1-2-3',
      '[1,2,3]',
    ],
    [
      'keywords as attributes',
      'S → B { B.true = 1; B.false = 2; S.output = B.start }\nB → "b" { B.start = B.true + B.false }',
      'b',
      '3',
    ],
    [
      'brackets and digits without quotes',
      'E → E1 - F { E.v = E1.v - F.v } | F\nF → ( E )\nF → [ E ] | 1 { F.v = 1 }',
      '1-(1-[1])',
      '1',
    ],
    [
      'brackets before the first sign without quotes',
      'F → ( E )\nF → [ E ] | n { F.v = numeral(n.text) }\nE → E1 + F { E.v = E1.v + F.v } | F',
      '(1+[2])',
      '3',
    ],
    ['a full stop without quotes', 'N → n . n1 { N.v = n.text + n1.text }', '1.2', '12'],
    ['a rule with space round its dot', 'S → n v . S = text . n', '1', '1'],
    ['numbered symbols alone', 'L1 → L2 n { L1.v = L2.v + 1 }\nL1 → ε { L1.v = 0 }', '7 7', '2'],
    ['a double equals sign', 'S → n { S.v = n.text == "1" }', '1', 'true'],
    ['both spellings at once', 'S → n { v.S = n.text + text.n }', '1', '11'],
    [
      'conditions and output in braces',
      'S → n id { where n.text <> "0" else "zero"; output id "got"(n.text) }',
      '7 x',
      'got 7',
    ],
    [
      'directives after a body',
      'S → A\nuse sets\nA → n { A.v = {1} }\nS → "x" A { S.v = A.v }\ncircular v from {}',
      'x 1',
      '{1}',
    ],
    ['symbols named like directives', 'S → use circular\nuse → "u"\ncircular → "c" { output "c" }', 'u c', 'c'],
  ])('takes %s', (_, text, input, value) => expect(valueOf(text, input)).toBe(value));

  test.each([
    ['S → n { S.v = n.lexval }', 'numeral(n.text)'],
    ['S → n { S.v = n.text || "!" }', '|| is written + for texts'],
    ['S → n { S.v = true && false }', 'a rule has a and b'],
    ['S → n { S.v = 7 % 2 }', 'mod(a, b)'],
    ['use sets S → n { S.v = {1} ∩ {2} }', 'intersection(a, b)'],
    ['S → n { if n.text = "1" then S.v = 1 }', 'S.val = if … then'],
    ['S → n | λ', 'an empty body is ε'],
  ])('says how to write %s', (text, advice) => expect(errors(text)).toEqual([expect.stringContaining(advice)]));

  test('attributes print in the order of their first mention', () => {
    expect(valueOf('S → "a" { S.z = S.b + 1; S.a = 0; S.b = 1 }', 'a')).toBe('z = 2\nb = 1\na = 0');
  });
});

describe('copy rules', () => {
  const chain = 'S → A { A.d = 5; S.v = A.v }\nA → Word B\nWord → id\nB → C\nC → "1" { C.v = C.d }';

  test('give a symbol what it needs, through the one member that can supply it', () => {
    expect(valueOf(chain, 'x 1')).toBe('5');
    expect(load(chain).copies).toEqual([
      { production: 'A → Word B', line: 3, rules: ['A.v = B.v', 'B.d = A.d'] },
      { production: 'B → C', line: 5, rules: ['B.v = C.v', 'C.d = B.d'] },
    ]);
    expect(loadAttributeGrammar(printAttributeGrammar(load(chain))).copies).toEqual([]);
  });

  test("take a token's text", () => expect(valueOf('S → N { S.v = N.text }\nN → id | "(" n ")"', '(12)')).toBe('12'));

  test.each([
    [
      'S → A A1\nS → ε { S.v = 1 }\nA → n { A.v = 1 }',
      '2:1: this production has no rule for S.v, and it could copy A.v or A1.v',
    ],
    [
      'S → A*\nS → "s" { S.v = 1 }\nA → n { A.v = 1 }',
      '2:1: this production has no rule for S.v, and A.v is a sequence, which is not copied',
    ],
    [
      'S → A { S.v = A.v }\nA → B\nB → "b" | n { B.v = 1 }',
      '4:1: this production has no rule for B.v, and no member has v to copy',
    ],
    [
      'S → A\nA → B | "-" B { B.k = 1 }\nB → n { where B.k = 1 }',
      '2:1: this production has no rule for A.k, and S has no k to copy',
    ],
    [
      'S → A { A.k = 1 }\nA → n { A.k = 2 }',
      '3:9: this production cannot define A.k, which is inherited by the head (line 2)',
    ],
    ['S → n { S.v = n.val }', '2:15: n has no attribute val; it has text, whose number is numeral(n.text)'],
    ['S → n { S.v = T.v }', '2:15: T is not in this production, which has S and n'],
    ['S → n { S.v = {1, 2} }', '2:15: a map has → between a key and its value, and a set needs the line: use sets'],
    [
      'S → id { S.id = 1 }',
      '2:10: id has no attribute S (of two symbols with a dot between them, the first is the attribute); it has text',
    ],
    ['circular v from S.v\nS → n { S.v = 1 }', '2:17: the value to start from can name no attribute'],
    ['use set\nS → n', '2:5: there is no library set, only sets, sequences and decimals'],
    ['circular vall from 0\nS → n { S.val = 1 }', '2:10: no symbol has an attribute vall; did you mean val?'],
    ['S → n { S.v = 1\nT → n', '3:1: expected a rule such as S.val = 1, or }, but found T'],
    [`S → ${'( '.repeat(100_000)}n`, '2:45: groups nest deeper than the limit of 20'],
  ])('case %# is an error', (text, error) => expect(errors(text)).toEqual([error]));
});

describe('repetition', () => {
  test.each([
    ['S → (id "=" (n ",")*)+ { S.v = (id.text, n.text) }', 'a = 1, 2, b = c = 3,', '([a,b,c],[1,2,3])'],
    ['S → (id | n | "-")* "!"? { S.v = (id.text, n.text) }', '1 a - 2 !', '([a],[1,2])'],
    ['S → n? id { S.v = n.text }', 'a', '[]'],
    [
      'S → A { A.k = 3; S.v = A.v }\nA → (B ";")* { A.v = B.v }\nB → n { B.v = B.k * numeral(n.text) }',
      '1; 2;',
      '[3,6]',
    ],
    ['S → A+ { A.all = length(A.one); S.v = A.v }\nA → n { A.one = 1; A.v = (n.text, A.all) }', '7 8', '[(7,2),(8,2)]'],
    [
      'S → (A B)* { output B A }\nA → id { output "a"(id.text) }\nB → n { output "b"(n.text) }',
      'x 1 y 2',
      'b 1\nb 2\na x\na y',
    ],
    ['S → A*\nA → n { where n.text <> "0" else "zero" }', '1 0', 'no: zero; found "0" (rule 2, A)'],
  ])('%s', (text, input, value) => expect(valueOf(text, input)).toBe(value));

  test('gathers one sequence of terms', () => {
    const grammar = load('S → A+ { S.v = A.v }\nA → n { A.v = numeral(n.text) + 1 }');
    expect(evaluate(grammar, '1 2 3', { term: true }).text).toBe('[1+1,2+1,3+1]');
  });

  test('keeps a grammar LL(1)', () => expect(takers(load('S → id ("," n)* ";"? { S.v = n.text }'))).toEqual(backends));

  test('gives way to a label just before a production', () => {
    const watched = trace(load('S → A (B)\n(C) A → "a"\nB → "b"'), 'a b');
    expect(watched.node(watched.node(watched.root).children[0]).rule).toBe('C');
  });
});

describe('values', () => {
  test.each([
    ['union({2, 10}, {b, 2, a})', '{2,10,a,b}'],
    [
      '(union([]), union([{1}, {}, {2}]), intersection({1, 2}, {2, 3}), difference({1, 2}, {1, 2}) = {})',
      '({},{1,2},{2},true)',
    ],
    ['(has({(1, 2)}, (1, 2)), length({1, 1.0, 2}), {1} = {1 → true}, {1} = {})', '(true,2,false,false)'],
    ['{1} ∪ {2}', 'no: ∪ cannot take {1} and {2} (rule 1, S)'],
    ['[numeral("1e3"), numeral("+.5"), numeral("7."), numeral("25E-3")]', '[1000,0.5,7,0.025]'],
    ['([1] + [2]) + [3] = 1 ^ [2, 3]', 'true'],
    ['{[1] + [2] + [3] → x}[1 ^ 2 ^ [3]]', 'x'],
  ])('%s is %s', (formula, value) => expect(valueOf(`use sets, decimals\nS → ε { S.v = ${formula} }`, '')).toBe(value));

  test('equal maps whose keys are maps print in one order', () => {
    const keys = [
      '{b → 1, a → 2}',
      '{a → 1, c → 2}',
      `{a → "${'x'.repeat(200)}2"}`,
      `{a → "${'x'.repeat(200)}1"}`,
      '{}',
    ];
    const printed = (list) => valueOf(`S → ε { S.v = {${list.map((key) => `${key} → 0`)}} }`, '');
    expect(printed(keys.toReversed())).toBe(printed(keys));
    expect(printed(['{b → 1, a → 2}', '{c → 2, a → 1}'])).toBe('{{a→1,c→2}→0,{a→2,b→1}→0}');
  });
});

describe('operations', () => {
  const grammar = `operation even(k) = k = 0 or odd(k - 1)
    operation odd(k) = k <> 0 and even(k - 1)
    operation sum(k) = if k = 0 then 0 else k + sum(k - 1)
    S → n { S.v = if n.text = "0" then sum(-1) else (even(numeral(n.text)), sum(numeral(n.text))) }`;

  test('recur deeply, and not in a branch that is not taken', () =>
    expect(valueOf(grammar, '50001')).toBe('(false,1250075001)'));

  test.each(backends)('that never return are undecided by %s', (backend) => {
    expect(evaluate(load(grammar), '0', { backend, maxSteps: 10_000 }).verdict).toBe('undecided');
  });
});

describe('circular attributes', () => {
  test('have the least sets that fit, through nested loops', () => {
    const program = 'x := 1; while a do while b do y := x; x := z od; k := y od; print k';
    for (const backend of ['demand', 'fixpoint'])
      expect(evaluate(shipped('live-variables.ag'), program, { backend }).attributes).toEqual({
        live: '{a,b,k,y,z}',
        dead: '[]',
      });
  });

  test.each(['S.v = R.known', 'S.v = union(R.gives)'])('pass through a repetition, entered by %s', (result) => {
    const horn = `use sets  circular known, gives from {}
      S → R* { R.known = union(R.gives); ${result} }
      R → id* ">" id1 ";" { R.gives = if difference(set(id.text), R.known) = {} then {id1.text} else {} }
      operation set(list) = if list = [] then {} else union({first(list)}, set(rest(list)))`;
    expect(valueOf(horn, 'c > d; a b > c; e > f; f > e; a > b; > a;')).toBe('{a,b,c,d}');
  });

  test.each(['A.up', 'A.down'])('must all be declared, whether the result is %s or not', (result) => {
    const grammar = load(
      `circular up from 1\nS → A { A.down = A.up; S.v = ${result} } | "x" { S.v = 0 }\nA → n { A.up = min(2 * A.down, 9) }`,
    );
    expect(errorsOf(() => evaluate(grammar, '1'))).toEqual([
      expect.stringMatching(/^1:1: .*A\.down .* not declared circular/),
    ]);
    expect(evaluate(grammar, 'x').text).toBe('0');
  });

  test('settle as terms too', () => {
    const grammar = load('circular v from 1\nS → ε { S.v = min(2 * S.v, 3) }');
    expect(evaluate(grammar, '', { term: true }).text).toBe('min(2*min(2*1,3),3)');
  });

  const statement = (k) => (k % 3 ? `x${k} := x${k + 1}` : `while c do x${k} := x${k + 1} od`);

  test.each([
    ['a long loop', (all) => `while c do ${all.map(statement).join(';')} od`],
    [
      'nested loops',
      (all) => `${all.map((k) => `while x${k} do y := c;`).join('')} print c ${' od'.repeat(all.length)}`,
    ],
  ])('take work in proportion to %s, though the sets grow too', (_, programOf) => {
    const looks = (length) => {
      const program = programOf(Array.from({ length }, (_, k) => k));
      let count = 0;
      const { attributes } = metered(
        () => count++,
        () => evaluate(shipped('live-variables.ag'), program),
      );
      expect(attributes.live.split(',')).toHaveLength(length + 1);
      return count;
    };
    expect(looks(4000) / looks(1000)).toBeLessThan(6);
  });

  test('that never settle are undecided', () => {
    const grammar = load('circular v from true\nS → ε { S.v = not S.v }');
    for (const backend of ['demand', 'fixpoint'])
      expect(evaluate(grammar, '', { backend, maxSteps: 1000 }).verdict).toBe('undecided');
  });

  test('may decide a condition', () => {
    const grammar = 'circular v from 0\nS → n { S.v = min(S.v + 1, numeral(n.text)); where S.v < 5 else "big" }';
    expect([valueOf(grammar, '4'), valueOf(grammar, '9')]).toEqual(['4', 'no: big; found 9 (rule 1, S)']);
  });
});

describe("a tuple's fields", () => {
  const grammar = (rules) => `S → A { A.i = A.s.1; S.v = A.s.2 }\nA → ε { ${rules} }`;

  test.each([
    ['A.s = (7, A.i + 1)', '8'],
    ['A.s = ((1, A.i.1 + 1, A.i.2 + 1), A.i.3)', '3'],
    ['A.s = (A.i, 5)', '5'],
    ['A.s = if true then (2, if A.i = 2 then yes else A.s.2) else A.s', 'yes'],
  ])('depend on their own sources alone in %s', (rules, value) => expect(valueOf(grammar(rules), '')).toBe(value));

  test.each(['A.s = (A.i, A.i)', 'A.s = f((7, A.i))', 'A.s = ((1, A.i), A.i)'])('are circular in %s', (rules) => {
    for (const backend of ['demand', 'fixpoint'])
      expect(errorsOf(() => evaluate(load(grammar(rules)), '', { backend }))).toEqual([
        expect.stringContaining('depends on itself'),
      ]);
  });
});
