/*
 * Texts with the right syntax and just one fault. Each is a sentence with one branch changed, and the parser says what
 * that has broken. Which change at which member breaks which condition is learned on the way, and the changes that
 * lead to conditions with few texts so far are made most often.
 */
import type { Random } from '../../source/random.js';
import { anyOf, weighted } from './chance.js';
import { type Language, type Pausing, type Specimen } from './language.js';
import { PATIENCE, Sampler } from './sampler.js';
import { categoriesOf, type Category } from './syntax.js';
import { areKin, grafted, improvised, shortestOf, siteOf, spotsOf, type Branch, type Spot } from './tree.js';

/** A branch from elsewhere in the tree; a new one; and a list with an item twice, or without one. */
const CHANGES = ['borrow', 'invent', 'repeat', 'drop'] as const;

type Change = (typeof CHANGES)[number];

/** What one change at one member has led to. */
interface Record {
  tries: number;
  /** By condition. */
  readonly hits: Map<string, number>;
}

interface Move<S> {
  readonly change: Change;
  readonly places: readonly Spot<S>[];
  readonly chances: readonly number[];
  readonly record: Record;
}

interface Mutant<S> extends Specimen<S> {
  readonly condition: string;
}

/** How many changes are tried on one sentence, for the conditions that are known. */
const CHANGES_EACH = 10;

/** A move that has broken something may break more. */
function curiosityAbout<S>({ chances, record }: Move<S>): number {
  return (chances.at(-1)! * (1 + record.hits.size)) / (1 + record.tries) ** 2;
}

export class Saboteur<S> {
  private readonly records = new Map<object | undefined, Map<Change, Record>>();
  /** By condition: how many texts have broken it. */
  private readonly given = new Map<string, number>();
  private total = 0;
  /** The changes since the last that gave a text. */
  private misses = 0;
  private readonly seen = new Set<string>();
  private readonly kin = new Map<Category<S>, Set<Category<S>>>();

  constructor(
    private readonly language: Language<S>,
    private readonly random: Random,
  ) {}

  /** It yields undefined to pause, and ends when so many changes have broken nothing that no more is likely to. */
  *specimens(size: number): Generator<Specimen<S> | undefined, void> {
    for (const specimen of new Sampler(this.language, size, this.random).specimens(true)) {
      yield specimen && (yield* this.spoil(specimen));
      if (this.misses > PATIENCE * (2 + this.given.size)) return;
    }
  }

  /** Undefined if a few changes give no new text whose condition is due. */
  private *spoil({ tree, text }: Specimen<S>): Pausing<Specimen<S> | undefined> {
    const { given, random } = this;
    const spots = spotsOf(tree);
    const moves = [...groupsOf(spots, siteOf)].flatMap(([site, some]) =>
      CHANGES.flatMap((change): Move<S> | [] => {
        const places = change === 'repeat' || change === 'drop' ? some.filter((spot) => restOf(spot) >= 0) : some;
        // A change to a large branch mostly makes several faults. A list is changed only by one item.
        const chances = places.map(({ size }) => 1 / (1 + (change === 'repeat' || change === 'drop' ? 1 : size)));
        return places.length > 0 ? { change, places, chances, record: this.recordOf(site, change) } : [];
      }),
    );
    // Conditions that have not been met are sought first, and most keenly at the start.
    const explorations = Math.ceil(CHANGES_EACH / Math.sqrt(1 + this.total));
    const tried = new Set([text]);
    const countOf = ({ condition }: Mutant<S>): number => given.get(condition) ?? 0;
    let best: Mutant<S> | undefined;
    for (let tries = 1; tries <= explorations + CHANGES_EACH; tries++, yield) {
      const worths = moves.map((move) => (tries <= explorations ? curiosityAbout(move) : this.worthOf(move)));
      const mutant = yield* this.mutantBy(moves[weighted(worths, random)]!, spots, tried);
      if (mutant && (best === undefined || countOf(mutant) < countOf(best))) best = mutant;
      if (best === undefined || (tries < explorations && countOf(best) > 0)) continue;
      if (countOf(best) > this.share * (1 + this.misses / CHANGES_EACH ** 2)) continue;
      given.set(best.condition, countOf(best) + 1);
      this.seen.add(best.text);
      [this.total, this.misses] = [this.total + 1, 0];
      return best;
    }
    return undefined;
  }

