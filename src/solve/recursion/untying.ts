/*
 * From a proof with knots to one with finite values. It takes the same rules again. Each knot starts as an unknown, and
 * is unfolded only as far as some rule looks into it. A predicate that an assumption has decided is left out, so the two
 * sides of an equivalence get spellings of their own; that is what makes the rest finite. It is derived afterwards.
 */
import { OutOfReach } from '../../meta/out-of-reach.js';
import { analysing, tick } from '../../source/meter.js';
import { belongs, unfold } from '../../unify/solid.js';
import type { Sort } from '../../unify/sort.js';
import { Store } from '../../unify/store.js';
import { Compound, Knot, Variable, type Solid, type Term } from '../../unify/term.js';
import { Goal, type RuleProof } from '../goal.js';
import type { Procedure } from '../program.js';
import type { Stepper } from '../stepper.js';
import { call, type Work } from '../work.js';

/** How many levels of a value are unfolded to make its spelling fit a sort. */
const MOST_UNFOLDED = 16;

/** What the unknowns of an answer from the table stand for. */
type Setting = Map<Term, Term>;

export interface Prover {
  ground(term: Term, setting: Setting): Solid;
  proved(goal: Goal, args: readonly Term[], plain: boolean): Goal;
}

/** The same goal, with a proof that has no knot. */
export function* untied(root: Goal, stepper: Stepper, prover: Prover): Work<Goal> {
  const untying = new Untying(stepper, prover);
  const { link, args } = root.call;
  const registers = untying.unknownsFor(root.registers as Term[], link.sorts, new Map());
  const values = stepper.store.buildAll(args, registers, link.sorts);
  const twin = new Goal(root.call, registers, root.procedure, values, root.phrase, undefined, undefined);
  yield* call(untying.again(root, twin, new Map()));
  untying.spellTheRest();
  return twin;
}

class Untying {
  private readonly store: Store;
  /** The infinite value that each unknown is to be a spelling of. */
  private readonly values = new Map<Variable, Compound>();
  private readonly assumedBelow = new Map<Procedure, readonly Procedure[]>();

  constructor(
    private readonly stepper: Stepper,
    private readonly prover: Prover,
  ) {
    // The search may go on, so its own store is left as it is.
    this.store = new Store(stepper.store.planner);
  }

  /** Gives `twin` the proof that `goal` has. */
  *again(goal: Goal, twin: Goal, setting: Setting): Work<void> {
    const { prover, store } = this;
    const proof = goal.proof!;
    const args = goal.args.map((arg) => prover.ground(arg, setting));
    if (goal.phrase === undefined && !args.some(({ isInfinite }) => isInfinite)) twin.proof = LATER;
    else if (proof.kind === 'rule') yield* this.applyAgain(proof, twin, setting);
    else if (proof.kind === 'recalled') {
      const { answer, terms } = proof;
      const own: Setting = new Map(answer.unknowns.map((unknown, at) => [unknown, prover.ground(terms[at]!, setting)]));
      yield* call(this.again(answer.goal!, twin, own));
    } else if (proof.kind === 'same' && proof.goal.procedure === goal.procedure)
      yield* call(this.again(proof.goal, twin, setting));
    else if (proof.kind === 'rounds' || proof.kind === 'next')
      throw new OutOfReach('an induction has a recursive value');
    else if (proof.kind === 'lemma' && proof.lemma === 'comparison') {
      const sides = this.stepper.program.equality(twin, store);
      if (sides) this.align(...sides);
      twin.proof = LATER;
    } else if (proof.kind === 'lemma' && proof.lemma === 'assumption' && this.isInnermost(goal.procedure))
      twin.proof = LATER;
    else {
      const isTried = proof.kind !== 'lemma' || proof.lemma !== 'condition';
      yield* call(this.again(prover.proved(goal, args, isTried), twin, new Map()));
    }
  }

  /** Whether an assumed predicate has its own rules for knots. Any other only looks so far, and then asks one of these. */
  private isInnermost(procedure: Procedure): boolean {
    return this.below(procedure).every((each) => this.below(each).includes(procedure));
  }

  /** The assumed predicates that the rules of one lead to. */
  private below(root: Procedure): readonly Procedure[] {
    if (!this.assumedBelow.has(root)) {
      const calledBy = ({ silentLinks }: Procedure): Procedure[] =>
        silentLinks.flatMap(({ calls }) => calls.map(({ procedure }) => procedure));
      const reached = new Set(calledBy(root));
      for (const each of reached) for (const callee of calledBy(each)) reached.add(callee);
      const lemma = this.stepper.lemmas.find(({ name }) => name === 'assumption')!;
      this.assumedBelow.set(
        root,
        analysing(() => [...reached].filter((each) => lemma.shortcutFor(each))),
      );
    }
    return this.assumedBelow.get(root)!;
  }

  private *applyAgain(proof: RuleProof, twin: Goal, setting: Setting): Work<void> {
    const { store } = this;
    const { link } = proof;
    const registers = this.unknownsFor(proof.registers as Term[], link.sorts, setting);
    const built = (template: (typeof link.inputs)[number]): Term => store.build(template, registers, link.sorts);
    link.inputs.forEach((input, slot) => this.align(built(input), twin.args[slot]!));
    for (const [left, right] of link.equations) this.align(built(left), built(right));
    const children = link.calls.map(
      (each, at) =>
        new Goal(
          each,
          registers,
          each.procedure,
          each.args.map(built),
          proof.children[at]!.phrase,
          undefined,
          undefined,
        ),
    );
    twin.proof = { kind: 'rule', link, registers, children };
    for (const [at, child] of children.entries()) {
      if (link.calls[at]!.settled) child.proof = LATER;
      else yield* call(this.again(proof.children[at]!, child, setting));
    }
  }

