import { Analysis } from '../../context-free/analysis.js';
import { SourceError, diagnose } from '../../source/diagnostic.js';
import { uninterpreted } from '../values/operations.js';
import { compile } from './code.js';
import { freshCallsIn } from './fresh.js';
import { type Grammar, type Nonterminal, type Production, type Rule, type Terminal, slotOf } from './grammar.js';
import { ALL, JOIN, conditionExpression, outputExpression } from './implicit.js';
import { levelsOf } from './precedence.js';
import { identifier, namingOf, occurrenceNames, printExpression, printProduction, quotedText } from './print.js';
import { type PlainProduction, withoutRepetitions } from './repetition.js';
import {
  type Equation,
  type Expression,
  MAX_TERMINALS,
  type NonterminalDeclaration,
  type Occurrence,
  type Scheme,
  TRANSLATION,
  application,
  blameOf,
  occurrence,
  occurrencesIn,
  substituted,
  symbolsOf,
} from './scheme.js';

type Growing = Nonterminal & { productions: Production[]; uses: Production[] };

/** With `asTerms`, the grammar's algebra is the term algebra. */
export function assemble(scheme: Scheme, asTerms: boolean = false): Grammar {
  const plain = withoutRepetitions(scheme);
  const tokens = plain.nonterminals.filter(({ pattern }) => pattern !== undefined);
  const literals = new Set(plain.productions.flatMap(({ body }) => body.filter((one) => typeof one === 'string')));
  const terminals: Terminal[] = [
    { name: 'the end of the input' },
    ...[...literals].map((spelling) => ({ name: quotedText(spelling), spelling })),
    ...tokens.map(({ name, pattern }) => ({ name, spelling: pattern })),
  ];
  if (terminals.length - 1 > MAX_TERMINALS) {
    throw new SourceError([diagnose(scheme.source, 0, `a grammar may have at most ${MAX_TERMINALS} terminals`)]);
  }
  const terminalOf = new Map(terminals.map(({ spelling }, symbol) => [spelling, symbol]));

  const nonterminalOf = declareNonterminals(plain, terminals.length);
  const productions = [...plain.productions, ...tokens.map(tokenProduction)].map((declaration, index) =>
    assembleProduction(declaration, index, nonterminalOf, asTerms),
  );
  for (const production of productions) {
    const [head, ...children] = production.symbols as Growing[];
    head!.productions.push(production);
    for (const child of new Set(children)) child.uses.push(production);
  }

  const start = nonterminalOf.get(scheme.start)!;
  const syntax = new Analysis({
    terminals: terminals.length,
    symbols: terminals.length + nonterminalOf.size,
    start: start.symbol,
    productions: productions.map(({ symbols: [head], body, index }) => ({
      head: head!.symbol,
      body: head!.isToken
        ? [terminalOf.get(tokens[index - plain.productions.length]!.pattern)!]
        : body.map((symbol) => (typeof symbol === 'string' ? terminalOf.get(symbol)! : symbol.symbol)),
    })),
    precedence: levelsOf(scheme, [...literals, ...tokens], plain.productions),
  });
  const nonterminals = [...nonterminalOf.values()];
  const seeds = new Map(
    scheme.circular.flatMap(({ names, from }) => {
      const code = compile(asTerms ? inTermAlgebra(from) : from, [], productions[0]!.index);
      return names.map((name) => [name, code]);
    }),
  );
  const results = [...start.attributes.keys()];
  return { scheme, syntax, terminals, nonterminals, productions, start, results, seeds };
}

type PlainScheme = ReturnType<typeof withoutRepetitions>;

function declareNonterminals(scheme: PlainScheme, firstSymbol: number): Map<NonterminalDeclaration, Growing> {
  const conditional = reaching(scheme, ({ conditions }) => conditions.length > 0);
  const translating = reaching(scheme, ({ output }) => output !== undefined);
  return new Map(
    scheme.nonterminals.map((declaration, index) => {
      const attributes = [...declaration.attributes];
      const add = (name: string): number => attributes.push({ name, inherited: false, implicit: true }) - 1;
      const nonterminal: Growing = {
        name: declaration.name,
        symbol: firstSymbol + index,
        attributes,
        where: conditional.has(declaration) ? add('where') : -1,
        output: translating.has(declaration) ? add('output') : -1,
        isToken: declaration.pattern !== undefined,
        isRepetition: declaration.isRepetition === true,
        productions: [],
        uses: [],
        at: declaration.at,
      };
      return [declaration, nonterminal];
    }),
  );
}

