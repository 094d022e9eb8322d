import type { Analysis } from '../../context-free/analysis.js';
import type { FullPattern } from '../../grammar/pattern/full-pattern.js';
import type { Code } from './code.js';
import type { Attribute, Equation, FreshCall, Naming, Occurrence, Scheme } from './scheme.js';

/**
 * An attribute grammar as the evaluators see it: nothing but attributes and semantic rules. Conditions and output
 * rules have become two more synthesized attributes, `where` and `output`, of the nonterminals that need them.
 */
export interface Grammar {
  readonly scheme: Scheme;
  /** Its productions are numbered as here. */
  readonly syntax: Analysis;
  /** By symbol. */
  readonly terminals: readonly Terminal[];
  readonly nonterminals: readonly Nonterminal[];
  readonly productions: readonly Production[];
  readonly start: Nonterminal;
  /** The attributes of the root that an evaluator must deliver: its synthesized ones. */
  readonly results: readonly number[];
  /** By the name of a circular attribute: the value that it starts from. */
  readonly seeds: ReadonlyMap<string, Code>;
}

export interface Terminal {
  /** As messages give it. */
  readonly name: string;
  readonly spelling?: string | FullPattern;
}

export interface Nonterminal {
  readonly name: string;
  /** Its number in the context-free grammar. */
  readonly symbol: number;
  readonly attributes: readonly Attribute[];
  /** The index of `where`, which is true or the faults of the subtree's conditions; -1 without it. */
  readonly where: number;
  /** The index of `output`, the subtree's translation; -1 without it. */
  readonly output: number;
  readonly isToken: boolean;
  readonly isRepetition: boolean;
  readonly productions: readonly Production[];
  /** The productions in whose bodies it stands. */
  readonly uses: readonly Production[];
  readonly at: number;
}

export interface Production {
  readonly index: number;
  readonly label: string;
  /** The nonterminals by position, the head first. */
  readonly symbols: readonly Nonterminal[];
  readonly body: readonly (Nonterminal | string)[];
  readonly naming: Naming;
  /** As its author wrote it. For a production of a repetition, the one in which that stands. */
  readonly text: string;
  /** By position: the slot of its first attribute. Slots number all the occurrences; the last element is their count. */
  readonly offsets: readonly number[];
  /** Each rule after those that it reads, unless they form a cycle. */
  readonly rules: readonly Rule[];
  /** By slot: the rule that defines it. */
  readonly definitions: readonly (Rule | undefined)[];
  /** The conditions one by one. The rule for `where` gathers them. */
  readonly conditions: readonly Pick<Rule, 'expression' | 'reads' | 'code'>[];
  /** Its calls of `newtemp()` and `newlabel()`, in the order in which they are numbered. */
  readonly freshCalls: readonly FreshCall[];
  readonly at: number;
}

export interface Rule extends Equation {
  readonly reads: readonly Occurrence[];
  readonly code: Code;
}

export function slotOf({ offsets }: Pick<Production, 'offsets'>, { position, attribute }: Occurrence): number {
  return offsets[position]! + attribute;
}

export function occurrenceAt({ offsets }: Production, slot: number): Occurrence {
  const position = offsets.findLastIndex((offset) => offset <= slot);
  return { position, attribute: slot - offsets[position]! };
}

export function inheritedOf({ attributes }: Nonterminal): number[] {
  return [...attributes.keys()].filter((index) => attributes[index]!.inherited);
}

export function synthesizedOf({ attributes }: Nonterminal): number[] {
  return [...attributes.keys()].filter((index) => !attributes[index]!.inherited);
}

/** The productions that some sentence uses. Only these decide what class a grammar is in. */
export function usefulProductions({ syntax, productions }: Grammar): Production[] {
  const useful = new Set(syntax.alternatives.flat());
  return productions.filter(({ index }) => useful.has(index));
}

/** Computes something from a grammar when it is first asked for. */
export function perGrammar<T>(compute: (grammar: Grammar) => T): (grammar: Grammar) => T {
  const known = new WeakMap<Grammar, T>();
  return (grammar) => {
    if (!known.has(grammar)) known.set(grammar, compute(grammar));
    return known.get(grammar)!;
  };
}
