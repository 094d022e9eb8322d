import type { Protonotion } from '../notion/protonotion.js';
import { anyMarks } from '../meta/languages.js';
import type { Cut } from './unify/alignment.js';
import { termsOf, type Constraint, type Equation } from './unify/constraint.js';
import { stillWaiting, type Store } from './unify/store.js';
import { constant, linear } from './unify/sum.js';
import { Counter, Tally, Unknown, termOf, variablesOf, type Sum, type Term, type Variable } from './unify/term.js';
import type { Branch, Wait } from './branch.js';
import type { Goal, Lineage } from './goal.js';
import { bits, rankAll, type Ranking } from './ranking.js';
import type { Cuts } from './sift.js';
import type { Answered } from './trials.js';
import type { Way } from './ways.js';

/** One side of a fork in the search. Its cost counts against the bound of the round. */
export type Option = {
  readonly cost: number;
  /** Whether it hides a head's marks in an unknown. */
  readonly oblique?: boolean;
  /** Whether its goal is eating its way through known marks. */
  readonly shrinks?: boolean | undefined;
} & (
  | {
      readonly kind: 'way';
      readonly wait: Wait;
      readonly way: Way;
      readonly lineage: Lineage;
    }
  /** One of all the answers of a goal, which a trial has found. */
  | { readonly kind: 'answer'; readonly variables: readonly Variable[]; readonly results: readonly Term[] }
  /** A goal that may make text makes none; or it makes some, and then goes on waiting. */
  | { readonly kind: 'voice'; readonly wait: Wait; readonly silent: boolean }
  /** The two sides of a predicate that behaves as an equality are the same. */
  | { readonly kind: 'sameness'; readonly wait: Wait }
  | { readonly kind: 'cut'; readonly equation: Equation; readonly cut: Cut }
  | { readonly kind: 'value'; readonly unknown: Unknown; readonly value: Term }
  | { readonly kind: 'spelling'; readonly term: Term; readonly value: Term }
  | { readonly kind: 'count'; readonly counter: Counter; readonly value: Sum }
);

/** Options that between them lose no answer, cheapest first. */
export type Choice = Iterable<Option>;

/** An equation with no evident cut ranks like a goal that has long been guessing. */
const OBSCURE = 12;

/** A loop of more rounds than this is worth a choice that lets induction take it. */
const LONG_LOOP = 1000;

export interface Selection {
  readonly choice: Choice;
  /** Whether the search has run out of known marks to work on, and is generating protonotions to see what fits. */
  readonly speculative: boolean;
}

/** If the trial passed over oblique unifiers, the goal's ways follow its answers, as the way to those. */
export function answersOf({ variables, answers, complete }: Answered, ranking: Ranking): Choice {
  const cost = bits(answers.length);
  const others = complete ? [] : obliqueOptionsOf(ranking, cost);
  return [...answers.map((results): Option => ({ kind: 'answer', variables, results, cost })), ...others];
}

/**
 * Where all sentences are wanted, a goal that can vanish in many ways would multiply the work by their number. So
 * whether it does is settled first: if so it is a predicate, of which one proof is enough.
 */
export function voicesOf({ references, debts }: Branch, { wait }: Ranking): Choice | undefined {
  const { goal } = wait;
  if (goal.silent || references.fewestTerminals(goal.site) > 0) return undefined;
  for (; debts !== undefined; debts = debts.rest)
    if (debts.first.length === 1 && debts.first[0] === goal) return undefined;
  return [true, false].map((silent) => ({ kind: 'voice', wait, silent, cost: 0.5 }));
}

/**
 * For goals that wait as equalities: the sides of one are the same, or else it goes its own, oblique way. Once all have
 * been so equated, their unknowns are chosen.
 */
export function selectForEqualities(branch: Branch, waits: readonly Wait[]): Selection {
  const wait = waits.find(({ goal }) => !goal.equated);
  if (wait !== undefined) {
    const others = obliqueOptionsOf(rankAll(branch, [wait])[0]!, 1);
    return { choice: [{ kind: 'sameness', wait, cost: 0 }, ...others], speculative: false };
  }
  const equation = bestEquation(branch.store.waiting());
  if (equation !== undefined) return selectCut(equation);
  const variables = variablesOf(waits.flatMap(({ goal }) => branch.termOf(goal)));
  const small = fewestValues(variables);
  return { choice: valuesOf(small ?? [...variables][0]!), speculative: small === undefined };
}

/** The ways of the best goal, unless an equation that waits is better still. */
export function select(branch: Branch, best: Ranking): Selection {
  const equation = bestEquation(branch.store.waiting());
  if (equation !== undefined && equationScore(equation) < best.score) return selectCut(equation);

  const { variables, speculative } = best;
  // A goal that goes round in circles may be closed by the table once it is ground.
  const small = best.lineage.staleness >= 1 ? fewestValues(variables) : undefined;
  return { choice: small === undefined ? optionsOf(best) : valuesOf(small), speculative };
}

function optionsOf({ wait, lineage, shrinks }: Ranking): Option[] {
  const [aligned, oblique] = [wait.ways.filter((way) => way.fits > 0), wait.ways.filter((way) => way.fits === 0)];
  return priced(aligned, oblique, (way, cost) => ({
    kind: 'way',
    wait,
    way,
    lineage,
    cost,
    shrinks,
  }));
}

