// Derivations built step by step, so that these tests do not depend on the search.
import { readFileSync } from 'node:fs';
import { readValue } from '../../src/derivation/format.js';
import { metanotionsOf } from '../../src/derivation/instance.js';
import { readQuery } from '../../src/grammar/read.js';
import { loadGrammar } from '../../src/load.js';

export const grammarAt = (path) => loadGrammar(readFileSync(new URL(path, import.meta.url)));

export function builder(grammar) {
  const steps = [];
  const add = (step) => steps.push(step) - 1;
  const values = [];
  /** A text, a list of pieces, or the number of a value that has been made. */
  const value = (given) =>
    typeof given === 'number' ? given : values.push(Array.isArray(given) ? given : readValue(given)) - 1;
  const applying = (applied, given, rest) =>
    add({ ...applied, substitution: metanotionsOf(grammar, applied).map((name) => value(given[name])), ...rest });
  return {
    /** `name` is a label, with `/1` after it for the second alternative. */
    rule(name, substitution = {}, ...children) {
      const [label, alternative = 0] = name.split('/');
      const rule = grammar.rules.findIndex((one) => one.label === label);
      return applying({ kind: 'rule', rule, alternative: +alternative }, substitution, { children });
    },
    different: (line, substitution) => applying({ kind: 'different', line }, substitution),
    value,
    symbol: (notion, declared = false) => add({ kind: 'symbol', notion: readValue(notion), declared }),
    empty: () => add({ kind: 'empty' }),
    next: () => add({ kind: 'next' }),
    induction: (rounds, body, rest) => add({ kind: 'induction', rounds, body, rest }),
    of: (query, bindings = {}) => ({
      grammar,
      query: readQuery(grammar, query),
      bindings: new Map(Object.entries(bindings).map(([name, given]) => [name, value(given)])),
      values,
      steps,
    }),
  };
}

export const ammeraal = grammarAt('../../wgrammars/ammeraal.wg');

/** `{y}i * {z}i res {yz}i`, by one induction or step by step. */
export function multiplication(y, z, { induction = true } = {}) {
  const b = builder(ammeraal);
  const Z = `{${z}}i`;
  let step = b.rule('H16', { Z });
  if (induction) {
    const body = b.rule('H17', { Y: `{${y - 1n}-1r}i`, Z, X: `{${(y - 1n) * z}-${z}r}i` }, b.next());
    b.induction(y < 2 ** 53 ? Number(y) : y, body, step);
  } else for (let k = 0n; k < y; k++) step = b.rule('H17', { Y: `{${k}}i`, Z, X: `{${k * z}}i` }, step);
  return b.of(`{${y}}i * ${Z} res X`, { X: `{${y * z}}i` });
}

/** `value of 3 * 4 is` produces 12. */
export function twelve() {
  const b = builder(ammeraal);
  const product = b.induction(
    3,
    b.rule('H17', { Y: '{2-1r}i', Z: 'iiii', X: '{8-4r}i' }, b.next()),
    b.rule('H16', { Z: 'iiii' }),
  );
  const left = b.rule('H15', { T: '3', F: '4', X: '{12}i', Y: 'iii', Z: 'iiii' }, b.rule('H6'), b.rule('H7'), product);
  const right = b.rule('H13', { C: '1', D: '2', X: 'i', Y: 'ii' }, b.rule('H4'), b.rule('H5'));
  const yields = b.rule('H2', { E: '3*4', C: '12', X: '{12}i' }, left, right);
  b.rule(
    'H1',
    { E: '3*4', C: '12' },
    yields,
    b.rule('H19', { C: '1', D: '2' }, b.symbol('1', true), b.symbol('2', true)),
  );
  return b.of('value of 3 * 4 is');
}

export const nests = grammarAt('stored/nests.wg');

/** Every kind of step: an induction over two rules, with text on both sides and a growing predicate beside it. */
export function nest(rounds) {
  const b = builder(nests);
  const N = `{${rounds - 1}-1r}i`;
  const dot = b.rule('dot', { GAP: '' }, b.empty(), b.symbol('é', true));
  const inner = b.rule('inner', { N }, b.rule('tally', { N }), b.next(), dot);
  b.induction(rounds, b.rule('outer', { N }, inner), b.rule('core'));
  return b.of('N nest', { N: `{${rounds}}i` });
}
