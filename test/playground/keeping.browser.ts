// Nothing that is typed, opened or got by a link is lost.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratch, wgram } from '../wgram.js';
import RELEASED from './first-format.json';
import {
  PAIRS,
  anotherTab,
  answer,
  append,
  ask,
  choose,
  copyLink,
  draftsIn,
  expectDownload,
  grammarIn,
  inspected,
  linkTo,
  openFiles,
  packed,
  press,
  reload,
  retype,
  server,
  sheet,
  text,
  textIn,
  texts,
  visit,
} from './visit.js';

/** Publishes a site for `mine.wg` in each of these folders of one host. Gives the address of the host. */
async function published(...folders) {
  const cwd = scratch({ 'mine.wg': 'served: "s".' });
  for (const folder of folders) wgram(['play', 'mine.wg', '--out', folder], { cwd });
  const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
  const host = createServer(({ url }, response) => {
    const path = url.replace(/\/$/, '/index.html');
    if (!(extname(path) in types)) return response.writeHead(404).end();
    response.writeHead(200, { 'content-type': types[extname(path)] }).end(readFileSync(join(cwd, path)));
  });
  await once(host.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void host.close());
  return `http://127.0.0.1:${host.address().port}/`;
}

async function expectAnswers(page, ...answers) {
  await press(page, 'Run');
  await texts(page, '.answer').toEqual(answers);
}

test('two tabs on one draft share its grammar, and neither typing nor reloading erases a text', async () => {
  const a = await visit(linkTo(PAIRS, { command: 'parse' }));
  const b = await anotherTab(a);
  await append(a, 'Text', 'from a');
  await reload(b);
  await retype(b, 'Text', 'from b');
  await append(b, 'Grammar', ' #b');
  await grammarIn(a).toBe(`${PAIRS} #b`);
  await append(a, 'Grammar', 'a');
  await grammarIn(b).toBe(`${PAIRS} #ba`);
  for (const page of [b, a, b, a]) await reload(page);
  await textIn(a).toBe('from a');
  await textIn(b).toBe('from b');
  await texts(a, '#earlier .suggestion').toEqual(['parse from b']);
  await draftsIn(a).toEqual(['mine.wg (draft)']);
});

test('a draft that is deleted stays so, though another tab has it open and reloads', async () => {
  const a = await visit(linkTo(PAIRS));
  const b = await anotherTab(a);
  await answer(a, 'Delete');
  await texts(b, 'optgroup[label="Deleted in another tab"] option').toEqual(['mine.wg']);
  for (const page of [b, a]) {
    await reload(page);
    await draftsIn(page).toEqual([]);
  }
});

test('a grammar follows the draft that it includes, as another tab makes and changes that', async () => {
  const a = await visit(linkTo('%include "lib.wg"'));
  await text(a, '#findings').toContain('lib.wg');
  const b = await anotherTab(a, linkTo('s: "a".', {}, 'lib.wg'));
  await text(a, '#findings').toBe('No errors or warnings.');
  await a.bringToFront();
  await expectAnswers(a, 'a');
  await append(b, 'Grammar', ' ');
  await text(a, '#status').toMatch(/^This result is old/);
});

test('on a site that was made for a grammar, a link outlasts a reload, and the grammar is still there', async () => {
  const site = `${await published('site')}site/`;
  const page = await visit(site + packed(sheet(PAIRS)));
  await reload(page);
  await grammarIn(page).toBe(PAIRS);
  const later = await anotherTab(page, site);
  await grammarIn(later).toBe('served: "s".');
  await choose(later, 'mine.wg (draft)');
  await grammarIn(later).toBe(PAIRS);
});

test('sites in two folders of one host have their own drafts', async () => {
  const host = await published('one', 'two');
  const one = await visit(`${host}one/`);
  await append(one, 'Grammar', ' # one');
  await draftsIn(await anotherTab(one, `${host}two/`)).toEqual([]);
  await draftsIn(await anotherTab(one, `${host}one/index.html`)).toEqual(['mine.wg (draft)']);
});

