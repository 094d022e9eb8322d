/* Why a branch ends, in the grammar's terms. A reason is worked out from the rules as they are written, on a copy of the goal. */
import { metanotionsIn } from '../derivation/instance.js';
import type { HyperRule } from '../grammar/grammar.js';
import { ruleName } from '../grammar/names.js';
import { printHypernotion } from '../grammar/print.js';
import { SYMBOL } from '../grammar/spelling.js';
import { languagesOf } from '../meta/languages.js';
import { skeletonOf } from '../parse/skeleton.js';
import { isTerminal, type Clause } from '../solve/clause.js';
import { memberOf } from '../solve/describe.js';
import { Goal, termsOf, type Constraint, type Reading, type Task } from '../solve/goal.js';
import { termOf } from '../solve/program.js';
import { Stepper, silentReading } from '../solve/stepper.js';
import { shortened } from '../source/shortened.js';
import type { Registers } from '../unify/bindings.js';
import { compare } from '../unify/solutions.js';
import type { Store } from '../unify/store.js';
import type { Term } from '../unify/term.js';
import { HeadComparison, type Misfit } from './nearest.js';
import { ifUnified, tentatively } from './sandbox.js';
import { Snapshot, type RuleValues } from './snapshot.js';
import type { Node, Tree } from './tree.js';
import { cite, counted, type Wording } from './wording.js';

export interface Reason {
  /** A few words. */
  readonly summary: string;
  /** Whole sentences. */
  readonly details: readonly string[];
  /** If a text is rejected for this: the words of `parse`. */
  readonly verdict?: string;
  /** The rule that it is about. */
  readonly rule?: HyperRule | undefined;
}

/** A reason that is worked out only if someone asks, as most blind alleys are never looked at. */
export type Explanation = (wording: Wording) => Reason;

/** A goal as it was when it failed. */
export interface Failure {
  readonly stepper: Stepper;
  readonly goal: Goal;
  readonly notion: (wording: Wording) => string;
  /** The most terminals that the sentence may have. */
  readonly maxLength?: number | undefined;
}

const MOST_WAYS_TOLD = 3;
const LONGEST_SUBSTITUTION = 200;
/** A second head is named if it is no less near than this. */
const CLOSE = 2;

export const plainly =
  (summary: string, detail: string): Explanation =>
  () => ({ summary, details: [detail] });

export const LOOP: Explanation = plainly(
  'a loop',
  'This notion is already being derived further up, and going round again can add nothing.',
);

export const CUT_OFFS: Readonly<Record<'cost' | 'length' | 'reach', Explanation>> = {
  cost: plainly('too many steps for this round', 'This branch may yet succeed. A later round takes it further.'),
  length: plainly('shorter sentences come first', 'This branch may yet succeed. A later round takes it further.'),
  reach: plainly(
    'beyond what the engine can decide',
    'This branch may yet succeed, but a notion in it, or the work of one step, is too large.',
  ),
};

export function failureOf(tree: Tree, node: Node, given: Goal = node.goal): Failure {
  const snapshot = new Snapshot(tree.stepper.store);
  const { call, procedure, args, phrase, ban } = given;
  const goal = new Goal(
    call,
    [],
    procedure,
    args.map((arg) => snapshot.term(arg)),
    phrase,
    undefined,
    undefined,
  );
  const values = tree.valuesOf(node, snapshot);
  return {
    stepper: tree.stepper,
    goal: Object.assign(goal, { ban }),
    notion: (wording) => wording.notion(node.member, values),
  };
}

/** For a goal that no rule takes further; or, with `only`, that this one does not. */
export function noWay(failure: Failure, only?: Clause): Explanation {
  return (wording) => new Examination(failure, wording).reason(only);
}

/** As it reads in the list of what waits. */
export function statementOf(constraint: Constraint, snapshot: Snapshot): (wording: Wording) => string {
  const terms = termsOf(constraint).map((term) => snapshot.term(term));
  return (wording) =>
    terms.map((term) => wording.term(term) || 'ε').join(constraint.kind === 'difference' ? ' ≠ ' : ' = ');
}

/** For a constraint that cannot hold. */
export function broken(constraint: Constraint, store: Store): Explanation {
  const statement = statementOf(constraint, new Snapshot(store));
  return (wording) =>
    constraint.kind === 'difference'
      ? { summary: 'the two sides are the same', details: [`%different asks for ${cite(statement(wording))}.`] }
      : { summary: 'it contradicts what is known', details: [`No values make ${cite(statement(wording))} hold.`] };
}

/** For an equation that is left of fitting a head to a goal, and that the rule's members have since made false. */
export function contradicted(tree: Tree, node: Node, otherwise: Explanation): Explanation {
  const use = tree.useOf(node);
  if (use?.kind !== 'rule' || use.clause.rule === undefined) return otherwise;
  const { clause, proof } = use;
  const snapshot = new Snapshot(tree.stepper.store);
  const [own, values] = [tree.valuesOf(node, snapshot), snapshot.values(proof.link, proof.registers)];
  return (wording) => {
    const [goal, head] = [wording.notion(node.member, own), wording.notion(clause.rule!.head, values)];
    if (goal.replaceAll(' ', '') === head.replaceAll(' ', '')) return otherwise(wording);
    const given = `With ${shortened(wording.substitution(values), LONGEST_SUBSTITUTION)}`;
    const details = [`${given}, the head of ${wording.rule(clause)} is ${cite(head)}, which does not fit the goal.`];
    return { summary: 'it contradicts what is known', details, rule: clause.rule };
  };
}

