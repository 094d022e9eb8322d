import { stronglyConnected } from '../context-free/components.js';
import type { Grammar, HyperRule, Member } from '../grammar/grammar.js';
import { locate, ruleName } from '../grammar/names.js';
import { tick } from '../source/meter.js';
import { quote, some, type Remark } from './finding.js';
import { rulesWhere } from './fixpoint.js';
import { isBlind, type CrossReferences } from './cross-references.js';
import { usesIn } from './parts.js';
import type { TextRoles } from './texts.js';

export function* checkReachability(references: CrossReferences, { textual }: TextRoles): Generator<Remark, void> {
  const { grammar } = references;
  const { start, rules } = grammar;
  // Predicates alone are there to be asked about, and the first of them is no start that its author chose.
  if (start === undefined || (start === rules[0]?.head && textual.size === 0 && usesIn([start]).length > 0)) return;
  const reached = new Set([...rules.filter(({ head }) => head === start), ...references.of(start).heads]);
  for (const rule of reached) {
    for (const member of rule.alternatives.filter((members) => references.isLive(rule, members)).flat()) {
      tick(references.of(member).heads.length);
      for (const met of references.of(member).heads) reached.add(met);
    }
  }
  for (const rule of rules) {
    if (reached.has(rule) || isStarred(grammar, rule)) continue;
    const message = `the rule for ${quote(rule.head)} cannot be reached from ${quote(start)}`;
    yield { kind: 'unreachable-rule', offset: rule.offset, message };
  }
}

/** One remark for each circle of rules with no way out. Rules that only lead into one are not to blame. */
export function* checkEndings(references: CrossReferences): Generator<Remark, void> {
  const { grammar } = references;
  const headsOf = (member: Member): readonly HyperRule[] => references.of(member).heads;
  const needsNoRule = (member: Member): boolean => {
    const prospects = references.of(member);
    return prospects.terminal || prospects.empty || isBlind(prospects);
  };
  const ending = rulesWhere(grammar, headsOf, needsNoRule, 'every');
  const needs = ({ alternatives }: HyperRule): Member[] =>
    alternatives.flat().filter((member) => !needsNoRule(member) && !headsOf(member).some((rule) => ending.has(rule)));
  const successors = grammar.rules.map((rule) =>
    ending.has(rule) ? [] : needs(rule).flatMap((member) => headsOf(member).map(({ index }) => index)),
  );
  for (const component of stronglyConnected(successors)) {
    const within = new Set(component);
    const exits = component.flatMap((index) => successors[index]!);
    if (exits.length === 0 || !exits.every((index) => within.has(index))) continue;
    const [first, ...others] = component.sort((a, b) => a - b).map((index) => grammar.rules[index]!);
    const member = needs(first!).find((each) => each.kind === 'hypernotion')!;
    const way = others.length > 0 ? `, which leads back by ${some(others.map((rule) => ruleName(grammar, rule)))}` : '';
    const cause = first!.alternatives.length > 1 ? 'each alternative needs such a member as' : 'it needs';
    const message = `the rule for ${quote(first!.head)} never comes to an end: ${cause} ${quote(member)}${way || ', which leads back to it'}; is the base case missing?`;
    yield { kind: 'endless-rule', offset: first!.offset, message };
  }
}

/** With a `*` after its label, the ALGOL 68 Report marks a rule that only names a construct and that no other uses. */
export function isStarred(grammar: Grammar, rule: Pick<HyperRule, 'label' | 'offset'>): boolean {
  const { source, offset } = locate(grammar, rule.offset);
  return rule.label !== undefined && /[)\].]\s*\*\s*$/.test(source.text.slice(Math.max(0, offset - 40), offset));
}
