/* The `%assume` lines that say which values may contain themselves, and which lists are sets. */
import type { Grammar } from '../../grammar/grammar.js';
import type { Hypernotion } from '../../notion/hypernotion.js';
import type { Bindings } from '../../unify/bindings.js';
import type { Sort } from '../../unify/sort.js';
import type { Shape } from '../../unify/term.js';
import { clauseOf, type Clause } from '../clause.js';

export interface Cycle {
  readonly reason: string;
  readonly sort: Sort;
  /** Its head has a label, and the value that the label stands for. */
  readonly definition: Clause;
  /** Its head has the label. */
  readonly reference: Clause;
  /** Each turn of a cycle must pass through an instance of each. */
  readonly guards: readonly Shape[];
}

export interface Lines {
  readonly cycles: readonly Cycle[];
  /** By the shape of the predicate that puts one in order: the reason of each line about a set. */
  readonly sets: ReadonlyMap<Shape, string>;
}

export function linesOf(grammar: Grammar, store: Bindings): Lines {
  const { assumptions } = grammar;
  const read = (notion: Hypernotion): Clause => clauseOf(store, 'lemma', notion);
  const [cycles, sets] = [[] as Cycle[], new Map<Shape, string>()];
  for (const { kind, reason, notions } of assumptions) {
    if (kind !== 'cycle' && kind !== 'set') continue;
    const [first, second, third, ...guards] = notions.map(read);
    const sort = first!.sorts[0]!;
    if (kind === 'cycle')
      cycles.push({
        reason,
        sort,
        definition: second!,
        reference: third!,
        guards: guards.map(({ head }) => head.shape),
      });
    else if (sort.elements) sets.set(second!.head.shape, reason);
  }
  return { cycles, sets };
}
