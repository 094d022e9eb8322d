import { isNumber, showNumber } from '../values/numbers.js';
import { FUNCTIONS } from '../values/operations.js';
import { Term, type Value } from '../values/value.js';
import { FRESH_PREFIXES } from './fresh.js';
import {
  type Attribute,
  type Expression,
  type Member,
  type Naming,
  type NonterminalDeclaration,
  type Occurrence,
  type Variable,
  isRepetition,
} from './scheme.js';

/** Words that cannot stand bare as names in the `.ag` notation. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  'Inh Syn and defined else false if is layout not operation or output start then token true where ε'.split(' '),
);

/** How tightly each infix operator binds. `^` groups to the right, comparisons not at all, and the rest to the left. */
export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  ['', 'or', 'and', '', '= <> < <= > >= is', '\\', '∪', '+ -', '* /', '', '^'].flatMap((operators, level) =>
    operators.split(' ').flatMap((operator): [string, number][] => (operator === '' ? [] : [[operator, level]])),
  ),
);
export const LEVEL = { not: 3, comparison: 4, negation: 9, power: 10, postfix: 11 } as const;

/** A name as the `.ag` notation must write it, if it is to mean nothing else. */
export function quotedName(name: string, taken: boolean = false): string {
  return !taken && !KEYWORDS.has(name) && /^[\p{L}_][\p{L}\p{N}\p{M}_']*$/u.test(name) ? name : `\`${name}\``;
}

export function quotedText(text: string): string {
  // The reader would take these for the accidents of pasting.
  const fragile = /[\u00a0\u00ad\u2000-\u200d\u2018-\u201f\u202f\u2060\ufb00-\ufb06\ufeff]/g;
  return JSON.stringify(text).replace(fragile, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/**
 * Prints an expression in the `.ag` notation. `nameOf` must give text that needs no brackets. A term whose name
 * `isDeclared`, as an operation or a parameter, is written in backquotes.
 */
export function printExpression(
  root: Expression,
  nameOf: (occurrence: Occurrence) => string,
  isDeclared: (name: string) => boolean = () => false,
): string {
  const bound: string[] = [];
  const taken = (name: string): boolean => isDeclared(name) || bound.includes(name);
  const print = (expression: Expression, context: number): string => {
    if (expression.kind === 'variable') return expression.name;
    if (expression.kind === 'fresh') return `${expression.name}()`;
    if (expression.kind === 'lexeme') return 'lexeme';
    if (expression.kind === 'constant') return printConstant(expression.value, taken);
    if (expression.kind === 'occurrence') return nameOf(expression);
    const { name, form, role } = expression.operation;
    const operand = (index: number, level = 0): string => print(expression.operands[index]!, level);
    const all = (): string[] => expression.operands.map((_, index) => operand(index));
    const at = (level: number, text: string): string => (level < context ? `(${text})` : text);
    switch (form) {
      case 'infix': {
        const level = PRECEDENCE.get(name)!;
        const left = level === LEVEL.power || level === LEVEL.comparison ? level + 1 : level;
        const right = level === LEVEL.power ? LEVEL.negation : level + 1;
        return at(level, `${operand(0, left)} ${name} ${operand(1, right)}`);
      }
      case 'prefix':
        if (name === 'not') return at(LEVEL.not, `not ${operand(0, LEVEL.not)}`);
        return at(LEVEL.negation, `-${operand(0, LEVEL.negation)}`);
      case 'conditional':
        return at(0, `if ${operand(0)} then ${operand(1)} else ${operand(2)}`);
      case 'let': {
        const binding = `let ${operand(0)} = ${operand(1)}`;
        bound.push((expression.operands[0] as Variable).name);
        const body = operand(2);
        bound.pop();
        return at(0, `${binding} in ${body}`);
      }
      case 'tuple':
        return `(${all().join(', ')})`;
      case 'sequence':
        return `[${all().join(', ')}]`;
      case 'map':
        return `{${all().reduce((text, part, index) => `${text}${index % 2 ? ' → ' : index ? ', ' : ''}${part}`, '')}}`;
      case 'set':
        return `{${all().join(', ')}}`;
      case 'index':
        return `${operand(0, LEVEL.postfix)}[${operand(1)}]`;
      case 'field':
        return `${operand(0, LEVEL.postfix)}${name}`;
      default: {
        const isCall = expression.operands.length > 0;
        const written =
          role === 'constructor'
            ? quotedName(name, FUNCTIONS.has(name) || FRESH_PREFIXES.has(name) || taken(name))
            : name;
        return isCall ? `${written}(${all().join(', ')})` : written;
      }
    }
  };
  return print(root, 0);
}

function printConstant(value: Value, taken: (name: string) => boolean): string {
  if (typeof value === 'string') return quotedText(value);
  if (value instanceof Term) return quotedName(value.name, FRESH_PREFIXES.has(value.name) || taken(value.name));
  return isNumber(value) ? showNumber(value) : String(value);
}

type Named = Pick<NonterminalDeclaration, 'name' | 'attributes' | 'isRepetition'>;

export function identifier(name: string): string {
  // The name of a repetition is shown as it is written.
  return /[(*+?]/.test(name) ? name : name.replace(/[ -]/g, '_');
}

/** Names for the nonterminals of a production, with a number on each that stands there more than once. */
export function positionNames(
  symbols: readonly Named[],
  nameOf: (symbol: Named) => string = ({ name }) => identifier(name),
  isTaken: (name: string) => boolean = () => false,
): string[] {
  const last = new Map<Named, number>();
  return symbols.map((symbol) => {
    const name = nameOf(symbol);
    if (symbols.indexOf(symbol) === symbols.lastIndexOf(symbol)) return name;
    const stem = /[\d_]$/.test(name) ? `${name}_` : name;
    let number = (last.get(symbol) ?? 0) + 1;
    while (isTaken(stem + number)) number++;
    last.set(symbol, number);
    return stem + number;
  });
}

/** For a grammar that gives no names of its own. */
export function namingOf(symbols: readonly Named[]): Naming {
  return { names: positionNames(symbols), symbolFirst: false };
}

/** `v.L2`, as Takeda and Katayama write it, or `L2.v`; but never so that it would be misread. */
export function occurrenceText(attribute: Attribute, symbol: string, { names, symbolFirst }: Naming): string {
  const { name, implicit } = attribute;
  const isSymbolFirst = symbolFirst || (KEYWORDS.has(name) && !implicit);
  return isSymbolFirst && !names.includes(name) ? `${symbol}.${name}` : `${name}.${symbol}`;
}

export function occurrenceNames(production: {
  readonly symbols: readonly Named[];
  readonly naming: Naming;
}): (occurrence: Occurrence) => string {
  const { symbols, naming } = production;
  return ({ position, attribute }) => {
    const own = symbols[position]!.attributes[attribute]!;
    return position > 0 && own.carries !== undefined && !symbols[0]!.isRepetition
      ? own.carries
      : occurrenceText(own, naming.names[position]!, naming);
  };
}

/** `nameOf` is asked for each nonterminal in turn. */
export function printMembers<Symbol extends object>(members: readonly Member<Symbol>[], nameOf: () => string): string {
  const print = (member: Member<Symbol>): string => {
    if (typeof member === 'string') return quotedText(member);
    if (!isRepetition(member)) return nameOf();
    const { alternatives, mark } = member;
    const [only, ...others] = alternatives.flat();
    const isBare = mark !== '' && alternatives.length === 1 && only && others.length === 0 && !isRepetition(only);
    const text = alternatives.map((alternative) => printMembers(alternative, nameOf)).join(' | ');
    return isBare ? text + mark : `(${text})${mark}`;
  };
  return members.map(print).join(' ') || 'ε';
}

export function printProduction(body: readonly Member<Named>[], names: readonly string[]): string {
  let position = 0;
  return `${names[0]} → ${printMembers(body, () => names[++position]!)}`;
}
