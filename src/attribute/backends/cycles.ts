/*
 * The cycles that evaluation on demand meets, found as it goes by Tarjan's method and iterated to their least fixed
 * point, after Magnusson and Hedin's circular attributes. An attribute that is declared circular starts from its
 * declared value. Any other starts from ⊥, and can leave it only as a tuple some of whose fields are off the cycle.
 *
 * The outermost cycle is closed first, and each change is followed to its end, inner cycles included, before the next
 * is begun. So nested loops of data-flow equations take one sweep, and not one for each level.
 */
import { tick } from '../../source/meter.js';
import { subexpressions } from '../model/scheme.js';
import { BOTTOM, PartialTuple, type Value, interchangeable, isBottom, meaningOf } from '../values/value.js';
import type { Attribution } from './attribution.js';
import { Heap } from './heap.js';

/** An instance on a cycle that has not settled. */
interface Member {
  readonly instance: number;
  value: Value;
  /** The earliest unsettled instance that it is known to need, by the order of asking. */
  earliest: number;
  /** Its place in `listed`, or -1 until its rule has given a value. */
  place: number;
  /** Something that it read has changed since. */
  isStale: boolean;
  hasBeenTuple: boolean;
  readonly readers: Member[];
}

/** The members from `first` on are being recomputed. */
interface Iteration {
  readonly root: Member;
  readonly first: number;
  /** The places of those that the current change has reached. */
  readonly reached: Heap;
  /** It is searched for undeclared members ever more seldom: when the count of its steps comes to the second. */
  steps: number;
  nextSearch: number;
}

export class Cycles {
  /** By instance: when it was first asked for, counted from 1. */
  private readonly order: Int32Array;
  private asked = 0;
  private readonly members = new Map<number, Member>();
  /** In the order in which they first had values: each after those that it reads, but for the cycles. */
  private readonly listed: Member[] = [];
  /** Those that have read a value from before its first computation. */
  private readonly premature: Member[] = [];
  /** No tuple can be deeper than the rules that have built it are large, unless it holds itself. */
  private deepestTuple = 0;
  private readonly iterations: Iteration[] = [];
  /** The members that the current rule has read. */
  private readonly read: Member[] = [];
  private isFirstValue = false;

  constructor(private readonly attribution: Attribution) {
    this.order = new Int32Array(attribution.values.length);
    attribution.provisional = (instance) => {
      if (this.order[instance] === 0) return undefined;
      this.read.push(this.member(instance));
      return this.read.at(-1)!.value;
    };
  }

  /** Before each try at an instance's rule. True for the first. */
  ask(instance: number): boolean {
    if (this.read.length > 0) this.read.length = 0;
    if (this.order[instance] !== 0) return false;
    this.order[instance] = ++this.asked;
    return true;
  }

  /** Whether the instance whose rule has just given a value is on a cycle. */
  holds(instance: number): boolean {
    return this.members.size > 0 && (this.read.length > 0 || this.members.has(instance));
  }

  /** Takes that value, and gives it back if it is news. */
  record(instance: number, found: Value): Value | undefined {
    const member = this.member(instance);
    this.isFirstValue = member.place < 0;
    if (this.isFirstValue) member.place = this.listed.push(member) - 1;
    for (const other of this.read) {
      member.earliest = Math.min(member.earliest, other.earliest);
      tick(other.readers.length);
      if (!other.readers.includes(member)) other.readers.push(member);
    }
    if (this.isFirstValue && isBottom(found) && !isBottom(member.value)) {
      // A repetition's sequence is ⊥ until its elements have values. What reads it keeps its seed until then.
      this.markStale(member);
      return undefined;
    }
    if (found instanceof PartialTuple && this.isEndless(member, found)) return undefined;
    // A term that is left uninterpreted would grow with every round.
    if (interchangeable(meaningOf(found), meaningOf(member.value)))
      return this.isFirstValue && !isBottom(found) ? found : undefined;
    member.value = found;
    for (const reader of member.readers) this.markStale(reader);
    return found;
  }

  /** If all that the recorded instance's cycles need was asked for after it, begins to iterate them. */
  startsAt(instance: number): boolean {
    const { listed, order } = this;
    const root = this.members.get(instance)!;
    if (!this.isFirstValue || root.earliest < order[instance]!) return false;
    const first = listed.findLastIndex((member) => order[member.instance]! < order[instance]!) + 1;
    this.iterations.push({ root, first, reached: new Heap(), steps: 0, nextSearch: 0 });
    return true;
  }

  /** The next instance to recompute. Undefined once there is none. */
  nextStale(): number | undefined {
    const { listed, premature } = this;
    const iteration = this.iterations.at(-1)!;
    const { first, reached } = iteration;
    if (iteration.steps++ === iteration.nextSearch) {
      if (this.undeclaredAmong(listed.slice(first)) !== undefined) return undefined;
      iteration.nextSearch = 2 * iteration.steps + listed.length - first;
    }
    for (;;) {
      tick();
      const place = reached.pop() ?? ((premature.at(-1)?.place ?? -1) >= first ? premature.pop()!.place : undefined);
      if (place === undefined) return undefined;
      if (!listed[place]!.isStale) continue;
      listed[place]!.isStale = false;
      return listed[place]!.instance;
    }
  }

  /** Ends an iteration, and gives the settled values: none, if the cycles have proved to be part of a larger one. */
  close(): [instance: number, value: Value][] {
    const { attribution, listed } = this;
    const { root, first } = this.iterations.pop()!;
    const members = listed.slice(first);
    for (const { earliest } of members) root.earliest = Math.min(root.earliest, earliest);
    if (root.earliest < this.order[root.instance]!) return [];
    const undeclared = this.undeclaredAmong(members);
    listed.length = first;
    while ((this.premature.at(-1)?.place ?? -1) >= first) this.premature.pop();
    return members.map(({ instance, value }) => {
      this.members.delete(instance);
      if (undeclared !== undefined) attribution.undeclared.set(instance, undeclared);
      return [instance, undeclared === undefined ? value : BOTTOM];
    });
  }

  private member(instance: number): Member {
    let member = this.members.get(instance);
    if (member === undefined) {
      const value = this.attribution.seed(instance) ?? BOTTOM;
      member = {
        instance,
        value,
        earliest: this.order[instance]!,
        place: -1,
        isStale: false,
        hasBeenTuple: false,
        readers: [],
      };
      this.members.set(instance, member);
    }
    return member;
  }

  private markStale(member: Member): void {
    member.isStale = true;
    if (this.isFirstValue) this.premature.push(member);
    else this.iterations.at(-1)!.reached.push(member.place);
  }

  private isEndless(member: Member, { depth }: PartialTuple): boolean {
    const { tree } = this.attribution;
    const { instance, hasBeenTuple } = member;
    if (!hasBeenTuple)
      this.deepestTuple += subexpressions(tree.rule(instance, tree.context(instance)).expression).length;
    member.hasBeenTuple = true;
    return depth > this.deepestTuple;
  }

  /** An instance that is not declared circular, among some that are. A repetition only carries what others have. */
  private undeclaredAmong(members: readonly Member[]): number | undefined {
    const { attribution } = this;
    const own = members.filter(({ instance }) => attribution.tree.attribute(instance).carries === undefined);
    const isCircular = ({ instance }: Member): boolean => attribution.isCircular(instance);
    return own.some(isCircular) ? own.find((member) => !isCircular(member))?.instance : undefined;
  }
}
