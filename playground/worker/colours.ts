import type { Markup } from '../../src/editor/index.js';

/** As many as style/colours.css has. */
const COLOURS = 8;

/** A colour for each metanotion as it is written. Those that share a rule differ, as far as the colours go. */
export function coloursOf(files: readonly Markup[]): Map<string, number> {
  const rulesOf = new Map<string, Set<string>[]>();
  for (const { text, spans, entries } of files) {
    const rules = entries.map(() => new Set<string>());
    let at = 0;
    for (const { from, to } of spans.filter(({ role }) => role === 'metanotion')) {
      while ((entries[at]?.to ?? Infinity) <= from) at++;
      const name = text.slice(from, to);
      if (!rulesOf.has(name)) rulesOf.set(name, []);
      if (entries[at]?.kind === 'rule' && !rules[at]!.has(name)) rulesOf.get(name)!.push(rules[at]!.add(name));
    }
  }
  const colours = new Map<string, number>();
  const uses = new Array<number>(COLOURS).fill(0);
  for (const [name, rules] of rulesOf) {
    // One clash weighs more than any difference in how often two colours are used.
    const costs = uses.map((count) => count / rulesOf.size);
    for (const rule of rules) for (const other of rule) if (colours.has(other)) costs[colours.get(other)!]!++;
    const colour = costs.indexOf(Math.min(...costs));
    colours.set(name, colour);
    uses[colour]!++;
  }
  return colours;
}
