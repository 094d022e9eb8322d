import type { Analysis } from './analysis.js';
import { type Meter, type Reducer, bit, members } from './grammar.js';
import { Ints } from './ints.js';
import type { LalrAutomaton, LalrState } from './lalr-states.js';

/** Past this bound the general parser is the cheaper way. */
const MAX_TABLE_CELLS = 2 ** 23;

/** A cell of the table is `ERROR`, `ACCEPT`, a state to go to (never state 0), or `REDUCE - production`. */
const ERROR = 0;
const REDUCE = -2;
/** To accept is to reduce `→ start`, whose production is -1. */
const ACCEPT = REDUCE + 1;

/** The fast way to parse, for the grammars that allow it. */
export class LalrParser {
  private constructor(
    private readonly analysis: Analysis,
    private readonly table: Int32Array,
  ) {}

  /** Undefined if the automaton has a conflict, or its table would be too large or could loop. */
  static of(analysis: Analysis, { states, conflict }: LalrAutomaton): LalrParser | undefined {
    const { symbols, terminals } = analysis.grammar;
    if (conflict !== undefined || states.length * symbols > MAX_TABLE_CELLS) return undefined;
    if (states.some((state) => mayLoop(analysis, state))) return undefined;
    const table = new Int32Array(states.length * symbols);
    for (const { index, successors, shifts, reductions } of states) {
      const row = table.subarray(index * symbols);
      for (const [symbol, successor] of successors)
        if (symbol >= terminals || shifts & bit(symbol)) row[symbol] = successor.index;
      for (const [production, lookAhead] of reductions)
        for (const terminal of members(lookAhead)) row[terminal] = REDUCE - production;
    }
    return new LalrParser(analysis, table);
  }

  /** Returns the index of the first token that no sentence can have there, or -1 for a sentence. */
  parse(tokens: Ints, reducer: Reducer, meter: Meter): number {
    const { symbols, productions } = this.analysis.grammar;
    const { table } = this;
    const states = new Ints();
    const starts = new Ints();
    states.push(0);
    starts.push(0);
    for (let at = 0; ;) {
      const terminal = tokens.get(at);
      const action = terminal < 0 ? ERROR : table[states.last() * symbols + terminal]!;
      if (action === ERROR) return at;
      if (action === ACCEPT) return -1;
      if (action > 0) {
        states.push(action);
        starts.push(at++);
        continue;
      }
      meter.tick();
      const { head, body } = productions[REDUCE - action]!;
      starts.length = states.length -= body.length;
      const start = body.length === 0 ? at : starts.get(starts.length);
      reducer.reduce(REDUCE - action, start);
      states.push(table[states.last() * symbols + head]!);
      starts.push(start);
    }
  }
}

/** A reduction that need not shorten the stack, such as by `A → A`, may go on for ever if precedence prefers it. */
function mayLoop({ grammar, nullable }: Analysis, { settled, reductions }: LalrState): boolean {
  return [...settled].some(([production, terminals]) => {
    const solid = grammar.productions[production]!.body.filter((symbol) => !nullable[symbol]);
    const isShortening = solid.length > 1 || solid.some((symbol) => symbol < grammar.terminals);
    return !isShortening && (reductions.get(production)! & terminals) !== 0n;
  });
}
