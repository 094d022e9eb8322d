import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { limits, loadGrammar, type Grammar } from '../src/index.js';
import { decode } from '../src/internal.js';
import { UsageError, attempt, codeOf, patiently } from './exit.js';
import { includesOf } from './includes.js';
import type { GrammarFlags } from './options.js';
import { tell } from './output.js';
import { isShipped, shippedPath, supplementAt } from './shipped.js';
import { dieAtInterrupt } from './supervise.js';

/** A text, which is decoded already only if `--encoding` asks for that. `name` is what messages call it. */
export interface Text {
  readonly name: string;
  readonly content: string | Uint8Array;
}

const CHUNK = 2 ** 16;

/** Reads a file, or standard input for `-`, and stops as soon as it is known to be over `maxBytes`. */
export function readText(path: string, maxBytes: number, encoding?: string): Text {
  const name = path === '-' ? 'stdin' : path;
  const bytes = readBytes(path, name, maxBytes);
  return { name, content: encoding === undefined || isShipped(path) ? bytes : decode(bytes, name, encoding) };
}

function readBytes(path: string, name: string, maxBytes: number): Uint8Array {
  const tooLarge = (): Error => new UsageError(`${name} is larger than the limit of ${maxBytes / 2 ** 20} MB`);
  return attempt(`read ${name}`, () => {
    if (path !== '-' && !path.startsWith('/dev/') && statSync(path).isFIFO()) dieAtInterrupt();
    const descriptor = path === '-' ? 0 : openSync(path, 'r');
    try {
      const status = fstatSync(descriptor);
      if (status.size > maxBytes) throw tooLarge();
      if (path === '-' && status.isCharacterDevice() && process.stdin.isTTY) tell('Type the text, then Ctrl-D.', 'dim');
      let buffer = Buffer.allocUnsafe(status.size + CHUNK);
      for (let length = 0; ;) {
        const read = readSome(descriptor, buffer.subarray(length));
        if (read === 0) return buffer.subarray(0, length);
        if ((length += read) > maxBytes) throw tooLarge();
        if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(2 * length, maxBytes + 1));
      }
    } finally {
      if (path !== '-') closeSync(descriptor);
    }
  });
}

function readSome(descriptor: number, buffer: Uint8Array): number {
  try {
    return patiently(() => readSync(descriptor, buffer));
  } catch (error) {
    // So Windows reports the end of a pipe.
    if (codeOf(error) === 'EOF') return 0;
    throw error;
  }
}

/** GRAMMAR is a file if there is one of that name, and else a shipped grammar. */
export function grammarPath(argument: string): string {
  const status = attempt(`read ${argument}`, () => statSync(argument, { throwIfNoEntry: false }));
  if (argument === '-' || (status && !status.isDirectory())) return argument;
  const path = shippedPath(argument) ?? (status && argument);
  const supplement = path?.endsWith('.wg') && supplementAt(path);
  if (supplement) throw new UsageError(`${argument} only adds to another grammar: ${supplement.examples[0]!.line}`);
  if (path) return path;
  throw new UsageError(`${argument} is neither a file nor a shipped grammar; "wgram" alone lists those`);
}

/** A grammar in any notation. Its `name` is its path, extension and all. */
export function readGrammarText(argument: string, encoding?: string): Text {
  return readText(grammarPath(argument), limits.grammarBytes, encoding);
}

export function isAttributeGrammar(path: string): boolean {
  return /\.e?ag$/i.test(path);
}

export function readTwoLevelText(argument: string, encoding?: string): Text {
  const text = readGrammarText(argument, encoding);
  if (!isAttributeGrammar(text.name)) return text;
  throw new UsageError(`${argument} is an attribute grammar: run it with "wgram eval"`);
}

export function openGrammar(argument: string, flags: GrammarFlags = {}): Grammar {
  return grammarOf(readTwoLevelText(argument, flags.encoding), flags);
}

export function grammarOf({ name, content }: Text, flags: GrammarFlags = {}): Grammar {
  return loadGrammar(content, name, { include: includesOf(name, flags.encoding), with: flags.with });
}

/** The paths that a grammar was read from. */
export function filesOf({ files }: Grammar, argument: string): string[] {
  return [grammarPath(argument), ...files.slice(1).map(({ source }) => source.name)];
}

/** INPUT is a file, `-` for standard input, or the value of `--text`. */
export function readInput(path: string | undefined, text: string | undefined, encoding?: string): Text {
  if (text !== undefined && path === undefined) return { name: 'text', content: text };
  if (text === undefined && path !== undefined) return readText(path, limits.inputBytes, encoding);
  throw new UsageError('give one input: a file, "-" for standard input, or --text TEXT');
}
