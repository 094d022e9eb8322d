import type { Hypernotion } from '../notion/hypernotion.js';
import { concatenate, equal, lengthOf, marksOf, type Protonotion, type Run } from '../notion/protonotion.js';
import { tick } from '../source/meter.js';
import { Chain, type Item } from './chain.js';
import type { Subset } from './envelope.js';
import { Language } from './language.js';
import type { Languages } from './languages.js';
import { codeOf } from './productions.js';
import type { EarleySet } from './recogniser.js';
import { isTokenSymbol } from './token-marks.js';

/** Steps from each end: most pairs part within a few marks of one. After the last, they are taken to meet. */
const PATIENCE = [60, 2000];
/** The most marks of a protonotion that is matched exactly, and the most steps that this may take. */
const EXACTLY = 2000;

const is =
  (mark: string) =>
  (label: number): boolean =>
    label === codeOf(mark);

/** The notions that a hypernotion stands for. Whether two have one in common is undecidable, so only "no" is sure. */
export class Instances {
  /** Its one notion, if its metanotions leave no choice. */
  readonly ground: Protonotion | undefined;
  /** No two protonotions stand side by side. */
  readonly items: readonly Item[];
  /** For each item that is a language, the name of its metanotion as written. */
  private readonly names: readonly (string | undefined)[];
  private readonly words: readonly string[];
  private readonly held = new Map<string, boolean>();
  private readonly chains: Chain[] = [];

  constructor(
    private readonly languages: Languages,
    { parts }: Pick<Hypernotion, 'parts'>,
  ) {
    const [items, names]: [Item[], string[]] = [[], []];
    let marks: (string | Run)[] = [];
    const flush = (): void => {
      if (marks.length > 0) items.push(concatenate(marks));
      marks = [];
    };
    for (const part of parts) {
      const item = part.kind === 'word' ? part.marks : languages.get(part.metanotion);
      const constant = item instanceof Language ? item.constant : item;
      for (const piece of constant ?? []) marks.push(piece);
      if (constant !== undefined || part.kind === 'word') continue;
      flush();
      names[items.push(item) - 1] = part.name;
    }
    flush();
    [this.items, this.names] = [items, names];
    this.ground = names.length === 0 ? ((items[0] ?? []) as Protonotion) : undefined;
    this.words = items.flatMap((item) => (item instanceof Language ? [] : item.filter((it) => typeof it === 'string')));
  }

  meets(other: Instances): boolean {
    if (this.ground && other.ground) return equal(this.ground, other.ground);
    if (!this.holdsWordsOf(other) || !other.holdsWordsOf(this)) return false;
    const exact = this.ground ? other.contains(this.ground) : other.ground && this.contains(other.ground);
    if (exact !== undefined) return exact;
    for (const steps of PATIENCE) {
      const verdict = this.backwards.meets(other.backwards, steps) ?? this.forwards.meets(other.forwards, steps);
      if (verdict !== undefined) return verdict;
    }
    return true;
  }

  get mayBeEmpty(): boolean {
    return this.items.every((item) => item instanceof Language && item.shortest === 0);
  }

  get mayBeOneToken(): boolean {
    return this.forwards.read([(label) => label < 0 || isTokenSymbol(label)])?.ends === true;
  }

  /** `?` in `marks` stands for any mark. */
  mayStartWith(marks: string): boolean {
    return this.forwards.read(Array.from(marks, (mark) => (mark === '?' ? () => true : is(mark)))) !== undefined;
  }

  /** With at least one mark before them. */
  mayEndWith(marks: string): boolean {
    return this.backwards.read([...[...marks].reverse().map(is), () => true]) !== undefined;
  }

  private get forwards(): Chain {
    return (this.chains[0] ??= new Chain(this.items, this.languages.marks, false));
  }

  private get backwards(): Chain {
    return (this.chains[1] ??= new Chain(this.items, this.languages.marks, true));
  }

  private holdsWordsOf({ words }: Instances): boolean {
    return words.every((word) => this.held.get(word) ?? this.held.set(word, this.holds(word)).get(word));
  }

  /** Whether the marks stand anywhere in some instance. */
  private holds(word: string): boolean {
    // How much of the word can have been read where the last item ends.
    let begun: number[] = [];
    for (const item of this.items) {
      tick(word.length);
      begun = [...new Set([0, ...begun].flatMap((read) => readOn(item, word, read)))];
      if (begun.includes(word.length)) return true;
    }
    return false;
  }

  /** Exact, with consistent substitution. Undefined if it costs too much. */
  private contains(protonotion: Protonotion): boolean | undefined {
    if (lengthOf(protonotion) > EXACTLY) return undefined;
    const marks = marksOf(protonotion);
    const pending = [{ item: 0, from: 0, values: new Map<string, readonly string[]>() }];
    let steps = 0;
    for (let top = pending.pop(); top !== undefined; top = pending.pop()) {
      if (steps++ > EXACTLY) return undefined;
      const { from, values } = top;
      const [item, name] = [this.items[top.item], this.names[top.item]!];
      if (item === undefined) {
        if (from === marks.length) return true;
      } else if (item instanceof Language && !values.has(name)) {
        let state: EarleySet | undefined = item.start;
        for (let to = from; state !== undefined && steps <= EXACTLY; to++) {
          steps += 1 + (state.size >> 4);
          if (state.accepts)
            pending.push({ item: top.item + 1, from: to, values: new Map(values).set(name, marks.slice(from, to)) });
          state = to < marks.length ? state.step(state.marks.codeOf(marks[to]!)) : undefined;
        }
      } else if (item instanceof Language || lengthOf(item) <= marks.length) {
        const own = item instanceof Language ? values.get(name)! : marksOf(item);
        if (own.every((mark, at) => mark === marks[from + at]))
          pending.push({ item: top.item + 1, from: from + own.length, values });
      }
    }
    return steps > EXACTLY ? undefined : false;
  }
}

/** How much of `word` can have been read at the end of the item, or all of it within. A word may begin anywhere. */
function readOn(item: Item, word: string, from: number): number[] {
  const ends: number[] = [];
  if (item instanceof Language) {
    let state: Subset | undefined = from === 0 ? item.envelope.anywhere : item.envelope.start;
    let read = from;
    for (const mark of word.slice(from)) {
      if (state.accepts) ends.push(read);
      if ((state = state.step(codeOf(mark))) === undefined) return ends;
      read += mark.length;
    }
    return [read];
  }
  const [own, more] = item;
  const rest = word.slice(from);
  if (typeof own !== 'string' || more !== undefined || (from === 0 ? own.includes(word) : own.startsWith(rest)))
    return [word.length];
  if (from > 0) return rest.startsWith(own) ? [from + own.length] : [];
  for (let read = 1; read <= Math.min(own.length, word.length); read++)
    if (own.endsWith(word.slice(0, read))) ends.push(read);
  return ends;
}
