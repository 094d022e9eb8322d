/*
 * Which three marks in a row the instances of a form may have. A head that spells three which a member cannot have is
 * ruled out without a race, and most heads are. Marks count modulo 32, so that a set of them is one integer.
 */
import { stronglyConnected } from '../context-free/components.js';
import { tick } from '../source/meter.js';
import type { Form, Sort } from './sort.js';

class Summary {
  /** Whether an instance is empty, and which are one mark. */
  empty = false;
  single = 0;
  first = 0;
  last = 0;
  /** By the first mark, the second ones; and by the last but one, the last ones. */
  readonly firstTwo = new Int32Array(32);
  readonly lastTwo = new Int32Array(32);
  /** By two marks, the third ones. */
  readonly three = new Int32Array(32 * 32);

  /** Becomes the summary of itself followed by another. */
  append(other: Summary): this {
    const { firstTwo, lastTwo, three } = this;
    for (let at = 0; at < three.length; at++) three[at]! |= other.three[at]!;
    for (let a = 0; a < 32; a++) {
      const isLast = (this.last >>> a) & 1;
      for (let b = 0; b < 32 && (isLast || lastTwo[a]); b++)
        three[a * 32 + b]! |= ((lastTwo[a]! >>> b) & 1 ? other.first : 0) | (isLast ? other.firstTwo[b]! : 0);
      firstTwo[a]! |= ((this.single >>> a) & 1 ? other.first : 0) | (this.empty ? other.firstTwo[a]! : 0);
      lastTwo[a] = other.lastTwo[a]! | (isLast ? other.single : 0) | (other.empty ? lastTwo[a]! : 0);
    }
    this.first |= this.empty ? other.first : 0;
    this.last = other.last | (other.empty ? this.last : 0);
    this.single = (this.empty ? other.single : 0) | (other.empty ? this.single : 0);
    this.empty &&= other.empty;
    return this;
  }

  /** Whether that added anything. */
  include(other: Summary): boolean {
    let added = Number(other.empty && !this.empty);
    this.empty ||= other.empty;
    for (const key of ['single', 'first', 'last'] as const) {
      added |= other[key] & ~this[key];
      this[key] |= other[key];
    }
    for (const key of ['firstTwo', 'lastTwo', 'three'] as const) {
      const [mine, theirs] = [this[key], other[key]];
      for (let at = 0; at < mine.length; at++) {
        added |= theirs[at]! & ~mine[at]!;
        mine[at]! |= theirs[at]!;
      }
    }
    return added !== 0;
  }
}

const nothing = (): Summary => Object.assign(new Summary(), { empty: true });

function summaryOfMarks(marks: string): Summary {
  const summary = new Summary();
  const code = (at: number): number => marks.charCodeAt(at < 0 ? at + marks.length : at) & 31;
  [summary.first, summary.last] = [1 << code(0), 1 << code(-1)];
  if (marks.length === 1) summary.single = summary.first;
  else [summary.firstTwo[code(0)], summary.lastTwo[code(-2)]] = [1 << code(1), summary.last];
  for (let at = 2; at < marks.length; at++) summary.three[code(at - 2) * 32 + code(at - 1)]! |= 1 << code(at);
  return summary;
}

export class Trigrams {
  private readonly summaries = new Map<Sort | string, Summary>([['"', summaryOfMarks('"')]]);
  private readonly byForm = new WeakMap<Form, Int32Array>();

  /** False only if one form spells three marks in a row that no instance of the other has. */
  mayHold(form: Form, other: Form): boolean {
    let three = this.byForm.get(form);
    if (three === undefined) this.byForm.set(form, (three = this.ofForm(form).three));
    for (const marks of other) {
      for (let at = 2; typeof marks === 'string' && at < marks.length; at++) {
        const pair = (marks.charCodeAt(at - 2) & 31) * 32 + (marks.charCodeAt(at - 1) & 31);
        if (!((three[pair]! >>> marks.charCodeAt(at)) & 1)) return false;
      }
    }
    return true;
  }

  private ofForm(form: Form): Summary {
    tick(100 * form.length);
    return form.reduce((summary, item) => summary.append(this.ofItem(item)), nothing());
  }

  private ofItem(item: string | Sort): Summary {
    if (typeof item !== 'string' && item.symbols) item = '"';
    if (!this.summaries.has(item)) {
      if (typeof item === 'string') this.summaries.set(item, summaryOfMarks(item));
      else this.summarise(item);
    }
    return this.summaries.get(item)!;
  }

  private summarise(root: Sort): void {
    const numbers = new Map([[root, 0]]);
    const calls = Array.from(numbers.keys(), (sort) =>
      sort.alternatives.flat().flatMap((item) => {
        if (typeof item === 'string' || item.symbols || this.summaries.has(item)) return [];
        return numbers.get(item) ?? numbers.set(item, numbers.size).size - 1;
      }),
    );
    const sorts = [...numbers.keys()];
    for (const members of stronglyConnected(calls)) {
      const circle = members.map((number) => sorts[number]!);
      for (const sort of circle) this.summaries.set(sort, new Summary());
      try {
        for (let changed = true; changed; changed &&= circle.some(({ cyclic }) => cyclic) || circle.length > 1) {
          changed = false;
          for (const sort of circle)
            for (const form of sort.alternatives)
              changed = this.summaries.get(sort)!.include(this.ofForm(form)) || changed;
        }
      } catch (error) {
        for (const sort of circle) this.summaries.delete(sort);
        throw error;
      }
    }
  }
}
