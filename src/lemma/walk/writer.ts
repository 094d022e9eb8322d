/*
 * Writes the jumps of the look-up lemma, and the long words that other lemmas compare, into a derivation as `walk` steps, which docs/derivations.md defines. By the rules
 * alone, n look-ups in a list of n would take n² steps. Whatever cannot be stated so is left to the rules.
 */
import type { Goal, LemmaProof, Writer } from '../../solve/goal.js';
import type { Program } from '../../solve/program.js';
import type { Work } from '../../solve/work.js';
import type { Keyed } from '../../unify/keyed.js';
import type { ListIndex } from '../../unify/list-index.js';
import { textOf } from '../../unify/solid.js';
import { Compound, Variable, resolve, type Shape, type Solid, type Term } from '../../unify/term.js';
import { copy } from '../../unify/variant.js';
import type { Comparisons } from '../comparison.js';
import type { Frame } from '../frames.js';
import { Differences } from './differences.js';
import { Passages, type DifferenceOf } from './passages.js';
import { Schemes } from './schemes.js';
import { SHORTEST_WALK, Words } from './words.js';

/** Until look-ups have passed so many elements, a derivation is short, and reads best by the rules alone. */
const PATIENCE = 1000;

const writers = new WeakMap<Writer, WalkWriter>();

export class WalkWriter {
  static of(writer: Writer, program: Program, comparisons: Comparisons): WalkWriter {
    return writers.get(writer) ?? writers.set(writer, new WalkWriter(writer, program, comparisons)).get(writer)!;
  }

  private passed = 0;
  /** How many marks have been read that a walk could have passed. */
  private spelled = 0;
  private cachedSchemes: Schemes | undefined;
  /** By the index of the lemma, and by which values are empty. */
  private readonly passages = new Map<ListIndex, Map<string, Passages | undefined>>();
  private readonly words = new Map<Frame, Words>();
  private readonly byShape = new Map<Shape, Differences | undefined>();
  private readonly byFrame = new Map<Frame, Map<string, Differences>>();

  private constructor(
    private readonly writer: Writer,
    private readonly program: Program,
    private readonly comparisons: Comparisons,
  ) {}

  private get schemes(): Schemes {
    return (this.cachedSchemes ??= new Schemes(this.program, this.comparisons));
  }

  /** The goal is ground, and `sought` is all of it but the list in `slot`. */
  *stepOf(goal: Goal, slot: number, sought: Keyed, index: ListIndex, isInner: boolean): Work<number | undefined> {
    // The first step is by the rules, so that a reader is shown what is looked up.
    if (!isInner || ++this.passed <= PATIENCE || goal.args.some((arg) => arg.solid!.isInfinite)) return undefined;
    const general = sought.general();
    const args = general.args.toSpliced(slot, 0, new Variable(goal.shape.sorts[slot]!));
    const values = [slot, ...[...args.keys()].toSpliced(slot, 1)].flatMap((at) => valuesIn(args[at]!, goal.args[at]!));
    const known = this.passages.get(index) ?? this.passages.set(index, new Map()).get(index)!;
    const empties = values.map(([, value]) => Number(value.size === 0)).join('');
    if (!known.has(empties)) {
      const { store } = this.schemes;
      const full = values.filter(([, value]) => value.size > 0);
      const parameters = full.flatMap(([{ sort }], number) => this.schemes.parameter(sort, number) ?? []);
      const setting = new Map<Term, Term>(values);
      parameters.forEach((parameter, at) => setting.set(full[at]![0], parameter));
      const set = (terms: readonly Term[]): Term[] => terms.map((term) => copy(term, setting, store));
      const pattern = { shape: goal.shape, args: set(args), slot, parameters, keys: set(general.keys) };
      const fits = parameters.length === full.length;
      known.set(empties, fits ? new Passages(pattern, index, this.schemes, this.writer, this.differenceOf) : undefined);
    }
    const passages = known.get(empties);
    const given = values.flatMap(([, value]) => (value.size > 0 ? [value] : []));
    return passages && (yield* passages.stepOf(goal, given, sought.keys));
  }

