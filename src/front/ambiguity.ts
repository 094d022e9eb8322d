/* The smallest phrases of an accepted text that have a second derivation. */
import type { Grammar } from '../grammar/grammar.js';
import { ruleName } from '../grammar/names.js';
import { printHypernotion } from '../grammar/print.js';
import type { Clause } from '../solve/clause.js';
import { Goal, type Phrase, type Reading } from '../solve/goal.js';
import type { Work } from '../solve/work.js';
import { diagnose, type Diagnostic } from '../source/diagnostic.js';
import { tick } from '../source/meter.js';
import type { Source } from '../source/source.js';
import { excerptOf } from './reasons.js';
import { subjectsOf } from './roles.js';
import type { Solution, SolvedPhrase } from './solution.js';
import { Trials } from './trial.js';

/** A warning at a phrase that has two derivations. */
export interface Ambiguity extends Diagnostic {
  readonly endLine: number;
  readonly endColumn: number;
  /** The names of the rules with which they begin. Those may be one rule. */
  readonly rules: readonly [string, string];
}

/** Adds to `found`, in the order of the text. */
export function* findAmbiguities({ root, theory, input, grammar }: Solution, found: Ambiguity[]): Work<void> {
  const trials = new Trials(theory, input.text);
  const stack: { phrase: SolvedPhrase; before?: number }[] = [{ phrase: root }];
  for (let top; (top = stack.at(-1)) !== undefined; tick()) {
    if (top.before === undefined) {
      top.before = found.length;
      for (const phrase of top.phrase.parts.reverse()) if (phrase) stack.push({ phrase });
      continue;
    }
    const { phrase, before } = stack.pop()!;
    const { readings } = phrase.goal.phrase!;
    for (const reading of found.length === before && readings.length > 1 ? readings : []) {
      if (isTaken(reading, phrase) || !(yield* alsoDerives(reading, phrase, trials))) continue;
      found.push(ambiguityOf(phrase, reading.link.clause, grammar, input));
      break;
    }
  }
}

function isTaken({ link, parts }: Reading, { proof }: SolvedPhrase): boolean {
  const isSame = ({ phrase }: Goal, at: number): boolean =>
    phrase?.from === parts[at]?.from && phrase?.to === parts[at]?.to;
  return link.clause === proof!.link.clause && proof!.children.every(isSame);
}

/**
 * The other reading may give the phrase another type, which the phrases round it take as well. So the one that is solved
 * again is the nearest that has only environments, with the readings in between as they were.
 */
function* alsoDerives(reading: Reading, solved: SolvedPhrase, trials: Trials): Work<boolean> {
  let phrase = withOnly([reading], solved.goal.phrase!);
  const holds = function* ({ asked, args }: SolvedPhrase, isOpen: boolean): Work<boolean> {
    const subjects = isOpen ? subjectsOf(asked) : [];
    const given = args.map((arg, slot) =>
      subjects.includes(asked.args[slot]!) ? trials.store.fresh(asked.shape.sorts[slot]!) : arg,
    );
    const goal = new Goal(asked.call, [], asked.procedure, given, phrase, undefined, undefined);
    return (yield* trials.verdictOn(goal)) === 'yes';
  };
  if (yield* holds(solved, false)) return true;
  if (subjectsOf(solved.asked).length === 0 || !(yield* holds(solved, true))) return false;
  for (; solved.parent && subjectsOf(solved.asked).length > 0; solved = solved.parent) {
    const [{ member }, parent, inner] = [solved.asked.call, solved.parent, phrase];
    const readings = parent.goal.phrase!.readings.filter((each) => isTaken(each, parent));
    phrase = withOnly(
      readings.map((each) => ({ ...each, parts: each.parts.with(member, inner) })),
      parent.goal.phrase!,
    );
  }
  // The metanotions of the query may have other values too.
  return yield* holds(solved, true);
}

let identities = 0;

const withOnly = (readings: readonly Reading[], { from, to }: Phrase): Phrase => ({
  from,
  to,
  least: 0,
  key: `only ${identities++}`,
  readings,
});

function ambiguityOf(phrase: SolvedPhrase, other: Clause, grammar: Grammar, input: Source): Ambiguity {
  const clauses = [phrase.clause!, other] as const;
  const [first, second] = clauses.map(({ rule }) => (rule ? ruleName(grammar, rule) : 'a terminal')) as [
    string,
    string,
  ];
  const [one, another] = clauses.map(({ rule, body }, at) => {
    const members = body.map((each) =>
      each.kind === 'quoted' ? JSON.stringify(each.spelling) : printHypernotion(each),
    );
    return rule
      ? `“${printHypernotion(rule.head)}: ${members.join(', ') || 'EMPTY'}” (${[first, second][at]})`
      : 'a terminal';
  });
  const how = other === phrase.clause ? `in two ways by ${one}` : `by ${one} and by ${another}`;
  const message = `${JSON.stringify(excerptOf(input.text, phrase))} is ambiguous: it is derived ${how}`;
  const { line, column } = input.position(phrase.to);
  return {
    ...diagnose(input, phrase.from, message, 'warning'),
    endLine: line,
    endColumn: column,
    rules: [first, second],
  };
}
