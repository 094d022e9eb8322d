import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { flatTree, loadGrammar, parse } from '../src/index.js';

const shipped = (name) => loadGrammar(readFileSync(`wgrammars/${name}.wg`));

/** A name may be used before it is declared, and a type may be a name. */
const RULES = String.raw`%token NAME /[a-z]+/i
%token NUMBER /\d+/
%layout /\s+|#[^\n]*/
%different where NAME1 is not NAME2
TYPE :: int; bool; named NAME.
MEANING :: TYPE; type.
DECS :: EMPTY; DECS NAME (MEANING).
program: items DECS in DECS.
items EMPTY in DECS: EMPTY.
items DECS1 in DECS: items DECS1 in DECS, statement in DECS, ";".
items DECS1 NAME (MEANING) in DECS: items DECS1 in DECS, MEANING declarer in DECS, NAME, where NAME is new to DECS1, ";".
int declarer in DECS: "int".
bool declarer in DECS: "bool".
type declarer in DECS: "type".
named NAME declarer in DECS: NAME, where NAME means type in DECS.
statement in DECS: TYPE variable in DECS, "=", TYPE sum in DECS; "if", bool sum in DECS, "then", statement in DECS.
TYPE sum in DECS: TYPE primary in DECS; TYPE sum in DECS, TYPE operator, TYPE primary in DECS.
int operator: "+".
bool operator: "&".
TYPE primary in DECS: TYPE variable in DECS; "(", TYPE sum in DECS, ")".
int primary in DECS: NUMBER.
bool primary in DECS: "true".
TYPE variable in DECS: NAME, where NAME means TYPE in DECS.
where NAME means MEANING in DECS NAME (MEANING): EMPTY.
where NAME1 means MEANING1 in DECS NAME2 (MEANING2): where NAME1 is not NAME2, where NAME1 means MEANING1 in DECS.
where NAME is new to EMPTY: EMPTY.
where NAME1 is new to DECS NAME2 (MEANING): where NAME1 is not NAME2, where NAME1 is new to DECS.
`;
const plain = loadGrammar(RULES);

function ended(grammar, text, options = {}) {
  const search = parse(grammar, text, { limit: 1, ...options });
  Array.from(search);
  return search;
}

/** The guilty stretches of a text are between « and ». */
function expectFaults(grammar, marked, options) {
  const text = marked.replace(/[«»]/g, '');
  const lines = text.split('\n');
  const { verdict, rejections } = ended(grammar, text, options);
  for (const { line, column, endLine, endColumn } of rejections.toReversed()) {
    lines[endLine - 1] = `${lines[endLine - 1].slice(0, endColumn - 1)}»${lines[endLine - 1].slice(endColumn - 1)}`;
    lines[line - 1] = `${lines[line - 1].slice(0, column - 1)}«${lines[line - 1].slice(column - 1)}`;
  }
  expect([verdict, lines.join('\n')]).toEqual(['no', marked]);
  return rejections;
}

const messagesOf = (lines, text, rules = RULES) =>
  ended(loadGrammar(`${lines}\n${rules}`), text).rejections.map(({ message }) => message);

