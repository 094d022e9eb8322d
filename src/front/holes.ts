/*
 * What a fault leaves in doubt: the values that its goal would have given, and the name that it is about. A failure
 * that hangs on such a term is no fault of its own. A value that is missing gets a stand-in, which is known by its
 * identity, so that environments stay ground and the solver needs to know nothing of this.
 */
import type { Goal, Reading } from '../solve/goal.js';
import type { Call } from '../solve/program.js';
import { valueAt } from '../solve/values.js';
import { tick } from '../source/meter.js';
import type { Bindings } from '../unify/bindings.js';
import { isName } from '../unify/kinds.js';
import { areEqual } from '../unify/solid.js';
import type { Sort } from '../unify/sort.js';
import { Compound, Tally, Variable, resolve, type Solid, type Term } from '../unify/term.js';
import { variantOf } from '../unify/variant.js';
import type { Fault } from './fault.js';
import { environmentsOf, isEnvironment, nameIn } from './roles.js';

/** No more chunks of a value are looked at, so that a long one is not walked at each step. */
const MOST_CHUNKS = 64;

export class Holes {
  private readonly standIns = new Map<Term, Sort>();
  /** By where they were read. */
  private readonly names = new Map<number, Solid>();
  private readonly spellings = new Set<number>();

  constructor(private readonly store: Bindings) {}

  get hasAny(): boolean {
    return this.standIns.size > 0;
  }

  doubt({ name }: Fault): void {
    if (name === undefined) return;
    this.names.set(name.at, name);
    this.spellings.add(this.store.identities.of(name));
  }

  /** Gives a stand-in to each unknown in some terms. */
  fill(terms: readonly Term[]): void {
    for (const unknown of this.store.unknownsOf(terms)) this.store.bind(unknown, this.standInFor(unknown.sort));
  }

  standInFor(sort: Sort): Solid {
    // An empty value would vanish from the terms that hold it.
    const value = valueAt(sort, Number(sort.nullable), this.store);
    if (value === undefined) return this.store.planner.shapes.empty;
    const standIn =
      value instanceof Tally ? new Tally(value.sort, value.mark, value.count) : new Compound(value.shape, value.args);
    this.standIns.set(standIn, sort);
    return standIn;
  }

  hasStandIn(terms: readonly Term[]): boolean {
    return this.standIns.size > 0 && someChunk(terms, (chunk) => this.standIns.has(chunk));
  }

  /** Whether some terms hold a stand-in, or a name in doubt other than `own`. */
  touch(terms: readonly Term[], own?: Solid): boolean {
    const isHole = (chunk: Term): boolean => {
      const name = chunk.solid && chunk.solid.at !== own?.at ? this.names.get(chunk.solid.at) : undefined;
      return this.standIns.has(chunk) || (name !== undefined && areEqual(name, chunk.solid!));
    };
    return this.standIns.size + this.names.size > 0 && someChunk(terms, isHole);
  }

  /**
   * Whether a goal is about a hole. A look-up that is only asked for a type in doubt is not: it may still fail for every
   * type, as it does for a name that is not declared.
   */
  bearOn({ args, shape, call, phrase }: Goal, own?: Solid): boolean {
    const isAskedFor = (slot: number): boolean =>
      !phrase &&
      !isName(shape.sorts[slot]!) &&
      call.link.inputs.includes(call.args[slot]!) &&
      !this.hasStandIn([args[slot]!]);
    return args.some((arg, slot) =>
      isEnvironment(shape.sorts[slot]!) ? this.standIns.has(resolve(arg)) : this.touch([arg], own) && !isAskedFor(slot),
    );
  }

  /** Whether a look-up is for a name that a fault has declared again, as something else. */
  isContested(goal: Goal): boolean {
    const { store, names } = this;
    const name = names.size > 0 ? nameIn(goal)?.solid : undefined;
    if (name === undefined || !this.spellings.has(store.identities.of(name))) return false;
    const isSame = (chunk: Term): boolean => chunk.solid !== undefined && areEqual(chunk.solid, name);
    const meanings = new Set<string>();
    let isInDoubt = false;
    const lists = new Set(environmentsOf(goal).map(resolve));
    for (const list of lists) {
      tick();
      if (!(list instanceof Compound)) continue;
      const { args, shape } = list;
      const entry = args.filter((_, slot) => !isEnvironment(shape.sorts[slot]!));
      for (const arg of args) if (!entry.includes(arg)) lists.add(resolve(arg));
      if (!someChunk(entry, isSame, true)) continue;
      // A declaration is no use.
      if (someChunk(entry, (chunk) => isSame(chunk) && chunk.solid!.at === name.at, true)) return false;
      isInDoubt ||= someChunk(entry, (chunk) => isSame(chunk) && names.has(chunk.solid!.at), true);
      meanings.add(`${shape.form.filter((item) => typeof item === 'string').join('')} ${variantOf(entry, store).key}`);
    }
    return isInDoubt && meanings.size > 1;
  }

  /** The slots with a stand-in that would be taken at its word, and not just handed on or put in an environment. */
  testedIn({ args, shape }: Goal, readings: readonly Reading[]): number[] {
    const spares = ({ link: { inputs, sorts, calls, equations }, parts }: Reading, slot: number): boolean => {
      const input = inputs[slot]!;
      if (typeof input !== 'number' || sorts[input] !== shape.sorts[slot] || equations.length > 0) return false;
      const isSubject = ({ args, procedure, member }: Call): boolean =>
        (readings.length > 1 || parts[member] === undefined) &&
        args.some((arg, at) => arg === input && !isEnvironment(procedure.shape.sorts[at]!));
      return inputs.indexOf(input) === inputs.lastIndexOf(input) && !calls.some(isSubject);
    };
    const isTested = (slot: number): boolean =>
      !isEnvironment(shape.sorts[slot]!) &&
      this.hasStandIn([args[slot]!]) &&
      !readings.every((reading) => spares(reading, slot));
    return this.standIns.size > 0 ? [...args.keys()].filter(isTested) : [];
  }

  /** The same term with an unknown for each stand-in. */
  opened(term: Term): Term {
    const value = resolve(term);
    const sort = this.standIns.get(value);
    if (sort !== undefined) return new Variable(sort);
    if (!(value instanceof Compound) || !this.hasStandIn([value])) return value;
    return this.store.remake(
      value,
      value.args.map((arg) => this.opened(arg)),
    );
  }
}

/** If it `staysOut`, it does not look into the environments in them. */
function someChunk(terms: readonly Term[], test: (chunk: Term) => boolean, staysOut = false): boolean {
  const queue = [...terms];
  for (let at = 0; at < Math.min(queue.length, MOST_CHUNKS); at++) {
    const chunk = resolve(queue[at]!);
    if (test(chunk)) return true;
    if (chunk instanceof Compound)
      queue.push(...chunk.args.filter((_, slot) => !staysOut || !isEnvironment(chunk.shape.sorts[slot]!)));
  }
  return false;
}
