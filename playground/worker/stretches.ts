import type { Range } from '../../src/editor/markup.js';
import type { Grammar } from '../../src/index.js';
import type { TreeRow } from '../messages.js';

const BLANKS = /\s+/y;

/** Finds the terminals of a derivation in its text, one after the other. */
export class Terminals {
  /** Undefined once one has not been found, since no later place could be trusted. */
  private at: number | undefined = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly text: string,
  ) {}

  next(spelling: string): Range | undefined {
    const { grammar, text, at } = this;
    const folded = (part: string): string => (grammar.ignoreCase ? part.toLowerCase() : part);
    const wanted = grammar.layout?.length === 0 ? spelling : spelling.trim();
    if (at === undefined) return undefined;
    // The last place that fits is the one, or `-` would be found at the start of a comment `--`.
    const places = [at];
    for (let end = this.layoutEnd(at); end >= 0; end = this.layoutEnd(end)) places.push(end);
    const find = (part: string): Range | undefined => {
      const from = places.findLast((place) => folded(text.slice(place, place + part.length)) === folded(part));
      return from === undefined ? undefined : { from, to: from + part.length };
    };
    // Blanks may be a terminal, such as a line end, or else are layout.
    const found = find(wanted || spelling);
    if (found || wanted !== '') this.at = found?.to;
    return found;
  }

  private layoutEnd(at: number): number {
    const { grammar, text } = this;
    BLANKS.lastIndex = at;
    if (grammar.layout === undefined) return BLANKS.test(text) ? BLANKS.lastIndex : -1;
    return Math.max(-1, ...grammar.layout.map((pattern) => pattern.longest(text, at)));
  }
}

/** Gives each row the stretch from its first terminal to its last. */
export function withStretches(rows: readonly TreeRow[]): TreeRow[] {
  /** Going backwards, what the rows of each depth cover since their parent's next sibling. */
  const covered: (Range | undefined)[] = [];
  const joined = (a: Range | undefined, b: Range | undefined): Range | undefined =>
    a && b ? { from: a.from, to: b.to } : (a ?? b);
  const stretched = rows.toReversed().map((row) => {
    const stretch = joined(row.stretch, covered[row.depth + 1]);
    covered[row.depth + 1] = undefined;
    covered[row.depth] = joined(stretch, covered[row.depth]);
    return { ...row, stretch };
  });
  return stretched.reverse();
}
