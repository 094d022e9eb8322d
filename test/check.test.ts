import { expect, test } from 'vitest';
import { checkGrammar, loadGrammar } from '../src/index.js';
import { shippedGrammars } from '../cli/shipped.js';
import { openGrammar } from '../cli/files.js';
import { scratch, wgram } from './wgram.js';

const said = (text, wanted) =>
  checkGrammar(loadGrammar(text))
    .diagnostics.filter(({ kind }) => kind === wanted)
    .map(({ message }) => message);

test.each([
  [
    'empty-metanotion',
    'A :: a B. B :: b A; B. s: .',
    [
      'A produces no protonotion: each alternative needs B',
      'B produces no protonotion: each alternative needs one of A, B',
    ],
  ],
  [
    'unused-metanotion',
    '%symbols D\nA :: B. B :: b. C :: E. D :: d. E :: e. s: A1.',
    ['C is not used by any hyper-rule', 'E is not used by any hyper-rule'],
  ],
  ['unused-metanotion', 'A :: a.', []],
  [
    'blind-member',
    'N :: i; N i. s: were N is odd. where i is odd: .',
    ['no head can meet "were N is odd"; did you mean "where N is odd"? Or is that head [line 1] misspelt?'],
  ],
  [
    'blind-member',
    'NEST :: new; NEST new. s: nest unit. NEST unit: "u".',
    ['no head can meet "nest unit"; did you mean "NEST unit"?'],
  ],
  [
    'blind-member',
    'N :: i; N i. s: b is odd. N is odd: .',
    ['no head can meet "b is odd"; the nearest is "N is odd" [line 1]'],
  ],
  [
    'blind-member',
    's: declaration.\ndeclaraton: .',
    ['no head can meet "declaration"; is the head "declaraton" [line 2] misspelt, or this member?'],
  ],
  ['blind-member', 's: a symbl.', ['no head can meet "a symbl"; did you mean "a symbol"?']],
  ['blind-member', '%start nowhere\ns: "x".', ['no head can meet "nowhere"']],
  ['blind-member', 'L :: a L. s: L t, t. t: .', ['"L t" stands for no notion, as L produces no protonotion']],
  ['blind-member', '%symbols D\nD :: 0; 1. E :: ; e. W :: a symbol; b. s: D, E, W, 1.', []],
  ['blind-member', 'T :: int; bool. s: T value, {999999999999}i. bo ol value: "b". N :: ; N i. N: .', []],
  [
    'unspelled-symbol',
    's: plsu symbol. plus symbol: "+".',
    ['"plsu symbol" has no spelling; did you mean "plus symbol"? Or is that head [line 1] misspelt?'],
  ],
  [
    'unspelled-symbol',
    'T :: int; long real. s: T symbol. int symbol: "INT".',
    ['"T symbol" has no spelling as "long real symbol"'],
  ],
  ['unspelled-symbol', 's: plus symbol.', []],
  [
    'unreachable-rule',
    's: t. t: . u: v. v: u.',
    ['the rule for "u" cannot be reached from "s"', 'the rule for "v" cannot be reached from "s"'],
  ],
  ['unreachable-rule', 'a) s: "x".\nb) *phrase: s.\ns: "y".', []],
  ['left-recursion', 's: s, "x"; "x".', ['"s" is left-recursive: it can begin with "s"']],
  ['left-recursion', 's: maybe, s, "x"; "x". maybe: "m"; .', ['"s" may be left-recursive: it can begin with "s"']],
  [
    'left-recursion',
    's: t, "x".\nt: u; "y".\nu: s.',
    ['"s" may be left-recursive: it can begin with "t", which leads back by line 2, line 3'],
  ],
  ['left-recursion', 's: t, s; . t: "x".', []],
  ['left-recursion', 'N :: ; N i. s: N even, "x". even: . N ii even: N even.', []],
  ['left-recursion', 'A :: s; t. s: t option, "x". t: "t". A option: A; .', []],
])('%s in %j', (kind, grammar, messages) => {
  expect(said(grammar, kind)).toEqual(messages);
});

const warnings = (grammar) =>
  checkGrammar(grammar)
    .diagnostics.filter(({ severity }) => severity === 'warning')
    .map(({ line, column, kind, message }) => `${line}:${column} ${kind} ${message}`);

const LETTERS = 'ALPHA :: a; b; ...; z. NOTION :: ALPHA; NOTION ALPHA.\n';

