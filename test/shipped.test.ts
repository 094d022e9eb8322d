import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { EXIT } from '../cli/exit.js';
import { shippedGrammars } from '../cli/shipped.js';
import { scratch, wgram } from './wgram.js';

const grammars = shippedGrammars();

test('wgram alone lists every shipped grammar, from any folder', () => {
  const { status, stdout } = wgram([], { cwd: scratch() });
  expect(status).toBe(0);
  expect(grammars.map(({ name }) => name)).toContain('ammeraal');
  for (const { name, summary } of grammars) expect(stdout).toContain(`${name}: ${summary}`);
});

describe.each(grammars)('the header of $name', ({ summary, examples }) => {
  test('says what it is, and what to try', () => {
    expect(summary).toMatch(/^\w.{10,}/);
    expect(examples).not.toEqual([]);
  });

  // The explorer needs a terminal, and has tests of its own.
  test.each(examples.filter(({ args }) => args[0] !== 'explore'))('is right about $line', ({ args, verdict }) => {
    const { status, stdout, stderr } = wgram(args, { cwd: scratch() });
    expect(status, stderr).toBe(EXIT[verdict]);
    expect(stderr).not.toContain('there may be more');
    expect(stdout + stderr).not.toBe('');
  });
});

test.each(grammars.filter(({ path }) => existsSync(`${path}t`)))('$name passes its file of examples', ({ path }) => {
  const { status, stdout, stderr } = wgram(['test', path, `${path}t`]);
  expect(status, stdout + stderr).toBe(0);
});

const value = (expression) => ['derive', 'ammeraal-extended', `value of ${expression} is`, '--all'];

test.each([
  [['derive', 'ammeraal-canonical', 'value of 34 + 45 * (67+89) is', '--all'], '7054'],
  [value('2 ^ 10 - 3 * (4 - 12)'), '1048'],
  [value('(2 - 5) ^ 3'), '-27'],
  [value('(1 - 3) * (2 - 7) - 10'), '0'],
  [value('1 - 2 - 3 + 1'), '-3'],
  [value('2 ^ 64'), `${2n ** 64n}`],
  [value('2 ^ 3 ^ 2'), '512'],
  [['derive', 'primes', '--max-length', '8'], '**\n***\n*****\n*******'],
  [['prove', 'ackermann', 'iii and iii give N'], 'N = {61}i'],
  [['derive', 'hanoi', '--all'], 'a>c a>b c>b a>c b>a b>c a>c'],
])('%j prints %j', (args, expected) => {
  const { status, stdout, stderr } = wgram(args);
  expect({ status, stdout: stdout.trim(), stderr }).toEqual({ status: 0, stdout: expected, stderr: '' });
});
