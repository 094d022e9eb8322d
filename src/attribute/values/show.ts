import type { Meter } from '../../context-free/grammar.js';
import { tick } from '../../source/meter.js';
import { bitsOf, compare, isNumber, showNumber } from './numbers.js';
import { Sequence } from './sequence.js';
import { Fault, Mapping, PartialTuple, Term, type Value, hashOfAll, isCompound, measure, partsOf } from './value.js';

const BRIEF_LENGTH = 100;
const BRIEF_NUMBER = 10n ** BigInt(BRIEF_LENGTH);

/** Text that is already printed, among values that are yet to be. */
type Piece = Value | { readonly printed: string };

const printed = (text: string): Piece => ({ printed: text });
const [COMMA, OPEN, CLOSE, ARROW] = [',', '(', ')', '→'].map(printed) as [Piece, Piece, Piece, Piece];

/** A value as a result prints it, or undefined if that takes more than `limit` characters. */
export function show(value: Value, limit: number, meter: Meter): string | undefined {
  if (isCompound(value) && measure(value).size > limit) return undefined;
  const text = typeof value === 'object' ? write(value, limit, { meter }) : (meter.tick(), atom(value, { meter }));
  return text.length > limit ? undefined : text;
}

/** A value, cut short to suit a tree or a picture. */
export function brief(value: Value, limit: number = BRIEF_LENGTH): string {
  return shorten(write(value, limit), limit);
}

/** A value for a message. Every text is in quotes, so that "1" differs from 1, and "x" from the term x. */
export function cited(value: Value): string {
  return shorten(write(value, BRIEF_LENGTH, { quotesAll: true }), BRIEF_LENGTH);
}

/** The keys of a map, or the members of a set, in the order in which they print. */
export function keysInOrder(map: Mapping): Value[] {
  return inOrder([...map.entries()]).map(({ key }) => key);
}

