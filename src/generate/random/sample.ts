import type { Language, Sentence } from '../../context-free/random/language.js';
import {
  NOTHING_NEW,
  NOTHING_TO_BREAK,
  Samples,
  checkSampling,
  type Coverage,
  type Sampling,
} from '../../context-free/random/samples.js';
import type { Grammar } from '../../grammar/grammar.js';
import { queryOf } from '../../query/query.js';
import type { Query, QueryOptions } from '../../solve/query.js';
import { Search, type Answer, type Job, type Rejection } from '../../solve/search.js';
import { Random } from '../../source/random.js';
import { TwoLevelLanguage, type Answered } from './language.js';
import { describeMissing } from './missing.js';
import type { Source } from './syntax.js';

export interface SampleOptions extends QueryOptions, Sampling {}

/** Distinct terminal productions of a notion, or of the start notion, at random: near a size, if there are such. */
export function sample(grammar: Grammar, notion: string | undefined, options: SampleOptions): SampleSearch {
  checkSampling(options);
  return new SampleSearch(new SampleJob(grammar, queryOf(grammar, notion, options), options), options, grammar);
}

/** For work that whoever calls it holds to its limits. */
export function languageOf(
  grammar: Grammar,
  notion: string | undefined,
  options: QueryOptions,
  random: Random,
): Language<Source> {
  return new TwoLevelLanguage(queryOf(grammar, notion, options), options, random);
}

export class SampleSearch extends Search {
  readonly #job: SampleJob;

  /** @internal */
  constructor(job: SampleJob, options: SampleOptions, grammar: Grammar) {
    super(job, options, grammar);
    this.#job = job;
  }

  /** With `cover`: what the answers so far have used, and what they have not. */
  get coverage(): Coverage | undefined {
    return this.#job.coverage;
  }
}

class SampleJob implements Job {
  /** They are made once the search begins, when its limits are on. */
  private language: TwoLevelLanguage | undefined;
  private samples: Samples<Source, Answered> | undefined;
  private hasEnded = false;

  constructor(
    private readonly grammar: Grammar,
    private readonly query: Query,
    private readonly options: SampleOptions,
  ) {}

  get steps(): number {
    return this.language?.steps ?? 0;
  }

  get exhausted(): boolean {
    return this.samples?.exhausted ?? false;
  }

  get isDone(): boolean {
    return this.samples?.isDone ?? false;
  }

  get assumptions(): readonly string[] {
    return this.language?.assumptions ?? [];
  }

  get coverage(): Coverage | undefined {
    return this.samples?.coverage((missing) => describeMissing(missing, this.language!.start, this.grammar));
  }

  workingOn(): string {
    if (this.hasEnded) return this.options.wrong ? NOTHING_TO_BREAK : NOTHING_NEW;
    return this.language?.workingOn() ?? this.query.text;
  }

  *heldBack(): Iterable<Answer> {
    for (const sentence of this.samples?.heldBack() ?? []) yield answerFrom(sentence);
  }

  *run(maxSteps: number): Generator<Answer | undefined, void> {
    const random = new Random(this.options.seed);
    this.language = Object.assign(new TwoLevelLanguage(this.query, this.options, random), { maxSteps });
    this.samples = new Samples(this.language, this.options, random);
    for (const sentence of this.samples.run()) yield sentence && answerFrom(sentence);
    this.hasEnded = true;
  }
}

function answerFrom(sentence: Answered | Sentence): Answer {
  const { text, size, fault } = sentence;
  return 'answer' in sentence
    ? { ...sentence.answer(), size }
    : { text, bindings: {}, size, rejection: fault!.rejection as Rejection };
}
