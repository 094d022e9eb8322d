/*
 * Where a search through a list must stop. The list is cut into pieces along the seams that it was put together by, and
 * a probe says of each piece for which keys it matters. The search starts at the near end. Lists that grew from one
 * another, at either end, share all of this.
 *
 * Take `a (b c) d`, searched from the right. Its largest part is `b c`, whose index another list may have already. So
 * `b c d` is its *near* chain, and `a` its *far* chain. A walk is *fine* if a piece need not be a list by itself, and then
 * has no far chain, as a stretch of pieces would have no sort. A piece is *flawed* if the list cannot be cut at it.
 */
import { tick } from '../source/meter.js';
import type { Bindings } from './bindings.js';
import { Chain, type Occurrence } from './chain.js';
import { keyed } from './keyed.js';
import { digestOf } from './solid.js';
import { joined, type Form, type Sort } from './sort.js';
import { Compound, Shape, Tally, Variable, loneShape, resolve, type Solid, type Term } from './term.js';
import { variantOf } from './variant.js';

/** Values of the keys for which a piece matters. It does whatever those are that have none. */
export type Stop = readonly (Term | undefined)[];

export const ALWAYS: readonly Stop[] = [[]];

export const isAlways = (stop: Stop): boolean => stop.every((value) => value === undefined);

/** What the store says of some keys: that one is ground, or is one of the names of a piece. */
export const stopOf = (keys: readonly Term[], names: readonly Term[], store: Bindings): Stop =>
  keys.map((key) => store.solidOf(key) ?? names.find((name) => resolve(name) === resolve(key)));

export interface Walk {
  readonly sort: Sort;
  readonly fromRight: boolean;
  /** Whether a piece may be less than a list, as a declaration is in `NEST :: new DECS; NEST new DECS`. */
  readonly isFine: boolean;
  /** The stops of a piece, which may have unknowns for its `names`; or undefined if the list must not be cut at it. */
  probe(piece: Term, names: readonly Variable[]): readonly Stop[] | undefined;
}

/** A list, as the pieces that it gained at each end. `far` ends in the farthest. */
interface Ends {
  readonly near: Chain;
  readonly far: Chain;
}

/** What is known of a term. */
interface Node {
  /** The farthest first. Undefined for a piece. */
  readonly parts: readonly Term[] | undefined;
  /** Whether the last part stands round the first. Nothing may then come before it. */
  readonly wraps: boolean;
  /** What each chain becomes with it. */
  readonly added: Map<Chain, Chain>;
  keys: readonly number[] | null | undefined;
  ends: Ends | undefined;
}

/**
 * A list that shares its parts may have far more pieces than terms. So an index lays out only so many pieces for each term
 * that it meets and each time that it is asked, and once it has run out, it saves up before it goes on.
 */
const [ALLOWANCE, SAVINGS] = [16, 1024];

export class ListIndex {
  private readonly nodes = new WeakMap<Term, Node>();
  private readonly seams = new Map<Shape, readonly Shape[] | undefined>();
  private readonly probes = new Map<string, { stops: readonly Stop[]; names: readonly Term[] } | undefined>();
  private readonly openProbes = new Map<string, readonly Stop[] | undefined>();
  private hollowed = new Map<Shape, Shape>();
  private holes = new Map<Shape, { slot: number; form: Form; place: number }>();
  private readonly empty: Ends = { near: new Chain(), far: new Chain() };
  /** Each says which keys some stop has values for. */
  private readonly masks = new Set<number>();
  private credit = 2 * SAVINGS;

  constructor(
    readonly walk: Walk,
    private readonly store: Bindings,
  ) {}

  /** An index with other stops, whose pieces this one can probe too. */
  withProbe(probe: Walk['probe'], store: Bindings): ListIndex {
    const twin = new ListIndex({ ...this.walk, probe }, store);
    [twin.hollowed, twin.holes] = [this.hollowed, this.holes];
    return twin;
  }

  /** The list up to its nearest stop, or to its farthest piece. Undefined if that leaves it as it is. */
  trimmed(list: Term, keys: readonly Solid[]): Term | undefined {
    const halt = this.haltIn(list, keys);
    if (halt === undefined || (halt.place === halt.ends.near && halt.ends.far.length === 0)) return undefined;
    return this.upTo(halt.place, halt.isNear, halt.ends);
  }