describe('faults', () => {
  test.each([
    ['each use of an undeclared name is one', '«u» = «v» + «v»; «u» = true;'],
    ['they are in the order of the text, whenever they are found', '«u» = 1;\nint n; bool «n»;\n«u» = 1;'],
    ['the earlier of two phrases is right, though it is declared later', 'n = «true» # no\n; n = «b»; int n; bool b;'],
    ['a variable of an undeclared type is one', 'x = 1; «T» x; x = true; if x then x = n + «u»; int n;'],
    ['each use of an undeclared type is one', '«T» x; «T» y; x = y;'],
    ['a name that is declared twice hides no other fault', 'int n; int «n»; int «n»; «u» = n; n = «true»;'],
    [
      'a name that is declared twice, as two things, may be either',
      'int n; bool «n»; n = 1; n = true; if n then n = «u»;',
    ],
    ['a phrase of the wrong type is one', 'bool b; b = «1» + (2 + 3); b = «1» + «u»;'],
  ])('%s', (_, marked) => void expectFaults(plain, marked));

  test('a type error is no syntax error, and hides none', () => {
    const faults = expectFaults(plain, 'int n; if «1» + 2 then «u» = 1;');
    expect(faults.map(({ blindAlley, expected }) => [blindAlley.rule, expected])).toEqual([
      ['line 17', []],
      ['line 23', []],
    ]);
    expect(expectFaults(plain, 'int n; if 1 + 2 then n = «;»')[0].expected).toContain('NUMBER');
  });

  test('a syntax error stands before a last comment, and names what can be typed', () => {
    expectFaults(plain, 'int n; n = 1«» # and then?\n');
    const grammar = loadGrammar('%word tag\ns: "(", tag, ")".  tag: letter; tag, letter.  letter: "a"; "b"; "c"; "d".');
    expect(ended(grammar, '()').rejection.message).toBe('unexpected ")"; expected "a" to "d"');
  });

  test('there are at most as many as are asked for', () => {
    expectFaults(plain, '«u» = «v»; w = 1; int n; int n;', { maxErrors: 2 });
    expect(ended(plain, 'u = 1;'.repeat(30)).rejections).toHaveLength(20);
  });

  test('a type that a statement only hands on may be missed more than once', () => {
    const grammar = loadGrammar(`T :: int; bool.
      function: T keyword, body giving T.  int keyword: "int".  bool keyword: "bool".
      body giving T: EMPTY; body giving T, step giving T.  step giving T: "skip"; "return", T value.
      int value: "1".  bool value: "true".`);
    expectFaults(grammar, 'int return «true» skip return 1 return «true»');
  });

  test('what would be found through a hole is a hole, and a unit is part of its type', () => {
    const grammar = loadGrammar(`%token N /[a-z]/
      T :: num N; rec N.  FIELDS :: EMPTY; FIELDS N of T.  D :: EMPTY; D var N of T; D record N (FIELDS).
      s: items in EMPTY.
      items in D: EMPTY; "let", N, "=", T sum in D, ";", items in D var N of T.
      T sum in D: T atom in D.  num N sum in D: num N sum in D, "+", num N atom in D.
      num N atom in D: "1", N.  rec N atom in D: "new", N.
      T atom in D: N, where D has var N of T; rec N1 atom in D, ".", N, where D has record N1 (FIELDS), where N of T in FIELDS.
      where D var N of T has var N of T: EMPTY.  where D record N (FIELDS) has record N (FIELDS): EMPTY.
      where N of T in FIELDS N of T FIELDS2: EMPTY.`);
    expectFaults(grammar, 'let a = «u»; let b = a.x.y;');
    expect(expectFaults(grammar, 'let a = 1 m + «1 s»;')[0].message).toContain(
      '“num "m" atom in” does not produce "1 s"',
    );
  });

  test('a check of a whole list fails at each element that is wrong', () => {
    const grammar = loadGrammar(`%token N /[a-z]/ \n %different where N1 is not N2 \n L :: EMPTY; L N.
      s: L list, where L is distinct.  EMPTY list: EMPTY.  L N list: L list, N.
      where EMPTY is distinct: EMPTY.  where L N is distinct: where L is distinct, where N is new to L.
      where N is new to EMPTY: EMPTY.  where N1 is new to L N2: where N1 is not N2, where N1 is new to L.`);
    expectFaults(grammar, 'a b «a» c «b» «a»');
  });

  test('of declarations that each exclude the other, the first is right', () => {
    const grammar = loadGrammar(`%token N /[a-z]/ \n %different where N1 is not N2 \n L :: EMPTY; L N.
      s: L list in L.  EMPTY list in L: EMPTY.  L1 N list in L: L1 list in L, N definition in L.
      N definition in L: N, where N is at most once in L.
      where N is at most once in L: where N is new to L.
      where N is at most once in L1 N L2: where N is new to L1 L2.
      where N is new to EMPTY: EMPTY.  where N1 is new to L N2: where N1 is not N2, where N1 is new to L.`);
    expectFaults(grammar, 'a b «a» c «b» «a»');
  });

  test('where the syntax leaves a choice, each is found in the reading that was meant', () => {
    const lines = ['while n:', '    pass', '  n = 1', 'if x:', '    pass', '    pass', ' pass', 'pass', ''].join('\n');
    const linesOf = (text) => ended(shipped('indent'), text).rejections.map(({ line }) => line);
    expect(linesOf('if a:\n  if b:\n    x = 1\n   y = 2\n  z = 3\n w = 1\n')).toEqual([4, 6]);
    expect(linesOf(lines + lines)).toEqual([3, 7, 11, 15]);
    expect(linesOf(`${lines}${'pass\n'.repeat(300)}${lines}`)).toEqual([3, 7, 311, 315]);
  });

  test('the reason names a metanotion as narrow as it is, and none for a value that it leaves out', () => {
    const notionOf = (text) => ended(shipped('pl0'), text).rejection.blindAlley.notion;
    expect(notionOf('procedure p; ; ! p.')).toBe('where "p" is a VALUE in new procedure "p"');
    expect(notionOf('var alpha, beta, gamma, delta; ! p.')).toBe('where "p" is a VALUE in …');
  });

  test('a predicate that never ends hides no other fault', () => {
    const grammar = loadGrammar(`N :: i; N i.  s: EMPTY; s, "x", where never; s, "y", i grows.
      where never: where absurd.  where absurd: N fails.  ii fails: iii fails.  N grows: N i grows; N ii grows.`);
    expect(ended(grammar, `x${'y'.repeat(30)}x`).rejections).toHaveLength(2);
  });
});

