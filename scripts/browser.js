// Starts `wgram play` and Chromium, for the page's tests and for its picture.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const WGRAM = join(import.meta.dirname, '../dist/cli/wgram.js');

/** The browser that `CHROMIUM` names, or else `chromium` on the path. */
export function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (executablePath === undefined) throw new Error('Install chromium, or set CHROMIUM to the path of such a browser.');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** Serves the page on a free port. */
export async function play(args = [], options = {}) {
  const server = spawn(process.execPath, [WGRAM, 'play', ...args, '--port', '0'], options);
  const [first] = await Promise.race([once(server.stdout, 'data'), once(server, 'close')]);
  if (server.exitCode !== null) throw new Error(`wgram play ended with ${server.exitCode}`);
  return { address: String(first).trim(), stop: () => server.kill() };
}

/** Replaces the text of an editor. Playwright's `fill` sets a selection that CodeMirror may take back. */
export async function retype(page, name, text) {
  await page.getByRole('textbox', { name, exact: true }).press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}
