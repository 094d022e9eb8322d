/* `parse` as a front end: beside the verdict, the tree of a text, or every fault of it in its author's words. */
import { Parsing, firstRoundFor, paused, type ParsingOptions } from '../parse/parsing.js';
import { recognise } from '../parse/recognition.js';
import { rejectionAt } from '../parse/rejection.js';
import { Skeleton, leastOf, partsOf, skeletonOf, type Nonterminal } from '../parse/skeleton.js';
import type { Goal, Task } from '../solve/goal.js';
import type { Procedure } from '../solve/program.js';
import { copyOfDerivation } from '../solve/proof.js';
import type { Query } from '../solve/query.js';
import type { Answer, Rejection } from '../solve/search.js';
import { Solver } from '../solve/solver.js';
import type { Work } from '../solve/work.js';
import { analysing } from '../source/meter.js';
import type { Source } from '../source/source.js';
import { findAmbiguities, type Ambiguity } from './ambiguity.js';
import { Consequences } from './consequences.js';
import { excuseFor, type Excuse } from './excuses.js';
import type { Fault } from './fault.js';
import type { Suspect } from './inquiry.js';
import { Messages } from './messages.js';
import { blindAlley, notionOf, tellingOf } from './reasons.js';
import { Recovery } from './recovery.js';
import { Solution } from './solution.js';
import { treeOf, type TreeNode } from './tree.js';
import { Trials } from './trial.js';
import { typesOf } from './types.js';

export interface ParseOptions extends ParsingOptions {
  /** The most faults to report, 20 by default. */
  readonly maxErrors?: number;
  /** Whether each answer comes with its tree. */
  readonly tree?: boolean;
  /** Whether the first answer's phrases are searched for a second derivation. */
  readonly ambiguity?: boolean;
  /** @internal Hears of each goal that may be guilty, while the branch on which it fails is in the store. */
  readonly suspect?: (goal: Goal, rejection: Rejection) => void;
}

export interface ParseAnswer extends Answer {
  /** Present if the search was asked for trees. */
  readonly tree?: TreeNode;
}

/** What outlasts the search. */
export interface Findings {
  /** That of the first answer, or what the faults leave of one. */
  solution: Solution | undefined;
  readonly ambiguities: Ambiguity[];
}

export const DEFAULT_MAX_ERRORS = 20;

/** For each start: the skeleton that knows no types. */
const untyped = new WeakMap<Procedure, Skeleton>();

export class Judging extends Parsing {
  readonly findings: Findings = { solution: undefined, ambiguities: [] };
  /** An answer whose ambiguities are being sought. A limit that ends that must not lose it. */
  private held: ParseAnswer[] = [];
  private readonly maxErrors: number;
  private stepsOfVerdict: number | undefined;
  private trials!: Trials;
  private messages!: Messages;

  declare protected readonly options: ParseOptions;

  constructor(query: Query, input: Source, options: ParseOptions) {
    // A narrow forest hides the other derivations.
    super(
      query,
      input,
      options.ambiguity ? { ...options, recognition: { ...options.recognition, narrows: false } } : options,
    );
    this.maxErrors = Math.max(1, options.maxErrors ?? DEFAULT_MAX_ERRORS);
  }

  /** The search for faults takes none, and is held to `maxSteps` by the meter. */
  override get steps(): number {
    return this.stepsOfVerdict ?? super.steps;
  }

  protected override get needsPhrases(): boolean {
    return super.needsPhrases || this.options.tree === true || this.options.ambiguity === true;
  }

  override *run(maxSteps: number): Generator<ParseAnswer | undefined, void> {
    let isAccepted = false;
    for (const answer of super.run(maxSteps)) {
      yield answer && (yield* this.completed(answer, !isAccepted));
      isAccepted ||= answer !== undefined;
    }
    if (isAccepted) return;
    this.stepsOfVerdict = this.steps;
    yield* paused(this.explain());
  }

  heldBack(): readonly ParseAnswer[] {
    return this.held;
  }

  private *completed(answer: Answer, isFirst: boolean): Generator<undefined, ParseAnswer> {
    const { input, options } = this;
    const { stepper, store, isGuessing } = this.solver!;
    if (!options.tree && !(options.ambiguity && isFirst)) return answer;
    // The search for the next answer takes back what it has guessed.
    const root = isGuessing && options.limit !== 1 ? copyOfDerivation(this.root!, new Map(), store, []) : this.root!;
    const solution = new Solution(root, stepper, input);
    if (isFirst && options.tree) this.findings.solution = solution;
    this.held = [options.tree ? { ...answer, tree: treeOf(solution) } : answer];
    if (isFirst && options.ambiguity) yield* paused(findAmbiguities(solution, this.findings.ambiguities));
    return this.held.pop()!;
  }

