/*
 * Finds for which keys a predicate passes over one piece of a list. It runs the rules on that piece, with unknowns for
 * the rest of the list and for all else. A branch that gives a key a value matters only for that value, and a difference
 * from a key fails only for one. The piece is passed over for all other keys if each other branch comes to the same
 * goal on the rest, and one of them to nothing more.
 */
import { Goal, termsOf, type Task } from '../solve/goal.js';
import { termOf, type Notion } from '../solve/program.js';
import type { Pair } from '../unify/counts.js';
import { isAlways, stopOf, type Stop } from '../unify/list-index.js';
import { piecesOf } from '../unify/solid.js';
import { joined } from '../unify/sort.js';
import { clock, resolve, type Term, type Variable } from '../unify/term.js';
import type { Comparisons } from './comparison.js';
import type { Unfolder } from './unfolder.js';

/** Enough for an element with some helpers, or for a block of a few. */
const MOST_STEPS = 120;

/** What a step counts for once the rules have taken the rest apart. If that does not fail at once, it has no end. */
const ASTRAY = 20;

/** Why a piece is not passed over. */
export type Obstacle = 'long' | 'ends' | 'more';

export class Probe {
  private stops: Stop[] = [];
  /** The keys for which no branch so far comes to the shorter goal alone. */
  private exceptions: readonly Stop[] = [];
  private names: readonly Variable[] = [];
  private steps = 0;
  private born = 0;
  private readonly spelling: readonly (string | Term)[];

  /** `shorter` is the goal on the rest of the list. */
  constructor(
    private readonly unfolder: Unfolder,
    private readonly comparisons: Comparisons,
    private readonly shorter: Notion,
    private readonly rest: Variable,
    private readonly keys: readonly Variable[],
  ) {
    this.spelling = joined(piecesOf(termOf(shorter, unfolder.store)));
  }

  stopsOf(longer: Notion, names: readonly Variable[]): readonly Stop[] | Obstacle {
    const { store } = this.unfolder;
    [this.stops, this.exceptions, this.steps, this.born, this.names] = [[], [[]], 0, clock.now, names];
    try {
      const obstacle = this.follow([this.unfolder.goalOf(longer)], false);
      return obstacle ?? (this.exceptions.some(isAlways) ? 'more' : [...this.stops, ...this.exceptions]);
    } finally {
      store.takeWaiting();
      store.undoTo(0);
    }
  }

  /** Goes through all branches. The steps bound its depth. */
  private follow(given: readonly Task[], goesOn: boolean): Obstacle | undefined {
    const { stepper, store } = this.unfolder;
    const stop = this.values();
    if (!isAlways(stop)) return void this.stops.push(stop);
    const tasks = given.filter((task) => !this.isShorter(task));
    goesOn ||= tasks.length < given.length;
    const isGeneral = !store.hasBoundOlder(0, this.born);
    if (goesOn && !isGeneral) return undefined;

    const open = tasks.filter((task) => !this.sidesOf(task) && stepper.waysOf(task) !== 'wait');
    const task = open.find((each) => !termsOf(each).some((term) => resolve(term) === this.rest)) ?? open[0];
    if (task === undefined) return this.leaf(tasks, goesOn);
    for (const way of stepper.guessesFor(task)) {
      this.steps += this.rest.value === undefined ? 1 : ASTRAY;
      if (this.steps > MOST_STEPS) return this.rest.value ? 'more' : 'long';
      const [mark, members] = [store.mark(), [] as Task[]];
      const fits = stepper.take(task, way, members);
      const obstacle = fits ? this.follow([...members, ...tasks.filter((each) => each !== task)], goesOn) : undefined;
      store.undoTo(mark);
      if (obstacle) return obstacle;
    }
    return undefined;
  }

  /** Only differences are left, and what waits for values. */
  private leaf(tasks: readonly Task[], goesOn: boolean): Obstacle | undefined {
    const { store } = this.unfolder;
    const failures: Stop[] = [];
    for (const task of tasks) {
      const [mark, sides] = [store.mark(), this.sidesOf(task)];
      if (!sides || store.unify(...sides)) failures.push(this.values());
      store.takeWaiting();
      store.undoTo(mark);
    }
    if (!goesOn) return this.rest.value ? 'more' : 'ends';
    // One branch that holds is enough. If one needs `A is not a` and another `B is not b`, only `a` with `b` is an exception.
    const both = this.exceptions.flatMap((one) => failures.map((other) => other.map((value, at) => value ?? one[at])));
    if (both.length <= MOST_STEPS) this.exceptions = both;
    return undefined;
  }

  private values(): Stop {
    return stopOf(this.keys, this.names, this.unfolder.store);
  }

  /** If a task holds just when two terms differ: those. */
  private sidesOf(task: Task): Pair | undefined {
    if (!(task instanceof Goal)) return task.kind === 'difference' ? task.terms : undefined;
    const comparison = this.comparisons.comparisonOf(task.shape);
    return comparison?.positive === false ? comparison.equation(task, this.unfolder.store) : undefined;
  }

  private isShorter(task: Task): boolean {
    const { shorter, spelling, rest } = this;
    if (!(task instanceof Goal)) return false;
    const args = task.args.map(resolve);
    if (task.shape === shorter.shape && args.every((arg, slot) => arg === resolve(shorter.args[slot]!))) return true;
    if (!args.includes(rest) || args.some((arg) => (arg.solid?.size ?? 0) > shorter.shape.size + MOST_STEPS))
      return false;
    const own = joined(piecesOf(termOf(task, this.unfolder.store)));
    return own.length === spelling.length && own.every((piece, at) => piece === spelling[at]);
  }
}
