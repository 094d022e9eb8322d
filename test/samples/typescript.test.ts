import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { loadGrammar, parse, sample } from '../../src/index.js';
import { ROOT, scratch } from '../wgram.js';

const grammar = loadGrammar(readFileSync(join(ROOT, 'wgrammars/typescript.wg')));
const programs = [20, 80, 250, 600].flatMap((size) =>
  [...sample(grammar, undefined, { seed: size, size, limit: 20, timeout: Infinity })].map(({ text }) => text),
);

/** For each text, what `tsc --strict` has against it. */
function complaints(texts) {
  const files = Object.fromEntries(texts.map((text, at) => [`${at}.ts`, text]));
  const folder = scratch({ ...files, 'console.d.ts': 'declare const console: { log(value: unknown): void };' });
  const paths = [...Object.keys(files), 'console.d.ts'].map((name) => join(folder, name));
  const program = ts.createProgram(paths, { strict: true, noEmit: true, types: [], lib: ['lib.es2015.d.ts'] });
  return texts.map((_, at) =>
    ts
      .getPreEmitDiagnostics(program, program.getSourceFile(paths[at]))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
  );
}

test('the compiler accepts every sample', () => {
  expect(new Set(programs).size).toBe(80);
  const faults = complaints(programs).flatMap((messages, at) => messages.map((each) => `${each} in ${programs[at]}`));
  expect(faults).toEqual([]);
});

test('the compiler refuses every wrong sample', () => {
  const search = sample(grammar, undefined, { seed: 1, size: 60, limit: 40, wrong: true, timeout: Infinity });
  const wrong = Array.from(search, ({ text }) => text);
  const faults = complaints(wrong);
  expect([wrong.length, wrong.filter((_, at) => faults[at].length === 0)]).toEqual([40, []]);
});

test.each([
  ['a function of several parameters', /function \w+\(\w+: [\w[\]]+, /],
  ['a call', /function (\w+)\(.*[ (]\1\(/],
  ['a parameter in use', /\((\w+): \w+\): \w+ \{[^}]*[ (]\1\b/],
  ['a declaration in an inner block', /\) \{ (let|const) /],
  ['an assignment', /[;{}] \w+ = /],
  ['an else', /\} else \{/],
  ['a while', /while \(/],
  ['a for', /for \(const \w+ of \w+\)/],
  ['an element of an array', /\w\[[^\]]/],
])('the samples have %s', (_, pattern) => {
  expect(programs.some((text) => pattern.test(text.replace(/\s+/g, ' ')))).toBe(true);
});

test('the shorter samples parse', () => {
  for (const text of programs.slice(10, 25)) expect([...parse(grammar, text, { limit: 1 })], text).toHaveLength(1);
});

test('the grammar and the compiler both refuse a program that breaks a context condition', () => {
  const faulty = [
    'let count: number = "total";',
    'const count: number = 1; count = 2;',
    'let count: number = 1; let count: number = 2;',
    'let count: number = count;',
    'if (true) { let count: number = 1; } count = 2;',
    'function check(key: string): boolean { return key; }',
    'function check(key: string): boolean { return true; } check(1);',
    'function check(key: string): boolean { return true; } check("key", "key");',
    'function check(key: string): boolean { return true; } console.log(key);',
    'let data: number[] = [1]; data.push(true);',
  ].map((text) => `${text} export {};`);
  expect(complaints(faulty).map((messages) => messages.length > 0)).not.toContain(false);
  for (const text of faulty) {
    const search = parse(grammar, text);
    expect([[...search], search.verdict], text).toEqual([[], 'no']);
  }
});
