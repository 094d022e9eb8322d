import { ruleName } from '../../grammar/names.js';
import { LETTER } from '../../grammar/spelling.js';
import { diagnose } from '../../source/diagnostic.js';
import { shortened } from '../../source/shortened.js';
import type { Source } from '../../source/source.js';
import { describeGoal } from '../describe.js';
import type { Rejection } from '../../solve/search.js';
import type { Chart } from './chart.js';
import type { Pausable } from './conditions.js';
import type { State } from './states.js';
import type { Transitions } from './transitions.js';
import type { Instance } from './variant.js';

const WIDTH = 120;
const MOST_LISTED = 12;
const THE_END = 'the end of the text';

/** Why a chart that has stopped has found no reading whose conditions hold. */
export function* rejectionOf(chart: Chart, transitions: Transitions, input: Source): Pausable<Rejection> {
  const { text } = input;
  const atEnd = chart.position === text.length;
  const blindAlley = (condition: Instance, origin: number): Rejection => {
    const { branch } = transitions;
    const notion = shortened(describeGoal(branch, condition), WIDTH);
    const { rule: asker } = condition.site.production.head;
    const rule = asker === undefined ? 'the query' : ruleName(branch.program.grammar, asker);
    const by = asker === undefined ? rule : asker.label === undefined ? `the rule at ${rule}` : `rule ${rule}`;
    const message = `blind alley: “${notion}” does not hold; ${by} asks for it`;
    return {
      ...diagnose(input, placeOf(condition, chart, transitions) ?? origin, message),
      expected: [],
      blindAlley: { notion, rule },
    };
  };

  const [unmet] = atEnd ? chart.readings.flatMap(({ reply }) => reply.proviso.conditions) : [];
  if (unmet !== undefined) return blindAlley(unmet, 0);
  // If the rule could not have ended here anyway, its predicate is not what is wrong.
  const failure = chart.failures.find(
    ({ afterText, visit }) => afterText && visit.mayPrecede(chart.character, chart.lookahead),
  );
  if (failure !== undefined) return blindAlley(failure.condition, failure.origin);

  yield* chart.reconsider();
  const spellings = new Set<string>();
  for (const state of new Set(chart.expecting))
    for (const spelling of yield* spellingsOf(state, transitions)) spellings.add(spelling);
  const expected = [...spellings].sort();
  const mayEnd = !atEnd && chart.readings.length > 0;
  const [anyFailure] = chart.failures;
  if (expected.length === 0 && !mayEnd && anyFailure !== undefined)
    return blindAlley(anyFailure.condition, anyFailure.origin);
  const found = atEnd
    ? 'the text ends too soon'
    : `unexpected ${JSON.stringify(String.fromCodePoint(chart.character))}`;
  const options = [...listed(expected), ...(mayEnd ? [THE_END] : [])];
  const message =
    options.length > 0
      ? `${found}; expected ${alternatives(options)}`
      : `${atEnd ? 'the text cannot end here' : found}; no rule goes on from here`;
  return { ...diagnose(input, atEnd ? text.trimEnd().length : chart.position, message), expected };
}

/** Where a predicate that had to wait was first asked for. */
function placeOf(condition: Instance, chart: Chart, { asked, branch: { store } }: Transitions): number | undefined {
  for (const [state, origin] of chart.askedAt) {
    for (const earlier of asked.get(state) ?? []) {
      const mark = store.mark();
      const same =
        earlier.site === condition.site &&
        earlier.site.used.every((slot) => store.unify([earlier.values[slot]!], [condition.values[slot]!]));
      store.undoTo(mark);
      if (same) return origin;
    }
  }
  return undefined;
}

/** For a terminal with unknowns: the single marks that spell it, or begin to. */
function* spellingsOf(state: State, transitions: Transitions): Pausable<string[]> {
  if (typeof state.next === 'string') return [state.next];
  const spellings: string[] = [];
  for (const code of state.production.head.slots[0]!.language.alphabet) {
    const mark = String.fromCodePoint(code);
    const outcome = yield* transitions.spell(state, mark);
    if (outcome !== null) spellings.push(outcome.states.length > 0 ? mark : `${mark}…`);
  }
  return spellings.filter((spelling) => spelling !== `${LETTER[0]}…` || spellings.length === 1);
}

/** Quoted, with neighbouring characters as a range, and cut short if there are still many. */
function listed(spellings: readonly string[]): string[] {
  const follows = (at: number): boolean =>
    spellings[at]?.length === 1 &&
    spellings[at - 1] === String.fromCharCode(spellings[at].charCodeAt(0) - 1) &&
    /[\p{L}\d]/u.test(spellings[at - 1]!);
  const parts: string[] = [];
  for (let first = 0, last = 0; first < spellings.length; first = ++last) {
    while (follows(last + 1)) last++;
    const quoted = spellings.slice(first, last + 1).map((spelling) => JSON.stringify(spelling));
    parts.push(...(quoted.length > 3 ? [`${quoted[0]} to ${quoted.at(-1)}`] : quoted));
  }
  return parts.length > MOST_LISTED
    ? [...parts.slice(0, MOST_LISTED - 1), `${parts.length - MOST_LISTED + 1} more`]
    : parts;
}

function alternatives(options: readonly string[]): string {
  return options.length === 1 ? options[0]! : `${options.slice(0, -1).join(', ')} or ${options.at(-1)}`;
}
