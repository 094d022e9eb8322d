/*
 * The lemma that a predicate walks a list from one end, and passes over most of it. Every symbol table is of this kind.
 * It is proved for each piece of the list by a probe, whatever the rules look like, and an index then jumps.
 */
import type { Goal, LemmaProof, Move, Writer } from '../solve/goal.js';
import type { Procedure, Program } from '../solve/program.js';
import { profiler } from '../solve/profile.js';
import type { Lemma, Shortcut, Stepper } from '../solve/stepper.js';
import { keyed, type Keyed } from '../unify/keyed.js';
import { isName } from '../unify/kinds.js';
import { ALWAYS, ListIndex, type Stop } from '../unify/list-index.js';
import type { Sort } from '../unify/sort.js';
import { Compound, Variable, resolve, type Term } from '../unify/term.js';
import type { Comparisons } from './comparison.js';
import { Probe, type Obstacle } from './probe.js';
import { Unfolder } from './unfolder.js';
import { WalkWriter } from './walk/writer.js';

/** So many goals of one procedure, within so many above a goal, are a walk. */
const [ROUNDS, ABOVE] = [3, 16];
/** So many pieces show which way a walk goes. A list with fewer is left to the rules. */
const SAMPLE = 8;
/** Finding that costs about as much as one step of a walk for so many clauses of the grammar. */
const CLAUSES_A_STEP = 8;

/** A walk of so many steps is worth a note in a profile. */
const FAR = 50;

const REASONS: Record<Obstacle | 'keyless' | 'seamless', string> = {
  seamless: 'the list is one long word, or is taken apart where it was not put together',
  keyless: 'what it looks for is not yet known when it is asked',
  ends: 'it can end at an element, whatever the name that it looks for',
  more: 'at each element it does more than to compare names and ask the same of the rest',
  long: 'its rules take too many steps over one element; if they compare names, that is not seen to be a comparison',
};

export class Lookups implements Lemma {
  readonly name = 'look-up';

  constructor(
    private readonly program: Program,
    private readonly comparisons: Comparisons,
  ) {
    comparisons.write = (goal, writer) => WalkWriter.of(writer, program, comparisons).stepOfComparison(goal);
  }

  shortcutFor(procedure: Procedure): Shortcut | undefined {
    const isLong = (sort: Sort): boolean => sort.language?.longest === Infinity && !sort.mark && !isName(sort);
    const lists = procedure.shape.sorts.flatMap((sort, slot) => (isLong(sort) ? slot : []));
    return lists.length > 0 ? new Lookup(this.program, this.comparisons, procedure, lists) : undefined;
  }
}

/** The goals of one procedure, in one search. */
class Lookup implements Shortcut {
  readonly isTest = false;
  /** Why the rules were last found not to pass over a piece. */
  private obstacle: keyof typeof REASONS = 'seamless';
  private walk: Direction | undefined;
  private readonly indexes = new Map<string, ListIndex>();
  private unfolder: Unfolder | undefined;
  /** The steps that walks have taken, and after how many the next try is made. */
  private walked = 0;
  private patience: number;
  /** For a profile: how many steps of its walk have led to a goal. */
  private readonly lengths = new WeakMap<Goal, number>();

  constructor(
    private readonly program: Program,
    private readonly comparisons: Comparisons,
    private readonly procedure: Procedure,
    private readonly lists: readonly number[],
  ) {
    this.patience = program.clauses.length / CLAUSES_A_STEP;
  }

  waysOf(goal: Goal, stepper: Stepper): Move[] | undefined {
    const walk = goal.phrase ? undefined : (this.walk ??= this.directionOf(goal, stepper));
    const trimmed = walk && this.trimmed(goal, walk, stepper);
    if (!walk || !trimmed) {
      if (profiler() && !goal.phrase) this.note(goal);
      return undefined;
    }
    const take: Move['take'] = (tasks) => {
      const rest = goal.with(goal.args.with(walk.slot, trimmed));
      rest.plain = true;
      stepper.record(goal, { kind: 'lemma', lemma: 'look-up', rest, write: this.write });
      return tasks.push(rest) > 0;
    };
    return [{ name: 'look-up', take }];
  }

  private trimmed(goal: Goal, walk: Direction, stepper: Stepper): Term | undefined {
    const list = stepper.store.solidOf(goal.args[walk.slot]!) ?? resolve(goal.args[walk.slot]!);
    if (!(list instanceof Compound) || (list.solid && list.size < SAMPLE)) return undefined;
    const sought = this.soughtBy(goal, walk, stepper);
    return this.indexOf(walk, sought, stepper).trimmed(list, sought.keys);
  }

