import type { Derivation } from '../derivation/derivation.js';
import type { Grammar } from '../grammar/grammar.js';
import { forgetLanguages } from '../meta/languages.js';
import { OutOfReach } from '../meta/out-of-reach.js';
import { Allowance, type Limits } from '../source/allowance.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { Stopped, metered } from '../source/meter.js';
import { Profiler, type Profile } from './profile.js';
import { theories } from './theory.js';

export type Verdict = 'yes' | 'no' | 'undecided';

export interface Budget extends Limits {
  /** The most answers to give. By default there is no limit: answers are found only as they are asked for. */
  readonly limit?: number;
  /** Whether to measure where the time goes, for `Search.profile`. */
  readonly profile?: boolean;
  /** Called about ten times a second during a long search. */
  readonly onProgress?: (progress: { steps: number; workingOn: string }) => void;
}

export interface Answer {
  /** The sentence, protonotion or production rule. Empty from `prove`. */
  readonly text: string;
  /** A protonotion for each unknown of the query. */
  readonly bindings: Readonly<Record<string, string>>;
  /** Present if the search was asked for derivations. */
  readonly derivation?: Derivation;
  /** From `sample`: the number of terminals, and the one fault of a text that has been made wrong. */
  readonly size?: number;
  readonly rejection?: Rejection;
}

/** Why a search stopped before it had tried everything. */
export interface CutOff {
  /** `reach`: all that is left to try lies beyond what the engine can decide, whatever the budget. */
  readonly reason: 'timeout' | 'steps' | 'memory' | 'aborted' | 'reach';
  readonly workingOn: string;
}

/** Why a sentence does not parse. */
export interface Rejection extends Diagnostic {
  /** Just past the guilty word or phrase. */
  readonly endLine: number;
  readonly endColumn: number;
  /** For a syntax error, the terminals that could have stood here. */
  readonly expected: readonly string[];
  /** For a failed context condition, the notion, the rule that asked for it, and the message if there were no `%message`. */
  readonly blindAlley?: { readonly notion: string; readonly rule: string; readonly reason: string };
}

/** Work that is done a little at a time. */
export interface Job<Each extends Answer = Answer> {
  readonly steps: number;
  /** Whether it is known that no answer exists but those already given. */
  readonly exhausted: boolean;
  /** Whether it has done what it was asked to, though that was not to find all answers. */
  readonly isDone?: boolean;
  readonly rejections?: readonly Rejection[];
  readonly assumptions?: readonly string[];
  /** Yields each answer, and `undefined` every few milliseconds or sooner. It pauses on reaching `maxSteps`. */
  run(maxSteps: number): Iterator<Each | undefined, void>;
  workingOn(): string;
  /** Answers that were found but wait for simpler ones. A cut-off must not lose them. */
  heldBack?(): Iterable<Each>;
}

const TICK_MILLISECONDS = 100;
/** Work between steps counts against `maxSteps` too, at so many steps for each look of the meter. */
const STEPS_A_LOOK = 30;
/** So many looks are free, and so many more for each rule, for the automata that are built as they are used. */
const [FREE_LOOKS, LOOKS_A_RULE] = [60, 8];

/** The lazy answers to one query. Iterate with `for` or `for await`; a later loop goes on where an earlier one left. */
export class Search<Each extends Answer = Answer> implements Iterable<Each>, AsyncIterable<Each> {
  #job: Omit<Job, 'run' | 'workingOn'>;
  #events: Iterator<Each | undefined, void>;
  readonly #profiler: Profiler | undefined;
  readonly #trustsLines: boolean;
  #answers = 0;
  #cutOff: CutOff | undefined;

  /** @internal */
  constructor(job: Job<Each>, budget: Budget & { derivations?: boolean }, grammar: Grammar) {
    this.#trustsLines = !budget.derivations && grammar.assumptions.some(({ kind }) => kind === 'cycle');
    this.#job = job;
    this.#profiler = budget.profile ? new Profiler(grammar) : undefined;
    this.#events = this.#within(job, budget, grammar);
  }

  /** What is known so far. It is `no` only once every branch has closed. */
  get verdict(): Verdict {
    return this.#answers > 0 ? 'yes' : this.exhausted ? 'no' : 'undecided';
  }

