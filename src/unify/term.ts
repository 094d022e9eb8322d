/*
 * Notions as shared chunks. A compound is a shape with a term in each slot, so passing a value on, or extending it,
 * costs the same whatever its size. One protonotion may be chunked in many ways.
 */
import type { EarleySet } from '../meta/recogniser.js';
import { add, multiply, type Count } from '../notion/count.js';
import { keyOfForm, isNullable, joined, type Form, type Sort } from './sort.js';

export type Term = Variable | Compound | Tally;

/** A term with no variable in it, not even a bound one, so that backtracking cannot change it. */
export type Solid = Compound | Tally;

/** Counts the terms that have been made, so that of two terms the younger is known. */
export const clock = { now: 0 };

export class Variable {
  readonly born: number = clock.now++;
  value: Term | undefined = undefined;
  /** What an equation that waits says it is. That may not be of its sort, so only the marks can be relied on. */
  equals: Compound | undefined = undefined;
  readonly solid: undefined = undefined;
  declare readonly isInfinite: undefined;
  readonly shape: Shape;
  /** The last walk that came here. */
  visit = 0;

  constructor(readonly sort: Sort) {
    this.shape = loneShape(sort);
  }
}

/** What is known of a solid, once someone has asked. */
export class Facts {
  hash = 0;
  /** What a hash is multiplied by to append this solid. 0 until `hash` is known. */
  power = 0;
  /** The same for solids that have been found equal. */
  model: Facts = this;
  /** The same for equal protonotions, within one store. */
  identity = -1;
  owner: object | undefined = undefined;
  /** The last state of an automaton that read it, and where that led. */
  before: EarleySet | undefined = undefined;
  after: EarleySet | undefined = undefined;
  text: string | undefined = undefined;
}

export class Compound {
  readonly born: number = clock.now++;
  /** Itself if it is solid; else a solid copy, for as long as the bindings last that made it ground. */
  solid: Solid | undefined = this;
  /** In marks, if it is solid. It may be rounded. */
  readonly size: number;
  /** An unknown deep in it. While that has no value, it is not ground. */
  gap: Variable | undefined = undefined;
  /** If it is solid: whether it has a `Knot` in it. */
  readonly isInfinite: boolean = false;
  facts: Facts | undefined = undefined;
  visit = 0;

  constructor(
    readonly shape: Shape,
    readonly args: readonly Term[],
    /** Where the text stands that it was read from, or -1. */
    readonly at: number = -1,
  ) {
    let size = shape.size;
    for (let slot = 0; slot < args.length; slot++) {
      const arg = args[slot]!;
      if (arg.solid === arg) size += (arg as Solid).size;
      else this.solid = undefined;
      if (arg.isInfinite) this.isInfinite = true;
    }
    this.size = size;
  }
}

/**
 * A value that unfolds without end, such as the type of a linked list. Its shape and its slots are its outermost level,
 * and may lead back to it, so unification needs no case for it. Whatever reads all marks of a term reads its `name`.
 * Two knots of one store are different values. An infinite value may also be written as a compound over knots, so
 * `areEqual` can hold of two infinite solids whose digests and identities differ.
 */
export class Knot extends Compound {
  constructor(
    sort: Sort,
    readonly name: Solid,
  ) {
    super(loneShape(sort), [name]);
    Object.assign(this, { isInfinite: true });
  }

  /** Once, as soon as the knots in it exist. */
  tie({ shape, args }: Compound): void {
    Object.assign(this, { shape, args });
  }
}

export interface Addend {
  /** A run of any one mark: only its length counts. */
  readonly variable: Term;
  readonly times: Count;
}

/** `count` marks and so many times each addend, all of one small mark; or one token's mark. */
export class Tally {
  readonly born: number = clock.now++;
  solid: Solid | undefined;
  readonly size: number;
  declare readonly isInfinite: undefined;
  readonly shape: Shape;
  gap: Variable | undefined = undefined;
  facts: Facts | undefined = undefined;
  visit = 0;

  /** `sort` is `Sorts.ofMark(mark)`. */
  constructor(
    readonly sort: Sort,
    readonly mark: string,
    readonly count: Count,
    readonly addends: readonly Addend[] = NO_ADDENDS,
    readonly at: number = -1,
  ) {
    this.solid = addends.length === 0 ? this : undefined;
    this.size = Math.min(Number(count), Number.MAX_VALUE / 2 ** 64);
    this.shape = loneShape(count === 0 ? sort.star : sort);
  }
}

