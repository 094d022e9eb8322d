import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { play } from '../../scripts/browser.js';
import { scratch, wgram } from '../wgram.js';

async function served(args, options) {
  const { address, stop } = await play(args, options);
  onTestFinished(stop);
  return address;
}

const catalogueIn = (html) => JSON.parse(/id="catalogue"[^>]*>(.*?)<\/script>/s.exec(html)[1]);

test('the server gives the page, with a grammar that has errors open, and nothing else', async () => {
  const grammar = 'half: "</script>", typed';
  const address = await served(['mine.wg', 'half'], { cwd: scratch({ 'mine.wg': grammar }) });
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const { opened } = catalogueIn(await (await fetch(address)).text());
  expect(opened).toMatchObject({ name: 'mine.wg', grammar, query: { notion: 'half' } });
  const statusOf = async (options) => (await once(get(address, options), 'response'))[0].resume().statusCode;
  expect(await statusOf({ path: '/page.js' })).toBe(200);
  expect(await statusOf({ path: '/mine.wg' })).toBe(404);
  expect(await statusOf({ path: '/../../package.json' })).toBe(404);
  expect(await statusOf({ method: 'POST' })).toBe(405);
  expect(await statusOf({ headers: { host: 'elsewhere.test' } })).toBe(403);
});

test('a port in use, a wrong port and a missing grammar are each explained', async () => {
  const { port } = new URL(await served([]));
  const refusal = (message) => ({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(wgram(['play', '--port', port])).toEqual(refusal(`port ${port} is in use`));
  expect(wgram(['play', '--port', '70000'])).toEqual(refusal('from 0 to 65535'));
  expect(wgram(['play', 'nowhere.wg', '--port', '0'])).toEqual(refusal('nowhere.wg'));
});

test('--out replaces its own site, and touches no folder that holds anything else', () => {
  const cwd = scratch({ 'index.html': 'mine' });
  expect(wgram(['play', '--out', '.'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('holds other files'),
  });
  expect(wgram(['play', '--out', 'index.html'], { cwd }).stderr).toContain('is not a folder');
  expect([readdirSync(cwd), readFileSync(join(cwd, 'index.html'), 'utf8')]).toEqual([['index.html'], 'mine']);

  const openedAfter = (grammar) => {
    const { status } = wgram(['play', grammar, '--out', 'new/site'], { cwd });
    return [status, catalogueIn(readFileSync(join(cwd, 'new/site/index.html'), 'utf8')).opened.name];
  };
  expect(openedAfter('primes')).toEqual([0, 'primes.wg']);
  expect(openedAfter('hanoi')).toEqual([0, 'hanoi.wg']);
  writeFileSync(join(cwd, 'new/site/notes.txt'), '');
  expect(openedAfter('primes')).toEqual([2, 'hanoi.wg']);
});
