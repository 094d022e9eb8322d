/*
 * All trees, by iterative deepening on the number of terminals. Two things could give one length no end of trees: a
 * token's texts, and a nonterminal that derives itself. The *width* bounds both, and grows where nothing is found.
 */
import type { Budget } from '../budget.js';
import type { Grammar, Production } from '../model/grammar.js';
import { relevanceOf } from '../parsing/relevance.js';
import type { Dictionary } from './dictionary.js';
import { type Lengths, lengthsOf } from './lengths.js';
import { type Node, PartialTree, type Word } from './partial-tree.js';

/** Gives the text of some words, if it is a sentence that has not been given. */
export type Judge = (words: readonly Word[]) => string | undefined;

/** A token that has no more texts than this takes them all. */
const FEW_TEXTS = 16;
/** For each unit of width and of length. */
const SELF_DERIVATIONS = 4;
/** What a barren length may spend on greater widths. Until a sentence is found, as much as has been spent before. */
const STEPS_FOR_WIDENING = 50_000;
const WIDENING = 4;
const STEPS_BETWEEN_PAUSES = 1000;

/** The open nodes, from left to right. */
type Agenda = { readonly node: Node; readonly rest: Agenda } | undefined;

interface Choice {
  readonly node: Node;
  readonly rest: Agenda;
  /** The last is the next to try. */
  readonly options: (Production | string)[];
  readonly age: number;
  /** The fewest and the most terminals that the rest of the tree has. */
  readonly min: number;
  readonly max: number;
  readonly selfDerivations: number;
}

export class Enumeration {
  /** Once it has ended: whether there is no other sentence. */
  isComplete = false;
  private readonly lengths: Lengths;
  private readonly tree: PartialTree;
  private found = 0;
  /** Of the last walk: whether the width left anything out, and the least length of what was too long. */
  private wasNarrow = false;
  private nextLength = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly dictionary: Dictionary,
    private readonly judge: Judge,
    private readonly budget: Budget,
  ) {
    this.lengths = lengthsOf(grammar);
    this.tree = new PartialTree(grammar, relevanceOf(grammar), budget, false);
  }

  /** Yields undefined now and then, for a caller that has other work. */
  *sentences(maxLength: number): Generator<string | undefined, void> {
    const { budget } = this;
    for (let width = 1; ; width *= WIDENING) {
      let isNarrow = false;
      for (let length = this.lengths.of.get(this.grammar.start)!.min; length <= maxLength && length < Infinity;) {
        const before = this.found;
        yield* this.walk(length, width, Infinity);
        let { nextLength, wasNarrow } = this;
        const deadline = budget.steps + Math.max(STEPS_FOR_WIDENING, this.found === 0 ? budget.steps : 0);
        for (let wider = width; this.found === before && wasNarrow && budget.steps < deadline;) {
          wasNarrow = !(yield* this.walk(length, (wider *= WIDENING), deadline)) || this.wasNarrow;
          nextLength = Math.min(nextLength, this.nextLength);
        }
        isNarrow ||= wasNarrow;
        // With other texts, what was refused might have gone on to any length.
        length = wasNarrow && length < this.lengths.of.get(this.grammar.start)!.max ? length + 1 : nextLength;
      }
      this.isComplete = !isNarrow && !this.tree.hasDoubts;
      if (!isNarrow || (maxLength < Infinity && this.found > 0)) return;
    }
  }

  /** The sentences of just this length. False if the deadline came first. */
  private *walk(length: number, width: number, deadline: number): Generator<string | undefined, boolean> {
    const { tree, lengths, budget } = this;
    const choices: Choice[] = [];
    // No sum of bounds needs to tell one that is past the length from another.
    const most = (of: Production | Node['symbol']): number => Math.min(lengths.of.get(of)!.max, length + 1);
    const choose = (agenda: NonNullable<Agenda>, min: number, max: number, selfDerivations: number): void => {
      const { node, rest } = this.select(agenda);
      const { symbol } = node;
      selfDerivations += Number(lengths.cyclic.has(symbol));
      if (selfDerivations > SELF_DERIVATIONS * (width + length)) return void (this.wasNarrow = true);
      const options = symbol.isToken ? this.textsFor(node, width) : lengths.alternatives.get(symbol)!;
      min -= lengths.of.get(symbol)!.min;
      choices.push({
        node,
        rest,
        options: options.toReversed(),
        age: tree.age,
        min,
        max: max - most(symbol),
        selfDerivations,
      });
    };
    [this.wasNarrow, this.nextLength] = [false, Infinity];
    tree.cutBack(0);
    choose({ node: tree.root, rest: undefined }, lengths.of.get(this.grammar.start)!.min, most(this.grammar.start), 0);
    for (let pause = budget.steps + STEPS_BETWEEN_PAUSES; choices.length > 0;) {
      budget.tick();
      if (budget.steps > deadline) return false;
      if (budget.steps > pause) {
        yield undefined;
        pause = budget.steps + STEPS_BETWEEN_PAUSES;
      }
      const choice = choices.at(-1)!;
      const { node, options } = choice;
      const option = options.pop();
      if (option === undefined) {
        choices.pop();
        continue;
      }
      const [production, text] = typeof option === 'string' ? [node.symbol.productions[0]!, option] : [option, ''];
      const min = choice.min + lengths.of.get(production)!.min;
      const members = production.symbols.slice(1);
      const own = node.symbol.isToken ? 1 : production.body.length - members.length;
      const max = members.reduce((sum, member) => sum + most(member), choice.max + own);
      tree.cutBack(choice.age);
      if (max < length || !tree.expand(node, production, text)) continue;
      const agenda = node.members.slice(1).reduceRight((rest: Agenda, child) => ({ node: child, rest }), choice.rest);
      if (min > length) this.nextLength = Math.min(this.nextLength, min);
      else if (agenda !== undefined) choose(agenda, min, max, choice.selfDerivations);
      else {
        const sentence = this.judge(tree.words());
        if (sentence === undefined) continue;
        this.found++;
        yield sentence;
      }
    }
    return true;
  }

  /** The first node whose context is known; or else the first that others may be waiting for. */
  private select(agenda: NonNullable<Agenda>): NonNullable<Agenda> {
    const passed: Node[] = [];
    let entry: Agenda = agenda;
    for (; entry !== undefined && !this.tree.isReady(entry.node); entry = entry.rest) passed.push(entry.node);
    const [node] = entry
      ? [entry.node]
      : passed.splice(
          Math.max(
            0,
            passed.findIndex((one) => this.tree.isAwaited(one)),
          ),
          1,
        );
    return { node: node!, rest: passed.reduceRight((rest: Agenda, one) => ({ node: one, rest }), entry?.rest) };
  }

  /** The first few; those that the tree has already, and one that it has not; and the hints. */
  private textsFor(node: Node, width: number): string[] {
    const { tree, dictionary } = this;
    const spellings = dictionary.spellingsOf(node.symbol);
    const used = new Set(tree.tokens.map(({ text }) => text));
    const first = spellings.first(Math.max(FEW_TEXTS, width, used.size) + 1);
    const texts = new Set([
      ...(first.length <= FEW_TEXTS ? first : first.slice(0, width)),
      ...[...used].filter((text) => spellings.has(text)),
      ...first.filter((text) => !used.has(text)).slice(0, 1),
      ...(width > 1 ? dictionary.hintsFor(node) : []),
    ]);
    if (spellings.isComplete === undefined || spellings.first(Infinity).some((text) => !texts.has(text)))
      this.wasNarrow = true;
    else tree.hasDoubts ||= !spellings.isComplete;
    return [...texts];
  }
}
