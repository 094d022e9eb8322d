import { expect, test } from 'vitest';
import { Terminals } from '../../playground/worker/stretches.js';
import { loadGrammar } from '../../src/index.js';

test.each([
  ['white space', '', ' a  := b', ['a', ' := ', 'b'], [1, 4, 7]],
  ['a comment that begins as the terminal does', '%layout /\\s+|--.*/', 'a -- b\n- b', ['a', '-', 'b'], [0, 7, 9]],
  ['a line end that is a terminal', '%layout / +/', 'a \nb', ['a', '\n', 'b'], [0, 2, 3]],
  ['no layout', '%layout none', 'a b', ['a ', 'b'], [0, 2]],
  ['either case', '%ignore-case', 'IF x', ['if', 'x'], [0, 3]],
  ['nothing after one that is missing', '', 'a b', ['x', 'a'], [undefined, undefined]],
])('terminals are found in their text: %s', (_, lines, text, spellings, starts) => {
  const terminals = new Terminals(loadGrammar(`${lines}\nstart: "a".`), text);
  expect(spellings.map((spelling) => terminals.next(spelling)?.from)).toEqual(starts);
});
