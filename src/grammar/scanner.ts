import { countOf, type Count } from '../notion/count.js';
import { concatenate, LONG_RUN, type Protonotion, type Run } from '../notion/protonotion.js';
import { unquote } from '../notion/token-mark.js';
import type { Errors } from '../source/errors.js';
import { tick } from '../source/meter.js';

interface Place {
  readonly offset: number;
  readonly end: number;
  /** Whether white space or a comment stands before it. */
  readonly spaced: boolean;
  readonly startsLine: boolean;
}

export type Separator = ':' | '::' | ';' | ',' | '.' | 'end';

/** `capitals` has the digits that follow them in its text, and `quoted` has no quotes in its own. */
export interface Token extends Place {
  readonly kind: Separator | 'word' | 'capitals' | 'quoted' | 'epsilon';
  readonly text: string;
  readonly marks: Protonotion;
  /** Of a quotation: its text unmended, and the `{n}` before it, which counts a token's mark and is else a comment. */
  readonly typed?: string;
  readonly count?: Count;
}

/** The tokens between two separators. */
export interface TokenGroup {
  readonly offset: number;
  readonly tokens: Token[];
}

export const ELLIPSIS = '…';

const NO_MARKS: Protonotion = [];

// Text pasted from a PDF or a word processor brings these with it.
const DOUBLE_QUOTES = '"“”„‟';
const SINGLE_QUOTES = "'‘’‚‛";
const INVISIBLE = '\\xad\\u200b\\u200e\\u200f\\u2060\\ufeff';
const PASTED = new RegExp(`[\\ufb00-\\ufb06\\xa0\\u2000-\\u200a\\u202f]|([${INVISIBLE}])`, 'g');

