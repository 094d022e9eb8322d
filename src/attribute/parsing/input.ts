import { parseGenerally } from '../../context-free/earley.js';
import type { SpanReading, Forest } from '../../context-free/forest.js';
import type { Reducer } from '../../context-free/grammar.js';
import { Ints } from '../../context-free/ints.js';
import { pruned } from '../../context-free/pruning.js';
import type { Source } from '../../source/source.js';
import { lalrAutomatonOf, lalrParserOf } from '../analysis/obstacles.js';
import type { Budget } from '../budget.js';
import {
  type Rejection,
  ambiguityError,
  endlessError,
  precedenceError,
  syntaxError,
  tooManyStatesError,
} from '../failures.js';
import type { Grammar } from '../model/grammar.js';
import type { Fault } from '../values/value.js';
import { type Reading, Shelf, findAmbiguity } from './reading.js';
import { isKnowable } from './relevance.js';
import { type Tokens, scan } from './scanner.js';
import { refusalOf, splitRules } from './splitting.js';
import { Tree } from './tree.js';

/** Only the general parser knows just what could have come next. After this many tokens it is not worth asking. */
const MAX_TOKENS_REPARSED = 500_000;

/** The search for the least wrong tree may take so many steps for each entry of the forest. */
const LENIENT_STEPS = 200;

/** A text to evaluate. A backend takes it as a tree, as a series of reductions, or as tokens. */
export class Input {
  readonly tokens: Tokens;
  /** Set if no tree meets its conditions: the first fault that showed it. The tree is then the least wrong one. */
  refusal: Rejection | undefined;
  /** By node of that tree: the faults of the other rules that were no worse there. */
  readonly rivals: Map<number, Fault[]> = new Map();
  /** The choice of the tree has shown that all its conditions hold. */
  isChecked = false;
  private built: Tree | undefined;
  private reductions: Ints | undefined;

  /** `grammar` must be interpreted, for its conditions choose among trees. */
  constructor(
    private readonly grammar: Grammar,
    source: Source,
    private readonly budget: Budget,
  ) {
    this.tokens = scan(grammar, source, budget);
    budget.activity = 'evaluating';
  }

  /** The tree, with the rules of the given form of the grammar. */
  tree(grammar: Grammar): Tree {
    if (this.built === undefined) {
      const tree = new Tree(grammar, this.budget);
      this.reduceTo(tree);
      this.built = tree;
    }
    return this.built;
  }

  /** Gives the reducer the one tree that the grammar allows. */
  reduceTo(reducer: Reducer): void {
    this.budget.activity = 'parsing';
    this.parse(reducer);
    this.budget.activity = 'evaluating';
  }

  private parse(reducer: Reducer): void {
    const { grammar, tokens, budget } = this;
    const parser = lalrParserOf(grammar);
    if (parser !== undefined) {
      const unexpected = parser.parse(tokens.terminals, reducer, budget);
      if (unexpected >= 0) throw this.syntaxErrorAt(unexpected);
      return;
    }
    const reductions = (this.reductions ??= this.generalReductions());
    for (let at = reductions.length; at > 0; at -= 2) reducer.reduce(reductions.get(at - 1), reductions.get(at - 2));
  }

  private generalReductions(): Ints {
    const { forest, root } = this.allTrees();
    const reductions = this.onlyTree(forest, root) ?? this.chosenTree(forest, root);
    forest.release();
    return reductions;
  }

  /** Those that precedence allows. */
  private allTrees(): { forest: Forest; root: number } {
    const { grammar, tokens, budget } = this;
    const parse = parseGenerally(grammar.syntax, tokens.terminals, budget);
    if ('unexpected' in parse) throw syntaxError(grammar, tokens, parse.unexpected, parse.expected);
    if (grammar.scheme.precedence.length === 0) return parse;
    const automaton = lalrAutomatonOf(grammar);
    if (automaton === undefined) throw tooManyStatesError(grammar);
    const kept = pruned(grammar.syntax, automaton, tokens.terminals, parse, budget);
    if ('unexpected' in kept) throw precedenceError(tokens, kept.unexpected);
    return kept;
  }

