import { keyOf } from './unify/term.js';
import type { Branch } from './branch.js';
import type { Expansion, Goal } from './goal.js';

/** How many goals above one are compared with it. */
const REACH = 100;

/** Whether a goal is the very same as one above it, unknowns and all, so that a shorter derivation must exist. */
export function isDetour(branch: Branch, goal: Goal, maxTerminals: number): boolean {
  if (!goal.silent) return repeatsText(branch, goal, maxTerminals);
  // What is found in a subproblem is tabled, so it must not depend on the goals outside.
  const alike = goal.lineage.choices.filter(
    ({ site, silent, scope }) => silent && site === goal.site && scope === branch.scope,
  );
  return alike.some((above) => keyOf(branch.termOf(above)) === keyOf(branch.termOf(goal)));
}

/**
 * If only predicates stand beside the path between two such goals that make text, the repeat adds nothing. Otherwise
 * the goals beside it owe a terminal, so there is a limit to how often it can occur.
 */
function repeatsText(branch: Branch, goal: Goal, maxTerminals: number): boolean {
  let key: string | undefined;
  let repeats = 0;
  const debtors: Goal[] = [];
  for (let below = goal, distance = 0; below.parent?.outcome?.kind === 'expansion' && distance < REACH; distance++) {
    if (branch.handed?.has(below)) return false;
    const above = below.parent;
    const { production, goals } = above.outcome as Expansion;
    const beside = goals.filter((member) => member !== below && !member.silent);
    if (production.terminals > 0 || beside.some(({ site }) => branch.references.fewestTerminals(site) > 0))
      return false;
    debtors.push(...beside);
    if (keyOf(branch.termOf(above)) === (key ??= keyOf(branch.termOf(goal)))) {
      if (debtors.length === 0 || ++repeats > maxTerminals) return true;
      if (repeats === 1) branch.charge([...debtors]);
    }
    below = above;
  }
  return false;
}

/** Whether the terminals that goals owe cannot be paid: the goals have all vanished, or the sentence would be too long. */
export function hasBadDebt(branch: Branch, maxTerminals: number): boolean {
  const pledged = new Set<Goal>();
  let terminals = branch.terminals;
  for (let left = REACH, debt = branch.debts; debt !== undefined && left > 0; debt = debt.rest, left--) {
    const open = openAmong(branch, debt.first);
    if (open === undefined || open.some((goal) => pledged.has(goal))) continue;
    if (open.length === 0 || ++terminals > maxTerminals) return true;
    for (const goal of open) pledged.add(goal);
  }
  return false;
}

/** The open goals at or below these that make text. Undefined if a terminal is sure to come of them. */
function openAmong({ references }: Branch, goals: readonly Goal[]): Goal[] | undefined {
  const [pending, open] = [[...goals], [] as Goal[]];
  for (const goal of pending) {
    const { outcome, silent, site } = goal;
    if (silent) continue;
    if (outcome === undefined && references.fewestTerminals(site) === 0) open.push(goal);
    else if (outcome?.kind !== 'expansion' || outcome.production.terminals > 0) return undefined;
    else pending.push(...outcome.goals);
  }
  return open;
}
