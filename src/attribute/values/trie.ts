/*
 * Patricia tries over the hashes of keys (Okasaki and Gill, "Fast mergeable integer maps"). The keys alone decide a
 * trie's shape, and `combine` passes over what two tries share. So the union of two sets that were made from one costs
 * as much as their difference. A large branch also remembers what it was last combined with: data-flow equations join
 * sets from different rounds, which share nothing, but each pair is nearly the pair before.
 */
import { tick } from '../../source/meter.js';

/** So that a hash is a small integer. It also bounds the recursion here. */
const HASH_BITS = 30;
export const HASH_MASK: number = 2 ** HASH_BITS - 1;

/** For anything smaller, it is as quick to do the work again. */
export const WORTH_REMEMBERING = 8;

export type Trie<T> = Leaf<T> | Branch<T>;

export class Leaf<T> {
  readonly depth: number = HASH_BITS;
  readonly size: number;
  /** The sum of the entries' checksums. */
  readonly digest: number;

  constructor(
    /** The hash of the key. */
    readonly prefix: number,
    readonly key: T,
    readonly value: T,
    readonly checksum: number,
    /** Another entry whose key has the same hash. */
    readonly next: Leaf<T> | undefined = undefined,
  ) {
    this.size = 1 + (next?.size ?? 0);
    this.digest = (checksum + (next?.digest ?? 0)) & HASH_MASK;
  }
}

/** All its hashes have `prefix` for their lowest `depth` bits. The next bit parts them. */
export class Branch<T> {
  readonly size: number;
  readonly digest: number;
  latest: { readonly other: Trie<T>; readonly keep: Keep; readonly result: Trie<T> | undefined } | undefined =
    undefined;
  /** One that has been found equal to it. */
  private twin: Branch<T> | undefined = undefined;

  constructor(
    readonly depth: number,
    readonly prefix: number,
    readonly zero: Trie<T>,
    readonly one: Trie<T>,
  ) {
    this.size = zero.size + one.size;
    this.digest = (zero.digest + one.digest) & HASH_MASK;
  }

  /** The same for all branches that are known to be equal. */
  get representative(): Branch<T> {
    if (this.twin === undefined) return this;
    while (this.twin.twin !== undefined) this.twin = this.twin.twin;
    return this.twin;
  }

  equate(other: Branch<T>): void {
    if (this.representative !== other.representative) this.representative.twin = other.representative;
  }
}

export type SameKey<T> = (a: T, b: T) => boolean;

export function find<T>(root: Trie<T> | undefined, hash: number, key: T, same: SameKey<T>): Leaf<T> | undefined {
  let trie = root;
  while (trie instanceof Branch) trie = (hash >> trie.depth) & 1 ? trie.one : trie.zero;
  if (trie?.prefix !== hash) return undefined;
  while (trie !== undefined && !same(trie.key, key)) trie = trie.next;
  return trie;
}

export function* leavesOf<T>(root: Trie<T> | undefined): Generator<Leaf<T>> {
  for (const pending = [root]; pending.length > 0;) {
    const trie = pending.pop();
    tick();
    if (trie instanceof Branch) pending.push(trie.one, trie.zero);
    else if (trie !== undefined) {
      yield trie;
      pending.push(trie.next);
    }
  }
}

/** Which keys to keep: those of the left trie alone, of both, and of the right alone. In both, the right value wins. */
export interface Keep {
  readonly left: boolean;
  readonly both: boolean;
  readonly right: boolean;
}

export function combine<T>(
  a: Trie<T> | undefined,
  b: Trie<T> | undefined,
  keep: Keep,
  same: SameKey<T>,
): Trie<T> | undefined {
  if (a === b) return keep.both ? a : undefined;
  if (a === undefined) return keep.right ? b : undefined;
  if (b === undefined) return keep.left ? a : undefined;
  if (!(a instanceof Branch) || Math.min(a.size, b.size) < WORTH_REMEMBERING) return merge(a, b, keep, same);
  if (a.latest?.other !== b || a.latest.keep !== keep) a.latest = { other: b, keep, result: merge(a, b, keep, same) };
  return a.latest.result;
}

function merge<T>(a: Trie<T>, b: Trie<T>, keep: Keep, same: SameKey<T>): Trie<T> | undefined {
  tick();
  const parting = (a.prefix ^ b.prefix) | (1 << Math.min(a.depth, b.depth));
  const depth = 31 - Math.clz32(parting & -parting);
  if (depth === HASH_BITS) return combineLeaves(a as Leaf<T>, b as Leaf<T>, keep, same);
  const zero = combine(half(a, depth, 0), half(b, depth, 0), keep, same);
  const one = combine(half(a, depth, 1), half(b, depth, 1), keep, same);
  if (zero === undefined || one === undefined) return zero ?? one;
  if (a instanceof Branch && a.zero === zero && a.one === one) return a;
  if (b instanceof Branch && b.zero === zero && b.one === one) return b;
  return new Branch(depth, a.prefix & ((1 << depth) - 1), zero, one);
}

/** The part of a trie whose hashes have a given bit at some depth, down to which they all agree. */
function half<T>(trie: Trie<T>, depth: number, bit: number): Trie<T> | undefined {
  if (trie instanceof Branch && trie.depth === depth) return bit ? trie.one : trie.zero;
  return ((trie.prefix >> depth) & 1) === bit ? trie : undefined;
}

function combineLeaves<T>(a: Leaf<T>, b: Leaf<T>, keep: Keep, same: SameKey<T>): Leaf<T> | undefined {
  if (a.size + b.size === 2 && same(a.key, b.key)) return !keep.both ? undefined : a.value === b.value ? a : b;
  const has = (chain: Leaf<T>, { prefix, key }: Leaf<T>): boolean => find(chain, prefix, key, same) !== undefined;
  return [
    ...[...leavesOf(a)].filter((leaf) => keep.left && !has(b, leaf)),
    ...[...leavesOf(b)].filter((leaf) => (has(a, leaf) ? keep.both : keep.right)),
  ].reduce<Leaf<T> | undefined>(
    (next, { prefix, key, value, checksum }) => new Leaf(prefix, key, value, checksum, next),
    undefined,
  );
}
