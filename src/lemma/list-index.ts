/* Where each key last stands in lists that share their beginnings. "Last" is from the end at which a predicate walks. */
import { tick } from '../source/meter.js';
import type { Store } from '../unify/store.js';
import { Compound, loneShape, resolve, type Shape, type Solid, type Term } from '../unify/term.js';

import { partsAs } from './parts.js';

/** A list that ends in an element which may be passed over: the slot of the list before it, and those of its keys. */
export interface Unit {
  readonly shape: Shape;
  readonly rest: number;
  readonly keys: readonly number[];
}

/** A ground list. Those that are no unit are the roots of trees. */
class Place {
  readonly depth: number;
  readonly tree: Tree;
  /** While the tree's cursor is here or below: what its `last` had for the keys before. */
  hidden: readonly (Place | undefined)[] = [];

  constructor(
    readonly list: Solid,
    readonly parent: Place | undefined,
    readonly keys: readonly number[],
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.tree = parent?.tree ?? { root: this, cursor: this, last: undefined };
  }
}

/** One map serves a whole tree: it is right for the cursor, and is changed as that moves (Baker, 1991). */
interface Tree {
  readonly root: Place;
  cursor: Place;
  last: Map<number, Place | undefined> | undefined;
}

/** A shorter list is searched from its end, so that it does not draw the cursor away from a long one. */
const SHORT = 24;

export class ListIndex {
  private readonly places = new Map<number, Place>();

  constructor(
    private readonly units: Unit[],
    private readonly store: Store,
    private readonly fromRight: boolean,
  ) {}

  /** The list without the elements at its end that lack the key. Undefined if that leaves out none. */
  trimmed(given: Term, key: Solid): Term | undefined {
    const { store } = this;
    const wanted = store.identities.of(key);
    let [list, isTrimmed] = [resolve(given), false];
    // A list with unknowns in it may change, so nothing is kept of it.
    for (store.solidOf(list); !(list = resolve(list)).solid; tick()) {
      const nested = this.renested(list);
      isTrimmed ||= nested !== list;
      list = nested;
      const peeled = this.peel(list);
      if (peeled === undefined || peeled.keys.includes(wanted)) return isTrimmed ? list : undefined;
      [list, isTrimmed] = [peeled.rest, true];
    }
    const place = this.placeOf(list.solid!);
    const found = this.find(place, wanted) ?? place.tree.root;
    return found === place && !isTrimmed ? undefined : found.list;
  }

  private placeOf(list: Solid): Place {
    const { places, store } = this;
    const known = places.get(store.identities.of(list));
    if (known !== undefined) return known;
    const mark = store.mark();
    const path: [Solid, readonly number[]][] = [];
    let place: Place | undefined;
    for (; (place = places.get(store.identities.of(list))) === undefined; tick()) {
      const peeled = this.peel(this.renested(list));
      path.push([list, peeled?.keys ?? []]);
      if (peeled === undefined) break;
      list = store.solidOf(peeled.rest)!;
    }
    store.undoTo(mark);
    for (const [each, keys] of path.reverse())
      places.set(store.identities.of(each), (place = new Place(each, place, keys)));
    return place!;
  }

  /** The same list, nested so that each element in turn is at hand. A list that grew at its other end is not. */
  private renested(list: Term): Term {
    const { store, fromRight } = this;
    const end = this.partsOf(list)?.at(fromRight ? -1 : 0);
    if (end === undefined || this.partsOf(end) === undefined) return list;
    const { shape: unit, rest } = this.units[0]!;
    let nested: Term | undefined;
    for (const stack = [list]; stack.length > 0; tick()) {
      const top = stack.pop()!;
      const parts = this.partsOf(top);
      if (parts) stack.push(...(fromRight ? parts.reverse() : parts));
      else if (nested === undefined) nested = top;
      else {
        const sort = nested.shape.nullable ? unit.sorts[rest]!.star : unit.sorts[rest]!;
        const [{ form }, args] = [top.shape, top instanceof Compound ? top.args.map(resolve) : [top]];
        const shape = store.planner.shapes.of(fromRight ? [sort, ...form] : [...form, sort]);
        nested = store.make(shape, fromRight ? [nested, ...args] : [...args, nested], -1);
      }
    }
    return nested ?? list;
  }

  /** The shorter lists that a term joins, but for empty ones. Undefined if it is not seen to join any. */
  private partsOf(term: Term): Term[] | undefined {
    if (!(term instanceof Compound) || term.shape.size > 0) return undefined;
    const { planner } = this.store;
    const { star } = this.units[0]!.shape.sorts[this.units[0]!.rest]!;
    if (!term.shape.sorts.every((sort) => planner.isWithin(star, loneShape(sort)))) return undefined;
    return term.args.map(resolve).filter((part) => part.solid?.size !== 0);
  }

  /** Takes off the last element, if it is surely of a unit's form and its keys are known. */
  private peel(list: Term): { rest: Term; keys: number[] } | undefined {
    const { store } = this;
    const { units } = this;
    for (const [at, { shape, rest, keys }] of units.entries()) {
      const parts = partsAs(shape, list, store);
      const solids = parts && keys.map((slot) => store.solidOf(parts[slot]!));
      if (!solids || solids.includes(undefined)) continue;
      // The next element is most likely of the same form.
      if (at > 0) units.unshift(...units.splice(at, 1));
      return { rest: parts[rest]!, keys: solids.map((each) => store.identities.of(each!)) };
    }
    return undefined;
  }

  private find(place: Place, key: number): Place | undefined {
    if (place.depth < SHORT) {
      let found: Place | undefined = place;
      while (found && !found.keys.includes(key)) found = found.parent;
      return found;
    }
    const { tree } = place;
    const last = (tree.last ??= new Map<number, Place | undefined>());
    const down: Place[] = [];
    for (let target = place; tree.cursor !== target; tick()) {
      const { cursor } = tree;
      if (cursor.depth < target.depth) {
        down.push(target);
        target = target.parent!;
      } else {
        cursor.keys.forEach((each, at) => last.set(each, cursor.hidden[at]));
        tree.cursor = cursor.parent!;
      }
    }
    for (const each of down.reverse()) {
      each.hidden = each.keys.map((one) => last.get(one));
      for (const one of each.keys) last.set(one, each);
    }
    tree.cursor = place;
    return last.get(key);
  }
}
