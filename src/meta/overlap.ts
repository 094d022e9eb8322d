import { tick } from '../source/meter.js';
import type { Node, Subset } from './envelope.js';

/** What can happen when two automata read the same marks, one at least, until either ends. */
export interface Overlap {
  readonly bothEnd: boolean;
  /** Where the second can be, with more to read, when the first ends. */
  readonly secondGoesOn: Subset | undefined;
  readonly firstGoesOn: Subset | undefined;
}

/** Node numbers stay far below this, so that two of them make one exact number. */
const PAIR = 2 ** 26;

const overlaps = new WeakMap<Subset, Map<Subset, Overlap>>();
const crossings = new WeakMap<Subset, Map<Subset, ReadonlySet<Subset> | undefined>>();

function remembered<T>(
  table: WeakMap<Subset, Map<Subset, T>>,
  first: Subset,
  second: Subset,
  find: (a: Subset, b: Subset) => T,
): T {
  let row = table.get(first);
  if (row === undefined) table.set(first, (row = new Map()));
  if (!row.has(second)) row.set(second, find(first, second));
  return row.get(second)!;
}

export function overlap(first: Subset, second: Subset): Overlap {
  return remembered(overlaps, first, second, findOverlap);
}

function findOverlap(first: Subset, second: Subset): Overlap {
  const pending: Node[] = first.nodes.flatMap((a) => second.nodes.flatMap((b) => [a, b]));
  const seen = new Set<number>();
  const [firstRest, secondRest] = [new Set<Node>(), new Set<Node>()];
  let bothEnd = false;
  while (pending.length > 0) {
    const [secondMoves, firstMoves] = [pending.pop()!.moves, pending.pop()!.moves];
    for (const mark of (firstMoves.size < secondMoves.size ? firstMoves : secondMoves).keys()) {
      const [firstTargets, secondTargets] = [firstMoves.get(mark), secondMoves.get(mark)];
      if (firstTargets === undefined || secondTargets === undefined) continue;
      for (const a of firstTargets) {
        for (const b of secondTargets) {
          tick();
          const pair = a.id * PAIR + b.id;
          if (seen.has(pair)) continue;
          seen.add(pair);
          pending.push(a, b);
          bothEnd ||= a.accepts && b.accepts;
          if (a.accepts && b.moves.size > 0) secondRest.add(b);
          if (b.accepts && a.moves.size > 0) firstRest.add(a);
        }
      }
    }
  }
  return { bothEnd, firstGoesOn: first.envelope.subset(firstRest), secondGoesOn: second.envelope.subset(secondRest) };
}

const LARGEST_CROSSING = 20_000;

/**
 * Every state that `from` reaches by a protonotion that `start` accepts. Undefined if some protonotion leads nowhere,
 * or if it is too much work to tell.
 */
export function crossing(from: Subset, start: Subset): ReadonlySet<Subset> | undefined {
  return remembered(crossings, from, start, findCrossing);
}

function findCrossing(from: Subset, start: Subset): ReadonlySet<Subset> | undefined {
  const pending = start.nodes.map((node) => ({ state: from, node }));
  const seen = new Set<number>();
  const reached = new Set<Subset>();
  for (const { state, node } of pending) {
    if (node.accepts) reached.add(state);
    for (const [mark, targets] of node.moves) {
      tick(targets.length);
      const next = state.step(mark);
      if (next === undefined || seen.size > LARGEST_CROSSING) return undefined;
      for (const target of targets) {
        const pair = next.id * PAIR + target.id;
        if (!seen.has(pair)) pending.push({ state: next, node: target });
        seen.add(pair);
      }
    }
  }
  return reached;
}
