/*
 * A text says the same things over and over: it spells one name, and looks it up in one environment. When forced steps
 * alone have solved such a goal, its answer is kept, and the next goal like it takes one step.
 */
import { spineOf } from '../unify/kinds.js';
import { Compound, Facts, Tally, Variable, resolve, type Solid, type Term } from '../unify/term.js';
import type { Agenda } from './agenda.js';
import type { Answer, Goal, Move } from './goal.js';
import type { Procedure } from './program.js';
import { copyOfDerivation } from './proof.js';
import type { Stepper } from './stepper.js';

/** What is kept for one procedure. It is given up once its goals have been new too often: a repeat pays for so many. */
interface Account {
  readonly answers: Map<string, Answer>;
  readonly hasList: boolean;
  credit: number;
}

const [FIRST_CREDIT, GAIN] = [2000, 4];
const LONGEST_NAME = 40;

export class Repeats {
  private readonly accounts = new Map<Procedure, Account>();

  constructor(private readonly stepper: Stepper) {}

  /** The step that takes a kept answer. If there is none yet, the agenda gets a note to keep this goal's. */
  recall(goal: Goal, agenda: Agenda): Move | undefined {
    const { args, phrase, procedure } = goal;
    if (args.length === 0 || goal.depth > 0 || goal.ban) return undefined;
    if (phrase && (phrase.to - phrase.from > LONGEST_NAME || phrase.to - phrase.from < 2 || agenda.notes.length > 0))
      return undefined;
    let account = this.accounts.get(procedure);
    if (account === undefined) {
      const hasList = procedure.shape.sorts.some((sort) => spineOf(sort).length > 0);
      this.accounts.set(procedure, (account = { answers: new Map(), hasList, credit: FIRST_CREDIT }));
    }
    if (account.credit <= 0 || account.hasList === (phrase !== undefined)) return undefined;

    const { store } = this.stepper;
    const unknowns: Variable[] = [];
    let key = goal.plain ? '!' : '';
    for (const arg of args) {
      const value = resolve(arg);
      if (value instanceof Variable && !unknowns.includes(value)) {
        unknowns.push(value);
        key += `?${value.sort.id}`;
      } else if (store.solidOf(value)) key += `,${store.identities.of(value.solid!)}`;
      else return undefined;
    }
    if (phrase) key += phrase.key;
    const answer = account.answers.get(key);
    account.credit += answer ? GAIN : -1;
    if (answer === undefined) return void agenda.note(() => this.keep(goal, unknowns, account, key));
    const take = (): boolean => {
      for (let at = 0; at < unknowns.length; at++)
        store.bind(unknowns[at]!, phrase ? placed(answer.values[at] as Solid, phrase.from) : answer.values[at]!);
      if (answer.goal) this.stepper.record(goal, { kind: 'recalled', answer, terms: NONE });
      return true;
    };
    return { name: 'recall', take };
  }

  private keep(goal: Goal, unknowns: readonly Variable[], { answers }: Account, key: string): void {
    const { store, records } = this.stepper;
    const values = unknowns.map((unknown) => store.solidOf(unknown));
    if (values.includes(undefined)) return;
    const solved = records === 'nothing' ? undefined : copyOfDerivation(goal, new Map(), store, NONE);
    answers.set(key, { values: values as Term[], unknowns: NONE, conditions: NONE, goal: solved });
  }
}

/** The same name, read at another place. */
function placed(name: Solid, at: number): Solid {
  if (name.at < 0) return name;
  const twin =
    name instanceof Compound
      ? new Compound(name.shape, name.args, at)
      : new Tally(name.sort, name.mark, name.count, name.addends, at);
  twin.facts = name.facts ??= new Facts();
  return twin;
}

const NONE: readonly never[] = [];
