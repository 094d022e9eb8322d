// What the steps of a derivation apply, and how they hang together.
import type { Grammar, Member } from '../grammar/grammar.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import { concatenate, type Run } from '../notion/protonotion.js';
import { tick } from '../source/meter.js';
import type { Derivation, DifferentStep, RuleStep, Step, Value, WalkStep } from './derivation.js';
import { valuesOf } from './values.js';

/** An alternative of a hyper-rule, or a `%different` line. */
export type Applied = Pick<RuleStep, 'kind' | 'rule' | 'alternative'> | Pick<DifferentStep, 'kind' | 'line'>;

/** A head and its members. In their templates, a number is the place of a metanotion in `metanotions`. */
export interface Scheme {
  readonly head: Hypernotion;
  readonly members: readonly Member[];
  readonly metanotions: readonly (readonly [name: string, metanotion: string])[];
  readonly headTemplate: Value;
  /** One for each member that is not quoted. */
  readonly memberTemplates: readonly Value[];
}

/** The metanotions of some members, each once, from the name as written to the name as declared. */
export function metanotionsIn(members: readonly Member[]): Map<string, string> {
  const names = new Map<string, string>();
  for (const member of members)
    for (const part of member.kind === 'quoted' ? [] : member.parts)
      if (part.kind === 'metanotion') names.set(part.name, part.metanotion);
  return names;
}

/** The order of a step's substitution: by first occurrence, in the head and then in the members. */
export function metanotionsOf(grammar: Grammar, applied: Applied): string[] {
  return schemeOf(grammar, applied).metanotions.map(([name]) => name);
}

const schemes = new WeakMap<Hypernotion, Scheme[]>();

export function schemeOf(grammar: Grammar, applied: Applied): Scheme {
  const rule = applied.kind === 'rule' ? grammar.rules[applied.rule]! : undefined;
  const head = applied.kind === 'rule' ? rule!.head : differentOf(grammar)[applied.line]!;
  const alternative = applied.kind === 'rule' ? applied.alternative : 0;
  let known = schemes.get(head);
  if (known === undefined) schemes.set(head, (known = []));
  return (known[alternative] ??= scheme(head, rule?.alternatives[alternative] ?? []));
}

export function differentOf(grammar: Grammar): readonly Hypernotion[] {
  return grammar.different.map(({ head }) => head);
}

export function scheme(head: Hypernotion, members: readonly Member[] = []): Scheme {
  const metanotions = [...metanotionsIn([head, ...members])];
  const places = new Map(metanotions.map(([name], place) => [name, place]));
  const templateOf = ({ parts }: Hypernotion): Value => {
    const template: Value[] = [];
    let marks: (string | Run)[] = [];
    for (const part of parts) {
      if (part.kind === 'word') for (const piece of part.marks) marks.push(piece);
      else {
        template.push(concatenate(marks), [places.get(part.name)!]);
        marks = [];
      }
    }
    return [...template, concatenate(marks)].flat();
  };
  const memberTemplates = members.filter((member) => member.kind === 'hypernotion').map(templateOf);
  return { head, members, metanotions, headTemplate: templateOf(head), memberTemplates };
}

/** What ties each step to an induction around it. An induction itself is tied to none. */
export interface Ties {
  /** How many `next` steps stand below it; 2 stands for more too. */
  readonly nexts: Uint8Array;
  /** Whether it, or a step below it, grows or is a `next` step. */
  readonly varies: Uint8Array;
}

export function tiesOf(derivation: Pick<Derivation, 'steps' | 'values'>): Ties {
  const { steps } = derivation;
  const values = valuesOf(derivation);
  const [nexts, varies] = [new Uint8Array(steps.length), new Uint8Array(steps.length)];
  steps.forEach((step, index) => {
    tick();
    if (step.kind === 'next') nexts[index] = varies[index] = 1;
    if (step.kind !== 'rule') return;
    for (const value of step.substitution) if (values.grows(value)) varies[index] = 1;
    for (const child of step.children) {
      nexts[index] = Math.min(2, nexts[index]! + nexts[child]!);
      varies[index]! |= varies[child]!;
    }
  });
  return { nexts, varies };
}

/** How many values and children each has. The entry of a `walk` in a file says how many values it has. */
export const WALK_STEPS: Readonly<Record<WalkStep['kind'], readonly [values: number | undefined, children: number]>> = {
  hole: [1, 0],
  compare: [5, 0],
  case: [5, 1],
  pass: [1, 1],
  join: [0, 2],
  walk: [undefined, 2],
};

export function isOfWalk(step: Step): step is WalkStep {
  return step.kind !== 'rule' && 'children' in step;
}

export function childrenOf(step: Step): readonly number[] {
  return 'children' in step ? step.children : step.kind === 'induction' ? [step.body, step.rest] : [];
}

/** Whether the root leads to each step. A walk may use every case before it. */
export function usedSteps(steps: readonly Step[]): Uint8Array {
  const used = new Uint8Array(steps.length).fill(1, -1);
  for (let index = steps.length - 1, walks = false; index >= 0; index--) {
    tick();
    const step = steps[index]!;
    if (walks && step.kind === 'case') used[index] = 1;
    if (!used[index]) continue;
    walks ||= step.kind === 'walk';
    for (const child of childrenOf(step)) used[child] = 1;
  }
  return used;
}
