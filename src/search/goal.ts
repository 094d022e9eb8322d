import type { Count } from '../notion/count.js';
import type { Counter } from './unify/term.js';
import type { Proof } from './certificate.js';
import type { Head, Production, Site } from './program.js';
import type { Substitution } from './template.js';

/** A member of a rule in use, still to be derived. */
export class Goal {
  /** How it was derived, if that is being recorded. For a silent goal it is stale while the goal is open. */
  outcome: Outcome | undefined = undefined;
  /** Whether it has been taken for an equality, and its sides have been unified. */
  equated = false;

  constructor(
    readonly site: Site,
    readonly values: Substitution,
    /** Whether it must vanish. */
    public silent: boolean,
    /** Kept only where outcomes are. */
    readonly parent: Goal | undefined,
    readonly lineage: Lineage,
  ) {}
}

/** What the choices above a goal say of it. */
export interface Lineage {
  /** Some goals above it, the nearest first: those that needed a choice, one for each head. */
  readonly choices: readonly Ancestor[];
  /** Grows with each choice that brought no goal nearer its end. */
  readonly staleness: number;
}

export interface Ancestor extends Pick<Goal, 'site' | 'values' | 'silent'> {
  /** The branch's scope when it was expanded. */
  readonly scope: number;
  readonly head: Head | undefined;
  /** Its size, and the branch's terminals, when it was expanded. */
  readonly size: number;
  readonly terminals: number;
}

const REMEMBERED = 8;

/** The lineage of the members of a goal. Without a head, the goal takes no other's place. */
export function descend(
  { site, values, silent, lineage }: Goal,
  { scope, terminals }: Pick<Ancestor, 'scope' | 'terminals'>,
  head: Head | undefined,
  size: number,
  staleness: number,
): Lineage {
  const others = lineage.choices.filter((choice) => head === undefined || choice.head !== head);
  return {
    choices: [{ site, values, silent, scope, terminals, head, size }, ...others].slice(0, REMEMBERED),
    staleness,
  };
}

export const NO_LINEAGE: Lineage = { choices: [], staleness: 0 };

export type Outcome =
  Expansion | Induction | { readonly kind: 'next' } | { readonly kind: 'proved'; readonly proof: Proof };

export interface Expansion {
  readonly kind: 'expansion';
  readonly production: Production;
  readonly values: Substitution;
  /** One for each of the production's sites. */
  readonly goals: readonly Goal[];
}

/** `body` is derived in terms of `round`, down to a goal whose outcome is `next`. `rest` follows the last round. */
export interface Induction {
  readonly kind: 'induction';
  readonly rounds: Count;
  readonly round: Counter;
  readonly body: Goal;
  readonly rest: Goal;
}
