/* The heads that come nearest to a goal which none fits, and what keeps each from fitting. */
import { printHypernotion } from '../grammar/print.js';
import { subtract } from '../notion/count.js';
import type { Hypernotion, Word } from '../notion/hypernotion.js';
import { concatenate, type Run } from '../notion/protonotion.js';
import type { Clause } from '../solve/clause.js';
import { tick } from '../source/meter.js';
import type { Bindings } from '../unify/bindings.js';
import { areEqual, piecesOf } from '../unify/solid.js';
import type { Sort } from '../unify/sort.js';
import type { Store } from '../unify/store.js';
import { Tally, Variable, type Term } from '../unify/term.js';
import { eachUnified, unifies } from './sandbox.js';
import { Snapshot } from './snapshot.js';
import { cite, type Wording } from './wording.js';

/** Why one head does not fit a goal. */
export interface Misfit {
  readonly clause: Clause;
  readonly kind: 'two values' | 'not a protonotion' | 'no head fits';
  /** Such as `X would have to be both “i” and “ii”`. */
  readonly text: string;
  /** Greater for a nearer head. */
  readonly nearness: number;
}

/** One small mark, a token, the middle of a long run, or something unknown. */
type Atom = string | Tally | Variable;

/** Two values that one metanotion of a head would need. */
interface Clash {
  readonly register: number;
  readonly values: readonly Term[];
}

/** So many heads are looked at closely. */
const CANDIDATES = 14;
const MOST_DIVISIONS = 64;
/** A longer goal is not aligned with a head mark by mark. */
const MOST_ATOMS = 240;
/** So many marks at each end of a long run are atoms of their own. */
const FRINGE = 12;

export class HeadComparison {
  private readonly atoms: readonly Atom[];
  private readonly marks: string;

  /** `written` is the goal as the reader sees it. */
  constructor(
    private readonly store: Store,
    private readonly wording: Wording,
    private readonly goal: Term,
    private readonly written: string,
  ) {
    this.atoms = atomsOf(piecesOf(goal), store);
    this.marks = this.atoms.map((atom) => (typeof atom === 'string' ? atom : ' ')).join('');
  }

  /** Nearest first, and one for each rule. */
  nearest(clauses: readonly Clause[]): Misfit[] {
    const heads = new Map(clauses.toReversed().map((clause) => [this.wording.head(clause), clause]));
    heads.delete(undefined);
    return Array.from(heads, ([head, clause]) => ({ clause, likeness: this.likeness(head!) }))
      .reverse()
      .sort((a, b) => b.likeness - a.likeness)
      .slice(0, CANDIDATES)
      .map(({ clause }) => this.misfit(clause))
      .sort((a, b) => b.nearness - a.nearness);
  }

  misfit(clause: Clause): Misfit {
    const head = this.wording.head(clause)!;
    const base = this.likeness(head);
    const twice = this.twoValues(clause);
    if (twice !== undefined) return { clause, kind: 'two values', text: twice, nearness: base + 20 };
    if (this.atoms.length > MOST_ATOMS)
      return { clause, kind: 'no head fits', text: 'no substitution makes the goal of it', nearness: base };
    const { text, share, stranger } = this.parting(clause, head);
    const nearness = base + 8 * share + (share > 0 ? 4 : 0);
    if (stranger === undefined) return { clause, kind: 'no head fits', text, nearness };
    return { clause, kind: 'not a protonotion', text: stranger, nearness: nearness + 4 };
  }

  /** Whether the goal could be an instance of a head, if its metanotions could be anything. */
  hasWordsOf({ parts }: Hypernotion): boolean {
    const words = parts.filter((part) => part.kind === 'word');
    if (words.length === parts.length)
      return unifies(this.store, this.goal, this.store.solid(concatenate(words.flatMap(({ marks }) => marks))));
    let from = 0;
    return words.map(textOf).every((word) => (from = this.marks.indexOf(word, from) + word.length) >= word.length);
  }

  /** Counts the marks of the head's words that stand in the goal in order, against those that do not. */
  private likeness({ parts }: Hypernotion): number {
    let [score, from] = [0, 0];
    for (const part of parts) {
      if (part.kind !== 'word') continue;
      const word = textOf(part);
      const at = this.marks.indexOf(word, from);
      score += at < 0 ? -Math.min(word.length, 3) : 2 * word.length;
      if (at >= 0) from = at + word.length;
    }
    return score;
  }

