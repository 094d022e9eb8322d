import type { Derivation } from '../../derivation/derivation.js';
import { isGround, type Term } from '../unify/term.js';
import { Branch } from '../branch.js';
import { derivationOf } from '../certificate.js';
import type { CrossReferences } from '../cross-references.js';
import type { Goal } from '../goal.js';
import type { Program } from '../program.js';
import { Solver } from '../solver.js';
import { STEPS_PER_SLICE } from '../solving.js';
import type { Table } from '../table.js';
import { adopt, type Effort, type Pausable } from './conditions.js';
import type { Completion } from './items.js';
import type { Skeleton } from './skeleton.js';
import { stemsFor } from './transitions.js';
import { termAt } from './variant.js';

/** Turns skeletons into derivations: applies their rules, and lets the solver do what is left. */
export class Replay {
  /** Not the parse's own table, whose entries have no proofs. */
  private readonly table: Table = new Map();

  constructor(
    private readonly program: Program,
    private readonly references: CrossReferences,
    private readonly effort: Effort,
  ) {}

  /** `notion` is the query with the answer's values. Undefined if the skeleton does not go with them. */
  *derive(root: Skeleton, notion: readonly Term[]): Pausable<Derivation | undefined> {
    const { program, effort } = this;
    const branch = new Branch(program, true, this.references);
    const query = branch.goalAt(program.root, [], false);
    program.root.used.forEach((slot, at) => branch.store.equate([query.values[slot]!], notion[at]!));
    if (!branch.store.propagate()) return undefined;

    const predicates: Goal[] = [];
    const pending: [Goal, Skeleton][] = [];
    const descend = (goals: readonly Goal[], { children }: Skeleton): void => {
      const below = children.filter((child) => typeof child !== 'string');
      for (const goal of goals.toReversed()) {
        if (goal.silent) predicates.push(goal);
        else pending.push([goal, below.pop()!]);
      }
    };
    descend([query], root);
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const goals = force(branch, ...next);
      if (goals === undefined) return undefined;
      descend(goals, next[1]);
      branch.forget();
      if (++effort.steps % STEPS_PER_SLICE === 0) yield;
    }

    branch.schedule(predicates);
    branch.symbols = undefined;
    const solver = new Solver(branch, { table: this.table, induction: effort.induction, ownsBranch: true });
    for (let status = solver.step(); status !== 'end'; status = solver.step()) {
      if (status === 'answer') return derivationOf(branch, query);
      if (++effort.steps % STEPS_PER_SLICE === 0) yield;
    }
    return undefined;
  }
}

/** Applies a skeleton's rule to its goal. */
function force(
  branch: Branch,
  goal: Goal,
  { completion, production, children }: Skeleton,
): readonly Goal[] | undefined {
  const { store } = branch;
  if (!isGround(branch.termOf(goal))) {
    const known = notionOf(branch, completion);
    if (isGround(known) && !store.unify(branch.termOf(goal), known)) return undefined;
  }
  const link = branch.program.linksOf(goal.site).find(({ head }) => head === production.head);
  const values = link && branch.meet(goal, link);
  if (values === undefined) return undefined;
  const { goals } = branch.expand(goal, production, values);
  if (production.head.rule !== undefined || production.terminals === 0) return goals;
  const spelled = stemsFor(production, children[0] as string).some(({ stem, spells }) => {
    const mark = store.mark();
    if (spells && store.unify([values[0]!], stem)) return true;
    store.undoTo(mark);
    return false;
  });
  return spelled ? goals : undefined;
}

/** The notion that the parse found a piece of text to be. */
function notionOf({ store }: Branch, { call, reply }: Completion): Term {
  const mark = store.mark();
  adopt(store, call.variables, reply);
  const notion = termAt(store, call);
  store.undoTo(mark);
  return notion;
}
