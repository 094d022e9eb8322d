/* What hypernotions are made of, and where a grammar has them. */
import type { Grammar, Member } from '../grammar/grammar.js';
import { SYMBOL } from '../grammar/spelling.js';
import type { Hypernotion, MetanotionUse } from '../notion/hypernotion.js';
import { formatProtonotion } from '../notion/protonotion.js';

export type Part = Hypernotion['parts'][number];

export function usesIn(members: readonly Member[]): MetanotionUse[] {
  return members.flatMap((member) =>
    member.kind === 'quoted' ? [] : member.parts.filter((part) => part.kind === 'metanotion'),
  );
}

/** A word's marks, or the declared name of a metanotion. */
export function textOf(part: Part): string {
  return part.kind === 'word' ? formatProtonotion(part.marks) : part.metanotion;
}

export function wordsIn({ parts }: Hypernotion): string[] {
  return parts.flatMap((part) => (part.kind === 'word' ? textOf(part) : []));
}

export function endsInSymbol({ parts }: Hypernotion): boolean {
  const last = parts.at(-1);
  return last?.kind === 'word' && textOf(last).endsWith(SYMBOL);
}

export function slice(hypernotion: Hypernotion, from: number, to?: number): Hypernotion {
  const parts = hypernotion.parts.slice(from, to).map((part, at) => (at === 0 ? { ...part, spaced: false } : part));
  return { kind: 'hypernotion', offset: parts[0]?.offset ?? hypernotion.offset, parts };
}

/** The members that are not quoted, and the notions of the `%start` and `%word` lines. */
export function membersOf({ rules, start, words }: Grammar): Hypernotion[] {
  const members = rules.flatMap((rule) => rule.alternatives.flat()).filter((member) => member.kind === 'hypernotion');
  return [...members, ...words, ...(start && !rules.some(({ head }) => head === start) ? [start] : [])];
}

/** Those of the hyper-rules and of the `%different` lines. */
export function headsOf({ rules, different }: Grammar): Hypernotion[] {
  return [...rules, ...different].map(({ head }) => head);
}

/** The alternatives of the metaproduction rules. */
export function metaSidesOf({ metarules }: Grammar): Hypernotion[] {
  return [...metarules.values()].flatMap((rule) => rule.alternatives);
}

/** These metanotions, and all that their rules use. */
export function withCallees({ metarules }: Grammar, metanotions: Iterable<string>): Set<string> {
  const names = new Set(metanotions);
  for (const name of names)
    for (const use of usesIn(metarules.get(name)?.alternatives ?? [])) names.add(use.metanotion);
  return names;
}

const vocabularies = new WeakMap<Grammar['metarules'], Map<string, Set<string>>>();

/** The words that are written in the rules of a metanotion, and of those below it. */
export function vocabularyOf(grammar: Grammar, metanotion: string): ReadonlySet<string> {
  const { metarules } = grammar;
  const known = vocabularies.get(metarules) ?? vocabularies.set(metarules, new Map()).get(metarules)!;
  if (!known.has(metanotion)) {
    const sides = [...withCallees(grammar, [metanotion])].flatMap((name) => metarules.get(name)?.alternatives ?? []);
    known.set(metanotion, new Set(sides.flatMap(wordsIn)));
  }
  return known.get(metanotion)!;
}
