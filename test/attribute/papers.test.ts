// What the three papers print, and what the shipped grammars make of it.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  automatonProtocol,
  classify,
  evaluate,
  loadAttributeGrammar,
  printEvaluator,
  trace,
} from '../../src/attribute/index.js';
import { runLisp } from './lisp.js';
import { Tree } from '../../src/attribute/parsing/tree.js';
import { errorsOf, shipped, takers } from './shipped.js';

function evaluated(grammar, input, backend) {
  const watched = trace(grammar, input, { backend });
  return [...watched.events]
    .filter(({ kind }) => kind === 'evaluate')
    .map(({ instance }) => watched.instance(instance))
    .map(({ name, node }) => `${name}.${watched.node(node).symbol}`);
}

const classesOf = (grammar) => Object.entries(classify(grammar)).flatMap(([name, { holds }]) => (holds ? [name] : []));

describe('Takeda and Katayama', () => {
  const [knuth, fig4, fig5] = ['knuth-binary.ag', 'takeda-fig4.ag', 'takeda-fig5.ag'].map(shipped);

  test.each(takers(knuth))('Fig. 2 is 13.25 by %s', (backend) => {
    expect(evaluate(knuth, '1101.01', { backend }).text).toBe('13.25');
  });

  test('the recursive functions are those of Fig. 6(a)', () => {
    expect(printEvaluator(knuth).replace(/\n +/g, ' ').split('\n')).toEqual([
      'Bv = λt. λs. [prod(t) = 1 → 0, prod(t) = 2 → 2 ^ s]',
      'Lv = λt. λs. [prod(t) = 3 → Bv(t1)(s), prod(t) = 4 → Lv(t1)(s + 1) + Bv(t2)(s)]',
      'Ll = λt. λs. [prod(t) = 3 → 1, prod(t) = 4 → Ll(t1)(s + 1) + 1]',
      'Nv = λt. [prod(t) = 5 → Lv(t1)(0), prod(t) = 6 → Lv(t1)(0) + Lv(t2)(h1(t))]',
      'h1 = λt. [-Ll(t2)(h1(t))]',
    ]);
  });

  test("Fig. 4's tree is circular, and two backends find its meaning all the same", () => {
    expect(classify(fig4).noncircular).toMatchObject({
      holds: false,
      reason: 'where S derives "a b", rule 1 has the cycle b.A → y.A → a.B → y.B → b.A',
    });
    expect(takers(fig4)).toEqual(['demand', 'fixpoint']);
    for (const backend of takers(fig4)) expect(evaluate(fig4, 'ab', { backend }).text).toBe('c');
    expect(errorsOf(() => evaluate(fig4, 'ab', { backend: 'graph' }))[0]).toMatch(/cannot be used.*noncircular.*cycle/);
  });

  test("on Fig. 5(c), procedures compute b and demand doesn't", () => {
    expect(evaluate(fig5, '24').text).toBe('f(g(2))');
    expect(evaluated(fig5, '24', 'demand')).toEqual(['y.B', 'z.A', 'r.S']);
    expect(evaluated(fig5, '24', 'procedures')).toEqual(['c.A', 'a.B', 'x.B', 'b.B', 'y.B', 'z.A', 'r.S']);
  });

  test('the procedures are those of Fig. 5(b)', () => {
    const listing = printEvaluator(fig5, 'procedures').replace(/\s+/g, ' ');
    expect(listing).toContain('proc Sr(t, var r.S); c.A ← 1; call Az(c.A, t1, z.A); r.S ← f(z.A) end;');
    expect(listing).toContain(
      'proc Az(c.A, t, var z.A); case prod(t) of ' +
        '2: begin a.B ← c.A; call Bx(a.B, t1, x.B); b.B ← x.B; call By(b.B, t1, y.B); z.A ← g(y.B) end; ' +
        '3: begin b.B ← c.A; call By(b.B, t1, y.B); a.B ← y.B; call Bx(a.B, t1, x.B); z.A ← x.B end end end;',
    );
    expect(listing).toContain('proc By(b.B, t, var y.B); case prod(t) of 4: y.B ← 2; 5: y.B ← b.B end end;');
  });

  test('Fig. 5 is absolutely noncircular, and no better', () => {
    expect(classesOf(fig5)).toEqual(['absolutelyNoncircular', 'noncircular', 'll1', 'lalr1']);
  });

  test('the fixpoint takes as many iterations as the longest chain of dependencies has links', () => {
    // s.L, s.B, v.B, v.L, v.N
    expect(evaluate(knuth, '1', { backend: 'fixpoint' }).work.passes).toBe(5);
  });
});

