/* A file that reads without the conventions of print keeps that meaning. These are the signs that it was not meant. */
import type { Grammar } from '../grammar/grammar.js';
import { BRACKETED_LABEL } from '../grammar/printed.js';
import { ELLIPSIS } from '../grammar/scanner.js';
import { LETTER } from '../grammar/spelling.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { quote, type Remark } from './finding.js';
import type { Links } from './links.js';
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
const LABEL = new RegExp(`^(?:${BRACKETED_LABEL.source})$`);

export function* checkConventions(links: Links): Generator<Remark, void> {
  const { grammar } = links;
  const isPlain = ({ offset }: Hypernotion): boolean => !grammar.files.findLast(({ base }) => base <= offset)!.printed;
  const [members, sides] = [membersOf(grammar).filter(isPlain), metaSidesOf(grammar).filter(isPlain)];

  const barIsMark = headsOf(grammar).some((head) => wordsIn(head).some((word) => word.includes('|')));
  for (const side of barIsMark ? [] : [...sides, ...members]) {
    const offset = barIn(side);
    const message = 'this "|" is a small mark; to part alternatives write ";", or add a line %printed';
    if (offset !== undefined) yield { kind, offset, message, explains: side };
  }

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

/** A bar with white space or a word on both sides. One at the edge, or beside another, is a tally or a sign. */
function barIn({ parts }: Hypernotion): number | undefined {
  for (const [at, part] of parts.entries()) {
    const [text, isInner] = [textOf(part), at > 0 && at < parts.length - 1];
    if (part.kind === 'metanotion' || /^(?:\{\d+\})?["']/.test(text)) continue;
    if (text === '|' && isInner && part.spaced === parts[at + 1]!.spaced) return part.offset;
    const within = text.search(/(?<=[\p{L}\d])\|[\p{L}\d]/u);
    if (within >= 0) return part.offset + within;
  }
  return undefined;
}

function spellsLetters(links: Links, member: Hypernotion): boolean {
  const isWritten = (grammar: Grammar): boolean =>
    wordsIn(member).includes(LETTER) ||
    usesIn([member]).some((use) => vocabularyOf(grammar, use.metanotion).has(LETTER));
  return isWritten(links.grammar) && links.instancesOf(member).mayStartWith(`${LETTER}?${LETTER}`);
}
