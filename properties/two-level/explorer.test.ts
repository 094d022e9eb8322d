import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Session, searchTree } from '../../src/explore/index.js';
import { loadGrammar, parse, saveDerivation, verify } from '../../src/index.js';
import { grammars, textOf } from './grammars.js';
import { Share } from './judge.js';
import { runs } from './settings.js';

const FOLDING = { folds: {}, fold: 'large' };
const STEPS = 80;

function finished(work) {
  for (let next = work.next(); ; next = work.next()) if (next.done) return next.value;
}

/** Runs towards an answer, which must verify. Gives the verdict. */
function finish(session) {
  finished(session.runUntil(({ kind }) => kind === 'answer' || session.place.step >= STEPS));
  const { kind, exhausted } = session.happening;
  if (kind !== 'answer') return exhausted ? 'no' : 'undecided';
  expect(verify(session.quest.grammar, saveDerivation(session.derivation())).verdict).toBe('yes');
  return 'yes';
}

test('whatever is picked by hand, an answer verifies and a blind alley has a reason', () => {
  const answered = new Share();
  fc.assert(
    fc.property(grammars(), fc.array(fc.tuple(fc.nat(4), fc.nat(9), fc.nat(9)), { maxLength: 3 }), (model, picks) => {
      const session = new Session({ grammar: loadGrammar(textOf(model)), notion: 's', maxLength: 4 });
      for (const [steps, goal, rule] of picks) {
        if (steps > 0) finished(session.runUntil(() => session.place.step >= steps));
        const { rows, steerable } = session.scene(FOLDING);
        const goals = rows.filter(({ status }) => status === 'open' || status === 'waiting');
        const offers = steerable && goals.length > 0 ? session.offers(goals[goal % goals.length].node, FOLDING) : [];
        if (offers.length === 0) continue;
        const { move, misfit } = offers[rule % offers.length];
        expect(session.steer(move)).toBe(true);
        expect(session.happening.kind).toBe(misfit === undefined ? 'step' : 'blind alley');
      }
      answered.count(finish(session) === 'yes');
      for (const { kind, text, reason } of searchTree(session).slice(0, 30)) {
        expect(text()).not.toMatch(/undefined|NaN|object/);
        if (kind === 'blind alley') expect(reason(true).details.join(' ')).toMatch(/^(?!.*undefined).+\.$/);
      }
    }),
    runs(100),
  );
  answered.expectAbove(0.1);
});

test('a parse that is watched never contradicts one that is not', () => {
  const decided = new Share();
  fc.assert(
    fc.property(grammars(), fc.string({ unit: fc.constantFrom(...'xxyab'), maxLength: 3 }), (model, text) => {
      const grammar = loadGrammar(textOf(model));
      const plain = parse(grammar, text, { notion: 's', limit: 1, maxSteps: 2000 });
      const verdicts = [finish(new Session({ grammar, notion: 's', text })), Array.from(plain) && plain.verdict];
      decided.count(!verdicts.includes('undecided'));
      if (!verdicts.includes('undecided')) expect(verdicts[0]).toBe(verdicts[1]);
    }),
    runs(100),
  );
  decided.expectAbove(0.5);
});
