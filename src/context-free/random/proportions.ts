/*
 * How to spend terminals. `spare` is always a number of terminals beyond the fewest that are needed. These are
 * estimates from the syntax: a wrong one costs a sentence of the wrong size, never a wrong sentence.
 */
import { tick } from '../../source/meter.js';
import { mostOf, type Category, type Production } from './syntax.js';

/** How many categories below a member are looked at. */
const HORIZON = 200;
const BRACKETS = 0.25;

/** A member's claim on the spare terminals, beside those of the other members of its production. */
export function claimOf<S>(member: Category<S>, whole: Category<S>, spare: number): number {
  if (member.most < Infinity) return Math.min(1, (member.most - member.least) / spare);
  const { richness } = traitsOf(member);
  if (!isRest(member, whole)) return richness;
  // So n terminals make about √n statements; or ∛n methods, each with ∛n statements.
  const depth = Math.max(2, member.depth);
  return richness * Math.max(1, (spare ** (1 / depth) * 2) / depth);
}

/**
 * How well a production suits its category: 1 if it neither needs more than is spare nor would be stretched by it.
 * `isElastic`: what it leaves unspent goes to the rest of a list.
 */
export function suitability<S>(
  category: Category<S>,
  production: Production<S>,
  spare: number,
  isElastic: boolean,
): number {
  const needed = production.least - category.least;
  let comfortable = needed;
  let recursions = 0;
  for (const member of production.members) {
    comfortable += comfort(member, category, spare);
    if (member.family === category.family) recursions++;
  }
  const stretch = Math.max(1, (1 + spare) / (1 + comfortable));
  // With nothing to spare recursion must die out, even where it adds no terminal.
  const excess = Math.max(0, needed - spare) + (spare < 1 && comfortable > needed ? recursions : 0);
  // To nest deeply looks odd, but to end far too soon loses the size.
  const strain = mostOf(production) < Infinity ? stretch * stretch * stretch : stretch * stretch;
  // Brackets round a phrase add nothing but length.
  const { body, members } = production;
  const isBracket = recursions === 1 && members.length === 1 && body[0] !== members[0] && body.at(-1) !== members[0];
  return (
    ((isBracket ? BRACKETS : 1) * (excess > 0 ? 2 ** -Math.min(excess, HORIZON) : 1)) /
    (isElastic ? Math.sqrt(strain) : strain)
  );
}

/** Whether a member is the rest of a list that the whole is a part of. */
export function isRest<S>(member: Category<S>, whole: Category<S>): boolean {
  return member.family === whole.family && member.most === Infinity && traitsOf(member).isList;
}

/** The spare terminals that a member takes without looking odd. */
function comfort<S>(member: Category<S>, whole: Category<S>, spare: number): number {
  if (member.most < Infinity) return member.most - member.least;
  const { richness, isList } = traitsOf(member);
  if (!isList) return richness;
  return member.family === whole.family ? Infinity : richness * Math.max(1, spare) ** (1 / 4);
}

interface Traits {
  /** The number of unbounded alternatives at or below it: one for a list of names, dozens for a statement. */
  readonly richness: number;
  /** Whether it is left- or right-recursive: the rest of a list, as opposed to something nested. */
  readonly isList: boolean;
}

const traits = new WeakMap<object, Traits>();

function traitsOf<S>(category: Category<S>): Traits {
  let known = traits.get(category);
  if (known === undefined) {
    const unbounded = [...reach(category, ({ members }) => members).add(category)]
      .flatMap(({ productions }) => productions)
      .filter((production) => mostOf(production) === Infinity);
    const recursAt = (end: number): boolean =>
      reach(category, ({ body }) => [body.at(end)].filter((each) => typeof each === 'object')).has(category);
    const richness = new Set(unbounded.map(({ alternative }) => alternative)).size;
    traits.set(category, (known = { richness, isList: recursAt(0) || recursAt(-1) }));
  }
  return known;
}

/** The categories that one or more steps lead to, or the nearest of them. */
function reach<S>(from: Category<S>, follow: (production: Production<S>) => readonly Category<S>[]): Set<Category<S>> {
  const reached = new Set(from.productions.flatMap(follow));
  for (const { productions } of reached) {
    if (reached.size > HORIZON) break;
    tick(productions.length);
    for (const member of productions.flatMap(follow)) reached.add(member);
  }
  return reached;
}
