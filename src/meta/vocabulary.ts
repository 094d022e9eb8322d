import type { Grammar } from '../grammar/grammar.js';
import { readMarks } from '../notion/marks.js';
import { formatProtonotion } from '../notion/protonotion.js';
import { QUOTATION } from '../notion/token-mark.js';
import { tick } from '../source/meter.js';

/** How the author of a grammar writes. */
interface Vocabulary {
  readonly words: Set<string>;
  /** For each sign, how much more often it has white space on that side than not. */
  readonly spaceBefore: Map<string, number>;
  readonly spaceAfter: Map<string, number>;
}

/** A token's mark, a numeral, a run, a name, letters or one sign. */
const TOKENS = new RegExp(
  String.raw`(?:\{\d+\})?(?:${QUOTATION})|(?:(?:\{\d+\})?\d)+|\{\d+\}.|[A-Z]+\d*|[^\P{L}A-Z]+|\S`,
  'gu',
);
const LETTERS = /^[^\P{L}A-Z]/u;
const SIGN = /^[^\p{L}\d]$/u;
const LONGEST_WORD = 32;

/** What a letter outside every word costs, where a word costs 1: short words are not picked out of a jumble. */
const LOOSE_LETTER = 0.6;

const vocabularies = new WeakMap<Grammar, Vocabulary>();

/** Spaces marks that need not be a whole protonotion of any metanotion, by the words that the grammar uses. */
export function spacedFreely(grammar: Grammar, marks: string): string {
  const { spaceBefore, spaceAfter } = vocabularyOf(grammar);
  let text = '';
  let previous: string | undefined;
  for (const [token] of formatProtonotion(readMarks(marks)).matchAll(TOKENS)) {
    const follows = previous !== undefined && (!SIGN.test(previous) || (spaceAfter.get(previous) ?? 0) >= 0);
    if (follows && (!SIGN.test(token) || (spaceBefore.get(token) ?? 0) >= 0)) text += ' ';
    text += LETTERS.test(token) ? spacedLetters(grammar, token) : token;
    previous = token;
  }
  return text;
}

/** The cheapest way to cut letters into words, and stretches that are none. */
export function spacedLetters(grammar: Grammar, letters: string): string {
  const { words } = vocabularyOf(grammar);
  const best = [{ cost: 0, start: 0 }];
  let loose = { cost: Infinity, start: 0 };
  for (let end = 1; end <= letters.length; end++) {
    if (best[end - 1]!.cost + 1 < loose.cost) loose = { cost: best[end - 1]!.cost + 1, start: end - 1 };
    loose = { cost: loose.cost + LOOSE_LETTER, start: loose.start };
    best[end] = loose;
    tick(LONGEST_WORD);
    for (let start = Math.max(0, end - LONGEST_WORD); start < end - 1; start++) {
      const cost = best[start]!.cost + 1;
      if (cost < best[end]!.cost && words.has(letters.slice(start, end))) best[end] = { cost, start };
    }
  }
  const pieces = [];
  for (let end = letters.length; end > 0; end = best[end]!.start) pieces.push(letters.slice(best[end]!.start, end));
  return pieces.reverse().join(' ');
}

function vocabularyOf(grammar: Grammar): Vocabulary {
  let vocabulary = vocabularies.get(grammar);
  if (vocabulary !== undefined) return vocabulary;
  vocabulary = { words: new Set(), spaceBefore: new Map(), spaceAfter: new Map() };
  vocabularies.set(grammar, vocabulary);
  const written = [
    ...[...grammar.metarules.values()].flatMap((rule) => rule.alternatives),
    ...grammar.rules.flatMap((rule) => [rule.head, ...rule.alternatives.flat()]),
  ];
  for (const hypernotion of written) {
    if (hypernotion.kind === 'quoted') continue;
    let previous: string | undefined;
    for (const part of hypernotion.parts) {
      const tokens = part.kind === 'word' ? (formatProtonotion(part.marks).match(TOKENS) ?? []) : [part.name];
      for (const [at, token] of tokens.entries()) {
        // A tally such as `ii` is no word: it would cut longer tallies apart.
        if (LETTERS.test(token) && new Set(token).size > 1) vocabulary.words.add(token);
        if (previous !== undefined) {
          const vote = at === 0 && part.spaced ? 1 : -1;
          if (!SIGN.test(previous) || vote > 0) count(vocabulary.spaceBefore, token, vote);
          if (!SIGN.test(token) || vote > 0) count(vocabulary.spaceAfter, previous, vote);
        }
        previous = token;
      }
    }
  }
  return vocabulary;
}

function count(votes: Map<string, number>, token: string, vote: number): void {
  if (SIGN.test(token)) votes.set(token, (votes.get(token) ?? 0) + vote);
}
