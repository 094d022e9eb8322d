import type { Meter } from '../../context-free/grammar.js';
import { type PatternEnvelope, type FullPattern, envelopeOf } from '../../grammar/pattern/full-pattern.js';
import type { Random } from '../../source/random.js';
import type { Grammar, Nonterminal } from '../model/grammar.js';
import { Scanner, UNKNOWN } from './scanner.js';

/** After so many texts in a row that are not the token's, the rest of that length are passed over. */
const MAX_MISSES = 200;
/** And after so many such lengths, all the rest. */
const MAX_BARREN_LENGTHS = 12;

/** The texts that the scanner reads as some token. */
export class Spellings {
  readonly terminal: number;
  readonly pattern: FullPattern;
  readonly envelope: PatternEnvelope | undefined;
  private readonly known: string[] = [];
  private readonly rest: Iterator<string, boolean>;
  private readonly scanner: Scanner;
  /** Set when no more can be found: whether that is because there are none. */
  isComplete: boolean | undefined;

  constructor(grammar: Grammar, token: Nonterminal, meter: Meter) {
    this.terminal = grammar.syntax.grammar.productions[token.productions[0]!.index]!.body[0]!;
    this.pattern = grammar.terminals[this.terminal]!.spelling as FullPattern;
    this.envelope = envelopeOf([this.pattern]);
    this.scanner = new Scanner(grammar, meter);
    this.rest = this.find();
  }

  /** A pattern that looks around may need neighbours, so it has the benefit of the doubt. */
  has(text: string): boolean {
    const found = text === '' ? undefined : this.scanner.whole(text);
    if (found === this.terminal) return true;
    const { envelope } = this;
    const isFree = found === UNKNOWN || found! > this.terminal;
    return isFree && envelope?.isExact === false && envelope.language.matches(text);
  }

  /** One of about so many characters, unless the text that is drawn is read as something else. */
  draw(random: Random, size: number): string | undefined {
    const text = this.envelope?.language.draw(() => random.fraction(), size);
    return text !== undefined && this.has(text) ? text : undefined;
  }

  /** The shortest, and the readable ones first. */
  first(count: number): readonly string[] {
    while (this.known.length < count && this.isComplete === undefined) {
      const next = this.rest.next();
      if (next.done) this.isComplete = next.value;
      else this.known.push(next.value);
    }
    return this.known.slice(0, count);
  }

  private *find(): Generator<string, boolean> {
    if (this.envelope === undefined) return false;
    const { language, isExact } = this.envelope;
    let barren = 0;
    for (let length = Math.max(1, language.shortestText); length <= language.longestText; length++) {
      let misses = 0;
      for (const text of language.textsOfLength(length)) {
        if (this.has(text)) {
          misses = 0;
          yield text;
        } else if (++misses === MAX_MISSES) break;
      }
      if (
        (misses === MAX_MISSES || (misses > 0 && language.longestText === Infinity)) &&
        ++barren === MAX_BARREN_LENGTHS
      )
        break;
    }
    return isExact && barren === 0;
  }
}
