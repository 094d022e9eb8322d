import { expect, test } from 'vitest';
import { loadGrammar, parse } from '../../src/index.js';

const RULES = `
%message "{text} is {TYPE2}", TYPE1 value, TYPE2 value
TYPE :: int; list of TYPE.
sum: TYPE value, "+", TYPE value.
int value: "1".
list of TYPE value: "[", TYPE value, "]".`;

function messageOf(lines, text) {
  const search = parse(loadGrammar(lines + RULES), text);
  expect([...search]).toEqual([]);
  return search.rejection.message;
}

test.each([
  ['a part that no line fits is as the rules have it', '%spell "{TYPE}[]", list of TYPE', 'int[][]'],
  ['the first line wins', '%spell "matrix", list of list of int\n%spell "{TYPE}[]", list of TYPE', 'matrix'],
  ['a line that leads back to itself ends', '%spell "{TYPE}", TYPE', '…'],
])('%s', (_, lines, type) => expect(messageOf(lines, '1 + [[1]]')).toBe(`[[1]] is ${type}`));

test.each([
  ['%spell "x"', '%spell takes a text in quotes'],
  ['%spell "x", int, int', '%spell takes a text in quotes'],
  ['%spell "{text}", int', 'this line gives no value to {text}'],
])('%s is an error', (line, message) => expect(() => loadGrammar(line + RULES)).toThrow(message));