/** The goal's own ways, as the last resort after options that stand in for them. */
function obliqueOptionsOf(ranking: Ranking, cost: number): Option[] {
  return optionsOf(ranking).map((option) => ({ ...option, cost: cost + option.cost, oblique: true }));
}

/** For a dive, which must not follow a recursive rule while another would end. The cheapest still come first. */
export function shortestFirst({ references }: Branch, choice: Choice): Choice {
  if (!Array.isArray(choice)) return choice;
  const length = (option: Option): number => {
    if (option.kind !== 'way') return 0;
    const { production } = option.way;
    return production.sites.length + (option.wait.goal.silent ? 0 : references.fewestIn(production));
  };
  return (choice as Option[]).toSorted((a, b) => a.cost - b.cost || length(a) - length(b));
}

function priced<T>(aligned: readonly T[], oblique: readonly T[], option: (item: T, cost: number) => Option): Option[] {
  const cost = bits(aligned.length);
  return [
    ...aligned.map((item) => option(item, cost)),
    ...oblique.map((item) => ({ ...option(item, cost + 1 + bits(oblique.length)), oblique: true })),
  ];
}

function equationScore({ split }: Equation): number {
  return bits(split!.aligned.length + split!.oblique.length) + (split!.evident ? 0.5 : OBSCURE);
}

function bestEquation(constraints: readonly Constraint[]): Equation | undefined {
  const equations = constraints.filter((constraint) => constraint.kind === 'equation');
  return equations.length === 0 ? undefined : equations.reduce((a, b) => (equationScore(b) < equationScore(a) ? b : a));
}

export function cutsOf(equation: Equation, { aligned, oblique }: Cuts = equation.split!): Option[] {
  return priced(aligned, oblique, (cut, cost) => ({ kind: 'cut', equation, cut, cost }));
}

function selectCut(equation: Equation): Selection {
  if (equation.split!.evident) return { choice: cutsOf(equation), speculative: false };
  const small = fewestValues(variablesOf([...equation.left, ...equation.right]));
  return { choice: small === undefined ? cutsOf(equation) : valuesOf(small), speculative: small === undefined };
}

/** When no goal is left, the constraints that wait must still be shown to have a solution. */
export function selectForConstraints(store: Store, constraints: readonly Constraint[]): Selection {
  const equation = bestEquation(constraints);
  if (equation !== undefined) return selectCut(equation);
  const variables = variablesOf(termsOf(constraints.at(-1)!).flat());
  const small = fewestValues(variables);
  if (small !== undefined) return { choice: valuesOf(small), speculative: false };
  const [first] = variables;
  return { choice: first instanceof Counter ? countsOf(first) : spellingsOf(store, first!), speculative: true };
}

/** For a goal with a very long run: the few values of an unknown in a goal that waits, and shares a variable with it. */
export function smallChoiceFor(branch: Branch, goal: Goal): Choice | undefined {
  const term = branch.termOf(goal);
  if (!term.some((item) => item instanceof Tally && item.count > LONG_LOOP)) return undefined;
  const neighbours = [...variablesOf(term)]
    .flatMap(({ watchers }) => stillWaiting(watchers))
    .filter((watcher): watcher is Wait => 'goal' in watcher);
  const small = fewestValues(variablesOf(neighbours.flatMap((wait) => branch.termOf(wait.goal))));
  return small && valuesOf(small);
}

function fewestValues(variables: Iterable<Variable>): Unknown | undefined {
  const small = [...variables].filter(
    (variable): variable is Unknown => variable instanceof Unknown && variable.language.few !== undefined,
  );
  return small.sort((a, b) => a.language.few!.length - b.language.few!.length)[0];
}

/** Every value of a variable, simplest first. */
export function valuesOf(variable: Variable): Choice {
  if (variable instanceof Counter) return countsOf(variable);
  const { few } = variable.language;
  const option = (value: Protonotion, cost: number): Option => ({
    kind: 'value',
    unknown: variable,
    value: termOf(value),
    cost,
  });
  if (few !== undefined) return few.map((value) => option(value, bits(few.length)));
  return (function* () {
    let place = 0;
    for (const value of variable.language.protonotions()) yield option(value, 2 * bits(++place));
  })();
}

/** Zero, or one more than something: the constraints then say when the something has grown too large. */
function countsOf(counter: Counter): Choice {
  return [constant(0), linear(1, new Counter(counter.name))].map((value, cost) => ({
    kind: 'count',
    counter,
    value,
    cost,
  }));
}

/** The simplest value, in case the constraints ask no more; else a mark at a time, so that they can steer. */
function* spellingsOf(store: Store, unknown: Unknown): Choice {
  const { alphabet } = unknown.language;
  const option = (value: Term, cost: number): Option => ({ kind: 'value', unknown, value, cost });
  const [simplest] = unknown.language.protonotions();
  const rest = anyMarks(alphabet, 0);
  const viable = [...alphabet]
    .map((mark): Term => [String.fromCodePoint(mark), new Unknown(unknown.name, rest)])
    .filter((value) => {
      const mark = store.mark();
      store.bind(unknown, value);
      const holds = store.propagate();
      store.undoTo(mark);
      return holds;
    });
  yield option(termOf(simplest!), 0);
  for (const value of viable) yield option(value, 0.25 + bits(viable.length));
}
