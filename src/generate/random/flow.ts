/* Which way values flow through a phrase. Declarations give a list its shape, and statements only hand it on. */
import { isTerminal } from '../../solve/clause.js';
import type { Goal, Phrase, Reading } from '../../solve/goal.js';
import { tick } from '../../source/meter.js';
import { isName, spineOf } from '../../unify/kinds.js';
import type { Sort } from '../../unify/sort.js';
import { Blueprint, type Shape, type Template, type Variable } from '../../unify/term.js';

const environments = new WeakMap<Shape, readonly number[]>();

/** The slots in which things are looked up: they hold lists, and could not themselves be looked up in another slot. */
export function environmentsOf(shape: Shape): readonly number[] {
  let slots = environments.get(shape);
  if (slots === undefined) {
    const isEnvironment = ({ plus }: Sort): boolean =>
      [...partsOf(plus)].some(isList) &&
      !shape.sorts.some((other) => partsOf(other).has(plus) && !partsOf(plus).has(other.plus));
    environments.set(shape, (slots = shape.sorts.flatMap((sort, slot) => (isEnvironment(sort) ? slot : []))));
  }
  return slots;
}

/** A list may grow from a first item of its own, as a stack does from its bottom. */
const isList = (sort: Sort): boolean =>
  sort.mark === undefined && (sort.elements !== undefined || sort.alternatives.some(([first]) => first === sort));

/** Whether an unknown leaves the outline of a value of some sort open, and not only a name or a type in it. */
export const isGap = ({ sort }: Variable, whole?: Sort): boolean =>
  spineOf(sort).length > 0 || sort.plus === whole?.plus;

const parts = new WeakMap<Sort, Set<Sort>>();

/** A sort, and those that its metarules lead to. */
function partsOf(sort: Sort): ReadonlySet<Sort> {
  if (parts.has(sort)) return parts.get(sort)!;
  const found = new Set([sort.plus]);
  for (const { alternatives } of found)
    for (const item of alternatives.flat()) if (typeof item !== 'string') found.add(item.plus);
  parts.set(sort, found);
  return found;
}

/** The slots of a phrase, by what its text does with them. */
export interface Flow {
  /** Those whose values it can decide something of. */
  readonly shaped: readonly number[];
  /** The environments that it only reads. */
  readonly read: readonly number[];
  /** The names that it spells, if it does nothing else. */
  readonly names: readonly number[];
}

const flows = new WeakMap<Phrase, Flow>();

export function flowOf({ phrase, shape }: Goal): Flow {
  let flow = flows.get(phrase!);
  if (flow === undefined) {
    const { sorts } = shape;
    const shaped = [...sorts.keys()].filter((slot) => isShapedBelow(phrase!, slot));
    const read = environmentsOf(shape).filter((slot) => !shaped.includes(slot));
    const isSpelling = read.length === 0 && sorts.every((sort) => isName(sort) || sort.language?.finite);
    flows.set(
      phrase!,
      (flow = { shaped, read, names: isSpelling ? shaped.filter((slot) => isName(sorts[slot]!)) : [] }),
    );
  }
  return flow;
}

function isShapedBelow(root: Phrase, first: number): boolean {
  const seen = new Map([[root, new Set([first])]]);
  const queue: [Phrase, number][] = [[root, first]];
  for (const [phrase, slot] of queue) {
    for (const reading of phrase.readings) {
      tick();
      const { link, parts } = reading;
      const input = link.inputs[slot]!;
      if (typeof input !== 'number' || isFixed(input, reading)) return true;
      for (const { args, member } of link.calls) {
        const [part, at] = [parts[member], args.indexOf(input)];
        if (part === undefined || at < 0 || seen.get(part)?.has(at)) continue;
        seen.set(part, (seen.get(part) ?? new Set<number>()).add(at));
        queue.push([part, at]);
      }
    }
  }
  return false;
}

function isFixed(register: number, { link }: Reading): boolean {
  const holds = (template: Template): boolean =>
    template === register || (template instanceof Blueprint && template.args.some(holds));
  return isTerminal(link.clause) || link.equations.some((sides) => sides.some(holds));
}
