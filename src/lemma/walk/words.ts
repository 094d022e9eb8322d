/*
 * The walks of a predicate that reads a long word mark by mark, as `begins with` and `contains` do in the ALGOL 68
 * Report. It is derived once for each mark that the predicate passes it, and those passes are joined in pairs.
 */
import { Goal, type LemmaProof, type Task, type Writer } from '../../solve/goal.js';
import { termOf, type Notion } from '../../solve/program.js';
import { call, type Work } from '../../solve/work.js';
import { paired } from '../../source/pairing.js';
import { cutAt, textOf } from '../../unify/solid.js';
import { compare } from '../../unify/solutions.js';
import type { Shape, Solid, Term, Variable } from '../../unify/term.js';
import { shapeOf, type Frame } from '../frames.js';
import { HOLE, type Schemes } from './schemes.js';

/** A shorter stretch takes fewer steps by the rules. */
export const SHORTEST_WALK = 12;
/** So much of a word that is sought is written into the passes. Where that much fits, a walk ends. */
const TELLING = 8;

/** The operands of some goals, with a list in the place of parameter 0. */
type Operands = (list: Term) => [Term, Term];

export class Words {
  private readonly shape: Shape;
  /** By the kind of hole, and by the marks that are passed. Undefined if the rules do not pass those. */
  private readonly passes = new Map<string, number | undefined>();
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
    const marks = [...common];
    const [[list], tails] = [this.cut(words[0], common.length), words.map((each) => this.cut(each, common.length)[1])];
    const others = tails.filter(({ size }) => size > 0);
    const operandsOf =
      (values: readonly Term[]): Operands =>
      (first) => [
        tails[0]!.size > 0 ? this.joined(first, values[0]!) : first,
        tails[1]!.size > 0 ? this.joined(first, values.at(-1)!) : first,
      ];
    const last = marks.pop()!;
    const hole = operandsOf(others.map((_, at) => this.parameter(at + 1)));
    const passes = yield* this.passesOf(marks, tails.map(({ size }) => size > 0).join(), hole);
    if (passes.length < marks.length) return undefined;
    const rest = tails.map((tail) => this.marked(last, tail));
    return yield* this.walk(goal, passes, rest, [this.text(last), ...others, list]);
  }

  /** Passes a word up to the first place at which another may begin. */
  *alongFirst(goal: Goal, [long, short]: readonly [Solid, Solid]): Work<number | undefined> {
    const start = textOf(short)!.slice(0, TELLING);
    const others = [this.cut(short, start.length)[1]].filter(({ size }) => size > 0);
    const sought = others.length > 0 ? this.marked(start, this.parameter(1)) : this.text(start);
    const text = textOf(long)!;
    const elements = elementsBefore(start, text);
    const passes = yield* this.passesOf(elements, `${start} ${others.length}`, (list) => [list, sought]);
    const { length } = elements.slice(0, passes.length).join('');
    if (length < SHORTEST_WALK) return undefined;
    const left = this.marked(text[length]!, this.cut(long, length + 1)[1]) as Solid;
    return yield* this.walk(goal, passes, [left, short], [left, ...others, long]);
  }

  private *walk(goal: Goal, passes: number[], operands: readonly Term[], values: readonly Solid[]): Work<number> {
    const { writer, joins } = this;
    const passage = paired(passes, (...children) => {
      const key = children.join();
      if (!joins.has(key)) joins.set(key, writer.add({ kind: 'join', substitution: [], children }));
      return joins.get(key)!;
    });
    const rest = goal.with(operands, this.schemes.program.procedureOf(this.shape));
    rest.proof = { kind: 'lemma', lemma: 'look-up', write: this.write };
    const children = [passage, yield* call(writer.stepFor(rest))];
    return writer.add({ kind: 'walk', substitution: values.map((each) => writer.valueOf(each)), children });
  }

  /** The steps of as many elements as the rules pass. */
  private *passesOf(elements: readonly string[], kind: string, hole: Operands): Work<number[]> {
    const steps: number[] = [];
    for (const element of elements) {
      const key = `${kind} ${element}`;
      if (!this.passes.has(key)) this.passes.set(key, yield* call(this.passOf(element, hole)));
      const step = this.passes.get(key);
      if (step === undefined) break;
      steps.push(step);
    }
    return steps;
  }

  private *passOf(element: string, operands: Operands): Work<number | undefined> {
    const { schemes, writer, shape } = this;
    const { store } = schemes;
    const [rest, notionOf] = [this.parameter(0), (list: Term): Notion => ({ shape, args: operands(list) })];
    const hole = termOf(notionOf(rest), store);
    const isHole = (task: Task): boolean => task instanceof Goal && compare(store, termOf(task, store), hole) === 'same';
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

  private cut(word: Solid, length: number): [Solid, Solid] {
    const { empty } = this.schemes.store.planner.shapes;
    const whole = (pieces: readonly (string | Solid)[]): Solid =>
      pieces.reduceRight<Solid>((rest, piece) => {
        const first = typeof piece === 'string' ? this.text(piece) : piece;
        return rest === empty ? first : (this.joined(first, rest) as Solid);
      }, empty);
    return cutAt(word, length).map(whole) as [Solid, Solid];
  }
}

/**
 * A text, up to the first place at which `start` stands or may go on past its last mark but one. Each element shows by
 * itself that `start` begins nowhere in it.
 */
function elementsBefore(start: string, text: string): string[] {
  const elements: string[] = [];
  for (let [from, at, to] = [0, 0, 0]; ;) {
    let fits = 0;
    while (fits < start.length && text[at + fits] === start[fits]) fits++;
    to = Math.max(to, at + fits + 1);
    if (fits === start.length || to >= text.length) return elements;
    if (++at < to) continue;
    elements.push(text.slice(from, to));
    from = to;
  }
}
