/*
 * The context-free skeleton of a W-grammar. A nonterminal is a shape: of each value it keeps only which metarules made
 * it, down to the metanotions that can grow. Predicates are left out. So it has at least the sentences of the grammar.
 */
import { stronglyConnected } from '../context-free/components.js';
import type { Hypernotion } from '../notion/hypernotion.js';
import {
  isVague,
  termOf,
  type Link,
  type Meeting,
  type Notion,
  type PackedLink,
  type Procedure,
  type Program,
} from '../solve/program.js';
import { tick } from '../source/meter.js';
import { compare } from '../unify/solutions.js';
import type { Sort } from '../unify/sort.js';
import type { Store } from '../unify/store.js';
import { Compound, Variable, clock, resolve, type Shape, type Term } from '../unify/term.js';
import { isSilent } from '../solve/silence.js';

export class Nonterminal {
  productions: Production[] = [];
  /** The fewest terminals that it makes. */
  least: number = Infinity;
  /** Those that can lead to each other with no other text have the same number here. */
  circle = -1;

  constructor(
    readonly id: number,
    readonly procedure: Procedure,
    /** If it has only the productions of its procedure that make a `%word`: that line. */
    readonly word: Word | undefined,
  ) {}
}

export interface Word {
  readonly hypernotion: Hypernotion;
  /** It has all that the word can be. */
  readonly any: Nonterminal;
}

export interface Production {
  /** Undefined if it only stands for its one part, a word. */
  readonly link: Link | undefined;
  /** One for each call of the link. A predicate has none. */
  readonly parts: readonly (Nonterminal | undefined)[];
}

/** A nonterminal as plain data, for the memo. */
type Packed = readonly [
  shape: Shape,
  word: number,
  least: number | undefined,
  productions: readonly (readonly [link: PackedLink | undefined, parts: readonly (number | undefined)[]])[],
];

/** Beyond these, values are forgotten that could have been kept. That costs time, and no answer. */
const MOST_NONTERMINALS = 6000;
const LONGEST_SHAPE = 240;

export class Skeleton {
  readonly nonterminals: Nonterminal[] = [];
  readonly start: Nonterminal;
  readonly words: Word[] = [];
  private readonly byProcedure = new Map<Procedure, Nonterminal>();
  /** For each nonterminal still to be worked out: the members that have added to the words it holds. */
  private readonly todo = new Map<Nonterminal, readonly string[]>();

  constructor(
    readonly program: Program,
    start: Procedure,
    /** Gives a member a wider shape, for a skeleton that knows less. */
    private readonly widened?: (member: Notion, store: Store) => Notion,
  ) {
    this.start = this.nonterminalOf(start, []);
    for (const hypernotion of program.grammar.words) {
      const call = program.callOf(hypernotion);
      if (call) this.words.push({ hypernotion, any: this.nonterminalOf(call.procedure, []) });
    }
    let isNew = false;
    const packed = program.planner.recall(widened ? 'wide skeleton' : 'skeleton', [start.shape], () => {
      for (const [nonterminal, wrappers] of this.todo) this.define(nonterminal, wrappers);
      measure(this.nonterminals);
      isNew = true;
      return this.nonterminals.map((each) => this.packed(each));
    });
    if (!isNew) this.unpack(packed);
    this.findCircles();
  }

  private packed({ procedure, word, least, productions }: Nonterminal): Packed {
    const pack = ({ link, parts }: Production): Packed[3][0] => [
      link && this.program.packed(link),
      parts.map((part) => part?.id),
    ];
    return [procedure.shape, this.words.indexOf(word!), least < Infinity ? least : undefined, productions.map(pack)];
  }

  private unpack(packed: readonly Packed[]): void {
    const { program, nonterminals } = this;
    for (const [shape, word] of packed.slice(nonterminals.length))
      this.add(program.procedureOf(shape), this.words[word]);
    packed.forEach(([, , least, productions], id) => {
      nonterminals[id]!.least = least ?? Infinity;
      nonterminals[id]!.productions = productions.map(([link, parts]) => ({
        link: link && program.unpacked(link),
        parts: parts.map((part) => nonterminals[part ?? -1]),
      }));
    });
  }

  private nonterminalOf(procedure: Procedure, wrappers: readonly string[]): Nonterminal {
    let nonterminal = this.byProcedure.get(procedure);
    if (nonterminal === undefined) {
      this.byProcedure.set(procedure, (nonterminal = this.add(procedure, undefined)));
      this.todo.set(nonterminal, wrappers);
    }
    return nonterminal;
  }

  private add(procedure: Procedure, word: Word | undefined): Nonterminal {
    const nonterminal = new Nonterminal(this.nonterminals.length, procedure, word);
    this.nonterminals.push(nonterminal);
    return nonterminal;
  }

