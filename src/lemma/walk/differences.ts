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

interface Spelling {
  /** The outermost first. */
  readonly letters: readonly Element[];
  /** What is left of it without so many of those. */
  readonly rests: Term[];
  /** Whether each side of the comparison has had it. */
  readonly isKnown: [boolean, boolean];
}

class Fork {
  readonly next = new Map<Element, Fork>();
  /** For each side of the comparison, by the next letter and whether more follow. */
  readonly branches = [new Map<string, Branch>(), new Map<string, Branch>()] as const;
}

export class Differences {
  private readonly root = new Fork();
  private readonly texts: ReadonlyMap<Element, string>;
  private readonly spellings = new Map<string, Spelling | undefined>();
  /** For `stepOf`, by the letters of their two patterns. */
  private readonly derived = new Map<string, Goal | undefined>();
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
    const spelled = ({ form, values }: Element, slot = 0): string =>
      form.map((item) => (typeof item === 'string' ? item : values[slot++])).join('');
    this.texts = new Map(frame.elements.map((each) => [each, spelled(each)]));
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
    const spelling = this.spellingOf(name);
    if (spelling === undefined || spelling.isKnown[side]) return spelling !== undefined;
    spelling.isKnown[side] = true;
    const { letters } = spelling;
    for (let [fork, shared] = [this.root, 0]; ; shared++) {
      const [letter, goesOn] = [letters[shared], shared + 1 < letters.length];
      const key = letter ? `${this.texts.get(letter)} ${goesOn}` : '';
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

  /** The steps by the rules that tell two names apart. Pairs that part alike share the search for those. */
  *stepOf(names: readonly [Solid, Solid]): Work<number | undefined> {
    const [left, right] = names.map((name) => this.spellingOf(name));
    if (left === undefined || right === undefined) return undefined;
    const [setting, fromRight] = [new Map<Term, Term>(), this.fromRight!];
    let count = 1;
    while (count <= left.letters.length && left.letters[count - 1] === right.letters[count - 1]) count++;
    const patterns = [left, right].map(({ letters, rests }, side) => {
      const goesOn = count < letters.length;
      if (goesOn) {
        rests[count] ??= this.patternOf(letters.slice(count), false, 0, fromRight);
        setting.set(this.schemes.parameter(this.frame.list, side)!, rests[count]!);
      }
      return [letters.slice(0, count), goesOn, side as Side, fromRight] as const;
    });
    const key = patterns
      .map(([letters, goesOn]) => `${letters.map((each) => this.texts.get(each)).join('')} ${goesOn}`)
      .join();
    if (!this.derived.has(key))
      this.derived.set(key, this.derive(this.patternOf(...patterns[0]!), this.patternOf(...patterns[1]!)));
    const goal = this.derived.get(key);
    return goal && (yield* call(this.writer.stepFor(goal, setting)));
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
    const children = [yield* call(writer.stepFor(goal, schemes.marks))];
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

  private spellingOf(name: Solid): Spelling | undefined {
    const text = this.isDerivable ? textOf(name) : undefined;
    if (text === undefined || text.length > MAX_COMPARED) return undefined;
    if (!this.spellings.has(text)) {
      const letters = this.lettersOf(text);
      this.spellings.set(text, letters && { letters, rests: [], isKnown: [false, false] });
    }
    return this.spellings.get(text);
  }

  /** No letter of a frame begins another. */
  private lettersOf(name: string): Element[] | undefined {
    const [open, close] = this.brackets;
    if (!name.startsWith(open) || !name.slice(open.length).endsWith(close)) return undefined;
    const [text, letters] = [name.slice(open.length, name.length - close.length), [] as Element[]];
    for (let at = 0; at < text.length;) {
      const letter = this.frame.elements.find((each) => text.startsWith(this.texts.get(each)!, at));
      if (letter === undefined) return undefined;
      letters.push(letter);
      at += this.texts.get(letter)!.length;
    }
    return this.fromRight ? letters.reverse() : letters;
  }
}
