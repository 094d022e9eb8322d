import { Store } from '../unify/store.js';
import type { Shape } from '../unify/term.js';
import { clauseOf } from './clause.js';
import type { Program } from './program.js';

const known = new WeakMap<Shape, boolean>();

/** Whether some `%message` line may fit the goals of a shape. */
export function isWorded(shape: Shape, { grammar, planner }: Program): boolean {
  const fits = (): boolean =>
    grammar.messages.some(({ notion }) =>
      planner.meets(shape.form, clauseOf(new Store(planner), 'query', notion).head.shape.form),
    );
  if (!known.has(shape)) known.set(shape, grammar.messages.length > 0 && planner.recall('worded', [shape], fits));
  return known.get(shape)!;
}
