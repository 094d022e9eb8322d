import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alwaysBelongs, parameter } from '../../src/derivation/parameter.js';
import { SourceError, loadGrammar, saveDerivation, verify } from '../../src/index.js';
import { languagesOf } from '../../src/meta/languages.js';
import { after } from '../../src/meta/state.js';
import { concatenate } from '../../src/notion/protonotion.js';
import { builder } from '../../test/derivation/samples.js';
import { LISTS, NAMES, derivationOf, listGrammar, nameOf, writeEveryWalk } from '../../test/derivation/walk-samples.js';
import { Share } from './judge.js';
import { runs } from './settings.js';

const grammars = Object.keys(NAMES).flatMap((names) => Object.keys(LISTS).map((list) => listGrammar(names, list)));

/** Whether each name that is added is new, and each that is asked for is there. */
function isRight(text) {
  const names = new Set();
  return (text.match(/[^;]+/g) ?? []).every(([sign, ...letters]) =>
    sign === '?' ? names.has(letters.join('')) : names.size < names.add(letters.join('')).size,
  );
}

const texts = fc
  .tuple(fc.uniqueArray(fc.nat(60), { minLength: 20, maxLength: 26 }), fc.array(fc.nat(19), { minLength: 8 }))
  .map(([numbers, asked]) => [
    ...numbers.map((each) => `+${nameOf(each)};`),
    ...asked.map((at) => `?${nameOf(numbers[at])};`),
  ]);

function outcomeOf(derivation) {
  try {
    return verify(derivation.grammar, saveDerivation({ ...derivation, text: undefined }));
  } catch (error) {
    if (error instanceof SourceError) return { verdict: 'malformed' };
    throw error;
  }
}

const isOfWalk = ({ kind }) => ['hole', 'compare', 'case', 'pass', 'join', 'walk'].includes(kind);

test('a derivation with walks verifies, and with a step of one changed shows nothing false', () => {
  writeEveryWalk();
  const [walked, refused] = [new Share(), new Share()];
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { minLength: 8, maxLength: 8 });
  fc.assert(
    fc.property(fc.constantFrom(...grammars), texts, changes, (grammar, items, changes) => {
      const { derivation, sentence } = outcomeOf(derivationOf(grammar, items.join('')));
      expect(sentence).toBe(items.join(''));
      const places = [...derivation.steps.keys()].filter((at) => isOfWalk(derivation.steps[at]));
      walked.count(places.length > 0);
      for (const [which, field, to] of places.length > 0 ? changes : []) {
        const at = places[which % places.length];
        const { kind, substitution, children } = derivation.steps[at];
        const place = field % (substitution.length + children.length);
        const step =
          place < substitution.length
            ? { kind, children, substitution: substitution.with(place, to % derivation.values.length) }
            : { kind, substitution, children: children.with(place - substitution.length, to % at) };
        const outcome = outcomeOf({ ...derivation, steps: derivation.steps.with(at, step) });
        refused.count(outcome.verdict !== 'yes');
        if (outcome.verdict === 'yes') expect(outcome.sentence).toBe(sentence);
      }
    }),
    runs(10),
  );
  walked.expectAbove(0.9);
  refused.expectAbove(0.9);
});

test('a derivation in which a key has become another does not verify, though all its steps still fit', () => {
  writeEveryWalk();
  const byWalk = new Share();
  fc.assert(
    fc.property(
      fc.constantFrom(...grammars.slice(0, 3)),
      texts,
      fc.nat(19),
      fc.nat(19),
      (grammar, items, one, other) => {
        fc.pre(one !== other);
        const [from, to] = [one, other].map((at) => items[at].slice(1, -1));
        const file = saveDerivation(derivationOf(grammar, items.join('')))
          .replaceAll(`\\"${from}\\"`, `\\"${to}\\"`)
          .replaceAll(new RegExp(`(?<=[+?])${from};`, 'g'), `${to};`);
        expect(isRight(JSON.parse(file).sentence)).toBe(false);
        const { verdict, diagnostic } = verify(grammar, file);
        expect(verdict).toBe('no');
        byWalk.count(diagnostic.message.includes('it passes'));
      },
    ),
    runs(30),
  );
  byWalk.expectAbove(0.2);
});

