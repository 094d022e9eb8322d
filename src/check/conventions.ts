/*
 * A file that can be read without the conventions of print may use one all the same: `s: a | b.` can be read, with the
 * bar as a small mark. Such a sign is taken as print has it where, as a mark, it would be a slip.
 */
import type { Grammar } from '../grammar/grammar.js';
import { locate } from '../grammar/names.js';
import { BRACKETED_LABEL } from '../grammar/printed.js';
import { withSigns, type GrammarAttempt } from '../grammar/read.js';
import { ELLIPSIS } from '../grammar/scanner.js';
import { languagesOf } from '../meta/languages.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { CrossReferences, isBlind } from './cross-references.js';
import { headsOf, membersOf, metaSidesOf, textOf, wordsIn } from './parts.js';

/** From the character before it: with white space on both sides and more to come, or between two words. */
const INNER_BAR = /^(?:\s\|\s+(?!symbol\b)[^\s;,.|]|[\p{L}\d]\|[\p{L}\d])/u;
const LABEL = new RegExp(`^(?:${BRACKETED_LABEL.source})$`);

/** Made only when a sign is in doubt, which in most grammars none is. */
type LazyReferences = () => CrossReferences;

export function withConventions(attempt: GrammarAttempt): GrammarAttempt {
  const signs = new Set<number>();
  // Bars come first, as they change what the members are.
  for (const find of [bars, labels, ellipses]) {
    if (attempt.errors > 0) break;
    const { grammar } = attempt;
    let references: CrossReferences | undefined;
    const found = find(grammar, () => (references ??= new CrossReferences(grammar)));
    for (const offset of found) signs.add(offset);
    if (found.length > 0) attempt = withSigns(attempt, signs);
  }
  return attempt;
}

/** Where no head has a bar, one between two words parts alternatives. One at the edge may be a tally, or a sign. */
function bars(grammar: Grammar, references: LazyReferences): number[] {
  const hasBar = (side: Hypernotion): boolean => wordsIn(side).some((word) => word.includes('|'));
  if (!isWritten(grammar, '|') || headsOf(grammar).some(hasBar)) return [];
  const barsIn = (side: Hypernotion, isVain: () => boolean): number[] =>
    side.parts.flatMap((part) => {
      const word = part.kind === 'word' ? textOf(part) : '';
      const isWhole = side.parts.length === 1 && /^\|+$/.test(word);
      if (!word.includes('|') || /["']/.test(word) || isWhole || isPrinted(grammar, side)) return [];
      const { source, offset } = locate(grammar, part.offset);
      const isInner = (at: number): boolean =>
        part.offset + at > side.offset && INNER_BAR.test(source.text.slice(offset + at - 1, offset + at + 80));
      return [...source.text.slice(offset, offset + word.length).matchAll(/\|/g)]
        .filter(({ index }) => isInner(index) || isVain())
        .map(({ index }) => part.offset + index);
    });
  return [
    ...[...grammar.metarules.values()].flatMap(({ name, alternatives }) =>
      alternatives.flatMap((side) => barsIn(side, () => languagesOf(grammar).get(name).empty)),
    ),
    ...membersOf(grammar).flatMap((member) => barsIn(member, () => isBlind(references().of(member)))),
  ];
}

/** `(h1) head:` has a label, unless a member meets such a head of that file, brackets and all. */
function labels(grammar: Grammar, references: LazyReferences): number[] {
  const labelled = grammar.rules.filter(({ head: { parts } }) => parts.length > 1 && LABEL.test(textOf(parts[0]!)));
  if (labelled.length === 0) return [];
  const met = new Set(membersOf(grammar).flatMap((member) => references().of(member).heads));
  const withMarks = new Set(labelled.filter((rule) => met.has(rule)).map(({ file }) => file));
  return labelled.filter(({ file }) => !withMarks.has(file)).map(({ offset }) => offset);
}

/** An ellipsis on its own stands for a range, unless a head meets it. */
function ellipses(grammar: Grammar, references: LazyReferences): number[] {
  if (!isWritten(grammar, ELLIPSIS)) return [];
  const isRange = (side: Hypernotion): boolean =>
    side.parts.length === 1 && textOf(side.parts[0]!) === ELLIPSIS && references().of(side).heads.length === 0;
  return [...metaSidesOf(grammar), ...membersOf(grammar)].filter(isRange).map(({ offset }) => offset);
}

function isWritten({ files }: Grammar, sign: string): boolean {
  return files.some(({ source, printed }) => !printed && source.text.includes(sign));
}

function isPrinted({ files }: Grammar, { offset }: Hypernotion): boolean {
  return files.findLast(({ base }) => base <= offset)!.printed;
}
