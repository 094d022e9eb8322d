import Fraction from 'fraction.js';
import { tick } from '../../source/meter.js';
import { Sequence } from './sequence.js';
import { Branch, HASH_MASK, type Keep, Leaf, type Trie, WORTH_REMEMBERING, combine, find, leavesOf } from './trie.js';

/** An attribute's value. A whole number is always a bigint, never a Fraction. Wherever ⊥ can occur it is `undefined`. */
export type Value = bigint | Fraction | string | boolean | Term | Sequence<Value> | Mapping | Fault;

/** How an operation, and a term that it builds, is written. */
export type Form =
  | 'call'
  | 'infix'
  | 'prefix'
  | 'tuple'
  | 'sequence'
  | 'map'
  | 'set'
  | 'index'
  | 'field'
  | 'conditional'
  | 'let'
  | 'output'
  | 'splice';

/** A tree of values: a term, a member of a union, a tuple, or a piece of a translation. */
export class Term {
  /** Its hash, and how many parts it has when written out. `measure` sets both; until then `size` is 0. */
  hash = 0;
  size = 0;

  constructor(
    readonly form: Form,
    readonly name: string,
    readonly operands: readonly Value[],
  ) {}
}

/** An operation left uninterpreted. Conditions and choices still go by its meaning. */
export class Uninterpreted extends Term {
  constructor(
    form: Form,
    name: string,
    operands: readonly Value[],
    readonly meaning: Value,
  ) {
    super(form, name, operands);
  }
}

export function meaningOf(value: Value): Value {
  return value instanceof Uninterpreted ? value.meaning : value;
}

/** Where a fault arose. */
export interface Origin {
  readonly production: number;
  /** An offset in the grammar's text. */
  readonly at: number;
  /** The occurrences that the expression at fault reads. */
  readonly reads: readonly { readonly position: number; readonly attribute: number }[];
  /** The production's phrase and the one to point at, as the evaluator numbers them. */
  readonly phrase: number;
  readonly blamed: number;
}

/**
 * What a partial operation gives where it is undefined, and a condition where it is broken. It spreads like any value,
 * and is an error only when a condition or the result needs it: so evaluators that compute more than they need still
 * agree with those that do not.
 */
export class Fault {
  origin: Origin | undefined = undefined;

  constructor(
    readonly describe: () => string,
    /** A `runaway` value exists, but is too large to hold. A `circular` one needs itself. */
    readonly kind: 'undefined' | 'broken' | 'runaway' | 'circular' = 'undefined',
    /** If it only stands for other faults that have met. */
    readonly parts: readonly Fault[] | undefined = undefined,
  ) {}

  /** Its parts too, if they arose together within a declared operation. */
  place(origin: Origin): void {
    if (this.parts === undefined) return void (this.origin ??= origin);
    for (const pending: Fault[] = [this]; pending.length > 0;) {
      const fault = pending.pop()!;
      if (fault.origin === undefined) pending.push(...(fault.parts ?? []));
      fault.origin ??= origin;
    }
  }
}

/** What an attribute on a cycle starts from, unless it is declared circular. */
export const BOTTOM: Fault = new Fault(() => 'it depends on itself', 'circular');

/** A tuple some of whose fields are ⊥. To all but the choice of a field, so is the whole. */
export class PartialTuple extends Fault {
  /** How many of its parts are not ⊥. On a cycle this can only grow. */
  readonly known: number;
  readonly depth: number;

  constructor(readonly fields: readonly Value[]) {
    super(BOTTOM.describe, 'circular');
    this.known = fields.reduce((sum: number, field) => sum + knownIn(field), 1);
    this.depth =
      1 + fields.reduce((most: number, field) => Math.max(most, field instanceof PartialTuple ? field.depth : 0), 0);
  }
}

export const knownIn = (value: Value): number =>
  value instanceof PartialTuple ? value.known : Number(value !== BOTTOM);

export const isBottom = (value: Value | undefined): boolean => value instanceof Fault && value.kind === 'circular';

