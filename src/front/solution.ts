/* The phrases of a text as they have been solved. All is worked out from the solver's proofs when it is asked for. */
import type { Grammar } from '../grammar/grammar.js';
import type { Clause } from '../solve/clause.js';
import type { Goal, Proof, RuleProof } from '../solve/goal.js';
import type { Theory } from '../solve/theory.js';
import { valueAt } from '../solve/values.js';
import type { Source } from '../source/source.js';
import { Store } from '../unify/store.js';
import { Variable, type Solid, type Term } from '../unify/term.js';
import { fold } from '../unify/variant.js';
import { stretchOf } from './fault.js';
import type { Holes } from './holes.js';

/** What the unknowns of a proof stand for, and the terms that have been worked out from them. */
type Setting = Map<Term, Term>;

/** One derivation of a text; or, with `holes`, what is left of one around its faults. */
export class Solution {
  readonly store: Store;
  readonly root: SolvedPhrase;
  private readonly outermost: Setting = new Map();

  constructor(
    root: Goal,
    readonly theory: Theory,
    readonly input: Source,
    readonly holes?: Holes | undefined,
  ) {
    this.store = new Store(theory.program.planner);
    this.root = new SolvedPhrase(this, undefined, root, 0, undefined);
  }

  get grammar(): Grammar {
    return this.theory.program.grammar;
  }

  /** An unknown that is left takes its shortest value, or a stand-in if the text has faults. */
  ground(term: Term, setting: Setting | undefined): Solid {
    const { store, holes } = this;
    const leaf = (each: Variable | Solid): Term =>
      each instanceof Variable ? (holes?.standInFor(each.sort) ?? valueAt(each.sort, 0, store)!) : each;
    const remake = (node: Parameters<Store['remake']>[0], parts: Term[]): Term => store.remake(node, parts);
    return (!setting && store.solidOf(term)) || (fold<Term>(term, setting ?? this.outermost, leaf, remake) as Solid);
  }
}

export class SolvedPhrase {
  readonly from: number;
  readonly to: number;
  /** The goal that a rule was applied to. If the table gave its answer, it may stand elsewhere with the same text. */
  readonly goal: Goal;
  /** Undefined if it was given up. */
  readonly proof: RuleProof | undefined;
  /** Inside an answer of the table, which other phrases share: its own values. */
  private readonly setting: Setting | undefined;
  private cachedRegisters: Solid[] | undefined;

  constructor(
    readonly solution: Solution,
    readonly parent: SolvedPhrase | undefined,
    /** As its parent asked for it, `shift` characters before its own place. */
    readonly asked: Goal,
    shift: number,
    setting: Setting | undefined,
  ) {
    this.from = asked.phrase!.from + shift;
    this.to = stretchOf(asked.phrase!).to + shift;
    let [goal, proof]: [Goal, Proof | undefined] = [asked, asked.proof];
    for (; proof?.kind === 'same' || proof?.kind === 'recalled'; proof = goal.proof) {
      if (proof.kind === 'same') goal = proof.goal;
      else {
        const terms = proof.terms.map((term) => solution.ground(term, setting));
        setting = new Map(proof.answer.unknowns.map((unknown, at) => [unknown, terms[at]!]));
        goal = proof.answer.goal!;
      }
    }
    [this.goal, this.setting] = [goal, setting];
    this.proof = proof?.kind === 'rule' ? proof : undefined;
    // They come from the parent's, and to ask for those later would recurse as deep as the tree.
    if (setting && this.proof) this.cachedRegisters = this.registers;
  }

  get clause(): Clause | undefined {
    return this.proof?.link.clause;
  }

  /** What stands in the slots of the goal as it was asked. */
  get args(): Solid[] {
    const { parent, asked, solution } = this;
    if (parent === undefined) return asked.args.map((arg) => solution.ground(arg, undefined));
    return solution.store.buildAll(asked.call.args, parent.registers, []) as Solid[];
  }

  /** The value of each metanotion of its clause. */
  get values(): Solid[] {
    return this.solution.store.buildAll(this.proof!.link.values, this.registers, []) as Solid[];
  }

  /** One for each member that is not quoted. A predicate has none. */
  get parts(): (SolvedPhrase | undefined)[] {
    const { solution, setting, goal, proof } = this;
    const shift = this.from - goal.phrase!.from;
    return (proof?.children ?? []).map((each) => each.phrase && new SolvedPhrase(solution, this, each, shift, setting));
  }

  private get registers(): Solid[] {
    if (this.cachedRegisters) return this.cachedRegisters;
    const { solution, setting, asked, goal } = this;
    const { link, registers } = this.proof!;
    const values = registers.map((term) => solution.ground(term!, setting));
    // The answer may have been found for equal values that were read elsewhere, and those here know their places.
    const args = setting && asked.procedure === goal.procedure ? this.args : [];
    for (const [slot, arg] of args.entries()) {
      const input = link.inputs[slot];
      if (typeof input === 'number' && !solution.holes?.hasStandIn([arg])) values[input] = arg;
    }
    return (this.cachedRegisters = values);
  }
}
