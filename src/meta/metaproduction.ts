import type { Grammar } from '../grammar/grammar.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { lengthOf, marksOf } from '../notion/protonotion.js';
import { tick } from '../source/meter.js';
import { languagesOf } from './languages.js';
import type { EarleySet } from './recogniser.js';

/** A word of a metaproduction rule, or a token's mark, at its place in a protonotion. */
export interface PlacedWord {
  readonly marks: readonly string[];
  /** Whether the rule that joins it to the word before has white space between the two. */
  readonly spaced: boolean;
}

type Part = Hypernotion['parts'][number];

/** A part of a metarule, and the marks that it produces. */
interface Stretch {
  readonly part: Part;
  readonly from: number;
  readonly to: number;
}

/** Spacing is a courtesy, and must stay cheap under the most ambiguous metarules. */
const MAX_WORK = 2_000_000;

const spellings = new WeakMap<Part, readonly string[]>();
const NOWHERE: readonly number[] = [];

/** The words of one way in which the metarules produce `marks`. Undefined if there is none, or it costs too much. */
export function wordsOf(grammar: Grammar, metanotion: string, marks: readonly string[]): PlacedWord[] | undefined {
  const splitter = new Splitter(grammar, marks);
  const whole: Part = { kind: 'metanotion', name: metanotion, metanotion, offset: 0, spaced: false };
  if (!splitter.ends(whole, 0).includes(marks.length)) return undefined;
  const words: PlacedWord[] = [];
  const pending = [{ part: whole as Part, from: 0, to: marks.length, spaced: false }];
  for (let top = pending.pop(); top !== undefined; top = pending.pop()) {
    const stretches = splitter.split(top);
    if (splitter.work > MAX_WORK) return undefined;
    if (stretches.length === 0) words.push({ marks: marks.slice(top.from, top.to), spaced: top.spaced });
    const isSpaced = (at: number): boolean => stretches.some(({ part, from }) => from === at && part.spaced);
    for (const { part, from, to } of stretches.toReversed()) {
      if (from < to) pending.push({ part, from, to, spaced: from === top.from ? top.spaced : isSpaced(from) });
    }
  }
  return words;
}

/** Takes a protonotion apart from the top down. The recogniser says where each metanotion can end. */
class Splitter {
  /** What the recogniser would do if it had no memory, so that the outcome never depends on what was asked before. */
  work = 0;
  private readonly known = new Map<string, number[][]>();

  constructor(
    private readonly grammar: Grammar,
    private readonly marks: readonly string[],
  ) {}

  /** The parts of a rule that divides the stretch, after any rules that only pass it on. None if it is one word. */
  split({ part, from, to }: Stretch): Stretch[] {
    const names = new Set(part.kind === 'word' ? [] : [part.metanotion]);
    for (const name of names) {
      for (const { parts } of this.grammar.metarules.get(name)?.alternatives ?? []) {
        const stretches = this.fit(parts, from, to, names);
        if (stretches !== undefined) return stretches;
      }
    }
    return [];
  }

  ends(part: Part, from: number): readonly number[] {
    const { marks } = this;
    if (part.kind === 'word') {
      if (!spellings.has(part) && lengthOf(part.marks) <= marks.length) spellings.set(part, marksOf(part.marks));
      const own = spellings.get(part);
      return own?.every((mark, at) => mark === marks[from + at]) ? [from + own.length] : NOWHERE;
    }
    const known = this.known.get(part.metanotion) ?? this.known.set(part.metanotion, []).get(part.metanotion)!;
    if (known[from] !== undefined) return known[from];
    const ends: number[] = [];
    let state: EarleySet | undefined = languagesOf(this.grammar).get(part.metanotion).start;
    for (let at = from; state !== undefined && this.work <= MAX_WORK; at++) {
      this.work += state.size ** 2;
      if (state.accepts) ends.push(at);
      state = at < marks.length ? state.step(state.marks.codeOf(marks[at]!)) : undefined;
    }
    return (known[from] = ends);
  }

  /** A metanotion that could take the whole stretch does not, for it might lead back here: it is added to `whole`. */
  private fit(parts: readonly Part[], from: number, to: number, whole: Set<string>): Stretch[] | undefined {
    const last = parts.at(-1);
    if (last?.kind === 'word' && !this.ends(last, to - Number(lengthOf(last.marks))).includes(to)) return undefined;
    let ways = new Map<number, Stretch[]>([[from, []]]);
    for (const part of parts) {
      const longer = new Map<number, Stretch[]>();
      for (const [at, before] of ways) {
        const ends = this.ends(part, at);
        this.work += ends.length;
        tick(ends.length);
        for (const end of ends) {
          const isWhole = part.kind === 'metanotion' && at === from && end === to;
          if (isWhole && parts.every((other) => other === part || this.ends(other, to).includes(to)))
            whole.add(part.metanotion);
          if (!isWhole && end <= to && !longer.has(end)) longer.set(end, [...before, { part, from: at, to: end }]);
        }
      }
      ways = longer;
    }
    return ways.get(to);
  }
}
