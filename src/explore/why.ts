import type { Search } from '../solve/search.js';
import { printable } from '../source/printable.js';
import { shortened } from '../source/shortened.js';
import { guidesOf } from './guides.js';
import type { Row } from './rows.js';
import type { Scene } from './scene.js';
import type { Session, Work } from './session.js';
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

const MOST_ALLEYS = 3;
/** How many of the levels above a blind alley are shown. */
const LEVELS = 8;

/** Repeats a search as far as it has gone. False if memory ran short. */
export function retell(
  session: Session,
  { steps, exhausted, rejection }: Pick<Search, 'steps' | 'exhausted' | 'rejection'>,
): Work<boolean> {
  if (exhausted && rejection) return session.runToBlame(rejection);
  const last = exhausted ? Infinity : steps;
  return session.runUntil(({ kind }) => session.solverSteps + Number(kind === 'answer') > last);
}

/** The blind alleys of a search that got furthest, each with the derivation that led into it. Safe for a terminal. */
export function* whyLines(session: Session, width: number): Work<string[]> {
  const { furthest, counts, guilty } = session.courses[0]!;
  // A syntax error ends a parse before its first step.
  const blamed = guilty ?? (session.text !== undefined && furthest[0]?.place.step === 0 ? furthest[0] : undefined);
  if (blamed !== undefined) {
    yield* session.reach(blamed.place);
    return alleyLines(session.scene({ folds: {}, fold: 'aside' }), width).map(printable);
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

  const alleys = counts['blind alley'];
  const which = distinct.size === 1 ? 'This one' : `These ${distinct.size}`;
  const lines = [`The search met ${alleys === 0 ? 'no blind alley' : counted(alleys, 'blind alley')}.`];
  if (alleys > distinct.size) lines[0] += ` ${which} got furthest.`;
  for (const scene of distinct.values()) lines.push('', ...alleyLines(scene, width));
  if (counts['cut-off'] > 0)
    lines.push('', `It also made ${counted(counts['cut-off'], 'cut-off')}, where it left a branch for a later round.`);
  return lines.map(printable);
}

function alleyLines({ rows, focus, told, reason }: Scene, width: number): string[] {
  const hidden = Math.max(0, rows[focus]!.depth - LEVELS);
  const from = rows.findLastIndex(({ depth }, at) => at <= focus && depth <= hidden);
  const after = rows.findIndex(({ depth }, at) => at > focus && depth <= hidden);
  const to = after < 0 ? rows.length : after;
  const lines = guidesOf(rows, from, to, hidden).map((guide, at) => guide + describe(rows[from + at]!, width));
  if (hidden > 0) lines.unshift(describe(rows[0]!, width), '⋮');
  const { summary, details } = reason!();
  return [
    ...lines,
    `Blind alley at “${shortened(told, width)}”: ${summary}.`,
    ...details.map((detail) => `  ${detail}`),
  ];
}

function describe(row: Row, width: number): string {
  if (row.kind === 'elision') return `⋮ ${row.text()}`;
  const notion = `${MARKS[row.status]} ${shortened(row.text(), width)}`;
  const instance = row.folded === false ? row.instance?.() : undefined;
  if (instance === undefined) return notion;
  const values = instance.substitution
    .filter(({ name, value }) => name !== value)
    .map(({ name, value }) => `${name} = ${shortened(value, Math.ceil(width / 4))}`);
  return `${notion}  [${instance.name}]  ${values.join(', ')}`.trimEnd();
}
