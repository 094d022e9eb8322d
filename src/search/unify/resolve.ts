import { OutOfReach } from '../../meta/out-of-reach.js';
import { add } from '../../notion/count.js';
import { LONG_RUN, lastMark, leading, trailing } from '../../notion/protonotion.js';
import { combine, constant, tally } from './sum.js';
import { Tally, Unknown, type Counter, type Item, type Sum, type Term } from './term.js';
import type { Trail } from './trail.js';

/** Runs cost nothing, but other marks are held one by one. */
const MOST_MARKS = 2 ** 26;
const MOST_ITEMS = 2 ** 22;

/** Puts items together canonically. Its strings must hold no long run, as is so for any part of a resolved term. */
class TermBuilder {
  private readonly items: Item[] = [];
  private marks = '';
  /** The end of `marks`, kept apart because looking into a joined string would copy it. */
  private latest = '';

  /** An unknown must be unbound. */
  add(item: Item, trail: Trail): void {
    if (typeof item === 'string') this.addMarks(item);
    else if (item instanceof Unknown) this.finish().push(item);
    else this.addTally(firstBound(item) === undefined ? item : tally(item.mark, resolveSum(item, trail)));
  }

  private addMarks(marks: string): void {
    if (marks === '') return;
    const before =
      this.marks === '' ? (this.items.length > 0 ? this.items[this.items.length - 1] : undefined) : this.latest;
    if (before instanceof Tally) marks = this.absorb(marks, before.mark);
    else if (
      typeof before === 'string' &&
      before.charCodeAt(before.length - 1) === marks.charCodeAt(marks.codePointAt(0)! > 0xffff ? 1 : 0)
    ) {
      const mark = lastMark(before);
      if (trailing(this.marks, mark) + leading(marks, mark) >= LONG_RUN) marks = this.absorb(marks, mark);
    }
    if (marks === '') return;
    this.marks += marks;
    this.latest = marks;
    if (this.marks.length > MOST_MARKS) throw new OutOfReach('a notion has grown too long');
  }

  /** Adds the run of `mark` that `marks` begins with, and returns the rest. */
  private absorb(marks: string, mark: string): string {
    const count = leading(marks, mark);
    if (count > 0) this.addRun(new Tally(mark, count));
    return marks.slice(count * mark.length);
  }

  private addTally(run: Tally): void {
    if (run.addends.length > 0 || run.count >= LONG_RUN) this.addRun(run);
    else this.addMarks(run.mark.repeat(Number(run.count)));
  }

  finish(): Item[] {
    if (this.marks !== '') this.items.push(this.marks);
    this.marks = '';
    return this.items;
  }

  private addRun(run: Tally): void {
    if (this.marks !== '' && this.latest.endsWith(run.mark)) {
      const count = trailing(this.marks, run.mark);
      this.marks = this.marks.slice(0, this.marks.length - count * run.mark.length);
      run = tally(run.mark, combine(run, constant(count)));
    }
    const items = this.finish();
    const last = items.length > 0 ? items[items.length - 1] : undefined;
    if (last instanceof Tally && last.mark === run.mark) items[items.length - 1] = tally(run.mark, combine(last, run));
    else items.push(run);
  }
}

/** Whether an item has no bound variable in it. */
function isPlain(item: Item): boolean {
  if (typeof item === 'string') return true;
  return item instanceof Unknown ? item.value === undefined : firstBound(item) === undefined;
}

function firstBound({ addends }: Sum): Counter | undefined {
  for (const { counter } of addends) if (counter.value !== undefined) return counter;
  return undefined;
}

/** Replaces bound variables by their values. Each unknown of `term` keeps its resolved value for the next time. */
export function resolve(term: Term, trail: Trail): Term {
  // Most terms are one value that has been resolved before.
  let [only] = term;
  if (term.length === 1 && only instanceof Unknown && only.value?.length === 1) [only] = only.value;
  if (
    term.length === 1 &&
    (only instanceof Unknown ? only.value === undefined : typeof only === 'string' && only !== '')
  )
    return [only!];

  const builder = new TermBuilder();
  for (const item of term) {
    if (!(item instanceof Unknown) || item.value === undefined) builder.add(item, trail);
    else {
      if (!item.value.every(isPlain)) trail.assign(item, unfolded(item.value, trail));
      for (const part of item.value) builder.add(part, trail);
    }
  }
  return builder.finish();
}

function unfolded(term: Term, trail: Trail): Term {
  const builder = new TermBuilder();
  const pending = term.toReversed();
  for (let item = pending.pop(), seen = 0; item !== undefined; item = pending.pop()) {
    if (seen++ > MOST_ITEMS) throw new OutOfReach('a notion has grown too long');
    if (!(item instanceof Unknown) || item.value === undefined) builder.add(item, trail);
    else for (let at = item.value.length - 1; at >= 0; at--) pending.push(item.value[at]!);
  }
  return builder.finish();
}

export function resolveSum(sum: Sum, trail: Trail): Sum {
  if (firstBound(sum) === undefined) return sum;
  if (sum.addends.length === 1 && sum.addends[0]!.times === 1) {
    const { counter } = sum.addends[0]!;
    if (firstBound(counter.value!) !== undefined) shorten(counter, trail);
    return { count: add(sum.count, counter.value!.count), addends: counter.value!.addends };
  }
  let result = constant(sum.count);
  for (const addend of sum.addends) {
    const { counter } = addend;
    if (counter.value !== undefined && firstBound(counter.value) !== undefined) shorten(counter, trail);
    result =
      counter.value === undefined
        ? combine(result, { count: 0, addends: [addend] })
        : combine(result, counter.value, addend.times);
  }
  return result;
}

/** Resolves the value of a counter, innermost first, so that a value shared by many sums is worked out once. */
function shorten(root: Counter, trail: Trail): void {
  const path = [root];
  while (path.length > 0) {
    const top = path[path.length - 1]!;
    const depth = path.length;
    for (const { counter } of top.value!.addends)
      if (counter.value !== undefined && firstBound(counter.value) !== undefined) path.push(counter);
    if (path.length === depth) trail.assign(path.pop()!, resolveSum(top.value!, trail));
  }
}
