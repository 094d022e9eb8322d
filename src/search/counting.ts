/* Unifying runs of one mark is the inner loop of all arithmetic, so its common cases make no constraint. */
import { add, multiply, negate, subtract, type Count } from '../notion/count.js';
import { leading } from '../notion/protonotion.js';
import { balance } from './unify/constraint.js';
import type { Store } from './unify/store.js';
import { combine, constant, least } from './unify/sum.js';
import { NO_ADDENDS, Tally, type Addend, type Counter, type Sum } from './unify/term.js';
import { fresh, type Slot, type Substitution, type Template } from './template.js';

/** A part of a member and a part of a head that only count one mark, and so must be equally long. */
export class Counting {
  private constructor(
    private readonly mark: string,
    /** How many more marks the member's part spells out than the head's. */
    readonly excess: Count,
    /** The slots of the member's part, and of the head's. */
    readonly own: readonly number[],
    readonly theirs: readonly number[],
    private readonly slots: readonly Slot[],
  ) {}

  /** Undefined if the parts do more than count. */
  static of(member: Template, own: readonly Slot[], head: Template, theirs: readonly Slot[]): Counting | undefined {
    const slotsOf = (template: Template): number[] => template.filter((item) => typeof item === 'number');
    const [mark, ...others] = [
      ...slotsOf(member).map((slot) => own[slot]!),
      ...slotsOf(head).map((slot) => theirs[slot]!),
    ].map(({ language }) => language.progression?.mark);
    if (mark === undefined || others.some((other) => other !== mark)) return undefined;
    let excess: Count = 0;
    for (const [template, sign] of [
      [member, 1],
      [head, -1],
    ] as const) {
      for (const item of template) {
        if (typeof item === 'number') continue;
        if (typeof item === 'string' ? leading(item, mark) * mark.length < item.length : item.mark !== mark)
          return undefined;
        excess = add(excess, multiply(sign, typeof item === 'string' ? item.length / mark.length : item.count));
      }
    }
    return new Counting(mark, excess, slotsOf(member), slotsOf(head), theirs);
  }

  unify(store: Store, given: Substitution, taken: Substitution): boolean {
    // The member's length less the head's, but for `open`: a slot of the head that has no value yet.
    let count = this.excess;
    let addends = NO_ADDENDS;
    let open = -1;
    for (const slot of this.own) {
      const value = store.resolveSum(given[slot] as Tally);
      count = add(count, value.count);
      if (value.addends.length > 0) addends = addends.length === 0 ? value.addends : merged(addends, value, 1);
    }
    for (const slot of this.theirs) {
      if (taken[slot] === undefined && open < 0 && this.slots[slot]!.language.progression!.stride === 1) {
        open = slot;
        continue;
      }
      const value = store.resolveSum((taken[slot] ??= fresh(this.slots[slot]!)) as Tally);
      count = subtract(count, value.count);
      if (value.addends.length > 0) addends = merged(addends, value, -1);
    }
    if (open < 0) return this.equal(store, count, addends, constant(0));
    const slot = this.slots[open]!;
    if (taken[open] === undefined) {
      const value = new Tally(this.mark, count, addends);
      if (least(value) >= slot.language.progression!.least) {
        taken[open] = value;
        return true;
      }
      if (addends.length === 0) return false;
    }
    return this.equal(store, count, addends, (taken[open] ??= fresh(slot)) as Tally);
  }

  /** Makes `count` and `addends` come to `other`. */
  private equal(store: Store, count: Count, addends: readonly Addend[], other: Sum): boolean {
    const lack = subtract(other.count, count);
    if (addends.length === 0 && other.addends.length === 0) return lack === 0;
    const only = addends.length === 1 && addends[0]!.times === 1 ? addends[0]!.counter : undefined;
    if (only !== undefined && only.most === undefined && lack >= 0 && !mentions(other, only)) {
      store.bindCounter(only, { count: lack, addends: other.addends });
    } else store.post(balance(this.mark, { count: negate(lack), addends: merged(addends, other, -1) }));
    return true;
  }
}

function merged(addends: readonly Addend[], other: Sum, sign: 1 | -1): readonly Addend[] {
  return combine({ count: 0, addends }, other, sign).addends;
}

function mentions({ addends }: Sum, counter: Counter): boolean {
  for (const addend of addends) if (addend.counter === counter) return true;
  return false;
}
