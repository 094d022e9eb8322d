/* Makes a person's moves on a branch, with the engine's own steps. A wrong move ends in a blind alley. */
import { Goal, type Task } from '../solve/goal.js';
import type { Branch } from '../solve/query.js';
import { apply, isEquation, signatureOf, unifiedAgain, type UserMove } from './moves.js';
import type { Narrator, Tell } from './narrator.js';
import { broken, failureOf, noWay, plainly, readingsOf, stranger } from './reasons.js';
import type { Node, Tree } from './tree.js';

/** Gives the branch to go on from, unless the move ends it. */
type Make = () => Branch | undefined;

export class Hand {
  private readonly tree: Tree;

  constructor(private readonly narrator: Narrator) {
    this.tree = narrator.tree;
  }

  /** Undefined if the move has no place on this branch. */
  prepare(move: UserMove): Make | undefined {
    const { tree } = this;
    const node = move.kind === 'keep' ? tree.root : tree.find(move.node);
    if (node === undefined) return undefined;
    const make =
      move.kind === 'keep'
        ? (): Tell => () => 'The search starts afresh from here.'
        : move.kind === 'rule'
          ? this.applyRule(node, move)
          : this.giveValue(node, move);
    if (make === undefined) return undefined;
    return () => {
      const told = this.adoptStandIns() ? make() : undefined;
      const branch = told && this.takeOver();
      if (branch) this.narrator.say('step', node, told);
      return branch;
    };
  }

  private applyRule(node: Node, move: UserMove & { kind: 'rule' }): (() => Tell | undefined) | undefined {
    const { tree, narrator } = this;
    const { stepper } = tree;
    const clause = stepper.program.clauses.find(
      (each) => each.kind !== 'lemma' && each.alternative === move.alternative && signatureOf(each) === move.rule,
    );
    if (tree.useOf(node) !== undefined || clause === undefined) return undefined;
    return () => {
      const goal = tree.latestOf(node.goal);
      const [failure, mark] = [failureOf(tree, node, goal), stepper.store.mark()];
      const readings = readingsOf(goal).filter(
        ({ link }) => link.clause.alternative === move.alternative && signatureOf(link.clause) === move.rule,
      );
      const reading = readings[move.reading];
      goal.ban = undefined;
      const tasks = reading && apply(stepper, goal, reading, move.division);
      if (tasks === undefined) {
        stepper.store.takeWaiting();
        stepper.store.undoTo(mark);
        return void narrator.stop('blind alley', node, noWay(failure, clause));
      }
      tree.replace(goal, tasks);
      return (wording) => `You chose ${wording.production(clause)}.`;
    };
  }

  private giveValue(
    node: Node,
    { where, name, value, label }: UserMove & { kind: 'value' },
  ): (() => Tell | undefined) | undefined {
    const { tree, narrator } = this;
    const { stepper } = tree;
    const { store } = stepper;
    const use = tree.useOf(node);
    const own = { link: node.goal.call.link, registers: node.registers };
    const { link, registers } =
      where === 'goal'
        ? own
        : use?.kind === 'rule' && !use.setting
          ? use.proof
          : { link: own.link, registers: undefined };
    const at = link.clause.slots.findIndex((slot) => slot.name === name);
    if (registers === undefined || at < 0) return undefined;
    return () => {
      const [term, mark] = [store.solid(value), store.mark()];
      if (!link.clause.sorts[at]!.language!.contains(value))
        return void narrator.stop('blind alley', node, stranger(link.clause.slots[at]!.metanotion, term));
      const holds = store.unify(stepper.valuesOf(link, registers)[at]!, term);
      const left = store
        .takeWaiting()
        .map((equation): Task => ({ kind: 'equation', equation, parent: node.goal, depth: 0 }));
      if (holds) {
        tree.replace(undefined, left);
        return () => `You chose ${label}.`;
      }
      store.undoTo(mark);
      const explanation = plainly(
        'it contradicts what is known',
        `With what is known of ${name}, ${label} cannot hold.`,
      );
      return void narrator.stop('blind alley', node, explanation);
    };
  }

  /** What the reader sees below a goal may belong to a more general one. It becomes the goal's own. */
  private adoptStandIns(): boolean {
    const { tree } = this;
    const { stepper } = tree;
    for (const node of tree.walk()) {
      const [goal, { standIn }] = [tree.latestOf(node.goal), node];
      if (goal.proof !== undefined || standIn?.proof === undefined) continue;
      const take = (): boolean => stepper.store.unifyAll(goal.args.map((arg, slot) => [arg, standIn.args[slot]!]));
      const [mark, tasks] = [stepper.store.mark(), [] as Task[]];
      if (!stepper.take(goal, { name: 'general', take }, tasks)) {
        stepper.store.undoTo(mark);
        this.narrator.stop(
          'blind alley',
          node,
          plainly(
            'it contradicts what is known',
            'This way was tried with the goal’s values left open, and does not fit them.',
          ),
        );
        return false;
      }
      stepper.record(goal, { kind: 'same', goal: standIn });
      tree.replace(undefined, tasks);
    }
    return true;
  }

  /** The tasks that are left, for a search of their own. */
  private takeOver(): Branch | undefined {
    const { tree, narrator } = this;
    const { stepper } = tree;
    const { store } = stepper;
    for (const task of [...tree.open]) {
      if (task instanceof Goal) tree.restate(task, this.detached(task));
      else if (task.kind === 'value') tree.replace(task, []);
      else if (isEquation(task)) {
        const [mark, explanation] = [store.mark(), broken(task, store)];
        const left = unifiedAgain(task, store);
        if (left !== undefined) tree.replace(task, left);
        else {
          store.undoTo(mark);
          return void narrator.stop('blind alley', tree.nodeOf(task), explanation);
        }
      }
    }
    const nodes = [...tree.walk()];
    const places = new Map<Node | undefined, number>(nodes.map((node, at) => [node, at]));
    const tasks = [...tree.open].sort((a, b) => (places.get(tree.nodeOf(a)) ?? 0) - (places.get(tree.nodeOf(b)) ?? 0));
    const uses = nodes.map((node) => tree.useOf(node));
    const made = uses.reduce((sum, use) => sum + (use?.kind === 'rule' ? use.clause.terminals : 0), 0);
    const mark = store.mark();
    return { stepper, root: tree.root.goal, made, reopen: () => (store.undoTo(mark), tasks) };
  }

  /** The same goal without the predicates above it: to repeat one of those is no detour now. */
  private detached(goal: Goal): Goal {
    const { call, registers, procedure, args, phrase, reading } = goal;
    let { parent } = goal;
    while (parent !== undefined && (parent.phrase?.from ?? -1) < 0) parent = parent.parent;
    return new Goal(call, registers, procedure, args, phrase, parent, reading);
  }
}
