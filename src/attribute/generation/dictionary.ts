import { envelopeOf } from '../../grammar/pattern/full-pattern.js';
import type { Budget } from '../budget.js';
import { DeclaredOperation } from '../model/calls.js';
import { type Code, compile } from '../model/code.js';
import type { Grammar, Nonterminal, Production } from '../model/grammar.js';
import { type Expression, subexpressions } from '../model/scheme.js';
import { LAYOUT, Scanner } from '../parsing/scanner.js';
import { Spellings } from '../parsing/spellings.js';
import { isNumber } from '../values/numbers.js';
import { brief } from '../values/show.js';
import { Mapping, type Value } from '../values/value.js';
import type { Node, Word } from './partial-tree.js';

/** Of each kind: the grammar's constants, and the keys of one map. */
const MAX_HINTS = 32;
/** How much of what follows a terminal is looked at, to see whether they run together. */
const REACH = 200;

/** The texts of a grammar's tokens, and the layout that keeps them apart. */
export class Dictionary {
  private readonly spellings = new Map<Nonterminal, Spellings>();
  private readonly constants = new Map<Nonterminal, string[]>();
  private readonly scanner: Scanner;
  private readonly separators: readonly string[];

  constructor(
    private readonly grammar: Grammar,
    private readonly budget: Budget,
  ) {
    this.scanner = new Scanner(grammar, budget);
    const { layout } = grammar.scheme;
    const [shortest = ''] = (layout && envelopeOf([layout])?.language.texts()) ?? [];
    this.separators = [' ', '\n', '\t', shortest].filter((text) => this.scanner.whole(text) === LAYOUT);
  }

  spellingsOf(token: Nonterminal): Spellings {
    if (!this.spellings.has(token)) this.spellings.set(token, new Spellings(this.grammar, token, this.budget));
    return this.spellings.get(token)!;
  }

  /** Texts that a condition may be waiting for: what is known near a token, the operands of its rule's conditions, and the grammar's constants. */
  hintsFor({ symbol, parent }: Node): string[] {
    const near = [parent, parent?.parent].flatMap((node) => node?.members.flatMap(({ values }) => values) ?? []);
    if (!this.constants.has(symbol))
      this.constants.set(symbol, this.textsAmong(symbol, constantsOf(this.grammar)).slice(0, MAX_HINTS));
    const operands = parent ? operandsOf(parent.production!).flatMap((code) => withNeighbours(code(parent))) : [];
    return [...this.textsAmong(symbol, [...near, ...operands]), ...this.constants.get(symbol)!];
  }

  private textsAmong(token: Nonterminal, values: readonly (Value | undefined)[]): string[] {
    const texts = new Set<string>();
    const add = (value: Value | undefined): void => {
      if (typeof value === 'string') texts.add(value);
      else if (value !== undefined && isNumber(value)) texts.add(brief(value));
    };
    for (const value of new Set(values)) {
      add(value);
      let count = 0;
      for (const { key } of value instanceof Mapping ? value.entries() : []) {
        if (++count > MAX_HINTS) break;
        add(key);
      }
    }
    return [...texts].filter((text) => this.spellingsOf(token).has(text));
  }

  /** With layout where two terminals would run together, or a word would touch a letter or a digit. */
  write(words: readonly Word[]): { text: string; isFaithful: boolean } {
    const { scanner, grammar } = this;
    const pieces: string[] = [];
    let isFaithful = true;
    let following = '';
    for (let index = words.length - 1; index >= 0; index--) {
      const { text, token } = words[index]!;
      const isRead = (gap: string): boolean => {
        const whole = text + gap + following;
        const terminal = scanner.next(whole, 0);
        const isRight = token
          ? terminal === this.spellingsOf(token).terminal
          : grammar.terminals[terminal]?.spelling === text;
        if (!isRight || scanner.end !== text.length) return false;
        return gap === '' || (scanner.next(whole, text.length) === LAYOUT && scanner.end === text.length + gap.length);
      };
      const isCrowded =
        following !== '' &&
        [words[index]!, words[index + 1]!].some((word) => word.text.length > 1) &&
        /^[\p{L}\p{N}]{2}$/u.test(text.at(-1)! + following[0]);
      const gap = (isCrowded ? [...this.separators, ''] : ['', ...this.separators]).find(isRead);
      isFaithful &&= gap !== undefined;
      pieces.push(text + (gap ?? ''));
      following = (pieces.at(-1) + following).slice(0, REACH);
    }
    return { text: pieces.reverse().join(''), isFaithful };
  }
}

function constantsOf({ scheme }: Grammar): Value[] {
  const written = scheme.productions.flatMap(({ conditions, equations }) => [...conditions, ...equations]);
  return [...written.map(({ expression }) => expression), ...scheme.operations.map(({ body }) => body)]
    .flatMap(subexpressions)
    .flatMap((one) => (one.kind === 'constant' ? withNeighbours(one.value) : []));
}

/** For the conditions that compare. */
function withNeighbours(value: Value | undefined): Value[] {
  return typeof value === 'bigint' ? [value, value + 1n, value - 1n] : value === undefined ? [] : [value];
}

const operands = new WeakMap<Production, Code[]>();

/** The parts of a production's conditions that are sure to end. */
function operandsOf(production: Production): Code[] {
  const isBuiltIn = (one: Expression): boolean =>
    one.kind !== 'application' || !(one.operation instanceof DeclaredOperation);
  if (!operands.has(production)) {
    const codes = production.conditions.flatMap(({ expression, reads }) =>
      subexpressions(expression)
        .filter((one) => one.kind === 'application' && subexpressions(one).every(isBuiltIn))
        .map((one) => compile(one, reads, production.index)),
    );
    operands.set(production, codes);
  }
  return operands.get(production)!;
}
