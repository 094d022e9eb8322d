import { tick } from './meter.js';

/**
 * Joins numbers, of which there is at least one, into a shallow tree. Which two neighbours are joined depends on them
 * alone, so a stretch that two sequences share is joined alike in both, but for its ends (Mehlhorn, Sundar and Uhrig, 1997).
 */
export function paired(numbers: readonly number[], join: (first: number, second: number) => number): number {
  for (let round = 1; numbers.length > 1; round++) {
    const leads = (number: number): boolean => Math.imul(number + 1, Math.imul(2 * round + 1, 0x9e3779b1)) < 0;
    const next: number[] = [];
    for (let at = 0; at < numbers.length; at++, tick()) {
      const [first, second] = [numbers[at]!, numbers[at + 1]];
      const isPair = second !== undefined && (first === second || (leads(first) && !leads(second)));
      next.push(isPair ? join(first, numbers[++at]!) : first);
    }
    numbers = next;
  }
  return numbers[0]!;
}