/** The nonterminals under which a production of some kind can apply. */
function reaching(scheme: PlainScheme, isWanted: (production: PlainProduction) => boolean): Set<unknown> {
  const above = new Map(scheme.nonterminals.map((symbol): [unknown, unknown[]] => [symbol, []]));
  for (const { head, body } of scheme.productions) for (const symbol of body) above.get(symbol)?.push(head);
  const found = new Set<unknown>(scheme.productions.filter(isWanted).map(({ head }) => head));
  for (const symbol of found) for (const head of above.get(symbol)!) found.add(head);
  return found;
}

function tokenProduction(head: NonterminalDeclaration): PlainProduction {
  const { name, at } = head;
  const equations: Equation[] = [{ target: occurrence(0, 0), expression: { kind: 'lexeme' }, at }];
  return { label: name, head, body: [], equations, conditions: [], at };
}

function assembleProduction(
  declaration: PlainProduction,
  index: number,
  nonterminalOf: ReadonlyMap<NonterminalDeclaration, Nonterminal>,
  asTerms: boolean,
): Production {
  const { label, at } = declaration;
  const symbols = symbolsOf(declaration).map((symbol) => nonterminalOf.get(symbol)!);
  const body = declaration.body.map((symbol) => (typeof symbol === 'string' ? symbol : nonterminalOf.get(symbol)!));
  const offsets = [0];
  for (const { attributes } of symbols) offsets.push(offsets.at(-1)! + attributes.length);
  const positions = [...symbols.keys()].slice(1);
  const head = symbols[0]!;
  const implicit = (position: number, which: 'where' | 'output'): Expression | undefined =>
    symbols[position]![which] < 0 ? undefined : occurrence(position, symbols[position]![which]);

  // An extended grammar's author numbers no symbols.
  const written = declaration.naming?.names ?? symbols.map(({ name }) => identifier(name));
  const { naming = namingOf(symbols), text = printProduction(body, written) } = declaration;
  const print = (expression: Expression): string => printExpression(expression, occurrenceNames({ symbols, naming }));
  const conditions = declaration.conditions.map((condition) => conditionExpression(condition, print));
  const numbered = (read: Expression & Occurrence): Expression =>
    read.attribute === TRANSLATION ? (implicit(read.position, 'output') ?? application(JOIN, [], at)) : read;
  const equations = declaration.equations.map((equation) =>
    head.isRepetition ? { ...equation, expression: substituted(equation.expression, numbered) } : equation,
  );
  if (head.where >= 0) {
    const parts = [...positions.flatMap((position) => implicit(position, 'where') ?? []), ...conditions];
    const expression = parts.length === 1 ? parts[0]! : application(ALL, parts, at);
    equations.push({ target: occurrence(0, head.where), expression, at });
  }
  if (head.output >= 0) {
    const expression = outputExpression(declaration.output ?? positions, (one) => implicit(one, 'output'), at);
    equations.push({ target: occurrence(0, head.output), expression, at });
  }

  const prepare = (written: Expression): Pick<Rule, 'expression' | 'reads' | 'code'> => {
    const expression = asTerms ? inTermAlgebra(written) : written;
    const reads = occurrencesIn(expression);
    return { expression, reads, code: compile(expression, reads, index) };
  };
  const definitions = new Array<Rule | undefined>(offsets.at(-1)!).fill(undefined);
  for (const { target, expression, at } of equations) {
    definitions[slotOf({ offsets }, target)] = { target, at, ...prepare(expression) };
  }
  const rules = inOrder(definitions, offsets);
  // From left to right, so that the first to break is the one that a reader would meet first.
  const tests = conditions.toSorted((a, b) => blameOf(a) - blameOf(b)).map(prepare);
  const freshCalls = freshCallsIn(declaration);
  return { index, label, symbols, body, naming, text, offsets, rules, definitions, conditions: tests, freshCalls, at };
}

function inTermAlgebra(expression: Expression): Expression {
  if (expression.kind !== 'application') return expression;
  return application(uninterpreted(expression.operation), expression.operands.map(inTermAlgebra), expression.at);
}

function inOrder(definitions: readonly (Rule | undefined)[], offsets: readonly number[]): Rule[] {
  const seen = new Set<Rule>();
  const ordered: Rule[] = [];
  const visit = (rule: Rule | undefined): void => {
    if (rule === undefined || seen.has(rule)) return;
    seen.add(rule);
    for (const read of rule.reads) visit(definitions[slotOf({ offsets }, read)]);
    ordered.push(rule);
  };
  definitions.forEach(visit);
  return ordered;
}
