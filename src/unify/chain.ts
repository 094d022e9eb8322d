/* A sequence that shares its beginning with others, and knows where each key stands in it. */
import type { Term } from './term.js';

/** The places of a chain that have one key, the latest first. */
export interface Occurrence {
  readonly key: number;
  readonly place: Chain;
  readonly earlier: Occurrence | undefined;
  readonly earliest: Chain;
}

/** A persistent map, by three bits of the key at each level. */
type Trie = Occurrence | Trie[] | undefined;

function added(trie: Trie, key: number, place: Chain, shift = 0): Trie {
  if (!Array.isArray(trie) && (trie === undefined || trie.key === key))
    return { key, place, earlier: trie, earliest: trie?.earliest ?? place };
  const branches = Array.isArray(trie) ? trie.slice() : Array<Trie>(8).with((trie!.key >>> shift) & 7, trie);
  const at = (key >>> shift) & 7;
  branches[at] = added(branches[at], key, place, shift + 3);
  return branches;
}

type Join = (earlier: Term | undefined, later: Term | undefined) => Term;

export class Chain {
  readonly length: number;
  readonly first: Chain;
  /** How many of its pieces are flawed. */
  readonly flaws: number;
  /** All its pieces as one term, once that is known. */
  whole: Term | undefined = undefined;
  private readonly keys: Trie;
  /** These make any stretch a few spans, as in Myers's random-access stack (1983). */
  private readonly jump: Chain;
  private span: Term | undefined = undefined;

  /** With no arguments, it is empty. */
  constructor(
    readonly before?: Chain | undefined,
    readonly piece?: Term | undefined,
    keys: readonly number[] = [],
    isFlawed = false,
  ) {
    this.length = before ? before.length + 1 : 0;
    this.first = before?.length ? before.first : this;
    this.flaws = (before?.flaws ?? 0) + Number(isFlawed);
    this.keys = keys.reduce((trie, key) => added(trie, key, this), before?.keys);
    const jump = before?.jump;
    const isPair = jump && before!.length - jump.length === jump.length - jump.jump.length;
    this.jump = isPair ? jump.jump : (before ?? this);
  }

  find(key: number): Occurrence | undefined {
    let trie = this.keys;
    for (let shift = 0; Array.isArray(trie); shift += 3) trie = trie[(key >>> shift) & 7];
    return trie?.key === key ? trie : undefined;
  }

  /** Its pieces after the first `length`, as one term. Undefined if there is none. */
  after(length: number, join: Join): Term | undefined {
    if (this.length <= length) return undefined;
    if (this.jump.length < length) return join(this.before!.after(length, join), this.piece);
    this.span ??= join(this.before!.after(this.jump.length, join), this.piece);
    return join(this.jump.after(length, join), this.span);
  }
}
