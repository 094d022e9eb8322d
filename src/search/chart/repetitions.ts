/*
 * Induction for the chart, where a rule counts off text that repeats. A chart of its own reads one round, with the
 * counts of the call left unknown. If all that is left of it is the same call again, then so it is in every round for
 * as long as the text repeats, and those rounds are passed at once.
 */
import { add, multiply, type Count } from '../../notion/count.js';
import { linear } from '../unify/sum.js';
import { Tally, variablesOf, type Counter } from '../unify/term.js';
import type { Site } from '../program.js';
import { Chart, type Landing, type Shortcut } from './chart.js';
import type { Effort, Pausable } from './conditions.js';
import type { Item } from './items.js';
import { requestWith } from './requests.js';
import type { Call, State } from './states.js';
import { withOpened, type Transitions } from './transitions.js';
import { isUnconditional, termAt } from './variant.js';

/** In characters. */
const LONGEST_PERIOD = 256;
const FEWEST_ROUNDS = 16;

/** The last rounds are read as usual, so that a rejection there knows all that was possible. */
const LAST_ROUNDS = 2;

/** A member that ends a rule and has counts. */
interface Counted {
  readonly slots: readonly number[];
  /** Where it was last called, and how far that was from the time before. */
  position: number;
  period: number;
  /** A stretch of repeating text is tried once. */
  triedUpTo: number;
}

interface Round {
  /** How much it takes from each variable of the call. */
  readonly takes: readonly Count[];
  /** How many characters it has looked at. */
  readonly reach: number;
}

export class Repetitions implements Shortcut {
  private readonly members = new Map<Site, Counted>();

  constructor(
    private readonly text: string,
    private readonly transitions: Transitions,
    private readonly effort: Effort,
  ) {}

  isDue({ state, visit }: Item, position: number): boolean {
    const site = state.next as Site;
    if (site.used.length === 0 || !state.isAtLast || visit.origin === position) return false;
    const member = this.memberAt(site);
    if (member.slots.length === 0 || position === member.position) return false;
    const period = (member.period = position - member.position);
    member.position = position;
    if (period > LONGEST_PERIOD || position < member.triedUpTo || !isUnconditional(state.proviso)) return false;
    return this.stretchAt(position - period, period, FEWEST_ROUNDS * period) === FEWEST_ROUNDS * period;
  }

  *take(item: Item, chart: Chart): Pausable<Landing | undefined> {
    const { position } = chart;
    const member = this.memberAt(item.state.next as Site);
    const { period, slots } = member;
    const stretch = this.stretchAt(position, period, Infinity);
    member.triedUpTo = position + stretch;
    const round = yield* this.readRound(item, this.transitions.request(item.state, slots).call, chart, period);
    if (round === undefined) return undefined;
    const after = (rounds: number): State | undefined => this.stateAfter(item.state, slots, round.takes, rounds);
    // The text allows so many rounds, and a count that is known may allow fewer.
    let [rounds, tooMany] = [0, Math.floor((stretch - round.reach) / period) + 2];
    for (let guess = tooMany - 1; guess > rounds; guess = Math.floor((rounds + tooMany) / 2)) {
      if (after(guess) === undefined) tooMany = guess;
      else rounds = guess;
    }
    rounds -= LAST_ROUNDS;
    const state = rounds > 0 ? after(rounds) : undefined;
    return state && { states: [state], position: position + rounds * period };
  }

  private memberAt(site: Site): Counted {
    let member = this.members.get(site);
    if (member === undefined) {
      const slots = site.used.filter((slot) => site.production.head.slots[slot]!.language.progression);
      this.members.set(site, (member = { slots, position: -Infinity, period: Infinity, triedUpTo: 0 }));
    }
    return member;
  }

  /** The length, up to `most`, of the text at `from` that repeats with this period. */
  private stretchAt(from: number, period: number, most: number): number {
    const { text } = this;
    let length = period;
    for (let stride = period; stride > 0 && length < most;) {
      const [at, size] = [from + length, Math.min(stride, most - length)];
      const repeats =
        at + size <= text.length && text.slice(at, at + size) === text.slice(at - period, at - period + size);
      if (repeats) length += size;
      stride = repeats ? 2 * stride : stride >> 1;
    }
    return length;
  }