  /** Undefined unless it makes a new text with one fault. */
  private *mutantBy(move: Move<S>, spots: readonly Spot<S>[], tried: Set<string>): Pausing<Mutant<S> | undefined> {
    const { language, given } = this;
    const { change, places, chances, record } = move;
    const spot = places[weighted(chances, this.random)]!;
    const graft = this.graftFor(spot, change, spots);
    const tree = graft && grafted(spot, graft);
    const text = tree && language.write(tree);
    record.tries++;
    this.misses++;
    if (text === undefined || this.seen.has(text) || tried.size === tried.add(text).size) return undefined;
    const [fault, another] = (yield* language.faultsOf(text)) ?? [];
    if (fault === undefined || another !== undefined) return undefined;
    const { condition } = fault;
    record.hits.set(condition, (record.hits.get(condition) ?? 0) + 1);
    given.set(condition, given.get(condition) ?? 0);
    return { tree: tree!, text, size: spotsOf(tree!)[0]!.size, fault, condition };
  }

  /** How many texts each condition would have, if all had as many. */
  private get share(): number {
    return this.total / Math.max(1, this.given.size);
  }

  private recordOf(site: object | undefined, change: Change): Record {
    if (!this.records.has(site))
      this.records.set(site, new Map(CHANGES.map((each) => [each, { tries: 0, hits: new Map() }])));
    return this.records.get(site)!.get(change)!;
  }

  /** Highest for a move that often breaks a condition with less than its share. */
  private worthOf(move: Move<S>): number {
    const { tries, hits } = move.record;
    let worth = curiosityAbout(move) / CHANGES_EACH;
    for (const [condition, count] of hits)
      worth += (count / tries) * ((1 + this.share) / (1 + this.given.get(condition)!)) ** 4;
    return worth;
  }

  private graftFor(spot: Spot<S>, change: Change, spots: readonly Spot<S>[]): Branch<S> | undefined {
    const { language, random } = this;
    const { branch } = spot;
    if (change === 'drop') return branch.children[restOf(spot)];
    if (change === 'repeat') return { ...branch, children: branch.children.with(restOf(spot), branch) };
    const kin = this.kinOf(branch.category);
    if (change === 'borrow') {
      const isDonor = (each: Spot<S>): boolean =>
        each !== spot && kin.has(each.branch.category) && (branch.text === '' || each.branch.text !== branch.text);
      // What stands before it is likely to mean something here, and so to be wrong in a subtler way than an unknown name is.
      const here = spots.indexOf(spot);
      const likeness = spots.map((each, at) =>
        isDonor(each) ? 1 / (1 + Math.abs(each.size - spot.size)) / (at < here ? 1 : 8) : 0,
      );
      return spots[weighted(likeness, random)]?.branch;
    }
    let isTop = true;
    const choose = (category: Category<S>): Branch<S>['production'] => {
      const productions = isTop ? category.productions : shortestOf(category);
      isTop = false;
      return anyOf(productions, random)!;
    };
    return improvised(anyOf([...kin], random)!, choose, (leaf) => language.spell(leaf));
  }

  private kinOf(category: Category<S>): ReadonlySet<Category<S>> {
    if (!this.kin.has(category))
      this.kin.set(category, new Set(categoriesOf(this.language.start).filter((each) => areKin(each, category))));
    return this.kin.get(category)!;
  }
}

/** Of a list: the member that is the rest of it. Else -1. */
function restOf<S>({ branch: { category, children } }: Spot<S>): number {
  return children.findIndex((child) => child.category === category);
}

function groupsOf<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item))!).push(item);
  return groups;
}
