import { stronglyConnected } from '../context-free/components.js';
import type { Grammar, HyperRule, Member } from '../grammar/grammar.js';
import { ruleName } from '../grammar/names.js';
import { printHypernotion } from '../grammar/print.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { quote, some, type Remark } from './finding.js';
import { rulesWhere } from './fixpoint.js';
import { usesIn } from './parts.js';
import type { TextRoles } from './texts.js';

/**
 * One remark for each rule that can begin with itself, and one for each other circle of rules. Rules that produce no
 * text are left out: every recursion in a predicate would count.
 */
export function* checkLeftRecursion(grammar: Grammar, texts: TextRoles): Generator<Remark, void> {
  const { headsOf, isParameter, isText, textual } = texts;
  const isSilent = (member: Member): boolean => !isText(member) && !headsOf(member).some((rule) => textual.has(rule));
  const vanishing = rulesWhere(grammar, headsOf, isSilent, 'every');
  const mayVanish = (member: Member): boolean =>
    isSilent(member) || (!isParameter(member) && headsOf(member).some((rule) => vanishing.has(rule)));
  const corners = grammar.rules.map((rule) =>
    (textual.has(rule) ? rule.alternatives : []).flatMap((members) => {
      const solid = members.findIndex((member) => !mayVanish(member));
      return members
        .slice(0, solid < 0 ? undefined : solid + 1)
        .filter((member) => member.kind === 'hypernotion')
        .filter((member) => !isParameter(member));
    }),
  );
  const successors = corners.map((members) =>
    [...new Set(members.flatMap((member) => headsOf(member)))].map(({ index }) => index),
  );
  const remark = ({ head }: HyperRule, member: Hypernotion, way: string, sure: boolean): Remark => ({
    kind: 'left-recursion',
    offset: member.offset,
    message: `${quote(head)} ${sure ? 'is' : 'may be'} left-recursive: it can begin with ${quote(member)}${way}`,
  });
  for (const component of stronglyConnected(successors)) {
    const indirect: HyperRule[] = [];
    for (const rule of component.sort((a, b) => a - b).map((index) => grammar.rules[index]!)) {
      const member = corners[rule.index]!.find((one) => headsOf(one).includes(rule));
      if (member === undefined) indirect.push(rule);
      else yield remark(rule, member, '', isPlain(rule, member));
    }
    const [first] = indirect;
    if (component.length === 1 || first === undefined) continue;
    const circle = shortestCircle(successors, new Set(component), first.index).map((index) => grammar.rules[index]!);
    const member = corners[first.index]!.find((one) => headsOf(one).includes(circle[0]!))!;
    const others = component.length > circle.length + 1 ? ` (${component.length} rules take part)` : '';
    yield remark(
      first,
      member,
      `, which leads back by ${some(circle.map((rule) => ruleName(grammar, rule)))}${others}`,
      false,
    );
  }
}

/** Whether the member stands first and is the head itself, or neither has a metanotion that could keep them apart. */
function isPlain({ head, alternatives }: HyperRule, member: Hypernotion): boolean {
  return (
    alternatives.some(([first]) => first === member) &&
    (usesIn([head, member]).length === 0 || printHypernotion(head) === printHypernotion(member))
  );
}

/** The nodes on a shortest way from `start` back to it, without `start`. */
function shortestCircle(
  successors: readonly (readonly number[])[],
  within: ReadonlySet<number>,
  start: number,
): number[] {
  const before = new Map([[start, start]]);
  for (const node of before.keys()) {
    for (const next of successors[node]!) {
      if (next === start) {
        const circle = [];
        for (let at = node; at !== start; at = before.get(at)!) circle.push(at);
        return circle.reverse();
      }
      if (within.has(next) && !before.has(next)) before.set(next, node);
    }
  }
  return [];
}
