import type { Random } from '../../source/random.js';

/** An index, with a chance in proportion to its weight. -1 if all are 0. */
export function weighted(weights: readonly number[], random: Random): number {
  let sum = 0;
  let last = -1;
  for (let at = 0; at < weights.length; at++) if (weights[at]! > 0) sum += weights[(last = at)]!;
  for (let at = 0, left = sum * random.fraction(); at < last; at++) if ((left -= weights[at]!) < 0) return at;
  return last;
}

export function anyOf<T>(items: readonly T[], random: Random): T | undefined {
  return items[random.below(items.length)];
}

export function* shuffled<T>(items: Iterable<T>, random: Random): Generator<T, void> {
  for (const left = [...items]; left.length > 0;) yield left.splice(random.below(left.length), 1)[0]!;
}

/** How much longer than the shortest a name or a numeral is to be: mostly a little, and more once some have failed. */
export function spareLetters(random: Random, failures: number): number {
  return Math.floor(2 * random.exponential() + failures / 2);
}
