import { MAX_GRAMMAR_BYTES, readSource } from '../source/decode.js';
import { type Diagnostic, SourceError, diagnose } from '../source/diagnostic.js';
import type { Backend, Listing } from './backends/backend.js';
import { BACKENDS, type BackendName } from './backends/backends.js';
import { assemble } from './model/assemble.js';
import type { Grammar } from './model/grammar.js';
import { readAg } from './notation/ag.js';
import { readEag } from './notation/eag.js';
import { copiesOf, printAg } from './notation/print-ag.js';
import { Problems } from './notation/problems.js';
import { warningsOf } from './warnings/warnings.js';

/** A grammar that has been read and found to be without errors. */
export interface AttributeGrammar {
  readonly name: string;
  readonly notation: 'ag' | 'eag';
  /** It has output rules. */
  readonly translates: boolean;
  readonly warnings: readonly Diagnostic[];
  /** The copy rules that its author left out, by production. */
  readonly copies: readonly { readonly production: string; readonly line: number; readonly rules: readonly string[] }[];
}

const models = new WeakMap<AttributeGrammar, Grammar>();

/** The name's extension tells the notation: `.eag`, or else `.ag`. Throws a `SourceError` with every error found. */
export function loadAttributeGrammar(content: string | Uint8Array, name: string = 'grammar.ag'): AttributeGrammar {
  const notation = /\.eag$/i.test(name) ? 'eag' : 'ag';
  const problems = new Problems(readSource(content, name, MAX_GRAMMAR_BYTES));
  const model = assemble(notation === 'eag' ? readEag(problems) : readAg(problems));
  const grammar: AttributeGrammar = {
    name,
    notation,
    translates: model.start.output >= 0,
    // Only `check` and editors want these, and some take long to find.
    get warnings() {
      return warningsOf(model);
    },
    get copies() {
      return copiesOf(model.scheme);
    },
  };
  models.set(grammar, model);
  return grammar;
}

export function modelOf(grammar: AttributeGrammar): Grammar {
  const model = models.get(grammar);
  if (model === undefined) throw new TypeError('the grammar must come from loadAttributeGrammar');
  return model;
}

/** Throws a `SourceError` that gives the reason, if the backend cannot take the grammar. */
export function backendFor(model: Grammar, name: BackendName): Backend {
  const backend = BACKENDS.get(name);
  if (backend === undefined) throw new RangeError(`there is no backend ${name}`);
  const obstacle = backend.refuse(model);
  if (obstacle === undefined) return backend;
  throw new SourceError([
    diagnose(model.scheme.source, obstacle.at, `the ${name} backend cannot be used: ${obstacle.reason}`),
  ]);
}

/** The grammar in the `.ag` notation, with all that it implies written out. For an extended grammar, this is its conversion by T1 to T4. */
export function printAttributeGrammar(grammar: AttributeGrammar): string {
  return printAg(modelOf(grammar).scheme);
}

/**
 * What a backend makes of the grammar before it sees any input. Undefined for those that make nothing of that form.
 * `demand` has the form `lisp` too, and `automaton` its `transitions`.
 */
export function printEvaluator(
  grammar: AttributeGrammar,
  backend: BackendName = 'demand',
  form: Listing = 'evaluator',
): string | undefined {
  const model = modelOf(grammar);
  return backendFor(model, backend).listings?.[form]?.(model);
}
