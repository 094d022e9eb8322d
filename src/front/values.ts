/* The values in a tree. They stay shared, and are written out or taken apart only when they are read. */
import { formatProtonotion } from '../notion/protonotion.js';
import { spaced } from '../meta/spacing.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { tokenText } from '../notion/token-mark.js';
import { protonotionOf } from '../unify/solid.js';
import { eachSolution } from '../unify/solutions.js';
import { Compound, Tally, Variable, type Solid, type Term } from '../unify/term.js';
import type { Solution } from './solution.js';
import { isEnvironment } from './roles.js';

/** A protonotion, as the value of a metanotion. */
export interface TreeValue {
  readonly metanotion: string;
  /** With the spacing of its metaproduction rules. If a fault has left it unknown: the name of the metanotion. */
  readonly text: string;
  /** By its metaproduction rule: a value for each metanotion there, and a string for each run of marks. */
  readonly parts: readonly (TreeValue | string)[];
  /** For the mark of a token, its text. */
  readonly token?: string;
}

/** Equations with a ground side have an end of ways, but may look as if they had none. */
const MOST_GUESSES = 4096;

/** The text of a token as it stands in the input. Its mark has its case folded, if the grammar ignores case. */
export function typedToken({ mark, at }: Tally, text: string): string {
  const folded = tokenText(mark);
  const typed = at < 0 ? folded : text.slice(at, at + folded.length);
  return typed.toLowerCase() === folded.toLowerCase() ? typed : folded;
}

export class Value implements TreeValue {
  declare readonly token?: string;
  readonly #solid: Solid;
  readonly #solution: Solution;
  #parts: readonly (TreeValue | string)[] | undefined;

  constructor(
    readonly metanotion: string,
    solid: Solid,
    solution: Solution,
  ) {
    [this.#solid, this.#solution] = [solid, solution];
    let only = solid;
    while (only instanceof Compound && only.size === 1 && only.args.length > 0)
      only = only.args.find((arg) => (arg as Solid).size > 0) as Solid;
    if (only instanceof Tally && only.sort.symbols && !this.#isUnknown)
      this.token = typedToken(only, solution.input.text);
  }

  /** The same for equal values of one metanotion. */
  static keyOf(value: Value): string {
    return `${value.metanotion} ${value.#isUnknown ? '' : value.#solution.store.identities.of(value.#solid)}`;
  }

  /** Whether it is a run of one mark, which may be far longer than the input. */
  static isCount(value: Value): boolean {
    return value.#solid instanceof Tally && value.token === undefined;
  }

  get text(): string {
    const { metanotion } = this;
    return this.#isUnknown ? metanotion : spaced(this.#solution.grammar, metanotion, protonotionOf(this.#solid));
  }

  get parts(): readonly (TreeValue | string)[] {
    const rule = this.#isUnknown ? undefined : this.#solution.grammar.metarules.get(this.metanotion);
    for (const alternative of rule?.alternatives ?? []) this.#parts ??= this.#partsBy(alternative);
    return this.#parts ?? [];
  }

  get #isUnknown(): boolean {
    const { holes, store } = this.#solution;
    return !!holes?.hasStandIn([this.#solid]) && !isEnvironment(store.planner.sorts.get(this.metanotion));
  }

  /** Undefined if the alternative does not produce the value. */
  #partsBy({ parts }: Hypernotion): (TreeValue | string)[] | undefined {
    const { store } = this.#solution;
    const unknowns = parts.map((part) =>
      part.kind === 'word' ? undefined : new Variable(store.planner.sorts.get(part.metanotion)),
    );
    if (unknowns.some((each) => each?.sort.language!.empty)) return undefined;
    const pieces = parts.flatMap((part, at): (string | Term)[] =>
      part.kind === 'metanotion'
        ? [unknowns[at]!]
        : part.marks.map((piece) => (typeof piece === 'string' ? piece : store.solid([piece]))),
    );
    const mark = store.mark();
    let solids: (Solid | undefined)[] | undefined;
    const found = (): boolean => !(solids = unknowns.map((each) => each && store.solidOf(each)));
    if (store.unify(store.join(pieces), this.#solid)) eachSolution(store, store.takeWaiting(), MOST_GUESSES, found);
    store.takeWaiting();
    store.undoTo(mark);
    if (solids === undefined) return undefined;

    const result: (TreeValue | string)[] = [];
    for (const [at, part] of parts.entries()) {
      if (part.kind === 'metanotion') result.push(new Value(part.metanotion, solids[at]!, this.#solution));
      else {
        const before = typeof result.at(-1) === 'string' ? `${result.pop() as string}${part.spaced ? ' ' : ''}` : '';
        result.push(before + formatProtonotion(part.marks));
      }
    }
    return result;
  }
}
