/* Keeps the analysis of a grammar between runs. A file that is missing, stale, damaged or unwritable only costs time. */
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { Cache } from '../src/solve/query.js';

const MOST_FILES = 24;
const ENDING = '.analysis';

function folderOf({ WGRAM_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME }: NodeJS.ProcessEnv): string | undefined {
  if (WGRAM_CACHE !== undefined) return WGRAM_CACHE === '' || WGRAM_CACHE === 'off' ? undefined : WGRAM_CACHE;
  const caches = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, '.cache'));
  return caches ? join(caches, 'wgrammar') : undefined;
}

function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const checksum = (data: string | Buffer): string => crc32(data).toString(16).padStart(8, '0');

/** A file has a checksum of its rest, then the build and the grammar that it is true of, and then the analysis. */
export function diskCache(): Cache | undefined {
  const folder = folderOf(process.env);
  const build = folder && quietly(() => checksum(readFileSync(join(import.meta.dirname, 'parse.js'))));
  if (!folder || !build) return undefined;
  return (grammar, latest) => {
    const header = Buffer.from(`${build} ${grammar.length} ${grammar}`);
    const path = join(folder, checksum(header) + ENDING);
    process.once('exit', () => {
      const text = latest();
      if (text !== undefined) quietly(() => store(folder, path, Buffer.concat([header, Buffer.from(text)])));
    });
    return quietly(() => {
      if (!statSync(path).isFile()) return undefined;
      const bytes = readFileSync(path);
      const rest = bytes.subarray(8);
      const isSound =
        bytes.toString('latin1', 0, 8) === checksum(rest) && header.equals(rest.subarray(0, header.length));
      return isSound ? rest.toString('utf8', header.length) : undefined;
    });
  };
}

function store(folder: string, path: string, contents: Buffer): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const draft = `${path}.${process.pid}${ENDING}`;
  writeFileSync(draft, Buffer.concat([Buffer.from(checksum(contents)), contents]), { mode: 0o600, flag: 'wx' });
  renameSync(draft, path);
  const files = readdirSync(folder).flatMap((name) => (name.endsWith(ENDING) ? join(folder, name) : []));
  const newest = files.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
  for (const file of newest.slice(MOST_FILES)) rmSync(file);
}
