import { quoted } from '../derivation/outline.js';
import type { HyperRule } from '../grammar/grammar.js';
import type { Clause } from '../solve/clause.js';
import type { RuleValues } from './snapshot.js';
import type { Cell, Wording } from './wording.js';

/** One alternative of a hyper-rule, and the production rule that a substitution makes of it. */
export interface Instance {
  readonly rule: HyperRule;
  readonly name: string;
  readonly alternative: number;
  readonly head: readonly Cell[];
  readonly members: readonly (readonly Cell[])[];
  /** In the order in which the rule first writes them. */
  readonly substitution: readonly { readonly name: string; readonly value: string }[];
  /** On one line, with runs joined. */
  readonly production: string;
}

/** Undefined for the productions that the notation implies. */
export function instanceOf(wording: Wording, clause: Clause, values: RuleValues): Instance | undefined {
  const { rule, alternative, body, slots, sorts } = clause;
  if (rule === undefined) return undefined;
  wording.introduce([values]);
  const right = body.map((member) =>
    member.kind === 'quoted' ? quoted(member.spelling) : wording.notion(member, values),
  );
  return {
    rule,
    name: wording.rule(clause),
    alternative,
    head: wording.cells(rule.head, values),
    members: body.map((member, at) =>
      member.kind === 'quoted'
        ? [{ written: right[at]!, text: right[at]!, spaced: false }]
        : wording.cells(member, values),
    ),
    substitution: slots.flatMap((slot, at) => {
      const term = values.terms[at];
      // That EMPTY is empty is no news.
      if (term === undefined || sorts[at]!.language?.longest === 0) return [];
      return { name: slot.name, value: wording.value(slot, term) || 'ε' };
    }),
    production: `${wording.notion(rule.head, values)}: ${right.join(', ')}.`,
  };
}