describe('%message', () => {
  test('the first line that fits wins, if its condition holds', () => {
    const lines = `%message "{NAME} is {MEANING2}, not {MEANING1}", where NAME means MEANING1 in DECS, where NAME means MEANING2 in DECS
      %message "no {NAME}", where NAME means MEANING in DECS`;
    const text = 'type T; T t; int n; n = t; n = u;';
    expect(messagesOf(lines, text)).toEqual(['t is named T, not int', 'no u']);
    expect(ended(loadGrammar(`${lines}\n${RULES}`), text).rejection.blindAlley.reason).toBe(messagesOf('\n', text)[0]);
  });

  test('the goals above are tried in turn, each with its own text', () => {
    const lines = '%message "bad text", program\n%message "bad {text}", statement in DECS';
    expect(messagesOf(lines, 'int n; n =\n  u ; int n;')).toEqual(['bad n = u', 'bad text']);
  });

  test('a phrase is read over the same text, whatever other faults that has', () => {
    const lines = '%message "{text} is {TYPE2}", TYPE1 sum in DECS, TYPE2 sum in DECS';
    expect(messagesOf(lines, 'bool b; b = 1;')).toEqual(['1 is int']);
    const other = '%message "{text} is a sum of {TYPE2}", TYPE1 primary in DECS, TYPE2 sum in DECS';
    expect(messagesOf(other, 'bool b; if 12 then b = b;')).toEqual(['12 is a sum of int']);
  });

  test('names are spelled as in the program, and stay text', () => {
    const rules = '%token W /\\S+/\n%ignore-case\ns: W, W1, where W pairs W1.\nwhere W pairs W: EMPTY.';
    expect(messagesOf('%message "{W}/{W1}", where W pairs W1', 'A$&{W1} "b\'', rules)).toEqual(['A$&{W1}/"b\'']);
  });

  test('the failed member of a predicate with one rule comes first', () => {
    const rules = 'N :: i; N i.  s: N marks, N is fine.  i marks: "x".  N i marks: N marks, "x".\n';
    const checks = 'N is fine: N is big, N is small.  N i is big: EMPTY.  ii is small: EMPTY.';
    const lines = '%message "other", N is fine\n%message "too few", N is big\n%message "too many", N is small';
    expect(['x', 'xxx'].flatMap((text) => messagesOf(lines, text, rules + checks))).toEqual(['too few', 'too many']);
  });

  test('a condition that never ends costs its message only', () => {
    const lines = '%message "never", where NAME is new to DECS, i grows\n%message "twice", where NAME is new to DECS';
    expect(messagesOf(lines, 'int n; int n;', `${RULES} N :: i; N i. N grows: N i grows; N ii grows.`)).toEqual([
      'twice',
    ]);
  });
});

