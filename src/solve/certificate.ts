/* From the proof that a solver leaves to a derivation by the rules alone. Unknowns take their shortest values. */
import type { Derivation, Step, Value } from '../derivation/derivation.js';
import { OutOfReach } from '../meta/out-of-reach.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { add } from '../notion/count.js';
import { tick } from '../source/meter.js';
import { lengthOfSolid, protonotionOf } from '../unify/solid.js';
import type { Store } from '../unify/store.js';
import { Compound, Tally, Variable, type Solid, type Term } from '../unify/term.js';
import { fold, variantOf } from '../unify/variant.js';
import { Effort } from './effort.js';
import { Goal, type Solution, type RuleProof, type Writer } from './goal.js';
import { termOf } from './program.js';
import { untied } from './recursion/untying.js';
import { Solver } from './solver.js';
import type { Stepper } from './stepper.js';
import { valueAt } from './values.js';
import { call, finish, type Work } from './work.js';

/** What the unknowns of a proof stand for, and the terms that have been worked out from them. */
type Setting = Map<Term, Term>;

/** If the stepper records only `text`, predicates and values are left out, and the result is good for its sentence alone. */
export function* derivationOf(root: Goal, stepper: Stepper): Work<Derivation> {
  const writer = new Certificate(stepper);
  const setting: Setting = new Map();
  if (stepper.knots.areTied && stepper.records !== 'text') root = yield* untied(root, stepper, writer);
  const last = yield* writer.stepOf(root, setting);
  const { steps, values } = writer;
  if (last !== steps.length - 1) steps.push(steps[last]!);
  const { link } = root.call;
  const terms = stepper.valuesOf(link, root.registers);
  const bindings = new Map(
    link.clause.slots.map(({ name }, at) => [name, writer.valueOf(writer.ground(terms[at]!, setting))]),
  );
  return { grammar: stepper.program.grammar, query: link.clause.body[0] as Hypernotion, bindings, values, steps };
}

const STEPS_BETWEEN_PAUSES = 1024;

class Certificate implements Writer {
  readonly steps: Step[] = [];
  readonly values: Value[] = [];
  private readonly valueNumbers = new Map<number, number>();
  /** The steps of ground predicates, and of answers, so that each is written once. */
  private readonly shared = new Map<string, number>();
  private readonly answers = new Map<Solution, number>();
  private solver: Solver | undefined;

  constructor(private readonly stepper: Stepper) {}

  get store(): Store {
    return this.stepper.store;
  }

  stepFor(goal: Goal, setting?: ReadonlyMap<Term, Term>): Work<number> {
    return this.stepOf(goal, new Map(setting), true);
  }

  *stepOf(goal: Goal, setting: Setting, isInner = false): Work<number> {
    const { store, records } = this.stepper;
    const proof = goal.proof!;
    if (proof.kind === 'next') return this.add({ kind: 'next' });
    if (goal.phrase === undefined && records === 'text') return this.add({ kind: 'empty' });
    if (this.steps.length % STEPS_BETWEEN_PAUSES === 0) yield 'pause';
    if (proof.kind === 'same') return yield* call(this.stepOf(proof.goal, setting, isInner));
    if (proof.kind === 'rule') {
      const children: number[] = [];
      for (const child of proof.children) children.push((yield this.stepOf(child, setting, isInner)) as number);
      return this.applied(goal, proof, children, setting);
    }
    if (proof.kind === 'rounds') {
      const [body, rest] = [
        yield* call(this.stepOf(proof.body, setting)),
        yield* call(this.stepOf(proof.rest, setting)),
      ];
      return this.add({
        kind: 'induction',
        rounds: add(lengthOfSolid(this.ground(proof.more, setting)), 1),
        body,
        rest,
      });
    }
    const terms = (proof.kind === 'lemma' ? goal.args : proof.terms).map((term) => this.ground(term, setting));
    const subject = proof.kind === 'lemma' ? goal.shape.id : `a${this.numberOf(proof.answer)}`;
    const key = `${subject} ${variantOf(terms, store).key}`;
    let step = this.shared.get(key);
    if (step !== undefined) return step;
    if (proof.kind === 'lemma') {
      const mark = store.mark();
      if (proof.write) step = yield* call(proof.write(goal.with(terms), this, isInner));
      step ??= yield* call(this.stepFor(this.proved(goal, terms, true)));
      // The trail would keep all that has been proved again.
      store.undoTo(mark);
    } else {
      const own: Setting = new Map(proof.answer.unknowns.map((unknown, at) => [unknown, terms[at]!]));
      step = yield* call(this.stepOf(proof.answer.goal!, own, isInner));
    }
    this.shared.set(key, step);
    return step;
  }

