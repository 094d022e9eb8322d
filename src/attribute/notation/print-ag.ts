import {
  KEYWORDS,
  identifier,
  occurrenceNames,
  positionNames,
  printExpression,
  printProduction,
  quotedText,
} from '../model/print.js';
import {
  type Expression,
  type Naming,
  type Operator,
  type ProductionDeclaration,
  type Scheme,
  symbolsOf,
} from '../model/scheme.js';
import { functionsOf } from '../values/operations.js';

/** Prints a grammar in the `.ag` notation, with nothing left implied, so that it can be read again. */
export function printAg(scheme: Scheme): string {
  const names = new Map<unknown, string>();
  const taken = new Set(KEYWORDS);
  const unique = (named: unknown, wanted: string): string => {
    let name = identifier(wanted);
    while (taken.has(name)) name += '_';
    taken.add(name);
    names.set(named, name);
    return name;
  };
  for (const symbol of scheme.nonterminals) unique(symbol, symbol.name);
  const printOperator = (one: Operator): string =>
    typeof one === 'string' ? quotedText(one) : (names.get(one) ?? unique(one, one.name));
  const preamble = [
    ...scheme.libraries.map((library) => `use ${library}`),
    `start ${names.get(scheme.start)}`,
    ...(scheme.layout ? [`layout = ${scheme.layout.written}`] : []),
    ...scheme.nonterminals.flatMap((one) => (one.pattern ? `token ${names.get(one)} = ${one.pattern.written}` : [])),
    ...scheme.precedence.map(
      ({ associativity, operators }) => `%${associativity} ${operators.map(printOperator).join(' ')}`,
    ),
  ];
  const declared = new Set([...scheme.operations.map(({ name }) => name), ...functionsOf(scheme.libraries).keys()]);
  const operations = scheme.operations.map(({ name, parameters, body }) => {
    const heading = parameters.length === 0 ? name : `${name}(${parameters.join(', ')})`;
    const isTaken = (word: string): boolean => declared.has(word) || parameters.includes(word);
    return `operation ${heading} = ${printExpression(body, ({ attribute }) => parameters[attribute]!, isTaken)}`;
  });
  const declarations = scheme.nonterminals.flatMap((symbol) => {
    const set = (keyword: string, inherited: boolean): string[] => {
      const members = symbol.attributes.filter((one) => one.inherited === inherited).map(({ name }) => name);
      const needed = members.length > 0 || (!inherited && symbol.attributes.length === 0);
      return needed ? [`${keyword}[${names.get(symbol)}] = {${members.join(', ')}}`] : [];
    };
    return symbol.pattern ? [] : [...set('Inh', true), ...set('Syn', false)].join(', ');
  });
  for (const { names, from } of scheme.circular)
    declarations.push(
      `circular ${names.join(', ')} from ${printExpression(from, String, (name) => declared.has(name))}`,
    );
  const productions = scheme.productions.map((production) => {
    const symbols = symbolsOf(production);
    const numbered = new Set<string>();
    const isTaken = (name: string): boolean => taken.has(name) || numbered.size === numbered.add(name).size;
    const { names: own = [], symbolFirst = false } = production.naming ?? {};
    const isNumbered = new Set(own).size === symbols.length;
    const naming = {
      names: isNumbered ? own : positionNames(symbols, (symbol) => names.get(symbol)!, isTaken),
      symbolFirst,
    };
    const { label, body, prec } = production;
    const heading = `(${label}) ${printProduction(body, naming.names)}`;
    const rules = rulesOf(production, naming, declared).map((rule) => `    ${rule}`);
    return [prec === undefined ? heading : `${heading} %prec ${printOperator(prec)}`, ...rules];
  });
  return [preamble, operations, declarations, ...productions].flatMap((lines) => lines.join('\n') || []).join('\n\n');
}

export function copiesOf({ productions, source }: Scheme): { production: string; line: number; rules: string[] }[] {
  return productions.flatMap((production) => {
    const { equations, body, naming, at } = production;
    const copies = equations.filter(({ implied }) => implied);
    if (copies.length === 0) return [];
    const nameOf = occurrenceNames({ symbols: symbolsOf(production), naming: naming! });
    const rules = copies.map(({ target, expression }) => `${nameOf(target)} = ${printExpression(expression, nameOf)}`);
    return { production: printProduction(body, naming!.names), line: source.lineOf(at), rules };
  });
}

function rulesOf(production: ProductionDeclaration, naming: Naming, declared: ReadonlySet<string>): string[] {
  const { equations, conditions, output } = production;
  const symbols = symbolsOf(production);
  const { names } = naming;
  const nameOf = occurrenceNames({ symbols, naming });
  const print = (expression: Expression): string => printExpression(expression, nameOf, (name) => declared.has(name));
  const items = output?.map((item) => {
    if (typeof item === 'number') return names[item];
    if ('gathered' in item) return print(item.gathered);
    return quotedText(item.symbol) + (item.attributes.length > 0 ? `(${item.attributes.map(print).join(', ')})` : '');
  });
  return [
    ...equations.map(
      ({ target, expression, implied }) => `${nameOf(target)} = ${print(expression)}${implied ? '  # implied' : ''}`,
    ),
    ...conditions.map(
      ({ kind, expression, message }) => `${kind} ${print(expression)}${message ? ` else ${print(message)}` : ''}`,
    ),
    ...(items ? [`output ${items.join(' ') || 'ε'}`] : []),
  ];
}
