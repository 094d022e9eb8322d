import { describe, expect, onTestFinished, test } from 'vitest';
import { PseudoTerminal } from '../../scripts/pseudo-terminal.js';
import { WGRAM, wgram } from '../wgram.js';

const [SECOND_SCREEN, RESTORED] = ['\x1b[?1049h', '\x1b[?25h\x1b[?1049l'];
const EXPLORE = `'${process.execPath}' '${WGRAM}' explore ammeraal "value of 3 + 4 * 5 is"`;

/** The shell tells the explorer's process id, and afterwards its exit code and the terminal's settings. */
async function started(env) {
  const command = `stty -g; sh -c 'echo "pid $$"; exec "$@"' sh ${EXPLORE}; echo "exit $?"; stty -g`;
  const terminal = new PseudoTerminal(command, { env });
  onTestFinished(() => terminal.kill());
  await terminal.type('', 'step 0');
  await terminal.type(' ', 'step 1');
  return terminal;
}

async function expectRestored(terminal, code) {
  await terminal.closed;
  const [before, during] = terminal.output.split(SECOND_SCREEN);
  const after = during.slice(during.lastIndexOf(RESTORED));
  expect(after).toContain(RESTORED);
  expect(after).toContain(`exit ${code}\r\n${before.split('\n')[0]}`);
}

describe('in a real terminal', () => {
  test('it draws even where CI is set, takes keys that come together, and restores the terminal at q', async () => {
    const terminal = await started({ CI: 'true' });
    await terminal.type('  u', 'step 2');
    await terminal.type('r', 'Answer: “23”');
    expect(terminal.frame).toContain('\x1b[36m');
    await terminal.type('q');
    await expectRestored(terminal, 0);
  });

  test('NO_COLOR turns colour off, and Ctrl-C quits', async () => {
    const terminal = await started({ NO_COLOR: '1' });
    await terminal.type('\x03');
    await expectRestored(terminal, 0);
    expect(terminal.output).not.toMatch(/\[[39]\dm/);
  });

  test('a signal restores the terminal too', async () => {
    const terminal = await started();
    process.kill(Number(/pid (\d+)/.exec(terminal.output)[1]), 'SIGTERM');
    await expectRestored(terminal, 143);
  });
});

describe('without a terminal', () => {
  test('the explorer says what to use instead', () => {
    expect(wgram(['explore', 'ammeraal'])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('--why'),
    });
    expect(wgram(['explore', 'knuth-binary']).stderr).toContain('wgram eval');
  });

  test('--why explains in a few lines, beside the verdict', () => {
    const { status, stdout, stderr } = wgram(['prove', 'ammeraal', '3*4 yields 13', '--why']);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(/✓ 3 \* 4 eq \{12\}i[^]*✗ 13 eq \{12\}i[^]*H13 is “13 eq \{13\}i”/);
    expect(stderr.split('\n').length).toBeLessThan(14);
    expect(JSON.parse(wgram(['derive', 'ammeraal', 'value of 3 + x is', '--why', '--json']).stdout).why).toContain(
      'not a protonotion of E',
    );
  });

  test('parse --why leads down to the guilty goal', () => {
    const why = (text) => JSON.parse(wgram(['parse', 'declared', '--text', text, '--why', '--json']).stdout).why;
    expect(why('var x; use y;')).toMatch(/^• program[^]*✗ where y is in \(x\)[^]*both “y” and “x”\.$/);
    expect(why('var x; use;')).toMatch(/^✗ program\n.*a syntax error/);
  });

  test('derive points out the slip in a grammar that has no sentence', () => {
    const { status, stderr } = wgram(['derive', '-'], { input: 'list: list, "a".' });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/wgram check[^]*:1:1: warning: .*base case/)]);
  });

  test('--why draws the blind alleys, with a derivation or without one', () => {
    const picture = (...args) => wgram([...args, '--show', 'dot']).stdout;
    expect(picture('prove', 'ammeraal', '3*4 yields 13', '--why')).toMatch(
      /^digraph[^]*13 eq \{12\}i\\nblind alley: it contradicts/,
    );
    expect(picture('prove', 'primes', 'N {8}i is prime', '--why')).toMatch(/^digraph[^]*i is prime[^]*blind alley/);
    expect(picture('prove', 'primes', 'N {8}i is prime')).not.toContain('blind alley');
  });
});
