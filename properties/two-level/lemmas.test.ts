// A lemma must not be taken in by rules that nearly have its form. So these are the usual rules, with slips in them.
// Induction has a file of its own.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { loadGrammar, parse, prove } from '../../src/index.js';
import { ListIndex } from '../../src/unify/list-index.js';
import { writeEveryWalk } from '../../test/derivation/walk-samples.js';
import { Share, agree, keyOf, verified } from './judge.js';
import { runs } from './settings.js';

const METARULES = `
  L :: a; b; c.  W :: L; L W.  V :: W; EMPTY.
  T :: int; real.  D :: <W has T>; <W label>.`;
const LISTS = ['DS :: EMPTY; DS D.', 'DS :: EMPTY; D DS.'];

const EQUAL = ['where () is (): .', 'where (L V1) is (L V2): where (V1) is (V2).'];
const LETTERS = ['a b', 'a c', 'b a', 'b c', 'c a', 'c b'].map((pair) => `where ${pair.replace(' ', ' unlike ')}: .`);
const UNEQUAL = [
  'unless () is (W): .',
  'unless (W) is (): .',
  'unless (L1 V1) is (L2 V2): where L1 unlike L2.',
  'unless (L V1) is (L V2): unless (V1) is (V2).',
];
const FROM_RIGHT = ['where () is (): .', 'where (V1 L) is (V2 L): where (V1) is (V2).'];
const BEGINS = ['where (V) is (): .', EQUAL[1]];

const ORDER = [
  'unless (W1) is (W2): where (W1) under (W2); where (W2) under (W1).',
  'where () under (W): .',
  'where (L V1) under (L V2): where (V1) under (V2).',
  'where (L1 V1) under (L2 V2): where L1 below L2.',
  'where a below b: . where a below c: . where b below L: where L unlike a, where L unlike b.',
];
const AFFIXES = [
  'where (V) begins (): . where (L V1) begins (L V2): where (V1) begins (V2).',
  'unless () begins (W): . unless (L1 V1) begins (L2 V2): where L1 unlike L2.',
  'unless (L V1) begins (L V2): unless (V1) begins (V2).',
];
const CONTAINS = [
  'whether (L V) holds (W): where (L V) begins (W).',
  'whether (L V) holds (W): whether (V) holds (W).',
];
const LACKS = ['whether () holds (W): .', 'whether (L V) holds (W): unless (L V) begins (W), whether (V) holds (W).'];

const FOUND = [
  'where W has T in DS <W has T>: .',
  'where W1 has T1 in DS <W2 has T2>: unless (W1) is (W2), where W1 has T1 in DS.',
  'where W1 has T1 in DS <W2 label>: where W1 has T1 in DS.',
];
const FOUND_FROM_LEFT = FOUND.map((rule) => rule.replace(/DS (<.*?>)/, '$1 DS'));
const ABSENT = [
  'where W has T in : .',
  FOUND[1],
  'where W1 has T1 in DS <W2 label>: unless (W1) is (W2), where W1 has T1 in DS.',
];
const BY_HELPER = [
  FOUND[0],
  'where W1 has T1 in DS D: where D names W2, unless (W1) is (W2), where W1 has T1 in DS.',
  'where <W has T> names W: .',
  'where <W label> names W: .',
];
const AMONG = [
  ['where W has T in DS1 <W has T> DS2: .'],
  ['where W has T in DS1 <W has T> DS2: unless (W) is (ab).'],
  ['where W has T in DS1 <W label> DS2: .', 'where W has int in DS <W has real>: .'],
  ['where W has T in DS1 <W has T> DS2: where W lacks DS2.', 'where W lacks : .', 'where W lacks D D: .'],
];

