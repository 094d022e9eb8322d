/*
 * How trees are drawn. Attributes cannot be run backwards, so what a condition wants is found by trial: a habit that
 * gives sentences is kept, and one that is blamed for a failed draw is changed.
 */
import { anyOf, weighted } from '../../context-free/random/chance.js';
import type { Random } from '../../source/random.js';
import type { Production } from '../model/grammar.js';
import type { Node } from './partial-tree.js';

/** A new text, one that the tree has, or one that is known near the token. */
export type TextKind = 'new' | 'used' | 'hinted';

const ORDERS: readonly (readonly TextKind[])[] = [
  ['new', 'used'],
  ['used', 'new'],
  ['hinted', 'new', 'used'],
];

/** One sentence in so many is followed by a fresh start, so that one way to succeed does not make all alike. */
const RESTLESSNESS = 8;

export class Habits {
  /** Whether an undefined attribute refuses a choice at once, though nothing may come to need it. */
  isStrict = true;
  /** By production and position: the texts that a token tries first, where that is not the usual. */
  private readonly orders = new Map<Production, (readonly TextKind[] | undefined)[]>();
  /** By production: its tries and successes, with its members grown from the left and from the right. */
  private readonly directions = new Map<Production, { tries: number; successes: number }[]>();
  private readonly blamed = new Set<Production>();
  /** Whether the habits of all tokens are drawn anew as they are met. */
  private isUnsettled = false;

  constructor(private readonly random: Random) {}

  /** A token that something waits for is mostly a declaration. */
  kindsFor(node: Node, isAwaited: boolean): readonly TextKind[] {
    const { orders, random } = this;
    const { production, members } = node.parent ?? node;
    if (production !== undefined && this.isUnsettled && !orders.has(production)) this.change(production);
    return orders.get(production!)?.[members.indexOf(node)] ?? ORDERS[isAwaited ? 0 : random.below(2)]!;
  }

  /** A length that stands before its record can only be chosen after it. */
  goesBackwards(production: Production): boolean {
    const fresh = (): { tries: number; successes: number }[] => [4, 1].map((successes) => ({ tries: 4, successes }));
    const both = this.directions.get(production) ?? this.directions.set(production, fresh()).get(production)!;
    const chosen = weighted(
      both.map(({ tries, successes }) => (successes / tries) ** 2),
      this.random,
    );
    both[chosen]!.tries++;
    return chosen === 1;
  }

  noteSuccess(production: Production, wentBackwards: boolean): void {
    const record = this.directions.get(production)?.[Number(wentBackwards)];
    if (record) record.successes++;
  }

  /** A condition of this production has failed, long after its tokens were chosen. */
  blame(production: Production): void {
    this.blamed.add(production);
  }

  /** After a draw. `isGood`: it gave a sentence that was not cut short. */
  review(isGood: boolean): void {
    const { blamed, orders, random } = this;
    const suspects = [...blamed].filter(({ symbols }) => symbols.some(({ isToken }) => isToken));
    blamed.clear();
    if (isGood && random.below(RESTLESSNESS) > 0) return;
    if (!isGood && suspects.length > 0 && random.below(RESTLESSNESS) > 0) return this.change(anyOf(suspects, random)!);
    orders.clear();
    [this.isUnsettled, this.isStrict] = [!isGood, isGood || random.below(4) > 0];
  }

  private change(production: Production): void {
    this.orders.set(
      production,
      production.symbols.map(() => ORDERS[this.random.below(ORDERS.length + 1)]),
    );
  }
}
