import type { Phrase, Reading } from '../../solve/goal.js';

/** What is left of a phrase's share each time it is curbed, and of its curb after each sentence. */
const [CURB, MEMORY] = [0.7, 0.9];

/**
 * The skeleton has readings that no values can complete. So one that is open at a blind alley is chosen less often,
 * until it has once been completed. And a phrase may have no long texts, as when there are few names to declare. So one
 * that keeps failing its conditions gets a smaller share. This is learned from one draw for the next.
 */
export class Doubts {
  private readonly blames = new Map<Reading, number>();
  private readonly cleared = new Set<Reading>();
  private readonly shares = new Map<Phrase, number>();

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

  shareOf(phrase: Phrase): number {
    return this.shares.get(phrase) ?? 1;
  }

  curb(phrase: Phrase): void {
    this.shares.set(phrase, this.shareOf(phrase) * CURB);
  }

  /** After each sentence, so that what was only unlucky gets another chance. */
  relent(): void {
    for (const [reading, blame] of this.blames) this.blames.set(reading, (1 + blame) ** 0.5 - 1);
    for (const [phrase, share] of this.shares) this.shares.set(phrase, share ** MEMORY);
  }
}
