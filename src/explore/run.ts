import type { Derivation } from '../derivation/derivation.js';
import { sentenceLength, sentenceOf } from '../derivation/sentence.js';
import type { Grammar } from '../grammar/grammar.js';
import { OutOfReach } from '../meta/out-of-reach.js';
import { derivationOf } from '../search/certificate.js';
import type { Goal } from '../search/goal.js';
import { prepare } from '../search/queries.js';
import { Reading } from '../search/reading.js';
import { Predicates } from '../search/predicates.js';
import { Solver } from '../search/solver.js';
import { wantedIn } from '../search/solving.js';
import type { Table } from '../search/table.js';
import { keyOf, type Term } from '../search/unify/term.js';
import { Hand } from './hand.js';
import type { Move } from './moves.js';
import { Narrator, type Happening } from './narrator.js';
import { CUT_OFFS } from './reasons.js';
import { SteerableBranch } from './steerable-branch.js';
import { Tree } from './tree.js';
import { cite } from './wording.js';

/** With more rules than this, working out for sure which members are predicates would keep the reader waiting. */
const MANY_RULES = 200;

/** What is being explored. */
export interface Quest {
  readonly grammar: Grammar;
  /** By default a predicate is proved, and any other notion derived. */
  readonly aim?: 'derive' | 'prove' | undefined;
  /** The start notion if there is none. */
  readonly notion?: string | undefined;
  /** The sentence that the notion is to produce. */
  readonly text?: string | undefined;
  readonly maxLength?: number | undefined;
  readonly induction?: boolean | undefined;
}

/** The solver takes at most this many steps between two happenings. */
const LONGEST_SILENCE = 32;
const LONGEST_SENTENCE = 2 ** 20;

/** The real solver on one query, going forward only: by itself, or as it is steered. */
export class Run {
  readonly branch: SteerableBranch;
  readonly tree: Tree;
  readonly narrator: Narrator;
  readonly reading: Reading | undefined;
  /** How many steps it has taken since the last move. */
  step = 0;
  private readonly root: Goal;
  private readonly table: Table = new Map();
  /** Whether members are taken for predicates unproven. The end of the search then proves nothing. */
  private readonly presumes: boolean;
  private readonly wanted: Term;
  /** Undefined after a move into a blind alley. */
  private solver: Solver | undefined;

  /** Throws a `SourceError` for a bad query. */
  constructor(readonly quest: Quest) {
    const { program } = prepare(quest.grammar, quest.notion);
    const presumption =
      quest.aim === undefined && quest.grammar.rules.length > MANY_RULES ? new Predicates(program, true) : undefined;
    const branch = (this.branch = new SteerableBranch(program, true, presumption));
    this.root = branch.goalAt(program.root, [], quest.aim === 'prove');
    this.presumes = presumption !== undefined && !this.root.silent;
    this.wanted = this.wantsValues ? wantedIn(this.root) : [];
    this.tree = new Tree(branch.store, this.root);
    this.reading = quest.text === undefined ? undefined : new Reading(branch, this.root, quest.text);
    this.narrator = new Narrator(branch, this.tree, this.reading);
    branch.onSetAside = () => this.tree.isolate(this.solver!.focus!);
    this.startSolver();
  }

  get happening(): Happening {
    return this.narrator.latest;
  }

  /** Whether the branch is still alive, so that a move can be made on it. */
  get steerable(): boolean {
    return !['blind alley', 'cut-off', 'end'].includes(this.happening.kind);
  }

  /** How far this branch has got: first in the text, and then in rules. */
  get progress(): number {
    return (this.reading?.offset ?? 0) + 1 - 1 / (this.tree.size + 1);
  }

  /** The steps of the solver itself, which are finer than those of the run. */
  get solverSteps(): number {
    return this.solver?.steps ?? 0;
  }

  /** Runs the solver until something happens. Not to be called after the end. */
  advance(): void {
    const { narrator, solver, tree } = this;
    this.step++;
    narrator.begin();
    for (let silence = 0; narrator.news.length === 0; silence++) {
      const status = solver?.step() ?? 'end';
      tree.restore();
      if (status === 'answer') narrator.answer(this.answerText());
      else if (status === 'end')
        narrator.end(solver ? solver.exhausted && !this.presumes : this.happening.kind === 'blind alley');
      else if (silence === LONGEST_SILENCE)
        narrator.say('pause', undefined, () => 'The engine is weighing the goals that wait.');
    }
    narrator.finish();
  }

  /** Makes a move, and starts a new search from there. False, with nothing changed, if the move has no place here. */
  steer(move: Move): boolean {
    const make = this.steerable ? new Hand(this).prepare(move) : undefined;
    if (make === undefined) return false;
    this.branch.takeOver();
    this.narrator.restart();
    this.step = 0;
    this.solver = undefined;
    try {
      make();
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
      this.narrator.stop('cut-off', undefined, CUT_OFFS.reach);
    }
    if (this.steerable) this.startSolver();
    return true;
  }

  /** At an answer. */
  derivation(): Derivation {
    return derivationOf(this.branch, this.root);
  }

  private get wantsValues(): boolean {
    const { aim, text } = this.quest;
    return text !== undefined || (aim !== 'derive' && this.root.silent);
  }

  private startSolver(): void {
    const { branch, narrator, quest, reading, table, wanted } = this;
    branch.dropReady();
    const goals = this.tree.openInOrder();
    branch.handed = new Set(goals);
    branch.schedule(goals);
    this.solver = new Solver(branch, {
      table,
      induction: quest.induction ?? true,
      maxTerminals: reading?.maxTerminals ?? quest.maxLength,
      reading,
      ownsBranch: true,
      wanted,
      identify: () => this.identity(),
      listener: (event) => narrator.hear(event),
    });
  }

  private identity(): string | undefined {
    // Each derivation of a text is an answer.
    if (this.reading !== undefined || this.branch.unknownsShown(this.wanted).size > 0) return undefined;
    return this.wantsValues ? keyOf(this.branch.store.resolve(this.wanted)) : this.sentence();
  }

  private sentence(): string | undefined {
    const derivation = derivationOf(this.branch, this.root, 'text');
    return sentenceLength(derivation) <= LONGEST_SENTENCE ? sentenceOf(derivation) : undefined;
  }

  private answerText(): Happening['tell'] {
    const { slots, terms } = this.tree.valuesOfGoal(this.tree.root);
    const sentence = this.wantsValues ? '' : (this.sentence() ?? '(a sentence too long to show)');
    return (wording) => {
      const values = slots.map((slot, at) => `${slot.name} = ${wording.value(slot, terms[at]!) || 'ε'}`).join(', ');
      if (this.wantsValues) return values || 'yes';
      return cite(sentence) + (values && ` with ${values}`);
    };
  }
}
