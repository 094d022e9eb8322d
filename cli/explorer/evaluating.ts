import { SourceError, type EvaluationEvent, type Trace } from '../../src/attribute/index.js';

export type EvaluationStep = EvaluationEvent | { readonly kind: 'error'; readonly error: SourceError };

/** What is known of an attribute instance. */
export interface Contents {
  readonly kind: 'demand' | 'approximate' | 'evaluate';
  readonly text: string | undefined;
  readonly step: number;
}

/** The steps of an evaluation so far. It keeps them all, so any earlier moment can be shown at once. */
export class Evaluating {
  /** Step n is at n - 1. */
  readonly steps: EvaluationStep[] = [];
  private readonly histories = new Map<number, Contents[]>();

  constructor(readonly trace: Trace) {
    if (trace.nodeCount === 0) this.extend();
  }

  /** Takes one more event. False at the end. */
  extend(): boolean {
    const step = this.next();
    if (step === undefined) return false;
    if (!this.isShown(step)) return true;
    this.steps.push(step);
    if ('instance' in step) {
      if (!this.histories.has(step.instance)) this.histories.set(step.instance, []);
      const text = step.kind === 'demand' ? undefined : step.text;
      this.histories.get(step.instance)!.push({ kind: step.kind, text, step: this.steps.length });
    }
    return true;
  }

  contents(instance: number, step: number): Contents | undefined {
    const history = this.histories.get(instance) ?? [];
    return (
      history.findLast((each) => each.step <= step && each.text !== undefined) ??
      history.find((each) => each.step <= step)
    );
  }

  /** The DOT of the tree at a step, from a new trace of the same evaluation. */
  picture(trace: Trace, step: number): Iterable<string> {
    const again = new Evaluating(trace);
    while (again.steps.length < step && again.extend());
    return trace.show('dot');
  }

  /** Conditions and output are gathered at every node, and would drown the rest. */
  private isShown(step: EvaluationStep): boolean {
    return !('instance' in step) || !this.trace.instance(step.instance).implicit;
  }

  private next(): EvaluationStep | undefined {
    try {
      return this.trace.events.next().value;
    } catch (error) {
      if (error instanceof SourceError) return { kind: 'error', error };
      throw error;
    }
  }
}
