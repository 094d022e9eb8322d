/* Unification. It draws whatever needs no choice; an equation that leaves one waits. */
import { tick } from '../source/meter.js';
import { Bindings, partsOf, type Registers } from './bindings.js';
import { solveCounts, type Pair } from './counts.js';
import type { Equation } from './equation.js';
import { ifInReach } from './inclusion.js';
import { isTree } from './kinds.js';
import { matchPrefix, matchText } from './matching.js';
import type { Plan } from './plan.js';
import { areEqual, belongs, lengthOfSolid, piecesOf } from './solid.js';
import { Splits } from './splits.js';
import type { Sort } from './sort.js';
import { Blueprint, Compound, Tally, Variable, resolve, type Shape, type Template, type Term } from './term.js';

/** How many plans one call follows. An equation such as `a W = W b` would go on for ever. */
const FUEL = 256;
/** How many of those may unfold a metarule against other unknowns. */
const UNFOLDINGS = 2;
/**
 * Such unfolding makes ever new shapes, and so has no end of plans. A search pays for each when it first uses it,
 * whether or not the plan had to be made, so that a limit on steps bounds them too: so many ticks for every few slots.
 */
const PRICE = 10_000;
/** A plan for more slots than this burns more, as shapes that grow cost ever more to plan. */
const FEW_SLOTS = 8;
/** Ways are tried out, to see if just one is left, unless there are more than this. */
const MOST_TRIED = 32;

export class Store extends Bindings {
  /** The equations that `unify` has left, for the caller to take. */
  waiting: Equation[] = [];
  /** Whether an equation has failed because a type would have had to contain itself. */
  metRecursion = false;
  /** Whether a value of a sort may contain itself. Such an equation then waits. */
  mayRecur: (sort: Sort) => boolean = () => false;
  private readonly stack: Term[] = [];
  private readonly unfolded = new Set<Plan>();
  private fuel = 0;
  private unfoldings = 0;
  private trying = false;
  private readonly splits = new Splits(this, () => new Store(this.planner));

  /** False if there is no solution. The caller then undoes what was bound. */
  unify(one: Term, other: Term): boolean {
    this.stack.length = 0;
    this.trying = false;
    this.fuel = FUEL;
    this.unfoldings = UNFOLDINGS;
    this.stack.push(one, other);
    return this.drain(0);
  }

  unifyAll(pairs: readonly Pair[]): boolean {
    return pairs.every(([one, other]) => this.unify(one, other));
  }

  /** Whether a term is seen at a glance to fit no instance of a template. */
  clashes(template: Template, term: Term): boolean {
    if (typeof template === 'number') return false;
    const value = resolve(term);
    if (!(value instanceof Compound)) return false;
    if (!(template instanceof Blueprint) && value.solid) return !areEqual(template, value);
    return this.planner.areApart(template.shape, value.shape);
  }

  takeWaiting(): readonly Equation[] {
    const { waiting } = this;
    if (waiting.length === 0) return NO_EQUATIONS;
    this.waiting = [];
    return waiting;
  }

  /** Whether nothing bounds the unfolding of an equation: no side is ground, and it is not one between counts. */
  isBlind(left: Term, right: Term): boolean {
    return !(left.shape.mark && right.shape.mark) && !this.solidOf(left) && !this.solidOf(right);
  }

  private drain(base: number): boolean {
    const { stack } = this;
    while (stack.length > base) {
      tick();
      const [other, one] = [resolve(stack.pop()!), resolve(stack.pop()!)];
      if (one === other) continue;
      const isFirst = !(other instanceof Variable) || (one instanceof Variable && one.born > other.born);
      if (isFirst ? this.step(one, other) : this.step(other, one)) continue;
      stack.length = base;
      return false;
    }
    return true;
  }

