/* `parse`: the skeleton's forest, then the solver over it. It gives the verdict, and `front/` the rest. */
import type { Derivation } from '../derivation/derivation.js';
import type { HyperRule } from '../grammar/grammar.js';
import { derivationOf } from '../solve/certificate.js';
import { Effort } from '../solve/effort.js';
import type { Goal, Phrase } from '../solve/goal.js';
import { profiler } from '../solve/profile.js';
import { answerOf, bindingsOf, unknownsOf, workingOn, type Query, type QueryOptions } from '../solve/query.js';
import type { Theory } from '../solve/theory.js';
import type { Answer, Rejection, Job } from '../solve/search.js';
import { Solver } from '../solve/solver.js';
import { Stepper } from '../solve/stepper.js';
import { run, type Work } from '../solve/work.js';
import { tick } from '../source/meter.js';
import type { Source } from '../source/source.js';
import { recognise, type RecognitionOptions } from './recognition.js';
import { rejectionAt } from './rejection.js';

export interface ParsingOptions extends QueryOptions {
  /** What to parse the input as, if not the start notion. */
  readonly notion?: string;
  /** What messages call the input. */
  readonly name?: string;
  /** @internal */
  readonly recognition?: RecognitionOptions;
}

/** The steps of the first round: enough that a text with no real choice in it needs no second. */
export const firstRoundFor = (text: string): Effort => new Effort(-1, 512 + 4 * text.length);

export class Parsing implements Job {
  exhausted = false;
  rejections: readonly Rejection[] = [];
  /** Of the latest search. There is none after a syntax error. */
  protected root: Goal | undefined;
  protected solver: Solver | undefined;
  protected stepper: Stepper | undefined;
  private sets = 0;
  private earlierSteps = 0;
  private readonly seen = new Set<string>();

  constructor(
    protected readonly query: Query,
    protected readonly input: Source,
    protected readonly options: ParsingOptions,
  ) {}

  get steps(): number {
    return this.sets + this.earlierSteps + (this.solver?.steps ?? 0);
  }

  get assumptions(): readonly string[] {
    return [...(this.stepper?.assumed ?? [])];
  }

  /** Whether the rules of the phrases must be kept. They tell one answer from the next. */
  protected get needsPhrases(): boolean {
    return this.options.limit !== 1;
  }

  /** A value that contains itself may have a finite spelling that the assumptions leave out. */
  private get isBeyondAssumptions(): boolean {
    const { stepper, store } = this.solver ?? {};
    return (
      store?.metRecursion === true &&
      stepper!.program.grammar.assumptions.some(
        ({ reason, kind }) => kind === 'condition' && this.assumptions.includes(reason),
      )
    );
  }

  workingOn(): string {
    if (this.rejections.length > 0 && this.isBeyondAssumptions)
      return 'a value that contains itself, which the assumptions leave out';
    return workingOn(this.solver, this.query);
  }

  *run(maxSteps: number): Generator<Answer | undefined, void> {
    const hasty = this.options.watcher?.branch ? undefined : this.query.hasty();
    if (hasty) {
      yield* this.search(hasty, maxSteps);
      [this.earlierSteps, this.sets, this.rejections] = [this.steps, 0, []];
      this.root = this.solver = undefined;
    }
    yield* this.search(this.query.theory(), maxSteps);
    this.exhausted = !this.isBeyondAssumptions;
  }

