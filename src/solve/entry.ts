/* The answers that the table has for one task: how one is kept, and how it is taken. */
import { isName } from '../unify/kinds.js';
import type { Sort } from '../unify/sort.js';
import { Compound, Facts, Tally, Variable, type Solid, type Term } from '../unify/term.js';
import { copy, variantOf } from '../unify/variant.js';
import { Goal, isOwed, termsOf, type Solution, type Move, type Phrase, type Task } from './goal.js';
import { copyOfDerivation } from './proof.js';
import type { Stepper } from './stepper.js';

export class Entry {
  answers: Solution[] = [];
  /** If it is incomplete: the round in which it was given up. */
  unreadyIn: number | undefined = undefined;
  /** `active`: it is being solved. `leaning`: its answers are all only if those of an active entry are. */
  state: 'active' | 'leaning' | 'stale' | 'done' = 'stale';
  /** Its place on the stack, or that of the oldest entry that it leans on. */
  level = 0;
  /** The fewest answers that it had when it was read in this pass. */
  read: number = Infinity;
  /** Whether it holds whatever its unknowns are, so that no other answer is needed. */
  holdsAlways = false;
  private keys: Set<string> | undefined = undefined;

  constructor(
    readonly key: string,
    /** For each unknown, whether answers that differ in it are two. By default they are. */
    private readonly isWanted?: readonly boolean[] | undefined,
  ) {}

  wantedOf<T>(all: readonly T[]): readonly T[] {
    return this.isWanted ? all.filter((_, at) => this.isWanted![at]) : all;
  }

  /** Whether nothing has been given up. Whoever reads an entry that is not done leans on it. */
  get isComplete(): boolean {
    return this.unreadyIn === undefined;
  }

  close(unreadyIn?: number): this {
    this.state = 'done';
    this.unreadyIn = this.holdsAlways ? undefined : (this.unreadyIn ?? unreadyIn);
    this.keys = undefined;
    return this;
  }

  /** Keeps what the store now says, and what is `left` as its conditions. False if no other answer is needed. */
  add(
    goal: Goal | undefined,
    unknowns: readonly Variable[],
    left: readonly Task[],
    { store, records }: Stepper,
  ): boolean {
    const wanted = this.wantedOf(unknowns);
    const keyOf = (tasks: readonly Task[]): string => {
      const kinds = tasks.map((task) => (task instanceof Goal ? task.shape.id : task.kind));
      return `${kinds.join()} ${variantOf([...wanted, ...tasks.flatMap(termsOf)], store).key}`;
    };
    const open = left.filter((task) => !isOwed(task));
    const plain = keyOf([]);
    const key = open.length === 0 ? plain : keyOf(open);
    if ((this.keys ??= new Set()).has(plain) || this.keys.has(key)) return true;
    this.keys.add(key);
    const renaming = new Map<Term, Term>();
    const copies = (terms: readonly Term[]): Term[] => terms.map((term) => copy(term, renaming, store));
    const values = copies(unknowns);
    const isRenaming = this.wantedOf(values).every(
      (each, at, all) => each instanceof Variable && each.sort === wanted[at]!.sort && all.indexOf(each) === at,
    );

    const distinct = new Map(left.map((task) => [open.includes(task) ? task : keyOf([task]), task]));
    const conditions = Array.from(distinct.values(), (task) => withTerms(task, copies(termsOf(task)), task));
    const own = store.unknownsOf([...values, ...conditions.flatMap(termsOf)]);
    const keeps =
      goal !== undefined && (records === 'all' || records === 'live' || (records === 'text' && goal.phrase));
    const answer = {
      values,
      unknowns: own,
      conditions,
      isVague: isRenaming && open.length > 0,
      phrase: goal?.phrase,
      goal: keeps ? copyOfDerivation(goal, renaming, store, open) : undefined,
    };
    if (!isRenaming || left.length > 0) return this.answers.push(answer) > 0;
    this.answers = [answer];
    this.holdsAlways = true;
    return false;
  }
}

/** A move that takes an answer. `unknowns` are the task's, in order. */
export function recall(task: Task, unknowns: readonly Variable[], answer: Solution, stepper: Stepper): Move {
  const { store } = stepper;
  const take = (tasks: Task[]): boolean => {
    const renaming = new Map<Term, Term>();
    // An unknown that the answer leaves free stays as it is, and so wakes no one.
    answer.values.forEach((value, at) => {
      if (value instanceof Variable && value.sort === unknowns[at]!.sort && !renaming.has(value))
        renaming.set(value, unknowns[at]!);
    });
    const isStale = unknowns.some(({ value }) => value !== undefined);
    for (const [at, unknown] of unknowns.entries()) {
      if (renaming.get(answer.values[at]!) === unknown) continue;
      let value = copy(answer.values[at]!, renaming, store);
      if (task instanceof Goal && task.phrase?.isShort)
        value = moved(value, unknown.sort, answer.phrase!, task.phrase.from);
      if (!isStale) store.bind(unknown, value);
      else if (!store.unify(unknown, value)) return false;
    }
    for (const each of answer.conditions) {
      const terms = termsOf(each).map((term) => copy(term, renaming, store));
      if (each instanceof Goal || each.kind !== 'equation') tasks.push(withTerms(each, terms, task));
      else if (!store.unify(terms[0]!, terms[1]!)) return false;
    }
    if (task instanceof Goal)
      stepper.record(task, {
        kind: 'recalled',
        answer,
        terms: answer.unknowns.map((each) => renaming.get(each)!),
      });
    return true;
  };
  return { name: 'recall', take };
}

/** A value that was read in a short phrase, as if it had been read in another. It nests no deeper than that is long. */
function moved(value: Term, sort: Sort, phrase: Phrase, from: number): Term {
  if (value instanceof Variable || value.at < phrase.from || value.at >= phrase.to || from === phrase.from)
    return value;
  const at = value.at + from - phrase.from;
  let twin: Solid;
  if (value instanceof Tally) twin = new Tally(value.sort, value.mark, value.count, value.addends, at);
  else {
    const { shape, args } = value;
    // No one asks where the letters of a name stand.
    twin = new Compound(
      shape,
      isName(sort) ? args : args.map((arg, slot) => moved(arg, shape.sorts[slot]!, phrase, from)),
      at,
    );
  }
  if (value.solid === value) twin.facts = value.facts ??= new Facts();
  return twin;
}

/** The same condition on other terms. */
function withTerms(task: Task, terms: readonly Term[], asker: Task): Task {
  if (task instanceof Goal)
    return Object.assign(task.with(terms), { owed: task.owed, taker: asker === task ? undefined : asker });
  const [left, right] = terms as [Term, Term];
  if (task.kind === 'equation') return { ...task, equation: { ...task.equation, left, right } };
  return { kind: 'difference', terms: [left, right], parent: task.parent, depth: asker.depth };
}
