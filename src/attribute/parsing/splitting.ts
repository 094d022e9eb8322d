import type { Forest } from '../../context-free/forest.js';
import { absoluteTest } from '../analysis/absolute.js';
import type { Budget } from '../budget.js';
import { type Rejection, faultError } from '../failures.js';
import { type Grammar, slotOf } from '../model/grammar.js';
import { type Task, complete } from '../tasks.js';
import { Fault, type Value, causesOf, hashOfAll } from '../values/value.js';
import { Attempt } from './attempt.js';
import { type Attributes, NOTHING, Outcome, Reading, same } from './reading.js';
import { type Relevance, relevanceOf } from './relevance.js';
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
 * can be shown.
 */
export function splitRules(
  grammar: Grammar,
  tokens: Tokens,
  forest: Forest,
  root: number,
  budget: Budget,
  lenient: boolean,
): Outcome {
  const splitter = new Splitter(grammar, tokens, forest, budget, lenient);
  return complete(splitter.read(splitter.whole(root), []));
}

/** For the faults of rival rules, which a splitting has placed by their spans. */
export function refusalOf(
  grammar: Grammar,
  tokens: Tokens,
  forest: Forest,
  [fault, ...rivals]: readonly Fault[],
): Rejection {
  const { blamed } = fault!.origin!;
  const start = forest.start.get(blamed);
  return faultError(grammar, tokens, [
    { fault: fault!, offset: tokens.offset(start, start === forest.end.get(blamed)), rivals },
  ]);
}

/** What takes fewer steps than this is cheaper to do again than to remember. */
const STEPS_WORTH_KEEPING = 24;

/** For a production whose own condition breaks, less how far it had got. One that only meets a fault costs 1. */
const COST_OF_BREAKING = 2 ** 20;

class Splitter {
  /** Every inherited attribute will be known in the end. */
  private readonly canWait: boolean;
  private readonly relevance: Relevance;
  /** By span: whether it has been needed. Only those that are needed again are remembered. */
  private readonly met: Uint8Array;
  private readonly remembered = new Map<number, Reading>();
  private depth = 0;
  /** The least depth of an unfinished outcome that the current task has relied on. */
  private reliedOn = Infinity;

  constructor(
    private readonly grammar: Grammar,
    readonly tokens: Tokens,
    readonly forest: Forest,
    readonly budget: Budget,
    private readonly lenient: boolean,
  ) {
    this.canWait = absoluteTest(grammar).cycle === undefined;
    this.relevance = relevanceOf(grammar);
    this.met = new Uint8Array(2 * forest.item.length);
  }

  /** All the trees of a span. */
  whole(span: number): Reading {
    if (this.met[span] === 0) {
      this.met[span] = 1;
      return new Reading(span);
    }
    if (!this.remembered.has(span)) this.remembered.set(span, Object.assign(new Reading(span), { needed: true }));
    return this.remembered.get(span)!;
  }

  *read(source: Reading, inherited: Attributes): Task<Outcome> {
    const depth = this.depth++;
    const started = this.budget.steps;
    const outcome = new Outcome(inherited, depth);
    const kept = source.needed ? bucketOf(source, inherited) : undefined;
    kept?.push(outcome);
    source.needed = true;
    const outerReliance = this.reliedOn;
    this.reliedOn = Infinity;
    source.active++;
    do {
      const attempts = this.attempts(source, inherited);
      for (let attempt; (attempt = attempts.pop());) {
        while (this.settle(attempt, outcome)) {
          const position = this.stalePosition(attempt);
          if (position === 0) {
            for (let work = outcome.accept(attempt.finish()); work > 1; work--) this.budget.tick();
            break;
          }
          const current = attempt.children[position - 1]!;
          const child = current.production === undefined ? this.whole(current.span) : current;
          const given = this.inheritedAt(attempt, position);
          // It may be that only the broken condition would have ended this recursion.
          if (attempt.cost > 0 && child.active > 0) break;
          const { readings, faults } = this.recall(child, given) ?? (yield this.read(child, given));
          if (readings.length === 0) {
            outcome.refuse(faults, 2 * position - 1);
            break;
          }
          for (let at = readings.length - 1; at > 0; at--)
            attempts.push(attempt.copy().choose(position, readings[at]!));
          attempt.choose(position, readings[0]!);
        }
      }
    } while (regrow(outcome));
    source.active--;
    this.depth--;
    outcome.depth = -1;
    if (kept === undefined && this.budget.steps - started < STEPS_WORTH_KEEPING) {
      source.needed = false;
      if (source.production === undefined) this.met[source.span] = 0;
    }
    // What was found from a seed that may yet grow must be found again.
    if (this.reliedOn < depth) kept?.splice(kept.indexOf(outcome), 1);
    this.reliedOn = Math.min(outerReliance, this.reliedOn < depth ? this.reliedOn : Infinity);
    return outcome;
  }

  private recall(
    source: Reading,
    inherited: Attributes,
  ): { readings: readonly Reading[]; faults: readonly Fault[] } | undefined {
    // It waits for what is not known yet if it derives itself, which that may stop, or if nothing waits for it.
    const isIdle =
      this.canWait &&
      source.production === undefined &&
      this.relevance.synthesized[this.forest.symbol.get(source.span)]!.length === 0;
    if (
      (source.active > 0 || isIdle) &&
      this.inheritedOf(source).some((attribute) => inherited[attribute] === undefined)
    ) {
      return { readings: [new Reading(source.span, inherited)], faults: NOTHING };
    }
    if (source.outcomes === undefined) return undefined;
    const outcome = bucketOf(source, inherited).find((one) => (this.budget.tick(), same(one.inherited, inherited)));
    if (outcome === undefined || outcome.depth < 0) return outcome;
    this.reliedOn = Math.min(this.reliedOn, outcome.depth);
    return { readings: (outcome.seed ??= NOTHING), faults: NOTHING };
  }

  /** The first to try comes last. */
  private attempts(source: Reading, inherited: Attributes): Attempt[] {
    const { span } = source;
    const attempts: Attempt[] = [];
    if (source.production === undefined) {
      for (const { production, children } of this.forest.derivations(span)) {
        const unread = children.map((child) => new Reading(child));
        attempts.push(new Attempt(this, span, this.grammar.productions[production]!, unread).learn(0, inherited));
      }
      return attempts.reverse();
    }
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
      const fault = verdict.parts ? causesOf(verdict).find(({ kind }) => kind === verdict.kind)! : verdict;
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
    return attempt.cost <= outcome.cost;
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

  private inheritedOf({ span }: Reading): readonly number[] {
    return this.relevance.inherited[this.forest.symbol.get(span)]!;
  }
}

/** An outcome that is needed for itself starts from no readings, and is worked out again until it stops growing. */
function regrow(outcome: Outcome): boolean {
  if (outcome.seed === undefined || sizeOf(outcome.readings) <= sizeOf(outcome.seed)) return false;
  outcome.seed = outcome.readings;
  outcome.readings = [];
  return true;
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