  /** If either is a variable, the first is, and is the younger. */
  private step(one: Term, other: Term): boolean {
    const { planner } = this;
    if (one instanceof Variable) {
      if (planner.isWithin(one.sort, other.shape)) return this.assign(one, other);
      if (other instanceof Variable) {
        if (planner.isWithin(other.sort, one.shape)) return this.assign(other, one);
      } else {
        const solid = this.solidOf(other);
        const fits = solid && !other.shape.literal && ifInReach(() => belongs(solid, one.sort));
        // `belongs` reads only the name of a knot.
        if (fits === false && !solid!.isInfinite) return false;
        if (fits) return this.assign(one, one.sort.mark ? this.tally(one.sort.mark, lengthOfSolid(solid)) : solid);
      }
    } else if (one.solid && other.solid) return areEqual(one.solid, other.solid);

    const [left, right] = [one.shape, other.shape];
    const mark = left.mark ?? right.mark;
    if (mark !== undefined && isRunOf(mark, left) && isRunOf(mark, right))
      return this.choose(one, other, solveCounts(one, other, mark, this), true);
    const splits = this.splits.waysOf(one, other) ?? this.splits.waysOf(other, one);
    if (splits) return this.choose(one, other, splits, false);
    const [literal, pattern] = left.literal ? [left, other] : [right, one];
    if (literal.literal && literal.size > 0) {
      const ways = matchText(pattern, literal.literal, this);
      if (ways) return this.choose(one, other, ways, false);
    }
    return this.follow(planner.plan(left, right), one, other);
  }

  private follow(plan: Plan, one: Term, other: Term): boolean {
    const { ways, open } = plan;
    if (ways?.length === 0) return false;
    this.fuel -= Math.max(one.shape.sorts.length + other.shape.sorts.length - FEW_SLOTS, 0) ** 2;
    if (open === undefined && ways?.length === 1 && !(one instanceof Variable) && --this.fuel >= 0) {
      // Most plans leave no choice.
      const [{ sorts, equations }, registers] = [ways[0]!, slotsOf(one).concat(slotsOf(other))];
      for (let at = equations.length; at-- > 0;)
        this.push(this.build(equations[at]![0], registers, sorts), this.build(equations[at]![1], registers, sorts));
      return true;
    }
    const narrower = ways?.length !== 1 && one instanceof Variable && other instanceof Compound && this.retyped(other);
    if (narrower) return this.push(one, narrower);
    const slots = [...slotsOf(one), ...slotsOf(other)];
    if (open !== undefined || ways?.length !== 1) {
      // The marks themselves show where a metanotion ends that may be any word, and spare a guess at a metarule.
      const isGuess = open !== undefined && !(resolve(slots[open]!) instanceof Compound);
      for (const [pattern, ground] of [
        [one, other],
        [other, one],
      ] as const) {
        const solid = (isGuess || pattern.shape.sorts.some((sort) => sort.wide)) && this.solidOf(ground);
        if (solid && this.solidOf(pattern)) return areEqual(solid, pattern.solid!);
        const matches = solid && matchText(pattern, solid, this);
        if (matches) return this.choose(one, other, matches, false);
      }
    }
    if (open !== undefined) {
      const [value, count] = [resolve(slots[open]!), slotsOf(one).length];
      if (value.solid?.isInfinite) {
        // It can be opened for ever, and a metanotion that can hold any word could end at any depth of it.
        const isWide = [one, other].some(({ shape }) => shape.sorts.some(({ wide }) => wide));
        this.fuel -= isWide ? FUEL : 1;
        if (this.fuel < 0) return this.wait({ left: one, right: other, ways: undefined, endless: true });
      }
      if (value instanceof Compound || value.shape.sorts[0] !== [...one.shape.sorts, ...other.shape.sorts][open]) {
        if (open < count) return this.push(this.opened(one as Compound, open), other);
        return this.push(one, this.opened(other as Compound, open - count));
      }
    }
    const narrowed = open === undefined ? [one, other].find((side) => side instanceof Variable) : resolve(slots[open]!);
    const endless = narrowed instanceof Variable && narrowed.sort.cyclic;
    if (endless) {
      const isLeft = this.trying && this.isBlind(one, other);
      if (!this.unfolded.has(plan) && (!isLeft || slots.length > FEW_SLOTS)) {
        this.unfolded.add(plan);
        for (let paid = 0; paid < slots.length; paid += FEW_SLOTS) tick(PRICE);
      }
      if (isLeft) return true;
      // Before a metarule is guessed, the marks that are known may leave few values, or none.
      const prefixes = matchPrefix(one, other, this) ?? matchPrefix(other, one, this);
      if (prefixes) return this.choose(one, other, prefixes, false);
    }
    if (ways === undefined) return this.wait({ left: one, right: other, ways, endless: true });
    const pairs = ways.map(({ sorts, equations }) => {
      const registers: Registers = ways.length === 1 ? slots : [...slots];
      return equations.map(([a, b]): Pair => [this.build(a, registers, sorts), this.build(b, registers, sorts)]);
    });
    return this.choose(one, other, pairs, endless);
  }

