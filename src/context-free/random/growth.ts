/*
 * Grows one derivation at random, from the root. A phrase chooses a production and shares out its terminals among the
 * members. One that fails tries again, and when it has wasted too much, it tries at a smaller size: so a fault is
 * mended near where it arose, and a long sentence is seldom lost. A member that would read what others are still to
 * declare is put off until they have.
 */
import { tick } from '../../source/meter.js';
import type { Random } from '../../source/random.js';
import { weighted } from './chance.js';
import { TRIES, WASTE, type Experience } from './experience.js';
import { claimOf, isRest, suitability } from './proportions.js';
import type { Category, Production } from './syntax.js';
import type { Branch } from './tree.js';

/** Whether a phrase can be grown now. If not, whether it `declares` some of what it waits for, or only `uses` it. */
export type Readiness = 'ready' | 'declares' | 'uses';

/** The side of a derivation that depends on the formalism: its values and its conditions. `N` is a node. */
export interface Context<S, N> {
  /** Counts the random choices that it has made. A failure that follows none is sure to happen again. */
  readonly choices: number;
  /** Counts the failures of conditions far from the choice that showed them. Another try there seldom helps. */
  readonly lateFailures: number;
  /** Whether whoever drives the growth should have a turn now. */
  mustPause(): boolean;
  mark(): number;
  undoTo(mark: number): void;
  needsValues(node: N): boolean;
  /** Chooses values for a node before it has a production. `last`: there is no other try. */
  prepare(node: N, place: Place<S>, attempt: number): 'ready' | 'last' | 'refused';
  /** `misfit`: the production is not for these values. `refused`: a condition fails. The caller then undoes it. */
  expand(node: N, branch: Branch<S>): readonly N[] | 'misfit' | 'refused';
  /** Once its members have been grown or put off. False if the phrase will not do. */
  close(node: N): boolean;
  /** The index of the member to grow next, or -1 to put the first off. */
  next(nodes: readonly N[]): number;
  readiness(node: N): Readiness;
  /** Whether nothing outside a node can tell the phrases below it more. */
  isClosed(node: N): boolean;
  /** Whether a node has a smaller value than an ancestor of its category, so that the recursion is on its way to an end. */
  isSmaller(node: N, ancestor: N): boolean;
}

/** Where a phrase stands. */
export interface Place<S> {
  readonly category: Category<S>;
  /** The member that it is, as its author wrote it. The root is none. */
  readonly site: object | undefined;
  /** Whether it is to lead to the target of the guide. */
  readonly isAimed: boolean;
  /** The terminals that it may spend beyond the fewest. */
  readonly spare: number;
}

/** Steers a growth. */
export interface Guide<S> {
  /** In place of the weight that a production would have had. */
  weigh(place: Place<S>, production: Production<S>, weight: number): number;
  /** Which member is aimed, in an aimed phrase. -1 for none. */
  heir(place: Place<S>, production: Production<S>): number;
}

export interface Plan<S> {
  /** The terminals to aim at. */
  readonly size: number;
  /** 1 at first. It multiplies every bound, and grows while draws fail. */
  readonly stamina: number;
  readonly guide?: Guide<S> | undefined;
}

/** A phrase that is to be grown. */
interface Order<S, N> extends Place<S> {
  readonly node: N;
  readonly parent: Order<S, N> | undefined;
  /** Its branch goes among the siblings, at this index. */
  readonly siblings: Branch<S>[];
  readonly member: number;
  spare: number;
  /** Whether what it leaves unspent goes to the rest of a list. */
  readonly isElastic: boolean;
  /** How often categories have recurred in vain on the way down to it. */
  recurrences: number;
}

/** It yields a part of its work, to be resumed with whether that succeeded; or nothing, to pause. */
type Attempt = Generator<Attempt | undefined, boolean, boolean>;

export class Growth<S, N> {
  /** The terminals so far, and the fewest that the open phrases will add. */
  terminals = 0;
  /** The nodes that the tree has, and those that have been taken back. */
  private nodes = 0;
  private discarded = 0;
  /** Counts completed phrases and spent limits. Like the context's choices, they make a failure a matter of chance. */
  private accidents = 0;
  private readonly postponed: Order<S, N>[] = [];

