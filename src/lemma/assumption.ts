/*
 * What a grammar's `%assume` lines say, which no search could find. They are not proved, so they only ever narrow the
 * search: the goal is still derived by the rules, once it is ground, and a `no` names the lines that it rests on.
 */
import { clauseOf, type Clause } from '../solve/clause.js';
import { Goal, type Move, type Reading, type Task } from '../solve/goal.js';
import { termOf, type Procedure, type Program } from '../solve/program.js';
import { silentReading, type Lemma, type Shortcut } from '../solve/stepper.js';
import { compare } from '../unify/solutions.js';
import { Store } from '../unify/store.js';
import { clock, type Term } from '../unify/term.js';

export class Assumptions implements Lemma {
  readonly name = 'assumption';
  private readonly conditions: [reason: string, clause: Clause, awaited: number[]][] = [];

  /** Before any plan is made. */
  constructor(private readonly program: Program) {
    const store = new Store(program.planner);
    for (const { reason, notion, condition, known } of program.grammar.assumptions) {
      const clause = clauseOf(store, 'lemma', notion, condition && [condition]);
      const names = known?.parts.map((part) => part.kind === 'metanotion' && part.name) ?? [];
      if (condition)
        this.conditions.push([
          reason,
          clause,
          clause.slots.flatMap(({ name }, at) => (names.includes(name) ? at : [])),
        ]);
      else clause.sorts[0]!.whole = clause.sorts[0]!.plus.whole = true;
    }
  }

  shortcutFor({ shape }: Procedure): Shortcut | undefined {
    const { program } = this;
    const store = new Store(program.planner);
    const isInstance = (goal: Term, pattern: () => Term, own: Store): boolean => {
      const time = clock.now;
      return compare(own, goal, pattern(), time) === 'same';
    };
    const [reason, clause, awaited] =
      this.conditions.find(([, { head }]) =>
        program.planner.recall(
          'instance',
          [shape, head.shape],
          () =>
            program.planner.meets(shape.form, head.shape.form) &&
            isInstance(store.instance(shape), () => store.instance(head.shape), store),
        ),
      ) ?? [];
    if (clause === undefined) return undefined;
    const readings = program.linksOf(shape, [clause]).map(silentReading);
    const waysOf: Shortcut['waysOf'] = (goal, stepper) => {
      const isGround = (): boolean => stepper.store.unknownsOf(goal.args).length === 0;
      if (goal.owed)
        return isGround() ? [{ name: 'same', take: (tasks) => tasks.push(goal.with(goal.args)) > 0 }] : 'wait';
      if (goal.phrase !== undefined || isGround()) return undefined;
      // The shape does not show whether a metanotion that the line has twice has one value.
      const { head, sorts } = clause;
      const pattern = (): Term => stepper.store.make(head.shape, stepper.store.buildAll(head.args, [], sorts));
      if (
        new Set(head.args).size < head.args.length &&
        !isInstance(termOf(goal, stepper.store), pattern, stepper.store)
      )
        return undefined;
      const isKnown = (reading: Reading): boolean => {
        const [mark, members] = [stepper.store.mark(), [] as Task[]];
        const condition = stepper.take(goal, reading, members) && members.find((each) => each instanceof Goal);
        const values = condition ? stepper.valuesOf(reading.link, condition.registers) : [];
        const isGround = values.every((value, at) => !awaited!.includes(at) || stepper.store.solidOf(value));
        stepper.store.undoTo(mark);
        return isGround;
      };
      if (awaited!.length > 0 && !readings.every(isKnown)) return 'wait';
      stepper.assumed.add(reason!);
      return readings.map((reading): Move => ({
        name: this.name,
        take: (tasks) => {
          if (!stepper.take(goal, reading, tasks)) return false;
          stepper.record(goal, { kind: 'lemma', lemma: this.name });
          return tasks.push(Object.assign(goal.with(goal.args), { owed: true })) > 0;
        },
      }));
    };
    return { isTest: false, waysOf };
  }
}
