/* What a metanotion is for, as far as its metarules show. It guides the order of work and the wording of messages, and no verdict. */
import type { Sort } from './sort.js';

export function sortsBelow(sort: Sort): Sort[] {
  const below = new Set([sort]);
  for (const each of below) for (const item of each.alternatives.flat()) if (typeof item !== 'string') below.add(item);
  return [...below];
}

/** A question about a sort that is worked out once. */
function cached<T>(work: (sort: Sort) => T): (sort: Sort) => T {
  const known = new WeakMap<Sort, T>();
  return (sort) => known.get(sort) ?? known.set(sort, work(sort)).get(sort)!;
}

/** Whether a sort is a token, or is spelled from a finite stock, or is one of several such. */
export const isName: (sort: Sort) => boolean = cached((sort) => {
  const choices = new Set([sort]);
  for (const { alternatives, cyclic } of choices) {
    const items = alternatives.flat();
    if (!cyclic && alternatives.every((form) => form.length < 2) && items.every((item) => typeof item !== 'string'))
      for (const item of items) choices.add(item);
  }
  const isChoice = ({ alternatives, cyclic }: Sort): boolean =>
    !cyclic && alternatives.length > 0 && alternatives.flat().every((item) => choices.has(item as Sort));
  return [...choices].every((each) => each.symbols || isSpelled(each) || isBracketed(each) || isChoice(each));
});

/** As `TAG :: letter ALPHA; TAG letter ALPHA` is: nothing below it can grow, but for counts. */
function isSpelled(sort: Sort): boolean {
  if (!sort.cyclic || sort.mark || sort.wide || sort.alphabet.size < 2 || isWrapper(sort)) return false;
  return (
    sort.alternatives.every((form) => form.filter((item) => item === sort).length < 2) &&
    sortsBelow(sort).every((each) => !(each.cyclic || each.symbols) || each.plus === sort.plus || each.mark)
  );
}

/** As `NAME :: < LETTERS LETTER >` is: any word, with marks that set it off. */
function isBracketed({ alternatives: [form, other], cyclic }: Sort): boolean {
  const [word, another] = form?.filter((item): item is Sort => typeof item !== 'string' && item.cyclic) ?? [];
  if (cyclic || other || another || !word?.free || word.mark || form!.every((item) => typeof item !== 'string'))
    return false;
  return form!.every((item) => typeof item === 'string' || item === word || item.language!.longest === 1);
}

/** As `MODE :: int; ref MODE` is: what it starts with is not what it grows by. */
function isWrapper(sort: Sort): boolean {
  return sort.elements === undefined && !sort.alternatives.some((form) => form[0] === sort);
}

/** Whether its values are trees, as types are, and not names, counts, lists or words from a finite stock. */
export const isTree: (sort: Sort) => boolean = cached((sort) => {
  const isNode = (each: Sort): boolean => each.cyclic && !each.elements && !each.mark && !each.wide && !isName(each);
  return spineOf(sort).length === 0 && sortsBelow(sort).some(isNode);
});

/** Whether its values may be what a list is searched by: names, or other words that have no end and no structure. */
export const isKey: (sort: Sort) => boolean = cached((sort) => {
  const isWord =
    sort.language?.longest === Infinity && !sort.mark && !sort.wide && !isTree(sort) && spineOf(sort).length === 0;
  return isName(sort) || (isWord && !sortsBelow(sort).some((each) => each.symbols));
});

/** The lists that give a value its outline: for an environment, those of its blocks and of their declarations. */
export const spineOf: (sort: Sort) => readonly Sort[] = cached((sort) => {
  const below = new Set([sort]);
  for (const { elements, alternatives, cyclic } of below) {
    const forms = elements ?? (cyclic ? [] : alternatives);
    if (forms.length === 1) for (const item of forms[0]!) if (typeof item !== 'string') below.add(item);
  }
  return [...below].filter((each) => each.elements && !each.free && each.mark === undefined && !isName(each));
});
