/*
 * Where a metanotion spells out any word, a misspelt member still meets some head, letter by letter. So slips are also
 * sought word by word: a sound word stands both where notions are asked for and where they are defined.
 */
import type { Grammar } from '../grammar/grammar.js';
import { SYMBOL } from '../grammar/spelling.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { concatenate } from '../notion/protonotion.js';
import { tick } from '../source/meter.js';
import { editDistance } from '../source/nearest.js';
import { lineAt, quote, type Remark } from './finding.js';
import { isBlind, type CrossReferences } from './cross-references.js';
import { headsOf, membersOf, metaSidesOf, textOf, usesIn, vocabularyOf } from './parts.js';

type Role = 'head' | 'member' | 'metarule';

/** A run of letters in a hypernotion, with what stands on each side of it. */
interface Occurrence {
  readonly word: string;
  readonly role: Role;
  readonly hypernotion: Hypernotion;
  readonly part: number;
  /** Its place in the text of that part. */
  readonly at: number;
  readonly sides: readonly (string | undefined)[];
}

/** Below this length, too many real words are one letter apart: only a dropped letter counts. */
const SHORT = 4;
/** From this length on, two near words are seldom both meant, so less evidence will do. */
const LONG = 6;
const LONGEST = 40;
/** Each suspect costs a pass over the grammar, so only this many are looked into. */
const MOST_SUSPECTS = 300;

const isWord = (text: string | undefined): boolean => text !== undefined && /^[^\P{L}A-Z]+$/u.test(text);

export class Misspellings {
  private readonly occurrences = new Map<string, Occurrence[]>();
  /** The words by themselves, and by what is left of them without one letter. */
  private readonly neighbours = new Map<string, string[]>();
  private readonly written: Record<Role, Hypernotion[]>;

  constructor(private readonly references: CrossReferences) {
    const { grammar } = references;
    const member = [...new Set([...membersOf(grammar), ...(grammar.start ? [grammar.start] : [])])];
    this.written = { head: headsOf(grammar), member, metarule: metaSidesOf(grammar) };
    for (const role of ['head', 'member', 'metarule'] as const)
      for (const hypernotion of this.written[role])
        for (const occurrence of occurrencesIn(hypernotion, role))
          append(this.occurrences, occurrence.word, occurrence);
    for (const word of this.occurrences.keys())
      if (word.length <= LONGEST && new Set(word).size > 1)
        for (const key of shortenings(word)) append(this.neighbours, key, word);
  }

  /** A member that no head can meet is left to the warning about that. */
  *remarks(): Generator<Remark, void> {
    let suspects = 0;
    for (const [word, all] of this.occurrences) {
      const { role } = all[0]!;
      const others = all.every((each) => each.role === role) ? this.likelier(word, role) : [];
      for (const suspect of others.length > 0 ? all : []) {
        const { hypernotion, part, at } = suspect;
        if (role === 'member' && isBlind(this.references.of(hypernotion))) continue;
        if (suspects++ > MOST_SUSPECTS) return;
        const meant = others.find((other) => this.isSlipFor(suspect, other));
        if (meant === undefined || this.isSpelledOut(suspect)) continue;
        const elsewhere = this.occurrences.get(meant)!.find((each) => each.role !== role)!;
        const line = lineAt(this.references.grammar, offsetOf(elsewhere), offsetOf(suspect));
        const mended = replaced(suspect, meant);
        yield {
          kind: 'misspelt-word',
          offset: hypernotion.parts[part]!.offset + at,
          message: `${WHERE_NOT[role]} has the word "${word}"; did you mean ${quote(mended)}, with "${meant}" as at ${line}?`,
          ...(role === 'head' && { mends: [[hypernotion, mended] as const] }),
        };
      }
    }
  }

  /** Whether the two words are written equally often, so that nothing tells which of them is the slip. */
  areEven(one: string, other: string): boolean {
    return this.occurrences.has(one) && this.occurrences.get(one)!.length === this.occurrences.get(other)?.length;
  }

  /** The near words that are written more often, and in another role: the most frequent first. */
  private likelier(word: string, role: Role): string[] {
    if (word.length > LONGEST || new Set(word).size === 1) return [];
    const count = (each: string): number => this.occurrences.get(each)!.length;
    const isNear = (other: string): boolean =>
      word.length < SHORT
        ? other.length > word.length
        : other !== word && editDistance(word, other) <= (word.length < LONG + 2 ? 1 : 2);
    // Letters are dropped more often than added. A tie with a member is told of there, with both ways out.
    const losesTie = (other: string): boolean =>
      role === 'head'
        ? word.length < other.length && this.occurrences.get(other)!.some((each) => each.role === 'metarule')
        : word.length <= other.length;
    return [...new Set(shortenings(word).flatMap((key) => this.neighbours.get(key)!))]
      .filter(
        (other) => isNear(other) && (count(other) > count(word) || (count(other) === count(word) && losesTie(other))),
      )
      .filter((other) => this.occurrences.get(other)!.some((each) => each.role !== role))
      .sort((a, b) => count(b) - count(a));
  }

