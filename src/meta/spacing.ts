import type { Grammar } from '../grammar/grammar.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { readMarks } from '../notion/marks.js';
import { LONG_RUN, formatProtonotion, lengthOf, marksOf, type Protonotion, type Run } from '../notion/protonotion.js';
import { remainder } from '../notion/count.js';
import { QUOTATION, isTokenMark, quote, tokenText } from '../notion/token-mark.js';
import { wordsOf } from './metaproduction.js';
import { spacedFreely, spacedLetters } from './vocabulary.js';

export { spacedFreely };

/** Longer values are spaced by the vocabulary alone. */
const MAX_PARSED = 600;
/** Longer values are not spaced. */
const MAX_SPACED = 20_000;
const MAX_CACHED = 2000;

/** A long run is parsed as a short one that leaves the same remainder by this, as metarules may count in twos or threes. */
const PERIOD = 12;
const SPACED_RUNS = new RegExp(`${QUOTATION}|(\\S)(?: ?\\1){${LONG_RUN - 1},}`, 'gu');
const WORDS = new RegExp(`(?:${QUOTATION}|[^ "']+|["'])+`, 'gu');
/** Names and the marks of tokens, or else small marks. */
const PARTS = new RegExp(`([A-Z]+\\d*|(?:\\{\\d+\\})?(?:${QUOTATION}))|(?:\\{\\d+\\}[^"']|[^A-Z"'{]+)+`, 'gu');
const ONE_LETTER_OR_DIGIT = /^[\p{L}\d]$/u;

const caches = new WeakMap<Grammar, Map<string, string>>();

/** A protonotion of `metanotion`, with the spacing that the metarules give it and `{n}i` for runs. */
export function spaced(grammar: Grammar, metanotion: string, value: Protonotion): string {
  const plain = formatProtonotion(value);
  if (plain.length <= 1 || plain.length > MAX_SPACED || (value.length === 1 && typeof value[0] === 'object'))
    return plain;
  let cache = caches.get(grammar);
  if (cache === undefined || cache.size >= MAX_CACHED) caches.set(grammar, (cache = new Map<string, string>()));
  const key = `${metanotion} ${plain}`;
  let text = cache.get(key);
  if (text === undefined)
    cache.set(key, (text = byMetarules(grammar, metanotion, value) ?? spacedFreely(grammar, plain)));
  return text;
}

function byMetarules(grammar: Grammar, metanotion: string, value: Protonotion): string | undefined {
  const isLong = (piece: string | Run): piece is Run => typeof piece === 'object' && !isTokenMark(piece.mark);
  const clipped = value.map((piece) =>
    isLong(piece) ? { mark: piece.mark, count: 2 * PERIOD + Number(remainder(piece.count, PERIOD)) } : piece,
  );
  const words = lengthOf(clipped) <= MAX_PARSED ? wordsOf(grammar, metanotion, marksOf(clipped)) : undefined;
  if (words === undefined) return undefined;
  // Metarules that spell a notion out, as `NOTION :: ALPHA; NOTION ALPHA` does, say nothing of its words.
  const pieces: { text: string; spaced: boolean; spelled: boolean }[] = [];
  for (const { marks, spaced } of words) {
    const text = marks.map((mark) => (isTokenMark(mark) ? quote(tokenText(mark)) : mark)).join('');
    const [spelled, last] = [ONE_LETTER_OR_DIGIT.test(text), pieces.at(-1)];
    if (spelled && last?.spelled) last.text += text;
    else pieces.push({ text, spaced, spelled });
  }
  const runs = value.filter(isLong);
  let next = 0;
  const text = pieces
    .map(({ text, spaced, spelled }) => (spaced ? ' ' : '') + (spelled ? spacedLetters(grammar, text) : text))
    .join('')
    .replace(SPACED_RUNS, (run, mark?: string) => (mark === undefined ? run : formatProtonotion([runs[next++]!])));
  return joined(wordsIn(text).map((word) => ({ text: withRuns(word), spaced: true })));
}

/** Cuts a text at its spaces, but for those in a token's mark. */
function wordsIn(text: string): string[] {
  return text.match(WORDS) ?? [];
}

/** A hypernotion as its author spaced it, with the given texts in place of metanotions. Runs that meet become one. */
export function showHypernotion(
  _grammar: Grammar,
  hypernotion: Hypernotion,
  valueOf: (name: string) => string | undefined = () => undefined,
): string {
  return joined(
    hypernotion.parts.map((part) => ({
      text: part.kind === 'word' ? formatProtonotion(part.marks) : (valueOf(part.name) ?? part.name),
      spaced: part.spaced,
    })),
  );
}

/** The notion that consistent substitution makes of a hypernotion. A metanotion without a value keeps its name. */
export function showNotion(
  grammar: Grammar,
  hypernotion: Hypernotion,
  valueOf: (name: string) => Protonotion | undefined,
): string {
  const texts = new Map<string, string>();
  for (const part of hypernotion.parts) {
    if (part.kind === 'word' || texts.has(part.name)) continue;
    const value = valueOf(part.name);
    if (value !== undefined) texts.set(part.name, spaced(grammar, part.metanotion, value));
  }
  return showHypernotion(grammar, hypernotion, (name) => texts.get(name));
}

interface Piece {
  readonly text: string;
  readonly spaced: boolean;
}

function joined(pieces: readonly Piece[]): string {
  const words: string[] = [];
  let space = false;
  for (const { text, spaced } of pieces) {
    space ||= spaced;
    if (text === '') continue;
    const [own, last] = [wordsIn(text), words.at(-1)];
    const first = own[0] ?? '';
    if (last === undefined || (space && !continues(last, first))) words.push(first);
    else words[words.length - 1] = withRuns(last + first);
    for (const word of own.slice(1)) words.push(word);
    space = false;
  }
  return words.join(' ');
}

/** A word that is a run of one small letter, or a counted run of any mark. */
const TALLY = /^(?:\{\d+\}(.)|([^\P{L}A-Z])\2*)$/u;

/** Whether two words are one tally: `N i` reads better as `{6}i` than as `{5}i i`. */
function continues(left: string, right: string): boolean {
  const [a, b] = [TALLY.exec(left), TALLY.exec(right)];
  return a !== null && (a[1] ?? a[2]) === (b === null ? right : (b[1] ?? b[2]));
}

/** Counts the runs of a word afresh. Names of metanotions stay as they are. */
function withRuns(word: string): string {
  return word.replace(PARTS, (marks, name?: string) => name ?? formatProtonotion(readMarks(marks)));
}
