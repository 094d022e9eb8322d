/*
 * Texts with the right syntax and just one fault. Each is a sentence with one branch changed, and the parser says what
 * that has broken. Which change at which member breaks which condition is learned on the way, and the changes that
 * lead to conditions with few texts so far are made most often.
 */
import type { Random } from '../../source/random.js';
import { anyOf, weighted } from './chance.js';
import { conditionOf, type Fault, type Language, type Pausing, type Specimen } from './language.js';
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

/** How many changes are tried on one sentence. */
const CHANGES_EACH = 10;
/** What a change that has not been tried is worth, beside one that always breaks a condition that has its share. */
const CURIOSITY = 0.1;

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
  private *spoil({ tree, text: right }: Specimen<S>): Pausing<Specimen<S> | undefined> {
    const { language, random } = this;
    const spots = spotsOf(tree);
    const moves = [...groupsOf(spots, siteOf)].flatMap(([site, some]) =>
      CHANGES.flatMap((change) => {
        const places = change === 'repeat' || change === 'drop' ? some.filter((spot) => restOf(spot) >= 0) : some;
        // A change to a large branch mostly makes several faults.
        const sizes = places.map(({ size }) => 1 / (1 + size));
        return places.length > 0 ? { change, places, sizes, record: this.recordOf(site, change) } : [];
      }),
    );
    for (let left = CHANGES_EACH; left > 0; left--, yield) {
      const worths = moves.map(({ record }) => this.worthOf(record));
      const { change, places, sizes, record } = moves[weighted(worths, random)]!;
      const spot = places[weighted(sizes, random)]!;
      const graft = this.graftFor(spot, change, spots);
      const mutant = graft && grafted(spot, graft);
      const text = mutant && language.write(mutant);
      record.tries++;
      this.misses++;
      if (text === undefined || text === right || this.seen.has(text)) continue;
      const [fault, another] = (yield* language.faultsOf(text)) ?? [];
      if (fault === undefined || another !== undefined) continue;
      const condition = `${conditionOf(fault, text)} ${isStranger(fault, text)}`;
      const count = this.given.get(condition) ?? 0;
      record.hits.set(condition, (record.hits.get(condition) ?? 0) + 1);
      if (count > this.share * (1 + this.misses / CHANGES_EACH)) continue;
      this.given.set(condition, count + 1);
      this.seen.add(text);
      [this.total, this.misses] = [this.total + 1, 0];
      return { tree: mutant!, text, size: spotsOf(mutant!)[0]!.size, fault };
    }
    return undefined;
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

  private worthOf({ tries, hits }: Record): number {
    let worth = CURIOSITY / (1 + tries);
    for (const [condition, count] of hits) worth += count * ((1 + this.share) / (1 + this.given.get(condition)!)) ** 4;
    return worth / (1 + tries);
  }

  private graftFor(spot: Spot<S>, change: Change, spots: readonly Spot<S>[]): Branch<S> | undefined {
    const { language, random } = this;
    const { branch } = spot;
    if (change === 'drop') return branch.children[restOf(spot)];
    if (change === 'repeat') return { ...branch, children: branch.children.with(restOf(spot), branch) };
    const kin = this.kinOf(branch.category);
    if (change === 'borrow') {
      const donors = spots.filter((each) => kin.has(each.branch.category) && each.branch !== branch);
      const likeness = donors.map(({ size }) => 1 / (1 + Math.abs(size - spot.size)));
      return donors[weighted(likeness, random)]?.branch;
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

/** Whether the guilty word stands nowhere else. One look-up fails both for an unknown name and for one of the wrong kind. */
function isStranger({ rejection: { excerpt, caret } }: Fault, text: string): boolean {
  const wordsIn = (text: string): string[] => text.match(/[\p{L}\p{N}_$]+/gu) ?? [];
  const [guilty] = wordsIn([...excerpt].slice(caret).join(''));
  return wordsIn(text).filter((word) => word === guilty).length === 1;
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