  constructor(
    private readonly context: Context<S, N>,
    private readonly plan: Plan<S>,
    private readonly experience: Experience,
    private readonly random: Random,
  ) {}

  /** Undefined if it fails, and its terminals if it grows far beyond its size. It may be dropped at any pause. */
  *from(node: N, category: Category<S>): Generator<undefined, Branch<S> | number | undefined> {
    const { size, stamina, guide } = this.plan;
    const siblings: Branch<S>[] = [];
    this.experience.relent();
    const spare = Math.max(0, size - category.least);
    const place = { category, site: undefined, isAimed: guide !== undefined };
    const root = { ...place, node, parent: undefined, siblings, member: 0, spare, isElastic: false, recurrences: 0 };
    const most = category.least + this.allowance(spare);
    const stack = [this.grow(root, TRIES * this.allowance(spare))];
    let result = false;
    for (this.terminals = category.least; stack.length > 0; tick()) {
      if (this.terminals > most || this.nodes > most * WASTE * stamina) return this.terminals;
      const step = stack[stack.length - 1]!.next(result);
      if (step.done) {
        result = step.value;
        stack.pop();
      } else if (step.value !== undefined) stack.push(step.value);
      else yield;
    }
    return result ? siblings[0] : undefined;
  }

  /** In nodes. What a phrase wastes on its way to success is forgiven. */
  private get wasted(): number {
    return this.discarded + this.context.lateFailures * TRIES * WASTE;
  }

  private allowance(spare: number): number {
    return WASTE * (spare + WASTE) * this.plan.stamina;
  }

  /** Gives up once the waste of the whole tree is past the `limit`. Most phrases have no values to be chosen first. */
  private grow(order: Order<S, N>, limit: number): Attempt {
    const { category, node } = order;
    order.spare = Math.max(0, Math.min(order.spare, category.most - category.least, this.experience.roomOf(category)));
    return this.context.needsValues(node) ? this.prepare(order, limit) : this.produce(order, limit);
  }

  private *prepare(order: Order<S, N>, limit: number): Attempt {
    const { context } = this;
    for (let attempt = 0, mark = context.mark(); ; attempt++) {
      const luck = context.choices;
      const outcome = context.prepare(order.node, order, attempt);
      const isLast = outcome === 'last' || luck === context.choices;
      if (outcome !== 'refused' && (yield this.produce(order, limit))) return true;
      context.undoTo(mark);
      if (isLast || this.wasted > limit || attempt > TRIES ** 2) return false;
    }
  }

  private *produce(order: Order<S, N>, limit: number): Attempt {
    const { context, postponed, nodes, terminals } = this;
    const { node, category } = order;
    if (this.recursTooOften(order)) return false;
    const mark = context.mark();
    const waiting = postponed.length;
    const before = this.wasted;
    const { spare } = order;
    const failures: number[] = [];
    let weights = this.weightsFor(order);
    for (let own = this.wasted + this.allowance(order.spare); ;) {
      if (context.mustPause()) yield;
      const at = weighted(weights, this.random);
      if (at < 0) return false;
      const production = category.productions[at]!;
      const branch: Branch<S> = { category, production, children: [], text: '' };
      const { wasted } = this;
      const luck = context.choices + this.accidents;
      const members = context.expand(node, branch);
      if (typeof members !== 'string') {
        this.nodes++;
        this.terminals += production.least - category.least;
        const isFilled = members.length === 0 || (yield this.fill(order, branch, members, Math.min(limit, own)));
        if (isFilled && context.close(node)) {
          order.siblings[order.member] = branch;
          this.experience.note(production, undefined);
          if (order.parent?.category !== category && spare >= 1)
            this.experience.noteSize(category, spare, this.terminals - terminals, this.wasted - before);
          this.discarded -= this.wasted - before;
          this.accidents++;
          return true;
        }
        this.discarded += this.nodes - nodes;
        this.nodes = nodes;
        this.terminals = terminals;
        postponed.length = waiting;
      }
      context.undoTo(mark);
      if (members !== 'misfit') this.experience.note(production, this.wasted - wasted);
      failures[at] = (failures[at] ?? 0) + 1;
      if (luck === context.choices + this.accidents || failures[at] >= TRIES) weights[at] = 0;
      if (this.wasted <= Math.min(limit, own)) continue;
      this.accidents++;
      if (this.wasted > limit || order.spare < 1) return false;
      order.spare /= TRIES;
      [own, weights] = [this.wasted + this.allowance(order.spare), this.weightsFor(order)];
    }
  }