test('cases let a walk pass a name just if one of them has it', () => {
  const grammar = loadGrammar(`L :: a; b.  W :: L; W L.  V :: W; EMPTY.  S :: (); S (W).
    W lacks (): . (none)
    W lacks S (W1): W unlike W1, W lacks S. (more)
    V unlike V1: . (any)`);
  const word = (minLength) => fc.string({ unit: fc.constantFrom('a', 'b'), minLength, maxLength: 2 + minLength });
  const pattern = fc.oneof(
    fc.tuple(word(1)),
    fc.tuple(word(0), fc.constantFrom('W', 'W', 'L'), fc.constantFrom('', 'a', 'b')),
  );
  const fits = (parts, name) => new RegExp(`^${parts.join('').replace('W', '.+').replace('L', '.')}$`).test(name);
  const covered = new Share();
  fc.assert(
    fc.property(
      fc.array(fc.tuple(pattern, pattern), { maxLength: 40, size: 'max' }),
      word(1),
      word(1),
      (cases, key, name) => {
        const b = builder(grammar);
        const { steps } = b.of('a');
        const step = (kind, substitution, ...children) => steps.push({ kind, substitution, children }) - 1;
        const [none, unlike, S, W] = ['', 'unlike', [parameter('S', 0)], [parameter('W', 1)]].map(b.value);
        for (const pair of cases) {
          const [V, V1] = pair.map((parts, side) =>
            b.value(parts.map((part, at) => (at === 1 ? b.value([parameter(part, side)]) : part))),
          );
          step('case', [none, V, unlike, V1, none], b.rule('any', { V, V1 }));
        }
        const leaves = [
          step('compare', [none, W, unlike, b.value(name), none]),
          step('hole', [b.value([W, 'lacks', S])]),
        ];
        const pass = step('pass', [b.value([S, `(${name})`])], b.rule('more', { W, S, W1: name }, ...leaves));
        step('walk', ['()', key, `()(${name})`].map(b.value), pass, b.rule('none', { W: key }));
        const isCovered = cases.some(([left, right]) => fits(left, key) && fits(right, name));
        covered.count(isCovered);
        expect(outcomeOf(b.of(`${key} lacks () (${name})`)).verdict).toBe(isCovered ? 'yes' : 'no');
      },
    ),
    runs(200),
  );
  covered.expectAbove(0.1);
});

test('what is shown to belong for all values of a parameter belongs for each', () => {
  const side = fc.array(fc.constantFrom('a', 'b', 'A', 'B', 'C'), { maxLength: 3 }).map((items) => items.join(' '));
  const rule = fc.array(side, { minLength: 1, maxLength: 3 }).map((sides) => sides.join('; '));
  const marks = fc.constantFrom('', '', 'a', 'b');
  const name = fc.constantFrom('A', 'B', 'C');
  const shown = new Share();
  fc.assert(
    fc.property(rule, rule, rule, marks, name, marks, name, (A, B, C, before, inner, behind, outer) => {
      const grammar = loadGrammar(`A :: ${A}.\nB :: ${B}.\nC :: ${C}.\nstart: .`);
      const pieces = [before, parameter(inner, 0), behind];
      const holds = alwaysBelongs(grammar, pieces, outer, (state, piece) => after(state, [piece]));
      shown.count(holds && (inner !== outer || before + behind !== ''));
      if (!holds) return;
      const values = languagesOf(grammar).get(inner).protonotions();
      let count = 0;
      for (const value of values) {
        if (value.length > 0)
          expect(
            languagesOf(grammar)
              .get(outer)
              .contains(concatenate([before, ...value, behind])),
          ).toBe(true);
        if (++count === 20) break;
      }
      expect(count).toBeGreaterThan(0);
    }),
    runs(400),
  );
  shown.expectAbove(0.02);
});
