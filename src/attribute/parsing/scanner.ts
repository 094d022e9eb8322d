import { END, type Meter } from '../../context-free/grammar.js';
import { Ints } from '../../context-free/ints.js';
import { FullPattern } from '../../grammar/pattern/full-pattern.js';
import type { Source } from '../../source/source.js';
import { type Grammar, perGrammar } from '../model/grammar.js';

/** Stands last, in place of `END`, where the text has something that is no terminal. */
export const UNKNOWN = -1;
export const LAYOUT = -2;

/** The tokens of an input, in columns. */
export class Tokens {
  readonly terminals: Ints = new Ints();
  readonly starts: Ints = new Ints();
  readonly ends: Ints = new Ints();

  constructor(readonly source: Source) {}

  add(terminal: number, start: number, end: number): void {
    this.terminals.push(terminal);
    this.starts.push(start);
    this.ends.push(end);
  }

  /** Where a phrase stands. An empty one stands just after the token before it. */
  offset(token: number, isEmpty: boolean): number {
    return isEmpty && token > 0 ? this.ends.get(token - 1) : this.starts.get(token);
  }

  /** The text from one token up to, but without, another. */
  text(from: number, to: number = from + 1): string {
    return from === to ? '' : this.source.text.slice(this.starts.get(from), this.ends.get(to - 1));
  }
}

interface Lexicon {
  /** By first code unit, the longest first. */
  readonly literals: ReadonlyMap<number, readonly { terminal: number; spelling: string }[]>;
  readonly patterns: readonly { terminal: number; pattern: FullPattern }[];
}

const lexiconOf = perGrammar(({ terminals, scheme }): Lexicon => {
  const literals = new Map<number, { terminal: number; spelling: string }[]>();
  const patterns: { terminal: number; pattern: FullPattern }[] = [];
  terminals.forEach(({ spelling }, terminal) => {
    if (spelling instanceof FullPattern) patterns.push({ terminal, pattern: spelling });
    else if (spelling !== undefined) {
      if (!literals.has(spelling.charCodeAt(0))) literals.set(spelling.charCodeAt(0), []);
      literals.get(spelling.charCodeAt(0))!.push({ terminal, spelling });
    }
  });
  for (const list of literals.values()) list.sort((a, b) => b.spelling.length - a.spelling.length);
  // One character at a time, so that a terminal such as "\n" is not lost in a run of white space.
  return {
    literals,
    patterns: [...patterns, { terminal: LAYOUT, pattern: scheme.layout ?? new FullPattern('\\s') }],
  };
});

/** Takes the longest match. Among equals a quoted terminal wins, then the first token declared, and layout last. */
export class Scanner {
  /** Where the last match ended. */
  end = 0;
  private readonly lexicon: Lexicon;

  constructor(
    grammar: Grammar,
    private readonly meter: Meter,
  ) {
    this.lexicon = lexiconOf(grammar);
  }

  /** A terminal, `LAYOUT` or `UNKNOWN`. */
  next(text: string, start: number): number {
    const { lexicon, meter } = this;
    let found = UNKNOWN;
    let end = start;
    meter.tick();
    for (const { terminal, spelling } of lexicon.literals.get(text.charCodeAt(start)) ?? NO_LITERALS) {
      if (!text.startsWith(spelling, start)) continue;
      found = terminal;
      end = start + spelling.length;
      break;
    }
    for (const { terminal, pattern } of lexicon.patterns) {
      const matched = pattern.match(text, start, meter);
      if (matched <= end) continue;
      found = terminal;
      end = matched;
    }
    this.end = end;
    return found;
  }

  /** What a text is by itself. `UNKNOWN` unless it is just one match. */
  whole(text: string): number {
    const found = this.next(text, 0);
    return this.end === text.length ? found : UNKNOWN;
  }
}

export function scan(grammar: Grammar, source: Source, meter: Meter): Tokens {
  const scanner = new Scanner(grammar, meter);
  const { text } = source;
  const tokens = new Tokens(source);
  for (let start = 0; start < text.length; start = scanner.end) {
    const found = scanner.next(text, start);
    if (found === UNKNOWN) {
      tokens.add(UNKNOWN, start, start + String.fromCodePoint(text.codePointAt(start)!).length);
      return tokens;
    }
    if (found !== LAYOUT) tokens.add(found, start, scanner.end);
  }
  // What is missing at the end is missing just after the last token, not after the last line break.
  const end = tokens.ends.length === 0 ? 0 : tokens.ends.last();
  tokens.add(END, end, end);
  return tokens;
}

const NO_LITERALS: readonly never[] = [];
