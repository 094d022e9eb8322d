/* `derive` and `prove`: rounds of the solver, with more terminals or more effort in each, and their answers in order. */
import { skeletonOf } from '../parse/skeleton.js';
import { isSilent } from '../solve/silence.js';
import { isTerminal } from '../solve/clause.js';
import { Effort } from '../solve/effort.js';
import type { Goal } from '../solve/goal.js';
import { unknownsOf, workingOn, type Query, type QueryOptions, type Theory } from '../solve/query.js';
import type { Answer, Task } from '../solve/search.js';
import { Solver, type Aim, type Ending } from '../solve/solver.js';
import { Stepper } from '../solve/stepper.js';
import { run, type Work } from '../solve/work.js';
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

export class ShortestFirst implements Task {
  exhausted = false;
  solver: Solver | undefined;
  private earlierSteps = 0;
  private readonly seen = new Set<string>();
  /** Answers that wait for simpler ones. */
  private held: Found[] = [];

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
    return this.query.assumptions();
  }

  workingOn(): string {
    return workingOn(this.solver, this.query);
  }

  heldBack(): Iterable<Answer> {
    return this.release(Infinity);
  }

  *run(maxSteps: number): Generator<Answer | undefined, void> {
    for (const theory of this.query.theories()) {
      yield* this.release(Infinity);
      yield* this.search(theory, maxSteps);
      if (this.options.watcher?.branch) break;
    }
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
    const { watcher, maxLength } = options;
    const records = watcher ? 'live' : options.derivations ? 'all' : aim === 'derive' ? 'text' : 'nothing';
    const stepper = watcher?.branch?.stepper ?? new Stepper(program, lemmas, records);
    const listener = watcher?.listener;
    const solver = new Solver(stepper, new Effort(0, FIRST_ROUND), { ownsStore: true, maxLength, listener });
    const root = watcher?.branch?.root ?? stepper.rootOf(call, phrase);
    const agenda = solver.agendaOf(watcher?.branch?.reopen() ?? [root]);
    agenda.length += watcher?.branch?.made ?? 0;
    this.earlierSteps = this.steps;
    [this.solver, solver.maxSteps, solver.length] = [solver, maxSteps - this.earlierSteps, agenda.length];
    watcher?.begin(root, solver);
    const wanted = (): Term[] => (aim === 'prove' ? unknownsOf(root, stepper) : spelledIn(root, stepper));

    const round = (guesses: Aim['guesses'], floor: number): Generator<Answer | undefined, Ending> =>
      this.round(solver.search(agenda, { wanted, shown: wanted, guesses }), root, stepper, floor);

    for (let inVain = 0; ;) {
      const [{ length }, given] = [solver, this.seen.size - this.held.length];
      let [ending, hasLooked] = ['cut off' as Ending, false];
      solver.shortestLeft = Infinity;
      for (const guesses of aim === 'derive' ? (['dive', 'fair'] as const) : (['fair', 'dive'] as const)) {
        if ((ending = yield* round(guesses, aim === 'derive' ? length : -1)) === 'exhausted') break;
        if (aim === 'prove') yield* this.release(Infinity);
        else if (solver.shortestLeft < Infinity && this.seen.size === given && !hasLooked) {
          // The search for shorter sentences may have no end, so a longer one is found to have in hand.
          [solver.length, hasLooked] = [solver.shortestLeft, true];
          yield* round('fair', length);
          solver.length = length;
        }
      }
      if (ending === 'exhausted' && solver.shortestLeft === Infinity) break;
      const next = this.held.reduce((least, { size }) => Math.min(least, size), solver.shortestLeft);
      inVain = ending === 'exhausted' || this.seen.size - this.held.length > given ? 0 : inVain + 1;
      if (ending !== 'exhausted') solver.raiseEffort();
      if (next < Infinity && (ending === 'exhausted' || inVain >= PATIENCE)) {
        solver.length = ending === 'exhausted' ? next : Math.max(next, 2 * length);
        yield* this.release(solver.length);
      }
    }
  }

  /** Answers up to the size `floor` are handed over as they come. */
  private *round(
    work: Work<Ending>,
    root: Goal,
    stepper: Stepper,
    floor: number,
  ): Generator<Answer | undefined, Ending> {
    for (const search = run(work); ; yield) {
      const next = search.next();
      if (next.done) return next.value;
      if (next.value !== 'answer') continue;
      yield* this.collect(root, stepper);
      yield* this.release(floor);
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
