/*
 * When several predicates wait, their numbers of ways say little about which of them is ready: a predicate may compute
 * its unknowns in a thousand choices, while its neighbour starts guessing them in two. So each is tried by itself.
 * One that ends with a few ground answers is a finite choice, and is known as such for all its variants.
 */
import { isGround, keyOf, variablesOf, type Term, type Variable } from './unify/term.js';
import { Branch, type Wait } from './branch.js';
import { certify } from './certificate.js';
import type { Goal } from './goal.js';
import type { Solver } from './solver.js';
import type { Table } from './table.js';
import { detached, termFor } from './template.js';

const MOST_ANSWERS = 64;
const MOST_STEPS = 100_000;

/** Trials hold trials of their own, up to this depth. */
const DEEPEST = 8;

/** A loop may have left hundreds of goals from one member, and they must not crowd out the others. */
const AT_ONCE = 12;
const ALIKE_AT_ONCE = 2;

/** A goal with all its answers. Each has a result for each of the variables. */
export interface Answered extends Result {
  readonly wait: Wait;
  readonly variables: readonly Variable[];
}

interface Result {
  readonly answers: readonly (readonly Term[])[];
  /** False if oblique unifiers, which a trial does not follow, may lead to more. */
  readonly complete: boolean;
}

interface Trial {
  readonly key: string;
  readonly solver: Solver;
  readonly goal: Goal;
  readonly results: readonly Term[];
  readonly answers: Map<string, Term[]>;
}

export class Trials {
  work = 0;
  /** They take turns, the better ranked more often, until one turns out to be ready. */
  private running: Trial[] = [];

  constructor(
    private readonly table: Table,
    private readonly solverFor: (branch: Branch, table: Table, trials: Trials) => Solver,
    private readonly known: Map<string, Result | 'unready'> = new Map(),
    private readonly depth: number = 0,
  ) {}

  get areRunning(): boolean {
    return this.running.length > 0;
  }

  /** A goal that is known to be a finite choice. If there is none, starts trials of those not yet tried. */
  findAnswered(outer: Branch, waits: readonly Wait[]): Answered | undefined {
    const untried = new Map<string, Goal>();
    let best: Answered | undefined;
    for (const wait of waits) {
      const term = outer.termOf(wait.goal);
      const key = keyOf(term, new Map());
      const result = this.known.get(key);
      if (result === 'unready' || isGround(term)) continue;
      if (result === undefined) {
        const alike = [...untried.values()].filter(({ site }) => site === wait.goal.site);
        if (untried.size < AT_ONCE && alike.length < ALIKE_AT_ONCE) untried.set(key, wait.goal);
      } else if (result.answers.length < (best?.answers.length ?? Infinity))
        best = { wait, variables: [...variablesOf(term)], ...result };
    }
    if (best === undefined && this.depth < DEEPEST)
      this.running = [...untried].map(([key, goal]) => this.start(outer, goal, key));
    return best;
  }

  step(): void {
    const due = ({ solver }: Trial, rank: number): number => (solver.work + 1) * (rank + 1);
    const trial =
      this.running[
        this.running.reduce((next, each, rank, all) => (due(each, rank) < due(all[next]!, next) ? rank : next), 0)
      ]!;
    const before = trial.solver.work;
    const result = this.advance(trial);
    this.work += trial.solver.work - before;
    if (result === undefined) return;
    this.known.set(trial.key, result);
    this.running = result === 'unready' ? this.running.filter((other) => other !== trial) : [];
  }

  private advance({ solver, goal, results, answers }: Trial): Result | 'unready' | undefined {
    const { branch } = solver;
    const status = solver.step();
    if (solver.gaveUp || solver.steps > MOST_STEPS) return 'unready';
    if (status === 'answer') {
      const answer = results.map((result) => branch.store.resolve(result));
      if (
        !answer.every(isGround) ||
        branch.store.waiting().length > 0 ||
        answers.set(answer.map((result) => keyOf(result)).join(), answer).size > MOST_ANSWERS
      )
        return 'unready';
      this.table.set(keyOf(branch.termOf(goal)), branch.records ? certify(branch, goal) : 'proved');
    }
    return status === 'end' ? { answers: [...answers.values()], complete: solver.exhausted } : undefined;
  }

  private start(outer: Branch, { site, values }: Goal, key: string): Trial {
    const branch = new Branch(outer.program, outer.records, outer.references);
    const goal = branch.goalAt(site, detached(outer.store, site, values), true);
    branch.schedule([goal]);
    const solver = this.solverFor(
      branch,
      this.table,
      new Trials(this.table, this.solverFor, this.known, this.depth + 1),
    );
    return { key, solver, goal, results: [...variablesOf(branch.termOf(goal))].map(termFor), answers: new Map() };
  }
}
