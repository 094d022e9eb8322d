import { concatenate } from '../notion/protonotion.js';
import type { Errors } from '../source/errors.js';
import { ELLIPSIS, type TokenGroup, type Token } from './scanner.js';

/** A longer range is a slip, or work for a pattern. */
const LONGEST_RANGE = 1000;

type Alternative = TokenGroup[];

/** Puts the whole range for each alternative that is an ellipsis: `a; ...; z`, `letter a; ...; letter z`, `"0"; ...; "9"`. */
export function withRanges(written: Alternative[], errors: Errors): Alternative[] {
  const alternatives = written.flatMap(withDotsApart);
  return alternatives.flatMap((alternative, at) => {
    const tokens = tokensOf(alternative);
    const dots = tokens.find(
      (token) =>
        textOf(token) === ELLIPSIS && token.kind === 'word' && (tokens.length === 1 || token.end - token.offset > 1),
    );
    if (dots === undefined) return [alternative];
    const range = tokens.length === 1 ? between(alternatives[at - 1] ?? [], alternatives[at + 1] ?? []) : undefined;
    const form = 'as in "a; ...; z", and its two ends differ in just one letter or number';
    if (range === undefined) errors.add(dots.offset, `a range of up to ${LONGEST_RANGE} runs upward, ${form}`);
    return range ?? [];
  });
}

/** Print often leaves out a semicolon beside the dots: `a; b ... z`. */
function withDotsApart(alternative: Alternative): Alternative[] {
  const tokens = tokensOf(alternative);
  const at = tokens.findIndex(
    (token) => token.kind === 'word' && textOf(token) === ELLIPSIS && token.end - token.offset > 1,
  );
  if (at < 0 || alternative.length > 1) return [alternative];
  return [tokens.slice(0, at), [tokens[at]!], tokens.slice(at + 1)]
    .filter((some) => some.length > 0)
    .map((some) => [{ offset: some[0]!.offset, tokens: some }]);
}

function between(first: Alternative, last: Alternative): Alternative[] | undefined {
  const [froms, tos] = [tokensOf(first), tokensOf(last)];
  if (froms.length !== tos.length || froms.some(({ kind }, at) => kind !== tos[at]!.kind)) return undefined;
  const [from, another] = froms.filter((token, at) => textOf(token) !== textOf(tos[at]!));
  if (from === undefined || another !== undefined || from.kind === 'capitals') return undefined;
  return textsBetween(textOf(from), textOf(tos[froms.indexOf(from)]!))?.map((text) => {
    const token = from.kind === 'word' ? { ...from, marks: concatenate([text]) } : { ...from, text, typed: text };
    return first.map(({ offset, tokens }) => ({
      offset,
      tokens: tokens.map((each) => (each === from ? token : each)),
    }));
  });
}

function textsBetween(first: string, last: string): string[] | undefined {
  const unitsOf = (text: string): string[] => text.match(/\d+|./gsu) ?? [];
  const [froms, tos] = [unitsOf(first), unitsOf(last)];
  const [place, another] = [...froms.keys()].filter((at) => froms[at] !== tos[at]);
  if (froms.length !== tos.length || place === undefined || another !== undefined) return undefined;
  const ends = [froms[place]!, tos[place]!];
  const isNumber = ends.every((end) => /^\d{1,9}$/.test(end));
  const [from, to] = ends.map((end) => (isNumber ? Number(end) : end.codePointAt(0)!)) as [number, number];
  if (to < from || to - from >= LONGEST_RANGE) return undefined;
  const units = Array.from({ length: to - from + 1 }, (_, step) =>
    isNumber ? String(from + step).padStart(ends[0]!.length, '0') : String.fromCodePoint(from + step),
  );
  if (!isNumber && !units.every((unit) => /\p{L}/u.test(unit))) return undefined;
  return units.slice(1, -1).map((unit) => froms.with(place, unit).join(''));
}

function tokensOf(alternative: Alternative): Token[] {
  return alternative.flatMap(({ tokens }) => tokens);
}

/** A word with a long run has no text here, so it is like no other. */
function textOf({ kind, text, marks, offset }: Token): string {
  return kind !== 'word' ? text : marks.length === 1 && typeof marks[0] === 'string' ? marks[0] : `{${offset}}`;
}
