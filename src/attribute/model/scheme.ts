import type { Level } from '../../context-free/grammar.js';
import type { FullPattern } from '../../grammar/pattern/full-pattern.js';
import type { Source } from '../../source/source.js';
import type { Operation } from '../values/operations.js';
import type { Value } from '../values/value.js';

// An attribute grammar as its author means it. Both notations are read into this; every `at` is an offset in `source`.

export const MAX_PRODUCTIONS = 5000;
export const MAX_TERMINALS = 5000;
export const MAX_BODY_LENGTH = 100;
/** The most attribute occurrences in one production. */
export const MAX_OCCURRENCES = 400;

export interface Attribute {
  readonly name: string;
  readonly inherited: boolean;
  /** Of a repetition: what the author calls the attribute of a repeated member that this one carries. */
  readonly carries?: string;
  /** It is `where` or `output`, which gather a subtree's conditions and its translation. */
  readonly implicit?: boolean;
  /** Where it is declared, or else first named. */
  readonly at?: number;
}

export interface NonterminalDeclaration {
  readonly name: string;
  readonly attributes: readonly Attribute[];
  /** A token is a nonterminal that reads text of this pattern into its one attribute, so evaluators need no case for it. */
  readonly pattern?: FullPattern;
  /** It was made for a repetition or a group, and is named as that is written. */
  readonly isRepetition?: boolean;
  readonly at: number;
}

/** An attribute of a production's head (position 0) or of its nth nonterminal. */
export interface Occurrence {
  readonly position: number;
  /** An index into the nonterminal's attributes. */
  readonly attribute: number;
}

export interface Application {
  readonly kind: 'application';
  readonly operation: Operation;
  readonly operands: readonly Expression[];
  readonly at: number;
}

/** What a `let` binds. Its uses are the same object. */
export interface Variable {
  readonly kind: 'variable';
  readonly name: string;
}

/** A call of `newtemp()` or `newlabel()`. Each such object has a name of its own at each node. */
export interface FreshCall {
  readonly kind: 'fresh';
  readonly name: string;
}

export type Expression =
  | { readonly kind: 'constant'; readonly value: Value }
  | ({ readonly kind: 'occurrence' } & Occurrence)
  /** The text of the token that the production reads. */
  | { readonly kind: 'lexeme' }
  | Variable
  | FreshCall
  | Application;

export interface Equation {
  readonly target: Occurrence;
  readonly expression: Expression;
  /** It is a copy rule that the author left out. */
  readonly implied?: boolean;
  readonly at: number;
}

/** `where` needs its expression to be true, and `defined` only that it has a value. */
export interface Condition {
  readonly kind: 'where' | 'defined';
  readonly expression: Expression;
  readonly message?: Expression;
  readonly at: number;
}

/** The translation of the nonterminal at a position, an output symbol with its attributes, or a gathered translation. */
export type OutputItem =
  number | { readonly symbol: string; readonly attributes: readonly Expression[] } | { readonly gathered: Expression };

/** Stands for a nonterminal's translation in place of an attribute, until `output` has a number. */
export const TRANSLATION = -1;

/** A group in brackets, or one member with a mark after it. */
export interface Repetition<Symbol> {
  readonly alternatives: readonly (readonly Member<Symbol>[])[];
  readonly mark: '' | '?' | '*' | '+';
}

/** A string is a terminal. */
export type Member<Symbol> = Symbol | string | Repetition<Symbol>;

/** How a production's occurrences are written. */
export interface Naming {
  /** By position, with the numbers that the author gave them. */
  readonly names: readonly string[];
  /** `E.val`, and not `val.E`. */
  readonly symbolFirst: boolean;
}

export interface ProductionDeclaration {
  readonly label: string;
  readonly head: NonterminalDeclaration;
  /** Positions number the nonterminals from left to right, those in repetitions too. */
  readonly body: readonly Member<NonterminalDeclaration>[];
  readonly naming?: Naming;
  readonly equations: readonly Equation[];
  readonly conditions: readonly Condition[];
  /** Without this, the nonterminals' translations in their order. */
  readonly output?: readonly OutputItem[];
  /** What its `%prec` names. */
  readonly prec?: Operator;
  readonly at: number;
}

/** A terminal by its text, a token, or a name that only `%prec` uses. */
export type Operator = string | Pick<NonterminalDeclaration, 'name'>;

/** A line such as `%left "+" "-"`. */
export interface PrecedenceDeclaration {
  readonly associativity: Level['associativity'];
  readonly operators: readonly Operator[];
}

/** In `body`, attribute n of position 0 is parameter n. */
export interface OperationDeclaration {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: Expression;
}

/** The attributes of these names may depend on themselves. */
export interface CircularDeclaration {
  readonly names: readonly string[];
  readonly from: Expression;
  readonly at: number;
}

export interface Slip {
  readonly message: string;
  readonly at: number;
}