test.each([
  [
    'a misspelt head',
    'program: item list.\niten list: item; item, item list.\nitem: "x".',
    /^2:1 misspelt-word .*"iten"; did you mean "item list"/,
  ],
  [
    'one misspelt rule among several for a notion',
    's: value.\nvalue: "0".\nvalu: "1".',
    /^3:1 misspelt-word .*did you mean "value"/,
  ],
  [
    'a misspelt metaproduction rule',
    'T :: int; boool.\ns: T value, bool value.\nint value: "0". bool value: "t".',
    /^1:11 misspelt-word .*"boool"; did you mean "bool"/,
  ],
  [
    'a misspelt member that meets a head letter by letter',
    `${LETTERS}s: lower bound, lowr bound option.\nNOTION option: NOTION; .\nlower bound: "1".`,
    /^2:17 misspelt-word .*did you mean "lower bound option"/,
  ],
  ['words after a full stop', 's: t. oops\nt: "x".', /^1:7 stray-words "oops" joins the head "t" on line 2/],
  ['a title without braces', 'my grammar\n\nprogram: "x".', /^1:1 stray-words "my grammar" .* put it in braces/],
  ['words before a label', 'a) s: t.\n  some notes\nb) t: "x".', /^2:3 stray-words "some notes" .* the head "t"/],
  ['words on a line of their own', 's: t.\nterms\nt: "x".', /^2:1 stray-words "terms"/],
  ['a heading', 'H :: h.\nHyper-rules\n\ns: H symbol.', /^2:1 stray-words .*%printed/],
  ['a full stop lost before a label', '1. A :: a; b\n2. B :: c.\ns: A B symbol.', /^1:12 lost-full-stop/],
  ['a full stop lost before a directive', 's: t; t\n%start s.\nt: "x".', /^1:7 lost-full-stop/],
  ['a comma lost at a line end', 's: t; t\nt.\nt: "x".', /^1:7 lost-full-stop "t" runs on into "t"/],
  [
    'a comment that is left open',
    's: t.\n{ terms\nt: "x".\n{ the end }',
    /^2:1 swallowed-rule .* "t" at line 3; is its "}" missing/,
  ],
  ['a rule in a comment', 's: t.\n# t: "x".', /^1:4 blind-member .* "t" at line 2 is inside a comment/],
  ['words between two rules on a line', 's: t. see below t: "x".', /^1:7 stray-words "see below"/],
  [
    'a name that can hold the words of a member',
    `${LETTERS}s: NOTION1 symbol, NOTION2 symbol, where NOTION1 is NOTION2.\nwhere NOTION is NOTION: .`,
    /^2:42 swallowed-word .*cannot tell "a is aisa" from "aisa is a"/,
  ],
  ['a name that can hold the words of a head', `${LETTERS}where NOTION is NOTION: .`, /^2:7 swallowed-word/],
  ['a list with no base case', 's: list.\nlist: list, "a".', /^2:1 endless-rule .*"list" .*base case/],
  ['a circle with no way out', 's: t; "x".\nt: u, "x".\nu: t.', /^2:1 endless-rule .* leads back by line 3/],
  ['a symbol beside quotes', 's: a symbol,\n",".', /^1:4 unspelled-symbol .*in quotes, and line 2 has one/],
  ['a line end that is layout', '%token END /\\n/\ns: "x", END.', /^1:8 token-is-layout .*%layout/],
  [
    'a message for no goal',
    '%message "no", were fine\ns: where fine.\nwhere fine: .',
    /^1:16 idle-directive .*no goal can fit "were fine"/,
  ],
  ['a message with a blind condition', '%message "no", t, u\ns: t.\nt: .', /^1:19 idle-directive .*its condition "u"/],
  [
    'a ground that no rule makes',
    '%assume "r", t N, u N, uu N\nN :: a; b.\ns: t N, u N.\nt N: "x".\nu N: "y".',
    /^1:24 idle-directive .*"uu N" of this %assume/,
  ],
  ['a weight for no member', '%weight 2, loop\ns: "x".', /^1:12 idle-directive .*"loop"/],
  ['a keyword that no rule has', '%contextual "gett"\ns: "get ".', /^1:13 idle-directive .*did you mean "get"/],
  ['a token that is not used', '%token N /n/\ns: "x".', /^1:8 unused-metanotion N /],
  ['a word that no rule spells', '%word nmae\ns: name. name: "x".', /^1:7 blind-member .*did you mean "name"/],
  ['the mark of another token', '%token N /\\w/\ns: N "x" pair; N "y" pair.\nN "x" pair: N.', /^2:16 blind-member/],
  ['one metanotion with two values', 'A :: a; b.\ns: a is b; a is a.\nA is A: .', /^2:4 blind-member/],
])('%s gets one warning', (_, text, expected) => {
  expect(warnings(loadGrammar(text))).toEqual([expect.stringMatching(expected)]);
});

