/* A list as the chunks that it was put together from, seen from the end at which a predicate walks it. */
import { tick } from '../source/meter.js';
import type { Form, Sort } from '../unify/sort.js';
import type { Store } from '../unify/store.js';
import { Compound, loneShape, resolve, type Shape, type Term } from '../unify/term.js';
import { partsAs } from './parts.js';

/** A list that ends in an element which may be passed over: the slot of the list before it, and those of its keys. */
export interface Unit {
  readonly shape: Shape;
  readonly rest: number;
  readonly keys: readonly number[];
}

/** A term as shorter lists, the farthest first, and then an element with these keys, if it has `keys`. */
export interface Chunks {
  readonly lists: readonly Term[];
  readonly keys: readonly number[] | undefined;
}

export class Chunker {
  private readonly known = new WeakMap<Term, Chunks | undefined>();
  private readonly joins = new Map<Shape, readonly Shape[] | undefined>();
  private readonly list: Sort;

  constructor(
    private readonly units: Unit[],
    private readonly store: Store,
    private readonly fromRight: boolean,
  ) {
    this.list = units[0]!.shape.sorts[units[0]!.rest]!;
  }

  /** Undefined if it is not seen to end in an element that may be passed over, whose keys are known. */
  chunksOf(term: Term): Chunks | undefined {
    const { known } = this;
    let chunks = known.get(term);
    if (chunks !== undefined) return chunks;
    chunks = this.joined(term) ?? this.peeled(term);
    if (chunks === undefined) return undefined;
    known.set(term, chunks);
    if (!term.solid || chunks.lists.some((list) => list.solid !== list)) this.store.onUndo(() => known.delete(term));
    return chunks;
  }

  /** Whether the end of a list lies deep inside it, as it does if the list grew at its other end. */
  isBackward(term: Term): boolean {
    const end = this.joined(term)?.lists.at(-1);
    return end !== undefined && this.joined(end) !== undefined;
  }

  /** The same list, nested so that each element in turn is at hand. */
  nested(lists: readonly Term[]): Term {
    const { store, fromRight, list } = this;
    let nested: Term | undefined;
    for (const stack = lists.toReversed(); stack.length > 0; tick()) {
      const top = resolve(stack.pop()!);
      const parts = nested !== undefined || this.isBackward(top) ? this.joined(top)?.lists : undefined;
      if (parts) stack.push(...parts.toReversed());
      else if (nested === undefined) nested = top;
      else {
        const sort = nested.shape.nullable && !nested.solid ? list.star : list;
        const [{ form }, args] = [top.shape, top instanceof Compound ? top.args.map(resolve) : [top]];
        const shape = store.planner.shapes.of(fromRight ? [sort, ...form] : [...form, sort]);
        nested = store.make(shape, fromRight ? [nested, ...args] : [...args, nested], -1);
      }
    }
    return nested ?? store.planner.shapes.empty;
  }

  private joined(term: Term): Chunks | undefined {
    if (!(term instanceof Compound)) return undefined;
    if (!this.joins.has(term.shape)) this.joins.set(term.shape, this.shapesJoinedIn(term.shape));
    let slot = 0;
    const lists = this.joins
      .get(term.shape)
      ?.map((shape) =>
        this.store.make(shape, term.args.slice(slot, (slot += shape.sorts.length)).map(resolve), term.at),
      )
      .filter((part) => part.solid?.size !== 0);
    return lists && { lists: this.fromRight ? lists : lists.reverse(), keys: undefined };
  }

  /** Slots that are all lists, or a list at the near end and what is written out beside it. */
  private shapesJoinedIn({ form, size, sorts }: Shape): Shape[] | undefined {
    const { planner } = this.store;
    const isList = (part: Form): boolean => planner.isWithin(this.list.star, planner.shapes.of(part));
    if (size === 0 && sorts.every((sort) => isList([sort]))) return sorts.map(loneShape);
    const parts = this.fromRight ? [form.slice(0, -1), form.slice(-1)] : [form.slice(0, 1), form.slice(1)];
    const end = form.at(this.fromRight ? -1 : 0);
    const isJoin = typeof end === 'object' && end.elements !== undefined && form.length > 1 && parts.every(isList);
    return isJoin ? parts.map((part) => planner.shapes.of(part)) : undefined;
  }

  /** As `chunksOf`, but with the last element taken off. */
  peeled(term: Term): Chunks | undefined {
    const { store, units, fromRight } = this;
    for (const isAlone of [false, true]) {
      for (const [at, { shape, rest, keys }] of units.entries()) {
        const own = isAlone ? store.planner.shapes.of(shape.form.toSpliced(fromRight ? 0 : -1, 1)) : shape;
        const parts = partsAs(own, term, store);
        const solids = parts && keys.map((slot) => store.solidOf(parts[slot - Number(isAlone && fromRight)]!));
        if (!solids || solids.includes(undefined)) continue;
        // The next element is most likely of the same form.
        if (at > 0) units.unshift(...units.splice(at, 1));
        const lists = isAlone ? [] : [store.solidOf(parts[rest]!) ?? parts[rest]!];
        return { lists, keys: solids.map((each) => store.identities.of(each!)) };
      }
    }
    return undefined;
  }
}
