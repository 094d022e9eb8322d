import { OutOfReach } from '../meta/out-of-reach.js';
import { takeCut } from './unify/equation.js';
import { isGround, type Term } from './unify/term.js';
import { Backtracker, type BacktrackerOptions, type Status } from './backtracker.js';
import type { Branch, Opening, Wait } from './branch.js';
import {
  answersOf,
  cutsOf,
  select,
  selectForConstraints,
  selectForEqualities,
  smallChoiceFor,
  valuesOf,
  voicesOf,
  type Option,
  type Selection,
} from './choice.js';
import { hasBadDebt, isDetour } from './detour.js';
import { equalityOf, twinsOf, unifySides, type Equality, type Prover } from './equalities.js';
import { Goal, descend, type Lineage } from './goal.js';
import { Inducer } from './induction.js';
import type { Production } from './program.js';
import { rankAll, worthTrying } from './ranking.js';
import type { Reading } from './reading.js';
import { Reckoner } from './reckoning/reckoner.js';
import { sift, siftCuts } from './sift.js';
import { bindResult, type Substitution } from './template.js';
import { Trials } from './trials.js';
import { evidentEquation, meetAsBefore, waysOf, type Way } from './ways.js';

export type { Status };

export interface SolverOptions extends BacktrackerOptions {
  readonly induction: boolean;
  /** Takes no predicate for an equality. */
  readonly literal?: boolean;
  readonly maxTerminals?: number | undefined;
  /** Terms whose every value makes an answer of its own. */
  readonly wanted?: Term;
  /** The sentence that must be derived. */
  readonly reading?: Reading | undefined;
}

const isPlain = ([way, other]: readonly Way[]): boolean =>
  way === undefined || (other === undefined && way.fits === 1 && !way.loose);

export const stepsToDerive: Prover = (branch, most) => {
  const solver = new Solver(branch, { table: new Map(), induction: false, ownsBranch: true, literal: true });
  for (let status = solver.step(); status !== 'end' && solver.steps <= most; status = solver.step())
    if (status === 'answer') return solver.steps;
  return Infinity;
};

/** Derives the goals of a branch a step at a time: first all that leave no choice, then the most promising choice. */
export class Solver {
  /** Whether a cautious search has ended because it would have had to speculate. */
  gaveUp = false;
  private readonly backtracker: Backtracker;
  private readonly inducer: Inducer | undefined;
  private readonly trials: Trials;
  private readonly reckoner: Reckoner | undefined;

  constructor(
    readonly branch: Branch,
    private readonly options: SolverOptions,
    trials?: Trials,
  ) {
    const { induction, listener } = options;
    // A trial is not watched, so what it proves must not be taken as known by a search that is.
    this.trials =
      trials ??
      new Trials(
        listener ? new Map() : options.table,
        (inner, table, own) => new Solver(inner, { table, induction, cautious: true, ownsBranch: true }, own),
      );
    this.backtracker = new Backtracker(branch, options);
    this.inducer = options.induction ? new Inducer(branch, options.table) : undefined;
    this.reckoner = branch.records || listener ? undefined : new Reckoner(branch);
  }

  get steps(): number {
    return this.backtracker.steps + (this.reckoner?.steps ?? 0);
  }

  /** Whether every answer has been given. */
  get exhausted(): boolean {
    return !this.gaveUp && this.backtracker.exhausted;
  }

  /** The goal that was looked at last. */
  get focus(): Goal | undefined {
    return this.backtracker.focus;
  }

  /** No answer that the last round missed has fewer terminals. */
  get shortestMissed(): number {
    return this.backtracker.shortestMissed;
  }

  /** Steps differ a hundredfold in what they cost. This counts them at about their worth. */
  get work(): number {
    return 10 * this.backtracker.steps + (this.reckoner?.steps ?? 0) + this.branch.store.work + this.trials.work;
  }

  /** The sum of the costs of the choices on this branch. */
  get cost(): number {
    return this.backtracker.course.cost;
  }

