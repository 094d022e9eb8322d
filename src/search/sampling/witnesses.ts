import { concatenate, type Protonotion } from '../../notion/protonotion.js';
import type { Constraint, Membership } from '../unify/constraint.js';
import { Unknown, isGround, keyOf, termOf, type List, type Term } from '../unify/term.js';
import { randomProtonotion } from './protonotion.js';
import type { Random } from './random.js';

const TRIES = 30;
const MOST_ITEMS = 12;

/**
 * Where metarules nest, unification cannot see that `TERM * FACTOR` is no `FACTOR` until both are known, and by then
 * much text has been wasted. A few instances tell it well enough.
 */
export class Witnesses {
  private readonly known = new Map<string, boolean>();

  constructor(private readonly random: Random) {}

  /** Whether one of the constraints that have been held since `before` seems to have no solution. */
  doubt(held: List<Constraint>, before: List<Constraint>): boolean {
    for (; held !== undefined && held !== before; held = held.rest) {
      const { first } = held;
      if (first.kind === 'membership' && first.waiting && !this.isPlausible(first)) return true;
    }
    return false;
  }

  private isPlausible(membership: Membership): boolean {
    const { term, language } = membership;
    if (term.length > MOST_ITEMS || language.syntax.families[language.nonterminal]!.linear) return true;
    const key = `${language.id} ${keyOf(term, new Map())}`;
    if (!this.known.has(key))
      this.known.set(
        key,
        Array.from({ length: TRIES }).some(() => this.holdsOnce(membership)),
      );
    return this.known.get(key)!;
  }

  /** True also if no instance could be made. */
  private holdsOnce({ term, language }: Membership): boolean {
    const values = new Map<Unknown, Protonotion | undefined>();
    for (const item of term) {
      // A piece cut from a protonotion has no metarules that would make a fair instance.
      if (item instanceof Unknown && item.language.syntax === language.syntax)
        values.set(item, randomProtonotion(item.language, this.random));
    }
    const instance = term.flatMap((item): Term => {
      const value = item instanceof Unknown ? values.get(item) : undefined;
      return value === undefined ? [item] : termOf(value);
    });
    return !isGround(instance) || language.contains(concatenate(instance));
  }
}
