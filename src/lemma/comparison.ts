/*
 * The lemma that a predicate compares two lists: it holds just when they are equal, or differ, or one begins or ends
 * the other. The ALGOL 68 Report's 1.3.1 is of this kind. It is proved by induction on the lists: for each pair of
 * elements, the rules are unfolded with unknowns for the rest of both, until those alone are compared again.
 */
import { writtenOut } from '../notion/protonotion.js';
import type { Goal, Move } from '../solve/goal.js';
import type { Notion, Procedure, Program } from '../solve/program.js';
import type { Lemma, Shortcut, Stepper } from '../solve/stepper.js';
import type { Pair } from '../unify/counts.js';
import { compare } from '../unify/solutions.js';
import { joined, keyOfForm, type Form, type Sort } from '../unify/sort.js';
import type { Store } from '../unify/store.js';
import { Compound, Variable, clock, resolve, type Shape, type Shapes, type Term } from '../unify/term.js';
import { Unfolder, hasOnly } from './unfolder.js';

/** How two lists can stand to each other, read from one end. A set of these is a truth table. */
const [EQUAL, SHORTER, LONGER, UNLIKE, ALWAYS] = [1, 2, 4, 8, 15];

/** The marks round two operands. */
interface Frame {
  readonly marks: readonly [before: string, between: string, after: string];
  readonly list: Sort;
  readonly elements: readonly Element[];
  /** Null if it is not a comparison, or is being proved to be one. */
  verdict?: Verdict | null;
  /** What it says of four small lists. That is only a conjecture. 0 if it is no comparison's, or is being found. */
  table?: number | undefined;
}

/** A form with a value for each slot. Elements that differ only in those share their plans. */
interface Element {
  readonly form: Form;
  readonly values: readonly string[];
}

interface Verdict {
  readonly table: number;
  readonly fromRight: boolean;
  /** The sort of the operands for which it is proved. */
  readonly domain: Sort;
}

type Operands = (notion: Notion, store: Store) => Pair;

/** A notion that holds just when an equation does, or just when it does not. */
export interface Comparison {
  readonly positive: boolean;
  /** Unknowns that it makes may take any value. */
  readonly equation: Operands;
}

const MOST_ELEMENTS = 128;
const DEEPEST = 64;

export class Comparisons implements Lemma {
  readonly name = 'comparison';
  private cachedFrames: Frame[] | undefined;
  private readonly known = new Map<Shape, Comparison>();
  private readonly matches = new Map<Shape, [Frame, Sort, Operands][]>();

  constructor(private readonly program: Program) {}

  shortcutFor({ shape }: Procedure): Shortcut | undefined {
    const comparison = this.comparisonOf(shape);
    if (comparison === undefined) return undefined;
    const waysOf = (goal: Goal, stepper: Stepper): Move[] | 'wait' => {
      const { store } = stepper;
      const take = (): boolean => {
        stepper.record(goal, { kind: 'lemma', lemma: this.name });
        return !comparison.positive || store.unify(...comparison.equation(goal, store));
      };
      if (comparison.positive) return [{ name: this.name, take }];
      const time = clock.now;
      const verdict = compare(store, ...comparison.equation(goal, store), time);
      return verdict === undefined ? 'wait' : verdict === 'same' ? [] : [{ name: this.name, take }];
    };
    return { isTest: !comparison.positive, waysOf };
  }

  /** With `positive`, no work goes into a proof that it is a negative one. */
  comparisonOf(shape: Shape, positive = false): Comparison | undefined {
    if (this.known.has(shape)) return this.known.get(shape);
    for (const [frame, sort, operands] of this.matchesOf(shape)) {
      if (positive && !(this.tableOf(frame) & EQUAL)) continue;
      const verdict = this.verdictOf(frame);
      if (!verdict || (sort.nullable && !verdict.domain.nullable)) continue;
      const { table, fromRight, domain } = verdict;
      const holds = table & EQUAL ? table : ALWAYS - table;
      const equation: Operands = (notion, store) => {
        const pair = operands(notion, store);
        if (holds === EQUAL) return pair;
        const [long, short] = holds & LONGER ? pair : [pair[1], pair[0]];
        return [long, sequence([short, new Variable(domain.star)], [domain.star, domain.star], fromRight, store)];
      };
      this.known.set(shape, { positive: holds === table, equation });
      break;
    }
    return this.known.get(shape);
  }

