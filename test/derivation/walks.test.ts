import { describe, expect, test } from 'vitest';
import { parameter } from '../../src/derivation/parameter.js';
import { derivationRows } from '../../src/editor/derivation-rows.js';
import { SourceError, loadGrammar, saveDerivation, showDerivation, verify } from '../../src/index.js';
import { builder, grammarAt } from './samples.js';
import { LISTS, NAMES, derivationOf, listGrammar, listText, writeEveryWalk } from './walk-samples.js';

const json = grammarAt('../../wgrammars/json.wg');
const object = (keys) => JSON.stringify(Object.fromEntries(Array.from({ length: keys }, (_, at) => [`k${at}`, at])));

describe('long look-ups', () => {
  const styles = Object.keys(NAMES).flatMap((names) => Object.keys(LISTS).map((list) => [names, list]));
  test.each(styles)('by %s, in a list %s, take fewer steps than they pass elements', (names, list) => {
    writeEveryWalk();
    const grammar = listGrammar(names, list);
    const { verdict, steps } = verify(grammar, saveDerivation(derivationOf(grammar, listText(84))));
    expect(verdict).toBe('yes');
    expect(steps).toBeLessThan(84 * 83);
  });

  test('are saved in version 3, and short ones in version 2', () => {
    const versions = [40, 80].map((keys) => JSON.parse(saveDerivation(derivationOf(json, object(keys)))).version);
    expect(versions).toEqual([2, 3]);
  });

  test('are shown as their first step, the elements passed, and their end', () => {
    const text = object(80);
    const { derivation } = verify(json, saveDerivation(derivationOf(json, text)));
    const notions = Array.from(showDerivation(derivation, 'steps', { width: 50 }), (line) => line.split('  ─')[0]);
    expect(notions.slice(-8, -4)).toEqual([
      `where '"k79"' is new to … '"k76"' '"k77"' '"k78"'`,
      `where '"k79"' is not '"k78"'`,
      expect.stringMatching(/^ {2}⋮ {2}past 77 elements, by line \d+$/),
      `where '"k79"' is new to '"k0"'`,
    ]);
    for (const view of ['tree', 'dot']) {
      expect([...showDerivation(derivation, view)].join()).toContain('past 77 elements');
      expect([...showDerivation(derivation, view, { fold: true })].join()).not.toContain('past');
    }
    const rows = [...derivationRows(derivation, text)];
    expect(rows.some(({ pieces }) => pieces[0].text.includes('past 77 elements'))).toBe(true);
    expect(rows.findLast(({ kind }) => kind === 'terminal').stretch).toEqual({
      from: text.length - 1,
      to: text.length,
    });
  });
});

const grammar = loadGrammar(`
  L :: a; b.  W :: L; W L.  V :: W; EMPTY.  S :: (W); S (W).  NONE :: .  ANY :: W; S.
  %token N /x|y/
  %different N1 is not N2
  W lacks (W1): W unlike W1. (one)
  W lacks S (W1): W unlike W1, W lacks S. (more)
  W lacks S (a): "!", W lacks S. (loud)
  W lacks S (b): where NONE is full, W lacks S. (vacuous)
  W lacks S (bb): S unlike a, W lacks S. (nosy)
  W lacks S (): W lacks S. (stray)
  where NONE is full: . (full)
  V a unlike V1 b: . (ab)
  V b unlike V1 a: . (ba)
  W unlike W: . (self)
  T :: N; T N.
  N avoids N1: N is not N1. (last)
  N avoids T N1: N is not N1, N avoids T. (next)
`);

/** Steps of walks, by hand. A value is a text, or a list of texts and parameters. */
function walks() {
  const b = builder(grammar);
  const { steps } = b.of('a');
  const known = new Map();
  const value = (given) => {
    const key = JSON.stringify(given);
    const parts = () => given.map((part) => (part.mark ? b.value([part]) : part));
    return known.get(key) ?? known.set(key, b.value(Array.isArray(given) ? parts() : given)).get(key);
  };
  const step = (kind, values, ...children) => steps.push({ kind, substitution: values.map(value), children }) - 1;
  const rule = (name, given, ...children) =>
    b.rule(name, Object.fromEntries(Object.entries(given).map(([key, each]) => [key, value(each)])), ...children);
  const judge = (query) => {
    const { verdict, diagnostic } = verify(grammar, saveDerivation(b.of(query)));
    return diagnostic ? `${verdict}: ${diagnostic.message}` : verdict;
  };
  return { step, rule, judge, different: (N1, N2) => b.different(0, { N1: value(N1), N2: value(N2) }) };
}