  /** Undefined unless the call's one way through the text of a period is to end in the same call. */
  private *readRound(item: Item, call: Call, outer: Chart, period: number): Pausable<Round | undefined> {
    const { transitions } = this;
    const origin = outer.position;
    const end = origin + period;
    const again: Item[] = [];
    const shortcut: Shortcut = {
      isDue: ({ state }, position) => position === end && requestWith(transitions, state, []).call === call,
      *take(caller, { position }) {
        again.push(caller);
        yield;
        return { states: [], position };
      },
    };
    const chart = new Chart(this.text, call, transitions, this.effort, { level: 0, links: 0, origin, shortcut });
    let horizon = end + 2;
    let isLost = false;
    const isSpent = yield* chart.read(() => {
      for (const { next } of chart.expecting)
        horizon = Math.max(horizon, typeof next === 'string' ? chart.position + next.length : Infinity);
      isLost = chart.readings.length > 0 && item.visit.mayPrecede(chart.character, outer.lookahead);
      return isLost || chart.position >= end;
    });
    if (!isSpent || isLost || chart.bounded || horizon === Infinity || again.length !== 1) return undefined;
    const takes = this.takenAbove(again[0]!);
    return takes && { takes, reach: horizon - origin };
  }

  /** What the rules from the chart's query down to an item take between them, if each ends in the next. */
  private takenAbove(last: Item): Count[] | undefined {
    let sums: Count[] | undefined;
    for (let item: Item | undefined = last; item !== undefined; item = item.visit.callers[0]) {
      const takes = this.takenBy(item);
      if (takes === undefined || item.visit.callers.length > 1) return undefined;
      sums = takes.map((count, at) => add(count, sums?.[at] ?? 0));
    }
    return sums;
  }

  /** Undefined unless each variable of the rule's call is that of its last member, and a fixed number more. */
  private takenBy({ state, request }: Item): Count[] | undefined {
    const { next, values, results, proviso } = state;
    if (!state.isAtLast || !isUnconditional(proviso) || request?.opened.length) return undefined;
    const variables = [...variablesOf(termAt(this.transitions.branch.store, { site: next as Site, values }))];
    const takes = results.map(([result, ...more], at) => {
      if (more.length > 0) return undefined;
      if (!(result instanceof Tally)) return result === variables[at] ? 0 : undefined;
      const [addend, ...others] = result.addends;
      return addend?.counter === variables[at] && addend?.times === 1 && others.length === 0 ? result.count : undefined;
    });
    return takes.length === variables.length && takes.every((count) => count !== undefined) ? takes : undefined;
  }

  /** The state with its counts less by what some rounds take. Undefined if they are too small for that. */
  private stateAfter(
    state: State,
    slots: readonly number[],
    takes: readonly Count[],
    rounds: number,
  ): State | undefined {
    const { production, dot, next, values, results } = state;
    const { variants, branch } = this.transitions;
    const { store } = branch;
    const [before, after] = [withOpened(next as Site, values, slots), withOpened(next as Site, values, slots)];
    const [from, to] = [before, after].map((instance) => [...variablesOf(termAt(store, instance))]);
    // A count inside another metanotion's value has not been opened.
    if (from!.some((variable, at) => variable === to![at] && takes[at] !== 0)) return undefined;
    const mark = store.mark();
    from!.forEach((variable, at) => {
      if (variable !== to![at])
        store.bindCounter(variable as Counter, linear(multiply(takes[at]!, rounds), to![at] as Counter));
    });
    for (const slot of slots) store.equate([values[slot]!], [before.values[slot]!]);
    const landed = store.propagate()
      ? variants.state(production, dot, after.values, results, { conditions: [], constraints: store.waiting() })
      : undefined;
    store.undoTo(mark);
    return landed;
  }
}
