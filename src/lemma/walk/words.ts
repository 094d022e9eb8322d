/*
 * The walks of a predicate that reads a long word mark by mark, as `begins with` and `contains` do in the ALGOL 68
 * Report. It is derived once for each mark that the predicate passes it, and those passes are joined in pairs.
 */
import { Goal, type LemmaProof, type Task, type Writer } from '../../solve/goal.js';
import { termOf, type Notion } from '../../solve/program.js';
import { call, type Work } from '../../solve/work.js';
import { tick } from '../../source/meter.js';
import { paired } from '../../source/pairing.js';
import { sliceOf } from '../../unify/slice.js';
import { textOf } from '../../unify/solid.js';
import { compare } from '../../unify/solutions.js';
import type { Shape, Solid, Term, Variable } from '../../unify/term.js';
import { shapeOf, type Frame } from '../frames.js';
import { HOLE, type Schemes } from './schemes.js';

/** A shorter stretch takes fewer steps by the rules. */
export const SHORTEST_WALK = 3;
/** So much of a word that is sought is written into the passes. Where that much fits, a walk ends. */
const TELLING = 8;

/** The operands of some goals, with a list in the place of parameter 0. */
type Operands = (list: Term) => [Term, Term];

/** A `pass` or `join` step, and how many marks it passes. */
interface Passage {
  readonly step: number;
  readonly length: number;
}

export class Words {
  private readonly shape: Shape;
  /** For each kind of hole: the step of each element, and the passage of each stretch, if there is one. */
  private readonly known = new Map<
    string,
    { passes: Map<string, number | undefined>; passages: Map<string, Passage | undefined> }
  >();
  private readonly joins = new Map<string, number>();

  /** `write` is that of the lemma, for what is left after a walk. */
  constructor(
    private readonly frame: Frame,
    private readonly schemes: Schemes,
    private readonly writer: Writer,
    private readonly write: LemmaProof['write'],
  ) {
    this.shape = shapeOf(frame, schemes.store.planner.shapes);
  }

  /** Passes what two words begin with, but for its last mark, since a parameter is never empty. */
  *alongBoth(goal: Goal, words: readonly [Solid, Solid], common: string): Work<number | undefined> {
    const tails = words.map((each) => this.slice(each, common.length, each.size));
    const others = tails.filter(({ size }) => size > 0);
    const hole: Operands = (list) => [
      tails[0]!.size > 0 ? this.joined(list, this.parameter(1)) : list,
      tails[1]!.size > 0 ? this.joined(list, this.parameter(others.length)) : list,
    ];
    const kind = tails.map(({ size }) => size > 0).join();
    const passage = yield* this.passageOf(kind, common, () => [...common.slice(0, -1)], hole);
    if (passage === undefined) return undefined;
    const left = common.slice(passage.length);
    const values = [this.text(left), ...others, this.slice(words[0], 0, common.length)];
    return yield* this.walk(
      goal,
      passage,
      tails.map((tail) => this.marked(left, tail)),
      values,
    );
  }

  /** Passes a word up to the first place at which another may begin. */
  *alongFirst(goal: Goal, [long, short]: readonly [Solid, Solid]): Work<number | undefined> {
    const [text, start] = [textOf(long)!, textOf(short)!.slice(0, TELLING)];
    const others = short.size > TELLING ? [this.slice(short, TELLING, short.size)] : [];
    const sought = others.length > 0 ? this.marked(start, this.parameter(1)) : this.text(start);
    const place = text.indexOf(start);
    const stretch = place < 0 ? text : text.slice(0, place + 1);
    const [kind, hole] = [`${start} ${others.length}`, (list: Term): [Term, Term] => [list, sought]];
    const passage = yield* this.passageOf(kind, stretch, () => elementsBefore(start, stretch), hole);
    if (passage === undefined) return undefined;
    const left = this.marked(text[passage.length]!, this.slice(long, passage.length + 1, long.size)) as Solid;
    return yield* this.walk(goal, passage, [left, short], [left, ...others, long]);
  }

