/* How two shapes line up. That depends on their sorts alone, so it is worked out once for each pair. */
import { analysing } from '../source/meter.js';
import { firstMark, lastMark } from '../notion/protonotion.js';
import { isWithin } from './inclusion.js';
import type { Memo } from './memo.js';
import { Race } from './race.js';
import { isNullable, joined, type Form, type Sort } from './sort.js';
import type { Sorts } from './sorts.js';
import type { Strand } from './strand.js';
import { Trigrams } from './trigrams.js';
import { Blueprint, Shapes, loneShape, type Shape, type Template } from './term.js';

/** Smaller equations. The registers are the slots of the first shape, those of the second, and new variables. */
export interface Reduction {
  readonly sorts: readonly Sort[];
  readonly equations: readonly (readonly [Template, Template])[];
}

export interface Plan {
  /** Between them they have every solution. Undefined for two tokens, which only their values can decide. */
  readonly ways: readonly Reduction[] | undefined;
  /** The slot whose metarules the ways try. If it has a value, that is opened instead. */
  readonly open?: number;
}

interface Slot {
  readonly sort: Sort;
}
type Side = readonly (string | Slot)[];
type Pair = readonly [Side, Side];

interface Draft {
  readonly ways: readonly (readonly Pair[])[] | undefined;
  readonly open?: Slot;
}

const NONE: Plan = { ways: [] };
const formOf = (side: Side): Form => joined(side.map((piece) => (typeof piece === 'string' ? piece : piece.sort)));
const sideOf = (form: Form): Side => form.map((item) => (typeof item === 'string' ? item : { sort: item }));
const isSlot = (piece: string | Slot | undefined): piece is Slot => typeof piece === 'object';
const isWide = (piece: string | Slot | undefined): boolean => isSlot(piece) && piece.sort.wide;
const isWhole = (piece: string | Slot | undefined): boolean => isSlot(piece) && piece.sort.whole;

/** So many marks at an end of a form rule out most heads at once. */
const EDGE = 12;

export class Planner {
  readonly shapes: Shapes = new Shapes();
  /** Set before any plan is made, if results are to outlast the process. */
  memo: Memo | undefined;
  private readonly plans = new Map<Shape, Map<Shape, Plan>>();
  private readonly edges = [0, 1].map(() => new Map<Sort, Map<string, boolean>>());
  private readonly trigrams = new Trigrams();
  private readonly races: readonly [Race, Race];

  constructor(readonly sorts: Sorts) {
    this.races = [new Race(sorts, false), new Race(sorts, true)];
  }

  isWithin(sort: Sort, shape: Shape): boolean {
    let known = shape.within.get(sort);
    if (known === undefined) {
      const work = (): boolean => isWithin(sort, shape, this.sorts.marks);
      shape.within.set(sort, (known = shape.literal ? work() : this.recall('within', [loneShape(sort), shape], work)));
    }
    return known;
  }

  /** As `Memo.recall`. All analysis comes this way. */
  recall<T>(topic: string, about: readonly Shape[], work: () => T): T {
    return analysing(() => (this.memo ? this.memo.recall(topic, about, work) : work()));
  }

  plan(one: Shape, other: Shape): Plan {
    let plans = this.plans.get(one);
    if (plans === undefined) this.plans.set(one, (plans = new Map()));
    let plan = plans.get(other);
    if (plan === undefined)
      plans.set(
        other,
        (plan = this.recall('plan', [one, other], () => this.make(sideOf(one.form), sideOf(other.form)))),
      );
    return plan;
  }

  /** Whether a plan that has been made already says that two shapes have no instance in common. */
  areApart(one: Shape, other: Shape): boolean {
    return this.plans.get(one)?.get(other)?.ways?.length === 0;
  }