  step(): Status {
    const { backtracker } = this;
    if (this.gaveUp) return 'end';
    if (this.trials.areRunning) {
      backtracker.steps++;
      this.trials.step();
      return 'going';
    }
    try {
      if (this.reckoner?.goal !== undefined) return this.reckon(this.reckoner, this.reckoner.goal);
      if (backtracker.failed) {
        const next = backtracker.backtrack();
        if (typeof next === 'string') return next;
        this.take(next);
        return 'going';
      }
      backtracker.stepOn();
      return backtracker.failed ? 'going' : this.advance();
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
      backtracker.abandon('reach');
      return 'going';
    }
  }

  private advance(): Status {
    if (this.options.reading !== undefined && !this.readOn(this.options.reading)) return 'going';
    const work = this.branch.next();
    if (work instanceof Goal) this.visit(work);
    else if (work !== undefined) this.open(work);
    else {
      const waits = this.branch.waiting();
      if (waits.length === 0) return this.conclude();
      this.choose(waits);
    }
    return 'going';
  }

  /** False if the text refutes the branch, or leaves a choice. */
  private readOn(reading: Reading): boolean {
    if (this.backtracker.inSubproblem) return true;
    const { offset } = reading;
    const obstacle = reading.read();
    // A text has an end, so the choices that have read some of it need not count against the round.
    if (reading.offset > offset) this.backtracker.course.cost = 0;
    if (Array.isArray(obstacle)) this.backtracker.fork(obstacle);
    else if (obstacle !== undefined) {
      this.backtracker.failed = true;
      this.options.listener?.({ kind: 'misread', ...obstacle });
    }
    return obstacle === undefined;
  }

  private visit(goal: Goal): void {
    this.backtracker.focus = goal;
    if (goal.silent && !this.branch.isPlainlyOpen(goal)) {
      if (this.backtracker.course.lastCalls > 0 && this.branch.isBare) this.backtracker.course.lastCalls--;
      else {
        const term = this.branch.termOf(goal);
        if (isGround(term) && !this.backtracker.openSubproblem(goal, term)) return;
      }
    }
    if (!this.reckoner?.start(goal, this.backtracker.steps)) this.deriveFrom(goal);
  }

  private reckon(reckoner: Reckoner, goal: Goal): Status {
    const result = reckoner.step();
    if (result === 'unsure') this.deriveFrom(goal);
    else if (result === 'refuted') this.backtracker.refute(goal, 'no way');
    else if (result === 'proved' && !this.branch.store.propagate()) this.backtracker.refute(goal, 'clash');
    return 'going';
  }

  private deriveFrom(goal: Goal): void {
    const checks = this.checksDetour;
    if (checks && (this.closesDetour(goal) || this.givesWay(goal))) return;
    const values = this.inducer?.isDue(goal) || checks ? undefined : meetAsBefore(this.branch, goal);
    if (values === undefined) this.proceed(goal, waysOf(this.branch, goal), false);
    else this.expand(goal, goal.site.usual!.head.productions[0]!, values, goal.lineage, undefined);
  }

  /** Now and then. The periods are primes, so that no short cycle of goals can always slip between two checks. */
  private get checksDetour(): boolean {
    const { length } = this.backtracker.course;
    return length % (length < 1000 ? 61 : 1021) === 0;
  }

  /** A long loop that an unknown keeps from induction waits, if a small choice elsewhere may settle that unknown. */
  private givesWay(goal: Goal): boolean {
    const choice = this.inducer && smallChoiceFor(this.branch, goal);
    const ways = choice && waysOf(this.branch, goal);
    if (ways?.length !== 1) return false;
    this.wait(goal, ways, false);
    this.backtracker.fork(choice!);
    return true;
  }

