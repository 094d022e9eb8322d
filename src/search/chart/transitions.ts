import { LETTER, SYMBOL, implicitSpelling } from '../../grammar/spelling.js';
import { anyMarks } from '../../meta/languages.js';
import { OutOfReach } from '../../meta/out-of-reach.js';
import { concatenate, equal } from '../../notion/protonotion.js';
import type { Cut } from '../unify/alignment.js';
import type { Equation } from '../unify/constraint.js';
import { takeCut } from '../unify/equation.js';
import type { Store } from '../unify/store.js';
import { Unknown, hasLongRun, termOf, variablesOf, type Term } from '../unify/term.js';
import { Branch } from '../branch.js';
import { Goal, NO_LINEAGE } from '../goal.js';
import type { Production, Program, Site } from '../program.js';
import { STEPS_PER_SLICE } from '../solving.js';
import { detached, formsOf, fresh, type Substitution } from '../template.js';
import { waysOf } from '../ways.js';
import { Conditions, adopt, countUnbounded, type Effort, type Pausable } from './conditions.js';
import { Predicates } from '../predicates.js';
import {
  MOST_PASSING,
  PLAIN_REPLY,
  State,
  Variants,
  resultsOf,
  type Call,
  type Outcome,
  type Reply,
  type Request,
} from './states.js';
import { termAt, type Instance } from './variant.js';

/** How many levels of metarules are opened at the end of a call. */
const MOST_OPENINGS = 6;

const WORK_PER_TRANSITION = 10;
const WORK_PER_SLICE = 500;

/** A state while it is in the store. Its constraints are there too. */
interface Draft {
  readonly production: Production;
  readonly dot: number;
  readonly values: Substitution;
  readonly results: readonly Term[];
  readonly conditions: readonly Instance[];
}

/** The outcome of a transition, while it is gathered. */
interface Gathering {
  readonly states: Set<State>;
  /** States in which a choice has just been made, and more may follow from it. */
  readonly unsettled: Set<State>;
  blindAlley: Instance | undefined;
}

/**
 * Makes a context-free grammar out of a two-level one, as far as a text needs it: calls are its nonterminals, states
 * its dotted rules. Each transition is worked out once, by unification and by the solver.
 */
export class Transitions {
  readonly predicates: Predicates;
  readonly branch: Branch;
  readonly variants: Variants;
  readonly conditions: Conditions;
  /** Whether an oblique unifier has been passed over; and whether something was out of reach. */
  skipped = false;
  lost = false;
  /** For each state in which a predicate began to wait, those predicates. */
  readonly asked: Map<State, readonly Instance[]> = new Map();
  private gathered = 0;
  private pauseAt = 0;
  private readonly store: Store;

  constructor(
    program: Program,
    /** Whether to follow every unifier and presume nothing. That is seldom needed, and may cost a great deal. */
    private readonly thorough: boolean,
    private readonly effort: Effort,
  ) {
    this.predicates = new Predicates(program, !thorough);
    this.branch = new Branch(program, false, this.predicates);
    this.conditions = new Conditions(new Branch(program, false, this.predicates), thorough, effort);
    this.store = this.branch.store;
    this.variants = new Variants(this.store);
  }

  /** The first states of a chart: those of the query's own rule, or of any other call's rules. */
  *start(call: Call): Pausable<Outcome> {
    if (call.site !== this.branch.program.root) return call.beginning ?? (yield* this.begin(call));
    const draft = {
      production: call.site.production,
      dot: 0,
      values: call.values,
      results: resultsOf(call),
      conditions: [],
    };
    return yield* this.gather((gathering) => this.settle(draft, gathering));
  }

  *begin(call: Call): Pausable<Outcome> {
    this.effort.focus = call;
    return (call.beginning = yield* this.gather((gathering) => this.applyRules(call, gathering)));
  }

