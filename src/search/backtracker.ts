import { OutOfReach } from '../meta/out-of-reach.js';
import { keyOf, sizeOf, type Term } from './unify/term.js';
import type { Branch, BranchMark } from './branch.js';
import { certify } from './certificate.js';
import { shortestFirst, type Choice, type Option } from './choice.js';
import type { BlindAlley, Listener } from './events.js';
import type { Goal } from './goal.js';
import { Rounds } from './rounds.js';
import { Loops, type Allowance, type Subproblem, type Table } from './table.js';

export interface BacktrackerOptions {
  readonly table: Table;
  /** What tells this branch's answers from others, once nothing can change it. No answer is given twice. */
  readonly identify?: () => string | undefined;
  /** Leaves constraints waiting in its answers, follows no oblique unifier, and gives up rather than speculate. */
  readonly cautious?: boolean;
  /** The caller will never undo the branch, so the search may forget the past. */
  readonly ownsBranch?: boolean;
  readonly listener?: Listener | undefined;
}

/** After `answer` the branch holds it, until the next step. */
export type Status = 'going' | 'answer' | 'round' | 'end';

/** What a branch has used up, and lost. */
export interface Course {
  cost: number;
  length: number;
  /** Once a goal has been dropped: the number of frames there were. Only a refutation can come of such a branch. */
  doomedAt: number | undefined;
  /** Whether this branch, or the one whose subproblem it is, is doomed. */
  onGrace: boolean;
  /** Whether it has taken an oblique unifier. */
  oblique: boolean;
  /** How many more ground goals may follow as last calls of the open subproblem, without being tabled. */
  lastCalls: number;
  identity: string | undefined;
}

interface Checkpoint {
  readonly mark: BranchMark;
  readonly course: Course;
}

interface Fork extends Checkpoint {
  readonly options: Iterator<Option>;
  next: Option;
}

interface Barrier extends Checkpoint {
  readonly goal: Goal;
  readonly size: number;
  /** What the subproblem began with. */
  readonly cost: number;
  readonly steps: number;
  readonly subproblem: Subproblem;
  readonly outer: Barrier | undefined;
  readonly depth: number;
  incomplete: boolean;
}

/** The part of its cost that a shrinking choice pays where the order of answers does not matter. */
const SHRINKING = 1 / 64;

/** Subproblems may go deeper than the round, and count for less on its branches: what they find is kept for good. */
const SUBPROBLEM_CREDIT = 6;
const SUBPROBLEM_WEIGHT = 1 / 16;

/** After this many steps the newest goals let older ones have a turn. */
const TURN = 4096;
const LAST_CALLS = 16;

/** How many subproblems above one are searched for a larger instance of its member. */
const DESCENT_REACH = 16;

/** A member that calls itself on less and less must come to an end, so the choices on the way are forgiven. */
function costOfDescent({ site }: Goal, size: number, outer: Barrier | undefined): number {
  for (let left = DESCENT_REACH; outer !== undefined && left > 0; outer = outer.outer, left--) {
    if (outer.goal.site === site && outer.size > size) return outer.cost;
  }
  return Infinity;
}

const allowance = (cost: number, { length, onGrace }: Course): Allowance => ({
  cost: -cost,
  length: onGrace ? -Infinity : -length,
});

/** The forks and subproblems that are open above a branch, and the bounds on it. It knows what has been cut off. */
export class Backtracker {
  steps = 0;
  /** The goal that was looked at last. */
  focus: Goal | undefined;
  /** Whether the branch has ended, so that the next step must go back. */
  failed = false;
  /** No answer that the last round missed has fewer terminals. */
  shortestMissed: number = Infinity;
  course: Course = {
    cost: 0,
    length: 0,
    doomedAt: undefined,
    onGrace: false,
    oblique: false,
    lastCalls: 0,
    identity: undefined,
  };
  private readonly frames: (Fork | Barrier)[] = [];
  private readonly rounds: Rounds;
  private readonly given = new Set<string>();
  private loops: Loops;
  private barrier: Barrier | undefined;
  private forks = 0;
  /** Where the next round starts: the last point with nothing open or cut off before it. */
  private trunk: Checkpoint | undefined;
  private incomplete = false;

