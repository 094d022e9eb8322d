// Checks the steps of walks, which docs/derivations.md defines. A step is schematic if it, or one below it, has a
// parameter or is a `hole` or `compare` step. It shows that its notion vanishes for all values of the parameters under
// which its holes vanish and its conditions hold. Only a `pass` or a `case` can end that, and a `walk` meets the conditions.
import type { Grammar } from '../grammar/grammar.js';
import type { Run } from '../notion/protonotion.js';
import { tick } from '../source/meter.js';
import { Cases, type Comparison, type Name } from './cases.js';
import type { DifferentStep, Step, Value, WalkStep } from './derivation.js';
import { childrenOf, isOfWalk, schemeOf } from './instance.js';
import { Objection } from './objection.js';
import { isParameter, metanotionOf, numberOf, rangeOf } from './parameter.js';
import type { Piece, Values } from './values.js';

/** What is asked of the checker of the other steps. The first two throw an `Objection`. */
export interface Judge {
  derives(index: number, wanted: Value, asker: string): void;
  belongs(name: string, metanotion: string, value: number): void;
  show(notion: Value): string;
}

/** What a `pass` or `join` step shows: if the notion of its hole vanishes, it does so with a longer list too. */
type Passage = { readonly notion: number } & (
  | { readonly before: Value; readonly after: Value; readonly conditions: readonly Condition[] }
  | { readonly outer: Passage; readonly inner: Passage }
);

/** Two names must differ; or if there is a comparison, it must have a case of them. */
interface Condition {
  readonly index: number;
  readonly comparison: Comparison | undefined;
  /** A number is a value with parameters. */
  readonly left: Name | number;
  readonly right: Name | number;
}

const [SCHEMATIC, SOUNDS] = [1, 2];

export class Walks {
  private readonly traits: Uint8Array;
  private readonly passages = new Map<number, Passage>();
  private readonly notions = new Map<number, Value>();
  private readonly cases: Cases;

  /** `varies` says which steps belong in the body of an induction. */
  constructor(
    private readonly grammar: Grammar,
    private readonly steps: readonly Step[],
    private readonly values: Values,
    private readonly varies: Uint8Array,
    private readonly judge: Judge,
  ) {
    this.traits = new Uint8Array(steps.length);
    this.cases = new Cases(grammar, values, steps);
  }

  isSchematic(index: number): boolean {
    return (this.traits[index]! & SCHEMATIC) !== 0;
  }

  /** Of a step of a walk that has been checked. */
  notionOf(index: number): Value {
    const notion = this.notions.get(index);
    if (notion === undefined)
      throw new Objection(`step ${index} is a "${this.steps[index]!.kind}", and derives nothing`);
    return notion;
  }

  /** Every step comes here, in order. */
  step(index: number): void {
    const step = this.steps[index]!;
    let traits = step.kind === 'symbol' ? SOUNDS : 0;
    for (const child of childrenOf(step)) traits |= this.traits[child]!;
    if (isOfWalk(step)) {
      if (traits & SOUNDS) throw new Objection('a step below it produces a terminal');
      if (step.substitution.some((value) => this.values.grows(value)) || step.children.some((at) => this.varies[at]))
        throw new Objection('it grows, or leads to a next round');
      this[step.kind](step, index);
      traits = step.kind === 'hole' || step.kind === 'compare' ? SCHEMATIC : 0;
    } else if (step.kind === 'rule' || step.kind === 'different') {
      if (step.substitution.some((value) => this.values.hasParameter(value))) traits |= SCHEMATIC;
      if (schemeOf(this.grammar, step).members.some((each) => each.kind === 'quoted' && each.spelling !== ''))
        traits |= SOUNDS;
    }
    if (traits & SCHEMATIC && this.varies[index]) throw new Objection('it is schematic in the body of an induction');
    this.traits[index] = traits;
  }

  private hole({ substitution }: WalkStep, index: number): void {
    const parameters = this.parametersOf(substitution[0]!);
    if (!parameters.every((each, at) => numberOf(each) === at && rangeOf(this.grammar, metanotionOf(each))))
      throw new Objection('its parameters must be of metanotions of this grammar, and be numbered from 0');
    this.notions.set(index, this.values.instance([0], substitution, 0));
  }

  private compare({ substitution }: WalkStep, index: number): void {
    this.notions.set(index, this.compared(substitution));
  }

  private case({ substitution, children: [body] }: WalkStep): void {
    const operands = [1, 3].map((place) => this.values.instance([place], substitution, 0));
    const [one, other] = [1, 3].map((place) => this.parametersOf(substitution[place]!)[0]?.mark);
    if (!operands.every((each) => this.cases.patternOf(each)) || (one !== undefined && one === other))
      throw new Objection('each of its two names may have just one parameter of its own, with small marks round it');
    if (this.leavesOf(body!).length > 0) throw new Objection('a hole or a condition stands below it');
    this.judge.derives(body!, this.compared(substitution), 'it stands for');
  }

