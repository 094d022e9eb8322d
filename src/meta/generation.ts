import { concatenate, formatProtonotion, type Protonotion, type Run } from '../notion/protonotion.js';
import { tokenMark } from '../notion/token-mark.js';
import { tick } from '../source/meter.js';
import { OutOfReach } from './out-of-reach.js';
import type { EarleySet } from './recogniser.js';
import { isTokenSymbol, type TokenSort } from './token-marks.js';

/** The longest protonotion that is generated mark by mark, and the most lengths in a row that may have none. */
const LONGEST = 2 ** 18;
const WIDEST_GAP = 2 ** 11;

/**
 * Each protonotion once: by length, and within a length in the order of `alphabet`. A token's mark counts as long as
 * its text, so that each length has finitely many.
 */
export function* generate(
  start: EarleySet,
  alphabet: readonly number[],
  longest: number,
): Generator<Protonotion, void> {
  const generator = new Lengths(alphabet);
  for (let length = start.distance, gap = 0; length <= longest && length < Infinity; length++) {
    if (length > LONGEST || gap++ > WIDEST_GAP) throw new OutOfReach('the next protonotion is too long to generate');
    // A mark of two sorts is reached by both.
    const given = alphabet.filter(isTokenSymbol).length > 1 ? new Set<string>() : undefined;
    for (const protonotion of generator.ofLength(start, length)) {
      gap = 0;
      if (given?.has(formatProtonotion(protonotion))) continue;
      given?.add(formatProtonotion(protonotion));
      yield protonotion;
    }
  }
}

interface Move {
  readonly piece: string | Run;
  readonly state: EarleySet;
  /** The length that is still to come. */
  readonly left: number;
}

class Lengths {
  /** The lengths at which a state accepts nothing. */
  private readonly barren = new Map<EarleySet, Set<number>>();

  constructor(private readonly alphabet: readonly number[]) {}

  *ofLength(start: EarleySet, length: number): Generator<Protonotion, void> {
    let found = 0;
    const enter = (move: Move) => ({ ...move, moves: this.moves(move), foundBefore: found });
    const path = [enter({ piece: '', state: start, left: length })];
    for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
      tick();
      const next = top.moves.next();
      if (!next.done) {
        path.push(enter(next.value));
        continue;
      }
      if (top.left === 0 && top.state.accepts) {
        found++;
        yield concatenate(path.map(({ piece }) => piece));
      }
      if (found === top.foundBefore)
        this.barren.set(top.state, (this.barren.get(top.state) ?? new Set<number>()).add(top.left));
      path.pop();
    }
  }

  private *moves({ state: from, left }: Move): Generator<Move, void> {
    for (const symbol of left > 0 ? this.alphabet : []) {
      const state = from.step(symbol);
      if (state === undefined) continue;
      if (!isTokenSymbol(symbol)) {
        if (this.mayEnd(state, left - 1)) yield { piece: String.fromCodePoint(symbol), state, left: left - 1 };
        continue;
      }
      const sort = from.marks.sortOf(symbol);
      for (let length = 1; length <= left - state.distance; length++) {
        for (const text of textsOf(sort, length)) {
          tick();
          if (!this.mayEnd(state, left - length)) break;
          yield { piece: { mark: tokenMark(text), count: 1 }, state, left: left - length };
        }
      }
    }
  }

  private mayEnd(state: EarleySet, length: number): boolean {
    return state.distance <= length && this.barren.get(state)?.has(length) !== true;
  }
}

function textsOf(sort: TokenSort, length: number): Iterable<string> {
  return typeof sort !== 'string' ? sort.textsOfLength(length) : [...sort].length === length ? [sort] : [];
}
