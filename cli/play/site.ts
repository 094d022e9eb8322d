import { existsSync, mkdirSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Catalogue } from '../../playground/sheet.js';
import { UsageError, attempt } from '../exit.js';
import { saveAtomically } from '../save.js';
import { packageRoot } from '../shipped.js';

/** The text of each file, by its name. */
export type Site = ReadonlyMap<string, string>;

export const INDEX = 'index.html';

export function siteOf(catalogue: Catalogue): Site {
  const folder = join(packageRoot(), 'dist/playground');
  const names = attempt('read the built page', () => readdirSync(folder));
  const site = new Map(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
  // With no "<" in it, no grammar can close the element that holds it.
  const json = JSON.stringify(catalogue).replaceAll('<', '\\u003c');
  const html = site.get(INDEX)!.replace(/<script id="catalogue"[^>]*>/, (tag) => tag + json);
  return site.set(INDEX, html);
}

/** Gives the path of the page. The folder must be new, empty, or hold nothing but a playground, which is replaced. */
export function writeSite(site: Site, folder: string): string {
  attempt(`write in ${folder}`, () => {
    if (existsSync(folder) && !statSync(folder).isDirectory()) throw new UsageError(`${folder} is not a folder`);
    mkdirSync(folder, { recursive: true });
    const entries = readdirSync(folder, { withFileTypes: true });
    const isOurs = (name: string): boolean =>
      site.has(name) && isWrittenByPlay(readFileSync(join(folder, name), 'utf8'));
    const other = entries.find((entry) => !entry.isFile() || !isOurs(entry.name));
    if (other !== undefined)
      throw new UsageError(`${folder} holds other files, such as ${other.name}: name a new or empty folder`);
  });
  for (const [name, text] of site) saveAtomically(join(folder, name), text);
  return join(folder, INDEX);
}

/** The build puts these words at the top of every file. */
function isWrittenByPlay(text: string): boolean {
  return text.slice(0, 100).includes('Written by wgram play');
}
