/* A notion with its types left open: `DECS TYPE value` for `DECS bool value`, if the grammar writes that anywhere. */
import type { Hypernotion } from '../notion/hypernotion.js';
import { clauseOf } from '../solve/clause.js';
import { termOf, type Notion, type Program } from '../solve/program.js';
import { analysing, tick } from '../source/meter.js';
import { isName, isTree, spineOf } from '../unify/kinds.js';
import { compare } from '../unify/solutions.js';
import type { Sort } from '../unify/sort.js';
import { Store } from '../unify/store.js';
import { Variable, clock, type Shape, type Template } from '../unify/term.js';
import { templateOf } from '../unify/variant.js';
import { isEnvironment, sortsIn } from './roles.js';

/** A wider shape, with what stands in its slots. Register n is slot n of the narrow one. */
interface Widening {
  readonly shape: Shape;
  readonly args: readonly Template[];
}

const known = new WeakMap<Program, Types>();

export const typesOf = (program: Program): Types =>
  known.get(program) ?? known.set(program, new Types(program)).get(program)!;

export class Types {
  readonly sorts: ReadonlySet<Sort>;
  /** The heads, members and messages that have a type in them. */
  private readonly written: readonly Shape[];
  private readonly widenings = new Map<Shape, Widening | undefined>();

  constructor(private readonly program: Program) {
    const { clauses, grammar, planner } = program;
    const shapeOf = (notion: Hypernotion): Shape => clauseOf(new Store(planner), 'query', notion).head.shape;
    const worded = grammar.messages.flatMap(({ notion, condition }) => [notion, condition ?? notion].map(shapeOf));
    const shapes = new Set(clauses.flatMap(({ head, members }) => [head, ...members].map(({ shape }) => shape)));
    const told = grammar.messages.flatMap(({ notion, pieces }) => {
      const { slots, sorts } = clauseOf(new Store(planner), 'query', notion);
      return sorts.filter((_, at) => pieces.some((piece) => 'name' in piece && piece.name === slots[at]!.name));
    });
    this.sorts = new Set([...typeSorts(program), ...told].filter(mayBeType));
    this.written = [...new Set([...shapes, ...worded])].filter((shape) => this.countIn(shape) > 0);
  }

  /** The same notion, in a shape that has a slot for each of its types. */
  widened(notion: Notion, store: Store): Notion {
    const { widenings } = this;
    if (!widenings.has(notion.shape))
      widenings.set(
        notion.shape,
        analysing(() => this.wideningOf(notion.shape)),
      );
    const wider = widenings.get(notion.shape);
    return wider ? { shape: wider.shape, args: store.buildAll(wider.args, [...notion.args], []) } : notion;
  }

  private wideningOf(shape: Shape): Widening | undefined {
    const store = new Store(this.program.planner);
    let best: Widening | undefined;
    for (const other of this.written) {
      tick();
      if (other.size >= shape.size || !hasWordsOf(shape, other)) continue;
      const own = shape.sorts.map((sort) => new Variable(sort));
      const time = clock.now;
      const pattern = { shape: other, args: other.sorts.map((sort) => new Variable(sort)) };
      const sides = [termOf(pattern, store), termOf({ shape, args: own }, store)] as const;
      if (compare(store, ...sides, time) !== 'same') continue;
      store.unify(...sides);
      const wider = this.program.spliced(pattern, (sort, value) => (this.sorts.has(sort) ? undefined : value));
      if (wider.shape.size < (best?.shape ?? shape).size)
        best = { shape: wider.shape, args: wider.args.map((arg) => templateOf(arg, own)) };
      store.undoTo(0);
    }
    return best;
  }

  private countIn({ sorts }: Shape): number {
    return sorts.filter((sort) => this.sorts.has(sort)).length;
  }
}

const mayBeType = (sort: Sort): boolean =>
  !sort.wide &&
  !sort.mark &&
  !sort.symbols &&
  !sort.nullable &&
  !isName(sort) &&
  spineOf(sort).length === 0 &&
  sort.language!.longest > 1;

/** Trees, and what declarations record. In a grammar with no declarations: what two members must agree on. */
function typeSorts({ clauses, planner }: Program): Sort[] {
  const all = [...planner.sorts.all];
  const recorded = new Set(all.filter(isEnvironment));
  for (const { elements, alternatives } of recorded)
    for (const sort of (elements ?? alternatives).flatMap(sortsIn)) if (!isName(sort)) recorded.add(sort);
  const agreed = (recorded.size > 0 ? [] : clauses).flatMap(({ sorts, members }) =>
    sorts.filter((_, register) => members.filter(({ args }) => args.includes(register)).length > 1),
  );
  return [...all.filter((sort) => sort.cyclic && isTree(sort)), ...recorded, ...agreed];
}

/** Whether the marks of a pattern stand in a shape, in their order. */
function hasWordsOf(shape: Shape, pattern: Shape): boolean {
  const marks = shape.form.map((item) => (typeof item === 'string' ? item : ' ')).join('');
  let from = 0;
  return pattern.form.every(
    (word) => typeof word !== 'string' || (from = marks.indexOf(word, from) + word.length) >= word.length,
  );
}
