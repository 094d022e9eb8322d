// `%left`, `%right`, `%nonassoc` and `%prec`, in both notations.
import {
  type Member,
  type NonterminalDeclaration,
  type Operator,
  type PrecedenceDeclaration,
  isRepetition,
} from '../model/scheme.js';
import { suggestion } from '../wording.js';
import type { Cursor, Name } from './cursor.js';
import type { Problems } from './problems.js';

export interface OperatorName extends Name {
  /** It is in quotes, or a sign. */
  readonly isTerminal?: boolean;
}

export interface PrecedenceLine {
  readonly associativity: PrecedenceDeclaration['associativity'];
  readonly names: readonly OperatorName[];
}

export function seesPrecedence(cursor: Cursor): boolean {
  return cursor.sees('%left') || cursor.sees('%right') || cursor.sees('%nonassoc');
}

/** `readBare` reads an operator that has no quotes, if one stands there. */
export function readPrecedence(cursor: Cursor, readBare: () => OperatorName | undefined): PrecedenceLine {
  const associativity = cursor.take().text.slice(1) as PrecedenceLine['associativity'];
  const names: OperatorName[] = [];
  for (let name; (name = readQuoted(cursor) ?? readBare()); cursor.skip(',')) names.push(name);
  if (names.length === 0) cursor.unexpected('a terminal in quotes, or a name');
  return { associativity, names };
}

/** Reads `%prec NAME`, if that stands there. */
export function readPrec(cursor: Cursor): OperatorName | undefined {
  if (!cursor.skip('%prec')) return undefined;
  return readQuoted(cursor) ?? cursor.expectKind('word', 'a terminal in quotes, or a name');
}

function readQuoted(cursor: Cursor): OperatorName | undefined {
  return cursor.peek().kind === 'text' ? { ...cursor.take(), isTerminal: true } : undefined;
}

type Body = readonly Member<NonterminalDeclaration>[];

function terminalsIn(body: Body): string[] {
  return body.flatMap((member) => {
    if (typeof member === 'string') return member;
    return isRepetition(member) ? terminalsIn(member.alternatives.flat()) : [];
  });
}

/** Looks up the names in these declarations. */
export class Operators {
  /** By a name without quotes: the token of that name, or else the terminal of that text, or else a new operator. */
  private readonly meanings: Map<string, Operator>;
  /** Where each is declared. */
  private readonly declared = new Map<Operator, OperatorName>();
  private readonly used: Set<Operator>;
  private readonly declarations: PrecedenceDeclaration[];

  constructor(
    lines: readonly PrecedenceLine[],
    symbols: readonly NonterminalDeclaration[],
    bodies: readonly Body[],
    private readonly problems: Problems,
  ) {
    const terminals = bodies.flatMap(terminalsIn);
    const tokens = symbols.filter(({ pattern }) => pattern);
    this.used = new Set([...terminals, ...tokens]);
    this.meanings = new Map([...this.used].map((one) => [typeof one === 'string' ? one : one.name, one]));
    const nonterminals = new Set(symbols.map(({ name }) => name));
    const declare = (name: OperatorName): Operator => {
      const { text, isTerminal, at } = name;
      if (!isTerminal && nonterminals.has(text) && !this.meanings.has(text))
        problems.note(at, `${text} is a nonterminal; only a terminal or a token has a precedence`);
      const operator = this.operatorOf(name);
      if (this.declared.has(operator)) problems.note(at, `${written(name)} has a precedence already`);
      this.declared.set(operator, name);
      return operator;
    };
    this.declarations = lines.map(({ associativity, names }) => ({ associativity, operators: names.map(declare) }));
  }

  /** What a `%prec` names. */
  named(name: OperatorName): Operator {
    const operator = this.operatorOf(name);
    if (!this.declared.has(operator)) {
      const known = [...this.declared.values()].map(({ text }) => text);
      const advice = suggestion(name.text, known, '; give it one with %left, %right or %nonassoc');
      this.problems.note(name.at, `${written(name)} has no precedence${advice}`);
    }
    this.used.add(operator);
    return operator;
  }

  /** Once each `%prec` has been looked up. */
  finish(): PrecedenceDeclaration[] {
    for (const [operator, name] of this.declared) {
      if (!this.used.has(operator))
        this.problems.warn(name.at, `${written(name)} stands in no production and no %prec`);
    }
    return this.declarations;
  }

  private operatorOf({ text, isTerminal }: OperatorName): Operator {
    if (isTerminal) return text;
    if (!this.meanings.has(text)) this.meanings.set(text, { name: text });
    return this.meanings.get(text)!;
  }
}

const written = ({ text, isTerminal }: OperatorName): string => (isTerminal ? JSON.stringify(text) : text);