  /** The nearest stop of a list, or its farthest piece, as a place in one of its two chains. */
  haltIn(list: Term, keys: readonly Solid[]): { place: Chain; isNear: boolean; ends: Ends } | undefined {
    const ends = this.endsOf(list);
    if (ends === undefined) return undefined;
    const { near, far } = ends;
    const [stop] = this.find(near, keys).sort((a, b) => b.place.length - a.place.length);
    if (stop || far.length === 0) return { place: stop?.place ?? near.first, isNear: true, ends };
    const places = this.find(far, keys).map(({ earliest }) => earliest);
    return { place: places.sort((a, b) => a.length - b.length)[0] ?? far, isNear: false, ends };
  }

  /** For each stop: the list up to it, and what is left. The walk must not be fine. */
  cuts(list: Term, keys: readonly Solid[]): [upTo: Term, left: Term][] | undefined {
    const ends = this.endsOf(list);
    if (ends === undefined) return undefined;
    const placesIn = (chain: Chain): Chain[] => {
      const places = new Set<Chain>();
      for (const latest of this.find(chain, keys))
        for (let each: Occurrence | undefined = latest; each; each = each.earlier) places.add(each.place);
      tick(places.size);
      return [...places];
    };
    return [true, false].flatMap((isNear) =>
      placesIn(isNear ? ends.near : ends.far).map((place): [Term, Term] => [
        this.upTo(place, isNear, ends),
        this.join(
          isNear ? undefined : place.before!.after(0, this.joinBack),
          ends.near.after(isNear ? place.length : 0, this.join),
        ),
      ]),
    );
  }

  /** So many of its pieces, from the near end. */
  nearest(list: Term, count: number): Term[] {
    const pieces: Term[] = [];
    for (const stack = [list]; stack.length > 0 && pieces.length < count; tick()) {
      const top = resolve(stack.pop()!);
      const { parts } = this.nodeOf(top);
      if (parts) stack.push(...parts);
      else pieces.push(top);
    }
    return pieces;
  }

  /** Whether a piece is a list by itself, or empty. */
  isList({ shape }: { shape: Shape }): boolean {
    const { sort } = this.walk;
    return this.store.planner.isWithin(sort.elements ? sort.star : sort, shape);
  }

  private find(chain: Chain, keys: readonly Solid[]): Occurrence[] {
    const found = [];
    for (const mask of this.masks) found.push(chain.find(digest(keys, mask)));
    return found.filter((each) => each !== undefined);
  }

  /** Undefined unless each stretch from the far end is sure to be a list that is not empty. */
  private endsOf(list: Term): Ends | undefined {
    if ((this.credit += ALLOWANCE) < SAVINGS && this.nodeOf(resolve(list)).ends === undefined) return undefined;
    const path: [Term, number][] = [];
    let ends: Ends | undefined;
    // A list is indexed outwards from its largest part, which other lists are the likeliest to share.
    for (let term = resolve(list); (ends = this.nodeOf(term).ends) === undefined; tick()) {
      const parts = this.nodeOf(term).parts?.map(resolve) ?? [];
      const sizes = parts.map((part) =>
        this.walk.isFine || !this.nodeOf(part).parts ? 0 : (part.solid?.size ?? Infinity),
      );
      const core = sizes.indexOf(Math.max(...sizes));
      path.push([term, core]);
      if (core < 0) break;
      term = parts[core]!;
    }
    ends ??= this.empty;
    for (const [term, core] of path.reverse()) {
      const { parts = [term] } = this.nodeOf(term);
      const near = this.extended(ends.near, parts.slice(core + 1), true);
      const far = this.extended(ends.far, parts.slice(0, Math.max(core, 0)), false);
      if (near === undefined || far === undefined) return undefined;
      ends = { near, far };
      if (ends.far.length === 0 && term.solid) near.whole ??= term;
      this.changing(term).ends = ends;
    }
    const farthest = ends.far.length > 0 ? ends.far : ends.near.first;
    // The first piece of a fine walk need not be one that may follow a list.
    const flaws = ends.near.flaws + ends.far.flaws - (this.walk.isFine ? farthest.flaws : 0);
    const isSound =
      farthest.piece && flaws === 0 && this.store.planner.isWithin(this.walk.sort.plus, farthest.piece.shape);
    return isSound ? ends : undefined;
  }

