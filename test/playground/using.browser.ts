// What is on the page is true now, and can be reached, read and copied.
import { expect, test } from 'vitest';
import {
  BROWSER,
  ENDLESS,
  PAIRS,
  PHONE,
  append,
  ask,
  choose,
  field,
  inSight,
  linkTo,
  pasted,
  press,
  retype,
  server,
  style,
  text,
  textIn,
  texts,
  visit,
} from './visit.js';

const hasFocusInTree = async (page) => (await page.locator('#tree:focus-within').count()) === 1;

test('the keyboard reaches the tree, folds it, and leaves it both ways', async () => {
  const page = await visit(linkTo(PAIRS));
  await expect.poll(() => page.locator('.row').count()).toBe(6);
  await field(page, 'Grammar').click();
  for (let presses = 0; presses < 30 && !(await hasFocusInTree(page)); presses++) await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowDown');
  await text(page, '#grammar .pointed').toBe('x name: "x".');
  await page.keyboard.press('ArrowLeft');
  expect(await page.getAttribute('.row:focus', 'aria-expanded')).toBe('false');
  expect(await page.locator('.row').count()).toBe(5);
  await page.keyboard.press('ArrowRight');
  expect(await page.locator('.row').count()).toBe(6);

  await page.keyboard.press('Shift+Tab');
  await text(page, ':focus').toBe('Picture');
  await page.keyboard.press('Tab');
  await text(page, '.row:focus').toMatch(/^x name/);
  await page.keyboard.press('Tab');
  expect(await hasFocusInTree(page)).toBe(false);
});

test('an answer can be selected with the mouse, copied by its button, and parsed', async () => {
  const page = await visit();
  await texts(page, '.answer').toContain('aaabbbccc');
  const { x, y, width, height } = await page.locator('.sentence', { hasText: /^aaabbbccc$/ }).boundingBox();
  await page.mouse.move(x + 1, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + (width * 2) / 3, y + height / 2, { steps: 3 });
  await page.mouse.up();
  await page.keyboard.press('ControlOrMeta+c');
  expect(await pasted(page)).toBe('aaabbb');

  await page.locator('.sentence', { hasText: /^aabbcc$/ }).click();
  await press(page, 'Copy');
  await text(page, '#copy').toBe('Copied');
  expect(await pasted(page)).toBe('aabbcc');
  await press(page, 'Parse this');
  await text(page, '#status').toBe('Yes: the text is a sentence.');
  await textIn(page).toBe('aabbcc');
});

test('Draw again draws with the next seed, as often as it is pressed', async () => {
  const page = await visit(linkTo('s: d, d, d, d, d, d.\nd: "0"; "1"; "2"; "3".', { command: 'random', size: 6 }));
  await page.waitForSelector('#status.yes');
  const first = await page.locator('.answer').allTextContents();
  await press(page, 'Draw again');
  await page.waitForSelector('#status.yes');
  expect(await page.locator('.answer').allTextContents()).not.toEqual(first);
  await page.keyboard.press('Enter');
  await expect.poll(() => page.getByLabel('Seed').inputValue()).toBe('3');
});

test('an edit takes back the verdict and its marks, and says so', async () => {
  const page = await visit(linkTo(PAIRS, { command: 'parse', text: 'x-x' }));
  await page.waitForSelector('#status.yes');
  await append(page, 'Text', 'x');
  await text(page, '#status').toBe('This result is old: the query has changed. Run again.');
  await page.locator('.row').first().hover();
  expect(await page.locator('.pointed').count()).toBe(0);

  await retype(page, 'Text', 'x-y');
  await press(page, 'Run');
  await page.waitForSelector('#text .cm-lintRange-error');
  await append(page, 'Grammar', ' ');
  await text(page, '#status').toBe('This result is old: the grammar has changed. Run again.');
  expect(await page.locator('#text .cm-lintRange-error, .pointed, #faults .place:enabled').count()).toBe(0);
});

