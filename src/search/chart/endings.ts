import type { Store } from '../unify/store.js';
import { sizeOf } from '../unify/term.js';
import type { Item } from './items.js';
import { termAt } from './variant.js';

/** Rules that have been read but for their conditions. Where replies are scarce, those that ask least must get them. */
export class Endings {
  /** The lightest last. */
  private readonly items: Item[] = [];

  constructor(private readonly store: Store) {}

  add(item: Item): void {
    const { items, store } = this;
    const { state } = item;
    state.weight ??= state.proviso.conditions.reduce((sum, condition) => sum + sizeOf(termAt(store, condition)), 0);
    let at = items.length;
    while (at > 0 && items[at - 1]!.state.weight! <= state.weight) at--;
    items.splice(at, 0, item);
  }

  takeLightest(): Item | undefined {
    return this.items.pop();
  }
}
