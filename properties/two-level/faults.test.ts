// What `parse` says of a wrong text is true, and all of it.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadGrammar, parse, prove } from '../../src/index.js';
import { runs } from './settings.js';

const shipped = (name) => loadGrammar(readFileSync(`wgrammars/${name}.wg`));
const name = fc.constantFrom('a', 'b', 'c');
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(' '));
const some = (part, between, minLength = 1) =>
  fc.array(part, { minLength, maxLength: 3 }).map((all) => all.join(between));
const maybe = (part) => fc.oneof(fc.constant(''), part);

const statement = fc.oneof(joined(name, ':=', some(name, ' + ')), joined('call', name), joined('?', name));
const body = joined('begin', some(statement, ' ; '), 'end');
const variables = maybe(joined('var', some(name, ' , '), ';'));
const pl0 = joined(
  maybe(joined('const', name, '= 1 ;')),
  variables,
  maybe(joined('procedure', name, ';', variables, body, ';')),
  body,
  '.',
);

/** Readings that only the declarations tell apart, and values with several types. */
const CHOICES = String.raw`%token N /[a-z]/
%different where N1 is not N2
T :: int; real.  K :: T; type.  D :: EMPTY; D K N.
program: items in EMPTY.
items in D: EMPTY; "type", N, ";", items in D type N; T sum in D, ";", items in D;
  N1, where type N1 is in D, "*", N2, ";", items in D int N2.
T sum in D: T term in D; T1 sum in D, "*", T2 term in D, where T1 with T2 is T.
T term in D: N, where T N is in D; "1".
real term in D: "0.5".
where T with T is T: EMPTY.
where K N is in D K N: EMPTY.
where K1 N1 is in D K2 N2: where N1 is not N2, where K1 N1 is in D.`;
const item = fc.oneof(joined('type', name), some(fc.oneof(name, name, fc.constantFrom('1', '0.5')), ' * '));
const choices = joined(some(joined(item, ';'), ' '), some(joined(item, ';'), ' '));

function ended(search) {
  Array.from(search);
  return search;
}

test.each([
  ['pl0', shipped('pl0'), pl0],
  ['a grammar with choices', loadGrammar(CHOICES), choices],
])('in %s, a notion that is said not to hold gets no from prove', (_, grammar, texts) => {
  let proved = 0;
  const isTrue = (text) => {
    for (const { blindAlley } of ended(parse(grammar, text, { limit: 1 })).rejections) {
      if (!blindAlley.reason.includes('does not hold') || blindAlley.notion.includes('…')) continue;
      proved++;
      expect(ended(prove(grammar, blindAlley.notion, { limit: 1 })).verdict, blindAlley.notion).toBe('no');
      const [, instead] = /though “(.*)” does/.exec(blindAlley.reason) ?? [];
      if (instead) expect(ended(prove(grammar, instead, { limit: 1 })).verdict, instead).toBe('yes');
    }
  };
  fc.assert(fc.property(texts, isTrue), runs(60));
  expect(proved).toBeGreaterThan(40);
});

/** The columns of the faults of a PL/0 program of the kind above. */
function faultsByHand(text) {
  const [scopes, faults, words] = [[new Map()], [], [...text.matchAll(/\S+/g)]];
  let declaring;
  for (const [at, { 0: word, index }] of words.entries()) {
    if (['const', 'var', 'procedure', 'begin'].includes(word)) declaring = word === 'begin' ? undefined : word;
    if (word === 'end') scopes.pop();
    if (!/^[a-c]$/.test(word)) continue;
    const [before, after] = [words[at - 1][0], words[at + 1][0]];
    const wanted = before === 'call' ? ['procedure'] : before === '?' || after === ':=' ? ['var'] : ['var', 'const'];
    // A name that is declared twice, and as two things, may be used as anything.
    const kinds = scopes.map((scope) => scope.get(word) ?? []);
    const isContested = kinds.some((each) => each.length > 1) && new Set(kinds.flat()).size > 1;
    if (declaring ? scopes.at(-1).has(word) : !isContested && !wanted.includes(kinds.flat().at(-1)))
      faults.push(index + 1);
    if (declaring) scopes.at(-1).set(word, [...kinds.at(-1), declaring]);
    if (declaring === 'procedure') scopes.push(new Map());
  }
  return faults;
}

test('the faults of a PL/0 program are those that a checker by hand finds', () => {
  const grammar = shipped('pl0');
  const agrees = (text) => {
    const { rejections } = ended(parse(grammar, text, { limit: 1, maxErrors: Infinity }));
    expect(rejections.map(({ column }) => column)).toEqual(faultsByHand(text));
  };
  fc.assert(fc.property(pl0, agrees), runs(100));
});
