import type { Language } from '../../meta/language.js';
import type { Count } from '../../notion/count.js';
import { LONG_RUN, type Protonotion } from '../../notion/protonotion.js';

/** An immutable list: keeping a version of it costs nothing. */
export type List<T> = { readonly first: T; readonly rest: List<T> } | undefined;

/** Something that waits for a variable to get a value. */
export interface Watcher {
  /** False once it has been woken. */
  waiting: boolean;
}

let births = 0;

/** A metanotion of a rule in use. It stands for a protonotion of its language. */
export class Unknown {
  readonly id: number = births++;
  value: Term | undefined = undefined;
  watchers: List<Watcher> = undefined;

  constructor(
    readonly name: string,
    readonly language: Language,
  ) {}
}

/** An unknown natural number. A metanotion that only counts marks is a `Tally` of one of these. */
export class Counter {
  readonly id: number = births++;
  value: Sum | undefined = undefined;
  watchers: List<Watcher> = undefined;

  constructor(
    readonly name: string,
    /** Only the round of an induction has a greatest value, and only it may be subtracted in a tally. */
    readonly most: Count | undefined = undefined,
  ) {}
}

export type Variable = Unknown | Counter;

export interface Addend {
  readonly counter: Counter;
  /** Never zero. */
  readonly times: Count;
}

/** `count` plus the addends, which are in the order of their counters' ids. */
export interface Sum {
  readonly count: Count;
  readonly addends: readonly Addend[];
}

export const NO_ADDENDS: readonly Addend[] = [];

/** A run whose length is a sum. With no addends it is a `Run`. */
export class Tally implements Sum {
  constructor(
    readonly mark: string,
    readonly count: Count,
    readonly addends: readonly Addend[] = NO_ADDENDS,
  ) {}
}

export type Item = string | Tally | Unknown;

/** A hypernotion during a search. A resolved term has no bound variable, and is canonical as a protonotion is. */
export type Term = readonly Item[];

/** For a resolved term. */
export function isGround(term: Term): term is Term & Protonotion {
  return term.every((item) => typeof item === 'string' || (item instanceof Tally && item.addends.length === 0));
}

export function termOf(protonotion: Protonotion): Term {
  return protonotion.map((piece) => (typeof piece === 'string' ? piece : new Tally(piece.mark, piece.count)));
}

/** The variables of a resolved term, in order, added to `found`. */
export function variablesOf(term: Term, found: Set<Variable> = new Set()): Set<Variable> {
  for (const item of term) {
    if (item instanceof Unknown) found.add(item);
    else if (typeof item !== 'string') for (const { counter } of item.addends) found.add(counter);
  }
  return found;
}

/** About how many marks a resolved term has outside its unknowns and its runs of unknown length. */
export function sizeOf(term: Term): number {
  let size = 0;
  for (const item of term) {
    if (typeof item === 'string') size += item.length;
    else if (item instanceof Tally && item.addends.length === 0) size += Number(item.count);
  }
  return size;
}

/**
 * Equal for resolved terms that differ only in the names of their variables, which `numbers` numbers as they are met.
 * Braces are no marks, so nothing here can be mistaken for one.
 */
export function keyOf(term: Term, numbers?: Map<Variable, number>): string {
  const numberOf = (variable: Variable): number => {
    if (numbers === undefined) return variable.id;
    if (!numbers.has(variable)) numbers.set(variable, numbers.size);
    return numbers.get(variable)!;
  };
  let key = '';
  for (const item of term) {
    if (typeof item === 'string') key += item;
    else if (item instanceof Unknown) key += `{${numberOf(item)}:${item.language.id}}`;
    else {
      key += `{${item.count}`;
      for (const { counter, times } of item.addends) key += `+${times}*${numberOf(counter)}`;
      key += `}${item.mark}`;
    }
  }
  return key;
}

export function hasLongRun(term: Term): boolean {
  return term.some((item) => item instanceof Tally && item.count >= LONG_RUN);
}
