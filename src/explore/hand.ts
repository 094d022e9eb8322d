import type { Derivation, Step } from '../derivation/derivation.js';
import { metanotionsOf } from '../derivation/instance.js';
import { valuesOf } from '../derivation/values.js';
import type { Goal } from '../search/goal.js';
import type { Production } from '../search/program.js';
import { holding, instantiate, type Substitution } from '../search/template.js';
import { termOf, type Item } from '../search/unify/term.js';
import { meet } from './meeting.js';
import { signatureOf, type Move } from './moves.js';
import { clash, noWay, stranger } from './reasons.js';
import type { Run } from './run.js';
import type { Node } from './tree.js';

type Make = () => void;

/** Makes a person's moves on a branch, with the engine's own unification. A wrong move ends in a blind alley. */
export class Hand {
  constructor(private readonly run: Pick<Run, 'branch' | 'tree' | 'narrator' | 'reading'>) {}

  /** Undefined if the move has no place on this branch. */
  prepare(move: Move): Make | undefined {
    const { tree, narrator, branch } = this.run;
    if (move.kind === 'keep') return () => narrator.say('step', tree.root, () => 'The search starts afresh from here.');
    if (move.kind === 'follow') {
      const applies = move.derivation.grammar === branch.program.grammar && tree.root.use === undefined;
      return applies ? () => this.follow(move.derivation) : undefined;
    }
    const node = tree.find(move.node);
    return node && (move.kind === 'rule' ? this.applyRule(node, move) : this.giveValue(node, move));
  }

  private applyRule(node: Node, { rule, alternative, cuts }: Move & { kind: 'rule' }): Make | undefined {
    const { branch, narrator } = this.run;
    const { store, program } = branch;
    const goal = node.goal as Goal;
    const head = program.heads.find((each) => signatureOf(each) === rule);
    const production = head?.productions.find((each) => each.alternative === alternative);
    if (node.use !== undefined || production === undefined) return undefined;
    return () => {
      const [failure, mark] = [narrator.failureOf(goal), store.mark()];
      const suits = !goal.silent || production.terminals === 0;
      const values = suits ? meet(store, failure.term, production.head, cuts) : undefined;
      if (values === undefined) {
        store.undoTo(mark);
        return narrator.stop('blind alley', node, noWay(program, failure, [production]));
      }
      this.expand(goal, production, values);
      narrator.say('step', node, (wording) => `You chose ${wording.production(production)}.`);
    };
  }

  private giveValue(node: Node, { where, name, value, label }: Move & { kind: 'value' }): Make | undefined {
    const { branch, narrator } = this.run;
    const { store } = branch;
    const holder = where === 'goal' ? { values: node.goal.values, production: node.goal.site.production } : node.use;
    if (holder === undefined || !('production' in holder)) return undefined;
    const { slots } = holder.production.head;
    const slot = slots.findIndex((each) => each.name === name);
    const held = holder.values[slot];
    if (held === undefined || Array.isArray(held)) return undefined;
    return () => {
      const { language } = slots[slot]!;
      const [term, mark] = [termOf(value), store.mark()];
      if (!language.contains(value)) return narrator.stop('blind alley', node, stranger(language.name, term));
      if (store.unify([held as Item], term)) return narrator.say('step', node, () => `You chose ${label}.`);
      const explanation = clash(store);
      store.undoTo(mark);
      narrator.stop('blind alley', node, explanation);
    };
  }

  /** Applies the rules and substitutions of a derivation to the goals that make text. The solver does the rest. */
  private follow(derivation: Derivation): void {
    const { grammar, steps } = derivation;
    const { branch, tree, narrator } = this.run;
    const { store, program } = branch;
    const heads = new Map(program.heads.map((head) => [head.rule?.index, head]));
    const pending: [Goal, Step][] = [[tree.root.goal as Goal, steps.at(-1)!]];
    for (const [goal, step] of pending) {
      if (step.kind === 'symbol') store.unify(branch.termOf(goal), termOf(step.notion));
      if (goal.silent || step.kind !== 'rule') continue;
      const head = heads.get(step.rule)!;
      const values: Substitution = head.slots.map((slot) => {
        const value = step.substitution[metanotionsOf(grammar, step).indexOf(slot.name)];
        return value === undefined ? undefined : holding(slot, termOf(valuesOf(derivation).protonotion([value])));
      });
      store.unify(branch.termOf(goal), instantiate(head.template, head.slots, values));
      const production = head.productions.find(({ alternative }) => alternative === step.alternative)!;
      this.expand(goal, production, values).forEach((member, at) => pending.push([member, steps[step.children[at]!]!]));
    }
    narrator.say('step', tree.root, () => 'The chart parser chose these rules.');
  }

  private expand(goal: Goal, production: Production, values: Substitution): readonly Goal[] {
    const { branch, tree, reading } = this.run;
    const expansion = branch.expand(goal, production, values);
    tree.expand(goal, expansion);
    reading?.note(goal, expansion);
    return expansion.goals;
  }
}
