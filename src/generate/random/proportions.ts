/*
 * How to spend terminals. `spare` is always a number of terminals beyond the fewest that are needed. These are
 * estimates from the skeleton: a wrong one costs a sentence of the wrong size, never a wrong sentence.
 */
import { stronglyConnected } from '../../context-free/components.js';
import type { Clause } from '../../solve/clause.js';
import type { Phrase, Reading } from '../../solve/goal.js';
import { tick } from '../../source/meter.js';
import { memberAt } from './neighbours.js';

/** How many phrases below a member are looked at. */
const HORIZON = 200;
/** An alternative that can fill only one part in this many of its share falls far short. */
const FAR = 8;

const partsOf = ({ parts }: Reading): Phrase[] => parts.filter((part) => part !== undefined);

/** A member's claim on the spare terminals, beside those of the other members of its alternative. */
export function appetite(phrase: Phrase, spare: number): number {
  if (isBounded(phrase)) return Math.min(1, (familyOf(phrase).most - phrase.least) / Math.max(1, spare));
  // So a list of n terminals has about √n items, of about √n each.
  return richness(phrase) ** 1.5 * (continuesList(phrase) ? Math.sqrt(Math.max(1, spare)) : 1);
}

/** How well a reading suits a phrase: 1 if it neither needs more than is spare nor would be stretched by it. */
export function suitability(phrase: Phrase, reading: Reading, spare: number): number {
  const parts = partsOf(reading);
  const needed = reading.least - phrase.least;
  const comfortable = parts.reduce((sum, part) => sum + comfort(part, phrase, spare), needed);
  let stretch = Math.max(1, (1 + spare) / (1 + comfortable));
  // To nest deeply looks odd, but to end far too soon loses the size.
  if (parts.every(isBounded)) stretch *= Math.max(1, stretch / FAR);
  // With nothing to spare recursion must die out, even where it adds no terminal.
  const recursions = spare < 1 ? parts.filter((part) => familyOf(part) === familyOf(phrase)).length : 0;
  const excess = Math.max(0, needed - Math.max(0, spare)) + recursions;
  return Math.max(Number.MIN_VALUE, (2 + Math.max(0, -spare)) ** -excess / stretch ** 2);
}

/** The spare terminals that a member takes without looking odd. */
function comfort(part: Phrase, whole: Phrase, spare: number): number {
  if (isBounded(part)) return familyOf(part).most - part.least;
  if (!continuesList(part)) return richness(part);
  return familyOf(part) === familyOf(whole) ? Infinity : richness(part) * Math.sqrt(Math.max(1, spare));
}

/** Phrases that can make each other. */
interface Family {
  /** A bound on the terminals of each. */
  readonly most: number;
}

const families = new WeakMap<Phrase, Family>();

function familyOf(root: Phrase): Family {
  if (families.has(root)) return families.get(root)!;
  const phrases = [...reach(root, partsOf, Infinity).add(root)].filter((phrase) => !families.has(phrase));
  const numbers = new Map(phrases.map((phrase, number) => [phrase, number]));
  const calls = phrases.map(({ readings }) => readings.flatMap(partsOf).flatMap((part) => numbers.get(part) ?? []));
  // The family's own members have no bound yet, so recursion makes them all unbounded.
  const mostOf = (reading: Reading): number =>
    partsOf(reading).reduce((sum, part) => sum + (families.get(part)?.most ?? Infinity), reading.link.clause.terminals);
  for (const members of stronglyConnected(calls)) {
    const family = { most: phrases[members[0]!]!.readings.reduce((most, each) => Math.max(most, mostOf(each)), 0) };
    for (const member of members) families.set(phrases[member]!, family);
  }
  return families.get(root)!;
}

const isBounded = (phrase: Phrase): boolean => familyOf(phrase).most < Infinity;

/** The number of unbounded alternatives at or below a member: one for a name, dozens for a statement. */
const richness = remembered((phrase): number => {
  const unbounded = new Set<Clause>();
  for (const { readings } of reach(phrase, partsOf, HORIZON).add(phrase))
    for (const reading of readings) if (!partsOf(reading).every(isBounded)) unbounded.add(reading.link.clause);
  return unbounded.size;
});

/** Whether a member is left- or right-recursive: the rest of a list, as opposed to something nested. */
const continuesList = remembered((phrase): boolean =>
  ([0, -1] as const).some((end) => {
    const corner = (reading: Reading): Phrase[] => [memberAt(reading, end)].filter((each) => typeof each === 'object');
    return reach(phrase, corner, HORIZON).has(phrase);
  }),
);

/** The phrases that one or more steps lead to, or about the nearest `most` of them. */
function reach(from: Phrase, follow: (reading: Reading) => readonly Phrase[], most: number): Set<Phrase> {
  const reached = new Set(from.readings.flatMap(follow));
  for (const { readings } of reached) {
    if (reached.size > most) break;
    tick(readings.length);
    for (const part of readings.flatMap(follow)) reached.add(part);
  }
  return reached;
}

function remembered<T>(compute: (phrase: Phrase) => T): (phrase: Phrase) => T {
  const known = new WeakMap<Phrase, T>();
  return (phrase) => {
    if (!known.has(phrase)) known.set(phrase, compute(phrase));
    return known.get(phrase)!;
  };
}
