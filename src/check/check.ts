import type { Grammar, HyperRule, Member } from '../grammar/grammar.js';
import { diagnoseAt, ruleName } from '../grammar/names.js';
import { printHypernotion } from '../grammar/print.js';
import { languagesOf } from '../meta/languages.js';
import { type Diagnostic } from '../source/diagnostic.js';
import { checkComments } from './comments.js';
import { CrossReferences } from './cross-references.js';
import { checkDirectives } from './directives.js';
import type { FindingKind, Remark } from './finding.js';
import { checkLeftRecursion } from './left-recursion.js';
import { checkFullStops, checkStrayWords } from './lines.js';
import { checkMembers } from './members.js';
import { checkMetanotions } from './metanotions.js';
import { Misspellings } from './misspellings.js';
import { usesIn } from './parts.js';
import { checkEndings, checkReachability } from './reachability.js';
import { Slips } from './slips.js';
import { checkSwallowing } from './swallowing.js';
import { textsOf } from './texts.js';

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
  const references = new CrossReferences(grammar);
  const diagnostics = remarksOn(references)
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
    ...(options.crossReferences && { members: memberReports(references, rule) }),
  }));
  return { diagnostics, rules };
}

/** Causes come first, and what only follows from one of them is left unsaid. */
function remarksOn(written: CrossReferences): Remark[] {
  const misplaced = [...checkStrayWords(written)];
  const placed = mended(written, misplaced);
  const misspellings = new Misspellings(placed);
  const misspelt = [...misspellings.remarks()];
  const references = mended(placed, misspelt);
  const causes = [...checkFullStops(references), ...checkComments(references)];
  const explained = new Set(causes.flatMap(({ explains }) => explains ?? []));
  const texts = textsOf(references);
  return [
    ...misplaced,
    ...misspelt,
    ...causes,
    ...checkMetanotions(references),
    ...checkSwallowing(references, texts),
    ...checkReachability(references, texts),
    ...checkEndings(references),
    ...checkMembers(references, new Slips(references, misspellings), explained),
    ...checkDirectives(references),
    ...checkLeftRecursion(references.grammar, texts),
  ];
}

/** The cross-references of the grammar with the heads that were meant. */
function mended(references: CrossReferences, remarks: readonly Remark[]): CrossReferences {
  const meant = new Map(remarks.flatMap(({ mends }) => mends ?? []));
  if (meant.size === 0) return references;
  const { grammar } = references;
  const rules = grammar.rules.map((rule) => ({ ...rule, head: meant.get(rule.head) ?? rule.head }));
  return new CrossReferences(
    { ...grammar, rules, start: grammar.start && (meant.get(grammar.start) ?? grammar.start) },
    references,
  );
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

function memberReports(references: CrossReferences, { alternatives }: HyperRule): MemberReport[] {
  const members = alternatives.flat().filter((member) => member.kind === 'hypernotion');
  return Array.from(new Map(members.map((member) => [printHypernotion(member), member])), ([text, member]) => {
    const { heads, terminal, empty } = references.of(member);
    return { text, heads: heads.map(({ index }) => index), terminal, empty };
  });
}