  private note(goal: Goal): void {
    const length = (this.lengths.get(roundsBefore(goal, 1)!) ?? 0) + 1;
    this.lengths.set(goal, length);
    if (length >= FAR && this.walked >= this.program.clauses.length / CLAUSES_A_STEP)
      profiler()!.note(goal.call.link.clause.rule, `this walk along a list has no index: ${REASONS[this.obstacle]}`);
  }

  private readonly write: LemmaProof['write'] = (goal, writer, isInner) => {
    const [walk, sought] = [this.walk!, this.soughtBy(goal, this.walk!, writer)];
    const index = this.indexOf(walk, sought, writer);
    return WalkWriter.of(writer, this.program, this.comparisons).stepOf(goal, walk.slot, sought, index, isInner);
  };

  private indexOf(walk: Direction, sought: Keyed, stepper: Stepper | Writer): ListIndex {
    if (!this.indexes.has(sought.outline)) this.indexes.set(sought.outline, this.indexFor(walk, sought, stepper));
    return this.indexes.get(sought.outline)!;
  }

  /** The way of cutting a list by which most of it is passed over. Most goals never walk far, and are spared this. */
  private directionOf(goal: Goal, stepper: Stepper): Direction | undefined {
    const earlier = roundsBefore(goal, ROUNDS);
    if (earlier === undefined || ++this.walked < this.patience) return undefined;
    this.patience = 2 * this.walked;

    let [best, most]: [Direction | undefined, number] = [undefined, 1];
    for (const slot of this.lists) {
      if (goal.shape.sorts[slot]!.wide || resolve(goal.args[slot]!) === resolve(earlier.args[slot]!)) continue;
      for (const [fromRight, isFine] of WAYS) {
        const direction = { slot, fromRight, isFine };
        const index = this.indexFor(direction, this.soughtBy(earlier, direction, stepper), stepper);
        const pieces = index.nearest(earlier.args[slot]!, SAMPLE);
        let score = 0;
        for (const piece of pieces.length < SAMPLE ? [] : pieces) {
          if (!index.isPiece(piece.shape) || index.stopsOf(piece) === ALWAYS) break;
          // If the rules go through a block piece by piece, so should the index: a block may be too long to probe.
          score += index.isList(piece) ? 1 : 2;
        }
        if (score > most) [best, most] = [direction, score];
      }
    }
    return best;
  }

  private soughtBy({ args, shape }: Goal, { slot }: Direction, { store }: Stepper | Writer): Keyed {
    return keyed(args.toSpliced(slot, 1), shape.sorts.toSpliced(slot, 1), store);
  }

  private indexFor({ slot, fromRight, isFine }: Direction, sought: Keyed, { store }: Stepper | Writer): ListIndex {
    const { shape } = this.procedure;
    const { args, keys } = sought.general();
    const [sort, unfolder] = [shape.sorts[slot]!, (this.unfolder ??= new Unfolder(this.program, [this.comparisons]))];
    const rest = new Variable(sort.plus);
    const prober = new Probe(unfolder, this.comparisons, { shape, args: args.toSpliced(slot, 0, rest) }, rest, keys);
    const probe = (piece: Term, names: readonly Variable[]): readonly Stop[] => {
      const stops = prober.stopsOf({ shape, args: args.toSpliced(slot, 0, index.withPiece(rest, piece)) }, names);
      if (typeof stops !== 'string') return stops;
      // A probe from the wrong end always takes the rest apart, so any other obstacle tells the user more.
      const obstacle = keys.length === 0 && stops === 'ends' ? 'keyless' : stops;
      if (obstacle !== 'more' || this.obstacle === 'seamless') this.obstacle = obstacle;
      return ALWAYS;
    };
    const index: ListIndex = new ListIndex({ sort, fromRight, isFine, probe }, store);
    return index;
  }
}

/** The goal of the same procedure that lies so many rounds above this one, if it is not far. */
function roundsBefore({ parent, procedure }: Goal, rounds: number): Goal | undefined {
  for (let [above, left] = [parent, ABOVE]; above && !above.phrase && left-- > 0; above = above.parent)
    if (above.procedure === procedure && --rounds === 0) return above;
  return undefined;
}

interface Direction {
  readonly slot: number;
  readonly fromRight: boolean;
  readonly isFine: boolean;
}

const WAYS = [true, false].flatMap((fromRight) => [false, true].map((isFine) => [fromRight, isFine] as const));