export function stranger(metanotion: string, value: Term): Explanation {
  return (wording) => ({
    summary: `not a protonotion of ${metanotion}`,
    details: [`The metaproduction rules do not produce ${cite(wording.term(value))} from ${metanotion}.`],
  });
}

/** The ways of a goal by the rules as they are written. */
export const readingsOf = ({ phrase, procedure }: Goal): readonly Reading[] =>
  phrase?.readings ?? procedure.silentLinks.map(silentReading);

/** Holds one goal against the rules, in a store of its own. */
export class Examination {
  private readonly stepper: Stepper;
  private readonly store: Store;
  private readonly term: Term;
  private readonly written: string;

  constructor(
    private readonly failure: Failure,
    private readonly wording: Wording,
  ) {
    this.stepper = new Stepper(failure.stepper.program, failure.stepper.lemmas, 'nothing');
    this.store = this.stepper.store;
    this.term = termOf(failure.goal, this.store);
    this.written = failure.notion(wording);
  }

  reason(only?: Clause): Reason {
    const { wording, term, written } = this;
    const clauses = this.fitting(term, only && [only]);
    if (clauses.length === 0) {
      if (only === undefined || wording.head(only) === undefined) return this.noHead(term, written);
      const misfit = this.comparison().misfit(only);
      const details = [`Its head is ${this.headOf(only)}: ${misfit.text}.`];
      return { summary: summaryOf(misfit, `${wording.rule(only)} does not fit`), details, rule: only.rule };
    }
    const reasons = clauses.slice(0, MOST_WAYS_TOLD).map((clause) => this.obstacle(clause));
    if (clauses.length === 1 || clauses.every(isTerminal)) return reasons[0]!;
    const more =
      clauses.length > reasons.length ? [`And ${counted(clauses.length - reasons.length, 'more way')}.`] : [];
    const details = [...reasons.flatMap(({ details }) => details), ...more];
    return { summary: `each of ${clauses.length} ways fails`, details, rule: clauses[0]!.rule };
  }

  comparison(): HeadComparison {
    return new HeadComparison(this.store, this.wording, this.term, this.written);
  }

  /** The clauses whose heads fit. */
  fitting(term: Term = this.term, clauses: readonly Clause[] = this.stepper.program.clauses): Clause[] {
    const isEmpty = term.solid?.size === 0;
    const { planner } = this.store;
    return clauses.filter((clause) => {
      if (clause.kind === 'lemma' || (isEmpty && clause.kind !== 'empty')) return false;
      return planner.meets(term.shape.form, clause.head.shape.form) && this.ifFits(term, clause, () => true);
    });
  }

  /** What stops a clause whose head fits. */
  obstacle(clause: Clause): Reason {
    const { goal, maxLength } = this.failure;
    const name = this.wording.subject(clause);
    const reason = (summary: string, ...details: string[]): Reason => ({ summary, details, rule: clause.rule });
    if (goal.phrase === undefined && clause.terminals > 0) {
      const how = clause.rule === undefined ? 'It is a terminal' : `${name} fits, but yields a terminal`;
      return reason('it does not vanish', `${how}, and a predicate must vanish.`);
    }
    const readings = readingsOf(goal).filter(({ link }) => link.clause === clause);
    const found =
      this.ifFits(this.term, clause, (registers) => this.inMembers(clause, registers)) ??
      readings.map((reading) => this.failedTest(reading)).find(Boolean) ??
      (readings.length === 0 && goal.phrase?.from === -1 ? this.endless(clause) : undefined);
    if (found) return reason(found.summary, `${name} fits, but ${found.details[0]}`, ...found.details.slice(1));
    if (goal.phrase && goal.phrase.from >= 0 && !readings.some((reading) => this.stepper.fits(goal, reading)))
      return reason(
        'the text differs',
        isTerminal(clause)
          ? 'It is a terminal, and the text has another in its place.'
          : `${name} fits, but does not produce the text that stands here.`,
      );
    if (goal.ban?.[0]!.link.clause === clause)
      return reason(
        'no rule ends the repetition',
        `${name} fits, but only goes round again with other counts.`,
        'The search tries any number of such rounds at once. Here it needs a rule that ends them.',
      );
    if (goal.phrase && maxLength !== undefined)
      return reason(
        'too many terminals',
        `${name} fits, but the sentence would have more than ${counted(maxLength, 'terminal')}.`,
      );
    return reason('it leads nowhere', `${name} fits, but its members cannot all be derived.`);
  }

