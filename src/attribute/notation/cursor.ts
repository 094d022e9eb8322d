import { FullPattern } from '../../grammar/pattern/full-pattern.js';
import { PatternError } from '../../grammar/pattern/syntax.js';
import { type Token, tokenize } from './lexer.js';
import type { Problems } from './problems.js';

/** A name as it stands in a grammar. */
export interface Name {
  readonly text: string;
  readonly at: number;
}

function meaningOfSlip(escape: string): string {
  return /^\\[1-7]/.test(escape)
    ? 'refers to no group, so it is the code of a character in octal'
    : `is no escape, so it matches ${escape.slice(1)}`;
}

/** Walks over the tokens of a grammar. */
export class Cursor {
  private readonly tokens: readonly Token[];
  private index = 0;

  constructor(readonly problems: Problems) {
    this.tokens = tokenize(problems);
    problems.raise();
  }

  peek(ahead: number = 0): Token {
    return this.tokens[this.index + ahead] ?? this.tokens.at(-1)!;
  }

  /** Whether a mark or a keyword stands there. */
  sees(text: string, ahead: number = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'mark' || token.kind === 'word');
  }

  /** Whether the token has no space before it. */
  touches(ahead: number = 0): boolean {
    return this.peek(ahead).at === this.peek(ahead - 1).end;
  }

  take(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.index++;
    return token;
  }

  skip(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.index++;
    return seen;
  }

  expect(text: string, purpose: string = ''): void {
    if (!this.skip(text)) this.unexpected(`${text} ${purpose}`.trim());
  }

  expectKind(kind: Token['kind'], what: string): Token {
    return this.peek().kind === kind ? this.take() : this.unexpected(what);
  }

  unexpected(wanted: string): never {
    const { kind, at, end } = this.peek();
    const found = kind === 'end' ? 'the end of the file' : this.problems.source.text.slice(at, Math.min(end, at + 40));
    return this.problems.fail(at, `expected ${wanted}, but found ${found}`);
  }

  /** Reads one or more items, with a separator between them. */
  separated<T>(separator: string, read: () => T): T[] {
    const items = [read()];
    while (this.skip(separator)) items.push(read());
    return items;
  }

  /** Reads any number of items, with commas between them, and then the closing mark. */
  until<T>(close: string, read: () => T): T[] {
    const items = this.sees(close) ? [] : this.separated(',', read);
    this.expect(close);
    return items;
  }

  /** Reads `(10a)`, if a bracket stands there. */
  label(): Name | undefined {
    const { at } = this.peek();
    if (!this.skip('(')) return undefined;
    let text = '';
    while (['word', 'number'].includes(this.peek().kind) || this.sees('.')) text += this.take().text;
    if (text === '') this.unexpected('a label');
    this.expect(')', 'after the label');
    return { text, at };
  }

  /** Reads `= /pattern/`. */
  pattern(): FullPattern {
    this.expect('=', 'and a /pattern/');
    const { text, at } = this.expectKind('pattern', 'a /pattern/');
    const slash = text.lastIndexOf('/');
    try {
      const pattern = new FullPattern(text.slice(0, slash), text.slice(slash + 1));
      for (const { kind, text: escape, at: offset } of pattern.liberties) {
        if (kind === 'slip') this.problems.warn(at + 1 + offset, `${escape} ${meaningOfSlip(escape)}`);
      }
      return pattern;
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      return this.problems.fail(at + 1 + error.at, `this is no regular expression: ${error.message}`);
    }
  }

  /** Reads statements to the end of the file. After an error it goes on at the next line that can start one. */
  statements(read: () => void, canStart: () => boolean): void {
    while (this.peek().kind !== 'end') {
      const first = this.index;
      if (this.problems.attempt(() => (read(), true))) continue;
      if (this.index === first) this.take();
      while (this.peek().kind !== 'end' && !(this.peek().startsLine && canStart())) this.take();
    }
    this.problems.raise();
  }
}