  constructor(
    private readonly branch: Branch,
    private readonly options: BacktrackerOptions,
  ) {
    this.rounds = new Rounds(!options.cautious);
    this.loops = new Loops(options.table);
  }

  /** Whether every answer has been given. */
  get exhausted(): boolean {
    return this.failed && this.frames.length === 0 && !this.incomplete;
  }

  get inSubproblem(): boolean {
    return this.barrier !== undefined;
  }

  /** Counts a step forwards, and cuts the branch off if it has grown too long. */
  stepOn(): void {
    if (this.frames.length === 0 && !this.incomplete && !this.course.onGrace) this.extendTrunk();
    this.steps++;
    this.spend();
  }

  private extendTrunk(): void {
    if (this.options.ownsBranch) this.branch.forget();
    // With nothing else left to try, an oblique branch is the main one.
    this.course.oblique = false;
    this.trunk = { mark: this.branch.mark(), course: this.course };
  }

  private spend(): void {
    const { course, rounds } = this;
    if (course.oblique) rounds.obliqueSteps++;
    if (course.onGrace) {
      if (!rounds.grantsGrace(this.steps)) this.abandon('length');
    } else if (++course.length > rounds.lengthBound(this.forks > 0 || this.given.size > 0)) {
      rounds.cutByLength();
      this.branch.dropReady();
      this.doom();
    } else if (course.length % TURN === 0) this.branch.yieldTurn();
  }

  /** Ends the branch at an answer, and tells whether that is a new one. */
  answer(): boolean {
    this.failed = true;
    if (this.isGiven()) return false;
    if (this.course.identity !== undefined) this.given.add(this.course.identity);
    this.rounds.noteAnswer();
    return true;
  }

  private isGiven(): boolean {
    if (this.barrier !== undefined || this.branch.voiced > 0 || this.course.onGrace) return false;
    this.course.identity ??= this.options.identify?.();
    return this.course.identity !== undefined && this.given.has(this.course.identity);
  }

  /** Ends the branch here. Backtracking then tries each option. */
  fork(choice: Choice): void {
    this.failed = true;
    if (this.isGiven()) return;
    const options = (this.rounds.isDiving(this.steps) ? shortestFirst(this.branch, choice) : choice)[Symbol.iterator]();
    const first = options.next();
    if (first.done) return;
    const course = { ...this.course, lastCalls: 0 };
    if (this.forks++ === 0 && !this.incomplete && !this.rounds.wasBounded) course.length = 0;
    this.frames.push({ mark: this.branch.mark(), course, options, next: first.value });
  }

  /** Looks a ground predicate up, or else sets the other goals aside. True if it is now to be proved. */
  openSubproblem(goal: Goal, term: Term): boolean {
    const { branch, course, loops, barrier: outer } = this;
    const [key, size] = [keyOf(term), sizeOf(term)];
    const cost = course.oblique ? course.cost : Math.min(course.cost, costOfDescent(goal, size, outer));
    const known = this.options.table.get(key);
    if (known === 'refuted') this.refute(goal, 'refuted');
    else if (known !== undefined) {
      if (known !== 'proved') goal.outcome = { kind: 'proved', proof: known };
      this.options.listener?.({ kind: 'recall', goal });
    } else if (loops.closes(key, outer?.subproblem)) this.refute(goal, 'loop');
    else if (loops.isHopeless(key, allowance(cost, course))) this.doom();
    else {
      this.barrier = {
        mark: branch.mark(),
        course,
        goal,
        size,
        cost,
        steps: this.steps,
        subproblem: loops.open(key),
        outer,
        depth: this.frames.length,
        incomplete: false,
      };
      this.frames.push(this.barrier);
      this.course = { ...course, cost, doomedAt: undefined, lastCalls: LAST_CALLS };
      branch.setAside();
      return true;
    }
    return false;
  }

  closeSubproblem(): void {
    const barrier = this.barrier!;
    const { goal } = barrier;
    const proof = this.branch.records ? certify(this.branch, goal) : undefined;
    this.loops.prove(barrier.subproblem, proof);
    this.options.listener?.({ kind: 'prove', goal });
    this.dropFramesFrom(barrier.depth);
    this.barrier = barrier.outer;
    this.branch.undoTo(barrier.mark);
    const length = barrier.course.length + Math.ceil((this.steps - barrier.steps) * SUBPROBLEM_WEIGHT);
    this.course = { ...barrier.course, length: Math.min(length, this.course.length) };
    if (proof !== undefined) goal.outcome = { kind: 'proved', proof };
  }

