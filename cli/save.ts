import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { UsageError, attempt, codeOf, writeAll } from './exit.js';
import { write } from './output.js';
import { dieAtInterrupt } from './supervise.js';

/** Fails now, not after a long search, if `path` cannot be written or is one of the files being read. */
export function checkWritable(path: string, reading: readonly string[] = []): void {
  attempt(`write ${path}`, () => {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (path === '' || existing?.isDirectory() || /[/\\]$/.test(path))
      throw new UsageError(`cannot write "${path}": name a file, not a folder`);
    const target = targetOf(path);
    if (typeof target === 'string') fs.accessSync(existing ? target : dirname(target), fs.constants.W_OK);
    for (const source of existing?.isFile() ? reading : [])
      if (isSame(existing!, source === '-' ? fs.fstatSync(0) : fs.statSync(source)))
        throw new UsageError(`will not overwrite ${path}: it is an input`);
  });
}

/** A file ends up with all of `text` or stays as it was. */
export function saveAtomically(path: string, text: string): void {
  attempt(`write ${path}`, () => {
    const target = targetOf(path);
    if (target === 1 || target === 2) return write(target, text);
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) dieAtInterrupt();
    if (typeof target === 'number') return writeAll(target, text);
    if (existing && !existing.isFile()) return fs.writeFileSync(target, text);
    // A new file would not have the other names of a hard-linked one.
    if ((existing && existing.nlink > 1) || !replace(target, text, existing)) overwrite(target, text);
  });
}

const DESCRIPTORS = /^\/(?:dev|proc\/\d+(?:\/task\/\d+)?)\/fd$/;

/**
 * Where the links of a path lead, whether or not a file is there; or the descriptor that it stands for. To open that
 * anew would lose its place in the file, and what the shell was asked to append to.
 */
function targetOf(path: string): string | number {
  // This also refuses a loop of links.
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  for (const descriptor of [1, 2]) if (existing && isSame(existing, fs.fstatSync(descriptor))) return descriptor;
  for (;;) {
    const folder = fs.realpathSync.native(dirname(path));
    if (existing && DESCRIPTORS.test(folder)) return Number(basename(path));
    path = join(folder, basename(path));
    if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
    const link = fs.readlinkSync(path);
    path = isAbsolute(link) ? link : `${folder}/${link}`;
  }
}

function isSame(one: fs.Stats, other: fs.Stats): boolean {
  return one.dev === other.dev && one.ino === other.ino && one.ino !== 0;
}

/** False if we may not make a file beside the existing one, or give it the same owner. */
function replace(target: string, text: string, existing: fs.Stats | undefined): boolean {
  const draft = join(dirname(target), `.wgram-${process.pid}-${Date.now()}.tmp`);
  const discard = (): void => fs.rmSync(draft, { force: true });
  // Ctrl-C skips a `finally`.
  process.once('exit', discard);
  try {
    fs.writeFileSync(draft, text, { flag: 'wx', mode: existing ? 0o600 : 0o666, flush: true });
    if (existing) {
      fs.chownSync(draft, existing.uid, existing.gid);
      fs.chmodSync(draft, existing.mode);
    }
    fs.renameSync(draft, target);
    return true;
  } catch (error) {
    if (existing && ['EPERM', 'EACCES', 'EBUSY', 'EINVAL', 'ENOTSUP'].includes(codeOf(error)!)) return false;
    throw error;
  } finally {
    discard();
    process.off('exit', discard);
  }
}

/** Writes in place, and puts the old bytes back if that fails, as it does on a full disk. */
function overwrite(target: string, text: string): void {
  const bytes = Buffer.from(text);
  const descriptor = fs.openSync(target, 'r+');
  const { size } = fs.fstatSync(descriptor);
  const old = Buffer.alloc(Math.min(size, bytes.length));
  let written = 0;
  const restore = (): void => {
    fs.ftruncateSync(descriptor, size);
    fs.writeSync(descriptor, old, 0, Math.min(written, old.length), 0);
  };
  fs.readSync(descriptor, old, 0, old.length, 0);
  // Ctrl-C skips a `catch`.
  process.once('exit', restore);
  try {
    while (written < bytes.length) written += fs.writeSync(descriptor, bytes, written, bytes.length - written, written);
    fs.fsyncSync(descriptor);
    fs.ftruncateSync(descriptor, bytes.length);
  } catch (error) {
    restore();
    throw error;
  } finally {
    process.off('exit', restore);
    fs.closeSync(descriptor);
  }
}

/** Gives a function that writes each text to the next free name in `folder`, and returns its path. */
export function numberedFiles(folder: string, extension: string): (text: string) => string {
  if (fs.existsSync(folder) && !fs.statSync(folder).isDirectory()) throw new UsageError(`${folder} is not a folder`);
  attempt(`make the folder ${folder}`, () => fs.mkdirSync(folder, { recursive: true }));
  let number = 0;
  return (text) =>
    attempt(`write in ${folder}`, () => {
      for (;;) {
        const path = join(folder, `${String(++number).padStart(4, '0')}.${extension}`);
        try {
          fs.writeFileSync(path, text, { flag: 'wx' });
          return path;
        } catch (error) {
          if (codeOf(error) !== 'EEXIST') throw error;
        }
      }
    });
}
