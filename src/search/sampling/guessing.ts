import type { Store } from '../unify/store.js';
import { Unknown, variablesOf, type Variable } from '../unify/term.js';
import type { Branch } from '../branch.js';
import type { Goal } from '../goal.js';
import type { Way } from '../ways.js';

/** The variables of a goal that have endlessly many values. A wrong choice among a few is soon put right. */
export function openIn(branch: Branch, goal: Goal): Variable[] {
  return [...variablesOf(branch.termOf(goal))].filter(isEndless);
}

export const isEndless = (variable: Variable): boolean => !(variable instanceof Unknown && variable.language.finite);

/** The variables in a variable's value. Undefined while it is no more than another name for one. */
export function shapeOf(store: Store, variable: Variable): Variable[] | undefined {
  if (variable.value === undefined) return undefined;
  if (variable instanceof Unknown) {
    const value = store.resolve(variable.value);
    return value.length === 1 && value[0] instanceof Unknown ? undefined : [...variablesOf(value)];
  }
  const { count, addends } = store.resolveSum(variable.value);
  return count === 0 && addends.length === 1 && addends[0]!.times === 1 ? undefined : addends.map((a) => a.counter);
}

/** Whether one of the ways would make up a part of a value and leave the rest unknown, which can go on for ever. */
export function guesses(branch: Branch, goal: Goal, ways: readonly Way[]): boolean {
  const { store } = branch;
  const open = [...variablesOf(branch.termOf(goal))];
  const isNew = (variable: Variable): boolean => isEndless(variable) && !open.includes(variable);
  const mark = store.mark();
  return [...new Set(ways.map(({ link }) => link))].some((link) => {
    const guessed = branch.meet(goal, link) && open.some((variable) => shapeOf(store, variable)?.some(isNew));
    store.undoTo(mark);
    return guessed;
  });
}

/** Names a member together with which of its metanotions hold the variables: goals that are alike in this act alike. */
export function useOf({ store }: Branch, { site, values }: Goal, variables: readonly Variable[]): string {
  const holds = (slot: number): boolean => {
    const held = variablesOf(store.resolve([values[slot]!]));
    return variables.some((variable) => held.has(variable));
  };
  return `${site.production.id} ${site.member.offset} ${site.used.filter(holds).join()}`;
}
