/* A two-level grammar, as sampling sees it. */
import { Experience } from '../../context-free/random/experience.js';
import { Growth, type Plan } from '../../context-free/random/growth.js';
import {
  gistOf,
  type Fault,
  type Language,
  type Pausing,
  type Sentence,
  type Specimen,
} from '../../context-free/random/language.js';
import { Category, type Production } from '../../context-free/random/syntax.js';
import type { Branch } from '../../context-free/random/tree.js';
import { OutOfReach } from '../../meta/out-of-reach.js';
import { Judging } from '../../front/judging.js';
import { skeletonOf } from '../../parse/skeleton.js';
import { derivationOf } from '../../solve/certificate.js';
import { Goal, type Task } from '../../solve/goal.js';
import { termOf, type Call } from '../../solve/program.js';
import { answerOf, bindingsOf, workingOn, type Query, type QueryOptions } from '../../solve/query.js';
import type { Theory } from '../../solve/theory.js';
import type { Answer, Rejection } from '../../solve/search.js';
import { isSilent } from '../../solve/silence.js';
import { Stepper } from '../../solve/stepper.js';
import { finish } from '../../solve/work.js';
import { analysing } from '../../source/meter.js';
import type { Random } from '../../source/random.js';
import { Source as Input } from '../../source/source.js';
import { Variable } from '../../unify/term.js';
import type { Found } from '../found.js';
import { ShortestFirst } from '../shortest-first.js';
import { Conditions, type Futility } from './conditions.js';
import { Drawing } from './drawing.js';
import { Prover } from './prover.js';
import { filledIn, textOf } from './spelling.js';
import { syntaxOf, type Source, type DrawnSyntax } from './syntax.js';
import { Writer } from './writer.js';

export interface Answered extends Sentence {
  readonly answer: () => Answer;
}

/** What a draw or a parse may take, for each terminal or character and for a hundred more. */
const STEPS_EACH = 100;

export class TwoLevelLanguage implements Language<Source, Answered> {
  readonly start: Category<Source>;
  /** It pauses on reaching this many steps. */
  maxSteps: number = Infinity;
  private readonly theory: Theory;
  private readonly call: Call | undefined;
  private readonly syntax: DrawnSyntax | undefined;
  private readonly writer: Writer;
  /** For what is no part of any draw. */
  private readonly scratch: Stepper;
  private readonly experience = new Experience();
  private readonly futility: Futility = new Map();
  private readonly search: ShortestFirst;
  private readonly found: Found[] = [];
  /** The draw or the parse in hand, and the steps of those before it. */
  private work: { readonly steps: number } = { steps: 0 };
  private earlierSteps = 0;
  private stepper: { readonly stepper: Stepper; readonly until: number } | undefined;

  constructor(
    private readonly query: Query,
    private readonly options: QueryOptions,
    private readonly random: Random,
  ) {
    const { program, lemmas } = (this.theory = query.theory());
    const call = (this.call = program.callOf(query.notion));
    const isText = call !== undefined && !isSilent(call.procedure, program);
    this.syntax = isText ? analysing(() => syntaxOf(skeletonOf(program, call.procedure))) : undefined;
    this.start = this.syntax?.start ?? new Category();
    this.writer = new Writer(program.grammar, this.start);
    this.scratch = new Stepper(program, lemmas, 'nothing');
    const derivations = options.derivations ?? false;
    this.search = new ShortestFirst(query, 'derive', { derivations }, (found) => this.found.push(found));
  }

  get steps(): number {
    return this.earlierSteps + this.work.steps + this.search.steps;
  }

  get assumptions(): readonly string[] {
    return this.search.assumptions;
  }

  workingOn(): string {
    return workingOn(this.search.solver, this.query);
  }

  *draw(plan: Plan<Source>): Pausing<(Specimen<Source> & Answered) | number | undefined> {
    const { start, random, writer } = this;
    if (start.least === Infinity) return undefined;
    const stepper = this.nextStepper();
    const root = stepper.rootOf(this.call!, this.syntax!.phrase);
    const prover = this.begin(new Prover(stepper, plan.stamina, this.maxSteps - this.steps, random));
    const drawing = new Drawing(new Conditions(prover, this.futility), writer, random);
    const growth = new Growth(drawing, plan, this.experience, random);
    const allowed = STEPS_EACH * (Math.max(plan.size, start.least) + STEPS_EACH) * plan.stamina;
    const tree = yield* within(growth.from(drawing.nodeOf(root), start), () => prover.steps < allowed);
    if (typeof tree !== 'object') return tree;
    const { text, key } = writer.sentenceOf(tree) ?? {};
    if (text === undefined || (writer.needsParsing && (yield* this.parse(text, 1))?.length)) return undefined;
    const derivation = this.options.derivations ? { ...finish(derivationOf(root, stepper)), text } : undefined;
    const answer = answerOf(text, bindingsOf(root, stepper), derivation);
    return { tree, text, key, size: growth.terminals, answer: () => answer };
  }

