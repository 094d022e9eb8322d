import { SourceError, loadGrammar, type Grammar, type LoadOptions } from '../../src/index.js';
import type { Text } from '../files.js';
import { includesOf } from '../includes.js';
import type { Example } from './read.js';

/**
 * The grammar of an example that has rules: those added to `base` and the files of `--with`, or on their own. `file` is
 * the file of examples, where errors in those rules are reported.
 */
export function grammarWithRules(
  { rules, line }: Example,
  file: string,
  base?: Text,
  added: readonly string[] = [],
): Grammar {
  const own = { name: file, content: rules! };
  const { name, content } = base ?? own;
  const onDisk = includesOf(name);
  const include: LoadOptions['include'] = (path, from) => (path === file && !from ? own : onDisk(path, from));
  try {
    return loadGrammar(content, name, { include, with: [...added, file] });
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw new SourceError(
      error.diagnostics.map((one) => (one.file === file ? { ...one, line: one.line + line } : one)),
    );
  }
}
