/* An input as it was given, and as it is read: without a byte-order mark and, for patterns, with LF for each line end. */
import { hasLayout } from '../derivation/layout.js';
import type { Grammar } from '../grammar/grammar.js';
import { MAX_INPUT_BYTES, readSource } from '../source/decode.js';
import { Source, countUpTo } from '../source/source.js';

/** Its lines and columns are those of the input as it was given. Its offsets are not. */
export class Input extends Source {
  readonly given: string;
  private readonly mark: number;
  /** Where each CRLF that has become LF ends, as given and as read. */
  private cachedEnds: [given: number[], read: number[]] | undefined;

  constructor(grammar: Grammar, content: string | Uint8Array, name: string) {
    const { text } = readSource(content, name, MAX_INPUT_BYTES);
    super(name, hasLayout(grammar) ? text.replace(/\r\n?/g, '\n') : text);
    this.given = typeof content === 'string' ? content : text;
    this.mark = this.given.length - text.length;
  }

  asGiven(offset: number): number {
    return offset + this.mark + countUpTo(this.ends[1], offset);
  }

  asRead(offset: number): number {
    return offset - this.mark - countUpTo(this.ends[0], offset);
  }

  private get ends(): [number[], number[]] {
    if (this.cachedEnds) return this.cachedEnds;
    const { given, text, mark } = this;
    const ends =
      given.length - mark === text.length ? [] : Array.from(given.matchAll(/\r\n/g), ({ index }) => index + 2);
    return (this.cachedEnds = [ends, ends.map((end, before) => end - mark - before - 1)]);
  }
}
