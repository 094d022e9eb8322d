/*
 * Both sides of an equation are read at once, each unknown as an automaton of its own. A junction is a point where
 * one side has just finished an item, and each path through the junctions is a way in which the sides may be equal.
 * Repeats of an unknown and the lengths of runs are ignored, so there may be paths without a solution, but never a
 * solution without a path.
 */
import { Subset } from '../../meta/envelope.js';
import { anyMarks } from '../../meta/languages.js';
import { overlap } from '../../meta/overlap.js';
import { codeOf } from '../../meta/productions.js';
import type { EarleySet } from '../../meta/recogniser.js';
import { afterMark, type State } from '../../meta/state.js';
import { least } from './sum.js';
import { Unknown, type Term } from './term.js';

/** How far one side has been read. */
export interface Place {
  readonly item: number;
  /** Into a string. */
  readonly offset: number;
  /** Set inside an unknown or a tally: it has read some marks, and must read more. */
  readonly state: Subset | undefined;
}

export interface Junction {
  readonly places: readonly [Place, Place];
  /** The junctions that lead here, and whether marks were read on the way. */
  readonly sources: { from: Junction; reads: boolean }[];
}

type Automaton = Subset | EarleySet;

const before = (item: number): Place => ({ item, offset: 0, state: undefined });
const keyOf = ({ item, offset, state }: Place): string =>
  state === undefined ? `${item}.${offset}` : `${item}:${state.id}`;

/** Against known marks the exact automata will do, as no two of them ever have to be multiplied. */
function piecesOf(term: Term, other: Term): (string | Automaton)[] {
  const exact = other.length === 1 && typeof other[0] === 'string';
  return term.map((item) => {
    if (typeof item === 'string') return item;
    const language = item instanceof Unknown ? item.language : anyMarks([codeOf(item.mark)], least(item) > 0 ? 1 : 0);
    return exact ? language.start : language.envelope.start;
  });
}

/** The junctions that lie on some path, the last one first. Empty if the sides cannot be equal. */
export function junctionsOf(left: Term, right: Term): Set<Junction> {
  const reader = new Reader([piecesOf(left, right), piecesOf(right, left)]);
  const last = reader.readAll();
  const live = new Set(last === undefined ? [] : [last]);
  for (const { sources } of live) for (const { from } of sources) live.add(from);
  return live;
}

class Reader {
  private readonly junctions = new Map<string, Junction>();
  private from: Junction = { places: [before(0), before(0)], sources: [] };

  constructor(private readonly sides: readonly [(string | Automaton)[], (string | Automaton)[]]) {}

  readAll(): Junction | undefined {
    this.junctions.set('', this.from);
    let last: Junction | undefined;
    for (this.from of this.junctions.values()) {
      const [p, q] = this.from.places;
      const [a, b] = [p.state ?? this.sides[0][p.item], q.state ?? this.sides[1][q.item]];
      if (typeof a === 'object' && p.state === undefined && a.accepts) this.reach(0, before(p.item + 1), q, false);
      if (typeof b === 'object' && q.state === undefined && b.accepts) this.reach(1, before(q.item + 1), p, false);
      if (a === undefined || b === undefined) last = a === b ? this.from : last;
      else if (typeof a === 'string' && typeof b === 'string') this.compare(a, b);
      else if (typeof b === 'string') this.scan(0, a as Subset, b);
      else if (typeof a === 'string') this.scan(1, b as Subset, a);
      else this.multiply(a as Subset, b as Subset);
    }
    return last;
  }

  /** `own` is the new place on `side`, and `other` that on the other side. */
  private reach(side: 0 | 1, own: Place, other: Place, reads = true): void {
    const places: [Place, Place] = side === 0 ? [own, other] : [other, own];
    const key = `${keyOf(places[0])} ${keyOf(places[1])}`;
    let junction = this.junctions.get(key);
    if (junction === undefined) this.junctions.set(key, (junction = { places, sources: [] }));
    junction.sources.push({ from: this.from, reads });
  }

  private compare(a: string, b: string): void {
    const [p, q] = this.from.places;
    const length = Math.min(a.length - p.offset, b.length - q.offset);
    if (a.slice(p.offset, p.offset + length) !== b.slice(q.offset, q.offset + length)) return;
    this.reach(0, within(p.item, a, p.offset + length), within(q.item, b, q.offset + length));
  }

  /** The automaton on `side` reads the marks of the other. */
  private scan<S extends State<S>>(side: 0 | 1, start: S, marks: string): void {
    const { item } = this.from.places[side];
    const other = this.from.places[1 - side]!;
    const next = this.sides[side][item + 1];
    let state: S | undefined = start;
    for (let at = other.offset; at < marks.length;) {
      const code = marks.codePointAt(at)!;
      at += code > 0xffff ? 2 : 1;
      state = afterMark(state, code);
      if (state === undefined) return;
      if (!state.accepts) continue;
      const mayEnd =
        at === marks.length ||
        (typeof next === 'string' ? next.charCodeAt(0) === marks.charCodeAt(at) : next !== undefined);
      if (mayEnd) this.reach(side, before(item + 1), within(other.item, marks, at));
    }
    if (state instanceof Subset && state.continues)
      this.reach(side, { item, offset: 0, state }, before(other.item + 1));
  }

  private multiply(a: Subset, b: Subset): void {
    const [p, q] = this.from.places;
    const { bothEnd, firstGoesOn, secondGoesOn } = overlap(a, b);
    if (bothEnd) this.reach(0, before(p.item + 1), before(q.item + 1));
    if (firstGoesOn) this.reach(0, { ...p, state: firstGoesOn }, before(q.item + 1));
    if (secondGoesOn) this.reach(0, before(p.item + 1), { ...q, state: secondGoesOn });
  }
}

function within(item: number, marks: string, offset: number): Place {
  return offset === marks.length ? before(item + 1) : { item, offset, state: undefined };
}
