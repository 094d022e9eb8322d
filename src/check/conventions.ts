/* A file that reads without the conventions of print keeps that meaning. These are the signs that it was not meant. */
import type { Grammar } from '../grammar/grammar.js';
import { locate } from '../grammar/names.js';
import { BRACKETED_LABEL } from '../grammar/printed.js';
import { ELLIPSIS } from '../grammar/scanner.js';
import { LETTER } from '../grammar/spelling.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { quote, type Remark } from './finding.js';
import { isBlind, type Links } from './links.js';
import {
  endsInSymbol,
  headsOf,
  membersOf,
  metaSidesOf,
  slice,
  textOf,
  usesIn,
  vocabularyOf,
  wordsIn,
} from './parts.js';

const kind = 'printed-convention';
/** From the character before it: with white space on both sides and more to come, or between two words. */
const INNER_BAR = /^(?:\s\|\s+(?!symbol\b)[^\s;,.|]|[\p{L}\d]\|[\p{L}\d])/u;
const LABEL = new RegExp(`^(?:${BRACKETED_LABEL.source})$`);

export function* checkConventions(links: Links): Generator<Remark, void> {
  const { grammar } = links;
  const [members, sides] = [plain(grammar, membersOf(grammar)), plain(grammar, metaSidesOf(grammar))];

  for (const side of [...sides, ...members]) {
    const message = `this "${ELLIPSIS}" is a small mark; a line %printed would make it the whole range`;
    if (side.parts.length === 1 && textOf(side.parts[0]!) === ELLIPSIS && links.of(side).heads.length === 0)
      yield { kind, offset: side.offset, message, explains: side };
  }

  const symbols = grammar.implicitSymbols && !grammar.printed ? members.filter(endsInSymbol) : [];
  const member = symbols.find((each) => spellsLetters(links, each));
  if (member !== undefined) {
    const message = `${quote(member)} can have several letters, and "letter a letter b symbol" is spelled "aletterb"; a line %printed would make that "ab"`;
    yield { kind, offset: member.offset, message };
  }
}

/** `(h1) head:` has four more marks than its author thinks, unless a member has them too. */
export function* checkLabels(links: Links): Generator<Remark, void> {
  const { grammar } = links;
  const members = membersOf(grammar);
  for (const { source } of grammar.files) {
    const heads = grammar.rules.filter(({ file }) => file === source.name).map(({ head }) => head);
    const labelled = heads.filter(({ parts }) => parts.length > 1 && LABEL.test(textOf(parts[0]!)));
    const [first] = labelled;
    if (first === undefined || labelled.some((head) => members.some((member) => links.meet(member, head)))) continue;
    const cure = labelled.length === heads.length ? 'add a line %printed' : 'write it after the full stop, as in (H1)';
    const others = labelled.length > 1 ? `, like ${labelled.length - 1} more` : '';
    const message = `"${textOf(first.parts[0]!)}" is part of this head${others}; to make it a label, ${cure}`;
    yield { kind, offset: first.offset, message, mends: labelled.map((head) => [head, slice(head, 1)]) };
  }
}

/** Where no head has a bar, one between two words parts alternatives. One at the edge may be a tally, or a sign. */
export function checkBars(links: Links): Remark[] {
  const { grammar, languages } = links;
  if (headsOf(grammar).some((head) => wordsIn(head).some((word) => word.includes('|')))) return [];
  const sides = [...grammar.metarules.values()].flatMap(({ name, alternatives }) =>
    plain(grammar, alternatives).map((side) => ({ side, isVain: () => languages.get(name).empty })),
  );
  const members = plain(grammar, membersOf(grammar)).map((side) => ({ side, isVain: () => isBlind(links.of(side)) }));
  const message = 'this "|" is a small mark; to part alternatives write ";", or add a line %printed';
  return [...sides, ...members].flatMap(({ side, isVain }) =>
    side.parts.flatMap((part) => {
      if (part.kind !== 'word' || !textOf(part).includes('|') || /["']/.test(textOf(part))) return [];
      const { source, offset } = locate(grammar, part.offset);
      const bars = Array.from(
        source.text.slice(offset, offset + textOf(part).length).matchAll(/\|/g),
        ({ index }) => index,
      );
      const isInner = (at: number): boolean =>
        part.offset + at > side.offset && INNER_BAR.test(source.text.slice(offset + at - 1, offset + at + 80));
      return bars
        .filter((at) => isInner(at) || isVain())
        .map((at): Remark => ({ kind, offset: part.offset + at, message }));
    }),
  );
}

/** Those that are in files which are not read as printed. */
function plain({ files }: Grammar, hypernotions: readonly Hypernotion[]): Hypernotion[] {
  return hypernotions.filter(({ offset }) => !files.findLast(({ base }) => base <= offset)!.printed);
}

function spellsLetters(links: Links, member: Hypernotion): boolean {
  const isWritten = (grammar: Grammar): boolean =>
    wordsIn(member).includes(LETTER) ||
    usesIn([member]).some((use) => vocabularyOf(grammar, use.metanotion).has(LETTER));
  return isWritten(links.grammar) && links.instancesOf(member).mayStartWith(`${LETTER}?${LETTER}`);
}