  private proceed(goal: Goal, ways: readonly Way[], sifted: boolean): void {
    const [way] = ways;
    if (way === undefined) return this.backtracker.refute(goal, 'no way');
    const equality = this.equalityOf(goal, ways);
    if (equality !== undefined || !isPlain(ways)) this.wait(goal, ways, sifted, equality);
    else if (!this.induce(goal)) {
      const { head } = way.link;
      goal.site.usual = !sifted && head.productions.length === 1 && !twinsOf(head) ? way.link : undefined;
      this.apply(
        goal,
        way,
        this.checksDetour ? descend(goal, this.branch, undefined, 0, goal.lineage.staleness) : goal.lineage,
      );
    }
  }

  private wait(goal: Goal, ways: readonly Way[], sifted: boolean, equality?: Equality): void {
    this.branch.wait(goal, ways, sifted, equality);
    this.options.listener?.({ kind: 'wait', goal, ways });
  }

  private equalityOf(goal: Goal, ways: readonly Way[]): Equality | undefined {
    return this.options.literal ? undefined : equalityOf(this.branch, goal, ways, stepsToDerive);
  }

  private induce(goal: Goal): boolean {
    if (this.options.reading !== undefined && !goal.silent) return false;
    const leap = this.inducer?.leap(goal);
    if (leap === undefined) return false;
    this.reckoner?.retire();
    if (leap === 'endless') this.backtracker.refute(goal, 'endless');
    else if (leap === 'clash') this.backtracker.refute(goal, 'clash');
    else if (this.isTooLong()) this.backtracker.refute(goal, 'too long');
    else this.options.listener?.({ kind: 'induce', goal, induction: leap });
    return true;
  }

  private apply(goal: Goal, { link, production }: Way, lineage: Lineage, shrinks = false): void {
    const { branch } = this;
    const { store } = branch;
    const held = store.held;
    const values = branch.meet(goal, link);
    if (values === undefined) return this.backtracker.refute(goal, 'clash');
    const { unification } = store;
    const undivided = store.held !== held && evidentEquation(store, unification) !== undefined;
    this.expand(goal, production, values, lineage, undivided ? { unification, shrinks } : undefined);
  }

  private expand(
    goal: Goal,
    production: Production,
    values: Substitution,
    lineage: Lineage,
    opening: Omit<Opening, 'goals'> | undefined,
  ): void {
    const expansion = this.branch.expand(goal, production, values, lineage);
    if (this.isTooLong()) return this.backtracker.refute(goal, 'too long');
    this.options.reading?.note(goal, expansion);
    this.branch.schedule(opening === undefined ? expansion.goals : [{ ...opening, goals: expansion.goals }]);
    this.options.listener?.({ kind: 'expand', goal, expansion });
  }

  private isTooLong(): boolean {
    return this.branch.terminals > (this.options.maxTerminals ?? Number.MAX_VALUE);
  }

  /** Cuts the equations that a head has left, before any member starts. */
  private open(opening: Opening): void {
    const { branch } = this;
    const equation = evidentEquation(branch.store, opening.unification);
    if (equation === undefined) return branch.schedule(opening.goals);
    const cuts = siftCuts(branch, equation, opening.goals, this.options.table);
    if (cuts.aligned.length + cuts.oblique.length === 0)
      return this.backtracker.refute(opening.goals[0]?.parent ?? this.backtracker.focus!, 'no way');
    branch.schedule([opening]);
    this.backtracker.fork(cutsOf(equation, cuts).map((option) => ({ ...option, shrinks: opening.shrinks })));
  }