  *survey(): Iterator<Answered | undefined, boolean> {
    const { search, found } = this;
    // The fair search knows nothing of weights.
    if (this.syntax?.isPruned) return false;
    for (const work = search.run(0); !search.exhausted; yield) {
      const { solver } = search;
      if (solver) solver.maxSteps = solver.steps + Math.min(STEPS_EACH, this.maxSteps - this.steps);
      work.next();
      for (const { text, key, size, answer } of found.splice(0)) yield { text: text ?? key, size, answer };
    }
    return true;
  }

  write(tree: Branch<Source>): string {
    return this.writer.write(tree);
  }

  spell(leaf: Production<Source>): string | undefined {
    const { store } = this.scratch;
    return this.having(leaf, (goal) => {
      const notion = filledIn(termOf(goal, store), store, this.random);
      return notion && textOf(notion, leaf.source.reading.link.clause);
    });
  }

  *faultsOf(text: string): Pausing<Fault[] | undefined> {
    const rejections = yield* this.parse(text, 2);
    if (!rejections?.every(({ blindAlley }) => blindAlley)) return undefined;
    return rejections.map((rejection) => ({ rejection, condition: conditionOf(rejection, text) }));
  }

  mayLead(parent: Production<Source>, member: number, { source }: Production<Source>): boolean {
    const fits = (_: Goal, tasks: readonly Task[]): boolean =>
      this.scratch.fits(tasks.filter((task) => task instanceof Goal && task.phrase)[member]!, source.reading);
    return this.having(parent, fits) === true;
  }

  /** Applies a production to a goal of which nothing is known, looks at what comes of it, and takes it back. */
  private having<T>({ source }: Production<Source>, look: (goal: Goal, tasks: readonly Task[]) => T): T | undefined {
    const { scratch } = this;
    const { procedure, reading } = source;
    const args = procedure.shape.sorts.map((sort) => new Variable(sort));
    const goal = new Goal(this.call!, [], procedure, args, undefined, undefined, undefined);
    const tasks: Task[] = [];
    const result = scratch.take(goal, reading, tasks) ? look(goal, tasks) : undefined;
    scratch.store.undoTo(0);
    return result;
  }

  /** Its rejections: none for a sentence. Undefined if it is not decided soon. */
  private *parse(text: string, maxErrors: number): Pausing<Judging['rejections'] | undefined> {
    const input = new Input('input', text.replace(/\r\n?/g, '\n'));
    const allowed = Math.min(STEPS_EACH * (text.length + STEPS_EACH), this.maxSteps - this.steps);
    const parsing = this.begin(
      new Judging({ ...this.query, theory: () => this.theory }, input, { limit: 1, maxErrors }),
    );
    for (const answer of parsing.run(allowed)) {
      if (answer !== undefined) return [];
      yield;
      if (parsing.steps >= allowed) return undefined;
    }
    return parsing.exhausted ? parsing.rejections : undefined;
  }

  /** Draws share a stepper for a while, as it learns how the grammar's lists are indexed. It also keeps their values. */
  private nextStepper(): Stepper {
    const { program, lemmas } = this.theory;
    if (this.steps >= (this.stepper?.until ?? 0)) {
      const stepper = new Stepper(program, lemmas, this.options.derivations ? 'all' : 'nothing');
      this.stepper = { stepper, until: this.steps + STEPS_EACH ** 2 };
    }
    this.stepper!.stepper.store.undoTo(0);
    return this.stepper!.stepper;
  }

  private begin<T extends { readonly steps: number }>(work: T): T {
    this.earlierSteps += this.work.steps;
    return (this.work = work);
  }
}

/**
 * One look-up fails both for an unknown name and for one of the wrong kind. Where no `%message` tells the two apart,
 * the sign of the first is that the guilty word stands nowhere else.
 */
function conditionOf({ message, blindAlley, excerpt, caret }: Rejection, text: string): string {
  const wordsIn = (text: string): string[] => text.match(/[\p{L}\p{N}_$]+/gu) ?? [];
  const [guilty] = wordsIn([...excerpt].slice(caret).join(''));
  const isStranger = message === blindAlley!.reason && wordsIn(text).filter((word) => word === guilty).length === 1;
  return `${blindAlley!.rule} ${isStranger} ${gistOf(message, text)}`;
}

/** Undefined if it is given up, or meets a value that is out of reach. */
function* within<T>(work: Pausing<T>, mayGoOn: () => boolean): Pausing<T | undefined> {
  try {
    for (; mayGoOn(); yield) {
      const next = work.next();
      if (next.done) return next.value;
    }
  } catch (error) {
    if (!(error instanceof OutOfReach)) throw error;
  }
  return undefined;
}
