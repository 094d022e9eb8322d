import { realpathSync, statSync, type BigIntStats } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Include } from '../../src/editor/index.js';
import { includesOf } from '../includes.js';

/** Undefined if there is no such file, or no way to tell. */
export function statusOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** The same for all the paths that lead to one file, by whatever links. */
export function identityOf(path: string): string {
  const status = statusOf(path);
  return status?.ino ? `${status.dev}:${status.ino}` : path;
}

/** The path of a `file:` address, unless it has none here or cannot be decoded, as `100%.wg` cannot. */
export function pathOf(uri: string): string | undefined {
  try {
    return resolve(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

/** A document that is open in the editor. */
export interface OpenFile {
  /** What the readers call it: its path, or else its address. */
  readonly name: string;
  readonly document: TextDocument;
  /** The path that its ending and its includes go by. An old version under `git:` has that of its file. */
  readonly path: string;
  /** Of the file that it stands for. */
  readonly identity: string | undefined;
}

/** The files as the editor's user sees them at one moment: an open document stands for its file, saved or not. */
export class Files {
  readonly open: Map<string, OpenFile> = new Map();
  /** For the files that were read from the disk, by their identities. */
  private readonly names = new Map<string, string>();

  /** `folder` is where untitled documents look for includes. `onRead` hears of each path before it is tried. */
  constructor(
    documents: readonly TextDocument[],
    folder: string,
    private readonly onRead: (path: string) => void,
  ) {
    for (const document of documents) {
      const { uri } = document;
      const exact = pathOf(uri);
      const name = exact === undefined || this.open.has(exact) ? uri : exact;
      const guessed = unescape(uri.replace(/^[^:]*:(?:\/\/[^/]*)?(?:\/(?=[a-z](?::|%3A)))?|[?#].*/gi, ''));
      const path = exact ?? resolve(folder, guessed);
      this.open.set(name, { name, document, path, identity: /^file:/i.test(uri) ? identityOf(path) : undefined });
    }
  }

  nameOf(uri: string): string | undefined {
    return [...this.open.values()].find(({ document }) => document.uri === uri)?.name;
  }

  uriOf(name: string): string {
    return this.open.get(name)?.document.uri ?? pathToFileURL(name).href;
  }

  /** The open documents of the file at a path. One that was opened by that very path comes first. */
  documentsOf(path: string): OpenFile[] {
    const wanted = identityOf(path);
    const all = [...this.open.values()].filter(({ identity }) => identity === wanted);
    return all.sort((a, b) => Number(b.name === path) - Number(a.name === path));
  }

  /** Finds includes as the other commands do. A file has one name, by whatever links it is reached. */
  includesOf(own: string): NonNullable<Include> {
    // A file's own includes lie beside the path by which it was reached, as on the command line.
    const reached = new Map([[own, this.open.get(own)?.path ?? own]]);
    const onDisk = includesOf(reached.get(own)!);
    return (file, from) => {
      const origin = from === undefined ? join(process.cwd(), 'with') : reached.get(from)!;
      const beside = resolve(dirname(origin), file);
      this.onRead(beside);
      const found = this.documentsOf(beside).length > 0 ? { name: beside, content: '' } : onDisk(file, origin);
      if (found === undefined) return undefined;
      const [open] = this.documentsOf(found.name);
      const name = open?.name ?? this.nameOnDisk(found.name);
      if (!reached.has(name)) reached.set(name, found.name);
      return { name, content: open?.document.getText() ?? found.content };
    };
  }

  private nameOnDisk(path: string): string {
    const identity = identityOf(path);
    if (!this.names.has(identity)) this.names.set(identity, realpathSync(path));
    return this.names.get(identity)!;
  }
}
