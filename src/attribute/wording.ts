import { nearest } from '../source/nearest.js';

const MAX_LISTED = 12;

/** `a, b and c`. A long list is cut short. */
export function listOf(items: readonly string[], conjunction: 'and' | 'or'): string {
  const shown =
    items.length > MAX_LISTED + 1 ? [...items.slice(0, MAX_LISTED), `${items.length - MAX_LISTED} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

export function count(number: number, noun: string, plural: string = `${noun}s`): string {
  return `${number} ${number === 1 ? noun : plural}`;
}

export function ordinalOf(number: number): string {
  return ['first', 'second', 'third', 'fourth', 'fifth'][number - 1] ?? `number ${number}`;
}

/** The end of a message about an unknown name. */
export function suggestion(name: string, known: Iterable<string>, otherwise: string = ''): string {
  const meant = nearest(name, known);
  return meant === undefined ? otherwise : `; did you mean ${meant}?`;
}
