/* A fault in the words of the rules. */
import type { Grammar } from '../grammar/grammar.js';
import { lineName, ruleName } from '../grammar/names.js';
import { rejectionAt } from '../parse/rejection.js';
import { describeGoal } from '../solve/describe.js';
import { recall } from '../solve/entry.js';
import { Goal, type Phrase, type Reading } from '../solve/goal.js';
import { contextOf } from '../solve/readiness.js';
import type { Rejection } from '../solve/search.js';
import type { Solver } from '../solve/solver.js';
import type { Stepper } from '../solve/stepper.js';
import type { Work } from '../solve/work.js';
import { shortened } from '../source/shortened.js';
import type { Source } from '../source/source.js';
import { isTree, spineOf } from '../unify/kinds.js';
import type { Term } from '../unify/term.js';
import type { Fault, Stretch, Telling } from './fault.js';
import { nameIn, namesOf } from './roles.js';

/** Of a whole notion, and of one value in it. */
const [WIDTH, VALUE_WIDTH] = [120, 40];

/** A value that is left out is not given its name, which would claim that a predicate holds for no value at all. */
export const notionOf = (goal: Goal, stepper: Stepper): string =>
  describeGoal(goal, stepper, VALUE_WIDTH, goal.phrase ? undefined : '…');

/** On one line, and shortened. */
export function excerptOf(text: string, { from, to }: Stretch, width = 40): string {
  const ends = to - from > 2 * WIDTH ? `${text.slice(from, from + WIDTH)}…${text.slice(to - WIDTH, to)}` : undefined;
  return shortened((ends ?? text.slice(from, to)).trim().replace(/\s+/g, ' '), width);
}

/**
 * Asks again, with unknowns for all but the names and the lists, to tell what holds instead. If `widens`, a look-up that
 * fails even so is told in that form.
 */
export function* tellingOf(goal: Goal, solver: Solver, widens: boolean): Work<Telling> {
  const { store, stepper } = solver;
  const { call: site, registers, phrase, procedure } = goal;
  const { sorts } = site.link;
  const notion = notionOf(goal, stepper);
  const isLookUp = phrase === undefined && contextOf(goal.shape) !== undefined;
  if (procedure !== site.procedure || (phrase === undefined && nameIn(goal) === undefined && !isLookUp))
    return { notion };
  const isKept = (term: Term, at: number): boolean =>
    spineOf(sorts[at]!).length > 0 ||
    sorts[at]!.elements !== undefined ||
    (isLookUp && !isTree(sorts[at]!)) ||
    sorts[at]!.mark !== undefined ||
    namesOf(sorts[at]!, term).length > 0;
  const loose = registers.map((term, at) => (term && isKept(term, at) ? term : undefined));
  const other = new Goal(site, loose, procedure, store.buildAll(site.args, loose, sorts), phrase, undefined, undefined);
  const unknowns = store.unknownsOf(other.args);
  const { answers, isComplete } = yield* solver.ask(other);
  if (isLookUp && isComplete && answers.length === 0 && widens) return { notion: notionOf(other, stepper) };
  // The first answer of a phrase that can be coerced is the one that is not.
  const hasPlain = phrase !== undefined && isCoerced(phrase) && answers.length > 0;
  if (!hasPlain && (!isComplete || answers.length !== 1)) return { notion };
  const mark = store.mark();
  recall(other, unknowns, answers[0]!, stepper).take([]);
  const instead = notionOf(other, stepper);
  store.undoTo(mark);
  return instead === notion ? { notion } : { notion, instead };
}

/** `isRefuted`: the goal has no derivation even by itself. */
export function blindAlley(
  fault: Fault,
  telling: Telling,
  isRefuted: boolean,
  grammar: Grammar,
  input: Source,
): Rejection {
  const { goal, place } = fault;
  const notion = shortened(telling.notion, WIDTH);
  const text = goal.phrase && excerptOf(input.text, fault.phrase);
  const claim = text === undefined ? 'hold' : `produce ${text === '' ? 'the empty text' : JSON.stringify(text)}`;
  const hint = telling.instead === undefined ? '' : `, though “${shortened(telling.instead, WIDTH)}” does`;
  const { rule } = goal.call.link.clause;
  const asker =
    rule?.label === undefined
      ? `the ${rule ? `rule at ${ruleName(grammar, rule)}` : 'query'}`
      : `rule ${rule.label} (${lineName(grammar, rule)})`;
  const failure = isRefuted ? `does not ${claim}${hint}` : 'does not go with the rest of the text';
  const reason = `blind alley: “${notion}” ${failure}; ${asker} asks for it`;
  return {
    ...rejectionAt(input, place.from, place.to, reason),
    blindAlley: { notion, rule: rule === undefined ? 'the query' : ruleName(grammar, rule), reason },
  };
}

export const sameText = ({ from, to }: Phrase, { parts }: Reading): Phrase | undefined =>
  parts.find((part) => part?.from === from && part.to === to);

/** Whether a phrase has several readings, of which one can go round without reading text, as a chain of coercions does. */
export function isCoerced(phrase: Phrase): boolean {
  const { readings } = phrase;
  return (
    readings.length > 1 &&
    readings.some((each) => each.cyclic || sameText(phrase, each)?.readings.some(({ cyclic }) => cyclic))
  );
}
