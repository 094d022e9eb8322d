/* What the proofs of lemmas share: unfolding a notion by the rules, with some unknowns standing for any value. */
import { Effort } from '../solve/effort.js';
import { Goal, termsOf, type Task } from '../solve/goal.js';
import type { Call, Notion, Program } from '../solve/program.js';
import { Solver, type Ending } from '../solve/solver.js';
import { Stepper, silentReading, type Lemma } from '../solve/stepper.js';
import { run } from '../solve/work.js';
import type { Store } from '../unify/store.js';
import { Compound, Variable, resolve, type Term } from '../unify/term.js';

/** What a condition on the side may take. Beyond that there is no lemma. */
const MOST_STEPS = 20_000;
/** In this round a goal may have as many answers as two alphabets have pairs. */
const ROUND = 4;
const DEEPEST = 16;

/** What a proof may take for granted. */
interface Given {
  /** Whether the store now says what is known to be false. */
  readonly isExcluded: () => boolean;
  readonly differ: (one: Term, other: Term) => boolean | undefined;
}

export class Unfolder {
  readonly stepper: Stepper;
  readonly store: Store;
  private solver: Solver;

  constructor(program: Program, lemmas: readonly Lemma[]) {
    this.stepper = new Stepper(program, lemmas, 'nothing');
    this.store = this.stepper.store;
    this.solver = new Solver(this.stepper, new Effort(ROUND, MOST_STEPS / 4 ** ROUND));
  }

  goalOf({ shape, args }: Notion): Goal {
    const procedure = this.stepper.program.procedureOf(shape);
    // No rule has asked for it.
    return new Goal(undefined as unknown as Call, [], procedure, args, undefined, undefined, undefined);
  }

  /** The same notion with all of its values' shapes in its own, but for words from a finite stock. */
  exposed(notion: Notion): Notion {
    return this.stepper.program.spliced(notion, (sort, value) =>
      value instanceof Variable ||
      (value instanceof Compound && (sort.cyclic || sort.wide || value.args.length > 0 || value.size === 0))
        ? value
        : undefined,
    );
  }

  /** Whether tasks have a solution. Undefined if that is not soon found. */
  holds(tasks: readonly Task[]): boolean | undefined {
    const ending = this.search(tasks, [], () => false);
    return ending === 'cut off' ? undefined : ending === 'stopped';
  }

  /** Calls `found` at each solution, until it returns false. Returns whether all were met. */
  eachAnswer(tasks: readonly Task[], wanted: readonly Term[], found: () => boolean): boolean {
    return this.search(tasks, wanted, found) === 'exhausted';
  }

  private search(tasks: readonly Task[], wanted: readonly Term[], found: () => boolean): Ending {
    const { solver, store } = this;
    const [mark, deadline] = [store.mark(), solver.steps + MOST_STEPS];
    // An equation has not seen what was bound after it began to wait.
    const again = (task: Task): boolean =>
      task instanceof Goal || task.kind !== 'equation' || store.unify(task.equation.left, task.equation.right);
    const fits = tasks.every(again);
    const equations = store
      .takeWaiting()
      .map((equation): Task => ({ kind: 'equation', equation, parent: undefined, depth: 0 }));
    const agenda = solver.agendaOf([
      ...tasks.filter((task) => task instanceof Goal || task.kind !== 'equation'),
      ...equations,
    ]);
    const search = run(solver.search(agenda, { wanted: () => wanted, found, guesses: 'dive' }));
    let next = fits ? search.next() : ({ done: true, value: 'exhausted' } as const);
    while (!next.done && solver.steps < deadline) next = search.next();
    store.undoTo(mark);
    if (!next.done) this.solver = new Solver(this.stepper, solver.effort);
    return next.done ? next.value : 'cut off';
  }

  /**
   * What a notion comes to for all values of the rigid unknowns, as a truth table over some atoms; `always` has all its
   * bits set. `atom` gives the table of a notion that is not to be unfolded. Undefined if it cannot be told.
   */
  tableOf(
    root: Notion,
    rigid: readonly Variable[],
    always: number,
    atom: (notion: Notion, depth: number) => number | 'unfold' | undefined,
    given: Given = { isExcluded: () => false, differ: () => undefined },
  ): number | undefined {
    const evaluate = (each: Notion, depth: number): number | undefined => {
      const notion = this.exposed(each);
      const known = atom(notion, depth);
      if (known !== 'unfold') return known;
      if (depth > DEEPEST) return undefined;
      if (!hasOnly(notion.args, rigid, this.store)) depth = Math.max(depth, DEEPEST - 1);
      let table: number | undefined = 0;
      const found = (members: readonly Goal[], narrowed: boolean): boolean => {
        if (given.isExcluded()) return true;
        let [all, isTold] = [always, !narrowed];
        for (const member of members) {
          const own = all === 0 ? 0 : evaluate(member, depth + 1);
          if (own === undefined) isTold = false;
          else all &= own;
        }
        table = all === 0 || isTold ? table! | all : undefined;
        return table !== undefined;
      };
      this.eachUnfolding(notion, rigid, found, given.differ);
      // Other members may have its other unknowns too.
      return table === 0 || hasOnly(notion.args, rigid, this.store) ? table : undefined;
    };
    return evaluate(root, 0);
  }

  /**
   * Calls `found` for each way in which a rule fits, with those members that have a rigid unknown in them; the others
   * have been found to hold. `narrowed` says that it fits only some values of the rigid unknowns. A member that is no
   * notion goes to `decide`. It stops when `found` returns false.
   */
  private eachUnfolding(
    notion: Notion,
    rigid: readonly Variable[],
    found: (members: readonly Goal[], narrowed: boolean) => boolean,
    decide: Given['differ'],
  ): void {
    const { store, stepper } = this;
    const goal = this.goalOf(notion);
    const before = store.unknownsOf(rigid);
    const judge = (tasks: readonly Task[]): boolean => {
      const unknowns = store.unknownsOf(rigid);
      const has = (task: Task, some: readonly Variable[]): boolean =>
        store.unknownsOf(termsOf(task)).some((each) => some.includes(each));
      const shared = store.unknownsOf(tasks.filter((task) => has(task, unknowns)).flatMap(termsOf));
      const [own, aside] = [tasks.filter((task) => has(task, shared)), tasks.filter((task) => !has(task, shared))];
      const verdicts = [
        aside.length === 0 || this.holds(aside),
        ...own.map((task) => task instanceof Goal || (task.kind === 'difference' ? decide(...task.terms) : undefined)),
      ];
      if (verdicts.includes(false)) return true;
      const values = before.map(resolve);
      const isRenamed =
        new Set(values).size === before.length &&
        values.every((each, at) => each instanceof Variable && each.sort === before[at]!.sort);
      return found(
        own.filter((task) => task instanceof Goal),
        !isRenamed || verdicts.includes(undefined),
      );
    };
    for (const link of goal.procedure.silentLinks) {
      const [mark, tasks] = [store.mark(), [] as Task[]];
      const goesOn = !stepper.take(goal, silentReading(link), tasks) || judge(tasks);
      store.undoTo(mark);
      if (!goesOn) return;
    }
  }
}

export function hasOnly(terms: readonly Term[], rigid: readonly Variable[], store: Store): boolean {
  const allowed = store.unknownsOf(rigid);
  return store.unknownsOf(terms).every((each) => allowed.includes(each));
}
