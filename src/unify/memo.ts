/* What has been worked out from a grammar alone, in a form that can outlast the process. */
import { countOf } from '../notion/count.js';
import { Sort, type Item } from './sort.js';
import type { Sorts } from './sorts.js';
import { Blueprint, Compound, Shape, Tally, type Shapes, type Template } from './term.js';

/** What has no name outside this process, and so is not kept. */
class Nameless extends Error {}

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** Shapes that come from texts, not from rules, must not fill it. */
const MOST_ENTRIES = 100_000;

export class Memo {
  /** The time that has gone into new entries, in milliseconds. */
  cost = 0;
  private readonly entries: Map<string, string>;
  private readonly sorts: Sort[];
  private readonly numbers: Map<Sort, number>;
  private readonly keys = new Map<Shape, string | undefined>();
  private readonly byKey = new Map<string, Shape>();
  private depth = 0;

  /** `roots` must be the same sorts, in the same order, as when `text` was made. */
  constructor(
    roots: readonly Sort[],
    private readonly source: Sorts,
    private readonly shapes: Shapes,
    text: string,
  ) {
    const all = new Set(roots);
    for (const { plus, star, alternatives, mark } of all)
      for (const item of [plus, star, ...alternatives.flat(), mark === undefined ? '' : source.ofMark(mark)])
        if (typeof item !== 'string') all.add(item);
    this.sorts = [...all];
    this.numbers = new Map(this.sorts.map((sort, number) => [sort, number]));
    this.entries = new Map();
    for (let from = 0, tab, end; (tab = text.indexOf('\t', from)) >= 0; from = end + 1)
      this.entries.set(text.slice(from, tab), text.slice(tab + 1, (end = text.indexOf('\n', tab))));
  }

  get text(): string {
    return Array.from(this.entries, ([key, value]) => `${key}\t${value}\n`).join('');
  }

  /** The result of `work`, which depends on its topic and some shapes alone. It is plain data, with sorts, shapes and templates. */
  recall<T>(topic: string, about: readonly Shape[], work: () => T): T {
    const names = about.map((shape) => this.keyOf(shape));
    if (names.includes(undefined)) return work();
    const key = `${topic} ${names.join(' ')}`;
    const known = this.entries.get(key);
    if (known !== undefined) return this.decoded(JSON.parse(known) as Json) as T;
    const started = this.depth++ === 0 ? Date.now() : undefined;
    let result: T;
    try {
      result = work();
    } finally {
      this.depth--;
    }
    try {
      if (this.entries.size < MOST_ENTRIES) this.entries.set(key, JSON.stringify(this.encoded(result)));
      if (started !== undefined) this.cost += Date.now() - started;
    } catch (error) {
      if (!(error instanceof Nameless)) throw error;
    }
    return result;
  }

  /** Marks and the numbers of sorts take turns, with `"` between them. */
  private keyOf(shape: Shape): string | undefined {
    if (!this.keys.has(shape)) {
      const isNamed = shape.sorts.every((sort) => this.numbers.has(sort));
      const items = shape.form.map((item) => (typeof item === 'string' ? item : `"${this.numbers.get(item)}"`));
      this.keys.set(shape, isNamed ? items.join('') : undefined);
    }
    return this.keys.get(shape);
  }

  private shapeOf(key: string): Shape {
    let shape = this.byKey.get(key);
    if (shape === undefined) {
      const items = key.split('"').map((piece, at): Item => (at % 2 === 0 ? piece : this.sorts[Number(piece)]!));
      this.byKey.set(key, (shape = this.shapes.of(items.filter((item) => item !== ''))));
      this.keys.set(shape, key);
    }
    return shape;
  }

  private encoded(value: unknown): Json {
    if (typeof value !== 'object' || value === null) return (value ?? null) as Json;
    if (Array.isArray(value)) return value.map((each) => this.encoded(each));
    if (value instanceof Sort) return { $: this.numbers.get(value) ?? nameless() };
    if (value instanceof Shape) return { $: this.keyOf(value) ?? nameless() };
    if (value instanceof Tally && value.sort.mark !== undefined)
      return { $t: [value.mark, String(value.count), ...value.addends.map(({ times }) => String(times))] };
    if (value instanceof Blueprint && value.tally)
      return { $s: [this.encoded(value.tally), ...value.args.map((arg) => this.encoded(arg))] };
    if (value instanceof Compound || value instanceof Blueprint)
      return {
        [value instanceof Compound ? '$c' : '$b']: [
          this.keyOf(value.shape) ?? nameless(),
          ...value.args.map((arg) => this.encoded(arg)),
        ],
      };
    if (value.constructor !== Object) return nameless();
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, this.encoded(each)]));
  }

  private decoded(json: Json): unknown {
    if (typeof json !== 'object' || json === null) return json ?? undefined;
    if (Array.isArray(json)) return json.map((each) => this.decoded(each));
    if (json.$ !== undefined) return typeof json.$ === 'number' ? this.sorts[json.$] : this.shapeOf(json.$ as string);
    if (json.$t !== undefined) {
      const [mark, ...digits] = json.$t as string[];
      const [count, ...times] = digits.map((each) => countOf(BigInt(each)));
      const addends = times.map((each) => ({ variable: this.shapes.empty, times: each }));
      return new Tally(this.source.ofMark(mark!), mark!, count!, addends);
    }
    if (json.$s !== undefined) {
      const [tally, ...args] = this.decoded(json.$s) as [Tally, ...Template[]];
      return new Blueprint(tally.shape, args, tally);
    }
    const term = (json.$c ?? json.$b) as Json[] | undefined;
    if (term !== undefined) {
      const [shape, args] = [this.shapeOf(term[0] as string), this.decoded(term.slice(1)) as Compound[]];
      return json.$b ? new Blueprint(shape, args) : (shape.literal ?? new Compound(shape, args));
    }
    const object: Record<string, unknown> = json;
    for (const key in json) object[key] = this.decoded(json[key]!);
    return object;
  }
}

function nameless(): never {
  throw new Nameless();
}
