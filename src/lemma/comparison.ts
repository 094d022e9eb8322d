/*
 * The lemma that a predicate compares two lists: it holds just when they are equal, or differ, or one begins or ends
 * the other. The ALGOL 68 Report's 1.3.1 is of this kind. It is proved by induction on the lists: for each pair of
 * elements, the rules are unfolded with unknowns for the rest of both, until those alone are compared again.
 */
import { Goal, termsOf, type LemmaProof, type Move, type Task } from '../solve/goal.js';
import type { Procedure, Program } from '../solve/program.js';
import { isSilent } from '../solve/silence.js';
import { silentReading, type Lemma, type Shortcut, type Stepper } from '../solve/stepper.js';
import type { Pair } from '../unify/counts.js';
import { belongs, textOf } from '../unify/solid.js';
import { compare } from '../unify/solutions.js';
import type { Form, Sort } from '../unify/sort.js';
import { Store } from '../unify/store.js';
import { Compound, Variable, clock, resolve, type Shape, type Shapes, type Term } from '../unify/term.js';
import { shapeOf, type Element, type Frame, type Frames, type Operands } from './frames.js';
import { Unfolder, hasOnly } from './unfolder.js';

/**
 * How two lists can stand to each other, read from one end. A set of these is a truth table. An order is one that has
 * `BEFORE` or `AFTER` but not both, and it says itself which of two elements comes first. So "before or after" is a difference.
 */
const [EQUAL, SHORTER, LONGER, BEFORE, AFTER, ALWAYS] = [1, 2, 4, 8, 16, 31];

const isOrder = (table: number): boolean => !(table & BEFORE) !== !(table & AFTER);

interface Verdict {
  readonly table: number;
  readonly fromRight: boolean;
  /** The sort of the operands for which it is proved. */
  readonly domain: Sort;
}

/** A notion that holds just when an equation does, or just when it does not. */
export interface Comparison {
  readonly positive: boolean;
  /** Whether the equation says that the second operand begins the first, or ends it. */
  readonly isAffix: boolean;
  /** Unknowns that it makes may take any value. */
  readonly equation: Operands;
  readonly frame: Frame;
}

const DEEPEST = 64;

export class Comparisons implements Lemma {
  readonly name = 'comparison';
  /** A quicker way to the steps of a ground comparison. */
  write: LemmaProof['write'];
  /** Null if it is no comparison, or is being proved to be one. */
  private readonly verdicts = new Map<Frame, Verdict | null | undefined>();
  /** What each says of a few small lists. That is only a conjecture. 0 if it is no comparison's, or is being found. */
  private readonly tables = new Map<Frame, number | undefined>();
  private readonly known = new Map<Shape, Comparison>();

  constructor(
    private readonly program: Program,
    readonly frames: Frames,
  ) {}

  shortcutFor({ shape }: Procedure): Shortcut | undefined {
    const comparison = this.comparisonOf(shape);
    if (comparison === undefined) return undefined;
    const waysOf = (goal: Goal, stepper: Stepper): Move[] | 'wait' => {
      const { store } = stepper;
      const take = (): boolean => {
        stepper.record(goal, { kind: 'lemma', lemma: this.name, write: this.write });
        return !comparison.positive || store.unify(...comparison.equation(goal, store));
      };
      if (comparison.positive) return [{ name: this.name, take }];
      const time = clock.now;
      const verdict = compare(store, ...comparison.equation(goal, store), time);
      return verdict === undefined ? 'wait' : verdict === 'same' ? [] : [{ name: this.name, take }];
    };
    return { isTest: !comparison.positive, waysOf };
  }

  /** With `equality`, no work goes into a proof that it is of any other kind. */
  comparisonOf(shape: Shape, equality = false): Comparison | undefined {
    return this.ofLists(shape, equality) ?? this.ofWrapped(shape, equality);
  }

  private ofLists(shape: Shape, equality: boolean): Comparison | undefined {
    if (equality && !this.frames.matchesOf(shape).some(([frame]) => this.tableOf(frame) === EQUAL)) return undefined;
    if (this.known.has(shape)) return this.known.get(shape);
    for (const [frame, sort, operands] of this.frames.matchesOf(shape)) {
      const verdict = isOrder(this.tableOf(frame)) ? null : this.verdictOf(frame);
      if (!verdict || (sort.nullable && !verdict.domain.nullable)) continue;
      const { table, fromRight, domain } = verdict;
      const holds = table & EQUAL ? table : ALWAYS - table;
      const equation: Operands = (notion, store) => {
        const pair = operands(notion, store);
        if (holds === EQUAL) return pair;
        const [long, short] = holds & LONGER ? pair : [pair[1], pair[0]];
        return [long, sequence([short, new Variable(domain.star)], [domain.star, domain.star], fromRight, store)];
      };
      this.known.set(shape, { positive: holds === table, isAffix: holds === EQUAL + LONGER, equation, frame });
      break;
    }
    return this.known.get(shape);
  }

