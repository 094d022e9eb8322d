/* Follows the solver's events: keeps the tree in step with them, and says what they mean. */
import { add } from '../notion/count.js';
import type { Clause } from '../solve/clause.js';
import type { SolverEvent } from '../solve/events.js';
import { Goal, type Constraint, type Task } from '../solve/goal.js';
import type { Call } from '../solve/program.js';
import type { Answer, Rejection } from '../solve/search.js';
import { lengthOfSolid } from '../unify/solid.js';
import { foresee } from './foresight.js';
import {
  CUT_OFFS,
  LOOP,
  broken,
  contradicted,
  failureOf,
  noWay,
  plainly,
  readingsOf,
  statementOf,
  type Explanation,
} from './reasons.js';
import { tentatively } from './sandbox.js';
import { Snapshot } from './snapshot.js';
import { clausesOfRound, type Node, type Tree } from './tree.js';
import { counted, grouped, listed, type Wording } from './wording.js';

/** Something that a search has done. Its words are found only when they are wanted, and stay true for good. */
export interface Happening {
  /**
   * `pause`: the solver has taken many steps with nothing to show for them yet. `suspect`: a goal that may be to blame
   * for a rejection; at the end, the one that is counts as the blind alley that got furthest.
   */
  readonly kind:
    'start' | 'step' | 'pause' | 'choice' | 'round' | 'blind alley' | 'suspect' | 'cut-off' | 'answer' | 'end';
  readonly node: Node | undefined;
  /** How many choices lie above it in the search tree. */
  readonly depth: number;
  /** For a step, a sentence; for a choice, what was chosen; for an answer, that; for a branch that ends, its goal. */
  readonly tell: (wording: Wording) => string;
  readonly explain?: Explanation;
  /** For a blind alley that the solver saw by looking ahead, and did not enter. It lies below the node. */
  readonly foreseen?: boolean;
  /** For a blind alley that only follows from others, or from how the search goes about its work. */
  readonly secondary?: boolean;
  /** For a suspect: what `parse` says if it is the guilty one, and the goal below it that has failed. */
  readonly rejection?: Rejection;
  readonly failed?: Node | undefined;
  readonly answer?: Answer;
  /** At the end: whether every branch has closed, and the step of the suspect that is guilty. */
  readonly exhausted?: boolean;
  readonly guilty?: number | undefined;
  /** At the end: a sentence for each assumption that it rests on, each after a space. */
  readonly assumed?: string;
}

export type Tell = Happening['tell'];

const LEMMAS: Readonly<Record<string, string>> = {
  comparison: 'The rules of this predicate only compare two notions, so it is decided in one step.',
  'look-up': 'The rules pass over every entry that has another name, so the search skips those.',
};

export class Narrator {
  /** What has happened and is still to be told, oldest first. */
  readonly news: Happening[] = [];
  private depth = 0;
  /** The goal that has just been solved apart. */
  private told: Goal | undefined;
  private readonly surveyed = new Set<Call>();

  constructor(
    readonly tree: Tree,
    private readonly maxLength: number | undefined,
  ) {}

  hear(event: SolverEvent): void {
    const { tree } = this;
    if (event.kind === 'round') return this.say('round', undefined, () => `round ${grouped(event.number + 1)}`);
    const task = 'goal' in event ? event.goal : event.task;
    const node = task && tree.nodeOf(task);
    const isShown = task instanceof Goal && !tree.isHidden(task);
    if (event.kind === 'step') return this.step(event, node);
    if (event.kind === 'cut-off') return this.stop('cut-off', node, CUT_OFFS[event.reason]);
    if (event.kind === 'blind alley') return this.fail(event, node);
    if (!isShown) return;
    if (event.kind === 'wait') return this.wait(task, node!);
    if (event.kind === 'ask')
      return this.say(
        'step',
        node,
        () => 'No goal has just one way on, so this one is solved by itself, for all its answers.',
      );
    const { answers } = event;
    this.told = task;
    if (answers === undefined)
      this.say('step', node, () => 'By itself it has no end of answers, so it waits for other goals.');
    else if (answers > 1)
      this.say('step', node, () => `By itself it has ${counted(answers, 'answer')}. It waits to choose.`);
  }

  say(kind: Happening['kind'], node: Node | undefined, tell: Tell, more?: Partial<Happening>): void {
    this.news.push({ kind, node, depth: this.depth, tell, ...more });
  }

  stop(kind: 'blind alley' | 'cut-off', node: Node | undefined, explain: Explanation, more?: Partial<Happening>): void {
    this.say(kind, node, node ? this.notionOf(node) : () => 'this branch', { explain, ...more });
  }

  /** Tells of the blind alleys that lie just ahead of new goals, once for each member of a rule. */
  lookAhead(tasks: readonly Task[]): void {
    for (const goal of tasks) {
      if (!(goal instanceof Goal) || goal.phrase?.from !== -1 || this.surveyed.has(goal.call)) continue;
      this.surveyed.add(goal.call);
      for (const { failure, clause } of foresee(this.tree, goal)) {
        const tell: Tell = (wording) => failure.notion(wording) + (clause ? `  ${wording.by(clause)}` : '');
        const more = { explain: noWay(failure, clause), foreseen: true, secondary: true };
        this.say('blind alley', this.tree.nodeOf(goal), tell, more);
      }
    }
  }

