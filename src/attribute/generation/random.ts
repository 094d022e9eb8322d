/*
 * Grows one tree at random, from the root. A node shares out its size among its children, and one that fails tries its
 * other productions, each with a bounded effort: so a fault is mended near where it arose. A node that waits for an
 * inherited attribute, and that nothing waits for, is put off until the attribute is known.
 */
import type { Random } from '../../source/random.js';
import type { Budget } from '../budget.js';
import { type Grammar, type Nonterminal, type Production, perGrammar } from '../model/grammar.js';
import { subexpressions } from '../model/scheme.js';
import { DeclaredOperation } from '../model/calls.js';
import { relevanceOf, relevanceTo } from '../parsing/relevance.js';
import { type Task, complete } from './tasks.js';
import type { Dictionary } from './dictionary.js';
import { type Lengths, type Span, lengthsOf } from './lengths.js';
import { type Node, PartialTree, type Word } from './partial-tree.js';

/** What a second try may spend: so many steps for each terminal that it is to have, and for a few more. */
const STEPS_FOR_A_TERMINAL = 300;
const SPARE_TERMINALS = 10;
/** Of each kind, for one token. */
const MAX_TEXTS_TRIED = 24;
const LONGEST_USUAL_TEXT = 3;

/** To the conditions, and to all that may be undefined. */
const strictRelevanceOf = perGrammar((grammar) =>
  relevanceTo(grammar, ({ symbols, conditions, rules }) => [
    ...conditions.flatMap(({ reads }) => reads),
    ...rules.flatMap(({ target, expression }) => {
      const isPartial = subexpressions(expression).some(
        (one) => one.kind === 'application' && (one.operation.partial || one.operation instanceof DeclaredOperation),
      );
      return isPartial && !symbols[target.position]!.attributes[target.attribute]!.implicit ? target : [];
    }),
  ]),
);

/** How one tree is drawn. A caller keeps a manner that works, and changes one that does not. */
export interface Manner {
  readonly isStrict: boolean;
  /** Whether a token under a production first tries the texts that the tree has already. */
  reuses(production: Production | undefined): boolean;
}

interface Order {
  readonly node: Node;
  readonly size: number;
  /** By how many terminals it may yet pass its size. */
  readonly slack: number;
}

export class Drawing {
  private readonly lengths: Lengths;
  private readonly tree: PartialTree;
  private readonly postponed: Order[] = [];
  /** The terminals so far. */
  private length = 0;

  constructor(
    grammar: Grammar,
    private readonly dictionary: Dictionary,
    private readonly manner: Manner,
    private readonly random: Random,
    private readonly budget: Budget,
  ) {
    this.lengths = lengthsOf(grammar);
    const relevance = (manner.isStrict ? strictRelevanceOf : relevanceOf)(grammar);
    this.tree = new PartialTree(grammar, relevance, budget, manner.isStrict);
  }

  /** Undefined if it fails. */
  draw(wanted: number): Word[] | undefined {
    const { tree } = this;
    const size = Math.max(wanted, this.lengths.of.get(tree.root.symbol)!.min);
    const deadline = this.budget.steps + SPARE_TERMINALS * effortFor(size);
    return complete(this.grow({ node: tree.root, size, slack: size + SPARE_TERMINALS }, deadline))
      ? tree.words()
      : undefined;
  }

  private *grow(order: Order, deadline: number): Task<boolean> {
    const { tree, budget, postponed, length } = this;
    const { node, size, slack } = order;
    if (node.symbol.isToken) return this.spell(node);
    const [age, waiting] = [tree.age, postponed.length];
    let tries = 0;
    for (const production of this.candidates(node.symbol, size, slack)) {
      if (budget.steps > deadline) break;
      if (tree.expand(node, production)) {
        const limit = tries++ === 0 ? deadline : Math.min(deadline, budget.steps + effortFor(size));
        if (yield this.fill(order, limit)) return true;
      }
      tree.cutBack(age);
      postponed.length = waiting;
      this.length = length;
    }
    return false;
  }

  /** The children of a node that has its production, and then what was put off below it and has become ready. */
  private *fill({ node, size, slack }: Order, deadline: number): Task<boolean> {
    const { tree, postponed } = this;
    const waiting = postponed.length;
    const orders = this.share(node, size, slack);
    this.length += node.production!.body.length - orders.length;
    for (let owed = 0; orders.length > 0;) {
      const next = [(one: Order) => tree.isReady(one.node), (one: Order) => tree.isAwaited(one.node)]
        .map((test) => orders.findIndex(test))
        .find((index) => index >= 0);
      if (next === undefined) break;
      const order = orders.splice(next, 1)[0]!;
      const [before, putOff] = [this.length, postponed.length];
      if (!(yield this.grow({ ...order, size: Math.max(order.size + owed, this.spanOf(order.node).min) }, deadline)))
        return false;
      owed = postponed.length > putOff ? 0 : owed + order.size - (this.length - before);
    }
    postponed.push(...orders);
    for (;;) {
      this.budget.tick();
      let index = waiting;
      while (index < postponed.length && !tree.isReady(postponed[index]!.node)) index++;
      // At the root, what is still not ready needs a cycle.
      const [order] = postponed.splice(index === postponed.length && node === tree.root ? waiting : index, 1);
      if (order === undefined) return true;
      if (!(yield this.grow(order, deadline))) return false;
    }
  }