  /** For `where NAME1 is not NAME2`, if `NAME :: < WORD >`: the names are equal just when the operands in them are. */
  private ofWrapped(shape: Shape, equality: boolean): Comparison | undefined {
    const inner = this.frames.unwrapped(shape);
    const comparison = inner && this.ofLists(inner, equality);
    if (!inner || !comparison || this.known.has(shape)) return comparison && this.known.get(shape);
    const store = new Store(this.program.planner);
    const name = store.planner.shapes.of(shape.sorts[0]!.alternatives[0]!);
    const [one, other] = [0, 1].map(() => name.sorts.map((sort) => new Variable(sort))) as [Term[], Term[]];
    const names: Pair = [store.make(name, one), store.make(name, other)];
    const operands = comparison.equation({ shape: inner, args: [...one, ...other] }, store);
    const implies = (given: Pair, follows: Pair): boolean => {
      const holds = store.unify(...given) && !store.takeWaiting().length && compare(store, ...follows) === 'same';
      store.undoTo(0);
      return holds;
    };
    if (implies(names, operands) && implies(operands, names))
      this.known.set(shape, { ...comparison, equation: ({ args }) => [args[0]!, args[1]!] });
    return this.known.get(shape);
  }

  private verdictOf(frame: Frame): Verdict | null {
    if (this.verdicts.get(frame) !== undefined || this.tables.get(frame) === 0) return this.verdicts.get(frame) ?? null;
    let verdict: Verdict | null | undefined;
    this.verdicts.set(frame, null);
    try {
      const { planner } = this.program;
      verdict = planner.recall('comparison', [shapeOf(frame, planner.shapes)], () => this.prove(frame)) ?? null;
    } finally {
      this.verdicts.set(frame, verdict);
    }
    return verdict;
  }

  private tableOf(frame: Frame): number {
    if (this.tables.get(frame) !== undefined) return this.tables.get(frame)!;
    const { star } = frame.list;
    const unfolder = new Unfolder(this.program, []);
    const { shapes } = this.program.planner;
    const list = (at: number, rest: Term): Term => {
      const { form, values } = frame.elements[at]!;
      return listOf(
        form,
        values.map((each) => shapes.text(each)),
        rest,
        star,
        false,
        shapes,
      );
    };
    const [a, b] = [list(0, shapes.empty), list(1, shapes.empty)];
    const twice = list(0, a);
    const samples: Pair[] = [
      [a, a],
      [a, twice],
      [twice, a],
      [a, b],
      [b, a],
    ];
    let table: number | undefined;
    this.tables.set(frame, 0);
    try {
      const shape = shapeOf(frame, shapes);
      const truths = this.program.planner.recall('samples', [shape], () =>
        samples.map((args) => unfolder.holds([unfolder.goalOf({ shape, args })])),
      );
      const bits = truths.reduce((sum, holds, at) => sum + (holds ? 2 ** at : 0), 0);
      const isComparison =
        isOrder(bits) || [EQUAL, EQUAL + SHORTER, EQUAL + LONGER].includes(bits & EQUAL ? bits : ALWAYS - bits);
      return (table = isComparison && !truths.includes(undefined) ? bits : 0);
    } finally {
      this.tables.set(frame, table);
    }
  }

  private prove(frame: Frame): Verdict | null {
    const { star, plus } = frame.list;
    const { program } = this;
    const table = isSilent(program.procedureOf(shapeOf(frame, program.planner.shapes)), program)
      ? this.tableOf(frame)
      : 0;
    const unfolder = new Unfolder(this.program, [this]);
    const forms = [...new Set(frame.elements.map(({ form }) => form))];
    for (const [domain, rest] of table === 0
      ? []
      : ([
          [star, star],
          [star, plus],
          [plus, plus],
        ] as const)) {
      // An operand is empty, or an element and the rest, which may have to be told from nothing.
      const cases: Case[] = forms.flatMap((form) =>
        (rest.nullable ? [true] : [false, true]).map((goesOn) => ({ form, goesOn })),
      );
      if (domain.nullable) cases.push({ form: undefined, goesOn: false });
      for (const fromRight of [true, false]) {
        const proof = {
          frame,
          verdict: { table, fromRight, domain },
          unfolder,
          orders: new Set(isOrder(table) ? [frame] : []),
          before: new Map(frame.elements.map((each) => [each, new Map<Element, boolean>()])),
          rigid: [new Variable(rest), new Variable(rest)],
        } as const;
        if (cases.every((left) => cases.every((right) => this.holdsOf([left, right], proof)))) return proof.verdict;
      }
    }
    return null;
  }

