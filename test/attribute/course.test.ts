// What a compiler course needs: fresh names, precedence, `let`, computed messages and sequences.
import { describe, expect, test } from 'vitest';
import {
  classify,
  evaluate,
  loadAttributeGrammar,
  printAttributeGrammar,
  printEvaluator,
  sentences,
  trace,
} from '../../src/attribute/index.js';
import { Project } from '../../src/editor/index.js';
import { errorsOf, shipped, takers } from './shipped.js';

const load = loadAttributeGrammar;

/** The value, or else the first error. Every backend must give it, and so must the grammar once it is printed. */
function outcome(grammar, input) {
  const runs = [...takers(grammar).map((backend) => [grammar, backend]), [load(printAttributeGrammar(grammar))]];
  const [first, ...others] = runs.map(([one, backend]) => {
    const { text, diagnostics } = evaluate(one, input, { backend });
    return diagnostics.length === 0 ? text : `${diagnostics[0].column}: ${diagnostics[0].message}`;
  });
  for (const other of others) expect(other).toBe(first);
  return first;
}

describe('fresh names', () => {
  const nested = load(`
    S → "(" S1 S2 ")" { S1.up = newlabel(); S2.up = S1.up; S.v = node(newtemp(), S.up, S1.v, S2.v, newtemp()) }
      | "x"           { S.v = leaf(S.up, if false then newtemp() else newtemp()) }
    start P
    P → S             { S.up = newlabel(); P.v = S.v }`);

  test('are numbered as the nodes end, one for each call, whether or not it is evaluated', () => {
    expect(takers(nested)).toHaveLength(7);
    expect(outcome(nested, '((xx)x)')).toBe('node(t9,L3,node(t5,L2,leaf(L1,t2),leaf(L1,t4),t6),leaf(L2,t8),t10)');
  });

  test('leave the class of a grammar as it is, and are the same when watched', () => {
    expect(classify(nested).lAttributed.holds).toBe(true);
    for (const backend of takers(nested))
      expect([...trace(nested, 'x', { backend }).events].at(-1).evaluation.text).toBe('leaf(L1,t2)');
  });

  test.each([
    ['S → ε { S.v = [newtemp, new Temp(), new Label()] }', '[t1,t2,L1]'],
    ['S → ε { S.v = let t = newtemp() in [t, t, newtemp()] }', '[t1,t1,t2]'],
    ['S → A* { A.in = newlabel(); S.v = A.v }  A → "a" { A.v = A.in + newtemp() }', '[L1t1,L1t2]', 'aa'],
    ['S → ε { where newtemp() <> S.v; S.v = newtemp(); output "at"(newtemp()) }', 'at t3\nv = t1'],
    ['operation newtemp() = 7  S → ε { S.v = newtemp() }', '7'],
  ])('in %s', (text, value, input = '') => expect(outcome(load(text), input)).toBe(value));

  test('are told apart in the functions that demand prints', () => {
    const grammar = load('S → A { A.i = newtemp(); S.v = f(A.i, A.v, newtemp()) }  A → ε { A.v = A.i }');
    expect(printEvaluator(grammar)).toContain('f(newtemp1(), Av(t1)(newtemp1()), newtemp2())');
  });

  test('are one name for each use of a variable in an extended grammar', () => {
    const grammar = load(
      `vocabulary <s ↑ Term> variables T : Name
       rules <s ↑ [newlabel(), T, T]> ::= "a" evaluate T ← newtemp()`,
      'g.eag',
    );
    expect(outcome(grammar, 'a')).toBe('[L1,t1,t1]');
  });

  test('are checked by conditions on the tree that other conditions choose', () => {
    const text = `S → A { A.t = newtemp(); where A.long } A → "a" B { A.long = true } | B "a" { A.long = false }
      B → "a" { where B.t = NAME }`;
    expect(outcome(load(text.replace('NAME', '"t1"')), 'aa')).toBe('');
    expect(outcome(load(text.replace('NAME', '"t2"')), 'aa')).toMatch(/^2: B.t = "t2" does not hold; found "t1"/);
  });

  test.each([
    ['S → ε { S.v = newtmp() }', '1:15: there is no operation newtmp(); did you mean newtemp?'],
    ['S → ε { S.v = gensym() }', '1:15: there is no operation gensym(); a term with no operands'],
    ['operation f(x) = x + newtemp()\nS → ε', '1:18: only a production can call newtemp()'],
    ['circular v from newlabel()\nS → ε { S.v = 1 }', '1:17: only a production can call newlabel()'],
  ])('%j is refused', (text, error) => expect(errorsOf(() => load(text))).toEqual([expect.stringContaining(error)]));
});

