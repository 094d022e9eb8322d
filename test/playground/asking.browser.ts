// The page gives the command's answers, and says where a grammar or a text goes wrong.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratch, wgram } from '../wgram.js';
import {
  ENDLESS,
  PAIRS,
  PHONE,
  append,
  ask,
  choose,
  inSight,
  inspected,
  linkTo,
  press,
  retype,
  server,
  setNumber,
  style,
  text,
  texts,
  visit,
} from './visit.js';

test('a newcomer sees answers at once, for under 500 kB, and Graphviz comes only for a picture', async () => {
  const page = await visit();
  await texts(page, '.answer').toContain('aabbcc');
  const loaded = await page.evaluate(() =>
    ['navigation', 'resource'].flatMap((kind) => performance.getEntriesByType(kind).map((entry) => entry.toJSON())),
  );
  const first = loaded.filter(({ name }) => name.startsWith(server.address));
  expect(first.map(({ name }) => name.slice(server.address.length)).sort()).toEqual([
    '',
    'engine.js',
    'page.css',
    'page.js',
  ]);
  expect(first.reduce((sum, { transferSize }) => sum + transferSize, 0)).toBeLessThan(500_000);
  await press(page, 'Picture');
  await expect.poll(() => page.locator('#picture').evaluate((image) => image.naturalWidth)).toBeGreaterThan(100);
});

test('every example opens with an answer, types.wg too', async () => {
  const page = await visit();
  const names = await page.locator('optgroup:not([label="Start afresh"]) option').allTextContents();
  expect(names).toEqual(expect.arrayContaining(['types.wg', 'ammeraal.wg', 'knuth-binary.ag', 'pascal-subset.eag']));
  for (const name of names) {
    await choose(page, name);
    await page.waitForSelector('#status:not(.running)');
    expect(await page.getAttribute('#status', 'class'), name).toBe('yes');
  }
});

test('a blank grammar is no fault, and left recursion gets no note', async () => {
  const page = await visit();
  for (const name of ['new.ag', 'new.eag', 'new.wg']) {
    await choose(page, name);
    await text(page, '#findings').toMatch(/^There is no rule yet/);
    await text(page, '#grammar .cm-placeholder').toMatch(/^Write a/);
  }
  await press(page, 'Run');
  await text(page, '#status.idle').toBe('Write a rule first.');
  await append(page, 'Grammar', 's: s, "a"; "a".');
  await inspected(page);
  await text(page, '#findings').toBe('No errors or warnings.');
});

test('errors and warnings are marked as they are typed, and go when they are mended', async () => {
  const page = await visit();
  await retype(page, 'Grammar', 'MODE :: int.\nstart: "😀", MDOE value.');
  await texts(page, '#grammar .cm-lintRange-error').toEqual(['MDOE']);
  await text(page, '#findings').toMatch(/^Line 2, column 13: unknown metanotion MDOE/);
  await press(page, 'Run');
  await text(page, '#status').toMatch(/^The grammar cannot run/);
  await page.click('#faults .place');
  await page.keyboard.type('!');
  await text(page, '#grammar .cm-line').toContain('!MDOE');
  await retype(page, 'Grammar', 'start: "a"; missing.');
  await texts(page, '#grammar .cm-lintRange-warning').toEqual(['missing']);
  await retype(page, 'Grammar', 'start: "a".');
  await text(page, '#findings').toBe('No errors or warnings.');
});

test('derive, prove, parse and random answer as the command line does', async () => {
  const page = await visit();
  await choose(page, 'ammeraal.wg');
  await texts(page, '.answer').toEqual(['7054']);
  await ask(page, 'Prove');
  await retype(page, 'Predicate', '3 * D yields 21');
  await page.keyboard.press('Enter');
  await texts(page, '.answer').toEqual(['D = 7']);
  await retype(page, 'Predicate', '3 * 4 yields 13');
  await press(page, 'Run');
  await text(page, '#status').toMatch(/^No: the predicate does not vanish/);
  const sentences = wgram(['prove', 'ammeraal', '3 * 4 yields 13', '--why']).stderr.match(/^Blind alley.*/gm);
  await texts(page, '.alley .lead').toEqual(sentences);
  await ask(page, 'Parse');
  await retype(page, 'Notion', 'value of 6 * D is');
  await retype(page, 'Text', '42');
  await press(page, 'Run');
  await texts(page, '.answer').toEqual(['D = 7']);

  await choose(page, 'anbncn.wg');
  await ask(page, 'Random');
  await setNumber(page, 'Answers', 2);
  await setNumber(page, 'Seed', 7);
  await press(page, 'Run');
  const { stdout } = wgram(['derive', 'anbncn', '--random', '--seed', '7', '--size', '20', '--limit', '2']);
  await texts(page, '.answer').toEqual(stdout.trimEnd().split('\n'));
});

