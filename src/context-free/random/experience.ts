/* What the draws of one search learn about a grammar, which its syntax does not show. */

/** How often a choice is tried, if chance had a part in its failure; and how often a recursion may get nowhere. */
export const TRIES = 3;
/** A phrase may waste so many nodes for each of its spare terminals, and for as many more. */
export const WASTE = 10;

export class Experience {
  private readonly tries = new Map<object, { tried: number; completed: number; wasted: number }>();
  private readonly rooms = new Map<object, number>();

  /**
   * A production that needs something declared first often fails at once, and is tried more often to make up for that.
   * One that wastes much for each success is tried less often.
   */
  favourOf(production: object): number {
    const record = this.tries.get(production);
    if (record === undefined) return 1;
    const { tried, completed, wasted } = record;
    return Math.min(TRIES, tried / completed) / Math.max(1, wasted / (completed * WASTE));
  }

  /** `wasted` is undefined for a success. */
  note(production: object, wasted: number | undefined): void {
    let record = this.tries.get(production);
    if (record === undefined) this.tries.set(production, (record = { tried: 1, completed: 1, wasted: 0 }));
    record.tried++;
    if (wasted === undefined) record.completed++;
    else record.wasted += wasted;
  }

  /** The spare terminals that a category seems able to take. A path `a.b.c` is no longer than its declarations nest. */
  roomOf(category: object): number {
    return this.rooms.get(category) ?? Infinity;
  }

  /** The room is halved where much is wasted to spend little of it. */
  noteSize(category: object, spare: number, spent: number, wasted: number): void {
    if (2 * spent < spare && wasted > WASTE * (1 + spent)) this.rooms.set(category, Math.max(1, spare / 2));
  }

  /** Before each draw, so that what was only unlucky gets another chance. */
  relent(): void {
    for (const [category, room] of this.rooms) this.rooms.set(category, 2 * room);
  }
}
