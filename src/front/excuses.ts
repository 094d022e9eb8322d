/* Members that count as derived at one place in the text, so that a search can go on past a fault. */
import type { Clause } from '../solve/clause.js';
import type { Goal, Phrase, Reading } from '../solve/goal.js';
import { askerOf, memberAbove, stretchOf, type Stretch } from './fault.js';

/** The stretch is the member's own, or that of its rule if it is a predicate. */
export interface Excuse extends Stretch {
  readonly clause: Clause;
  readonly member: number;
  /** Whether it is the beginning of a list, and only the readings count that go on from there. */
  readonly isPrefix?: boolean;
}

export function excuseFor(goal: Goal): Excuse {
  const { link, member } = memberAbove(goal).call;
  const { from, to } = stretchOf(askerOf(goal).phrase!);
  return { clause: link.clause, member, from, to };
}

export const isAmong = (excuses: readonly Excuse[], { clause, member, from, to }: Excuse): boolean =>
  excuses.some((each) => each.from === from && each.to === to && each.member === member && each.clause === clause);

/** The same phrase, less the members that are excused. */
export function excusing(phrase: Phrase, excuses: readonly Excuse[]): Phrase {
  const own = excuses.filter(({ from, to }) => from >= phrase.from && to <= phrase.to);
  return own.length === 0 ? phrase : new Excused(phrase, own);
}

/** Of its text, less the longest stretch that has an excuse. */
export const lengthOf = (phrase: Phrase): number =>
  phrase instanceof Excused ? phrase.length : phrase.to - phrase.from;

class Excused implements Phrase {
  readonly from: number;
  readonly to: number;
  readonly least = 0;
  private cachedReadings: readonly Reading[] | undefined;

  constructor(
    private readonly plain: Phrase,
    private readonly excuses: readonly Excuse[],
  ) {
    [this.from, this.to] = [plain.from, plain.to];
  }

  get length(): number {
    const spared = this.excuses.reduce((most, { from, to }) => Math.max(most, to - from), 0);
    return Math.min(lengthOf(this.plain), this.to - this.from - spared);
  }

  private continuing(readings: readonly Reading[]): readonly Reading[] {
    const prefix = this.excuses.find(({ isPrefix }) => isPrefix);
    const holdsIt = (part: Phrase | undefined): boolean =>
      part?.from === this.from && part.to >= prefix!.to && part.to < this.to;
    const kept = prefix ? readings.filter(({ parts }) => parts.some(holdsIt)) : [];
    return kept.length > 0 ? kept : readings;
  }

  /** The table must tell it from the same text elsewhere, and from itself with other excuses. */
  get key(): string {
    const excuses = this.excuses.map(({ clause, member, from, to }) => [
      clause.rule?.index,
      clause.alternative,
      member,
      from,
      to,
    ]);
    return `!${excuses.join(' ')} ${this.plain.key}`;
  }

  get readings(): readonly Reading[] {
    const { excuses } = this;
    return (this.cachedReadings ??= this.continuing(this.plain.readings).map((reading) => {
      const { calls, clause } = reading.link;
      const excused = calls.map((_, member) => {
        const { from, to } = stretchOf(reading.parts[member] ?? this);
        return reading.excused?.[member] === true || isAmong(excuses, { clause, member, from, to });
      });
      return { ...reading, parts: reading.parts.map((part) => part && excusing(part, excuses)), excused };
    }));
  }
}
