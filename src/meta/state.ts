import { multiply, quotient, remainder, subtract, type Count } from '../notion/count.js';
import type { Protonotion } from '../notion/protonotion.js';
import { tick } from '../source/meter.js';
import { OutOfReach } from './out-of-reach.js';
import type { TokenMarks } from './token-marks.js';

const ASCII = 0x80;

/** A state of a deterministic automaton that is built as it is run. Equal states are one object. */
export abstract class State<Self> {
  abstract readonly accepts: boolean;
  /** `marks.codeOf(mark)` is what to step by. */
  abstract readonly marks: TokenMarks;
  private readonly moves = new Map<number, Self | undefined>();
  /** The moves by ASCII marks again, once one has been taken twice: reading marks is the engine's innermost loop. */
  quickMoves: (Self | undefined)[] | undefined = undefined;

  /** Undefined if no protonotion goes on this way. */
  step(symbol: number): Self | undefined {
    let target = this.moves.get(symbol);
    if (target === undefined && !this.moves.has(symbol)) this.moves.set(symbol, (target = this.move(symbol)));
    else if (symbol >= 0 && symbol < ASCII)
      (this.quickMoves ??= new Array<Self | undefined>(ASCII).fill(undefined))[symbol] = target;
    return target;
  }

  /** The fewest marks that a long run of the rules still needs, if one is under way. */
  get countdown(): Count | undefined {
    return undefined;
  }

  /** The same state, with each such run further on by fewer marks than `countdown`. */
  hastened?(marks: Count): Self;

  protected abstract move(symbol: number): Self | undefined;
}

export function afterMark<S extends State<S>>(state: S, code: number): S | undefined {
  return (code < ASCII ? state.quickMoves?.[code] : undefined) ?? state.step(code);
}

/** How many states a run may pass before one must repeat. */
const LONGEST_ORBIT = 2 ** 18;

export function afterMarks<S extends State<S>>(from: S, marks: string): S | undefined {
  let state = from;
  tick(marks.length >> 2);
  for (let at = 0; at < marks.length; at++) {
    const unit = marks.charCodeAt(at);
    const quick = unit < ASCII ? state.quickMoves?.[unit] : undefined;
    const next = quick ?? state.step(marks.codePointAt(at)!);
    if (next === undefined) return undefined;
    if (quick === undefined && marks.codePointAt(at)! > 0xffff) at++;
    state = next;
  }
  return state;
}

/** Skips whole cycles, and whole stretches of the runs that the rules count, so the time does not depend on `count`. */
export function afterRun<S extends State<S>>(from: S, mark: string, count: Count): S | undefined {
  const code = from.marks.codeOf(mark);
  let state: S | undefined = from;
  // Brent's cycle detection: `anchor` is the state after the last power of two.
  let [anchor, sinceAnchor, taken] = [from, 0, 0];
  for (let left = count; left > 0;) {
    tick();
    state = state.step(code);
    if (state === undefined) return undefined;
    left = subtract(left, 1);
    sinceAnchor++;
    if (state === anchor) left = remainder(left, sinceAnchor);
    else if ((anchor.countdown ?? 0) > sinceAnchor && state === anchor.hastened!(sinceAnchor)) {
      const room = subtract(state.countdown!, 1);
      const leap = multiply(quotient(room < left ? room : left, sinceAnchor), sinceAnchor);
      [state, left, taken] = [state.hastened!(leap), subtract(left, leap), 0];
    }
    if (++taken > LONGEST_ORBIT && left > sinceAnchor)
      throw new OutOfReach(`a run of ${count} marks is too long for these metarules`);
    if ((taken & (taken - 1)) === 0) [anchor, sinceAnchor] = [state, 0];
  }
  return state;
}

export function after<S extends State<S>>(from: S, protonotion: Protonotion): S | undefined {
  let state: S | undefined = from;
  for (const piece of protonotion) {
    state = typeof piece === 'string' ? afterMarks(state, piece) : afterRun(state, piece.mark, piece.count);
    if (state === undefined) break;
  }
  return state;
}

const LONGEST_CYCLE = 256;

/**
 * The states after `least`, `least + stride`, `least + 2 * stride`, ... marks, up to `most`. Undefined if one of
 * those runs leads nowhere, or if the states do not soon repeat.
 */
export function orbit<S extends State<S>>(
  from: S,
  mark: string,
  least: Count,
  stride: Count,
  most: Count,
): Set<S> | undefined {
  const states = new Set<S>();
  let state = afterRun(from, mark, least);
  for (
    let left = most === Infinity ? most : subtract(most, least);
    left >= 0;
    left = left === Infinity ? left : subtract(left, stride)
  ) {
    if (state === undefined || states.size > LONGEST_CYCLE) return undefined;
    if (states.has(state)) break;
    states.add(state);
    state = afterRun(state, mark, stride);
  }
  return states;
}
