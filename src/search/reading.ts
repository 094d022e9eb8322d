import { spellingOf } from '../derivation/sentence.js';
import type { Grammar } from '../grammar/grammar.js';
import { formatProtonotion, lengthOf, writtenOut } from '../notion/protonotion.js';
import { listOf } from './unify/store.js';
import { isGround, type List } from './unify/term.js';
import type { Branch, Wait } from './branch.js';
import { stemsFor } from './chart/transitions.js';
import type { Option } from './choice.js';
import { Goal, type Expansion } from './goal.js';

/** A terminal whose notion is still partly unknown is taken to be no longer than this. */
const LONGEST_GUESS = 256;
const LAYOUT = /\s*/y;

/** A quoted member, and the goal whose rule has it. */
interface Quoted {
  readonly goal: Goal;
  readonly spelling: string;
}

/** Where the text does not go on as the derivation does. With no goal, the derivation ends too soon. */
export interface Misreading {
  readonly goal: Goal | undefined;
  /** Undefined if the terminal is partly unknown. */
  readonly spelling: string | undefined;
}

/** How far a text has been read. */
interface Progress {
  readonly offset: number;
  /** What has not been matched yet, from left to right: goals that make text, and quoted members. */
  readonly unread: List<Goal | Quoted>;
}

/**
 * Holds a solver to one sentence, by matching terminals as the leftmost part of the derivation becomes known. It
 * shares nothing between branches, as the chart does: it is for a parse that is to be watched.
 */
export class Reading {
  /** No derivation of the text has more terminals; unknown if a terminal can be blank. */
  readonly maxTerminals: number | undefined;
  private progress: Progress;
  private readonly expansions = new Map<Goal, Expansion>();

  constructor(
    private readonly branch: Branch,
    root: Goal,
    readonly text: string,
  ) {
    this.maxTerminals = hasBlankTerminal(branch.program.grammar) ? undefined : text.replace(/\s+/g, '').length;
    this.progress = { offset: this.skipLayout(0), unread: root.silent ? undefined : listOf([root]) };
  }

  get offset(): number {
    return this.progress.offset;
  }

  /** Must hear of every expansion, since the outcome of a goal may be stale. */
  note(goal: Goal, expansion: Expansion): void {
    if (goal.silent) return;
    this.expansions.set(goal, expansion);
    this.branch.store.trail.onUndo(() => this.expansions.delete(goal));
  }

  /** Only the leftmost goal that makes text is worth a choice, as only it can be held against the text. */
  narrow(waits: readonly Wait[]): readonly Wait[] {
    const leftmost = waits.filter(({ goal }) => goal === this.progress.unread?.first);
    return leftmost.length > 0 ? leftmost : waits;
  }

  /** Matches what it can. At a terminal that is partly unknown, it gives the spellings that the text allows. */
  read(): Misreading | Option[] | undefined {
    for (let { unread } = this.progress; unread !== undefined; { unread } = this.progress) {
      const { first, rest } = unread;
      if (!(first instanceof Goal)) {
        if (!this.match(first.spelling, rest)) return first;
        continue;
      }
      const expansion = this.expansions.get(first);
      if (expansion === undefined) return undefined;
      const { production, goals } = expansion;
      if (production.head.rule !== undefined || production.terminals === 0) {
        let site = 0;
        const members = production.members.map((member) =>
          typeof member === 'string' ? { goal: first, spelling: member.trim() } : goals[site++]!,
        );
        const voiced = members.filter((member) => !(member instanceof Goal && member.silent));
        this.move({ unread: listOf(voiced, rest) });
        continue;
      }
      const notion = this.branch.termOf(first);
      if (!isGround(notion)) {
        const options = this.spellings(expansion);
        return options.length > 0 ? options : { goal: first, spelling: undefined };
      }
      const spelling = spellingOf({ kind: 'symbol', notion, declared: production.head.kind === 'declared' });
      if (lengthOf(spelling) > this.text.length || !this.match(writtenOut(spelling), rest))
        return { goal: first, spelling: formatProtonotion(spelling) };
    }
    return this.offset === this.text.length ? undefined : { goal: undefined, spelling: undefined };
  }

  private spellings({ production, values }: Expansion): Option[] {
    const { store } = this.branch;
    const term = [values[0]!];
    const options: Option[] = [];
    let word = '';
    for (const character of /^\S*/.exec(this.text.slice(this.offset, this.offset + LONGEST_GUESS))![0]) {
      for (const { stem, spells } of stemsFor(production, (word += character))) {
        const mark = store.mark();
        if (spells && store.unify(term, stem)) options.push({ kind: 'spelling', term, value: stem, cost: 0 });
        store.undoTo(mark);
      }
    }
    return options;
  }

  private match(spelling: string, unread: Progress['unread']): boolean {
    const { offset } = this.progress;
    if (!this.text.startsWith(spelling, offset)) return false;
    this.move({ offset: this.skipLayout(offset + spelling.length), unread });
    return true;
  }

  private move(change: Partial<Progress>): void {
    const before = this.progress;
    this.progress = { ...before, ...change };
    this.branch.store.trail.onUndo(() => (this.progress = before));
  }

  private skipLayout(from: number): number {
    LAYOUT.lastIndex = from;
    LAYOUT.test(this.text);
    return LAYOUT.lastIndex;
  }
}

function hasBlankTerminal({ rules }: Grammar): boolean {
  return rules.some(({ alternatives }) =>
    alternatives.flat().some((member) => member.kind === 'quoted' && member.spelling.trim() === ''),
  );
}
