/* Keeps the analysis of a grammar between runs. A file that is missing, stale, damaged or unwritable only costs time. */
import {
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { crc32 } from 'node:zlib';
import type { Cache } from '../src/internal.js';

const MOST_FILES = 24;
const ENDING = '.analysis';
const NAME = /^[0-9a-f]{8}\.analysis$/;

function folderOf({ WGRAM_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME }: NodeJS.ProcessEnv): string | undefined {
  if (WGRAM_CACHE !== undefined) return WGRAM_CACHE === '' || WGRAM_CACHE === 'off' ? undefined : WGRAM_CACHE;
  // A relative path would leave a cache in every folder that wgram is run from.
  const caches = [XDG_CACHE_HOME, LOCALAPPDATA, HOME && join(HOME, '.cache')].find((path) => path && isAbsolute(path));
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

/** The checksum of this build, which is worked out once. */
let build: string | undefined;

/** A file has a checksum of its rest, then the build and the grammar that it is true of, and then the analysis. */
export function diskCache(): Cache | undefined {
  const folder = folderOf(process.env);
  if (folder) build ??= quietly(() => checksum(readFileSync(join(import.meta.dirname, 'parse.js'))));
  if (!folder || !build) return undefined;
  return (grammar, latest) => {
    const header = Buffer.from(`${build} ${grammar.length} ${grammar}`);
    const path = join(folder, checksum(header) + ENDING);
    process.once('exit', () => {
      const text = latest();
      if (text !== undefined) quietly(() => store(folder, path, Buffer.concat([header, Buffer.from(text)])));
    });
    const contents = contentsOf(path);
    return contents?.subarray(0, header.length).equals(header) ? contents.toString('utf8', header.length) : undefined;
  };
}

/** Undefined unless the checksum shows that `store` wrote the file, and that it is whole. */
function contentsOf(path: string): Buffer | undefined {
  const bytes = quietly(() => (lstatSync(path).isFile() ? readFileSync(path) : undefined));
  const contents = bytes?.subarray(8);
  return contents?.length && bytes!.toString('latin1', 0, 8) === checksum(contents) ? contents : undefined;
}

function store(folder: string, path: string, contents: Buffer): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const draft = `${path}.${process.pid}`;
  const descriptor = openSync(draft, 'wx', 0o600);
  try {
    writeFileSync(descriptor, Buffer.concat([Buffer.from(checksum(contents)), contents]));
    closeSync(descriptor);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
  // The folder may be any that the user has named, so a name alone does not make a file ours.
  const files = readdirSync(folder).flatMap((name) => (NAME.test(name) ? join(folder, name) : []));
  const newest = files.sort((a, b) => lstatSync(b).mtimeMs - lstatSync(a).mtimeMs);
  for (const file of newest.slice(MOST_FILES)) if (contentsOf(file)) rmSync(file);
}
