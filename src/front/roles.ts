/* Which metanotions are environments, and which are types. That guides the search for faults, and no verdict. */
import type { Goal } from '../solve/goal.js';
import { isName, spineOf } from '../unify/kinds.js';
import type { Form, Sort } from '../unify/sort.js';
import { Compound, Variable, resolve, type Term } from '../unify/term.js';

export const sortsIn = (form: Form): Sort[] => form.filter((item) => typeof item !== 'string');

/** Whether an element of a list is an entry for a name, as `TYPE NAME` is. `TYPE :: int; NAME` is not. */
export function isEntry(form: Form, seen: Set<Sort> = new Set()): boolean {
  return sortsIn(form).some((sort) => {
    if (isName(sort) || (sort.free && !sort.mark)) return true;
    if (sort.elements || sort.wide || seen.has(sort)) return false;
    seen.add(sort);
    const entries = sort.alternatives.filter((each) => isEntry(each, seen));
    return entries.some((each) => sortsIn(each).length > 1 || entries.length === sort.alternatives.length);
  });
}

const environments = new WeakMap<Sort, boolean>();

/** Whether its values hold a list of declarations, or are a list of names that are one letter each. */
export function isEnvironment(sort: Sort): boolean {
  if (!environments.has(sort))
    environments.set(
      sort,
      (sort.free && sort.nullable && !sort.mark) ||
        spineOf(sort).some(({ elements }) => elements!.some((form) => isEntry(form))),
    );
  return environments.get(sort)!;
}

export const environmentsOf = ({ args, shape }: Goal): Term[] =>
  args.filter((_, slot) => isEnvironment(shape.sorts[slot]!));

/** What a goal is about: its names, types and counts. */
export const subjectsOf = ({ args, shape }: Goal): Term[] =>
  args.filter((_, slot) => !isEnvironment(shape.sorts[slot]!));

/** The first name that a goal is about. */
export function nameIn({ shape, args }: Goal): Term | undefined {
  return args.flatMap((arg, slot) => namesOf(shape.sorts[slot]!, arg))[0];
}

export function namesOf(sort: Sort, term: Term): Term[] {
  const value = resolve(term);
  if (value instanceof Variable) return [];
  if (isName(sort)) return [value];
  if (sort.cyclic || !(value instanceof Compound) || isEnvironment(sort)) return [];
  return value.args.flatMap((arg, slot) => namesOf(value.shape.sorts[slot]!, arg));
}
