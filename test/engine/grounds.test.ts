// Phrases that need a declaration somewhere in the text.
import { expect, test } from 'vitest';
import { loadGrammar, parse, saveDerivation, verify } from '../../src/index.js';

const REASON = 'a word is declared somewhere';
// "T x" declares x if T is a type, and calls T if that is a command. Any name may be used before its declaration.
const RULES = `
%token WORD /[A-Z]+/
%token NAME /[a-z]+/
%message "{WORD} is no type", DECS type WORD
%message "{NAME} is not declared", where variable NAME in DECS
DEC :: type WORD; command WORD; variable NAME.
DECS :: EMPTY; DEC DECS.
program: DECS lines in DECS.
lines in DECS: EMPTY.
type WORD DECS1 lines in DECS: "type", new type WORD, ";", DECS1 lines in DECS.
command WORD DECS1 lines in DECS: "command", new command WORD, ";", DECS1 lines in DECS.
variable NAME DECS1 lines in DECS: DECS type WORD, NAME, ";", DECS1 lines in DECS.
DECS1 lines in DECS: DECS command WORD, NAME, where variable NAME in DECS, ";", DECS1 lines in DECS.
new type WORD: WORD.
new command WORD: WORD.
DECS type WORD: WORD, where type WORD in DECS; WORD, WORD is standard.
DECS command WORD: WORD, where command WORD in DECS.
"INT" is standard: EMPTY.
where DEC in DECS1 DEC DECS2: EMPTY.`;
const LINES = `
%assume "${REASON}", DECS type WORD, new type WORD, WORD is standard
%assume "${REASON}", DECS command WORD, new command WORD`;
const [plain, assuming] = [RULES, LINES + RULES].map((text) => loadGrammar(text));

function judged(grammar, text, options = {}) {
  const search = parse(grammar, text, { limit: 1, maxSteps: 30_000, ...options });
  const [answer] = [...search];
  const { verdict, assumptions, rejections } = search;
  return { answer, verdict, assumptions, faults: rejections.map(({ message }) => message) };
}

const DOUBTFUL = [...'abcdefghijklmnopqrst'].map((name) => `T ${name}; SHOW ${name}; INT ${name}x;`).join(' ');
const RIGHT = `${DOUBTFUL} type T; command SHOW;`;

test('many phrases that may or may not be declarations need no guess', () => {
  expect(judged(plain, RIGHT).verdict).toBe('undecided');
  const { answer, assumptions } = judged(assuming, RIGHT, { derivations: true });
  expect(assumptions).toEqual([]);
  expect(verify(plain, saveDerivation(answer.derivation)).verdict).toBe('yes');
});

test('a fault among them gets no, which names the line', () => {
  expect(judged(assuming, `${RIGHT} SHOW z;`)).toMatchObject({
    verdict: 'no',
    assumptions: [REASON],
    faults: ['z is not declared'],
  });
});

test('a word with no ground at all is blamed by the first line', () => {
  expect(judged(assuming, `${RIGHT} U z;`)).toMatchObject({ verdict: 'no', faults: ['U is no type'] });
});

test.each([
  'type T; command T; T x; T x;',
  'command T; T x;',
  'command INT; INT x; INT x;',
  'type T; T x; U x;',
  'SHOW x; T x; type T; command SHOW;',
])('the lines change no verdict on %s', (text) => {
  const { verdict } = judged(plain, text);
  expect(verdict).not.toBe('undecided');
  expect(judged(assuming, text).verdict).toBe(verdict);
});

test('a ground that fails leaves no value behind for the next', () => {
  const grammar = loadGrammar(`
    %assume "first", other NAME, NAME is odd, NAME is weird
    %assume "second", KIND use NAME, KIND NAME is one, KIND NAME is two
    KIND :: a; b. NAME :: x; y.
    start: KIND use NAME, KIND NAME is fine; other NAME, NAME is odd.
    KIND NAME is fine: KIND NAME is one; KIND NAME is two.
    KIND use NAME: "!", NAME name.
    other NAME: "!", NAME name.
    x name: "x". y name: "y".
    a NAME is one: NAME is odd.
    b NAME is two: . y is odd: . y is weird: .`);
  expect(judged(grammar, '!x').verdict).toBe('yes');
});

test('a no names the lines by which a ground was refuted', () => {
  const grammar = loadGrammar(`
    %assume "first", other NAME, NAME is odd, NAME is weird
    %assume "second", use NAME, NAME is odd, NAME is one
    %assume "inner", TYPE fits NAME, TYPE is plain
    NAME :: x; y. TYPE :: int; alias TYPE.
    start: use NAME, NAME is one; other NAME, NAME is odd.
    use NAME: "!", NAME name.
    other NAME: "!", NAME name.
    x name: "x". y name: "y".
    NAME is one: TYPE fits NAME.
    alias int fits x: . int fits y: .
    alias alias TYPE fits NAME: alias TYPE fits NAME.
    int is plain: . y is odd: . y is weird: .`);
  expect(judged(grammar, '!x')).toMatchObject({ verdict: 'no', assumptions: ['second', 'inner'] });
});

test('a part of a sentence may have its declarations from the query', () => {
  const notion = 'variable "x" lines in command "T" type "U" variable "x"';
  expect(judged(assuming, 'U x; T x;', { notion }).verdict).toBe('yes');
});
