/* The tree of a text, for the programs that use it. A node makes its children and its values when they are read. */
import { Layout } from '../derivation/layout.js';
import type { Grammar, Quoted } from '../grammar/grammar.js';
import { ruleName } from '../grammar/names.js';
import { foldCase } from '../grammar/pattern/characters.js';
import { printHypernotion } from '../grammar/print.js';
import { asTyped } from '../meta/as-typed.js';
import { showHypernotion } from '../meta/spacing.js';
import { quotedTerminal } from '../parse/terminal.js';
import { isTerminal } from '../solve/clause.js';
import { memberOf } from '../solve/describe.js';
import type { Stretch } from './fault.js';
import type { Input } from './input.js';
import { isEnvironment } from './roles.js';
import type { Solution, SolvedPhrase } from './solution.js';
import { Value, type TreeValue } from './values.js';

/** A phrase or a terminal. Predicates are left out. */
export interface TreeNode {
  /** Without layout at its ends, in UTF-16 units of the input as it was given. */
  readonly from: number;
  readonly to: number;
  readonly text: string;
  /** In the order of the text. */
  readonly children: readonly TreeNode[];
  /** The name of its rule, and the number of the alternative, from 0. A terminal has neither. */
  readonly rule: string | undefined;
  readonly alternative: number | undefined;
  /** As it is written. A phrase that a fault has left without a rule has the member that asks for it. */
  readonly head: string | undefined;
  /** The head with its values, but for environments and other long ones. */
  readonly notion: string | undefined;
  /** A value for each metanotion of the alternative. */
  readonly bindings: Readonly<Record<string, TreeValue>>;
}

/** A longer value is not put into `notion`. */
const MOST_MARKS = 200;

/** What the nodes of one tree share. */
class Reader {
  private readonly layout: Layout;
  private readonly spellings = new Map<Quoted, readonly string[]>();
  private readonly heads = new Map<object, string>();

  constructor(
    readonly input: Input,
    readonly grammar: Grammar,
  ) {
    this.layout = new Layout(grammar);
  }

  /** Where a quoted member stands, between two places. Undefined if it is all layout. */
  find(member: Quoted, { from, to }: Stretch): Stretch | undefined {
    const { grammar, spellings } = this;
    const { text } = this.input;
    if (!spellings.has(member))
      spellings.set(
        member,
        quotedTerminal(member.spelling, grammar)?.texts?.toSorted((a, b) => b.length - a.length) ?? [],
      );
    // Inside a word there is no layout.
    for (const start of [this.layout.afterLayout(text, from), from]) {
      for (const spelling of spellings.get(member)!) {
        const typed = text.slice(start, Math.min(to, start + spelling.length));
        if ((grammar.ignoreCase ? foldCase(typed) : typed) === spelling)
          return { from: start, to: start + typed.length };
      }
    }
    return undefined;
  }

  printed(head: Parameters<typeof printHypernotion>[0]): string {
    return this.heads.get(head) ?? this.heads.set(head, printHypernotion(head)).get(head)!;
  }
}

class Node implements TreeNode {
  readonly from: number;
  readonly to: number;
  readonly head: string | undefined;
  readonly #reader: Reader;
  /** Undefined for a terminal. */
  readonly #phrase: SolvedPhrase | undefined;
  #children: readonly TreeNode[] | undefined;
  #bindings: TreeNode['bindings'] | undefined;

  constructor(reader: Reader, { from, to }: Stretch, phrase?: SolvedPhrase) {
    [this.from, this.to] = [reader.input.asGiven(from), reader.input.asGiven(to)];
    this.#reader = reader;
    this.#phrase = phrase?.clause && isTerminal(phrase.clause) ? undefined : phrase;
    const rule = phrase?.clause?.rule;
    this.head = this.#phrase && reader.printed((rule?.asWritten ?? rule)?.head ?? memberOf(phrase!.asked)!);
  }

  get text(): string {
    return this.#reader.input.given.slice(this.from, this.to);
  }

  get rule(): string | undefined {
    const rule = this.#phrase?.clause?.rule;
    return rule && ruleName(this.#reader.grammar, rule);
  }

  get alternative(): number | undefined {
    const clause = this.#phrase?.clause;
    return clause?.rule && clause.alternative;
  }

  get notion(): string | undefined {
    const [phrase, { grammar }] = [this.#phrase, this.#reader];
    if (phrase?.clause?.rule === undefined) return this.head;
    const [{ rule, slots, sorts }, { values }] = [phrase.clause, phrase];
    const valueOf = (name: string): string | undefined => {
      const at = slots.findIndex((slot) => slot.name === name);
      return isEnvironment(sorts[at]!) || values[at]!.size > MOST_MARKS ? undefined : this.bindings[name]!.text;
    };
    return asTyped(grammar, showHypernotion(grammar, rule!.head, valueOf));
  }

  get bindings(): TreeNode['bindings'] {
    const phrase = this.#phrase;
    if (phrase?.clause === undefined) return NO_BINDINGS;
    if (this.#bindings) return this.#bindings;
    const { values, solution } = phrase;
    const bindings: Record<string, TreeValue> = {};
    phrase.clause.slots.forEach(({ name, metanotion }, at) => {
      bindings[name] = new Value(metanotion, values[at]!, solution);
    });
    return (this.#bindings = bindings);
  }

  get children(): readonly TreeNode[] {
    const [phrase, reader] = [this.#phrase, this.#reader];
    if (phrase?.clause === undefined) return NO_CHILDREN;
    if (this.#children) return this.#children;
    const { parts, to } = phrase;
    const children: TreeNode[] = [];
    let [from, next] = [phrase.from === to ? reader.input.asRead(this.from) : phrase.from, 0];
    for (const member of phrase.clause.body) {
      const part = member.kind === 'quoted' ? undefined : parts[next++];
      const limit = (): number => parts.find((each, at) => at >= next && each && each.from < each.to)?.from ?? to;
      const stretch = member.kind === 'quoted' ? reader.find(member, { from, to: limit() }) : part;
      if (stretch === undefined || part?.clause?.kind === 'empty') continue;
      // An empty phrase stands right after the one before it.
      const isEmpty = stretch.from === stretch.to;
      children.push(new Node(reader, isEmpty ? { from, to: from } : stretch, part));
      if (!isEmpty) from = stretch.to;
    }
    return (this.#children = children);
  }
}

const NO_CHILDREN: readonly TreeNode[] = Object.freeze([]);
const NO_BINDINGS: TreeNode['bindings'] = Object.freeze({});

const trees = new WeakMap<Solution, TreeNode>();

/** The solution must be of an `Input`. */
export function treeOf(solution: Solution): TreeNode {
  const { root, input, grammar } = solution;
  if (!trees.has(solution)) trees.set(solution, new Node(new Reader(input as Input, grammar), root, root));
  return trees.get(solution)!;
}
