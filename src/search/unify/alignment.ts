import { junctionsOf, type Junction, type Place } from './paths.js';
import { least } from './sum.js';
import { Unknown, type Item, type Term } from './term.js';

/** A point in a term: before an item, `offset` units into a string, or somewhere inside an unknown or a tally. */
export interface Cut {
  readonly item: number;
  readonly offset: number;
  readonly inside: boolean;
}

/** One side of an equation, parted between two items, and every point of the other side where that may fall. */
export interface Split {
  readonly before: Term;
  readonly after: Term;
  readonly other: Term;
  /** Whether `other` is the equation's left side. */
  readonly swapped: boolean;
  readonly aligned: readonly Cut[];
  /** With a boundary inside an unknown, as the `or` of a head may lie in a `short` that is yet to come. */
  readonly oblique: readonly Cut[];
  /** Whether the sides show where to cut. If not, the equation had better wait until more is known. */
  readonly evident: boolean;
}

/** Smaller equations that together say the same. */
export interface Pieces {
  readonly pieces: readonly (readonly [Term, Term])[];
}

/** An alignment in terms of places alone, so that it serves all equations of one shape. `side` is the one that is parted. */
type Plan = { readonly side: 0 | 1 } & ({ readonly joints: readonly Joint[] } | Parting);

/** A boundary of one side, and where it falls in the other. */
interface Joint {
  readonly boundary: number;
  readonly cut: Cut;
}

interface Parting extends Pick<Split, 'aligned' | 'oblique' | 'evident'> {
  readonly boundary: number;
}

/** The search meets one equation several times in a row: to count a goal's ways, to sift them, and to take one. */
const REMEMBERED = 8192;
const LONGEST_REMEMBERED = 8192;
const plans = new Map<string, Plan | undefined>();

/**
 * Finds where two resolved terms must part together, or else the fewest ways to part them. Undefined if they differ.
 * One of them must have several items.
 */
export function align(left: Term, right: Term): Pieces | Split | undefined {
  const shape = `${shapeOf(left)};${shapeOf(right)}`;
  let plan = plans.get(shape);
  if (plan === undefined && !plans.has(shape)) {
    plan = planFor(left, right);
    if (plans.size >= REMEMBERED) plans.clear();
    if (shape.length <= LONGEST_REMEMBERED) plans.set(shape, plan);
  }
  if (plan === undefined) return undefined;
  const swapped = plan.side === 1;
  const [own, other] = swapped ? [right, left] : [left, right];
  if (!('joints' in plan)) {
    const { boundary, aligned, oblique, evident } = plan;
    return { before: own.slice(0, boundary), after: own.slice(boundary), other, swapped, aligned, oblique, evident };
  }
  const pieces = plan.joints.map(({ boundary, cut }, at, joints): [Term, Term] => {
    const previous = at > 0 ? joints[at - 1]! : undefined;
    const [part, facing] = [own.slice(previous?.boundary ?? 0, boundary), between(other, previous?.cut ?? START, cut)];
    return swapped ? [facing, part] : [part, facing];
  });
  return { pieces };
}

/** False if two resolved terms are sure to differ. */
export function mayEqual(left: Term, right: Term): boolean {
  return left.length + right.length > 2 ? align(left, right) !== undefined : junctionsOf(left, right).size > 0;
}

function shapeOf(term: Term): string {
  let shape = '';
  for (const item of term)
    shape +=
      typeof item === 'string'
        ? `${item},`
        : item instanceof Unknown
          ? `{${item.language.id}}`
          : `{${item.mark}:${least(item) > 0}}`;
  return shape;
}

function planFor(left: Term, right: Term): Plan | undefined {
  const junctions = junctionsOf(left, right);
  if (junctions.size === 0) return undefined;
  const views: View[] = [];
  for (const side of [1, 0] as const) {
    const view = side === 0 ? new View(junctions, side, left, right) : new View(junctions, side, right, left);
    const joints = view.joints();
    if (joints.length > 1) return { side, joints };
    views[side] = view;
  }
  const plain = plainJunctions(junctions, [left, right]);
  const rank = ({ aligned, oblique, evident }: Parting): number =>
    (evident ? 0 : 2 ** 30) + aligned.length + 4 * oblique.length;
  return views
    .flatMap((view) => view.partings(plain))
    .reduce((best, parting) => (rank(parting) < rank(best) ? parting : best));
}

/**
 * The junctions on paths where nothing that has begun ends inside an unknown of the other side: no unknown, and no word
 * of the right side, which is a head's.
 */
function plainJunctions(junctions: ReadonlySet<Junction>, sides: readonly [Term, Term]): Set<Junction> {
  const straddles = (from: Junction, to: Junction): boolean =>
    sides.some((side, at) => {
      const entered = to.places[at]!;
      const facing = from.places[1 - at]!;
      const hasBegun = facing.state !== undefined || (at === 0 && facing.offset > 0);
      return hasBegun && entered.state !== undefined && side[entered.item] instanceof Unknown;
    });
  const [last] = junctions;
  const targets = new Map<Junction, Junction[]>([[last!, []]]);
  for (const to of targets.keys()) {
    for (const { from } of to.sources)
      if (!straddles(from, to)) (targets.get(from) ?? targets.set(from, []).get(from)!).push(to);
  }
  const plain = new Set([...targets.keys()].filter(({ sources }) => sources.length === 0));
  for (const junction of plain) for (const to of targets.get(junction)!) plain.add(to);
  return plain;
}

