// Random attribute grammars, and the plainest possible reading of them: every tree, evaluated by recursion.
import fc from 'fast-check';

const INHERITED = { S: [], A: ['i', 'j'], B: ['i'] };
const SYNTHESIZED = { S: ['s'], A: ['s', 't'], B: ['s', 't'] };
const isNonterminal = (symbol) => symbol in INHERITED;

/** `[position, attribute]` pairs: those that a production defines, and those that come from outside. */
function occurrences(symbols, inside) {
  return symbols.flatMap((symbol, position) =>
    (inside === position > 0 ? INHERITED : SYNTHESIZED)[symbol].map((attribute) => [position, attribute]),
  );
}

function production(head, body, conditional) {
  const symbols = [head, ...body.filter(isNonterminal)];
  const [inside, outside] = [occurrences(symbols, true), occurrences(symbols, false)];
  // Mostly in normal form and mostly from left to right, or nearly every grammar would be circular.
  const reads = ([position]) => {
    const earlier = outside.filter(([other]) => position === 0 || other < position);
    const pools = [earlier, earlier, earlier, earlier, earlier, earlier, outside, outside, inside];
    const pool = pools.flatMap((one, index) => (one === inside ? one.slice(index % 2, 2) : one));
    return fc.array(fc.constantFrom(...pool), { maxLength: 2 });
  };
  const rule = (target) => fc.record({ target: fc.constant(target), reads: reads(target), number: fc.nat(2) });
  const conditions = fc.array(rule([0]), { maxLength: conditional ? 1 : 0 });
  return fc.record({ rules: fc.tuple(...inside.map(rule)), conditions }).map((rest) => ({ symbols, body, ...rest }));
}

const body = (symbols, maxLength) => fc.array(fc.constantFrom(...symbols), { maxLength, size: 'max' });

function grammars(bodies, conditional) {
  const heads = ['S', 'A', 'B', 'A', 'B', 'A'];
  return fc.tuple(...bodies).chain((all) => fc.tuple(...all.map((one, at) => production(heads[at], one, conditional))));
}

/** Each production begins with a terminal of its own, so the grammar is LL(1). */
export const unambiguousGrammars = grammars(
  [3, 0, 0, 2, 2, 2].map((length, at) => body(['A', 'B'], length).map((rest) => ['uvwxyz'[at], ...rest])),
  false,
);

/** Every production with a nonterminal reads a terminal or has two nonterminals, so an input has finitely many trees. */
export const ambiguousGrammars = grammars(
  [
    body(['A', 'B'], 2).map((rest) => ['A', ...rest]),
    fc.constant(['a']),
    fc.constantFrom(['a'], ['b'], ['a', 'a']),
    ...Array(3).fill(fc.array(fc.constantFrom('A', 'A', 'B', 'a'), { minLength: 2, maxLength: 3 })),
  ],
  true,
);

/** With `terms`, rules build terms; otherwise they add modulo 3. A condition says that such a sum is not 0. Copies are left out. */
export function sourceOf(grammar, terms) {
  const sets = (keyword, table) => Object.entries(table).map(([symbol, names]) => `${keyword}[${symbol}] = {${names}}`);
  const productions = grammar.map(({ symbols, body, rules, conditions }) => {
    const name = ([position, attribute]) => `${attribute}.${symbols[position]}${position}`;
    const value = ({ reads, number }) =>
      terms
        ? `f${number}${reads.length ? `(${reads.map(name)})` : ''}`
        : `mod(${[number, ...reads.map(name)].join('+')}, 3)`;
    let position = 0;
    return [
      `${symbols[0]}0 -> ${body.map((symbol) => (isNonterminal(symbol) ? symbol + ++position : `"${symbol}"`)).join(' ')}`,
      ...rules.flatMap((rule) => (rule.copies ? [] : `${name(rule.target)} = ${value(rule)}`)),
      ...conditions.map((condition) => `where ${value(condition)} <> 0`),
    ].join('\n  ');
  });
  return [...sets('Inh', INHERITED), ...sets('Syn', SYNTHESIZED), ...productions].join('\n');
}

export function treesOf(grammar, symbol, text) {
  const sequences = (symbols, text) => {
    if (symbols.length === 0) return text === '' ? [[]] : [];
    const [first, ...rest] = symbols;
    if (!isNonterminal(first)) return text[0] === first ? sequences(rest, text.slice(1)) : [];
    return Array.from({ length: text.length - rest.length }, (_, at) => at + 1).flatMap((cut) => {
      const tails = sequences(rest, text.slice(cut));
      const trees = tails.length > 0 ? treesOf(grammar, first, text.slice(0, cut)) : [];
      return trees.flatMap((tree) => tails.map((tail) => [tree, ...tail]));
    });
  };
  return grammar
    .filter(({ symbols }) => symbols[0] === symbol)
    .flatMap((production) => sequences(production.body, text).map((children) => ({ production, children })));
}

/** A tree chosen by a list of numbers, and its sentence. When they run out, the first productions end it. */
export function grow(grammar, choices, symbol = 'S') {
  const options = grammar.filter(({ symbols }) => symbols[0] === symbol);
  const production = options[(choices.pop() ?? 0) % options.length];
  const parts = production.body.map((one) => (isNonterminal(one) ? grow(grammar, choices, one) : { text: one }));
  return {
    production,
    children: parts.filter((part) => part.production),
    text: parts.map(({ text }) => text).join(''),
  };
}

/** The root's value, or undefined where it needs a cycle; whether any cycle exists; and whether the conditions hold. */
export function meaningOf(tree, terms) {
  const nodes = [];
  const link = ({ production, children }, parent, position) => {
    const node = { production, parent, position, values: new Map() };
    nodes.push(node);
    node.members = [node, ...children.map((child, at) => link(child, node, at + 1))];
    return node;
  };
  const apply = (context, { reads, number, copies }) => {
    const values = reads.map(([position, attribute]) => valueOf(context.members[position], attribute));
    if (values.includes(undefined)) return undefined;
    if (copies) return values[0];
    return terms ? `f${number}${values.length ? `(${values})` : ''}` : values.reduce((a, b) => a + b, number) % 3;
  };
  const valueOf = (node, attribute) => {
    if (node.values.has(attribute)) return node.values.get(attribute);
    node.values.set(attribute, undefined);
    const [context, position] = 'ij'.includes(attribute) ? [node.parent, node.position] : [node, 0];
    const rule = context.production.rules.find(({ target }) => target[0] === position && target[1] === attribute);
    return node.values.set(attribute, apply(context, rule)).get(attribute);
  };
  const value = valueOf(link(tree), 's');
  return {
    value,
    circular: nodes.some((node) => node.production.rules.some((rule) => apply(node, rule) === undefined)),
    holds: nodes.every((node) => node.production.conditions.every((condition) => apply(node, condition) !== 0)),
  };
}
