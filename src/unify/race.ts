/*
 * Two forms race along one protonotion: which can end first, and what is then left of the other? The finishes of each
 * pair of nonterminals are tabled, to a least fixed point, so brackets are matched exactly and an oblique cut (`or` in
 * `short`) is found if there is one. Whatever grows too large is widened to "any marks": a race may find finishes that
 * cannot happen, but misses none.
 */

import { tick } from '../source/meter.js';
import type { Sorts } from './sorts.js';
import { Bead, Strands, type Strand } from './strand.js';

/** What is left of each side. At least one is at its end, and the other is not nullable unless it is too. */
export type Finish = readonly [Strand, Strand];

/** How many nonterminals a strand may gain, and how many pairs and finishes one heat may have, before it is widened. */
const MOST_GAINED = 8;
const MOST_PAIRS = 4000;
const MOST_FINISHES = 200;
/** After so many moves for each metanotion of the grammar, every heat that goes on is widened. */
const MOST_MOVES = 250;

class Heat {
  readonly finishes: Finish[] = [];
  readonly tried = new Set<number>();
  /** Who goes on from each finish, and with what. */
  readonly followers: { heat: Heat; left: Strand; right: Strand }[] = [];
  widened = false;

  constructor(readonly mostWeight: number) {}
}

/** Identities stay far below this, and two of them below 2^53. */
const PAIR = 2 ** 26;

export class Race {
  readonly strands: Strands;
  private readonly heats = new Map<number, Heat>();
  private readonly agenda: [Heat, Strand, Strand][] = [];
  private readonly anything: Strand;
  /** The moves of the race in hand. */
  private spent = 0;
  private readonly mostMoves: number;

  constructor(sorts: Sorts, fromRight: boolean) {
    this.mostMoves = MOST_MOVES * [...sorts.all].length;
    this.strands = new Strands(sorts, fromRight);
    this.anything = this.strands.end.after(Object.assign(new Bead(() => []), { free: true }));
  }

  finishes(left: Strand, right: Strand): readonly Finish[] {
    this.spent = 0;
    const key = -(left.id * PAIR + right.id) - 1;
    let heat = this.heats.get(key);
    if (heat === undefined) {
      this.heats.set(key, (heat = new Heat(Math.max(left.weight, right.weight) + MOST_GAINED)));
      this.enter(heat, left, right);
    }
    while (this.agenda.length > 0) {
      tick(8);
      this.spent++;
      const entry = this.agenda.pop()!;
      try {
        this.advance(...entry);
      } catch (error) {
        this.agenda.push(entry);
        throw error;
      }
    }
    return heat.finishes;
  }

  /** False only if the two have no instance in common. */
  canTie(left: Strand, right: Strand): boolean {
    for (; left.head?.labels && right.head?.labels; [left, right] = [left.tail!, right.tail!])
      if (!isLike(left.head, right.head)) return false;
    return this.finishes(left, right).some(([one, other]) => one === other);
  }

  private enter(heat: Heat, left: Strand, right: Strand): void {
    tick(2);
    if (heat.widened) return;
    const { end } = this.strands;
    for (; left.head?.labels && right.head?.labels; [left, right] = [left.tail!, right.tail!])
      if (!isLike(left.head, right.head)) return;
    [left, right] = [this.narrowed(left, heat), this.narrowed(right, heat)];
    const key = left.id * PAIR + right.id;
    if (heat.tried.has(key)) return;
    if (heat.tried.add(key).size <= MOST_PAIRS && heat.finishes.length <= MOST_FINISHES && this.spent <= this.mostMoves)
      this.agenda.push([heat, left, right]);
    else {
      heat.widened = true;
      this.agenda.push([heat, end, end], [heat, this.anything, end], [heat, end, this.anything]);
    }
  }

  private narrowed(strand: Strand, { mostWeight }: Heat): Strand {
    if (strand.weight <= mostWeight) return strand;
    const beads = strand.beads;
    const kept = beads.slice(0, beads.findIndex((bead) => !bead.labels) + 1);
    return kept.reduceRight((tail, bead) => tail.after(bead), this.strands.end.after(this.anything.head!.optional));
  }

  private advance(heat: Heat, left: Strand, right: Strand): void {
    const [one, other] = [left.head, right.head];
    if (heat.widened && left.weight + right.weight > 0 && left !== this.anything && right !== this.anything) return;
    if (one?.nullable) {
      this.enter(heat, left.tail!, right);
      this.enter(heat, left.tail!.after(one.plus), right);
    } else if (other?.nullable) {
      this.enter(heat, left, right.tail!);
      this.enter(heat, left, right.tail!.after(other.plus));
    } else if (one === undefined || other === undefined) {
      heat.finishes.push([left, right]);
      for (const each of heat.followers)
        this.enter(each.heat, left.followedBy(each.left), right.followedBy(each.right));
    } else if (one.labels) this.expand(right, left, (mine, theirs) => this.enter(heat, theirs, mine));
    else if (other.labels) this.expand(left, right, (mine, theirs) => this.enter(heat, mine, theirs));
    else if (this.isAnything(one) || this.isAnything(other) || one.canBeginLike(other)) {
      const inner = this.heatOf(one, other);
      inner.followers.push({ heat, left: left.tail!, right: right.tail! });
      for (const [a, b] of inner.finishes) this.enter(heat, a.followedBy(left.tail!), b.followedBy(right.tail!));
    }
  }

  /** Opens the nonterminal in front of a strand, against one that begins with a mark. */
  private expand({ head, tail }: Strand, marks: Strand, go: (mine: Strand, theirs: Strand) => void): void {
    if (this.isAnything(head!)) return go(tail!.after(head!.optional), marks.tail!);
    for (let alternative of head!.beginningWith(marks.head!)) {
      let rest = marks;
      while (alternative.head?.labels && rest.head?.labels && isLike(alternative.head, rest.head))
        [alternative, rest] = [alternative.tail!, rest.tail!];
      if (!alternative.head?.labels || !rest.head?.labels) go(alternative.followedBy(tail!), rest);
    }
  }

  private heatOf(one: Bead, other: Bead): Heat {
    const key = one.id * PAIR + other.id;
    const known = this.heats.get(key);
    if (known !== undefined) return known;
    const heat = new Heat(MOST_GAINED);
    const { end } = this.strands;
    const starts: Finish[] = [];
    if (this.covers(one, other)) starts.push([end, end], [end.after(one), end], [end, this.leftOf(other, one)]);
    else if (this.covers(other, one)) starts.push([end, end], [this.leftOf(one, other), end], [end, end.after(other)]);
    else {
      for (const left of one.alternatives)
        for (const right of left.head!.labels ? other.beginningWith(left.head!) : other.alternatives)
          if (left.head!.canBeginLike(right.head!)) starts.push([left, right]);
    }
    this.heats.set(key, heat);
    for (const [left, right] of starts) this.enter(heat, left, right);
    return heat;
  }

  private leftOf(bead: Bead, after: Bead): Strand {
    return this.isAnything(after) ? this.anything : this.strands.end.after(this.strands.inside(bead));
  }

  /** Whether the first can end after any mark of the second, and is then as it was at first. */
  private covers(list: Bead, { alphabet }: Bead): boolean {
    const { letters } = list;
    return this.isAnything(list) || (!!letters?.size && !!alphabet && [...alphabet].every((code) => letters.has(code)));
  }

  private isAnything(bead: Bead): boolean {
    return bead === this.anything.head;
  }
}

function isLike(one: Bead, other: Bead): boolean {
  return one === other || (one.labels!.length + other.labels!.length > 2 && one.canBeginLike(other));
}
