import { printHypernotion } from '../grammar/print.js';
import type { BlindAlley } from '../search/events.js';
import type { Head, Production, Program } from '../search/program.js';
import type { Misreading } from '../search/reading.js';
import { fresh, instantiate } from '../search/template.js';
import { termsOf, type Constraint } from '../search/unify/constraint.js';
import type { Store } from '../search/unify/store.js';
import { Unknown, isGround, variablesOf, type Term } from '../search/unify/term.js';
import { divisions, meet } from './meeting.js';
import { misfitOf, nearestHeads, type Misfit } from './nearest.js';
import { Sandbox, tentatively } from './sandbox.js';
import { cite, counted, type Wording } from './wording.js';

/** Why a branch ends, in the grammar's terms. */
export interface Reason {
  /** A few words. */
  readonly summary: string;
  /** Whole sentences. */
  readonly details: readonly string[];
  /** The head that it is about. */
  readonly head?: Head;
}

/** A reason that is worked out only if someone asks, as most blind alleys are never looked at. */
export type Explanation = (wording: Wording) => Reason;

/** A goal as it was when it failed, with the constraints that waited then. */
export interface Failure {
  readonly term: Term;
  readonly silent: boolean;
  readonly constraints: readonly Constraint[];
}

const MOST_WAYS_TOLD = 3;
/** A second head is named if it is no less near than this. */
const CLOSE = 2;

const plainly =
  (summary: string, detail: string): Explanation =>
  () => ({ summary, details: [detail] });

export const PLAIN_REASONS: Readonly<Record<Exclude<BlindAlley, 'no way'>, Explanation>> = {
  clash: plainly('it contradicts what is known', 'The rule would give an unknown a value that other goals rule out.'),
  refuted: plainly('it has failed before', 'Every way from this predicate has already ended in a blind alley.'),
  loop: plainly('a loop', 'This notion is already being derived further up, and going round again can add nothing.'),
  endless: plainly('a loop', 'The rules only ever lead from this notion to itself with longer runs, without end.'),
  'too long': plainly('too many terminals', 'Every sentence on this branch has more terminals than there is room for.'),
};

export const CUT_OFFS: Readonly<Record<'cost' | 'length' | 'reach', Explanation>> = {
  cost: plainly('too many choices for this round', 'This branch may yet succeed. A later round takes it further.'),
  length: plainly('too many steps for this round', 'This branch may yet succeed. A later round takes it further.'),
  reach: plainly('beyond what the engine can decide', 'This branch may yet succeed, but a notion in it is too large.'),
};

/** For a goal that no rule takes further; or, with `only`, that these do not. */
export function noWay(program: Program, failure: Failure, only?: readonly Production[]): Explanation {
  return (wording) => new Inquiry(program, wording, failure).reason(only);
}

/** For the constraint that has just failed in the store. */
export function clash(store: Store): Explanation {
  const constraint = store.clash!;
  const term = constraint.kind === 'membership' ? store.resolve(constraint.term) : undefined;
  const bound = [...variablesOf(termsOf(constraint).flat())].flatMap((variable) =>
    variable instanceof Unknown && variable.value ? { variable, value: store.resolve([variable]) } : [],
  );
  return (wording) => {
    if (constraint.kind === 'membership' && isGround(term!)) return stranger(constraint.language.name, term)(wording);
    const values = bound.map(({ variable, value }) => `${wording.nameOf(variable)} = ${wording.term(value) || 'ε'}`);
    const given = values.length > 0 ? `With ${values.join(', ')}` : 'With this choice';
    return {
      summary: 'it contradicts what is known',
      details: [`${given}, ${cite(wording.constraint(constraint))} cannot hold.`],
    };
  };
}

/** For a derivation that does not go on as the text does. */
export function misread(text: string, offset: number, { goal, spelling }: Misreading): Explanation {
  return () => {
    const ahead = /^.{1,24}/u.exec(text.slice(offset, offset + 48))?.[0];
    const found = ahead === undefined ? 'the text has ended' : `the text goes on with ${cite(ahead)}`;
    const terminal = spelling === undefined ? 'a terminal of this kind' : cite(spelling);
    return goal === undefined
      ? { summary: 'it ends too soon', details: [`The sentence is complete, but ${found}.`] }
      : { summary: 'the text differs', details: [`The derivation needs ${terminal} next, but ${found}.`] };
  };
}

export function stranger(metanotion: string, value: Term): Explanation {
  return (wording) => ({
    summary: `not a protonotion of ${metanotion}`,
    details: [`The metaproduction rules do not produce ${cite(wording.term(value))} from ${metanotion}.`],
  });
}

