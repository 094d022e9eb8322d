/* A few sentences that between them use each alternative, under each member that can lead to it. */
import { tick } from '../../source/meter.js';
import type { Random } from '../../source/random.js';
import { weighted } from './chance.js';
import { TRIES } from './experience.js';
import type { Guide, Place } from './growth.js';
import type { Language, Sentence, Specimen } from './language.js';
import { isRest } from './proportions.js';
import { Sampler } from './sampler.js';
import { categoriesOf, type Category, type Production } from './syntax.js';
import { siteOf, spotsOf } from './tree.js';

/** An alternative under a member. Those of the start are under none. */
export interface Target<S> {
  readonly production: Production<S>;
  readonly parent: Production<S> | undefined;
  readonly site: object | undefined;
}

/** At each of a few sizes, the targets are aimed at until so many rounds in a row have hit none. */
const BARREN_ROUNDS = 6;

export class Cover<S, T extends Sentence> {
  covered = 0;
  /** Those that are not covered yet, by site and alternative. */
  private readonly open = new Map<object | undefined, Map<object, Target<S>>>();
  private readonly categories: readonly Category<S>[];
  private readonly callers = new Map<Category<S>, Category<S>[]>();

  constructor(
    private readonly language: Language<S, T>,
    private readonly size: number,
    private readonly random: Random,
  ) {
    const add = (target: Target<S>): void => {
      const { site, production } = target;
      if (!this.open.has(site)) this.open.set(site, new Map());
      if (!production.isLeaf) this.open.get(site)!.set(production.alternative, target);
    };
    this.categories = categoriesOf(language.start);
    for (const category of this.categories) this.callers.set(category, []);
    for (const production of language.start.productions) add({ production, parent: undefined, site: undefined });
    for (const category of this.categories) {
      for (const parent of category.productions) {
        parent.members.forEach((own, member) => {
          const site = parent.sites[member];
          this.callers.get(own)!.push(category);
          tick(own.productions.length);
          for (const production of own.productions)
            if (!this.isOpen(site, production) && language.mayLead(parent, member, production))
              add({ production, parent, site });
        });
      }
    }
  }

  get missing(): Target<S>[] {
    return [...this.open.values()].flatMap((targets) => [...targets.values()]);
  }

  /** It yields undefined to pause. */
  *specimens(): Generator<(Specimen<S> & T) | undefined, void> {
    for (const times of [1, 3, 9]) {
      const sampler = new Sampler(this.language, this.size * times, this.random);
      for (let barren = 0; barren < BARREN_ROUNDS; barren++) {
        // The deepest come first, as the way to them covers others.
        for (const target of this.missing.reverse()) {
          if (!this.isOpen(target.site, target.production)) continue;
          const drawn = yield* sampler.draw(this.guideTo(target));
          const isNew = drawn !== undefined && this.takes(drawn);
          if (isNew) barren = -1;
          yield isNew ? drawn : undefined;
        }
      }
    }
  }

  private isOpen(site: object | undefined, { alternative }: Production<S>): boolean {
    return this.open.get(site)?.has(alternative) === true;
  }

  /** False if it covers nothing new. */
  private takes({ tree }: Specimen<S>): boolean {
    const before = this.covered;
    for (const spot of spotsOf(tree))
      if (this.open.get(siteOf(spot))?.delete(spot.branch.production.alternative)) this.covered++;
    return this.covered > before;
  }

  private guideTo({ site, production: { alternative } }: Target<S>): Guide<S> {
    const isGoal = (own: object | undefined, { productions }: Category<S>): boolean =>
      own === site && productions.some((each) => each.alternative === alternative);
    const hasGoal = ({ members, sites }: Production<S>): boolean => members.some((each, at) => isGoal(sites[at], each));
    const distances = new Map(
      this.categories.filter((each) => each.productions.some(hasGoal)).map((each) => [each, 1]),
    );
    for (const [category, distance] of distances) {
      tick();
      for (const caller of this.callers.get(category)!) if (!distances.has(caller)) distances.set(caller, distance + 1);
    }
    // The shortest way may lack a declaration, or have the wrong type. So longer ones are only less likely.
    const pullsOf = ({ category, spare }: Place<S>, { body, members, sites }: Production<S>): number[] =>
      members.map((each, at) => {
        if (isGoal(sites[at], each)) return 1;
        // The end of a list has the most declarations before it.
        const isLater = at === members.length - 1 && body.length > 1 && each === body.at(-1) && isRest(each, category);
        return 2 ** -(distances.get(each) ?? Infinity) * (isLater ? 1 + spare : 1);
      });
    return {
      weigh: (place, production, weight) => {
        if (!place.isAimed) return this.isOpen(place.site, production) ? weight * TRIES : weight;
        if (isGoal(place.site, place.category)) return Number(production.alternative === alternative);
        return Math.sqrt(weight) * Math.max(0, ...pullsOf(place, production));
      },
      heir: (place, production) =>
        isGoal(place.site, place.category) ? -1 : weighted(pullsOf(place, production), this.random),
    };
  }
}
