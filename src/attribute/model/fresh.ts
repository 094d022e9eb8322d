/*
 * `newtemp()` and `newlabel()`. A name depends on the tree alone, and not on when or whether a rule is evaluated: the
 * nodes are taken as they end, from the left, and the calls of each in order. So every backend gives the same names.
 */
import { type FreshCall, type ProductionDeclaration, demandsOf, leavesOf } from './scheme.js';

/** By operation: what its names begin with. */
export const FRESH_PREFIXES: ReadonlyMap<string, string> = new Map([
  ['newtemp', 't'],
  ['newlabel', 'L'],
]);

/** Those of the rules, then of the conditions, then of the output rule: the order in which a production prints. */
export function freshCallsIn(production: ProductionDeclaration): FreshCall[] {
  return [...production.equations.map(({ expression }) => expression), ...demandsOf(production)]
    .flatMap(leavesOf)
    .filter((leaf) => leaf.kind === 'fresh');
}

/** The names of one node. */
export type FreshNames = ReadonlyMap<FreshCall, string>;

/** Serves one tree. */
export class NameSupply {
  private readonly counts = new Map<string, number>();

  /** For a node that has just ended. Undefined if its production makes no calls. */
  take(calls: readonly FreshCall[]): FreshNames | undefined {
    return calls.length === 0 ? undefined : new Map(calls.map((call) => [call, this.next(call)]));
  }

  private next({ name }: FreshCall): string {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return FRESH_PREFIXES.get(name)! + count;
  }
}
