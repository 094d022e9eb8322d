/* The three ways to sample a language: near a size, to cover its rules, and with one fault. */
import type { Diagnostic } from '../../source/diagnostic.js';
import type { Random } from '../../source/random.js';
import { Cover, type Target } from './cover.js';
import type { Language, Sentence } from './language.js';
import { Sampler } from './sampler.js';
import { Saboteur } from './wrong.js';

export interface Sampling {
  /** The same seed gives the same sentences. */
  readonly seed: number;
  /** The number of terminals to aim at. */
  readonly size: number;
  /** In place of sentences: texts with the right syntax and just one fault. */
  readonly wrong?: boolean | undefined;
  /** Only a few sentences, which between them use each alternative under each member that can lead to it. */
  readonly cover?: boolean | undefined;
}

export interface Coverage {
  /** How many pairs of a member and an alternative the sentences have used. */
  readonly covered: number;
  /** The others, each at its place in the grammar. */
  readonly missing: readonly (Diagnostic & { readonly rule: string })[];
}

export function checkSampling({ seed, size, wrong, cover }: Sampling): void {
  if (!Number.isFinite(seed)) throw new RangeError('seed must be a number');
  if (!Number.isFinite(size) || size < 1) throw new RangeError('size must be a number, and at least 1');
  if (wrong && cover) throw new RangeError('wrong and cover cannot be asked for together');
}

/** Why a search for wrong texts, or one for sentences that cannot be shown to have found all, has ended. */
export const NOTHING_TO_BREAK = 'more texts with one fault: no change to a sentence breaks just one condition';
export const NOTHING_NEW = 'more sentences: random choices give none that is new';

export class Samples<S, T extends Sentence> {
  private readonly sampler: Sampler<S, T>;
  private readonly cover: Cover<S, T> | undefined;
  /** Whether a cover has made all its tries. */
  isDone = false;

  constructor(
    private readonly language: Language<S, T>,
    private readonly options: Sampling,
    private readonly random: Random,
  ) {
    this.sampler = new Sampler(language, options.size, random);
    this.cover = options.cover ? new Cover(language, options.size, random) : undefined;
  }

  /** Whether there is no other sentence. */
  get exhausted(): boolean {
    return this.sampler.exhausted;
  }

  coverage(describe: (missing: Target<S>[]) => Coverage['missing']): Coverage | undefined {
    return this.cover && { covered: this.cover.covered, missing: describe(this.cover.missing) };
  }

  /** It yields undefined to pause. */
  *run(): Generator<T | Sentence | undefined, void> {
    if (this.cover) {
      yield* this.cover.specimens();
      this.isDone = true;
    } else if (this.options.wrong) yield* new Saboteur(this.language, this.random).specimens(this.options.size);
    else yield* this.sampler.sentences();
  }

  /** Sentences that are further from the size than was hoped. A cut-off must not lose them. */
  heldBack(): Iterable<T> {
    return this.sampler.release(true);
  }
}
