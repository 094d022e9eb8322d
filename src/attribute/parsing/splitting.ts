import type { Forest } from '../../context-free/forest.js';
import type { Budget } from '../budget.js';
import { type Rejection, faultError } from '../failures.js';
import { type Grammar, type Production, slotOf } from '../model/grammar.js';
import { Fault, type Value, hashOfAll } from '../values/value.js';
import { Attempt } from './attempt.js';
import { type Attributes, NOTHING, Outcome, Reading, type Shelf, same } from './reading.js';
import { type Relevance, isKnowable, relevanceOf } from './relevance.js';
import type { Tokens } from './scanner.js';

/**
 * Rule splitting (Watt and Madsen, 5.3): keeps the trees of a forest that meet their conditions.
 *
 * Under given inherited attributes a span falls into readings, one for each value of its synthesized attributes. Each
 * is found once, so the work follows the number of values and not the number of trees. Only attributes that a
 * condition can depend on take part. One that is not known yet is ⊥, and when it becomes known the readings that were
 * made without it are read again: so attributes may flow from right to left.
 *
 * A `lenient` splitting is for an input that has no such tree. It keeps the least wrong ones, so that all their faults
 * can be shown. With a `shelf` it takes far less memory, but cannot tell where two trees part.
 */
export function splitRules(
  grammar: Grammar,
  tokens: Tokens,
  forest: Forest,
  root: number,
  budget: Budget,
  { lenient = false, shelf }: { lenient?: boolean; shelf?: Shelf },
): Outcome {
  const splitter = new Splitter(grammar, tokens, forest, budget, lenient, shelf);
  return splitter.split(root);
}

/** For the faults of rival rules, which a splitting has placed by their spans. */
export function refusalOf(
  grammar: Grammar,
  tokens: Tokens,
  forest: Forest,
  [fault, ...rivals]: readonly Fault[],
): Rejection {
  const { blamed } = fault!.origin!;
  const start = forest.startOf(blamed);
  return faultError(grammar, tokens, [
    { fault: fault!, offset: tokens.offset(start, start === forest.endOf(blamed)), rivals },
  ]);
}

/** What takes fewer steps than this is cheaper to do again than to remember. */
const STEPS_WORTH_KEEPING = 24;

/** For a production whose own condition breaks, less how far it had got. One that only meets a fault costs 1. */
const COST_OF_BREAKING = 2 ** 20;

/** The work on one outcome. These are kept on a stack, in place of recursive calls. */
interface Visit {
  readonly source: Reading;
  readonly outcome: Outcome;
  /** The list in which the outcome is remembered, if it is. */
  readonly kept: Outcome[] | undefined;
  readonly shelf: Shelf | undefined;
  readonly firstStep: number;
  readonly outerReliance: number;
  /** The last is the current one. */
  attempts: Attempt[];
  /** Of the child that the current attempt is waiting for. */
  position: number;
}

/** What a visit to a child has found, or would find. */
interface Recalled {
  readonly readings: readonly Reading[];
  readonly faults: readonly Fault[];
}

const NO_READINGS: Recalled = { readings: NOTHING, faults: NOTHING };

/** Deeper than any visit. Unlike Infinity, it needs no box. */
const NONE = 2 ** 30 - 1;

class Splitter {
  /** Every inherited attribute will be known in the end. */
  private readonly canWait: boolean;
  private readonly relevance: Relevance;
  /** By span: whether it has been needed. Only those that are needed again are remembered. */
  private readonly met: Uint8Array;
  private readonly remembered = new Map<number, Reading>();
  /** The outcome that was finished last. Rival rules tend to ask for it one after another. */
  private latest: Visit | undefined;
  private readonly visits: Visit[] = [];
  /** The least depth of an unfinished outcome that the current task has relied on. */
  private reliedOn = NONE;

  constructor(
    private readonly grammar: Grammar,
    readonly tokens: Tokens,
    readonly forest: Forest,
    readonly budget: Budget,
    private readonly lenient: boolean,
    private readonly shelf: Shelf | undefined,
  ) {
    this.canWait = isKnowable(grammar);
    this.relevance = relevanceOf(grammar);
    this.met = new Uint8Array(2 * forest.size);
  }

  split(root: number): Outcome {
    const { visits } = this;
    for (this.begin(this.whole(new Reading(root)), NOTHING); ;) {
      const visit = visits.at(-1)!;
      if (this.advance(visit)) continue;
      this.end(visit);
      if (visits.length === 0) return visit.outcome;
      this.take(visits.at(-1)!, visit.outcome);
    }
  }

  /** All the trees of a span. */
  private whole(unread: Reading): Reading {
    const { span } = unread;
    if (this.met[span] === 0) {
      this.met[span] = 1;
      return unread.attributes === undefined ? unread : new Reading(span);
    }
    if (!this.remembered.has(span)) this.remembered.set(span, Object.assign(new Reading(span), { needed: true }));
    return this.remembered.get(span)!;
  }

