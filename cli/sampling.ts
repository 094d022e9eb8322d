// What `derive --random` and `fuzz` have in common.
import { InvalidArgumentError } from 'commander';

/** Short enough to type again. */
export function anySeed(): number {
  return Math.floor(Math.random() * 1e6);
}

/** A parser for the value of `--extension`. */
export function extension(text: string): string {
  if (/^\.?\w[\w.-]*$/.test(text)) return text.replace(/^\./, '');
  throw new InvalidArgumentError('It must be letters and digits, such as ts.');
}
