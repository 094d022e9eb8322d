/* Finite spellings of knots, by the definitions and references that the grammar has for them. */
import { OutOfReach } from '../../meta/out-of-reach.js';
import { areEqual, belongs, textOf } from '../../unify/solid.js';
import type { Sort } from '../../unify/sort.js';
import type { Store } from '../../unify/store.js';
import { Knot, type Compound, type Solid } from '../../unify/term.js';
import { valueAt } from '../values.js';
import { call, finish, type Work } from '../work.js';
import { onCycles, type Vertex } from './graph.js';
import type { Cycle } from './lines.js';

export class Spelling {
  private readonly labels = new Map<Solid, Solid>();
  private readonly known = new Map<Solid, Solid>();
  private nextLabel = 0;
  /** The knots that are spelled with a definition. Every cycle has one. */
  private readonly defined = new Set<Vertex>();
  private considered = 0;

  constructor(
    private readonly store: Store,
    private readonly vertices: ReadonlyMap<Knot, Vertex>,
  ) {}

  /** A reference to a label that neither a knot nor a metarule has. */
  nextName({ reference: { head, sorts } }: Cycle): Solid {
    const { store } = this;
    const written = [...store.planner.sorts.all].flatMap(({ alternatives }) => alternatives.flat());
    for (;;) {
      const label = valueAt(sorts[0]!, this.nextLabel++, store);
      if (label === undefined) throw new OutOfReach('there are too few labels for the recursive values');
      const name = store.build(head, [label], sorts) as Solid;
      const text = textOf(name);
      if (text !== undefined && written.some((item) => typeof item === 'string' && item.includes(text))) continue;
      this.labels.set(name, label);
      return name;
    }
  }

  /** The knot that a value is an unfolding of, if a reference can stand for it here; or else the value. */
  folded(value: Solid, sort: Sort): Solid {
    for (const knot of value instanceof Knot ? [] : this.vertices.keys())
      if (belongs(knot, sort) && areEqual(knot, value)) return knot;
    return value;
  }

  /** The value with each knot spelled out. */
  of(value: Solid, sort?: Sort): Solid {
    if (!value.isInfinite) return value;
    if (this.considered < this.vertices.size) this.chooseDefined();
    return finish(this.spell(value, sort, []));
  }

  /** `open` are the knots in whose definitions it stands. */
  private *spell(value: Solid, sort: Sort | undefined, open: readonly Knot[]): Work<Solid> {
    if (!value.isInfinite) return value;
    if (sort) value = this.folded(value, sort);
    const vertex = value instanceof Knot ? this.vertices.get(value)! : undefined;
    if (!vertex || !this.defined.has(vertex) || (sort && !belongs(value, sort)))
      return yield* this.spellParts(value as Compound, open);
    const knot = value as Knot;
    if (open.includes(knot)) return knot.name;
    const body = yield* this.spellParts(knot, [...open, knot]);
    const { definition, sort: own } = vertex.cycle!;
    const values = definition.sorts.map((each) => (each === own ? body : this.labels.get(knot.name)));
    return this.store.build(definition.head, values, definition.sorts) as Solid;
  }

  private *spellParts(value: Compound, open: readonly Knot[]): Work<Solid> {
    const isShared = open.length === 0;
    if (isShared && this.known.has(value)) return this.known.get(value)!;
    const args: Solid[] = [];
    for (const [slot, arg] of value.args.entries())
      args.push(yield* call(this.spell(arg as Solid, value.shape.sorts[slot], open)));
    const spelled = this.store.make(value.shape, args, -1) as Solid;
    if (isShared) this.known.set(value, spelled);
    return spelled;
  }

  /** As few as a greedy choice finds, since rules that compare spellings find nested definitions hardest. */
  private chooseDefined(): void {
    const vertices = [...this.vertices.values()];
    const numbers = new Map(vertices.map(({ knot }, number) => [knot, number]));
    const edges = vertices.map((vertex) => Array.from(vertex.edges.values(), ({ to }) => numbers.get(to.knot)!));
    const without = (more: number): number[] =>
      onCycles(edges.map((some, number) => (number === more || this.defined.has(vertices[number]!) ? [] : some)));
    for (let left = without(-1); left.length > 0; left = without(-1)) {
      const counts = left.map((number) => without(number).length);
      this.defined.add(vertices[left[counts.indexOf(Math.min(...counts))]!]!);
    }
    this.considered = vertices.length;
  }
}
