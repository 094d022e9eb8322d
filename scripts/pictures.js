// Makes the pictures in docs/images from the built program: npm run pictures.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { launch, play, retype } from './browser.js';
import { PseudoTerminal } from './pseudo-terminal.js';
import { screenSvg } from './screen-svg.js';

const WGRAM = 'dist/cli/wgram.js';
const SIZE = { columns: 80, rows: 24 };

mkdirSync('docs/images', { recursive: true });

const terminal = new PseudoTerminal(`node ${WGRAM} explore ammeraal "3 * 4 yields 13"`, SIZE);
await terminal.type('', 'step 0');
await terminal.type('b', 'Blind alley');
writeFileSync('docs/images/explorer.svg', screenSvg(terminal.frame, SIZE));
await terminal.type('q');
await terminal.closed;

const derivation = execFileSync('node', [WGRAM, 'derive', 'ammeraal', 'value of 3 + 4 * 5 is', '--show', 'svg']);
writeFileSync('docs/images/derivation.svg', derivation);

const [browser, server] = await Promise.all([launch('chromium'), play()]);
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
  await page.goto(server.address);
  await page.waitForSelector('.row');
  await page.selectOption('#examples', { label: 'typed.wg' });
  await retype(page, 'Text', 'int x; x := x + 0;');
  await page.click('#run');
  await page.waitForSelector('#status.yes');
  await page.locator('.row', { hasText: 'int "x" declarations' }).locator('.sign').click();
  await page.locator('#run').focus();
  await page.locator('.row', { hasText: 'int value' }).first().hover();
  await page.waitForSelector('#findings[aria-busy=false]');
  await page.screenshot({ path: 'docs/images/playground.png' });
} finally {
  server.stop();
  await browser.close();
}
