import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { limits, type LoadOptions } from '../src/index.js';
import { decode } from '../src/internal.js';
import { UsageError, attempt } from './exit.js';
import { isShipped, shippedPath } from './shipped.js';

/** Finds the includes of the grammar at `own` among the files, and else among the shipped grammars. */
export function includesOf(own: string, encoding?: string): NonNullable<LoadOptions['include']> {
  const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() === true;
  // A file keeps the name by which it was first reached, so that it is read once by whatever path.
  const names = new Map<string, string>();
  return (file, from) =>
    attempt(`include ${file}`, () => {
      if (names.size === 0 && isFile(own)) names.set(realpathSync(own), own);
      const beside = from === undefined || isAbsolute(file) ? file : join(dirname(from), file);
      const path = isFile(beside) ? beside : shippedPath(file);
      if (path === undefined) return undefined;
      if (/\.e?ag$/i.test(path)) throw new UsageError(`cannot include ${file}: it is an attribute grammar`);
      if (statSync(path).size > limits.grammarBytes)
        throw new UsageError(`${file} is larger than the limit of ${limits.grammarBytes / 2 ** 20} MB`);
      const real = realpathSync(path);
      if (!names.has(real)) names.set(real, path);
      const [name, bytes] = [names.get(real)!, readFileSync(path)];
      return { name, content: encoding === undefined || isShipped(path) ? bytes : decode(bytes, name, encoding) };
    });
}
