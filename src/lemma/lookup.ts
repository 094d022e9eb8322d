/*
 * The lemma that a predicate walks a list from one end, and passes over every element whose key differs from its own.
 * Every symbol table is of this kind. It is proved for each form of element, by unfolding the rules on a list that ends
 * in one, until only the same goal on the rest of the list is left. An index can then jump.
 */
import type { Goal, Move } from '../solve/goal.js';
import { isVague, termOf, type Notion, type Procedure, type Program } from '../solve/program.js';
import type { Lemma, Shortcut, Stepper } from '../solve/stepper.js';

import { isName, isTree, spineOf } from '../unify/kinds.js';
import { compare } from '../unify/solutions.js';
import { joined, type Form, type Sort } from '../unify/sort.js';
import { clock, loneShape, resolve, type Shape, type Term } from '../unify/term.js';
import type { Comparisons } from './comparison.js';
import type { Unit } from './chunks.js';
import { ListIndex } from './list-index.js';
import { partsAs } from './parts.js';
import { Unfolder } from './unfolder.js';

/** Truth tables, over whether the goal holds of the rest of the list. */
const [NEVER, SAME, ALWAYS] = [0, 0b10, 0b11];

const MOST_UNITS = 48;
const MOST_CASES = 8;
const DEEPEST = 16;
/** So many goals of one procedure, not far above each other, are a walk. */
const ROUNDS = 4;
/** So is one goal that calls itself, on a list of so many marks. */
const LONG = 1000;
/** A proof costs about as much as one step of a walk for so many clauses of the grammar. */
const CLAUSES_A_STEP = 8;

export class Lookups implements Lemma {
  readonly name = 'look-up';
  private readonly known = new Map<Procedure, Shortcut | undefined>();

  private walks = 0;

  constructor(
    private readonly program: Program,
    private readonly comparisons: Comparisons,
  ) {}

  /** The proof is tried only once walking has cost about as much, as most goals never walk far. */
  shortcutFor(procedure: Procedure): Shortcut | undefined {
    if (procedure.shape.sorts.length < 2 || procedure.shape.sorts.every(({ mark }) => mark !== undefined))
      return undefined;
    let shortcut: Shortcut | null | undefined;
    const lists = procedure.shape.sorts.flatMap((sort, slot) => (spineOf(sort).length === 1 ? slot : []));

    const waysOf: Shortcut['waysOf'] = (goal, stepper) => {
      if (goal.phrase !== undefined) return undefined;
      const isLong = (arg: Term, slot: number): boolean =>
        lists.includes(slot) && (stepper.store.solidOf(arg)?.size ?? 0) > LONG;
      const isWorth = (): boolean =>
        (isWalking(goal) || (goal.args.some(isLong) && callsItself(procedure))) &&
        ++this.walks * CLAUSES_A_STEP >= this.program.clauses.length;
      if (shortcut === undefined && (this.known.has(procedure) || isWorth())) {
        if (!this.known.has(procedure))
          this.known.set(procedure, this.find(procedure.shape) ?? this.opening(procedure.shape));
        shortcut = this.known.get(procedure) ?? null;
      }
      return shortcut?.waysOf(goal, stepper);
    };
    return { isTest: false, waysOf };
  }

  private find(shape: Shape): Shortcut | undefined {
    if (this.comparisons.comparisonOf(shape)) return undefined;
    const hasList = shape.sorts.some((sort) => spineOf(sort).length > 0 && !isName(sort));
    const hasName = shape.sorts.some(
      (sort) =>
        isName(sort) ||
        (!isTree(sort) && spineOf(sort).length === 0 && !sort.mark && sort.language?.longest === Infinity),
    );
    for (const [slot, sort] of shape.sorts.entries()) {
      if (sort.wide || sort.mark !== undefined || isName(sort) || (hasList && !sort.elements)) continue;
      for (const [key, { language, mark, symbols }] of shape.sorts.entries()) {
        if (
          key === slot ||
          (hasName && isTree(shape.sorts[key]!)) ||
          mark !== undefined ||
          (!symbols && language?.longest !== Infinity)
        )
          continue;
        for (const fromRight of [true, false]) {
          const units = this.program.planner.recall(`look-up ${slot} ${key} ${fromRight}`, [shape], () =>
            this.unitsPassed(shape, slot, key, fromRight),
          );
          if (units.some(({ keys }) => keys.length > 0)) return this.shortcut(slot, key, units, fromRight);
        }
      }
    }
    return undefined;
  }

