/* The envelopes of a hypernotion's parts, one after another: an automaton for its instances, and for some more. */
import type { Protonotion } from '../notion/protonotion.js';
import { isTokenMark } from '../notion/token-mark.js';
import { tick } from '../source/meter.js';
import { Node } from './envelope.js';
import { Language } from './language.js';
import { isTokenSymbol, type TokenMarks } from './token-marks.js';

export type Item = Language | Protonotion;

/** A node in the automaton of one item. */
type Place = readonly [item: number, node: Node];

/** Node numbers stay far below this, so that two of them make one exact number. */
const PAIR = 2 ** 26;

const END = new Node();
END.final = true;

export class Chain {
  /** Where each item begins, and `END`. */
  private readonly entries: readonly Node[];
  private readonly items: readonly Item[];

  constructor(items: readonly Item[], marks: TokenMarks, backwards: boolean) {
    this.items = backwards ? items.toReversed() : items;
    const entryOf = (item: Item): Node =>
      item instanceof Language
        ? (backwards ? item.mirror : item.envelope).start.nodes[0]!
        : path(item, marks, backwards);
    this.entries = [...this.items.map(entryOf), END];
  }

  /** Whether both accept some one protonotion. Undefined if that takes more than `steps` to tell. */
  meets(other: Chain, steps: number): boolean | undefined {
    const pending: [mine: number, theirs: number, a: Node, b: Node][] = [];
    const seen = new Map<number, Set<number>>();
    const pairsAt = (mine: number, theirs: number): Set<number> => {
      const key = mine * other.entries.length + theirs;
      return seen.get(key) ?? seen.set(key, new Set()).get(key)!;
    };
    const visit = (mine: number, theirs: number, a: Node, b: Node, pairs = pairsAt(mine, theirs)): void => {
      if (pairs.size === pairs.add(a.id * PAIR + b.id).size) return;
      steps--;
      pending.push([mine, theirs, a, b]);
    };
    visit(0, 0, this.entries[0]!, other.entries[0]!);
    while (pending.length > 0) {
      if (steps < 0) return undefined;
      const [mine, theirs, a, b] = pending.pop()!;
      if (a === END && b === END) return true;
      const [pairs, left, right] = [pairsAt(mine, theirs), a.moves, b.moves];
      const areWords = !(this.items[mine] instanceof Language || other.items[theirs] instanceof Language);
      tick(4);
      for (const label of (left.size < right.size ? left : right).keys()) {
        const [ones, others] = [left.get(label), right.get(label)];
        if (ones === undefined || others === undefined || (areWords && isTokenSymbol(label))) continue;
        for (const one of ones) for (const another of others) visit(mine, theirs, one, another, pairs);
      }
      // The last to be pushed is tried first: the way to an answer leads onwards.
      const [next, otherNext] = [this.entries[mine + 1], other.entries[theirs + 1]];
      if (next && a.accepts) visit(mine + 1, theirs, next, b);
      if (otherNext && b.accepts) visit(mine, theirs + 1, a, otherNext);
      if (next && otherNext && a === b) visit(mine + 1, theirs + 1, next, otherNext);
    }
    return false;
  }

  /** Reads one mark for each test. Undefined if it cannot, and else whether it may end there. */
  read(tests: readonly ((label: number) => boolean)[]): { readonly ends: boolean } | undefined {
    let places = this.closure([[0, this.entries[0]!]]);
    for (const passes of tests) {
      const after = ([item, node]: Place): Place[] =>
        [...node.moves].flatMap(([label, targets]) => (passes(label) ? targets.map((to): Place => [item, to]) : []));
      places = this.closure(places.flatMap(after));
    }
    return places.length === 0 ? undefined : { ends: places.some(([, node]) => node === END) };
  }

  private closure(places: readonly Place[]): Place[] {
    const all = new Map(places.map((place) => [place[0] * PAIR + place[1].id, place]));
    for (const [item, node] of all.values()) {
      tick();
      const next = this.entries[item + 1];
      if (next && node.accepts) all.set((item + 1) * PAIR + next.id, [item + 1, next]);
    }
    return [...all.values()];
  }
}

const tokenLabels = new WeakMap<TokenMarks, Map<string, number>>();

/** A run becomes a loop. A token's mark is read as each sort that it is of, and as itself, by a negative label. */
function path(word: Protonotion, marks: TokenMarks, backwards: boolean): Node {
  const labelsOf = (mark: string): number[] => {
    if (!isTokenMark(mark)) return [marks.codeOf(mark)];
    const own = tokenLabels.get(marks) ?? tokenLabels.set(marks, new Map()).get(marks)!;
    return [own.get(mark) ?? own.set(mark, ~own.size).get(mark)!, ...marks.symbolsOf(marks.codeOf(mark))];
  };
  const inOrder = <T>(items: readonly T[]): readonly T[] => (backwards ? items.toReversed() : items);
  const entry = new Node();
  let node = entry;
  for (const piece of inOrder(word)) {
    for (const mark of typeof piece === 'string' ? inOrder([...piece]) : [piece.mark]) {
      tick();
      const next = new Node();
      for (const label of labelsOf(mark)) {
        node.addEdge(label, next);
        if (typeof piece === 'object' && piece.count > 1) next.addEdge(label, next);
      }
      node = next;
    }
  }
  node.final = true;
  return entry;
}
