import type { Reading } from '../../solve/goal.js';

/**
 * The skeleton has readings that no values can complete. So one that is open at a blind alley is chosen less often,
 * until it has once been completed. This is learned from one draw for the next.
 */
export class Doubts {
  private readonly blames = new Map<Reading, number>();
  private readonly cleared = new Set<Reading>();

  isCleared(reading: Reading): boolean {
    return this.cleared.has(reading);
  }

  clear(reading: Reading): void {
    this.cleared.add(reading);
  }

  /** The innermost comes first, and each takes half the blame of the one before. */
  blame(open: Iterable<Reading>): void {
    let share = 1;
    for (const reading of open) {
      this.blames.set(reading, (this.blames.get(reading) ?? 0) + share);
      if ((share /= 2) < 0.01) return;
    }
  }

  weightOf(reading: Reading): number {
    return this.isCleared(reading) ? 1 : (1 + (this.blames.get(reading) ?? 0)) ** -2;
  }
}
