// How terminals make a text, in a grammar with tokens, words or layout of its own.
import type { Grammar } from '../grammar/grammar.js';
import { foldCase } from '../grammar/pattern/characters.js';
import { readPattern, type Pattern } from '../grammar/pattern/pattern.js';
import { isContextual, spellingsOf } from '../grammar/spelling.js';
import { quote } from '../notion/token-mark.js';
import { tick } from '../source/meter.js';
import { shortened } from '../source/shortened.js';
import type { Terminal } from './terminals.js';

/** If not, a sentence is the spellings of its terminals, joined. */
export function hasLayout({ tokens, words, layout, ignoreCase }: Grammar): boolean {
  return tokens.size > 0 || words.length > 0 || layout !== undefined || ignoreCase;
}

/** How many characters after a terminal are searched for a word or a layout that would run on into them. */
const LOOKAHEAD = 100;

const STARTS_WITH_LETTER = /^\p{L}/u;
const STARTS_LIKE_A_NAME = /^[\p{L}\p{N}_]/u;
const ENDS_LIKE_A_NAME = /[\p{L}\p{N}_]$/u;
const HAS_LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;

let whiteSpace: Pattern | undefined;

export class Layout {
  private readonly layout: readonly Pattern[];
  /** The tokens that keywords are kept from. */
  private readonly names: readonly Pattern[];
  /** The texts of the grammar's quoted members, once they are needed. */
  private quoted: ReadonlySet<string> | undefined;

  constructor(private readonly grammar: Grammar) {
    this.layout = grammar.layout ?? [(whiteSpace ??= readPattern('\\s+'))];
    this.names = [...grammar.tokens.values()].filter((pattern) => !pattern.canHoldWhiteSpace);
  }

  /** With layout wherever two terminals might run together. */
  write(terminals: readonly Terminal[]): string {
    const gap = this.layout.some((one) => one.matches(' ')) ? ' ' : (this.layout[0]?.texts().next().value ?? '');
    const pieces: string[] = [];
    let following = '';
    let next: Terminal | undefined;
    for (const terminal of terminals.toReversed()) {
      tick(10);
      const text = this.textOf(terminal);
      const parted = next !== undefined && text !== '' && this.runsOn(terminal, text, next, following);
      pieces.push(parted ? text + gap : text);
      following = (pieces.at(-1)! + following).slice(0, LOOKAHEAD);
      if (text !== '') next = terminal;
    }
    return pieces.reverse().join('');
  }

  /** Why the text is not read as these terminals. Undefined if it is. */
  misreading(terminals: readonly Terminal[], sentence: string): string | undefined {
    const keyword = this.keywordAsWord(terminals);
    if (keyword !== undefined) return `${shown(keyword)} is a keyword, and stands as a word`;
    const text = sentence.replace(/\r\n?/g, '\n');
    let [found, end] = [0, 0];
    for (const { to } of this.stretches(terminals, text)) [found, end] = [found + 1, to];
    const missing = terminals[found];
    if (!continuesWord(missing, terminals[found - 1])) end = this.afterLayout(text, end);
    if (missing === undefined && end === text.length) return undefined;
    return `${missing ? shown(missing.spelling) : 'its end'} cannot be read at ${shown(text.slice(end, end + 40))}`;
  }

  /** Where each terminal stands in a text whose lines end in LF, for as long as they are found. */
  *stretches(terminals: Iterable<Terminal>, text: string): Generator<{ from: number; to: number }, void> {
    const folded = this.fold(text);
    let to = 0;
    let previous: Terminal | undefined;
    for (const terminal of terminals) {
      tick(10);
      // All layout is passed over first, so `-` is not found at the start of a comment `--`.
      const from = continuesWord(terminal, previous) ? to : this.afterLayout(text, to);
      [to, previous] = [Math.max(-1, ...this.endsOf(terminal, text, folded, from)), terminal];
      if (to < 0) return;
      yield { from, to };
    }
  }

  private textOf({ spelling, patterns, word }: Terminal): string {
    if (patterns !== undefined) return (this.grammar.ignoreCase && patterns[0]?.spellingOf(spelling)) || spelling;
    const blanks = spelling.replace(spelling.trim(), '');
    const staysLayout = word === undefined && (blanks === '' || this.afterLayout(blanks, 0) === blanks.length);
    return staysLayout ? spelling : this.bare(spelling);
  }

