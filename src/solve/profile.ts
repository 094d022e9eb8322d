/* Where the time of a search goes, in the terms of its grammar. */
import type { Grammar, HyperRule } from '../grammar/grammar.js';
import { diagnoseAt, ruleName } from '../grammar/names.js';
import { printHypernotion } from '../grammar/print.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { analysisTime, isAnalysing } from '../source/meter.js';
import { Goal, type Task, type Way } from './goal.js';

export interface Profile {
  /** All the work; and of that, what went into analysing the grammar, and into reading the text with its syntax. */
  readonly seconds: number;
  readonly analysis: number;
  readonly syntax: number;
  /** The dearest first. A step that is by no rule counts for the first that its notion could meet. */
  readonly rules: readonly { rule: string; head: string; steps: number; seconds: number }[];
  /** At the rules where the work may grow faster than the text, with the reason. */
  readonly notes: readonly Diagnostic[];
}

let active: Profiler | undefined;

/** That of the search which is at work, if it has one. Proofs of lemmas are no part of the search. */
export const profiler = (): Profiler | undefined => active && (isAnalysing() ? undefined : active);

export class Profiler {
  private readonly costs = new Map<HyperRule | undefined, { steps: number; milliseconds: number }>();
  private readonly notes = new Map<HyperRule, string>();
  private total = 0;
  private analysis = 0;
  /** The time, less that of analysis, up to which all has been put down to some rule. */
  private accounted = 0;
  /** Undefined until the first step, when only the text has been read. */
  private latest: HyperRule | undefined;

  constructor(private readonly grammar: Grammar) {}

  /** Does a stretch of the search. */
  during<T>(work: () => T): T {
    const [outer, started, analysed] = [active, performance.now(), analysisTime()];
    [active, this.accounted] = [this, started - analysed];
    try {
      return work();
    } finally {
      this.account(0);
      active = outer;
      this.total += performance.now() - started;
      this.analysis += analysisTime() - analysed;
    }
  }

  /** The time since the last step went into finding this one. */
  step(task: Task, way: Way): void {
    if (this.latest === undefined) this.account(0);
    this.latest = ('link' in way ? way.link.clause.rule : undefined) ?? ruleOf(task) ?? this.latest;
    if (this.latest !== undefined) this.account(1);
  }

  note(rule: HyperRule | undefined, message: string): void {
    if (rule !== undefined) this.notes.set(rule, message);
  }

  get profile(): Profile {
    const { grammar, costs } = this;
    const rules = [...costs].flatMap(([rule, { steps, milliseconds }]) =>
      rule ? { rule: ruleName(grammar, rule), head: headOf(rule), steps, seconds: milliseconds / 1000 } : [],
    );
    return {
      seconds: this.total / 1000,
      analysis: this.analysis / 1000,
      syntax: (costs.get(undefined)?.milliseconds ?? 0) / 1000,
      rules: rules.sort((a, b) => b.seconds - a.seconds),
      notes: [...this.notes]
        .sort(([a], [b]) => a.index - b.index)
        .map(([rule, message]) => diagnoseAt(grammar, rule.offset, message, 'note')),
    };
  }

  private account(steps: number): void {
    const now = performance.now() - analysisTime();
    const cost = this.costs.get(this.latest) ?? { steps: 0, milliseconds: 0 };
    cost.steps += steps;
    cost.milliseconds += now - this.accounted;
    this.costs.set(this.latest, cost);
    this.accounted = now;
  }
}

const headOf = (rule: HyperRule): string => printHypernotion((rule.asWritten ?? rule).head);

function ruleOf(task: Task): HyperRule | undefined {
  const goal = task instanceof Goal ? task : task.parent;
  return goal && (goal.procedure.candidates.find(({ rule }) => rule)?.rule ?? goal.call.link.clause.rule);
}