describe.each([
  ['the table', ''],
  ['the general parser', '| A "!" "1" { S.v = 1 } | B "!" "2" { S.v = 2 }  A → "?"  B → "?"'],
])('precedence, by %s,', (parser, more) => {
  const grammarWith = (dangling) =>
    load(`token id = /[a-z]/  token mulop = /[*\\/]/
      ${dangling}
      %nonassoc "<"
      %left + -
      %left mulop
      %right NEG
      %right '^'
      S → "if" E "then" S1           { S.v = when(E.v, S1.v) }
        | "if" E "then" S1 "else" S2 { S.v = either(E.v, S1.v, S2.v) }
        | E ${more}
      E → E1 "<" E2         { E.v = "(" + E1.v + "<" + E2.v + ")" }
        | E1 ("+" | "-") E2 { E.v = "(" + E1.v + "±" + E2.v + ")" }
        | E1 mulop E2       { E.v = "(" + E1.v + mulop.text + E2.v + ")" }
        | E1 "^" E2         { E.v = "(" + E1.v + "^" + E2.v + ")" }
        | "-" E1 %prec NEG  { E.v = "(-" + E1.v + ")" }
        | id                { E.v = id.text }`);
  const grammar = grammarWith('%right "then" "else"');

  test('is applied there', () => expect(classify(grammar).lalr1.holds).toBe(parser === 'the table'));

  test.each([
    ['a - b + c', '((a±b)±c)'],
    ['a + b * c / d < e', '((a±((b*c)/d))<e)'],
    ['a ^ b ^ c', '(a^(b^c))'],
    ['- a * - b ^ c', '((-a)*(-(b^c)))'],
    ['a ^ - b + c', '((a^(-b))±c)'],
    ['a + b < c * d < e', '15: "<" cannot stand here: the declared precedence rules it out'],
    ['a + + b', '5: "+" cannot stand here: expected "-" or id'],
  ])('reads %s', (input, value) => expect(outcome(grammar, input)).toBe(value));

  test.each(['%right "then" "else"', '%nonassoc then\n%nonassoc else', '%nonassoc "else"'])(
    'gives an else to the nearest if under %j',
    (dangling) => expect(outcome(grammarWith(dangling), 'if a then if b then c else d')).toBe('when(a,either(b,c,d))'),
  );

  test('leaves ambiguous what it does not settle', () => {
    expect(errorsOf(() => evaluate(grammarWith(''), 'if a then if b then c else d'))[0]).toContain('ambiguous');
    expect(outcome(grammarWith(''), 'a - b - c')).toBe('((a±b)±c)');
  });
});

describe('precedence', () => {
  const SUMS = 'E → E1 "+" E2 { E.v = f(E1.v, E2.v) } | "1" { E.v = 1 }';

  test('settles an else in an option', () => {
    const grammar = load('%right "else"  S → "if" S1 ("else" S2)? { S.v = f(S1.v, S2.v) } | "x" { S.v = x }');
    expect(outcome(grammar, 'if if x else x')).toBe('f(f(x,[x]),[])');
  });

  test('stands in an extended grammar too', () => {
    const grammar = load(
      `%left "-"
       %right NEG
       vocabulary <e ↑ Integer> <n ↑ Integer> = /[0-9]/  variables N : Integer
       rules <e ↑ N1 - N2> ::= <e ↑ N1> "-" <e ↑ N2>
             <e ↑ -N> ::= "-" <e ↑ N> %prec NEG
             <e ↑ N> ::= <n ↑ N>`,
      'g.eag',
    );
    expect(outcome(grammar, '-8 - 2 - 1')).toBe('-11');
  });

  test('takes steps in proportion to the input', () => {
    const steps = (count) => evaluate(load(`%right "+" ${SUMS}`), `${'1+'.repeat(count)}1`).work.steps;
    expect(steps(10_000) / steps(1000)).toBeLessThan(10.1);
  });

  test('does not send the parser round a cycle of the grammar', () => {
    const grammar = load('%left "x"  S → A "x"  A → A1 %prec "x" | "a"');
    expect(evaluate(grammar, 'ax', { maxSteps: 1000 }).verdict).toBe('no');
  });

  test('lets derive give sentences that would be ambiguous', () => {
    expect([...sentences(load(`%left "+" ${SUMS}`), { limit: 3 })]).toEqual(['1', '1+1', '1+1+1']);
  });

  test.each([
    [`%left "+"\n%right "+"\n${SUMS}`, '2:8: "+" has a precedence already'],
    [`%left E\n${SUMS}`, '1:7: E is a nonterminal; only a terminal or a token has a precedence'],
    [`%left\n${SUMS}`, '2:1: expected a terminal in quotes, or a name, but found E'],
    ['%left UMINUS\nE → "-" %prec UMINOS', '2:15: UMINOS has no precedence; did you mean UMINUS?'],
    [`%token ID\n${SUMS}`, '1:1: there is no %token in an attribute grammar, only %left, %right, %nonassoc and %prec'],
  ])('%j is refused', (text, error) => expect(errorsOf(() => load(text))).toEqual([error]));

  test('of what the grammar lacks is warned of', () => {
    expect(load(`%left "+" "**" ${SUMS}`).warnings).toMatchObject([
      { message: '"**" stands in no production and no %prec' },
    ]);
  });

  test.each([
    [
      SUMS,
      'a shift/reduce conflict on "+" after E "+" E: shift for rule 1 (E → E1 "+" E2), or reduce by rule 1 (E → E1 "+" E2)',
      1,
    ],
    [
      'S → "(" A ")" | "(" B ")"\nA → "a"\nB → "a"',
      'a reduce/reduce conflict on ")" after "(" "a": reduce by rule 3 (A → "a"), or reduce by rule 4 (B → "a")',
      3,
    ],
    [
      'S → S1 | "a"',
      'a reduce/reduce conflict on the end of the input after S: accept, or reduce by rule 1 (S → S1)',
      1,
    ],
  ])('check names the conflict of %j', (text, reason, line) =>
    expect(classify(load(text)).lalr1).toEqual({ holds: false, reason, line }),
  );

  test('check counts what it settles', () =>
    expect(classify(load(`%left "+" ${SUMS}`)).lalr1).toEqual({ holds: true, settled: 1 }));
});