  private begin(source: Reading, inherited: Attributes): void {
    const outcome = new Outcome(inherited, this.visits.length);
    const kept = source.needed ? bucketOf(source, inherited) : undefined;
    kept?.push(outcome);
    source.needed = true;
    source.active++;
    const shelf = this.lacksContext(source, inherited) ? undefined : this.shelf;
    const { budget, reliedOn: outerReliance } = this;
    const attempts = this.attempts(source, inherited);
    this.visits.push({ source, outcome, kept, shelf, firstStep: budget.steps, outerReliance, attempts, position: 0 });
    this.reliedOn = NONE;
  }

  /** Works at the attempts. True if it has begun a visit to a child, and false once none is left. */
  private advance(visit: Visit): boolean {
    const { source, outcome } = visit;
    for (;;) {
      if (visit.attempts.length === 0) {
        if (!regrow(outcome)) return false;
        visit.attempts = this.attempts(source, outcome.inherited);
      }
      const attempt = visit.attempts.at(-1)!;
      const holds = this.settle(attempt, outcome);
      const position = (visit.position = holds ? this.stalePosition(attempt) : 0);
      if (position === 0) {
        visit.attempts.pop();
        if (holds) for (let work = outcome.accept(attempt.finish(visit.shelf)); work > 1; work--) this.budget.tick();
        continue;
      }
      const current = attempt.children[position - 1]!;
      const { isToken, productions } = attempt.production.symbols[position]!;
      if (isToken) {
        attempt.choose(position, this.token(current.span, productions[0]!));
        continue;
      }
      const given = this.inheritedAt(attempt, position);
      const { latest } = this;
      const isWhole = current.production === undefined;
      if (isWhole && latest?.source.span === current.span && same(latest.outcome.inherited, given)) {
        this.take(visit, latest.outcome);
        continue;
      }
      const child = isWhole ? this.whole(current) : current;
      // It may be that only the broken condition would have ended this recursion.
      const recalled = attempt.cost > 0 && child.active > 0 ? NO_READINGS : this.recall(child, given);
      if (recalled !== undefined) this.take(visit, recalled);
      else {
        this.begin(child, given);
        return true;
      }
    }
  }

  /** A token has one reading in any context, so it needs no visit. */
  private token(span: number, production: Production): Reading {
    const attributes = new Array<Value | undefined>(1);
    if (this.relevance.rules[production.index]!.length > 0) attributes[0] = this.tokens.text(this.forest.startOf(span));
    const reading = new Reading(span, attributes, production);
    reading.shelved = this.shelf?.put(production, span, NOTHING) ?? -1;
    return reading;
  }

  /** The current attempt goes on once for each reading of its child. */
  private take({ attempts, position, outcome }: Visit, { readings, faults }: Recalled): void {
    if (readings.length === 1) return void attempts.at(-1)!.choose(position, readings[0]!);
    const attempt = attempts.pop()!;
    if (readings.length === 0) return outcome.refuse(faults, 2 * position - 1);
    for (let at = readings.length - 1; at > 0; at--) attempts.push(attempt.copy().choose(position, readings[at]!));
    attempts.push(attempt.choose(position, readings[0]!));
  }

  private end(visit: Visit): void {
    const { source, outcome, kept, shelf, firstStep, outerReliance } = visit;
    const { depth } = outcome;
    this.visits.pop();
    source.active--;
    outcome.depth = -1;
    if (kept === undefined && this.budget.steps - firstStep < STEPS_WORTH_KEEPING) {
      source.needed = false;
      if (source.production === undefined) this.met[source.span] = 0;
    }
    // What was found from a seed that may yet grow must be found again.
    if (this.reliedOn < depth) kept?.splice(kept.indexOf(outcome), 1);
    else if (source.production === undefined && shelf !== undefined) this.latest = visit;
    this.reliedOn = Math.min(outerReliance, this.reliedOn < depth ? this.reliedOn : NONE);
  }

  private recall(source: Reading, inherited: Attributes): Recalled | undefined {
    // It waits for what is not known yet if it derives itself, which that may stop, or if nothing waits for it.
    const isIdle =
      this.canWait &&
      source.production === undefined &&
      this.relevance.synthesized[this.forest.symbolOf(source.span)]!.length === 0;
    if ((source.active > 0 || isIdle) && this.lacksContext(source, inherited)) {
      return { readings: [new Reading(source.span, inherited)], faults: NOTHING };
    }
    if (source.outcomes === undefined) return undefined;
    for (const outcome of bucketOf(source, inherited)) {
      this.budget.tick();
      if (!same(outcome.inherited, inherited)) continue;
      if (outcome.depth < 0) return outcome;
      this.reliedOn = Math.min(this.reliedOn, outcome.depth);
      return { readings: (outcome.seed ??= NOTHING), faults: NOTHING };
    }
    return undefined;
  }

