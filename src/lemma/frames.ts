/* Notions with two lists of one kind in them, such as `where (NOTETY1) is (NOTETY2)`: these may compare the two. */
import { writtenOut } from '../notion/protonotion.js';
import type { Notion, Program } from '../solve/program.js';
import type { Pair } from '../unify/counts.js';
import { joined, keyOfForm, type Form, type Item, type Sort } from '../unify/sort.js';
import type { Store } from '../unify/store.js';
import { resolve, type Shape, type Shapes } from '../unify/term.js';

/** The marks round two operands. */
export interface Frame {
  readonly marks: readonly [before: string, between: string, after: string];
  readonly list: Sort;
  readonly elements: readonly Element[];
}

/** A form with a value for each slot. Elements that differ only in those share their plans. */
export interface Element {
  readonly form: Form;
  readonly values: readonly string[];
}

export type Operands = (notion: Notion, store: Store) => Pair;

const MOST_ELEMENTS = 128;

export class Frames {
  private cachedFrames: Frame[] | undefined;
  private readonly matches = new Map<Shape, [Frame, Sort, Operands][]>();

  constructor(private readonly program: Program) {}

  /** The frames that a shape fits, those of the narrowest lists first. The sort is that of its operands. */
  matchesOf(shape: Shape): [Frame, Sort, Operands][] {
    let matches = this.matches.get(shape);
    if (matches !== undefined) return matches;
    const { planner } = this.program;
    matches = this.all.flatMap((frame) =>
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

  /** If a shape has just two slots, for names with marks round them: the same with those written out. */
  unwrapped({ form, sorts: [name, other, more] }: Shape): Shape | undefined {
    if (name === undefined || other !== name || more || name.cyclic || name.alternatives.length !== 1) return undefined;
    return this.program.planner.shapes.of(
      joined(form.flatMap((item) => (item === name ? name.alternatives[0]! : [item]))),
    );
  }

  /** Any head or member with two lists of one kind in it may be a comparison. */
  private get all(): Frame[] {
    if (this.cachedFrames) return this.cachedFrames;
    const { planner } = this.program;
    const frames = new Map<string, Frame>();
    const isElementOf = (item: Item, list: Item | undefined): boolean =>
      typeof list === 'object' && list.elements?.length === 1 && keyOfForm(list.elements[0]!) === keyOfForm([item]);
    for (const written of this.program.clauses.flatMap(({ head, members }) => [head, ...members])) {
      const shape = planner.shapes.of(
        (this.unwrapped(written.shape) ?? written.shape).form.filter(
          (item, at, form) => !isElementOf(item, form[at - 1]) && !isElementOf(item, form[at + 1]),
        ),
      );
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
}

export function shapeOf({ marks: [before, between, after], list: { star } }: Frame, shapes: Shapes): Shape {
  return shapes.of(joined([before, star, between, star, after]));
}

/** The protonotions of a sort, if they are few and have small marks only. */
function wordsOf({ language }: Sort): string[] | undefined {
  const few = language?.longest === Infinity ? undefined : language?.few;
  return few?.every((each) => each.every((piece) => typeof piece === 'string')) ? few.map(writtenOut) : undefined;
}

/** Undefined unless they are few, and no element begins or ends another, so that a list has its elements in one way. */
function elementsOf(forms: readonly Form[]): Element[] | undefined {
  const elements: Element[] = [];
  const todo = [...forms];
  for (const form of todo) {
    const at = form.findIndex(
      (item) => typeof item !== 'string' && item.alternatives.flat().some((each) => typeof each !== 'string'),
    );
    if (at >= 0) {
      const sort = form[at] as Sort;
      if (sort.cyclic || todo.length > MOST_ELEMENTS) return undefined;
      for (const alternative of sort.alternatives) todo.push(joined(form.toSpliced(at, 1, ...alternative)));
      continue;
    }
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
