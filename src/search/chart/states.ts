import { implicitSpelling } from '../../grammar/spelling.js';
import { lengthOf, writtenOut } from '../../notion/protonotion.js';
import { MAX_INPUT_BYTES } from '../../source/decode.js';
import type { Store } from '../unify/store.js';
import { hasLongRun, isGround, keyOf, sizeOf, variablesOf, type Term, type Variable } from '../unify/term.js';
import type { Production, Site } from '../program.js';
import { instantiate, termFor, type Substitution } from '../template.js';
import { NO_PROVISO, Variant, isUnconditional, termAt, type Instance, type Proviso } from './variant.js';

/** A member to be read or proved, up to the names of its variables. It plays the part of a nonterminal. */
export class Call implements Instance {
  /** The states that its rules begin in. */
  beginning: Outcome | undefined;
  /** As a predicate: all its solutions, if they are few and can be found without guessing. */
  solutions: Solutions | undefined;
  /** Belongs to the chart: where it was last called. */
  visit: unknown;

  constructor(
    readonly site: Site,
    readonly values: Substitution,
    readonly variables: readonly Variable[],
    readonly size: number,
  ) {}
}

/** What reading or proving a call has shown of its variables. */
export interface Reply {
  readonly results: readonly Term[];
  readonly proviso: Proviso;
}

/** They are not `complete` if an oblique unifier may lead to more. If they are `presumed`, the predicate still waits. */
export type Solutions =
  { readonly replies: readonly Reply[]; readonly complete: boolean; readonly presumed?: boolean } | 'unready';

/** The reply to a call with no variables. */
export const PLAIN_REPLY: Reply = { results: [], proviso: NO_PROVISO };

export interface Outcome {
  readonly states: readonly State[];
  /** A predicate that failed on the way. */
  readonly blindAlley?: Instance | undefined;
}

/** How a state goes on: by a call, of which some slots may have been left open. */
export interface Request {
  readonly call: Call;
  readonly opened: readonly number[];
  outcomes: Map<Reply, Outcome> | undefined;
}

/** A rule in use, read up to `dot`. It says nothing of positions, so one state serves wherever the text is alike. */
export class State {
  /** What comes next: a member, a spelling, null for a terminal that is not yet spelled, undefined at the end. */
  readonly next: Site | string | null | undefined;
  request: Request | undefined;
  /** The slots of the next member whose values nest, and are partly known. */
  nesting: readonly number[] | undefined;
  /** The same request, made more general to keep calls from growing. */
  generalised: Map<string, Request> | undefined;
  /** After a spelling, or a call that has shown nothing new. */
  shifted: Outcome | undefined;
  /** After each word that an unspelled terminal has been tried as; null if no spelling begins with it. */
  spelled: Map<string, Outcome | null> | undefined;
  reply: Reply | undefined;
  /** The marks in its conditions. */
  weight: number | undefined;

  constructor(
    readonly production: Production,
    readonly dot: number,
    readonly values: Substitution,
    /** The values of the variables of the call that the rule answers. */
    readonly results: readonly Term[],
    readonly proviso: Proviso,
    spelling?: string | null,
  ) {
    const member = production.members[dot];
    this.next = spelling !== undefined ? spelling : typeof member === 'string' ? member.trim() : member;
  }

  get isAtLast(): boolean {
    return this.dot === this.production.members.length - 1;
  }
}

/** A table that forgets. In a long count no variant comes twice, so those with long runs are soon dropped. */
class Shelf<T> {
  private readonly lasting = new Map<string, T>();
  private readonly passing = new Map<string, T>();

  get(key: string, counts: boolean): T | undefined {
    return (counts ? this.passing : this.lasting).get(key);
  }

  put(key: string, counts: boolean, value: T): T {
    (counts ? this.passing : this.lasting).set(key, value);
    return value;
  }

  prune(forget?: (value: T) => void): void {
    const full =
      this.passing.size > MOST_PASSING ? this.passing : this.lasting.size > MOST_LASTING ? this.lasting : undefined;
    if (forget !== undefined) full?.forEach(forget);
    full?.clear();
  }
}

export const MOST_PASSING = 256;
const MOST_LASTING = 20_000;

const forgetCall = (call: Call): void => (call.beginning = call.visit = undefined);

/** Keeps one object for each call, state and reply. They share no variable with the store, or with each other. */
export class Variants {
  private readonly calls = new Shelf<Call>();
  private readonly states = new Shelf<State>();
  private readonly replies = new Shelf<Reply>();

  constructor(private readonly store: Store) {}

  /** Only between positions: twins that arise later cost work, but within one position they might never end. */
  prune(): void {
    this.calls.prune(forgetCall);
    this.states.prune();
    this.replies.prune();
  }

  call(instance: Instance): Call {
    const { site } = instance;
    const term = termAt(this.store, instance);
    const key = keyOf(term, new Map());
    const counts = hasLongRun(term);
    let call = this.calls.get(key, counts);
    if (call === undefined) {
      const variant = new Variant(this.store);
      const values = variant.values(site.production.head.slots, site.used, instance.values);
      const variables = [...variablesOf(term)].map((variable) => variant.copyOf(variable));
      call = this.calls.put(key, counts, new Call(site, values, variables, sizeOf(term)));
    }
    return call;
  }

  state(production: Production, dot: number, values: Substitution, results: readonly Term[], proviso: Proviso): State {
    const { head } = production;
    const isTerminal = dot === 0 && (head.kind === 'symbol' || head.kind === 'declared');
    const live = isTerminal ? production.used : production.used.filter((slot) => usedFrom(production, dot, slot));
    const variant = new Variant(this.store);
    const ownResults = results.map((result) => variant.term(result));
    const ownValues = variant.values(head.slots, live, values);
    const ownProviso = variant.proviso(proviso);
    const key = `${production.id} ${dot} ${variant.key}`;
    let state = this.states.get(key, variant.counts);
    if (state === undefined) {
      const spelling = isTerminal ? this.spellingOf(production, values) : undefined;
      state = this.states.put(
        key,
        variant.counts,
        new State(production, dot, ownValues, ownResults, ownProviso, spelling),
      );
    }
    return state;
  }

  reply(results: readonly Term[], proviso: Proviso): Reply {
    if (results.length === 0 && isUnconditional(proviso)) return PLAIN_REPLY;
    const variant = new Variant(this.store);
    const reply = { results: results.map((result) => variant.term(result)), proviso: variant.proviso(proviso) };
    return this.replies.get(variant.key, variant.counts) ?? this.replies.put(variant.key, variant.counts, reply);
  }

  private spellingOf({ head }: Production, values: Substitution): string | null {
    const notion = this.store.resolve(instantiate(head.template, head.slots, values));
    if (!isGround(notion) || lengthOf(notion) > MAX_INPUT_BYTES) return null;
    return writtenOut(head.kind === 'declared' ? notion : implicitSpelling(notion)!);
  }
}

export const resultsOf = (call: Call): Term[] => call.variables.map(termFor);

function usedFrom({ members }: Production, dot: number, slot: number): boolean {
  return members.some((member, at) => at >= dot && typeof member !== 'string' && member.used.includes(slot));
}
