import { tick } from '../../source/meter.js';
import { END, type PatternAutomaton, type Positions } from './automaton.js';

const ASCII_BITS = 7;
const ASCII = 1 << ASCII_BITS;
const UNKNOWN = -1;
const DEAD = 0;
const START = 1;

/** A pattern can have exponentially many states. With this many they are all forgotten, and the time stays linear. */
const MOST_STATES = 4096;

/** The deterministic automaton of a pattern, built as it is run. */
export class Matcher {
  /** The state after an ASCII character, at `state << 7 | character`. */
  private table = new Int16Array(0);
  private accepts = new Uint8Array(0);
  private states: { readonly positions: Positions; readonly moves: Map<number, number> }[] = [];
  private numbers = new Map<string, number>();

  constructor(private readonly automaton: PatternAutomaton) {
    this.reset();
  }

  longest(text: string, from: number): number {
    let { table, accepts } = this;
    let end = -1;
    let at = from;
    for (let state = START; at < text.length;) {
      let code = text.charCodeAt(at++);
      let next = code < ASCII ? table[(state << ASCII_BITS) | code]! : UNKNOWN;
      if (next === UNKNOWN) {
        code = text.codePointAt(at - 1)!;
        if (code > 0xffff) at++;
        next = this.states[state]!.moves.get(code) ?? this.move(state, code);
        ({ table, accepts } = this);
      }
      if (next === DEAD) break;
      if (accepts[next] === 1) end = at;
      state = next;
    }
    if (at - from > ASCII) tick((at - from) >> 4);
    return end;
  }

  private move(state: number, code: number): number {
    const positions = this.automaton.step(this.states[state]!.positions, code);
    if (this.states.length >= MOST_STATES) {
      this.reset();
      return this.numberOf(positions);
    }
    const next = this.numberOf(positions);
    if (code < ASCII) this.table[(state << ASCII_BITS) | code] = next;
    else this.states[state]!.moves.set(code, next);
    return next;
  }

  private reset(): void {
    [this.states, this.numbers] = [[], new Map<string, number>()];
    this.numberOf([]);
    this.numberOf(this.automaton.start);
  }

  private numberOf(positions: Positions): number {
    const key = positions.join();
    let state = this.numbers.get(key);
    if (state !== undefined) return state;
    this.numbers.set(key, (state = this.states.push({ positions, moves: new Map() }) - 1));
    if (state >= this.accepts.length) {
      const [table, accepts] = [new Int16Array((2 * state + 8) << ASCII_BITS), new Uint8Array(2 * state + 8)];
      table.set(this.table);
      accepts.set(this.accepts);
      [this.table, this.accepts] = [table, accepts];
    }
    this.table.fill(UNKNOWN, state << ASCII_BITS, (state + 1) << ASCII_BITS);
    this.accepts[state] = Number(positions[0] === END);
    return state;
  }
}
