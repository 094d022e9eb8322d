/* From a solved query to its answer. */
import type { Derivation } from '../derivation/derivation.js';
import { Layout, hasLayout } from '../derivation/layout.js';
import { sentenceLength, sentenceOf } from '../derivation/sentence.js';
import { terminalsOf } from '../derivation/terminals.js';
import { add, multiply, type Count } from '../notion/count.js';
import { Parsing } from '../parse/parsing.js';
import { derivationOf } from '../solve/certificate.js';
import type { Goal } from '../solve/goal.js';
import { answerOf, bindingsOf, unknownsOf, type Query, type QueryOptions } from '../solve/query.js';
import type { Theory } from '../solve/theory.js';
import type { Answer } from '../solve/search.js';
import type { Stepper } from '../solve/stepper.js';
import { run } from '../solve/work.js';
import { MAX_INPUT_BYTES } from '../source/decode.js';
import { SourceError, diagnose } from '../source/diagnostic.js';
import { Source } from '../source/source.js';
import { variantOf } from '../unify/variant.js';

export interface Found {
  /** The same for answers that are the same. */
  readonly key: string;
  /** The terminals of a sentence, or the marks of a predicate's values. */
  readonly size: number;
  /** Undefined if it is too long to print. To ask for its answer is then an error. */
  readonly text: string | undefined;
  readonly bindings: Answer['bindings'];
  readonly answer: () => Answer;
}

/** Gives undefined if the answer has been seen. */
type Finding = Generator<undefined, Found | undefined>;

export function* valuesFound(
  root: Goal,
  stepper: Stepper,
  _: Query,
  options: QueryOptions,
  seen: ReadonlySet<string>,
): Finding {
  const { derivations, onSolved } = options;
  const { size } = variantOf(unknownsOf(root, stepper), stepper.store);
  const bindings = bindingsOf(root, stepper);
  const key = JSON.stringify(bindings);
  if (seen.has(key)) return undefined;
  onSolved?.({ text: '', bindings });
  const derivation = derivations ? yield* written(root, stepper) : undefined;
  return { key, size, text: '', bindings, answer: () => answerOf('', bindings, derivation) };
}

/** Undefined too if the sentence would be misread. */
export function* sentenceFound(
  root: Goal,
  stepper: Stepper,
  query: Query,
  { derivations }: QueryOptions,
  seen: ReadonlySet<string>,
): Finding {
  const derivation = yield* written(root, stepper);
  const [size, length] = [Number(terminalCount(derivation)), sentenceLength(derivation)];
  const text = length <= MAX_INPUT_BYTES ? sentenceOf(derivation) : undefined;
  const key = text === undefined ? `${length}` : `"${text}`;
  if (seen.has(key)) return undefined;
  if (text !== undefined && hasLayout(derivation.grammar))
    if (isMisread(derivation, text) || (yield* isRejected(text, query, stepper))) return undefined;
  const [bindings, kept] = [bindingsOf(root, stepper), derivations ? derivation : undefined];
  return { key, size, text, bindings, answer: () => answerOf(text ?? refuseToPrint(length, query), bindings, kept) };
}

function* written(root: Goal, stepper: Stepper): Generator<undefined, Derivation> {
  for (const writing = run(derivationOf(root, stepper)); ; yield) {
    const next = writing.next();
    if (next.done) return next.value;
  }
}

/** Whether a sentence would not be read as it was made: a name has a keyword's text, say. */
function isMisread(derivation: Derivation, text: string): boolean {
  return new Layout(derivation.grammar).misreading([...terminalsOf(derivation)], text) !== undefined;
}

/** Enough for a parse that has no real search to do. */
const [LEAST_STEPS, STEPS_PER_CHARACTER] = [1000, 20];

/** Only the scanner knows how far a spelled word goes, and which texts are keywords. So `parse` has the last word. */
function* isRejected(text: string, query: Query, theory: Theory): Generator<undefined, boolean> {
  const input = new Source('sentence', text.replace(/\r\n?/g, '\n'));
  const parsing = new Parsing({ ...query, theory: () => theory }, input, { limit: 1 });
  const maxSteps = LEAST_STEPS + STEPS_PER_CHARACTER * text.length;
  for (const answer of parsing.run(maxSteps)) {
    if (answer !== undefined) return false;
    if (parsing.exhausted || parsing.steps >= maxSteps) break;
    yield;
  }
  return parsing.exhausted;
}

function refuseToPrint(length: Count, { text }: Query): never {
  const message = `the sentence has ${length} characters: too long to print, as the limit is ${MAX_INPUT_BYTES}`;
  throw new SourceError([diagnose(new Source('query', text), 0, message)]);
}

function terminalCount({ grammar, steps }: Derivation): Count {
  const counts: Count[] = [];
  for (const step of steps) {
    let count: Count = Number(step.kind === 'symbol');
    if (step.kind === 'induction') count = add(multiply(step.rounds, counts[step.body]!), counts[step.rest]!);
    else if (step.kind === 'rule') {
      const quoted = grammar.rules[step.rule]!.alternatives[step.alternative]!.length - step.children.length;
      count = step.children.reduce<Count>((sum, child) => add(sum, counts[child]!), quoted);
    }
    counts.push(count);
  }
  return counts.at(-1)!;
}
