/* Where each key last stands in lists that share their beginnings. "Last" is from the end at which a predicate walks. */
import { tick } from '../source/meter.js';
import type { Store } from '../unify/store.js';
import { resolve, type Solid, type Term } from '../unify/term.js';
import { Chunker, type Unit } from './chunks.js';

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
  private readonly chunker: Chunker;
  /** A list that grew at its other end shares no place with others, so it is indexed only when it comes again. */
  private readonly seen = new WeakSet<Term>();

  constructor(
    units: Unit[],
    private readonly store: Store,
    fromRight: boolean,
  ) {
    this.chunker = new Chunker(units, store, fromRight);
  }

  /** The list without the elements at its end that lack the key. Undefined if that leaves it as it is. */
  trimmed(given: Term, key: Solid): Term | undefined {
    const { store, chunker, seen } = this;
    const wanted = store.identities.of(key);
    const whole = store.solidOf(given) ?? resolve(given);
    const stack = [whole];
    for (let isFirst = true; ; isFirst = false) {
      tick();
      const top = resolve(stack.pop()!);
      if (stack.length === 0 && top.solid && (seen.has(top) || !chunker.isBackward(top))) {
        const place = this.placeOf(top.solid);
        const found = this.find(place, wanted) ?? place.tree.root;
        return isFirst && found === place && !seen.has(top) ? undefined : found.list;
      }
      if (isFirst) seen.add(top);
      const chunks = chunker.chunksOf(top);
      // An element is passed over only if something is left.
      const farthest = stack[0] ?? chunks?.lists[0];
      if (!chunks || !farthest || (chunks.keys && (chunks.keys.includes(wanted) || mayBeEmpty(farthest))))
        return isFirst ? undefined : chunker.nested([...stack, top]);
      for (const list of chunks.lists) stack.push(list);
    }
  }

  private placeOf(list: Solid): Place {
    const { places, store, chunker } = this;
    const known = places.get(store.identities.of(list));
    if (known !== undefined) return known;
    const mark = store.mark();
    const path: [Solid, readonly number[]][] = [];
    let place: Place | undefined;
    for (; (place = places.get(store.identities.of(list))) === undefined; tick()) {
      let chunks = chunker.chunksOf(list);
      if (chunks && !chunks.keys) chunks = chunker.peeled((list = store.solidOf(chunker.nested(chunks.lists))!));
      const rest = chunks?.lists[0];
      path.push([list, rest ? chunks!.keys! : []]);
      if (rest === undefined) break;
      list = store.solidOf(rest)!;
    }
    store.undoTo(mark);
    for (const [each, keys] of path.reverse())
      places.set(store.identities.of(each), (place = new Place(each, place, keys)));
    return place!;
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

const mayBeEmpty = (list: Term): boolean => !list.solid && list.shape.nullable;
