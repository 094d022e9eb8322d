/* A few sentences that between them use each alternative, under each member that can lead to it. */
import { tick } from '../../source/meter.js';
import type { Random } from '../../source/random.js';
import { weighted } from './chance.js';
import { TRIES, type Guide } from './growth.js';
import type { Language, Sentence, Specimen } from './language.js';
import { Sampler } from './sampler.js';
import { categoriesOf, type Category, type Production } from './syntax.js';
import { siteOf, spotsOf } from './tree.js';

/** An alternative under a member. Those of the start are under none. */
export interface Target<S> {
  readonly production: Production<S>;
  readonly parent: Production<S> | undefined;
  readonly site: object | undefined;
}

/** How many draws aim at one target, at growing sizes. */
const AIMS = 12;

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
    const samplers = [1, 2, 4].map((times) => new Sampler(this.language, this.size * times, this.random));
    // The deepest come first, as the way to them covers others. Each has its turn before any has a second.
    for (let aim = 0; aim < AIMS; aim++) {
      for (const target of this.missing.reverse()) {
        if (!this.isOpen(target.site, target.production)) continue;
        const drawn = yield* samplers[Math.floor((aim / AIMS) * samplers.length)]!.draw(this.guideTo(target));
        yield drawn && this.takes(drawn) ? drawn : undefined;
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
    const pullsOf = ({ members, sites }: Production<S>): number[] =>
      members.map((each, at) => 2 ** -(isGoal(sites[at], each) ? 0 : (distances.get(each) ?? Infinity)));
    return {
      weigh: (place, production, weight) => {
        if (!place.isAimed) return this.isOpen(place.site, production) ? weight * TRIES : weight;
        if (isGoal(place.site, place.category)) return Number(production.alternative === alternative);
        return Math.sqrt(weight) * Math.max(0, ...pullsOf(production));
      },
      heir: (place, production) =>
        isGoal(place.site, place.category) ? -1 : weighted(pullsOf(production), this.random),
    };
  }
}
