/* Which way values flow through a phrase. Declarations give a list its shape, and statements only hand it on. */
import { isTerminal } from '../../solve/clause.js';
import type { Phrase, Reading } from '../../solve/goal.js';
import { tick } from '../../source/meter.js';
import type { Sort } from '../../unify/sort.js';
import { Blueprint, type Shape, type Template } from '../../unify/term.js';

/** Whether a slot is where things are looked up, and not something that could be looked up in another slot. */
export function isEnvironment({ sorts }: Shape, slot: number): boolean {
  const own = sorts[slot]!.plus;
  return !sorts.some((other) => partsOf(other).has(own) && !partsOf(own).has(other.plus));
}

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

const known = new WeakMap<Phrase, Map<number, boolean>>();

/** Whether the text of a phrase can decide something of the value in a slot. */
export function shapes(root: Phrase, slot: number): boolean {
  const own = known.get(root) ?? known.set(root, new Map()).get(root)!;
  if (!own.has(slot)) own.set(slot, isShapedBelow(root, slot));
  return own.get(slot)!;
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