describe('let', () => {
  test('computes its value once, and keeps a last call last', () => {
    const grammar = load(`
      operation power(n) = if n = 0 then 1 else let half = power(n - 1) in half + half
      operation count(n, sum) = let m = n - 1 in if n = 0 then sum else count(m, let k = m + 1 in sum + k)
      S → ε { S.v = (power(64), 1 + count(100, 0)) }`);
    expect(evaluate(grammar, '', { maxSteps: 2000 }).text).toBe(`(${2n ** 64n},5051)`);
  });

  test('places a fault at the phrase that its variable came from', () => {
    const grammar = load('token id = /[a-z]/  S → "show" id { S.v = let name = id.text in {"a" → 1}[name] }');
    expect(outcome(grammar, 'show b')).toBe('6: "b" is not declared in {"a"→1} (rule 1, S)');
  });

  test('is typed in an extended grammar', () => {
    const eag = (body) => load(`vocabulary <s ↑ Integer> rules <s ↑ let n = 3 in ${body}> ::= "a"`, 'g.eag');
    expect(outcome(eag('n * n'), 'a')).toBe('9');
    expect(errorsOf(() => eag('"t" + n'))[0]).toContain('is in Name, but Integer is needed here');
  });

  test('captures no name in a printed evaluator', () => {
    const grammar = load('S → A { S.v = let t1 = 2 in t1 * A.v }  A → ε { A.v = 3 }');
    expect(printEvaluator(grammar)).toContain('let t1 = 2 in t1 * Av(t′1)');
    expect(printEvaluator(grammar, 'demand', 'lisp')).toContain('((LAMBDA (LETT1) (LIST (QUOTE TIMES) LETT1');
  });
});

describe('a message', () => {
  const saying = (condition) => load(`token id = /[a-z0-9]+/  S → id ":" id1 { where ${condition} }`);

  test.each([
    ['id.text = 1', '1: id.text = 1 does not hold; found "1"'],
    ['id.text = id1.text else "differ"', '5: differ: "1" against "b"'],
    ['id.text = "x" else "no " + id.text + " before " + id1.text', '1: no 1 before b'],
    ['id.text = "x" else wrong(id.text)', '1: wrong("1")'],
    ['id.text = "x" else "at " + 1 / 0', '1: id.text = "x" does not hold; found "1"'],
    ['1 / 0 = 1 else "at " + id.text', '1: division by zero'],
  ])('of %s', (condition, message) => expect(outcome(saying(condition), '1 : b')).toBe(`${message} (rule 1, S)`));

  test('is not needed where its condition holds', () => expect(outcome(saying('true else 1 / 0'), 'a:b')).toBe(''));

  test('may read a repetition, and goes by meanings under --term', () => {
    const grammar = load('S → A* { where false else "only " + length(A.v) }  A → "a" { A.v = 1 }');
    expect(evaluate(grammar, 'aa', { term: true }).diagnostics[0].message).toBe('only 2 (rule 1, S)');
  });

  test('is computed in an extended grammar too', () => {
    const grammar = load(
      `vocabulary <n ↑ Integer> = /[0-9]/  variables N : Integer
       rules <s> ::= <n ↑ N> where N < 5 else N + " is too large"
             <s> ::= "none"`,
      'g.eag',
    );
    expect(outcome(grammar, '7')).toBe('1: 7 is too large (rule 1, s)');
  });
});

