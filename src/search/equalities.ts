/*
 * A grammar such as the ALGOL 68 Report compares notions by predicates that go letter by letter, and given unknowns
 * those would spell them out blindly. So a head with two metanotions of one language is tried on a few protonotions.
 * If it behaves as an equality, the search first takes its two sides to be the same. The predicate must still be
 * derived, and its other solutions are left to an oblique branch, so a wrong guess loses nothing.
 */
import { isGround, keyOf, termOf, type Term } from './unify/term.js';
import { Branch } from './branch.js';
import type { Goal } from './goal.js';
import type { Link } from './link.js';
import type { Head } from './program.js';
import { holding, type Substitution } from './template.js';
import type { Way } from './ways.js';

/** How many steps it takes to derive the goals of a branch. Infinity if that is not done within `most`. */
export type Prover = (branch: Branch, most: number) => number;

/** What a goal most likely says: that two slots of a head are equal. */
export interface Equality {
  readonly link: Link;
  readonly twins: Twins;
  /** Whether their language nests. The predicate may then well be an equivalence, which holds for other pairs too. */
  readonly nests: boolean;
}

type Twins = readonly [number, number];

/** The head's other metanotions may have this many values, as `WHETHER` has two. */
const MOST_SETTINGS = 4;

const MOST_STEPS = { flat: 500, nested: 10_000 };

/** A predicate that is quicker than this on its simplest case is left to itself once one side is known. */
const LABORIOUS = 200;

const twinsByHead = new WeakMap<Head, Twins | undefined>();

/** For each setting of a head, the steps that it takes on equal sides. Infinity if it is no equality. */
const efforts = new WeakMap<Head, Map<string, number>>();

export function twinsOf(head: Head): Twins | undefined {
  if (!twinsByHead.has(head)) {
    const languageOf = (slot: number) => head.slots[slot]!.language;
    const slots = head.template.filter((item) => typeof item === 'number');
    const wide = slots.filter((slot) => !languageOf(slot).finite);
    const [first, second] = wide.map(languageOf);
    const areTwins =
      new Set(wide).size === 2 &&
      wide.length === 2 &&
      first === second &&
      !first!.progression &&
      head.productions.length === 1 &&
      slots.every((slot) => wide.includes(slot) || (languageOf(slot).few?.length ?? Infinity) <= MOST_SETTINGS);
    twinsByHead.set(head, areTwins ? [wide[0]!, wide[1]!] : undefined);
  }
  return twinsByHead.get(head);
}

/** Only a predicate with unknowns is one. The store is left as it was. */
export function equalityOf(branch: Branch, goal: Goal, ways: readonly Way[], prover: Prover): Equality | undefined {
  const [way, other] = ways.filter(({ fits }) => fits > 0);
  const twins = goal.silent && way?.fits === 1 && other === undefined ? twinsOf(way.link.head) : undefined;
  if (twins === undefined || isGround(branch.termOf(goal))) return undefined;
  const { store } = branch;
  const { link } = way!;
  const { head } = link;
  const mark = store.mark();
  const values = branch.meet(goal, link)?.map((value) => store.resolve([value!]));
  store.undoTo(mark);
  const setting = values?.map((value, slot): Term => (twins.includes(slot) ? [] : value));
  if (!setting?.every(isGround)) return undefined;

  const { syntax, nonterminal } = head.slots[twins[0]]!.language;
  const equality = { link, twins, nests: !syntax.families[nonterminal]!.linear };
  const known = efforts.get(head) ?? efforts.set(head, new Map()).get(head)!;
  const key = setting.map((value) => keyOf(value)).join();
  if (!known.has(key)) known.set(key, effortOf(branch, equality, setting, prover));
  const effort = known.get(key)!;
  const hasKnownSide = twins.some((slot) => isGround(values![slot]!));
  return effort === Infinity || (hasKnownSide && effort < LABORIOUS) ? undefined : equality;
}

function effortOf(outer: Branch, { link, twins, nests }: Equality, setting: readonly Term[], prover: Prover): number {
  const { slots, productions } = link.head;
  const [a, b, c] = slots[twins[0]]!.language.protonotions();
  const stepsFor = (...sides: (typeof a)[]): number => {
    const values: Substitution = setting.map((value, slot) =>
      holding(slots[slot]!, twins.includes(slot) ? termOf(sides[twins.indexOf(slot)]!) : value),
    );
    const branch = new Branch(outer.program, false, outer.references);
    branch.schedule(productions[0]!.sites.map((site) => branch.goalAt(site, values, true)));
    return prover(branch, nests ? MOST_STEPS.nested : MOST_STEPS.flat);
  };
  // To see that an equivalence fails would take too long.
  if (nests) return stepsFor(a, a);
  const steps = stepsFor(b, b);
  return steps < Infinity && Math.min(stepsFor(a, b), stepsFor(b, a), stepsFor(b, c)) === Infinity ? steps : Infinity;
}

/** False if the sides differ, and then the caller must undo. */
export function unifySides(branch: Branch, goal: Goal, { link, twins: [left, right] }: Equality): boolean {
  const values = branch.meet(goal, link);
  return values !== undefined && branch.store.unify([values[left]!], [values[right]!]);
}
