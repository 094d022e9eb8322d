/*
 * Which goals the search for faults puts off. A name may be used before it is declared, so a look-up waits until its
 * environment is complete. The phrases after it must not fix its type meanwhile, or the blame would fall on the name.
 */
import { Goal, type Task } from '../solve/goal.js';
import type { Sort } from '../unify/sort.js';
import type { Store } from '../unify/store.js';
import { Variable, resolve, type Term } from '../unify/term.js';
import { environmentsOf, isEntry, isEnvironment, subjectsOf } from './roles.js';

export class Patience {
  /** Whether look-ups no longer wait. Some environments are never complete, as where types are inferred. */
  isLost = false;
  /** In this pass: environments that are not ground, and unknowns that a waiting goal has the first say in. */
  private readonly incomplete = new Set<Term>();
  private readonly held = new Set<Variable>();
  /** Once no pass gets further: the unknowns that environments wait for. No one holds those. */
  private readonly awaited = new Set<Variable>();

  constructor(private readonly store: Store) {}

  beginPass(): void {
    this.incomplete.clear();
    this.held.clear();
  }

  hold(goal: Goal): void {
    for (const each of this.store.unknownsOf(subjectsOf(goal))) if (!this.awaited.has(each)) this.held.add(each);
  }

  waits(goal: Goal): boolean {
    const { incomplete, store } = this;
    const isIncomplete = (term: Term): boolean => {
      const value = resolve(term);
      return !value.solid && (incomplete.has(value) || (!store.solidOf(value) && incomplete.add(value).size > 0));
    };
    return !this.isLost && environmentsOf(goal).some(isIncomplete);
  }

  /** A phrase that has a name or declarations to give is never held up. */
  isHeld(goal: Goal): boolean {
    const { held, store } = this;
    if (held.size === 0 || !store.unknownsOf(subjectsOf(goal)).some((each) => held.has(each))) return false;
    const isOutput = (sort: Sort, slot: number): boolean => {
      const value = resolve(goal.args[slot]!);
      return value instanceof Variable && !held.has(value) && (isEnvironment(sort) || isEntry([sort]));
    };
    return goal.phrase === undefined || !goal.shape.sorts.some(isOutput);
  }

  /** Notes what the environments of some tasks lack, and what the goals with no choice of text need to tell that. False if none of it is new. */
  await(tasks: readonly Task[]): boolean {
    const { awaited, store } = this;
    const [{ size }, goals] = [awaited, tasks.filter((task) => task instanceof Goal)];
    for (const each of store.unknownsOf(goals.flatMap(environmentsOf))) awaited.add(each);
    for (const goal of goals.toReversed())
      if ((goal.phrase?.readings.length ?? 1) === 1 && this.isAwaited(goal))
        for (const each of store.unknownsOf(subjectsOf(goal))) awaited.add(each);
    return awaited.size > size;
  }

  isAwaited(goal: Goal): boolean {
    return this.awaited.size > 0 && this.store.unknownsOf(subjectsOf(goal)).some((each) => this.awaited.has(each));
  }
}
