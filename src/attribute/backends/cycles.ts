/*
 * The cycles that evaluation on demand meets, found as it goes by Tarjan's method and iterated to their least fixed
 * point, after Magnusson and Hedin's circular attributes. An attribute that is declared circular starts from its
 * declared value. Any other starts from ⊥, and can leave it only as a tuple some of whose fields are off the cycle.
 */
import { subexpressions } from '../model/scheme.js';
import { tick } from '../../source/meter.js';
import { BOTTOM, type Value, interchangeable, isBottom } from '../values/value.js';
import type { Attribution } from './attribution.js';

/** An instance on a cycle that has not settled. */
interface Member {
  readonly instance: number;
  value: Value;
  /** The earliest unsettled instance that it is known to need, by the order of asking. */
  earliest: number;
  /** Its rule has given a value. */
  isListed: boolean;
  /** Something that it read has changed since. */
  isStale: boolean;
  readonly readers: Member[];
}

/** The members from `first` on are being recomputed, in rounds. */
interface Iteration {
  readonly root: Member;
  readonly first: number;
  next: number;
  rounds: number;
  isQuiet: boolean;
}

export class Cycles {
  /** By instance: when it was first asked for, counted from 1. */
  private readonly order: Int32Array;
  private asked = 0;
  private readonly members = new Map<number, Member>();
  /** In the order in which they first had values, which suits the rounds too. */
  private readonly listed: Member[] = [];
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
    this.isFirstValue = !member.isListed;
    // A repetition's sequence is ⊥ until its elements have values. What reads it keeps its seed for one round.
    member.isStale = this.isFirstValue && isBottom(found) && !isBottom(member.value);
    if (this.isFirstValue) this.listed.push(member);
    member.isListed = true;
    for (const other of this.read) {
      member.earliest = Math.min(member.earliest, other.earliest);
      tick(other.readers.length);
      if (!other.readers.includes(member)) other.readers.push(member);
    }
    if (member.isStale) return undefined;
    if (interchangeable(found, member.value)) return this.isFirstValue && !isBottom(found) ? found : undefined;
    member.value = found;
    for (const reader of member.readers) reader.isStale = true;
    return found;
  }

  /** If all that the recorded instance's cycles need was asked for after it, begins to iterate them. */
  startsAt(instance: number): boolean {
    const { listed, order } = this;
    const root = this.members.get(instance)!;
    if (!this.isFirstValue || root.earliest < order[instance]!) return false;
    const first = listed.findLastIndex((member) => order[member.instance]! < order[instance]!) + 1;
    this.iterations.push({ root, first, next: listed.length, rounds: 0, isQuiet: false });
    return true;
  }

  /** The next instance to recompute. Undefined once there is none. */
  nextStale(): number | undefined {
    const iteration = this.iterations.at(-1)!;
    for (; ; iteration.next++) {
      tick();
      if (iteration.next === this.listed.length) {
        if (iteration.isQuiet || this.isHopeless(iteration)) return undefined;
        iteration.next = iteration.first;
        iteration.isQuiet = true;
      }
      const member = this.listed[iteration.next]!;
      if (!member.isStale) continue;
      member.isStale = iteration.isQuiet = false;
      return member.instance;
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
      member = { instance, value, earliest: this.order[instance]!, isListed: false, isStale: false, readers: [] };
      this.members.set(instance, member);
    }
    return member;
  }

  /** Asked before a round: ever more seldom, for the answer takes as long as a round may. */
  private isHopeless(iteration: Iteration): boolean {
    const rounds = ++iteration.rounds;
    if (rounds & (rounds - 1)) return false;
    const { tree } = this.attribution;
    const members = this.listed.slice(iteration.first);
    if (members.some(({ instance }) => this.attribution.isCircular(instance)))
      return this.undeclaredAmong(members) !== undefined;
    // Each round takes some part of some rule off ⊥, or passes such a part on. Past that, a tuple holds itself.
    const sizeOf = ({ instance }: Member): number =>
      subexpressions(tree.rule(instance, tree.context(instance)).expression).length;
    return rounds > 2 && rounds > 2 * members.reduce((sum, member) => sum + sizeOf(member), 0);
  }

  /** An instance that is not declared circular, among some that are. A repetition only carries what others have. */
  private undeclaredAmong(members: readonly Member[]): number | undefined {
    const { attribution } = this;
    const own = members.filter(({ instance }) => attribution.tree.attribute(instance).carries === undefined);
    const isCircular = ({ instance }: Member): boolean => attribution.isCircular(instance);
    return own.some(isCircular) ? own.find((member) => !isCircular(member))?.instance : undefined;
  }
}
