// The LALR(1) automaton of a grammar, without the actions that precedence rules out.
import type { Analysis } from './analysis.js';
import { END, bit, members, saturate } from './grammar.js';

/** A grammar can have exponentially many states. Past this bound the general parser is the cheaper way. */
const MAX_ITEMS_VISITED = 500_000;

/** Items with their look-ahead sets. */
type Items = Map<number, bigint>;

export class LalrState {
  readonly kernel: Items = new Map();
  /** By symbol. */
  readonly successors: Map<number, LalrState> = new Map();
  /** The terminals that it may shift. */
  shifts = 0n;
  /** By production: the terminals before which it may reduce. To accept is to reduce by production -1. */
  readonly reductions: Map<number, bigint> = new Map();
  /** By production: the terminals for which precedence chose between reducing and shifting. */
  readonly settled: Map<number, bigint> = new Map();

  constructor(
    readonly index: number,
    /** The last step of a shortest way here. */
    readonly entry: { readonly from: LalrState; readonly symbol: number } | undefined,
  ) {}
}

/** Two things that a state may do before one terminal. */
export interface LalrConflict {
  /** Symbols that lead to the state. */
  readonly prefix: readonly number[];
  readonly terminal: number;
  readonly reduced: number;
  /** The production that could shift the terminal, or be reduced too. */
  readonly rival: number;
  readonly isShift: boolean;
}

export interface LalrAutomaton {
  /** The first is the initial one. In a grammar without precedence, the building ends at the first conflict. */
  readonly states: readonly LalrState[];
  readonly conflict: LalrConflict | undefined;
}

/**
 * Builds LR(1) states, merging those with the same items, and visits a state again when its look-aheads grow.
 * Undefined if there are too many.
 */
export function lalrAutomaton(analysis: Analysis): LalrAutomaton | undefined {
  const initial = new LalrState(0, undefined);
  initial.kernel.set(0, bit(END));
  const byItems = new Map([['0', initial]]);
  let visited = 0;
  let conflict: LalrConflict | undefined;
  saturate([initial], (state) => {
    if (visited > MAX_ITEMS_VISITED || conflict !== undefined) return undefined;
    const items = closure(analysis, state.kernel);
    const kernels = new Map<number, Items>();
    for (const [item, lookAhead] of items) {
      const symbol = analysis.next[item]!;
      if (symbol >= 0) kernels.set(symbol, (kernels.get(symbol) ?? new Map()).set(item + 1, lookAhead));
      else state.reductions.set(analysis.production[item]!, lookAhead);
    }
    visited += items.size + kernels.size;
    const grown: LalrState[] = [];
    for (const [symbol, kernel] of kernels) {
      const key = [...kernel.keys()].sort().join();
      const successor: LalrState = byItems.get(key) ?? new LalrState(byItems.size, { from: state, symbol });
      byItems.set(key, successor);
      state.successors.set(symbol, successor);
      if (symbol < analysis.grammar.terminals) state.shifts |= bit(symbol);
      for (const [item, lookAhead] of kernel) if (widen(successor.kernel, item, lookAhead)) grown.push(successor);
    }
    if (analysis.grammar.precedence === undefined) conflict = conflictIn(analysis, state);
    return grown;
  });
  if (visited > MAX_ITEMS_VISITED) return undefined;
  const states = [...byItems.values()];
  if (analysis.grammar.precedence !== undefined) {
    for (const state of states) settle(analysis, state);
    for (const state of states) conflict ??= conflictIn(analysis, state);
  }
  return { states, conflict };
}

function closure(analysis: Analysis, kernel: Items): Items {
  const items = new Map(kernel);
  saturate(kernel.keys(), (item) => {
    if (analysis.next[item]! < analysis.grammar.terminals) return undefined;
    const lookAhead = analysis.firstAfter[item + 1]! | (analysis.nullableAfter[item + 1] ? items.get(item)! : 0n);
    return analysis.alternatives[analysis.next[item]!]!.map((production) => analysis.initialItem[production]!).filter(
      (predicted) => widen(items, predicted, lookAhead),
    );
  });
  return items;
}

function widen(items: Items, item: number, lookAhead: bigint): boolean {
  const before = items.get(item);
  items.set(item, (before ?? 0n) | lookAhead);
  return items.get(item) !== before;
}

function settle(analysis: Analysis, state: LalrState): void {
  const { shifts, reductions, settled } = state;
  for (const [production, lookAhead] of reductions) {
    for (const terminal of members(lookAhead & shifts)) {
      const choice = choose(analysis, state, production, terminal);
      if (choice === undefined) continue;
      if (choice !== 'shift') state.shifts &= ~bit(terminal);
      if (choice !== 'reduce') reductions.set(production, reductions.get(production)! & ~bit(terminal));
      settled.set(production, (settled.get(production) ?? 0n) | bit(terminal));
    }
  }
}

function choose(
  analysis: Analysis,
  state: LalrState,
  production: number,
  terminal: number,
): 'shift' | 'reduce' | 'neither' | undefined {
  const { terminals, productions } = analysis.grammar.precedence!;
  const [own, next] = [productions[production], terminals[terminal]];
  if (next === undefined) return undefined;
  if (own === undefined) return dangles(analysis, state, production, terminal) ? 'shift' : undefined;
  if (own.rank !== next.rank) return own.rank > next.rank ? 'reduce' : 'shift';
  return ({ left: 'reduce', right: 'shift', nonassoc: 'neither' } as const)[own.associativity];
}

/**
 * Whether the terminal would make a longer form of the same phrase, as `else` does. Yacc shifts in every conflict that
 * is not settled; this is the one case in which that is no guess.
 */
function dangles(analysis: Analysis, state: LalrState, production: number, terminal: number): boolean {
  const { productions } = analysis.grammar;
  const { head, body } = productions[production]!;
  return [...state.successors.get(terminal)!.kernel.keys()].some((item) => {
    const longer = analysis.production[item]!;
    return productions[longer]!.head === head && item - analysis.initialItem[longer]! === body.length + 1;
  });
}

function conflictIn(analysis: Analysis, state: LalrState): LalrConflict | undefined {
  const { shifts, reductions, successors } = state;
  let taken = shifts;
  for (const [reduced, lookAhead] of reductions) {
    if ((lookAhead & taken) === 0n) {
      taken |= lookAhead;
      continue;
    }
    const terminal = members(lookAhead & taken)[0]!;
    const isShift = (shifts & bit(terminal)) !== 0n;
    const rival = isShift
      ? analysis.production[Math.min(...successors.get(terminal)!.kernel.keys())]!
      : [...reductions].find(([, others]) => others & bit(terminal))![0];
    const prefix: number[] = [];
    for (let { entry } = state; entry !== undefined; entry = entry.from.entry) prefix.push(entry.symbol);
    return { prefix: prefix.reverse(), terminal, reduced, rival, isShift };
  }
  return undefined;
}