export function shorten(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

interface Style {
  /** Without one the writing must be quick, so a long number is given only by its size. */
  readonly meter?: Meter;
  /** Otherwise a text has quotes only if it could be taken for several values. */
  readonly quotesAll?: boolean;
}

/** Stops soon after the limit. */
function write(root: Value, limit: number, style: Style = {}): string {
  const pending: Piece[] = [root];
  const parts: string[] = [];
  let length = 0;
  while (pending.length > 0 && length <= limit) {
    style.meter?.tick();
    const piece = pending.pop()!;
    tick();
    if (piece instanceof PartialTuple) pending.push(new Term('tuple', '', piece.fields));
    else if (piece instanceof Term || piece instanceof Sequence || piece instanceof Mapping) {
      const pieces = piecesOf(piece, limit);
      while (pieces.length > 0) pending.push(pieces.pop()!);
    } else {
      parts.push(typeof piece === 'object' && 'printed' in piece ? piece.printed : atom(piece, style));
      length += parts.at(-1)!.length;
    }
  }
  return parts.join('');
}

function atom(value: Exclude<Value, Term | Sequence<Value> | Mapping>, { meter, quotesAll }: Style): string {
  if (value instanceof Fault) return value.kind === 'circular' ? '⊥' : value.kind === 'broken' ? 'broken' : 'undefined';
  if (meter === undefined && isNumber(value)) {
    const parts = typeof value === 'bigint' ? [value < 0n ? -value : value] : [value.n, value.d];
    const largest = parts.reduce((a, b) => (a < b ? b : a));
    if (largest > BRIEF_NUMBER) return `${compare(value, 0n) < 0 ? '-' : ''}⟨${bitsOf(largest)}-bit⟩`;
  }
  if (isNumber(value)) return showNumber(value);
  if (typeof value === 'boolean' || (!quotesAll && /^[^\s\p{Cc},()[\]{}"]+$/u.test(value))) return String(value);
  return JSON.stringify(value).replace(/[^\S ]/g, (space) => `\\u${space.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function piecesOf(whole: Term | Sequence<Value> | Mapping, limit: number): Piece[] {
  if (whole instanceof Term)
    return whole.form === 'splice' ? list('[', take(spliced(whole), limit), ']') : piecesOfTerm(whole);
  if (whole instanceof Sequence) return list('[', take(whole, limit), ']');
  const entries = orders.get(whole) ?? inOrder(take(whole.entries(), limit));
  const pieces = entries
    .slice(0, limit)
    .flatMap(({ key, value }) => (whole.isSet ? [COMMA, key] : [COMMA, key, ARROW, value]));
  return [printed('{'), ...pieces.slice(1), printed('}')];
}

/** The elements of sequences that a repetition has joined. */
function* spliced(root: Term): Generator<Value> {
  for (const pending = [root]; pending.length > 0;) {
    tick();
    const { form, operands } = pending.pop()!;
    if (form === 'splice') pending.push(operands[1] as Term, operands[0] as Term);
    else yield* operands;
  }
}

function piecesOfTerm({ form, name, operands }: Term): Piece[] {
  const enclosed = (operand: Value): Piece[] =>
    operand instanceof Term && (operand.form === 'infix' || operand.form === 'prefix')
      ? [OPEN, operand, CLOSE]
      : [operand];
  switch (form) {
    case 'infix':
      return [...enclosed(operands[0]!), printed(name), ...enclosed(operands[1]!)];
    case 'prefix':
      return [printed(name), ...enclosed(operands[0]!)];
    case 'sequence':
      return list('[', operands, ']');
    case 'output':
      return [printed('…')];
    default:
      return operands.length === 0 ? [printed(name)] : list(`${name}(`, operands, ')');
  }
}

type Maplet = { readonly key: Value; readonly value: Value };

/** The entries of each map that stands within a key, in order. */
const orders = new WeakMap<Mapping, Maplet[]>();
/** The values all of whose maps are in `orders`. */
const ordered = new WeakSet<object>();

/** Whole numbers come first, and then the other keys by their texts: so equal maps read the same. */
function inOrder(entries: readonly Maplet[]): Maplet[] {
  for (const { key } of entries) orderMapsIn(key);
  return entries
    .map(({ key, value }) => ({ key, value, label: write(key, BRIEF_LENGTH).slice(0, BRIEF_LENGTH) }))
    .sort(({ key: a, label: first }, { key: b, label: second }) => {
      tick();
      if (typeof a === 'bigint' && typeof b === 'bigint') return a < b ? -1 : 1;
      if (typeof a === 'bigint' || typeof b === 'bigint') return typeof a === 'bigint' ? -1 : 1;
      return first === second ? compareTexts(a, b) : first < second ? -1 : 1;
    });
}

/** Writes no more of two values than it takes to tell them apart. A text and a term may read alike. */
function compareTexts(a: Value, b: Value): number {
  for (let limit = BRIEF_LENGTH; ; limit *= 4) {
    const [first, second] = [a, b].map((value) => write(value, limit, { meter: { tick } }).slice(0, limit)) as [
      string,
      string,
    ];
    if (first !== second) return first < second ? -1 : 1;
    if (first.length < limit) return hashOfAll([a]) - hashOfAll([b]);
  }
}

/** From the innermost outwards, so that writing a key never has to sort. */
function orderMapsIn(root: Value): void {
  const isOpen = (value: Value): value is Term | Sequence<Value> | Mapping =>
    (isCompound(value) || value instanceof Mapping) && !ordered.has(value);
  for (const pending = [root]; pending.length > 0;) {
    tick();
    const whole = pending.at(-1)!;
    const waiting = pending.length;
    if (isOpen(whole)) {
      const entries = whole instanceof Mapping ? [...whole.entries()] : [];
      const parts = whole instanceof Mapping ? entries.flatMap(({ key, value }) => [key, value]) : partsOf(whole);
      for (const part of parts) if (isOpen(part)) pending.push(part);
      if (pending.length > waiting) continue;
      if (whole instanceof Mapping) orders.set(whole, inOrder(entries));
      ordered.add(whole);
    }
    pending.pop();
  }
}

function list(open: string, values: readonly Value[], close: string): Piece[] {
  const pieces = [printed(open)];
  for (const value of values) pieces.push(value, COMMA);
  pieces[Math.max(1, pieces.length - 1)] = printed(close);
  return pieces;
}

function take<T>(items: Iterable<T>, count: number): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) >= count) break;
  return taken;
}
