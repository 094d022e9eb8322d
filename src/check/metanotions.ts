import { readPattern } from '../grammar/pattern/pattern.js';
import { some, type Remark } from './finding.js';
import type { CrossReferences } from './cross-references.js';
import { headsOf, membersOf, usesIn, withCallees } from './parts.js';
import { isStarred } from './reachability.js';

export function* checkMetanotions({ grammar, languages }: CrossReferences): Generator<Remark, void> {
  const { metarules, rules, symbols, tokenLines } = grammar;
  const calls = (name: string): string[] => usesIn(metarules.get(name)!.alternatives).map((use) => use.metanotion);
  const named = [
    ...[...grammar.messages, ...grammar.spellings].flatMap(({ notion, condition }) => [notion, condition ?? notion]),
    ...grammar.assumptions.flatMap(({ notions }) => notions),
  ];
  const weighed = grammar.weights.map(({ member }) => member);
  const written = usesIn([...headsOf(grammar), ...membersOf(grammar), ...named, ...weighed]).map(
    (use) => use.metanotion,
  );
  const starred = [...metarules.values()].filter((rule) => isStarred(grammar, rule)).map(({ name }) => name);
  const used = withCallees(grammar, [...symbols, ...written, ...starred]);
  for (const { name, offset } of metarules.values()) {
    if (languages.get(name).empty) {
      const causes = [...new Set(calls(name))].filter((callee) => languages.get(callee).empty);
      const cause = causes.length > 1 ? `one of ${some(causes)}` : causes[0] === name ? `${name} again` : causes[0];
      yield {
        kind: 'empty-metanotion',
        offset,
        message: `${name} produces no protonotion: each alternative needs ${cause}`,
      };
    }
  }
  for (const [name, { offset }] of tokenLines)
    if (grammar.tokens.get(name)!.shortestText === Infinity)
      yield {
        kind: 'empty-metanotion',
        offset,
        message: `${name} produces no protonotion: its pattern matches no text`,
      };
  // Inside a word there is no layout, so there such a token is at home.
  for (const [name, { offset }] of grammar.words.length === 0 ? tokenLines : []) {
    const [pattern, layout] = [grammar.tokens.get(name)!, grammar.layout ?? [readPattern('\\s+')]];
    const message = `every text of ${name} is layout too, and may be passed over; write a %layout that leaves it out`;
    if (pattern.shortestText < Infinity && layout.some((one) => one.includes(pattern)))
      yield { kind: 'token-is-layout', offset, message };
  }
  // A grammar of metarules alone is there to be listed.
  for (const [name, { offset }] of rules.length > 0 ? [...metarules, ...tokenLines] : [])
    if (!used.has(name)) yield { kind: 'unused-metanotion', offset, message: `${name} is not used by any hyper-rule` };
}
