/*
 * Equations such as `T = struct (int, ref T)`, read as a graph. A value is cut up by the metarules, so its vertices do
 * not depend on how it is chunked. There is one for each infinite part that stands where a metarule has the recursive
 * metanotion. All between two vertices is the pattern of the first.
 */
import { stronglyConnected } from '../../context-free/components.js';
import { tick } from '../../source/meter.js';
import { isTree } from '../../unify/kinds.js';
import { piecesOf } from '../../unify/solid.js';
import { matches } from '../../unify/instance.js';
import { compare } from '../../unify/solutions.js';
import type { Form, Sort } from '../../unify/sort.js';
import type { Store } from '../../unify/store.js';
import { Compound, Knot, Variable, clock, resolve, type Shape, type Tally, type Term } from '../../unify/term.js';
import type { Cycle, Lines } from './lines.js';

export interface Edge {
  readonly to: Vertex;
  /** The guards that it passes through. */
  readonly guards: readonly Shape[];
}

export class Vertex {
  /** Its unknowns are its own. Each stands for an edge or for a set, unless the vertex is open. */
  readonly pattern: Variable;
  readonly edges: Map<Variable, Edge> = new Map();
  /** The patterns of the members. */
  readonly sets: Map<Variable, Variable[]> = new Map();
  /** `open`: some of it is still unknown. `circular`: it contains itself with no vertex in between. */
  flaw: 'open' | 'circular' | undefined = undefined;
  knot: Knot | undefined = undefined;

  /** The vertex that a reading starts from has no `cycle`, and no edge leads to it. */
  constructor(
    sort: Sort,
    readonly cycle: Cycle | undefined,
  ) {
    this.pattern = new Variable(sort);
  }

  /** Itself and all that it leads to, but for those that have their knots. */
  get reach(): Vertex[] {
    const reach = new Set<Vertex>([this]);
    for (const { edges } of reach) for (const { to } of edges.values()) if (!to.knot) reach.add(to);
    tick(reach.size);
    return [...reach];
  }
}

/** What waiting tasks say of unknowns. */
export interface Definitions {
  readonly values: ReadonlyMap<Variable, Term>;
  /** By the first of some unknowns that together are to be a set: all of them, and a list of its members. */
  readonly sets: ReadonlyMap<Variable, readonly [unknowns: readonly Variable[], members: Term]>;
}

/** A part of a pattern that is still to be read. */
interface Place {
  readonly vertex: Vertex;
  readonly slot: Variable;
  readonly term: Term;
  readonly sort: Sort;
  readonly guards: readonly Shape[];
  /** The unknowns whose definitions have been entered since the vertex. */
  readonly entered: readonly Variable[];
  /** Whether it is one element of the list that its sort is. */
  readonly isMember?: boolean;
}

/** It binds new unknowns of its own in the store, which the caller may undo. */
export class Graph {
  private readonly byMarks = new Map<string, Vertex>();
  private readonly places: Place[] = [];

  constructor(
    private readonly store: Store,
    private readonly lines: Lines,
    private readonly tied: ReadonlyMap<Knot, Vertex>,
    private readonly definitions: Definitions,
  ) {}

  read(term: Term, sort: Sort): Vertex {
    const root = this.begin(term, sort, undefined);
    for (let place; (place = this.places.pop()); tick()) this.fill(place);
    return root;
  }

  private begin(term: Term, sort: Sort, cycle: Cycle | undefined): Vertex {
    const vertex = new Vertex(sort, cycle);
    this.places.push({ vertex, slot: vertex.pattern, term, sort, guards: [], entered: [] });
    return vertex;
  }

  private fill(place: Place): void {
    const { store, lines } = this;
    const { vertex, slot, sort, entered } = place;
    const term = store.solidOf(place.term) ?? resolve(place.term);
    const isSet = !place.isMember && [...lines.sets.keys()].some(({ sorts }) => sorts[0]!.plus === sort.plus);
    const isTop = slot === vertex.pattern;
    const cycle = isTop && vertex.cycle ? undefined : lines.cycles.find((each) => each.sort === sort);
    const definition = term instanceof Variable ? this.definitions.values.get(term) : undefined;
    if (isSet && (isTop || !term.solid || term.isInfinite)) this.fillSet(place);
    else if (term.solid && !term.isInfinite) slot.value = term;
    else if (cycle) vertex.edges.set(slot, { to: this.vertexOf(term, cycle), guards: place.guards });
    else if (!(term instanceof Variable)) this.fillParts(place, term);
    else if (entered.includes(term)) vertex.flaw = 'circular';
    else if (definition) this.places.push({ ...place, term: definition, entered: [...entered, term] });
    else vertex.flaw ??= 'open';
  }

  private vertexOf(term: Term, cycle: Cycle): Vertex {
    if (term instanceof Knot && this.tied.get(term)!.cycle === cycle) return this.tied.get(term)!;
    const key = cycle.sort.id + marksOf(term, ({ born }) => String(born));
    if (!this.byMarks.has(key)) this.byMarks.set(key, this.begin(term, cycle.sort, cycle));
    return this.byMarks.get(key)!;
  }

