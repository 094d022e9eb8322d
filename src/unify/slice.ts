/* A part of a long word that shares the word's chunks, so that neither its digest nor a comparison reads it all again. */
import { tick } from '../source/meter.js';
import type { Bindings } from './bindings.js';
import { textOf, unfold } from './solid.js';
import type { Sort } from './sort.js';
import { Compound, Facts, Tally, type Solid } from './term.js';

/** A part with fewer marks is copied. */
const LONG = 200;

/** As `slice` on the word's text, which it must have. `sort` is every sequence of some marks, and holds the part. */
export function sliceOf(word: Solid, from: number, to: number, { plus }: Sort, { planner }: Bindings): Solid {
  const [{ shapes }, text] = [planner, textOf(word)!];
  if (to - from === text.length) return word;
  // Sizes count marks, and places count UTF-16 units.
  if (to - from < LONG || word.size !== text.length) return shapes.text(text.slice(from, to));
  const chunks: Solid[] = [];
  for (let [stack, at]: [(string | Solid)[], number] = [[word], 0]; at < to; tick()) {
    const top = stack.pop()!;
    const end = at + (typeof top === 'string' ? top.length : top.size);
    if (end <= from || end === at) at = end;
    else if (typeof top !== 'string' && at >= from && end <= to) {
      chunks.push(top);
      at = end;
    } else if (typeof top === 'string' || top instanceof Tally) {
      chunks.push(shapes.text(text.slice(Math.max(at, from), Math.min(end, to))));
      at = end;
    } else unfold(top, stack);
  }
  const pair = shapes.of([plus, plus]);
  const slice = chunks.reduceRight((rest, first) => new Compound(pair, [first, rest]));
  (slice.facts ??= new Facts()).text = text.slice(from, to);
  return slice;
}
