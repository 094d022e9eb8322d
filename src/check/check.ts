import type { Grammar, HyperRule, Member } from '../grammar/grammar.js';
import { diagnoseAt, ruleName } from '../grammar/names.js';
import { printHypernotion } from '../grammar/print.js';
import { languagesOf } from '../meta/languages.js';
import { type Diagnostic } from '../source/diagnostic.js';
import type { FindingKind } from './finding.js';
import { checkLeftRecursion } from './left-recursion.js';
import { Links, usesIn } from './links.js';
import { checkMembers } from './members.js';
import { checkMetanotions } from './metanotions.js';
import { checkReachability } from './reachability.js';

export interface GrammarReport {
  /** In the order of the file. Left recursion is a note, as the engine takes it; all else is a warning. */
  readonly diagnostics: readonly (Diagnostic & { readonly kind: FindingKind })[];
  /** One for each hyper-rule, in the order of the file. */
  readonly rules: readonly RuleReport[];
}

export interface RuleReport {
  readonly name: string;
  readonly line: number;
  readonly head: string;
  /** Whether each alternative has every metanotion of the head. */
  readonly leftBound: boolean;
  /** Whether the head has every metanotion of each alternative. */
  readonly rightBound: boolean;
  /** The members that are not quoted, if cross-references were asked for. */
  readonly members?: readonly MemberReport[];
}

/** What can become of a member. It may list too much, but never too little. */
export interface MemberReport {
  readonly text: string;
  /** The rules whose heads it can meet, by their places in `GrammarReport.rules`. */
  readonly heads: readonly number[];
  readonly terminal: boolean;
  readonly empty: boolean;
}

/** What can be said of a grammar without running it. */
export function checkGrammar(grammar: Grammar, options: { readonly crossReferences?: boolean } = {}): GrammarReport {
  const links = new Links(grammar);
  const remarks = [
    ...checkMetanotions(grammar),
    ...checkReachability(links),
    ...checkMembers(links),
    ...checkLeftRecursion(links),
  ];
  const diagnostics = remarks
    .sort((a, b) => a.offset - b.offset)
    .map(({ kind, offset, message }) => ({
      kind,
      ...diagnoseAt(grammar, offset, message, kind === 'left-recursion' ? 'note' : 'warning'),
    }));
  const rules = grammar.rules.map((rule) => ({
    name: ruleName(grammar, rule),
    line: rule.line,
    head: printHypernotion(rule.head),
    ...bounds(grammar, rule),
    ...(options.crossReferences && { members: membersOf(links, rule) }),
  }));
  return { diagnostics, rules };
}

/** A metanotion whose rules leave no choice, such as `EMPTY`, needs nothing to bind it. */
function bounds(grammar: Grammar, { head, alternatives }: HyperRule): Pick<RuleReport, 'leftBound' | 'rightBound'> {
  const namesIn = (members: readonly Member[]): Set<string> =>
    new Set(
      usesIn(members).flatMap(({ name, metanotion }) => (languagesOf(grammar).get(metanotion).constant ? [] : name)),
    );
  const within = (some: Set<string>, all: Set<string>): boolean => [...some].every((name) => all.has(name));
  const [left, rights] = [namesIn([head]), alternatives.map(namesIn)];
  return {
    leftBound: rights.every((right) => within(left, right)),
    rightBound: rights.every((right) => within(right, left)),
  };
}

function membersOf(links: Links, { alternatives }: HyperRule): MemberReport[] {
  const members = alternatives.flat().filter((member) => member.kind === 'hypernotion');
  return Array.from(new Map(members.map((member) => [printHypernotion(member), member])), ([text, member]) => {
    const { heads, terminal, empty } = links.of(member);
    return { text, heads: heads.map(({ index }) => index), terminal, empty };
  });
}
