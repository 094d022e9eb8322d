/* What a person can do to a branch. */
import { printRule } from '../grammar/print.js';
import type { Protonotion } from '../notion/protonotion.js';
import type { Clause } from '../solve/clause.js';
import { Goal, termsOf, type Reading, type RuleProof, type Task } from '../solve/goal.js';
import type { Stepper } from '../solve/stepper.js';
import { eachSolution } from '../unify/solutions.js';
import type { Equation } from '../unify/equation.js';
import type { Store } from '../unify/store.js';
import type { Term } from '../unify/term.js';
import { copy } from '../unify/variant.js';
import { instanceOf, type Instance } from './instance.js';
import { Examination, failureOf, readingsOf } from './reasons.js';
import { tentatively } from './sandbox.js';
import { Snapshot } from './snapshot.js';
import type { Node, Tree } from './tree.js';
import type { Wording } from './wording.js';

/** It names things so that it can be made again, in a grammar that was edited too. */
export type UserMove = { readonly label: string } &
  /** `reading` counts those of the alternative, and `division` the ways in which the head then divides the goal. */
  (
    | {
        readonly kind: 'rule';
        readonly node: string;
        readonly rule: string;
        readonly alternative: number;
        readonly reading: number;
        readonly division: number;
      }
    /** `where`: whether the metanotion is one of the node's own rule, or of the rule that it is a member of. */
    | {
        readonly kind: 'value';
        readonly node: string;
        readonly where: 'rule' | 'goal';
        readonly name: string;
        readonly value: Protonotion;
      }
    /** Keeps the branch as it is, and gives up the choices that led to it. */
    | { readonly kind: 'keep' }
  );

/** A rule to pick for a goal. */
export interface Offer {
  readonly move: UserMove;
  readonly rule: string;
  /** Undefined for a terminal. */
  readonly instance: Instance | undefined;
  /** Why it does not fit, if it does not. */
  readonly misfit?: string;
}

/** If there are more, the last leaves the division open. */
const MOST_DIVISIONS = 24;
const MOST_MISFITS = 4;

/** How a move names a rule. */
export function signatureOf({ rule, kind, slots }: Clause): string {
  return rule === undefined ? `${kind} ${slots[0]?.name}` : printRule(rule);
}

/** Applies a rule, and gives what is left to do. If it gives nothing, the caller undoes what was bound. */
export function apply(stepper: Stepper, goal: Goal, reading: Reading, division: number): Task[] | undefined {
  const { store } = stepper;
  const tasks: Task[] = [];
  if (!stepper.take(goal, reading, tasks)) return undefined;
  const equations = tasks.flatMap((task) => (isEquation(task) ? task.equation : []));
  const unknowns = store.unknownsOf(tasks.filter(isEquation).flatMap(termsOf));
  let [passed, values] = [0, undefined as Term[] | undefined];
  const found = (): boolean => {
    const renaming = new Map<Term, Term>();
    if (passed++ === division) values = unknowns.map((unknown) => copy(unknown, renaming, store));
    return values === undefined;
  };
  eachSolution(store, equations, 0, found, ({ endless }) => !endless);
  if (values === undefined) return undefined;
  if (division === MOST_DIVISIONS) return tasks;
  if (!unknowns.every((unknown, at) => store.unify(unknown, values![at]!))) return undefined;
  const left = tasks.map((task) => (isEquation(task) ? unifiedAgain(task, store) : [task]));
  return left.includes(undefined) ? undefined : left.flatMap((each) => each!);
}

type EquationTask = Exclude<Task, Goal> & { readonly equation: Equation };

export const isEquation = (task: Task): task is EquationTask => !(task instanceof Goal) && task.kind === 'equation';

/** What is left of an equation now that more is known. Undefined if it cannot hold. */
export function unifiedAgain(task: EquationTask, store: Store): Task[] | undefined {
  const holds = store.unify(task.equation.left, task.equation.right);
  const left = store.takeWaiting().map((equation) => ({ ...task, equation }));
  return holds ? left : undefined;
}

/** Every rule and substitution that fits a goal, and then the nearest rules that do not. The branch stays as it is. */
export function offersFor(tree: Tree, node: Node, wording: Wording): Offer[] {
  const { stepper } = tree;
  const { store, program } = stepper;
  const goal = tree.latestOf(node.goal);
  const failure = failureOf(tree, node, goal);
  const notion = failure.notion(wording);
  const offer = (clause: Clause, reading: number, division: number, instance: Offer['instance']): Offer => {
    const [{ alternative }, label] = [clause, `${notion}  ${wording.by(clause)}`];
    const move: UserMove = {
      kind: 'rule',
      node: node.key,
      rule: signatureOf(clause),
      alternative,
      reading,
      division,
      label,
    };
    return { move, rule: wording.production(clause), instance };
  };

  const offers: Offer[] = [];
  const counts = new Map<Clause, number>();
  const offered = new Set<Clause>();
  for (const reading of readingsOf(goal)) {
    const { link } = reading;
    const { clause } = link;
    const number = counts.get(clause) ?? 0;
    counts.set(clause, number + 1);
    for (let division = 0; division <= MOST_DIVISIONS; division++) {
      const values = tentatively(store, () => {
        if (!apply(stepper, goal, reading, division)) return undefined;
        return new Snapshot(store).values(link, (goal.proof as RuleProof).registers);
      });
      if (values === undefined) break;
      offers.push(offer(clause, number, division, instanceOf(wording, clause, values)));
      offered.add(clause);
    }
  }

  const examination = new Examination(failure, wording);
  const fitting = examination.fitting();
  const hindered = fitting
    .filter((clause) => !offered.has(clause))
    .slice(0, MOST_DIVISIONS)
    .map((clause) => ({ clause, text: examination.obstacle(clause).summary }));
  const others = program.clauses.filter((clause) => clause.kind !== 'lemma' && !fitting.includes(clause));
  for (const { clause, text } of [...hindered, ...examination.comparison().nearest(others).slice(0, MOST_MISFITS)])
    offers.push({
      ...offer(clause, -1, 0, instanceOf(wording, clause, { slots: clause.slots, terms: [] })),
      misfit: text,
    });
  return offers;
}