  private *walk(goal: Goal, { step }: Passage, operands: readonly Term[], values: readonly Solid[]): Work<number> {
    const { writer } = this;
    const rest = goal.with(operands, this.schemes.program.procedureOf(this.shape));
    rest.proof = { kind: 'lemma', lemma: 'look-up', write: this.write };
    const children = [step, yield* call(writer.stepFor(rest))];
    return writer.add({ kind: 'walk', substitution: values.map((each) => writer.valueOf(each)), children });
  }

  /** As many of the elements of a stretch as the rules pass. Undefined if those are too few. */
  private *passageOf(
    kind: string,
    stretch: string,
    elementsOf: () => string[],
    hole: Operands,
  ): Work<Passage | undefined> {
    const { writer, joins } = this;
    const { passes, passages } =
      this.known.get(kind) ?? this.known.set(kind, { passes: new Map(), passages: new Map() }).get(kind)!;
    if (passages.has(stretch)) return passages.get(stretch);
    const steps: number[] = [];
    let length = 0;
    for (const element of stretch.length > SHORTEST_WALK ? elementsOf() : []) {
      if (!passes.has(element)) passes.set(element, yield* call(this.passOf(element, hole)));
      if (passes.get(element) === undefined) break;
      steps.push(passes.get(element)!);
      length += element.length;
    }
    const join = (...children: [number, number]): number => {
      const key = children.join();
      if (!joins.has(key)) joins.set(key, writer.add({ kind: 'join', substitution: [], children }));
      return joins.get(key)!;
    };
    passages.set(stretch, length > 0 ? { step: paired(steps, join), length } : undefined);
    return passages.get(stretch);
  }

  private *passOf(element: string, operands: Operands): Work<number | undefined> {
    const { schemes, writer, shape } = this;
    const { store } = schemes;
    const [rest, notionOf] = [this.parameter(0), (list: Term): Notion => ({ shape, args: operands(list) })];
    const hole = termOf(notionOf(rest), store);
    const isHole = (task: Task): boolean =>
      task instanceof Goal && compare(store, termOf(task, store), hole) === 'same';
    const close = (tasks: readonly Task[]): boolean => {
      for (const task of tasks as Goal[]) task.proof = HOLE;
      return tasks.length > 0;
    };
    const longer = [...element].reduceRight<Term>((list, mark) => this.marked(mark, list), rest);
    const goal = schemes.derive(notionOf(longer), { isLeaf: isHole, close });
    if (goal === undefined) return undefined;
    const children = [yield* call(writer.stepFor(goal, schemes.marks))];
    return writer.add({ kind: 'pass', substitution: [writer.valueOf(schemes.marked(longer))], children });
  }

  private parameter(number: number): Variable {
    return this.schemes.parameter(this.frame.list, number)!;
  }

  private text(marks: string): Solid {
    return this.schemes.store.planner.shapes.text(marks);
  }

  /** The marks are in the shape, so a rule takes them off without reading the rest. */
  private marked(marks: string, rest: Term): Term {
    const { store } = this.schemes;
    if (rest.solid?.size === 0) return this.text(marks);
    return store.make(store.planner.shapes.of([marks, this.frame.list.plus]), [rest]);
  }

  private joined(first: Term, second: Term): Term {
    const { store } = this.schemes;
    const { plus } = this.frame.list;
    return store.make(store.planner.shapes.of([plus, plus]), [first, second]);
  }

  private slice(word: Solid, from: number, to: number): Solid {
    return sliceOf(word, from, to, this.frame.list, this.schemes.store);
  }
}

/** A text without its end, in elements that each show by themselves that `start` begins nowhere in them. */
function elementsBefore(start: string, text: string): string[] {
  const elements: string[] = [];
  for (let [from, at, to] = [0, 0, 0]; ; tick()) {
    let fits = 0;
    while (fits < start.length && text[at + fits] === start[fits]) fits++;
    to = Math.max(to, at + fits + 1);
    if (to >= text.length) return elements;
    if (++at < to) continue;
    elements.push(text.slice(from, to));
    from = to;
  }
}
