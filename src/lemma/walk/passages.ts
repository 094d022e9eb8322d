/*
 * The walks of one predicate. For each element it is derived once, with parameters for the rest of the list and for all
 * else, that the predicate holds if it holds without the element. Such passages are joined in twos, fours and so on, so
 * any stretch of a list is a few of them.
 */
import { Goal, type Task, type Writer } from '../../solve/goal.js';
import { termOf, type Notion } from '../../solve/program.js';
import { call, type Work } from '../../solve/work.js';
import type { Chain } from '../../unify/chain.js';
import type { Pair } from '../../unify/counts.js';
import { ALWAYS, isAlways, stopOf, type ListIndex, type Stop } from '../../unify/list-index.js';
import { compare } from '../../unify/solutions.js';
import { resolve, type Solid, type Term, type Variable } from '../../unify/term.js';
import { copy } from '../../unify/variant.js';
import type { Differences, Side } from './differences.js';
import { HOLE, leaf, type Leaves, type Schemes } from './schemes.js';

/** If so many elements have no pass and none has one, the others are not tried. */
const MOST_FAILURES = 100;

/** The goals that are alike but for the values of some parameters. */
export interface Pattern extends Notion {
  /** The slot of the list, which holds parameter 0. */
  readonly slot: number;
  /** By their numbers. */
  readonly parameters: readonly Variable[];
  /** Those that the index of the lemma goes by. */
  readonly keys: readonly Term[];
}

/** If a goal holds just when two names differ: those, and what can derive that. */
export type DifferenceOf = (goal: Goal) => { names: Pair; differences: Differences } | undefined;

/** One side of a comparison. It has no unknown but parameters. */
interface Operand {
  readonly term: Term;
  readonly side: Side;
  readonly differences: Differences;
}

interface Pass {
  readonly goal: Goal;
  readonly operands: readonly Operand[];
  step?: number;
}

/** The last pieces of a chain, and what is left of it. */
interface Span {
  readonly step: number;
  readonly before: Chain;
}

export class Passages {
  private readonly index: ListIndex;
  private readonly passes = new Map<Term, Pass>();
  /** For each chain, by the logarithm of their length. */
  private readonly spans = new Map<Chain, Span[]>();
  private readonly joins = new Map<string, number>();
  /** The operands of the passes that have been written: those with parameters, and names that have no cases yet. */
  private readonly openOperands = new Map<Differences, Map<string, Operand>>();
  private readonly newOperands: Operand[] = [];
  private failures = 0;

  /** `lemma` says where the predicate may hold although it does not hold of the rest. No walk goes past there. */
  constructor(
    private readonly pattern: Pattern,
    private readonly lemma: ListIndex,
    private readonly schemes: Schemes,
    private readonly writer: Writer,
    private readonly differenceOf: DifferenceOf,
  ) {
    const probe = (piece: Term): readonly Stop[] => (piece.solid ? this.stopsOf(piece) : ALWAYS);
    this.index = lemma.withProbe(probe, schemes.store);
  }

  /** `values` are those of the parameters in a ground goal. Undefined if it is left to the rules. */
  *stepOf(goal: Goal, values: readonly Solid[], keys: readonly Solid[]): Work<number | undefined> {
    const { index, pattern, writer } = this;
    const list = values[0]!;
    const halt = this.isHopeless ? undefined : index.haltIn(list, keys);
    if (halt === undefined) return undefined;
    const { place, isNear, ends } = halt;
    // The far chain ends in the farthest piece, and the near one in the nearest.
    const near = yield* this.stretchOf(ends.near, isNear ? place.length : 0, true);
    const far = isNear ? [] : yield* this.stretchOf(place.before!, 0, false);
    if (near.length + far.length === 0 || !(yield* this.writeCases(values))) return undefined;
    const passage = [...near, ...far.reverse()].reduce((outer, inner) => this.join(outer, inner));
    const left = index.trimmed(list, keys) as Solid;
    const rest = goal.with(goal.args.with(pattern.slot, left));
    rest.proof = { kind: 'lemma', lemma: 'look-up' };
    const children = [passage, yield* call(writer.stepFor(rest))];
    const substitution = [...values.with(0, left), list].map((each) => writer.valueOf(each));
    return writer.add({ kind: 'walk', substitution, children });
  }

  private get isHopeless(): boolean {
    return this.passes.size === 0 && this.failures >= MOST_FAILURES;
  }

  /** The keys for which the lemma does not pass a piece, or a condition of its pass fails. */
  private stopsOf(piece: Term): readonly Stop[] {
    const { pattern, schemes } = this;
    const given = this.lemma.stopsOf(piece) ?? ALWAYS;
    const [rest] = pattern.parameters as [Variable];
    const longer = this.index.withPiece(rest, piece);
    if (this.isHopeless || given.some(isAlways) || !schemes.belongs(longer, rest.sort.language!.name)) return ALWAYS;
    let [stops, operands]: [Stop[], Operand[]] = [[], []];
    const leaves: Leaves = {
      isLeaf: (task) => this.isHole(task) || this.namesOf(task) !== undefined,
      close: (tasks) => {
        [stops, operands] = [[], []];
        return tasks.some((task) => this.isHole(task)) && tasks.every((task) => this.close(task, stops, operands));
      },
    };
    const goal = schemes.derive({ shape: pattern.shape, args: pattern.args.with(pattern.slot, longer) }, leaves);
    if (goal === undefined) {
      this.failures++;
      return ALWAYS;
    }
    this.passes.set(piece, { goal, operands });
    return [...given, ...stops];
  }