  private *applyRules(call: Call, gathering: Gathering, openings = MOST_OPENINGS): Pausable<void> {
    const { store, branch } = this;
    const goal = new Goal(call.site, call.values, false, undefined, NO_LINEAGE);
    const ways = waysOf(branch, goal);
    const mark = store.mark();
    // A member such as `SOME UNIT` ends in a metanotion that hides which rule is meant. Its metarule tells.
    const last = openings > 0 && ways.some(({ fits }) => fits === 0) ? branch.termOf(goal).at(-1) : undefined;
    const forms = last instanceof Unknown ? formsOf(branch.program.grammar, last.language) : undefined;
    for (const form of forms ?? []) {
      store.undoTo(mark);
      store.bind(last as Unknown, form, true);
      yield* this.applyRules(call, gathering, openings - 1);
    }
    for (const { link, production, fits } of forms === undefined ? ways : []) {
      if (fits === 0 && this.passesOver(ways.some((way) => way.fits > 0) || openings < MOST_OPENINGS)) continue;
      store.undoTo(mark);
      const values = branch.meet(goal, link);
      if (values === undefined) continue;
      for (const slot of production.used) values[slot] ??= fresh(production.head.slots[slot]!);
      yield* this.settle({ production, dot: 0, values, results: resultsOf(call), conditions: [] }, gathering);
    }
  }

  private passesOver(hasAligned: boolean): boolean {
    this.skipped ||= hasAligned && !this.thorough;
    return hasAligned && !this.thorough;
  }

  /** The call that a state waits for, with the `opened` slots unknown. */
  request({ next, values }: State, opened: readonly number[]): Request {
    return { call: this.variants.call(withOpened(next as Site, values, opened)), opened, outcomes: undefined };
  }

  /** Moves the dot, if that is all there is to do. */
  shiftAtOnce(state: State): Outcome | undefined {
    const { production, dot, values, results, proviso } = state;
    const next = production.members[dot + 1];
    if (typeof next === 'object' && this.predicates.isSilent(next)) return undefined;
    return (state.shifted = { states: [new State(production, dot + 1, values, results, proviso)] });
  }

  *shift(state: State): Pausable<Outcome> {
    return (state.shifted = yield* this.moveOn(state, () => []));
  }

  *receive(state: State, request: Request, reply: Reply): Pausable<Outcome> {
    const outcome = yield* this.moveOn(state, () => {
      const asked = withOpened(state.next as Site, state.values, request.opened);
      const conditions = adopt(this.store, variablesOf(termAt(this.store, asked)), reply);
      for (const slot of request.opened) this.store.equate([state.values[slot]!], [asked.values[slot]!]);
      return conditions;
    });
    if (request.outcomes === undefined || (request.outcomes.size > MOST_PASSING && reply.results.some(hasLongRun)))
      request.outcomes = new Map();
    request.outcomes.set(reply, outcome);
    return outcome;
  }

  /** Tries a word as the spelling of a terminal that has unknowns. Null if no spelling begins with it. */
  *spell(state: State, word: string): Pausable<Outcome | null> {
    const { store } = this;
    const value = [state.values[0]!];
    const stems = stemsFor(state.production, word);
    const more = anyMarks(state.production.head.slots[0]!.language.alphabet, 0);
    const begins = (stem: Term): boolean => {
      const mark = store.mark();
      const holds = store.unify(value, [...stem, new Unknown('', more)]);
      store.undoTo(mark);
      return holds;
    };
    if (!stems.some(({ stem }) => begins(stem))) return null;
    const states: State[] = [];
    for (const { stem, spells } of stems) {
      if (!spells) continue;
      const outcome = yield* this.moveOn(state, () => {
        store.equate(value, stem);
        return [];
      });
      states.push(...outcome.states);
    }
    return { states };
  }

  replyOf(state: State): Reply {
    return (state.reply ??= this.variants.reply(state.results, state.proviso));
  }

  private moveOn(state: State, learn: () => readonly Instance[]): Pausable<Outcome> {
    return this.gather((gathering) => {
      const draft = this.load(state);
      return this.settle({ ...draft, dot: state.dot + 1, conditions: [...draft.conditions, ...learn()] }, gathering);
    });
  }

  private load({ production, dot, values, results, proviso }: State): Draft {
    for (const constraint of proviso.constraints) this.store.post(constraint);
    return { production, dot, values, results, conditions: proviso.conditions };
  }