  private define(nonterminal: Nonterminal, wrappers: readonly string[]): void {
    const { program } = this;
    const { shape } = nonterminal.procedure;
    const words = this.words.filter(({ any }) => program.planner.meets(shape.form, any.procedure.shape.form));
    const asWord = new Map<Word, Nonterminal>();
    const produce = (meeting: Meeting, store: Store): void => {
      const own = termOf({ shape, args: meeting.inputs }, store);
      const isInstance = ({ any }: Word, time = clock.now): boolean =>
        compare(store, own, store.instance(any.procedure.shape), time) === 'same';
      const word = words.find((each) => isInstance(each));
      if (word && !asWord.has(word)) {
        asWord.set(word, this.add(nonterminal.procedure, word));
        nonterminal.productions.push({ link: undefined, parts: [asWord.get(word)] });
      }
      (word ? asWord.get(word)! : nonterminal).productions.push(this.production(meeting, store, nonterminal, wrappers));
    };
    // Which metarule makes a value may decide which phrase a member is, as for the ALGOL 68 Report's UNIT.
    program.meet(shape, (meeting, store) =>
      program.casesOf(meeting, store, ({ sort }) => !sort.cyclic || sort.whole, produce),
    );
  }

  private production(meeting: Meeting, store: Store, caller: Nonterminal, wrappers: readonly string[]): Production {
    const { program } = this;
    const { clause, settled } = meeting;
    const parts: (Nonterminal | undefined)[] = [];
    const members = meeting.members.map((member, at): Notion => {
      const plain = program.narrowed(member, caller.procedure.shape);
      if (settled[at] || isSilent(program.procedureOf(isVague(member.shape) ? plain.shape : member.shape), program)) {
        parts.push(undefined);
        return plain;
      }
      const site = `${clause.rule!.index} ${clause.alternative} ${at}`;
      const holdsWords = member.args.some(
        (arg, slot) => member.shape.sorts[slot]!.wide && resolve(arg) instanceof Compound,
      );
      let notion = this.kept(member, store, true);
      const grows = holdsWords && weightOf(notion.shape) > weightOf(caller.procedure.shape);
      // A member that adds to a word, and is reached again, would do so for ever.
      if ((grows && wrappers.includes(site)) || weightOf(notion.shape) > LONGEST_SHAPE)
        notion = this.kept(member, store, false);
      if (this.nonterminals.length > MOST_NONTERMINALS) notion = member;
      notion = this.widened?.(notion, store) ?? notion;
      const procedure = program.procedureOf(notion.shape);
      parts.push(this.nonterminalOf(procedure, !holdsWords ? [] : grows ? [...wrappers, site] : wrappers));
      return notion;
    });
    return { link: program.link({ ...meeting, members }, store), parts };
  }

  /** A member with as much of its values in its shape as the skeleton keeps. */
  private kept(member: Notion, store: Store, keepsWords: boolean): Notion {
    return this.program.spliced(member, (sort: Sort, value: Term) => {
      if (sort.wide) return keepsWords ? value : undefined;
      if (sort.cyclic || sort.mark !== undefined || sort.symbols) return undefined;
      const [only, other] = sort.alternatives;
      if (value instanceof Variable || other !== undefined) return value;
      // The slots of the metarule tell which parts can grow.
      const mark = store.mark();
      const parts = store.instance(this.program.planner.shapes.of(only!));
      const fits = store.unify(parts, value);
      if (store.takeWaiting().length === 0 && fits) return parts instanceof Compound ? parts : value;
      store.undoTo(mark);
      return value;
    });
  }

  private findCircles(): void {
    const alone = this.nonterminals.map(({ productions }) =>
      productions.flatMap((production) => partsOf(production).filter((part) => part.least === leastOf(production))),
    );
    stronglyConnected(alone.map((parts) => parts.map(({ id }) => id))).forEach((members, circle) => {
      for (const id of members) this.nonterminals[id]!.circle = circle;
    });
  }
}

const weightOf = ({ size, sorts }: Shape): number => size + sorts.length;

/** Finds the fewest terminals of each nonterminal, and drops the productions that make no sentence. */
export function measure(nonterminals: readonly Nonterminal[]): void {
  const callees = nonterminals.map(({ productions }) => productions.flatMap(partsOf).map(({ id }) => id));
  for (const members of stronglyConnected(callees)) {
    for (let changed = true; changed;) {
      changed = false;
      for (const nonterminal of members.map((id) => nonterminals[id]!)) {
        tick(nonterminal.productions.length);
        const least = nonterminal.productions.reduce((least, each) => Math.min(least, leastOf(each)), Infinity);
        changed ||= least < nonterminal.least;
        nonterminal.least = least;
      }
    }
  }
  for (const each of nonterminals) each.productions = each.productions.filter((one) => leastOf(one) < Infinity);
}

export const partsOf = ({ parts }: Production): Nonterminal[] => parts.filter((part) => part !== undefined);

export function leastOf({ link, parts }: Production): number {
  const least = parts.reduce((sum, part) => sum + (part?.least ?? 0), link?.clause.terminals ?? 0);
  return parts.some((part) => part?.least === Infinity) ? Infinity : Math.min(least, 2 ** 52);
}

const skeletons = new WeakMap<Procedure, Skeleton>();

export function skeletonOf(program: Program, start: Procedure): Skeleton {
  if (!skeletons.has(start)) skeletons.set(start, new Skeleton(program, start));
  return skeletons.get(start)!;
}