  /** Does it fit once each occurrence of a metanotion may have a value of its own? */
  private twoValues({ head, slots, sorts }: Clause): string | undefined {
    const { store, wording } = this;
    const repeated = head.args.filter(
      (arg, at): arg is number => head.args.indexOf(arg) < at && typeof arg === 'number',
    );
    if (repeated.length === 0) return undefined;
    const loose = head.args.map((arg) => store.build(arg, [], sorts));
    const clashesNow = (): Clash[] => {
      const snapshot = new Snapshot(store);
      return [...new Set(repeated)].flatMap((register) => {
        const [one, ...others] = loose.flatMap((term, at) => (head.args[at] === register ? snapshot.term(term) : []));
        const other = one!.solid && others.find(({ solid }) => solid && !areEqual(one!.solid!, solid));
        return other === undefined ? [] : { register, values: [one!, other] };
      });
    };
    const divisions = eachUnified(store, this.goal, store.make(head.shape, loose), MOST_DIVISIONS, clashesNow);
    if (divisions.length === 0) return undefined;
    // A division in which the names agree, and only something like a type differs, is the one that was meant.
    const weightOf = (clashes: Clash[]): number =>
      clashes.reduce((sum, { register }) => sum + (isFew(sorts[register]!) ? 2 : 3), 0) || Infinity;
    const [clash] = divisions.reduce((best, each) => (weightOf(each) < weightOf(best) ? each : best));
    if (clash === undefined) return `no one value of ${slots[repeated[0]!]!.name} serves wherever it stands`;
    const slot = slots[clash.register]!;
    const [first, second] = clash.values.map((each) => cite(wording.value(slot, each)));
    const rest = divisions.length > 1 ? ', and no other way to divide the goal fits either' : '';
    return `${slot.name} would have to be both ${first} and ${second}${rest}`;
  }

  /** Where the two part, and what share of the goal agrees; and the value of a metanotion, if that is all that is wrong. */
  private parting(clause: Clause, { parts }: Hypernotion): { text: string; share: number; stranger?: string } {
    const { store, atoms } = this;
    const byPart = parts.map((part): Atom[] => {
      if (part.kind === 'word') return atomsOf(piecesOf(store.solid(part.marks)), store);
      const sort = store.planner.sorts.get(part.metanotion);
      const constant = sort.language!.constant;
      return constant ? atomsOf(piecesOf(store.solid(constant)), store) : [new Variable(sort)];
    });
    const head = byPart.flat();
    const owners = byPart.flatMap((some, part) => some.map(() => part));
    const reached = this.align(head);
    let agreed = reached.findLastIndex((places) => [...places.values()].includes(undefined));
    const front = Math.max(...Array.from(reached[agreed]!, ([place, odd]) => (odd ? 0 : place)));
    // An unknown N may take in the "i" of "is". But the goal gets no further for that, and the head needs all of "is".
    const wordStart = owners.indexOf(owners[agreed] ?? -1);
    if (reached[wordStart]?.has(front) && reached[wordStart].get(front) === undefined) agreed = wordStart;

    const owner = owners[agreed] ?? parts.length;
    const isInside = agreed > 0 && owners[agreed - 1] === owner;
    const needed = [
      isInside ? this.wording.pieces(head.filter((_, at) => at >= agreed && owners[at] === owner)) : '',
      printHypernotion({ kind: 'hypernotion', offset: 0, parts: parts.slice(owner + Number(isInside)) }).trim(),
    ];
    const goal = front === atoms.length ? 'the goal ends' : `the goal has ${this.cited(front, atoms.length)}`;
    const rest = agreed === head.length ? 'the head ends' : `the head needs ${cite(needed.join(' ').trim())}`;
    let text = front === 0 ? 'they part at the first mark' : `after ${this.cited(0, front)} ${goal}, but ${rest}`;
    if (front === atoms.length && agreed === head.length) text = 'no one substitution makes the goal of it';
    const share = front / (atoms.length || 1);
    const odd = reached.at(-1)!.get(atoms.length);
    const part = odd && parts[owners[odd.atom]!];
    if (part?.kind !== 'metanotion' || (clause.rule && head.length === 1)) return { text, share };
    const stranger = `${part.name} would have to be ${this.cited(odd!.from, odd!.to)}, which is not a protonotion of ${part.metanotion}`;
    return { text, share, stranger };
  }

