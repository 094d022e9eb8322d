import type { Grammar } from '../grammar/grammar.js';
import { diagnoseAt } from '../grammar/names.js';
import { printRule } from '../grammar/print.js';
import type { Diagnostic } from '../source/diagnostic.js';
import { tick } from '../source/meter.js';
import type { Derivation } from './derivation.js';
import { usedSteps } from './instance.js';

/** Which alternatives of a grammar's hyper-rules some derivations use. */
export class RuleUsage {
  readonly alternatives: number;
  private readonly used: Uint8Array[];

  constructor(private readonly grammar: Grammar) {
    this.used = grammar.rules.map(({ alternatives }) => new Uint8Array(alternatives.length));
    this.alternatives = this.used.reduce((sum, { length }) => sum + length, 0);
  }

  /** The derivation may be of a grammar that has further rules after these. */
  add({ steps }: Derivation): void {
    const isUsed = usedSteps(steps);
    steps.forEach((step, at) => {
      tick();
      if (step.kind === 'rule' && isUsed[at]) this.used[step.rule]?.fill(1, step.alternative, step.alternative + 1);
    });
  }

  /** A note at each, whose message is the alternative as a rule of its own. */
  unused(): Diagnostic[] {
    return this.grammar.rules.flatMap((rule) =>
      rule.alternatives.flatMap((members, at) => {
        if (this.used[rule.index]![at]) return [];
        const { head, alternatives } = rule.asWritten ?? rule;
        const written = { head, alternatives: [alternatives[at]!] };
        const offset = (alternatives[at]![0] ?? members[0] ?? rule).offset;
        return diagnoseAt(this.grammar, offset, printRule({ ...rule, asWritten: written }), 'note');
      }),
    );
  }
}