describe('Watt and Madsen', () => {
  const pascal = shipped('pascal-subset.eag');
  const inBlock = (statement) => `var n: integer; a: array [1..2] of integer;
procedure p(var k: integer; c: boolean); var b: boolean; begin k := 1 end; begin
${statement} end.`;

  test('Appendix A needs two passes, because of rule 20', () => {
    const classes = classify(pascal);
    expect([classes.passes.count, classes.lAttributed.reason]).toEqual([2, expect.stringContaining('rule 20')]);
  });

  test.each(takers(pascal))('%s translates a call of a procedure that is declared later', (backend) => {
    const program = `var n: integer;
      procedure p(k: integer); var n: boolean; begin q(k, k) end;
      procedure q(k: integer; var r: integer); var b: boolean; begin while k <> n do r := 1 end;
      begin p(2) end.`;
    expect(evaluate(pascal, program, { backend }).text.replaceAll('\n', '; ')).toBe(
      'program; declare 0 n variable(integer); ' +
        'procedure 0 p; declare 1 k formal(value(integer)); declare 1 n variable(boolean); ' +
        'name 1 k; valueparameter; name 1 k; varparameter; name 0 q; call; endprocedure; ' +
        'procedure 0 q; declare 1 k formal(value(integer)); declare 1 r formal(var(integer)); declare 1 b variable(boolean); ' +
        'while 0; name 1 k; name 0 n; dyadic unequal integer integer; do 0; name 1 r; number 1; store integer; od 0; ' +
        'endprocedure; number 2; valueparameter; name 0 p; call; endprogram',
    );
  });

  test.each([
    ['m := 1', 1, /^"m" is not declared .*rule 19/],
    ['n := true', 6, /integer against boolean \(rule 3/],
    ['while n do n := 1', 7, /must be boolean; found integer \(rule 8/],
    ['if a = a then n := 1 else n := 2', 9, /first type .* found array\(1,2,integer\) \(rule 17a/],
    ['p(n + 1, true)', 3, /found var\(integer\) \(rule 10a/],
    ['p(n, n)', 6, /boolean against integer \(rule 10a/],
    ['p(n)', 3, /found \[var\(integer\),value\(boolean\)\] \(rule 9a/],
    ['n(1)', 1, /must be procedure\(PLAN\); found variable\(integer\)/],
    ['n[1] := 1', 1, /must be array\(LB, UB, TYPE\); found integer/],
    ['n := ', 7, /"end" cannot stand here: expected .*name or integer number/],
  ])('%s is rejected at its place, with the rule and the values', (statement, column, message) => {
    const { verdict, diagnostics } = evaluate(pascal, inBlock(statement));
    expect([verdict, diagnostics[0]]).toMatchObject([
      'no',
      { line: 3, column, message: expect.stringMatching(message) },
    ]);
  });

  test('a name that is declared twice is blamed on its second declaration', () => {
    const [error, note] = evaluate(pascal, 'var n: integer;\nm: integer;\nn: boolean; begin n := 1 end.').diagnostics;
    expect(error).toMatchObject({ line: 3, column: 1, message: expect.stringMatching(/^"n" is declared twice/) });
    expect(note).toMatchObject({ file: 'pascal-subset.eag', excerpt: expect.stringContaining('DECLS ∪ DECL') });
  });

  test('the graph backend calls back for each output symbol, and only for a sentence', () => {
    const symbols = [];
    const options = { backend: 'graph', onOutput: (...symbol) => symbols.push(symbol) };
    evaluate(shipped('two-registers.eag'), 'x: x * y', options);
    evaluate(shipped('two-registers.eag'), 'x, y: x * y', options);
    expect(symbols.filter(([name]) => name !== ';')).toEqual([
      ['LOAD', ['a', '101']],
      ['STORE', ['a', '1']],
      ['LOAD', ['b', '100']],
      ['MPY', ['1']],
    ]);
  });
});

describe('Noll and Vogler', () => {
  const binary = shipped('binary-ll1.ag');

  test.each(takers(binary))('%s gives the term of Fig. 15, and its value', (backend) => {
    expect(evaluate(binary, '1', { backend, term: true }).text).toBe('add(exp(dec(inc(zero))),zero)');
    expect(evaluate(binary, '1101', { backend }).text).toBe('13');
  });

  test('the programs are those of Example 5.2', () => {
    const copy = (i) => `COPY(2); PUSH(p,ε,1); TOP(p,${i});`;
    const longer = (i) =>
      `${copy(i)} PUSH(l,2,1); MKNODE(inc); TOPCON(1); TOP(l,${i}); ` +
      `PUSH(v,1,1); PUSH(v,2,1); MKNODE(add); TOPCON(2); TOP(v,${i});`;
    const empty = (i) => `${copy(i)} MKNODE(zero); TOP(l,${i}); MKNODE(zero); TOP(v,${i});`;
    const resolve = 'PUSH(l,1,3); PUSH(p,1,3); MKREF(2);';
    const programs = printEvaluator(binary, 'automaton')
      .replace(/[⟨⟩"]/g, '')
      .matchAll(/act\((.*?)\) = (.*)/g);
    expect(Object.fromEntries(Array.from(programs, ([, top, program]) => [top, program]))).toEqual({
      '[S → . L]γ': 'MKAPP(2); TOP(p,ε); MKNIL; PUSH(p,ε,3); JOIN(2); MKNODE(dec); TOPCON(1); PUSH(p,ε,3); JOIN(1);',
      '[L → . B L]γ': 'PUSH(p,ε,1); TOP(p,ε);',
      '[L → B . L]γ': 'PUSH(p,ε,1); MKNODE(dec); TOPCON(1); TOP(p,ε);',
      '[B → . 0]γ': 'COPY(1);',
      '[B → . 1]γ': 'COPY(1);',
      '[L → B L .][S → . L]': `${longer(1)} ${resolve}`,
      '[L → B L .][L → B . L]': longer(2),
      '[L → .][S → . L]': `${empty(1)} ${resolve}`,
      '[L → .][L → B . L]': empty(2),
      '[B → 0 .][L → . B L]': `${copy(1)} MKNODE(zero); TOP(v,1);`,
      '[B → 1 .][L → . B L]': `${copy(1)} PUSH(p,ε,1); MKNODE(exp); TOPCON(1); TOP(v,1);`,
      '[S → L .][→ . S]': 'PUSH(v,1,1); TOP(v,ε);',
      '[→ S .][→ . S]': 'PUSH(v,ε,1); TOP(v,ε);',
    });
  });

  test('the protocol shows an open reference made and resolved', () => {
    const lines = [...automatonProtocol(binary, '1', { term: true })].map((line) => line.trim());
    const moves = lines.flatMap((line) => /^\d+\. (\w+)/.exec(line)?.[1] ?? []);
    expect(moves.join(' ')).toBe('mod push push push mod pop push pop pop pop pop');
    expect(lines).toContain('⟨p,ε⟩ = app(dec(nil),nil)');
    expect(lines.at(-1)).toBe('⟨v,ε⟩ = add(exp(app(dec(ref(inc(zero))),ref(inc(zero)))),zero)');
  });

  test.each(['one-pass', 'automaton'])('%s begins with the schematic approximation dec(⟨l⟩)', (backend) => {
    const [first] = [...trace(binary, '1', { backend }).events];
    expect(first).toMatchObject({ kind: 'approximate', text: 'dec(⟨l.L⟩)' });
  });

  test('a grammar that is not LL(1) is refused with its conflict', () => {
    const [error] = errorsOf(() => evaluate(shipped('knuth-binary.ag'), '1', { backend: 'automaton' }));
    expect(error).toMatch(/LL\(1\), but rule 3 \(L → B\) and rule 4 \(L1 → L2 B\) conflict on "0"$/);
  });
});

describe('the printed evaluators', () => {
  test("in LISP give Takeda and Katayama's Fig. 6(c)", () => {
    const lisp = printEvaluator(shipped('knuth-binary.ag'), 'demand', 'lisp');
    expect(runLisp(lisp, '(EVAL (NV (QUOTE (6 (4 (4 (4 (3 (2)) (2)) (1)) (2)) (4 (3 (1)) (2))))) NIL)')).toBe(13.25);
  });

  test('capture no name', () => {
    const grammar = loadAttributeGrammar(`S → A { A.t = 1; A.t1 = t; A.Av = prod; S.v = A.v }
      A → "a" { A.v = f(A.t, t, A.t1, A.Av) } | "b" { A.v = 0 }`);
    expect(printEvaluator(grammar).split('\n').slice(0, 2)).toEqual([
      'Sv = λt′′. [Av′(t′′1)(1, t, prod)]',
      'Av′ = λt′′. λt′ t1 Av. [prod′(t′′) = 2 → f(t′, t, t1, Av),',
    ]);
  });

  test("have Noll and Vogler's δ of Example 2.1, and the configurations of Figure 13", () => {
    const binary = shipped('binary-ll1.ag');
    expect(printEvaluator(binary, 'automaton', 'transitions').split('\n')).toEqual(
      expect.arrayContaining([
        'δ(q⁰, a, [→ . S][→ . S]) = (q_a, mod, [→ . S])',
        'δ(q_$, ε, [S → . L]γ) = (q_$, push, [L → .])',
        'δ(q_"0", a, [B → . "0"]γ) = (q_a, mod, [B → "0" .])',
        'δ(q_$, ε, [→ S .][→ . S]) = (qᶠ, pop, [→ S .])',
      ]),
    );
    expect([...automatonProtocol(binary, '1')].slice(0, 3).map((line) => line.replace(/ +/g, ' '))).toEqual([
      '0. q⁰ 1$ [→ . S][→ . S]',
      '1. mod q_"1" $ [→ . S][→ . S]',
      '2. push q_"1" $ [S → . L][→ . S][→ . S]',
    ]);
  });
});

test('graph translates by a shipped extended grammar without a tree, and makes one only to place errors', () => {
  const reduce = vi.spyOn(Tree.prototype, 'reduce');
  onTestFinished(() => reduce.mockRestore());
  const run = (input) => evaluate(shipped('typed-lists.eag'), input, { backend: 'graph' });
  expect(run('a: [int]; head a = head a').text).toBe('load a\nhead\nload a\nhead\nequal int');
  expect(reduce).not.toHaveBeenCalled();
  expect(run('a: [int]; head a = a').diagnostics[0]).toMatchObject({ line: 1, column: 20 });
  expect(reduce).toHaveBeenCalled();
});
