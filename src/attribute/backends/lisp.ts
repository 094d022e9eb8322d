/*
 * The recursive functions in LISP 1.5, as in Takeda and Katayama's section 4 and Fig. 6(b). Each is a FEXPR, and so is
 * called by name: X is the list of its arguments, and Y the caller's environment. It returns an expression, which EVAL
 * then takes to a value. A tree is a list of a production's number and the subtrees; a token's has its text instead.
 */
import { type Grammar, type Production, inheritedOf } from '../model/grammar.js';
import type { Expression, Occurrence } from '../model/scheme.js';
import { isNumber, showNumber } from '../values/numbers.js';
import { AND, IF, LET, OR, type Operation } from '../values/operations.js';
import { Term, type Value } from '../values/value.js';
import { caseLabel, claim, listFunctions, namesIn } from './functions.js';

const SUPPORT = `DEFINE(((PROD (LAMBDA (X Y N) (EQUAL (CAR (TREE X Y)) N)))))
DEFINE(((INH (LAMBDA (X Y N) (EVAL (ST X N) Y)))))
DEFINE(((TREE (LAMBDA (X Y) (EVAL (CAR X) Y)))))
DEFINE(((SUBTREE (LAMBDA (X Y N) (ST (TREE X Y) N)))))
DEFINE(((ST (LAMBDA (X N) (COND ((ZEROP N) (CAR X)) (T (ST (CDR X) (SUB1 N))))))))`;

/** Any other operation keeps its name, for the reader to define. */
const OPERATORS = new Map(
  Object.entries({
    '+': 'PLUS',
    '-': 'DIFFERENCE',
    '*': 'TIMES',
    '/': 'QUOTIENT',
    '^': 'EXPT',
    '=': 'EQUAL',
    '<>': 'UNEQUAL',
    '<': 'LESSP',
    '>': 'GREATERP',
    '<=': 'NOTGREATERP',
    '>=': 'NOTLESSP',
    '\\': 'OVERRIDE',
    '∪': 'DISJOINTUNION',
  }),
);

const atomOf = (name: string): string =>
  name
    .toUpperCase()
    .replace(/[*+?|']/g, (mark) => ['STAR', 'PLUS', 'OPT', 'OR', 'PRIME']["*+?|'".indexOf(mark)]!)
    .replace(/[^\p{L}\p{N}]/gu, '');

/** Apart from the X, Y and N of the functions, and from a name that differs only in case or in its marks. */
const variableOf = (name: string): string =>
  /^[a-z\d]+$/.test(name) ? `LET${name.toUpperCase()}` : textOf(`let ${name}`);

/** LISP 1.5 spells any text as an atom between two bars that it does not hold. */
const textOf = (text: string): string =>
  `$$${[...'|/!%'].find((bar) => !text.includes(bar)) ?? '|'}`.replace(/.$/, (bar) => bar + text + bar);

export function listLisp(grammar: Grammar): string {
  const taken = new Set([
    ...SUPPORT.match(/\w+/g)!,
    ...OPERATORS.values(),
    'LIST',
    'QUOTE',
    'MINUS',
    'NIL',
    ...namesIn(grammar).map(atomOf),
  ]);
  const definitions = listFunctions(grammar, {
    name: (wanted) => claim(atomOf(wanted).replace(/^(?!\p{L})/u, 'F'), taken, 'X'),
    expression: print,
    enclosed: (text) => text,
    parameter: (symbol, attribute) => `(INH X Y ${inheritedOf(symbol).indexOf(attribute) + 1})`,
    call: (name, position, given) => list(name, position === 0 ? '(TREE X Y)' : `(SUBTREE X Y ${position})`, ...given),
    definition(name, _, cases) {
      const branches = cases.map(
        ({ production, text }) => production && `((PROD X Y ${numberOf(production)}) ${text})`,
      );
      const body = branches[0] === undefined ? cases[0]!.text : `(COND ${branches.join('\n        ')})`;
      return `DEFLIST(((${name} (LAMBDA (X Y)\n  ${body}))) FEXPR)`;
    },
  });
  return [...definitions, SUPPORT].join('\n');
}

const list = (...items: string[]): string => `(${items.join(' ')})`;

function numberOf(production: Production): string {
  const label = caseLabel(production);
  return /^\d+$/.test(label) ? label : `(QUOTE P${atomOf(label.replace('.', 'R'))})`;
}

function print(expression: Expression, nameOf: (occurrence: Occurrence) => string): string {
  if (expression.kind === 'occurrence') return nameOf(expression);
  if (expression.kind === 'lexeme') return '(LIST (QUOTE QUOTE) (SUBTREE X Y 1))';
  if (expression.kind === 'constant') return constantOf(expression.value);
  if (expression.kind === 'fresh') return list('LIST', `(QUOTE ${atomOf(expression.name)})`);
  if (expression.kind === 'variable') return variableOf(expression.name);
  const { operation } = expression;
  const operands = expression.operands.map((operand) => print(operand, nameOf));
  if (operation === LET) return list(list('LAMBDA', list(operands[0]!), operands[2]!), operands[1]!);
  if (operation !== IF && operation !== AND && operation !== OR)
    return list('LIST', `(QUOTE ${operatorOf(operation)})`, ...operands);
  const [test, second, third = 'NIL'] = operands as [string, string, string?];
  return `(COND ((EVAL ${test} NIL) ${operation === OR ? '(QUOTE T)' : second}) (T ${operation === OR ? second : third}))`;
}

function operatorOf({ name, form }: Operation): string {
  if (form === 'prefix' && name === '-') return 'MINUS';
  if (form === 'index' || name === '') return form.toUpperCase();
  if (form === 'field') return `FIELD${atomOf(name)}`;
  return name.startsWith('"')
    ? textOf(JSON.parse(name) as string)
    : (OPERATORS.get(name) ?? atomOf(name.replace('⁻¹', 'INVERSE')));
}

function constantOf(value: Value): string {
  if (isNumber(value)) return showNumber(value);
  if (typeof value === 'boolean') return value ? '(QUOTE T)' : 'NIL';
  return `(QUOTE (QUOTE ${value instanceof Term ? atomOf(value.name) : textOf(value as string)}))`;
}
