import { describe, expect, test } from 'vitest';
import { classify, evaluate, loadAttributeGrammar, printAttributeGrammar } from '../../src/attribute/index.js';
import { errorsOf, shipped, shippedText, takers } from './shipped.js';

const load = (text) => loadAttributeGrammar(text, 'test.eag');

/** What the grammar and its printed conversion give, by every backend that takes them. */
function outcome(text, input) {
  const extended = load(text);
  const outcomes = [extended, loadAttributeGrammar(printAttributeGrammar(extended))].flatMap((grammar) =>
    takers(grammar).map((backend) => {
      const { verdict, text } = evaluate(grammar, input, { backend });
      return verdict === 'yes' ? text.replaceAll('\n', '; ') : verdict;
    }),
  );
  expect(new Set(outcomes).size).toBe(1);
  return outcomes[0];
}

test('the ASCII spelling gives the same grammar', () => {
  const ascii = { '↓': '\\/', '↑': '/\\', '→': '->', '∪': 'U' };
  const text = shippedText('pascal-subset.eag').replace(/[↓↑→∪]/g, (mark) => ascii[mark]);
  expect(printAttributeGrammar(load(text))).toBe(printAttributeGrammar(shipped('pascal-subset.eag')));
});

test("the conversion is that of section 5.2's three examples", () => {
  const converted = printAttributeGrammar(shipped('pascal-subset.eag'));
  expect(converted).toContain('mode.identifier = environment.identifier[text.name].2\n    defined mode.identifier');
  expect(converted).toContain('where type.variable = type.expression');
  expect(converted).toContain('type.variable1 = array⁻¹(type.variable2).3');
  expect(converted).toContain('where type.expression = integer');
});

test('defining positions take apart unions, products and sequences', () => {
  const grammar = `
    domains  Op = (and | not | if | first(Integer, Op))  Pair = (left: Integer; right: Op)
    vocabulary  <s ↑ Integer*>  <pairs ↑ Pair*>  <digit ↑ Integer> = /\\d/
    variables  N : Integer  REST : Pair*
    rules
      <s ↑ [N1, N2]> ::= <pairs ↑ (N1, first(N2, not)) ^ [(N1, and)]>
      <pairs ↑ [(N1, first(N2, not)), (N3, and)]> ::= <digit ↑ N1> <digit ↑ N2> <digit ↑ N3>
      <pairs ↑ [(0, if)]> ::= "x"`;
  expect(['121', '123', 'x'].map((input) => outcome(grammar, input))).toEqual(['[1,2]', 'no', 'no']);
});

test('an expression that is undefined rejects the input, though nothing uses its value', () => {
  const grammar = `vocabulary  <unused ↓ Number>  <digit ↑ Integer> = /\\d/  variables  N : Integer  X : Number
    rules  <s> ::= <digit ↑ N> <unused ↓ 1 / N>  <unused ↓ X> ::= <empty>`;
  expect([outcome(grammar, '1'), outcome(grammar, '0')]).toEqual(['', 'no']);
});

test('an undeclared operation builds a term, where the domain is Term', () => {
  const grammar = `vocabulary  <e ↑ Term>  variables  T : Term
    rules  <e ↑ leaf> ::= "x"  <e ↑ node(T)> ::= "(" <e ↑ T> ")"  <e ↑ T> ::= "-" <e ↑ node(T)>`;
  expect([outcome(grammar, '-((x))'), outcome(grammar, '-x')]).toEqual(['node(leaf)', 'no']);
});