  /** False only if the two have no instance in common. `isSifted` says that each will be asked about very often. */
  meets(one: Form, other: Form, isSifted = false): boolean {
    const pair = stripped([one, other]);
    if (pair === undefined) return false;
    const [left, right] = pair;
    if (left.length === 0 || right.length === 0) return isNullable(left) && isNullable(right);
    if (!this.mayEndAlike(left, right, 0) || !this.mayEndAlike(left, right, -1)) return false;
    for (const [[first, between], theirs] of [pair, [right, left]] as const) {
      if (typeof first !== 'object' || !first.whole || typeof between !== 'string') continue;
      if (theirs.some((item) => typeof item !== 'string' && item.wide)) continue;
      return this.cutBetweenSlots(sideOf(theirs === right ? left : right), sideOf(theirs)).ways!.length > 0;
    }
    const { trigrams } = this;
    if (isSifted && !(trigrams.mayHold(one, other) && trigrams.mayHold(other, one))) return false;
    // A race is shortest from an end with marks, and longest from one that may be any word.
    const ease = (end: number): number =>
      pair.reduce(
        (sum, form) => sum + (typeof form.at(end) === 'string' ? 1 : -Number((form.at(end) as Sort).wide)),
        0,
      );
    const race = this.races[Number(ease(-1) >= ease(0))]!;
    return race.canTie(race.strands.of(left), race.strands.of(right));
  }

  /** Whether the last slot of a pattern that is matched with a list can begin only at an end of such a piece, not inside. */
  isAligned(pattern: Shape, piece: Shape, { star }: Sort): boolean {
    return this.recall('aligned', [pattern, piece, loneShape(star)], () => {
      const race = this.races[1];
      const [front, last] = [pattern.form.slice(0, -1), pattern.form.slice(-1)].map((form) => race.strands.of(form));
      const tails = tailsOf(race.strands.of([star, ...piece.form, star]));
      for (const [at, inside] of endsIn(race, last!, tails.slice(0, -1))) {
        const isInside = at > 0 && (at < tails.length - 3 || inside !== race.strands.end);
        if (isInside && race.canTie(front!, inside.followedBy(tails[at + 1]!))) return false;
      }
      return true;
    });
  }

  private mayEndAlike(one: Form, other: Form, end: 0 | -1): boolean {
    const [marks, sort] = typeof one.at(end) === 'string' ? [one.at(end), other.at(end)] : [other.at(end), one.at(end)];
    if (typeof marks !== 'string' || typeof sort !== 'object' || sort.nullable) return true;
    const known = this.edges.at(end)!.get(sort) ?? this.edges.at(end)!.set(sort, new Map()).get(sort)!;
    if (!known.has(marks)) {
      const race = this.races.at(end)!;
      const edge = (end === 0 ? [...marks].slice(0, EDGE) : [...marks].slice(-EDGE)).join('');
      known.set(marks, race.finishes(race.strands.of([edge]), race.strands.of([sort])).length > 0);
    }
    return known.get(marks)!;
  }

  private make(one: Side, other: Side): Plan {
    if (!this.meets(formOf(one), formOf(other))) return NONE;
    const slots = [...one, ...other].filter(isSlot);
    const { ways, open } = this.draft(stripped([one, other])!, [one, other]);
    return { ways: ways?.map((way) => this.compile(way, slots)), ...(open && { open: slots.indexOf(open) }) };
  }

  private draft(pair: Pair, whole: Pair): Draft {
    const [left, right] = pair;
    if (left.length === 0 || right.length === 0) return { ways: [[...left, ...right].map((slot) => [[slot], []])] };
    const shapes = pair.map((side) => this.shapes.of(formOf(side)));
    const isSimple = pair.some((side) => side.length === 1) || (shapes[0]!.mark && shapes[0]!.mark === shapes[1]!.mark);
    if (isSimple && pair.some((side, at) => side !== whole[at])) return { ways: [[pair]] };
    return this.isCut(pair) ? this.cutting(pair) : this.narrowing(pair);
  }

