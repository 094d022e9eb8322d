import { CODE_POINTS, charactersOf, only, type Characters, type Mentions } from './characters.js';

export type Expression =
  | { readonly kind: 'set'; readonly set: Characters }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Expression[] }
  | { readonly kind: 'repetition'; readonly part: Expression; readonly least: number; readonly most: number };

/** A pattern that is not allowed. `at` counts from the first character after the opening slash. */
export class PatternError extends Error {
  override readonly name = 'PatternError';

  constructor(
    message: string,
    readonly at = 0,
  ) {
    super(message);
  }
}

/** Keeps every recursion over an expression shallow. */
const DEEPEST = 100;

const LINEAR = 'so that it matches in linear time';
const QUANTIFIER = /[*+?]|\{(\d+)(,?)(\d*)\}/y;
const GROUP = /\((?:\?:|\?<[^=!>][^>]*>)?/y;
const CODE_ESCAPE = /\\(?:u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|x([\da-fA-F]{2}))/y;
const SURROGATE_PAIR = /\\u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y;
const CLASS_ESCAPE = /\\(?:[dDwWsS]|[pP]\{[\w=]+\})/y;
const CONTROLS: Readonly<Record<string, number>> = { n: 10, r: 13, t: 9, f: 12, v: 11, b: 8, 0: 0 };

/** Reads a regular expression in JavaScript's spelling. Any sign may be escaped, and a brace that is no count need not be. */
export function readExpression(text: string, flags: string): Expression {
  const flag = /[^isu]/.exec(flags);
  if (flag) throw new PatternError(`a pattern takes no flag ${flag[0]}: only i, s and u`, text.length + 1 + flag.index);
  return new ExpressionReader(text, ['i', 's'].filter((each) => flags.includes(each)).join('')).whole();
}

class ExpressionReader {
  private at = 0;
  private readonly sets = new Map<string, Characters>();

  constructor(
    private readonly text: string,
    private readonly flags: string,
  ) {}

  whole(): Expression {
    const expression = this.choice(0);
    if (this.at < this.text.length) throw new PatternError('this ")" closes no group; write \\) for the sign', this.at);
    return expression;
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private choice(depth: number): Expression {
    if (depth > DEEPEST) throw new PatternError(`groups nest deeper than the limit of ${DEEPEST}`, this.at);
    const choices: Expression[] = [];
    do {
      const parts: Expression[] = [];
      while (this.at < this.text.length && !'|)'.includes(this.text[this.at]!)) parts.push(this.repetition(depth));
      choices.push({ kind: 'sequence', parts });
    } while (this.take(/\|/y));
    return { kind: 'choice', parts: choices };
  }

  private repetition(depth: number): Expression {
    const part = this.atom(depth);
    const start = this.at;
    const quantifier = this.take(QUANTIFIER);
    if (quantifier === undefined) return part;
    if (this.text[this.at] === '?') {
      const instead = 'it takes the longest text, so say what the repetition cannot hold, as in [^*]*';
      throw new PatternError(`a pattern has no lazy quantifiers: ${instead}`, start);
    }
    const [sign, from, comma, to] = quantifier;
    const least = from === undefined ? Number(sign === '+') : Number(from);
    const most = sign === '?' ? 1 : from === undefined || (comma && !to) ? Infinity : Number(to || from);
    if (least > most) throw new PatternError('the two counts are in the wrong order', start);
    return { kind: 'repetition', part, least, most };
  }

  private atom(depth: number): Expression {
    const start = this.at;
    const refuse = (pattern: RegExp, message: string): void => {
      if (this.take(pattern)) throw new PatternError(message, start);
    };
    refuse(/\(\?<?[=!]/y, `a pattern has no look-around, ${LINEAR}`);
    refuse(/\\[1-9k]/y, `a pattern has no back-references, ${LINEAR}`);
    refuse(/[$^]|\\[bB]/y, 'an anchor is a kind of look-around, which a pattern has not: it takes the longest text');
    refuse(QUANTIFIER, 'there is nothing to repeat here; put \\ before the sign to match it');
    if (this.take(GROUP)) {
      const group = this.choice(depth + 1);
      if (!this.take(/\)/y)) throw new PatternError('this group is never closed: a ")" is missing', start);
      return group;
    }
    const mentions: Mentions = { codes: [], properties: [] };
    let spelling: string;
    if (this.take(/\./y)) {
      mentions.codes.push(0x2028, 0x2029);
      spelling = '.';
    } else spelling = this.text[this.at] === '[' ? this.characterClass(mentions) : this.character(mentions);
    let set = this.sets.get(spelling);
    try {
      const isPlain = spelling.startsWith('\\u') && !this.flags.includes('i');
      set ??= isPlain ? only(mentions.codes[0]!) : charactersOf(spelling, this.flags, mentions);
    } catch {
      throw new PatternError('this is no set of characters: see to its ranges and the names in its \\p{...}', start);
    }
    this.sets.set(spelling, set);
    return { kind: 'set', set };
  }

  private characterClass(mentions: Mentions): string {
    const start = this.at;
    let spelling = this.take(/\[\^?/y)![0];
    while (!this.take(/\]/y)) {
      if (this.at >= this.text.length) throw new PatternError('this class is never closed: a "]" is missing', start);
      const from = this.character(mentions);
      const to = this.take(/-(?=[^\]])/y) && this.character(mentions);
      const isRange = from.startsWith('\\u') && to?.startsWith('\\u');
      spelling += to === undefined ? from : `${from}${isRange ? '-' : '\\-'}${to}`;
    }
    return `${spelling}]`;
  }

  /** One character or class escape, in a spelling that the host takes in any place. */
  private character(mentions: Mentions): string {
    const escape = this.take(CLASS_ESCAPE)?.[0];
    if (escape !== undefined) {
      if (/^\\[sp]/i.test(escape)) mentions.properties.push(escape.slice(0, 2).toLowerCase() + escape.slice(2));
      return escape;
    }
    const code = this.code();
    mentions.codes.push(code);
    return `\\u{${code.toString(16)}}`;
  }

  private code(): number {
    const start = this.at;
    const pair = this.take(SURROGATE_PAIR);
    if (pair) return String.fromCharCode(parseInt(pair[1]!, 16), parseInt(pair[2]!, 16)).codePointAt(0)!;
    const digits = this.take(CODE_ESCAPE)?.findLast((group) => group !== undefined);
    if (digits !== undefined && parseInt(digits, 16) < CODE_POINTS) return parseInt(digits, 16);
    this.at = start;
    const control = this.take(/\\c([A-Za-z])/y);
    if (control) return control[1]!.charCodeAt(0) % 32;
    const [, escaped, character] = this.take(/(\\?)(.)/suy)!;
    if (!escaped || !/[A-Za-z\d]/.test(character!)) return character!.codePointAt(0)!;
    const code = CONTROLS[character!];
    if (code === undefined) throw new PatternError(`\\${character} is no escape here`, start);
    return code;
  }
}
