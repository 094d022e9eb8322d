import { MAX_GRAMMAR_BYTES, readSource } from '../source/decode.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import type { Directive } from './directives.js';
import { parseFile, withSingleColons, type ParsedFile } from './parsed-file.js';
import type { Statement } from './statements.js';

/** A file of a grammar, not yet decoded. */
export interface GrammarText {
  /** What messages call it. Files with one name are one file, which is read once. */
  readonly name: string;
  readonly content: string | Uint8Array;
}

export interface LoadOptions {
  /**
   * Finds what `%include "file"` names in the file called `from`; for `with`, `from` is undefined. Gives undefined if
   * there is no such file, or throws an error that says why it cannot be read.
   */
  readonly include?: (file: string, from: string | undefined) => GrammarText | undefined;
  /** Files whose rules and lines are added last. */
  readonly with?: readonly string[];
}

export interface ParsedFiles {
  /** The grammar's own comes first. */
  readonly files: readonly ParsedFile[];
  /** The file of the `%start` that comes last, with each file in the place of its `%include`. */
  readonly start: number | undefined;
  /** Why files could not be included, for each file by the offset of the line. */
  readonly missing: readonly ReadonlyMap<number, string>[];
}

/** Reads a grammar's own file and all that it includes, each once. `printed` names those to read as printed. */
export function readFiles(own: GrammarText, options: LoadOptions, printed: ReadonlySet<string>): ParsedFiles {
  const files: ParsedFile[] = [];
  const missing: Map<number, string>[] = [];
  const names = new Set<string>();
  const open: { file: number; rest: Iterator<Statement, void> }[] = [];
  let start: ParsedFiles['start'];
  let base = 0;

  const enter = ({ name, content }: GrammarText): void => {
    const file = parseFile(readSource(content, name, MAX_GRAMMAR_BYTES), base, printed.has(name));
    base += file.source.text.length + 1;
    names.add(name);
    missing.push(new Map());
    open.push({ file: files.push(file) - 1, rest: file.statements.values() });
  };
  /** Gives the reason if it cannot. */
  const include = (path: string, from: string | undefined): string | undefined => {
    let text: GrammarText | undefined;
    try {
      text = options.include?.(path, from);
    } catch (error) {
      if (error instanceof SourceError) throw error;
      return error instanceof Error ? error.message : String(error);
    }
    if (text === undefined) return `cannot include ${path}: there is no such file`;
    if (names.has(text.name)) return undefined;
    if (base + text.content.length > MAX_GRAMMAR_BYTES)
      return `with ${path}, the grammar is larger than the limit of ${MAX_GRAMMAR_BYTES / 2 ** 20} MB`;
    return void enter(text);
  };
  const readOpenFiles = (): void => {
    for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
      const { done, value } = top.rest.next();
      if (done) open.pop();
      else if (value.kind === '%start') start = top.file;
      else if (value.kind === '%include') {
        const path = pathOf(value);
        const reason = path ? include(path, files[top.file]!.source.name) : '%include takes one file, in quotes';
        if (reason !== undefined) missing[top.file]!.set(value.tokens[0]?.offset ?? value.offset, reason);
      }
    }
  };

  enter(own);
  readOpenFiles();
  for (const path of options.with ?? []) {
    const reason = include(path, undefined);
    if (reason !== undefined) throw new SourceError([diagnose(readSource(path, 'with', Infinity), 0, reason)]);
    readOpenFiles();
  }
  return { files: withSingleColons(files), start, missing };
}

function pathOf({ tokens }: Directive): string | undefined {
  return tokens.length === 1 ? tokens[0]!.typed : undefined;
}
