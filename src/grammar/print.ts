import type { Hypernotion } from '../notion/hypernotion.js';
import { formatProtonotion } from '../notion/protonotion.js';
import { isTokenMark, quote } from '../notion/token-mark.js';
import type { Grammar, HyperRule, Member, Metarule } from './grammar.js';

/** With the author's spacing, and so that it reads back the same. */
export function printHypernotion({ parts }: Hypernotion): string {
  const texts = parts.map((part, at) => {
    const space = part.spaced ? ' ' : '';
    if (part.kind === 'metanotion') return space + part.name;
    if (part.marks.some((piece) => typeof piece === 'object' && isTokenMark(piece.mark)))
      return space + formatProtonotion(part.marks);
    // `{1}` keeps two slashes from opening a comment, and a digit from joining the name before it.
    const marks = formatProtonotion(part.marks).replace(/(?<=\/)\//g, '{1}/');
    return space + (at > 0 && !part.spaced ? marks.replace(/^\d/, '{1}$&') : marks);
  });
  return texts.join('');
}

/** `ε` keeps a token's mark on its own from being taken for a quoted member. */
export function printMember(member: Member): string {
  if (member.kind === 'hypernotion')
    return printHypernotion(member).replace(/^(?:\{\d+\})?(?:"[^"]*"|'[^']*'|""".*""")$/, '$& ε');
  return quote(member.spelling);
}

/** On one line, without its label. */
export function printRule(rule: HyperRule | Metarule): string {
  if ('name' in rule) return `${rule.name} :: ${rule.alternatives.map(printHypernotion).join('; ')}.`;
  const { head, alternatives } = rule.asWritten ?? rule;
  // `ε` keeps a head from being taken for a label, or for none.
  const left = printHypernotion(head).replace(/^(?=[A-Za-z]\)|%|$)/, 'ε');
  return `${left}: ${alternatives.map((members) => members.map(printMember).join(', ')).join('; ')}.`;
}

/** The grammar in the `.wg` notation, a rule to a line, without its comments. */
export function printGrammar(grammar: Grammar): string {
  const { metarules, rules, symbols, start } = grammar;
  const labelled = (rule: HyperRule | Metarule): string => printRule(rule) + (rule.label ? ` (${rule.label})` : '');
  const directives = symbols.map((name) => `%symbols ${name}`);
  for (const [name, { written }] of grammar.tokens) directives.push(`%token ${name} ${written}`);
  for (const word of grammar.words) directives.push(`%word ${printHypernotion(word)}`);
  for (const { written } of grammar.layout ?? []) directives.push(`%layout ${written}`);
  if (grammar.layout?.length === 0) directives.push('%layout none');
  if (grammar.ignoreCase) directives.push('%ignore-case');
  for (const { head } of grammar.different) directives.push(`%different ${printHypernotion(head)}`);
  for (const { reason, notion, condition, known } of grammar.assumptions)
    directives.push(
      `%assume ${[quote(reason), ...[notion, condition ?? [], known ?? []].flat().map(printHypernotion)].join(', ')}`,
    );
  if (start) directives.push(`%start ${printHypernotion(start) || 'ε'}`);
  const sections = [directives, [...metarules.values()].map(labelled), rules.map(labelled)];
  return sections.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
}
