import { bit, members } from '../../context-free/grammar.js';
import { tick } from '../../source/meter.js';
import { type Nonterminal, type Production, occurrenceAt, slotOf } from '../model/grammar.js';
import { occurrenceNames } from '../model/print.js';

/** By attribute, or by slot: the set of those that it needs. */
export type Needs = readonly bigint[];

export function noNeeds({ attributes }: Nonterminal): bigint[] {
  return attributes.map(() => 0n);
}

/** The dependency graph of a production, with a graph laid over some of its nonterminals. */
export function augmented(production: Production, overlay: (position: number) => Needs | undefined): bigint[] {
  const needs = production.definitions.map((rule) =>
    (rule?.reads ?? []).reduce((set, read) => set | bit(slotOf(production, read)), 0n),
  );
  production.symbols.forEach((_, position) => {
    const offset = production.offsets[position]!;
    overlay(position)?.forEach((set, attribute) => (needs[offset + attribute]! |= set << BigInt(offset)));
  });
  return needs;
}

/** Warshall's algorithm. */
export function transitive(needs: Needs): bigint[] {
  const closed = [...needs];
  for (let via = 0; via < closed.length; via++) {
    const mask = bit(via);
    if (closed[via] === 0n) continue;
    tick(closed.length);
    for (let slot = 0; slot < closed.length; slot++) if (closed[slot]! & mask) closed[slot]! |= closed[via]!;
  }
  return closed;
}

/** What a closed graph says of one position: of its inherited attributes, or else of its synthesized ones. */
export function project(closed: Needs, production: Production, position: number, inherited: boolean): bigint[] {
  const { attributes } = production.symbols[position]!;
  const offset = production.offsets[position]!;
  const others = attributes.reduce((set, one, index) => (one.inherited === inherited ? set : set | bit(index)), 0n);
  return attributes.map((one, index) =>
    one.inherited === inherited ? (closed[offset + index]! >> BigInt(offset)) & others : 0n,
  );
}

export function includes(larger: Needs, smaller: Needs): boolean {
  return smaller.every((set, index) => (set & larger[index]!) === set);
}

export function union(a: Needs, b: Needs): bigint[] {
  return a.map((set, index) => set | b[index]!);
}

/** A shortest cycle through the first vertex that is on any. Each member is needed by the next. */
export function cycleIn(needs: Needs, closed: Needs = transitive(needs)): number[] | undefined {
  const first = closed.findIndex((set, index) => set & bit(index));
  if (first < 0) return undefined;
  const neededBy = new Map<number, number>();
  const queue = [first];
  for (const vertex of queue) {
    for (const needed of members(needs[vertex]!)) {
      if (!neededBy.has(needed)) queue.push(needed);
      neededBy.set(needed, neededBy.get(needed) ?? vertex);
    }
  }
  const cycle = [first];
  for (let vertex = neededBy.get(first)!; vertex !== first; vertex = neededBy.get(vertex)!) cycle.push(vertex);
  return cycle;
}

/** A cycle among the slots of a production. */
export interface Cycle {
  readonly production: Production;
  readonly slots: readonly number[];
}

export function showCycle({ production, slots }: Cycle): string {
  const nameOf = occurrenceNames(production);
  return [...slots, slots[0]!].map((slot) => nameOf(occurrenceAt(production, slot))).join(' → ');
}
