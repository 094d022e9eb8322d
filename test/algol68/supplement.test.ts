import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadGrammar, parse, prove, saveDerivation, verify } from '../../src/index.js';
import { wgram } from '../wgram.js';

const REPORT = '../shared/outside/algol68/rules.wg';
const content = readFileSync('wgrammars/algol68.wg', 'utf8');
const added = (rules) => loadGrammar(rules, 'report.wg', { with: ['algol68'], include: (name) => ({ name, content }) });

test('alone, it says how to use it', () => {
  expect(wgram(['check', 'algol68'])).toMatchObject({ status: 2, stderr: expect.stringContaining('--with algol68') });
  expect(wgram([]).stdout).toContain('wgram parse report.wg --with algol68');
});

test.each(['CO', 'COMMENT', 'PR', 'PRAGMAT'])('a pragment that %s ends may hold every other bold word', (end) => {
  const [line] = new RegExp(`^%token UN${end} .*`, 'm').exec(content);
  const pattern = loadGrammar(`${line}\nstart: UN${end}.`).tokens.get(`UN${end}`);
  const words = [...`${end} `].flatMap((_, at) =>
    [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ09', ''].flatMap((mark) =>
      ['', end.slice(at), end.slice(at + 1)].map((rest) => end.slice(0, at) + mark + rest),
    ),
  );
  for (const word of words.filter((word) => /^[A-Z]/.test(word)))
    expect(pattern.longest(`${word} ${end} `, 0), word).toBe(word === end ? -1 : word.length + 1);
});

