import { stronglyConnected } from '../../context-free/components.js';
import { tick } from '../../source/meter.js';
import { END, type PatternAutomaton, type Positions } from './automaton.js';
import { READABLE_STRETCHES, stretches, type CodeRange } from './characters.js';

/** The texts of a pattern: how long they are, all of them in order, and one at random. Lengths count code points. */
export class Texts {
  readonly shortest: number;
  readonly longest: number;
  /** The positions that lie on the way of some text. */
  readonly live: Positions;
  /** For each live position, the fewest characters from it to the end. */
  private readonly distances = new Map([[END, 0]]);
  /** For each length, the positions from which just so many characters lead to the end. */
  private readonly finishing: Set<number>[] = [new Set([END])];
  private readonly known: CodeRange[] = [];
  private readonly unknown: Iterator<CodeRange, void>;

  constructor(private readonly automaton: PatternAutomaton) {
    this.unknown = stretches(automaton.sets);
    const inhabited = new Set(
      automaton.sets.filter((set) => !this.stretchesWhere((code) => set.has(code)).next().done),
    );
    const callers = new Map<number, number[]>(automaton.start.map((position) => [position, []]));
    for (const position of callers.keys()) {
      if (!inhabited.has(automaton.setAt(position)!)) continue;
      for (const next of automaton.follow(position))
        (callers.get(next) ?? callers.set(next, []).get(next)!).push(position);
    }
    for (const [position, distance] of this.distances) {
      for (const caller of callers.get(position) ?? [])
        if (!this.distances.has(caller)) this.distances.set(caller, distance + 1);
    }
    this.live = [...this.distances.keys()].slice(1);
    this.shortest = this.distanceOf(automaton.start);
    this.longest = this.findLongest();
  }

  /** Each once, readable characters first. */
  *ofLength(length: number): Generator<string, void> {
    const enter = (positions: Positions, text: string, left: number): Iterator<[Positions, string], void> =>
      this.continuations(positions, text, this.finishingIn(left));
    const path = length > 0 ? [enter(this.automaton.start, '', length)] : [];
    while (path.length > 0) {
      const next = path.at(-1)!.next();
      if (next.done) path.pop();
      else if (path.length === length) yield next.value[1];
      else path.push(enter(...next.value, length - path.length));
    }
  }

  /** A text of about `size` characters if there is one, and readable if it can be. Undefined if there is no text. */
  draw(random: () => number, size: number): string | undefined {
    if (this.shortest === Infinity) return undefined;
    const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)]!;
    let text = '';
    for (let positions = this.automaton.start, left = size; ; left--) {
      tick();
      const bound = Math.max(left, this.distanceOf(positions));
      const ways = positions.filter((position) => this.distances.get(position)! <= bound);
      const onward = ways.filter((position) => position !== END);
      if (onward.length === 0) return text;
      // A way that ends the text soon, such as a closing quote, waits for its turn.
      const lasting = onward.filter((position) => this.automaton.follow(position).some((next) => next !== END));
      const position = pick(left > 1 && lasting.length > 0 ? lasting : onward);
      const set = this.automaton.setAt(position)!;
      const choices = this.known.slice(0, READABLE_STRETCHES).filter(([code]) => set.has(code));
      const plain = choices.filter(([code]) => code > 0x20);
      const [from, to] = pick(
        [plain, choices].find((some) => some.length > 0) ?? [...this.stretchesWhere((code) => set.has(code))],
      );
      text += String.fromCodePoint(from + Math.floor(random() * (to - from)));
      positions = this.automaton.follow(position);
    }
  }

  private *continuations(
    positions: Positions,
    text: string,
    finishing: Set<number>,
  ): Generator<[Positions, string], void> {
    const { automaton } = this;
    const useful = positions.filter((position) => finishing.has(position));
    if (useful.length === 0) return;
    for (const [from, to] of this.stretchesWhere((code) => useful.some((each) => automaton.setAt(each)!.has(code)))) {
      const next = automaton.step(useful, from);
      for (let code = from; code < to; code++) yield [next, text + String.fromCodePoint(code)];
    }
  }

  private *stretchesWhere(holds: (code: number) => boolean): Generator<CodeRange, void> {
    for (let at = 0; ; at++) {
      tick();
      while (this.known.length <= Math.max(at, READABLE_STRETCHES - 1)) {
        const next = this.unknown.next();
        if (next.done) return;
        this.known.push(next.value);
      }
      if (holds(this.known[at]![0])) yield this.known[at]!;
    }
  }

  private finishingIn(length: number): Set<number> {
    for (let last = this.finishing.at(-1)!; this.finishing.length <= length; this.finishing.push(last)) {
      tick(this.live.length);
      const later = last;
      last = new Set(this.live.filter((position) => this.automaton.follow(position).some((next) => later.has(next))));
    }
    return this.finishing[length]!;
  }

  private distanceOf(positions: Positions): number {
    return positions.reduce((least, position) => Math.min(least, this.distances.get(position) ?? Infinity), Infinity);
  }

  private findLongest(): number {
    const numbers = new Map(this.live.map((position, number) => [position, number]));
    const numbered = (positions: Positions): number[] => positions.flatMap((position) => numbers.get(position) ?? []);
    const edges = this.live.map((position) => numbered(this.automaton.follow(position)));
    const lengths: number[] = [];
    const longestOf = (some: number[]): number =>
      some.reduce((most, each) => Math.max(most, lengths[each] ?? Infinity), 0);
    for (const component of stronglyConnected(edges))
      for (const each of component) lengths[each] = 1 + longestOf(edges[each]!);
    return longestOf(numbered(this.automaton.start));
  }
}
