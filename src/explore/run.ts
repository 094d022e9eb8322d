/* The search that a command runs for one query, going forward only: by itself, or as it is steered. */
import type { Derivation } from '../derivation/derivation.js';
import { Judging } from '../front/judging.js';
import { ShortestFirst } from '../generate/shortest-first.js';
import type { Grammar } from '../grammar/grammar.js';
import { queryOf } from '../query/query.js';
import { OutOfReach } from '../meta/out-of-reach.js';
import { isSilent } from '../solve/silence.js';
import { derivationOf } from '../solve/certificate.js';
import type { SolverEvent } from '../solve/events.js';
import type { Goal, Task } from '../solve/goal.js';
import type { Branch, Query, Watcher } from '../solve/query.js';
import type { Answer, Rejection } from '../solve/search.js';
import type { Solver } from '../solve/solver.js';
import { Stepper } from '../solve/stepper.js';
import { finish } from '../solve/work.js';
import { MAX_INPUT_BYTES, readSource } from '../source/decode.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { Source } from '../source/source.js';
import { Hand } from './hand.js';
import type { UserMove } from './moves.js';
import { Narrator, type Happening } from './narrator.js';
import { CUT_OFFS, type Explanation } from './reasons.js';
import { bounded, tentatively } from './sandbox.js';
import { Tree, type Node } from './tree.js';
import { cite, counted } from './wording.js';

/** What is being explored. */
export interface Quest {
  readonly grammar: Grammar;
  /** By default a predicate is proved, and any other notion derived. */
  readonly aim?: 'derive' | 'prove' | undefined;
  /** The start notion if there is none. */
  readonly notion?: string | undefined;
  /** The sentence that the notion is to produce. */
  readonly text?: string | Uint8Array | undefined;
  readonly maxLength?: number | undefined;
  readonly induction?: boolean | undefined;
}

/** The solver pauses at most this many times between two happenings. */
const LONGEST_SILENCE = 32;

export class Pursuit {
  readonly query: Query;
  readonly input: Source | undefined;
  happening!: Happening;
  /** How many steps it has taken since the last move. */
  step = 0;
  private readonly aim: 'derive' | 'prove';
  private narrator!: Narrator;
  private solver: Solver | undefined;
  /** Both are undefined once the search is over, and after a move into a blind alley. */
  private search: ShortestFirst | Judging | undefined;
  private work: Iterator<Answer | undefined> | undefined;
  private answers = 0;
  /** The length of sentence that the reader has last been told of. */
  private length = 0;
  /** The step at which each was told. */
  private readonly suspects = new Map<string, number>();
  private failed: Task | undefined;

  /** Throws a `SourceError` for a bad query. */
  constructor(readonly quest: Quest) {
    const { grammar, notion, text, induction = true } = quest;
    const query = (this.query = queryOf(grammar, notion, { induction }));
    const { program, lemmas } = query.theory();
    const call = program.callOf(query.notion);
    if (call === undefined)
      throw new SourceError([
        diagnose(new Source('query', query.text), 0, 'a metanotion of the notion has no protonotion'),
      ]);
    this.input = text === undefined ? undefined : readSource(text, 'text', MAX_INPUT_BYTES);
    this.aim = quest.aim ?? (text === undefined && isSilent(call.procedure, program) ? 'prove' : 'derive');
    this.start(undefined);
    if (this.solver !== undefined) {
      this.happening = { kind: 'start', node: this.tree.root, depth: 0, tell: () => 'Nothing has been derived yet.' };
      return;
    }
    // A text with a syntax error is rejected before any goal is made.
    const stepper = new Stepper(program, lemmas, 'live');
    const rejection = (this.search as Judging).rejections[0]!;
    const [summary, verdict] = [rejection.blindAlley ? 'a type does not fit' : 'a syntax error', verdictOf(rejection)];
    const phrase = { from: 0, to: this.input!.text.length, least: 0, key: undefined, readings: [] };
    this.narrator = new Narrator(new Tree(stepper, stepper.rootOf(call, phrase)), undefined);
    const details = [
      'Whatever the metanotions stand for, the rules do not produce this text.',
      ...ownReason(rejection),
    ];
    this.narrator.stop('blind alley', this.tree.root, () => ({ summary, verdict, details }));
    this.happening = this.narrator.news.shift()!;
  }

