import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import wabtOf from 'wabt';
import { loadGrammar, sample } from '../../src/index.js';
import { ROOT } from '../wgram.js';

function drawn(name, options) {
  const grammar = loadGrammar(readFileSync(join(ROOT, `wgrammars/${name}.wg`)));
  const answers = [...sample(grammar, undefined, { seed: 1, timeout: Infinity, ...options })];
  expect(answers).toHaveLength(options.limit);
  return answers;
}

describe('wabt', async () => {
  const wabt = await wabtOf();
  const takes = ({ text }) => {
    try {
      wabt.parseWat('sample.wat', text).validate();
      return true;
    } catch {
      return false;
    }
  };

  test('takes every right sample of wasm', () => {
    const answers = drawn('wasm', { size: 100, limit: 25 });
    expect(answers.filter((answer) => !takes(answer))).toEqual([]);
    const all = answers.map(({ text }) => text).join('\n');
    for (const word of ['call', 'local.tee', 'global.set', 'br_if', 'else', 'unreachable']) expect(all).toContain(word);
  });

  test('refuses every wrong one', () => {
    const answers = drawn('wasm', { size: 50, limit: 30, wrong: true });
    expect(answers.filter(takes)).toEqual([]);
    const all = answers.map(({ rejection }) => rejection.message).join('\n');
    for (const words of ['is needed', 'must end with', 'not defined', 'twice']) expect(all).toContain(words);
  });
});

test('samples of minijava use what they declare', () => {
  const texts = drawn('minijava', { size: 200, limit: 25 }).map(({ text }) => text);
  const patterns = {
    'a field is read': /^ {2}[\w[\]]+ (\w+);\n(?: .*\n)*? .* = .*\b\1\b/m,
    'an element is stored': /^ *[\w$]+\[.*\] = /m,
    'a method is called': /[)\w]\.(?!println)[\w$]+\(/,
    'a class is extended': / extends /,
  };
  expect(Object.keys(patterns).filter((what) => !texts.some((text) => patterns[what].test(text)))).toEqual([]);
});
