/* Equations that cut a long list. Plans would open it slot by slot, and an index goes straight to the place. */
import type { Bindings } from './bindings.js';
import type { Pair } from './counts.js';
import { keyed, type Keyed } from './keyed.js';
import { ALWAYS, ListIndex, isAlways, stopOf, type Stop, type Walk } from './list-index.js';
import { piecesOf } from './solid.js';
import { eachSolution } from './solutions.js';
import { joined, type Sort } from './sort.js';
import type { Unifier } from './equation.js';
import { Compound, Variable, resolve, type Shape, type Term } from './term.js';

/** Until a list has so many marks, or its end lies so deep, an index costs more than it saves. */
const [LONG, DEEP] = [100, 12];
const MOST_GUESSES = 8;

export class Splits {
  private readonly indexes = new Map<Shape | Sort, Map<string, ListIndex>>();

  /** `spare` gives a store for probes, as the own one is in the middle of an equation. */
  constructor(
    private readonly store: Bindings,
    private readonly spare: () => Unifier,
  ) {}

  /** Between them they have every solution. Undefined if this is no such equation. */
  waysOf(pattern: Term, list: Term): Pair[][] | undefined {
    if (!(pattern instanceof Compound && list instanceof Compound) || pattern.solid) return undefined;
    const [first, last] = [isOpen(pattern, 0), isOpen(pattern, -1)];
    if (first && last) return pattern.shape.form.length > 2 ? this.atKeys(pattern, list) : undefined;
    return first || last ? this.atEnd(pattern, list, first ? -1 : 0) : undefined;
  }

  /** For `DECS DEC`, against a list that grew at its other end. */
  private atEnd(pattern: Compound, list: Compound, end: 0 | -1): Pair[][] | undefined {
    const sort = list.shape.form.at(end);
    if (typeof sort !== 'object' || !sort.elements || sort.wide || sort.mark) return undefined;
    let inner: Term = list;
    for (let depth = 0; depth < DEEP; depth++) {
      if (!(inner instanceof Compound) || (inner.shape.form.at(end) as Sort | undefined)?.plus !== sort.plus)
        return undefined;
      inner = resolve(inner.args.at(end)!);
    }
    const index = this.indexOf(
      sort.plus,
      `${end}`,
      () => new ListIndex({ sort, fromRight: end < 0, isFine: false, probe: () => ALWAYS }, this.store),
    );
    const turned = index.trimmed(this.store.solidOf(list) ?? list, []);
    return turned && (turned.shape.form.at(end) as Sort).plus !== sort.plus ? [[[pattern, turned]]] : undefined;
  }

  /** For `DECS1 TYPE NAME DECS2`, where a race shows that the last unknown can begin only between two pieces. */
  private atKeys(given: Compound, term: Compound): Pair[][] | undefined {
    const { store } = this;
    // A slot that can hold any word tells a plan nothing, but its value does.
    const wide = given.shape.sorts.findIndex(
      (sort, slot) => sort.wide && resolve(given.args[slot]!) instanceof Compound,
    );
    const { shape, args } = wide < 0 ? given : (store.opened(given, wide) as Compound);
    const list = store.solidOf(term) ?? term;
    if (list.solid && list.size < LONG && !this.indexes.has(shape)) return undefined;
    const sort = list.shape.sorts.find(
      (each) => each.elements && !each.wide && !each.mark && store.planner.isWithin(each.star, list.shape),
    );
    if (sort === undefined) return undefined;
    const front = new Compound(store.planner.shapes.of(shape.form.slice(0, -1)), args.slice(0, -1).map(resolve));
    const sought = keyed(front.args, front.shape.sorts, store);
    if (sought.keys.length === 0 && !list.solid) return undefined;
    const index = this.indexOf(shape, `${sort.plus.id} ${sought.outline}`, () =>
      this.indexFor(front.shape, sought, shape.sorts.at(-1)!, sort),
    );
    return index.cuts(list, sought.keys)?.map(([upTo, left]) => [
      [front, upTo],
      [args.at(-1)!, left],
    ]);
  }

  private indexOf(owner: Shape | Sort, name: string, make: () => ListIndex): ListIndex {
    const known = this.indexes.get(owner) ?? this.indexes.set(owner, new Map()).get(owner)!;
    return known.get(name) ?? known.set(name, make()).get(name)!;
  }

  /** The stops of a piece are the keys with which the front of the pattern can end in it. */
  private indexFor(shape: Shape, sought: Keyed, last: Sort, sort: Sort): ListIndex {
    const store = this.spare();
    const { planner } = store;
    const { args, keys } = sought.general();
    const front = new Compound(shape, args);
    const items = Array.from(piecesOf(front), (each) => (typeof each === 'string' ? each : each.sort));
    const flat = planner.shapes.of(joined([...items, last]));
    const aligned = new Map<Shape, boolean>();
    const probe: Walk['probe'] = (piece, names) => {
      const values = (): Stop => stopOf(keys, names, store);
      if (!aligned.has(piece.shape))
        aligned.set(piece.shape, !shape.nullable && planner.isAligned(flat, piece.shape, sort));
      if (!aligned.get(piece.shape)) return undefined;
      const stops: Stop[] = [];
      try {
        const fits = store.unify(front, index.withPiece(new Variable(sort.star), piece, sort.star));
        const [equations, isOpen] = [store.takeWaiting(), (): boolean => isAlways(values())];
        return !fits || eachSolution(store, equations, MOST_GUESSES, () => stops.push(values()) > 0, isOpen)
          ? stops
          : ALWAYS;
      } finally {
        store.undoTo(0);
      }
    };
    const index: ListIndex = new ListIndex({ sort, fromRight: true, isFine: false, probe }, this.store);
    return index;
  }
}

/** Whether a compound has an unknown list at an end. */
function isOpen({ shape: { form }, args }: Compound, end: 0 | -1): boolean {
  const item = form[end && form.length - 1];
  return (
    typeof item === 'object' &&
    item.elements !== undefined &&
    resolve(args[end && args.length - 1]!) instanceof Variable
  );
}
