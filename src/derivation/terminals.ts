// The terminals of a derivation in their order, each with the word that it stands in.
import type { Grammar, Member } from '../grammar/grammar.js';
import type { Pattern } from '../grammar/pattern/pattern.js';
import { implicitSpelling } from '../grammar/spelling.js';
import { languagesOf, type Languages } from '../meta/languages.js';
import { add, multiply, type Count } from '../notion/count.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { lengthOf, writtenOut, type Protonotion } from '../notion/protonotion.js';
import { isTokenMark, tokenText } from '../notion/token-mark.js';
import { tick } from '../source/meter.js';
import type { Derivation, InductionStep, SymbolStep, Value } from './derivation.js';
import { schemeOf, tiesOf } from './instance.js';
import { valuesOf } from './values.js';

export interface Terminal {
  /** As the grammar spells it; or the text of a token's mark. */
  readonly spelling: string;
  /** For a token's mark, the patterns that it may have been read by. */
  readonly patterns: readonly Pattern[] | undefined;
  /** Its place among the words that rules spell, if it is part of one. */
  readonly word: number | undefined;
  /** The notion of that word. */
  readonly wordNotion?: Value | undefined;
}

/** The text of a notion that is just one token's mark. */
export function tokenIn([piece, more]: Protonotion): string | undefined {
  const isOne = typeof piece === 'object' && more === undefined && piece.count === 1 && isTokenMark(piece.mark);
  return isOne ? tokenText(piece.mark) : undefined;
}

export function spellingOf({ notion, declared }: SymbolStep): Protonotion {
  const token = tokenIn(notion);
  if (token !== undefined) return [token];
  return declared ? notion : implicitSpelling(notion)!;
}

/** For each step, the characters of its terminals; in the body of an induction, those of one round. */
export function lengthsOf({ grammar, steps }: Derivation): Count[] {
  const lengths: Count[] = [];
  for (const step of steps) {
    tick();
    let length: Count = 0;
    if (step.kind === 'symbol') length = lengthOf(spellingOf(step));
    else if (step.kind === 'induction') length = add(multiply(step.rounds, lengths[step.body]!), lengths[step.rest]!);
    else if (step.kind === 'rule') {
      for (const child of step.children) length = add(length, lengths[child]!);
      for (const member of schemeOf(grammar, step).members)
        if (member.kind === 'quoted') length = add(length, [...member.spelling].length);
    }
    lengths.push(length);
  }
  return lengths;
}

/** One occurrence of a member, and of the step that derives it unless it is quoted. */
interface Place {
  readonly member: Member;
  readonly index: number;
  readonly induction: InductionStep | undefined;
  readonly round: Count;
  readonly word: number | undefined;
}

/** Steps that produce nothing are passed over. The caller makes sure that the sentence is short enough. */
export function* terminalsOf(derivation: Derivation): Generator<Terminal, void> {
  const { grammar, steps, query } = derivation;
  const [lengths, { nexts }, values] = [lengthsOf(derivation), tiesOf(derivation), valuesOf(derivation)];
  const words: Value[] = [];
  const wordAt = (notion: Value): number | undefined =>
    values.belong(notion, wordsOf(grammar).get(WORD)) ? words.push(notion) - 1 : undefined;
  const hasWords = grammar.words.length > 0;
  const stack: Place[] = [{ member: query, index: steps.length - 1, induction: undefined, round: 0, word: undefined }];
  for (let place = stack.pop(); place !== undefined; place = stack.pop()) {
    tick(10);
    const { member, index, induction, round } = place;
    let { word } = place;
    if (member.kind === 'quoted') {
      yield { spelling: member.spelling, patterns: undefined, word, wordNotion: words[word ?? -1] };
      continue;
    }
    const step = steps[index]!;
    if (lengths[index] === 0 && nexts[index] === 0) continue;
    if (step.kind === 'induction') stack.push({ ...place, index: step.body, induction: step, round: 0 });
    else if (step.kind === 'next') {
      const { body, rounds, rest } = induction!;
      const goesOn = add(round, 1) < rounds && lengths[body] !== 0;
      stack.push({ ...place, index: goesOn ? body : rest, round: add(round, 1) });
    } else if (step.kind === 'symbol') {
      const spelling = writtenOut(spellingOf(step));
      const patterns = tokenIn(step.notion) === undefined ? undefined : patternsOf(grammar, member, spelling);
      if (hasWords) word ??= wordAt(step.notion);
      yield { spelling, patterns, word, wordNotion: words[word ?? -1] };
    } else if (step.kind === 'rule') {
      const { headTemplate, members } = schemeOf(grammar, step);
      if (hasWords) word ??= wordAt(values.instance(headTemplate, step.substitution, round));
      let child = step.children.length;
      for (const member of members.toReversed())
        stack.push({ member, index: member.kind === 'quoted' ? -1 : step.children[--child]!, induction, round, word });
    }
  }
}

function patternsOf({ tokens, ignoreCase }: Grammar, { parts }: Hypernotion, text: string): Pattern[] {
  const own = parts.length === 1 && parts[0]!.kind === 'metanotion' && tokens.get(parts[0]!.metanotion);
  return own ? [own] : [...tokens.values()].filter((pattern) => (ignoreCase ? pattern.folded : pattern).matches(text));
}

/** Whether a terminal is part of a word that is an instance of this `%word` line. */
export function isWordOf(derivation: Derivation, { wordNotion }: Terminal, line: Hypernotion): boolean {
  const { grammar } = derivation;
  const language = wordsOf(grammar).get(WORD + grammar.words.indexOf(line));
  return wordNotion !== undefined && valuesOf(derivation).belong(wordNotion, language);
}

const WORD = '%word';
const wordLanguages = new WeakMap<Grammar, Languages>();

/** With more metarules, so that a notion is tested as a value is: `%word` for all such lines, and `%word0`… for each. */
function wordsOf(grammar: Grammar): Languages {
  if (!wordLanguages.has(grammar)) {
    const where = { label: undefined, file: grammar.name, line: 0, offset: 0, end: 0 };
    const metarules = new Map(grammar.metarules).set(WORD, { ...where, name: WORD, alternatives: grammar.words });
    grammar.words.forEach((line, at) => metarules.set(WORD + at, { ...where, name: WORD + at, alternatives: [line] }));
    wordLanguages.set(grammar, languagesOf({ ...grammar, metarules }));
  }
  return wordLanguages.get(grammar)!;
}