  private fillParts({ vertex, slot, sort, entered, isMember, guards }: Place, term: Term): void {
    const { store } = this;
    const isJoin = !isMember && this.isJoin(term, sort);
    const forms = isMember ? sort.elements! : [...(sort.elements ?? []), ...sort.alternatives];
    const parts = isJoin ? (term as Compound) : this.cut(term, forms);
    if (parts === undefined) return void (vertex.flaw ??= 'open');
    const mayFit = (guard: Shape): boolean =>
      !guards.includes(guard) && compare(store, store.instance(guard), term) !== 'differ';
    if (isMember || isTree(sort))
      guards = [...guards, ...this.lines.cycles.flatMap((each) => each.guards).filter(mayFit)];
    const slots = parts.shape.sorts.map((each) => new Variable(each));
    slot.value = new Compound(parts.shape, slots);
    slots.forEach((each, at) =>
      this.places.push({
        vertex,
        slot: each,
        term: parts.args[at]!,
        sort: isJoin ? sort.plus : each.sort,
        guards,
        entered,
      }),
    );
  }

  /** A set that is still to be made may stand in another's list, and then gives that its members. */
  private fillSet(place: Place): void {
    const { vertex, sort } = place;
    const members: Variable[] = [];
    vertex.sets.set(place.slot, members);
    const lists = [{ term: place.term, entered: place.entered }];
    for (const { term: list, entered } of lists) {
      const elements = this.elementsOf(list, sort);
      for (let at = 0; at < elements.length; at++) {
        const term = elements[at]!;
        const [unknowns, inner] = this.definitions.sets.get(term as Variable) ?? [];
        if (unknowns?.every((each, offset) => each === elements[at + offset])) {
          if (entered.includes(term as Variable)) vertex.flaw = 'circular';
          else lists.push({ term: inner!, entered: [...entered, term as Variable] });
          at += unknowns.length - 1;
        } else {
          members.push(new Variable(sort.plus));
          this.places.push({ ...place, slot: members.at(-1)!, term, entered, isMember: true });
        }
      }
    }
  }

  /** In order. What cannot be cut, such as an unknown, counts as one. */
  private elementsOf(list: Term, sort: Sort): Term[] {
    const { store } = this;
    const elements: Term[] = [];
    for (const stack = [list]; stack.length > 0; tick()) {
      const term = resolve(stack.pop()!);
      if (term.solid?.size === 0) continue;
      if (this.isJoin(term, sort)) {
        stack.push(...(term as Compound).args.toReversed());
        continue;
      }
      const isOne = term instanceof Variable || sort.elements!.some((form) => this.cut(term, [form]));
      const parts = isOne ? undefined : this.cut(term, sort.plus.alternatives);
      if (parts) stack.push(parts.args.at(-1)!);
      const element = parts && store.planner.shapes.of(parts.shape.form.slice(0, -1));
      elements.push(element ? store.make(element, parts!.args.slice(0, -1)) : term);
    }
    return elements;
  }

  /** Whether a term is some lists, one after another. */
  private isJoin(term: Term, { elements, star }: Sort): boolean {
    const { planner } = this.store;
    if (!elements || !(term instanceof Compound) || term.shape.size > 0) return false;
    return term.shape.sorts.every((each) => planner.isWithin(star, planner.shapes.of([each])));
  }

  /** The term as an instance of one of some forms, whatever its unknowns stand for. */
  private cut(term: Term, forms: readonly Form[]): Pick<Compound, 'shape' | 'args'> | undefined {
    const { store } = this;
    for (const form of forms) {
      const [time, shape] = [clock.now, store.planner.shapes.of(form)];
      const args = shape.sorts.map((sort) => store.fresh(sort));
      if (matches(store, store.make(shape, args), term, time)) return { shape, args: args.map(resolve) };
    }
    return undefined;
  }
}

/** Whether some vertices stand for no value: one contains itself, and not by way of each guard. */
export function areIllFormed(vertices: readonly Vertex[]): boolean {
  if (vertices.some(({ flaw }) => flaw === 'circular')) return true;
  const numbers = new Map(vertices.map((vertex, number) => [vertex, number]));
  return [...new Set(vertices.flatMap(({ cycle }) => cycle?.guards ?? []))].some((guard) => {
    const unguarded = vertices.map(({ edges }) =>
      [...edges.values()].flatMap(({ to, guards }) => (guards.includes(guard) ? [] : (numbers.get(to) ?? []))),
    );
    return onCycles(unguarded).some((number) => vertices[number]!.cycle!.guards.includes(guard));
  });
}

/** The numbers that lead back to themselves. */
export function onCycles(edges: readonly (readonly number[])[]): number[] {
  return stronglyConnected(edges).flatMap((some) =>
    some.length > 1 || edges[some[0]!]!.includes(some[0]!) ? some : [],
  );
}

/** A text for a term, however it is chunked. */
export function marksOf(term: Term, nameOf: (unknown: Variable) => string): string {
  const spell = (piece: string | Tally | Variable): string =>
    typeof piece === 'string'
      ? piece
      : piece instanceof Variable
        ? `"${nameOf(piece)}"`
        : piece.mark.repeat(piece.size);
  return Array.from(piecesOf(term), spell).join('');
}
