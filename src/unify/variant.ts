/* Terms up to the names of their unknowns: keys for tables, and copies that backtracking leaves alone. */
import { tick } from '../source/meter.js';
import { partsOf, type Bindings } from './bindings.js';
import type { Sort } from './sort.js';
import { Blueprint, Compound, Tally, Variable, resolve, type Solid, type Template, type Term } from './term.js';

export interface Variant {
  /** Terms with one key are variants. Ground parts count by their marks, and the rest by how they are chunked. */
  readonly key: string;
  readonly unknowns: readonly Variable[];
  /** In marks, and one for each unknown. */
  readonly size: number;
}

export function variantOf(terms: readonly Term[], store: Bindings): Variant {
  const unknowns = store.unknownsOf(terms);
  const numbers = unknowns.length > 0 ? new Map<Term, number>() : undefined;
  let [key, size] = ['', unknowns.length];
  for (const stack = terms.toReversed(); stack.length > 0; tick()) {
    const term = resolve(stack.pop()!);
    if (term.solid) {
      key +=
        term instanceof Tally && term.sort.mark
          ? `${term.sort.id}*${term.count},`
          : `${store.identities.of(term.solid)},`;
      size += term.solid.size;
    } else if (numbers!.has(term)) key += `=${numbers!.get(term)},`;
    else {
      numbers!.set(term, numbers!.size);
      if (term instanceof Variable) key += `?${term.sort.id},`;
      else {
        const parts = partsOf(term);
        key += `(${term.shape.id},`;
        if (term instanceof Tally) key += `${term.count}+${term.addends.map(({ times }) => times).join('+')},`;
        size += term instanceof Tally ? term.size : term.shape.size;
        for (let at = parts.length; at-- > 0;) stack.push(parts[at]!);
      }
    }
  }
  return { key, unknowns, size };
}

/** Works a term up from its leaves. `done` has the results so far, and may be shared between calls. */
export function fold<T>(
  term: Term,
  done: Map<Term, T>,
  leaf: (leaf: Variable | Solid) => T,
  node: (node: Compound | Tally, parts: T[]) => T,
): T {
  const resultOf = (each: Term): T | undefined => {
    const value = resolve(each);
    if (value.solid) return leaf(value.solid);
    if (value instanceof Variable && !done.has(value)) done.set(value, leaf(value));
    return done.get(value);
  };
  const stack = [term];
  for (let result = resultOf(term); ; tick()) {
    if (result !== undefined && stack.length <= 1) return result;
    const top = resolve(stack.at(-1)!) as Compound | Tally;
    const parts = partsOf(top);
    const results = parts.map(resultOf);
    result = undefined;
    if (results.includes(undefined)) stack.push(...parts.filter((_, at) => results[at] === undefined));
    else {
      if (!done.has(top)) done.set(top, node(top, results as T[]));
      if (stack.length === 1) result = done.get(top);
      else stack.pop();
    }
  }
}

/** A copy with new unknowns. `renaming` has what has been copied so far. */
export function copy(term: Term, renaming: Map<Term, Term>, store: Bindings): Term {
  return fold<Term>(
    term,
    renaming,
    (leaf) => (leaf instanceof Variable ? new Variable(leaf.sort) : leaf),
    (node, parts) => store.remake(node, parts),
  );
}

/** Plans cut a list in halves, as `NEST NEST`. Such a shape meets another in many ways, and `NEST new DECS` in one. */
export function flattened(term: Term, store: Bindings): Term {
  const node = (whole: Compound | Tally, parts: Term[]): Term => {
    let flat = store.remake(whole, parts);
    const isJoin = flat instanceof Compound && flat.shape.size === 0 && flat.shape.sorts.every(isList);
    for (let slot = isJoin ? flat.shape.sorts.length : 0; slot-- > 0;) {
      const part = (flat as Compound).args[slot];
      if (part instanceof Compound && (!part.solid || part.size === 0)) flat = store.opened(flat as Compound, slot);
    }
    return flat;
  };
  return fold<Term>(term, new Map(), (leaf) => leaf, node);
}

const isList = ({ elements, wide, mark }: Sort): boolean => elements !== undefined && !wide && mark === undefined;

/** The template that `build` makes a copy from. Each unknown gets its place in `unknowns` as its register. */
export function templateOf(term: Term, unknowns: readonly Variable[]): Template {
  return fold<Template>(
    term,
    new Map(),
    (leaf) => (leaf instanceof Variable ? unknowns.indexOf(leaf) : leaf),
    (node, parts) => new Blueprint(node.shape, parts, node instanceof Tally ? node : undefined),
  );
}