  private ifFits<T>(term: Term, clause: Clause, look: (registers: Registers) => T): T | undefined {
    const registers = clause.sorts.map((sort) => this.store.fresh(sort));
    return ifUnified(this.store, term, this.store.build(clause.head, registers, clause.sorts), () => look(registers));
  }

  private noHead(term: Term, written: string): Reason {
    const { wording } = this;
    const comparison = new HeadComparison(this.store, wording, term, written);
    const barren = this.barrenRule(comparison);
    if (barren !== undefined) return barren;
    const [nearest, next] = comparison.nearest(this.stepper.program.clauses);
    if (nearest === undefined) return { summary: 'no head fits', details: ['The grammar has no hyper-rule.'] };
    if (written.endsWith(SYMBOL) && !wording.grammar.implicitSymbols)
      return {
        summary: 'no head fits',
        details: [
          `The grammar has a quoted member, so no symbol spells itself: ${cite(written)} needs a rule that gives its text in quotes.`,
        ],
      };
    const told = ({ clause, text }: Misfit): string => `${this.headOf(clause)} of ${wording.rule(clause)}: ${text}.`;
    const details = [`The nearest head is ${told(nearest)}`];
    if (next !== undefined && next.nearness >= nearest.nearness - CLOSE) details.push(`The next is ${told(next)}`);
    return { summary: summaryOf(nearest, 'no head fits'), details, rule: nearest.clause.rule };
  }

  /** A rule that looks right for the goal, but is no clause, because it has a metanotion with no protonotion. */
  private barrenRule(comparison: HeadComparison): Reason | undefined {
    const { grammar } = this.wording;
    for (const rule of grammar.rules) {
      const used = metanotionsIn([rule.head, ...rule.alternatives.flat()]);
      const barren = [...used.values()].find((name) => languagesOf(grammar).get(name).empty);
      if (barren === undefined || !comparison.hasWordsOf(rule.head)) continue;
      const details = [
        `The rule for ${cite(printHypernotion(rule.head))} [${ruleName(grammar, rule)}] needs a value for ${barren}, whose metaproduction rules never come to an end.`,
      ];
      return { summary: `${barren} has no protonotion`, details, rule };
    }
    return undefined;
  }

  /** A member that no head fits; or, for a `%different` line, that its sides are the same. */
  private inMembers(clause: Clause, registers: Registers): Reason | undefined {
    const { store, wording } = this;
    const snapshot = new Snapshot(store);
    const values = snapshot.of(clause, registers);
    if (clause.kind === 'different' && compare(store, registers[0]!, registers[1]!) === 'same') {
      const side = cite(wording.value(values.slots[0]!, values.terms[0]!));
      return { summary: 'the two sides are the same', details: [`both its sides are ${side}.`] };
    }
    for (const [at, blueprint] of clause.members.entries()) {
      const member = snapshot.term(store.build(blueprint, registers, clause.sorts));
      if (this.fitting(member).length > 0) continue;
      const written = this.memberAt(clause, at, values);
      const details = [`no head fits its member ${cite(written)}.`, ...this.noHead(member, written).details];
      return { summary: 'it leads where no head fits', details };
    }
    return undefined;
  }

  /** A member that a lemma refutes at a glance. */
  private failedTest(reading: Reading): Reason | undefined {
    const { stepper, store } = this;
    return tentatively(store, () => {
      const tasks: Task[] = [];
      if (!stepper.take(this.failure.goal, reading, tasks)) return undefined;
      const isRefuted = (task: Task): task is Goal =>
        task instanceof Goal && task.phrase === undefined && stepper.waysOf(task).length === 0;
      const member = tasks.find(isRefuted);
      if (member === undefined) return undefined;
      const values = new Snapshot(store).values(reading.link, member.registers);
      const written = this.wording.notion(memberOf(member)!, values);
      return { summary: 'a member does not hold', details: [`its member ${cite(written)} does not hold.`] };
    });
  }

  /** A member from which no derivation ever comes to an end. */
  private endless(clause: Clause): Reason | undefined {
    const { program } = this.stepper;
    const { calls = [] } = this.failure.goal.procedure.links.find((link) => link.clause === clause) ?? {};
    const call = calls.find(
      ({ procedure }) => procedure.links.length > 0 && skeletonOf(program, procedure).start.least === Infinity,
    );
    if (call === undefined) return undefined;
    const member = cite(this.memberAt(clause, call.member, { slots: clause.slots, terms: [] }));
    const details = [
      `its member ${member} never comes to an end.`,
      'Every rule for it leaves a notion that has no end either: a rule that ends it is missing.',
    ];
    return { summary: 'it never ends', details };
  }

  private memberAt({ body }: Clause, at: number, values: RuleValues): string {
    return this.wording.notion(body.filter((member) => member.kind === 'hypernotion')[at]!, values);
  }

  private headOf(clause: Clause): string {
    return cite(printHypernotion(this.wording.head(clause)!));
  }
}

function summaryOf({ kind }: Misfit, otherwise: string): string {
  if (kind === 'two values') return 'one metanotion would need two values';
  return kind === 'not a protonotion' ? 'a value is not a protonotion of its metanotion' : otherwise;
}
