/*
 * The lemma that a predicate holds just when one word stands inside another, or just when it does not, as `contains`
 * in the ALGOL 68 Report's 1.3.1. It is proved by induction on the longer word: nothing stands in the empty word, and
 * a word stands in another if it begins that, or stands in the rest.
 */
import type { Goal, LemmaProof, Move } from '../solve/goal.js';
import { termOf, type Notion, type Procedure, type Program } from '../solve/program.js';
import { isSilent } from '../solve/silence.js';
import type { Lemma, Shortcut, Stepper } from '../solve/stepper.js';
import { textOf } from '../unify/solid.js';
import { compare } from '../unify/solutions.js';
import { Variable, type Term } from '../unify/term.js';
import type { Comparisons } from './comparison.js';
import { shapeOf, type Frame } from './frames.js';
import { Unfolder } from './unfolder.js';
import { WalkWriter } from './walk/writer.js';

/** Truth tables, over whether the word begins the other, and whether the predicate holds of the rest. */
const [NEVER, BEGINS, REST, ALWAYS] = [0, 0b1010, 0b1100, 0b1111];

export class Containments implements Lemma {
  readonly name = 'containment';
  /** Whether it holds where the word stands in the other. Null if there is no lemma. */
  private readonly signs = new Map<Frame, boolean | null>();

  constructor(
    private readonly program: Program,
    private readonly comparisons: Comparisons,
  ) {}

  shortcutFor({ shape }: Procedure): Shortcut | undefined {
    if (this.comparisons.comparisonOf(shape)) return undefined;
    const [frame, , operands] =
      this.comparisons.frames.matchesOf(shape).find(([each]) => each.list.free && this.signOf(each) !== null) ?? [];
    if (frame === undefined) return undefined;
    const write: LemmaProof['write'] = (goal, writer) =>
      WalkWriter.of(writer, this.program, this.comparisons).stepOfContainment(goal, frame, write);
    const waysOf = (goal: Goal, stepper: Stepper): Move[] | 'wait' | undefined => {
      if (goal.phrase !== undefined) return undefined;
      const solids = operands!(goal, stepper.store).map((term) => stepper.store.solidOf(term));
      const [long, short] = solids.map((solid) => solid && textOf(solid));
      // The rules can find an unknown word in a known one. Any other unknown has no end of values.
      if (!solids[0] || (!solids[1] && !this.signOf(frame))) return 'wait';
      if (long === undefined || !short) return undefined;
      if (long.includes(short) !== this.signOf(frame)) return [];
      const take = (): boolean => {
        stepper.record(goal, { kind: 'lemma', lemma: this.name, write });
        return true;
      };
      return [{ name: this.name, take }];
    };
    return { isTest: true, waysOf };
  }

  private signOf(frame: Frame): boolean | null {
    const { planner } = this.program;
    if (!this.signs.has(frame))
      this.signs.set(
        frame,
        planner.recall('containment', [shapeOf(frame, planner.shapes)], () => this.prove(frame)) ?? null,
      );
    return this.signs.get(frame)!;
  }

  private prove(frame: Frame): boolean | null {
    const { shapes } = this.program.planner;
    const { star, plus, elements } = frame.list;
    if (!isSilent(this.program.procedureOf(shapeOf(frame, shapes)), this.program)) return null;
    const unfolder = new Unfolder(this.program, [this.comparisons]);
    const { store } = unfolder;
    const [rest, word] = [new Variable(star), new Variable(plus)];
    const notionOf = (long: Term): Notion => ({ shape: shapeOf(frame, shapes), args: [long, word] });
    const isSame = (one: Term, other: Term): boolean => compare(store, one, other) === 'same';
    const tableOf = (long: Term): number | undefined =>
      unfolder.tableOf(notionOf(long), store.unknownsOf([long, word]), ALWAYS, (notion, depth) => {
        if (depth > 0 && isSame(termOf(notion, store), termOf(notionOf(rest), store))) return REST;
        const comparison = this.comparisons.comparisonOf(notion.shape);
        if (!comparison?.isAffix) return 'unfold';
        const [one, other] = comparison.equation(notion, store);
        const begins = isSame(one, long) && isSame(other, store.join([word, store.unknownsOf([other]).at(-1)!]));
        return !begins ? undefined : comparison.positive ? BEGINS : ALWAYS - BEGINS;
      });
    const base = tableOf(shapes.empty);
    if (base !== NEVER && base !== ALWAYS) return null;
    const step = base === NEVER ? BEGINS | REST : (ALWAYS - BEGINS) & REST;
    const holds = elements!.every(
      (form) =>
        tableOf(
          store.make(shapes.of([...form, star]), [...shapes.of(form).sorts.map((sort) => new Variable(sort)), rest]),
        ) === step,
    );
    return holds ? base === NEVER : null;
  }
}