  private pass({ substitution: [longer], children: [body] }: WalkStep, index: number): void {
    const leaves = this.leavesOf(body!);
    const holes = leaves.filter((leaf) => this.steps[leaf]!.kind === 'hole');
    const [notion, another] = new Set(holes.map((hole) => (this.steps[hole] as WalkStep).substitution[0]!));
    if (notion === undefined || another !== undefined) throw new Objection('the holes below it must have one value');
    const [list, ...others] = this.parametersOf(notion);
    const pieces = this.values.exposed(this.values.instance([0], [longer!], 0));
    const at = pieces.findIndex(isParameter);
    if (at < 0 || pieces.findLastIndex(isParameter) !== at || (pieces[at] as Run).mark !== list?.mark)
      throw new Objection('its value must have parameter 0 of its hole once, and no other');
    this.judge.belongs(list.mark, metanotionOf(list), longer!);
    this.judge.derives(body!, this.values.filled(notion, [longer!]), 'it stands for');

    const sideOf = (value: number): Name | number => {
      const parameters = this.parametersOf(value);
      if (!parameters.every(({ mark }) => others.some((other) => other.mark === mark)))
        throw new Objection('a condition below it has parameter 0, or one that its hole lacks');
      return parameters.length > 0 ? value : this.cases.nameOf([value]);
    };
    const conditions = leaves.flatMap((index): Condition[] => {
      const { kind, substitution } = this.steps[index] as WalkStep | DifferentStep;
      if (kind === 'hole') return [];
      const comparison = kind === 'compare' ? this.cases.comparisonOf(substitution) : undefined;
      const [left, right] = comparison ? [substitution[1]!, substitution[3]!] : [substitution[0]!, substitution[1]!];
      return [{ index, comparison, left: sideOf(left), right: sideOf(right) }];
    });
    this.passages.set(index, { notion, before: pieces.slice(0, at), after: pieces.slice(at + 1), conditions });
  }

  private join({ children }: WalkStep, index: number): void {
    const [outer, inner] = children.map((child) => this.passageOf(child)) as [Passage, Passage];
    if (outer.notion !== inner.notion) throw new Objection('the holes below it must have one value');
    this.passages.set(index, { notion: outer.notion, outer, inner });
  }

  private walk({ substitution, children: [first, rest] }: WalkStep, index: number): void {
    const { values, judge } = this;
    const passage = this.passageOf(first!);
    const parameters = this.parametersOf(passage.notion);
    if (substitution.length !== parameters.length + 1)
      throw new Objection(`it needs ${parameters.length + 1} values, and has ${substitution.length}`);
    if (this.isSchematic(rest!) || substitution.some((value) => values.hasParameter(value)))
      throw new Objection('its values and its rest must not be schematic');
    parameters.forEach((parameter, at) => {
      if (values.lengthOf([substitution[at]!]) === 0) throw new Objection(`${parameter.mark} is given ε`);
      judge.belongs(parameter.mark, metanotionOf(parameter), substitution[at]!);
    });
    judge.derives(rest!, values.filled(passage.notion, substitution), 'it ends in');
    const [walked, list] = [this.walked(passage, substitution, index), substitution.at(-1)!];
    if (!values.equal(walked, values.instance([0], [list], 0)))
      throw new Objection(`it walks ${judge.show(walked)}, but its list is ${judge.show([list])}`);
    this.notions.set(index, values.filled(passage.notion, substitution.with(0, list)));
  }

  /** Meets the conditions of each element, and gives the whole list. */
  private walked(passage: Passage, substitution: readonly number[], index: number): Piece[] {
    const { values, cases } = this;
    const keys = new Map<number, Name>();
    const nameOf = (side: Name | number): Name =>
      typeof side === 'number'
        ? (keys.get(side) ?? keys.set(side, cases.nameOf(values.filled(side, substitution))).get(side)!)
        : side;
    const [front, back]: [Piece[], Piece[]] = [[], []];
    for (let stack = [passage], top; (top = stack.pop()) !== undefined; tick()) {
      if ('outer' in top) {
        stack.push(top.inner, top.outer);
        continue;
      }
      for (const { comparison, left, right, index: condition } of top.conditions) {
        const [one, other] = [nameOf(left), nameOf(right)];
        if (comparison ? cases.covers(comparison, one, other, index) : one !== other) continue;
        const element = this.judge.show([...top.before, ...top.after]);
        const reason = comparison ? 'no earlier case covers' : 'the two values are the same in';
        throw new Objection(`it passes ${element}, but ${reason} step ${condition}`);
      }
      for (const piece of top.before) front.push(piece);
      for (let at = top.after.length - 1; at >= 0; at--) back.push(top.after[at]!);
    }
    return front.concat(values.instance([0], substitution, 0), back.reverse());
  }

  /** The holes and conditions below a step. */
  private leavesOf(body: number): number[] {
    const below = new Set(this.isSchematic(body) ? [body] : []);
    for (const index of below) {
      tick();
      for (const child of childrenOf(this.steps[index]!)) if (this.isSchematic(child)) below.add(child);
    }
    return [...below].filter((index) => ['hole', 'compare', 'different'].includes(this.steps[index]!.kind));
  }

  private compared(substitution: readonly number[]): Value {
    if ([0, 2, 4].some((place) => this.values.hasParameter(substitution[place]!)))
      throw new Objection('the marks round its two names have a parameter');
    return this.values.instance([0, 1, 2, 3, 4], substitution, 0);
  }

  private passageOf(index: number): Passage {
    const passage = this.passages.get(index);
    if (passage === undefined) throw new Objection(`step ${index} is neither a "pass" nor a "join"`);
    return passage;
  }

  /** Each once, by their numbers. */
  private parametersOf(value: number): Run[] {
    const all = this.values.exposed([value]).filter(isParameter) as Run[];
    return [...new Map(all.map((each) => [each.mark, each])).values()].sort((a, b) => numberOf(a) - numberOf(b));
  }
}
