import type { Hypernotion } from '../notion/hypernotion.js';
import { formatProtonotion } from '../notion/protonotion.js';
import { isTokenMark, quote } from '../notion/token-mark.js';
import type { HyperRule, Member, Metarule } from './grammar.js';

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
