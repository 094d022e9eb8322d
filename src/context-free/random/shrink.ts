/*
 * Makes a text smaller by its grammar, so that a sentence stays one, and a wrong text keeps its one fault. A branch may
 * give way to one below it, to a shorter production over its own parts, or to the shortest phrase of its kind.
 */
import { tick } from '../../source/meter.js';
import { type Language, type Specimen } from './language.js';
import type { Category } from './syntax.js';
import { areKin, grafted, improvised, shortestOf, spotsOf, type Branch, type Spot } from './tree.js';

/** How many branches below one are tried in its place. */
const MOST_HOISTED = 8;

/**
 * Yields each smaller text to try, and is resumed with whether that still shows what the first did. It yields undefined
 * to pause. It ends when no one change makes the last that did any smaller.
 */
export function* shrink<S>(
  language: Language<S>,
  first: Specimen<S>,
): Generator<Specimen<S> | undefined, void, boolean> {
  const condition = first.fault?.condition;
  const tried = new Set([first.text]);
  let best = first;
  for (let hasShrunk = true; hasShrunk;) {
    hasShrunk = false;
    // The spots before a changed one keep their numbers, so a pass goes on from there.
    for (let at = 0, spots = spotsOf(best.tree); at < spots.length; at++) {
      for (const graft of graftsFor(at, spots, language)) {
        const tree = grafted(spots[at]!, graft);
        const [text, { size }] = [language.write(tree), spotsOf(tree)[0]!];
        const isSmaller = size < best.size || (size === best.size && text.length < best.text.length);
        if (!isSmaller || tried.size === tried.add(text).size) continue;
        const faults = yield* language.faultsOf(text);
        const fault = faults?.[0];
        const isAlike = faults !== undefined && faults.length < 2 && fault?.condition === condition;
        if (!isAlike || !(yield { tree, text, size, fault })) continue;
        [best, spots, hasShrunk] = [{ tree, text, size, fault }, spotsOf(tree), true];
        at--;
        break;
      }
    }
  }
}

/** The smaller first. */
function* graftsFor<S>(at: number, spots: readonly Spot<S>[], language: Language<S>): Generator<Branch<S>, void> {
  const { branch, size, descendants } = spots[at]!;
  const { category } = branch;
  if (size === 0) return;
  const shortest = (own: Category<S>, production = shortestOf(own)[0]!): Branch<S> | undefined =>
    improvised(
      own,
      (each) => (each === own ? production : shortestOf(each)[0]!),
      (leaf) => language.spell(leaf),
    );
  const below = spots.slice(at + 1, at + 1 + descendants);
  tick(spots.length);

  if (size > category.least)
    for (const production of shortestOf(category)) yield* [shortest(category, production) ?? []].flat();
  // A name must be one that the text has already.
  const twins = spots.filter((each) => each.branch.category === category && each.size < size).sort(bySize);
  yield* twins.slice(0, 2).map((each) => each.branch);
  yield* halving(below.filter((each) => areKin(each.branch.category, category)).sort(bySize)).map(
    (each) => each.branch,
  );

  for (const production of category.productions) {
    if (production === branch.production || production.isLeaf || production.least >= size) continue;
    const parts = below.filter(({ branch }) => production.members.includes(branch.category));
    // Its own children come before what is deeper.
    parts.sort((a, b) => Number(b.parent === spots[at]) - Number(a.parent === spots[at]));
    const children = production.members.map((member) => {
      const found = parts.findIndex((part) => part.branch.category === member);
      return found < 0 ? shortest(member) : parts.splice(found, 1)[0]!.branch;
    });
    if (children.every((child) => child !== undefined)) yield { category, production, children, text: '' };
  }
}

const bySize = <S>(a: Spot<S>, b: Spot<S>): number => a.size - b.size;

/** Of a long list: the first, the one in the middle, the one in the middle of the rest, and so on, and the last few. */
function halving<T>(items: readonly T[]): T[] {
  const some: T[] = [];
  for (let left = items.length; left > 0; left = left > MOST_HOISTED ? left >> 1 : left - 1)
    some.push(items.at(-left)!);
  return some;
}