  /** Ends only once it has found all answers. */
  private *search({ program, lemmas }: Theory, maxSteps: number): Generator<Answer | undefined, void> {
    const { input, options } = this;
    const call = program.callOf(this.query.notion);
    const records = options.watcher ? 'live' : options.derivations ? 'all' : this.needsPhrases ? 'text' : 'nothing';
    const branch = options.watcher?.branch;
    const stepper = (this.stepper = branch?.stepper ?? new Stepper(program, lemmas, records));
    let phrase: Phrase | Rejection | undefined = branch?.root.phrase;
    const note = options.profile
      ? (rule: HyperRule, reason: string): void => profiler()?.note(rule, reason)
      : undefined;
    const isSentence = this.query.notion === program.grammar.start;
    const how = { note, isSentence, narrows: options.watcher === undefined, ...options.recognition };
    for (const reading = call && !branch && recognise(call, input, stepper, how); reading; yield) {
      const next = reading.next();
      if (next.done) {
        phrase = next.value;
        break;
      }
      if (typeof next.value === 'number') this.sets = next.value;
      else yield* this.solve(stepper.rootOf(call!, next.value), stepper, false, maxSteps, true);
    }
    phrase ??= rejectionAt(input, 0, 0, 'a metanotion of the notion has no protonotion');
    if ('message' in phrase) return void (this.rejections = [phrase]);
    if (yield* this.solve(branch?.root ?? stepper.rootOf(call!, phrase), stepper, false, maxSteps)) return;
    const again = (this.stepper = branch?.stepper ?? new Stepper(program, lemmas, records));
    yield* this.solve(branch?.root ?? again.rootOf(call!, phrase), again, true, maxSteps);
  }

  /**
   * The table keeps one derivation for each set of values, which is quick. So if the text may have others, this gives
   * just the first and returns false; they are then gone through with `everyDerivation`.
   */
  private *solve(
    root: Goal,
    stepper: Stepper,
    everyDerivation: boolean,
    maxSteps: number,
    isNarrow = false,
  ): Generator<Answer | undefined, boolean> {
    this.earlierSteps += this.solver?.steps ?? 0;
    this.root = root;
    const { watcher } = this.options;
    const branch = watcher?.branch;
    const solver = (this.solver = new Solver(stepper, firstRoundFor(this.input.text), {
      ownsStore: branch === undefined,
      everyDerivation,
      reads: true,
      schedule: this.options.schedule,
      listener: watcher?.listener,
    }));
    solver.maxSteps = maxSteps - this.steps;
    const agenda = solver.agendaOf(branch?.reopen() ?? [root]);
    watcher?.begin(root, solver);
    const wanted = (): ReturnType<typeof unknownsOf> => unknownsOf(root, stepper);
    const isOpen = yield* paused(solver.settle(agenda, undefined, wanted));
    if (watcher) yield;
    for (const signal of isOpen ? run(solver.deepen(agenda, { wanted, shown: wanted })) : []) {
      // A narrow forest gets two rounds and one answer. All else is left to the full one.
      if (isNarrow && solver.effort.round > 0) return false;
      const answer = signal === 'answer' ? yield* this.answerAt(root, stepper) : undefined;
      yield answer;
      if (signal === 'answer' && (isNarrow || solver.metAmbiguity) && !everyDerivation) return false;
    }
    return true;
  }

  /** Undefined if it has been given before. */
  private *answerAt(root: Goal, stepper: Stepper): Generator<undefined, Answer | undefined> {
    const bindings = bindingsOf(root, stepper);
    const key = JSON.stringify(bindings) + (this.options.limit === 1 ? '' : rulesOf(root));
    if (this.seen.has(key)) return undefined;
    this.seen.add(key);
    const { text } = this.input;
    this.options.watcher?.found(text, bindings);
    this.options.onSolved?.({ text, bindings });
    let derivation: Derivation | undefined;
    if (this.options.derivations) derivation = { ...(yield* paused(derivationOf(root, stepper))), text };
    return answerOf(text, bindings, derivation);
  }
}

export function* paused<T>(work: Work<T>): Generator<undefined, T> {
  for (const steps = run(work); ; yield) {
    const next = steps.next();
    if (next.done) return next.value;
  }
}

/** The rules of the phrases of a derivation, which tell it from any other. */
function rulesOf(root: Goal): string {
  const rules: string[] = [];
  for (const stack = [root]; stack.length > 0; tick()) {
    const { phrase, proof } = stack.pop()!;
    if (phrase === undefined) continue;
    if (proof?.kind === 'same') stack.push(proof.goal);
    else if (proof?.kind === 'recalled') stack.push(proof.answer.goal!);
    else if (proof?.kind === 'rule') {
      const { rule, alternative, kind } = proof.link.clause;
      rules.push(rule ? `${rule.index}.${alternative}` : `${kind}${phrase.to - phrase.from}`);
      for (const child of proof.children) stack.push(child);
    }
  }
  return rules.join();
}