  /** For a slot that is all of its side, where the other side need not be of its sort. */
  private narrowing(pair: Pair): Draft {
    const lone = pair.flatMap(([piece, more]) => (isSlot(piece) && more === undefined ? [piece] : []));
    const rank = ({ sort }: Slot): number => (sort.symbols ? 4 : 2 * Number(!!sort.elements) + Number(sort.cyclic));
    const slot = lone.toSorted((a, b) => rank(a) - rank(b))[0]!;
    const other = pair[0][0] === slot ? pair[1] : pair[0];
    const idle = other.find(
      (piece, at): piece is Slot =>
        isSlot(piece) &&
        piece.sort.nullable &&
        !this.meets([slot.sort], formOf(other.with(at, { sort: piece.sort.plus }))),
    );
    if (idle) return { ways: this.put(pair, idle, [[]]) };
    if (!slot.sort.nullable && isNullable(formOf(other))) {
      const first = other[0] as Slot;
      return { ways: this.put(pair, first, [[first.sort.plus], []]) };
    }
    if (slot.sort.symbols) return lone.length === 2 ? { ways: undefined } : this.opening(pair, other.find(isSlot)!);
    if (slot.sort.elements && other.length > 1) {
      const cut = this.cutting(pair);
      if (cut.open === undefined) return cut;
    }
    return { ways: this.put(pair, slot, slot.sort.alternatives) };
  }

  /** Finds the best place to cut the equation in two: where the first or last slot of one side ends in the other. */
  private cutting(pair: Pair): Draft {
    const views = [0, 1].flatMap((side) => [false, true].map((fromRight) => ({ side, fromRight })));
    const whole = pair.findIndex(([first, between]) => isWhole(first) && typeof between === 'string');
    if (whole >= 0 && !pair[1 - whole]!.some(isWide)) return this.cutBetweenSlots(pair[whole]!, pair[1 - whole]!);
    const cutterOf = ({ side, fromRight }: (typeof views)[0]): string | Slot => pair[side]!.at(fromRight ? -1 : 0)!;
    const cost = ({ open, ways }: Draft): number => (open ? 1e6 : 0) + ways!.length;
    let best: Draft | undefined;
    const usable = views.filter((view) => isSlot(cutterOf(view)) && pair[view.side]!.length > 1);
    const rank = ({ sort }: Slot): number => (sort.whole ? -1 : Number(sort.wide));
    for (const view of usable.sort((a, b) => rank(cutterOf(a) as Slot) - rank(cutterOf(b) as Slot))) {
      const draft = this.cut(pair[view.side]!, pair[1 - view.side]!, view.fromRight);
      if (best === undefined || cost(draft) < cost(best)) best = draft;
      if (cost(best) <= 1) break;
    }
    if (best === undefined) return this.opening(pair, pair.flat().find(isSlot)!);
    if (best.open || pair.some((side) => side.length === 1 && isSlot(side[0]))) return best;
    const given = new Set(pair.flat());
    const ways = best.ways!.flatMap((way) => {
      const further = best.ways!.length === 1 || pair.flat().some(isWhole) ? this.further(way) : { ways: [way] };
      return further.ways!.map((pairs) => this.substituted(pairs, given));
    });
    return { ways };
  }

  /** For a first slot that does not end inside another's value: the marks after it are written out on both sides. */
  private cutBetweenSlots([first, marks, ...rest]: Side, other: Side): Draft {
    const between = marks as string;
    const ways: Pair[][] = [];
    for (const [at, piece] of other.entries()) {
      if (isSlot(piece)) continue;
      for (let from = piece.indexOf(between); from >= 0; from = piece.indexOf(between, from + 1)) {
        const way: Pair[] = [
          [[first!], joined([...other.slice(0, at), piece.slice(0, from)])],
          [rest, joined([piece.slice(from + between.length), ...other.slice(at + 1)])],
        ];
        if (way.every(([mine, theirs]) => this.meets(formOf(mine), formOf(theirs)))) ways.push(way);
      }
    }
    return { ways };
  }