  /** Whether the other word stands between the same neighbours somewhere, or joins a member to a head here. */
  private isSlipFor(suspect: Occurrence, meant: string): boolean {
    const { references, written } = this;
    const others = this.occurrences.get(meant)!;
    const has = (word: string) => (hypernotion: Hypernotion) => writes(references.grammar, hypernotion, word);
    if (suspect.role === 'metarule') {
      const members = written.member.filter(has(suspect.word));
      const wouldMeet = (other: Occurrence): boolean => {
        const head = replaced(other, suspect.word);
        return members.some((member) => references.meet(member, head) && !references.meet(member, other.hypernotion));
      };
      const isLong = suspect.word.length >= LONG;
      return others.some(
        (other) => (isLong && haveSameSides(suspect, other)) || (other.role === 'head' && wouldMeet(other)),
      );
    }
    const mended = replaced(suspect, meant);
    if (others.some((other) => haveSameSides(suspect, other))) return true;
    return suspect.role === 'head'
      ? written.member.filter(has(meant)).some((member) => references.meet(member, mended))
      : written.head.filter(has(meant)).some((head) => references.meet(mended, head));
  }

  /** As `abc` is, in a member `abc word` with a head `WORD word`: what meets it has all its other words. */
  private isSpelledOut({ word, role, hypernotion }: Occurrence): boolean {
    if (role === 'metarule' || (role === 'member' ? word.length >= LONG : usesIn([hypernotion]).length > 0))
      return false;
    const { references, written } = this;
    if (role === 'member' && references.of(hypernotion).terminal) return true;
    const rest = occurrencesIn(hypernotion, role).filter((each) => each.word !== word);
    return written[role === 'head' ? 'member' : 'head'].some(
      (other) =>
        other.parts.some((part) => part.kind === 'word') &&
        rest.every((each) => writes(references.grammar, other, each.word)) &&
        (role === 'head' ? references.meet(other, hypernotion) : references.meet(hypernotion, other)),
    );
  }
}

const WHERE_NOT: Record<Role, string> = {
  head: 'no member or metaproduction rule',
  member: 'no head or metaproduction rule',
  metarule: 'no hyper-rule',
};

function occurrencesIn(hypernotion: Hypernotion, role: Role): Occurrence[] {
  const pieces = hypernotion.parts.flatMap((each, part) => {
    const isPlain = each.kind === 'word' && each.marks.length === 1 && each.marks[0] === textOf(each);
    if (!isPlain) return { word: textOf(each), part, at: 0 };
    return Array.from(textOf(each).matchAll(/\p{L}+|./gu), ({ 0: word, index: at }) => ({ word, part, at }));
  });
  tick(pieces.length);
  return pieces.flatMap((piece, at) =>
    isWord(piece.word) ? { ...piece, role, hypernotion, sides: [pieces[at - 1]?.word, pieces[at + 1]?.word] } : [],
  );
}

/** One side is the same, and the other is no different word. The shorter the word, the more must agree. */
function haveSameSides({ word, sides }: Occurrence, other: Occurrence): boolean {
  const isEnclosed = sides.every((side, at) => side !== undefined && side === other.sides[at]);
  const isTelling = (side: string | undefined): boolean =>
    side !== undefined &&
    side !== SYMBOL &&
    (isWord(side) || word.length >= LONG || (word.length > SHORT && isEnclosed));
  return (
    sides.some((side, at) => side === other.sides[at] && isTelling(side)) &&
    sides.every((side, at) => side === other.sides[at] || !isWord(side) || !isWord(other.sides[at]))
  );
}

/** Whether the word is written in the hypernotion, or in the rules of its metanotions. */
function writes(grammar: Grammar, hypernotion: Hypernotion, word: string): boolean {
  tick(hypernotion.parts.length);
  return (
    hypernotion.parts.some(
      (part) =>
        part.kind === 'word' &&
        textOf(part)
          .split(/\P{L}+/u)
          .includes(word),
    ) || usesIn([hypernotion]).some(({ metanotion }) => vocabularyOf(grammar, metanotion).has(word))
  );
}

function replaced({ word, hypernotion, part, at }: Occurrence, other: string): Hypernotion {
  const old = hypernotion.parts[part]!;
  const marks = concatenate([textOf(old).slice(0, at), other, textOf(old).slice(at + word.length)]);
  return { ...hypernotion, parts: hypernotion.parts.with(part, { ...old, kind: 'word', marks }) };
}

function offsetOf({ hypernotion, part }: Occurrence): number {
  return hypernotion.parts[part]!.offset;
}

function shortenings(word: string): string[] {
  tick(word.length);
  return [...new Set([word, ...Array.from(word, (_, at) => word.slice(0, at) + word.slice(at + 1))])];
}

function append<T>(lists: Map<string, T[]>, key: string, item: T): void {
  (lists.get(key) ?? lists.set(key, []).get(key)!).push(item);
}