describe('predicates', () => {
  const declarations = `
    vocabulary  <name ↑ Name> = /[a-z]/  <names ↑ Name*>  <where in ↓ Name ↓ Name*>
    variables  X, Y : Name  L : Name*
    rules
      <names ↑ []> ::= <empty>
      <names ↑ X ^ L> ::= <name ↑ X> <names ↑ L>
      <where in ↓ X ↓ X ^ L> ::= <empty>
      <where in ↓ X ↓ Y ^ L> ::= <where in ↓ X ↓ L>
    start <s>`;

  test.each([
    ['after', '<name ↑ X> ":" <names ↑ L> <where in ↓ X ↓ L>'],
    ['before', '<where in ↓ X ↓ L> <name ↑ X> ":" <names ↑ L>'],
  ])('a recursive predicate works %s the text that it is about', (_, body) => {
    const grammar = `${declarations} <s> ::= ${body}`;
    expect(['c: a b c d', 'e: a b c d', 'a:'].map((input) => outcome(grammar, input))).toEqual(['', 'no', 'no']);
    expect(errorsOf(() => evaluate(load(grammar), 'a: a b a'))[0]).toContain('ambiguous: where in');
    expect(evaluate(load(grammar), `b: ${'a'.repeat(20_000)}b`).verdict).toBe('yes');
  });

  test('a predicate that generates values without end leaves the input undecided', () => {
    const grammar = load(`vocabulary <n ↑ Integer>  variables N : Integer
      rules  <s> ::= <n ↑ -1>  <n ↑ 0> ::= <empty>  <n ↑ N + 1> ::= <n ↑ N>`);
    expect(evaluate(grammar, '', { maxSteps: 100_000 }).verdict).toBe('undecided');
  });
});

describe('output rules', () => {
  const input = `vocabulary  <digit ↑ Integer> = /\\d/  variables  N : Integer
    rules  (1) <s> ::= <item> <item>  (2) <item> ::= <digit ↑ N>
    output vocabulary  <"put" ↓ Integer>`;

  test('numbers reorder and repeat nonterminals of one name', () => {
    const grammar = `${input} output rules  (1) <s> ::= <item 2> <item 1> <item 2>  (2) <item> ::= <"put" ↓ N>`;
    expect(outcome(grammar, '12')).toBe('put 2; put 1; put 2');
  });

  test('a nonterminal of the output grammar alone may be recursive', () => {
    const grammar = `${input} <down ↓ Integer>  <if ↓ Boolean>
      output rules  (2) <item> ::= <down ↓ N>
        <down ↓ 0> ::= "zero"
        <down ↓ N> ::= <if ↓ (N > 0)> <"put" ↓ N> <down ↓ N - 1>
        <if ↓ true> ::= <empty>`;
    expect(outcome(grammar, '20')).toBe('put 2; put 1; zero; zero');
  });

  test('an extended grammar can be L-attributed and LL(1)', () => {
    const grammar = load(`${input} output rules  (2) <item> ::= <"put" ↓ N>`);
    expect([classify(grammar).lAttributed.holds, evaluate(grammar, '34', { backend: 'automaton' }).text]).toEqual([
      true,
      'put 3\nput 4',
    ]);
  });
});

test.each([
  [
    '<constant ↑ integer> ::=',
    '<constant ↑ TYPE> ::=',
    'not well-formed: TYPE is in no defining position of this rule',
  ],
  [
    '<integer number ↑ VALUE>',
    '<integer number ↑ VALUE + 1>',
    'not well-formed: VALUE + 1 is in a defining position, but has no inverse',
  ],
  ['<constant ↑ integer> ::=', '<constant ↑ plus> ::=', 'plus is in Operator, but Type is needed here'],
  ['<constant ↑ integer> ::=', '<constant ↑ intger> ::=', 'intger is no variable, and no selector of Type'],
  [
    '<constant ↑ integer> ::=',
    '<constant ↓ integer> ::=',
    'these attributes do not match the vocabulary, which has <constant ↑ Type>',
  ],
  ['<adding operator ↑ OP>', '<adding operator ↑ TYPE>', 'TYPE is in Type, but Operator is needed here'],
  [
    '<adding operator ↑ OP>',
    '<ading operator ↑ OP>',
    '<ading operator> has no rule, and is no token; did you mean adding operator?',
  ],
  ['↑ ENV[NAME].mode', '↑ ENV[NAME].mood', 'there is no field mood, only declarationdepth and mode'],
  ['↑ ENV[NAME].mode', '↑ ENV[1].mode', '1 is in Integer, but Name is needed here'],
  ['↑ ENV[NAME].mode', '↑ EVN[NAME].mode', 'the variable EVN is not declared'],
  ['<type ↑ array(LB, UB, TYPE)>', '<type ↑ array(LB, TYPE)>', 'array takes 3 operands, not 2'],
  ['<block ↓ DEPTH+1', '<block ↓ DEPTH/2', 'DEPTH/2 is in Number, but Level is needed here'],
  ['(DEPTH, variable(TYPE))}', '(DEPTH, TYPE)}', expect.stringContaining('but Environment is needed here')],
  ['<block ↓ 0 ↓', '<block ↓ LEVEL ↓', 'not well-formed: LEVEL is in no defining position of this rule'],
  ['Parameter*', 'Paramter*', 'there is no domain Paramter; did you mean Parameter?'],
  ['Level       = Integer', 'Level = Level', 'the domain Level is defined only as itself'],
  ['(14b) <constant>', '(13b) <constant>', 'rule (13b) is for <term>'],
  ['<variable> "varparameter"', '<expression>', 'the input rule has no <expression> for this one to stand for'],
  [
    '<compound statement ↓ 0>',
    '<compound statement>',
    expect.stringContaining('must give the ↓ Level of <compound statement>'),
  ],
])('with %s changed to %s, the error is on that line', (right, wrong, message) => {
  const text = shippedText('pascal-subset.eag');
  const line = text.slice(0, text.indexOf(right)).split('\n').length;
  const errors = errorsOf(() => load(text.replace(right, wrong))).map((error) =>
    /^(\d+):\d+: (.*)/.exec(error).slice(1),
  );
  expect(errors).toEqual([[String(line), message]]);
});

