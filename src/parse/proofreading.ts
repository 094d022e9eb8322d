/*
 * How far a `%word` goes, and which terminals are keywords, follows from the skeleton, which the verifier does not have.
 * So a derivation that it has found right is also held against the parser's lexicon. That can only refuse.
 */
import type { Derivation } from '../derivation/derivation.js';
import { Layout } from '../derivation/layout.js';
import { isWordOf, terminalsOf, type Terminal } from '../derivation/terminals.js';
import { isContextual } from '../grammar/spelling.js';
import { quote } from '../notion/token-mark.js';
import type { Program } from '../solve/program.js';
import { analysing } from '../source/meter.js';
import { shortened } from '../source/shortened.js';
import { Lexicon, type Name } from './lexicon.js';
import { skeletonOf } from './skeleton.js';
import { syntaxOf } from './syntax.js';

/** A whole word, or a terminal outside words. */
interface Lexeme {
  readonly first: Terminal;
  readonly from: number;
  to: number;
}

/** Why `parse` would not read a sentence as the terminals of its derivation. Undefined if it would. */
export function proofread(derivation: Derivation, sentence: string, programOf: () => Program): string | undefined {
  const { grammar } = derivation;
  // With tokens and quoted members alone, the verifier knows every keyword.
  const hasSpelledKeywords = grammar.tokens.size > 0 && (grammar.implicitSymbols || grammar.symbols.length > 0);
  if (sentence === '' || (grammar.words.length === 0 && !hasSpelledKeywords)) return undefined;
  const program = programOf();
  const syntax = analysing(() => syntaxOf(skeletonOf(program, program.callOf(derivation.query)!.procedure)));
  const lexicon = new Lexicon(syntax, sentence.replace(/\r\n?/g, '\n'));
  const shown = (from: number, to: number): string => quote(shortened(lexicon.text.slice(from, to), 40));
  const endOf = (name: Name, from: number): number =>
    'any' in name ? lexicon.wordEnd(name, from) : name.longest(lexicon.text, from);

  for (const { first, from, to } of lexemesOf(derivation, lexicon.text)) {
    const text = lexicon.folded.slice(from, to);
    /** If the text is a keyword: the names that could have it. */
    const rivals = lexicon.vocabulary.keywords.get(text) ?? [];
    const own: readonly Name[] | undefined =
      first.word === undefined
        ? first.patterns
        : syntax.skeleton.words.filter(({ hypernotion }) => isWordOf(derivation, first, hypernotion));
    const ends = (own ?? rivals).map((name) => endOf(name, from));
    const longer = own === undefined ? Math.max(...ends) : Math.min(...ends.filter((end) => end >= to));
    if (longer > to && longer < Infinity)
      return `${shown(from, to)} is only the start of the word ${shown(from, longer)}`;
    if (rivals.length > 0 && own?.every((name) => rivals.includes(name)) && !isContextual(grammar, text))
      return `${shown(from, to)} is a keyword, and stands as a word`;
  }
  return undefined;
}

function lexemesOf(derivation: Derivation, text: string): Lexeme[] {
  const terminals = [...terminalsOf(derivation)];
  const lexemes: Lexeme[] = [];
  let at = 0;
  for (const { from, to } of new Layout(derivation.grammar).stretches(terminals, text)) {
    const [first, last] = [terminals[at++]!, lexemes.at(-1)];
    if (first.word !== undefined && first.word === last?.first.word) last.to = to;
    else lexemes.push({ first, from, to });
  }
  return lexemes;
}
