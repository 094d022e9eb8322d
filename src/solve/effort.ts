/** How far one round of a search goes. Every bound grows with the round, so whatever is cut off is taken up again. */
export class Effort {
  /** The longest chain of predicates, and the steps that a predicate with unknowns may take when it is solved apart. */
  readonly steps: number;
  readonly forks: number;
  /** The most answers of a goal that is ready, and the most passes to their fixed point. */
  readonly answers: number;
  readonly passes: number;

  /** `scale` is the steps of the first round. */
  constructor(
    readonly round: number,
    readonly scale: number,
  ) {
    this.steps = scale * 4 ** round;
    this.forks = this.steps / 8;
    this.answers = 64 * 2 ** round;
    this.passes = 8 * 2 ** round;
  }

  /** How often a goal that is solved apart may call itself no smaller. One with unknowns seldom ends that way. */
  growth(isGround: boolean): number {
    return isGround ? 32 * 4 ** this.round : 1 + this.round;
  }

  get next(): Effort {
    return new Effort(this.round + 1, this.scale);
  }
}