  /** Every goal has several ways on. A closer look may still find one that has not. */
  private choose(waits: readonly Wait[]): void {
    const { branch } = this;
    const equalities = waits.filter(({ equality }) => equality !== undefined);
    // An equivalence is taken for an equality only when no other goal is left to decide its sides.
    const fresh = equalities.filter(({ goal }) => !goal.equated);
    const flat = fresh.filter(({ equality }) => !equality!.nests);
    if (flat.length > 0 || equalities.length === waits.length)
      return this.commit(selectForEqualities(branch, flat.length > 0 ? flat : equalities));
    const sifted: Wait[] = [];
    for (const wait of waits) {
      if (wait.equality !== undefined) continue;
      if (wait.sifted) {
        sifted.push(wait);
        continue;
      }
      const { goal } = wait;
      this.backtracker.focus = goal;
      branch.store.release(wait);
      if (this.closesDetour(goal)) return;
      const ways = sift(branch, goal, wait.ways, this.options.table);
      if (ways.length > 0) this.options.listener?.({ kind: 'sift', goal, ways: wait.ways, left: ways });
      if (isPlain(ways) || this.equalityOf(goal, ways)) return this.proceed(goal, ways, true);
      sifted.push(branch.wait(goal, ways, true));
    }
    if (hasBadDebt(branch, this.options.maxTerminals ?? Infinity))
      return this.backtracker.refute(sifted[0]!.goal, 'loop');
    const ranked = rankAll(branch, this.options.reading?.narrow(sifted) ?? sifted);
    const answered = this.trials.findAnswered(branch, worthTrying(ranked));
    if (this.trials.areRunning) return;
    // Whoever watches wants to see why a goal has no answer.
    const shown = this.options.listener !== undefined && answered?.answers.length === 0;
    const best = ranked.find(({ wait }) => wait === answered?.wait) ?? ranked[0]!;
    const voices = this.options.maxTerminals === undefined || this.options.reading ? undefined : voicesOf(branch, best);
    if (voices !== undefined) this.backtracker.fork(voices);
    else if (answered !== undefined && !shown) this.backtracker.fork(answersOf(answered, best));
    else {
      const selection = select(branch, best);
      this.commit(selection.speculative && fresh.length > 0 ? selectForEqualities(branch, fresh) : selection);
    }
  }

  private commit({ choice, speculative }: Selection): void {
    if (speculative && this.isCautious) this.gaveUp = true;
    else this.backtracker.fork(choice);
  }

  private closesDetour(goal: Goal): boolean {
    const closes = isDetour(this.branch, goal, this.options.maxTerminals ?? Infinity);
    if (closes) this.backtracker.refute(goal, 'loop');
    return closes;
  }

  /** No goal is left. */
  private conclude(): Status {
    const { branch, backtracker, options } = this;
    const constraints = branch.store.waiting();
    if (backtracker.course.doomedAt !== undefined) backtracker.abandon('length');
    else if (constraints.length > 0 && !this.isCautious)
      backtracker.fork(selectForConstraints(branch.store, constraints).choice);
    else if (backtracker.inSubproblem) backtracker.closeSubproblem();
    else {
      const [variable] = branch.unknownsShown(options.wanted ?? []);
      if (variable === undefined) return backtracker.answer() ? 'answer' : 'going';
      backtracker.fork(valuesOf(variable));
    }
    return 'going';
  }

  /** A ground subproblem is solved in full, whoever asks. */
  private get isCautious(): boolean {
    return this.options.cautious === true && !this.backtracker.inSubproblem;
  }

  private take(option: Option): void {
    const { store } = this.branch;
    if (option.kind === 'way') {
      store.release(option.wait);
      this.backtracker.focus = option.wait.goal;
      return this.apply(option.wait.goal, option.way, option.lineage, option.shrinks);
    }
    if (option.kind === 'sameness') {
      const { goal, equality } = option.wait;
      store.release(option.wait);
      this.branch.equate(goal);
      if (!unifySides(this.branch, goal, equality!)) this.backtracker.refute(undefined, 'clash');
      return;
    }
    if (option.kind === 'voice') {
      if (!option.silent) return this.branch.charge([option.wait.goal]);
      store.release(option.wait);
      return this.branch.silence(option.wait.goal);
    }
    if (option.kind === 'value') store.bind(option.unknown, option.value);
    else if (option.kind === 'spelling') store.equate(option.term, option.value);
    else if (option.kind === 'answer')
      option.variables.forEach((variable, at) => bindResult(store, variable, option.results[at]!));
    else if (option.kind === 'count') store.bindCounter(option.counter, option.value);
    const holds = option.kind === 'cut' ? takeCut(store, option.equation, option.cut) : store.propagate();
    if (!holds) this.backtracker.refute(undefined, 'clash');
  }
}
