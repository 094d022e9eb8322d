import { Renaming } from '../unify/renaming.js';
import { Counter, Unknown, isGround, keyOf, sizeOf, variablesOf, type Term, type Variable } from '../unify/term.js';
import { linear, tally } from '../unify/sum.js';
import type { Branch } from '../branch.js';
import { certify } from '../certificate.js';
import type { Goal } from '../goal.js';
import { Solver } from '../solver.js';
import type { Table } from '../table.js';
import { holding } from '../template.js';
import { isEndless, useOf } from './guessing.js';
import type { Move } from './moves.js';

/** For each variable of a predicate, in order, its value if an answer settles it. */
type Solution = readonly (Term | undefined)[];

const MOST_REMEMBERED = 50_000;

/** The steps for listing a predicate's solutions, beyond one for each of its marks. */
const STEPS = 1000;

/** So many lists in vain for one use of a predicate, and with none that helped, it is tried ever more seldom. */
const IN_VAIN = 4;

/** What the sampler leaves to the systematic search. Each method yields at every step. */
export class Conditions {
  private readonly table: Table = new Map();
  private readonly solutions = new Map<string, readonly Solution[] | undefined>();
  /** The variables that each predicate had at first. */
  private readonly originals = new WeakMap<Goal, ReadonlySet<Variable>>();
  private readonly vain = new Map<string, number>();

  constructor(
    private readonly branch: Branch,
    private readonly induction: boolean,
  ) {}

  /** Finds a solution of all that waits on the branch, and leaves the branch holding it. */
  *solve(): Generator<void, boolean> {
    if (this.table.size > MOST_REMEMBERED) this.table.clear();
    const solver = new Solver(this.branch, { table: this.table, induction: this.induction });
    for (; ; yield) {
      const status = solver.step();
      if (status === 'answer' || status === 'end') return status === 'answer';
    }
  }

  /** A ground predicate leaves nothing to chance, so one proof will do. */
  *decide(goal: Goal): Generator<void, boolean> {
    const { branch } = this;
    const mark = branch.mark();
    branch.setAside();
    branch.schedule([goal]);
    const holds = yield* this.solve();
    if (holds && branch.records) goal.outcome = { kind: 'proved', proof: certify(branch, goal) };
    branch.undoTo(mark);
    return holds;
  }

  /** A move for each solution of a predicate, which gives it values and schedules it again. Undefined if too many. */
  *movesFor(goal: Goal): Generator<void, Move[] | undefined> {
    const { branch, solutions } = this;
    const { store } = branch;
    const term = branch.termOf(goal);
    const variables = [...variablesOf(term)];
    if (this.isLeftToText(goal, variables)) return undefined;
    const key = keyOf(term, new Map());
    if (!solutions.has(key)) {
      const use = useOf(branch, goal, variables.filter(isEndless));
      const vain = this.vain.get(use) ?? 0;
      this.vain.set(use, vain + 1);
      if (vain > IN_VAIN && !Number.isInteger(Math.log2(vain))) return undefined;
      if (solutions.size > MOST_REMEMBERED) solutions.clear();
      solutions.set(key, yield* this.list(goal, variables, STEPS + Math.min(sizeOf(term), 100 * STEPS)));
      if (solutions.get(key) !== undefined) this.vain.set(use, -Infinity);
    }
    return solutions.get(key)?.map((solution) => ({
      weight: 1,
      make: () => {
        branch.schedule([goal]);
        return solution.every((value, at) => value === undefined || store.unify(asTerm(variables[at]!), value));
      },
    }));
  }

  /** Whether the text is half way through spelling one of the variables, or can soon try every value. */
  private isLeftToText(goal: Goal, variables: readonly Variable[]): boolean {
    const original = this.originals.get(goal) ?? new Set(variables);
    this.originals.set(goal, original);
    if (variables.some((variable) => !original.has(variable))) return true;
    return variables.length === 1 && variables[0] instanceof Unknown && variables[0].language.few !== undefined;
  }

  /** Works on a copy, so that the goals that wait for the variables sleep on. */
  private *list({ site, values }: Goal, variables: Variable[], steps: number): Generator<void, Solution[] | undefined> {
    const { branch } = this;
    const { store } = branch;
    const mark = branch.mark();
    const renaming = new Renaming();
    const { slots } = site.production.head;
    const copies = [];
    for (const slot of site.used) copies[slot] = holding(slots[slot]!, renaming.term(store.resolve([values[slot]!])));
    const wanted = variables.map((variable) => asTerm(renaming.of(variable)));
    branch.setAside();
    branch.schedule([branch.goalAt(site, copies, true)]);
    const solver = new Solver(branch, { table: this.table, induction: this.induction, cautious: true });
    const found = new Map<string, Solution>();
    let complete = false;
    for (; steps > 0; steps--, yield) {
      const status = solver.step();
      complete = status === 'end' && solver.exhausted;
      if (status === 'end') break;
      if (status !== 'answer') continue;
      const solution = wanted.map((term) => store.resolve(term)).map((value) => (isGround(value) ? value : undefined));
      if (solution.every((value) => value === undefined)) break;
      found.set(solution.map((value) => (value === undefined ? ':' : keyOf(value))).join(), solution);
    }
    branch.undoTo(mark);
    return complete ? [...found.values()] : undefined;
  }
}

/** A counter stands as a run of any one mark. */
const asTerm = (variable: Variable): Term => [variable instanceof Counter ? tally('i', linear(0, variable)) : variable];
