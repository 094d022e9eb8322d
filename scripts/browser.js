// Starts `wgram play` and a browser, for the page's tests and for its picture.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, firefox } from 'playwright-core';

const WGRAM = process.env.WGRAM_UNDER_TEST ?? join(import.meta.dirname, '../dist/cli/wgram.js');

const BROWSERS = {
  chromium: { driver: chromium, programs: ['chromium'], args: ['--disable-gpu', '--disable-quic'] },
  // This channel drives an ordinary Firefox, by WebDriver BiDi. Playwright 1.65 sends a command that Firefox 153 lacks.
  firefox: { driver: firefox, programs: ['firefox-esr', 'firefox'], channel: 'moz-firefox' },
};

/** The program that `CHROMIUM` or `FIREFOX` names, or else the one on the path. */
export function launch(name, more = {}) {
  const { driver, programs, ...options } = BROWSERS[name];
  const variable = name.toUpperCase();
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => programs.map((one) => join(folder, one)));
  const executablePath = process.env[variable] ?? onPath.find(existsSync);
  if (executablePath === undefined) throw new Error(`Install ${programs[0]}, or set ${variable} to its path.`);
  return driver.launch({ executablePath, ...options, ...more });
}

/** Serves the page on a free port. */
export async function play(args = [], options = {}) {
  const server = spawn(process.execPath, [WGRAM, 'play', ...args, '--port', '0'], options);
  const [first] = await Promise.race([once(server.stdout, 'data'), once(server, 'close')]);
  if (server.exitCode !== null) throw new Error(`wgram play ended with ${server.exitCode}`);
  return { address: String(first).trim(), stop: () => server.kill() };
}

/** Replaces the text of an editor by pasting over it. */
export async function retype(page, name, text) {
  await page.getByRole('textbox', { name, exact: true }).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press('ControlOrMeta+v');
}