function nodesOf(root) {
  const nodes = [];
  for (const stack = [root]; stack.length > 0;) stack.push(...nodes[nodes.push(stack.pop()) - 1].children.toReversed());
  return nodes;
}

describe('the tree', () => {
  const treeOf = (text, grammar = plain) => ended(grammar, text, { tree: true }).tree;

  test('stands in the input as it was given, with no layout at the ends of a node', () => {
    const input = '\ufeff# 😀\r\nint n; # one\r\nn = n  +  1 # two\r\n;\r\n# end';
    const nodes = nodesOf(treeOf(input));
    expect(nodes.filter(({ from, to, text }) => input.slice(from, to) !== text || text !== text.trim())).toEqual([]);
    expect(nodes.flatMap(({ head, text }) => (head ? [] : text)).join(' ')).toBe('int n ; n = n + 1 ;');
    const sum = nodes.find(({ head }) => head === 'TYPE sum in DECS');
    expect(sum).toMatchObject({ text: 'n  +  1', rule: 'line 17', alternative: 1, notion: 'int sum in DECS' });
    expect(nodes[0].text).toMatch(/^int[^]*;$/);
  });

  test('a value falls into the parts of its metarule', () => {
    const [rest, name, open, meaning, close] = treeOf('type T; T x;').bindings.DECS.parts;
    expect([rest.text, name.token, open, close]).toEqual(['"T" (type)', 'x', '(', ')']);
    expect(meaning.parts[0].parts).toMatchObject(['named', { metanotion: 'NAME', token: 'T' }]);
  });

  test('a name that is spelled twice has its own places each time', () => {
    const names = nodesOf(treeOf('var xy; use xy;', shipped('declared'))).filter(({ head }) => head === 'y name');
    expect(names.map(({ from, children }) => [from, children[0].to])).toEqual([
      [5, 6],
      [13, 14],
    ]);
  });

  test('each answer keeps its own', () => {
    const answers = [
      ...parse(loadGrammar('N :: i; ii.  s: N a, N1 a.  i a: "x".  ii a: "xx".'), 'xxx', { tree: true }),
    ];
    expect(answers.map(({ tree }) => `${tree.bindings.N.text} ${tree.children[0].text}`).sort()).toEqual([
      'i x',
      'ii xx',
    ]);
  });

  test('is there around the faults, with no value made up', () => {
    const variables = nodesOf(treeOf('int n; u = 1; n = 2;')).filter(({ head }) => head === 'TYPE variable in DECS');
    expect(variables.map(({ notion }) => notion)).toEqual(['TYPE variable in DECS', 'int variable in DECS']);
    expect(treeOf('int n; n =')).toBeUndefined();
  });

  test('as flat lists it grows as the input does, however deep it is', () => {
    const name = (k) => `v${[...k.toString(4)].map((digit) => 'abcd'[digit]).join('')}`;
    const flat = (count) => flatTree(treeOf(Array.from({ length: count }, (_, k) => `int ${name(k)};`).join('')));
    const { nodes, values } = flat(1);
    expect(nodes[nodes[0].children[0]].children.map((at) => nodes[at].text)).toEqual([undefined, undefined, 'va', ';']);
    expect(values[values[nodes[0].bindings.DECS].parts[1]]).toEqual({ metanotion: 'NAME', parts: [], token: 'va' });
    expect(JSON.stringify(flat(3000)).length).toBeLessThan(12 * JSON.stringify(flat(300)).length);
  });
});

