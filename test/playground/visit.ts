// What the page's tests share: a browser, a server, and the things that a person does on the page.
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { blankQuery } from '../../playground/sheet.js';
import { launch, play, retype } from '../../scripts/browser.js';

export { retype };

export const PAIRS = 'ONE :: x; y.\npair: ONE name, "-", ONE name.\nx name: "x".\ny name: "y".';
export const PHONE = { viewport: { width: 360, height: 700 } };

/** No sentence follows the first, but only number theory could tell: a square is never twice a square. */
export const ENDLESS = `N :: i; N i.  M :: N.  K :: N.
  start: "first"; N by N is K, M by M is K K, "never".
  i by N is N: EMPTY.
  M i by N is K N: M by N is K.`;

export const BROWSER = process.env.WGRAM_BROWSER;
const downloadsPath = mkdtempSync(join(tmpdir(), 'wgram-'));
let browser;
export let server;
beforeAll(async () => ([browser, server] = await Promise.all([launch(BROWSER, { downloadsPath }), play()])));
afterAll(async () => {
  await Promise.all([browser?.close(), server?.stop()]);
  rmSync(downloadsPath, { recursive: true });
});

/** A new profile, which fails the test if the page throws or asks another site for anything. */
export async function visit(address = server.address, options = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(90_000);
  const faults = [];
  const [home] = /^.*?\/\/[^/]*\//.exec(address);
  context.on('weberror', (fault) => faults.push(fault.error().message));
  context.on('request', (request) => {
    const url = request.url();
    if (!url.startsWith(home) && !/^(blob|data):/.test(url)) faults.push(url);
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  return tabIn(context, address);
}

export const anotherTab = (page, address = server.address) => tabIn(page.context(), address);

async function tabIn(context, address) {
  const page = await context.newPage();
  await page.goto(address);
  return inspected(page);
}

export async function inspected(page) {
  await page.waitForSelector('#findings[aria-busy=false]');
  return page;
}

export async function reload(page) {
  await page.bringToFront();
  await page.reload();
  await inspected(page);
}

export const packed = (value) => `#1.${deflateSync(JSON.stringify(value)).toString('base64url')}`;
export const sheet = (grammar, query = {}, name = 'mine.wg', files = {}) => ({
  name,
  grammar,
  files,
  query: { ...blankQuery(name), ...query },
});
export const linkTo = (...parts) => server.address + packed(sheet(...parts));

export const texts = (page, selector) => expect.poll(() => page.locator(selector).allTextContents());
export const text = (page, selector, between = '') =>
  expect.poll(async () => (await page.locator(selector).allTextContents()).join(between));
export const grammarIn = (page) => text(page, '#grammar .cm-line', '\n');
export const textIn = (page) => text(page, '#text .cm-line', '\n');
export const draftsIn = (page) => texts(page, 'optgroup[label="Your drafts"] option');

export const style = (locator, property) => locator.evaluate((node, name) => getComputedStyle(node)[name], property);
export const field = (page, name) => page.getByRole('textbox', { name, exact: true });
export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const ask = (page, command) => page.getByRole('radio', { name: command }).click();
/** The open menu is a window of the system's, which no driver can click in. */
export const choose = (page, label) => page.selectOption('#examples', { label });

/** Types key by key at the end of an editor or a field. */
export async function append(page, name, keys) {
  await page.bringToFront();
  await field(page, name).click();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.type(keys);
}

export async function setNumber(page, name, number) {
  await page.getByRole('spinbutton', { name }).focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type(String(number));
}

/** Presses a button that asks a question, and answers it. */
export async function answer(page, name, reply) {
  await page.bringToFront();
  await Promise.all([page.waitForEvent('dialog').then((dialog) => dialog.accept(reply)), press(page, name)]);
}

/** What Ctrl+V gives. */
export async function pasted(page) {
  const box = await page.evaluateHandle(() => document.body.appendChild(document.createElement('textarea')));
  await box.focus();
  await page.keyboard.press('ControlOrMeta+v');
  return box.evaluate((node) => (node.remove(), node.value));
}

export async function copyLink(page) {
  await press(page, 'Copy link');
  await text(page, '#notice').toMatch(/^Copied/);
  return pasted(page);
}

export async function openFiles(page, ...paths) {
  // The driver leaves Firefox's dialog open, so that no second one comes.
  if (BROWSER === 'firefox') return page.setInputFiles('#file', paths);
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press(page, 'Open files')]);
  await chooser.setFiles(paths);
}

/** Presses Download, and expects this file. */
export async function expectDownload(page, name, content) {
  // The driver tells of no download in Firefox, and gives Chromium's a name of its own.
  let told;
  page.once('download', (download) => (told = download.suggestedFilename()));
  await press(page, 'Download');
  const saved = () =>
    readdirSync(downloadsPath).map((file) => [told ?? file, readFileSync(join(downloadsPath, file), 'utf8')]);
  await expect.poll(saved).toContainEqual([name, content]);
}

/** Whether the middle of an element can be seen: it is in the window, and nothing covers or clips it. */
export const inSight = (locator) =>
  expect.poll(() =>
    locator.evaluate((node) => {
      const { x, y, width, height } = node.getBoundingClientRect();
      return node.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    }),
  );
