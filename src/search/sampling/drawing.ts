import { OutOfReach } from '../../meta/out-of-reach.js';
import { isGround, variablesOf, type List, type Variable } from '../unify/term.js';
import type { Branch, BranchMark, Opening } from '../branch.js';
import { Goal } from '../goal.js';
import { evidentEquation, waysOf, type Way } from '../ways.js';
import { Choices, type Shortcut } from './choices.js';
import { Conditions } from './conditions.js';
import { guesses } from './guessing.js';
import { cutsOf, likelyWays, valuesOf, type Move } from './moves.js';
import { Precedence } from './precedence.js';
import { appetite, suitability, surplus } from './proportions.js';
import type { Random } from './random.js';
import type { Role } from './sketch.js';
import { Witnesses } from './witnesses.js';

/**
 * For grammars on which the usual order fails. `shuffled` takes the members of an alternative in any order, and
 * `eager` picks one of a predicate's ways at once, where the usual style lists its solutions or waits.
 */
export const STYLES = ['usual', 'shuffled', 'eager'] as const;
export type Style = (typeof STYLES)[number];

export interface Plan {
  /** The terminals to aim at, and the most to put up with beyond the fewest. */
  readonly aim: number;
  readonly most: number;
  /** How far beyond its share a member may go by choice. Else one with no end would nest brackets for ever. */
  readonly overdraft: number;
  readonly style: Style;
}

/** A goal that may make text. */
interface Part {
  readonly goal: Goal;
  readonly role: Role;
  /** Those it had when its rule was applied. */
  readonly variables: readonly Variable[];
}

/** The members of one alternative that are still to make text. */
interface Siblings {
  readonly parts: readonly Part[];
  /** What `terminals` should be when they are done. What one leaves unspent passes to the next. */
  readonly quota: number;
  /** The depth of the choices when their rule was applied. */
  readonly depth: number;
}

/**
 * Draws derivations at random. Text is made depth first. A predicate goes on as soon as it can without guessing, so it
 * picks a declared name before that name is spelled; else it waits for the text, and in the end for a `Solver`.
 */
export class Drawing {
  readonly root: Goal;
  /** The goal that was looked at last. */
  focus: Goal;
  /** The terminals so far, and the fewest that the agenda will add. */
  terminals = 0;
  private readonly start: BranchMark;
  private readonly conditions: Conditions;
  private readonly precedence: Precedence;
  private readonly witnesses: Witnesses;
  private choices: Choices;
  private agenda: List<Siblings | Shortcut> = undefined;
  /** A terminal whose spelling may still hold unknowns. */
  private unspelled: Goal | undefined;

  constructor(
    readonly branch: Branch,
    private readonly role: Role,
    private readonly random: Random,
    induction: boolean,
  ) {
    this.focus = this.root = branch.goalAt(role.site, [], false);
    this.start = this.branch.mark();
    this.conditions = new Conditions(this.branch, induction);
    this.precedence = new Precedence(this.branch);
    this.witnesses = new Witnesses(random);
    this.choices = new Choices(random);
  }

  /** Yields at each step, and may be dropped at any. Once `drawn`, the branch holds a derivation until the next draw. */
  *draw(plan: Plan): Generator<void, 'drawn' | 'stuck' | 'too long'> {
    const { branch } = this;
    try {
      let going = this.reset(plan.aim);
      for (const most = this.terminals + plan.most; ; yield) {
        if (!going) {
          const move = this.choices.retreat();
          if (move === undefined) return 'stuck';
          going = move.make();
          continue;
        }
        if (this.terminals > most) return 'too long';
        const work = this.unspelled === undefined ? branch.next() : undefined;
        if (work instanceof Goal) going = yield* this.test(work, plan.style);
        else if (work !== undefined) going = this.open(work);
        else if (this.unspelled !== undefined) going = this.spell(this.unspelled);
        else {
          const siblings = this.nextSiblings();
          if (siblings !== undefined) going = this.produce(siblings, plan);
          else if ((going = yield* this.conditions.solve())) return 'drawn';
        }
      }
    } catch (error) {
      if (error instanceof OutOfReach) return 'stuck';
      throw error;
    }
  }

  /** False if the rules plainly produce nothing. */
  private reset(quota: number): boolean {
    const { branch, root, role } = this;
    branch.undoTo(this.start);
    this.choices = new Choices(this.random);
    this.agenda = this.unspelled = undefined;
    this.terminals = role.fewest;
    if (root.silent) branch.schedule([root]);
    else this.agenda = { first: { parts: [{ goal: root, role, variables: [] }], quota, depth: 0 }, rest: undefined };
    return this.terminals < Infinity;
  }

  private nextSiblings(): Siblings | undefined {
    while (this.agenda !== undefined) {
      const { first } = this.agenda;
      this.agenda = this.agenda.rest;
      if ('parts' in first) return first;
      first.open = false;
    }
    return undefined;
  }

