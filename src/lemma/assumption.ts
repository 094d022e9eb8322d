/*
 * What a grammar's `%assume` lines say, which no search could find. They are not proved, so they only ever narrow the
 * search: the goal is still derived by the rules, once it is ground, and a `no` names the lines that it rests on.
 * The exception is a goal about values that may contain themselves, which no rule could read to their end. There the
 * line decides, and the rules are applied only for a derivation, which gives each value a finite spelling.
 */
import { clauseOf, type Clause } from '../solve/clause.js';
import { Goal, type Move, type Reading, type Task } from '../solve/goal.js';
import { termOf, type Procedure, type Program } from '../solve/program.js';
import { linesOf, type Lines } from '../solve/recursion/lines.js';
import { silentReading, type Lemma, type Shortcut, type Stepper } from '../solve/stepper.js';
import { sortsBelow } from '../unify/kinds.js';
import { compare } from '../unify/solutions.js';
import { Store } from '../unify/store.js';
import { clock, type Shape, type Term } from '../unify/term.js';

interface Condition {
  readonly reason: string;
  readonly clause: Clause;
  /** The registers whose values it waits for. */
  readonly awaited: readonly number[];
}

/** The ways in which a line chooses the values of a goal. Undefined if it says nothing of this one. */
type Chooser = (goal: Goal, stepper: Stepper) => readonly Move['take'][] | 'wait' | undefined;

export class Assumptions implements Lemma {
  readonly name = 'assumption';
  private readonly conditions: Condition[] = [];
  private readonly lines: Lines;

  /** Before any plan is made. */
  constructor(private readonly program: Program) {
    const store = new Store(program.planner);
    this.lines = linesOf(program.grammar, store);
    for (const { kind, reason, notions } of program.grammar.assumptions) {
      const [notion, condition, known] = notions;
      if (kind === 'whole') {
        const [sort] = clauseOf(store, 'lemma', notion).sorts;
        sort!.whole = sort!.plus.whole = true;
      } else if (kind === 'condition') {
        const clause = clauseOf(store, 'lemma', notion, [condition!]);
        const names = known?.parts.map((part) => part.kind === 'metanotion' && part.name) ?? [];
        const awaited = clause.slots.flatMap(({ name }, at) => (names.includes(name) ? at : []));
        this.conditions.push({ reason, clause, awaited });
      }
    }
  }

  shortcutFor({ shape }: Procedure): Shortcut | undefined {
    const { sets } = this.lines;
    if (sets.has(shape)) return this.shortcut(shape, sets.get(shape)!, bySet);
    const { planner } = this.program;
    const store = new Store(planner);
    const condition = this.conditions.find(({ clause: { head } }) =>
      planner.recall(
        'instance',
        [shape, head.shape],
        () =>
          planner.meets(shape.form, head.shape.form) &&
          isInstance(store.instance(shape), () => store.instance(head.shape), store),
      ),
    );
    if (condition === undefined) return undefined;
    const readings = this.program.linksOf(shape, [condition.clause]).map(silentReading);
    return this.shortcut(shape, condition.reason, byCondition(condition, readings));
  }

  private shortcut({ sorts }: Shape, reason: string, choose: Chooser): Shortcut {
    const decides = this.lines.cycles.some(({ sort }) => sorts.some((each) => sortsBelow(each).includes(sort)));
    const waysOf: Shortcut['waysOf'] = (goal, stepper) => {
      if (goal.phrase !== undefined) return undefined;
      const isGround = (): boolean => goal.args.every((arg) => stepper.store.solidOf(arg));
      if (goal.owed)
        return isGround() ? [{ name: 'same', take: (tasks) => tasks.push(goal.with(goal.args)) > 0 }] : 'wait';
      const choices = !decides && isGround() ? undefined : choose(goal, stepper);
      if (choices === undefined || choices === 'wait') return choices;
      stepper.assumed.add(reason);
      return choices.map((choice): Move => ({
        name: this.name,
        take: (tasks) => {
          if (!choice(tasks)) return false;
          stepper.record(goal, { kind: 'lemma', lemma: this.name });
          return decides || tasks.push(Object.assign(goal.with(goal.args), { owed: true })) > 0;
        },
      }));
    };
    return { isTest: false, waysOf };
  }
}

function byCondition({ clause: { head, sorts }, awaited }: Condition, readings: readonly Reading[]): Chooser {
  return (goal, stepper) => {
    const { store } = stepper;
    // The shape does not show whether a metanotion that the line has twice has one value.
    const pattern = (): Term => store.make(head.shape, store.buildAll(head.args, [], sorts));
    if (new Set(head.args).size < head.args.length && !isInstance(termOf(goal, store), pattern, store))
      return undefined;
    const isKnown = (reading: Reading): boolean => {
      const [mark, members] = [store.mark(), [] as Task[]];
      const condition = stepper.take(goal, reading, members) && members.find((each) => each instanceof Goal);
      const values = condition ? stepper.valuesOf(reading.link, condition.registers) : [];
      const isGround = values.every((value, at) => !awaited.includes(at) || store.solidOf(value));
      store.undoTo(mark);
      return isGround;
    };
    if (awaited.length > 0 && !readings.every(isKnown)) return 'wait';
    return readings.map((reading) => (tasks) => stepper.take(goal, reading, tasks));
  };
}

const bySet: Chooser = ({ args: [set, list], shape }, { store, knots }) => {
  const value = store.solidOf(list!) && knots.setOf(list!, shape.sorts[0]!);
  return value ? [() => store.unify(set!, value)] : 'wait';
};

function isInstance(goal: Term, pattern: () => Term, store: Store): boolean {
  const time = clock.now;
  return compare(store, goal, pattern(), time) === 'same';
}
