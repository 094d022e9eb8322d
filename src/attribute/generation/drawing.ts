/* The attributes of one tree, as it is grown at random. */
import { shuffled, spareLetters } from '../../context-free/random/chance.js';
import { TRIES } from '../../context-free/random/experience.js';
import type { Context, Readiness } from '../../context-free/random/growth.js';
import type { Branch } from '../../context-free/random/tree.js';
import type { Random } from '../../source/random.js';
import type { Budget } from '../budget.js';
import { DeclaredOperation } from '../model/calls.js';
import { type Grammar, type Production, perGrammar } from '../model/grammar.js';
import { subexpressions } from '../model/scheme.js';
import { relevanceOf, relevanceTo } from '../parsing/relevance.js';
import type { Dictionary } from './dictionary.js';
import type { Habits, TextKind } from './habits.js';
import { type Node, PartialTree } from './partial-tree.js';

/** Of each kind, for one token. */
const MAX_TEXTS_TRIED = 24;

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

export class Drawing implements Context<Production, Node> {
  choices = 0;
  lateFailures = 0;
  private readonly tree: PartialTree;
  /** The nodes whose members are grown from the right. */
  private readonly backwards = new Set<Node>();

  constructor(
    grammar: Grammar,
    private readonly dictionary: Dictionary,
    private readonly habits: Habits,
    private readonly random: Random,
    budget: Budget,
  ) {
    const relevance = (habits.isStrict ? strictRelevanceOf : relevanceOf)(grammar);
    this.tree = new PartialTree(grammar, relevance, budget, habits.isStrict);
  }

  get root(): Node {
    return this.tree.root;
  }

  /** The budget stops the work by itself. */
  mustPause(): boolean {
    return false;
  }

  mark(): number {
    return this.tree.age;
  }

  undoTo(mark: number): void {
    this.tree.cutBack(mark);
  }

  needsValues(): boolean {
    return false;
  }

  prepare(): 'last' {
    return 'last';
  }

  expand(node: Node, branch: Branch<Production>): readonly Node[] | 'refused' {
    const { source } = branch.production;
    if (node.symbol.isToken) return (branch.text = this.spell(node) ?? '') === '' ? 'refused' : [];
    if (!this.tryOut(node, source, '')) return 'refused';
    this.backwards.delete(node);
    if (source.conditions.length > 0 && node.members.length > 2) {
      this.choices++;
      if (this.habits.goesBackwards(source)) this.backwards.add(node);
    }
    return node.members.slice(1);
  }

  close(node: Node): boolean {
    this.habits.noteSuccess(node.production!, this.backwards.has(node));
    return true;
  }

  /** One whose context is known; or else one that others may be waiting for. */
  next(nodes: readonly Node[]): number {
    const { tree } = this;
    const find = (test: (node: Node) => boolean): number =>
      this.backwards.has(nodes[0]!.parent!) ? nodes.findLastIndex(test) : nodes.findIndex(test);
    const ready = find((node) => tree.isReady(node));
    return ready >= 0 ? ready : find((node) => tree.isAwaited(node));
  }

  readiness(node: Node): Readiness {
    return this.tree.isReady(node) ? 'ready' : 'uses';
  }

  /** Any inherited attribute may yet come from outside. */
  isClosed(): boolean {
    return false;
  }

  /** Attributes have no one measure, so any change may be on the way to an end. */
  isSmaller({ symbol, values }: Node, ancestor: Node): boolean {
    return symbol.attributes.some(({ inherited }, at) => inherited && values[at] !== ancestor.values[at]);
  }

  /** If it fails, the tree is as it was. */
  private tryOut(node: Node, production: Production, text: string): boolean {
    const { tree } = this;
    const { age } = tree;
    if (tree.expand(node, production, text)) return true;
    const { culprit } = tree;
    let above: Node | undefined = node;
    while (above !== undefined && above !== culprit) above = above.parent;
    if (culprit !== undefined && culprit !== node && culprit !== node.parent && (!above || culprit === tree.root)) {
      this.lateFailures++;
      this.habits.blame(culprit.production!);
    }
    tree.cutBack(age);
    return false;
  }

  private spell(node: Node): string | undefined {
    const { lateFailures, random } = this;
    const sources: Record<TextKind, () => Iterable<string>> = {
      new: () => this.newTexts(node, 2),
      used: () => this.usedTexts(node),
      hinted: () => shuffled(this.dictionary.hintsFor(node), random),
    };
    const tried = new Set<string>();
    const kinds = this.habits.kindsFor(node, this.tree.isAwaited(node)).map((kind) => sources[kind]);
    for (const texts of [...kinds, (): Iterable<string> => this.newTexts(node, MAX_TEXTS_TRIED)]) {
      for (const text of texts()) {
        if (tried.size === tried.add(text).size) continue;
        if (this.tryOut(node, node.symbol.productions[0]!, text)) return text;
        if (this.lateFailures > lateFailures + TRIES) return undefined;
      }
    }
    return undefined;
  }

  /** Longer as the tree has more, so that a new one is seldom an old one. */
  private *newTexts({ symbol }: Node, count: number): Generator<string> {
    const { random, tree } = this;
    const spellings = this.dictionary.spellingsOf(symbol);
    const least = Math.ceil(Math.log10(tree.tokens.length + 2));
    for (let tries = 0; tries < count; tries++) {
      const text = spellings.draw(random, least + spareLetters(random, tries / 2));
      if (text !== undefined) yield text;
    }
    if (count === MAX_TEXTS_TRIED) yield* shuffled(spellings.first(MAX_TEXTS_TRIED), random);
  }

  /** Recent ones are likelier to be in scope, and early ones to be global. Those of its own production come last. */
  private *usedTexts(node: Node): Generator<string> {
    const { tokens } = this.tree;
    const spellings = this.dictionary.spellingsOf(node.symbol);
    const some = [...tokens.slice(0, MAX_TEXTS_TRIED), ...tokens.slice(-MAX_TEXTS_TRIED)];
    const fitting = some.filter(({ symbol, text }) => symbol === node.symbol || spellings.has(text));
    const textsOf = (isOwn: boolean): Set<string> =>
      new Set(fitting.flatMap(({ parent, text }) => ((parent === node.parent) === isOwn ? text : [])));
    yield* shuffled(textsOf(false), this.random);
    yield* shuffled(this.dictionary.hintsFor(node), this.random);
    yield* textsOf(true);
  }
}
