/* The values of variables, a trail to take them back by, and the making of terms. */
import type { Count } from '../notion/count.js';
import type { Protonotion } from '../notion/protonotion.js';
import { tick } from '../source/meter.js';
import type { Planner } from './plan.js';
import { Identities } from './solid.js';
import { joined, type Form, type Sort } from './sort.js';
import { Blueprint, Compound, Facts, Tally, Variable, clock, resolve, sumOf } from './term.js';
import type { Addend, Shape, Solid, Template, Term } from './term.js';

export type Registers = (Term | undefined)[];

let walks = 0;

export class Bindings {
  readonly identities: Identities = new Identities();
  /** The place in the text that new terms are read from, or -1. */
  here = -1;
  /** How many variables are bound. */
  bound = 0;
  private readonly trail: (Term | (() => void))[] = [];
  /** Until `exposed`, no term older than `epoch` holds a variable that is younger. That spares most occurs checks. */
  private epoch = 0;
  private exposed = true;

  constructor(readonly planner: Planner) {}

  mark(): number {
    return this.trail.length;
  }

  undoTo(mark: number): void {
    const { trail } = this;
    while (trail.length > mark) {
      const entry = trail.pop()!;
      if (entry instanceof Variable) {
        entry.value = undefined;
        this.bound--;
      } else if (typeof entry === 'function') entry();
      else entry.solid = entry.gap = undefined;
    }
  }

  /** Says that nothing so far will be undone. Emptying an array is slow, so a short trail is left. */
  keepAll(): void {
    if (this.trail.length > 256) this.trail.length = 0;
  }

  onUndo(undo: () => void): void {
    this.trail.push(undo);
  }

  /** Whether anything has been bound after a mark that is older than a time of the clock. */
  hasBoundOlder(mark: number, time: number): boolean {
    for (let at = mark; at < this.trail.length; at++) {
      const entry = this.trail[at];
      if (entry instanceof Variable && entry.born < time) return true;
    }
    return false;
  }

  /** The caller vouches for the sort, and that the variable is not in the value. */
  bind(variable: Variable, value: Term): void {
    variable.value = value;
    this.trail.push(variable);
    this.bound++;
    if (variable.born < this.epoch && value.solid === undefined) this.exposed = true;
  }

  /** To be called before new variables are made for a unification. */
  beginEpoch(): void {
    this.epoch = clock.now;
    this.exposed = false;
  }

  occurs(variable: Variable, term: Term): boolean {
    if (term instanceof Variable || term.solid !== undefined) return term === variable;
    const older = !this.exposed && variable.born >= this.epoch ? this.epoch : -1;
    if (term.born < older) return false;
    if (term instanceof Compound) {
      let deep = false;
      for (const each of term.args) {
        const arg = resolve(each);
        if (arg === variable) return true;
        deep ||= !(arg instanceof Variable) && arg.solid === undefined && arg.born >= older;
      }
      if (!deep) return false;
    }
    return this.unknownsOf([term]).includes(variable);
  }

  /** Each once, from left to right. Whatever turns out to be ground is made solid, and so is not walked again. */
  unknownsOf(terms: readonly Term[]): Variable[] {
    const walk = ++walks;
    const unknowns: Variable[] = [];
    const stack = terms.toReversed();
    while (stack.length > 0) {
      tick();
      const term = resolve(stack.pop()!);
      if (term.solid !== undefined) continue;
      const isNew = term.visit !== walk;
      term.visit = walk;
      if (term instanceof Variable) {
        if (isNew) unknowns.push(term);
      } else if (isNew) {
        const parts = partsOf(term);
        stack.push(term);
        for (let at = parts.length; at-- > 0;) stack.push(parts[at]!);
      } else if (partsOf(term).every((part) => resolve(part).solid)) {
        term.solid = this.remake(term, partsOf(term).map(resolve)) as Solid;
        this.trail.push(term);
      }
    }
    return unknowns;
  }

  /** A long list with an unknown in it is asked about again and again, so each term on the way there notes the unknown. */
  solidOf(given: Term): Solid | undefined {
    const term = resolve(given);
    if (term.solid !== undefined || term instanceof Variable) return term.solid;
    for (const path = [term]; path.length > 0; tick()) {
      const top = path[path.length - 1]!;
      const parts = partsOf(top);
      let gap = top.gap?.value === undefined ? top.gap : undefined;
      let next: Compound | Tally | undefined;
      for (let at = parts.length; at-- > 0 && gap === undefined;) {
        const part = resolve(parts[at]!);
        if (part instanceof Variable) gap = part;
        else if (part.solid === undefined) next ??= part;
      }
      if (gap !== undefined) {
        path.pop();
        for (const each of path) {
          each.gap = gap;
          this.trail.push(each);
        }
        return undefined;
      }
      if (next !== undefined) path.push(next);
      else {
        top.solid = this.remake(top, parts.map(resolve)) as Solid;
        this.trail.push(path.pop()!);
      }
    }
    return term.solid;
  }

  /** Whether each term is ground or an unknown. */
  isFlat(terms: readonly Term[]): boolean {
    for (const term of terms) if (!(resolve(term) instanceof Variable) && !this.solidOf(term)) return false;
    return true;
  }

