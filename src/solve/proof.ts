import { tick } from '../source/meter.js';
import type { Bindings } from '../unify/bindings.js';
import type { Term } from '../unify/term.js';
import { copy } from '../unify/variant.js';
import { Goal, type Proof, type Task } from './goal.js';

/** A solved goal and all below it, in a copy that backtracking leaves alone. Those that are `open` are derived later. */
export function copyOfDerivation(root: Goal, renaming: Map<Term, Term>, store: Bindings, open: readonly Task[]): Goal {
  const copies = (terms: readonly (Term | undefined)[]): Term[] => terms.map((term) => copy(term!, renaming, store));
  const todo: [Goal, Goal][] = [];
  const later = (goal: Goal): Goal => {
    const twin = new Goal(goal.call, [], goal.procedure, copies(goal.args), goal.phrase, undefined, goal.reading);
    todo.push([goal, twin]);
    return twin;
  };
  const copyOf = (proof: Proof): Proof => {
    switch (proof.kind) {
      case 'rule':
        return { ...proof, registers: copies(proof.registers), children: proof.children.map(later) };
      case 'recalled':
        return { ...proof, terms: copies(proof.terms) };
      case 'rounds':
        return { ...proof, more: copy(proof.more, renaming, store), body: later(proof.body), rest: later(proof.rest) };
      case 'same':
        return { ...proof, goal: later(proof.goal) };
      case 'lemma':
        return { kind: 'lemma', lemma: proof.lemma, write: proof.write };
      case 'next':
        return proof;
    }
  };
  const twin = later(root);
  for (let next; (next = todo.pop()) !== undefined; tick())
    next[1].proof = open.includes(next[0]) ? { kind: 'lemma', lemma: 'condition' } : copyOf(next[0].proof!);
  return twin;
}
