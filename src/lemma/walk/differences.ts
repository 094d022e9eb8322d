/*
 * Derives that names differ, for all pairs at once. Two names share some letters at one end, and then part. A `case` step
 * has those letters, and a parameter for what is left of each name. So the cases are those of the forks of a trie.
 */
import { MAX_COMPARED } from '../../derivation/format.js';
import type { Goal, Writer } from '../../solve/goal.js';
import { call, type Work } from '../../solve/work.js';
import { textOf } from '../../unify/solid.js';
import { joined } from '../../unify/sort.js';
import type { Solid, Term } from '../../unify/term.js';
import { shapeOf, type Element, type Frame } from '../frames.js';
import { NO_LEAVES, type Schemes } from './schemes.js';

export type Side = 0 | 1;

/** The names that begin with the letters of a fork, and go on alike. */
interface Branch {
  /** Undefined if they end there. */
  readonly letter: Element | undefined;
  readonly pattern: Term;
}

class Fork {
  readonly next = new Map<Element, Fork>();
  /** For each side of the comparison, by the next letter and whether more follow. */
  readonly branches = [new Map<string, Branch>(), new Map<string, Branch>()] as const;
}

export class Differences {
  private readonly root = new Fork();
  private readonly known = [new Set<string>(), new Set<string>()] as const;
  private readonly spellings: ReadonlyMap<Element, string>;
  /** The end at which the rules take letters off. Undefined if some case cannot be derived. */
  private fromRight: boolean | undefined;

  /** `marks` stand round the two names, and `brackets` are the marks of a name that stand round its letters. */
  constructor(
    private readonly frame: Frame,
    private readonly marks: Frame['marks'],
    private readonly brackets: readonly [string, string],
    private readonly schemes: Schemes,
    private readonly writer: Writer,
  ) {
    const spelling = ({ form, values }: Element, slot = 0): string =>
      form.map((item) => (typeof item === 'string' ? item : values[slot++])).join('');
    this.spellings = new Map(frame.elements.map((each) => [each, spelling(each)]));
    const [one, other] = frame.elements as [Element, Element];
    if (schemes.parameter(frame.list, 0) === undefined) return;
    this.fromRight = [true, false].find((fromRight) =>
      this.derive(this.patternOf([one], true, 0, fromRight), this.patternOf([other], true, 1, fromRight)),
    );
  }

  get isDerivable(): boolean {
    return this.fromRight !== undefined;
  }

  /** The values of a `compare` or `case` step. */
  valuesOf(left: Solid, right: Solid): number[] {
    const [before, between, after] = this.marks.map((marks) => this.schemes.store.planner.shapes.text(marks));
    return [before!, left, between!, right, after!].map((each) => this.writer.valueOf(each));
  }

  /** Writes the cases that tell a name from all that the other side has had. False if that cannot be done. */
  *add(name: Solid, side: Side): Work<boolean> {
    const text = textOf(name);
    if (text !== undefined && this.known[side].has(text)) return this.isDerivable;
    const letters = text !== undefined && text.length <= MAX_COMPARED && this.isDerivable && this.lettersOf(text);
    if (!letters) return false;
    this.known[side].add(text);
    for (let [fork, shared] = [this.root, 0]; ; shared++) {
      const [letter, goesOn] = [letters[shared], shared + 1 < letters.length];
      const key = letter ? `${this.spellings.get(letter)} ${goesOn}` : '';
      if (!fork.branches[side].has(key)) {
        const pattern = this.patternOf(letters.slice(0, shared + 1), goesOn, side, this.fromRight!);
        fork.branches[side].set(key, { letter, pattern });
        for (const other of fork.branches[1 - side]!.values()) {
          if (other.letter === letter) continue;
          const pair = side === 0 ? ([pattern, other.pattern] as const) : ([other.pattern, pattern] as const);
          if (!(yield* call(this.write(...pair)))) return false;
        }
      }
      if (letter === undefined) return true;
      fork = fork.next.get(letter) ?? fork.next.set(letter, new Fork()).get(letter)!;
    }
  }

  private *write(left: Term, right: Term): Work<boolean> {
    const { schemes, writer, brackets } = this;
    const goal = this.derive(left, right);
    if (goal === undefined) {
      this.fromRight = undefined;
      return false;
    }
    const { store } = schemes;
    const shape = store.planner.shapes.of(joined([brackets[0], this.frame.list.star, brackets[1]]));
    const nameOf = (letters: Term): Solid => store.make(shape, [schemes.marked(letters)]) as Solid;
    const children = [yield* call(writer.stepFor(goal))];
    writer.add({ kind: 'case', substitution: this.valuesOf(nameOf(left), nameOf(right)), children });
    return true;
  }

  private derive(...args: [Term, Term]): Goal | undefined {
    return this.schemes.derive({ shape: shapeOf(this.frame, this.schemes.store.planner.shapes), args }, NO_LEAVES);
  }

  /** Some letters, the outermost first, and a parameter if the name `goesOn`. */
  private patternOf(letters: readonly Element[], goesOn: boolean, side: Side, fromRight: boolean): Term {
    const { list } = this.frame;
    const { store } = this.schemes;
    const { shapes } = store.planner;
    return letters.reduceRight<Term>(
      (rest, { form, values }) => {
        const [args, sort] = [values.map((each) => shapes.text(each)), rest === shapes.empty ? list.star : list.plus];
        return fromRight
          ? store.make(shapes.of([sort, ...form]), [rest, ...args])
          : store.make(shapes.of([...form, sort]), [...args, rest]);
      },
      goesOn ? this.schemes.parameter(list, side)! : shapes.empty,
    );
  }

  /** The outermost first. No letter of a frame begins another. */
  private lettersOf(name: string): Element[] | undefined {
    const [open, close] = this.brackets;
    if (!name.startsWith(open) || !name.slice(open.length).endsWith(close)) return undefined;
    const [text, letters] = [name.slice(open.length, name.length - close.length), [] as Element[]];
    for (let at = 0; at < text.length;) {
      const letter = this.frame.elements.find((each) => text.startsWith(this.spellings.get(each)!, at));
      if (letter === undefined) return undefined;
      letters.push(letter);
      at += this.spellings.get(letter)!.length;
    }
    return this.fromRight ? letters.reverse() : letters;
  }
}