/** A cut inside an item leaves that item at the start of the second half. */
export function halves(term: Term, { item, offset }: Cut): [Item[], Item[]] {
  return [
    between(term, START, { item, offset, inside: false }),
    between(term, { item, offset, inside: false }, endOf(term)),
  ];
}

const cutBefore = (item: number): Cut => ({ item, offset: 0, inside: false });
const START = cutBefore(0);
const endOf = (term: Term): Cut => cutBefore(term.length);
const order = (a: Cut, b: Cut): number => a.item - b.item || a.offset - b.offset;

function between(term: Term, from: Cut, to: Cut): Item[] {
  const items = term.slice(from.item, to.offset > 0 ? to.item + 1 : to.item);
  if (to.offset > 0) items.push((items.pop() as string).slice(0, to.offset));
  if (from.offset > 0) items[0] = (items[0] as string).slice(from.offset);
  return items.filter((item) => item !== '');
}

/** Where the boundaries between the items of one side can fall in the other. */
class View {
  /** For each own item, the stretch of the other side that it can cover. */
  private readonly starts: (Cut | undefined)[] = [];
  private readonly ends: (Cut | undefined)[] = [];
  /** For each item of the other side, the first and the last own item that can share a mark with it. */
  private readonly firstReader: number[];
  private readonly lastReader: number[];

  constructor(
    private readonly junctions: ReadonlySet<Junction>,
    private readonly side: 0 | 1,
    private readonly own: Term,
    private readonly other: Term,
  ) {
    this.firstReader = other.map(() => Infinity);
    this.lastReader = other.map(() => -1);
    for (const { places, sources } of junctions) {
      for (const { from, reads } of sources)
        if (reads) this.note(from.places[side].item, from.places[1 - side]!, places[1 - side]!);
    }
  }

  private note(reader: number, from: Place, to: Place): void {
    const start = { item: from.item, offset: from.offset, inside: false };
    const end = to.state === undefined ? { item: to.item, offset: to.offset, inside: false } : cutBefore(to.item + 1);
    if (this.starts[reader] === undefined || order(start, this.starts[reader]) < 0) this.starts[reader] = start;
    if (this.ends[reader] === undefined || order(end, this.ends[reader]) > 0) this.ends[reader] = end;
    this.firstReader[from.item] = Math.min(this.firstReader[from.item]!, reader);
    this.lastReader[from.item] = Math.max(this.lastReader[from.item]!, reader);
  }

  /** A boundary is fixed if all that the items before it can cover lies before all that those after it can. */
  joints(): Joint[] {
    const { own, other } = this;
    const earliest: Cut[] = [];
    for (let item = own.length - 1, cut = endOf(other); item > 0; item--) {
      const start = this.starts[item];
      earliest[item] = cut = start !== undefined && order(start, cut) < 0 ? start : cut;
    }
    const joints: Joint[] = [];
    let latest = START;
    for (let item = 1; item <= own.length; item++) {
      const end = item === own.length ? endOf(other) : this.ends[item - 1];
      if (end !== undefined && order(end, latest) > 0) latest = end;
      if (item === own.length || order(latest, earliest[item]!) <= 0) joints.push({ boundary: item, cut: latest });
    }
    return joints;
  }

  partings(plain: ReadonlySet<Junction>): (Plan & Parting)[] {
    const { own, other } = this;
    const cuts = own.map(() => new Map<string, Cut>());
    const plainCuts = new Set<Cut>();
    const hasMarks = (this.side === 0 ? other : own).some((item) => typeof item === 'string');
    for (const junction of this.junctions) {
      const { places } = junction;
      const [boundary, { item, offset, state }] = [places[this.side], places[1 - this.side]!];
      const key = `${item} ${offset} ${state !== undefined}`;
      const cut = cuts[boundary.item]?.get(key) ?? { item, offset, inside: state !== undefined };
      if (boundary.offset > 0 || boundary.state !== undefined || this.isRedundant(boundary.item, cut)) continue;
      cuts[boundary.item]?.set(key, cut);
      if (plain.has(junction) && !(cut.inside && other[item] instanceof Unknown)) plainCuts.add(cut);
    }
    return cuts.slice(1).map((found, at) => {
      const all = [...found.values()].sort(order);
      const isOblique = (cut: Cut): boolean => !plainCuts.has(cut);
      const [aligned, oblique] = [all.filter((cut) => !isOblique(cut)), all.filter(isOblique)];
      const evident = oblique.length === 0 || aligned.some((cut) => order(cut, START) > 0 && cut.item < other.length);
      // A head's side without marks has none to hide in an unknown.
      const sorted = hasMarks ? { aligned, oblique } : { aligned: [...aligned, ...oblique], oblique: [] };
      return { side: this.side, boundary: at + 1, ...sorted, evident };
    });
  }

  /** A cut beside an item that must then be empty is a special case of the cut on that item's other side. */
  private isRedundant(boundary: number, { item, offset, inside }: Cut): boolean {
    if (inside || offset > 0) return false;
    const emptyAfter = (at: number): boolean => at < this.other.length && this.lastReader[at]! < boundary;
    return emptyAfter(item) || (item > 0 && this.firstReader[item - 1]! >= boundary && !emptyAfter(item - 1));
  }
}