test('an edit ends a running search, which then delivers nothing', async () => {
  const page = await visit(linkTo(ENDLESS));
  await texts(page, '.answer').toEqual(['first']);
  await append(page, 'Notion', 's');
  await page.waitForSelector('#stop:disabled');
  await text(page, '#status').toBe('This result is old: the query has changed, so the search was stopped. Run again.');
});

test('a derivation that is too large for a picture leaves the verdict, and each answer has its own tree', async () => {
  const grammar = `s: "short"; e, e, e.  e: d, d, d, d.  d: c, c, c, c.  c: b, b, b, b.  b: a, a, a, a.  a: "a".`;
  const page = await visit(linkTo(grammar));
  await text(page, '#status').toBe('2 answers, and there is no other.');
  await page.locator('.sentence', { hasText: 'aaaa' }).click();
  await press(page, 'Picture');
  await text(page, '#undrawn').toMatch(/too large for a picture/);
  await text(page, '#status').toBe('2 answers, and there is no other.');
  expect(await page.locator('.row:visible, #picture:visible').count()).toBe(0);
  await page.locator('.sentence', { hasText: 'short' }).click();
  await page.waitForSelector('#picture');
  await text(page, '#undrawn').toBe('');
  await press(page, 'Tree');
  await texts(page, '.row .notion').toEqual(['s', '"short"']);
});

test('a tree opens at its root, wherever the last one was scrolled to', async () => {
  const page = await visit(linkTo(`s: "x", w; "y", w.\nw: ${'"a", '.repeat(60)}"a".`));
  await page.locator('.row').first().click();
  await page.keyboard.press('End');
  await inSight(page.locator('.row').first()).toBe(false);
  await page.locator('.sentence', { hasText: 'y' }).click();
  await texts(page, '.row .notion').toContain('"y"');
  await inSight(page.locator('.row').first()).toBe(true);
});

test('a picture opens fitted, zooms, and is moved by dragging', async () => {
  const page = await visit();
  await choose(page, 'typed.wg');
  await press(page, 'Picture');
  await page.waitForSelector('#picture');
  const [frame, fitted] = [await page.locator('#canvas').boundingBox(), await page.locator('#picture').boundingBox()];
  expect(await page.locator('#picture').evaluate((image) => image.naturalWidth)).toBeGreaterThan(frame.width);
  expect(fitted.width).toBeLessThanOrEqual(frame.width);
  expect(fitted.height).toBeLessThanOrEqual(frame.height);

  const picture = () => page.locator('#picture').boundingBox();
  await press(page, 'Zoom in');
  await press(page, 'Zoom in');
  const zoomed = await picture();
  expect(zoomed.width / fitted.width).toBeCloseTo(2.25, 1);
  await page.mouse.move(frame.x + 200, frame.y + 50);
  await page.mouse.down();
  await page.mouse.move(frame.x + 100, frame.y + 50, { steps: 2 });
  await page.mouse.up();
  expect((await picture()).x).toBeCloseTo(zoomed.x - 100, -1);
  await page.keyboard.press('-');
  expect((await picture()).width / fitted.width).toBeCloseTo(1.5, 1);
  await press(page, 'Fit');
  expect(await picture()).toEqual(fitted);
});

test('the page fits a phone, where Help has a button that closes it', async () => {
  const page = await visit(server.address, PHONE);
  await choose(page, 'typed.wg');
  await page.waitForSelector('.row');
  await ask(page, 'Random');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  await press(page, 'Help');
  await page.locator('#guide p').last().scrollIntoViewIfNeeded();
  await inSight(page.getByRole('button', { name: 'Close' })).toBe(true);
  await press(page, 'Close');
  expect(await page.isVisible('#guide')).toBe(false);
});

// The driver cannot set the scheme in Firefox.
test.skipIf(BROWSER === 'firefox')('the page follows the dark scheme', async () => {
  const brightness = async (colorScheme) => {
    const page = await visit(server.address, { colorScheme });
    return Number(/\d+/.exec(await style(page.locator('body'), 'backgroundColor')));
  };
  expect(await brightness('dark')).toBeLessThan(50);
  expect(await brightness('light')).toBeGreaterThan(200);
});
