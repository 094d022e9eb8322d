/* `derive` and `prove`: rounds of the solver, with more terminals or more effort in each, and their answers in order. */
import { skeletonOf } from '../parse/skeleton.js';
import { isSilent } from '../solve/silence.js';
import { isTerminal } from '../solve/clause.js';
import { Effort } from '../solve/effort.js';
import type { Goal } from '../solve/goal.js';
import { unknownsOf, workingOn, type Query, type QueryOptions } from '../solve/query.js';
import type { Theory } from '../solve/theory.js';
import type { Answer, Job } from '../solve/search.js';
import { Solver, type Ending } from '../solve/solver.js';
import { Stepper } from '../solve/stepper.js';
import { run, type Signal, type Work } from '../solve/work.js';
import { tick } from '../source/meter.js';
import type { Term } from '../unify/term.js';
import { sentenceFound, valuesFound, type Found } from './found.js';
import { openPhrase } from './open-phrase.js';

export interface DeriveOptions extends QueryOptions {
  /** The most terminals that a sentence may have. */
  readonly maxLength?: number;
}

/** The steps of the first round. */
export const FIRST_ROUND = 256;
/** How many rounds in a row may fail to end the search for shorter sentences, before longer ones have their turn. */
const PATIENCE = 3;

export class ShortestFirst implements Job {
  exhausted = false;
  solver: Solver | undefined;
  private earlierSteps = 0;
  private readonly seen = new Set<string>();
  /** Answers that wait for simpler ones. */
  private held: Found[] = [];
  /** How many answers had been given when this round began, and whether it has looked for a longer one. */
  private given = 0;
  private hasLooked = false;

  constructor(
    private readonly query: Query,
    private readonly aim: 'derive' | 'prove',
    private readonly options: DeriveOptions,
    /** Whoever gives this takes the answers as they are found. */
    private readonly hold: (found: Found) => void = (found) => this.held.push(found),
  ) {}

  get steps(): number {
    return this.earlierSteps + (this.solver?.steps ?? 0);
  }

  get assumptions(): readonly string[] {
    return [...(this.solver?.stepper.assumed ?? [])];
  }

  workingOn(): string {
    return workingOn(this.solver, this.query);
  }

  heldBack(): Iterable<Answer> {
    return this.release(Infinity);
  }

  *run(maxSteps: number): Generator<Answer | undefined, void> {
    const hasty = this.options.watcher?.branch ? undefined : this.query.hasty();
    if (hasty) {
      yield* this.search(hasty, maxSteps);
      yield* this.release(Infinity);
      [this.earlierSteps, this.solver] = [this.steps, undefined];
    }
    yield* this.search(this.query.theory(), maxSteps - this.earlierSteps);
    // It is known to be all before the last answer is handed over, as that may be the last that is asked for.
    this.held.sort((a, b) => a.size - b.size).reverse();
    for (let found; (found = this.held.pop()); yield found.answer()) this.exhausted = this.held.length === 0;
    this.exhausted = true;
  }