test.each([
  ['a tally of bars', 'N :: |; N |.\ns: N | row.\n| row: a symbol.\nN | row: N row, a symbol.'],
  ['brackets that are marks', 's: (1) holds, (2) holds.\n(1) holds: "a".\n(2) holds: "b".'],
  ['lines that fit', '%message "{T}", t, T t\n%weight 0, "x "\n%weight 2, s\nT :: ; a.\ns: t.\nt: "x".'],
  ['a head over two lines', 's: long name. long\n    name: "x".'],
  ['a rule in a comment that nothing needs', 's: "x".\n{ old: "y". {sic} }'],
  ['symbols that are alike', 's: if symbol, fi symbol, in symbol, int symbol, T symbol, int symbol. T :: int.'],
  ['words that a metanotion spells', `${LETTERS}s: cart word, card word.\ncard word: .\nNOTION word: NOTION symbol.`],
  ['names in brackets', `${LETTERS}s: where <NOTION1> is <NOTION2>.\nwhere <NOTION> is <NOTION>: .`],
  [
    'a general predicate that is given harmless names',
    `${LETTERS}TAG :: letter ALPHA; TAG letter ALPHA.\ns: "x", where TAG1 is TAG2.\nwhere NOTION is NOTION: .`,
  ],
  [
    'tokens',
    '%token N /\\w+/\n%different where N1 is not N2\nC :: "red".\ns: N1, N2, C, where N1 is not N2, where N1 is not "x".',
  ],
])('a sound grammar with %s gets no warning', (_, text) => {
  expect(warnings(loadGrammar(text))).toEqual([]);
});

test.each(shippedGrammars().filter(({ kind }) => kind === 'two-level'))('$name has no slip', ({ path }) => {
  expect(warnings(openGrammar(path))).toEqual([]);
});

test('a warning in an included file has its place there', () => {
  const include = (name) => ({ name, content: '\nvalu: "1".' });
  const grammar = loadGrammar('%include "part.wg"\ns: value.\nvalue: "0".', 'own.wg', { include });
  expect(checkGrammar(grammar).diagnostics).toMatchObject([
    { file: 'part.wg', line: 2, message: expect.stringContaining('line 2 of own.wg') },
  ]);
});

test('a rule is bound on a side only if each of its alternatives is', () => {
  const { rules } = checkGrammar(loadGrammar('N :: ; N i. EMPTY :: . N a: N b, EMPTY. N b: N a; . c: N a. N d: N1 a.'));
  expect(rules.map(({ leftBound, rightBound }) => [leftBound, rightBound])).toEqual([
    [true, true],
    [false, true],
    [true, false],
    [false, false],
  ]);
});

test('a chain of 20,000 rules overflows nothing', () => {
  const chain = Array.from({ length: 20_000 }, (_, at) => `r${at}x: r${(at + 1) % 20_000}x; "x".`).join('\n');
  expect(said(chain, 'left-recursion')).toEqual([
    expect.stringMatching(/line 2, line 3, line 4, line 5 and 19995 more$/),
  ]);
});

test('a member or a head over 30,000 lines costs little', () => {
  const words = 'word\n'.repeat(30_000);
  expect(said(`s: ${words}.\nx ${words}: .`, 'blind-member')).toHaveLength(1);
});

test('the command lists the heads that each member can meet', () => {
  const { status, stdout } = wgram(['check', 'ammeraal', '--cross-references']);
  expect(status).toBe(0);
  expect(stdout).toContain('  D eq Y  →  H3 to H12\n');
  expect(stdout).toContain('  C  →  H19, a terminal\n');
  expect(stdout).toMatch(/19 hyper-rules, no warnings\n$/);
});

test('the command exits with 0 on warnings and with 2 on errors, as JSON too', () => {
  const cwd = scratch({ 'slip.wg': 's: t.', 'broken.wg': 's: T.' });
  const { status, stdout } = wgram(['check', 'slip.wg', '--json'], { cwd });
  expect(status).toBe(0);
  expect(JSON.parse(stdout).diagnostics).toMatchObject([{ kind: 'blind-member', file: 'slip.wg', line: 1, column: 4 }]);
  expect(wgram(['check', 'broken.wg'], { cwd }).status).toBe(2);
});

test('the command hands an attribute grammar over', () => {
  expect(wgram(['check', 'knuth-binary']).stdout).toContain('Backends that take it');
});
