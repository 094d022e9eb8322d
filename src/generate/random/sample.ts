import type { Grammar } from '../../grammar/grammar.js';
import { queryOf } from '../../lemma/lemmas.js';
import { OutOfReach } from '../../meta/out-of-reach.js';
import { isSilent } from '../../solve/silence.js';
import { skeletonOf } from '../../parse/skeleton.js';
import { workingOn, type Query, type QueryOptions } from '../../solve/query.js';
import { Search, type Answer, type Job } from '../../solve/search.js';
import { Stepper } from '../../solve/stepper.js';
import { run } from '../../solve/work.js';
import { Random } from '../../source/random.js';
import { sentenceFound } from '../found.js';
import { ShortestFirst } from '../shortest-first.js';
import { Asking } from './asking.js';
import { Doubts } from './doubts.js';
import { Drawing } from './drawing.js';
import { intendedStart } from './intended.js';
import { Sizing } from './sizing.js';
import { Stock } from './stock.js';

export interface SampleOptions extends QueryOptions {
  /** The same seed gives the same sentences. */
  readonly seed: number;
  /** The number of terminals to aim at. */
  readonly size: number;
}

/** Distinct terminal productions of a notion, or of the start notion, at random: near a size, if there are such. */
export function sample(grammar: Grammar, notion: string | undefined, options: SampleOptions): Search {
  const { seed, size } = options;
  if (!Number.isFinite(seed)) throw new RangeError('seed must be a number');
  if (!Number.isFinite(size) || size < 1) throw new RangeError('size must be a number, and at least 1');
  return new Search(new Sampling(queryOf(grammar, notion, options), options), options, grammar);
}

/** The least work that a wasted draw earns for the survey, and what each of its steps adds. */
const [SURVEY_STEPS, SURVEY_SHARE] = [50, 0.25];
/** The most that one of its sentences costs it: by induction a very long one is cheap. */
const MOST_CHARGED = 1000;

/**
 * Draws sentences, and gives those near the size. Chance can show neither that a language is empty nor that it is used
 * up, so each draw that finds nothing new earns some steps for a survey: the fair search of `derive`.
 */
class Sampling implements Job {
  private readonly random: Random;
  private readonly sizing: Sizing;
  private readonly stock: Stock;
  private readonly asking = new Asking();
  private readonly doubts = new Doubts();
  private drawing: Drawing | undefined;
  /** Those of the draws before this one. */
  private earlierSteps = 0;
  private readonly survey: ShortestFirst;
  /** The steps that the survey may have taken by now. */
  private credit = 0;

  constructor(
    private readonly query: Query,
    private readonly options: SampleOptions,
  ) {
    this.random = new Random(options.seed);
    this.sizing = new Sizing(options.size, this.random);
    this.stock = new Stock(this.random);
    this.survey = new ShortestFirst(query, 'derive', { derivations: options.derivations ?? false }, (found) => {
      this.stock.add(found);
      this.credit -= Math.min(found.size, MOST_CHARGED);
    });
  }

  get steps(): number {
    return this.earlierSteps + (this.drawing?.solver.steps ?? 0) + this.survey.steps;
  }

  get exhausted(): boolean {
    return this.survey.exhausted && this.stock.isEmpty;
  }

  get assumptions(): readonly string[] {
    return this.survey.assumptions;
  }

  workingOn(): string {
    return workingOn(this.drawing?.solver ?? this.survey.solver, this.query);
  }

  heldBack(): Iterable<Answer> {
    return this.release(() => Infinity);
  }

  *run(maxSteps: number): Generator<Answer | undefined, void> {
    const { survey, sizing } = this;
    const surveying = survey.run(0);
    while (!survey.exhausted) {
      const before = this.steps;
      if (!(yield* this.draw(maxSteps))) this.credit += SURVEY_STEPS + (this.steps - before) * SURVEY_SHARE;
      for (; survey.steps < this.credit; yield) {
        const { solver } = survey;
        if (solver)
          solver.maxSteps = solver.steps + Math.min(Math.ceil(this.credit) - survey.steps, maxSteps - this.steps);
        if (surveying.next().done) break;
      }
      yield* this.release(() => sizing.tolerance);
    }
    yield* this.heldBack();
  }

  /** Whether it found a new sentence. */
  private *draw(maxSteps: number): Generator<undefined, boolean> {
    const { query, sizing, stock } = this;
    // The survey may have used up the first theory, and gone on to one with more ways.
    const { program, lemmas } = this.survey.solver?.stepper ?? query.theory();
    const call = program.callOf(query.notion);
    if (call === undefined || isSilent(call.procedure, program)) return false;
    const stepper = new Stepper(program, lemmas, this.options.derivations ? 'all' : 'text');
    const root = stepper.rootOf(call, intendedStart(skeletonOf(program, call.procedure)));
    if (root.phrase!.least === Infinity) return false;

    const [plan, allowed] = [sizing.plan(), maxSteps - this.steps];
    this.earlierSteps += this.drawing?.solver.steps ?? 0;
    const drawing = (this.drawing = new Drawing(root, stepper, plan, this.random, this.asking, this.doubts));
    drawing.solver.maxSteps = Math.min(allowed, plan.steps);
    let end: Parameters<Sizing['learn']>[0] | undefined;
    try {
      for (const work = run(drawing.draw()); end === undefined; yield) {
        const next = work.next();
        end = next.done ? next.value : drawing.solver.steps >= plan.steps ? 'too slow' : undefined;
      }
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
    }
    sizing.learn(end ?? 'stuck', drawing.terminals, drawing.solver.steps);
    const found = end === 'drawn' ? yield* sentenceFound(root, stepper, query, this.options, stock.seen) : undefined;
    if (end === 'drawn') this.doubts.relent();
    if (found) stock.add(found);
    return found !== undefined;
  }

  private *release(tolerance: () => number): Generator<Answer, void> {
    const { stock, sizing } = this;
    for (let found; (found = stock.take(sizing.size, tolerance())) !== undefined;) {
      sizing.accept(found.size);
      yield found.answer();
    }
  }
}