  private choose(left: Term, right: Term, ways: readonly (readonly Pair[])[], endless: boolean): boolean {
    if (ways.length > 1 && ways.length <= MOST_TRIED && !this.trying) ways = ways.filter((way) => this.mayHold(way));
    if (ways.length === 0) return false;
    if (ways.length > 1 || --this.fuel < 0 || (endless && this.isBlind(left, right) && --this.unfoldings < 0))
      return this.wait({ left, right, ways, endless });
    const [way] = ways as [Pair[]];
    for (let at = way.length; at-- > 0;) this.stack.push(way[at]![0], way[at]![1]);
    return true;
  }

  private mayHold(way: readonly Pair[]): boolean {
    const [mark, base, fuel] = [this.mark(), this.stack.length, this.fuel];
    for (let at = way.length; at-- > 0;) this.stack.push(way[at]![0], way[at]![1]);
    this.trying = true;
    const holds = this.drain(base);
    this.trying = false;
    this.fuel = fuel;
    this.undoTo(mark);
    return holds;
  }

  private wait(equation: Equation): true {
    if (this.trying) return true;
    this.waiting.push(equation);
    const { left, right } = equation;
    if (left instanceof Variable && right instanceof Compound && left.equals === undefined) {
      left.equals = right;
      this.onUndo(() => (left.equals = undefined));
    }
    return true;
  }

  private push(one: Term, other: Term): true {
    this.stack.push(one, other);
    return true;
  }

  private assign(variable: Variable, value: Term): boolean {
    if (!this.occurs(variable, value)) {
      this.bind(variable, value);
      return true;
    }
    const { mark } = value.shape;
    if (mark !== undefined && variable.sort.mark === mark)
      return this.choose(variable, value, solveCounts(variable, value, mark, this), true);
    const mayRecur = this.mayRecur(variable.sort);
    // A notion is no longer than itself, so all else in the value is empty.
    this.metRecursion ||= isTree(variable.sort) && !mayRecur;
    let met = false;
    const height = this.stack.length;
    for (const piece of piecesOf(value)) {
      if (typeof piece === 'string' && mayRecur) {
        this.stack.length = height;
        return this.wait({ left: variable, right: value, ways: undefined, endless: true, isCycle: true });
      }
      if (typeof piece === 'string' || (piece instanceof Tally && piece.count !== 0)) return false;
      for (const part of piece instanceof Tally ? partsOf(piece) : [piece]) {
        if (part === variable && !met) met = true;
        else this.push(part, this.planner.shapes.empty);
      }
    }
    return true;
  }
}

const NO_EQUATIONS: readonly Equation[] = [];

const isRunOf = (mark: string, shape: Shape): boolean => shape.mark === mark || shape.form.length === 0;

const slotsOf = (term: Term): readonly Term[] => (term instanceof Compound ? term.args : [term]);
