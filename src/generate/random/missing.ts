/* What a cover has left out, in the words of the grammar. */
import type { Target } from '../../context-free/random/cover.js';
import type { Coverage } from '../../context-free/random/samples.js';
import { categoriesOf, type Category } from '../../context-free/random/syntax.js';
import type { Grammar, HyperRule, Member } from '../../grammar/grammar.js';
import { diagnoseAt, ruleName } from '../../grammar/names.js';
import { printMember } from '../../grammar/print.js';
import type { Source } from './syntax.js';

type Missing = Coverage['missing'][number];

export function describeMissing(
  targets: readonly Target<Source>[],
  start: Category<Source>,
  grammar: Grammar,
): Missing[] {
  const missing = (rule: HyperRule, members: readonly Member[], reason: string): Missing => {
    const written = rule.asWritten?.alternatives[rule.alternatives.indexOf(members)] ?? members;
    const message = `“${written.map(printMember).join(', ') || 'EMPTY'}” ${reason}`;
    return {
      ...diagnoseAt(grammar, members[0]?.offset ?? rule.offset, message, 'warning'),
      rule: ruleName(grammar, rule),
    };
  };
  const unused = targets.flatMap(({ production, parent, site }) => {
    const { rule, body } = production.source.reading.link.clause;
    const asker = parent?.source.reading.link.clause.rule;
    const under = asker ? `under “${printMember(site as Member)}” (${ruleName(grammar, asker)})` : 'at the start';
    return rule ? missing(rule, body, `is not used ${under}`) : [];
  });
  // With a weight of 0, the author has asked for some to be left out.
  if (grammar.weights.some(({ factor }) => factor === 0)) return unused;
  const reached = new Set(
    categoriesOf(start).flatMap(({ productions }) => productions.map((each) => each.alternative)),
  );
  const unreached = grammar.rules.flatMap((rule) => {
    const makesText = (members: readonly Member[]): boolean =>
      reached.has(members) || members.some(({ kind }) => kind === 'quoted');
    const lost = rule.alternatives.some(makesText) ? rule.alternatives.filter((each) => !reached.has(each)) : [];
    return lost.map((members) =>
      missing(rule, members, 'is in no sentence: nothing leads to it, or a member of it fits no rule'),
    );
  });
  return [...unreached, ...unused];
}