/** One fault for all those among some values, if there are any. */
export function faultAmong(values: readonly (Value | undefined)[]): Fault | undefined {
  let found: Fault | undefined;
  for (const value of values) {
    if (!(value instanceof Fault) || value === found) continue;
    if (value.kind === 'circular') return BOTTOM;
    if (found === undefined) found = value;
    else found = new Fault(found.describe, found.kind === 'runaway' ? value.kind : found.kind, [found, value]);
  }
  return found;
}

/** The faults that one stands for, each once. */
export function causesOf(fault: Fault): Fault[] {
  const found = new Set([fault]);
  for (const { parts = [] } of found) {
    tick();
    for (const part of parts) found.add(part);
  }
  return [...found].filter(({ parts }) => parts === undefined);
}

const UNION: Keep = { left: true, both: true, right: true };
const INTERSECTION: Keep = { left: false, both: true, right: false };
const DIFFERENCE: Keep = { left: true, both: false, right: false };

/** A finite map, or a set of keys. `EMPTY` is both. They share structure, so one more name costs little. */
export class Mapping {
  static readonly EMPTY: Mapping = new Mapping(undefined, false);

  private constructor(
    readonly trie: Trie<Value> | undefined,
    private readonly keysOnly: boolean,
  ) {}

  static entry(key: Value, value: Value): Mapping {
    const hash = hashOf(key);
    return new Mapping(new Leaf(hash, key, value, mix(mix(0, hash), hashOf(value))), false);
  }

  static member(key: Value): Mapping {
    return new Mapping(Mapping.entry(key, true).trie, true);
  }

  get size(): number {
    return this.trie?.size ?? 0;
  }

  get isSet(): boolean {
    return this.keysOnly || this.trie === undefined;
  }

  get isMap(): boolean {
    return !this.keysOnly;
  }

  get(key: Value): Value | undefined {
    return find(this.trie, hashOf(key), key, equal)?.value;
  }

  /** In no order that a reader would know. */
  entries(): Iterable<{ readonly key: Value; readonly value: Value }> {
    return leavesOf(this.trie);
  }

  /** Of two maps, the other overrides this. */
  union(other: Mapping): Mapping {
    return this.combined(other, UNION);
  }

  intersection(other: Mapping): Mapping {
    return this.combined(other, INTERSECTION);
  }

  difference(other: Mapping): Mapping {
    return this.combined(other, DIFFERENCE);
  }

  private combined(other: Mapping, keep: Keep): Mapping {
    const trie = combine(this.trie, other.trie, keep, equal);
    if (trie === undefined) return Mapping.EMPTY;
    return trie === this.trie ? this : trie === other.trie ? other : new Mapping(trie, this.keysOnly);
  }
}

type Compound = Term | Sequence<Value>;

export function isCompound(value: Value | undefined): value is Compound {
  return value instanceof Term || (value instanceof Sequence && value.length > 0);
}

export function partsOf(whole: Compound): readonly Value[] {
  return whole instanceof Term ? whole.operands : whole.left ? [whole.left, whole.right!] : [whole.first!];
}

/** Sizes stop here, so that they stay exact. */
const HUGE = 2 ** 29;
const RADIX = 0x01000193;

/** Visits each shared part once, and no part twice in its life. */
export function measure(root: Compound): Compound {
  for (const pending = [root]; root.size === 0;) {
    tick();
    const whole = pending.at(-1)!;
    const parts = partsOf(whole);
    const waiting = pending.length;
    for (const part of parts) if (isCompound(part) && part.size === 0) pending.push(part);
    if (pending.length > waiting) continue;
    pending.pop();

    let size = whole instanceof Term ? 1 : 0;
    for (const part of parts) size = Math.min(HUGE, size + (isCompound(part) ? part.size : 1));
    // Without the size, the hashes along a chain of like terms would soon run in a circle.
    if (whole instanceof Term) whole.hash = hashOfAll(parts, hashOf(whole.name) ^ size);
    else if (whole.left === undefined) whole.hash = hashOfAll(parts);
    else whole.hash = (shifted(whole.left.hash, whole.right!.length) + whole.right!.hash) & HASH_MASK;
    whole.size = size;
  }
  return root;
}

/** A sequence's hash is a numeral with its elements' hashes for digits. This moves it some places to the left. */
function shifted(hash: number, places: number): number {
  let result = hash;
  for (let power = RADIX, left = places; left > 0; left = Math.floor(left / 2), power = Math.imul(power, power)) {
    if (left % 2 === 1) result = Math.imul(result, power);
  }
  return result;
}

