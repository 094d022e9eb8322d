import fc from 'fast-check';
import { expect, test } from 'vitest';
import { printHypernotion, printRule } from '../src/grammar/print.js';
import { SourceError, loadGrammar } from '../src/index.js';

const SETTINGS = { seed: 1976, numRuns: 1000 };

const joined = (item, separator, maxLength, minLength = 0) =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(separator));

// Pieces that run together in awkward ways: into comments, labels, directives, counts and other names.
const marks = ['a', 'iiiii', '1', '(', ')', '*', '=', '%start', 'é', '😀', '{2}/', '{1}7', '{20}i', `{${10n ** 20n}}0`];
const piece = fc.constantFrom(...marks, 'A', 'B', 'AB', 'B2', 'ε', 'EMPTY', ' ', ' ', ' {note} ');
const notion = joined(piece, '', 5);
const member = fc.oneof(notion, notion, fc.constantFrom('"a"', `'"'`, `" it's "`, '"#{"', '""'));
const label = fc.constantFrom('', '', ' (H1)', ' (2.1)');
const rule = fc.oneof(
  fc.tuple(fc.constantFrom('A', 'B', 'AB', 'EMPTY'), fc.constant(' :: '), joined(notion, ';', 3)),
  fc.tuple(fc.constantFrom('ε', 'c) ε'), notion, fc.constant(':'), joined(joined(member, ',', 3), ';', 3)),
);
const line = fc.tuple(rule, label).map(([pieces, label]) => `${pieces.join('')}.${label}\n`);
const directives = fc.tuple(fc.constantFrom('', '%symbols A B\n'), fc.option(notion.map((n) => `%start ε${n}\n`)));
const grammarText = fc.tuple(directives, joined(line, '', 4)).map((lines) => `${lines.flat().join('')}A :: . B :: b.`);

/** Undefined if it is refused, as it should be: with places that lie in the text. */
function tryLoading(text) {
  try {
    return loadGrammar(text);
  } catch (error) {
    expect(error).toBeInstanceOf(SourceError);
    const lines = text.split(/\r\n?|\n/);
    for (const { line, column } of error.diagnostics)
      expect(column).toBeLessThanOrEqual([...lines[line - 1]].length + 1);
    return undefined;
  }
}

/** All of a grammar but where things stood in its source. */
function meaning({ metarules, rules, symbols, implicitSymbols, start }) {
  const kept = (key, value) =>
    ['offset', 'end', 'line'].includes(key) ? undefined : typeof value === 'bigint' ? `${value}n` : value;
  return JSON.parse(JSON.stringify({ metarules: [...metarules], rules, symbols, implicitSymbols, start }, kept));
}

function printGrammar({ metarules, rules, symbols, start }) {
  const directives = [
    ...symbols.map((name) => `%symbols ${name}`),
    ...(start ? [`%start ε${printHypernotion(start)}`] : []),
  ];
  const labelled = (rule) => printRule(rule) + (rule.label ? ` (${rule.label})` : '');
  return [...directives, ...[...metarules.values(), ...rules].map(labelled)].join('\n');
}

test('printing a grammar and reading it back gives the same grammar', () => {
  const property = fc.property(grammarText, (text) => {
    const grammar = tryLoading(text);
    fc.pre(grammar !== undefined);
    expect(meaning(loadGrammar(printGrammar(grammar)))).toEqual(meaning(grammar));
  });
  fc.assert(property, SETTINGS);
});

test('any text is either read or refused with places in it', () => {
  const debris = fc.constantFrom(...'::;,.{}"“\'#/\n\r%\x1b\xad\ud800', 'a)', '(H1)', '{3}', '%symbols');
  fc.assert(
    fc.property(joined(fc.oneof(piece, debris), '', 30), (text) => void tryLoading(text)),
    { ...SETTINGS, numRuns: 5000 },
  );
});
