import fc from 'fast-check';
import { expect, test } from 'vitest';
import { evaluate, loadAttributeGrammar, printAttributeGrammar, sentences } from '../src/attribute/index.js';
import { takers } from '../test/attribute/shipped.js';
import { ambiguousGrammars, grow, meaningOf, sourceOf, treesOf, unambiguousGrammars } from './attribute-oracle.js';

const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 1986, numRuns });
const choices = fc.array(fc.nat(5), { maxLength: 7, size: 'max' });

/** Turns some rules into copies, where the rule for copying has one answer. */
function withCopies(grammar, picks) {
  let next = 0;
  return grammar.map(({ symbols, rules, ...rest }) => ({
    ...rest,
    symbols,
    rules: rules.map((rule) => {
      const [position, name] = rule.target;
      const head = position > 0 && (symbols[0] === 'A' || (symbols[0] === 'B' && name === 'i'));
      const source = head ? 0 : position === 0 && symbols.length === 2 ? 1 : undefined;
      return source !== undefined && picks[next++ % picks.length]
        ? { ...rule, reads: [[source, name]], copies: true }
        : rule;
    }),
  }));
}

test('a grammar with implied rules, its written-out form and the plain reading agree on every backend', () => {
  let implied = 0;
  check(250, unambiguousGrammars, fc.array(fc.boolean(), { minLength: 5 }), choices, (plain, omitted, picks) => {
    const random = withCopies(plain, omitted);
    const tree = grow(random, [...picks]);
    const { value } = meaningOf(tree, true);
    if (value === undefined) return;
    const grammar = loadAttributeGrammar(sourceOf(random, true).replace(/\b([ijst])\.(\w+)/g, '$2.$1'));
    const written = loadAttributeGrammar(printAttributeGrammar(grammar));
    expect([written.copies, takers(written)]).toEqual([[], takers(grammar)]);
    for (const backend of takers(grammar))
      for (const one of [grammar, written]) expect(evaluate(one, tree.text, { backend }).text).toBe(value);
    implied += grammar.copies.length;
  });
  expect(implied).toBeGreaterThan(200);
});

test('derive gives just the sentences that have one right tree, shortest first; and eval accepts those that it draws', () => {
  const words = [''];
  for (const word of words) if (word.length < 4) words.push(`${word}a`, `${word}b`);
  const totals = { found: 0, refused: 0, drawn: 0 };
  check(220, ambiguousGrammars, (random) => {
    const meanings = words.map((word) =>
      word === '' ? [] : treesOf(random, 'S', word).map((tree) => meaningOf(tree, false)),
    );
    if (meanings.flat().some(({ circular }) => circular)) return;
    const expected = words.filter((_, at) => meanings[at].filter(({ holds }) => holds).length === 1);
    const grammar = loadAttributeGrammar(sourceOf(random, false));
    const search = sentences(grammar, { maxLength: 4 });
    const found = [...search];
    expect([found.toSorted(), search.exhausted]).toEqual([expected.toSorted(), true]);
    expect(found.map(({ length }) => length)).toEqual(expected.map(({ length }) => length));
    for (const text of sentences(grammar, { limit: 3, maxSteps: 10_000, random: { seed: 1, size: 5 } })) {
      expect(evaluate(grammar, text).verdict).toBe('yes');
      totals.drawn++;
    }
    totals.found += found.length;
    totals.refused += meanings.filter(({ length }) => length > 0).length - found.length;
  });
  expect(Math.min(...Object.values(totals))).toBeGreaterThan(40);
});

test('circular attributes have the values that plain iteration of all the equations gives', () => {
  const name = fc.nat(5);
  // Each set is a constant with one other set, and with a third where a fourth holds a given number.
  const equation = fc.record({ own: name, always: fc.option(name), tested: name, member: name, sometimes: name });
  check(200, fc.array(equation, { minLength: 6, maxLength: 6 }), (equations) => {
    let sets = equations.map(() => []);
    for (let round = 0; round < 40; round++) {
      sets = equations.map(({ own, always, tested, member, sometimes }) =>
        [
          ...new Set([own, ...(sets[always] ?? []), ...(sets[tested].includes(member) ? sets[sometimes] : [])]),
        ].toSorted(),
      );
    }
    const rules = equations.map(
      ({ own, always, tested, member, sometimes }, at) =>
        `S.v${at} = union([{${own}}, ${always === null ? '{}' : `S.v${always}`}, if has(S.v${tested}, ${member}) then S.v${sometimes} else {}])`,
    );
    const grammar = loadAttributeGrammar(`use sets circular v0, v1, v2, v3, v4, v5 from {} S → ε { ${rules} }`);
    const expected = Object.fromEntries(sets.map((set, at) => [`v${at}`, `{${set}}`]));
    for (const backend of ['demand', 'fixpoint'])
      expect(evaluate(grammar, '', { backend }).attributes).toEqual(expected);
  });
});

test("sets agree with the host's, also where their members' hashes collide", () => {
  const member = fc.tuple(fc.nat(30), fc.nat(2)).map(([low, high]) => low + high * 1_073_741_789);
  check(200, fc.array(member, { size: 'medium' }), fc.array(member, { size: 'medium' }), (a, b) => {
    const shown = (list) => `{${[...new Set(list)].toSorted((x, y) => x - y)}}`;
    const results = ['union', 'intersection', 'difference'].map((name) => `${name}({${a}}, {${b}})`);
    const grammar = loadAttributeGrammar(
      `use sets S → ε { S.v = (${results}, {${a}} = {${a.toReversed()}}, {${a}} = {${b}}) }`,
    );
    const expected = [[...a, ...b], a.filter((x) => b.includes(x)), a.filter((x) => !b.includes(x))].map(shown);
    expect(evaluate(grammar, '').text).toBe(`(${expected},true,${shown(a) === shown(b)})`);
  });
});
