import type { Random } from '../../source/random.js';
import type { Plan } from './drawing.js';

/** Sizes are compared by ratio. This is the logarithm of the ratio that is near enough at first. */
const NEAR = 0.25;

/** How much each draw that gives no answer lowers the standard. An answer restores a part of it. */
const LENIENCE = 1.05;
const RECOVERY = 0.75;

const STEPS_PER_TERMINAL = 60;
const LEAST_STEPS = 2000;

export const distance = (a: number, b: number): number => Math.abs(Math.log((a + 1) / (b + 1)));

/** What to ask of the next draw and what to accept, as learned from the draws so far. */
export class Sizing {
  private misses = 0;
  private failures = 0;
  /** The distance of the last answer from the size. */
  private reached = 0;
  /** Makes up for text that grows faster or slower than the rules suggest, as when a word is written twice. */
  private correction = 1;
  private stamina = 1;
  private wanted: number;
  private lazy = false;
  /** For eager draws and lazy ones: the steps that they have taken, and how many have succeeded. */
  private readonly records = [0, 2 * LEAST_STEPS].map((steps) => ({ steps, drawn: 0 }));

  constructor(
    readonly size: number,
    private readonly random: Random,
  ) {
    this.wanted = size;
  }

  /** The greatest distance from the size at which a sentence is given. */
  get tolerance(): number {
    return NEAR * LENIENCE ** this.misses;
  }

  plan(): Plan {
    const { random } = this;
    // Once the sentences near the size are used up, the next are sought just beyond them.
    const spread = Math.min(this.tolerance, this.reached + NEAR);
    this.wanted = this.size * Math.exp(spread * (2 * random.fraction() - 1));
    const [eager, lazy] = this.records.map(({ steps, drawn }) => steps / (1 + drawn));
    this.lazy = lazy! < eager!;
    return {
      lazy: this.lazy,
      aim: this.wanted * this.correction,
      most: (4 * this.wanted + 20) * this.stamina,
      overdraft: this.failures,
      steps: (LEAST_STEPS + STEPS_PER_TERMINAL * this.wanted) * this.stamina,
    };
  }

  /** Takes note of how a draw ended, and of the terminals and steps it had by then. */
  learn(end: 'drawn' | 'stuck' | 'too long' | 'too slow', terminals: number, steps: number): void {
    const record = this.records[Number(this.lazy)]!;
    record.steps += steps;
    record.drawn += Number(end === 'drawn');
    this.misses += end === 'drawn' ? 1 : 0.5;
    this.failures = end === 'drawn' ? 0 : this.failures + 1;
    if (end === 'drawn') this.stamina = Math.max(1, this.stamina * 0.8);
    else if (end !== 'stuck') this.stamina *= 1.3;
    if (end !== 'drawn' && end !== 'too long') return;
    const correction = this.correction * Math.min(2, (this.wanted + 1) / (terminals + 1)) ** 0.2;
    this.correction = Math.min(4, Math.max(1 / this.size, correction));
  }

  accept(terminals: number): void {
    this.reached = distance(terminals, this.size);
    this.misses = Math.max(0, this.misses - 1) * RECOVERY;
  }
}