  /** The same shape or tally with other parts. */
  remake(term: Compound | Tally, parts: readonly Term[]): Term {
    if (term instanceof Compound) return this.make(term.shape, parts, term.at);
    const addends = term.addends.map(({ times }, at) => ({ variable: parts[at]!, times }));
    return this.tally(term.mark, term.count, addends);
  }

  /** A compound, or something simpler with the same marks. The arguments must be resolved. */
  make(shape: Shape, args: readonly Term[], at: number = this.here): Term {
    if (shape.size === 0) {
      const { empty } = this.planner.shapes;
      let only: Term | undefined = empty;
      for (const arg of args) if (arg !== empty) only = only === empty ? arg : undefined;
      if (only !== undefined) return only;
    }
    if (shape.literal) return shape.literal;
    const compound = new Compound(shape, args, at);
    return shape.mark !== undefined && compound.solid ? this.tally(shape.mark, sumOf(compound)) : compound;
  }

  /** A letter that the rules write out, as one that is read here: a name of one letter has no other term to keep its place. */
  placed(term: Term): Term {
    if (this.here < 0 || term !== term.shape.literal || term.size === 0) return term;
    const twin = new Compound(term.shape, term.args, this.here);
    twin.facts = term.facts ??= new Facts();
    return twin;
  }

  tally(mark: string, count: Count, addends?: readonly Addend[]): Term {
    const { shapes, sorts } = this.planner;
    const tally = new Tally(sorts.ofMark(mark), mark, count, addends, this.here);
    if (addends?.length && addends.every(({ variable }) => variable.solid === variable))
      return this.tally(mark, sumOf(tally));
    return tally.solid && count === 0 ? shapes.empty : tally;
  }

  /** Strings and terms, one after another. */
  join(pieces: readonly (string | Term)[]): Term {
    const items = joined(pieces);
    const args = items.filter((item) => typeof item !== 'string');
    const form = items.map((item) => (typeof item === 'string' ? item : (item as Variable | Tally).shape.sorts[0]!));
    return this.make(this.planner.shapes.of(form), args.map(resolve));
  }

  solid(protonotion: Protonotion): Solid {
    const pieces = protonotion.flatMap((piece): (string | Term)[] => {
      if (typeof piece === 'string') return [piece];
      if (this.planner.sorts.ofMark(piece.mark).mark) return [this.tally(piece.mark, piece.count)];
      return Array<Term>(Number(piece.count)).fill(this.tally(piece.mark, 1));
    });
    return this.join(pieces) as Solid;
  }

  /** Makes a new variable for each register that is still empty. */
  build(template: Template, registers: Registers, sorts: readonly Sort[]): Term {
    if (typeof template === 'number') {
      const term = registers[template];
      return term === undefined ? (registers[template] = this.fresh(sorts[template]!)) : resolve(term);
    }
    if (!(template instanceof Blueprint)) return template;
    const args = this.buildAll(template.args, registers, sorts);
    return template.tally ? this.remake(template.tally, args) : this.make(template.shape, args);
  }

  buildAll(templates: readonly Template[], registers: Registers, sorts: readonly Sort[]): Term[] {
    const terms = new Array<Term>(templates.length);
    for (let at = 0; at < terms.length; at++) terms[at] = this.build(templates[at]!, registers, sorts);
    return terms;
  }

  fresh(sort: Sort): Term {
    return sort.value ? this.tally(sort.value.mark, sort.value.count) : new Variable(sort);
  }

  /** The shape with a new variable in each slot. */
  instance(shape: Shape): Term {
    return this.make(
      shape,
      shape.sorts.map((sort) => this.fresh(sort)),
    );
  }

  /** The same compound, with each slot that is a choice of sorts narrowed to that of its value. Undefined if none is. */
  retyped(term: Compound): Compound | undefined {
    let [slot, isNarrower] = [0, false];
    const form = term.shape.form.map((item) => {
      if (typeof item === 'string') return item;
      const narrower = this.choiceOf(item, resolve(term.args[slot++]!));
      isNarrower ||= narrower !== item;
      return narrower;
    });
    return isNarrower ? new Compound(this.planner.shapes.of(form), term.args.map(resolve), term.at) : undefined;
  }

  /** If a sort is a choice of sorts, the one that a value is of; else the sort itself. */
  choiceOf(sort: Sort, { shape }: Term): Sort {
    const holds = ([one, more]: Form): boolean => typeof one === 'object' && !more && this.planner.isWithin(one, shape);
    return sort.cyclic ? sort : ((sort.alternatives.find(holds)?.[0] as Sort | undefined) ?? sort);
  }

  /** A compound with the shape of a slot's value in place of that slot. */
  opened(term: Compound, slot: number): Term {
    const value = resolve(term.args[slot]!);
    const [inner, at] = [value instanceof Compound ? value.args : [value], placeOf(term.shape, slot)];
    const shape = this.planner.shapes.of(joined(term.shape.form.toSpliced(at, 1, ...value.shape.form)));
    return this.make(shape, term.args.toSpliced(slot, 1, ...inner).map(resolve), term.at);
  }
}

export function partsOf(term: Compound | Tally): readonly Term[] {
  return term instanceof Compound ? term.args : term.addends.map(({ variable }) => variable);
}

/** Where a slot stands in the form. */
function placeOf({ form }: Shape, slot: number): number {
  return form.findIndex((item) => typeof item !== 'string' && slot-- === 0);
}