describe('use sequences', () => {
  test.each([
    ['([10, 20] + [30])[3]', '30'],
    ['(has([1, f(2)], f(2)), has([], 1), has({1 → 2}, 1), {1 → 2}[1])', '(true,false,true,2)'],
    ['keys({b → 1, 10 → 2, a → 3, 9 → 4})', '[9,10,a,b]'],
    ['[5, 6][0]', '1: [5,6] has no element 0: they count from 1 to 2 (rule 1, S)'],
    ['[5, 6][3]', '1: [5,6] has no element 3: they count from 1 to 2 (rule 1, S)'],
    ['[][1]', '1: [] has no element 1 (rule 1, S)'],
  ])('%s', (formula, value) => expect(outcome(load(`use sequences S → ε { S.v = ${formula} }`), '')).toBe(value));

  test.each(['list + [k]', '[k] + list'])(
    'finds each element of a list grown by %s, without a walk along it',
    (grow) => {
      const grammar = load(`use sequences
      operation upTo(k, list) = if k = 0 then list else upTo(k - 1, ${grow})
      operation weigh(list, k, sum) = if k = 0 then sum else weigh(list, k - 1, sum + k * list[k])
      S → ε { S.v = weigh(upTo(10000, []), 10000, 0) }`);
      const weight = grow.startsWith('list') ? '166716670000' : '333383335000';
      expect(evaluate(grammar, '', { maxSteps: 200_000 }).diagnostics).toEqual([]);
      expect(evaluate(grammar, '').text).toBe(weight);
    },
  );

  test('is typed in an extended grammar', () => {
    const grammar = load(
      'use sequences vocabulary <s ↑ Name ↑ Boolean> rules <s ↑ keys({"k" → 1})[1] ↑ has([1], 2)> ::= "a"',
      'g.eag',
    );
    expect(outcome(grammar, 'a')).toBe('name = k\nboolean = false');
  });
});

test('the editor colours precedence, let and fresh names, and knows a token in a declaration', () => {
  const text = 'token op = /-/ %left op NEG  E → op E1 %prec NEG { E.in = let x = E1.in in x + newtemp() }';
  const words = (role) =>
    new Project('a.ag', text).files[0].spans
      .filter((span) => span.role === role)
      .map(({ from, to }) => text.slice(from, to));
  expect(words('keyword')).toEqual(['token', '%left', '%prec', 'let', 'in', 'newtemp']);
  expect(words('variable')).toEqual(['x', 'x']);
  expect(words('symbol')).toEqual(['op', 'op', 'NEG', 'E', 'op', 'E1', 'NEG', 'E', 'E1']);
});

describe('three-address code', () => {
  const grammar = shipped('three-address.ag');

  test('is LALR(1) and L-attributed, with no warning', () => {
    const { lalr1, lAttributed } = classify(grammar);
    expect([lalr1.holds, lAttributed.holds, grammar.warnings]).toEqual([true, true, []]);
  });

  test('jumps past what a condition need not test', () => {
    expect(outcome(grammar, 'if (x < 100 || x > 200 && x != y) x = -x * 2;').split('\n')).toEqual([
      '      if x < 100 goto L3',
      '      goto L2',
      'L2:   if x > 200 goto L1',
      '      goto L4',
      'L1:   if x != y goto L3',
      '      goto L4',
      'L3:   t1 = minus x',
      '      t2 = t1 * 2',
      '      x = t2',
      'L4:',
    ]);
  });

  /** Runs a listing, and gives the variables. */
  function run(listing) {
    const lines = listing.split('\n');
    const store = {};
    const value = (text) => (/^\d/.test(text) ? Number(text) : store[text]);
    const signs = { '+': (a, b) => a + b, '-': (a, b) => a - b, '<': (a, b) => a < b, '!=': (a, b) => a !== b };
    for (let next = 0; next < lines.length;) {
      const words = lines[next++].slice(6).split(' ');
      const [first, a, sign, b] = words[1] === '=' ? words.toSpliced(1, 1) : words;
      const result = sign in signs ? signs[sign](value(a), value(b)) : value(a);
      if (first === 'goto' || (first === 'if' && result))
        next = lines.findIndex((line) => line.startsWith(`${words.at(-1)}:`));
      else if (words[1] === '=') store[first] = result;
    }
    return store;
  }

  test('computes what the program does', () => {
    const program = `a = 84; b = 18; n = 0;
      while (a != b && !(false || 100 < n)) { n = n + 1; if (true) if (a < b) b = b - a; else a = a - b; }
      r = a - n - 1;`;
    expect(run(outcome(grammar, program))).toMatchObject({ a: 6, b: 6, n: 6, r: -1 });
  });
});
