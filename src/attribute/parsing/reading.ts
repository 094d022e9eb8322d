import type { Forest } from '../../context-free/forest.js';
import { Ints } from '../../context-free/ints.js';
import type { Production } from '../model/grammar.js';
import { type Fault, type Value, interchangeable } from '../values/value.js';

/** The attributes of one node, with ⊥ for those that are not known or do not matter. */
export type Attributes = readonly (Value | undefined)[];

/** To the host it is of one kind with the arrays that it stands in for, which keeps the loops over them fast. */
export const NOTHING: readonly never[] = new Array<unknown>(1).fill(undefined).slice(1) as never[];

/**
 * Those trees of a span that have the same attributes at the root, and are equally wrong so far as is known.
 * It has one way to derive the span, and `other` leads to the rest.
 */
export class Reading {
  /** 1, or 2 for more than one. */
  trees = 1;
  other: Reading | undefined = undefined;
  /** Most readings are needed once, so what comes of one is kept only from the second time on. */
  needed = false;
  /** By a hash of the inherited attributes. */
  outcomes: Map<number, Outcome[]> | undefined = undefined;
  /** Where in a `Shelf` its first tree is kept in place of `children`, or -1. */
  shelved = -1;
  /** How many times it is being read just now. */
  active = 0;

  constructor(
    readonly span: number,
    /** Undefined before it has been read at all. */
    readonly attributes: Attributes | undefined = undefined,
    /** Undefined while it stands for all the trees that the forest has. */
    readonly production: Production | undefined = undefined,
    readonly children: readonly Reading[] = NOTHING,
    /** As in its attempt. Only a lenient splitting keeps readings that cost anything. */
    readonly cost: number = 0,
    readonly fault: Fault | undefined = undefined,
  ) {}
}

/** Trees that will not be read again, where the garbage collector need not walk them. */
export class Shelf {
  /** For each node: its production, its span, and the places of its children. */
  readonly cells: Ints = new Ints();

  /** The children must be here already. */
  put(production: Production, span: number, children: readonly Reading[]): number {
    const place = this.cells.push(production.index);
    this.cells.push(span);
    for (const { shelved } of children) this.cells.push(shelved);
    return place;
  }
}

/** What comes of a reading under some inherited attributes. */
export class Outcome {
  readings: Reading[] = [];
  /** The faults of the attempts that got furthest, and how far that was. */
  faults: readonly Fault[] = NOTHING;
  private progress = -1;
  /** What it held when it was last needed for itself. */
  seed: readonly Reading[] | undefined = undefined;

  constructor(
    readonly inherited: Attributes,
    /** Its depth among the outcomes that are being worked out, or -1 once it is final. */
    public depth: number,
  ) {}

  /** Only the least wrong readings are kept. */
  get cost(): number {
    return this.readings[0]?.cost ?? Infinity;
  }

  /** Adds a way to the reading that has its attributes. Returns how many readings were looked at. */
  accept(way: Reading): number {
    if (this.readings.length === 0 || way.cost < this.cost) return (this.readings = [way]).length;
    const known = this.readings.find(({ attributes }) => same(attributes!, way.attributes!));
    if (known === undefined) return way.cost > 0 && this.readings.length >= MAX_FAULTS ? 1 : this.readings.push(way);
    way.other = known.other;
    known.other = way;
    known.trees = 2;
    return this.readings.length;
  }

  refuse(faults: readonly Fault[], progress: number): void {
    if (faults.length === 0 || progress < this.progress) return;
    if (progress > this.progress) this.faults = faults;
    else if (this.faults.length < MAX_FAULTS)
      this.faults = this.faults.concat(faults.filter((one) => !this.faults.includes(one)));
    this.progress = progress;
  }
}

const MAX_FAULTS = 4;

export function same(these: Attributes, those: Attributes): boolean {
  for (let at = 0; at < these.length; at++) if (!interchangeable(these[at], those[at])) return false;
  return true;
}

/** Where two of the trees part, if the readings hold more than one. */
export function findAmbiguity(
  readings: readonly Reading[],
  forest: Forest,
): { span: number; productions: [number, number] } | undefined {
  const coincide = (a: Reading, b: Reading): boolean =>
    forest.startOf(a.span) === forest.startOf(b.span) && forest.endOf(a.span) === forest.endOf(b.span);
  let [one, other] = readings as [Reading, Reading?];
  if (other === undefined && one.trees === 1) return undefined;
  while ((other ??= one.other) === undefined) one = one.children.find(({ trees }) => trees > 1)!;
  for (;;) {
    const rival: Reading = other;
    const { production, children } = rival;
    // With one production, split at the same places, the trees part further down.
    const alike: boolean =
      one.production === production && one.children.every((child, at) => coincide(child, children[at]!));
    const at: number = alike ? one.children.findIndex((child, at) => differ(child, children[at]!)) : -1;
    if (at < 0) return { span: one.span, productions: [one.production!.index, production!.index] };
    [one, other] = [one.children[at]!, children[at]!];
  }
}

/** Two readings may hold the same tree under different inherited attributes, so their first trees are compared. */
function differ(left: Reading, right: Reading): boolean {
  for (const pending = [left, right]; pending.length > 0;) {
    const [a, b] = [pending.pop()!, pending.pop()!];
    if (a === b || a.production === undefined || b.production === undefined) continue;
    if (a.span !== b.span || a.production !== b.production) return true;
    a.children.forEach((child, at) => pending.push(child, b.children[at]!));
  }
  return false;
}
