import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { deflateSync } from 'node:zlib';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { blankQuery } from '../../playground/sheet.js';
import { launchChromium, play, retype } from '../../scripts/browser.js';
import { scratch, wgram } from '../wgram.js';

let browser, server;
beforeAll(async () => ([browser, server] = await Promise.all([launchChromium(), play()])));
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

/** A new profile, which fails the test if the page throws or asks another site for anything. */
async function visit(address = server.address, options = {}) {
  const context = await browser.newContext(options);
  const faults = [];
  const [home] = /^.*?\/\/[^/]*\//.exec(address);
  context.on('weberror', (fault) => faults.push(fault.error().message));
  context.on(
    'request',
    (request) =>
      request
        .url()
        .replace(/^blob:(null\/)?/, (_, local) => (local ? home : ''))
        .startsWith(home) || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(address);
  await page.waitForSelector('#findings[aria-busy=false]');
  return page;
}

const packed = (value) => `#1.${deflateSync(JSON.stringify(value)).toString('base64url')}`;
const linkTo = (grammar, query = {}, name = 'mine.wg') =>
  server.address + packed({ name, grammar, files: {}, query: { ...blankQuery(name), ...query } });

const texts = (page, selector) => expect.poll(() => page.locator(selector).allTextContents());
const text = (page, selector) => expect.poll(async () => (await page.locator(selector).allTextContents()).join(''));
const style = (locator, property) => locator.evaluate((node, name) => getComputedStyle(node)[name], property);
const field = (page, name) => page.getByRole('textbox', { name, exact: true });
const grammarOf = (page) => page.locator('#grammar .cm-line').allTextContents();

const PAIRS = 'ONE :: x; y.\npair: ONE name, "-", ONE name.\nx name: "x".\ny name: "y".';

test('a newcomer sees answers at once, for under 500 kB, and Graphviz comes only for a picture', async () => {
  const page = await visit();
  await texts(page, '.answer').toContain('aabbcc');
  const loaded = () =>
    page.evaluate(() =>
      ['navigation', 'resource'].flatMap((kind) => performance.getEntriesByType(kind).map((entry) => entry.toJSON())),
    );
  const first = await loaded();
  expect(first.map(({ name }) => name.slice(server.address.length)).sort()).toEqual([
    '',
    'engine.js',
    'page.css',
    'page.js',
  ]);
  expect(first.reduce((sum, { transferSize }) => sum + transferSize, 0)).toBeLessThan(500_000);
  await page.click('#show-picture');
  await expect.poll(() => page.locator('#picture').evaluate((image) => image.naturalWidth)).toBeGreaterThan(100);
});

test('every example opens with no error, and its first query has a verdict', async () => {
  const page = await visit();
  const names = await page.locator('optgroup:not([label="Start afresh"]) option').allTextContents();
  expect(names).toEqual(expect.arrayContaining(['typed.wg', 'ammeraal.wg', 'knuth-binary.ag', 'pascal-subset.eag']));
  for (const label of names) {
    await page.selectOption('#examples', { label });
    await expect.poll(() => page.getAttribute('#status', 'class'), { message: label }).toMatch(/^(yes|no)$/);
  }
});

test('errors and warnings are marked as they are typed, and go when they are mended', async () => {
  const page = await visit();
  await retype(page, 'Grammar', 'MODE :: int.\nstart: "😀", MDOE value.');
  await texts(page, '#grammar .cm-lintRange-error').toEqual(['MDOE']);
  await text(page, '#findings').toMatch(/^Line 2, error: unknown metanotion MDOE/);
  await page.click('#run');
  await text(page, '#status').toMatch(/^The grammar cannot run/);
  await retype(page, 'Grammar', 'start: "a"; missing.');
  await texts(page, '#grammar .cm-lintRange-warning').toEqual(['missing']);
  await retype(page, 'Grammar', 'start: "a".');
  await text(page, '#findings').toBe('No errors or warnings.');
});

test('derive, prove, parse and random answer as the command line does', async () => {
  const page = await visit();
  await page.selectOption('#examples', 'ammeraal.wg');
  await texts(page, '.answer').toEqual(['7054']);
  await page.getByRole('radio', { name: 'Prove' }).check();
  await page.fill('#notion', '3 * D yields 21');
  await page.click('#run');
  await texts(page, '.answer').toEqual(['D = 7']);
  await page.fill('#notion', '3 * 4 yields 13');
  await page.click('#run');
  await text(page, '#status').toMatch(/^No: the predicate does not vanish/);
  await text(page, '#why').toMatch(/blind alley/i);
  await page.getByRole('radio', { name: 'Parse' }).check();
  await page.fill('#notion', 'value of 6 * D is');
  await retype(page, 'Text', '42');
  await page.click('#run');
  await texts(page, '.answer').toEqual(['D = 7']);

  await page.selectOption('#examples', 'anbncn.wg');
  await page.getByRole('radio', { name: 'Random' }).check();
  await page.getByRole('spinbutton', { name: 'Answers' }).fill('2');
  await page.getByLabel('Seed').fill('7');
  await page.click('#run');
  const { stdout } = wgram(['derive', 'anbncn', '--random', '--seed', '7', '--size', '20', '--limit', '2']);
  await texts(page, '.answer').toEqual(stdout.trimEnd().split('\n'));
});

test('eval shows the value, and the attributes of each node', async () => {
  const page = await visit();
  await page.selectOption('#examples', 'knuth-binary.ag');
  await texts(page, '.answer').toEqual(['13.25']);
  await page.locator('.row', { hasText: '↑v = 13 ↑l' }).hover();
  await text(page, '#text .pointed').toBe('1101');
  await text(page, '#grammar .pointed').toMatch(/^4\. L1 → L2 B/);
});

test('a textbook grammar evaluates, marks the stretch of a node, and runs backwards', async () => {
  const grammar = 'token id = /[a-z]/\nL → "(" (W0 ("," W1)*)? ")" { L.n = length(W1.v) }\nW → id { W.v = id.text }';
  const page = await visit(linkTo(grammar, { command: 'eval', text: '(a, b, c)' }, 'list.ag'));
  await texts(page, '.answer').toEqual(['2']);
  await page.locator('.row', { hasText: /^W .*c/ }).hover();
  await text(page, '#text .pointed').toBe('c');
  await text(page, '#grammar .pointed').toBe('W → id { W.v = id.text }');
  await page.getByRole('radio', { name: 'Derive' }).check();
  await page.click('#run');
  await text(page, '#status').toBe('5 answers; there may be more.');
  expect(await page.locator('.answer').first().textContent()).toMatch(/^\( ?\)$/);
});

test('a row marks its rule and its stretch, and a protonotion has the colour of its metanotion', async () => {
  const page = await visit(linkTo(PAIRS, { command: 'parse', text: 'y - y' }));
  await page.locator('.row', { hasText: 'y name' }).last().hover();
  await text(page, '#grammar .pointed').toBe('y name: "y".');
  await text(page, '#text .pointed').toBe('y');
  expect(await page.locator('#text .pointed').evaluate((node) => node.previousSibling.textContent)).toBe('y - ');
  const colour = await style(page.locator('.row .metanotion', { hasText: 'ONE = y' }), 'color');
  expect(await style(page.locator('#grammar .metanotion').first(), 'color')).toBe(colour);
  expect(await style(page.locator('#tree'), 'color')).not.toBe(colour);
});

test('a rejection is underlined, with its blind alley and the rule that asked', async () => {
  const page = await visit();
  await page.selectOption('#examples', 'typed.wg');
  await retype(page, 'Text', 'int x; bool yy; x := yy;');
  await page.keyboard.press('Control+Enter');
  await texts(page, '#text .cm-lintRange-error').toEqual(['yy']);
  await text(page, '#status').toContain('where int "yy" stands in');
  await text(page, '#why').toContain('✗ where int "yy" stands in');
  await text(page, '#grammar .pointed').toMatch(/^DECS TYPE variable:/);
});

test('answers come while the search goes on, Stop keeps them, and the page can run again', async () => {
  // No sentence follows the first, but only number theory could tell: a square is never twice a square.
  const grammar = `N :: i; N i.  M :: N.  K :: N.
    start: "first"; N by N is K, M by M is K K, "never".
    i by N is N: EMPTY.
    M i by N is K N: M by N is K.`;
  const page = await visit(linkTo(grammar));
  await texts(page, '.answer').toEqual(['first']);
  expect(await page.getAttribute('#status', 'class')).toBe('running');
  await page.click('#stop');
  await text(page, '#status').toMatch(/^Stopped/);
  await texts(page, '.answer').toEqual(['first']);
  await page.selectOption('#examples', 'ammeraal.wg');
  await texts(page, '.answer').toEqual(['7054']);
});

test('Stop ends a worker that does not listen', async () => {
  const page = await visit();
  await page.route('**/engine.js', (route) =>
    route.fulfill({ body: `globalThis.workerSources = { engine: 'for (;;);' }` }),
  );
  await page.reload();
  await page.click('#run');
  await page.keyboard.press('Escape');
  await text(page, '#status').toBe('Stopped.');
  expect(await page.isDisabled('#stop')).toBe(true);
});

test('the keyboard reaches the tree from the grammar, and folds it', async () => {
  const page = await visit(linkTo(PAIRS));
  await expect.poll(() => page.locator('.row').count()).toBe(6);
  await field(page, 'Grammar').focus();
  for (let presses = 0; presses < 20 && (await page.locator('.row:focus').count()) === 0; presses++)
    await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowDown');
  await text(page, '#grammar .pointed').toBe('x name: "x".');
  await page.keyboard.press('ArrowLeft');
  expect(await page.getAttribute('.row:focus', 'aria-expanded')).toBe('false');
  expect(await page.locator('.row').count()).toBe(5);
  await page.keyboard.press('ArrowRight');
  expect(await page.locator('.row').count()).toBe(6);
});

test('a link holds the grammar and the query, and a reload keeps what was typed since', async () => {
  const author = await visit();
  await retype(author, 'Grammar', `${PAIRS} # é😀`);
  await author.fill('#notion', 'ONE name');
  await author.click('#share');
  const page = await visit(await field(author, 'Link').inputValue());
  expect(await grammarOf(page)).toEqual(await grammarOf(author));
  await texts(page, '.answer .sentence').toEqual(['x', 'y']);
  await retype(page, 'Grammar', 'half: typed');
  await page.getByRole('radio', { name: 'Parse' }).check();
  await retype(page, 'Text', 'some text');
  await page.reload();
  await texts(page, '.cm-line').toEqual(['half: typed', 'some text']);
  expect(await page.inputValue('#notion')).toBe('ONE name');
});

test('a link brings along the drafts that its grammar includes', async () => {
  const author = await visit();
  await author.selectOption('#examples', 'new.wg');
  await retype(author, 'Grammar', PAIRS);
  await author.selectOption('#examples', 'primes.wg');
  await retype(author, 'Grammar', '%include "new.wg"\nprogram: pair, "!".');
  await author.click('#share');
  await texts(await visit(await field(author, 'Link').inputValue()), '.answer').toEqual(['x-x!', 'y-y!']);
});

test('neither an example nor another tab overwrites a draft', async () => {
  const page = await visit();
  await retype(page, 'Grammar', 'one: "1".');
  const other = await page.context().newPage();
  await other.goto(server.address);
  await texts(other, '#grammar .cm-line').toEqual(['one: "1".']);
  await retype(other, 'Grammar', 'two: "2".');
  await other.close();
  await page.reload();
  await page.selectOption('#examples', 'primes.wg');
  await page.selectOption('#examples', 'anbncn.wg (draft)');
  expect(await grammarOf(page)).toEqual(['two: "2".']);
  await page.selectOption('#examples', 'anbncn-2.wg (draft)');
  expect(await grammarOf(page)).toEqual(['one: "1".']);
});

test('a damaged link is reported, and leaves the work that was open', async () => {
  const page = await visit();
  await retype(page, 'Grammar', 'mine: "1".');
  const links = [
    linkTo(PAIRS).slice(0, -9),
    linkTo(PAIRS, { limit: 1e9 }),
    server.address + packed([]),
    `${server.address}#%`,
  ];
  for (const link of links) {
    await page.goto('about:blank');
    await page.goto(link);
    await text(page, '#notice').toMatch(/^This link is damaged/);
    await texts(page, '#grammar .cm-line').toEqual(['mine: "1".']);
  }
});

test('markup in a grammar, its name and its input stays text', async () => {
  const markup = '</script><b id=made>&amp;</b>';
  const page = await visit(linkTo(`start: "${markup}".`, {}, `${markup}.wg`));
  await texts(page, '.answer').toEqual([markup]);
  await texts(page, '.row.terminal .notion').toEqual([`"${markup}"`]);
  await texts(page, 'option:checked').toEqual([`${markup}.wg`]);
  await page.getByRole('radio', { name: 'Parse' }).check();
  await retype(page, 'Text', markup + markup);
  await page.click('#run');
  await text(page, '#status').toMatch(/^No: /);
  expect(await page.locator('#made').count()).toBe(0);
});

test('a file is opened in its own encoding, and downloaded again', async () => {
  const page = await visit();
  await page.setInputFiles('#file', {
    name: 'old.wg',
    mimeType: 'text/plain',
    buffer: Buffer.from('a: "é".\r\n', 'latin1'),
  });
  await texts(page, '#grammar .cm-line').toEqual(['a: "é".', '']);
  await page.setInputFiles('#file', { name: 'big.wg', mimeType: 'text/plain', buffer: Buffer.alloc(5e6, ' ') });
  await text(page, '#notice').toContain('larger than the limit of 4 MB');
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  expect(readFileSync(await download.path(), 'utf8')).toBe('a: "é".\n');
});

test('the page fits a phone, and follows the dark scheme', async () => {
  const page = await visit(server.address, { viewport: { width: 360, height: 700 }, colorScheme: 'dark' });
  await page.selectOption('#examples', 'typed.wg');
  await page.waitForSelector('.row');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const brightness = async () => Number(/\d+/.exec(await style(page.locator('body'), 'backgroundColor')));
  expect(await brightness()).toBeLessThan(50);
  await page.emulateMedia({ colorScheme: 'light' });
  expect(await brightness()).toBeGreaterThan(200);
});

test('the static site runs from a file, with the grammar and what that includes', async () => {
  const cwd = scratch({ 'main.wg': '%include "pairs.wg"\n# </script>\nboth: pair, "!".', 'pairs.wg': PAIRS });
  const { stdout } = wgram(['play', 'main.wg', 'both', '--out', 'site'], { cwd });
  const page = await visit(pathToFileURL(join(cwd, stdout.trim())).href);
  await texts(page, '.answer').toEqual(['x-x!', 'y-y!']);
});
