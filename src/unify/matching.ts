/* A term against marks that are written out: the exact automata say where each unknown can end. */
import type { EarleySet } from '../meta/recogniser.js';
import { afterMark, afterMarks } from '../meta/state.js';
import { tick } from '../source/meter.js';
import type { Bindings } from './bindings.js';
import type { Pair } from './counts.js';
import { isSpelledBy } from './inclusion.js';
import { sliceOf } from './slice.js';
import { piecesOf, textOf } from './solid.js';
import { joined, type Form, type Sort } from './sort.js';
import { Tally, Variable, type Solid, type Term } from './term.js';

/**
 * A way for each place at which the first unknown that has a choice can end. Undefined if the word has no text, or the
 * term has a tally with unknowns.
 */
export function matchText(term: Term, word: Solid, store: Bindings): Pair[][] | undefined {
  const text = textOf(word);
  if (text === undefined) return undefined;
  const pieces: (string | Variable)[] = [];
  let length = 0;
  for (const piece of piecesOf(term)) {
    if (piece instanceof Tally && !piece.solid) return undefined;
    length += piece instanceof Variable ? 0 : typeof piece === 'string' ? piece.length : piece.size;
    if (length > text.length || (piece instanceof Tally && piece.sort.symbols)) return [];
    pieces.push(piece instanceof Tally ? piece.mark.repeat(piece.size) : piece);
  }
  const items = joined(pieces);
  const { shapes } = store.planner;
  const endsAt = feasibleEnds(
    items.map((item) => (typeof item === 'string' ? item : item.sort)),
    text,
    (sort) => (!word.shape.literal && store.planner.isWithin(sort, word.shape)) || isSpelledBy(text, sort.alphabet),
  );
  const pairs: Pair[] = [];
  let from = 0;
  for (const [at, item] of items.entries()) {
    const ends = endsAt(at, from);
    const valueTo = (end: number): Pair => {
      const { sort } = item as Variable;
      return [
        item as Variable,
        sort.free && sort.wide ? sliceOf(word, from, end, sort, store) : shapes.text(text.slice(from, end)),
      ];
    };
    if (ends.length !== 1) {
      const rest = ends.length > 0 ? store.join(items.slice(at + 1)) : shapes.empty;
      return ends.map((end) => [...pairs, valueTo(end), [rest, shapes.text(text.slice(end))]]);
    }
    if (typeof item !== 'string') pairs.push(valueTo(ends[0]!));
    from = ends[0]!;
  }
  return from === text.length ? [pairs] : [];
}

/** The marks that a term begins with, or some of them, and the unknown that follows. */
function beginningOf(term: Term, heedsEquations = false): [string, Variable | undefined] {
  let text = '';
  for (const piece of piecesOf(term, true)) {
    if (piece instanceof Variable)
      return [text + (heedsEquations && piece.equals ? beginningOf(piece.equals)[0] : ''), piece];
    if (text.length > FEW_MARKS || (piece instanceof Tally && piece.sort.symbols)) break;
    text += typeof piece === 'string' ? piece : piece.mark.repeat(Math.min(piece.size, FEW_MARKS));
    if (piece instanceof Tally && (!piece.solid || piece.size > FEW_MARKS)) break;
  }
  return [text, undefined];
}

const FEW_MARKS = 64;

/** A way for each value of a term's first unknown, if that must end within the marks that the other term begins with. */
export function matchPrefix(term: Term, other: Term, store: Bindings): Pair[][] | undefined {
  const [[own, unknown], [text]] = [beginningOf(term), beginningOf(other, true)];
  if (!text.startsWith(own)) return own.startsWith(text) ? undefined : [];
  const { language } = unknown?.sort ?? {};
  if (!language || afterMarks(language.start, text.slice(own.length)) !== undefined) return undefined;
  return endsOf(unknown!.sort, text, own.length).map((end) => [
    [unknown!, store.planner.shapes.text(text.slice(own.length, end))],
    [term, other],
  ]);
}

/** Where an item that starts at a place can end, so that the next few match too, or the text ends with the last. */
function feasibleEnds(
  form: Form,
  text: string,
  spells: (sort: Sort) => boolean,
): (item: number, from: number) => number[] {
  const verdicts = new Map<number, boolean>();
  const spelled = form.map((piece) => typeof piece !== 'string' && piece.free && spells(piece));
  const matches = (item: number, from: number, depth: number): boolean => {
    if (item === form.length || depth > MOST_ITEMS) return item < form.length || from === text.length;
    const key = from * form.length + item;
    if (!verdicts.has(key))
      verdicts.set(
        key,
        ends(item, from).some((end) => matches(item + 1, end, depth + 1)),
      );
    return verdicts.get(key)!;
  };
  const ends = (item: number, from: number): number[] => {
    const [piece, next] = [form[item]!, form[item + 1]];
    if (typeof piece === 'string') return text.startsWith(piece, from) ? [from + piece.length] : [];
    if (!piece.free || typeof next === 'object' || !spelled[item]) return endsOf(piece, text, from);
    const least = piece.nullable ? from : from + 1;
    if (next === undefined) return least <= text.length ? [text.length] : [];
    const places = [];
    for (let at = text.indexOf(next, least); at >= 0; at = text.indexOf(next, at + 1)) places.push(at);
    tick(text.length >> 6);
    return places;
  };
  return (item, from) => ends(item, from).filter((end) => matches(item + 1, end, 0));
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
