import { afterEach, expect, test, vi } from 'vitest';

vi.mock('node:fs', async (original) => ({
  ...(await original()),
  fstatSync: () => ({ isCharacterDevice: () => true }),
}));

afterEach(() => {
  vi.unstubAllGlobals();
  vi.resetModules();
});

/** What reaches a terminal 20 columns wide. */
async function onTerminal(env, write) {
  const output = await import('../cli/output.js');
  let screen = '';
  const terminal = { isTTY: true, columns: 20, write: (text) => (screen += text) };
  vi.stubGlobal('process', { ...process, env, stdout: terminal, stderr: terminal });
  write(output);
  vi.unstubAllGlobals();
  return screen;
}

test('a terminal gets colour, and no control character of the text', async () => {
  expect(await onTerminal({}, ({ print }) => print('a\x1b[2J\tb', 'bold'))).toBe('\x1b[1ma␛[2J\tb\x1b[0m\n');
});

test.each([{ NO_COLOR: '1' }, { FORCE_COLOR: '0' }, { FORCE_COLOR: 'false' }])('%j turns colour off', async (env) => {
  expect(await onTerminal(env, ({ tell }) => tell('a', 'red'))).toBe('a\n');
});

test('progress keeps to one line, which an answer wipes', async () => {
  const screen = await onTerminal({ NO_COLOR: '1' }, ({ print, showStatus }) => {
    showStatus('x'.repeat(50));
    print('answer');
  });
  expect(screen).toBe(`\r\x1b[K\x1b[?7l${'x'.repeat(19)}\x1b[?7h\r\x1b[Kanswer\n`);
});