  /** Takes a step towards the text of one of the siblings, and gives it a share of their terminals. */
  private produce({ parts, quota, depth }: Siblings, { overdraft, style }: Plan): boolean {
    const { random, choices } = this;
    const at = style === 'shuffled' ? random.below(parts.length) : this.precedence.first(parts.map(({ goal }) => goal));
    const part = parts[at]!;
    const { goal, role, variables } = part;
    const others = parts.toSpliced(at, 1);
    if (others.length > 0) this.agenda = { first: { parts: others, quota, depth }, rest: this.agenda };
    if (depth < choices.depth && variables.every(({ value }) => value === undefined))
      this.agenda = { first: choices.shortcutTo(depth), rest: this.agenda };
    this.focus = goal;

    let spare = quota - this.terminals;
    if (spare > 0 && others.length > 0) {
      const own = appetite(role, spare) * random.exponential();
      spare *= own / others.reduce((sum, other) => sum + appetite(other.role, spare), own) || 0;
    }
    const share = this.terminals + spare;
    const ways = likelyWays(waysOf(this.branch, goal)).filter(({ production }) => surplus(role, production) < Infinity);
    const least = ways.reduce((least, { production }) => Math.min(least, surplus(role, production)), Infinity);
    const moves = ways.flatMap((way): Move | [] => {
      if (spare < -overdraft && surplus(role, way.production) > least) return [];
      const weight = suitability(role, way.production, spare);
      return { weight, make: () => this.write(part, way, share) };
    });
    return this.choose(moves);
  }

  /** Applies a rule to a part, and puts the members that make text on the agenda. */
  private write({ goal, role }: Part, way: Way, quota: number): boolean {
    const { production } = way;
    const members = this.apply(goal, way)?.filter((member) => !member.silent);
    if (members === undefined) return false;
    const roles = role.alternatives.get(production)!;
    const parts = members.map((member, at) => ({
      goal: member,
      role: roles[at]!,
      variables: members.length === 1 ? [] : [...variablesOf(this.branch.termOf(member))],
    }));
    if (parts.length > 0) this.agenda = { first: { parts, quota, depth: this.choices.depth }, rest: this.agenda };
    if (production.head.rule === undefined) this.unspelled = goal;
    this.terminals += surplus(role, production);
    return true;
  }

  /** Takes a predicate as far as it goes without guessing. */
  private *test(goal: Goal, style: Style): Generator<void, boolean> {
    const { branch } = this;
    this.focus = goal;
    if (isGround(branch.termOf(goal))) return yield* this.conditions.decide(goal);
    const ways = waysOf(branch, goal);
    if (ways.length === 0) return false;
    const aligned = ways.filter((way) => way.fits > 0);
    if ((style === 'eager' ? aligned.length > 0 : aligned.length === 1) && !guesses(branch, goal, aligned))
      return this.choose(aligned.map((way) => ({ weight: way.fits, make: () => !!this.apply(goal, way) })));
    const solutions = yield* this.conditions.movesFor(goal);
    if (solutions !== undefined) return this.choose(solutions);
    branch.wait(goal, ways, false);
    return true;
  }

  /** A head that has met its goal in several ways is cut before the members start. */
  private open(opening: Opening): boolean {
    const { branch } = this;
    const equation = evidentEquation(branch.store, opening.unification);
    branch.schedule(equation === undefined ? opening.goals : [opening]);
    return equation === undefined || this.choose(cutsOf(branch.store, equation));
  }

  private spell(terminal: Goal): boolean {
    const [variable] = variablesOf(this.branch.termOf(terminal));
    if (variable !== undefined) return this.choose(valuesOf(this.branch.store, variable, this.random));
    this.unspelled = undefined;
    return true;
  }

  private choose(moves: readonly Move[]): boolean {
    if (moves.length <= 1) return moves[0]?.make() ?? false;
    const { branch, agenda, unspelled, terminals } = this;
    const mark = branch.mark();
    return this.choices.choose(moves, () => {
      branch.undoTo(mark);
      [this.agenda, this.unspelled, this.terminals] = [agenda, unspelled, terminals];
    });
  }

  /** Replaces a goal by its members, and schedules the predicates among them. */
  private apply(goal: Goal, { link, production }: Way): readonly Goal[] | undefined {
    const { branch } = this;
    const { store } = branch;
    const { held } = store;
    const values = branch.meet(goal, link);
    if (values === undefined || this.witnesses.doubt(store.held, held)) return undefined;
    const { goals } = branch.expand(goal, production, values);
    const predicates = goals.filter((member) => member.silent);
    branch.schedule(store.held === held ? predicates : [{ unification: store.unification, goals: predicates }]);
    return goals;
  }
}