class Inquiry {
  private readonly sandbox: Sandbox;
  private readonly store: Store;

  constructor(
    private readonly program: Program,
    private readonly wording: Wording,
    private readonly failure: Failure,
  ) {
    this.sandbox = new Sandbox(wording);
    this.store = this.sandbox.store;
  }

  reason(only: readonly Production[] | undefined): Reason {
    const term = this.sandbox.copy(this.failure.term);
    const heads = this.fitting(term).filter((head) => only?.some((each) => each.head === head) ?? true);
    if (heads.length === 0) {
      if (only === undefined) return this.noHead(term);
      const { head } = only[0]!;
      const misfit = misfitOf(this.sandbox, term, head);
      const details = [`Its head is ${this.written(head)}: ${misfit.text}.`];
      return { summary: summaryOf(misfit, `${this.wording.rule(head)} does not fit`), details, head };
    }
    const productions = only ?? heads.flatMap((head) => head.productions);
    const reasons = productions.slice(0, MOST_WAYS_TOLD).map((production) => this.obstacle(term, production));
    if (productions.length === 1) return reasons[0]!;
    const more = productions.length - reasons.length;
    return {
      summary: `each of ${productions.length} ways fails at once`,
      details: [
        ...reasons.flatMap(({ details }) => details),
        ...(more > 0 ? [`And ${counted(more, 'more way')}.`] : []),
      ],
      head: heads[0]!,
    };
  }

  private fitting(term: Term): Head[] {
    return this.program.index
      .candidates(term)
      .filter(({ template, slots }) => divisions(this.store, term, instantiate(template, slots, []), 1).length > 0);
  }

  private noHead(term: Term): Reason {
    const [nearest, next] = nearestHeads(this.sandbox, term, this.program.heads);
    if (nearest === undefined) return { summary: 'no head fits', details: ['The grammar has no hyper-rule.'] };
    const { head, text } = nearest;
    const details = [`The nearest head is ${this.written(head)} of ${this.wording.rule(head)}: ${text}.`];
    if (next !== undefined && next.nearness >= nearest.nearness - CLOSE)
      details.push(`The next is ${this.written(next.head)} of ${this.wording.rule(next.head)}: ${next.text}.`);
    return { summary: summaryOf(nearest, 'no head fits'), details, head };
  }

  /** What stops a production whose head fits. */
  private obstacle(term: Term, production: Production): Reason {
    const { store, wording, failure } = this;
    const { head } = production;
    const name = wording.production(production);
    const reason = (summary: string, ...details: string[]): Reason => ({ summary, details, head });
    if (failure.silent && production.terminals > 0) {
      const how = head.rule === undefined ? 'It is a terminal' : `${name} fits, but yields a terminal`;
      return reason('it does not vanish', `${how}, and a predicate must vanish.`);
    }
    const found = tentatively(store, () => {
      const [cuts, other] = divisions(store, term, instantiate(head.template, head.slots, []), 1);
      const values = meet(store, term, head, cuts);
      if (values === undefined) return undefined;
      const fits = other === undefined ? `${name} fits, but` : `${name} fits in several ways. In the first,`;
      const broken = failure.constraints.find((constraint) => !this.sandbox.impose(constraint));
      if (broken !== undefined)
        return reason(
          'it contradicts what is known',
          `${fits} then ${cite(wording.constraint(broken))}, which waits, could not hold.`,
        );
      for (const slot of production.used) values[slot] ??= fresh(head.slots[slot]!);
      for (const site of production.sites) {
        const member = store.resolve(instantiate(site.template, head.slots, values));
        if (this.fitting(member).length > 0) continue;
        const terms = values.map((value) => (value === undefined ? value : store.resolve([value])));
        const text = cite(wording.notion(site.member, { slots: head.slots, terms }));
        const { details } = this.noHead(member);
        return reason('it leads where no head fits', `${fits} no head fits its member ${text}.`, ...details);
      }
      return undefined;
    });
    if (found !== undefined) return found;
    if (production.sites.length === 0)
      return reason('it contradicts what is known', `${name} fits, but not with the equations that wait.`);
    return reason('it leads nowhere', `${name} fits, but one of its members has failed before, or has no way on.`);
  }

  private written({ rule }: Head): string {
    return cite(printHypernotion(rule!.head));
  }
}

function summaryOf({ kind }: Misfit, otherwise: string): string {
  if (kind === 'two values') return 'one metanotion would need two values';
  return kind === 'not a protonotion' ? 'a value is not a protonotion of its metanotion' : otherwise;
}
