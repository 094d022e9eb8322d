/*
 * Values that contain themselves, and lists that are sets, where `%assume` lines allow them. An equation such as
 * `T = struct (int, ref T)` waits, and so does a set with an unknown in it. Once such tasks define each other's unknowns
 * and have no other, they have one solution. It is made of knots, and equal values get the same knot.
 */
import type { Grammar } from '../../grammar/grammar.js';
import { isTree, sortsBelow } from '../../unify/kinds.js';
import { piecesOf } from '../../unify/solid.js';
import type { Sort } from '../../unify/sort.js';
import type { Store } from '../../unify/store.js';
import { Knot, Variable, resolve, type Compound, type Solid, type Term } from '../../unify/term.js';
import { fold } from '../../unify/variant.js';
import { Goal, type Move, type Task } from '../goal.js';
import { Graph, areIllFormed, marksOf, type Definitions, type Vertex } from './graph.js';
import { linesOf, type Lines } from './lines.js';
import { Spelling } from './spelling.js';

type Tie = readonly [task: Task, move: Move];

/** A task that says what a term is. */
interface Claim {
  readonly task: Task;
  readonly subject: Term;
  /** The subject is just these. */
  readonly unknowns: Variable[];
  readonly value: Term;
  readonly sort: Sort;
}

const NO_TIES: readonly Tie[] = [];
const NO_DEFINITIONS: Definitions = { values: new Map(), sets: new Map() };

export class Knots {
  readonly spelling: Spelling;
  private readonly lines: Lines;
  /** The unknowns that stand one turn deep in a cycle. */
  private readonly inner = new WeakSet<Term>();
  /** In the order in which they were tied. */
  private readonly vertices: Map<Knot, Vertex>;

  constructor(
    grammar: Grammar,
    private readonly store: Store,
    private readonly assumed: Set<string>,
    shared?: Knots,
  ) {
    const { cycles } = (this.lines = linesOf(grammar, store));
    this.vertices = shared?.vertices ?? new Map<Knot, Vertex>();
    this.spelling = shared?.spelling ?? new Spelling(store, this.vertices);
    store.mayRecur = (sort) => {
      const below = sortsBelow(sort);
      const own = cycles.filter(
        (each) => below.includes(each.sort) && (isTree(sort) || sortsBelow(each.sort).includes(sort.plus)),
      );
      for (const { reason } of own) assumed.add(reason);
      return own.length > 0;
    };
  }

  get areTied(): boolean {
    return this.vertices.size > 0;
  }

  /** The one spelling of the set that a ground list has the members of. Undefined if it cannot be cut into them. */
  setOf(list: Term, sort: Sort): Solid | undefined {
    const mark = this.store.mark();
    const root = new Graph(this.store, this.lines, this.vertices, NO_DEFINITIONS).read(list, sort);
    const set = root.reach.some(({ flaw }) => flaw) ? undefined : this.valueOf(root);
    this.store.undoTo(mark);
    return set;
  }

  /** For those of some tasks that can be solved together: the step that each takes. It fails if there is no such value. */
  ties(waiting: readonly { task: Task }[]): readonly Tie[] {
    if (this.lines.cycles.length === 0) return NO_TIES;
    const definitions = { values: new Map<Variable, Term>(), sets: new Map<Variable, [Variable[], Term]>() };
    const claims = waiting.flatMap(({ task }) => this.claimOf(task) ?? []);
    for (const { task, unknowns, value } of claims) {
      if (!(task instanceof Goal)) definitions.values.set(unknowns[0]!, value);
      else if (!definitions.sets.has(unknowns[0]!)) definitions.sets.set(unknowns[0]!, [unknowns, value]);
    }
    if (claims.length === 0) return NO_TIES;
    const ties = this.solve(claims, definitions);
    return ties.length > 0 ? ties : this.turns(claims, waiting);
  }

  /** A goal may have to look at a cycle to fill in the rest of it. Its unknown then gets one turn for a value. */
  private turns(claims: readonly Claim[], waiting: readonly { task: Task }[]): readonly Tie[] {
    const { store, inner } = this;
    const awaited = new Set(
      waiting.flatMap(({ task }) => (task instanceof Goal && !task.phrase ? task.args.map(resolve) : [])),
    );
    const claim = claims.find(
      ({ task, subject }) => !(task instanceof Goal) && awaited.has(subject) && !inner.has(subject),
    );
    if (claim === undefined) return NO_TIES;
    const { task, subject, value, sort } = claim;
    const take = (): boolean => {
      const next = new Variable(sort);
      inner.add(next);
      const leaf = (each: Term): Term => (each === subject ? next : each);
      return store.unify(
        subject,
        fold<Term>(value, new Map(), leaf, (node, parts) => store.remake(node, parts)),
      );
    };
    return [[task, { name: 'turn', take }]];
  }

  /** If a task waits for a knot or a set: an unknown that holds it up. A guess at its subject would never end. */
  freeIn(task: Task): Variable | undefined {
    const claim = this.claimOf(task);
    return claim && this.store.unknownsOf([claim.value]).find((each) => !claim.unknowns.includes(each));
  }