test.each([
  ['declared.wg', 'Parse this'],
  ['pascal-subset.eag', 'Eval this'],
])('Random draws texts of %s with one fault, which is the one that they are rejected for', async (name, judge) => {
  const page = await visit();
  await choose(page, name);
  await ask(page, 'Random');
  await page.getByLabel('With one fault').click();
  await setNumber(page, 'Answers', 2);
  await press(page, 'Run');
  await text(page, '#status').toBe('2 answers; there may be more.');
  const second = page.locator('.answer').last();
  await second.click();
  const [word, message] = await second.locator('.guilty, .fault').allTextContents();
  const rule = await page.locator('#grammar .pointed').allTextContents();
  expect([word, rule[0]]).toEqual([expect.stringMatching(/\S/), expect.stringMatching(/\S/)]);
  await press(page, judge);
  await texts(page, '#faults li').toEqual([expect.stringContaining(message)]);
  await text(page, '#text .cm-lintRange-error').toBe(word);
  await texts(page, '#grammar .pointed').toEqual(rule);
});

test('Random says so if a grammar has no condition to break', async () => {
  const page = await visit(linkTo('s: "a"; "b".', { command: 'random', wrong: true }));
  await text(page, '#status').toBe('No change to a sentence was found that breaks just one condition.');
});

test('eval shows the value, and the attributes of each node', async () => {
  const page = await visit();
  await choose(page, 'knuth-binary.ag');
  await texts(page, '.answer').toEqual(['13.25']);
  await page.locator('.row', { hasText: '↑v = 13 ↑l' }).hover();
  await text(page, '#text .pointed').toBe('1101');
  await text(page, '#grammar .pointed').toMatch(/^4\. L1 → L2 B/);
});

test('a textbook grammar evaluates, marks the stretch of a node, and runs backwards', async () => {
  const grammar = 'token id = /[a-z]/\nL → "(" (W0 ("," W1)*)? ")" { L.n = length(W1.v) }\nW → id { W.v = id.text }';
  const page = await visit(linkTo(grammar, { text: '(a, b, c)' }, 'list.ag'));
  await texts(page, '.answer').toEqual(['2']);
  await page.locator('.row', { hasText: /^W .*c/ }).hover();
  await text(page, '#text .pointed').toBe('c');
  await text(page, '#grammar .pointed').toBe('W → id { W.v = id.text }');
  await ask(page, 'Derive');
  await press(page, 'Run');
  await text(page, '#status').toBe('5 answers; there may be more.');
  expect(await page.locator('.answer').first().textContent()).toMatch(/^\( ?\)$/);
  await press(page, 'Eval this');
  await texts(page, '.answer').toEqual(['0']);
});

test('eval underlines the guilty word, and marks the rule that failed', async () => {
  const rule = 'N → num { N.v = numeral(num.text); where N.v < 100 }';
  const grammar = `token num = /[0-9]+/\nS → N1 "+" N2 { S.v = N1.v + N2.v }\n${rule}`;
  const page = await visit(linkTo(grammar, { text: '1 +\n  250' }, 'sum.ag'));
  await text(page, '#status').toBe('No: the text has no value.');
  await texts(page, '#faults .place').toEqual(['Line 2, column 3']);
  await texts(page, '#text .cm-lintRange-error').toEqual(['250']);
  await text(page, '#grammar .pointed').toBe(rule);
});

test('a fault far down is brought into view, underlined whole, and a click on it goes there', async () => {
  const page = await visit();
  await choose(page, 'typed.wg');
  await retype(page, 'Text', `int x; bool wrong;\n${'x := 1;\n'.repeat(40)}x := wrong;\n${'x := 2;\n'.repeat(40)}`);
  await page.keyboard.press('Control+Enter');
  await texts(page, '#faults .place').toEqual(['Line 42, column 6']);
  await texts(page, '#text .cm-lintRange-error').toEqual(['wrong']);
  await inSight(page.locator('#text .cm-lintRange-error')).toBe(true);
  await inSight(page.locator('#text .cm-lineNumbers').getByText('42', { exact: true })).toBe(true);
  await text(page, '#grammar .pointed').toMatch(/^DECS TYPE variable:/);
  await page.click('#faults .place');
  await page.keyboard.type('not_');
  await texts(page, '#text .cm-line').toContain('x := not_wrong;');
});

