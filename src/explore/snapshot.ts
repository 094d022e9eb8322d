/* Copies of terms that stay as they are when the search moves on. Taking one changes nothing that a solver can see. */
import type { Clause } from '../solve/clause.js';
import type { Link } from '../solve/program.js';
import type { Registers } from '../unify/bindings.js';
import { lengthOf } from '../unify/counts.js';
import type { Store } from '../unify/store.js';
import { Tally, Variable, type Compound, type Term } from '../unify/term.js';
import { fold } from '../unify/variant.js';

/** What the metanotions of one rule stood for at some moment. */
export interface RuleValues {
  readonly slots: Clause['slots'];
  readonly terms: readonly (Term | undefined)[];
}

/** Inside an answer that was recalled: what stands for each of its unknowns, in the setting round it. */
export interface Setting {
  readonly unknowns: readonly Variable[];
  readonly terms: readonly Term[];
  readonly outer: Setting | undefined;
}

const originals = new WeakMap<Variable, Variable>();

/** All copies of one unknown have the same original. */
export const originalOf = (variable: Variable): Variable => originals.get(variable) ?? variable;

/** One moment. Its copies share their unknowns. */
export class Snapshot {
  private readonly copies = new Map<Setting | undefined, Map<Term, Term>>([[undefined, new Map()]]);

  constructor(readonly store: Store) {}

  term(term: Term, setting?: Setting): Term {
    const leaf = (each: Term): Term => {
      if (!(each instanceof Variable)) return each;
      const copy = new Variable(each.sort);
      originals.set(copy, originalOf(each));
      return copy;
    };
    return fold(term, this.copiesIn(setting), leaf, (node, parts) => this.remade(node, parts));
  }

  values(link: Link, registers: Registers, setting?: Setting): RuleValues {
    return this.of(link.clause, this.store.buildAll(link.values, registers, link.sorts), setting);
  }

  /** `terms` has one for each metanotion of the clause. */
  of({ slots, sorts }: Clause, terms: Registers, setting?: Setting): RuleValues {
    const valueAt = (at: number): Term | undefined => {
      const constant = sorts[at]!.language?.constant;
      return constant ? this.store.solid(constant) : terms[at] && this.term(terms[at], setting);
    };
    return { slots, terms: slots.map((_, at) => valueAt(at)) };
  }

  /** A tally comes out as a plain sum of unknowns. */
  private remade(node: Compound | Tally, parts: Term[]): Term {
    const { store } = this;
    const term = store.remake(node, parts);
    if (!(term instanceof Tally) || term.solid) return term;
    const { count, addends } = lengthOf(term, store);
    return store.tally(term.mark, count, addends);
  }

  private copiesIn(setting: Setting | undefined): Map<Term, Term> {
    const fresh: Setting[] = [];
    for (let each = setting; !this.copies.has(each); each = each!.outer) fresh.push(each!);
    for (const each of fresh.reverse())
      this.copies.set(each, new Map(each.unknowns.map((own, at) => [own, this.term(each.terms[at]!, each.outer)])));
    return this.copies.get(setting)!;
  }
}