  /** A long derivation has many ground comparisons too, and the solver would search for each anew. */
  *stepOfComparison(goal: Goal): Work<number | undefined> {
    const { names, differences } = (this.passed > PATIENCE && this.differenceOf(goal)) || {};
    const areGround = names?.every(({ solid }) => solid);
    if (areGround) return yield* differences!.stepOf(names as [Solid, Solid]);
    const { frame } = this.comparisons.comparisonOf(goal.shape)!;
    const [words, one = '', other = ''] = this.wordsIn(goal, frame);
    let length = 0;
    while (length < one.length && one[length] === other[length]) length++;
    return yield* (
      this.wordsFor(frame, length, this.comparisons.write)?.alongBoth(goal, words!, one.slice(0, length)) ?? []
    );
  }

  *stepOfContainment(goal: Goal, frame: Frame, write: LemmaProof['write']): Work<number | undefined> {
    const [words, long = ''] = this.wordsIn(goal, frame);
    return yield* this.wordsFor(frame, long.length, write)?.alongFirst(goal, words!) ?? [];
  }

  /** The operands of a ground goal and their texts, if they are any words. */
  private wordsIn(goal: Goal, frame: Frame): [[Solid, Solid]?, string?, string?] {
    const [, , operands] = this.comparisons.frames.matchesOf(goal.shape).find(([each]) => each === frame) ?? [];
    const words = frame.list.free ? (operands?.(goal, this.writer.store) as [Solid, Solid] | undefined) : undefined;
    const [one, other] = words?.map(textOf) ?? [];
    // Places are counted in UTF-16 units.
    return one && other && one.length + other.length === words![0].size + words![1].size ? [words!, one, other] : [];
  }

  /** Undefined if so many marks are better left to the rules. */
  private wordsFor(frame: Frame, length: number, write: LemmaProof['write']): Words | undefined {
    if (length < SHORTEST_WALK || (this.spelled += length) <= PATIENCE) return undefined;
    if (!this.words.has(frame) && this.schemes.parameter(frame.list, 0))
      this.words.set(frame, new Words(frame, this.schemes, this.writer, write));
    return this.words.get(frame);
  }

  private readonly differenceOf: DifferenceOf = (goal) => {
    if (!this.byShape.has(goal.shape)) this.byShape.set(goal.shape, this.differencesOf(goal.shape));
    const differences = this.byShape.get(goal.shape);
    if (!differences?.isDerivable) return undefined;
    return { names: this.comparisons.comparisonOf(goal.shape)!.equation(goal, this.schemes.store), differences };
  };

  private differencesOf(shape: Shape): Differences | undefined {
    const comparison = this.comparisons.comparisonOf(shape);
    if (comparison?.positive !== false) return undefined;
    const { frame } = comparison;
    // If a name has marks round its letters, as `< LETTERS >` has, the frame has those too.
    const isWrapped = !this.comparisons.frames.matchesOf(shape).some(([each]) => each === frame);
    const outer = shape.form.map((item) => (typeof item === 'string' ? item : ',')).join('');
    const marks = isWrapped ? (outer.split(',') as [string, string, string]) : frame.marks;
    const [before, between, after] = frame.marks;
    const [open, close] = [before.slice(marks[0].length), after.slice(0, after.length - marks[2].length)];
    if (marks[0] + open !== before || close + marks[1] + open !== between || close + marks[2] !== after)
      return undefined;
    const known = this.byFrame.get(frame) ?? this.byFrame.set(frame, new Map()).get(frame)!;
    const key = marks.join();
    if (!known.has(key)) known.set(key, new Differences(frame, marks, [open, close], this.schemes, this.writer));
    return known.get(key);
  }
}

/** What stands in a ground term for each unknown of a more general one, which is only a few levels deep. */
function valuesIn(general: Term, ground: Term): [Variable, Solid][] {
  if (!(general instanceof Compound)) return [[general as Variable, resolve(ground) as Solid]];
  return general.args.flatMap((arg, slot) => valuesIn(arg, (resolve(ground) as Compound).args[slot]!));
}
