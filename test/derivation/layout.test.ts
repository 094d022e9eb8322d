import { describe, expect, test } from 'vitest';
import { saveDerivation } from '../../src/derivation/save.js';
import { sentenceOf } from '../../src/derivation/sentence.js';
import { showDerivation } from '../../src/derivation/show.js';
import { loadGrammar, parse, verify } from '../../src/index.js';
import { builder } from './samples.js';

const mark = (text) => `{1}${JSON.stringify(text)}`;

/** `yes`, or what is wrong. */
function verdict(derivation, text) {
  const result = verify(derivation.grammar, saveDerivation({ ...derivation, text }));
  return result.diagnostic?.message ?? result.verdict;
}

function pair(first, second, lines = '', pattern = '[a-z]+') {
  const b = builder(
    loadGrammar(`%token NAME /${pattern}/
      %different where NAME1 is not NAME2
      ${lines}
      pair NAME1: "let", NAME1, NAME2, "-", "-", where NAME1 is not NAME2. (pair)
      other: "unused".`),
  );
  const names = { NAME1: mark(first), NAME2: mark(second) };
  b.rule('pair', names, b.symbol(names.NAME1), b.symbol(names.NAME2), b.different(0, names));
  return b.of('pair NAME', { NAME: names.NAME1 });
}

describe('tokens', () => {
  test('are terminals, parted only where they would run together', () => {
    const derivation = pair('x', 'aaaaaa');
    expect(verify(derivation.grammar, saveDerivation(derivation))).toMatchObject({
      verdict: 'yes',
      sentence: 'let x aaaaaa--',
      bindings: { NAME: '"x"' },
    });
    expect([...showDerivation(derivation, 'tree')].slice(2)).toEqual([
      '├ "x"',
      '├ "aaaaaa"',
      '├ "-"',
      '├ "-"',
      '└ where "x" is not "aaaaaa"  [%different]  NAME1 = "x", NAME2 = "aaaaaa"',
    ]);
  });

  test.each([
    ['that are the same do not differ', pair('x', 'x'), /both its values/],
    ['match their patterns', pair('x', 'y1'), /not a protonotion of NAME/],
    ['are no keywords', pair('x', 'let'), /"let" is a keyword/],
    ['are no keywords of other rules', pair('x', 'unused'), /"unused" is a keyword/],
    ['may be contextual keywords', pair('x', 'let', '%contextual "let"'), /^yes$/],
    ['that can hold white space may be keywords', pair('x', 'let', '', 'x|let|a b'), /^yes$/],
    ['cannot stand together without layout', pair('1', '2', '%layout none', '\\d+'), /"1" cannot be read at "12--"/],
    ['may hold quotes and line ends', pair('"', "'\n", '%layout none', '"|\'\\n'), /^yes$/],
  ])('%s', (_, derivation, expected) => expect(verdict(derivation)).toMatch(expected));
});

describe('the text that was parsed', () => {
  const comments = '%layout /\\s+|--[^\\n]*/';

  test.each([
    ['', '\tlet x\r\n y - - ', /^yes$/],
    ['', 'letx y--', /"let" cannot be read/],
    ['', 'let xy--', /"x" cannot be read/],
    ['', 'let x z--', /"y" cannot be read at "z--"/],
    ['', 'let x y---', /its end cannot be read at "-"/],
    ['', 'let x y-', /"-" cannot be read at the end/],
    ['', 'LET x y--', /"let" cannot be read/],
    ['%ignore-case', 'LET x y--', /^yes$/],
    ['%ignore-case', 'let X y--', /"x" cannot be read/],
    [comments, 'let x -- a name\n y - - -- end', /^yes$/],
    [comments, 'let x -- y - -', /"y" cannot be read/],
    [comments, 'let x y --', /"-" cannot be read at the end/],
    ['%layout /_/', 'let x y--', /"x" cannot be read/],
    ['%layout /_/', 'let_x__y--', /^yes$/],
  ])('with %j, %j', (lines, text, expected) => expect(verdict(pair('x', 'y', lines), text)).toMatch(expected));

  test('is written so that no comment arises, and in a case that the pattern has', () => {
    expect(sentenceOf(pair('x', 'y', comments))).toBe('let x y- -');
    expect(sentenceOf(pair('x', 'y', '%ignore-case', '[A-Z]+'))).toBe('let X Y--');
    expect(verdict(pair('x', 'y', '%ignore-case', '[A-Z]+'))).toBe('yes');
  });
});

describe('words that rules spell', () => {
  const grammar = loadGrammar(`%word N name
    N :: i; N i.
    start: "aaa", N1 name, N2 name. (start)
    N i name: "a", N name. (more)
    i name: "a". (one)`);

  function names(...lengths) {
    const b = builder(grammar);
    const name = (length) =>
      b.induction(length - 1, b.rule('more', { N: `{${length - 1}-1r}i` }, b.next()), b.rule('one'));
    b.rule('start', { N1: `{${lengths[0]}}i`, N2: `{${lengths[1]}}i` }, ...lengths.map(name));
    return b.of('start');
  }

  test('are written whole, and apart', () => {
    expect(sentenceOf(names(2, 4))).toBe('aaa aa aaaa');
    expect(verdict(names(2, 100_000))).toBe('yes');
  });

  test('hold no layout', () => expect(verdict(names(2, 4), 'aaa aa aa aa')).toMatch(/"a" cannot be read at " aa"/));

  test('are no keywords', () => expect(verdict(names(2, 3))).toMatch(/"aaa" is a keyword/));

  test('are in doubt when they are too long to read', () => expect(verdict(names(2, 10 ** 12))).toMatch(/in doubt/));
});

describe('the verifier refuses what the parser would read otherwise', () => {
  const WORDS = `%word N name
    N :: i; N i.
    start: N name, N1 name; "aa", "!"; "aaaaa", N name, "?".
    N i name: "a", N name.
    i name: "a".`;
  const SYMBOLS = '%token NAME /[a-z]+/\nstart: NAME; if symbol, ! symbol.';

  /** The derivation of a text by one grammar, claimed for another text or grammar. */
  function claimed(rules, text, other, otherRules = rules) {
    const [{ derivation }] = parse(loadGrammar(rules), text, { derivations: true });
    const saved = saveDerivation({ ...derivation, text: other });
    return verify(loadGrammar(otherRules), saved).diagnostic?.message ?? 'yes';
  }

  test.each([
    ['two words that meet', [WORDS, 'a aaa', 'aaaa'], /"a" is only the start of the word "aaaa"/],
    ['a keyword that meets a word', [WORDS, 'aaaaa a?', 'aaaaaa?'], /"aaaaa" is only the start/],
    [
      'a keyword that the derivation does not use',
      [WORDS.replace('"aa", ', ''), 'aa a', 'aa a', WORDS],
      /"aa" is a keyword/,
    ],
    ['a keyword that a symbol spells', [SYMBOLS.replace('if ', '+ '), 'if', 'if', SYMBOLS], /"if" is a keyword/],
    ['but not other layout', [WORDS, 'a aaa', ' a\n aaa'], /^yes$/],
    ['nor a contextual keyword', [`%contextual "aa"\n${WORDS}`, 'aa a', 'aa a'], /^yes$/],
  ])('%s', (_, args, expected) => expect(claimed(...args)).toMatch(expected));
});

test('a symbol of several letters is spelled by them', () => {
  const b = builder(loadGrammar('start: letter a letter b symbol. (start)'));
  b.rule('start', {}, b.symbol('letteraletterbsymbol'));
  expect(sentenceOf(b.of('start'))).toBe('ab');
});
