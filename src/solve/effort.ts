/** How far one round of a search goes. Every bound grows with the round, so whatever is cut off is taken up again. */
export class Effort {
  /** The longest chain of predicates, and the steps that a predicate with unknowns may take when it is solved apart. */
  readonly steps: number;
  readonly forks: number;
  /** The most answers of a goal that is ready, and the most passes to their fixed point. */
  readonly answers: number;
  readonly passes: number;
  /** How often a goal that is solved apart may call itself no smaller. One with unknowns seldom ends that way. */
  readonly growth: number;
  readonly openGrowth: number;

  /**
   * Before round 0, a parse has a gentle round, in which a predicate with unknowns is given up at the first sign that
   * it has no end. Most texts need no other.
   */
  readonly isGentle: boolean;

  /** `scale` is the steps of the first round. */
  constructor(
    readonly round: number,
    readonly scale: number,
  ) {
    const times = 2 ** Math.max(round, 0);
    this.isGentle = round < 0;
    this.steps = scale * times ** 2;
    this.forks = this.steps / 8;
    this.answers = 64 * times;
    this.passes = 8 * times;
    this.growth = 32 * times ** 2;
    this.openGrowth = 1 + Math.max(round, 0);
  }

  get next(): Effort {
    return new Effort(this.round + 1, this.scale);
  }
}
