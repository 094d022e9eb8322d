import { expect, test } from 'vitest';
import { Layout } from '../../src/derivation/layout.js';
import { loadGrammar } from '../../src/index.js';

test.each([
  ['white space', '', ' a  := b', ['a', ' := ', 'b'], [1, 4, 7]],
  ['a comment that begins as the terminal does', '%layout /\\s+|--.*/', 'a -- b\n- b', ['a', '-', 'b'], [0, 7, 9]],
  ['a token that is a line end', '%layout / +/\n%token END /\\n/', 'a \nb', ['a', '\n', 'b'], [0, 2, 3]],
  ['no layout', '%layout none', 'a b', ['a ', 'b'], [0, 2]],
  ['either case', '%ignore-case', 'IF x', ['if', 'x'], [0, 3]],
  ['nothing after one that is missing', '', 'a b', ['x', 'a'], []],
])('terminals are found in their text: %s', (_, lines, text, spellings, starts) => {
  const grammar = loadGrammar(`${lines}\nstart: "a".`);
  const terminals = spellings.map((spelling) => ({
    spelling,
    patterns: spelling === '\n' ? [grammar.tokens.get('END')] : undefined,
  }));
  expect(Array.from(new Layout(grammar).stretches(terminals, text), ({ from }) => from)).toEqual(starts);
});
