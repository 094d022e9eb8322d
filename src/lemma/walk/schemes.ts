/* Derivations that hold whatever some parameters stand for. They are found by trying the rules, and binding none of those. */
import { alwaysBelongs, isParameter, parameter, rangeOf, readParameter } from '../../derivation/parameter.js';
import { after } from '../../meta/state.js';
import { Goal, termsOf, type LemmaProof, type Task, type Writer } from '../../solve/goal.js';
import { termOf, type Notion, type Program } from '../../solve/program.js';
import { copyOfDerivation } from '../../solve/proof.js';
import { Stepper } from '../../solve/stepper.js';
import type { Work } from '../../solve/work.js';
import { ifInReach } from '../../unify/inclusion.js';
import { piecesOf } from '../../unify/solid.js';
import type { Sort } from '../../unify/sort.js';
import type { Store } from '../../unify/store.js';
import { Tally, Variable, resolve, type Solid, type Term } from '../../unify/term.js';
import { copy, variantOf } from '../../unify/variant.js';
import type { Comparisons } from '../comparison.js';
import { Unfolder } from '../unfolder.js';

/** Enough for an element with some helpers, or for two names that share a hundred letters. */
const MOST_STEPS = 400;

/** Which tasks a derivation may leave open. */
export interface Leaves {
  isLeaf(task: Task): boolean;
  /** Whether these will do. If so, it gives each goal among them its proof. */
  close(tasks: readonly Task[]): boolean;
}

export const NO_LEAVES: Leaves = { isLeaf: () => false, close: () => true };

/** The proof of a task that a scheme leaves open. */
export function leaf(kind: 'hole' | 'compare', valuesOf: (goal: Goal, writer: Writer) => number[]): LemmaProof {
  function* write(goal: Goal, writer: Writer): Work<number> {
    yield 'pause';
    return writer.add({ kind, substitution: valuesOf(goal, writer), children: [] });
  }
  return { kind: 'lemma', lemma: 'look-up', write };
}

export const HOLE: LemmaProof = leaf('hole', (goal, writer) => [writer.valueOf(termOf(goal, writer.store) as Solid)]);

export class Schemes {
  readonly store: Store;
  private readonly stepper: Stepper;
  private readonly unfolder: Unfolder;
  private readonly parameters = new Map<string, Variable>();
  /** The one mark that a derivation has for each parameter. */
  readonly marks: Map<Term, Tally> = new Map();
  private readonly truths = new Map<string, boolean>();
  private steps = 0;

  constructor(
    readonly program: Program,
    comparisons: Comparisons,
  ) {
    this.stepper = new Stepper(program, [], 'all');
    this.store = this.stepper.store;
    this.unfolder = new Unfolder(program, [comparisons]);
  }

  /** It stands for any value of the sort that is not empty. Undefined if a file could not name it. */
  parameter({ plus }: Sort, number: number): Variable | undefined {
    const name = plus.language?.name ?? '';
    const { mark } = parameter(name, number);
    if (!readParameter(mark) || !rangeOf(this.program.grammar, name)) return undefined;
    if (!this.parameters.has(mark)) {
      this.parameters.set(mark, new Variable(plus));
      this.marks.set(this.parameters.get(mark)!, new Tally(plus, mark, 1));
    }
    return this.parameters.get(mark);
  }

  hasParameter(terms: readonly Term[]): boolean {
    return this.store.unknownsOf(terms).some((each) => this.marks.has(each));
  }

  /** A term with no unknown but parameters, as a derivation has it. */
  marked(term: Term): Solid {
    return copy(term, new Map(this.marks), this.store) as Solid;
  }

  /** A goal with its proof. Undefined if none is soon found. */
  derive(notion: Notion, leaves: Leaves): Goal | undefined {
    const { store } = this;
    const [goal, mark] = [this.unfolder.goalOf(notion), store.mark()];
    const rigid = store.unknownsOf(notion.args);
    const isDone = (left: readonly Task[]): boolean => leaves.close(left) && this.isVerifiable(goal);
    this.steps = 0;
    try {
      const isFound = this.follow([goal], rigid, leaves, isDone);
      const kept = new Map<Term, Term>(rigid.map((each) => [each, each]));
      return isFound ? copyOfDerivation(goal, kept, store, []) : undefined;
    } finally {
      store.takeWaiting();
      store.undoTo(mark);
    }
  }

