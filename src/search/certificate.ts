import type { Derivation, Step, Value } from '../derivation/derivation.js';
import { metanotionsOf } from '../derivation/instance.js';
import type { Grammar } from '../grammar/grammar.js';
import type { Count } from '../notion/count.js';
import { concatenate, type Protonotion } from '../notion/protonotion.js';
import type { GrowingRun, Series } from '../notion/series.js';
import type { Store } from './unify/store.js';
import { Unknown, isGround, type Term } from './unify/term.js';
import type { Branch } from './branch.js';
import type { Expansion, Goal, Outcome } from './goal.js';
import { instantiate, type Substitution } from './template.js';

/** A derivation that no longer depends on the store. `step` makes its step from the numbers of its children's. */
export interface Proof {
  readonly children: readonly Proof[];
  readonly step: (children: readonly number[], grammar: Grammar, values: Value[]) => Step;
}

const leaf = (step: Step): Proof => ({ children: [], step: () => step });
const EMPTY = leaf({ kind: 'empty' });
const NO_VALUES = new Map<string, Series>();

/** The value of a term once the search is done. Variables that nothing constrains take their simplest values. */
export function valueOf(store: Store, term: Term): Series {
  const resolved = store.resolve(term);
  if (isGround(resolved)) return resolved;
  const pieces = resolved.flatMap((item): Series => {
    if (item instanceof Unknown) return item.language.protonotions().next().value!;
    if (typeof item === 'string') return [item];
    const growth = item.addends.find(({ counter }) => counter.most !== undefined)?.times;
    const run: GrowingRun = { mark: item.mark, count: item.count };
    return [growth === undefined ? run : { ...run, growth }];
  });
  return pieces.some((piece) => typeof piece === 'object' && piece.growth) ? pieces : concatenate(pieces);
}

/** `text` keeps only what the sentence needs: no predicates and no substitutions. */
export type Detail = 'whole' | 'text';

/** The proof of a goal that has been derived. */
export function certify({ store }: Branch, root: Goal, detail: Detail = 'whole'): Proof {
  const outcomeOf = (goal: Goal): Outcome | undefined => (detail === 'text' && goal.silent ? undefined : goal.outcome);
  const visit = (goal: Goal): { outcome: Outcome | undefined; below: readonly Goal[]; children: Proof[] } => ({
    outcome: outcomeOf(goal),
    below: goalsBelow(outcomeOf(goal)),
    children: [],
  });
  const path = [visit(root)];
  for (;;) {
    const { outcome, below, children } = path.at(-1)!;
    const next = below[children.length];
    if (next !== undefined) {
      path.push(visit(next));
      continue;
    }
    path.pop();
    const proof = proofOf(store, outcome, children, detail);
    if (path.length === 0) return proof;
    path.at(-1)!.children.push(proof);
  }
}

function goalsBelow(outcome: Outcome | undefined): readonly Goal[] {
  if (outcome?.kind === 'induction') return [outcome.body, outcome.rest];
  return outcome?.kind === 'expansion' ? outcome.goals : [];
}

function proofOf(store: Store, outcome: Outcome | undefined, children: readonly Proof[], detail: Detail): Proof {
  switch (outcome?.kind) {
    case undefined:
      return EMPTY;
    case 'proved':
      return outcome.proof;
    case 'next':
      return leaf({ kind: 'next' });
    case 'induction':
      return inductionProof(outcome.rounds, children);
    case 'expansion':
      return expansionProof(store, outcome, children, detail);
  }
}

function inductionProof(rounds: Count, children: readonly Proof[]): Proof {
  return { children, step: ([body, rest]) => ({ kind: 'induction', rounds, body: body!, rest: rest! }) };
}

function expansionProof(
  store: Store,
  { production, values }: Expansion,
  children: readonly Proof[],
  detail: Detail,
): Proof {
  const { kind, rule, slots, template } = production.head;
  if (kind === 'empty') return EMPTY;
  if (rule === undefined) {
    return leaf({
      kind: 'symbol',
      notion: valueOf(store, instantiate(template, slots, values)),
      declared: kind === 'declared',
    });
  }
  const substitution =
    detail === 'whole'
      ? new Map(production.used.map((slot) => [slots[slot]!.name, valueOf(store, [values[slot]!])]))
      : NO_VALUES;
  return ruleProof(rule.index, production.alternative, substitution, children);
}

function ruleProof(
  rule: number,
  alternative: number,
  substitution: Map<string, Series>,
  children: readonly Proof[],
): Proof {
  const applied = { kind: 'rule', rule, alternative } as const;
  const numbered = (grammar: Grammar, values: Value[]): number[] =>
    substitution === NO_VALUES
      ? []
      : metanotionsOf(grammar, applied).map((name) => values.push(substitution.get(name)!) - 1);
  return {
    children,
    step: (numbers, grammar, values) => ({ ...applied, substitution: numbered(grammar, values), children: numbers }),
  };
}

/** The values of the query's unknowns. */
export function bindingsOf({ store, program }: Branch, values: Substitution): Map<string, Protonotion> {
  const { slots } = program.root.production.head;
  return new Map(slots.map(({ name }, slot) => [name, valueOf(store, [values[slot]!])]));
}

/** The derivation of the query, whose goal is `root`. */
export function derivationOf(
  branch: Branch,
  root: Goal,
  detail: Detail = branch.records ? 'whole' : 'text',
): Derivation {
  const { grammar, root: site } = branch.program;
  const steps: Step[] = [];
  const values: Value[] = [];
  const numbers = new Map<Proof, number>();
  const path = [{ proof: certify(branch, root, detail), children: [] as number[] }];
  for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
    const next = top.proof.children[top.children.length];
    if (next === undefined)
      numbers.set(path.pop()!.proof, steps.push(top.proof.step(top.children, grammar, values)) - 1);
    else if (numbers.has(next)) top.children.push(numbers.get(next)!);
    else path.push({ proof: next, children: [] });
  }
  const bindings = new Map(
    Array.from(bindingsOf(branch, root.values), ([name, value]) => [name, values.push(value) - 1]),
  );
  return { grammar, query: site.member, bindings, values, steps };
}
