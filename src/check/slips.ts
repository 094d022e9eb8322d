import { ruleName } from '../grammar/names.js';
import { SYMBOL } from '../grammar/spelling.js';
import type { Hypernotion, Word } from '../notion/hypernotion.js';
import { formatProtonotion } from '../notion/protonotion.js';
import { editDistance, nearest } from '../source/nearest.js';
import { quote } from './finding.js';
import { isBlind, type CrossReferences } from './cross-references.js';
import type { Misspellings } from './misspellings.js';
import { headsOf, metaSidesOf, textOf, wordsIn } from './parts.js';

/** A member of more parts is not compared with anything. */
const MOST_PARTS = 40;
/** How many near words are tried in place of each word. */
const TRIES = 3;

/** Guesses what a member that no head can meet was meant to be. */
export class Slips {
  private words: Map<string, Word> | undefined;

  constructor(
    private readonly references: CrossReferences,
    private readonly misspellings: Misspellings,
  ) {}

  /** A symbol is like every other symbol, so for one of those no head is offered. */
  advice(member: Hypernotion, symbol: boolean): string | undefined {
    if (member.parts.length > MOST_PARTS) return undefined;
    const meant = this.mended(member);
    if (meant === undefined) return symbol ? undefined : this.nearestHead(member);
    const at = member.parts.findIndex((part, at) => part !== meant.parts[at]);
    const [word, other] = [member, meant].map(({ parts }) => textOf(parts[at]!));
    const rule = this.references.of(meant).heads.find(({ head }) => wordsIn(head).includes(other!));
    const question = `did you mean ${quote(meant)}?`;
    if (rule === undefined || !this.misspellings.areEven(word!, other!)) return question;
    // Letters are dropped more often than added.
    const name = ruleName(this.references.grammar, rule);
    return word!.length > other!.length
      ? `is the head ${quote(rule.head)} [${name}] misspelt, or this member?`
      : `${question} Or is that head [${name}] misspelt?`;
  }

  /** The member with one word changed as little as possible, so that it leads somewhere. */
  private mended(member: Hypernotion): Hypernotion | undefined {
    const words = (this.words ??= this.vocabulary());
    const tries: { distance: number; mended: Hypernotion }[] = [];
    for (const [at, part] of member.parts.entries()) {
      if (part.kind !== 'word') continue;
      const text = formatProtonotion(part.marks);
      const name = text.toUpperCase();
      if (this.references.grammar.metarules.has(name) || this.references.grammar.tokens.has(name)) {
        const use = { kind: 'metanotion', name, metanotion: name, offset: part.offset, spaced: part.spaced } as const;
        tries.push({ distance: 0, mended: { ...member, parts: member.parts.with(at, use) } });
      }
      const others = new Set([...words.keys()].filter((word) => signsIn(word) === signsIn(text)));
      others.delete(text);
      for (let left = TRIES, word; left > 0 && (word = nearest(text, others)) !== undefined; left--) {
        others.delete(word);
        const parts = member.parts.with(at, { ...part, marks: words.get(word)!.marks });
        tries.push({ distance: editDistance(text, word), mended: { ...member, parts } });
      }
    }
    return tries.sort((a, b) => a.distance - b.distance).find(({ mended }) => !isBlind(this.references.of(mended)))
      ?.mended;
  }

  /** The head that shares most with the member, if that is over half. A word counts for less the more heads have it. */
  private nearestHead(member: Hypernotion): string | undefined {
    const { grammar } = this.references;
    const wanted = new Set(wordsIn(member));
    const uses = new Map<string, number>();
    for (const { head } of grammar.rules) for (const word of wordsIn(head)) uses.set(word, (uses.get(word) ?? 0) + 1);
    const weight = (words: Iterable<string>): number =>
      [...words].reduce((sum, word) => sum + 1 / (uses.get(word) ?? 1), 0);
    let [best, likeness] = [undefined as string | undefined, 0.5];
    for (const rule of grammar.rules) {
      const words = new Set(wordsIn(rule.head));
      const score = (2 * weight([...words].filter((word) => wanted.has(word)))) / (weight(words) + weight(wanted));
      if (score > likeness)
        [best, likeness] = [`the nearest is ${quote(rule.head)} [${ruleName(grammar, rule)}]`, score];
    }
    return best;
  }

  /** The words of the heads and the metarules, and `symbol`. Those of members may be the very slips. */
  private vocabulary(): Map<string, Word> {
    const { grammar } = this.references;
    const words = [...headsOf(grammar), ...metaSidesOf(grammar)].flatMap(({ parts }) =>
      parts.filter((part) => part.kind === 'word'),
    );
    words.push({ kind: 'word', marks: [SYMBOL], offset: 0, spaced: true });
    return new Map(words.map((word) => [formatProtonotion(word.marks), word]));
  }
}

/** A word with other brackets is another construction, not a slip of the finger. */
function signsIn(word: string): string {
  return word.replace(/[\p{L}\d]/gu, '');
}
