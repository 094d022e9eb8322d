/*
 * The lemma that a predicate walks a list from one end, and passes over most of it. Every symbol table is of this kind.
 * It is proved for each piece of the list by a probe, whatever the rules look like, and an index then jumps.
 */
import type { Goal, Move } from '../solve/goal.js';
import type { Procedure, Program } from '../solve/program.js';
import type { Lemma, Shortcut, Stepper } from '../solve/stepper.js';
import { keyed, type Keyed } from '../unify/keyed.js';
import { isName } from '../unify/kinds.js';
import { ALWAYS, ListIndex, type Stop } from '../unify/list-index.js';
import { Compound, Variable, resolve, type Term } from '../unify/term.js';
import type { Comparisons } from './comparison.js';
import { Probe, type Obstacle } from './probe.js';
import { Unfolder } from './unfolder.js';

/** So many goals of one procedure, within so many above a goal, are a walk. */
const [ROUNDS, ABOVE] = [3, 16];
/** So many pieces show which way a walk goes. A list with fewer marks is left to the rules. */
const SAMPLE = 8;
/** Finding that costs about as much as one step of a walk for so many clauses of the grammar. */
const CLAUSES_A_STEP = 8;

export class Lookups implements Lemma {
  readonly name = 'look-up';

  constructor(
    private readonly program: Program,
    private readonly comparisons: Comparisons,
  ) {}

  shortcutFor(procedure: Procedure): Shortcut | undefined {
    const lists = procedure.shape.sorts.flatMap((sort, slot) =>
      (sort.cyclic ||
        sort.plus.cyclic ||
        sort.alternatives.flat().some((each) => typeof each !== 'string' && each.cyclic)) &&
      !sort.wide &&
      !sort.mark &&
      !isName(sort)
        ? slot
        : [],
    );
    return lists.length > 0 ? new Lookup(this.program, this.comparisons, procedure, lists) : undefined;
  }
}

/** The goals of one procedure, in one search. */
class Lookup implements Shortcut {
  readonly isTest = false;
  /** Why the rules were last found not to pass over a piece. */
  obstacle: Obstacle | undefined;
  private walk: Direction | undefined;
  private readonly indexes = new Map<string, ListIndex>();
  private unfolder: Unfolder | undefined;
  /** The steps that walks have taken, and after how many the next try is made. */
  private walked = 0;
  private patience: number;

  constructor(
    private readonly program: Program,
    private readonly comparisons: Comparisons,
    private readonly procedure: Procedure,
    private readonly lists: readonly number[],
  ) {
    this.patience = program.clauses.length / CLAUSES_A_STEP;
  }

  waysOf(goal: Goal, stepper: Stepper): Move[] | undefined {
    const { store } = stepper;
    const walk = goal.phrase ? undefined : (this.walk ??= this.directionOf(goal, stepper));
    if (walk === undefined) return undefined;
    const list = store.solidOf(goal.args[walk.slot]!) ?? resolve(goal.args[walk.slot]!);
    if (!(list instanceof Compound) || (list.solid && list.size < SAMPLE)) return undefined;
    const sought = this.soughtBy(goal, walk, stepper);
    if (!this.indexes.has(sought.outline)) this.indexes.set(sought.outline, this.indexFor(walk, sought, stepper));
    const trimmed = this.indexes.get(sought.outline)!.trimmed(list, sought.keys);
    if (trimmed === undefined) return undefined;
    const take: Move['take'] = (tasks) => {
      const rest = goal.with(goal.args.with(walk.slot, trimmed));
      rest.plain = true;
      stepper.record(goal, { kind: 'lemma', lemma: 'look-up', rest });
      return tasks.push(rest) > 0;
    };
    return [{ name: 'look-up', take }];
  }

  /** The way of cutting a list by which most of it is passed over. Most goals never walk far, and are spared this. */
  private directionOf(goal: Goal, stepper: Stepper): Direction | undefined {
    let [rounds, above, earlier] = [0, goal.parent, goal];
    for (let left = ABOVE; above && !above.phrase && left > 0 && rounds < ROUNDS; above = above.parent, left--)
      if (above.procedure === goal.procedure) [rounds, earlier] = [rounds + 1, above];
    if (rounds < ROUNDS || ++this.walked < this.patience) return undefined;
    this.patience = 2 * this.walked;

    let [best, most]: [Direction | undefined, number] = [undefined, 1];
    for (const slot of this.lists.filter((each) => resolve(goal.args[each]!) !== resolve(earlier.args[each]!))) {
      for (const [fromRight, isFine] of WAYS) {
        const direction = { slot, fromRight, isFine };
        const index = this.indexFor(direction, this.soughtBy(earlier, direction, stepper), stepper);
        let [score, left] = [0, SAMPLE];
        for (const piece of index.piecesOf(earlier.args[slot]!)) {
          if (left-- === 0 || !index.isPiece(piece.shape) || index.stopsOf(piece) === ALWAYS) break;
          // If the rules go through a block piece by piece, so should the index: a block may be too long to probe.
          score += index.isList(piece) ? 1 : 2;
        }
        if (score > most) [best, most] = [direction, score];
      }
    }
    return best;
  }

  private soughtBy({ args, shape }: Goal, { slot }: Direction, { store }: Stepper): Keyed {
    return keyed(args.toSpliced(slot, 1), shape.sorts.toSpliced(slot, 1), store);
  }

  private indexFor({ slot, fromRight, isFine }: Direction, sought: Keyed, { store }: Stepper): ListIndex {
    const { shape } = this.procedure;
    const { args, keys } = sought.general();
    const [sort, unfolder] = [shape.sorts[slot]!, (this.unfolder ??= new Unfolder(this.program, [this.comparisons]))];
    const rest = new Variable(sort.plus);
    const prober = new Probe(unfolder, this.comparisons, { shape, args: args.toSpliced(slot, 0, rest) }, rest, keys);
    const probe = (piece: Term, names: readonly Variable[]): readonly Stop[] => {
      const stops = prober.stopsOf({ shape, args: args.toSpliced(slot, 0, index.withPiece(rest, piece)) }, names);
      if (typeof stops !== 'string') return stops;
      this.obstacle = stops;
      return ALWAYS;
    };
    const index: ListIndex = new ListIndex({ sort, fromRight, isFine, probe }, store);
    return index;
  }
}

interface Direction {
  readonly slot: number;
  readonly fromRight: boolean;
  readonly isFine: boolean;
}

const WAYS = [true, false].flatMap((fromRight) => [false, true].map((isFine) => [fromRight, isFine] as const));
