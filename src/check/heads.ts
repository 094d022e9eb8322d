import type { Item } from '../meta/chain.js';
import type { Instances } from '../meta/instances.js';
import { Language } from '../meta/language.js';
import { tick } from '../source/meter.js';

/** Ends that agree this far are seldom told apart by more. */
const DEPTH = 32;

/** The heads whose fixed marks, at one end, begin with those on the way to this node. */
class Trie {
  readonly all: number[] = [];
  /** Those that have no more. */
  readonly here: number[] = [];
  readonly below = new Map<string, Trie>();
}

/** Finds the heads that a member might meet, judging by the marks at its two ends. */
export class HeadIndex {
  private readonly tries = [new Trie(), new Trie()];

  constructor(heads: readonly Instances[]) {
    heads.forEach((head, number) => {
      endsOf(head).forEach((marks, end) => {
        tick(marks.length);
        let node = this.tries[end]!;
        for (const mark of marks) {
          node.all.push(number);
          node = node.below.get(mark) ?? node.below.set(mark, new Trie()).get(mark)!;
        }
        node.all.push(number);
        node.here.push(number);
      });
    });
  }

  /** Their places among the heads, in ascending order. */
  candidates(member: Instances): number[] {
    const [first, last] = endsOf(member).map((marks, end) => {
      const lists: number[][] = [];
      let node: Trie | undefined = this.tries[end];
      for (const mark of marks) {
        lists.push(node?.here ?? []);
        node = node?.below.get(mark);
      }
      return [...lists, node?.all ?? []];
    }) as [number[][], number[][]];
    const size = (lists: number[][]): number => lists.reduce((sum, list) => sum + list.length, 0);
    return (size(first) < size(last) ? first : last).flat().sort((a, b) => a - b);
  }
}

/** The marks that every instance starts with, and those that it ends with, backwards. */
function endsOf({ items }: Instances): string[][] {
  const marksAt = (item: Item | undefined, end: 0 | -1): string => {
    const piece = item instanceof Language ? undefined : item?.at(end);
    return typeof piece === 'string' ? piece : '';
  };
  return [marksAt(items[0], 0).slice(0, DEPTH).split(''), marksAt(items.at(-1), -1).slice(-DEPTH).split('').reverse()];
}
