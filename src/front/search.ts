/* What `parse` returns. */
import type { Grammar } from '../grammar/grammar.js';
import { Search, type Budget } from '../solve/search.js';
import type { Ambiguity } from './ambiguity.js';
import { Declarations } from './declarations.js';
import type { Stretch } from './fault.js';
import type { Input } from './input.js';
import type { Findings, Judging, ParseAnswer } from './judging.js';
import { treeOf, type TreeNode } from './tree.js';

export class ParseSearch extends Search<ParseAnswer> {
  readonly #findings: Findings;
  readonly #input: Input;
  #cachedDeclarations: Declarations | undefined;

  /** @internal */
  constructor(job: Judging, input: Input, budget: Budget, grammar: Grammar) {
    super(job, budget, grammar);
    [this.#findings, this.#input] = [job.findings, input];
  }

  /** With `tree: true`: that of the first answer or, if the syntax is right, as much of one as the faults leave. */
  get tree(): TreeNode | undefined {
    return this.#findings.solution && treeOf(this.#findings.solution);
  }

  /** With `ambiguity: true`, once there is an answer: each smallest phrase that has two derivations. */
  get ambiguities(): readonly Ambiguity[] {
    return this.#findings.ambiguities;
  }

  /** Once there is a `tree`: the declaration of the name at an offset, which may be that name itself. */
  declarationOf(offset: number): Stretch | undefined {
    const found = this.#declarations?.declarationOf(this.#input.asRead(offset));
    return found && this.#asGiven(found);
  }

  /** Once there is a `tree`: the uses of the declaration that the name at an offset is or has, in the order of the text. */
  usesOf(offset: number): Stretch[] {
    return this.#declarations?.usesOf(this.#input.asRead(offset)).map((each) => this.#asGiven(each)) ?? [];
  }

  get #declarations(): Declarations | undefined {
    return this.#findings.solution && (this.#cachedDeclarations ??= new Declarations(this.#findings.solution));
  }

  #asGiven({ from, to }: Stretch): Stretch {
    return { from: this.#input.asGiven(from), to: this.#input.asGiven(to) };
  }
}