  /** For a task that has no way on. */
  explanationOf(task: Task, node: Node): Explanation {
    const { tree, maxLength } = this;
    const isOwn = task instanceof Goal && !tree.isHidden(task);
    if (task instanceof Goal || (task.parent && tree.isHidden(task.parent)))
      return noWay({ ...failureOf(tree, node, isOwn ? task : node.goal), maxLength });
    const explanation = broken(task, tree.stepper.store);
    if (task.kind !== 'equation') return explanation;
    if (task.parent?.proof?.kind !== 'rounds') return contradicted(tree, node, explanation);
    const rounds = this.roundsOf(task.parent, true);
    return (wording) => ({
      summary: 'the counts do not come out',
      details: [`The goal was to be derived ${rounds(wording)}.`, ...explanation(wording).details],
    });
  }

  notionOf(node: Node): Tell {
    const values = this.tree.valuesOf(node, new Snapshot(this.tree.stepper.store));
    return (wording) => wording.notion(node.member, values);
  }

  private step({ task, way, forced, added }: SolverEvent & { kind: 'step' }, node: Node | undefined): void {
    const { tree } = this;
    const wasSolved = this.told === task;
    tree.replace(task, added);
    const isShown = task instanceof Goal && !tree.isHidden(task);
    const name = 'link' in way ? undefined : way.name;
    const clause = 'link' in way ? way.link.clause : undefined;
    if (!forced) {
      this.say('choice', node, isShown ? this.choiceOf(node!, task, clause, name) : this.guessOf(task, node, name));
      const before = this.depth++;
      tree.stepper.store.onUndo(() => (this.depth = before));
    } else if (isShown && clause) this.say('step', node, (wording) => forcedStep(wording, clause));
    else if (isShown && name === 'recall')
      this.say('step', node, () =>
        wasSolved ? 'It has just one answer, which is taken.' : 'This goal has been solved before.',
      );
    else if (isShown && name === 'induction') this.say('step', node, this.roundsOf(task));
    else if (isShown && name! in LEMMAS) this.say('step', node, () => LEMMAS[name!]!);
    this.lookAhead(added);
  }

  private choiceOf(node: Node, goal: Goal, clause: Clause | undefined, name: string | undefined): Tell {
    const notion = this.notionOf(node);
    const how: Tell = clause
      ? (wording) => wording.by(clause)
      : name === 'induction'
        ? this.roundsOf(goal, true)
        : () => (name === 'same' ? 'with no further round' : name! in LEMMAS ? `by ${name}` : 'as one of its answers');
    return (wording) => `${notion(wording)}  ${how(wording)}`;
  }

  /** Words for a choice that is not among rules. */
  private guessOf(task: Task, node: Node | undefined, name: string | undefined): Tell {
    const snapshot = new Snapshot(this.tree.stepper.store);
    if (!(task instanceof Goal) && task.kind === 'value') {
      const [unknown, value] = [task.unknown.sort.name || 'a count', snapshot.term(task.unknown)];
      return (wording) =>
        name === 'value' ? `${unknown} = ${wording.term(value) || 'ε'}` : `a later value of ${unknown}`;
    }
    const use = node && this.tree.useOf(node);
    if (use?.kind !== 'rule') return node ? this.notionOf(node) : statementOf(task as Constraint, snapshot);
    const values = snapshot.values(use.proof.link, use.proof.registers);
    return (wording) => `${wording.substitution(values)}  in ${wording.rule(use.clause)}`;
  }

  private roundsOf({ proof }: Goal, briefly = false): Tell {
    if (proof?.kind !== 'rounds') return () => 'many rounds at once';
    const more = new Snapshot(this.tree.stepper.store).term(proof.more).solid;
    const rounds = more ? counted(add(lengthOfSolid(more), 1), 'round') : 'some rounds';
    const clauses = clausesOfRound(proof);
    return (wording) => {
      const rules = listed(clauses.map((clause) => wording.rule(clause)));
      return briefly ? `by ${rounds} of ${rules} at once` : `${rules}: ${rounds} go alike, so all are done at once.`;
    };
  }

  private wait(goal: Goal, node: Node): void {
    const { stepper } = this.tree;
    const fitting = tentatively(stepper.store, () => readingsOf(goal).filter((reading) => stepper.fits(goal, reading)));
    const [before, ways] = [node.ways, (fitting ?? []).map(({ link }) => link.clause)];
    node.ways = ways;
    stepper.store.onUndo(() => (node.ways = before));
    if (before === undefined)
      this.say('step', node, (wording) => `The goal waits until more is known. It has ${waysOn(wording, ways)}.`);
  }

  private fail({ task, reason }: SolverEvent & { kind: 'blind alley' }, node: Node | undefined): void {
    // A fork has every rule that might fit, and those that do not are no news.
    if (reason === 'misfit' || node === undefined) return;
    if (reason === 'loop') return this.stop('blind alley', node, LOOP);
    const isGoal = task instanceof Goal;
    if (reason === 'refuted' && isGoal) {
      const detail =
        this.told === task
          ? 'Every way from this goal has ended in a blind alley.'
          : 'This goal has failed before, or is being derived further up, where it has no answer yet.';
      return this.stop('blind alley', node, plainly('it has no answer', detail), { secondary: true });
    }
    const isAside = isGoal && (this.tree.isHidden(task) || task.ban !== undefined);
    this.stop('blind alley', node, this.explanationOf(task, node), { secondary: isAside });
  }
}

function forcedStep(wording: Wording, clause: Clause): string {
  if (clause.kind === 'rule') return `${wording.subject(clause)} is the only way on from this goal.`;
  if (clause.kind === 'different') return 'This is a %different line: it vanishes if its two sides differ.';
  return clause.kind === 'empty' ? 'The member is empty.' : `The notion is ${wording.rule(clause)}.`;
}

/** "3 ways on: H3, H4, H13" */
export function waysOn(wording: Wording, ways: readonly Clause[]): string {
  return `${counted(ways.length, 'way')} on: ${listed(ways.map((clause) => wording.rule(clause)))}`;
}
