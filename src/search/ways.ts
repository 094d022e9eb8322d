import type { Constraint, Equation } from './unify/constraint.js';
import { stillWaiting, type Mark, type Store } from './unify/store.js';
import { isGround, keyOf, sizeOf, variablesOf, type List } from './unify/term.js';
import type { Branch } from './branch.js';
import type { Goal } from './goal.js';
import type { Link } from './link.js';
import type { Head, Production } from './program.js';
import type { Substitution } from './template.js';
import type { Table } from './table.js';

/** A production whose head fits a goal. */
export interface Way {
  readonly link: Link;
  readonly production: Production;
  /** In how many evident ways the head fits. 0 if it fits only with its marks inside the goal's unknowns. */
  readonly fits: number;
  /** Whether it puts constraints on unknowns that had none. Such a way is not taken just for being the only one. */
  readonly loose: boolean;
  /** Whether it guesses at the goal's unknowns, and leaves new ones. Known only once the ways are sifted. */
  readonly guesses: boolean;
}

/** With more links than this, a goal is first looked up in the index. */
const MANY_LINKS = 3;

const linksByHead = new WeakMap<readonly Link[], Map<Head, Link>>();

export function linksFor(branch: Branch, goal: Goal): readonly Link[] {
  const links = branch.program.linksOf(goal.site);
  if (links.length <= MANY_LINKS) return links;
  const byHead = (linksByHead.get(links) ??
    linksByHead.set(links, new Map(links.map((link) => [link.head, link]))).get(links))!;
  const found: Link[] = [];
  for (const head of branch.program.index.candidates(branch.termOf(goal)))
    if (byHead.has(head)) found.push(byHead.get(head)!);
  return found;
}

const suits = (goal: Goal, production: Production): boolean => !goal.silent || production.terminals === 0;

/** Tries each head, and leaves the store as it was. */
export function waysOf(branch: Branch, goal: Goal): Way[] {
  const { store } = branch;
  const mark = store.mark();
  const ways: Way[] = [];
  for (const link of linksFor(branch, goal)) {
    if (!link.head.productions.some((production) => suits(goal, production))) continue;
    if (branch.meet(goal, link) !== undefined) {
      const { fits, loose } = store.held === mark.held ? TIGHT : fitOf(branch, goal, mark);
      for (const production of link.head.productions)
        if (suits(goal, production)) ways.push({ link, production, fits, loose, guesses: false });
    }
    store.undoTo(mark);
  }
  return ways;
}

/**
 * The usual step, with one unification: the head that met the member last time meets this goal too, without leaving a
 * constraint, and no other head does. Then the store is left unified. Otherwise it is left as it was.
 */
export function meetAsBefore(branch: Branch, goal: Goal): Substitution | undefined {
  const { store } = branch;
  const { links, usual } = goal.site;
  if (usual === undefined || links!.length > MANY_LINKS || !suits(goal, usual.head.productions[0]!)) return undefined;
  const mark = store.mark();
  for (const link of links!) {
    if (link === usual) continue;
    const fits = branch.meet(goal, link) !== undefined;
    store.undoTo(mark);
    if (fits) return undefined;
  }
  const values = branch.meet(goal, usual);
  if (values !== undefined && store.held === mark.held) return values;
  store.undoTo(mark);
  return undefined;
}

const TIGHT = { fits: 1, loose: false };

/** Judges a unification by the constraints that it has left, and undoes it. */
function fitOf(branch: Branch, goal: Goal, before: Mark): Pick<Way, 'fits' | 'loose'> {
  const { store } = branch;
  const equations = equationsFrom(store.held, store.unification);
  const count = ({ split, right }: Equation): number =>
    split!.evident ? split!.aligned.length : Number(sizeOf(right) === 0);
  const fits = equations.reduce((product, equation) => product * count(equation), 1);
  if (equations.some(({ split }) => split!.evident)) return { fits, loose: false };
  const now = onWords(store.held);
  store.undoTo(before);
  const old = new Set(onWords(before.held));
  const added = now.filter((constraint) => !old.has(constraint));
  if (added.length === 0 || isConstrained(branch, goal)) return { fits, loose: false };
  const own = new Set(branch.termOf(goal));
  const hidesMarks = added.some((each) => each.kind === 'membership' && own.has(each.of) && sizeOf(each.term) > 0);
  return { fits: hidesMarks ? 0 : fits, loose: true };
}

/** The equations that a unification has left waiting. */
export function equationsFrom(held: List<Constraint>, unification: number): Equation[] {
  const equations: Equation[] = [];
  for (; held !== undefined; held = held.rest) {
    if (held.first.kind === 'equation' && held.first.waiting && held.first.origin === unification)
      equations.push(held.first);
  }
  return equations;
}

/** One of them that should be cut at once. */
export function evidentEquation(store: Store, unification: number): Equation | undefined {
  return store.held && equationsFrom(store.held, unification).find(({ split }) => split!.evident);
}

function isConstrained(branch: Branch, goal: Goal): boolean {
  return [...variablesOf(branch.termOf(goal))].some(({ watchers }) =>
    stillWaiting(watchers).some((watcher) => 'kind' in watcher),
  );
}

function onWords(held: List<Constraint>): Constraint[] {
  return stillWaiting(held).filter(({ kind }) => kind !== 'balance');
}

/** False if the goal is known to be a blind alley. */
export function mayGoOn(branch: Branch, goal: Goal, table: Table): boolean {
  const term = branch.termOf(goal);
  const known = goal.silent && isGround(term) ? table.get(keyOf(term)) : undefined;
  if (known !== undefined) return known !== 'refuted';
  const mark = branch.store.mark();
  return linksFor(branch, goal).some((link) => {
    const fits =
      link.head.productions.some((production) => suits(goal, production)) && branch.meet(goal, link) !== undefined;
    branch.store.undoTo(mark);
    return fits;
  });
}