  /** Depth first. The steps bound its depth. */
  private follow(
    tasks: readonly Task[],
    rigid: readonly Variable[],
    leaves: Leaves,
    isDone: (left: readonly Task[]) => boolean,
  ): boolean {
    const { stepper, store } = this;
    const open = tasks.filter((task) => !leaves.isLeaf(task));
    const task = open.find((each) => stepper.waysOf(each) !== 'wait') ?? open[0];
    if (task === undefined) return isDone(tasks);
    const others = tasks.filter((each) => each !== task);
    if (task instanceof Goal && task.args.every((arg) => store.solidOf(arg)))
      return ++this.steps <= MOST_STEPS && this.holds(task) && this.follow(others, rigid, leaves, isDone);
    // The verifier takes every difference of a parameter for a condition.
    if (!(task instanceof Goal) && task.kind === 'difference' && this.hasParameter(termsOf(task))) return false;
    const twin = task instanceof Goal ? this.narrowed(task) : task;
    for (const way of stepper.guessesFor(twin)) {
      const [mark, members] = [store.mark(), [] as Task[]];
      const fits = stepper.take(twin, way, members) && rigid.every(({ value }) => value === undefined);
      if (task instanceof Goal) task.proof = (twin as Goal).proof;
      if (fits && ++this.steps <= MOST_STEPS && this.follow([...members, ...others], rigid, leaves, isDone))
        return true;
      store.undoTo(mark);
    }
    return false;
  }

  /** A slot that may be empty meets `LETTERS LETTER` by its last letter, which a parameter does not show. */
  private narrowed(goal: Goal): Goal {
    const { program } = this;
    let slot = 0;
    const form = goal.shape.form.map((item) =>
      typeof item === 'string' || resolve(goal.args[slot++]!).shape.nullable ? item : item.plus,
    );
    return goal.with(goal.args, program.procedureOf(program.planner.shapes.of(form)));
  }

  /** A ground goal is derived once, and only if it is needed. */
  private holds(goal: Goal): boolean {
    const key = `${goal.shape.id} ${variantOf(goal.args, this.store).key}`;
    if (!this.truths.has(key)) {
      const args = goal.args.map((arg) => this.store.solidOf(arg)!);
      this.truths.set(key, this.unfolder.holds([this.unfolder.goalOf({ shape: goal.shape, args })]) === true);
    }
    goal.proof = { kind: 'lemma', lemma: 'condition' };
    return this.truths.get(key)!;
  }

  /** The search knows more of which sort lies within which than the verifier can show. */
  private isVerifiable(root: Goal): boolean {
    for (let goals = [root], goal; (goal = goals.pop()) !== undefined;) {
      const proof = goal.proof!;
      if (proof.kind !== 'rule') {
        if (proof.kind === 'lemma' && (proof.write || !this.hasParameter(goal.args))) continue;
        return false;
      }
      const values = this.stepper.valuesOf(proof.link, proof.registers);
      if (!proof.link.clause.slots.every(({ metanotion }, at) => this.belongs(values[at]!, metanotion))) return false;
      goals.push(...proof.children);
    }
    return true;
  }

  /** Whether the verifier would take a term for a value of a metanotion. */
  belongs(term: Term, metanotion: string): boolean {
    if (!this.hasParameter([term])) return true;
    const { store, marks } = this;
    if (!store.unknownsOf([term]).every((each) => marks.has(each))) return false;
    const pieces = [...piecesOf(this.marked(term))] as (string | Tally)[];
    // A count that is added to another loses its mark.
    const wanted = [...piecesOf(term)].filter((piece) => typeof piece !== 'string' && !piece.solid);
    if (wanted.some((piece) => piece instanceof Tally) || pieces.filter(isParameter).length !== wanted.length)
      return false;
    const { grammar } = this.program;
    return ifInReach(() => alwaysBelongs(grammar, pieces, metanotion, (from, each) => after(from, [each]))) === true;
  }
}