  /** The frames that a shape fits, those of the narrowest lists first. The sort is that of its operands. */
  private matchesOf(shape: Shape): [Frame, Sort, Operands][] {
    let matches = this.matches.get(shape);
    if (matches !== undefined) return matches;
    const { planner } = this.program;
    matches = this.frames.flatMap((frame) =>
      cutsOf(shape.form, frame.marks).flatMap((forms): [Frame, Sort, Operands][] => {
        const [left, right] = forms.map((form) => planner.shapes.of(form)) as [Shape, Shape];
        if (![left, right].every((side) => planner.isWithin(frame.list.star, side))) return [];
        const operands: Operands = ({ args }, store) => [
          store.make(left, args.slice(0, left.sorts.length).map(resolve)),
          store.make(right, args.slice(left.sorts.length).map(resolve)),
        ];
        return [[frame, left.nullable || right.nullable ? frame.list.star : frame.list.plus, operands]];
      }),
    );
    this.matches.set(shape, matches);
    return matches;
  }

  /** Any head or member with two lists of one kind in it may be a comparison. */
  private get frames(): Frame[] {
    if (this.cachedFrames) return this.cachedFrames;
    const frames = new Map<string, Frame>();
    for (const { shape } of this.program.clauses.flatMap(({ head, members }) => [head, ...members])) {
      const [lists, others] = [shape.sorts.filter((sort) => sort.cyclic), shape.sorts.filter((sort) => !sort.cyclic)];
      const list = lists[0]?.plus;
      if (lists.length !== 2 || lists[1]!.plus !== list || list.mark || others.length > 1) continue;
      const elements = list.elements && elementsOf(list.elements);
      // Such as WHETHER, which is `where` or `unless`.
      const words = others.length === 0 ? [''] : (wordsOf(others[0]!) ?? []);
      for (const word of elements && words.length <= 2 ? words : []) {
        const form = joined(shape.form.map((item) => (item === others[0] ? word : item)));
        const marks = form
          .map((item) => (typeof item === 'string' ? item : ','))
          .join('')
          .split(',') as [string, string, string];
        if (marks[1] !== '') frames.set(keyOfForm([...marks, list]), { marks, list, elements: elements! });
      }
    }
    return (this.cachedFrames = [...frames.values()].sort((a, b) => Number(a.list.wide) - Number(b.list.wide)));
  }

  private verdictOf(frame: Frame): Verdict | null {
    if (frame.verdict !== undefined || frame.table === 0) return frame.verdict ?? null;
    let verdict: Verdict | null | undefined;
    frame.verdict = null;
    try {
      verdict = this.prove(frame);
    } finally {
      frame.verdict = verdict;
    }
    return verdict;
  }

  private tableOf(frame: Frame): number {
    if (frame.table !== undefined) return frame.table;
    const { star } = frame.list;
    const unfolder = new Unfolder(this.program, []);
    const { shapes } = this.program.planner;
    const [a, b] = frame.elements.slice(0, 2).map((each) => listOf(each, shapes.empty, star, false, shapes)) as [Term, Term];
    const twice = listOf(frame.elements[0]!, a, star, false, shapes);
    const samples: Pair[] = [[a, a], [a, twice], [twice, a], [a, b]];
    let table: number | undefined;
    frame.table = 0;
    try {
      const truths = samples.map((args) => unfolder.holds([unfolder.goalOf({ shape: shapeOf(frame, shapes), args })]));
      const bits = truths.reduce((sum, holds, at) => sum + (holds ? 2 ** at : 0), 0);
      const isComparison = [EQUAL, EQUAL + SHORTER, EQUAL + LONGER].includes(bits & EQUAL ? bits : ALWAYS - bits);
      return (table = isComparison && !truths.includes(undefined) ? bits : 0);
    } finally {
      frame.table = table;
    }
  }

