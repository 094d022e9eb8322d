import { SourceError } from '../../src/index.js';
import { MAX_GRAMMAR_BYTES, readSource } from '../../src/internal.js';
import { baseName } from '../sheet.js';
import { element } from './dom.js';

export interface TextFile {
  readonly name: string;
  readonly text: string;
}

/** Throws if the file is too large, or is no text. */
export async function readFile(file: File): Promise<TextFile> {
  const bytes = new Uint8Array(await file.slice(0, MAX_GRAMMAR_BYTES + 1).arrayBuffer());
  try {
    return { name: file.name, text: readSource(bytes, file.name, MAX_GRAMMAR_BYTES).text };
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    // The page has no options to name.
    const { line, column, message } = error.diagnostics[0]!;
    const reason = message.replace(/, or name its encoding.*/, '');
    throw new Error(`${file.name} was not opened. Line ${line}, column ${column}: ${reason}.`, { cause: error });
  }
}

export function download({ name, text }: TextFile): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(element('a', ''), { href, download: baseName(name).replace(/^[^.]*$/, '$&.wg') }).click();
}

/** Whether one of the texts has a line that includes a file of this name. It only decides which file is shown. */
export function isIncluded(name: string, texts: readonly string[]): boolean {
  const paths = texts.flatMap((text) => [...text.matchAll(/^\s*%include\s*["“](.*?)["”]/gm)]);
  return paths.some(([, path]) => baseName(path!) === name);
}
