/* Sets of code points. The host's regular expressions test one character at a time, so they cannot backtrack. */

export const CODE_POINTS = 0x110000;

export interface Characters {
  has(code: number): boolean;
  /** Beyond ASCII, membership is the same from each of these code points up to the next. In any order. */
  edges(): readonly number[];
}

/** What a set's spelling says of where its membership changes. */
export interface Mentions {
  readonly codes: number[];
  readonly properties: string[];
}

export function charactersOf(spelling: string, flags: string, { codes, properties }: Mentions): Characters {
  const test = new RegExp(`^${spelling}$`, `u${flags}`);
  const holds = (code: number): boolean => test.test(String.fromCodePoint(code));
  /** By ASCII code: 1 for a member, 2 for any other, and 0 until that is known. */
  const ascii = new Uint8Array(0x80);
  return {
    has: (code) => (code < 0x80 ? (ascii[code] ||= holds(code) ? 1 : 2) === 1 : holds(code)),
    edges: () => [
      ...codes.flatMap((code) => [code, code + 1]),
      ...properties.flatMap(edgesOf),
      ...(flags.includes('i') ? casedEdges() : []),
    ],
  };
}

export const ANY: Characters = { has: () => true, edges: () => [] };

export function only(one: number): Characters {
  return { has: (code) => code === one, edges: () => [one, one + 1] };
}

/** The characters that `foldCase` makes of those in the set. */
export function folded(set: Characters): Characters {
  return {
    has: (code) => casesOf(code).some((variant) => set.has(variant)),
    edges: () => [...set.edges(), ...casedEdges()],
  };
}

const NOT_ASCII = /[^\0-\x7f]/;

/** Lower case, a character at a time, so that texts which differ only in case fold to one text of the same length. */
export function foldCase(text: string): string {
  return NOT_ASCII.test(text) ? text.replace(/./gsu, foldCharacter) : text.toLowerCase();
}

function foldCharacter(character: string): string {
  // Nothing folds into ASCII from outside it, as the dotless i and the Kelvin sign would.
  const fits = (other: string): boolean =>
    [...other].length === 1 && NOT_ASCII.test(other) === NOT_ASCII.test(character);
  return [character.toUpperCase().toLowerCase(), character.toLowerCase()].find(fits) ?? character;
}

let cases: Map<number, number[]> | undefined;

/** The characters that fold to this one, itself first. None if it is not folded. */
export function casesOf(code: number): readonly number[] {
  if (code < 0x80)
    return code >= 0x61 && code <= 0x7a ? [code, code - 0x20] : code >= 0x41 && code <= 0x5a ? [] : [code];
  return caseTable().get(code) ?? [code];
}

/** No character beyond the first two planes has a case. */
const CASED_PLANES = 0x20000;

function caseTable(): Map<number, number[]> {
  if (cases !== undefined) return cases;
  cases = new Map();
  for (const [character] of textOfAll(0x80, CASED_PLANES).matchAll(/\p{Changes_When_Casemapped}/gu)) {
    const [code, lower] = [character.codePointAt(0)!, foldCharacter(character).codePointAt(0)!];
    if (!cases.has(lower)) cases.set(lower, [lower]);
    if (code === lower) continue;
    cases.get(lower)!.push(code);
    cases.set(code, []);
  }
  return cases;
}

function casedEdges(): number[] {
  return [...caseTable().keys()].flatMap((code) => [code, code + 1]);
}

const WHITE_SPACE_EDGES = [0xa0, 0x1680, 0x2000, 0x200a, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000, 0xfeff].flatMap(
  (code) => [code, code + 1],
);

const propertyEdges = new Map([['\\s', WHITE_SPACE_EDGES]]);

/** `property` is `\s`, or such as `\p{L}`. */
function edgesOf(property: string): readonly number[] {
  let edges = propertyEdges.get(property);
  if (edges !== undefined) return edges;
  const all = textOfAll(0x80, CODE_POINTS);
  edges = [0xd800, 0xe000];
  for (const { 0: stretch, index } of all.matchAll(new RegExp(`${property}{1,4096}`, 'gu')))
    edges.push(all.codePointAt(index)!, all.codePointAt(index + stretch.length) ?? CODE_POINTS);
  propertyEdges.set(property, edges);
  return edges;
}

/** Every character in a range, in order, but for the surrogates. */
function textOfAll(from: number, to: number): string {
  const units = new Uint16Array(2 * to);
  let length = 0;
  for (let code = from; code < to; code = code === 0xd7ff ? 0xe000 : code + 1) {
    if (code > 0xffff) units[length++] = 0xd7c0 + (code >> 10);
    units[length++] = code > 0xffff ? 0xdc00 + (code & 0x3ff) : code;
  }
  return new TextDecoder('utf-16le').decode(units.subarray(0, length));
}

/** ASCII in the order in which samples read best. */
const READABLE = Array.from(
  'abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_-+*/=<>()[]{}.,:;!?#$%&@^|~`\'"\\ \n\t',
  (character) => character.charCodeAt(0),
);

/** A stretch of code points, without its end. */
export type CodeRange = readonly [from: number, to: number];

/**
 * Cuts the code points that can occur in a text into stretches which none of the sets divides, the readable ones first.
 * Lazily, for most questions are settled within ASCII. CR never occurs, since every line end reads as LF.
 */
export function* stretches(sets: readonly Characters[]): Generator<CodeRange, void> {
  for (const code of READABLE) yield [code, code + 1];
  const edges = new Set([0xa0, 0xa1, 0xd800, 0xe000, CODE_POINTS, ...sets.flatMap((set) => set.edges())]);
  const sorted = Int32Array.from(edges).sort();
  for (let at = sorted.indexOf(0xa1); at + 1 < sorted.length; at++) {
    if (sorted[at]! < 0xd800 || sorted[at]! >= 0xe000) yield [sorted[at]!, sorted[at + 1]!];
  }
  for (let code = 0xa0; code > 0; code--) if (code !== 0x0d && !READABLE.includes(code)) yield [code, code + 1];
}

export const READABLE_STRETCHES: number = READABLE.length;