  /** True only if no other answer exists. */
  get exhausted(): boolean {
    return this.#cutOff === undefined && this.#job.exhausted;
  }

  get steps(): number {
    return this.#job.steps;
  }

  get cutOff(): CutOff | undefined {
    return this.#cutOff;
  }

  /** From `parse`, when it ends with no answer: the faults of the text, in its order. */
  get rejections(): readonly Rejection[] {
    return this.#answers > 0 ? [] : (this.#job.rejections ?? []);
  }

  /** The first of them. */
  get rejection(): Rejection | undefined {
    return this.rejections[0];
  }

  /**
   * The reasons of the `%assume` lines that the outcome may rest on. Once it is exhausted, there might be more answers
   * without them. An answer rests on them only if it has no derivation, and the grammar has recursive values.
   */
  get assumptions(): readonly string[] {
    return this.exhausted || (this.#answers > 0 && this.#trustsLines) ? (this.#job.assumptions ?? []) : [];
  }

  /** If it was asked for: where the time has gone so far. */
  get profile(): Profile | undefined {
    return this.#profiler?.profile;
  }

  *[Symbol.iterator](): Iterator<Each> {
    for (let event = this.#next(); !event.done; event = this.#next()) if (event.value) yield event.value;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Each> {
    for (let event = this.#next(); !event.done; event = this.#next()) {
      if (event.value) yield event.value;
      else await new Promise((resume) => setTimeout(resume));
    }
  }

  #next(): IteratorResult<Each | undefined, void> {
    const event = this.#events.next();
    // A generator that has ended still holds all its work.
    if (event.done) this.#events = [].values();
    return event;
  }

  /** Yields answers, and `undefined` at each tick. */
  *#within(job: Job<Each>, budget: Budget, grammar: Grammar): Iterator<Each | undefined, void> {
    const { limit = Infinity, maxSteps = Infinity, onProgress } = budget;
    const rules = grammar.rules.length + grammar.metarules.size;
    const work = job.run(maxSteps);
    const allowance = new Allowance(budget, maxSteps / STEPS_A_LOOK + FREE_LOOKS + LOOKS_A_RULE * rules);
    let reason: CutOff['reason'] | undefined;
    let ticked = Date.now();
    // The analysis of a large grammar takes seconds, and has no pause in it.
    const duringAnalysis = (isAnalysis: boolean): void => {
      if (!isAnalysis || Date.now() - ticked < TICK_MILLISECONDS) return;
      ticked = Date.now();
      onProgress!({ steps: job.steps, workingOn: 'the analysis of the grammar' });
    };
    const next = (): IteratorResult<Each | undefined, void> => this.#profiler?.during(() => work.next()) ?? work.next();
    while (this.#answers < limit && reason === undefined) {
      let event: IteratorResult<Each | undefined, void>;
      try {
        event = allowance.spend(onProgress ? () => metered(duringAnalysis, next) : next);
      } catch (error) {
        if (!(error instanceof Stopped || error instanceof OutOfReach)) throw error;
        reason = error instanceof Stopped ? error.reason : 'reach';
        break;
      }
      const now = Date.now();
      if (event.done) {
        if (job.exhausted || job.isDone) return;
        reason = 'reach';
      } else if (event.value) {
        this.#answers++;
        yield event.value;
      } else if (job.steps >= maxSteps) reason = 'steps';
      if (reason === undefined && this.#answers < limit && now - ticked >= TICK_MILLISECONDS) {
        ticked = now;
        onProgress?.({ steps: job.steps, workingOn: job.workingOn() });
        yield;
      }
    }
    if (reason === 'memory') {
      // Whatever has filled the memory must not stay there for the next search.
      const { steps, exhausted, rejections, assumptions } = job;
      this.#job = { steps, exhausted, rejections, assumptions };
      theories.delete(grammar);
      forgetLanguages(grammar);
    }
    // A verdict stands, even if a limit has ended the search for its reason.
    if (reason === undefined || (job.exhausted && this.#answers === 0 && reason !== 'aborted')) return;
    this.#cutOff = { reason, workingOn: job.workingOn() };
    for (const answer of job.heldBack?.() ?? []) if (this.#answers++ < limit) yield answer;
  }
}