/** To read a longer text, the host would have to copy the pieces that it was joined from. */
const MAX_HASHED_LENGTH = 4096;

function mix(code: number, next: number): number {
  const product = Math.imul(code + next + 1, 0x2c1b3c6d);
  return (product ^ (product >>> 15)) & HASH_MASK;
}

function hashOf(value: Value | undefined): number {
  if (typeof value === 'string') {
    let code = value.length;
    if (code <= MAX_HASHED_LENGTH) for (let at = 0; at < value.length; at++) code = mix(code, value.charCodeAt(at));
    return code;
  }
  if (typeof value === 'bigint') return Number(value % 1_073_741_789n) & HASH_MASK;
  if (isCompound(value)) return value.size > 0 ? value.hash : measure(value).hash;
  if (value instanceof Mapping) return value.trie?.digest ?? 0;
  return value instanceof Fraction ? hashOfAll([value.n, value.d]) : Number(value === true);
}

export function hashOfAll(values: readonly (Value | undefined)[], seed: number = 0): number {
  let code = seed;
  for (const value of values) code = mix(mix(code, 0), hashOf(value));
  return code;
}

/** Past this many steps a comparison remembers what it has seen, since shared parts can be met exponentially often. */
const STEPS_UNREMEMBERED = 1000;

export function equal(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (typeof left !== 'object') return false;
  const pending: Comparand[] = [left, right];
  let seen: Map<Comparand, Comparand> | undefined;
  let twins: [Branch<Value>, Branch<Value>][] | undefined;
  for (let steps = 0; pending.length > 0; steps++) {
    const b = pending.pop()!;
    const a = pending.pop()!;
    if (a === b || (b !== undefined && seen?.get(a) === b)) continue;
    if (a instanceof Branch && b instanceof Branch && a.size >= WORTH_REMEMBERING) {
      if (a.representative === b.representative) continue;
      (twins ??= []).push([a, b]);
    }
    tick();
    if (steps > STEPS_UNREMEMBERED) (seen ??= new Map()).set(a, b);
    if (!pairParts(a, b, pending)) return false;
  }
  for (const [a, b] of twins ?? []) a.equate(b);
  return true;
}

type Comparand = Value | Trie<Value> | undefined;

/** Adds the pairs of parts that must be equal if two things are. False if they plainly differ. */
function pairParts(a: Comparand, b: Comparand, pairs: Comparand[]): boolean {
  if (a instanceof Term && b instanceof Term) {
    if (a.form !== b.form || a.name !== b.name || a.operands.length !== b.operands.length) return false;
    for (let at = 0; at < a.operands.length; at++) pairs.push(a.operands[at], b.operands[at]);
  } else if (a instanceof Sequence && b instanceof Sequence && a.length === b.length) {
    if (a.left !== undefined && a.left.length === b.left!.length) pairs.push(a.right, b.right, a.left, b.left);
    else pairs.push(a.rest(), b.rest(), a.first, b.first);
  } else if (a instanceof Mapping && b instanceof Mapping && a.isSet === b.isSet) pairs.push(a.trie, b.trie);
  else if (a instanceof Branch && b instanceof Branch && a.digest === b.digest)
    pairs.push(a.zero, b.zero, a.one, b.one);
  else if (a instanceof Leaf && b instanceof Leaf && a.size === b.size && a.digest === b.digest) {
    if (a.size === 1) pairs.push(a.key, b.key, a.value, b.value);
    else for (const { prefix, key, value } of leavesOf(a)) pairs.push(value, find(b, prefix, key, equal)?.value);
  } else return a instanceof Fraction && b instanceof Fraction && a.equals(b);
  return true;
}

/** Whether no rule can tell two values apart: to a rule, one fault is as good as another. */
export function interchangeable(a: Value | undefined, b: Value | undefined): boolean {
  if (a instanceof Fault && b instanceof Fault) return isBottom(a) === isBottom(b) && knownIn(a) === knownIn(b);
  if (a === b) return true;
  return a !== undefined && b !== undefined && equal(a, b);
}
