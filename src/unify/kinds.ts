/* What a metanotion is for, as far as its metarules show. It guides the order of work and the wording of messages, and no verdict. */
import type { Sort } from './sort.js';

function sortsBelow(sort: Sort): Sort[] {
  const below = new Set([sort]);
  for (const each of below) for (const item of each.alternatives.flat()) if (typeof item !== 'string') below.add(item);
  return [...below];
}

/** Whether a sort is a token, or is spelled from a finite stock: nothing below it can grow, but for counts. */
export function isName(sort: Sort): boolean {
  const isOwn = (each: Sort): boolean => each.plus === sort.plus || each.mark !== undefined;
  const isFlat = sort.alternatives.every((form) => form.filter((item) => item === sort).length < 2);
  if (sort.symbols) return true;
  const grows = sortsBelow(sort).filter((each) => each.cyclic || each.symbols);
  return (
    sort.cyclic &&
    !sort.mark &&
    !sort.wide &&
    isFlat &&
    sort.alphabet.size > 1 &&
    grows.every(isOwn) &&
    !isWrapper(sort)
  );
}

/** As `MODE :: int; ref MODE` is: what it starts with is not what it grows by. */
function isWrapper(sort: Sort): boolean {
  return sort.elements === undefined && !sort.alternatives.some((form) => form[0] === sort);
}

const trees = new WeakMap<Sort, boolean>();

/** Whether its values are trees, as types are, and not names, counts, lists or words from a finite stock. */
export function isTree(sort: Sort): boolean {
  if (trees.has(sort)) return trees.get(sort)!;
  const isNode = (each: Sort): boolean => each.cyclic && !each.elements && !each.mark && !each.wide && !isName(each);
  return trees.set(sort, spineOf(sort).length === 0 && sortsBelow(sort).some(isNode)).get(sort)!;
}

const spines = new WeakMap<Sort, readonly Sort[]>();

/** The lists that give a value its outline: for an environment, those of its blocks and of their declarations. */
export function spineOf(sort: Sort): readonly Sort[] {
  if (!spines.has(sort)) {
    const below = new Set([sort]);
    for (const { elements, alternatives, cyclic } of below) {
      const forms = elements ?? (cyclic ? [] : alternatives);
      if (forms.length === 1) for (const item of forms[0]!) if (typeof item !== 'string') below.add(item);
    }
    spines.set(
      sort,
      [...below].filter((each) => each.elements && !each.free && each.mark === undefined && !isName(each)),
    );
  }
  return spines.get(sort)!;
}