  unknownsFor(terms: readonly Term[], sorts: readonly Sort[], setting: Setting): Term[] {
    this.store.beginEpoch();
    return terms.map((term, at) => this.unknownFor(this.prover.ground(term, setting), sorts[at]!));
  }

  /** Where its sort allows no reference, a knot is unfolded at once. */
  private unknownFor(value: Solid, sort: Sort): Term {
    if (!value.isInfinite) return value;
    const unknowns = [this.fresh(value, sort)];
    for (const each of unknowns) if (!belongs(this.values.get(each)!, each.sort)) unknowns.push(...this.open(each));
    // A slot may allow a definition where the whole does not: `reference to MODE` as a NONPROC, say.
    for (let depth = 0; !belongs(this.spelled(unknowns[0]!), sort); depth++) {
      if (depth === MOST_UNFOLDED) throw new OutOfReach(`a recursive value has no spelling as ${sort.name}`);
      unknowns.push(...unknowns.flatMap((each) => (each.value === undefined ? this.open(each) : [])));
    }
    return unknowns[0]!;
  }

  /** What a new unknown will be if it is opened no further. */
  private spelled(term: Term): Solid {
    if (!(term instanceof Variable)) return term as Solid;
    const opened = term.value as Compound | undefined;
    if (opened === undefined) return this.stepper.knots.spelling.of(this.values.get(term)!, term.sort);
    return this.store.make(
      opened.shape,
      opened.args.map((arg) => this.spelled(arg)),
      -1,
    ) as Solid;
  }

  private fresh(value: Solid, sort: Sort): Variable {
    const unknown = new Variable(sort);
    this.values.set(unknown, this.stepper.knots.spelling.folded(value, sort) as Compound);
    return unknown;
  }

  /** Binds an unknown to the outermost level of its value, and gives the new unknowns in that. */
  private open(unknown: Variable): Variable[] {
    const { shape, args } = this.values.get(unknown)!;
    const slots = args.map((arg, slot) => (arg.isInfinite ? this.fresh(arg, shape.sorts[slot]!) : arg));
    this.store.bind(unknown, new Compound(shape, slots));
    return slots.filter((slot) => slot instanceof Variable);
  }

  /** Makes two terms the same. They stand for one value already, so of their marks only the number matters. */
  private align(one: Term, other: Term): void {
    const sides: (string | Term | number)[][] = [[one], [other]];
    for (; ; tick()) {
      const [a, b] = sides.map(nextOf);
      if (a === undefined || b === undefined) return;
      if (typeof a === 'number' && typeof b === 'number') {
        if (a !== b) sides[a > b ? 0 : 1]!.push(Math.abs(a - b));
      } else if (a !== b && !(a instanceof Variable && b instanceof Variable && this.join(a, b))) {
        const ranks = [a, b].map((each) => this.rankOf(each));
        [a, b].forEach((each, side) => {
          if (ranks[side]! < ranks[1 - side]!) return sides[side]!.push(each);
          const unknown = each as Variable;
          if (unknown.value === undefined) this.open(unknown);
          return sides[side]!.push(unknown.value!);
        });
      }
    }
  }

  /** Binds one to the other, if it is still free and they are to spell the same marks. */
  private join(one: Variable, other: Variable): boolean {
    const { identities } = this.stepper.store;
    const [free, rest] = one.value === undefined ? [one, other] : [other, one];
    if (free.value !== undefined || identities.of(this.values.get(one)!) !== identities.of(this.values.get(other)!))
      return false;
    if (this.store.occurs(free, rest.value ?? rest))
      throw new OutOfReach('a value contains itself with no equivalence between');
    this.store.bind(free, rest);
    return true;
  }

  /** The larger is taken apart first, and a knot last, so that equal chunks meet. */
  private rankOf(piece: Variable | number): number {
    const value = typeof piece === 'number' ? undefined : this.values.get(piece)!;
    return value === undefined ? -2 : value instanceof Knot ? -1 : value.size;
  }

  spellTheRest(): void {
    const { spelling } = this.stepper.knots;
    for (const [unknown, value] of this.values)
      if (unknown.value === undefined) this.store.bind(unknown, spelling.of(value, unknown.sort));
  }
}

/** The proof of a predicate that is derived once its values are final. */
const LATER = { kind: 'lemma', lemma: 'condition' } as const;

/** Takes from a stack the next unknown, or the length of some marks. */
function nextOf(stack: (string | Term | number)[]): Variable | number | undefined {
  for (let top; (top = stack.pop()) !== undefined;) {
    while (top instanceof Variable && top.value instanceof Variable) top = top.value;
    if (typeof top === 'number' || top instanceof Variable) return top;
    if (typeof top === 'string') return [...top].length;
    if (!top.solid) unfold(top as Compound, stack as Term[]);
    else if (top.size > 0) return top.size;
  }
  return undefined;
}