test("a link's grammar, and a text typed on an example, outlast a change of the menu", async () => {
  const page = await visit(linkTo(PAIRS));
  await choose(page, 'typed.wg');
  await retype(page, 'Text', 'int mine;');
  await choose(page, 'primes.wg');
  await draftsIn(page).toEqual(['mine.wg (draft)', 'my-typed.wg (draft)']);
  await choose(page, 'my-typed.wg (draft)');
  await textIn(page).toBe('int mine;');
  await choose(page, 'mine.wg (draft)');
  await grammarIn(page).toBe(PAIRS);
});

test('the text that a Try button replaces comes back by undo, or by its own button after a reload', async () => {
  const page = await visit();
  await choose(page, 'typed.wg');
  await page.locator('#suggestions button').last().click();
  await draftsIn(page).toEqual([]);
  await retype(page, 'Text', 'int mine;');
  await page.locator('#suggestions button').first().click();
  await textIn(page).not.toBe('int mine;');
  await append(page, 'Text', '');
  await page.keyboard.press('ControlOrMeta+z');
  await textIn(page).toBe('int mine;');
  await page.locator('#suggestions button').first().click();
  await reload(page);
  await texts(page, '#earlier .suggestion').toEqual(['parse int mine;']);
  await page.click('#earlier .suggestion');
  await textIn(page).toBe('int mine;');
  await page.locator('#suggestions button').first().click();
  await press(page, 'Delete this query');
  await texts(page, '#earlier .suggestion').toEqual([]);
});

test('a draft that the browser has no room for is held, with a warning, until there is room', async () => {
  const page = await visit(linkTo(`small: "s". # ${'-'.repeat(5000)}`, {}, 'small.wg'));
  await page.evaluate(() => {
    for (let size = 2 ** 22, count = 0; size > 100; count++) {
      try {
        localStorage.setItem(`another site's ${count}`, 'x'.repeat(size));
      } catch {
        size /= 2;
      }
    }
  });
  const large = `large: "l". # ${'-'.repeat(1000)}`;
  await choose(page, 'new.wg');
  await retype(page, 'Grammar', large);
  await text(page, '#unstored').toMatch(/^This browser will not store new.wg/);
  await choose(page, 'primes.wg');
  await choose(page, 'new.wg (draft)');
  await grammarIn(page).toBe(large);
  await Promise.all([page.waitForEvent('dialog').then((leaving) => leaving.accept()), reload(page)]);
  await grammarIn(page).toBe(large);

  await choose(page, 'small.wg (draft)');
  await answer(page, 'Delete');
  await text(page, '#unstored').toBe('');
  await draftsIn(await anotherTab(page)).toEqual(['new.wg (draft)']);
});

test('a draft is renamed, but not over another', async () => {
  const page = await visit(linkTo(PAIRS));
  await answer(page, 'Rename', 'pairs');
  await choose(page, 'new.wg');
  await retype(page, 'Grammar', '%include "pairs.wg"');
  await answer(page, 'Rename', 'pairs.wg');
  await text(page, '#notice').toMatch(/^Another draft is called pairs.wg/);
  await reload(page);
  await draftsIn(page).toEqual(['new.wg (draft)', 'pairs.wg (draft)']);
  await expectAnswers(page, 'x-x', 'y-y');
});

test('an included file can be seen, changed and downloaded', async () => {
  const page = await visit(linkTo('%include "lib/word.wg"', {}, 'mine.wg', { 'lib/word.wg': 's: "a"' }));
  await text(page, '#findings').toMatch(/^lib\/word.wg, line 1/);
  await press(page, 'lib/word.wg');
  await append(page, 'Grammar', ', "é".');
  await expectAnswers(page, 'aé');
  await reload(page);
  await press(page, 'lib/word.wg');
  await expectDownload(page, 'word.wg', 's: "a", "é".');
});

test('%include finds a file as soon as it is opened, and the newest copy of it', async () => {
  const folder = scratch({ 'main.wg': '%include "lib.wg"\r\n', 'lib.wg': 's: "old".' });
  const page = await visit();
  await openFiles(page, join(folder, 'lib.wg'), join(folder, 'main.wg'));
  await texts(page, '.file').toEqual(['main.wg', 'lib.wg (draft)']);
  await expectAnswers(page, 'old');
  writeFileSync(join(folder, 'lib.wg'), 's: "new".');
  await openFiles(page, join(folder, 'lib.wg'));
  await text(page, '#notice').toMatch(/^The earlier lib.wg is kept as the draft lib-2.wg/);
  await expectAnswers(page, 'new');
  await choose(page, 'lib-2.wg (draft)');
  await grammarIn(page).toBe('s: "old".');
});

