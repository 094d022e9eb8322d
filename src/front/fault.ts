/* A goal that is to blame, and its place in the text. */
import { tokenText } from '../notion/token-mark.js';
import { Goal, type Phrase } from '../solve/goal.js';
import { tick } from '../source/meter.js';
import type { Bindings } from '../unify/bindings.js';
import { isName } from '../unify/kinds.js';
import { Compound, Tally, type Solid, type Term } from '../unify/term.js';
import { copy } from '../unify/variant.js';
import { isEnvironment, nameIn } from './roles.js';

export interface Stretch {
  readonly from: number;
  readonly to: number;
  /** If it is a whole one. */
  readonly phrase?: Phrase;
}

/** Without the layout that follows it. */
export const stretchOf = (phrase: Phrase): Stretch => ({ from: phrase.from, to: phrase.to, phrase });

export interface Fault {
  /** A copy, which stays as the goal was when it failed. */
  readonly goal: Goal;
  /** The guilty phrase. */
  readonly phrase: Stretch;
  /** What is underlined: the name that it is about, or else the phrase. */
  readonly place: Stretch;
  /** That name, if it was read in the phrase. */
  readonly name: Solid | undefined;
  /** The goal in words, if they have been worked out already. */
  readonly telling?: Telling;
}

export interface Telling {
  readonly notion: string;
  /** The same goal with other values, for which it can be derived. */
  readonly instead?: string;
}

/** So many phrases above a fault are all kept. Of those further up, one is kept for each member of a rule. */
const NEAR = 64;
const WORD = /[\p{L}\p{N}_]+|./suy;

/** `isTentative`: the goals above will be undone, and so are copied too. */
export function faultOf(goal: Goal, text: string, store: Bindings, isTentative: boolean): Fault {
  const [asker, beside] = [stretchOf(askerOf(goal).phrase!), readerOf(goal)];
  const reader = beside && stretchOf(beside);
  const [term, copied] = [goal.phrase ? undefined : nameIn(goal), copyOf(goal, store, isTentative)];
  const name = term && placed(store.solidOf(term));
  if (name === undefined || name.at < asker.from || name.at >= asker.to)
    return { goal: copied, phrase: name ? asker : (reader ?? asker), place: reader ?? asker, name: undefined };
  const { at } = name;
  const isToken = name instanceof Tally && name.sort.symbols !== undefined;
  WORD.lastIndex = at;
  const to =
    !isToken && reader?.from === at ? reader.to : at + (isToken ? tokenText(name.mark) : WORD.exec(text)![0]).length;
  return { goal: copied, phrase: asker, place: { from: at, to }, name };
}

/** A spelled name that a predicate has put together again has no place, but its letters have. */
function placed(name: Solid | undefined): Solid | undefined {
  if (!(name instanceof Compound) || name.at >= 0) return name;
  let at = Infinity;
  for (const chunks: Term[] = [name]; chunks.length > 0; tick()) {
    const chunk = chunks.pop() as Solid;
    if (chunk.at >= 0) at = Math.min(at, chunk.at);
    else if (chunk instanceof Compound) chunks.push(...chunk.args);
  }
  return at < Infinity ? new Compound(name.shape, name.args, at) : name;
}

/** The phrase that a goal is, or that asks for it. */
export function askerOf(goal: Goal): Goal {
  while (goal.phrase === undefined) goal = goal.parent!;
  return goal;
}

/** The goal, or the one above it, that is a member of a phrase's rule. */
export function memberAbove(goal: Goal): Goal {
  while (goal.phrase === undefined && goal.parent!.phrase === undefined) goal = goal.parent!;
  return goal;
}

/**
 * For a predicate: the phrase beside it that it is about. That is the shortest with its name; or else the last with
 * one of its metanotions, since the earlier of two phrases is taken to be right.
 */
function readerOf(goal: Goal): Phrase | undefined {
  const { call, phrase, reading } = memberAbove(goal);
  if (phrase !== undefined) return undefined;
  const { members, sorts } = call.link.clause;
  const all = members[call.member]!.args.filter((arg) => typeof arg === 'number');
  const withAny = (registers: readonly unknown[]): Phrase[] =>
    reading!.parts.flatMap((part, at) =>
      part && part.from < part.to && members[at]!.args.some((arg) => registers.includes(arg)) ? part : [],
    );
  return (
    withAny(all.filter((each) => isName(sorts[each]!))).sort((a, b) => a.to - a.from - (b.to - b.from))[0] ??
    withAny(all.filter((each) => !isEnvironment(sorts[each]!))).at(-1) ??
    withAny(all)[0]
  );
}

function copyOf(goal: Goal, store: Bindings, withAbove: boolean): Goal {
  const [chain, calls] = [[goal], new Set([goal.call])];
  for (let each = goal.parent; withAbove && each; each = each.parent, tick()) {
    if ((each.phrase && chain.length < NEAR) || !calls.has(each.call)) chain.push(each);
    calls.add(each.call);
  }
  const renaming = new Map<Term, Term>();
  const copied = (term: Term): Term => copy(term, renaming, store);
  const below = (parent: Goal | undefined, { call, registers, procedure, args, phrase, reading }: Goal): Goal => {
    const values = registers.map((term) => term && copied(term));
    return new Goal(call, values, procedure, args.map(copied), phrase, parent, reading);
  };
  return chain.reduceRight(below, withAbove ? undefined : goal.parent)!;
}