  ground(term: Term, setting: Setting): Solid {
    const { store } = this.stepper;
    const leaf = (each: Variable | Solid): Term => (each instanceof Variable ? valueAt(each.sort, 0, store)! : each);
    return fold<Term>(term, setting, leaf, (node, parts) => store.remake(node, parts)) as Solid;
  }

  valueOf(solid: Solid): number {
    if (solid.isInfinite) solid = this.stepper.knots.spelling.of(solid);
    const numberOf = (each: Term): number | undefined =>
      this.valueNumbers.get(this.stepper.store.identities.of(each as Solid));
    for (const stack = [solid]; numberOf(solid) === undefined; tick()) {
      const top = stack.at(-1)!;
      // A chunk that is all of another is the same protonotion, and is written first.
      const missing = top instanceof Compound ? top.args.filter((arg) => numberOf(arg) === undefined) : [];
      if (missing.length > 0) stack.push(...(missing as Solid[]));
      else if (numberOf(stack.pop()!) === undefined) {
        let slot = 0;
        const value: Value =
          top instanceof Tally
            ? [{ mark: top.mark, count: top.count }]
            : top.shape.form.map((item) => (typeof item === 'string' ? item : numberOf(top.args[slot++]!)!));
        this.valueNumbers.set(this.stepper.store.identities.of(top), this.values.push(value) - 1);
      }
    }
    return numberOf(solid)!;
  }

  private applied(goal: Goal, { link, registers, growth }: RuleProof, children: number[], setting: Setting): number {
    const { kind, rule, alternative, sorts } = link.clause;
    if (kind === 'empty') return this.add({ kind });
    if (kind !== 'rule' && kind !== 'different') {
      const notion = protonotionOf(this.ground(termOf(goal, this.stepper.store), setting));
      return this.add({ kind: 'symbol', notion, declared: kind === 'declared' });
    }
    const terms = this.stepper.records === 'text' ? [] : this.stepper.valuesOf(link, registers);
    const substitution = terms.map((term, at) => {
      const solid = this.ground(term, setting);
      if (!growth?.[at]) return this.valueOf(solid);
      return this.values.push([{ mark: sorts[at]!.mark!, count: lengthOfSolid(solid), growth: growth[at] }]) - 1;
    });
    if (kind === 'different') return this.add({ kind, line: alternative, substitution });
    return this.add({ kind, rule: rule!.index, alternative, substitution, children });
  }

  /** Proves a ground goal again, with a rule for its first step if it is `plain`. What lemmas prove below that is smaller. */
  proved({ call, procedure }: Goal, args: readonly Term[], plain: boolean): Goal {
    const solver = (this.solver ??= new Solver(this.stepper, new Effort(0, 1024)));
    const goal = new Goal(call, [], procedure, args, undefined, undefined, undefined);
    goal.plain = plain;
    if (finish(solver.deepen(solver.agendaOf([goal]), { wanted: () => [], found: () => false })) === 'stopped')
      return goal;
    if (this.stepper.knots.areTied) throw new OutOfReach('the rules refuse this spelling of a recursive value');
    throw new Error('a lemma has proved what the rules do not');
  }

  private numberOf(answer: Solution): number {
    return this.answers.get(answer) ?? this.answers.set(answer, this.answers.size).size - 1;
  }

  add(step: Step): number {
    return this.steps.push(step) - 1;
  }
}