test('a file is read by its byte-order mark, and one that is not UTF-8, or too large, is refused', async () => {
  const folder = scratch({
    'wide.wg': Buffer.from('\ufeffa: "é".\r\n', 'utf16le'),
    'old.wg': Buffer.from('a: "é".', 'latin1'),
    'big.wg': Buffer.alloc(5e6, ' '),
  });
  const page = await visit();
  await openFiles(page, join(folder, 'wide.wg'));
  await grammarIn(page).toBe('a: "é".\n');
  await openFiles(page, join(folder, 'old.wg'));
  await text(page, '#notice').toMatch(/^old.wg was not opened. Line 1, column 5: .*UTF-8/);
  await openFiles(page, join(folder, 'big.wg'));
  await text(page, '#notice').toContain('larger than the limit of 4 MB');
  await draftsIn(page).toEqual(['wide.wg (draft)']);
});

test('a draft of an example does not replace it in %include', async () => {
  const page = await visit();
  await retype(page, 'Grammar', 's: "changed".');
  await choose(page, 'new.wg');
  await retype(page, 'Grammar', '%include "anbncn.wg"');
  await press(page, 'Run');
  await texts(page, '.answer').toContain('aabbcc');
  await texts(page, '.file').toEqual(['new.wg', 'anbncn.wg (example)']);
  await retype(page, 'Grammar', '%include "my-anbncn.wg"');
  await expectAnswers(page, 'changed');
});

test('a link holds the grammar, the drafts that it includes and the query, and is withdrawn at an edit', async () => {
  const author = await visit(linkTo(`${PAIRS} # é😀`, {}, 'pairs.wg'));
  await choose(author, 'new.wg');
  await retype(author, 'Grammar', '%include "pairs.wg"');
  await append(author, 'Notion', 'ONE');
  await copyLink(author);
  await append(author, 'Notion', ' name');
  await text(author, '#notice').toBe('');
  const link = await copyLink(author);
  await append(author, 'Grammar', ' ');
  await text(author, '#notice').toBe('');

  const page = await visit(link);
  await texts(page, '.answer .sentence').toEqual(['x', 'y']);
  await press(page, 'pairs.wg');
  await grammarIn(page).toBe(`${PAIRS} # é😀`);
  await draftsIn(await anotherTab(page, link)).toEqual(['new.wg (draft)']);
  await page.bringToFront();
  await ask(page, 'Parse');
  await append(page, 'Text', 'since');
  await reload(page);
  await textIn(page).toBe('since');
  expect(await page.inputValue('#notion')).toBe('ONE name');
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
    const tab = await anotherTab(page, link);
    await text(tab, '#notice').toMatch(/^This link is damaged/);
    await grammarIn(tab).toBe('mine: "1".');
    await tab.close();
  }
});

test('the links, the drafts and the open text of the first format all open', async () => {
  const page = await visit(server.address + RELEASED.link);
  await texts(page, '.answer').toEqual([RELEASED.answer]);
  const open = { sheet: sheet(PAIRS, { command: 'parse', text: 'x-x' }, 'linked.wg'), isDraft: false };
  await page.evaluate(
    (entries) => {
      localStorage.clear();
      Object.assign(localStorage, entries);
    },
    { ...RELEASED.localStorage, 'wgram current': JSON.stringify(open) },
  );
  await reload(page);
  await textIn(page).toBe('x-x');
  await choose(page, 'mine.wg (draft)');
  await texts(page, '.answer').toEqual([RELEASED.answer]);
  await inspected(page);
  await append(page, 'Grammar', 's: "more".');
  await reload(page);
  await draftsIn(page).toEqual(['linked.wg (draft)', 'mine.wg (draft)']);
  await expectAnswers(page, 'more', RELEASED.answer);
  await answer(page, 'Delete');
  await reload(page);
  await draftsIn(page).toEqual(['linked.wg (draft)']);
});
