import { balance, equation, membership, termsOf, type Constraint } from '../unify/constraint.js';
import { Renaming } from '../unify/renaming.js';
import type { Store } from '../unify/store.js';
import { hasLongRun, isGround, keyOf, variablesOf, type Term, type Variable } from '../unify/term.js';
import type { Site } from '../program.js';
import { holding, instantiate, type Slot, type Substitution } from '../template.js';

/** A member with the values of its rule. */
export interface Instance {
  readonly site: Site;
  readonly values: Substitution;
}

/** What must still hold for a piece of text to be what it has been taken for. */
export interface Proviso {
  /** Predicates that were not ready. */
  readonly conditions: readonly Instance[];
  readonly constraints: readonly Constraint[];
}

export const NO_PROVISO: Proviso = { conditions: [], constraints: [] };

export const isUnconditional = ({ conditions, constraints }: Proviso): boolean =>
  conditions.length + constraints.length === 0;

export function termAt(store: Store, { site, values }: Instance): Term {
  return store.resolve(instantiate(site.template, site.production.head.slots, values));
}

/** Copies terms out of the store with variables of their own, and spells a key that all their variants share. */
export class Variant {
  key = '';
  /** Whether a term has a long run. */
  counts = false;
  private lazyRenaming: Renaming | undefined;
  private lazyNumbers: Map<Variable, number> | undefined;

  constructor(private readonly store: Store) {}

  /** Most variants are ground, and need neither of these. */
  private get renaming(): Renaming {
    return (this.lazyRenaming ??= new Renaming());
  }

  private get numbers(): Map<Variable, number> {
    return (this.lazyNumbers ??= new Map());
  }

  term(term: Term): Term {
    const resolved = this.store.resolve(term);
    const ground = isGround(resolved);
    this.key += `${keyOf(resolved, ground ? undefined : this.numbers)},`;
    this.counts ||= hasLongRun(resolved);
    return ground ? resolved : this.renaming.term(resolved);
  }

  copyOf(variable: Variable): Variable {
    return this.renaming.of(variable);
  }

  values(slots: readonly Slot[], used: readonly number[], values: Substitution): Substitution {
    const copy: Substitution = [];
    for (const slot of used) copy[slot] = holding(slots[slot]!, this.term([values[slot]!]));
    return copy;
  }

  /**
   * Comes last. Conditions that differ only in variables of their own are kept once, and in a fixed order, so that a
   * long text with few distinct conditions has few distinct provisos.
   */
  proviso(proviso: Proviso): Proviso {
    if (isUnconditional(proviso)) return NO_PROVISO;
    const groups = new Map(
      this.groupsOf([...proviso.conditions, ...proviso.constraints]).map((group) => [this.keyOfGroup(group), group]),
    );
    const [conditions, constraints]: [Instance[], Constraint[]] = [[], []];
    for (const key of [...groups.keys()].sort()) {
      this.key += `;${key}`;
      for (const part of groups.get(key)!) {
        if ('kind' in part) constraints.push(this.constraint(part));
        else conditions.push({ site: part.site, values: this.copyOfValues(part) });
      }
    }
    return { conditions, constraints };
  }

  private copyOfValues({ site, values }: Instance): Substitution {
    const copy: Substitution = [];
    for (const slot of site.used) copy[slot] = holding(site.production.head.slots[slot]!, this.copy([values[slot]!]));
    return copy;
  }

  private copy(term: Term): Term {
    return this.renaming.term(this.store.resolve(term));
  }

  private constraint(constraint: Constraint): Constraint {
    if (constraint.kind === 'equation')
      return equation(this.copy(constraint.left), this.copy(constraint.right), constraint.origin);
    if (constraint.kind === 'balance')
      return balance(constraint.mark, this.renaming.sum(this.store.resolveSum(constraint.sum)));
    return membership(this.copy(constraint.term), constraint.of);
  }

  private termsIn(part: Instance | Constraint): Term[] {
    return 'kind' in part ? termsOf(part) : [termAt(this.store, part)];
  }

  private keyOfGroup(group: readonly (Instance | Constraint)[]): string {
    const numbers = new Map(this.numbers);
    const kindOf = (part: Instance | Constraint): string =>
      !('kind' in part) ? '' : part.kind === 'membership' ? `${part.language.id}` : part.kind;
    return group
      .map(
        (part) =>
          `${kindOf(part)}:${this.termsIn(part)
            .map((term) => keyOf(term, numbers))
            .join()}`,
      )
      .join('.');
  }

  /** Parts belong together if they share a variable that nothing copied so far has. */
  private groupsOf<T extends Instance | Constraint>(parts: readonly T[]): T[][] {
    const locals = new Map(
      parts.map((part) => [
        part,
        [...variablesOf(this.termsIn(part).flat())].filter((each) => !this.numbers.has(each)),
      ]),
    );
    const sharers = new Map<Variable, T[]>();
    for (const [part, variables] of locals)
      for (const variable of variables) (sharers.get(variable) ?? sharers.set(variable, []).get(variable)!).push(part);
    const groups: T[][] = [];
    for (const first of locals.keys()) {
      const group = new Set([first]);
      for (const part of group) {
        for (const variable of locals.get(part)!)
          for (const other of sharers.get(variable)!.splice(0)) group.add(other);
      }
      for (const part of group) locals.delete(part);
      groups.push([...group]);
    }
    return groups;
  }
}
