import { sentenceLength, sentenceOf } from '../derivation/sentence.js';
import type { Derivation } from '../derivation/derivation.js';
import { spaced } from '../meta/spacing.js';
import { MAX_INPUT_BYTES } from '../source/decode.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { shortened } from '../source/shortened.js';
import type { Source } from '../source/source.js';
import { keyOf, sizeOf, type Term } from './unify/term.js';
import { Branch } from './branch.js';
import { bindingsOf, derivationOf } from './certificate.js';
import { describeGoal } from './describe.js';
import type { Listener } from './events.js';
import type { Goal } from './goal.js';
import type { Program } from './program.js';
import type { Answer, Task } from '../solve/search.js';
import { Solver } from './solver.js';

export interface SolvingOptions {
  readonly limit?: number | undefined;
  readonly derivations?: boolean | undefined;
  readonly induction?: boolean | undefined;
  readonly maxLength?: number | undefined;
  readonly listener?: Listener | undefined;
}

/** An answer that waits, in case a simpler one is still to come. */
interface Found {
  readonly answer: () => Answer;
  readonly terminals: number;
  /** Of the values that were asked for. */
  readonly size: number;
  readonly cost: number;
  /** The step after which it waits no longer. */
  readonly due: number;
}

type Rank = Pick<Found, 'terminals' | 'size' | 'cost'>;

const simplerFirst = (a: Rank, b: Rank): number => a.terminals - b.terminals || a.size - b.size || a.cost - b.cost;

export const STEPS_PER_SLICE = 64;
const WIDTH = 160;

/** How long an answer waits for a simpler one, beyond a few times what it took to find. */
const PATIENCE = { derive: 5000, prove: 1000 };

/** `derive` and `prove`: runs a solver on the query, and gives its answers simplest first. */
export class Solving implements Task {
  private readonly branch: Branch;
  private readonly root: Goal;
  private readonly solver: Solver;
  private readonly wanted: Term;
  private readonly found: Found[] = [];
  private released = 0;
  /** Whether an answer was left unbuilt, because enough simpler ones were waiting. */
  private passedOver = false;

  constructor(
    program: Program,
    private readonly query: Source,
    private readonly aim: 'derive' | 'prove',
    private readonly options: SolvingOptions,
  ) {
    const { derivations = false, induction = true, maxLength, listener } = options;
    this.branch = new Branch(program, derivations);
    this.root = this.branch.goalAt(program.root, [], aim === 'prove');
    this.branch.schedule([this.root]);
    this.wanted = aim === 'prove' ? wantedIn(this.root) : [];
    const identify = (): string | undefined => this.identify();
    this.solver = new Solver(this.branch, {
      table: new Map(),
      induction,
      maxTerminals: maxLength,
      wanted: this.wanted,
      identify,
      ownsBranch: true,
      listener,
    });
  }

  get steps(): number {
    return this.solver.steps;
  }

  get exhausted(): boolean {
    return this.solver.exhausted && this.found.length === 0 && !this.passedOver;
  }

  *run(maxSteps: number): Iterator<Answer | undefined, void> {
    const { solver } = this;
    for (let taken = 1; ; taken++) {
      while (solver.steps >= maxSteps && !solver.exhausted) yield;
      if (taken % STEPS_PER_SLICE === 0) {
        if (this.found.length > 0 && this.found[0]!.due <= solver.steps) yield* this.release(-1);
        yield;
      }
      const status = solver.step();
      if (status === 'going') continue;
      if (status === 'answer') this.keep();
      if (status === 'round') yield* this.release(solver.shortestMissed);
      else if (status === 'end' || solver.exhausted) yield* this.release(Infinity);
      if (status === 'end') return;
    }
  }

  workingOn(): string {
    return shortened(describeGoal(this.branch, this.solver.focus ?? this.root), WIDTH);
  }

  heldBack(): Iterable<Answer> {
    return this.release(Infinity);
  }

  private identify(): string | undefined {
    const { branch } = this;
    if (branch.unknownsShown(this.wanted).size > 0) return undefined;
    if (this.aim === 'prove') return keyOf(branch.store.resolve(this.wanted));
    const derivation = derivationOf(branch, this.root, 'text');
    return isPrintable(derivation) ? sentenceOf(derivation) : undefined;
  }

  private keep(): void {
    const { branch, root, solver } = this;
    const rank = { terminals: branch.terminals, size: sizeOf(branch.store.resolve(this.wanted)), cost: solver.cost };
    const room = (this.options.limit ?? Infinity) - this.released;
    if (this.found.length >= room && this.found.filter((other) => simplerFirst(other, rank) <= 0).length >= room) {
      this.passedOver = true;
      return;
    }
    const derivation = this.options.derivations || this.aim === 'derive' ? derivationOf(branch, root) : undefined;
    const bindings = shownBindings(branch.program, bindingsOf(branch, root.values));
    const answer = (): Answer => ({
      text: this.aim === 'prove' ? '' : printableSentence(derivation!, this.query),
      bindings,
      ...(this.options.derivations && { derivation: derivation! }),
    });
    this.found.push({
      answer,
      ...rank,
      due: 4 * solver.steps + PATIENCE[this.aim],
    });
  }

  private *release(shortestMissed: number): Generator<Answer, void> {
    this.found.sort(simplerFirst).reverse();
    const overdue = this.found.findIndex(({ due }) => due <= this.steps);
    const kept = overdue < 0 ? Infinity : overdue;
    while (this.found.length > kept || (this.found.at(-1)?.terminals ?? NaN) <= shortestMissed) {
      this.released++;
      yield this.found.pop()!.answer();
    }
    this.found.reverse();
  }
}

/** The values of a query's unknowns as one term, parted by something that is no mark. */
export function wantedIn({ site, values }: Pick<Goal, 'site' | 'values'>): Term {
  return site.used.flatMap((slot) => [values[slot]!, ';']);
}

const isPrintable = (derivation: Derivation): boolean => sentenceLength(derivation) <= MAX_INPUT_BYTES;

export function printableSentence(derivation: Derivation, query: Source): string {
  if (isPrintable(derivation)) return sentenceOf(derivation);
  const message = `the sentence has ${sentenceLength(derivation)} characters: too long to print, as the limit is ${MAX_INPUT_BYTES}`;
  throw new SourceError([diagnose(query, 0, message)]);
}

export function shownBindings({ grammar, root }: Program, bindings: ReturnType<typeof bindingsOf>): Answer['bindings'] {
  const { slots } = root.production.head;
  return Object.fromEntries(
    slots.map(({ name, language }) => [name, spaced(grammar, language.name, bindings.get(name)!)]),
  );
}
