/* The terminals of a skeleton, and which texts each matches. */
import type { Grammar } from '../grammar/grammar.js';
import { foldCase } from '../grammar/pattern/characters.js';
import type { Pattern } from '../grammar/pattern/pattern.js';
import { LETTER, SYMBOL, implicitSpelling, spellingsOf } from '../grammar/spelling.js';
import { concatenate, lengthOf, writtenOut, type Protonotion } from '../notion/protonotion.js';
import { tokenMark } from '../notion/token-mark.js';
import type { Link } from '../solve/program.js';
import type { Bindings } from '../unify/bindings.js';
import { endsOf } from '../unify/matching.js';
import { LONGEST_TEXT, piecesOf } from '../unify/solid.js';
import { joined } from '../unify/sort.js';
import { Tally, Variable, type Term } from '../unify/term.js';

export interface Terminal {
  /** Terminals with one key are one. */
  readonly key: string;
  /** Its texts, if they are few. */
  readonly texts: readonly string[] | undefined;
  readonly pattern: Pattern | undefined;
  /** For a message: what it is, or begins with. */
  readonly expected: readonly string[];
  /** For one with neither `texts` nor a `pattern`. */
  ends?(text: string, from: number): number[];
  /** What its clause's register may be, if it is spelled so. A quoted member has no clause. */
  valuesOf?(text: string, store: Bindings): Term[];
}

/** Undefined if it is all layout. */
export function quotedTerminal(spelling: string, grammar: Grammar): Terminal | undefined {
  const bare = (text: string): string => (grammar.layout?.length === 0 ? text : text.trim());
  if (bare(spelling) === '') return undefined;
  const texts = [...new Set([spelling, bare(spelling)].flatMap((each) => spellingsOf(grammar, each)).map(bare))];
  return {
    key: `"${texts.join('\n')}`,
    texts: grammar.ignoreCase ? [...new Set(texts.map(foldCase))] : texts,
    pattern: undefined,
    expected: [bare(spelling)],
  };
}

/** The terminal of a link whose clause is one. */
export function linkedTerminal(link: Link, grammar: Grammar, store: Bindings): Terminal {
  const { kind, slots } = link.clause;
  if (kind === 'token') {
    const { name } = slots[0]!;
    const valuesOf = (text: string, store: Bindings): Term[] => [store.tally(tokenMark(text), 1)];
    return { key: name, texts: undefined, pattern: grammar.tokens.get(name)!, expected: [], valuesOf };
  }
  const pieces = [...piecesOf(store.build(link.values[0]!, [], link.sorts))];
  const spellingOf = (value: Protonotion): Protonotion | undefined =>
    kind === 'declared' ? value : implicitSpelling(concatenate([...value, SYMBOL]));
  const values = fewValuesOf(pieces);
  const key = `#${link.id}`;
  if (values !== undefined) {
    const byText = new Map<string, Protonotion[]>();
    for (const value of values) {
      const spelling = spellingOf(value);
      if (spelling === undefined || lengthOf(spelling) > LONGEST_TEXT) continue;
      for (const typed of spellingsOf(grammar, writtenOut(spelling))) {
        const text = grammar.ignoreCase ? foldCase(typed) : typed;
        byText.set(text, [...(byText.get(text) ?? []), value]);
      }
    }
    const solids = new Map(Array.from(byText, ([text, some]) => [text, some.map((value) => store.solid(value))]));
    const texts = [...byText.keys()];
    return { key, texts, pattern: undefined, expected: texts, valuesOf: (text) => solids.get(text)! };
  }

  // Only the solver holds a terminal to its counts, and to an unknown that stands twice.
  const form = joined(pieces.map((piece) => (typeof piece === 'string' ? piece : piece.shape.sorts[0]!)));
  const alphabet = new Set(
    form.flatMap((item) =>
      typeof item === 'string'
        ? [...item]
        : [...item.alphabet].filter((code) => code <= 0x10ffff).map((code) => String.fromCodePoint(code)),
    ),
  );
  const formEnds = (text: string): number[] =>
    form.reduce<number[]>(
      (starts, item) => [
        ...new Set(
          starts.flatMap((at) =>
            typeof item !== 'string' ? endsOf(item, text, at) : text.startsWith(item, at) ? at + item.length : [],
          ),
        ),
      ],
      [0],
    );
  /** The marks that may be spelled as a text. */
  const sources = (text: string): string[] =>
    kind === 'declared' ? [text] : [...new Set([text, LETTER + text, text.replace(/./gsu, `${LETTER}$&`)])];
  const spells = (marks: string, text: string): boolean => writtenOut(spellingOf(concatenate([marks])) ?? []) === text;
  const known = new Map<string, number[]>();
  /** Those of the terminals that a stretch begins with. A text has the same names over and over. */
  const lengthsOf = (stretch: string): number[] => {
    if (known.has(stretch)) return known.get(stretch)!;
    const spellings = sources(stretch).flatMap((marks) =>
      formEnds(marks).map((end) => writtenOut(spellingOf(concatenate([marks.slice(0, end)])) ?? [])),
    );
    const lengths = [
      ...new Set(spellings.filter((each) => each !== '' && stretch.startsWith(each)).map(({ length }) => length)),
    ];
    if (known.size < FEW) known.set(stretch, lengths);
    return lengths;
  };
  return {
    key,
    texts: undefined,
    pattern: undefined,
    expected: [...alphabet].map((mark) => `${mark}…`),
    ends(text, from) {
      let stretch = '';
      for (const mark of text.slice(from, from + LONGEST_TEXT)) {
        if (!alphabet.has(mark)) break;
        stretch += mark;
      }
      return lengthsOf(stretch).map((length) => from + length);
    },
    valuesOf: (text, store) =>
      sources(text).flatMap((marks) => (spells(marks, text) ? store.solid(concatenate([marks])) : [])),
  };
}

const FEW = 1024;

function fewValuesOf(pieces: readonly (string | Tally | Variable)[]): Protonotion[] | undefined {
  let values: Protonotion[] = [[]];
  for (const piece of pieces) {
    let options: readonly Protonotion[] | undefined;
    if (piece instanceof Variable) options = piece.sort.language?.few && [...piece.sort.language.few];
    else if (piece instanceof Tally) options = piece.solid && [[{ mark: piece.mark, count: piece.count }]];
    else options = [[piece]];
    if (options === undefined || values.length * options.length > FEW) return undefined;
    values = values.flatMap((value) => options.map((option) => concatenate([...value, ...option])));
  }
  return values.filter((value) => value.length > 0);
}
