import { tick } from '../../source/meter.js';
import { PatternAutomaton, END, type Positions } from './automaton.js';
import { casesOf, folded, stretches } from './characters.js';
import { Matcher } from './matcher.js';
import { type Liberty, PatternError, readExpression } from './syntax.js';
import { Texts } from './texts.js';

/** Inclusion may take exponential time. Beyond this many pairs of states it is given up. */
const MOST_PAIRS = 20_000;

/** Throws a `PatternError` if the pattern is not allowed. */
export function readPattern(source: string, flags = ''): Pattern {
  const { expression, liberties } = readExpression(source, flags);
  const [liberty] = liberties;
  if (liberty !== undefined) throw new PatternError(refusalOf(liberty), liberty.at);
  const automaton = PatternAutomaton.of(expression);
  if (automaton.start[0] === END) throw new PatternError('this pattern matches the empty text, which is not allowed');
  return new Pattern(`/${source}/${flags}`, automaton);
}

function refusalOf({ kind, text }: Liberty): string {
  return {
    look: 'a pattern has no look-around, so that it matches in linear time',
    reference: 'a pattern has no back-references, so that it matches in linear time',
    anchor: 'an anchor is a kind of look-around, which a pattern has not: it takes the longest text',
    lazy: 'a pattern has no lazy quantifiers: it takes the longest text, so say what the repetition cannot hold, as in [^*]*',
    slip: `${text} is no escape here`,
  }[kind];
}

/** A regular expression over code points that matches in linear time, and never the empty text. */
export class Pattern {
  private readonly matcher: Matcher;
  private cachedTexts: Texts | undefined;
  private cachedFolded: Pattern | undefined;
  private readonly overlapping = new Map<Pattern, boolean>();

  constructor(
    /** As it is written, with its slashes and flags. */
    readonly written: string,
    private readonly automaton: PatternAutomaton,
  ) {
    this.matcher = new Matcher(automaton);
  }

  /** Where the longest match that starts at `from` ends, or -1. */
  longest(text: string, from: number): number {
    return this.matcher.longest(text, from);
  }

  matches(text: string): boolean {
    return this.matcher.longest(text, 0) === text.length;
  }

  canStartWith(codePoint: number): boolean {
    return this.automaton.start.some((position) => this.automaton.setAt(position)!.has(codePoint));
  }

  /** Whether some text of it holds a space, a tab or a line end. */
  get canHoldWhiteSpace(): boolean {
    return this.all.live.some((position) =>
      [0x20, 0x09, 0x0a].some((code) => this.automaton.setAt(position)!.has(code)),
    );
  }

  /** In code points. Infinity if it has no text. */
  get shortestText(): number {
    return this.all.shortest;
  }

  /** In code points. Infinity if its texts have no end. */
  get longestText(): number {
    return this.all.longest;
  }

  /** Lazily, each once: shortest first, and readable characters first. */
  *texts(): Generator<string, void> {
    for (let length = this.shortestText; length <= this.longestText; length++) yield* this.textsOfLength(length);
  }

  textsOfLength(length: number): Generator<string, void> {
    return this.all.ofLength(length);
  }

  /** A text of about `size` characters. `random` gives numbers from 0 up to 1. Undefined if it has no text. */
  draw(random: () => number, size: number): string | undefined {
    return this.all.draw(random, size);
  }

  /** The pattern of what `foldCase` makes of its texts: that of a token's marks under `%ignore-case`. */
  get folded(): Pattern {
    return (this.cachedFolded ??= new Pattern(this.written, this.automaton.map(folded)));
  }

  /** A text that it matches and that `foldCase` makes into `lower`, in lower case where it can be. */
  spellingOf(lower: string): string | undefined {
    if (this.matches(lower)) return lower;
    let texts = new Map(this.automaton.start.map((position) => [position, '']));
    for (const character of lower) {
      const longer = new Map<number, string>();
      for (const code of casesOf(character.codePointAt(0)!)) {
        for (const [position, text] of texts) {
          for (const next of this.automaton.step([position], code))
            if (!longer.has(next)) longer.set(next, text + String.fromCodePoint(code));
        }
      }
      texts = longer;
    }
    return texts.get(END);
  }

  /** Whether some text matches both. */
  overlaps(other: Pattern): boolean {
    let known = this.overlapping.get(other);
    if (known !== undefined) return known;
    const alone = (positions: Positions): Positions[] => positions.map((position) => [position]);
    known = this.reaches(other, alone, (ends) => ends, Infinity);
    this.overlapping.set(other, known);
    return known;
  }

  /** Whether every text of the other matches this one. False also where that is too costly to show. */
  includes(other: Pattern): boolean {
    const together = (positions: Positions): Positions[] => [positions];
    return this === other || !other.reaches(this, together, (ends) => !ends, MOST_PAIRS);
  }

  private get all(): Texts {
    return (this.cachedTexts ??= new Texts(this.automaton));
  }

  /** Runs both side by side, for a text of this one after which `wanted` holds of whether the other may end. */
  private reaches(
    other: Pattern,
    split: (positions: Positions) => Positions[],
    wanted: (ends: boolean) => boolean,
    most: number,
  ): boolean {
    const [mine, theirs] = [this.automaton, other.automaton];
    const sets = [...mine.sets, ...theirs.sets];
    const kinds = new Map<string, number>();
    for (const [code] of stretches(sets)) {
      tick(sets.length);
      kinds.set(sets.map((set) => Number(set.has(code))).join(''), code);
    }
    const pairs = new Map<string, [number, Positions]>();
    const add = (own: Positions, others: Positions): void => {
      tick(own.length * others.length);
      for (const position of own)
        for (const some of split(others)) pairs.set(`${position} ${some.join()}`, [position, some]);
    };
    add(mine.start, theirs.start);
    for (const [position, others] of pairs.values()) {
      if (pairs.size > most || (position === END && wanted(others[0] === END))) return true;
      for (const code of kinds.values())
        if (mine.setAt(position)?.has(code)) add(mine.follow(position), theirs.step(others, code));
    }
    return false;
  }
}
