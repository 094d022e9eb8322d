/* The answers that the table has for one task: how one is kept, and how it is taken. */
import { Variable, type Term } from '../unify/term.js';
import { copy, variantOf } from '../unify/variant.js';
import { Goal, isOwed, termsOf, type Answer, type Move, type Task } from './goal.js';
import { copyOfDerivation } from './proof.js';
import type { Stepper } from './stepper.js';

export class Entry {
  answers: Answer[] = [];
  /** If it is not ready: the round in which that was found. */
  unreadyIn: number | undefined = undefined;
  /** `active`: it is being solved. `leaning`: its answers are right only if those of an active entry are all. */
  state: 'active' | 'leaning' | 'stale' | 'complete' = 'stale';
  /** Its place on the stack, or that of the oldest entry that it leans on. */
  level = 0;
  /** The fewest answers that it had when it was read in this pass. */
  read: number = Infinity;
  keys: Set<string> | undefined = undefined;
  /** How many of its answers tell nothing but their conditions. */
  vague = 0;

  constructor(readonly key: string) {}

  /** Keeps what the store now says, and what is `left` as its conditions. False if no other answer is needed, as this one holds whatever the unknowns are. */
  add(
    goal: Goal | undefined,
    unknowns: readonly Variable[],
    left: readonly Task[],
    { store, records }: Stepper,
  ): boolean {
    const keyOf = (tasks: readonly Task[]): string => {
      const kinds = tasks.map((task) => (task instanceof Goal ? task.shape.id : task.kind));
      return `${kinds.join()} ${variantOf([...unknowns, ...tasks.flatMap(termsOf)], store).key}`;
    };
    const open = left.filter((task) => !isOwed(task));
    const plain = keyOf([]);
    const key = open.length === 0 ? plain : keyOf(open);
    if ((this.keys ??= new Set()).has(plain) || this.keys.has(key)) return true;
    this.keys.add(key);
    const renaming = new Map<Term, Term>();
    const copies = (terms: readonly Term[]): Term[] => terms.map((term) => copy(term, renaming, store));
    const values = copies(unknowns);
    const isRenaming = values.every(
      (each, at) => each instanceof Variable && each.sort === unknowns[at]!.sort && values.indexOf(each) === at,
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
      goal: keeps ? copyOfDerivation(goal, renaming, store, open) : undefined,
    };
    if (isRenaming && open.length > 0) this.vague++;
    if (!isRenaming || left.length > 0) return this.answers.push(answer) > 0;
    this.answers = [answer];
    this.state = 'complete';
    return false;
  }
}

/** A move that takes an answer. `unknowns` are the task's, in order. */
export function recall(task: Task, unknowns: readonly Variable[], answer: Answer, stepper: Stepper): Move {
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
      const value = copy(answer.values[at]!, renaming, store);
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

/** The same condition on other terms. */
function withTerms(task: Task, terms: readonly Term[], asker: Task): Task {
  if (task instanceof Goal)
    return Object.assign(task.with(terms), { owed: task.owed, taker: asker === task ? undefined : asker });
  const [left, right] = terms as [Term, Term];
  if (task.kind === 'equation') return { ...task, equation: { ...task.equation, left, right } };
  return { kind: 'difference', terms: [left, right], parent: task.parent, depth: asker.depth };
}
