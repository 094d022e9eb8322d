/*
 * Draws sentences until they are near a size, and keeps the others in case none is. Chance can show neither that a
 * language is empty nor that it is used up, so draws that keep finding nothing new earn some steps for a fair search.
 */
import type { Random } from '../../source/random.js';
import { TRIES } from './experience.js';
import type { Guide } from './growth.js';
import type { Language, Pausing, Sentence, Specimen } from './language.js';

/** Sizes are compared by ratio. This is the logarithm of the ratio that is near enough at first. */
const NEAR = 0.25;
/** How much each draw that gives no answer lowers the standard. */
const LENIENCE = 1.05;
/** So many tries in a row without a find are taken to show that there is nothing more to find. */
export const PATIENCE = 200;

const distance = (a: number, b: number): number => Math.abs(Math.log((a + 1) / (b + 1)));

/** Whether a sentence is so far from the size that was asked for that its reader should be told. */
export const missesSize = (size: number, wanted: number): boolean => distance(size, wanted) > 2 * NEAR;

export class Sampler<S, T extends Sentence> {
  /** Whether the fair search has ended, and has missed nothing. */
  private hasSeenAll = false;
  private readonly seen = new Set<string>();
  /** By size: the sentences that have been found and not yet given. */
  private readonly stock = new Map<number, (T | (Specimen<S> & T))[]>();
  /** Rises with each draw, and falls with each answer. */
  private misses = 0;
  /** The distance of the last answer from the size. */
  private reached = 0;
  /** Makes up for text that grows faster or slower than the rules suggest, as when a word is written twice. */
  private correction = 1;
  private stamina = 1;

  constructor(
    private readonly language: Language<S, T>,
    private readonly size: number,
    private readonly random: Random,
  ) {}

  get exhausted(): boolean {
    return this.hasSeenAll && this.stock.size === 0;
  }

  /** Distinct sentences. It yields undefined to pause. */
  *sentences(): Generator<T | undefined, void> {
    const { language } = this;
    const survey = language.survey();
    for (let [credit, inVain, isSurveying] = [0, 0, true]; isSurveying || inVain < PATIENCE; yield) {
      const before = language.steps;
      const drawn = yield* this.draw();
      inVain = drawn && this.add(drawn) ? 0 : inVain + 1;
      if (inVain >= TRIES) credit += (PATIENCE + language.steps - before) * NEAR;
      for (; isSurveying && credit > 0; yield) {
        const { steps } = language;
        const next = survey.next();
        if (next.done) [isSurveying, this.hasSeenAll] = [false, next.value];
        else if (next.value) this.add(next.value);
        // By induction a very long sentence takes few steps, and much memory.
        credit -= 1 + language.steps - steps + (!next.done && next.value ? next.value.size : 0);
      }
      if (this.hasSeenAll) break;
      yield* this.release(false);
    }
    yield* this.release(true);
  }

  /** Sentences with their trees, until no more come. Those of a small language may be given again, if it `repeats`. */
  *specimens(repeats: boolean): Generator<(Specimen<S> & T) | undefined, void> {
    for (let inVain = 0; inVain < PATIENCE; yield) {
      if (repeats) this.seen.clear();
      const drawn = yield* this.draw();
      inVain = drawn && this.add(drawn) ? 0 : inVain + 1;
      yield* this.release(false) as Iterable<Specimen<S> & T>;
    }
    yield* this.release(true) as Iterable<Specimen<S> & T>;
  }

  /** Draws once, and learns from it. */
  *draw(guide?: Guide<S>): Pausing<(Specimen<S> & T) | undefined> {
    // Once the sentences near the size are used up, the next are sought just beyond them.
    const spread = Math.min(this.tolerance - NEAR, this.reached) + NEAR / 2;
    const wanted = this.size * Math.exp(spread * (2 * this.random.fraction() - 1));
    const drawn = yield* this.language.draw({ size: wanted * this.correction, stamina: this.stamina, guide });
    const isDrawn = typeof drawn === 'object';
    if (guide) return isDrawn ? drawn : undefined;
    this.misses += isDrawn ? 1 : NEAR;
    this.stamina = isDrawn ? Math.max(1, this.stamina * (1 - NEAR)) : this.stamina + NEAR;
    const ratio = drawn === undefined ? Infinity : (wanted + 1) / ((isDrawn ? drawn.size : drawn) + 1);
    // One that falls far short has been cut short by its conditions, and asking for more would not help.
    if (ratio < TRIES)
      this.correction = Math.min(TRIES, Math.max(1 / this.size, this.correction * Math.max(1 / 2, ratio) ** NEAR));
    return isDrawn ? drawn : undefined;
  }

  /** Takes from the stock, the nearest first: those that are near enough by now, or else all. */
  *release(all: boolean): Generator<T, void> {
    for (const { stock, size } = this; ;) {
      let [nearest, least] = [-1, all ? Infinity : this.tolerance];
      for (const length of stock.keys())
        if (distance(length, size) <= least) [nearest, least] = [length, distance(length, size)];
      const some = stock.get(nearest);
      if (some === undefined) return;
      if (some.length === 1) stock.delete(nearest);
      [this.reached, this.misses] = [least, Math.max(0, this.misses - 1) * (1 - NEAR)];
      yield some.splice(this.random.below(some.length), 1)[0]!;
    }
  }

  /** False if it is not new. */
  private add(sentence: T): boolean {
    if (this.seen.size === this.seen.add(sentence.key ?? sentence.text).size) return false;
    if (!this.stock.has(sentence.size)) this.stock.set(sentence.size, []);
    this.stock.get(sentence.size)!.push(sentence);
    return true;
  }

  /** The greatest distance from the size at which a sentence is given. */
  private get tolerance(): number {
    return NEAR * LENIENCE ** this.misses;
  }
}