describe('declarations', () => {
  /** A digit after a name is no part of the text. Names with one digit belong together, and `!` marks their declaration. */
  test.each([
    [
      'pl0',
      'var x!1, y!2;\r\nprocedure p!3; var X!4; x4 := y2 + lost;\r\nprocedure q; var x!5; x5 := y2;\r\nbegin x1 := y2; call p3; call y2 end.',
    ],
    ['declared', 'var x!1; var xy!2; use xy2; use x1;'],
    ['xml', '<a!1><a!2></a2></a1>'],
    [
      'minijava',
      `class M { public static void main(String[] a) { B1 b!2; b2 = new B1(); b2 = b2.f3(); } }
      class B!1 extends A4 { public B1 g() { B1 b!5; return b5; } public B1 h() { B1 b!6; return b6; } }
      class A!4 { B1 b!7; public B1 f!3() { return b7; } }`,
    ],
  ])('%s', (name, marked) => {
    const names = [];
    let removed = 0;
    const text = marked.replace(/([a-z]+)(!?)(\d)/gi, (all, word, mark, group, at) => {
      names.push({ group, declares: mark !== '', stretch: { from: at - removed, to: at - removed + word.length } });
      removed += all.length - word.length;
      return word;
    });
    const search = ended(shipped(name), text, { tree: true });
    for (const { group, stretch } of names) {
      const of = (declares) =>
        names.flatMap((each) => (each.group === group && each.declares === declares ? each.stretch : []));
      expect([search.declarationOf(stretch.from), search.usesOf(stretch.to)]).toEqual([of(true)[0], of(false)]);
    }
    expect(search.declarationOf(text.indexOf('lost'))).toBeUndefined();
  });
});

test('what a look-up has found is not taken for the declaration', () => {
  const grammar = loadGrammar(`%token N /[a-z]/ \n DEF :: enum N.  DEFS :: EMPTY; DEFS DEF.
    s: DEFS items in DEFS.  EMPTY items in DEFS: EMPTY.  DEFS1 enum N items in DEFS: DEFS1 items in DEFS, "+", N.
    DEFS1 items in DEFS: DEFS1 items in DEFS, N, where N is DEF of DEFS.  where N is enum N of DEFS1 enum N DEFS2: EMPTY.`);
  const search = ended(grammar, 'a a +a', { tree: true });
  expect(search.usesOf(5).map(({ from }) => from)).toEqual([0, 2]);
});

describe('ambiguity', () => {
  const placesOf = (rules, text) =>
    ended(loadGrammar(rules), text, { ambiguity: true }).ambiguities.map(
      ({ column, endColumn, rules }) => `${text.slice(column - 1, endColumn - 1)} ${rules}`,
    );

  test('each smallest phrase is told, with its two rules', () => {
    const rules = 's: e; s, ";", e.  e: "x".\ne: e, "+", e. (A)\ne: "-", e. (B)';
    expect(placesOf(rules, 'x+x; x+x+x; -x+x').map((each) => each.replace('B,A', 'A,B'))).toEqual([
      'x+x+x A,A',
      '-x+x A,B',
    ]);
  });

  test('a reading counts only if the rest of the text can go with it', () => {
    const rules = 'T :: int; real.  s: T v, "=", T v.\nint v: "1". (I)\nreal v: "1"; "1.0". (R)';
    expect(placesOf(rules, '1=1')).toEqual(['1 I,R', '1 I,R']);
    expect(placesOf(rules, '1=1.0')).toEqual([]);
  });
});
