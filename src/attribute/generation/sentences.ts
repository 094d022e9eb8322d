import { SourceError } from '../../source/diagnostic.js';
import { Random } from '../../source/random.js';
import { Budget, Exhausted, type Limits } from '../budget.js';
import { Evaluator } from '../evaluate.js';
import { Rejection } from '../failures.js';
import { type AttributeGrammar, modelOf } from '../load.js';
import type { Grammar, Production } from '../model/grammar.js';
import { Dictionary } from './dictionary.js';
import type { Word } from './partial-tree.js';
import { Drawing, type Manner } from './random.js';
import { Enumeration } from './shortest.js';

export interface SentenceOptions extends Limits {
  /** The most sentences to give. */
  readonly limit?: number;
  /** In terminals. Not for random sentences. */
  readonly maxLength?: number;
  /** Draws them at random, each of about `size` terminals. The same seed gives the same ones. */
  readonly random?: { readonly seed: number; readonly size: number };
}

/** Sentences that `evaluate` accepts, each once. They are found only as they are asked for. */
export interface Sentences extends Iterable<string> {
  /** So far. It is `no` only once all has been tried. */
  readonly verdict: 'yes' | 'no' | 'undecided';
  /** There is no other sentence. */
  readonly exhausted: boolean;
  readonly steps: number;
  /** Why the search stopped short. `reach`: what is left untried is beyond it. */
  readonly cutOff:
    { readonly reason: 'timeout' | 'steps' | 'memory' | 'aborted' | 'reach'; readonly workingOn: string } | undefined;
}

/** Runs an attribute grammar backwards: shortest first, or at random. */
export function sentences(grammar: AttributeGrammar, options: SentenceOptions = {}): Sentences {
  return new Search(grammar, options);
}

/** A sentence whose evaluation takes more steps than this, and a thousand for each terminal, is passed over. */
const STEPS_FOR_A_SENTENCE = 2_000_000;
/** After so many drawings in a row have failed, sentences are sought shortest first too. */
const PATIENCE = 40;

class Search implements Sentences {
  exhausted = false;
  cutOff: Sentences['cutOff'];
  private readonly model: Grammar;
  private readonly budget: Budget;
  private readonly found: Iterator<string, void>;
  private readonly tried = new Set<string>();
  private given = 0;
  /** Something that was passed over might have been a sentence. */
  private hasDoubts = false;

  constructor(
    private readonly grammar: AttributeGrammar,
    private readonly options: SentenceOptions,
  ) {
    this.model = modelOf(grammar);
    this.budget = new Budget(options);
    this.found = this.search();
  }

  get verdict(): Sentences['verdict'] {
    return this.given > 0 ? 'yes' : this.exhausted ? 'no' : 'undecided';
  }

  get steps(): number {
    return this.budget.steps;
  }

  *[Symbol.iterator](): Iterator<string> {
    while (this.given < (this.options.limit ?? Infinity) && !this.exhausted && this.cutOff === undefined) {
      const sentence = this.next();
      if (sentence === undefined) return;
      this.given++;
      yield sentence;
    }
  }

  private next(): string | undefined {
    try {
      return this.budget.spend(() => this.found.next()).value ?? undefined;
    } catch (error) {
      if (!(error instanceof Exhausted)) throw error;
      this.cutOff = { reason: error.reason, workingOn: '' };
      return undefined;
    }
  }

  private *search(): Generator<string, void> {
    const { model, budget, options } = this;
    const dictionary = new Dictionary(model, budget);
    const enumeration = new Enumeration(model, dictionary, (words) => this.judge(words, dictionary), budget);
    const shortest = enumeration.sentences(options.random ? Infinity : (options.maxLength ?? Infinity));
    if (options.random && model.syntax.productive[model.start.symbol])
      yield* this.sample(dictionary, options.random, shortest);
    else for (const sentence of shortest) if (sentence !== undefined) yield sentence;
    this.exhausted = enumeration.isComplete && !this.hasDoubts;
    if (!this.exhausted)
      this.cutOff = { reason: 'reach', workingOn: 'the other texts of tokens, or values that take too long' };
  }

  /** Ends only if the enumeration does, which shows that a small language has run out. */
  private *sample(
    dictionary: Dictionary,
    { seed, size }: NonNullable<SentenceOptions['random']>,
    shortest: Iterator<string | undefined, void>,
  ): Generator<string, void> {
    const random = new Random(seed);
    let manner = PLAIN_MANNER;
    for (let misses = 0; ; misses++) {
      // The size is held ever more loosely.
      const leeway = 1.3 + misses / 8;
      const aim = Math.round(size * (1 + misses / 8) ** (2 * random.fraction() - 1));
      const words = new Drawing(this.model, dictionary, manner, random, this.budget).draw(
        Math.min(aim, 2 * size + misses),
      );
      const fits =
        words !== undefined && words.length <= size * leeway + misses && words.length >= size / leeway - misses;
      let sentence = fits ? this.judge(words, dictionary) : undefined;
      if (sentence === undefined && (fits || words === undefined)) manner = anyManner(random);
      if (sentence === undefined && misses >= PATIENCE) {
        const next = shortest.next();
        if (next.done) return;
        sentence = next.value;
      }
      if (sentence === undefined) continue;
      yield sentence;
      misses = -1;
      if (random.below(2) === 0) manner = PLAIN_MANNER;
    }
  }

  /** The last word is the evaluator's, on the text itself: so it is no sentence if it has a second tree, or no value. */
  private judge(words: readonly Word[], dictionary: Dictionary): string | undefined {
    const { budget, tried } = this;
    const { text, isFaithful } = dictionary.write(words);
    this.hasDoubts ||= !isFaithful;
    if (tried.size === tried.add(text).size) return undefined;
    try {
      const evaluation = budget.within(STEPS_FOR_A_SENTENCE + 1000 * words.length, () =>
        new Evaluator(this.grammar, text, {}, budget).run(),
      );
      if (evaluation !== undefined) return text;
      this.hasDoubts = true;
    } catch (error) {
      const isTooLarge = error instanceof Exhausted && error.reason === 'reach';
      if (!(isTooLarge || error instanceof Rejection || error instanceof SourceError)) throw error;
      this.hasDoubts ||= isTooLarge || (error instanceof Rejection && error.verdict === 'undecided');
    }
    return undefined;
  }
}

const PLAIN_MANNER: Manner = { isStrict: true, reuses: () => false };

function anyManner(random: Random): Manner {
  const habits = new Map<Production | undefined, number>();
  return {
    isStrict: random.below(4) > 0,
    reuses(production) {
      if (!habits.has(production)) habits.set(production, random.below(3) / 2);
      return random.fraction() < habits.get(production)!;
    },
  };
}
