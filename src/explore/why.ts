/* Why a search has no answer: its blind alleys, which `--why` prints and the playground draws. */
import type { Search } from '../solve/search.js';
import { printable } from '../source/printable.js';
import { shortened } from '../source/shortened.js';
import { guidesOf } from './guides.js';
import type { Instance } from './instance.js';
import type { Row } from './rows.js';
import type { Quest } from './run.js';
import type { Scene } from './scene.js';
import { Session, type Pausable } from './session.js';
import { counted } from './wording.js';

export const MARKS: Readonly<Record<Row['status'], string>> = {
  open: '○',
  waiting: '◌',
  begun: '•',
  derived: '✓',
  vanished: '✓',
  'blind alley': '✗',
  'cut-off': '✂',
};

export interface Why {
  /** Sentences about the whole search, to go before the alleys and after them. */
  readonly opening: readonly string[];
  readonly alleys: readonly ToldAlley[];
  readonly closing: readonly string[];
}

export interface ToldAlley {
  readonly sentence: string;
  readonly details: readonly string[];
  /** The derivation that led into it, in preorder. */
  readonly way: readonly Waypoint[];
}

export interface Waypoint {
  readonly depth: number;
  /** Undefined for a row that stands for many. */
  readonly status?: Row['status'];
  readonly text: string;
  /** The name of the rule that was applied to it, and the substitution. */
  readonly rule?: string;
  readonly values?: Instance['substitution'];
}

type Ended = Pick<Search, 'steps' | 'exhausted' | 'rejection'>;

const MOST_ALLEYS = 3;
/** How many of the levels above a blind alley are shown. */
const LEVELS = 8;
/** Watching a search is slower than making it, so a long one is watched for only so many milliseconds. */
const PATIENCE = 3000;

/** Explains a search that has just been made. Undefined if time or memory is too short to say anything. */
export function whyOf(quest: Quest, search: Ended, millisecondsLeft: number, width: number): Why | undefined {
  const { session, isWhole } = watchAgain(quest, search, millisecondsLeft);
  if (!isWhole && isRejected(search)) return undefined;
  const why = finished(alleysOf(session, width));
  const part = isWhole ? [] : [`Only the first ${session.solverSteps} steps were looked at.`];
  return { ...why, opening: [...part, ...why.opening] };
}

/** Repeats a search in a session, for as long as can be spared. */
export function watchAgain(
  quest: Quest,
  search: Ended,
  millisecondsLeft: number,
): { session: Session; isWhole: boolean } {
  const session = new Session(quest);
  const watching = retell(session, search);
  // The first part of a parse says nothing of why it fails, so that gets what time there is.
  const spared = isRejected(search) ? millisecondsLeft * 0.8 : Math.min(PATIENCE, millisecondsLeft / 2);
  const deadline = Date.now() + spared;
  let next = watching.next();
  while (!next.done && Date.now() < deadline) next = watching.next();
  return { session, isWhole: next.value === true };
}

function isRejected({ exhausted, rejection }: Ended): boolean {
  return exhausted && rejection !== undefined;
}

/** Does work without its pauses. */
export function finished<T>(work: Pausable<T>): T {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}

/** Repeats a search as far as it has gone. False if memory ran short. */
export function retell(session: Session, { steps, exhausted, rejection }: Ended): Pausable<boolean> {
  if (exhausted && rejection) return session.runToBlame(rejection);
  const last = exhausted ? Infinity : steps;
  return session.runUntil(({ kind }) => session.solverSteps + Number(kind === 'answer') > last);
}

/** The blind alleys of a search that got furthest, or the one that rejects a text. */
export function* alleysOf(session: Session, width: number): Pausable<Why> {
  const { furthest, counts, guilty } = session.courses[0]!;
  // A syntax error ends a parse before its first step.
  const blamed = guilty ?? (session.text !== undefined && furthest[0]?.place.step === 0 ? furthest[0] : undefined);
  if (blamed !== undefined) {
    yield* session.reach(blamed.place);
    return { opening: [], alleys: [alleyOf(session.scene({ folds: {}, fold: 'aside' }), width)], closing: [] };
  }
  const scenes = new Map<number, Scene>();
  for (const { place } of furthest.toSorted((a, b) => a.place.step - b.place.step)) {
    yield* session.reach(place);
    scenes.set(place.step, session.scene({ folds: {}, fold: 'aside' }));
  }
  const distinct = new Map<string, Scene>();
  for (const { place, happening } of furthest) {
    const scene = scenes.get(place.step)!;
    if (happening.secondary && !scene.foreseen && distinct.size > 0) continue;
    if (distinct.size < MOST_ALLEYS && !distinct.has(scene.told)) distinct.set(scene.told, scene);
  }

  const [count, cutOffs] = [counts['blind alley'], counts['cut-off']];
  const met = `The search met ${count === 0 ? 'no blind alley' : counted(count, 'blind alley')}.`;
  const which = distinct.size === 1 ? 'This one' : `These ${distinct.size}`;
  const left = `It also made ${counted(cutOffs, 'cut-off')}, where it left a branch for a later round.`;
  return {
    opening: [count > distinct.size ? `${met} ${which} got furthest.` : met],
    alleys: Array.from(distinct.values(), (scene) => alleyOf(scene, width)),
    closing: cutOffs > 0 ? [left] : [],
  };
}

function alleyOf({ rows, focus, told, reason }: Scene, width: number): ToldAlley {
  const hidden = Math.max(0, rows[focus]!.depth - LEVELS);
  const from = rows.findLastIndex(({ depth }, at) => at <= focus && depth <= hidden);
  const after = rows.findIndex(({ depth }, at) => at > focus && depth <= hidden);
  const way = rows
    .slice(from, after < 0 ? rows.length : after)
    .map((row) => waypointOf(row, Math.max(0, row.depth - hidden), width));
  if (hidden > 0) way.unshift(waypointOf(rows[0]!, 0, width), { depth: 0, text: '⋮' });
  const { summary, details } = reason!();
  return { sentence: `Blind alley at “${shortened(told, width)}”: ${summary}.`, details, way };
}

function waypointOf(row: Row, depth: number, width: number): Waypoint {
  if (row.kind === 'elision') return { depth, text: `⋮ ${row.text()}` };
  const notion = { depth, status: row.status, text: shortened(row.text(), width) };
  const instance = row.folded === false ? row.instance?.() : undefined;
  if (instance === undefined) return notion;
  const values = instance.substitution
    .filter(({ name, value }) => name !== value)
    .map(({ name, value }) => ({ name, value: shortened(value, Math.ceil(width / 4)) }));
  return { ...notion, rule: instance.name, values };
}

/** The same as text that is safe for a terminal. */
export function whyLines({ opening, alleys, closing }: Why): string[] {
  const paragraphs = [opening, ...alleys.map(alleyLines), closing].filter((lines) => lines.length > 0);
  return paragraphs.flatMap((lines, at) => (at === 0 ? lines : ['', ...lines])).map(printable);
}

function alleyLines({ sentence, details, way }: ToldAlley): string[] {
  const lines = guidesOf(way).map((guide, at) => guide + describe(way[at]!));
  return [...lines, sentence, ...details.map((detail) => `  ${detail}`)];
}

function describe({ status, text, rule, values = [] }: Waypoint): string {
  const notion = status ? `${MARKS[status]} ${text}` : text;
  if (rule === undefined) return notion;
  return `${notion}  [${rule}]  ${values.map(({ name, value }) => `${name} = ${value}`).join(', ')}`.trimEnd();
}