  private cut(mine: Side, theirs: Side, fromRight: boolean): Draft {
    const race = this.races[Number(fromRight)]!;
    const turn = (side: Side): Side => (fromRight ? side.toReversed() : side);
    const read = (side: Side): Side => turn(side.flatMap((piece): Side => (isSlot(piece) ? [piece] : [...piece])));
    const strandOf = (side: Side): Strand => race.strands.of(formOf(turn(side)));
    const [own, other] = [read(mine), read(theirs)];
    // Slots that count one mark end as one.
    const { mark, whole } = (own[0] as Slot).sort;
    const counted = own.findIndex((piece) => (isSlot(piece) ? piece.sort.mark : piece) !== mark);
    const cutter = own.slice(0, mark === undefined || counted < 0 ? 1 : counted);
    const rest = own.slice(cutter.length);
    const [restStrand, { end }] = [strandOf(rest), race.strands];
    const tails = tailsOf(strandOf(other));

    const ends = new Set<number>();
    const halved = new Set<number>();
    if (strandOf(cutter).nullable) ends.add(0);
    for (const [at, inside] of endsIn(race, strandOf(cutter), tails)) {
      if (inside === end) ends.add(at + 1);
      // A race that has been widened may claim to end inside a mark.
      else if (!isSlot(other[at])) continue;
      else if ((!whole || isWide(other[at])) && race.canTie(restStrand, inside.followedBy(tails[at + 1]!))) {
        const slot = other[at] as Slot;
        if (!slot.sort.elements || inside !== end.after(tails[at]!.head!.plus))
          return this.opening([mine, theirs], slot);
        halved.add(at);
      }
    }

    const cuts = new Set<number>();
    for (let at of ends) {
      if (!race.canTie(restStrand, tails[at]!)) continue;
      // A slot that must be empty if it follows the cut may as well stand before it.
      while (tails[at]!.head?.nullable && !race.canTie(restStrand, tails[at + 1]!.after(tails[at]!.head!.plus))) at++;
      cuts.add(at);
    }
    const split = (before: Side, after: Side): Pair[] => [
      [turn(cutter), turn(before)],
      [turn(rest), turn(after)],
    ];
    const ways: Pair[][] = [];
    for (const at of halved) {
      const list = other[at] as Slot;
      const { star, plus, nullable } = list.sort;
      const first = cuts.delete(at) ? star : plus;
      const second = (nullable || first === plus) && cuts.delete(at + 1) ? star : plus;
      const halves = [{ sort: first }, { sort: second }];
      const parts = split([...other.slice(0, at), halves[0]!], [halves[1]!, ...other.slice(at + 1)]);
      ways.push([...parts, [[list], turn(halves)]]);
    }
    for (const at of cuts) ways.push(split(other.slice(0, at), other.slice(at)));
    return { ways };
  }

  /** Goes on cutting the equations of a way while that leaves no choice. */
  private further(way: readonly Pair[]): Draft {
    const pairs: Pair[] = [];
    for (const each of way) {
      const pair = stripped([joined(each[0]), joined(each[1])]);
      if (pair === undefined) return { ways: [] };
      const [one, other] = pair.map((side) => this.shapes.of(formOf(side))) as [Shape, Shape];
      const isSimple = one.literal || other.literal || (one.mark !== undefined && one.mark === other.mark);
      const draft = isSimple || !this.isCut(pair) ? undefined : this.cutting(pair);
      if (draft?.ways?.length === 0) return { ways: [] };
      if (draft?.ways?.length === 1 && !draft.open) pairs.push(...draft.ways[0]!);
      else if (pair[0].length + pair[1].length > 0) pairs.push(pair);
    }
    return { ways: [pairs] };
  }

  /** Whether an equation is to be cut, and not narrowed. */
  private isCut(pair: Pair): boolean {
    return (
      pair.every((side) => side.length > 1 || !isSlot(side[0])) ||
      pair.some((side, at) => side.length > 1 && [side[0], side.at(-1)].some(isWhole) && !isWide(pair[1 - at]![0]))
    );
  }