  syntaxErrorAt(token: number): Rejection {
    const { grammar, tokens, budget } = this;
    if (token > MAX_TOKENS_REPARSED) return syntaxError(grammar, tokens, token, []);
    const parse = parseGenerally(grammar.syntax, tokens.terminals, budget);
    if ('unexpected' in parse && parse.unexpected === token) return syntaxError(grammar, tokens, token, parse.expected);
    return precedenceError(tokens, token);
  }

  /** Undefined if there are several trees, and conditions that may choose among them. */
  private onlyTree(forest: Forest, root: number): Ints | undefined {
    const reductions = new Ints();
    for (const pending = [root]; pending.length > 0;) {
      const span = pending.pop()!;
      const [one, other] = forest.derivations(span, 2) as [SpanReading, SpanReading?];
      if (other !== undefined && this.grammar.start.where >= 0) return undefined;
      if (other !== undefined) throw this.ambiguity(forest, span, [one.production, other.production]);
      this.record(reductions, one.production, forest.startOf(span));
      for (const child of one.children) pending.push(child);
    }
    return reductions;
  }

  private chosenTree(forest: Forest, root: number): Ints {
    const { grammar, tokens, budget } = this;
    budget.activity = 'choosing among the trees';
    const shelf = new Shelf();
    const { readings, faults } = splitRules(grammar, tokens, forest, root, budget, { shelf });
    if (readings.length > 1 || readings[0]?.trees === 2) {
      const { span, productions } = findAmbiguity(
        splitRules(grammar, tokens, forest, root, budget, {}).readings,
        forest,
      )!;
      throw this.ambiguity(forest, span, productions);
    }
    this.isChecked = readings.length === 1 && isKnowable(grammar);
    const { cells } = shelf;
    const reductions = new Ints();
    const rivals: [walked: number, Fault[]][] = [];
    for (
      const pending: (Reading | number)[] = [readings[0] ?? this.leastWrong(forest, root, faults)];
      pending.length > 0;
    ) {
      const reading = pending.pop()!;
      if (typeof reading === 'number' || reading.shelved >= 0) {
        const place = typeof reading === 'number' ? reading : reading.shelved;
        const { index, symbols } = grammar.productions[cells.get(place)]!;
        this.record(reductions, index, forest.startOf(cells.get(place + 1)));
        for (let position = 1; position < symbols.length; position++) pending.push(cells.get(place + 1 + position));
        continue;
      }
      const { span, production, children } = reading;
      if (reading.fault !== undefined) rivals.push([reductions.length / 2, rivalsOf(reading)]);
      if (production === undefined) {
        const { name } = grammar.nonterminals[forest.symbolOf(span) - grammar.terminals.length]!;
        throw endlessError(tokens, forest.startOf(span), name);
      }
      this.record(reductions, production.index, forest.startOf(span));
      for (const child of children) pending.push(child);
    }
    cells.release();
    for (const [walked, others] of rivals) this.rivals.set(reductions.length / 2 - 1 - walked, others);
    return reductions;
  }

  private leastWrong(forest: Forest, root: number, faults: readonly Fault[]): Reading {
    const { grammar, tokens, budget } = this;
    this.refusal = refusalOf(grammar, tokens, forest, faults);
    const steps = budget.steps + LENIENT_STEPS * forest.size;
    const reading = budget.within(steps, () => splitRules(grammar, tokens, forest, root, budget, { lenient: true }))
      ?.readings[0];
    if (reading === undefined) throw this.refusal;
    return reading;
  }

  /** Trees are walked from the root and from the right, so reductions come off this stack in their proper order. */
  private record(reductions: Ints, production: number, start: number): void {
    this.budget.tick();
    reductions.push(start);
    reductions.push(production);
  }

  private ambiguity(forest: Forest, span: number, productions: readonly [number, number]): Error {
    return ambiguityError(this.grammar, this.tokens, [forest.startOf(span), forest.endOf(span)], productions);
  }
}

function rivalsOf({ production, other }: Reading): Fault[] {
  const byProduction = new Map<number, Fault>();
  for (let way = other; way !== undefined; way = way.other) {
    if (way.fault !== undefined && way.production !== production) byProduction.set(way.production!.index, way.fault);
  }
  return [...byProduction].sort(([a], [b]) => a - b).map(([, fault]) => fault);
}
