/* Derivations by the productions alone. They have no values, so their branches can be moved about. */
import { tick } from '../../source/meter.js';
import { terminalsIn, type Category, type Production } from './syntax.js';

export interface Branch<S> {
  readonly category: Category<S>;
  readonly production: Production<S>;
  /** One for each member. */
  readonly children: Branch<S>[];
  /** Of a leaf. */
  text: string;
}

/** A branch where it stands. One branch may stand in two places of a tree. */
export interface Spot<S> {
  readonly branch: Branch<S>;
  readonly parent: Spot<S> | undefined;
  readonly member: number;
  /** Its terminals, and the number of spots below it. */
  size: number;
  descendants: number;
}

/** Each is followed by those below it, in the order of the text. */
export function spotsOf<S>(root: Branch<S>): Spot<S>[] {
  const spotOf = (branch: Branch<S>, parent: Spot<S> | undefined, member: number): Spot<S> => {
    return { branch, parent, member, size: terminalsIn(branch.production), descendants: 0 };
  };
  const spots: Spot<S>[] = [];
  for (const stack = [spotOf(root, undefined, 0)]; stack.length > 0; tick()) {
    const spot = stack.pop()!;
    const { children } = spot.branch;
    spots.push(spot);
    for (let at = children.length; at-- > 0;) stack.push(spotOf(children[at]!, spot, at));
  }
  for (const { parent, size, descendants } of spots.toReversed()) {
    if (parent === undefined) break;
    parent.size += size;
    parent.descendants += 1 + descendants;
  }
  return spots;
}

/** The member, as its author wrote it, that a spot stands for. The root has none. */
export const siteOf = <S>({ parent, member }: Spot<S>): object | undefined => parent?.branch.production.sites[member];

/** A new tree, with another branch at a spot. */
export function grafted<S>(spot: Spot<S>, graft: Branch<S>): Branch<S> {
  for (; spot.parent !== undefined; spot = spot.parent, tick()) {
    const { branch } = spot.parent;
    graft = { ...branch, children: branch.children.with(spot.member, graft) };
  }
  return graft;
}

/** Whether two categories are one, or are one notion with other values, as `int value` and `bool value` are. */
export function areKin<S>(one: Category<S>, other: Category<S>): boolean {
  return (
    one === other ||
    one.productions.some((mine) => other.productions.some(({ alternative }) => alternative === mine.alternative))
  );
}

/** Shortest trees seldom have more nodes. One that does is going round a circle that makes no text. */
const MOST_NODES = 200;

/** A tree that heeds no condition. `choose` gives the production of each node. Undefined if it grows too large. */
export function improvised<S>(
  root: Category<S>,
  choose: (category: Category<S>) => Production<S>,
  spell: (leaf: Production<S>) => string | undefined,
): Branch<S> | undefined {
  const top: Branch<S>[] = [];
  const open: [Category<S>, Branch<S>[]][] = [[root, top]];
  for (const [category, siblings] of open) {
    const production = choose(category);
    const text = production.isLeaf ? spell(production) : '';
    if (text === undefined || open.length > MOST_NODES) return undefined;
    const children: Branch<S>[] = [];
    siblings.push({ category, production, children, text });
    for (const member of production.members) open.push([member, children]);
  }
  return top[0];
}

export const shortestOf = <S>({ productions, least }: Category<S>): Production<S>[] =>
  productions.filter((production) => production.least === least);
