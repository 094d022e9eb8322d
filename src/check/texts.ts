import type { HyperRule, Member } from '../grammar/grammar.js';
import { rulesWhere, type HeadsOf } from './fixpoint.js';
import type { CrossReferences } from './cross-references.js';
import { endsInSymbol, usesIn, vocabularyOf, wordsIn } from './parts.js';

/** Tells the rules that produce text from the predicates. It is a guide, and no proof. */
export interface TextRoles {
  readonly headsOf: HeadsOf;
  /** As NOTION is in `NOTION option: NOTION; .`: what it produces depends on the caller. */
  readonly isParameter: (member: Member) => boolean;
  /** Whether the member is text with no further rule. */
  readonly isText: (member: Member) => boolean;
  readonly textual: ReadonlySet<HyperRule>;
}

export function textsOf(references: CrossReferences): TextRoles {
  const { grammar } = references;
  const headsOf = evidentHeads(references);
  const isParameter = (member: Member): boolean =>
    member.kind === 'hypernotion' &&
    usesIn([member]).length === member.parts.length &&
    references.of(member).heads.length > 1;
  const isText = (member: Member): boolean =>
    member.kind === 'quoted' ||
    endsInSymbol(member) ||
    isParameter(member) ||
    (references.of(member).terminal &&
      (grammar.symbols.length + grammar.tokens.size > 0 || references.of(member).heads.length === 0));
  const textual = rulesWhere(grammar, headsOf, isText, 'some');
  return { headsOf, isParameter, isText, textual };
}

/**
 * The heads whose words are all written in the member, or in its metarules. `where THING` can meet `NOTION option`
 * too, letter by letter; by such accidents nearly every rule of a large grammar could begin with itself.
 */
function evidentHeads(references: CrossReferences): HeadsOf {
  const known = new Map<Member, readonly HyperRule[]>();
  return (member) => {
    if (member.kind === 'quoted') return [];
    if (!known.has(member)) {
      const text = wordsIn(member).join('');
      const isWritten = (word: string): boolean =>
        new Set(word).size === 1 ||
        text.includes(word) ||
        usesIn([member]).some((use) => vocabularyOf(references.grammar, use.metanotion).has(word));
      known.set(
        member,
        references.of(member).heads.filter(({ head }) => wordsIn(head).every(isWritten)),
      );
    }
    return known.get(member)!;
  };
}