  /** Grows the members, and then whatever was put off below them and need wait no longer. */
  private *fill(order: Order<S, N>, branch: Branch<S>, members: readonly N[], limit: number): Attempt {
    const { context, postponed } = this;
    const { production, children } = branch;
    const waiting = postponed.length;
    const heir = order.isAimed ? this.plan.guide!.heir(order, production) : -1;
    const open = members.slice();
    const numbers = members.map((_, member) => member);
    let spare = order.spare - (production.least - order.category.least);
    while (open.length > 0) {
      const chosen = context.next(open);
      const node = chosen > 0 ? open.splice(chosen, 1)[0]! : open.shift()!;
      const member = chosen > 0 ? numbers.splice(chosen, 1)[0]! : numbers.shift()!;
      const share = this.shareOf(branch, member, numbers, spare);
      const own: Order<S, N> = {
        category: production.members[member]!,
        site: production.sites[member],
        isAimed: member === heir,
        node,
        parent: order,
        siblings: children,
        member,
        spare: share,
        isElastic: order.isElastic || numbers.some((other) => isRest(production.members[other]!, order.category)),
        recurrences: order.recurrences,
      };
      const { terminals } = this;
      const putOff = postponed.length;
      if (chosen < 0) postponed.push(own);
      else if (!(yield this.grow(own, limit))) return false;
      // What a member leaves unspent goes to the next.
      spare -= Math.max(this.terminals - terminals, postponed.length > putOff ? share : 0);
    }
    if (postponed.length === waiting) return true;
    const isClosed = order.parent === undefined || context.isClosed(order.node);
    const turns: Readiness[] = isClosed ? ['ready', 'declares', 'uses'] : ['ready'];
    for (let turn = 0; turn < turns.length && postponed.length > waiting; turn++) {
      for (let at = waiting; at < postponed.length; at++) {
        const readiness = turns.indexOf(context.readiness(postponed[at]!.node));
        if (readiness < 0 || readiness > turn) continue;
        const { length } = postponed;
        if (!(yield this.grow(postponed[at]!, limit))) return false;
        // What it has put off in its turn takes its place, so that the order of the text is kept.
        const inner = postponed.splice(length);
        const after = postponed.splice(at--).slice(1);
        for (const each of [...inner, ...after]) postponed.push(each);
      }
    }
    return true;
  }

  private shareOf(
    { category, production }: Branch<S>,
    member: number,
    others: readonly number[],
    spare: number,
  ): number {
    const { members } = production;
    if (spare <= 0 || others.length === 0) return Math.max(0, spare);
    // The mean of two is seldom near 0, so that few lists are starved.
    const own =
      (claimOf(members[member]!, category, spare) * (this.random.exponential() + this.random.exponential())) / 2;
    return (spare * own) / others.reduce((sum, other) => sum + claimOf(members[other]!, category, spare), own) || 0;
  }

  private weightsFor(order: Order<S, N>): number[] {
    const { category, spare } = order;
    if (category.productions.length === 1) return [1];
    return category.productions.map((production) => {
      const weight = suitability(category, production, spare, order.isElastic) * this.experience.favourOf(production);
      return production.weight * (this.plan.guide?.weigh(order, production, weight) ?? weight);
    });
  }

  /** `MODE value: ref MODE value` could go on for ever, and so could brackets round a value that nothing gives. */
  private recursTooOften(order: Order<S, N>): boolean {
    const { category, node, spare } = order;
    for (let above = order.parent; above?.category.family === category.family; above = above.parent, tick()) {
      if (above.spare >= 1 && above.spare > spare) break;
      if (above.category !== category) continue;
      if (!this.context.isSmaller(node, above.node)) order.recurrences++;
      break;
    }
    return order.recurrences > TRIES * this.plan.stamina;
  }
}