  private claimOf(task: Task): Claim | undefined {
    if (!(task instanceof Goal)) {
      if (task.kind !== 'equation' || !task.equation.isCycle) return undefined;
      const subject = resolve(task.equation.left);
      if (!(subject instanceof Variable)) return undefined;
      return { task, subject, unknowns: [subject], value: task.equation.right, sort: subject.sort };
    }
    if (task.owed || !this.lines.sets.has(task.shape) || this.store.solidOf(task.args[1]!)) return undefined;
    const [subject, value] = task.args as [Term, Term];
    const unknowns = [...piecesOf(subject)];
    if (unknowns.length === 0 || !unknowns.every((each) => each instanceof Variable)) return undefined;
    this.assumed.add(this.lines.sets.get(task.shape)!);
    return { task, subject, unknowns, value, sort: task.shape.sorts[0]! };
  }

  private solve(claims: readonly Claim[], definitions: Definitions): Tie[] {
    const { store } = this;
    const mark = store.mark();
    const graph = new Graph(store, this.lines, this.vertices, definitions);
    const roots = claims.map(({ value, sort }) => graph.read(value, sort));
    const ties = claims.flatMap(({ task, subject }, at): Tie[] => {
      const { reach } = roots[at]!;
      const isIllFormed = areIllFormed(reach);
      if (!isIllFormed && reach.some(({ flaw }) => flaw)) return [];
      for (const { reason } of this.lines.cycles) this.assumed.add(reason);
      const value = isIllFormed ? undefined : this.valueOf(roots[at]!);
      return [[task, { name: 'knot', take: () => value !== undefined && store.unify(subject, value) }]];
    });
    store.undoTo(mark);
    return ties;
  }

  /** Gives a knot to each vertex below a root, and makes the root's value of them. */
  private valueOf(root: Vertex): Solid {
    const fresh = root.reach.slice(1);
    const classes =
      fresh.length > 0 ? this.classesOf([...this.vertices.values(), ...fresh]) : new Map<Vertex, number>();
    const knots = new Map(
      Array.from(classes.size > 0 ? this.vertices : [], ([knot, vertex]) => [classes.get(vertex)!, knot]),
    );
    const added = fresh.filter((vertex) => {
      const known = knots.get(classes.get(vertex)!);
      vertex.knot = known ?? new Knot(vertex.cycle!.sort, this.spelling.nextName(vertex.cycle!));
      if (known) return false;
      knots.set(classes.get(vertex)!, vertex.knot);
      this.vertices.set(vertex.knot, vertex);
      return true;
    });
    for (const vertex of added) vertex.knot!.tie(this.filled(vertex, vertex.pattern) as Compound);
    return this.filled(root, root.pattern);
  }

  /** Numbers vertices, and those alike that no unfolding tells apart: Moore's refinement. */
  private classesOf(vertices: readonly Vertex[]): Map<Vertex, number> {
    let classes = new Map(vertices.map((vertex) => [vertex, vertex.cycle!.sort.id]));
    const nameOf = (to: Vertex): string => String(classes.get(to.knot ? this.vertices.get(to.knot)! : to));
    for (let count = 0; ;) {
      const numbers = new Map<string, number>();
      const numbered = vertices.map((vertex): [Vertex, number] => {
        const key = `${classes.get(vertex)} ${outlineOf(vertex, vertex.pattern, nameOf)}`;
        return [vertex, numbers.get(key) ?? numbers.set(key, numbers.size).size - 1];
      });
      classes = new Map(numbered);
      if (numbers.size === count) return classes;
      count = numbers.size;
    }
  }

  /** A part of a pattern, with the knot of each edge, and each set in order. */
  private filled(vertex: Vertex, pattern: Term): Solid {
    const { store } = this;
    const leaf = (each: Variable | Solid): Term => {
      if (!(each instanceof Variable)) return each;
      if (vertex.edges.has(each)) return vertex.edges.get(each)!.to.knot!;
      const members = inOrder(vertex, each, ({ knot }) => marksOf(knot!, String));
      const { plus, elements } = each.sort;
      const [only, more] = elements!.flat();
      const join = store.planner.shapes.of([plus, typeof only === 'object' && !more ? only : plus]);
      const { empty } = store.planner.shapes;
      return members.reduce<Term>((list, [, member]) => store.make(join, [list, this.filled(vertex, member)]), empty);
    };
    return fold<Term>(pattern, new Map(), leaf, (node, parts) => store.remake(node, parts)) as Solid;
  }
}

/** The marks of a part of a pattern. Sets nest in it no deeper than in the metarules. */
function outlineOf(vertex: Vertex, pattern: Term, nameOf: (to: Vertex) => string): string {
  return marksOf(pattern, (each) =>
    vertex.edges.has(each)
      ? nameOf(vertex.edges.get(each)!.to)
      : JSON.stringify(inOrder(vertex, each, nameOf).map(([marks]) => marks)),
  );
}

/** The members of a set, each once, in the order of their marks. */
function inOrder(vertex: Vertex, set: Variable, nameOf: (to: Vertex) => string): [string, Term][] {
  const members = new Map(vertex.sets.get(set)!.map((member) => [outlineOf(vertex, member, nameOf), member]));
  return [...members].sort(([one], [other]) => (one < other ? -1 : 1));
}
