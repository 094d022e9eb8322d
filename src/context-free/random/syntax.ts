/*
 * What sampling knows of a grammar of either kind: its context-free part, measured in terminals. `S` is whatever a
 * production stands for in its own formalism.
 */
import { tick } from '../../source/meter.js';
import { stronglyConnected } from '../components.js';

/** A nonterminal. */
export class Category<S> {
  /** Only those that lead to some text. */
  productions: Production<S>[] = [];
  /** The fewest and the most terminals that it is given. */
  least: number = Infinity;
  most: number = Infinity;
  /** Categories that can make each other have the same number here. */
  family = -1;
  /** The most recursive families that can stand one inside another, from its own down. */
  depth = 0;
}

export interface Production<S> {
  readonly source: S;
  /** The alternative as its author wrote it. A two-level grammar may have several productions for one. */
  readonly alternative: object;
  /** Quoted terminals and members. */
  readonly body: readonly (Category<S> | string)[];
  readonly members: readonly Category<S>[];
  /** Each member as its author wrote it. */
  readonly sites: readonly object[];
  /** Whether it makes one terminal whose text is chosen, as a token's is. */
  readonly isLeaf: boolean;
  readonly weight: number;
  least: number;
}

export function productionOf<S>(given: Omit<Production<S>, 'members' | 'least'>): Production<S> {
  return { ...given, members: given.body.filter((each) => typeof each !== 'string'), least: Infinity };
}

/** The terminals that a production makes by itself. */
export const terminalsIn = <S>({ body, members, isLeaf }: Production<S>): number =>
  isLeaf ? 1 : body.length - members.length;

/** A name or a numeral that rules spell is given at most so many letters more than it needs. */
const SPARE_LETTERS = 2;

/** Fills in the sizes and families of all that the start leads to, and drops the productions that make no text. */
export function measure<S>(start: Category<S>): void {
  for (const family of familiesOf(start)) findLeast(family);
  const families = familiesOf(start);
  families.forEach((family, number) => family.forEach((category) => (category.family = number)));
  const spellings = new Set<Category<S>[]>();
  for (const family of families) {
    findMost(family);
    if (isSpelling(family)) spellings.add(family);
  }
  // A sentence should grow by its structure, and not by the length of its names, if it has any other way.
  if (families.every((family) => spellings.has(family) || !isRecursive(family))) return;
  for (const family of families) {
    if (spellings.has(family)) {
      for (const category of family) category.most = category.least + SPARE_LETTERS;
      continue;
    }
    findMost(family);
    const members = family.flatMap(({ productions }) => productions.flatMap(({ members }) => members));
    const depth = members.reduce((most, { depth }) => Math.max(most, depth), 0) + Number(isRecursive(family));
    for (const category of family) category.depth = depth;
  }
}

/** The start and all that it leads to, the nearest first. */
export function categoriesOf<S>(start: Category<S>): Category<S>[] {
  const reached = new Set([start]);
  for (const { productions } of reached) {
    tick(productions.length);
    for (const { members } of productions) for (const member of members) reached.add(member);
  }
  return [...reached];
}

/** Each after those that it leads to. */
function familiesOf<S>(start: Category<S>): Category<S>[][] {
  const categories = categoriesOf(start);
  const numbers = new Map(categories.map((category, number) => [category, number]));
  const successors = categories.map(({ productions }) =>
    productions.flatMap(({ members }) => members.map((member) => numbers.get(member)!)),
  );
  return stronglyConnected(successors).map((family) => family.map((number) => categories[number]!));
}

function findLeast<S>(family: readonly Category<S>[]): void {
  for (let changed = true; changed;) {
    changed = false;
    for (const category of family) {
      tick(category.productions.length);
      for (const production of category.productions) {
        production.least = production.members.reduce((sum, { least }) => sum + least, terminalsIn(production));
        changed ||= production.least < category.least;
        category.least = Math.min(category.least, production.least);
      }
    }
  }
  for (const category of family) category.productions = category.productions.filter(({ least }) => least < Infinity);
}

function findMost<S>(family: readonly Category<S>[]): void {
  if (isRecursive(family)) return;
  family[0]!.most = family[0]!.productions.reduce((most, production) => Math.max(most, mostOf(production)), 0);
}

export const mostOf = <S>(production: Production<S>): number =>
  production.members.reduce((sum, { most }) => sum + most, terminalsIn(production));

const isRecursive = <S>([first]: readonly Category<S>[]): boolean =>
  first!.productions.some(({ members }) => members.some(({ family }) => family === first!.family));

/** Whether a family only makes rows of single terminals, as `number: digit; number, digit` does. */
function isSpelling<S>(family: readonly Category<S>[]): boolean {
  const isOwn = (member: Category<S>): boolean => member.family === family[0]!.family;
  const addsOneAtMost = (production: Production<S>): boolean =>
    production.members.filter(isOwn).length <= 1 &&
    production.members.reduce((sum, member) => sum + (isOwn(member) ? 0 : member.most), terminalsIn(production)) <= 1;
  return isRecursive(family) && family.every(({ productions }) => productions.every(addsOneAtMost));
}
