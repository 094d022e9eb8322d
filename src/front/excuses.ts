/* Members that count as derived at one place in the text, so that a search can go on past a fault. */
import type { Clause } from '../solve/clause.js';
import type { Goal, Phrase, Reading } from '../solve/goal.js';
import { askerOf, memberAbove, stretchOf, type Stretch } from './fault.js';

/** The stretch is the member's own, or that of its rule if it is a predicate. */
export interface Excuse extends Stretch {
  readonly clause: Clause;
  readonly member: number;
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
    return (this.cachedReadings ??= this.plain.readings.map((reading) => {
      const { calls, clause } = reading.link;
      const excused = calls.map((_, member) => {
        const { from, to } = stretchOf(reading.parts[member] ?? this);
        return reading.excused?.[member] === true || isAmong(excuses, { clause, member, from, to });
      });
      return { ...reading, parts: reading.parts.map((part) => part && excusing(part, excuses)), excused };
    }));
  }
}
