/* What a search through a list is after: its keys, and the outline of the terms that they stand in. */
import type { Bindings } from './bindings.js';
import { isKey } from './kinds.js';
import type { Sort } from './sort.js';
import { Compound, Variable, resolve, type Solid, type Term } from './term.js';

/** How deep a name may lie in a value, and how many keys are heeded. */
const [DEEPEST, MOST_KEYS] = [2, 4];

export interface Keyed {
  /** Searches with one outline can share an index. */
  readonly outline: string;
  readonly keys: readonly Solid[];
  /** The same terms, with an unknown for each key and for all else that is not of the outline. */
  general(): { args: Term[]; keys: Variable[] };
}

/** The keys are the ground names that lie least deep. If there is none, they are the terms that are ground. */
export function keyed(args: readonly Term[], sorts: readonly Sort[], store: Bindings): Keyed {
  for (let depth = 0; ; depth++) {
    const isLast = depth > DEEPEST;
    const keys: Solid[] = [];
    const roles: (Compound | boolean)[] = [];
    const visit = (term: Term, sort: Sort, left: number): string => {
      const value = resolve(term);
      const solid = (isLast || isKey(sort)) && keys.length < MOST_KEYS ? store.solidOf(value) : undefined;
      // An index goes by digests, and one infinite value has many.
      const key = solid?.isInfinite ? undefined : solid;
      if (key) keys.push(key);
      const opens =
        !key && left > 0 && value instanceof Compound && value.args.length > 0 && (sort.wide || !sort.elements);
      roles.push(opens ? value : !!key);
      if (!opens) return key ? 'k' : '_';
      return `(${value.shape.id}${value.args.map((arg, slot) => visit(arg, value.shape.sorts[slot]!, left - 1)).join('')})`;
    };
    const outline = args.map((arg, slot) => visit(arg, sorts[slot]!, isLast ? 0 : depth)).join('');
    if (keys.length > 0 || isLast) return { outline, keys, general: () => general(roles, sorts) };
  }
}

/** `roles` has for each term, from the top down: the compound that is kept, or whether it is a key. */
function general(roles: readonly (Compound | boolean)[], sorts: readonly Sort[]): ReturnType<Keyed['general']> {
  const keys: Variable[] = [];
  let next = 0;
  const make = (sort: Sort): Term => {
    const role = roles[next++]!;
    if (role instanceof Compound) return new Compound(role.shape, role.shape.sorts.map(make));
    const unknown = new Variable(sort);
    if (role) keys.push(unknown);
    return unknown;
  };
  return { args: sorts.map(make), keys };
}