  private extended(chain: Chain, parts: readonly Term[], isNear: boolean): Chain | undefined {
    const stack: (Term | [Term, Chain])[] = isNear ? parts.toReversed() : [...parts];
    for (let top; (top = stack.pop()) !== undefined; tick()) {
      if (Array.isArray(top)) {
        this.changing(top[0]).added.set(top[1], chain);
        continue;
      }
      const term = resolve(top);
      const node = this.nodeOf(term);
      if (node.added.has(chain)) {
        chain = node.added.get(chain)!;
        continue;
      }
      if (--this.credit < 0) return undefined;
      stack.push([term, chain]);
      if (node.wraps) chain = new Chain(chain, term, [], true);
      else if (node.parts) stack.push(...(isNear ? node.parts.toReversed() : node.parts));
      else {
        if (node.keys === undefined) this.changing(term).keys = this.keysOf(term);
        chain = new Chain(chain, term, node.keys ?? [], node.keys === null);
      }
    }
    return chain;
  }

  private keysOf(piece: Term): number[] | null {
    const stops = this.isPiece(piece.shape) ? this.stopsOf(piece) : undefined;
    const keys = stops?.map((stop) => {
      const mask = stop.reduce((bits, value, at) => bits + (value ? 2 ** at : 0), 0);
      this.masks.add(mask);
      return digest(stop, mask);
    });
    return keys ? [...new Set(keys)] : null;
  }

  /** Pieces that differ only in their names share a probe, unless it takes more to tell that they are passed over. */
  stopsOf(piece: Term): readonly Stop[] | undefined {
    const { walk, probes } = this;
    if (piece instanceof Variable || (piece instanceof Tally && !piece.solid)) return walk.probe(piece, []);
    const own = keyed(piece instanceof Compound ? piece.args : [piece], piece.shape.sorts, this.store);
    const outline = `${piece.shape.id} ${own.outline}`;
    if (!probes.has(outline)) {
      const { args, keys: names } = own.general();
      const stops = walk.probe(piece instanceof Compound ? new Compound(piece.shape, args) : args[0]!, names);
      probes.set(outline, stops?.some(isAlways) ? undefined : stops && { stops, names });
    }
    const { stops, names } = probes.get(outline) ?? {};
    const valueOf = (value: Term | undefined): Term | undefined => own.keys[names!.indexOf(value!)] ?? value;
    if (stops) return stops.map((stop) => stop.map(valueOf));
    if (piece.solid) return walk.probe(piece, []);
    // Its node is dropped whenever a branch is undone.
    const { key } = variantOf([piece], this.store);
    if (!this.openProbes.has(key)) this.openProbes.set(key, walk.probe(piece, []));
    return this.openProbes.get(key);
  }

  private nodeOf(term: Term): Node {
    let node = this.nodes.get(term);
    if (node !== undefined) return node;
    this.credit += ALLOWANCE;
    let slot = 0;
    let parts = (term instanceof Compound && !this.holes.has(term.shape) ? this.seamsOf(term.shape) : undefined)
      ?.map((shape) => {
        const { args, at } = term as Compound;
        return this.store.make(shape, args.slice(slot, (slot += shape.sorts.length)).map(resolve), at);
      })
      .filter((part) => part.solid?.size !== 0);
    if (!this.walk.fromRight) parts?.reverse();
    // A far end that is unknown may be empty, so it stays with what follows it.
    if (parts?.[0] instanceof Variable) parts = undefined;
    const layers = !parts && this.walk.isFine && term instanceof Compound ? this.unwrapped(term) : undefined;
    this.nodes.set(
      term,
      (node = { parts: parts ?? layers, wraps: !!layers, added: new Map(), keys: undefined, ends: undefined }),
    );
    return this.changing(term);
  }

  /** For `bind NAME in ( ENV )`: the list inside, and all the rest as a piece with a hole for that. */
  private unwrapped({ shape, args, at }: Compound): Term[] | undefined {
    const slot = shape.sorts.findLastIndex((sort) => sort.plus === this.walk.sort.plus);
    if (slot < 0 || shape.size === 0 || this.isPiece(shape)) return undefined;
    if (!this.hollowed.has(shape)) {
      const place = shape.form.lastIndexOf(shape.sorts[slot]!);
      this.hollowed.set(shape, new Shape(joined(shape.form.toSpliced(place, 1))));
      this.holes.set(this.hollowed.get(shape)!, { slot, form: shape.form, place });
    }
    const piece = new Compound(this.hollowed.get(shape)!, args.toSpliced(slot, 1).map(resolve), at);
    return resolve(args[slot]!).solid?.size === 0 ? undefined : [resolve(args[slot]!), piece];
  }

