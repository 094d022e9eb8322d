/* Which heads can a member meet? The marks at the two ends rule out most, and the planner judges the rest. */
import { tick } from '../source/meter.js';
import type { Planner } from './plan.js';
import type { Form } from './sort.js';

/** Ends that agree this far are seldom told apart by more. */
const DEPTH = 32;
/** With fewer heads, it costs more to sift them by trigrams than to race them all. */
const MANY_HEADS = 100;

/** The heads whose fixed marks, at one end, begin with those on the way to this node. */
class Trie {
  readonly all: number[] = [];
  /** Those that have no more. */
  readonly here: number[] = [];
  readonly below = new Map<string, Trie>();
}

export class HeadIndex {
  private readonly tries = [new Trie(), new Trie()];

  constructor(
    private readonly planner: Planner,
    private readonly heads: readonly Form[],
  ) {
    heads.forEach((head, number) => {
      endsOf(head).forEach((marks, end) => {
        tick(marks.length + 1);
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

  /** The places, in ascending order, of all heads that have an instance in common with the member, and perhaps more. */
  meeting(member: Form): number[] {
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
    const candidates = (size(first) < size(last) ? first : last).flat().sort((a, b) => a - b);
    const isSifted = this.heads.length > MANY_HEADS && member.some((item) => typeof item !== 'string');
    return candidates.filter((at) => {
      tick();
      return this.planner.meets(member, this.heads[at]!, isSifted);
    });
  }
}

/** The marks that every instance starts with, and those that it ends with, backwards. */
function endsOf(form: Form): string[][] {
  const [first, last] = [form[0], form.at(-1)].map((item) => (typeof item === 'string' ? item : ''));
  return [first!.slice(0, DEPTH).split(''), last!.slice(-DEPTH).split('').reverse()];
}