  /** Whether the rules say what the hypothesis does, for all elements of two forms. */
  private holdsOf(cases: readonly [Case, Case], proof: Proof): boolean {
    const { frame, verdict, unfolder, rigid } = proof;
    const { shapes } = this.program.planner;
    const tails = cases.map(({ goesOn }, side): Term => (goesOn ? rigid[side]! : shapes.empty)) as [Term, Term];
    const letters = cases.map(({ form }) => shapes.of(form ?? []).sorts.map((sort) => new Variable(sort)));
    const args = cases.map(({ form, goesOn }, side) =>
      form
        ? listOf(
            form,
            letters[side]!,
            tails[side]!,
            goesOn ? rigid[0].sort : frame.list.star,
            verdict.fromRight,
            shapes,
          )
        : shapes.empty,
    );
    const [lefts, rights] = cases.map(({ form }) =>
      form ? frame.elements.filter((each) => each.form === form) : [undefined],
    );
    const found = new Array<number>(lefts!.length * rights!.length).fill(0);
    const places = [lefts!, rights!].map((some) => new Map(some.map((each, at) => [each?.values.join() ?? '', at])));
    const note = (relations: number): boolean => {
      const [own, other] = letters.map((some) => some.map((each) => unfolder.store.solidOf(each) ?? resolve(each))) as [
        Term[],
        Term[],
      ];
      const terms = [...own, ...other];
      const [rows, columns] = [own, other].map((some, side) =>
        some.every(({ solid }) => solid)
          ? [places[side]!.get(some.map(({ solid }) => textOf(solid!)).join())!]
          : [...places[side]!.values()],
      );
      for (const row of rows!) {
        for (const column of columns!) {
          const words = [...(lefts![row]?.values ?? []), ...(rights![column]?.values ?? [])];
          if (fits(terms, words, shapes)) found[row * rights!.length + column]! |= relations;
        }
      }
      return terms.every((each) => each.solid || each instanceof Variable);
    };
    const goal = unfolder.goalOf({ shape: shapeOf(frame, shapes), args });
    if (!this.unfold([goal], [], ALWAYS, { ...proof, top: goal, letters: letters.flat(), note }, 0)) return false;
    return found.every((relations, at) => {
      const [left, right] = [lefts![Math.floor(at / rights!.length)], rights![at % rights!.length]];
      if (left && left === right) return relations === relationsFor(verdict.table, tails, rigid);
      if (left && right && isOrder(verdict.table)) return isTournament(left, right, relations, proof.before);
      return relations === (verdict.table & (left ? (right ? BEFORE : LONGER) : right ? SHORTER : EQUAL) ? ALWAYS : 0);
    });
  }

