import type { Random } from '../../source/random.js';
import type { Found } from '../found.js';
import { distance } from './sizing.js';

/** The sentences that have been found and not yet given. */
export class Stock {
  /** The keys of all that have ever been added. */
  readonly seen: Set<string> = new Set();
  private readonly bySize = new Map<number, Found[]>();

  constructor(private readonly random: Random) {}

  get isEmpty(): boolean {
    return this.bySize.size === 0;
  }

  add(found: Found): void {
    if (this.seen.has(found.key)) return;
    this.seen.add(found.key);
    if (!this.bySize.has(found.size)) this.bySize.set(found.size, []);
    this.bySize.get(found.size)!.push(found);
  }

  /** Removes one of the sentences nearest the size, if they are within the tolerance. */
  take(size: number, tolerance: number): Found | undefined {
    let nearest: number | undefined;
    for (const length of this.bySize.keys())
      if (distance(length, size) <= (nearest === undefined ? tolerance : distance(nearest, size))) nearest = length;
    if (nearest === undefined) return undefined;
    const finds = this.bySize.get(nearest)!;
    if (finds.length === 1) this.bySize.delete(nearest);
    return finds.splice(this.random.below(finds.length), 1)[0];
  }
}