  /** Puts the other side in place of each new variable that is all of its own side. That tells later plans more. */
  private substituted(way: readonly Pair[], given: ReadonlySet<unknown>): readonly Pair[] {
    for (const [at, pair] of way.entries()) {
      for (const [[slot, more], value] of [pair, [pair[1], pair[0]] as const]) {
        if (!isSlot(slot) || more !== undefined || given.has(slot) || value.includes(slot)) continue;
        if (!this.isWithin(slot.sort, this.shapes.of(formOf(value)))) continue;
        const put = (side: Side): Side => joined(side.flatMap((piece) => (piece === slot ? value : [piece])));
        const rest = way.toSpliced(at, 1).map(([left, right]): Pair => [put(left), put(right)]);
        return this.substituted(rest, given);
      }
    }
    return way;
  }

  private opening(pair: Pair, slot: Slot): Draft {
    return { ways: slot.sort.symbols ? undefined : this.put(pair, slot, slot.sort.alternatives), open: slot };
  }

  /** A way for each of some forms that can stand in place of a slot. */
  private put(pair: Pair, slot: Slot, forms: readonly Form[]): Pair[][] {
    return forms.flatMap((form): Pair[][] => {
      const value = sideOf(form);
      const [left, right] = pair.map((side) => side.flatMap((piece) => (piece === slot ? value : [piece])));
      return this.meets(formOf(left!), formOf(right!))
        ? [
            [
              [[slot], value],
              [left!, right!],
            ],
          ]
        : [];
    });
  }

  private compile(way: readonly Pair[], given: readonly Slot[]): Reduction {
    const pairs = way.map((pair) => pair.map((side) => joined(side) as Side));
    const slots = [...new Set([...given, ...pairs.flat(2).filter(isSlot)])];
    const templateOf = (side: Side): Template => {
      const shape = this.shapes.of(formOf(side));
      const args = side.filter(isSlot).map((slot) => slots.indexOf(slot));
      return shape.literal ?? (side.length === 1 ? args[0]! : new Blueprint(shape, args));
    };
    return {
      sorts: slots.map(({ sort }) => sort),
      equations: pairs.map(([left, right]) => [templateOf(left!), templateOf(right!)]),
    };
  }
}

/** A strand, and what is left of it after each bead. */
function tailsOf(strand: Strand): Strand[] {
  const tails = [strand];
  for (let tail = strand; tail.head !== undefined;) tails.push((tail = tail.tail!));
  return tails;
}

/** Where a strand can end in another, of which `tails` are given: the number of the bead, and what is left of that. */
function* endsIn(race: Race, cutter: Strand, tails: readonly Strand[]): Generator<[number, Strand], void> {
  const { end } = race.strands;
  let lefts = new Set(cutter.nonEmpty);
  for (let at = 0; at < tails.length - 1 && lefts.size > 0; at++) {
    const bead = tails[at]!.head!;
    const next = new Set(bead.nullable ? lefts : []);
    for (const left of lefts) {
      for (const [remainder, inside] of race.finishes(left, end.after(bead.plus))) {
        if (remainder === end) yield [at, inside];
        else next.add(remainder);
      }
    }
    lefts = next;
  }
}

/** Without the marks that both sides begin or end with. Undefined if those differ. A side with none stays as it is. */
function stripped<T extends object>(
  pair: readonly [readonly (string | T)[], readonly (string | T)[]],
): readonly [readonly (string | T)[], readonly (string | T)[]] | undefined {
  for (const end of [0, -1]) {
    const [one, other] = [pair[0].at(end), pair[1].at(end)];
    if (typeof one !== 'string' || typeof other !== 'string') continue;
    const markOf = end === 0 ? firstMark : lastMark;
    if (markOf(one) !== markOf(other)) return undefined;
    const [short, long] = one.length < other.length ? [one, other] : [other, one];
    if (!(end === 0 ? long.startsWith(short) : long.endsWith(short))) return undefined;
    const without = (side: readonly (string | T)[], marks: string): (string | T)[] =>
      joined(side.with(end, end === 0 ? marks.slice(short.length) : marks.slice(0, -short.length)));
    pair = [without(pair[0], one), without(pair[1], other)];
  }
  return pair;
}
