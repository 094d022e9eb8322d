import { nearest } from '../source/nearest.js';
import { shortened } from '../source/shortened.js';

export const EMPTY = 'EMPTY';

const QUOTED_WIDTH = 80;

/** One metanotion in a run of capitals: as written, and as declared. */
export interface ReadName {
  readonly name: string;
  readonly metanotion: string;
}

/** Tells which metanotions a run of capitals, with any digits after it, stands for. */
export class Capitals {
  private readonly declared: Set<string>;
  private readonly lengths: number[];

  constructor(names: Iterable<string>) {
    this.declared = new Set(names).add(EMPTY);
    this.lengths = [...new Set([...this.declared].map((name) => name.length))].sort((a, b) => b - a);
  }

  /** Undefined unless there is exactly one way to read it. */
  read(run: string): readonly ReadName[] | undefined {
    const whole = this.whole(run);
    if (whole) return [whole];
    const ways = this.ways(run);
    return ways[0] === 1 ? this.split(run, ways) : undefined;
  }

  /** Why `read` gave nothing. */
  explain(run: string): string {
    const ways = this.ways(run);
    if (ways[0] === 0) {
      const meant = nearest(stem(run), this.declared);
      const advice = meant ? `did you mean ${meant}${run.slice(stem(run).length)}?` : 'no "::" rule declares it';
      return `unknown metanotion ${shortened(run, QUOTED_WIDTH)}; ${advice}`;
    }
    const [one, other] = [this.lengths, this.lengths.toReversed()].map((lengths) =>
      shortened(
        this.split(run, ways, lengths)
          .map(({ name }) => name)
          .join(' '),
        QUOTED_WIDTH,
      ),
    );
    return `${shortened(run, QUOTED_WIDTH)} can be read as "${one}" or as "${other}": put a space between the metanotions`;
  }

  private whole(name: string): ReadName | undefined {
    if (this.declared.has(name)) return { name, metanotion: name };
    return this.declared.has(stem(name)) ? { name, metanotion: stem(name) } : undefined;
  }

  /** For each place, in how many ways the rest of the run splits into names: 0, 1, or 2 for several. */
  private ways(run: string): Uint8Array {
    const ways = new Uint8Array(run.length + 1);
    const capitals = stem(run).length;
    ways[run.length] = 1;
    for (let at = capitals - 1; at >= 0; at--) {
      for (const end of this.ends(run, capitals, at, this.lengths)) ways[at] = Math.min(2, ways[at]! + ways[end]!);
    }
    return ways;
  }

  /** Takes at each place the first of `lengths` after which the rest still splits. */
  private split(run: string, ways: Uint8Array, lengths = this.lengths): ReadName[] {
    const readings: ReadName[] = [];
    const capitals = stem(run).length;
    for (let at = 0; at < run.length;) {
      const end = this.ends(run, capitals, at, lengths).find((end) => ways[end]! > 0)!;
      readings.push(this.whole(run.slice(at, end))!);
      at = end;
    }
    return readings;
  }

  /** Where a name that starts at `at` can end. The digits go with the last name. */
  private ends(run: string, capitals: number, at: number, lengths: readonly number[]): number[] {
    const ends: number[] = [];
    for (const length of lengths) {
      if (at + length > run.length || !this.declared.has(run.slice(at, at + length))) continue;
      const end = at + length === capitals ? run.length : at + length;
      if (!ends.includes(end)) ends.push(end);
    }
    return ends;
  }
}

function stem(name: string): string {
  const digit = name.search(/\d/);
  return digit < 0 ? name : name.slice(0, digit);
}
