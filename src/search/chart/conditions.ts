import type { Store } from '../unify/store.js';
import { Unknown, isGround, keyOf, variablesOf, type Term, type Variable } from '../unify/term.js';
import type { Branch } from '../branch.js';
import { equalityOf, unifySides } from '../equalities.js';
import { Goal, NO_LINEAGE } from '../goal.js';
import { hasKnownMarks } from '../ranking.js';
import { Solver, stepsToDerive, type Status } from '../solver.js';
import { STEPS_PER_SLICE } from '../solving.js';
import type { Table } from '../table.js';
import { bindResult } from '../template.js';
import { waysOf } from '../ways.js';
import { Variants, resultsOf, type Call, type Reply, type Solutions } from './states.js';
import { Variant, type Instance, type Proviso } from './variant.js';

/** Work that lets the search pause now and then. */
export type Pausable<T> = Generator<undefined, T>;

/** What all parts of one parse share. */
export interface Effort {
  steps: number;
  focus: Instance | undefined;
  readonly table: Table;
  readonly induction: boolean;
}

/** A predicate that needs more than this, or has more solutions, waits: in the end it is solved whatever it takes. */
const MOST_WORK = { ground: 20_000_000, blind: 5000, perMark: 800, hurried: 300 };
const MOST_SOLUTIONS = 4;

/** In a hurry, a member gets its full share of work until it has been unready this often in a row. */
const MOST_TRIES = 2;

/** Solves predicates by themselves, if they are ready. */
export class Conditions {
  isHurried = false;
  /** By member, and which of its slots are known. */
  private readonly tries = new Map<string, number>();

  constructor(
    /** It has no goals, and is always left as it was. */
    private readonly branch: Branch,
    /** Whether to take no predicate for an equality. */
    private readonly literal: boolean,
    private readonly effort: Effort,
  ) {}

  *solve(call: Call): Pausable<Solutions> {
    const { branch } = this;
    const { site, values } = call;
    this.effort.focus = call;
    if (call.variables.length === 0) return yield* this.search(call, MOST_WORK.ground);
    const presumed = this.literal ? undefined : this.presume(call);
    if (presumed !== undefined) return presumed;

    const known = site.used.map((slot) => isGround(branch.store.resolve([values[slot]!])));
    const kind = `${site.production.id} ${site.member.offset} ${known.join()}`;
    const tries = this.tries.get(kind) ?? 0;
    if (this.isHurried && tries >= MOST_TRIES) return yield* this.search(call, MOST_WORK.hurried);
    const work = MOST_WORK.blind + (hasKnownMarks(branch, call) ? MOST_WORK.perMark * call.size : 0);
    const solutions = yield* this.search(call, work);
    this.tries.set(kind, solutions === 'unready' ? tries + 1 : 0);
    return solutions;
  }

  /** What follows if a predicate that behaves as an equality is one. */
  private presume(call: Call): Solutions | undefined {
    const { branch } = this;
    const { store } = branch;
    const goal = new Goal(call.site, call.values, true, undefined, NO_LINEAGE);
    const equality = equalityOf(branch, goal, waysOf(branch, goal), stepsToDerive);
    if (equality === undefined || equality.nests) return undefined;
    const mark = store.mark();
    const key = (): string => keyOf(branch.termOf(goal), new Map());
    const before = key();
    const holds = unifySides(branch, goal, equality);
    const teaches = !holds || key() !== before;
    const replies = holds
      ? [new Variants(store).reply(resultsOf(call), { conditions: [], constraints: store.waiting() })]
      : [];
    store.undoTo(mark);
    return teaches ? { replies, complete: false, presumed: true } : 'unready';
  }

  private *search(call: Call, work: number): Pausable<Solutions> {
    const { branch, effort, literal } = this;
    const { store } = branch;
    const mark = branch.mark();
    branch.schedule([branch.goalAt(call.site, call.values, true)]);
    const solver = new Solver(branch, { table: effort.table, induction: effort.induction, cautious: true, literal });
    const variants = new Variants(store);
    const results = resultsOf(call);
    const replies = new Set<Reply>();
    const budget = solver.work + work;
    let ready = true;
    for (let taken = 1, status: Status = 'going'; ready && status !== 'end'; taken++) {
      status = solver.step();
      effort.steps++;
      if (status === 'answer') {
        const constraints = store.waiting();
        replies.add(variants.reply(results, { conditions: [], constraints }));
        // A solution that is vaguer than the question only moves the question into the unknowns.
        const vaguer =
          countUnbounded(variablesOf(results.flatMap((result): Term => store.resolve(result)))) >
          countUnbounded(call.variables);
        ready = !vaguer && replies.size <= MOST_SOLUTIONS && constraints.every(({ kind }) => kind !== 'equation');
      }
      ready &&= !solver.gaveUp && solver.work < budget;
      if (taken % STEPS_PER_SLICE === 0) yield;
    }
    branch.undoTo(mark);
    return ready ? { replies: [...replies], complete: solver.exhausted } : 'unready';
  }
}

export function countUnbounded(variables: Iterable<Variable>): number {
  return [...variables].filter((variable) => !(variable instanceof Unknown && variable.language.finite)).length;
}

/** Gives the variables of a call the values of a reply, and posts its constraints. Returns its conditions. */
export function adopt(store: Store, variables: Iterable<Variable>, reply: Reply): Proviso['conditions'] {
  const copy = new Variant(store);
  [...variables].forEach((variable, at) => bindResult(store, variable, copy.term(reply.results[at]!)));
  const { conditions, constraints } = copy.proviso(reply.proviso);
  for (const constraint of constraints) store.post(constraint);
  return conditions;
}