  get tree(): Tree {
    return this.narrator.tree;
  }

  /** Whether the branch is still alive, so that a move can be made on it. */
  get steerable(): boolean {
    return !['blind alley', 'suspect', 'cut-off', 'end'].includes(this.happening.kind) && !this.isInquiring;
  }

  /** Whether a text has been found to have no derivation, so that all that goes on is the search for the reason. */
  get isInquiring(): boolean {
    return this.search instanceof Judging && this.search.exhausted;
  }

  /** The steps of the solver itself, as the commands count them. */
  get solverSteps(): number {
    return this.search?.steps ?? 0;
  }

  /** Runs the search until something happens. Not to be called after the end. */
  advance(): void {
    this.step++;
    for (let silence = 0; this.narrator.news.length === 0; silence++) {
      if (silence === LONGEST_SILENCE)
        this.narrator.say('pause', undefined, () => 'The engine is weighing the goals that wait.');
      else if (!this.resume() && this.narrator.news.length === 0) this.end();
    }
    this.happening = this.narrator.news.shift()!;
  }

  /** Makes a move, and starts a new search from there. False, with nothing changed, if the move has no place here. */
  steer(move: UserMove): boolean {
    const narrator = new Narrator(this.tree, this.quest.maxLength);
    const make = this.steerable ? new Hand(narrator).prepare(move) : undefined;
    if (make === undefined) return false;
    this.narrator = narrator;
    this.step = this.answers = 0;
    this.search = this.work = undefined;
    try {
      const branch = make();
      if (branch !== undefined) this.start(branch);
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
      narrator.stop('cut-off', undefined, CUT_OFFS.reach);
    }
    this.happening = narrator.news.shift()!;
    return true;
  }

  /** At an answer. */
  derivation(): Derivation {
    const { stepper, root } = this.tree;
    const derivation = tentatively(stepper.store, () => finish(derivationOf(root.goal, stepper)), Infinity);
    if (derivation === undefined) throw new OutOfReach('the derivation is too large');
    return { ...derivation, text: this.input?.text };
  }

  /** Goes as far as the first goal. */
  private start(branch: Branch | undefined): void {
    const { query, input, aim } = this;
    const { maxLength } = this.quest;
    const watcher: Watcher = {
      branch,
      listener: (event) => this.hear(event),
      begin: (root, solver) => this.begin(root, solver, branch),
      found: (text, bindings) => this.found(text, bindings),
    };
    this.solver = undefined;
    this.search = input
      ? new Judging(query, input, { watcher, suspect: (goal, rejection) => this.suspect(goal, rejection) })
      : new ShortestFirst(query, aim, { watcher, ...(maxLength !== undefined && { maxLength }) });
    this.work = this.search.run(Infinity);
    while (this.solver === undefined && !this.work.next().done);
  }

  /** False if the search is over. */
  private resume(): boolean {
    try {
      if (bounded(this.tree.stepper.program.clauses.length, () => this.work?.next().done === false)) return true;
    } catch (error) {
      // A sentence that is too long to print ends the search, as it ends the command.
      if (!(error instanceof OutOfReach || error instanceof SourceError)) throw error;
      this.narrator.stop('cut-off', undefined, CUT_OFFS.reach);
    }
    this.work = undefined;
    return false;
  }

  private begin(root: Goal, solver: Solver, branch: Branch | undefined): void {
    const isAgain = this.solver !== undefined;
    [this.solver, this.length] = [solver, solver.length];
    if (branch === undefined) {
      this.narrator = new Narrator(new Tree(solver.stepper, root), this.quest.maxLength);
      this.narrator.lookAhead([root]);
    }
    if (isAgain) this.narrator.say('round', undefined, () => 'a round for other derivations');
  }