test('after a syntax error, the next rule is read', () => {
  expect(errorsOf(() => load('<a> ::= <b ↓>\n<b> ::= "x" <c\n<c> ::= "y"\n<d> "z" ::= <a>'))).toEqual([
    '1:13: expected an expression, but found >',
    '3:1: expected ↓, ↑ or >, but found <',
    expect.stringMatching(/^4:/),
  ]);
});

describe('constraints, evaluation rules and combined rules', () => {
  const grammarOf = (rules) =>
    loadAttributeGrammar(
      `use decimals
      domains  Shape = (box(Number, Number) | dot)
      vocabulary  <n /\\ Number> = /[0-9.e]+/  <s /\\ Number>  <shape /\\ Shape>
      variables  N, W, H : Number;  S : Shape
      output vocabulary  <"area" \\/ Number>
      rules  ${rules}
        <shape /\\ box(W, H)> ::= <n /\\ W> "x" <n /\\ H>
        <shape /\\ dot> ::= "*"`,
      'shapes.eag',
    );

  test.each([
    ['<s ↑ N2> ::= <n ↑ N> evaluate N2 <- N1 * 2 evaluate N1 ← N + 1', '1.5e1', '32'],
    ['<s ↑ N> ::= <n ↑ N> <n ↑ N1> where N < N1', '1 2', '1'],
    ['<s ↑ N> ::= <n ↑ N> <n ↑ N1> where N < N1', '2 1', 'N < N1 does not hold: 2 against 1 (rule 1, s)'],
    ['<s ↑ W * H> ::= <shape ↑ S> evaluate (W, H) ← box⁻¹(S)', '2x3', '6'],
    ['<s ↑ W> ::= <shape ↑ S> evaluate box(W, H) ← S', '*', 'S must be box(W, H); found dot (rule 1, s)'],
    ['<s ↑ 0> ::= <n ↑ N> evaluate N1 ← 1 / N', '0', 'division by zero (rule 1, s)'],
    [
      '<s ↑ W> ::= <shape ↑ box(W, H)> where W > 0 => <"area" ↓ N> evaluate N ← W * H | "-" <n ↑ W>',
      '2x3',
      'area 6\nnumber = 2',
    ],
  ])('%s on %s', (rules, input, expected) => {
    const { text, diagnostics } = evaluate(grammarOf(rules), input);
    expect(diagnostics[0]?.message ?? text).toBe(expected);
  });

  test.each([
    ['<s ↑ N> ::= "a" evaluate N ← N1 evaluate N1 ← N', /N1 is in no defining position/],
    ['<s ↑ N> ::= <n ↑ N> where N', /N is in Number, but Boolean is needed/],
    [
      `<s ↑ N0> ::= <n ↑ N0> ${Array.from({ length: 60 }, (_, k) => `evaluate N${k + 1} ← N${k} + N${k}`).join(' ')}`,
      /past the limit/,
    ],
  ])('case %# is an error', (rules, error) =>
    expect(errorsOf(() => grammarOf(rules))).toEqual([expect.stringMatching(error)]),
  );
});