  /** For a goal whose key lies inside a value: the same goal with that value taken apart, if it surely has that form. */
  private opening(shape: Shape): Shortcut | undefined {
    const { program } = this;
    const { shapes } = program.planner;
    const isElement = (sort: Sort): boolean =>
      !sort.cyclic &&
      !sort.nullable &&
      shape.sorts.some((list) => list.elements && !list.free && program.planner.isWithin(list, loneShape(sort)));
    const slot = shape.sorts.findIndex(isElement);
    if (slot < 0) return undefined;
    const forms: Form[] = [[shape.sorts[slot]!]];
    for (const [item, more] of forms)
      if (typeof item === 'object' && !more && isOpenable(item)) forms.push(...item.alternatives);
    const opened = forms.filter((form) => form.length > 1).map((form) => shapes.of(form));
    const waysOf = (goal: Goal, stepper: Stepper): Move[] | undefined => {
      const { store } = stepper;
      const fits = (parts: Shape): boolean => {
        const mark = store.mark();
        const args = partsAs(parts, goal.args[slot]!, store);
        store.undoTo(mark);
        return args !== undefined;
      };
      const parts = opened.find(fits);
      if (parts === undefined) return undefined;
      const take: Move['take'] = (tasks) => {
        const args = partsAs(parts, goal.args[slot]!, store)!;
        const at = shape.form.findIndex((_, place) => shapes.of(shape.form.slice(0, place + 1)).sorts.length > slot);
        const procedure = program.procedureOf(shapes.of(joined(shape.form.toSpliced(at, 1, ...parts.form))));
        const same = goal.with(goal.args.toSpliced(slot, 1, ...args.map(resolve)), procedure);

        stepper.record(goal, { kind: 'same', goal: same });
        return tasks.push(same) > 0;
      };
      return [{ name: 'same', take }];
    };
    return { isTest: false, waysOf };
  }

  private shortcut(slot: number, key: number, units: readonly Unit[], fromRight: boolean): Shortcut {
    const indexes = new WeakMap<Stepper, ListIndex>();
    const waysOf = (goal: Goal, stepper: Stepper): Move[] | undefined => {
      const wanted = stepper.store.solidOf(goal.args[key]!);
      if (wanted === undefined) return undefined;
      if (!indexes.has(stepper)) indexes.set(stepper, new ListIndex([...units], stepper.store, fromRight));
      const list = indexes.get(stepper)!.trimmed(goal.args[slot]!, wanted);
      if (list === undefined) return undefined;
      const take: Move['take'] = (tasks) => {
        const rest = goal.with(goal.args.with(slot, list));
        rest.plain = true;
        stepper.record(goal, { kind: 'lemma', lemma: this.name, rest });
        return tasks.push(rest) > 0;
      };
      return [{ name: this.name, take }];
    };
    return { isTest: false, waysOf };
  }

  private unitsPassed(shape: Shape, slot: number, key: number, fromRight: boolean): Unit[] {
    const { planner } = this.program;
    const [list, wanted] = [shape.sorts[slot]!.plus, shape.sorts[key]!];
    const isKey = (sort: Sort): boolean => (isTree(wanted) || !isTree(sort)) && planner.meets([sort], [wanted]);
    const hidesKey = (item: string | Sort): item is Sort =>
      typeof item !== 'string' &&
      isOpenable(item) &&
      !isKey(item) &&
      item.alternatives.flat().some((each) => typeof each !== 'string' && (isKey(each) || hidesKey(each)));
    const units: Unit[] = [];
    const forms = endsOf(list, fromRight);
    if (!forms.flat().some((item) => typeof item !== 'string' && (isKey(item) || hidesKey(item)))) return units;
    for (let at = 0; at < forms.length && at < MOST_UNITS; at++) {
      const form = forms[at]!;
      const whole = planner.shapes.of(fromRight ? [list, ...form] : [...form, list]);
      const rest = fromRight ? 0 : whole.sorts.length - 1;
      const keys = [...whole.sorts.keys()].filter((each) => each !== rest && isKey(whole.sorts[each]!));
      const unit = { shape: whole, rest, keys };
      const hidden = form.find(hidesKey);
      const isWithin = planner.isWithin(list, whole);
      if (hidden === undefined && !isWithin) continue;
      const outcome = (hidden && form.length === 1) || !isWithin ? undefined : this.outcomeOf(shape, slot, key, unit);
      if (outcome === SAME) units.push(unit);
      if (outcome !== undefined) continue;
      // The rules may take the element by cases.
      const split =
        hidden ??
        form.find(
          (item): item is Sort =>
            typeof item !== 'string' && !item.cyclic && !isKey(item) && item.alternatives.length <= MOST_CASES,
        );
      for (const alternative of split?.alternatives ?? [])
        forms.push(joined(form.toSpliced(form.indexOf(split!), 1, ...alternative)));
    }
    return units;
  }

