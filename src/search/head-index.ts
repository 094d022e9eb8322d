import type { Subset } from '../meta/envelope.js';
import { TokenMarks } from '../meta/token-marks.js';
import { anyMarks } from '../meta/languages.js';
import { overlap } from '../meta/overlap.js';
import { codeOf } from '../meta/productions.js';
import { afterMarks, afterRun, State } from '../meta/state.js';
import { Unknown, type Term } from './unify/term.js';
import type { Head } from './program.js';

const NO_TOKENS = new TokenMarks();

/** How far a head has been read: to `offset` in a word, or to `state` in a metanotion. */
interface Reading {
  readonly head: Head;
  readonly item: number;
  readonly offset: number;
  readonly state: Subset | undefined;
}

/** With this few heads left, unification is the cheaper test. With this many, reading over an unknown costs too much. */
const FEW_HEADS = 2;
const MANY_HEADS = 24;

/** How many marks are read before the heads are counted. */
const OPENING = 24;

/** Finds the heads that a term might meet, by one automaton for all heads. It may give too many, and never too few. */
export class HeadIndex {
  private readonly prefixes = new Map<string, Prefix>();
  private readonly numbers: Map<Head, number>;
  private readonly root: Prefix;

  constructor(heads: readonly Head[]) {
    this.numbers = new Map(heads.map((head, number) => [head, number]));
    this.root = this.prefixOf(heads.map((head) => before(head, 0)));
  }

  /** In the grammar's order. */
  candidates(term: Term): readonly Head[] {
    const [first, last] = [term[0], term.at(-1)];
    let prefix: Prefix | undefined = this.root;
    const likely = ({ heads }: Prefix): readonly Head[] =>
      typeof last === 'string' ? heads.filter((head) => endsAlike(head, last)) : heads;
    const opened = typeof first === 'string' ? afterMarks(prefix, openingOf(first)) : prefix;
    if (opened === undefined) return [];
    if (opened.heads.length <= FEW_HEADS) return opened.heads;
    if (opened.heads.length > MANY_HEADS && likely(opened).length <= FEW_HEADS) return likely(opened);
    for (const item of term) {
      if (typeof item === 'string') prefix = afterMarks(prefix, item);
      else if (!(item instanceof Unknown) && item.addends.length === 0)
        prefix = afterRun(prefix, item.mark, item.count);
      else if (prefix.heads.length > MANY_HEADS) return likely(prefix);
      else
        prefix = prefix.over(
          (item instanceof Unknown ? item.language : anyMarks([codeOf(item.mark)], 0)).envelope.start,
        );
      if (prefix === undefined) return [];
    }
    return prefix.ended;
  }

  prefixOf(readings: readonly Reading[]): Prefix {
    const keyOf = ({ head, item, offset, state }: Reading): string =>
      `${this.numbers.get(head)} ${item} ${offset} ${state?.id}`;
    const distinct = new Map(readings.map((reading) => [keyOf(reading), reading]));
    const key = [...distinct.keys()].sort().join();
    if (!this.prefixes.has(key)) this.prefixes.set(key, new Prefix(this, [...distinct.values()]));
    return this.prefixes.get(key)!;
  }
}

/** A state of that automaton. */
class Prefix extends State<Prefix> {
  readonly marks: TokenMarks = NO_TOKENS;
  readonly heads: readonly Head[];
  /** The heads that can end here. */
  readonly ended: readonly Head[];
  readonly accepts: boolean;
  private readonly byLanguage = new Map<Subset, Prefix | undefined>();

  constructor(
    private readonly index: HeadIndex,
    private readonly readings: readonly Reading[],
  ) {
    super();
    const headsOf = (some: readonly Reading[]): Head[] => [...new Set(some.map(({ head }) => head))];
    this.heads = headsOf(readings);
    this.ended = headsOf(readings.flatMap(withSkips).filter(({ head, item }) => item === head.template.length));
    this.accepts = this.ended.length > 0;
  }

  protected move(mark: number): Prefix | undefined {
    return this.after((reading) => readMark(reading, mark));
  }

  /** After any protonotion that `start` accepts. */
  over(start: Subset): Prefix | undefined {
    if (!this.byLanguage.has(start))
      this.byLanguage.set(
        start,
        this.after((reading) => readOver(reading, start)),
      );
    return this.byLanguage.get(start);
  }

  private after(read: (reading: Reading) => Reading[]): Prefix | undefined {
    const readings = this.readings.flatMap(withSkips).flatMap(read);
    return readings.length === 0 ? undefined : this.index.prefixOf(readings);
  }
}

/** Never half of a mark. */
const openingOf = (marks: string): string =>
  marks.slice(0, (marks.codePointAt(OPENING - 1) ?? 0) > 0xffff ? OPENING + 1 : OPENING);

const before = (head: Head, item: number): Reading => ({ head, item, offset: 0, state: undefined });

/** The word or the automaton that a reading is at. Undefined at the end. */
function partAt({ head, item, state }: Reading): string | Subset | undefined {
  const part = head.template[item];
  if (part === undefined || typeof part === 'string') return part;
  return (
    state ?? (typeof part === 'number' ? head.slots[part]!.language : anyMarks([codeOf(part.mark)], 1)).envelope.start
  );
}

/** The reading, and those that follow from it by ending metanotions. */
function withSkips(first: Reading): Reading[] {
  const readings = [first];
  for (const reading of readings) {
    const part = partAt(reading);
    if (typeof part === 'object' && part.accepts) readings.push(before(reading.head, reading.item + 1));
  }
  return readings;
}

function readMark(reading: Reading, mark: number): Reading[] {
  const part = partAt(reading);
  if (typeof part !== 'string') {
    const state = part?.step(mark);
    return state === undefined ? [] : [{ ...reading, state }];
  }
  if (part.codePointAt(reading.offset) !== mark) return [];
  const offset = reading.offset + (mark > 0xffff ? 2 : 1);
  return [offset < part.length ? { ...reading, offset } : before(reading.head, reading.item + 1)];
}

function readOver(first: Reading, start: Subset): Reading[] {
  const reached = start.accepts ? [first] : [];
  const pending: [Reading, Subset][] = [[first, start]];
  const seen = new Set<string>();
  for (const [reading, rest] of pending) {
    const key = `${reading.item} ${reading.offset} ${rest.id}`;
    if (seen.has(key)) continue;
    seen.add(key);
    const part = partAt(reading);
    const goOn = (from: Reading, state: Subset | undefined): void => {
      if (state?.continues) for (const each of withSkips(from)) pending.push([each, state]);
    };
    if (typeof part === 'string') {
      const mark = part.codePointAt(reading.offset)!;
      const [next, state] = [readMark(reading, mark)[0]!, rest.step(mark)];
      if (state?.accepts) reached.push(next);
      goOn(next, state);
    } else if (part !== undefined) {
      const { bothEnd, firstGoesOn, secondGoesOn } = overlap(part, rest);
      const next = before(reading.head, reading.item + 1);
      if (bothEnd) reached.push(next);
      if (firstGoesOn) reached.push({ ...reading, state: firstGoesOn });
      goOn(next, secondGoesOn);
    }
  }
  return reached;
}

function endsAlike({ template }: Head, marks: string): boolean {
  const last = template.at(-1);
  return typeof last === 'string' ? marks.endsWith(last) || last.endsWith(marks) : last !== undefined;
}