  /** The first to try comes last. */
  private attempts(source: Reading, inherited: Attributes): Attempt[] {
    if (source.production !== undefined) return this.secondAttempts(source, inherited);
    const { span } = source;
    const derivations = this.forest.derivations(span);
    const attempts = new Array<Attempt>(derivations.length);
    for (let index = 0; index < attempts.length; index++) {
      const { production, children } = derivations[attempts.length - 1 - index]!;
      const unread = new Array<Reading>(children.length);
      for (let at = 0; at < children.length; at++) unread[at] = new Reading(children[at]!);
      attempts[index] = new Attempt(this, span, this.grammar.productions[production]!, unread).learn(0, inherited);
    }
    return attempts;
  }

  /** At trees that were read before, with less of their context. */
  private secondAttempts(source: Reading, inherited: Attributes): Attempt[] {
    const { span } = source;
    const attempts: Attempt[] = [];
    for (let way: Reading | undefined = source; way !== undefined; way = way.other) {
      const attempt = new Attempt(this, span, way.production!, way.children.slice()).learn(0, inherited);
      way.children.forEach((child, index) => attempt.learn(index + 1, child.attributes));
      attempts.push(attempt);
    }
    return attempts.sort((a, b) => b.production.index - a.production.index);
  }

  /** Evaluates what can be. False if the attempt is to be given up. */
  private settle(attempt: Attempt, outcome: Outcome): boolean {
    const { production, slots } = attempt;
    this.budget.tick();
    for (const rule of this.relevance.rules[production.index]!)
      slots[slotOf(production, rule.target)] ??= rule.code(attempt);
    let slot = production.definitions.length;
    let cost = 0;
    attempt.fault = undefined;
    for (const { code, reads } of production.conditions) {
      const verdict = (slots[slot++] ??= code(attempt));
      if (!(verdict instanceof Fault)) continue;
      const fault = lastCauseOf(verdict);
      const progress = 2 * reads.reduce((last, { position }) => Math.max(last, position), 0);
      if (!this.lenient) {
        if (fault.kind === 'runaway') throw refusalOf(this.grammar, this.tokens, this.forest, [fault]);
        outcome.refuse([fault], progress);
        return false;
      }
      const isOwn = fault.origin!.phrase === attempt.site(0) && fault.origin!.production === production.index;
      if (attempt.fault === undefined) cost = isOwn ? COST_OF_BREAKING - progress : 1;
      if (isOwn) attempt.fault ??= fault;
    }
    if (this.lenient) attempt.cost = attempt.children.reduce((sum, child) => sum + child.cost, cost);
    return !this.lenient || attempt.cost <= outcome.cost;
  }

  /** The first child that has not been read with all that is now known; 0 if there is none. */
  private stalePosition(attempt: Attempt): number {
    for (let position = 1; position <= attempt.children.length; position++) {
      const child = attempt.children[position - 1]!;
      if (child.attributes === undefined) return position;
      for (const attribute of this.inheritedOf(child)) {
        if (child.attributes[attribute] === undefined && attempt.read(position, attribute) !== undefined)
          return position;
      }
    }
    return 0;
  }

  private inheritedAt(attempt: Attempt, position: number): Attributes {
    const wanted = this.inheritedOf(attempt.children[position - 1]!);
    if (wanted.length === 0) return NOTHING;
    const inherited = new Array<Value | undefined>(wanted.at(-1)! + 1);
    for (const attribute of wanted) inherited[attribute] = attempt.read(position, attribute);
    return inherited;
  }

  private lacksContext(source: Reading, inherited: Attributes): boolean {
    for (const attribute of this.inheritedOf(source)) if (inherited[attribute] === undefined) return true;
    return false;
  }

  private inheritedOf({ span }: Reading): readonly number[] {
    return this.relevance.inherited[this.forest.symbolOf(span)]!;
  }
}

/** An outcome that is needed for itself starts from no readings, and is worked out again until it stops growing. */
function regrow(outcome: Outcome): boolean {
  if (outcome.seed === undefined || sizeOf(outcome.readings) <= sizeOf(outcome.seed)) return false;
  outcome.seed = outcome.readings;
  outcome.readings = [];
  return true;
}

function lastCauseOf(verdict: Fault): Fault {
  let fault = verdict;
  while (fault.parts !== undefined) fault = fault.parts.findLast(({ kind }) => kind === verdict.kind)!;
  return fault;
}

function sizeOf(readings: readonly Reading[]): number {
  return readings.reduce((sum, { trees }) => sum + trees, 0);
}

function bucketOf(source: Reading, inherited: Attributes): Outcome[] {
  const outcomes = (source.outcomes ??= new Map());
  const hash = hashOfAll(inherited);
  if (!outcomes.has(hash)) outcomes.set(hash, []);
  return outcomes.get(hash)!;
}