  /** Those that suit the size are likely to come first. One that has several members comes again, with other luck. */
  private candidates(symbol: Nonterminal, size: number, slack: number): Production[] {
    const weighed = this.lengths.alternatives.get(symbol)!.flatMap((production) => {
      const { min, max } = this.lengths.of.get(production)!;
      const growing = production.symbols.slice(1).filter((member) => this.lengths.of.get(member)!.max === Infinity);
      const weight =
        min > size
          ? 0.1 ** Math.min(min - size, 9)
          : max < size
            ? ((max + 1) / (size + 1)) ** 3
            : Math.max(1, growing.length) ** 2;
      return min > size + slack ? [] : { production, time: this.random.exponential() / weight };
    });
    const ordered = weighed.sort((a, b) => a.time - b.time).map(({ production }) => production);
    return [...ordered, ...ordered.filter(({ symbols }) => symbols.length > 2)];
  }

  /** The rest of a list takes the larger share, or every list would have a few huge elements. */
  private share({ symbol, members, production }: Node, size: number, slack: number): Order[] {
    const children = members.slice(1);
    let spare = size - this.lengths.of.get(production!)!.min;
    slack += Math.min(0, spare);
    spare = Math.max(0, spare);
    const weights = children.map((child) => {
      const { min, max } = this.spanOf(child);
      const weight =
        max < Infinity
          ? (max - min) / (spare + 1)
          : child.symbol === symbol || child.symbol.isRepetition
            ? 1 + Math.sqrt(spare) / 2
            : 1;
      return weight * (0.3 + this.random.exponential());
    });
    let total = weights.reduce((sum, weight) => sum + weight, 0);
    return children.map((node, index) => {
      const weight = weights[index]!;
      const share = weight === 0 ? 0 : Math.min(spare, Math.floor((spare * weight) / total + this.random.fraction()));
      spare -= share;
      total = Math.max(total - weight, Number.MIN_VALUE);
      return { node, size: this.spanOf(node).min + share, slack };
    });
  }

  private spell(node: Node): boolean {
    const { tree } = this;
    const { age } = tree;
    const tried = new Set<string>();
    const kinds = [this.freshTexts(node, 2), this.usedTexts(node)];
    if (tree.isAwaited(node) ? this.manner.reuses(node.parent?.production) : this.random.below(2) === 0)
      kinds.reverse();
    for (const texts of [...kinds, this.hints(node), this.freshTexts(node, MAX_TEXTS_TRIED)]) {
      for (const text of texts) {
        if (tried.size === tried.add(text).size) continue;
        if (tree.expand(node, node.symbol.productions[0]!, text)) return ++this.length > 0;
        tree.cutBack(age);
      }
    }
    return false;
  }

  /** Longer as the tree has more, so that a new one is seldom an old one. */
  private *freshTexts({ symbol }: Node, count: number): Generator<string> {
    const { random, tree } = this;
    const spellings = this.dictionary.spellingsOf(symbol);
    const least = Math.floor(Math.log10(tree.tokens.length + 1));
    for (let tries = 0; tries < count; tries++) {
      const size = least + 1 + random.below(LONGEST_USUAL_TEXT + (tries >> 2));
      const text = spellings.envelope?.language.draw(() => random.fraction(), size);
      if (text !== undefined && spellings.has(text)) yield text;
    }
    if (count === MAX_TEXTS_TRIED) yield* this.shuffled([...spellings.first(MAX_TEXTS_TRIED)]);
  }

  /** Recent ones are likelier to be in scope, and early ones to be global. */
  private *usedTexts({ symbol }: Node): Generator<string> {
    const { tokens } = this.tree;
    const some = [...tokens.slice(0, MAX_TEXTS_TRIED), ...tokens.slice(-MAX_TEXTS_TRIED)];
    const texts = some.flatMap(({ symbol: other, text }) =>
      other === symbol || this.dictionary.spellingsOf(symbol).has(text) ? text : [],
    );
    yield* this.shuffled([...new Set(texts)]);
  }

  private *hints(node: Node): Generator<string> {
    yield* this.shuffled(this.dictionary.hintsFor(node));
  }

  private *shuffled(texts: string[]): Generator<string> {
    while (texts.length > 0) yield texts.splice(this.random.below(texts.length), 1)[0]!;
  }

  private spanOf({ symbol }: Node): Span {
    return this.lengths.of.get(symbol)!;
  }
}

const effortFor = (size: number): number => STEPS_FOR_A_TERMINAL * (size + SPARE_TERMINALS);
