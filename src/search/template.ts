import type { Grammar } from '../grammar/grammar.js';
import type { Language } from '../meta/language.js';
import { languagesOf } from '../meta/languages.js';
import type { MetanotionUse } from '../notion/hypernotion.js';
import { Renaming } from './unify/renaming.js';
import type { Store } from './unify/store.js';
import { constant, linear, tally } from './unify/sum.js';
import { Counter, Tally, Unknown, termOf, type Item, type Term, type Variable } from './unify/term.js';
import type { Site } from './program.js';

/** A metanotion of a rule. */
export interface Slot {
  readonly name: string;
  readonly language: Language;
}

/** A hypernotion of a rule: marks, and the numbers of slots. Metanotions with one value have been written out. */
export type Template = readonly (string | Tally | number)[];

/** The values of the slots in one use of a rule. A value always belongs to its slot's language. */
export type Substitution = (Item | undefined)[];

/** A value that is still unknown. */
export function fresh({ name, language }: Slot): Item {
  const { progression, constant: only } = language;
  if (progression !== undefined)
    return new Tally(progression.mark, progression.least, [{ counter: new Counter(name), times: progression.stride }]);
  return only === undefined ? new Unknown(name, language) : holding({ name, language }, termOf(only));
}

/** A value that is known to belong to the slot's language. */
export function holding({ name, language }: Slot, value: Term): Item {
  const { progression } = language;
  if (progression !== undefined && !(value[0] instanceof Tally)) {
    return new Tally(progression.mark, ((value[0] ?? '') as string).length / progression.mark.length);
  }
  if (value.length === 1) return value[0]!;
  const unknown = new Unknown(name, language);
  unknown.value = value;
  return unknown;
}

/** Slots that have no value yet get a fresh one. */
export function instantiate(template: Template, slots: readonly Slot[], values: Substitution): Term {
  return template.map((item) => (typeof item === 'number' ? (values[item] ??= fresh(slots[item]!)) : item));
}

/** The template with a plain unknown for each slot, as it is written. */
export function openTerm(template: Template, slots: readonly Slot[], unknowns: Unknown[]): Term {
  return template.map((item) =>
    typeof item === 'number' ? (unknowns[item] ??= new Unknown(slots[item]!.name, slots[item]!.language)) : item,
  );
}

/** The alternatives of a metarule, with fresh unknowns. Undefined if it is recursive, and so could be opened for ever. */
export function formsOf(grammar: Grammar, { name, syntax, nonterminal }: Language): Term[] | undefined {
  const isRecursive =
    syntax.families[nonterminal]!.members.length > 1 || syntax.productions[nonterminal]!.flat().includes(~nonterminal);
  const slotOf = ({ name, metanotion }: MetanotionUse): Slot => ({
    name,
    language: languagesOf(grammar).get(metanotion),
  });
  return (isRecursive ? undefined : grammar.metarules.get(name))?.alternatives
    .filter(({ parts }) => parts.every((part) => part.kind === 'word' || !slotOf(part).language.empty))
    .map(({ parts }) => parts.flatMap((part) => (part.kind === 'word' ? termOf(part.marks) : [fresh(slotOf(part))])));
}

/** A copy of a member's values that no constraint bears on, so that what is found of it holds for every variant. */
export function detached(store: Store, { used, production }: Site, values: Substitution): Substitution {
  const renaming = new Renaming();
  const copy: Substitution = [];
  for (const slot of used)
    copy[slot] = holding(production.head.slots[slot]!, renaming.term(store.resolve([values[slot]!])));
  return copy;
}

/** A variable as a term. No grammar has the mark `#`, so it can carry the value of a counter. */
export function termFor(variable: Variable): Term {
  return [variable instanceof Counter ? tally('#', linear(0, variable)) : variable];
}

/** Gives a variable the value that `termFor` of its counterpart has come to. */
export function bindResult(store: Store, variable: Variable, result: Term): void {
  const [item = ''] = result;
  if (variable instanceof Counter)
    store.bindCounter(variable, item instanceof Tally ? item : constant((item as string).length));
  else store.bind(variable, result, true);
}