  /** What is learnt of a term with unknowns lasts only as long as their values do. */
  private changing(term: Term): Node {
    if (term.solid !== term) this.store.onUndo(() => this.nodes.delete(term));
    return this.nodes.get(term)!;
  }

  /** The shortest pieces that a shape falls into, from left to right. Undefined if it is one itself. */
  private seamsOf(shape: Shape): readonly Shape[] | undefined {
    if (this.seams.has(shape)) return this.seams.get(shape);
    const { form } = shape;
    const { fromRight } = this.walk;
    const best: (Shape[] | undefined)[] = [[]];
    for (let to = 1; to <= form.length; to++) {
      for (let from = to - 1; from >= 0 && best[to] === undefined; from--) {
        if (best[from] === undefined) continue;
        const part = this.store.planner.shapes.of(
          fromRight ? form.slice(from, to) : form.slice(-to, form.length - from),
        );
        if (this.isPiece(part) || (from === 0 && this.isList({ shape: part }))) best[to] = [...best[from]!, part];
      }
    }
    const parts = best[form.length] ?? [];
    this.seams.set(shape, parts.length < 2 ? undefined : fromRight ? parts : parts.reverse());
    return this.seams.get(shape);
  }

  /** Whether a list is still one with this at its near end. */
  isPiece(shape: Shape): boolean {
    return (this.walk.isFine || this.isList({ shape })) && this.isList({ shape: this.shapeWith(shape) });
  }

  /** A list, and a piece at its near end. */
  private shapeWith(piece: Shape, list: Sort = this.walk.sort.plus): Shape {
    const { shapes } = this.store.planner;
    const hole = this.holes.get(piece);
    if (hole) return shapes.of(hole.form.with(hole.place, list));
    return this.walk.fromRight ? shapes.joined(loneShape(list), piece) : shapes.joined(piece, loneShape(list));
  }

  /** The same of terms, in the form in which a rule most easily takes the piece off again. */
  withPiece(list: Term | undefined, piece: Term, sort?: Sort): Term {
    if (list === undefined) return piece;
    const args = piece instanceof Compound ? piece.args : [piece];
    const all = args.toSpliced(this.holes.get(piece.shape)?.slot ?? (this.walk.fromRight ? 0 : args.length), 0, list);
    return new Compound(this.shapeWith(piece.shape, sort), all, piece instanceof Compound ? piece.at : -1);
  }

  /** Chains keep the terms that are made here, and outlast a branch. So those must not hold the values that unknowns have now. */
  private upTo(place: Chain, isNear: boolean, { far }: Ends): Term {
    const [outer, inner] = [
      far.after(isNear ? 0 : place.length, this.joinBack),
      isNear ? this.wholeOf(place.before!) : undefined,
    ];
    return this.withPiece(outer || inner ? this.join(outer, inner) : undefined, place.piece!);
  }

  private wholeOf(chain: Chain): Term | undefined {
    const path: Chain[] = [];
    for (let each = chain; each.length > 0 && each.whole === undefined; each = each.before!) path.push(each);
    tick(path.length);
    for (const each of path.reverse()) each.whole = this.withPiece(each.before!.whole, each.piece!);
    return chain.whole;
  }

  private readonly join = (farther: Term | undefined, nearer: Term | undefined): Term => {
    const { store, walk } = this;
    if (!farther || !nearer) return farther ?? nearer ?? store.planner.shapes.empty;
    const shapeOf = (part: Term): Shape => loneShape(part.solid === part ? walk.sort.plus : walk.sort.star);
    const [left, right] = walk.fromRight ? [farther, nearer] : [nearer, farther];
    return new Compound(store.planner.shapes.joined(shapeOf(left), shapeOf(right)), [left, right]);
  };

  private readonly joinBack = (nearer: Term | undefined, farther: Term | undefined): Term => this.join(farther, nearer);
}

/** Keys that differ may have one digest. That only makes a search stop where it need not. */
function digest(values: Stop, mask: number): number {
  let sum = mask;
  for (let at = 0; mask >> at > 0; at++)
    if ((mask >> at) & 1) sum = Math.imul(sum ^ digestOf(values[at] as Solid), 0x9e3779b1);
  return (sum ^ (sum >>> 15)) & 0x3fffffff;
}