const MARK = `[^\\0- \\x7f-\\x9f\\sA-Z:;,.{}#/ε${DOUBLE_QUOTES}${SINGLE_QUOTES}]`;
/** A long word is read in pieces, so that no pattern has to match millions of marks at once. */
const MARKS = new RegExp(`${MARK}{1,4096}|/(?!/)`, 'y');
const REPETITION = new RegExp(`\\{(\\d+)\\}(?:(${MARK}|/(?!/))|(?=[A-Z]))`, 'uy');
/** Nearly every word is one of these, and is a protonotion as it stands. */
const COMMON_WORD = new RegExp(`[a-z0-9(-+<=>-]{1,${LONG_RUN - 1}}(?=[ A-Z:;,.\\r\\n])`, 'y');
const COUNTED_QUOTATION = /\{(\d+)\}(?=["'])/y;
const ESCAPING_QUOTATION = /"""(?:[^"\\\r\n]|\\.){0,100000}"""/y;
const ARROW = /-+>|[→⟶]/y;
const DOTS = /\.\.\.|\. \. \./y;
const CAPITALS = /[A-Z]+\d*/y;
// Ctrl-Z ends a file from DOS.
const BLANKS = new RegExp(`(?:[^\\S\\r\\n]|[\\x1a${INVISIBLE}])`, 'y');
const REST_OF_LINE = /[^\r\n]*/y;

/** Cuts `.wg` text into tokens. Labels and directives depend on where they stand, so the parser asks for those. */
export class NotationScanner {
  /** The next character to read. The parser sets it back to read a line again. */
  at = 0;
  /** Whether a comment or a quotation was left open, so that the end of a rule may be lost in it. */
  leftOpen = false;
  /** Which signs of print are in force. The parser sets it as it goes: an arrow is a colon only after a head. */
  signs: {
    readonly arrow?: boolean;
    readonly isBar?: ((offset: number) => boolean) | undefined;
    readonly dots?: boolean;
  } = {};
  /** For each text that was mended, how it was typed. */
  readonly mended: Map<string, string[]> = new Map();
  /** From where each comment starts to where it ends. */
  readonly comments: Map<number, number> = new Map();
  private spaced = false;
  private startsLine = true;
  private closingBraces: Map<number, number> | undefined;

  constructor(
    readonly text: string,
    private readonly errors: Errors,
  ) {}

  /** Reads what the sticky `pattern` matches here, if it does. */
  take(pattern: RegExp): RegExpExecArray | undefined {
    const match = this.look(pattern);
    if (match) this.at += match[0].length;
    return match;
  }

  /** As `take`, without moving on. */
  look(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text) ?? undefined;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  /** Passes blanks and comments, and says whether nothing else is left on the line. */
  atLineEnd(): boolean {
    const { text } = this;
    for (; ; this.spaced = true) {
      const character = text[this.at];
      if (character === ' ' || character === '\t') this.at++;
      else if (character === undefined || character === '\n' || character === '\r') return true;
      else if (character === '#' || (character === '/' && text[this.at + 1] === '/'))
        this.comments.set(this.at, (this.at += this.look(REST_OF_LINE)![0].length));
      else if (character === '{' && !this.look(REPETITION) && !this.look(COUNTED_QUOTATION))
        this.comments.set(this.at, (this.at = this.endOfComment()));
      else if ((character > ' ' && character <= '~') || !this.skip(BLANKS)) return false;
    }
  }

  /** Passes all layout, and says whether the text has ended. */
  atEnd(): boolean {
    for (; this.atLineEnd(); this.at++) {
      if (this.at >= this.text.length) return true;
      this.spaced = this.startsLine = true;
    }
    return false;
  }

  next(): Token {
    while (!this.atEnd()) {
      tick(5);
      const offset = this.at;
      const character = this.text[offset]!;
      if (this.signs.dots && this.skip(DOTS)) return this.token('word', offset, '', [ELLIPSIS]);
      if (this.signs.arrow && this.skip(ARROW)) return this.token(':', offset);
      if (character === '|' && this.signs.isBar?.(offset)) return this.token(';', this.at++);
      if (character === ',' || character === ';' || character === '.') return this.token(character, this.at++);
      if (character === 'ε') return this.token('epsilon', this.at++);
      if (character === ':') {
        this.at += this.text[offset + 1] !== ':' ? 1 : this.text[offset + 2] === '=' ? 3 : 2;
        return this.token(this.at - offset === 1 ? ':' : '::', offset);
      }
      if (character >= 'A' && character <= 'Z') {
        this.skip(CAPITALS);
        return this.token('capitals', offset, this.text.slice(offset, this.at));
      }
      const marks = this.word();
      if (marks) return this.token('word', offset, '', marks);
      if (this.at > offset) continue;
      const count = this.take(COUNTED_QUOTATION)?.[1];
      const quotes = [DOUBLE_QUOTES, SINGLE_QUOTES].find((some) => some.includes(this.text[this.at]!));
      if (quotes) {
        const { text, typed } = this.quotation(quotes);
        return { ...this.token('quoted', offset, text), typed, count: countOf(BigInt(count ?? 1)) };
      }
      const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
      this.errors.add(this.at++, character === '}' ? 'this "}" closes no comment' : `U+${code} is not a visible mark`);
    }
    return this.token('end', this.at);
  }

  private token(kind: Token['kind'], offset: number, text = '', marks = NO_MARKS): Token {
    const token = { kind, offset, end: this.at, spaced: this.spaced, startsLine: this.startsLine, text, marks };
    this.spaced = this.startsLine = false;
    return token;
  }

  private word(): Protonotion | undefined {
    const start = this.at;
    if (!this.signs.arrow && this.skip(COMMON_WORD)) return [this.text.slice(start, this.at)];
    const pieces: (string | Run)[] = [];
    for (;;) {
      const offset = this.at;
      if (this.skip(MARKS)) {
        const sign = this.firstSign(offset);
        if (sign >= 0) this.at = offset + sign;
        if (sign === 0) break;
        const marks = this.mendedMarks(this.text.slice(offset, this.at));
        if (marks.length >= LONG_RUN) pieces.push(...concatenate([marks]));
        else if (marks !== '') pieces.push(marks);
        continue;
      }
      const repetition = this.text[offset] === '{' && this.take(REPETITION);
      if (!repetition) break;
      const [, count, mark] = repetition;
      if (mark) pieces.push({ mark, count: countOf(BigInt(count!)) });
      else
        this.errors.add(offset, 'a count repeats a small mark, not a metanotion: write the metanotion out each time');
    }
    return pieces.length > 0 ? concatenate(pieces) : undefined;
  }

  /** How many of the marks that were just read, from `offset` on, come before an arrow or a bar; or -1. */
  private firstSign(offset: number): number {
    const { arrow, isBar } = this.signs;
    const marks = this.text.slice(offset, this.at);
    if (arrow) return marks.search(/-+>|[→⟶]/);
    let at = isBar ? marks.indexOf('|') : -1;
    while (at >= 0 && !isBar!(offset + at)) at = marks.indexOf('|', at + 1);
    return at;
  }

  /** Straight quotes keep curly ones inside them as they are. Within curly quotes, all were straight once. */
  private quotation(quotes: string): { text: string; typed: string } {
    const { text, at: offset } = this;
    if (this.skip(ESCAPING_QUOTATION)) {
      const typed = unquote(text.slice(offset, this.at));
      if (typed === undefined) this.errors.add(offset, 'between three quotes, a backslash begins an escape of JSON');
      return { text: typed ?? '?', typed: typed ?? '?' };
    }
    this.at++;
    const straight = text[offset] === quotes[0];
    const closers = straight ? quotes[0]! : quotes;
    while (this.at < text.length && !'\r\n'.includes(text[this.at]!) && !closers.includes(text[this.at]!)) this.at++;
    const typed = text.slice(offset + 1, this.at);
    if (this.at < text.length && closers.includes(text[this.at]!)) this.at++;
    else {
      this.errors.add(offset, `this terminal has no closing ${quotes[0]} on its line`);
      this.leftOpen = true;
    }
    const spelling = straight ? typed : typed.replace(/[“”„‟]/g, '"').replace(/[‘’‚‛]/g, "'");
    return { text: this.note(typed, unpasted(spelling)), typed };
  }

  /** A letter and its accents are one mark, however they were typed. */
  private mendedMarks(typed: string): string {
    if (!NOT_ASCII.test(typed)) return typed;
    const compose = (letter: string): string => this.note(letter, letter.normalize());
    return this.note(typed, unpasted(typed).replace(/.[\u0300-\u036f]{1,8}/gu, compose));
  }

  private note(typed: string, mended: string): string {
    const known = this.mended.get(mended) ?? [];
    if (typed !== mended && !known.includes(typed)) this.mended.set(mended, [...known, typed]);
    return mended;
  }

  /** Braces nest, so that a comment can hold `{12}i` or a rule. If they do not balance, the first `}` closes it. */
  private endOfComment(): number {
    const { text, at } = this;
    const close = text.indexOf('}', at);
    if (close < 0) {
      this.errors.add(at, 'this comment is never closed: a "}" is missing');
      this.leftOpen = true;
      return text.length;
    }
    if (text.lastIndexOf('{', close) === at) return close + 1;
    this.closingBraces ??= matchBraces(text);
    return (this.closingBraces.get(at) ?? close) + 1;
  }
}

function matchBraces(text: string): Map<number, number> {
  const closing = new Map<number, number>();
  const open: number[] = [];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '{') open.push(at);
    else if (text[at] === '}' && open.length > 0) closing.set(open.pop()!, at);
  }
  return closing;
}

const NOT_ASCII = /[^ -~]/;

/** Undoes ligatures and special spaces, and drops soft hyphens and their like. */
function unpasted(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  return text.replace(PASTED, (character, invisible) => (invisible ? '' : character.normalize('NFKC')));
}
