import type { Derivation } from '../../derivation/derivation.js';
import { sentenceLength, sentenceOf } from '../../derivation/sentence.js';
import { boundValues } from '../../derivation/values.js';
import type { Grammar } from '../../grammar/grammar.js';
import { MAX_INPUT_BYTES } from '../../source/decode.js';
import { shortened } from '../../source/shortened.js';
import type { Source } from '../../source/source.js';
import { Branch } from '../branch.js';
import { derivationOf } from '../certificate.js';
import { describeGoal } from '../describe.js';
import type { Goal } from '../goal.js';
import type { Program } from '../program.js';
import { prepare, type QueryOptions } from '../queries.js';
import { Search, type Answer, type Task } from '../../solve/search.js';
import { Solver } from '../solver.js';
import { STEPS_PER_SLICE, printableSentence, shownBindings } from '../solving.js';
import { Aim } from './aim.js';
import { Drawing } from './drawing.js';
import { IntendedProgram } from './intended.js';
import { Random } from './random.js';
import { Sketch } from './sketch.js';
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
  const { program, query } = prepare(grammar, notion);
  return new Search(new Sampling(program, query, options), options);
}

const WIDTH = 160;

/** The least work that a wasted draw earns for the survey. */
const SURVEY_STEPS = 50;

/** The most that one of its sentences costs it: by induction a very long one is cheap. */
const MOST_CHARGED = 1000;

/**
 * Draws sentences, and gives those near the size. Chance can show neither that a language is empty nor that it is used
 * up, so each draw that finds nothing new earns some steps for a survey: the fair search of `derive`.
 */
class Sampling implements Task {
  steps = 0;
  private readonly aim: Aim;
  private readonly stock: Stock;
  private readonly random: Random;
  private drawing: Drawing | undefined;
  private readonly survey: Solver;
  private readonly surveyed: Goal;
  private surveyEnded = false;
  private surveyCredit = 0;
  /** The survey's steps for each wasted one. It matters less once a draw has succeeded. */
  private surveyShare = 1;

  constructor(
    private readonly program: Program,
    private readonly query: Source,
    private readonly options: SampleOptions,
  ) {
    const { seed, size, derivations = false, induction = true } = options;
    const random = (this.random = new Random(seed));
    this.aim = new Aim(size, random);
    this.stock = new Stock(random);
    const branch = new Branch(program, derivations);
    this.surveyed = branch.goalAt(program.root, [], false);
    branch.schedule([this.surveyed]);
    const identify = (): string | undefined =>
      branch.unknownsShown([]).size > 0 ? undefined : textOf(derivationOf(branch, this.surveyed, 'text'));
    this.survey = new Solver(branch, { table: new Map(), induction, identify, ownsBranch: true });
  }

  get exhausted(): boolean {
    return this.survey.exhausted && this.stock.isEmpty;
  }

  *run(maxSteps: number): Iterator<Answer | undefined, void> {
    for (const answer of this.work()) {
      if (answer !== undefined) yield answer;
      else if (++this.steps % STEPS_PER_SLICE === 0) yield;
      while (this.steps >= maxSteps && !this.surveyEnded) yield;
    }
  }

  workingOn(): string {
    const { branch, focus } = this.drawing ?? this.survey;
    return shortened(describeGoal(branch, focus ?? this.surveyed), WIDTH);
  }

  heldBack(): Iterable<Answer> {
    return this.release(() => Infinity);
  }

  /** Yields answers, and `undefined` at each step. */
  private *work(): Generator<Answer | undefined, void> {
    const drawing = (this.drawing = yield* this.prepare());
    while (!this.surveyEnded) {
      const before = this.steps;
      if (!(yield* this.draw(drawing))) yield* this.surveyFor(SURVEY_STEPS + (this.steps - before) * this.surveyShare);
      yield* this.release(() => this.aim.tolerance);
    }
    yield* this.heldBack();
  }

  private *prepare(): Generator<undefined, Drawing> {
    const { grammar, root } = this.program;
    const { derivations = false, induction = true } = this.options;
    const branch = new Branch(new IntendedProgram(grammar, root.member), derivations);
    return new Drawing(branch, yield* new Sketch(branch).make(), this.random, induction);
  }

  /** Whether it found a new sentence. */
  private *draw(drawing: Drawing): Generator<undefined, boolean> {
    const { aim } = this;
    const plan = aim.plan();
    const draw = drawing.draw(plan);
    let event = draw.next();
    for (let steps = 0; !event.done && steps < plan.steps; steps++, event = draw.next()) yield;
    const end = event.done ? event.value : 'too slow';
    aim.learn(end, drawing.terminals);
    if (end === 'drawn') this.surveyShare = 0.25;
    return end === 'drawn' && this.keep(drawing.branch, drawing.root);
  }

  private *surveyFor(steps: number): Generator<undefined, void> {
    const { survey } = this;
    for (this.surveyCredit += steps; this.surveyCredit > 0 && !this.surveyEnded; this.surveyCredit--) {
      const status = survey.step();
      this.surveyEnded = status === 'end';
      if (status === 'answer') {
        this.keep(survey.branch, this.surveyed);
        // A long sentence may take only a few steps more than the last, but it has to be written out.
        this.surveyCredit -= Math.min(survey.branch.terminals, MOST_CHARGED);
      }
      yield;
    }
  }

  private keep(branch: Branch, root: Goal): boolean {
    const derivation = derivationOf(branch, root);
    return this.stock.add({ derivation, terminals: branch.terminals }, textOf(derivation));
  }

  private *release(tolerance: () => number): Generator<Answer, void> {
    const { stock, aim } = this;
    for (let find; (find = stock.take(aim.size, tolerance())) !== undefined;) {
      const { derivation, terminals } = find;
      aim.accept(terminals);
      yield {
        text: printableSentence(derivation, this.query),
        bindings: shownBindings(this.program, boundValues(derivation)),
        ...(this.options.derivations && { derivation }),
      };
    }
  }
}

function textOf(derivation: Derivation): string | undefined {
  return sentenceLength(derivation) <= MAX_INPUT_BYTES ? sentenceOf(derivation) : undefined;
}
