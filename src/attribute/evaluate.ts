import { MAX_INPUT_BYTES, readSource } from '../source/decode.js';
import { type Diagnostic, SourceError, diagnose } from '../source/diagnostic.js';
import type { Source } from '../source/source.js';
import type { Backend, Job, Work } from './backends/backend.js';
import type { BackendName } from './backends/backends.js';
import { Budget, Exhausted, type Limits } from './budget.js';
import { diagnosisOf } from './diagnosis.js';
import { Rejection } from './failures.js';
import { type AttributeGrammar, backendFor, modelOf } from './load.js';
import { assemble } from './model/assemble.js';
import { type Grammar, perGrammar } from './model/grammar.js';
import { outputSymbolsOf } from './model/implicit.js';
import { Input } from './parsing/input.js';
import { show } from './values/show.js';
import type { Value } from './values/value.js';

export interface EvaluateOptions extends Limits {
  /** `demand` by default. */
  readonly backend?: BackendName;
  /** Leaves arithmetic and declared operations uninterpreted. */
  readonly term?: boolean;
  /** What messages call the input. */
  readonly name?: string;
  /** Takes each output symbol of a translation, in order, in place of `text`. It is called only for a sentence. */
  readonly onOutput?: (symbol: string, attributes: readonly string[]) => void;
}

export interface Evaluation {
  /** `no`: the input is outside the language, or its value is undefined. `undecided`: a limit was reached. */
  readonly verdict: 'yes' | 'no' | 'undecided';
  /** The translation, an output symbol a line, and the start symbol's value. Empty unless the verdict is `yes`. */
  readonly text: string;
  /** The start symbol's attributes, by name. */
  readonly attributes: Readonly<Record<string, string>>;
  /** Why the verdict is not `yes`. */
  readonly diagnostics: readonly Diagnostic[];
  readonly work: Readonly<Work>;
}

const MAX_RESULT_LENGTH = 2 ** 26;

const inTermAlgebra = perGrammar(({ scheme }) => assemble(scheme, true));

/** One evaluation of one input: what `evaluate` and `trace` have in common. */
export class Evaluator {
  readonly backend: Backend;
  private readonly model: Grammar;
  private readonly source: Source;
  private readonly work: Work = { steps: 0, attributes: 0 };
  private input: Input | undefined;
  private room = MAX_RESULT_LENGTH;

  constructor(
    grammar: AttributeGrammar,
    content: string | Uint8Array,
    private readonly options: EvaluateOptions,
    readonly budget: Budget = new Budget(options),
  ) {
    this.model = modelOf(grammar);
    this.backend = backendFor(this.model, options.backend ?? 'demand');
    this.source = readSource(content, options.name ?? 'input', MAX_INPUT_BYTES);
  }

  /** Scans the input. */
  begin(watched: boolean): Job {
    const { model, budget, work } = this;
    const grammar = this.options.term ? inTermAlgebra(model) : model;
    this.input = new Input(model, this.source, budget);
    return { grammar, input: this.input, budget, work, watched };
  }

  /** Throws whatever keeps the input from a value. */
  run(): Evaluation {
    const job = this.begin(false);
    // Unwatched, a backend runs to its end without yielding.
    return this.succeed(job, this.backend.run(job).next().value as Value[]);
  }

  /** `results` are the root's attributes. */
  succeed(job: Job, results: readonly Value[]): Evaluation {
    const { start, scheme } = this.model;
    const rejection = diagnosisOf(job, results) ?? job.input.refusal;
    if (rejection !== undefined) throw rejection;
    this.budget.activity = 'printing the result';
    const named = scheme.start.attributes.map(({ name }, index) => {
      const value = results[index]!;
      return [name, typeof value === 'string' ? value : this.print(value)] as const;
    });
    const lines = start.output < 0 ? [] : this.translation(results[start.output]!);
    for (const [name, text] of named) lines.push(named.length === 1 && start.output < 0 ? text : `${name} = ${text}`);
    return this.conclude('yes', [], lines.join('\n'), Object.fromEntries(named));
  }

  /** Throws again whatever is not a verdict. */
  fail(error: unknown): Evaluation {
    const refusal = this.input?.refusal;
    // Once the input is known to be wrong, nothing that befalls the search for its other faults changes that.
    const isFirm = error instanceof Rejection && error.verdict === 'no';
    if (refusal && !isFirm && [Rejection, Exhausted, SourceError].some((kind) => error instanceof kind))
      return this.conclude('no', refusal.diagnostics);
    if (error instanceof Rejection) return this.conclude(error.verdict, error.diagnostics);
    // The host's own limits come as these.
    const isHostLimit = error instanceof RangeError && /call stack|allocation|length/.test(error.message);
    if (!(error instanceof Exhausted || isHostLimit)) throw error;
    const reason = isHostLimit ? 'a token or a value grew too large to hold' : error.message;
    const { activity, culprit } = this.budget;
    const within = culprit === undefined ? '' : `, in the operation ${culprit.name}`;
    const notes = [diagnose(this.source, 0, `undecided: ${reason} while ${activity}${within}`, 'note')];
    if (culprit !== undefined)
      notes.push(diagnose(this.model.scheme.source, culprit.at, `${culprit.name} is declared here`, 'note'));
    return this.conclude('undecided', notes);
  }

  private translation(output: Value): string[] {
    const { onOutput } = this.options;
    const lines: string[] = [];
    for (const { name, operands } of outputSymbolsOf(output, this.budget)) {
      const attributes = operands.map((operand) => this.print(operand));
      if (onOutput === undefined) lines.push(attributes.length === 0 ? name : `${name} ${attributes.join(' ')}`);
      else onOutput(name, attributes);
    }
    return lines;
  }

  private print(value: Value): string {
    const text = show(value, this.room, this.budget);
    if (text === undefined) throw new Exhausted(`the limit of ${MAX_RESULT_LENGTH} characters was reached`);
    this.room -= text.length;
    return text;
  }

  private conclude(
    verdict: Evaluation['verdict'],
    diagnostics: readonly Diagnostic[],
    text = '',
    attributes = {},
  ): Evaluation {
    return { verdict, text, attributes, diagnostics, work: { ...this.work, steps: this.budget.steps } };
  }
}

/**
 * Parses the input and evaluates its attributes. Throws a `SourceError` where the fault is the grammar's: the backend
 * cannot take it, the input is ambiguous, or the result depends on a cycle.
 */
export function evaluate(
  grammar: AttributeGrammar,
  input: string | Uint8Array,
  options: EvaluateOptions = {},
): Evaluation {
  const evaluator = new Evaluator(grammar, input, options);
  try {
    return evaluator.budget.spend(() => evaluator.run());
  } catch (error) {
    return evaluator.fail(error);
  }
}
