/* How the values of a goal change from one round of a loop to the next, if only run lengths do. */
import type { Count } from '../notion/count.js';
import type { Renaming } from './unify/renaming.js';
import type { Store } from './unify/store.js';
import { combine, constant, linear, tally } from './unify/sum.js';
import { Counter, Tally, Unknown, isGround, keyOf, type Sum, type Term, type Variable } from './unify/term.js';

/** A value as runs and unknowns, or whole if it is ground and does not change. */
export type Shape = readonly (string | Tally | Unknown)[];

/** What one round takes off a variable: it equals its successor with this much more. */
export interface Shedding {
  readonly successor: Variable;
  /** For an unknown, a run before and after. For a counter, `before.count` alone. */
  readonly before: Tally;
  readonly after: Tally;
}

export interface Drift {
  readonly shapes: readonly Shape[];
  /** How much each item of each shape grows in a round. */
  readonly growths: readonly (readonly Count[])[];
  readonly sheddings: ReadonlyMap<Variable, Shedding>;
}

const NOTHING = new Tally('', 0);

/** `before` are the values when the round began, resolved then, and `after` those of the goal that it led to. */
export function driftOf(store: Store, before: readonly Term[], after: readonly Term[]): Drift | undefined {
  const successors = new Map<Variable, Variable>();
  const follows = (variable: Variable, successor: Variable): boolean =>
    (successors.get(variable) ?? successors.set(variable, successor).get(variable)) === successor;
  const found: Shape[] = [];
  const growths: Count[][] = [];
  for (const [slot, old] of before.entries()) {
    const now = after[slot]!;
    if (isGround(old) && keyOf(old) === keyOf(now)) {
      found.push(old);
      growths.push(old.map(() => 0));
      continue;
    }
    const [from, to] = [runsOf(old), runsOf(now)];
    const growth = from.map((item, at) => growthOf(item, to[at], follows));
    if (from.length !== to.length || growth.includes(undefined)) return undefined;
    found.push(from);
    growths.push(growth as Count[]);
  }
  if (new Set(successors.values()).size < successors.size) return undefined;
  const sheddings = new Map<Variable, Shedding>();
  for (const [variable, successor] of successors) {
    const shedding = sheddingOf(store, variable, successor);
    if (shedding === undefined) return undefined;
    sheddings.set(variable, shedding);
  }
  return { shapes: found, growths, sheddings };
}

function runsOf(term: Term): (Tally | Unknown)[] {
  return term.flatMap((item) =>
    typeof item === 'string'
      ? Array.from(item.matchAll(/(.)\1*/gsu), ([run, mark]) => new Tally(mark!, run.length / mark!.length))
      : item,
  );
}

function growthOf(
  from: Tally | Unknown,
  to: Tally | Unknown | undefined,
  follows: (a: Variable, b: Variable) => boolean,
): Count | undefined {
  if (from instanceof Unknown)
    return to instanceof Unknown && to.language === from.language && follows(from, to) ? 0 : undefined;
  if (!(to instanceof Tally) || to.mark !== from.mark) return undefined;
  const [own, next] = [from, to].map(({ addends }) => addends.filter(({ counter }) => counter.most === undefined));
  if (
    own!.length !== next!.length ||
    !own!.every(({ counter, times }, at) => times === next![at]!.times && follows(counter, next![at]!.counter))
  )
    return undefined;
  const change = combine(withoutVariables(to), withoutVariables(from), -1);
  return change.addends.length === 0 ? change.count : undefined;
}

/** The part of a sum that depends on the round alone. */
function withoutVariables({ count, addends }: Sum): Sum {
  return { count, addends: addends.filter(({ counter }) => counter.most !== undefined) };
}

function sheddingOf(store: Store, variable: Variable, successor: Variable): Shedding | undefined {
  if (variable instanceof Counter) {
    const rest = combine(store.resolveSum(linear(0, variable)), linear(0, successor as Counter), -1);
    return rest.addends.length === 0 ? { successor, before: tally('', rest), after: NOTHING } : undefined;
  }
  const items = runsOf(store.resolve([variable]));
  const at = items.indexOf(successor as Unknown);
  const [before = NOTHING, after = NOTHING] = [items[at - 1], items[at + 1]];
  if (at < 0 || at > 1 || items.length > at + 2 || !isGround([before, after])) return undefined;
  return { successor, before: before as Tally, after: after as Tally };
}

/** The value that equals `last` with what `rounds` rounds shed. */
export function beforeShedding({ before, after }: Shedding, last: Variable, rounds: Sum): Term | Sum {
  const shed = (run: Tally): Sum => combine(constant(0), rounds, run.count);
  if (last instanceof Counter) return combine(linear(0, last), shed(before));
  return [tally(before.mark, shed(before)), last, tally(after.mark, shed(after))].filter(
    (item) => item instanceof Unknown || item.mark !== '',
  );
}

/** The values after `rounds` rounds, with their variables renamed. */
export function valuesAfter({ shapes, growths }: Drift, rounds: Sum, renaming: Renaming): Term[] {
  return shapes.map((shape, slot) =>
    shape.map((item, at) => {
      if (typeof item === 'string') return item;
      return item instanceof Unknown
        ? renaming.of(item)
        : tally(item.mark, combine(renaming.sum(item), rounds, growths[slot]![at]!));
    }),
  );
}
