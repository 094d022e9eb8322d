import { reduceBalance } from './balance.js';
import { equation, membership, termsOf, type Constraint } from './constraint.js';
import { reduceEquation } from './equation.js';
import { reduceMembership } from './membership.js';
import { resolve, resolveSum } from './resolve.js';
import {
  variablesOf,
  type Counter,
  type List,
  type Sum,
  type Term,
  type Unknown,
  type Variable,
  type Watcher,
} from './term.js';
import { Trail } from './trail.js';

/** The substitution so far, and the constraints that wait because they have many solutions. */
export class Store {
  readonly trail: Trail = new Trail();
  /** Newest first, among them some that no longer wait. Setting it aside hides them from a subproblem. */
  held: List<Constraint> = undefined;
  /** Watchers other than constraints that bindings have woken. Whoever set them takes them from here. */
  woken: List<Watcher> = undefined;
  /** The constraint that failed last. Its terms mean what they say until the trail is undone. */
  clash: Constraint | undefined = undefined;
  /** Numbers the unifications, so that an equation can be traced to the one that left it. */
  unification = 0;
  /** A measure of the effort spent on constraints that is the same in every run. */
  work = 0;
  private readonly agenda: Constraint[] = [];

  resolve(term: Term): Term {
    return resolve(term, this.trail);
  }

  resolveSum(sum: Sum): Sum {
    return resolveSum(sum, this.trail);
  }

  /** Nothing follows from it before `propagate`. */
  post(constraint: Constraint): void {
    this.agenda.push(constraint);
  }

  equate(left: Term, right: Term): void {
    this.post(equation(left, right, this.unification));
  }

  /** Draws every conclusion that needs no choice. False if the constraints contradict each other. */
  propagate(): boolean {
    for (let next = this.agenda.pop(); next !== undefined; next = this.agenda.pop()) {
      const holds =
        next.kind === 'balance'
          ? reduceBalance(this, next)
          : next.kind === 'equation'
            ? reduceEquation(this, next)
            : reduceMembership(this, next);
      if (holds) continue;
      this.clash = next;
      return false;
    }
    return true;
  }

  unify(left: Term, right: Term): boolean {
    this.equate(left, right);
    return this.propagate();
  }

  /** Gives an unknown a value, which must turn out to belong to its language unless that is `known`. */
  bind(unknown: Unknown, value: Term, known = false): void {
    this.trail.assign(unknown, value);
    this.wake(unknown);
    if (!known) this.post(membership(value, unknown));
  }

  /** The value must not be able to fall below zero. */
  bindCounter(counter: Counter, value: Sum): void {
    this.trail.assign(counter, value);
    this.wake(counter);
  }

  /** Keeps a resolved constraint until one of its variables gets a value. */
  hold(constraint: Constraint): void {
    const variables = new Set<Variable>();
    for (const term of termsOf(constraint)) variablesOf(term, variables);
    this.watch(constraint, variables);
    let rest = this.held;
    while (rest?.first.waiting === false) rest = rest.rest;
    this.held = { first: constraint, rest };
  }

  watch(watcher: Watcher, variables: Iterable<Variable>): void {
    watcher.waiting = true;
    for (const variable of variables) {
      const before = variable.watchers;
      variable.watchers = { first: watcher, rest: before };
      this.trail.onUndo(() => (variable.watchers = before));
    }
  }

  /** Ends a watcher's wait. */
  release(watcher: Watcher): void {
    watcher.waiting = false;
    this.trail.onUndo(() => (watcher.waiting = true));
  }

  /** The constraints that wait, newest first. */
  waiting(): Constraint[] {
    const constraints = stillWaiting(this.held);
    this.held = listOf(constraints);
    return constraints;
  }

  /** Whether a constraint waits that did not when `held` was current. */
  holdsMoreThan(held: List<Constraint>): boolean {
    return stillWaiting(this.held).length > stillWaiting(held).length;
  }

  mark(): Mark {
    return { trail: this.trail.mark, held: this.held, woken: this.woken };
  }

  undoTo(mark: Mark): void {
    this.trail.undoTo(mark.trail);
    this.held = mark.held;
    this.woken = mark.woken;
    if (this.agenda.length > 0) this.agenda.length = 0;
  }

  private wake(variable: Variable): void {
    for (let link = variable.watchers; link !== undefined; link = link.rest) {
      const watcher = link.first;
      if (!watcher.waiting) continue;
      this.release(watcher);
      if ('kind' in watcher) this.post(watcher as Constraint);
      else this.woken = { first: watcher, rest: this.woken };
    }
  }
}

export interface Mark {
  readonly trail: number;
  readonly held: List<Constraint>;
  readonly woken: List<Watcher>;
}

export function stillWaiting<T extends Watcher>(list: List<T>): T[] {
  const waiting: T[] = [];
  for (let link = list; link !== undefined; link = link.rest) if (link.first.waiting) waiting.push(link.first);
  return waiting;
}

export function listOf<T>(items: readonly T[], rest?: List<T>): List<T> {
  for (let at = items.length - 1; at >= 0; at--) rest = { first: items[at]!, rest };
  return rest;
}
