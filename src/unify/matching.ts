/* A term against marks that are written out: the exact automata say where each unknown can end. */
import type { EarleySet } from '../meta/recogniser.js';
import { afterMark } from '../meta/state.js';
import { tick } from '../source/meter.js';
import type { Bindings } from './bindings.js';
import type { Pair } from './counts.js';
import { isSpelledBy } from './inclusion.js';
import { piecesOf } from './solid.js';
import { joined, type Form, type Sort } from './sort.js';
import { Tally, Variable, type Term } from './term.js';

/** A way for each place at which the first unknown can end. Undefined if the term has a tally with unknowns. */
export function matchText(term: Term, text: string, store: Bindings): Pair[][] | undefined {
  const pieces: (string | Variable)[] = [];
  let length = 0;
  for (const piece of piecesOf(term)) {
    if (piece instanceof Tally && !piece.solid) return undefined;
    length += piece instanceof Variable ? 0 : typeof piece === 'string' ? piece.length : piece.size;
    if (length > text.length || (piece instanceof Tally && piece.sort.symbols)) return [];
    pieces.push(piece instanceof Tally ? piece.mark.repeat(piece.size) : piece);
  }
  let items = joined(pieces);
  if (typeof items[0] === 'string') {
    if (!text.startsWith(items[0])) return [];
    [text, items] = [text.slice(items[0].length), items.slice(1)];
  }
  const [unknown, ...rest] = items as [Variable?, ...(string | Variable)[]];
  if (unknown === undefined) return text === '' ? [[]] : [];
  const form = items.map((item) => (typeof item === 'string' ? item : item.sort));
  const { shapes } = store.planner;
  const ends = firstEnds(form, text);
  const sequel = ends.length > 0 ? store.join(rest) : shapes.empty;
  return ends.map((end) => [
    [unknown, shapes.text(text.slice(0, end))],
    [sequel, shapes.text(text.slice(end))],
  ]);
}

/** Where the first item can end so that the others match the rest. Of a long form, only the first few are looked at. */
function firstEnds(form: Form, text: string): number[] {
  const verdicts = form.map(() => new Map<number, boolean>());
  const matches = (item: number, from: number): boolean => {
    const piece = form[item];
    if (piece === undefined || item > MOST_ITEMS) return piece !== undefined || from === text.length;
    if (typeof piece === 'string') return text.startsWith(piece, from) && matches(item + 1, from + piece.length);
    let verdict = verdicts[item]!.get(from);
    if (verdict === undefined)
      verdicts[item]!.set(from, (verdict = endsBefore(item, from).some((end) => matches(item + 1, end))));
    return verdict;
  };
  const endsBefore = (item: number, from: number): number[] => {
    const [sort, next] = [form[item] as Sort, form[item + 1]];
    if (!sort.free || typeof next === 'object' || !isSpelledBy(text, sort.alphabet)) return endsOf(sort, text, from);
    const least = sort.nullable ? from : from + 1;
    if (next === undefined) return least <= text.length ? [text.length] : [];
    const ends = [];
    for (let at = text.indexOf(next, least); at >= 0; at = text.indexOf(next, at + 1)) ends.push(at);
    tick(text.length >> 6);
    return ends;
  };
  return endsBefore(0, 0).filter((end) => matches(1, end));
}

const MOST_ITEMS = 16;

/** Where a protonotion of the sort that starts at `from` can end. */
export function endsOf({ language, nullable }: Sort, text: string, from: number): number[] {
  const ends = nullable ? [from] : [];
  let state: EarleySet | undefined = language?.start;
  for (let at = from; state !== undefined && at < text.length; tick()) {
    const code = text.codePointAt(at)!;
    state = afterMark(state, code);
    at += code > 0xffff ? 2 : 1;
    if (state?.accepts) ends.push(at);
  }
  return ends;
}
