// Takeda and Katayama's construction of a recursive function for each synthesized attribute (3.2), in any notation.
import { bit } from '../../context-free/grammar.js';
import { type Needs, augmented, transitive } from '../analysis/dependencies.js';
import {
  type Grammar,
  type Nonterminal,
  type Production,
  inheritedOf,
  slotOf,
  synthesizedOf,
} from '../model/grammar.js';
import { identifier } from '../model/print.js';
import { type Expression, type Occurrence, subexpressions, withLeaves } from '../model/scheme.js';
import { Term } from '../values/value.js';

export interface Case {
  /** Undefined where there is no other. */
  readonly production: Production | undefined;
  readonly text: string;
}

export interface Dialect {
  /** A name for a function, unlike every other in the text. */
  name(wanted: string): string;
  /** `nameOf` gives text that needs no brackets. */
  expression(expression: Expression, nameOf: (occurrence: Occurrence) => string): string;
  enclosed(text: string): string;
  /** An inherited attribute of the function's own symbol. */
  parameter(symbol: Nonterminal, attribute: number): string;
  /** On the subtree at a position, or on the whole tree at 0. */
  call(name: string, position: number, inherited: readonly string[]): string;
  definition(name: string, symbol: Nonterminal, cases: readonly Case[]): string;
}

/** A longer argument gets a function of its own. Otherwise the text could double with every rule. */
const MAX_ARGUMENT_LENGTH = 120;

/** `Lv`, as in the papers, where that cannot be misread. */
export function functionName(symbol: Nonterminal, attribute: number): string {
  const { name } = symbol.attributes[attribute]!;
  return symbol.name.length === 1 && name.length === 1 ? symbol.name + name : `${identifier(symbol.name)}_${name}`;
}

/** The productions of a repetition have the label of the one in which it stands, so a listing numbers them. */
export function caseLabel(production: Production): string {
  const { isRepetition, productions } = production.symbols[0]!;
  return isRepetition ? `${production.label}.${productions.indexOf(production) + 1}` : production.label;
}

/** The names of the operations, terms and variables in a grammar's rules. */
export function namesIn({ productions }: Grammar): string[] {
  const parts = productions.flatMap(({ rules }) => rules.flatMap(({ expression }) => subexpressions(expression)));
  return parts.flatMap((one) => {
    if (one.kind === 'application') return one.operation.name;
    if (one.kind === 'constant') return one.value instanceof Term ? one.value.name : [];
    return 'name' in one ? one.name : [];
  });
}

/** Adds a mark to a name until it is not taken, and then takes it. */
export function claim(wanted: string, taken: Set<string>, mark: string): string {
  let name = wanted;
  while (taken.has(name)) name += mark;
  taken.add(name);
  return name;
}

export function listFunctions(grammar: Grammar, dialect: Dialect): string[] {
  const names = new Map(
    grammar.nonterminals.map((symbol) => [
      symbol,
      symbol.attributes.map(({ inherited }, attribute) =>
        inherited ? '' : dialect.name(functionName(symbol, attribute)),
      ),
    ]),
  );
  const helpers: string[] = [];
  const functions = grammar.nonterminals.flatMap((symbol) => {
    const { productions } = symbol;
    const printers = productions.map((production) => printerOf(production, dialect, names, helpers));
    return synthesizedOf(symbol).map((attribute) => {
      const cases = productions.map((production, index) => ({
        production: productions.length > 1 ? production : undefined,
        text: printers[index]!({ position: 0, attribute }, true),
      }));
      return dialect.definition(names.get(symbol)![attribute]!, symbol, cases);
    });
  });
  return [...functions, ...helpers];
}

/** In the graph of step 1, every synthesized attribute of a child needs every inherited one. */
function allNeeds(symbol: Nonterminal): Needs {
  const all = inheritedOf(symbol).reduce((set, attribute) => set | bit(attribute), 0n);
  return symbol.attributes.map(({ inherited }) => (inherited ? 0n : all));
}

/** Prints the expression for an occurrence. One that is on a cycle becomes a function `h`, as in step 4. */
function printerOf(
  production: Production,
  dialect: Dialect,
  names: ReadonlyMap<Nonterminal, readonly string[]>,
  helpers: string[],
): (occurrence: Occurrence, whole?: boolean) => string {
  const { symbols, definitions } = production;
  const head = symbols[0]!;
  const closed = transitive(
    augmented(production, (position) => (position > 0 ? allNeeds(symbols[position]!) : undefined)),
  );
  const callHere = (name: string): string =>
    dialect.call(
      name,
      0,
      inheritedOf(head).map((one) => dialect.parameter(head, one)),
    );
  // A rule is written out at each use, so two uses of one `newtemp()` must be told from two calls.
  const numbered = (leaf: Expression): Expression =>
    leaf.kind === 'fresh' ? { ...leaf, name: leaf.name + (production.freshCalls.indexOf(leaf) + 1) } : leaf;
  const textOf = (expression: Expression): string => dialect.expression(withLeaves(expression, numbered), print);
  const texts = new Map<number, string>();
  const print = (occurrence: Occurrence, whole = false): string => {
    const { position, attribute } = occurrence;
    const slot = slotOf(production, occurrence);
    const rule = definitions[slot];
    const symbol = symbols[position]!;
    if (rule === undefined) {
      if (position === 0) return dialect.parameter(head, attribute);
      const inherited = inheritedOf(symbol).map((one) => print({ position, attribute: one }, true));
      return dialect.call(names.get(symbol)![attribute]!, position, inherited);
    }
    // The head's own attributes have functions already.
    if (position === 0) return whole ? textOf(rule.expression) : callHere(names.get(head)![attribute]!);
    if (!texts.has(slot)) {
      const nameHelper = (): [index: number, name: string] => {
        const name = dialect.name(`h${helpers.push('')}`);
        texts.set(slot, callHere(name));
        return [helpers.length - 1, name];
      };
      let helper = closed[slot]! & bit(slot) ? nameHelper() : undefined;
      const text = textOf(rule.expression);
      if (text.length > MAX_ARGUMENT_LENGTH) helper ??= nameHelper();
      if (helper === undefined) texts.set(slot, text);
      else helpers[helper[0]] = dialect.definition(helper[1], head, [{ production: undefined, text }]);
    }
    return whole || rule.expression.kind !== 'application' ? texts.get(slot)! : dialect.enclosed(texts.get(slot)!);
  };
  return print;
}