  private prove(frame: Frame): Verdict | null {
    const { elements, list: { star, plus } } = frame;
    const table = this.tableOf(frame);
    if (table === 0) return null;
    const unfolder = new Unfolder(this.program, [this]);
    const { shapes } = this.program.planner;
    const shape = shapeOf(frame, shapes);
for (const [domain, rest] of [
      [star, star],
      [star, plus],
      [plus, plus],
    ] as const) {
      for (const fromRight of [true, false]) {
        const verdict = { table, fromRight, domain };
        const [x, y] = [new Variable(rest), new Variable(rest)];
        /** An operand is its first element, if any, and what follows that. */
        const casesOf = (unknown: Variable): [Element | undefined, Term][] => [
          ...(domain.nullable ? [[undefined, shapes.empty] as [undefined, Term]] : []),
          ...(rest.nullable ? [unknown] : [shapes.empty, unknown]).flatMap((tail) =>
            elements.map((each): [Element, Term] => [each, tail]),
          ),
        ];
        const termOf = ([first, tail]: [Element | undefined, Term]): Term =>
          first ? listOf(first, tail, tail instanceof Variable ? rest : star, fromRight, shapes) : tail;
        const [lefts, rights] = [x, y].map((unknown) =>
          casesOf(unknown).map((each) => ({ first: each[0], tail: each[1], term: termOf(each) })),
        );
        const isProved = lefts!.every((left) =>
          rights!.every((right) => {
            let expected: number | undefined;
            if (left.first && left.first === right.first) expected = relationsFor(table, [left.tail, right.tail], [x, y]);
            else
              expected =
                table & (left.first ? (right.first ? UNLIKE : LONGER) : right.first ? SHORTER : EQUAL) ? ALWAYS : 0;
            const notion = { shape, args: [left.term, right.term] };
            return this.evaluate(notion, { frame, verdict, unfolder, rigid: [x, y] }, 0) === expected;
          }),
        );
        if (isProved) return verdict;
      }
    }
    return null;
  }

  /** For which relations between the two unknowns a notion holds. Undefined if that cannot be told. */
  private evaluate(given: Notion, proof: Proof, depth: number): number | undefined {
    const { unfolder, rigid } = proof;
    const { store } = unfolder;
    const notion = unfolder.exposed(given);
    if (depth > DEEPEST || !hasOnly(notion.args, rigid, store)) return undefined;
    for (const [frame, sort, operands] of depth === 0 ? [] : this.matchesOf(notion.shape)) {
      const pair = operands(notion, store).map(resolve) as [Term, Term];
      if (relationsFor(0, pair, rigid) === undefined) continue;
      const verdict = frame === proof.frame ? proof.verdict : frame.list === proof.frame.list && this.verdictOf(frame);
      if (!verdict || (sort.nullable && !verdict.domain.nullable)) continue;
      const isSymmetric = !(verdict.table & SHORTER) === !(verdict.table & LONGER);
      if (isSymmetric || verdict.fromRight === proof.verdict.fromRight) return relationsFor(verdict.table, pair, rigid);
    }
    let result: number | undefined = 0;
    unfolder.eachUnfolding(notion, rigid, (members, narrowed) => {
      const [x, y] = rigid.map(resolve);
      const madeEqual = x === y && x instanceof Variable && x.sort === rigid[0].sort;
      let all: number | undefined = narrowed && madeEqual ? EQUAL : ALWAYS;
      let isSure = !narrowed || madeEqual;
      for (const member of members) {
        const each = all === 0 ? 0 : this.evaluate(member, proof, depth + 1);
        if (each === undefined) isSure = false;
        else all &= each;
      }
      result = result === undefined || (all !== 0 && !isSure) ? undefined : result | all;
      return result !== undefined;
    });
    return result;
  }
}

interface Proof {
  readonly frame: Frame;
  /** The hypothesis, which may be used of the two unknowns, as they are shorter than the operands. */
  readonly verdict: Verdict;
  readonly unfolder: Unfolder;
  readonly rigid: readonly [Variable, Variable];
}