  private *gather(first: (gathering: Gathering) => Pausable<void>): Pausable<Outcome> {
    const gathering: Gathering = { states: new Set(), unsettled: new Set(), blindAlley: undefined };
    const mark = this.store.mark();
    try {
      yield* first(gathering);
      for (const state of gathering.unsettled) {
        this.store.undoTo(mark);
        yield* this.settle(this.load(state), gathering);
        if (++this.effort.steps % STEPS_PER_SLICE === 0) yield;
      }
    } catch (error) {
      if (!(error instanceof OutOfReach)) throw error;
      this.lost = true;
    }
    this.store.undoTo(mark);
    this.effort.steps++;
    if (this.store.work + ++this.gathered * WORK_PER_TRANSITION > this.pauseAt) {
      this.pauseAt = this.store.work + this.gathered * WORK_PER_TRANSITION + WORK_PER_SLICE;
      yield;
    }
    return { states: [...gathering.states], blindAlley: gathering.blindAlley };
  }

  /** Moves the dot over predicates, solves those that are ready, and makes the choices that are evident. */
  private *settle(draft: Draft, gathering: Gathering): Pausable<void> {
    const { store } = this;
    const { production, values } = draft;
    const asked: Instance[] = [];
    let { dot } = draft;
    for (
      let site = production.members[dot];
      typeof site === 'object' && this.predicates.isSilent(site);
      site = production.members[++dot]
    ) {
      asked.push({ site, values });
    }
    const conditions = new Set([...draft.conditions, ...asked]);
    const keep = (into: Set<State>): void => {
      const state = this.variants.state(production, dot, values, draft.results, {
        conditions: [...conditions],
        constraints: store.waiting(),
      });
      const waiting = asked.filter((condition) => conditions.has(condition));
      if (waiting.length > 0)
        this.asked.set(
          state,
          waiting.map((condition) => this.variants.call(condition)),
        );
      into.add(state);
    };
    const choose = <T>(options: readonly T[], take: (option: T) => boolean, into = gathering.unsettled): void => {
      const mark = store.mark();
      for (const option of options) {
        if (take(option)) keep(into);
        store.undoTo(mark);
      }
    };

    for (let changed = true; changed;) {
      changed = false;
      if (!store.propagate()) return;
      const equation = store
        .waiting()
        .find((each): each is Equation => each.kind === 'equation' && each.split!.evident);
      if (equation !== undefined) {
        const { aligned, oblique, other } = equation.split!;
        const take = (cut: Cut): boolean => takeCut(store, equation, cut);
        const cutsUnknown = ({ inside, item }: Cut): boolean => inside && other[item] instanceof Unknown;
        choose(
          aligned.filter((cut) => !cutsUnknown(cut)),
          take,
        );
        // Cutting an unknown in two can go on for ever, so what comes of that stays as it is for now.
        choose(
          [...aligned.filter(cutsUnknown), ...(oblique.length > 0 && this.passesOver(true) ? [] : oblique)],
          take,
          gathering.states,
        );
        return;
      }
      for (const condition of conditions) {
        const call = this.variants.call(condition);
        const found = (call.solutions ??= yield* this.conditions.solve(call));
        if (found === 'unready' || (!found.complete && !this.passesOver(true))) continue;
        const solutions = found.replies;
        if (!found.presumed) conditions.delete(condition);
        const take = (reply: Reply): boolean => {
          if (reply !== PLAIN_REPLY) adopt(store, variablesOf(termAt(store, condition)), reply);
          return store.propagate();
        };
        // An oblique unifier might yet fill in its unknowns, and then it would be untrue to say that it does not hold.
        if (solutions.length === 0 && (found.complete || countUnbounded(call.variables) === 0))
          gathering.blindAlley ??= { site: condition.site, values: detached(store, condition.site, condition.values) };
        if (solutions.length !== 1) return choose(solutions, take);
        if (!take(solutions[0]!)) return;
        changed ||= solutions[0] !== PLAIN_REPLY;
      }
    }
    keep(gathering.states);
  }
}

export function withOpened(site: Site, values: Substitution, opened: readonly number[]): Instance {
  if (opened.length === 0) return { site, values };
  const general = [...values];
  for (const slot of opened) general[slot] = fresh(site.production.head.slots[slot]!);
  return { site, values: general };
}

/** The values of a terminal's one metanotion that begin as `word`, and whether each is spelled just so. */
export function stemsFor({ head }: Production, word: string): { stem: Term; spells: boolean }[] {
  const spelling = concatenate([word]);
  if (head.kind === 'declared') return [{ stem: termOf(spelling), spells: true }];
  return [word, LETTER + word].map((stem) => ({
    stem: termOf(concatenate([stem])),
    spells: equal(implicitSpelling(concatenate([stem, SYMBOL]))!, spelling),
  }));
}