  private hear(event: SolverEvent): void {
    const { narrator } = this;
    if (event.kind === 'blind alley' && event.reason !== 'misfit' && this.tree.nodeOf(event.task))
      this.failed = event.task;
    if (this.isInquiring) return;
    const { length } = this.solver!;
    if (length !== this.length)
      narrator.say('round', undefined, () => `a round for sentences of ${counted(length, 'terminal')}`, { depth: 0 });
    this.length = length;
    narrator.hear(event);
  }

  private found(text: string | undefined, bindings: Answer['bindings']): void {
    const values = Object.entries(bindings)
      .map(([name, value]) => `${name} = ${value || 'ε'}`)
      .join(', ');
    const sentence = text === undefined ? 'a sentence too long to show' : cite(text);
    const told = this.input || this.aim === 'prove' ? values || 'yes' : sentence + (values && ` with ${values}`);
    this.answers++;
    this.narrator.say('answer', this.tree.root, () => told, { answer: { text: text ?? '', bindings } });
  }

  private suspect(goal: Goal, rejection: Rejection): void {
    const { narrator, tree, failed: task } = this;
    const node = tree.nodeOf(goal)!;
    let failed: Node | undefined = task && tree.nodeOf(task);
    let above = failed;
    while (above !== undefined && above !== node) above = above.parent;
    if (above === undefined) failed = undefined;
    const below = failed ? narrator.explanationOf(task!, failed) : narrator.explanationOf(goal, node);
    const deepest = failed && failed !== node ? narrator.notionOf(failed) : undefined;
    const explain: Explanation = (wording) => {
      const lead = deepest ? [`It leads to ${cite(deepest(wording))}.`] : [];
      const reason = below(wording);
      return {
        ...reason,
        verdict: verdictOf(rejection),
        details: [...ownReason(rejection), ...lead, ...reason.details],
      };
    };
    if (!this.suspects.has(keyOf(rejection))) this.suspects.set(keyOf(rejection), this.step);
    narrator.say('suspect', node, narrator.notionOf(node), { explain, rejection, failed, depth: 0 });
  }

  private end(): void {
    const { search, narrator } = this;
    const exhausted = search?.exhausted ?? this.happening.kind === 'blind alley';
    const [rejection] = search instanceof Judging ? search.rejections : [];
    const failure = this.aim === 'prove' ? 'The predicate does not vanish' : 'There is no answer';
    const closed = this.answers > 0 ? 'There is no other answer.' : `${failure}: every way ends in a blind alley.`;
    const open = 'Undecided: this search can go no further, but has not ruled everything out.';
    const assumed = exhausted
      ? (search?.assumptions ?? [...this.tree.stepper.assumed]).map((reason) => ` This assumes that ${reason}.`)
      : [];
    const text = (rejection ? `No. ${verdictOf(rejection)}` : exhausted ? closed : open) + assumed.join('');
    narrator.say('end', undefined, () => text, {
      exhausted,
      assumed: assumed.join(''),
      guilty: rejection && this.suspects.get(keyOf(rejection)),
    });
  }
}

/** What tells a fault from the others, whatever its `%message`. */
export const keyOf = ({ line, column, blindAlley }: Rejection): string => `${line}:${column} ${blindAlley?.reason}`;

/** The rules' reason, if a `%message` has taken its place. */
const ownReason = ({ message, blindAlley }: Rejection): string[] =>
  blindAlley && blindAlley.reason !== message ? [`${blindAlley.reason.replace(/^blind alley/, 'By the rules')}.`] : [];

/** In the words of `parse`. */
function verdictOf({ line, column, message }: Rejection): string {
  return `At ${line}:${column}: ${message.replace(/^blind alley: /, '')}.`;
}
