/* Whether every instance of a form is a protonotion of a sort. The answer may be no where that is too hard to show. */
import { OutOfReach } from '../meta/out-of-reach.js';
import type { EarleySet } from '../meta/recogniser.js';
import { after, afterMarks } from '../meta/state.js';
import type { TokenMarks } from '../meta/token-marks.js';
import { tick } from '../source/meter.js';
import { keyOfForm, type Form, type Item, type Sort } from './sort.js';
import type { Shape } from './term.js';

/** How many nonterminals one proof may open, and how many states an alphabet may lead to. */
const MOST_OPENED = 400;
const MOST_STATES = 12;

/** Exact for a shape with no slot. */
export function isWithin(sort: Sort, { form, nullable }: Shape, marks: TokenMarks): boolean {
  if (nullable && !sort.nullable) return false;
  const [first, second] = form;
  if (first === undefined || (second === undefined && (first === sort || first === sort.plus))) return true;
  if (sort.alternatives.some((each) => each.length === form.length && each.every((item, at) => item === form[at])))
    return true;
  if (sort.symbols) return second === undefined && typeof first === 'object' && includesToken(sort, first, marks);
  if (sort.language === undefined) return false;
  if (sort.free) return form.every((item) => isSpelledBy(item, sort.alphabet));
  const { start } = sort.language;
  return ifInReach(() => new Inclusion(sort, start).holds(start, form)) ?? false;
}

/** Undefined where the automaton would have to count off a very long run. The metarules may still be unfolded. */
export function ifInReach(test: () => boolean): boolean | undefined {
  try {
    return test();
  } catch (error) {
    if (error instanceof OutOfReach) return undefined;
    throw error;
  }
}

function includesToken(sort: Sort, other: Sort, marks: TokenMarks): boolean {
  if (sort.language === undefined) return false;
  if (!other.symbols) {
    const isToken = ([item, more]: Form): boolean =>
      typeof item === 'object' && !more && !item.cyclic && includesToken(sort, item, marks);
    return other.alternatives.every(isToken);
  }
  return sort.symbols!.every((wanted) =>
    other.symbols!.some((symbol) => {
      const [outer, inner] = [marks.sortOf(wanted), marks.sortOf(symbol)];
      return symbol === wanted || (typeof outer !== 'string' && typeof inner !== 'string' && outer.includes(inner));
    }),
  );
}

const patterns = new WeakMap<ReadonlySet<number>, RegExp>();

export function isSpelledBy(item: Item, alphabet: ReadonlySet<number>): boolean {
  if (typeof item !== 'string') return [...item.alphabet].every((code) => alphabet.has(code));
  if (!patterns.has(alphabet))
    patterns.set(alphabet, new RegExp(`[^${[...alphabet].map((code) => `\\u{${code.toString(16)}}`).join('')}]`, 'u'));
  return !patterns.get(alphabet)!.test(item);
}

/** A proof by induction over the metarules of the sorts in a form, with the exact automaton of the wider sort. */
class Inclusion {
  private opened = 0;
  private readonly assumed = new Map<EarleySet, Set<string>>();

  constructor(
    private readonly sort: Sort,
    private readonly start: EarleySet,
  ) {}

  /** Whether every instance of the form leads from the state to acceptance. */
  holds(from: EarleySet | undefined, form: Form): boolean {
    tick();
    if (from === undefined) return false;
    const [item, ...rest] = form;
    if (item === undefined) return from === this.start ? this.sort.nullable : from.accepts;
    if (typeof item === 'string') return this.holds(afterMarks(from, item), rest);
    if (item.value) return this.holds(after(from, [item.value]), rest);
    // An ambiguous metarule makes ever larger states, and seldom a proof.
    if ((this.opened += 1 + (from.size >> 4)) > MOST_OPENED) return false;
    if (!item.language) return this.holds(from.step([...item.alphabet][0]!), rest);
    const { syntax, nonterminal, shortest } = item.language;
    const isNamed = syntax === this.sort.language!.syntax && (!item.nullable || shortest === 0);
    if (isNamed && this.holds(from.step(~nonterminal), rest)) return true;
    const states = item.symbols ? undefined : statesAfter(from, item);
    if (states && [...states].every((state) => this.holds(state, rest))) return true;
    if (item.symbols) return false;
    const key = keyOfForm(form);
    const assumed = this.assumed.get(from) ?? this.assumed.set(from, new Set()).get(from)!;
    if (assumed.has(key)) return true;
    assumed.add(key);
    const result = item.alternatives.every((alternative) => this.holds(from, [...alternative, ...rest]));
    assumed.delete(key);
    return result;
  }
}

/** Where any sequence of a sort's marks may lead, if that is to few states and never to none. */
function statesAfter(from: EarleySet, { alphabet, nullable }: Sort): Set<EarleySet> | undefined {
  const [sources, states] = [new Set([from]), new Set(nullable ? [from] : [])];
  for (const source of sources) {
    for (const code of alphabet) {
      const state = source.step(code);
      if (state === undefined || sources.size > MOST_STATES) return undefined;
      sources.add(state);
      states.add(state);
    }
  }
  return states;
}