  private *explain(): Work<void> {
    const { input, options, root } = this;
    const stepper = this.stepper!;
    if (this.solver && root) {
      this.rejections = [rejectionAt(input, 0, 0, 'the text has the right syntax, but no derivation')];
      const { suspect } = options;
      const tasks = options.watcher?.branch?.reopen() ?? [stepper.rootOf(root.call, root.phrase)];
      const rejectionOf = this.rejectionOf.bind(this);
      return yield* this.findFaults(
        tasks,
        this.solver,
        suspect &&
          function* (goal, fault): Work<void> {
            suspect(goal, yield* rejectionOf(fault, []));
            yield 'pause';
          },
      );
    }
    const mistyped = yield* this.withoutTypes();
    if (mistyped) yield* this.findFaults([mistyped], new Solver(stepper, firstRoundFor(input.text), { reads: true }));
  }

  /** The skeleton knows some types, and so may take `while 3 do` for a syntax error. One that knows none does not. */
  private *withoutTypes(): Work<Goal | undefined> {
    const stepper = this.stepper!;
    const { program } = stepper;
    const [call, types] = [program.callOf(this.query.notion), analysing(() => typesOf(program))];
    if (call === undefined || types.sorts.size === 0) return undefined;
    const { procedure } = call;
    // A coercion, such as from `ref TYPE value` to `TYPE value`, has made the skeleton forget its types already.
    const isCoerced = ({ procedure: { shape }, productions, circle }: Nonterminal): boolean =>
      shape.sorts.some((sort) => sort.cyclic && types.sorts.has(sort)) &&
      productions.some((each) => partsOf(each).some((part) => part.circle === circle && part.least === leastOf(each)));
    if (skeletonOf(program, procedure).nonterminals.some(isCoerced)) return undefined;
    if (!untyped.has(procedure))
      analysing(() => untyped.set(procedure, new Skeleton(program, procedure, (...all) => types.widened(...all))));
    for (const reading = recognise(call, this.input, stepper, { skeleton: untyped.get(procedure)! }); ; yield 'pause') {
      const { done, value } = reading.next();
      if (!done) continue;
      if (!('message' in value)) return stepper.rootOf(call, value);
      const { line, column } = this.rejections[0]!;
      if ((value.line - line || value.column - column) > 0) this.rejections = [value];
      return undefined;
    }
  }

  private *findFaults(tasks: readonly Task[], solver: Solver, suspect?: Suspect): Work<void> {
    const { input, maxErrors } = this;
    const { stepper } = solver;
    this.trials = new Trials(stepper, input.text);
    this.messages = new Messages(this.trials, input.text);
    // A limit may end the work at any time, and the first fault is better than none.
    const onFault = (fault: Fault): void => {
      if (this.rejections[0]!.blindAlley) return;
      const telling = fault.telling ?? { notion: notionOf(fault.goal, stepper) };
      this.rejections = [blindAlley(fault, telling, true, stepper.program.grammar, input)];
    };
    const recovery = new Recovery(solver, input.text, maxErrors, onFault, suspect);
    yield* recovery.run(tasks);
    if (this.options.tree) this.findings.solution = new Solution(tasks[0] as Goal, stepper, input, recovery.holes);

    const faults = recovery.faults.toSorted((a, b) => a.place.from - b.place.from);
    const consequences = new Consequences(faults, recovery.holes, this.trials, input.text);
    const rejections: Rejection[] = [];
    for (const fault of faults) {
      if (rejections.length >= maxErrors) break;
      if (yield* consequences.follows(fault)) continue;
      const others = faults.flatMap((other) => (other === fault ? [] : excuseFor(other.goal)));
      rejections.push(yield* this.rejectionOf(fault, others));
      this.rejections = rejections;
    }
  }

  private *rejectionOf(fault: Fault, others: readonly Excuse[]): Work<Rejection> {
    const { trials } = this;
    const { goal } = fault;
    const { stepper } = trials;
    const telling = fault.telling ?? (yield* trials.attempt((solver) => tellingOf(goal, solver, false)));
    // An inquiry may end at a predicate that fails only along with others.
    const isRefuted = !fault.telling || goal.phrase !== undefined || (yield* trials.verdictOn(goal)) !== 'yes';
    const { grammar } = stepper.program;
    const placed = { ...fault, place: this.messages.spellings.trimmed(fault.place, this.input.text) };
    const rejection = blindAlley(
      placed,
      telling ?? { notion: notionOf(goal, stepper) },
      isRefuted,
      grammar,
      this.input,
    );
    const message = yield* this.messages.wordsFor(fault, others);
    return message === undefined ? rejection : { ...rejection, message };
  }
}
