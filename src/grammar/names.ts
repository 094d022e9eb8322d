import { diagnose, type Diagnostic } from '../source/diagnostic.js';
import type { Source } from '../source/source.js';
import type { Grammar, Rule } from './grammar.js';

const labelCounts = new WeakMap<Grammar, Map<string | undefined, number>>();

/** What messages call a rule: `H1`; `line 7` if it has no label; `a (line 7)` if another rule has its label too. */
export function ruleName(grammar: Grammar, rule: Rule): string {
  const { label } = rule;
  if (label === undefined) return lineName(grammar, rule);
  let counts = labelCounts.get(grammar);
  if (counts === undefined) {
    labelCounts.set(grammar, (counts = new Map()));
    for (const rule of [...grammar.rules, ...grammar.metarules.values()]) {
      counts.set(rule.label, (counts.get(rule.label) ?? 0) + 1);
    }
  }
  return counts.get(label) === 1 ? label : `${label} (${lineName(grammar, rule)})`;
}

/** `line 7`, or `line 7 of sums.wg` in an included file. Without the folder, so that it is the same on any machine. */
export function lineName(from: { readonly name: string }, { file, line }: Pick<Rule, 'file' | 'line'>): string {
  return file === from.name ? `line ${line}` : `line ${line} of ${file.replace(/^.*[/\\]/s, '')}`;
}

/** The file that has an offset of the grammar, and the offset in that file. */
export function locate({ files }: Pick<Grammar, 'files'>, offset: number): { source: Source; offset: number } {
  const { source, base } = files.findLast((file) => file.base <= offset)!;
  return { source, offset: offset - base };
}

/** A message at an offset of the grammar, in the file that has it. */
export function diagnoseAt(
  grammar: Grammar,
  at: number,
  message: string,
  severity?: Diagnostic['severity'],
): Diagnostic {
  const { source, offset } = locate(grammar, at);
  return diagnose(source, offset, message, severity);
}
