import type { Grammar } from '../grammar/grammar.js';
import { CODE_POINTS } from '../grammar/pattern/characters.js';
import type { Pattern } from '../grammar/pattern/pattern.js';
import { isTokenMark, tokenMark, tokenText } from '../notion/token-mark.js';

/** What a token's mark must be to stand at a place in a metarule: a text of this pattern, or this very text. */
export type TokenSort = Pattern | string;

export const isTokenSymbol = (symbol: number): boolean => symbol >= CODE_POINTS;

/**
 * Numbers the marks of tokens for the automata, from where the code points end. Each sort has a symbol. A mark may be
 * of several sorts, and all marks of the same sorts have one code: that of the sort if it is one, else a new one.
 */
export class TokenMarks {
  private readonly symbols = new Map<TokenSort, number>();
  private readonly sorts: TokenSort[] = [];
  private readonly patterns: Pattern[] = [];
  private readonly codes = new Map<string, number>();
  private readonly members: (readonly number[])[] = [];

  /** The pattern of a token's marks, which are in lower case under `%ignore-case`. */
  static patternOf(grammar: Grammar, name: string): Pattern {
    const pattern = grammar.tokens.get(name)!;
    return grammar.ignoreCase ? pattern.folded : pattern;
  }

  /** All sorts are entered before any mark is read. */
  symbolOf(sort: TokenSort): number {
    let symbol = this.symbols.get(sort);
    if (symbol !== undefined) return symbol;
    this.symbols.set(sort, (symbol = this.codeOfAll([CODE_POINTS + this.members.length])));
    this.sorts[symbol - CODE_POINTS] = sort;
    if (typeof sort !== 'string') this.patterns.push(sort);
    return symbol;
  }

  sortOf(symbol: number): TokenSort {
    return this.sorts[symbol - CODE_POINTS]!;
  }

  /** What an automaton steps by, for a mark of either kind. */
  codeOf(mark: string): number {
    if (!isTokenMark(mark)) return mark.codePointAt(0)!;
    const text = tokenText(mark);
    const symbols = this.symbols.has(text) ? [this.symbols.get(text)!] : [];
    for (const pattern of this.patterns) if (pattern.matches(text)) symbols.push(this.symbols.get(pattern)!);
    return this.codeOfAll(symbols);
  }

  /** A code that stands for the sorts that every mark of a symbol is of. */
  codeOfEvery(symbol: number): number {
    const sort = isTokenSymbol(symbol) ? this.sortOf(symbol) : undefined;
    if (sort === undefined) return symbol;
    if (typeof sort === 'string') return this.codeOf(tokenMark(sort));
    const wider = this.patterns.filter((pattern) => pattern === sort || pattern.includes(sort));
    return this.codeOfAll(wider.map((pattern) => this.symbols.get(pattern)!));
  }

  /** The symbols of the rules that a code stands for. */
  symbolsOf(code: number): readonly number[] {
    return isTokenSymbol(code) ? this.members[code - CODE_POINTS]! : [code];
  }

  /** Codes for a symbol, such that two symbols share one just when they share a mark. */
  labelsOf(symbol: number): number[] {
    if (!isTokenSymbol(symbol)) return [symbol];
    const sort = this.sortOf(symbol);
    const others = [...this.symbols].filter(([other]) => other !== sort && share(sort, other));
    return [symbol, ...others.map(([, other]) => this.codeOfAll([symbol, other]))];
  }

  /** The one mark of a symbol, if it has no other. */
  markOf(symbol: number): string | undefined {
    if (!isTokenSymbol(symbol)) return String.fromCodePoint(symbol);
    const sort = this.sortOf(symbol);
    return typeof sort === 'string' ? tokenMark(sort) : undefined;
  }

  private codeOfAll(symbols: number[]): number {
    const key = symbols.sort((a, b) => a - b).join();
    let code = this.codes.get(key);
    if (code === undefined) this.codes.set(key, (code = CODE_POINTS + this.members.push(symbols) - 1));
    return code;
  }
}

function share(one: TokenSort, other: TokenSort): boolean {
  if (typeof one === 'string') return typeof other !== 'string' && other.matches(one);
  return typeof other === 'string' ? one.matches(other) : one.overlaps(other);
}
