import { type CircularDeclaration, type Scheme, TOKEN_ATTRIBUTES, symbolsIn } from '../model/scheme.js';
import { suggestion } from '../wording.js';
import { AgExpressions, type Scope } from './ag-expressions.js';
import { AgProduction } from './ag-production.js';
import { type AgSyntax, readAgSyntax } from './ag-syntax.js';
import type { Name } from './cursor.js';
import { type Growing, inferAttributes } from './inference.js';
import { Operators } from './precedence.js';
import type { Problems } from './problems.js';
import { checkProductionCount, checkProductionSize } from './resolve.js';

export function readAg(problems: Problems): Scheme {
  return new AgResolver(readAgSyntax(problems), problems).scheme();
}

/** `L2` and `L_2` are occurrences of `L`; `L'2` and `L2'` of `L'`. */
function stemOf(name: string): string {
  let end = name.length;
  while (name[end - 1] === "'") end--;
  const primes = end;
  while (end > 1 && /\d/.test(name[end - 1]!)) end--;
  return end === primes ? name : name.slice(0, end).replace(/(?<=.)_$/, '') + name.slice(primes);
}

class AgResolver {
  private readonly symbols = new Map<string, Growing>();

  constructor(
    private readonly file: AgSyntax,
    private readonly problems: Problems,
  ) {}

  scheme(): Scheme {
    const { file, problems } = this;
    checkProductionCount(file.productions, problems);
    this.declareSymbols();
    const nonterminals = [...this.symbols.values()];
    const startName = file.start ?? file.productions[0]!.head;
    const start = problems.attempt(() => this.symbol(startName))!;
    const drafts = file.productions.flatMap(
      (one) => problems.attempt(() => new AgProduction(one, (name) => this.symbol(name), problems)) ?? [],
    );
    for (const draft of drafts) draft.isInferenceWhole = drafts.length === file.productions.length;
    inferAttributes(drafts, nonterminals, start);
    const expressions = new AgExpressions(file, nonterminals, problems);
    const symbolFirst = drafts.find((draft) => draft.symbolFirst !== undefined)?.symbolFirst ?? false;
    const operators = new Operators(
      file.precedence,
      nonterminals,
      drafts.map(({ body }) => body),
      problems,
    );
    const productions = drafts.flatMap(
      (draft, index) => problems.attempt(() => draft.finish(index, expressions, operators, symbolFirst)) ?? [],
    );
    const precedence = operators.finish();
    const circular = this.circular(expressions);
    const inherited = start?.attributes.find((one) => one.inherited);
    if (inherited !== undefined) {
      const hint = file.start === undefined ? '; name another in a line such as: start S' : '';
      problems.note(startName.at, `the start symbol ${start.name} cannot inherit ${inherited.name}${hint}`);
    }
    problems.raise();
    const { source, slips } = problems;
    const { libraries, layout } = file;
    return {
      source,
      start,
      nonterminals,
      productions,
      operations: expressions.operations,
      libraries,
      circular,
      precedence,
      layout,
      slips,
    };
  }

  private circular(expressions: AgExpressions): CircularDeclaration[] {
    const { file, problems } = this;
    const known = new Set([...this.symbols.values()].flatMap(({ attributes }) => attributes.map(({ name }) => name)));
    const seen = new Set<string>();
    const noAttribute: Scope = ({ kind, text, at }) =>
      kind === 'field' && !/^\d/.test(text)
        ? problems.fail(at, 'the value to start from can name no attribute')
        : undefined;
    return file.circular.flatMap(({ names, from, at }) => {
      for (const { text, at } of names) {
        if (!known.has(text)) problems.note(at, `no symbol has an attribute ${text}${suggestion(text, known)}`);
        else if (seen.has(text)) problems.note(at, `${text} is declared circular already`);
        seen.add(text);
      }
      const seed = problems.attempt(() => expressions.translateApart(from, noAttribute));
      return seed === undefined ? [] : { names: names.map(({ text }) => text), from: seed, at };
    });
  }

  private declareSymbols(): void {
    const { file, symbols, problems } = this;
    const declare = ({ text, at }: Name): Growing['attributes'] => {
      if (!symbols.has(text)) symbols.set(text, { name: text, attributes: [], at });
      return symbols.get(text)!.attributes;
    };
    for (const { name, pattern } of file.tokens) {
      if (symbols.has(name.text)) problems.note(name.at, `the token ${name.text} is declared twice`);
      symbols.set(name.text, { name: name.text, attributes: [...TOKEN_ATTRIBUTES], pattern, at: name.at });
    }
    for (const { symbol, inherited, names } of file.attributes) {
      const attributes = declare(symbol);
      if (symbols.get(symbol.text)!.pattern)
        problems.note(symbol.at, 'a token has the one attribute text, and no others');
      for (const { text, at } of names) {
        if (attributes.some(({ name }) => name === text)) problems.note(at, `${symbol.text} has ${text} already`);
        else attributes.push({ name: text, inherited, at });
        problems.attempt(() => checkProductionSize([symbols.get(symbol.text)!], at, problems));
      }
    }
    const heads = new Set(file.productions.map(({ head }) => head.text));
    // `E1 → E2 "+" T` needs no plain `E`.
    const numbered = new Map<string, number>();
    for (const head of heads) numbered.set(stemOf(head), 1 + (numbered.get(stemOf(head)) ?? 0));
    for (const { text, at } of file.productions.flatMap(({ body }) => symbolsIn(body))) {
      if (!symbols.has(text) && !heads.has(text) && numbered.get(stemOf(text)) === 1 && !heads.has(stemOf(text)))
        declare({ text: stemOf(text), at });
    }
    for (const { head } of file.productions) {
      const stem = stemOf(head.text);
      // With its number before its primes, a head is always a symbol of its own.
      if (stem === head.text || head.text.endsWith("'") || !(symbols.has(stem) || heads.has(stem))) declare(head);
    }
    const defined = new Set([...heads].map((head) => symbols.get(head) ?? symbols.get(stemOf(head))));
    for (const symbol of symbols.values()) {
      if (!symbol.pattern && !defined.has(symbol)) problems.note(symbol.at, `${symbol.name} has no production`);
    }
  }

  private symbol({ text, at }: Name): Growing {
    const symbol = this.symbols.get(text) ?? this.symbols.get(stemOf(text));
    if (symbol !== undefined) return symbol;
    if (text === 'λ' || text === 'epsilon') this.problems.fail(at, `${text} has no production; an empty body is ε`);
    const advice = suggestion(text, this.symbols.keys(), '; a terminal is written in quotes');
    return this.problems.fail(at, `${text} has no production and is no token${advice}`);
  }
}
