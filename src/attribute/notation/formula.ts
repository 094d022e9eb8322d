import { KEYWORDS, LEVEL, PRECEDENCE } from '../model/print.js';
import type { Cursor } from './cursor.js';

/** Expressions are walked by recursion, so their depth is bounded here. */
export const MAX_DEPTH = 200;

/** An attribute expression as it is written, before its names are looked up. */
export interface Formula {
  readonly kind:
    | 'number'
    | 'text'
    | 'name'
    | 'call'
    | 'inverse'
    | 'field'
    | 'index'
    | 'infix'
    | 'prefix'
    | 'conditional'
    | 'let'
    | 'tuple'
    | 'sequence'
    | 'map'
    | 'set';
  /** The numeral, text, name, field or operator; of a `let`, its variable. */
  readonly text: string;
  /** A name in backquotes always builds a term. */
  readonly quoted?: boolean;
  readonly operands: readonly Formula[];
  readonly depth: number;
  readonly at: number;
  readonly end: number;
}

/** `ends` tells an operator from the beginning of whatever follows the formula. */
export function readFormula(cursor: Cursor, ends?: () => boolean): Formula {
  return new FormulaReader(cursor, false, ends).binary(0);
}

/** Inside `<` and `>`, a comparison needs brackets of its own. */
export function readFormulaInAngles(cursor: Cursor): Formula {
  return new FormulaReader(cursor, true).binary(LEVEL.comparison + 1);
}

class FormulaReader {
  private nesting = 0;
  private level = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly insideAngles: boolean,
    private readonly ends?: () => boolean,
  ) {}

  /** Reads operators that bind at least as tightly as `level`. */
  binary(level: number): Formula {
    const { cursor } = this;
    if (++this.nesting > MAX_DEPTH) this.tooDeep(cursor.peek().at);
    const outer = this.level;
    this.level = level;
    let left = this.unary();
    for (let operator; (operator = this.operator()) !== undefined && PRECEDENCE.get(operator)! >= level;) {
      cursor.take();
      const binding = PRECEDENCE.get(operator)!;
      const right = this.binary(binding === LEVEL.power ? LEVEL.negation : binding + 1);
      left = this.make('infix', operator, [left, right], left.at);
    }
    this.level = outer;
    this.nesting--;
    return left;
  }

  private operator(): string | undefined {
    const { kind, text } = this.cursor.peek();
    // U is also a name, with which the next rule or production may begin.
    const isUnion = text === 'U' && !['.', '→', '::='].some((mark) => this.cursor.sees(mark, 1));
    const operator = isUnion ? '∪' : text;
    return (kind === 'mark' || kind === 'word') && PRECEDENCE.has(operator) && !this.ends?.() ? operator : undefined;
  }

  private unary(): Formula {
    const { cursor } = this;
    const { at } = cursor.peek();
    // What ends the whole expression, a closing angle perhaps, must end these too.
    const tail = (level: number): Formula => this.binary(Math.max(level, Math.min(this.level, LEVEL.comparison + 1)));
    if (cursor.skip('-')) return this.make('prefix', '-', [this.binary(LEVEL.negation)], at);
    // A selector may be called `not` or `if`.
    const standsAlone = cursor.peek().kind === 'word' && ['>', '↓', '↑', ',', ')'].some((mark) => cursor.sees(mark, 1));
    if (standsAlone) return this.primary();
    if (cursor.skip('not')) return this.make('prefix', 'not', [tail(LEVEL.not)], at);
    if (this.seesLet()) {
      cursor.take();
      const { text } = cursor.take();
      cursor.take();
      const value = this.binary(0);
      cursor.expect('in', `after the value of ${text}`);
      return this.make('let', text, [value, tail(0)], at);
    }
    if (!cursor.skip('if')) return this.postfix(this.primary());
    const test = this.binary(0);
    cursor.expect('then');
    const consequent = this.binary(0);
    cursor.expect('else');
    return this.make('conditional', '', [test, consequent, tail(0)], at);
  }

  /** Elsewhere `let` and `in` are ordinary names. */
  private seesLet(): boolean {
    const { cursor } = this;
    const { kind, text } = cursor.peek(1);
    return cursor.sees('let') && kind === 'word' && !KEYWORDS.has(text) && cursor.sees('=', 2);
  }

  private postfix(primary: Formula): Formula {
    const { cursor } = this;
    for (let formula = primary; ;) {
      if (cursor.skip('[')) {
        const key = this.binary(0);
        cursor.expect(']');
        formula = this.make('index', '', [formula, key], formula.at);
      } else if (cursor.skip('.')) {
        if (!['word', 'number'].includes(cursor.peek().kind)) cursor.unexpected('a name or a number after the dot');
        formula = this.make('field', cursor.take().text, [formula], formula.at);
      } else return formula;
    }
  }

  private primary(): Formula {
    const { cursor } = this;
    const { kind, text, at } = cursor.peek();
    const all = (close: string): Formula[] => cursor.until(close, () => this.binary(0));
    if (kind === 'number' || kind === 'text') return this.make(kind, cursor.take().text, [], at);
    if (cursor.skip('[')) return this.make('sequence', '', all(']'), at);
    if (cursor.skip('{')) return this.braced(at);
    if (cursor.skip('(')) {
      if (cursor.sees(')')) cursor.unexpected('an expression');
      const operands = all(')');
      return operands.length > 1
        ? this.make('tuple', '', operands, at)
        : { ...operands[0]!, at, end: cursor.peek(-1).end };
    }
    const isReserved = !this.insideAngles && !this.ends && KEYWORDS.has(text) && text !== 'true' && text !== 'false';
    if (kind !== 'name' && (kind !== 'word' || isReserved)) cursor.unexpected('an expression');
    cursor.take();
    // The Dragon Book's second edition writes `new Temp()`.
    const isNew =
      kind === 'word' && text === 'new' && (cursor.sees('Temp') || cursor.sees('Label')) && cursor.sees('(', 1);
    const name = isNew ? text + cursor.take().text.toLowerCase() : text;
    const isInverse = cursor.skip('⁻¹');
    // A bracket on the next line begins a label.
    const isCall = isInverse || (cursor.sees('(') && !cursor.peek().startsLine);
    if (isCall) cursor.expect('(');
    const formula = this.make(isInverse ? 'inverse' : isCall ? 'call' : 'name', name, isCall ? all(')') : [], at);
    return { ...formula, quoted: kind === 'name' };
  }

  /** The first element tells a map from a set. */
  private braced(at: number): Formula {
    const { cursor } = this;
    let isSet: boolean | undefined;
    const elements = cursor.until('}', () => {
      const key = this.binary(0);
      if ((isSet ??= !cursor.sees('→'))) return [key];
      cursor.expect('→', 'between a key and its value');
      return [key, this.binary(0)];
    });
    return this.make(isSet ? 'set' : 'map', '', elements.flat(), at);
  }

  private make(kind: Formula['kind'], text: string, operands: Formula[], at: number): Formula {
    const depth = 1 + operands.reduce((deepest, operand) => Math.max(deepest, operand.depth), 0);
    if (depth > MAX_DEPTH) this.tooDeep(at);
    return { kind, text, operands, depth, at, end: this.cursor.peek(-1).end };
  }

  private tooDeep(at: number): never {
    return this.cursor.problems.fail(at, `this expression is nested deeper than the limit of ${MAX_DEPTH}`);
  }
}
