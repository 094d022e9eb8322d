import type { HyperRule } from '../grammar/grammar.js';
import { quoted } from '../derivation/outline.js';
import type { Production } from '../search/program.js';
import { isGround } from '../search/unify/term.js';
import type { Cell, Values, Wording } from './wording.js';

/** One alternative of a hyper-rule, and the production rule that a substitution makes of it. */
export interface Instance {
  readonly rule: HyperRule;
  readonly name: string;
  readonly alternative: number;
  readonly head: readonly Cell[];
  readonly members: readonly (readonly Cell[])[];
  /** In the order in which the rule first writes them. */
  readonly substitution: readonly { readonly name: string; readonly value: string; readonly known: boolean }[];
  /** On one line, with runs joined. */
  readonly production: string;
}

/** Undefined for the productions that the notation implies. */
export function instanceOf(wording: Wording, production: Production, values: Values): Instance | undefined {
  const { head, alternative, members, used } = production;
  const { rule } = head;
  if (rule === undefined) return undefined;
  const right = members.map((member) =>
    typeof member === 'string' ? quoted(member) : wording.notion(member.member, values),
  );
  return {
    rule,
    name: wording.rule(head),
    alternative,
    head: wording.cells(rule.head, values),
    members: members.map((member, at) =>
      typeof member === 'string'
        ? [{ written: right[at]!, text: right[at]!, spaced: false }]
        : wording.cells(member.member, values),
    ),
    substitution: used.flatMap((at) => {
      const [slot, term] = [head.slots[at]!, values.terms[at]];
      return term === undefined
        ? []
        : { name: slot.name, value: wording.value(slot, term) || 'ε', known: isGround(term) };
    }),
    production: `${wording.notion(rule.head, values)}: ${right.join(', ')}.`,
  };
}