  /** For each beginning of the head, the beginnings of the goal that it can be: as it is, or with one value that is odd. */
  private align(head: readonly Atom[]): Map<number, { atom: number; from: number; to: number } | undefined>[] {
    const { atoms } = this;
    const reached: ReturnType<HeadComparison['align']> = [new Map([[0, undefined]]), ...head.map(() => new Map())];
    reached.forEach((places, atom) => {
      for (const [from, odd] of places) {
        const reach = (next: number, to: number, value = odd): void => {
          if (value === undefined || !reached[next]!.has(to)) reached[next]!.set(to, value);
        };
        const [own, other] = [head[atom], atoms[from]];
        if (own instanceof Variable) {
          for (let to = from; to <= atoms.length; to++) {
            const [next, ahead] = [head[atom + 1], atoms[to]];
            const goesOn = next === undefined ? ahead === undefined : typeof next !== 'string' || next === ahead;
            if ((goesOn || !odd) && this.canBe(own, atoms.slice(from, to))) reach(atom + 1, to);
            else if (goesOn && !odd && to > from && atoms.slice(from, to).every(isKnown))
              reach(atom + 1, to, { atom, from, to });
          }
        } else if (own !== undefined && other !== undefined && isKnown(other) && this.canBe(own, [other]))
          reach(atom + 1, from + 1);
        if (other === undefined || isKnown(other)) continue;
        for (let next = atom; next <= head.length; next++)
          if (this.canBe(other, head.slice(atom, next))) reach(next, from + 1);
      }
    });
    return reached;
  }

  private canBe(atom: Atom, stretch: readonly Atom[]): boolean {
    tick(stretch.length);
    if (typeof atom === 'string') return atom === stretch[0];
    const { sort } = atom;
    if (stretch.some((each) => typeof each === 'string' && !sort.alphabet.has(each.codePointAt(0)!))) return false;
    if (atom instanceof Variable && sort.language && stretch.length > 0 && stretch.every(isKnown))
      return sort.language.contains(concatenate(stretch.map(runOf)));
    return unifies(this.store, atom, this.store.join(stretch));
  }

  /** A stretch of the goal, spaced as the reader sees it if its marks can be told there. */
  private cited(from: number, to: number): string {
    const { written, atoms, wording } = this;
    const [before, own, after] = [atoms.slice(0, from), atoms.slice(from, to), atoms.slice(to)].map((each) =>
      wording.pieces(each),
    ) as [string, string, string];
    const bare = (text: string): string => text.replaceAll(' ', '');
    if (bare(before + own + after) !== bare(written)) return cite(own);
    const places = [...written.matchAll(/[^ ]/g)].map(({ index }) => index);
    return cite(written.slice(places[bare(before).length], places[bare(before + own).length]).trim());
  }
}

const textOf = ({ marks }: Word): string =>
  marks.map((piece) => (typeof piece === 'string' ? piece : piece.mark.repeat(FRINGE))).join('');

const isFew = ({ language, symbols }: Sort): boolean => language?.finite === true && !symbols;

const isKnown = (atom: Atom): boolean => typeof atom === 'string' || atom.solid !== undefined;

const runOf = (atom: Atom): string | Run =>
  typeof atom === 'string' ? atom : { mark: (atom as Tally).mark, count: (atom as Tally).count };

function atomsOf(pieces: Iterable<Atom>, store: Bindings): Atom[] {
  return [...pieces].flatMap((piece): Atom[] => {
    if (typeof piece === 'string') return [...piece];
    if (piece instanceof Variable || piece.sort.symbols) return [piece];
    const { mark, count, addends } = piece;
    if (addends.length > 0) return [piece];
    if (count <= 2 * FRINGE) return Array<string>(Number(count)).fill(mark);
    const fringe = Array<string>(FRINGE).fill(mark);
    return [...fringe, store.tally(mark, subtract(count, 2 * FRINGE)) as Tally, ...fringe];
  });
}