  /**
   * Goes through every derivation of some tasks, down to comparisons of the two rigid unknowns and tasks that have
   * neither, which are put `aside`. Notes for which elements and relations each works. False if it cannot tell.
   */
  private unfold(
    tasks: readonly Task[],
    aside: readonly Task[],
    relations: number,
    step: Step,
    depth: number,
  ): boolean {
    const { unfolder, rigid, letters } = step;
    const { store, stepper } = unfolder;
    const own = store.unknownsOf(rigid);
    const isRigid = (task: Task): boolean => store.unknownsOf(termsOf(task)).some((each) => own.includes(each));
    const [task, ...rest] = tasks.filter((each) => each === step.top || isRigid(each));
    const more = tasks.filter((each) => each !== step.top && !isRigid(each));
    aside = [...aside, ...more];
    const isRefuted = (some: readonly Task[]): boolean =>
      unfolder.holds(some.filter((each) => each instanceof Goal && hasOnly(each.args, letters, store))) === false;
    if (relations === 0) return true;
    if (task === undefined) return unfolder.eachAnswer(aside, letters, () => step.note(relations));
    if (!(task instanceof Goal) || depth > DEEPEST) return isRefuted(aside);

    const goal = unfolder.goalOf(unfolder.exposed(task));
    for (const [frame, sort, operands] of task === step.top ? [] : this.frames.matchesOf(goal.shape)) {
      const pair = operands(goal, store).map(resolve) as [Term, Term];
      if (relationsFor(0, pair, rigid) === undefined) continue;
      const verdict = frame === step.frame ? step.verdict : frame.list === step.frame.list && this.verdictOf(frame);
      if (!verdict || (sort.nullable && !verdict.domain.nullable)) continue;
      // Two orders need not agree on which element comes first.
      if (isOrder(verdict.table) && step.orders.add(frame).size > 1) return false;
      const isSymmetric = !(verdict.table & SHORTER) === !(verdict.table & LONGER) && !isOrder(verdict.table);
      if (isSymmetric || verdict.fromRight === step.verdict.fromRight)
        return this.unfold(rest, aside, relations & relationsFor(verdict.table, pair, rigid)!, step, depth + 1);
    }
    return goal.procedure.silentLinks.every((link) => {
      const [mark, members] = [store.mark(), [] as Task[]];
      let isTold = !stepper.take(goal, silentReading(link), members);
      if (!isTold) {
        const [x, y] = rigid.map(resolve);
        const all = [...members, ...rest];
        const isFree = [x, y].every((each) => each instanceof Variable && each.sort === rigid[0].sort);
        isTold = isFree
          ? this.unfold(all, aside, x === y ? relations & EQUAL : relations, step, depth + 1)
          : isRefuted([...aside, ...all]);
      }
      store.undoTo(mark);
      return isTold;
    });
  }
}

interface Case {
  /** That of its first element, if it has one. */
  readonly form: Form | undefined;
  readonly goesOn: boolean;
}

interface Proof {
  readonly frame: Frame;
  /** The hypothesis, which may be used of the two unknowns, as they are shorter than the operands. */
  readonly verdict: Verdict;
  readonly unfolder: Unfolder;
  readonly rigid: readonly [Variable, Variable];
  /** The orders that it has used; and if it is of one, what that says of each pair of elements so far. */
  readonly orders: Set<Frame>;
  readonly before: Map<Element, Map<Element, boolean>>;
}

interface Step extends Proof {
  readonly top: Goal;
  /** The unknowns of the two elements. */
  readonly letters: readonly Variable[];
  note(relations: number): boolean;
}

/** Whether two elements alone decide an order, the same way each time, and the other way when they change places. */
function isTournament(left: Element, right: Element, relations: number, before: Proof['before']): boolean {
  const holds = relations === ALWAYS;
  if ((!holds && relations !== 0) || before.get(left)!.get(right) === !holds) return false;
  before.get(left)!.set(right, holds);
  before.get(right)!.set(left, !holds);
  return true;
}

/** Whether some words are values of some terms, each of which is ground or an unknown. */
function fits(terms: readonly Term[], words: readonly string[], shapes: Shapes): boolean {
  return terms.every((term, at) =>
    term instanceof Variable
      ? words[terms.indexOf(term)] === words[at] && belongs(shapes.text(words[at]!), term.sort)
      : term.solid !== undefined && textOf(term.solid) === words[at],
  );
}

/** For which relations between x and y a comparison of two operands holds, if each operand is x, y or empty. */
function relationsFor(table: number, [left, right]: Pair, rigid: readonly Variable[]): number | undefined {
  const [x, y] = rigid.map(resolve);
  const always = (relation: number): number => (table & relation ? ALWAYS : 0);
  const isEmpty = (term: Term): boolean => term.solid?.size === 0;
  const isFull = (term: Term): boolean => (term === x || term === y) && !term.shape.nullable;
  if (isEmpty(left)) return isEmpty(right) ? always(EQUAL) : isFull(right) ? always(SHORTER) : undefined;
  if (isEmpty(right)) return isFull(left) ? always(LONGER) : undefined;
  if (left === x && right === y) return table;
  if (left !== y || right !== x) return undefined;
  return (table & EQUAL) + (table & (SHORTER + BEFORE)) * 2 + (table & (LONGER + AFTER)) / 2;
}

/** An element and a list. The element keeps its slots, so that all elements of one form share their plans. */
function listOf(form: Form, args: readonly Term[], rest: Term, sort: Sort, fromRight: boolean, shapes: Shapes): Term {
  return new Compound(
    shapes.of(fromRight ? [sort, ...form] : [...form, sort]),
    fromRight ? [rest, ...args] : [...args, rest],
  );
}

function sequence(terms: Term[], sorts: Sort[], reversed: boolean, store: Store): Term {
  return store.make(store.planner.shapes.of(reversed ? sorts.reverse() : sorts), reversed ? terms.reverse() : terms);
}
