/*
 * The lemma that a head such as `where DEF stands in DEFS1 DEF DEFS2`, whose rule has no other use for DEFS1 and DEFS2,
 * asks only that the list has the element. That is said by two rules that walk the list, to which the look-up lemma
 * then applies: the list ends in the element, or it is so without its last element.
 */
import type { Clause } from '../solve/clause.js';
import type { Goal, Way } from '../solve/goal.js';
import type { Procedure, Program } from '../solve/program.js';
import { silentReading, type Lemma, type Shortcut, type Stepper } from '../solve/stepper.js';
import { joined, keyOfForm, type Form, type Sort } from '../unify/sort.js';
import { Blueprint, type Template } from '../unify/term.js';

/** No grammar can have this mark, so the two rules meet no notion of its own. */
const IS_IN = ':';

export class Memberships implements Lemma {
  readonly name = 'membership';
  private readonly rewritten = new Map<Clause, Clause>();

  constructor(private readonly program: Program) {
    const walked = new Set<string>();
    for (const clause of [...program.clauses]) {
      const pattern = clause.kind === 'rule' && clause.terminals === 0 ? this.patternIn(clause) : undefined;
      if (pattern === undefined) continue;
      const { from, to, list } = pattern;
      const { form } = clause.head.shape;
      const element = form.slice(from + 1, to);
      const slotAt = (at: number): number => form.slice(0, at).filter((item) => typeof item !== 'string').length;
      const [first, last, register] = [slotAt(from), slotAt(to), clause.sorts.length];
      const { args } = clause.head;
      this.rewritten.set(clause, {
        ...clause,
        kind: 'lemma',
        sorts: [...clause.sorts, list.plus],
        head: this.blueprint(
          form.toSpliced(from, to - from + 1, list.plus),
          args.toSpliced(first, last - first + 1, register),
        ),
        members: [
          ...clause.members,
          this.blueprint([...element, IS_IN, list.plus], [...args.slice(first + 1, last), register]),
        ],
      });
      const key = keyOfForm([list, ...element]);
      if (!walked.has(key)) for (const each of this.walk(element, list, clause)) program.add(each);
      walked.add(key);
    }
  }

  shortcutFor(procedure: Procedure): Shortcut | undefined {
    if (this.rewritten.size === 0 || !procedure.silentLinks.some(({ clause }) => this.rewritten.has(clause)))
      return undefined;
    const clauses = [...new Set(procedure.silentLinks.map(({ clause }) => this.rewritten.get(clause) ?? clause))];
    const readings = this.program.linksOf(procedure.shape, clauses).map(silentReading);
    const waysOf = (goal: Goal, stepper: Stepper): Way[] | undefined => {
      if (goal.phrase !== undefined) return undefined;
      return readings.map((reading) => {
        if (reading.link.clause.kind !== 'lemma') return reading;
        const take = (tasks: Parameters<Stepper['take']>[2]): boolean => {
          const fits = stepper.take(goal, reading, tasks);
          stepper.record(goal, { kind: 'lemma', lemma: this.name });
          return fits;
        };
        return { name: this.name, take };
      });
    };
    return { isTest: false, waysOf };
  }

  /** The places in the head of two lists that are used nowhere else, with an element between them. */
  private patternIn({ head, members }: Clause): { from: number; to: number; list: Sort } | undefined {
    const { planner } = this.program;
    const uses = [head, ...members].flatMap(({ args }) => args);
    let slot = 0;
    const idle = head.shape.form.flatMap((item, at) => {
      if (typeof item === 'string') return [];
      const register = head.args[slot++];
      const isIdle = uses.filter((each) => each === register).length === 1;
      return isIdle && item.elements && item.nullable && !item.free ? [{ at, list: item }] : [];
    });
    const [first, second] = idle;
    if (idle.length !== 2 || first!.list.plus !== second!.list.plus) return undefined;
    const element = planner.shapes.of(head.shape.form.slice(first!.at + 1, second!.at));
    return planner.isWithin(first!.list.plus, element)
      ? { from: first!.at, to: second!.at, list: first!.list }
      : undefined;
  }

  private walk(element: Form, { star, plus, elements }: Sort, model: Clause): Clause[] {
    const sortsOf = (form: Form): Sort[] => form.filter((item) => typeof item !== 'string');
    const own = [...sortsOf(element).keys()];
    const clause = (last: Form, isIt: boolean): Clause => {
      const sorts = [...sortsOf(element), isIt ? star : plus, ...(isIt ? [] : sortsOf(last))];
      const head = this.blueprint(
        [...element, IS_IN, sorts[own.length]!, ...last],
        [...sorts.keys(), ...(isIt ? own : [])],
      );
      const members = isIt ? [] : [this.blueprint([...element, IS_IN, plus], [...own, own.length])];
      return { ...model, kind: 'lemma', slots: [], sorts, head, body: [], members };
    };
    return [clause(element, true), ...elements!.map((form) => clause(form, false))];
  }

  private blueprint(form: Form, args: readonly Template[]): Blueprint {
    return new Blueprint(this.program.planner.shapes.of(joined(form)), args);
  }
}
