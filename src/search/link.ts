import { OutOfReach } from '../meta/out-of-reach.js';
import { align } from './unify/alignment.js';
import { entails } from './unify/entailment.js';
import { Store } from './unify/store.js';
import { Unknown, type Term } from './unify/term.js';
import { Counting } from './counting.js';
import type { Head, Site } from './program.js';
import { holding, instantiate, openTerm, type Substitution, type Template } from './template.js';

/** A part of a member that must equal a part of a head. */
interface Pair {
  readonly member: Template;
  readonly head: Template;
  /** Set if the head's part is one slot, and every value of the member's part belongs to its language. */
  readonly passes: number | undefined;
  readonly counts: Counting | undefined;
}

/** Studying a link costs as much as many uses of it. */
const USES_BEFORE_STUDY = 12;

/**
 * Unifies the instances of one member with one head. Once it is in steady use it works out, for all instances at
 * once, which part of the member meets which part of the head. Values then pass from slot to slot unread.
 */
export class Link {
  private pairs: readonly Pair[] | undefined;
  private uses = 0;

  constructor(
    readonly site: Site,
    readonly head: Head,
  ) {
    this.pairs = [{ member: site.template, head: head.template, passes: undefined, counts: undefined }];
  }

  /** False if no instance of the member is an instance of the head. */
  get possible(): boolean {
    if (this.uses < USES_BEFORE_STUDY) this.study();
    return this.pairs !== undefined;
  }

  /** What the link comes to, if it only counts. */
  get countings(): Counting[] | undefined {
    const pairs = this.possible && this.head.nonEmpty === undefined ? this.pairs : undefined;
    const all = pairs?.filter(({ member, head }) => member.length + head.length > 0).map(({ counts }) => counts);
    return all?.every((counts) => counts !== undefined) ? all : undefined;
  }

  /** `given` are the values in the member's rule; `taken` receives those of the head's. */
  unify(store: Store, given: Substitution, taken: Substitution): boolean {
    if (this.uses < USES_BEFORE_STUDY && ++this.uses === USES_BEFORE_STUDY) this.study();
    if (this.pairs === undefined) return false;
    const { slots } = this.site.production.head;
    for (const pair of this.pairs) {
      if (pair.counts !== undefined) {
        if (!pair.counts.unify(store, given, taken)) return false;
      } else if (pair.passes !== undefined && taken[pair.passes] === undefined) {
        taken[pair.passes] = holding(this.head.slots[pair.passes]!, instantiate(pair.member, slots, given));
      } else {
        const [left, right] = [instantiate(pair.member, slots, given), instantiate(pair.head, this.head.slots, taken)];
        if (!areMarks(left) || !areMarks(right)) store.equate(left, right);
        else if (left[0] !== right[0]) return false;
      }
    }
    const { nonEmpty, template } = this.head;
    if (nonEmpty !== undefined)
      store.equate([new Unknown('', nonEmpty)], instantiate(template, this.head.slots, taken));
    return store.propagate();
  }

  private study(): void {
    this.uses = USES_BEFORE_STUDY;
    try {
      this.pairs = pairsOf(this.site, this.head);
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
    }
  }
}

const areMarks = (term: Term): boolean => term.length === 1 && typeof term[0] === 'string';

function pairsOf(site: Site, head: Head): Pair[] | undefined {
  const { slots } = site.production.head;
  const [own, theirs]: [Unknown[], Unknown[]] = [[], []];
  const pending: (readonly [Term, Term])[] = [
    [openTerm(site.template, slots, own), openTerm(head.template, head.slots, theirs)],
  ];
  const templateOf = (term: Term, unknowns: Unknown[]): Template =>
    term.map((item) => (item instanceof Unknown ? unknowns.indexOf(item) : item));
  const pairs: Pair[] = [];
  for (const [left, right] of pending) {
    if (left.length + right.length > 2 && left.length > 0 && right.length > 0) {
      const alignment = align(left, right);
      if (alignment === undefined) return undefined;
      if ('pieces' in alignment) {
        for (const piece of alignment.pieces) pending.push(piece);
        continue;
      }
    }
    if (areMarks(left) && left[0] === right[0] && areMarks(right)) continue;
    const [member, part] = [templateOf(left, own), templateOf(right, theirs)];
    const language = right.length === 1 && right[0] instanceof Unknown ? right[0].language : undefined;
    const passes = language !== undefined && language.progression === undefined && entails(left, language);
    pairs.push({
      member,
      head: part,
      passes: passes ? (part[0] as number) : undefined,
      counts: Counting.of(member, slots, part, head.slots),
    });
  }

  const store = new Store();
  const [given, taken]: [Substitution, Substitution] = [[], []];
  for (const pair of pairs)
    store.equate(instantiate(pair.member, slots, given), instantiate(pair.head, head.slots, taken));
  if (!store.propagate()) return undefined;
  // Slots get their values from the simplest pairs, and the others use them.
  const unknowns = (pair: Pair): number => pair.head.filter((item) => typeof item === 'number').length;
  return pairs.sort((a, b) => unknowns(a) - unknowns(b));
}
