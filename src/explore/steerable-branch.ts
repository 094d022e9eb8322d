import { Branch, type BranchMark } from '../search/branch.js';
import type { Constraint } from '../search/unify/constraint.js';
import { listOf, stillWaiting } from '../search/unify/store.js';
import type { List } from '../search/unify/term.js';

/** A branch that can be taken from its solver at any step, even in the middle of a subproblem. */
export class SteerableBranch extends Branch {
  /** Called as the solver turns to a subproblem. */
  onSetAside: (() => void) | undefined;
  /** What each open subproblem has hidden, innermost first. */
  private hidden: List<BranchMark> = undefined;

  override setAside(): void {
    const before = this.hidden;
    this.hidden = { first: this.mark(), rest: before };
    this.store.trail.onUndo(() => (this.hidden = before));
    this.onSetAside?.();
    super.setAside();
  }

  /** The constraints that wait. Unlike `Store.waiting`, it changes nothing that a solver can see. */
  constraints(hiddenToo: boolean): Constraint[] {
    return hiddenToo ? this.layers().flatMap(({ store }) => stillWaiting(store.held)) : stillWaiting(this.store.held);
  }

  /** Makes all that has been done permanent, and brings back what was hidden. No goal is scheduled afterwards. */
  takeOver(): void {
    const layers = this.layers();
    this.store.held = listOf(this.constraints(true));
    for (const { waits } of layers) for (const wait of stillWaiting(waits)) this.store.release(wait);
    // A subproblem is a predicate, so the terminals are all outside it.
    ({ voiced: this.voiced, symbols: this.symbols } = layers.at(-1)!);
    this.hidden = undefined;
    // A predicate that repeats one from before is no detour now.
    this.scope++;
    this.dropReady();
    this.forget();
  }

  private layers(): BranchMark[] {
    const layers = [this.mark()];
    for (let link = this.hidden; link !== undefined; link = link.rest) layers.push(link.first);
    return layers;
  }
}
