import { stronglyConnected } from '../../context-free/components.js';
import type { Language } from '../../meta/language.js';
import { OutOfReach } from '../../meta/out-of-reach.js';
import { includes } from '../unify/entailment.js';
import { keyOf, sizeOf, type Term, type Variable } from '../unify/term.js';
import { Branch } from '../branch.js';
import type { Link } from '../link.js';
import type { Production, Site } from '../program.js';
import { holding, type Slot, type Substitution } from '../template.js';
import { evidentEquation } from '../ways.js';
import { cutsOf } from './moves.js';

/** A member that may make text, seen as a nonterminal of a context-free grammar. */
export interface Role {
  readonly site: Site;
  /** The values that are known of its slots. */
  readonly given: ReadonlyMap<number, Term>;
  /** For each alternative that may apply, the roles of its members other than predicates. */
  readonly alternatives: Map<Production, readonly Role[]>;
  /** Bounds on its terminals. */
  fewest: number;
  most: number;
  /** Roles that can produce each other have the same. */
  family: Role | undefined;
}

const MOST_ROLES = 2000;
const LONGEST_ARGUMENT = 200;

/**
 * A context-free likeness of a grammar, for judging sizes. It ignores the values of metanotions, but for those that
 * become whole members, as in `NOTION list: NOTION; ...`: a list of digits and a list of statements are two roles.
 */
export class Sketch {
  private readonly branch: Branch;
  private readonly roles = new Map<string, Role>();
  private readonly memberLanguages: readonly Language[];
  private readonly parameters = new Map<Language, boolean>();

  constructor({ program, references }: Branch) {
    this.branch = new Branch(program, false, references);
    const sites = program.heads.flatMap((head) => head.productions).flatMap((production) => production.sites);
    const languages = sites.flatMap(({ template: [slot, ...rest], production }) =>
      typeof slot === 'number' && rest.length === 0 ? production.head.slots[slot]!.language : [],
    );
    this.memberLanguages = [...new Set(languages)];
  }

  /** Gives the role of the query. A large grammar takes long, so it yields at each step. */
  *make(): Generator<undefined, Role> {
    const root = this.find(this.branch.program.root, []);
    for (const role of this.roles.values()) yield* this.explore(role);
    measure([...this.roles.values()]);
    return root;
  }

  private find(site: Site, values: Substitution): Role {
    const given = new Map<number, Term>();
    const numbers = new Map<Variable, number>();
    let key = `${site.production.id} ${site.member.offset}`;
    for (const slot of this.roles.size < MOST_ROLES ? site.used : []) {
      if (values[slot] === undefined || !this.isParameter(site.production.head.slots[slot]!)) continue;
      const value = this.branch.store.resolve([values[slot]]);
      if (sizeOf(value) === 0 || sizeOf(value) > LONGEST_ARGUMENT) continue;
      given.set(slot, value);
      key += ` ${slot} ${keyOf(value, numbers)}`;
    }
    let role = this.roles.get(key);
    if (role === undefined) {
      role = { site, given, alternatives: new Map(), fewest: Infinity, most: Infinity, family: undefined };
      this.roles.set(key, role);
    }
    return role;
  }

  private isParameter({ language }: Slot): boolean {
    if (!this.parameters.has(language))
      this.parameters.set(
        language,
        this.memberLanguages.some((each) => includes(language, each)),
      );
    return this.parameters.get(language)!;
  }

  private *explore(role: Role): Generator<undefined, void> {
    const { branch } = this;
    const mark = branch.mark();
    for (const link of branch.program.linksOf(role.site)) {
      yield;
      if (!link.possible) continue;
      const passes = role.given.size > 0 || link.head.slots.some((slot) => this.isParameter(slot));
      const values = passes ? this.meet(role, link) : [];
      for (const production of values === undefined ? [] : link.head.productions) {
        if (production.sites.some((site) => !branch.program.linksOf(site).some(({ possible }) => possible))) continue;
        const voiced = production.sites.filter((site) => !branch.references.isSilent(site));
        role.alternatives.set(
          production,
          voiced.map((site) => this.find(site, values!)),
        );
      }
      branch.undoTo(mark);
    }
  }

  /** The head's values, in the first way that it fits. */
  private meet({ site, given }: Role, link: Link): Substitution | undefined {
    const { branch } = this;
    const { store } = branch;
    const known: Substitution = [];
    for (const [slot, value] of given) known[slot] = holding(site.production.head.slots[slot]!, value);
    try {
      const values = branch.meet(branch.goalAt(site, known, true), link);
      while (values !== undefined) {
        const equation = evidentEquation(store, store.unification);
        const mark = store.mark();
        if (equation === undefined) return values;
        if (!cutsOf(store, equation).some(({ make }) => (store.undoTo(mark), make()))) return undefined;
      }
      return undefined;
    } catch (error) {
      if (error instanceof OutOfReach) return [];
      throw error;
    }
  }
}

export function terminalsOf(production: Production, members: readonly Role[], bound: 'fewest' | 'most'): number {
  return members.reduce((sum, member) => sum + member[bound], production.terminals);
}

/** Finds the bounds and the families of the roles. */
function measure(roles: readonly Role[]): void {
  const numbers = new Map(roles.map((role, number) => [role, number]));
  const calls = roles.map((role) => [...role.alternatives.values()].flat().map((each) => numbers.get(each)!));
  for (const component of stronglyConnected(calls)) {
    const family = component.map((number) => roles[number]!).reverse();
    // The family's own members have no bound yet, so recursion makes them all unbounded.
    let most = 0;
    for (const [production, members] of family[0]!.alternatives)
      most = Math.max(most, terminalsOf(production, members, 'most'));
    for (const role of family) [role.most, role.family] = [most, family[0]];
    for (let changed = true; changed;) {
      changed = false;
      for (const role of family) {
        for (const [production, members] of role.alternatives) {
          const fewest = terminalsOf(production, members, 'fewest');
          changed ||= fewest < role.fewest;
          role.fewest = Math.min(role.fewest, fewest);
        }
      }
    }
  }
}
