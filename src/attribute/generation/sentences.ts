import type { Language, Sentence } from '../../context-free/random/language.js';
import {
  NOTHING_NEW,
  NOTHING_TO_BREAK,
  Samples,
  checkSampling,
  type Coverage,
  type Sampling,
} from '../../context-free/random/samples.js';
import type { Diagnostic } from '../../source/diagnostic.js';
import { Random } from '../../source/random.js';
import { Budget, Exhausted, type Limits } from '../budget.js';
import type { AttributeGrammar } from '../load.js';
import type { Production } from '../model/grammar.js';
import { AttributeLanguage } from './language.js';

export interface SentenceOptions extends Limits {
  /** The most sentences to give. */
  readonly limit?: number;
  /** In terminals. Not for random sentences. */
  readonly maxLength?: number;
  /** Draws them at random, each of about `size` terminals. The same seed gives the same ones. */
  readonly random?: Sampling;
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
  /** With `cover`: what the sentences so far have used, and what they have not. */
  readonly coverage: Coverage | undefined;
  /** The same texts, each with its number of terminals, and with its fault if it has been made wrong. */
  answers(): Iterable<{ readonly text: string; readonly size: number; readonly rejection?: Diagnostic }>;
}

/** Runs an attribute grammar backwards: shortest first, or at random. */
export function sentences(grammar: AttributeGrammar, options: SentenceOptions = {}): Sentences {
  if (options.random) checkSampling(options.random);
  return new Search(grammar, options);
}

/** For work that whoever calls it holds to its limits. */
export function attributeLanguageOf(grammar: AttributeGrammar, random: Random): Language<Production> {
  return new AttributeLanguage(grammar, new Budget({ timeout: Infinity }), random);
}

class Search implements Sentences {
  exhausted = false;
  cutOff: Sentences['cutOff'];
  private readonly budget: Budget;
  private readonly random: Random;
  private readonly language: AttributeLanguage;
  private samples: Samples<Production, Sentence> | undefined;
  private found: Iterator<Sentence, void>;
  private given = 0;

  constructor(
    grammar: AttributeGrammar,
    private readonly options: SentenceOptions,
  ) {
    this.budget = new Budget(options);
    this.random = new Random(options.random?.seed ?? 0);
    this.language = new AttributeLanguage(grammar, this.budget, this.random);
    this.found = options.random ? this.sample(options.random) : this.enumerate();
  }

  get verdict(): Sentences['verdict'] {
    return this.given > 0 ? 'yes' : this.exhausted ? 'no' : 'undecided';
  }

  get steps(): number {
    return this.budget.steps;
  }

  get coverage(): Coverage | undefined {
    return this.samples?.coverage((missing) => this.language.describeMissing(missing));
  }

  *[Symbol.iterator](): Iterator<string> {
    for (const { text } of this.answers()) yield text;
  }

  *answers(): ReturnType<Sentences['answers']> {
    for (let next; this.given < (this.options.limit ?? Infinity) && (next = this.next());) {
      const { text, size, fault } = next;
      this.given++;
      yield { text, size, ...(fault && { rejection: fault.rejection }) };
    }
  }

  private next(): Sentence | undefined {
    try {
      const next = (): Sentence | undefined => this.found.next().value ?? undefined;
      return this.cutOff || this.exhausted ? next() : this.budget.spend(next);
    } catch (error) {
      if (!(error instanceof Exhausted)) throw error;
      this.cutOff = { reason: error.reason, workingOn: '' };
      this.found = [...(this.samples?.heldBack() ?? [])].values();
      return this.next();
    }
  }

  private *enumerate(): Generator<Sentence, void> {
    for (const survey = this.language.survey(this.options.maxLength); ;) {
      const next = survey.next();
      if (next.done) return this.end(next.value, 'the other texts of tokens, or values that take too long');
      if (next.value) yield next.value;
    }
  }

  private *sample(sampling: Sampling): Generator<Sentence, void> {
    const samples = (this.samples = new Samples(this.language, sampling, this.random));
    for (const sentence of samples.run()) if (sentence) yield sentence;
    if (!samples.isDone) this.end(samples.exhausted, sampling.wrong ? NOTHING_TO_BREAK : NOTHING_NEW);
  }

  private end(isExhausted: boolean, workingOn: string): void {
    this.exhausted = isExhausted;
    if (!isExhausted) this.cutOff = { reason: 'reach', workingOn };
  }
}
