/* Holds a compiler against a grammar: on right programs and wrong ones in turn, with each disagreement shrunk. */
import type { Random } from '../../source/random.js';
import { gistOf, type Fault, type Language, type Specimen } from './language.js';
import { Sampler } from './sampler.js';
import { shrink } from './shrink.js';
import { Saboteur } from './wrong.js';

/** What the compiler did with a program. */
export interface Outcome {
  readonly kind: 'accepted' | 'refused' | 'crashed' | 'hung';
  /** The line of its output that says why. */
  readonly reason: string;
}

/** A right program that is not accepted, or a wrong one that is not refused. */
export interface Finding<O extends Outcome> {
  readonly text: string;
  readonly size: number;
  readonly fault: Fault | undefined;
  readonly outcome: O;
  /** The program as it was drawn, and its number among all that were. */
  readonly original: { readonly text: string; readonly size: number; readonly number: number };
  /** The same for findings that are alike. */
  readonly group: string;
}

export interface FuzzPlan {
  readonly size: number;
  /** The most programs to draw. */
  readonly limit: number;
  /** Whether there are only wrong ones, once the compiler has taken a right one. */
  readonly wrong?: boolean | undefined;
}

/** It yields a text, to be resumed with its outcome; a finding; or undefined, to pause. */
export type Trials<O extends Outcome, T = void> = Generator<string | Finding<O> | undefined, T, O>;

/** So many right programs are tried at the size, and then as many short ones, to see the compiler take one. */
const PROBES = 5;

export class Fuzzing<S, O extends Outcome> {
  right = 0;
  wrong = 0;
  /** The smallest form so far of the finding that is being shrunk. */
  unfinished: Finding<O> | undefined;
  /** Why it has ended before its limit. With `refusal`, the compiler has taken no program at all. */
  ending: { readonly refusal: Finding<O> } | 'no programs' | 'no more' | undefined;

  constructor(
    private readonly language: Language<S>,
    private readonly plan: FuzzPlan,
    private readonly random: Random,
  ) {}

  *run(): Trials<O> {
    const { language, plan, random } = this;
    const specimens = new Sampler(language, plan.size, random).specimens(false);
    const known = yield* this.probe(specimens);
    if (this.ending !== undefined) return;
    for (const [specimen, outcome] of known) if (!plan.wrong && this.hasRoom) yield* this.judge(specimen, outcome);
    const wrongs = new Saboteur(language, random).specimens(plan.size);
    for (let [hasRight, hasWrong] = [!plan.wrong, true]; this.hasRoom;) {
      if (!hasRight && !hasWrong) return void (this.ending = 'no more');
      const isWrong: boolean = hasWrong && (!hasRight || this.wrong < this.right);
      const specimen = yield* firstOf(isWrong ? wrongs : specimens);
      if (specimen !== undefined) yield* this.judge(specimen, yield specimen.text);
      else if (isWrong) hasWrong = false;
      else hasRight = false;
    }
  }

  private get hasRoom(): boolean {
    return this.right + this.wrong < this.plan.limit;
  }

  /** A compiler that takes nothing is being called in the wrong way, and its refusals are no findings. */
  private *probe(specimens: Iterator<Specimen<S> | undefined>): Trials<O, [Specimen<S>, O][]> {
    const known: [Specimen<S>, O][] = [];
    for (const source of [specimens, new Sampler(this.language, 1, this.random).specimens(false)]) {
      for (let left = PROBES, specimen; left > 0 && (specimen = yield* firstOf(source)); left--) {
        const outcome = yield specimen.text;
        known.push([specimen, outcome]);
        if (outcome.kind === 'accepted') return known;
        if (outcome.kind === 'hung') break;
      }
    }
    const [shortest] = known.sort(([a], [b]) => a.size - b.size);
    this.ending = shortest ? { refusal: this.findingOf(shortest[0], shortest[1], shortest[0]) } : 'no programs';
    return known;
  }

  private *judge(specimen: Specimen<S>, outcome: O): Trials<O> {
    if (specimen.fault) this.wrong++;
    else this.right++;
    if (outcome.kind === (specimen.fault ? 'refused' : 'accepted')) return;
    let best = (this.unfinished = this.findingOf(specimen, outcome, specimen));
    const shrinking = shrink(this.language, specimen);
    for (let next = shrinking.next(false); !next.done;) {
      const smaller = next.value;
      const own = yield smaller?.text;
      // Else a rare bug would often be shrunk into a common one.
      const finding = smaller && this.findingOf(smaller, own, specimen);
      if (finding?.group === best.group) best = this.unfinished = finding;
      next = shrinking.next(finding === best);
    }
    this.unfinished = undefined;
    yield best;
  }

  private findingOf({ text, size, fault }: Specimen<S>, outcome: O, first: Specimen<S>): Finding<O> {
    const { kind, reason } = outcome;
    const original = { text: first.text, size: first.size, number: this.right + this.wrong };
    const gist = kind === 'accepted' && fault ? fault.condition : kind === 'hung' ? '' : gistOf(reason, first.text);
    return { text, size, fault, outcome, original, group: `${kind} ${gist}` };
  }
}

function* firstOf<T>(source: Iterator<T | undefined>): Generator<undefined, T | undefined, unknown> {
  for (; ; yield) {
    const next = source.next();
    if (next.done || next.value !== undefined) return next.done ? undefined : next.value;
  }
}
