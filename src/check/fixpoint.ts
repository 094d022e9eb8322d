import type { Grammar, HyperRule, Member } from '../grammar/grammar.js';
import { tick } from '../source/meter.js';

export type HeadsOf = (member: Member) => readonly HyperRule[];

/** The least set of rules that have an alternative of which some, or every, member passes `test` or meets one of them. */
export function rulesWhere(
  grammar: Grammar,
  headsOf: HeadsOf,
  test: (member: Member) => boolean,
  quantifier: 'some' | 'every',
): Set<HyperRule> {
  const found = new Set<HyperRule>();
  const waiting = grammar.rules.map((): (() => void)[] => []);
  for (const rule of grammar.rules) {
    for (const members of rule.alternatives) {
      let missing = quantifier === 'some' ? 1 : members.length;
      if (missing === 0) found.add(rule);
      for (const member of members) {
        let passed = false;
        const pass = (): void => {
          if (!passed && --missing === 0) found.add(rule);
          passed = true;
        };
        tick();
        if (test(member)) pass();
        else for (const { index } of headsOf(member)) waiting[index]!.push(pass);
      }
    }
  }
  for (const { index } of found) for (const pass of waiting[index]!) pass();
  return found;
}