describe.skipIf(!existsSync(REPORT))("with the Report's rules", () => {
  const grammar = existsSync(REPORT) && added(readFileSync(REPORT));
  const spelled = (notion) => notion.replace(/'(\w+)'/g, (_, tag) => tag.replace(/./g, 'letter $& '));
  const complex = "structured with real field 're' real field 'im' mode";
  const bits = "structured with row of boolean field 'long' letter aleph mode";

  test.each([
    ['indication long bits specifies MOID', [bits]],
    ["identifier 'longlongpi' has MODE", ['long long real']],
    ["identifier 'shortsqrt' has MODE", ['procedure with short real parameter yielding short real']],
    ["identifier 'longblank' has MODE", []],
    ['precedence of percent cum asterisk is PRIO', ['{7}i']],
    ['dyadic divided by takes integral and integral giving MOID', ['real']],
    ['dyadic plus takes long integral and long real giving MOID', ['long real']],
    ['dyadic plus takes integral and long real giving MOID', []],
    [`dyadic asterisk takes integral and ${complex} giving MOID`, [complex]],
    [`dyadic is less than takes real and ${complex} giving MOID`, []],
    ['dyadic plus cum becomes takes reference to integral and real giving MOID', []],
    ['dyadic divided by cum becomes takes reference to real and integral giving MOID', ['reference to real']],
    ["monadic bold 'leng' takes short real giving MOID", ['real']],
    ["monadic bold 'shorten' takes real giving MOID", ['short real']],
    [
      "monadic bold 'abs' takes structured with row of boolean field 'longlonglonglong' letter aleph mode giving MOID",
      ['long long long long integral'],
    ],
    ["monadic bold 'bin' takes long integral giving MOID", [bits]],
    [`set OUTTYPE holds row of ${complex}`, ['']],
    ["set OUTTYPE holds structured with reference to real field 'p' real field 'x' mode", []],
  ])('%s', (query, expected) => {
    const search = prove(grammar, spelled(query));
    const packed = (text) => text.replaceAll(' ', '');
    const answers = [...search].map(({ bindings }) => packed(bindings.MOID ?? bindings.MODE ?? bindings.PRIO ?? ''));
    expect(answers).toEqual(expected.map((notion) => packed(spelled(notion))));
    expect(search.exhausted).toBe(true);
  });

  test.each([
    ['(MODE L = STRUCT (INT v, REF L n); L a; v OF n OF a := 1)', []],
    ['(LONG # c # INT a; # d # SKIP # e #)', []],
    ['(MODE L = STRUCT (L n); SKIP)', [expect.stringMatching(/^19: mode L is not well formed/)]],
    ['(MODE F = REF INT; F n; x)', ['25: x is not declared']],
    ['(OP UPB = ([] INT a) INT: 1; [2] REAL r; UPB r)', ['46: r is REF [] REAL, but [] INT is needed here']],
    [
      '(INT a := # c # TRUE; sin(1, 2))',
      ['17: TRUE is BOOL, but INT is needed here', '23: wrong number of arguments: sin takes (REAL)'],
    ],
    ['(MODE P = PROC (P) P; P p = SKIP; p(p))', []],
    [`(${'REF '.repeat(20)}PROC (INT) VOID a; a(1))`, []],
    ['(INT i; ([] PROC VOID go = (a, b); go[1]; SKIP EXIT a: i EXIT b: i) := 1)', []],
    [
      `(MODE M = INT; ${[...'abcdefghijklmnop'].map((tag) => `M ${tag} := 1; ABS ${tag};`).join('')} z)`,
      ['273: z is not declared'],
    ],
    ['(INT a; a := NIL)', ['9: only INT can be assigned to a']],
    [
      '(MODE A = STRUCT (INT i); A a = NIL; SKIP)',
      ['27: mode A is STRUCT (INT i), but the value that it is given is a name'],
    ],
    ['(WHILE 1 DO SKIP OD)', ['8: 1 is INT, but BOOL is needed here']],
    ['(INT i; i AND 1)', ['11: no operator AND takes REF INT and INT']],
    ['(INT a; INT a; SKIP)', ['13: a is declared twice in one range']],
    ['(THING t; print(t))', ['2: mode THING is not declared']],
    ['(l: SKIP; INT b = 1; b)', ['11: a declaration cannot follow a label in its range']],
    [
      '(STRUCT (INT n, m) s := (1, 2, 3); s)',
      ['26: this display has the wrong number of fields for STRUCT (INT n, INT m)'],
    ],
    [
      '(MODE A = STRUCT (REF B b), B = STRUCT (REF A a, INT i); A a; i OF b OF a := TRUE)',
      ['78: TRUE is BOOL, but INT is needed here'],
    ],
    ['(# c # INT a = 1 INT b = 2; # d # SKIP)', [expect.stringMatching(/^18: unexpected "INT"/)]],
  ])('%s has the faults %j', (text, faults) => {
    const search = parse(grammar, text, { limit: 1, timeout: 100 });
    expect([...search].length).toBe(faults.length === 0 ? 1 : 0);
    expect(search.rejections.map(({ column, message }) => `${column}: ${message}`)).toEqual(faults);
  });

  test.each([
    '(MODE A = STRUCT (INT i, REF B b), B = STRUCT (REF A a); A a; a := a OF b OF a; SKIP)',
    '(MODE T = UNION (INT, REF F), F = STRUCT (T l, r); T t := HEAP F := (1, 2); SKIP)',
    '(MODE L = STRUCT (REF L n); L a; a)',
    '(MODE C = UNION (INT, PROC (C) INT); C c; (c | (INT): SKIP |: c | (INT): SKIP))',
  ])('%s has a derivation that verifies', (program) => {
    const [{ derivation }] = parse(grammar, program, { derivations: true, limit: 1, timeout: 100 });
    expect(verify(grammar, saveDerivation(derivation)).verdict).toBe('yes');
  });

  test.each(['algol68', 'algol68-genie'])('check has no warning with %s', (name) => {
    expect(wgram(['check', REPORT, '--with', name]).stdout).toMatch(/no warnings\n$/);
  });

  test('the derivation of a program verifies, with blanks in its comments and strings', () => {
    const program = '(# two words # CO the DISCO, too CO "a b")';
    const [{ derivation }] = parse(grammar, program, { derivations: true, timeout: 100 });
    expect(verify(grammar, saveDerivation(derivation))).toMatchObject({ verdict: 'yes', sentence: program });
  });
});
