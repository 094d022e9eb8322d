import { LETTER } from '../../grammar/spelling.js';
import { codeOf } from '../../meta/productions.js';
import { OutOfReach } from '../../meta/out-of-reach.js';
import { Unknown, keyOf, type Term } from '../unify/term.js';
import type { Branch } from '../branch.js';
import { Goal, NO_LINEAGE } from '../goal.js';
import type { Site } from '../program.js';
import { fresh, type Substitution } from '../template.js';
import { waysOf } from '../ways.js';
import type { State } from './states.js';
import { termAt } from './variant.js';

/** How the text of something may begin. It errs only by allowing too much. */
export interface Beginning {
  /** Code points; `ANY` stands for all. */
  readonly characters: Set<number>;
  empty: boolean;
}

export const ANY = -1;

interface Member extends Beginning {
  readonly site: Site;
  readonly values: Substitution;
  alternatives: (readonly Beginning[])[];
}

/** Longer values are forgotten, which keeps the members few. Past `MOST_MEMBERS`, anything may come. */
const LONGEST_VALUE = 64;
const MOST_MEMBERS = 400;

export const NOTHING: Beginning = { characters: new Set(), empty: true };
const IMPOSSIBLE: Beginning = { characters: new Set(), empty: false };
const ANYTHING: Beginning = { characters: new Set([ANY]), empty: true };

/** FIRST sets, for the members of a two-level grammar with their short values filled in. */
export class Lookahead {
  private readonly members = new Map<string, Member>();
  private readonly rests = new Map<State, Beginning>();
  private unexplored: Member[] = [];

  constructor(private readonly branch: Branch) {}

  /** How the text after a state's next member may begin. */
  after(state: State): Beginning {
    const { members } = state.production;
    if (state.dot + 1 >= members.length) return NOTHING;
    let rest = this.rests.get(state);
    if (rest === undefined) {
      const sequence = members.slice(state.dot + 1).map((member) => this.beginningOf(member, state.values));
      this.explore();
      this.rests.set(state, (rest = { characters: new Set(), empty: false }));
      widen(rest, sequence);
    }
    return rest;
  }

  private beginningOf(site: Site | string, given: Substitution): Beginning {
    if (typeof site === 'string')
      return site.trim() === '' ? NOTHING : { characters: new Set([site.trim().codePointAt(0)!]), empty: false };
    const { store, references } = this.branch;
    if (references.isSilent(site)) return NOTHING;
    const values: Substitution = [];
    for (const slot of site.used) {
      const value = given[slot] === undefined ? [] : store.resolve([given[slot]]);
      const { name, language } = site.production.head.slots[slot]!;
      const [marks] = value;
      const isShort =
        value.length === 1 && typeof marks === 'string' && marks.length <= LONGEST_VALUE && !language.progression;
      values[slot] = isShort ? marks : fresh({ name, language });
    }
    const key = keyOf(termAt(store, { site, values }), new Map());
    if (!this.members.has(key)) {
      if (this.members.size >= MOST_MEMBERS) return ANYTHING;
      const member = { site, values, alternatives: [], characters: new Set<number>(), empty: false };
      this.members.set(key, member);
      this.unexplored.push(member);
    }
    return this.members.get(key)!;
  }

  private explore(): void {
    const mark = this.branch.store.mark();
    for (const member of this.unexplored) {
      try {
        member.alternatives = this.alternativesOf(member);
      } catch (error) {
        if (!(error instanceof OutOfReach)) throw error;
        member.alternatives = [[ANYTHING]];
      }
      this.branch.store.undoTo(mark);
    }
    const deepestFirst = this.unexplored.reverse();
    while (
      deepestFirst.flatMap((member) => member.alternatives.filter((sequence) => widen(member, sequence))).length > 0
    );
    this.unexplored = [];
  }

  private alternativesOf({ site, values }: Member): Beginning[][] {
    const { branch } = this;
    const goal = new Goal(site, values, false, undefined, NO_LINEAGE);
    const mark = branch.store.mark();
    return waysOf(branch, goal).map(({ link, production }) => {
      branch.store.undoTo(mark);
      const taken = branch.meet(goal, link);
      if (taken === undefined) return [IMPOSSIBLE];
      if (production.head.rule !== undefined || production.terminals === 0)
        return production.members.map((member) => this.beginningOf(member, taken));
      return [{ characters: firstMarks(branch.store.resolve([taken[0]!])), empty: false }];
    });
  }
}

/** What a terminal's spelling may begin with: the first mark of its stem, or any that may follow `letter`. */
function firstMarks(stem: Term): Set<number> {
  const [first] = stem;
  if (typeof first === 'string' && first[0] !== LETTER[0]) return new Set([codeOf(first)]);
  if (stem.length === 1 && typeof first === 'string')
    return new Set([codeOf(first), first.codePointAt(LETTER.length) ?? codeOf(first)]);
  return new Set(
    stem.flatMap((item) =>
      item instanceof Unknown
        ? [...item.language.alphabet]
        : [...(typeof item === 'string' ? item : item.mark)].map(codeOf),
    ),
  );
}

/** Adds the beginnings of a sequence, and tells whether any was new. */
function widen(beginning: Beginning, sequence: readonly Beginning[]): boolean {
  const [size, empty] = [beginning.characters.size, beginning.empty];
  const firstSolid = sequence.findIndex((part) => !part.empty);
  for (const part of firstSolid < 0 ? sequence : sequence.slice(0, firstSolid + 1))
    for (const code of part.characters) beginning.characters.add(code);
  beginning.empty ||= firstSolid < 0;
  return beginning.characters.size > size || beginning.empty !== empty;
}