  private dropFramesFrom(depth: number): void {
    while (this.frames.length > depth) if ('options' in this.frames.pop()!) this.forks--;
  }

  refute(goal: Goal | undefined, reason: BlindAlley): void {
    this.failed = true;
    this.options.listener?.({ kind: 'blind alley', goal, reason });
  }

  private doom(): void {
    this.course = { ...this.course, doomedAt: this.course.doomedAt ?? this.frames.length, onGrace: true, lastCalls: 0 };
  }

  /** Leaves a branch that has not been refuted. */
  abandon(reason: 'cost' | 'length' | 'reach'): void {
    if (this.barrier === undefined) {
      if (!this.incomplete) this.shortestMissed = Infinity;
      this.incomplete = true;
      this.shortestMissed = Math.min(this.shortestMissed, this.branch.terminals);
    } else this.barrier.incomplete = true;
    if (this.course.doomedAt !== undefined) this.dropFramesFrom(this.course.doomedAt);
    this.failed = true;
    this.options.listener?.({ kind: 'cut-off', goal: this.focus, reason });
  }

  /** Goes back one frame. If that is a fork with an option within bounds, the caller must take that option. */
  backtrack(): Status | Option {
    const frame = this.frames.at(-1);
    if (frame === undefined) {
      if (!this.incomplete || !this.rounds.wasBounded) return 'end';
      this.rounds.advance(this.steps);
      this.restart();
      return 'round';
    }
    if (this.rounds.hasOvershot(this.steps)) {
      this.rounds.retreat(this.steps);
      this.restart();
      return 'going';
    }
    this.branch.undoTo(frame.mark);
    this.course = { ...frame.course };
    if ('options' in frame) return this.resume(frame) ?? 'going';
    this.failSubproblem(frame);
    return 'going';
  }

  private restart(): void {
    const { mark, course } = this.trunk!;
    this.dropFramesFrom(0);
    this.branch.undoTo(mark);
    this.course = { ...course, length: 0, identity: undefined };
    this.loops = new Loops(this.options.table);
    this.barrier = undefined;
    this.failed = this.incomplete = false;
    this.options.listener?.({ kind: 'round', number: this.rounds.number });
  }

  private failSubproblem({ subproblem, outer, incomplete, cost }: Barrier): void {
    this.frames.pop();
    this.barrier = outer;
    if (!incomplete) return this.loops.refute(subproblem, outer?.subproblem);
    // The other goals may yet refute the branch.
    this.loops.abandon(subproblem, allowance(cost, this.course));
    this.failed = false;
    this.doom();
  }

  private resume(fork: Fork): Option | undefined {
    const { course, rounds, barrier } = this;
    const option = fork.next;
    const depth = this.frames.length - 1;
    if (option.oblique && !course.oblique) course.cost = rounds.costOfTurningOblique(course.cost);
    course.oblique ||= option.oblique ?? false;
    const isCheap = option.shrinks && !option.oblique && (barrier !== undefined || this.options.cautious);
    course.cost += isCheap ? option.cost * SHRINKING : option.cost;
    const cost = course.cost - (barrier === undefined || course.oblique ? 0 : SUBPROBLEM_CREDIT);
    if (barrier === undefined && course.identity !== undefined && this.given.has(course.identity))
      this.dropFramesFrom(depth);
    else if (cost > rounds.cost && (course.oblique || this.options.cautious || !rounds.grantsDive(cost, this.steps))) {
      this.dropFramesFrom(depth);
      rounds.cutByCost(cost, course.oblique);
      this.abandon('cost');
    } else {
      this.steps++;
      this.drawNext(fork, depth);
      this.failed = false;
      this.options.listener?.({ kind: 'try', option });
      return option;
    }
    return undefined;
  }

  private drawNext(fork: Fork, depth: number): void {
    try {
      const next = fork.options.next();
      if (!next.done) {
        fork.next = next.value;
        return;
      }
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
      this.abandon('reach');
    }
    this.dropFramesFrom(depth);
  }
}
