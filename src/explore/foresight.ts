/* Blind alleys that a search for sentences never enters, because the rules were ruled out before it began. */
import type { Clause } from '../solve/clause.js';
import type { Goal } from '../solve/goal.js';
import { silentReading } from '../solve/stepper.js';
import { valueAt } from '../solve/values.js';
import { Variable, resolve, type Solid } from '../unify/term.js';
import { failureOf, type Failure } from './reasons.js';
import { tentatively } from './sandbox.js';
import type { Tree } from './tree.js';

/** An unknown is given its values in turn if it has no more than these. */
const FEW_VALUES = 6;

/** For a goal that has just been made: each rule that never ends, and each value of an unknown for which no rule fits. */
export function* foresee(tree: Tree, goal: Goal): Generator<{ failure: Failure; clause?: Clause }, void> {
  const { stepper } = tree;
  const { store } = stepper;
  const { readings } = goal.phrase!;
  const node = tree.nodeOf(goal)!;
  const anyFits = (ways: typeof readings): boolean =>
    tentatively(store, () => ways.some((way) => stepper.fits(goal, way))) ?? true;
  if (!anyFits(readings)) return;
  const known = new Set(readings.map(({ link }) => link.clause));
  for (const link of goal.procedure.links) {
    if (known.has(link.clause) || !anyFits([silentReading(link)])) continue;
    known.add(link.clause);
    yield { failure: failureOf(tree, node), clause: link.clause };
  }
  for (const unknown of goal.args.map(resolve)) {
    if (!(unknown instanceof Variable) || !unknown.sort.language?.finite || unknown.sort.symbols) continue;
    const values: Solid[] = [];
    for (let value; values.length <= FEW_VALUES && (value = valueAt(unknown.sort, values.length, store));)
      values.push(value);
    for (const value of values.length > FEW_VALUES ? [] : values) {
      const failure = tentatively(store, () =>
        store.unify(unknown, value) && !anyFits(readings) ? failureOf(tree, node) : undefined,
      );
      if (failure) yield { failure };
    }
  }
}