const SLIPS = {
  L: ['a', 'L1'],
  L1: ['L2', 'b'],
  L2: ['L1', 'c'],
  V: ['W', ''],
  V1: ['V2', 'a V1', ''],
  V2: ['V1', 'V2 b', 'W'],
  W: ['W1', 'L', 'ab', 'V'],
  W1: ['W2', 'a W1', 'ab'],
  W2: ['W1', 'W2 a', 'L'],
  T: ['int', 'T1'],
  T1: ['T2', 'real'],
  T2: ['T1', 'int'],
  DS: ['DS D', '', 'DS <a label>'],
  DS1: ['DS2', 'DS1 D', ''],
  DS2: ['DS1', 'D DS2', ''],
};

/** Some rules with up to two slips: a metanotion is replaced, in the rule itself or in one more like it. */
const mistyped = (...sets) =>
  fc
    .tuple(fc.constantFrom(...sets), fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.boolean()), { maxLength: 2 }))
    .map(([given, slips]) => {
      const rules = [...given];
      for (const [which, where, what, isAdded] of slips) {
        const words = rules[which % rules.length].split(/([A-Z]+\d?)/);
        const places = [...words.keys()].filter((at) => words[at] in SLIPS);
        if (places.length === 0) continue;
        const at = places[where % places.length];
        const slip = words.with(at, SLIPS[words[at]][what % SLIPS[words[at]].length]).join('');
        rules[isAdded ? rules.length : which % rules.length] = slip;
      }
      return rules.join('\n');
    });

const letters = (minLength, maxLength) => fc.string({ unit: fc.constantFrom('a', 'b', 'c'), minLength, maxLength });

/** Lists that have much in common, at either end. */
const comparison = (word) =>
  fc
    .tuple(letters(0, 5), letters(0, 1), fc.oneof(letters(0, 2), fc.constant('L')), letters(0, 2))
    .map(([start, one, other, end]) => `${word} (${start} ${one} ${end}) is (${start} ${other} ${end})`);

const name = fc.constantFrom('a', 'b', 'c', 'aa', 'ab', 'ba', 'aab', 'cab', 'abc');
const entry = fc.tuple(name, fc.constantFrom('has int', 'has real', 'label')).map((both) => both.join(' '));
const containment = fc.tuple(letters(0, 7), letters(1, 2)).map(([long, short]) => `whether (${long}) holds (${short})`);

const withDifference = (rules) => rules.map((own) => [own, ...UNEQUAL, ...LETTERS].join('\n'));

test.each([
  ['comparison', 'equality', mistyped(EQUAL, FROM_RIGHT, BEGINS), comparison('where')],
  ['comparison', 'difference', mistyped(UNEQUAL).map((own) => [own, ...LETTERS].join('\n')), comparison('unless')],
  [
    'comparison',
    'an order',
    mistyped(ORDER).map((own) => [own, ...LETTERS].join('\n')),
    comparison('unless').filter((each) => !each.includes('()')),
  ],
  [
    'containment',
    'words',
    mistyped(CONTAINS, LACKS).map((own) => [own, ...AFFIXES, ...LETTERS].join('\n')),
    containment,
  ],
])('the %s lemma gives the answers of the plain rules for %s', (lemma, _, rules, query) => {
  const [used, decided, proved] = [new Share(), new Share(), new Share()];
  const queries = fc.array(query, { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(...LISTS), rules, queries, (list, own, predicates) => {
      const grammar = loadGrammar(`${METARULES} ${list}\n${own}`);
      for (const predicate of predicates) {
        const [fast, slow] = [[], [lemma]].map((without) => {
          const search = prove(grammar, predicate, { without, derivations: true, maxSteps: 1500, limit: 5 });
          const found = verified(grammar, search, '').map(({ bindings }) => keyOf(bindings));
          return { found, complete: search.exhausted, steps: search.steps };
        });
        agree(fast, slow);
        used.count(fast.steps !== slow.steps);
        decided.count(fast.complete && slow.complete);
        proved.count(fast.found.length > 0);
      }
    }),
    runs(30),
  );
  used.expectAbove(0.15);
  decided.expectAbove(0.7);
  proved.expectAbove(0.1);
});