  private isHole(task: Task): boolean {
    const { pattern } = this;
    const { store } = this.schemes;
    if (!(task instanceof Goal) || !task.args.some((arg) => resolve(arg) === pattern.parameters[0])) return false;
    if (task.shape === pattern.shape && task.args.every((arg, slot) => resolve(arg) === pattern.args[slot]))
      return true;
    return compare(store, termOf(task, store), termOf(pattern, store)) === 'same';
  }

  /** If a task is a condition on the parameters: the two names that must differ. */
  private namesOf(task: Task): Pair | undefined {
    const names = task instanceof Goal ? this.differenceOf(task)?.names : task.kind === 'difference' && task.terms;
    return names && this.schemes.hasParameter(names) ? names : undefined;
  }

  /** Gives a leaf its proof, and notes when it fails and what it compares. False if it will not do. */
  private close(task: Task, stops: Stop[], operands: Operand[]): boolean {
    const { parameters, keys } = this.pattern;
    const { store } = this.schemes;
    if (this.isHole(task)) {
      (task as Goal).proof = HOLE;
      return true;
    }
    const names = this.namesOf(task)!;
    if (!store.unknownsOf(names).every((each) => parameters.indexOf(each) > 0)) return false;
    const mark = store.mark();
    const stop = store.unify(...names) ? stopOf(keys, [], store) : undefined;
    store.takeWaiting();
    store.undoTo(mark);
    if (stop && isAlways(stop)) return false;
    if (stop) stops.push(stop);
    if (!(task instanceof Goal)) return true;
    const { differences } = this.differenceOf(task)!;
    for (const side of [0, 1] as const) {
      const term = copy(names[side], new Map(parameters.map((each) => [each, each])), store);
      operands.push({ term, side, differences });
    }
    const substitution = (): number[] => differences.valuesOf(...marked);
    const marked = names.map((name) => this.schemes.marked(name)) as [Solid, Solid];
    task.proof = leaf('compare', substitution);
    return true;
  }

  /** Steps for the pieces of a chain after the first `length`, the last first. */
  private *stretchOf(chain: Chain, length: number, isNear: boolean): Work<number[]> {
    const steps: number[] = [];
    while (chain.length > length) {
      const size = Math.min(chain.length & -chain.length, chain.length - length);
      const level = 31 - Math.clz32(size);
      const { step, before } = this.spans.get(chain)?.[level] ?? (yield* call(this.spanOf(chain, level, isNear)));
      steps.push(step);
      chain = before;
    }
    return steps;
  }

  private *spanOf(chain: Chain, level: number, isNear: boolean): Work<Span> {
    const spans = this.spans.get(chain) ?? this.spans.set(chain, []).get(chain)!;
    if (spans[level] !== undefined) return spans[level];
    if (level === 0) return (spans[0] = { step: yield* this.passOf(chain.piece!), before: chain.before! });
    const later = yield* call(this.spanOf(chain, level - 1, isNear));
    const { step, before } = yield* call(this.spanOf(later.before, level - 1, isNear));
    return (spans[level] = { step: isNear ? this.join(later.step, step) : this.join(step, later.step), before });
  }

  private *passOf(piece: Term): Work<number> {
    const { writer, schemes } = this;
    // A piece with no name in it has been probed as a twin.
    if (!this.passes.has(piece)) this.stopsOf(piece);
    const pass = this.passes.get(piece)!;
    if (pass.step !== undefined) return pass.step;
    for (const operand of pass.operands) {
      const { term, side, differences } = operand;
      const open =
        this.openOperands.get(differences) ?? this.openOperands.set(differences, new Map()).get(differences)!;
      if (term.solid) this.newOperands.push(operand);
      else open.set(`${side} ${writer.valueOf(schemes.marked(term))}`, operand);
    }
    const children = [yield* call(writer.stepFor(pass.goal, schemes.marks))];
    const longer = schemes.marked(pass.goal.args[this.pattern.slot]!);
    return (pass.step = writer.add({ kind: 'pass', substitution: [writer.valueOf(longer)], children }));
  }

  private join(...children: [outer: number, inner: number]): number {
    const key = children.join();
    if (!this.joins.has(key)) this.joins.set(key, this.writer.add({ kind: 'join', substitution: [], children }));
    return this.joins.get(key)!;
  }

  /** For every comparison that a walk with these values may meet. */
  private *writeCases(values: readonly Solid[]): Work<boolean> {
    for (let operand; (operand = this.newOperands.at(-1)) !== undefined; this.newOperands.pop())
      if (!(yield* operand.differences.add(operand.term as Solid, operand.side))) return false;
    const setting = new Map<Term, Term>(this.pattern.parameters.map((each, at) => [each, values[at]!]));
    for (const operands of this.openOperands.values())
      for (const { term, side, differences } of operands.values())
        if (!(yield* differences.add(copy(term, setting, this.schemes.store) as Solid, side))) return false;
    return true;
  }
}