  private outcomeOf(shape: Shape, slot: number, key: number, unit: Unit): number | undefined {
    const unfolder = new Unfolder(this.program, [this.comparisons]);
    const { store } = unfolder;
    const [args, parts] = [shape, unit.shape].map(({ sorts }) => sorts.map((sort) => store.fresh(sort))) as [
      Term[],
      Term[],
    ];
    const rigid = store.unknownsOf([...args.toSpliced(slot, 1), ...parts]);
    const shorter = { shape, args: args.with(slot, parts[unit.rest]!) };
    const isSame = (one: Term, other: Term): boolean => compare(store, one, other) === 'same';
    const areKeys = (one: Term, other: Term): boolean =>
      unit.keys.some((each) => isSame(one, args[key]!) && isSame(other, parts[each]!));
    const differ = (one: Term, other: Term, time = clock.now): boolean | undefined => {
      if (areKeys(one, other) || areKeys(other, one)) return true;
      const verdict = compare(store, one, other, time);
      return verdict === undefined ? undefined : verdict === 'differ';
    };
    const atom = (notion: Notion, depth: number): number | 'unfold' | undefined => {
      if (depth > 0 && isSame(termOf(notion, store), termOf(shorter, store))) return SAME;
      const comparison = this.comparisons.comparisonOf(notion.shape);
      if (comparison) {
        const time = clock.now;
        const differs = differ(...comparison.equation(notion, store), time);
        return differs === undefined ? undefined : differs === comparison.positive ? NEVER : ALWAYS;
      }
      // What has nothing of the element in it will not come to the same goal.
      const own = store.unknownsOf(parts.toSpliced(unit.rest, 1));
      const isOff = depth > 0 && own.length > 0 && !store.unknownsOf(notion.args).some((each) => own.includes(each));
      return isOff ? undefined : 'unfold';
    };
    const isExcluded = (): boolean => unit.keys.some((each) => isSame(args[key]!, parts[each]!));
    const longer = { shape, args: args.with(slot, store.make(unit.shape, parts.map(resolve))) };
    return unfolder.tableOf(longer, rigid, ALWAYS, atom, { isExcluded, differ });
  }
}

const callsItself = (own: Procedure): boolean =>
  own.silentLinks.some(({ calls }) => calls.some(({ procedure }) => procedure === own));

/** Of the procedures that take turns in a walk, it is the one with the fewest slots that counts. */
function isWalking({ procedure, shape, parent }: Goal): boolean {
  let [rounds, above] = [0, parent];
  for (let left = DEEPEST; above && left > 0 && rounds < ROUNDS; above = above.parent, left--) {
    if (above.procedure === procedure) rounds++;
    else if (above.shape.sorts.length < shape.sorts.length && !isVague(above.shape)) return false;
  }
  return rounds >= ROUNDS;
}

/** Whether putting its alternatives in its place comes to an end. */
const isOpenable = ({ cyclic, alternatives, elements }: Sort): boolean =>
  !cyclic || (alternatives.length === 1 && !elements);

/** What a sort may grow by at one end: the elements of a list, and of any list that they end in. */
function endsOf(sort: Sort, fromRight: boolean, seen = new Set<Sort>()): Form[] {
  if (seen.has(sort.plus)) return [];
  seen.add(sort.plus);
  const [inner, outer] = fromRight ? [0, -1] : [-1, 0];
  const without = (form: Form, end: number): Form => (end === 0 ? form.slice(1) : form.slice(0, -1));
  const opened = (form: Form): Form[] => {
    const item = form.at(outer);
    if (item === undefined) return [];
    if (typeof item === 'string') return [form];
    if (item.elements && item.nullable) return [...endsOf(item, fromRight, seen), ...opened(without(form, outer))];
    const [only, other] = item.alternatives;
    return form.length === 1 && !item.cyclic && only && !other ? opened(only) : [form];
  };
  const loops = sort.plus.alternatives.filter((form) => form.at(inner) === sort).map((form) => without(form, inner));
  return (sort.elements ?? loops).flatMap(opened);
}
