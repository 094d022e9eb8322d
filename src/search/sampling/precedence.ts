import type { Variable } from '../unify/term.js';
import type { Branch } from '../branch.js';
import type { Goal } from '../goal.js';
import { waysOf } from '../ways.js';
import { guesses, openIn, shapeOf, useOf } from './guessing.js';

/** How many rules down, and at how many goals, a look goes. */
const DEPTH = 4;
const LOOKS = 200;

/** Which member of an alternative to produce first. Declarations go before statements, wherever they stand. */
export class Precedence {
  /** By member, and by which of its metanotions are in question. */
  private readonly depths = new Map<string, number>();
  private looks = 0;

  constructor(private readonly branch: Branch) {}

  /** The place of the first goal, unless it would only pass on an unknown that another gives a shape to. */
  first(goals: readonly Goal[]): number {
    const open = goals.length === 1 ? [] : openIn(this.branch, goals[0]!);
    if (open.length === 0) return 0;
    const goesBefore = (other: Goal, at: number): boolean => {
      const shared = at === 0 ? [] : openIn(this.branch, other).filter((variable) => open.includes(variable));
      return shared.length > 0 && this.depthOf(other, shared) < this.depthOf(goals[0]!, shared);
    };
    return Math.max(0, goals.findIndex(goesBefore));
  }

  /** How many rules must be applied to a goal before one of the variables takes shape. */
  private depthOf(goal: Goal, variables: readonly Variable[]): number {
    const key = useOf(this.branch, goal, variables);
    if (!this.depths.has(key)) {
      let depth = 1;
      for (this.looks = 0; depth <= DEPTH && !this.shapes(goal, variables, depth);) depth++;
      this.depths.set(key, depth);
    }
    return this.depths.get(key)!;
  }

  /** A predicate that need not guess is run at once, so its rules add no depth. */
  private shapes(goal: Goal, variables: readonly Variable[], depth: number): boolean {
    if ((depth === 0 && !goal.silent) || this.looks++ > LOOKS) return false;
    const { branch } = this;
    const ways = waysOf(branch, goal).filter(({ fits }) => fits > 0);
    if (goal.silent && guesses(branch, goal, ways)) return false;
    // One that fails here would have given a shape in another place.
    if (goal.silent && ways.length === 0) return openIn(branch, goal).some((variable) => variables.includes(variable));
    const mark = branch.mark();
    const shapesBelow = (member: Goal): boolean => this.shapes(member, variables, Math.max(0, depth - 1));
    return ways.some(({ link, production }) => {
      const values = branch.meet(goal, link);
      const shaped =
        values !== undefined &&
        (variables.some((variable) => shapeOf(branch.store, variable)) ||
          branch.expand(goal, production, values).goals.some(shapesBelow));
      branch.undoTo(mark);
      return shaped;
    });
  }
}