  private runsOn(terminal: Terminal, text: string, next: Terminal, following: string): boolean {
    if (continuesWord(next, terminal)) return false;
    // Other tools would take `br$a` or `if1` for one word, even if this grammar does not.
    const isNextAName = next.patterns !== undefined && HAS_LETTER_OR_DIGIT.test(next.spelling) && /^\S/.test(following);
    const meets = ENDS_LIKE_A_NAME.test(text) && (isNextAName || STARTS_LIKE_A_NAME.test(following));
    if (meets && this.grammar.tokens.size + this.grammar.words.length > 0) return true;
    const overruns = (pattern: Pattern): boolean => pattern.longest(text + following, 0) > text.length;
    if (this.layout.some(overruns) || terminal.patterns?.some(overruns)) return true;
    const swallows = (name: Pattern): boolean =>
      this.folding(name).longest(this.fold(text + following), 0) > text.length;
    if (terminal.patterns === undefined && this.readersOf(text).some(swallows)) return true;
    if (this.grammar.words.length === 0 || /\s$/.test(text) || /^\s/.test(following)) return false;
    // Only a search could tell what a spelled word may go on with, so it is parted from whatever follows.
    if (terminal.word !== undefined) return true;
    return STARTS_WITH_LETTER.test(text) && (next.word !== undefined || STARTS_LIKE_A_NAME.test(following));
  }

  private endsOf({ spelling, patterns }: Terminal, text: string, folded: string, at: number): number[] {
    const spellings = patterns ? [spelling] : spellingsOf(this.grammar, spelling).map((one) => this.bare(one));
    return spellings.flatMap((one) => {
      const end = at + one.length;
      if (!folded.startsWith(this.fold(one), at)) return [];
      if (patterns !== undefined) return patterns.some((pattern) => pattern.longest(text, at) === end) ? end : [];
      // Where rules spell words, a token may be just a part of those, and no name.
      return this.grammar.words.length === 0 && this.readersOf(one).some((name) => name.longest(text, at) > end)
        ? []
        : end;
    });
  }

  afterLayout(text: string, from: number): number {
    for (let end = from; ; from = end) {
      tick();
      for (const pattern of this.layout) end = Math.max(end, pattern.longest(text, from));
      if (end === from) return end;
    }
  }

  /** The text of a word that a terminal outside words has too. */
  private keywordAsWord(terminals: readonly Terminal[]): string | undefined {
    const { rules, words, tokens } = this.grammar;
    const quoted = (this.quoted ??= new Set(
      rules.flatMap(({ alternatives }) =>
        alternatives
          .flat()
          .flatMap((member) => (member.kind === 'quoted' ? this.fold(this.bare(member.spelling)) : [])),
      ),
    ));
    const plain = new Set<string>();
    const spelled: string[] = [];
    const names = new Set<string>();
    for (const { spelling, patterns, word } of terminals) {
      tick();
      if (word !== undefined) spelled[word] = (spelled[word] ?? '') + (patterns ? spelling : this.bare(spelling));
      else if (patterns === undefined) plain.add(this.fold(this.bare(spelling)));
      else if (patterns.length > 0 && patterns.every((pattern) => this.names.includes(pattern))) names.add(spelling);
    }
    const blanksAreSpelled =
      spelled.length > 0 && (this.names.length < tokens.size || [...quoted].some((text) => /\s/.test(text)));
    // Where rules spell words, only the derivation shows which terminals stand outside them.
    const isKeyword = (text: string): boolean => plain.has(text) || (words.length === 0 && quoted.has(text));
    const isReserved = (text: string): boolean =>
      STARTS_WITH_LETTER.test(text) && isKeyword(this.fold(text)) && !isContextual(this.grammar, text);
    return [...names, ...(blanksAreSpelled ? [] : spelled)].find((text) => text && isReserved(text));
  }

  /** The tokens that would take a terminal for a name, and so make it a keyword. */
  private readersOf(text: string): Pattern[] {
    if (!STARTS_WITH_LETTER.test(text)) return [];
    return this.names.filter((name) => this.folding(name).matches(this.fold(text)));
  }

  private folding(pattern: Pattern): Pattern {
    return this.grammar.ignoreCase ? pattern.folded : pattern;
  }

  /** White space at the edge of a quoted member counts only where there is no layout. */
  private bare(spelling: string): string {
    return this.layout.length === 0 ? spelling : spelling.trim();
  }

  private fold(text: string): string {
    return this.grammar.ignoreCase ? foldCase(text) : text;
  }
}

function continuesWord(terminal: Terminal | undefined, previous: Terminal | undefined): boolean {
  return terminal?.word !== undefined && terminal.word === previous?.word;
}

function shown(text: string): string {
  return text === '' ? 'the end' : quote(shortened(text, 40));
}
