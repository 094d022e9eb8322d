import { NONE } from './dots.js';

/** A hash table from two integers to one, which is emptied at no cost. Each slot has its stamp, the key and the value. */
export class PairTable {
  private slots = new Int32Array(4 * 4);
  private stamp = 1;
  private count = 0;

  clear(): void {
    this.stamp++;
    this.count = 0;
  }

  get(one: number, other: number): number {
    const at = this.find(one, other);
    return this.slots[at] === this.stamp ? this.slots[at + 3]! : NONE;
  }

  /** The value that a key has. If it has none, it gets this one, and the result is NONE. */
  getOrSet(one: number, other: number, value: number): number {
    const { slots } = this;
    const at = this.find(one, other);
    if (slots[at] === this.stamp) return slots[at + 3]!;
    slots[at] = this.stamp;
    slots[at + 1] = one;
    slots[at + 2] = other;
    slots[at + 3] = value;
    if (++this.count * 8 > slots.length) this.grow();
    return NONE;
  }

  private grow(): void {
    const { slots } = this;
    this.slots = new Int32Array(4 * slots.length);
    this.count = 0;
    for (let at = 0; at < slots.length; at += 4)
      if (slots[at] === this.stamp) this.getOrSet(slots[at + 1]!, slots[at + 2]!, slots[at + 3]!);
  }

  private find(one: number, other: number): number {
    const { slots, stamp } = this;
    const mask = slots.length - 4;
    const hash = Math.imul(one, 0x9e3779b1) + Math.imul(other, 0x85ebca6b);
    let at = ((hash ^ (hash >>> 15)) << 2) & mask;
    while (slots[at] === stamp && (slots[at + 1] !== one || slots[at + 2] !== other)) at = (at + 4) & mask;
    return at;
  }
}