const [S, W, X, Y] = [parameter('S', 0), parameter('W', 1), parameter('W', 0), parameter('W', 1)];

/** That `ba lacks (b) (ab) (bb)`, unless a part is given. */
function lacks(parts = {}) {
  const { step, rule, judge } = walks();
  const { key = 'ba', left = '(b)', list = `${left}(ab)(bb)`, notion = [W, 'lacks', S] } = parts;
  const compare = (one, other) => step('compare', ['', one, 'unlike', other, '']);
  const hole = step('hole', [notion]);
  const tools = { step, rule, compare, hole };
  const pass = (name) =>
    step('pass', [[S, `(${name})`]], rule('more', { W: [W], S: [S], W1: name }, compare([W], name), hole));
  const writeCase = () => step('case', ['', [X, 'a'], 'unlike', [Y, 'b'], ''], rule('ab', { V: [X], V1: [Y] }));
  (parts.cases ?? writeCase)(tools);
  const passage = step('join', [], parts.outer?.(tools) ?? pass('bb'), pass('ab'));
  const end = rule('one', { W: key, W1: 'b' }, rule('ab', { V: key.slice(0, -1), V1: '' }));
  step('walk', parts.values ?? [left, key, list], passage, parts.rest?.(tools) ?? end);
  return judge(`${key} lacks ${list}`);
}

