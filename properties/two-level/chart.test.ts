// A crowded chart is made again with values, and with beams. With `few: 0` every text is treated so.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { derive, loadGrammar, parse } from '../../src/index.js';
import { grammars, textOf } from './grammars.js';
import { BUDGET, Share, keyOf, verified } from './judge.js';
import { runs } from './settings.js';

/** One answer for each derivation. A step can be slow where metarules nest, so there is a time limit too. */
function parsed(grammar, text, notion, few) {
  const search = parse(grammar, text, { ...BUDGET, limit: 20, timeout: 1, notion, recognition: { few } });
  const answers = verified(grammar, search, text).map(({ bindings }) => keyOf(bindings));
  return { answers: answers.sort(), verdict: search.verdict, complete: search.exhausted };
}

/** Returns the verdict, if both searches are complete. */
function compare(grammar, text, notion) {
  const [plain, pruned] = [Infinity, 0].map((few) => parsed(grammar, text, notion, few));
  expect([plain.verdict, pruned.verdict].sort(), text).not.toEqual(['no', 'yes']);
  if (!plain.complete || !pruned.complete) return undefined;
  expect(pruned.answers, text).toEqual(plain.answers);
  return plain.verdict;
}

test('pruning changes no verdict and no set of answers, on random grammars', () => {
  const [yes, no] = [new Share(), new Share()];
  const texts = fc.array(fc.string({ unit: fc.constantFrom('x', 'x', 'y'), maxLength: 6 }), { maxLength: 2 });
  fc.assert(
    fc.property(fc.oneof(grammars({ finite: true }), grammars()), texts, fc.nat(4), (model, others, at) => {
      const grammar = loadGrammar(textOf(model));
      const notion = model.rules[at % model.rules.length].head.join(' ');
      const sentences = [...derive(grammar, notion, { maxSteps: 500, timeout: 1, limit: 5, maxLength: 5 })].map(
        ({ text }) => text,
      );
      for (const text of new Set([...sentences.slice(-2), ...others])) {
        const verdict = compare(grammar, text, notion);
        yes.count(verdict === 'yes');
        no.count(verdict === 'no');
      }
    }),
    runs(60),
  );
  yes.expectAbove(0.1);
  no.expectAbove(0.2);
});

const OFFSIDE = loadGrammar(`
  %layout none
  N :: EMPTY; N i.
  lines at N: N blanks, statement at N, rest at N.
  rest at N: EMPTY; ";", lines at N.
  statement at N1: "x"; ":", lines at N2, where N2 exceeds N1.
  where N i exceeds EMPTY: .
  where N1 i exceeds N2 i: where N1 exceeds N2.
  blanks: .
  N i blanks: "_", N blanks.`);

test('margins get the verdict of a stack, whether or not they prune the chart', () => {
  const right = new Share();
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(3), fc.boolean()), { maxLength: 5 }), fc.nat(2), (lines, last) => {
      const margins = [0];
      let [text, isRight, opens] = ['', true, false];
      for (const [shift, isHead] of [[0, true], ...lines, [last, false]]) {
        const margin = Math.max(margins.at(-1) + (opens ? shift : -shift), 0);
        if (opens) isRight &&= margin > margins.at(-1);
        while (margins.at(-1) > margin) margins.pop();
        if (opens) margins.push(margin);
        isRight &&= margins.at(-1) === margin;
        text += `${text && !opens ? ';' : ''}${'_'.repeat(margin)}${isHead ? ':' : 'x'}`;
        opens = isHead;
      }
      expect(compare(OFFSIDE, text, 'lines at N'), text).toBe(isRight ? 'yes' : 'no');
      right.count(isRight);
    }),
    runs(30),
  );
  right.expectAbove(0.1);
});
