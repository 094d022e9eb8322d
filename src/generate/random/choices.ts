import type { Random } from '../../source/random.js';

/** One side of a random choice. */
export interface Option {
  readonly weight: number;
  /** False if it leads nowhere. */
  readonly take: () => boolean;
}

interface Choice {
  readonly restore: () => void;
  readonly options: readonly Option[];
  untried: Option[];
}

/** How many blind alleys in a row show that the fault lies further back. A costly one counts for several. */
const PATIENCE = 40;
const STEPS_PER_ALLEY = 8;

/**
 * The random choices on a branch. A blind alley is mostly the fault of the last one, so that is changed first. If that
 * does not help, the branch is cut back and grown anew, twice as far each time, so a long sentence is seldom lost.
 */
export class Choices {
  private readonly choices: Choice[] = [];
  /** The most choices there have been since the last cut, and the blind alleys met since there were. */
  private deepest = 0;
  private failures = 0;
  /** The most choices there have been at all, and how far the next cut goes unless the branch gets further. */
  private record = 0;
  private setback = 1;

  constructor(
    private readonly random: Random,
    private readonly onCut: () => void,
  ) {}

  /** Takes one of the options. `restore` must bring back the present state. */
  choose(options: readonly Option[], restore: () => void): boolean {
    const { choices } = this;
    choices.push({ restore, options, untried: [...options] });
    if (choices.length > this.deepest) [this.deepest, this.failures] = [choices.length, 0];
    if (choices.length > this.record + this.setback) [this.record, this.setback] = [choices.length, 1];
    return this.pick(choices.at(-1)!.untried).take();
  }

  /** After a blind alley that took so many steps to see: goes back, and gives the option to take there, if any. */
  retreat(steps: number): Option | undefined {
    const { choices } = this;
    const isFirst = this.failures === 0;
    this.failures += Math.max(1, steps / STEPS_PER_ALLEY);
    if (this.failures > PATIENCE && !isFirst) {
      this.onCut();
      this.setback *= 2;
      if (this.setback >= choices.length) return undefined;
      this.deepest = choices.length -= this.setback;
      this.failures = 0;
      choices.at(-1)!.untried = [...choices.at(-1)!.options];
    }
    while (choices.at(-1)?.untried.length === 0) choices.pop();
    const choice = choices.at(-1);
    choice?.restore();
    return choice && this.pick(choice.untried);
  }

  /** Removes an option from a list that has one. The chance of each is in proportion to its weight. */
  private pick(options: Option[]): Option {
    let left = this.random.fraction() * options.reduce((sum, { weight }) => sum + weight, 0);
    const at = options.findIndex(({ weight }) => (left -= weight) <= 0);
    return options.splice(at, 1)[0]!;
  }
}