const NO_ADDENDS: readonly Addend[] = [];

let identities = 0;

/** A form as one object, on which whatever follows from the form alone is kept. */
export class Shape {
  readonly id: number = identities++;
  readonly sorts: readonly Sort[];
  /** The length of its strings. */
  readonly size: number;
  readonly nullable: boolean;
  /** The one small mark that all its instances are runs of. */
  readonly mark: string | undefined;
  /** The answers of `isWithin`. */
  readonly within: Map<Sort, boolean> = new Map();
  /** The only instance of a shape with no slot. */
  readonly literal: Compound | undefined;

  constructor(readonly form: Form) {
    this.sorts = form.filter((item) => typeof item !== 'string');
    this.size = form.reduce<number>((sum, item) => sum + (typeof item === 'string' ? lengthOf(item) : 0), 0);
    this.nullable = isNullable(form);
    const [first, ...rest] = form.map((item) => (typeof item === 'string' ? onlyMark(item) : item.mark));
    this.mark = rest.every((mark) => mark === first) ? first : undefined;
    this.literal = this.sorts.length === 0 ? new Compound(this, []) : undefined;
  }
}

const lengthOf = (marks: string): number => (/[\ud800-\udbff]/.test(marks) ? [...marks].length : marks.length);

function onlyMark(marks: string): string | undefined {
  const mark = String.fromCodePoint(marks.codePointAt(0)!);
  for (let at = 0; at < marks.length; at += mark.length) if (!marks.startsWith(mark, at)) return undefined;
  return mark;
}

export function loneShape(sort: Sort): Shape {
  return (sort.shape ??= new Shape([sort])) as Shape;
}

/** Longer texts are cut from data, not from rules, and seldom come twice. */
const LONGEST_KEPT = 200;

/** One shape for each form. */
export class Shapes {
  readonly empty: Compound = new Shape([]).literal!;
  private readonly known = new Map<string, Shape>([['', this.empty.shape]]);
  private readonly pairs = new WeakMap<Shape, Map<Shape, Shape>>();

  of(form: Form): Shape {
    const [first] = form;
    if (form.length === 1 && typeof first !== 'string') return loneShape(first!);
    if (form.length === 1 && (first as string).length > LONGEST_KEPT) return new Shape(form);
    const key = keyOfForm(form);
    let shape = this.known.get(key);
    if (shape === undefined) this.known.set(key, (shape = new Shape(form)));
    return shape;
  }

  /** One after the other. */
  joined(first: Shape, second: Shape): Shape {
    const known = this.pairs.get(first) ?? this.pairs.set(first, new Map()).get(first)!;
    return known.get(second) ?? known.set(second, this.of(joined([...first.form, ...second.form]))).get(second)!;
  }

  text(marks: string): Compound {
    return marks === '' ? this.empty : this.of([marks]).literal!;
  }
}

/** What a term stands for now: never a bound variable, and solid if it is known to be ground. */
export function resolve(term: Term): Term {
  while (term instanceof Variable) {
    if (term.value === undefined) return term;
    term = term.value;
  }
  return term.solid ?? term;
}

/** The number of marks in a solid that is a run. */
export function countOf(solid: Solid): Count {
  return solid instanceof Tally ? solid.count : solid.size;
}

/** The marks of a ground tally with addends, or of a compound of one mark whose slots are solid. */
export function sumOf(term: Compound | Tally): Count {
  let count = term instanceof Tally ? term.count : term.shape.size;
  if (term instanceof Compound) for (const arg of term.args) count = add(count, countOf(resolve(arg) as Solid));
  else
    for (const { variable, times } of term.addends)
      count = add(count, multiply(times, countOf(resolve(variable) as Solid)));
  return count;
}

/** A term to be made: the number of a register, a solid, or a shape or tally with templates in it. */
export type Template = number | Solid | Blueprint;

export class Blueprint {
  constructor(
    readonly shape: Shape,
    readonly args: readonly Template[],
    /** For a tally: the model, whose addends the `args` replace. */
    readonly tally?: Tally | undefined,
  ) {}
}
