/* Looks at all the members of a rule before descending into one: most blind alleys show at once. */
import type { Cut } from './unify/alignment.js';
import type { Equation } from './unify/constraint.js';
import { takeCut } from './unify/equation.js';
import type { Store } from './unify/store.js';
import { Counter, isGround, keyOf, sizeOf, variablesOf, type Variable } from './unify/term.js';
import type { Branch } from './branch.js';
import { Goal, NO_LINEAGE } from './goal.js';
import type { Table } from './table.js';
import { detached, fresh } from './template.js';
import { evidentEquation, mayGoOn, waysOf, type Way } from './ways.js';

/** What a look ahead shows: a blind alley, one that only an oblique unifier could open, or nothing against it. */
enum Prospect {
  Blind,
  Oblique,
  Open,
}

/** The cuts of an equation that are not blind alleys. */
export interface Cuts {
  readonly aligned: readonly Cut[];
  readonly oblique: readonly Cut[];
}

/** More cuts than this are left to the search. */
const MOST_CUTS = 64;

/** How many times over a notion is followed into the parts that rules cut from it. */
const DEEPEST_CARVING = 48;

const prospects = new WeakMap<Table, Map<string, Prospect>>();

/** Keeps the ways whose members can all go on, and counts how they fit. The store is left as it was. */
export function sift(branch: Branch, goal: Goal, ways: readonly Way[], table: Table): Way[] {
  const { store } = branch;
  const term = branch.termOf(goal);
  const variables = [...variablesOf(term)];
  const sieve = new Sieve(branch, table);
  const mark = store.mark();
  return ways.flatMap((way) => {
    const members = sieve.membersOf(goal, way);
    const guesses =
      members !== undefined && (way.fits === 0 || variables.some((variable) => isGuessed(store, variable)));
    const fits = members && sieve.countFits(way, members, sizeOf(term));
    store.undoTo(mark);
    return fits === undefined ? [] : { ...way, fits, guesses };
  });
}

/** The same for the cuts of an equation that a head has left. */
export function siftCuts(branch: Branch, equation: Equation, members: readonly Goal[], table: Table): Cuts {
  return new Sieve(branch, table).siftCuts(equation, members, Infinity, DEEPEST_CARVING);
}

function isGuessed(store: Store, variable: Variable): boolean {
  if (variable.value === undefined) return false;
  if (variable instanceof Counter) {
    const { count, addends } = store.resolveSum(variable.value);
    return addends.length > 1 || (addends.length === 1 && (count !== 0 || addends[0]!.times !== 1));
  }
  const value = store.resolve(variable.value);
  return !variable.language.finite && value.length > 1 && !isGround(value);
}

/**
 * A head such as `where THING1 or THING2` cuts a notion at every "or", the one in "reference to real" too, and may cut
 * each part again. So the parts are followed for as long as they get smaller, and what comes of each is remembered.
 */
class Sieve {
  private readonly known: Map<string, Prospect>;

  constructor(
    private readonly branch: Branch,
    private readonly table: Table,
  ) {
    this.known = prospects.get(table) ?? prospects.set(table, new Map()).get(table)!;
  }

  membersOf(goal: Goal, { link, production }: Way): Goal[] | undefined {
    const values = this.branch.meet(goal, link);
    if (values === undefined) return undefined;
    for (const slot of production.used) values[slot] ??= fresh(production.head.slots[slot]!);
    return production.sites.map((site) => new Goal(site, values, goal.silent, undefined, NO_LINEAGE));
  }

  /** For a way that has just been met. Undefined if it is a blind alley. */
  countFits(way: Way, members: readonly Goal[], size: number): number | undefined {
    const { store } = this.branch;
    const equation = evidentEquation(store, store.unification);
    if (equation === undefined)
      return members.every((member) => mayGoOn(this.branch, member, this.table)) ? way.fits : undefined;
    const { aligned, oblique } = this.siftCuts(equation, members, size, DEEPEST_CARVING);
    return aligned.length + oblique.length > 0 ? aligned.length : undefined;
  }

  siftCuts(equation: Equation, members: readonly Goal[], size: number, depth: number): Cuts {
    const split = equation.split!;
    if (split.aligned.length > MOST_CUTS) return split;
    const found = split.aligned.map((cut) => this.afterCut(equation, cut, members, size, depth));
    const those = (prospect: Prospect): Cut[] => split.aligned.filter((_, at) => found[at] === prospect);
    return { aligned: those(Prospect.Open), oblique: [...those(Prospect.Oblique), ...split.oblique] };
  }

  private afterCut(equation: Equation, cut: Cut, members: readonly Goal[], size: number, depth: number): Prospect {
    const { store } = this.branch;
    const mark = store.mark();
    let prospect = takeCut(store, equation, cut) ? Prospect.Open : Prospect.Blind;
    // While another equation waits, the members are too vague to be worth a look.
    if (prospect === Prospect.Open && evidentEquation(store, equation.origin) === undefined)
      prospect = this.ofAll(members, size, depth);
    store.undoTo(mark);
    return prospect;
  }

  private ofAll(members: readonly Goal[], size: number, depth: number): Prospect {
    let prospect = Prospect.Open;
    for (const member of members)
      if (prospect !== Prospect.Blind) prospect = Math.min(prospect, this.of(member, size, depth));
    return prospect;
  }

  private of(goal: Goal, above: number, depth: number): Prospect {
    const { branch } = this;
    const term = branch.termOf(goal);
    const key = keyOf(term, new Map());
    const tabled = goal.silent ? this.table.get(key) : undefined;
    if (tabled !== undefined) return tabled === 'refuted' ? Prospect.Blind : Prospect.Open;
    const inInduction = [...variablesOf(term)].some(
      (variable) => variable instanceof Counter && variable.most !== undefined,
    );
    if (depth === 0 || sizeOf(term) >= above || inInduction)
      return mayGoOn(branch, goal, this.table) ? Prospect.Open : Prospect.Blind;
    const variant = `${Number(goal.silent)}${key}`;
    if (!this.known.has(variant)) {
      const copy = new Goal(
        goal.site,
        detached(branch.store, goal.site, goal.values),
        goal.silent,
        undefined,
        NO_LINEAGE,
      );
      this.known.set(variant, this.ofPart(copy, sizeOf(term), depth - 1));
    }
    return this.known.get(variant)!;
  }

  private ofPart(goal: Goal, size: number, depth: number): Prospect {
    const { store } = this.branch;
    const mark = store.mark();
    let best = Prospect.Blind;
    for (const way of waysOf(this.branch, goal)) {
      const members = this.membersOf(goal, way);
      if (members !== undefined) best = Math.max(best, this.ofWay(way, members, size, depth));
      store.undoTo(mark);
      if (best === Prospect.Open) break;
    }
    return best;
  }

  private ofWay(way: Way, members: readonly Goal[], size: number, depth: number): Prospect {
    const { store } = this.branch;
    const equation = evidentEquation(store, store.unification);
    if (equation === undefined)
      return way.fits === 0 ? Prospect.Oblique : this.ofAll(members, size, Math.min(depth, 1));
    const { aligned, oblique } = this.siftCuts(equation, members, size, depth);
    return aligned.length > 0 ? Prospect.Open : oblique.length > 0 ? Prospect.Oblique : Prospect.Blind;
  }
}
