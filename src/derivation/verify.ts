import type { Grammar } from '../grammar/grammar.js';
import { ruleName } from '../grammar/names.js';
import { showHypernotion, spaced } from '../meta/spacing.js';
import { MAX_INPUT_BYTES } from '../source/decode.js';
import { diagnose, type Diagnostic } from '../source/diagnostic.js';
import { shortened } from '../source/shortened.js';
import { Checker } from './checker.js';
import type { Derivation } from './derivation.js';
import { MAX_STORED_SENTENCE, readStoredQuery } from './format.js';
import { scheme, usedSteps } from './instance.js';
import { Layout, hasLayout } from './layout.js';
import { inOrder, loadClaim } from './load.js';
import { Objection } from './objection.js';
import { sentenceLength, sentenceOf } from './sentence.js';
import { terminalsOf } from './terminals.js';
import { boundValues } from './values.js';

export type Verification =
  | {
      readonly verdict: 'yes';
      /** What the derivation shows: that the query, with these bindings, produces the sentence. */
      readonly query: string;
      readonly bindings: Readonly<Record<string, string>>;
      /** Undefined if it is too long to write out. */
      readonly sentence: string | undefined;
      readonly steps: number;
      readonly derivation: Derivation;
    }
  | {
      /** `undecided` if a value is beyond what the membership test can decide. */
      readonly verdict: 'no' | 'undecided';
      /** The first wrong step, counting from 0. Undefined if the fault is in the query, bindings or sentence. */
      readonly step: number | undefined;
      /** What is wrong, at its place in the file. */
      readonly diagnostic: Diagnostic;
    };

/** Says why a sentence would not be read as the terminals of a derivation that is otherwise right. */
type Proofreader = (derivation: Derivation, sentence: string) => string | undefined;

/** Checks a saved derivation against a grammar. Throws a `SourceError` if the content is no saved derivation. */
export function verify(
  grammar: Grammar,
  content: string | Uint8Array,
  name: string = 'derivation',
  proofread?: Proofreader,
): Verification {
  const claim = loadClaim(grammar, content, name);
  const { steps, values } = claim;
  const wrong = (place: number | 'query' | 'sentence', fault: unknown): Verification => {
    if (!(fault instanceof Objection)) throw fault;
    const step = typeof place === 'number' ? place : undefined;
    const one = step === undefined ? undefined : steps[step];
    const rule = one?.kind === 'rule' && one.rule >= 0 ? ` [${ruleName(grammar, grammar.rules[one.rule]!)}]` : '';
    const message = `${step === undefined ? `the ${place}` : `step ${step}${rule}`} ${fault.certain ? 'is wrong' : 'is in doubt'}: ${fault.message}`;
    const diagnostic = diagnose(claim.source, claim.offsetOf(place), message);
    return { verdict: fault.certain ? 'no' : 'undecided', step, diagnostic };
  };
  const checker = new Checker({ grammar, steps, values });
  for (const index of steps.keys()) {
    try {
      if (claim.misfits.has(index)) throw new Objection(claim.misfits.get(index)!);
      checker.step(index);
    } catch (fault) {
      return wrong(index, fault);
    }
  }
  const query = readStoredQuery(grammar, claim.query);
  if (query === undefined) return wrong('query', new Objection('it is no hypernotion of this grammar'));
  const asked = scheme(query);
  const substitution = inOrder(asked, claim.bindings);
  try {
    if (typeof substitution === 'string') throw new Objection(substitution);
    checker.root(asked, substitution);
  } catch (fault) {
    return wrong('query', fault);
  }
  const unused = usedSteps(steps).indexOf(0);
  if (unused >= 0) return wrong(unused, new Objection('the derivation makes no use of it'));
  const derivation = { grammar, query, bindings: claim.bindings, values, steps, text: claim.sentence };
  let sentence;
  try {
    sentence = hasLayout(grammar)
      ? readSentence(derivation, claim.sentence, proofread)
      : joinedSentence(derivation, claim.sentence);
  } catch (fault) {
    return wrong('sentence', fault);
  }
  const bound = boundValues(derivation);
  const bindings = Object.fromEntries(
    asked.metanotions.map(([name, metanotion]) => [name, spaced(grammar, metanotion, bound.get(name)!)]),
  );
  return {
    verdict: 'yes',
    query: showHypernotion(grammar, query),
    bindings,
    sentence,
    steps: steps.length,
    derivation,
  };
}

/** The sentence, unless it is too long to write out. Throws an `Objection` if it is not the one that is claimed. */
function joinedSentence(derivation: Derivation, claimed: string | undefined): string | undefined {
  const length = sentenceLength(derivation);
  const sentence = length <= Math.max(MAX_STORED_SENTENCE, claimed?.length ?? 0) ? sentenceOf(derivation) : undefined;
  if (claimed === undefined || claimed === sentence) return sentence;
  throw new Objection(
    `the steps produce ${sentence === undefined ? `${length} characters` : `"${shortened(sentence, 100)}"`}`,
  );
}

/** The same where terminals have many texts, or none: two names cannot stand together if no layout may part them. */
function readSentence(
  derivation: Derivation,
  claimed: string | undefined,
  proofread?: Proofreader,
): string | undefined {
  const length = sentenceLength(derivation);
  if (length > MAX_INPUT_BYTES) throw new Objection(`its ${length} characters are too many to read`, false);
  const [layout, terminals] = [new Layout(derivation.grammar), [...terminalsOf(derivation)]];
  const sentence = claimed ?? layout.write(terminals);
  const misreading = layout.misreading(terminals, sentence) ?? proofread?.(derivation, sentence);
  if (misreading !== undefined) throw new Objection(misreading);
  return claimed ?? (length <= MAX_STORED_SENTENCE ? sentence : undefined);
}