  /** Ends only once it has found all answers. */
  private *search({ program, lemmas }: Theory, maxSteps: number): Generator<Answer | undefined, void> {
    const { aim, options } = this;
    const call = program.callOf(this.query.notion);
    const isText = call !== undefined && aim === 'derive' && !isSilent(call.procedure, program);
    const phrase = isText ? openPhrase(skeletonOf(program, call.procedure).start) : undefined;
    if (call === undefined) return;
    const { watcher, maxLength, schedule } = options;
    const records = watcher ? 'live' : options.derivations ? 'all' : aim === 'derive' ? 'text' : 'nothing';
    const stepper = watcher?.branch?.stepper ?? new Stepper(program, lemmas, records);
    const listener = watcher?.listener;
    const solver = new Solver(stepper, new Effort(0, FIRST_ROUND), { ownsStore: true, maxLength, listener, schedule });
    const root = watcher?.branch?.root ?? stepper.rootOf(call, phrase);
    const agenda = solver.agendaOf(watcher?.branch?.reopen() ?? [root]);
    agenda.length += watcher?.branch?.made ?? 0;
    [this.solver, solver.maxSteps, solver.length] = [solver, maxSteps, agenda.length];
    watcher?.begin(root, solver);
    const wanted = (): Term[] => (aim === 'prove' ? unknownsOf(root, stepper) : spelledIn(root, stepper));
    const sought = { wanted, shown: wanted };

    let [inVain, horizon] = [0, 0];
    const nextLength = (): number => this.held.reduce((least, { size }) => Math.min(least, size), solver.shortestLeft);
    // Each turn of this loop ends when all sentences up to some length have been found.
    for (yield* this.beginRound(solver.length); ; inVain = 0) {
      const rounds = solver.deepen(agenda, sought, aim === 'derive' ? ['dive', 'fair'] : ['fair', 'dive']);
      for (const signal of this.collecting(rounds, root, stepper, () => (aim === 'derive' ? solver.length : -1))) {
        const { length } = solver;
        if (typeof signal !== 'string') yield signal;
        else if (signal === 'round') {
          inVain = this.seen.size - this.held.length > this.given ? 0 : inVain + 1;
          yield* this.beginRound(
            inVain >= PATIENCE && nextLength() < Infinity ? Math.max(nextLength(), 2 * length, horizon) : length,
          );
        } else if (aim === 'prove') yield* this.release(Infinity);
        else if (
          solver.shortestLeft < Infinity &&
          this.seen.size - this.held.length === this.given &&
          !this.hasLooked
        ) {
          // The search for shorter sentences may have no end, so ever longer ones are found to have in hand.
          horizon = Math.max(solver.shortestLeft, horizon + 1);
          [solver.length, this.hasLooked] = [horizon, true];
          const look = solver.search(agenda, { ...sought, guesses: 'fair' });
          yield* this.collecting(look, root, stepper, () => length) as Iterable<Answer | undefined>;
          solver.length = length;
        }
      }
      if (solver.shortestLeft === Infinity) return;
      yield* this.beginRound(nextLength());
    }
  }

  private *beginRound(length: number): Generator<Answer, void> {
    Object.assign(this.solver!, { length, shortestLeft: Infinity });
    yield* this.release(this.aim === 'derive' ? length : -1);
    [this.given, this.hasLooked] = [this.seen.size - this.held.length, false];
  }

  /** Runs a search, and keeps its answers. Those up to the size `floor` are handed over as they come. */
  private *collecting(
    work: Work<Ending>,
    root: Goal,
    stepper: Stepper,
    floor: () => number,
  ): Generator<Answer | Signal | undefined, void> {
    for (const signal of run(work)) {
      if (signal === 'answer') {
        yield* this.collect(root, stepper);
        yield* this.release(floor());
      }
      yield signal === 'cut off' || signal === 'round' ? signal : undefined;
    }
  }

  private *collect(root: Goal, stepper: Stepper): Generator<undefined, void> {
    const { aim, options, seen } = this;
    const found = yield* (aim === 'prove' ? valuesFound : sentenceFound)(root, stepper, this.query, options, seen);
    if (found === undefined || (aim === 'derive' && found.size > (options.maxLength ?? Infinity))) return;
    seen.add(found.key);
    options.watcher?.found(found.text, found.bindings);
    this.hold(found);
  }

  private *release(size: number): Generator<Answer, void> {
    if (!this.held.some((found) => found.size <= size)) return;
    this.held.sort((a, b) => a.size - b.size).reverse();
    while ((this.held.at(-1)?.size ?? NaN) <= size) yield this.held.pop()!.answer();
    this.held.reverse();
  }
}

/** The values that the terminals below a goal are spelled by, and the numbers of rounds that make terminals. */
export function spelledIn(root: Goal, stepper: Stepper): Term[] {
  const terms: Term[] = [];
  for (const stack = [root]; stack.length > 0; tick()) {
    const { phrase, proof } = stack.pop()!;
    if (phrase === undefined) continue;
    if (proof?.kind === 'same') stack.push(proof.goal);
    else if (proof?.kind === 'rounds') {
      terms.push(proof.more);
      stack.push(proof.rest, proof.body);
    } else if (proof?.kind === 'rule') {
      if (isTerminal(proof.link.clause)) terms.push(...stepper.valuesOf(proof.link, proof.registers));
      for (let at = proof.children.length; at-- > 0;) stack.push(proof.children[at]!);
    }
  }
  return terms;
}