test("every fault is listed in the grammar's own words, and a click on one marks its rule", async () => {
  const [declaration, use] = [
    'after NAMES: "var", NAME, where NAME is new to NAMES, after NAMES NAME.',
    'after NAMES: "use", NAME, where NAME is in NAMES, after NAMES.',
  ];
  const grammar = `%token NAME /[a-z]+/\n%layout /\\s+/\n%different where NAME1 is not NAME2
%message "<b>{NAME}</b> is not declared", where NAME is in NAMES
%message "{NAME} is declared twice", where NAME is new to NAMES
NAMES :: EMPTY; NAMES NAME.\nprogram: after EMPTY.\nafter NAMES: EMPTY.\n${declaration}\n${use}
where NAME is in NAMES1 NAME NAMES2: EMPTY.
where NAME is new to EMPTY: EMPTY.
where NAME1 is new to NAMES NAME2: where NAME1 is not NAME2, where NAME1 is new to NAMES.`;
  const page = await visit(linkTo(grammar, { command: 'parse', text: 'var one use two\nvar one' }));
  await texts(page, '#faults li').toEqual([
    'Line 1, column 13: <b>two</b> is not declared',
    'Line 2, column 5: one is declared twice',
  ]);
  await texts(page, '#text .cm-lintRange-error').toEqual(['two', 'one']);
  await text(page, '#grammar .pointed').toBe(use);
  await press(page, 'Line 2, column 5');
  await text(page, '#grammar .pointed').toBe(declaration);

  await retype(page, 'Text', 'use x\n'.repeat(30));
  await press(page, 'Run');
  await text(page, '#status').toBe('No: the text is not a sentence. These are its first 20 faults.');
  expect(await page.locator('#faults li').count()).toBe(20);
});

test('a name that is spelled letter by letter is underlined whole', async () => {
  const page = await visit();
  await choose(page, 'declared.wg');
  await ask(page, 'Parse');
  await retype(page, 'Text', 'var xyx; use xyy; ');
  await press(page, 'Run');
  await text(page, '#text .cm-lintRange-error').toBe('xyy');
  await retype(page, 'Text', 'var xyx; use xyzzy; ');
  await press(page, 'Run');
  await text(page, '#text .cm-lintRange-error').toBe('xyzzy');
});

test('a blind alley leads with its sentence, fits a phone, and explains its signs', async () => {
  const page = await visit(server.address, PHONE);
  await choose(page, 'typed.wg');
  await retype(page, 'Text', 'int x; bool yy; x := yy;');
  await press(page, 'Run');
  await text(page, '#why').toMatch(/^Blind alley at “where int "yy" stands in/);
  await inSight(page.locator('#status')).toBe(true);
  await text(page, '.way .row:has(.error)').toMatch(/^✗where int "yy" stands in/);
  const signs = new Set(await page.locator('.way .sign').allTextContents());
  expect(new Set(await page.locator('.legend b').allTextContents())).toEqual(signs);
  const edges = await page.locator('#why *').evaluateAll((all) => all.map((one) => one.getBoundingClientRect().right));
  expect(Math.max(...edges)).toBeLessThanOrEqual(PHONE.viewport.width);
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

test('answers come while the search goes on, Stop keeps them, and the page can run again', async () => {
  const page = await visit(linkTo(ENDLESS));
  await texts(page, '.answer').toEqual(['first']);
  expect(await page.getAttribute('#status', 'class')).toBe('running');
  await press(page, 'Stop');
  await text(page, '#status').toMatch(/^Stopped/);
  await texts(page, '.answer').toEqual(['first']);
  await choose(page, 'ammeraal.wg');
  await texts(page, '.answer').toEqual(['7054']);
});

test('Stop ends a worker that does not listen', async () => {
  const page = await visit();
  const body = `globalThis.workerSources = { engine: 'for (;;);' }`;
  await page.route('**/engine.js', (route) => route.fulfill({ body, contentType: 'text/javascript' }));
  await page.reload();
  await press(page, 'Run');
  await page.keyboard.press('Escape');
  await text(page, '#status').toBe('Stopped.');
  expect(await page.isDisabled('#stop')).toBe(true);
});

test('markup in a grammar, its name and its input stays text', async () => {
  const markup = '</script><b id=made>&amp;</b>';
  const page = await visit(linkTo(`start: "${markup}".`, {}, `${markup}.wg`));
  await texts(page, '.answer').toEqual([markup]);
  await texts(page, '.row.terminal .notion').toEqual([`"${markup}"`]);
  await texts(page, 'option:checked').toEqual([`${markup}.wg (draft)`]);
  await ask(page, 'Parse');
  await retype(page, 'Text', markup + markup);
  await press(page, 'Run');
  await text(page, '#status').toMatch(/^No: /);
  expect(await page.locator('#made').count()).toBe(0);
});

test('the static site runs from a file, with the grammar and what that includes', async () => {
  const cwd = scratch({ 'main.wg': '%include "pairs.wg"\n# </script>\nboth: pair, "!".', 'pairs.wg': PAIRS });
  const { stdout } = wgram(['play', 'main.wg', 'both', '--out', 'site'], { cwd });
  const page = await visit(pathToFileURL(join(cwd, stdout.trim())).href);
  await texts(page, '.answer').toEqual(['x-x!', 'y-y!']);
});