/** For which relations between x and y a comparison of two operands holds, if each operand is x, y or empty. */
function relationsFor(table: number, [left, right]: Pair, rigid: readonly Variable[]): number | undefined {
  const [x, y] = rigid.map(resolve);
  const always = (relation: number): number => (table & relation ? ALWAYS : 0);
  const isEmpty = (term: Term): boolean => term.solid?.size === 0;
  const isFull = (term: Term): boolean => (term === x || term === y) && !term.shape.nullable;
  if (isEmpty(left)) return isEmpty(right) ? always(EQUAL) : isFull(right) ? always(SHORTER) : undefined;
  if (isEmpty(right)) return isFull(left) ? always(LONGER) : undefined;
  if (left === x && right === y) return table;
  if (left !== y || right !== x) return undefined;
  return (table & (EQUAL + UNLIKE)) + (table & SHORTER ? LONGER : 0) + (table & LONGER ? SHORTER : 0);
}

function shapeOf({ marks: [before, between, after], list: { star } }: Frame, shapes: Shapes): Shape {
  return shapes.of(joined([before, star, between, star, after]));
}

/** An element and a list. The element keeps its slots, so that all elements of one form share their plans. */
function listOf({ form, values }: Element, rest: Term, sort: Sort, fromRight: boolean, shapes: Shapes): Term {
  const args = values.map((each) => shapes.text(each));
  return new Compound(shapes.of(fromRight ? [sort, ...form] : [...form, sort]), fromRight ? [rest, ...args] : [...args, rest]);
}

function sequence(terms: Term[], sorts: Sort[], reversed: boolean, store: Store): Term {
  return store.make(store.planner.shapes.of(reversed ? sorts.reverse() : sorts), reversed ? terms.reverse() : terms);
}

/** The protonotions of a sort, if they are few and have small marks only. */
function wordsOf({ language }: Sort): string[] | undefined {
  const few = language?.longest === Infinity ? undefined : language?.few;
  return few?.every((each) => each.every((piece) => typeof piece === 'string')) ? few.map(writtenOut) : undefined;
}

/** Undefined unless they are few, and no element begins or ends another, so that a list has its elements in one way. */
function elementsOf(forms: readonly Form[]): Element[] | undefined {
  const elements: Element[] = [];
  for (const form of forms) {
    let lists: string[][] = [[]];
    for (const sort of form.filter((item) => typeof item !== 'string')) {
      const words = wordsOf(sort);
      if (words === undefined || lists.length * words.length > MOST_ELEMENTS) return undefined;
      lists = lists.flatMap((list) => words.map((word) => [...list, word]));
    }
    for (const values of lists) elements.push({ form, values });
  }
  const texts = elements.map(({ form, values }) => {
    let slot = 0;
    return form.map((item) => (typeof item === 'string' ? item : values[slot++])).join('');
  });
  const isCode = texts.every((one, at) =>
    texts.every((other, place) => at === place || !(one.startsWith(other) || one.endsWith(other))),
  );
  return isCode && texts.length >= 2 && texts.length <= MOST_ELEMENTS ? elements : undefined;
}

/** Each way to see a form as two forms in a frame. */
function cutsOf(form: Form, [before, between, after]: Frame['marks']): [Form, Form][] {
  const items = [...form];
  if (before !== '') {
    if (typeof items[0] !== 'string' || !items[0].startsWith(before)) return [];
    items[0] = items[0].slice(before.length);
  }
  if (after !== '') {
    const last = items.pop();
    if (typeof last !== 'string' || !last.endsWith(after)) return [];
    items.push(last.slice(0, -after.length));
  }
  return items.flatMap((item, at) => {
    const cuts: [Form, Form][] = [];
    if (typeof item !== 'string') return cuts;
    for (let from = item.indexOf(between); from >= 0 && cuts.length < 2; from = item.indexOf(between, from + 1))
      cuts.push([
        joined([...items.slice(0, at), item.slice(0, from)]),
        joined([item.slice(from + between.length), ...items.slice(at + 1)]),
      ]);
    return cuts;
  });
}