describe('a walk that is written by hand', () => {
  test('verifies', () => expect(lacks()).toBe('yes'));

  const passing = (name, element, members) => (tools) =>
    tools.step(
      'pass',
      [[S, element]],
      tools.rule(name, { W: [W], S: [S], NONE: [parameter('NONE', 5)] }, ...members(tools)),
    );
  const caseOf = (left, right, body, between = 'unlike') => ({
    cases: (tools) => tools.step('case', ['', left, between, right, ''], body(tools)),
  });

  test.each([
    ['no case', { cases: () => {} }, /no earlier case covers/],
    ['a name too short for its case', { key: 'a' }, /no earlier case covers/],
    [
      'a case of other letters',
      caseOf([X, 'b'], [Y, 'a'], ({ rule }) => rule('ba', { V: [X], V1: [Y] })),
      /no earlier case covers/,
    ],
    [
      'a case of a narrower metanotion',
      {
        key: 'aba',
        ...caseOf([parameter('L', 0), 'a'], [Y, 'b'], ({ rule }) => rule('ab', { V: [parameter('L', 0)], V1: [Y] })),
      },
      /no earlier case covers/,
    ],
    [
      'a case that its body does not derive',
      caseOf([X], [Y], ({ rule }) => rule('ab', { V: [X], V1: [Y] })),
      /stands for/,
    ],
    [
      'a case with one parameter for both names',
      caseOf([X], [X], ({ rule }) => rule('self', { W: [X] })),
      /of its own/,
    ],
    ['a case that rests on a condition', caseOf([X], [Y], ({ compare }) => compare([X], [Y])), /a hole or a condition/],
    [
      'a case that rests on a hole',
      caseOf([X], [Y], ({ step }) => step('hole', [[X, 'unlike', Y]])),
      /a hole or a condition/,
    ],
    [
      'a parameter that is wider than its place',
      caseOf([parameter('ANY', 0), 'a'], [Y, 'b'], ({ rule }) => rule('ab', { V: [parameter('ANY', 0)], V1: [Y] })),
      /^undecided.*cannot be shown to be a protonotion of V/,
    ],
    ['an element too few', { list: '(b)(b)(ab)(bb)' }, /but its list is/],
    ['its elements in another order', { list: '(b)(bb)(ab)' }, /but its list is/],
    ['a rest of another list', { left: '(bb)' }, /it ends in/],
    ['a rest that is a hole', { rest: ({ step }) => step('hole', ['balacks(b)']) }, /must not be schematic/],
    ['a rest that derives nothing', { rest: ({ step, hole }) => step('pass', [[S]], hole) }, /derives nothing/],
    ['an empty value', { values: ['', 'ba', '(ab)(bb)'] }, /S#0 is given ε/],
    ['a value of another metanotion', { values: ['(b)', '(a)', '(b)(ab)(bb)'] }, /not a protonotion of W/],
    ['a value too few', { values: ['(b)', '(b)(ab)(bb)'] }, /needs 3 values/],
    ['a join of a rule', { outer: ({ rule }) => rule('ab', { V: '', V1: '' }) }, /neither a "pass" nor a "join"/],
    [
      'a join of two predicates',
      { outer: ({ step }) => step('pass', [[S]], step('hole', [[W, 'likes', S]])) },
      /must have one value/,
    ],
    [
      'a pass of another element than its body has',
      {
        outer: ({ step, rule, hole, compare }) =>
          step('pass', [[S, '(ba)']], rule('more', { W: [W], S: [S], W1: 'bb' }, compare([W], 'bb'), hole)),
      },
      /stands for/,
    ],
    [
      'a pass that has the list twice',
      { outer: ({ step, hole }) => step('pass', [[S, S]], hole) },
      /once, and no other/,
    ],
    ['a pass that makes no list', { outer: passing('stray', '()', ({ hole }) => [hole]) }, /a protonotion of S/],
    ['a pass that produces a terminal', { outer: passing('loud', '(a)', ({ hole }) => [hole]) }, /produces a terminal/],
    [
      'a condition on the list',
      { outer: passing('nosy', '(bb)', ({ compare, hole }) => [compare([S], 'a'), hole]) },
      /has parameter 0/,
    ],
    [
      'a parameter that can stand for nothing',
      { outer: passing('vacuous', '(b)', ({ rule, hole }) => [rule('full', { NONE: [parameter('NONE', 5)] }), hole]) },
      /a protonotion of NONE/,
    ],
    ['two parameters with one number', { notion: [X, 'lacks', S] }, /numbered from 0/],
  ])('is refused with %s', (_, parts, message) => {
    expect(lacks(parts)).toMatch(/^(no|undecided): /);
    expect(lacks(parts)).toMatch(message);
  });

  test('is refused if a pass has two holes', () => {
    const { step, rule, judge } = walks();
    const [first, second] = [step('hole', [[X, 'unlikeb']]), step('hole', [[X, 'lacks(b)']])];
    const pass = step('pass', [[X]], rule('more', { W: [X], S: '(b)', W1: 'b' }, first, second));
    step('walk', ['a', 'a'], pass, rule('ab', { V: '', V1: '' }));
    expect(judge('a unlike b')).toMatch(/holes below it must have one value/);
  });

  test('is refused if its case comes after it', () => {
    const { step, rule, judge } = walks();
    const notion = ['a', 'lacks', S];
    const compare = step('compare', ['', 'a', 'unlike', 'b', '']);
    const pass = step('pass', [[S, '(b)']], rule('more', { W: 'a', S: [S], W1: 'b' }, compare, step('hole', [notion])));
    const ab = rule('ab', { V: '', V1: '' });
    const early = step('walk', ['(b)', '(b)(b)'], pass, rule('one', { W: 'a', W1: 'b' }, ab));
    step('case', ['', 'a', 'unlike', 'b', ''], ab);
    step('walk', ['(b)(b)', '(b)(b)(b)'], pass, early);
    expect(judge('a lacks (b)(b)(b)')).toMatch(/no earlier case covers/);
  });

  test.each(['hole', 'compare'])('is refused if a %s is left open', (kind) => {
    const { step, rule, judge } = walks();
    rule('one', { W: 'a', W1: 'a' }, step(kind, kind === 'hole' ? ['aunlikea'] : ['', 'a', 'unlike', 'a', '']));
    expect(judge('a lacks (a)')).toMatch(/the last step is schematic/);
  });

  test.each([
    ['y', /^yes/],
    ['x', /it passes .*x.*, but the two values are the same/],
  ])('holds the key x against a token %s', (name, verdict) => {
    const { step, rule, different, judge } = walks();
    const [T, N, x, y, element] = [parameter('T', 0), parameter('N', 1), '{1}"x"', '{1}"y"', `{1}"${name}"`];
    const token = { mark: `"${name}"`, count: 1 };
    const body = rule(
      'next',
      { N: [N], T: [T], N1: element },
      different([N], element),
      step('hole', [[N, 'avoids', T]]),
    );
    step('walk', [y, x, y + element], step('pass', [[T, token]], body), rule('last', { N: x, N1: y }, different(x, y)));
    expect(judge(`"x" avoids "y" "${name}"`)).toMatch(verdict);
  });

  test('is no part of version 2', () => {
    const file = saveDerivation(derivationOf(json, object(80))).replace('"version": 3', '"version": 2');
    expect(() => verify(json, file)).toThrow(SourceError);
  });
});