export interface Scheme {
  readonly source: Source;
  readonly start: NonterminalDeclaration;
  readonly nonterminals: readonly NonterminalDeclaration[];
  readonly productions: readonly ProductionDeclaration[];
  readonly operations: readonly OperationDeclaration[];
  readonly libraries: readonly string[];
  readonly circular: readonly CircularDeclaration[];
  /** The loosest first. */
  readonly precedence: readonly PrecedenceDeclaration[];
  /** What may stand between tokens. Without this, white space. */
  readonly layout?: FullPattern;
  /** What the reader took for likely slips. */
  readonly slips: readonly Slip[];
}

export const TOKEN_ATTRIBUTES: readonly Attribute[] = [{ name: 'text', inherited: false }];

export function constant(value: Value): Expression {
  return { kind: 'constant', value };
}

export function occurrence(position: number, attribute: number): Expression & Occurrence {
  return { kind: 'occurrence', position, attribute };
}

export function application(operation: Operation, operands: readonly Expression[], at: number): Application {
  return { kind: 'application', operation, operands, at };
}

export function isRepetition<Symbol extends object>(member: Member<Symbol>): member is Repetition<Symbol> {
  return typeof member !== 'string' && 'alternatives' in member;
}

/** The nonterminals among some members, from left to right. */
export function symbolsIn<Symbol extends object>(members: readonly Member<Symbol>[]): Symbol[] {
  return members.flatMap((member) =>
    typeof member === 'string' ? [] : isRepetition(member) ? symbolsIn(member.alternatives.flat()) : [member],
  );
}

/** The nonterminals of a production, by position. */
export function symbolsOf({ head, body }: Pick<ProductionDeclaration, 'head' | 'body'>): NonterminalDeclaration[] {
  return [head, ...symbolsIn(body)];
}

/** By position: whether it stands in a repetition. */
export function repeatedIn<Symbol extends object>(body: readonly Member<Symbol>[]): boolean[] {
  return [false, ...body.flatMap((member) => symbolsIn([member]).map(() => isRepetition(member)))];
}

/** All that a production's conditions and its output rule read. */
export function demandsOf({ conditions, output = [] }: ProductionDeclaration): Expression[] {
  const written = output.flatMap((item) => (typeof item === 'object' && 'symbol' in item ? item.attributes : []));
  return [
    ...conditions.flatMap(({ expression, message }) => (message ? [expression, message] : expression)),
    ...written,
  ];
}

/** The production with each of its expressions changed. */
export function rewritten<Production extends ProductionDeclaration>(
  production: Production,
  change: (expression: Expression) => Expression,
): Production {
  const { equations, conditions, output } = production;
  return {
    ...production,
    equations: equations.map((equation) => ({ ...equation, expression: change(equation.expression) })),
    conditions: conditions.map((condition) => ({
      ...condition,
      expression: change(condition.expression),
      message: condition.message && change(condition.message),
    })),
    output: output?.map((item) =>
      typeof item === 'object' && 'symbol' in item ? { ...item, attributes: item.attributes.map(change) } : item,
    ),
  };
}

/** An expression with others in place of its occurrences. */
export function substituted(
  expression: Expression,
  replace: (occurrence: Expression & Occurrence) => Expression,
): Expression {
  return withLeaves(expression, (leaf) => (leaf.kind === 'occurrence' ? replace(leaf) : leaf));
}

/** An expression with others in place of its parts that are no applications. */
export function withLeaves(expression: Expression, replace: (leaf: Expression) => Expression): Expression {
  if (expression.kind !== 'application') return replace(expression);
  return { ...expression, operands: expression.operands.map((operand) => withLeaves(operand, replace)) };
}

/** The parts that are no applications, from left to right. */
export function leavesOf(root: Expression): Expression[] {
  const leaves: Expression[] = [];
  for (const pending = [root]; pending.length > 0;) {
    const expression = pending.pop()!;
    if (expression.kind !== 'application') leaves.push(expression);
    else for (const operand of expression.operands.toReversed()) pending.push(operand);
  }
  return leaves;
}

/** An expression and all its parts. */
export function subexpressions(root: Expression): Expression[] {
  const found = [root];
  for (const part of found) if (part.kind === 'application') for (const operand of part.operands) found.push(operand);
  return found;
}

/** Whether a production must define the attribute; otherwise it comes from outside. */
export function isInside(position: number, { inherited }: Attribute): boolean {
  return inherited === position > 0;
}

/** The occurrences in an expression, each once, from left to right. */
export function occurrencesIn(root: Expression): Occurrence[] {
  const found = new Map<string, Occurrence>();
  for (const leaf of leavesOf(root))
    if (leaf.kind === 'occurrence') found.set(`${leaf.position} ${leaf.attribute}`, leaf);
  return [...found.values()];
}

/** The rightmost position that an expression reads. If it fails, that is the phrase to point at. */
export function blameOf(expression: Expression): number {
  return occurrencesIn(expression).reduce((last, { position }) => Math.max(last, position), 0);
}

export function sameOccurrence(a: Occurrence, b: Occurrence): boolean {
  return a.position === b.position && a.attribute === b.attribute;
}
