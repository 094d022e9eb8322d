// Runs the `.wgt` files in this folder as `wgram test` does, and verifies every derivation besides.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ask, outcomeLines } from '../../cli/wgt/ask.js';
import { readExamples } from '../../cli/wgt/read.js';
import { loadGrammar, saveDerivation, verify } from '../../src/index.js';

function check(grammar, question) {
  for (const derivations of [false, true]) {
    const { passed, found, answers } = ask(grammar, question, { maxSteps: 200_000, derivations });
    const place = `line ${question.line}`;
    expect.soft(passed, `${place} gives\n${outcomeLines(found).join('\n')}\n`).toBe(true);
    for (const { derivation, bindings } of derivations ? answers : [])
      expect.soft(verify(grammar, saveDerivation(derivation)), place).toMatchObject({ verdict: 'yes', bindings });
  }
}

describe.each(readdirSync(import.meta.dirname).filter((name) => name.endsWith('.wgt')))('%s', (name) => {
  for (const { title, rules, questions } of readExamples(readFileSync(join(import.meta.dirname, name)), name))
    test(title, () => questions.forEach((question) => check(loadGrammar(rules), question)));
});
