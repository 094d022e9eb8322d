import { showHypernotion, spaced, spacedFreely } from '../meta/spacing.js';
import { formatProtonotion } from '../notion/protonotion.js';
import { Unknown, isGround, type Tally, type Term } from './unify/term.js';
import type { Branch } from './branch.js';
import type { Goal } from './goal.js';
import type { Slot } from './template.js';

/** A goal as its author spaced it, with what is known of its metanotions filled in. */
export function describeGoal(branch: Branch, { site, values }: Pick<Goal, 'site' | 'values'>): string {
  const { slots } = site.production.head;
  const texts = new Map(
    site.used.map((slot) => [slots[slot]!.name, describeValue(branch, slots[slot]!, [values[slot]!])]),
  );
  return showHypernotion(branch.program.grammar, site.member, (name) => texts.get(name));
}

export function describeValue({ store, program: { grammar } }: Branch, { name, language }: Slot, value: Term): string {
  const term = store.resolve(value);
  if (isGround(term))
    return grammar.metarules.has(language.name) ? spaced(grammar, language.name, term) : formatProtonotion(term);
  const describeTally = ({ mark, count, addends }: Tally): string => {
    if (term.length === 1 && addends.length === 1 && count === language.progression?.least)
      return addends[0]!.counter.name || name;
    const parts = addends.map(
      ({ counter, times }) => `${times === 1 ? '' : times}${counter.name.toLowerCase() || 'n'}`,
    );
    return `{${[...parts, ...(count === 0 ? [] : [count])].join('+')}}${mark}`;
  };
  return term
    .map((item) =>
      typeof item === 'string'
        ? spacedFreely(grammar, item)
        : item instanceof Unknown
          ? item.name
          : describeTally(item),
    )
    .join(' ');
}