// An index goes by the seams of a list, so these put one together, at either end. One that is written out has none.
const GROWTH = `
  DS <W has T> is DS and then W has T: .  DS <W label> is DS and then W label: .
  <W has T> DS is DS and first W has T: .  <W label> DS is DS and first W label: .`;

test.each([
  ['a walk', 'trimmed', mistyped(FOUND, FOUND_FROM_LEFT, ABSENT, BY_HELPER)],
  ['a head that splits a list', 'cuts', mistyped(...AMONG)],
])('an index gives the answers of the plain rules for %s', (_, method, rules) => {
  const [used, decided, proved] = [new Share(), new Share(), new Share()];
  const spy = vi.spyOn(ListIndex.prototype, method);
  writeEveryWalk();
  const additions = fc.array(fc.tuple(fc.constantFrom('then', 'then', 'first'), entry), {
    minLength: 12,
    maxLength: 15,
  });
  const sought = fc.array(fc.tuple(name, fc.constantFrom('int', 'T', 'T')), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom(...LISTS), withDifference(rules), additions, sought, (list, own, added, keys) => {
      const making = added.map(([end, each], at) => `DS${at + 1} is ${at ? `DS${at}` : ''} and ${end} ${each}`);
      const grown = `find W as T: ${making.join(', ')}, where W has T in DS${added.length}.`;
      const written = added.reduce(
        (all, [end, each]) => (end === 'then' ? `${all} <${each}>` : `<${each}> ${all}`),
        '',
      );
      const grammar = loadGrammar(`${METARULES} ${list}\n${own}\n${GROWTH}\n${grown}`);
      const answers = (predicate, without) => {
        const search = prove(grammar, predicate, { without, derivations: true, maxSteps: 1500, limit: 5 });
        return {
          found: verified(grammar, search, '').map(({ bindings }) => keyOf(bindings)),
          complete: search.exhausted,
        };
      };
      for (const [key, type] of keys) {
        spy.mockClear();
        const fast = answers(`find ${key} as ${type}`, []);
        used.count(spy.mock.results.some(({ value }) => value !== undefined));
        const slow = answers(`where ${key} has ${type} in ${written}`, ['look-up']);
        agree(fast, slow);
        decided.count(fast.complete && slow.complete);
        proved.count(fast.found.length > 0);
      }
    }),
    runs(20),
  );
  spy.mockRestore();
  used.expectAbove(0.15);
  decided.expectAbove(0.7);
  proved.expectAbove(0.1);
});

test('an index finds the innermost of many cells that stand round each other', () => {
  const grammar = loadGrammar(`
    %token ID /v\\d+/
    %different where ID1 is not ID2
    TYPE :: int; bool.  ENV :: nil; bind ID to TYPE in ( ENV ).
    text: items in nil.
    items in ENV: ; TYPE type, ID, items in bind ID to TYPE in ( ENV ); ID, TYPE type, where ID has TYPE in ENV, items in ENV.
    int type: "#".  bool type: "?".
    where ID has TYPE in bind ID to TYPE in ( ENV ): .
    where ID1 has TYPE1 in bind ID2 to TYPE2 in ( ENV ): where ID1 is not ID2, where ID1 has TYPE1 in ENV.`);
  const declarations = fc.array(fc.tuple(fc.nat(150), fc.constantFrom('#', '?')), { minLength: 200, maxLength: 200 });
  fc.assert(
    fc.property(declarations, (declared) => {
      const types = [...new Map(declared)];
      const text = [
        ...declared.map(([name, type]) => `${type}v${name}`),
        ...types.map(([name, type]) => `v${name}${type}`),
      ];
      const [name, type] = types[0];
      const [right, wrong] = ['', `v${name}${type === '#' ? '?' : '#'}`].map((last) =>
        parse(grammar, [...text, last].join(' '), { limit: 1 }),
      );
      expect([[...right].length, [...wrong].length, wrong.verdict]).toEqual([1, 0, 'no']);
      expect(right.steps).toBeLessThan(12 * text.length);
    }),
    runs(5),
  );
});
