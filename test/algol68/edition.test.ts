// wgram algol68-rules. The pages here are made up, in the layout of the edition.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sectionsOf } from '../../cli/algol68/edition.js';
import { scratch, wgram } from '../wgram.js';

const page = (rules) => `<h3>1.1. Syntax</h3><p>${rules.join('<br>\n')}<h3>1.2. Semantics</h3><p>a) <b>quoted</b> : x.`;
const edition = (rules) =>
  scratch(Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`report_${n}.html`, n === 3 ? page(rules) : '<p>Prose.'])));
const MANY = Array<string>(464).fill('a) <b>greeting</b> : <b>hello symbol</b>.');

test('the rules of a page are taken with their labels and cross-references, and mended', () => {
  const html = page([
    'A) <b>PET</b> ::&nbsp;<b>cat</b> {<a href="#x">21a</a>} ;\r\n <b>dgo</b>. {Prose.}',
    'b) Prose.',
  ]);
  expect(sectionsOf(html, [['1.1.A', 'dgo', 'dog']])).toEqual([
    { heading: '1.1. Syntax', rules: ['A) PET :: cat {21a} ; dog.'] },
  ]);
});

test('it writes report.wg, and says if the rules are not those that it knows', () => {
  const cwd = edition(MANY);
  expect(wgram(['algol68-rules', '.'], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/464 rules[^]*Some differ/),
  });
  expect(readFileSync(join(cwd, 'report.wg'), 'utf8')).toContain('\na) greeting : hello symbol.\n');
});

test('it keeps a file that is in the way', () => {
  const cwd = scratch({ 'report.wg': 'mine: .' });
  const { status, stderr } = wgram(['algol68-rules', edition(MANY)], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining('will not overwrite report.wg')]);
  expect(readFileSync(join(cwd, 'report.wg'), 'utf8')).toBe('mine: .');
});

test.each([
  [() => scratch(), 'it has no report_1.html'],
  [() => edition(MANY.slice(1)), 'its pages have 463 rules'],
  [() => join(edition([]), 'report_1.html'), 'it is no folder'],
])('another folder is an error: %#', (folder, reason) => {
  const cwd = scratch();
  const { status, stderr } = wgram(['algol68-rules', folder()], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining(reason)]);
  expect(existsSync(join(cwd, 'report.wg'))).toBe(false);
});

const REPORT = join(import.meta.dirname, '../../../shared/outside/algol68/report');

test.skipIf(!existsSync(REPORT))('the real edition gives the rules that it knows', () => {
  const { status, stderr } = wgram(['algol68-rules', REPORT], { cwd: scratch() });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^Wrote 464 rules.*\n$/)]);
});
