import { tick } from '../../source/meter.js';
import type { Budget } from '../budget.js';
import * as numbers from './numbers.js';
import { type Rational, isNumber } from './numbers.js';
import { Sequence } from './sequence.js';
import { cited, keysInOrder, show } from './show.js';
import {
  BOTTOM,
  Fault,
  type Form,
  PartialTuple,
  Mapping,
  Term,
  Uninterpreted,
  type Value,
  equal,
  faultAmong,
  meaningOf,
} from './value.js';

export interface Operation {
  readonly name: string;
  readonly form: Form;
  /** How many operands it takes, unless any number will do. */
  readonly arity?: number;
  /** It may be undefined for operands of the right domains. */
  readonly partial?: boolean;
  /**
   * `term`: it can be left uninterpreted. `constructor`: it has no interpretation. `control`: it passes operands on
   * without looking into them, and deals with faults itself. Without a role, it is always interpreted.
   */
  readonly role?: 'term' | 'constructor' | 'control';
  /** It calls itself, or an operation that does: so it may never return. */
  readonly recursive?: boolean;
  /** How the term that it is left as is written, if not as the operation is. */
  readonly termForm?: Form;
  apply(operands: readonly Value[], meter: Budget): Value;
  /** Its value where an operand is ⊥, if that need not be ⊥ too. */
  despiteBottom?(operands: readonly Value[]): Value;
}

/** Applies an operation, unless there are faults among its operands. */
export function perform(operation: Operation, operands: readonly Value[], meter: Budget): Value {
  const fault = operation.role === 'control' ? undefined : faultAmong(operands);
  if (fault === undefined) return operation.apply(operands, meter);
  return (fault === BOTTOM ? operation.despiteBottom?.(operands) : undefined) ?? fault;
}

/** The same operation in the term algebra. */
export function uninterpreted(operation: Operation): Operation {
  const { termForm: form = operation.form, name, role } = operation;
  if (role === 'control') return operation;
  const apply = (operands: readonly Value[], meter: Budget): Value => {
    const meaning = perform(operation, operands.map(meaningOf), meter);
    return role === undefined ? meaning : new Uninterpreted(form, name, operands, meaning);
  };
  return { ...operation, apply };
}

const MAX_TEXT_LENGTH = 2 ** 26;
const MAX_SEQUENCE_LENGTH = 2 ** 40;

const tooLong = (what: string, limit: number): Fault =>
  new Fault(() => `the ${what} is too long to join: the limit is ${limit}`, 'runaway');

function misfit(name: string, operands: readonly Value[]): Fault {
  return new Fault(() => `${name} cannot take ${operands.map((operand) => cited(operand)).join(' and ')}`);
}

/** `compute` gives undefined for operands outside its domain. */
function define(
  name: string,
  form: Form,
  arity: number,
  compute: (a: Value, b: Value) => Value | undefined,
  traits?: Pick<Operation, 'partial' | 'role'>,
): Operation {
  const apply = (operands: readonly Value[]): Value => compute(operands[0]!, operands[1]!) ?? misfit(name, operands);
  return { name, form, arity, partial: traits?.partial, role: traits?.role, apply };
}

const isOpen = (value: Value): boolean => value instanceof Term && ['call', 'infix', 'prefix'].includes(value.form);

/** Arithmetic on a term has no meaning to go by, so it builds a larger term. */
function arithmetic(
  name: string,
  form: Form,
  arity: number,
  compute: (a: Rational, b: Rational) => Value,
  { partial, otherwise }: { partial?: boolean; otherwise?: (a: Value, b: Value) => Value | undefined } = {},
): Operation {
  const apply = (a: Value, b: Value): Value | undefined => {
    if (isNumber(a) && (arity === 1 || isNumber(b))) return compute(a, b as Rational);
    const operands = [a, b].slice(0, arity);
    const symbolic = operands.every((operand) => isNumber(operand) || isOpen(operand));
    return symbolic ? new Term(form, name, operands) : otherwise?.(a, b);
  };
  return define(name, form, arity, apply, { partial, role: 'term' });
}

/** Beside a text, a number or a term stands for what it prints as. A sequence or a map there is more likely a slip. */
function joinTexts(a: Value, b: Value): Value | undefined {
  if (a instanceof Sequence || b instanceof Sequence || a instanceof Mapping || b instanceof Mapping) return undefined;
  const textOf = (part: Value): string | undefined =>
    typeof part === 'string' ? part : show(part, MAX_TEXT_LENGTH, { tick });
  const [left, right] = [textOf(a), textOf(b)];
  const fits = left !== undefined && right !== undefined && left.length + right.length <= MAX_TEXT_LENGTH;
  return fits ? left + right : tooLong('text', MAX_TEXT_LENGTH);
}

function join(a: Value, b: Value): Value | undefined {
  if (typeof a === 'string' || typeof b === 'string') return joinTexts(a, b);
  if (!(a instanceof Sequence && b instanceof Sequence)) return undefined;
  return a.length + b.length > MAX_SEQUENCE_LENGTH ? tooLong('sequence', MAX_SEQUENCE_LENGTH) : a.join(b);
}

function ordering(name: string, holds: (order: number) => boolean): Operation {
  return define(name, 'infix', 2, (a, b) => {
    if (isNumber(a) && isNumber(b)) return holds(numbers.compare(a, b));
    return typeof a === 'string' && typeof b === 'string' ? holds(a < b ? -1 : a > b ? 1 : 0) : undefined;
  });
}

const twice = (key: Value): Fault => new Fault(() => `${cited(key)} is declared twice`);

const isMap = (value: Value): value is Mapping => value instanceof Mapping && value.isMap;
const isSet = (value: Value): value is Mapping => value instanceof Mapping && value.isSet;

function disjointUnion(a: Value, b: Value): Value | undefined {
  if (!isMap(a) || !isMap(b)) return undefined;
  const union = a.union(b);
  if (union.size === a.size + b.size) return union;
  const [shared] = a.intersection(b).entries();
  return twice(shared!.key);
}

const needsSequences = (what: string): Fault => new Fault(() => `${what} of a sequence needs the line: use sequences`);

function lookUp(map: Value, key: Value): Value | undefined {
  if (map instanceof Sequence) return needsSequences('an element');
  if (!isMap(map)) return undefined;
  return map.get(key) ?? new Fault(() => `${cited(key)} is not declared in ${cited(map)}`);
}

function hasKey(map: Value, key: Value): Value | undefined {
  if (map instanceof Sequence) return needsSequences('has');
  return map instanceof Mapping ? map.get(key) !== undefined : undefined;
}

function elementOf(sequence: Sequence<Value>, place: Value): Value {
  if (typeof place === 'bigint' && place >= 1n && place <= sequence.length) return sequence.at(Number(place) - 1);
  const places = sequence.length === 0 ? '' : `: they count from 1 to ${sequence.length}`;
  return new Fault(() => `${cited(sequence)} has no element ${cited(place)}${places}`);
}

function hasElement(sequence: Sequence<Value>, wanted: Value): boolean {
  for (const element of sequence) if (equal(element, wanted)) return true;
  return false;
}

function mapOf(operands: readonly Value[]): Value {
  let map = Mapping.EMPTY;
  for (let index = 0; index < operands.length; index += 2) {
    if (map.get(operands[index]!) !== undefined) return twice(operands[index]!);
    map = map.union(Mapping.entry(operands[index]!, operands[index + 1]!));
  }
  return map;
}

/** Of two sets, or of a sequence of sets. */
function union(operands: readonly Value[]): Value {
  const [first] = operands;
  if (operands.length === 1 && !(first instanceof Sequence)) return misfit('union', operands);
  let result = Mapping.EMPTY;
  for (const set of operands.length === 1 ? (first as Sequence<Value>) : operands) {
    if (!isSet(set)) return misfit('union', operands);
    result = result.union(set);
  }
  return result;
}

function lengthOf(value: Value): Value | undefined {
  if (value instanceof Mapping) return BigInt(value.size);
  if (typeof value === 'string') return BigInt([...value].length);
  return value instanceof Sequence ? BigInt(value.length) : undefined;
}

const numeral = (read: typeof numbers.readNumeral): Operation =>
  define('numeral', 'call', 1, (a) => (typeof a === 'string' ? read(a) : undefined), { partial: true });

const byName = (operations: Operation[]): ReadonlyMap<string, Operation> =>
  new Map(operations.map((operation) => [operation.name, operation]));

/** `a and b` and `a or b` are conditionals too: their second operand is not always needed. */
const conditional = (name: string, form: Form, choose: (test: boolean, operands: readonly Value[]) => Value) =>
  ({
    name,
    form,
    role: 'control',
    apply(operands) {
      const test = meaningOf(operands[0]!);
      if (typeof test === 'boolean') return choose(test, operands);
      return faultAmong([test]) ?? misfit(name, [test]);
    },
  }) satisfies Operation;

export const IF: Operation = conditional('if', 'conditional', (test, operands) => operands[test ? 1 : 2]!);
export const AND: Operation = conditional('and', 'infix', (test, operands) => test && operands[1]!);
export const OR: Operation = conditional('or', 'infix', (test, operands) => test || operands[1]!);

/** `let x = a in b` has the operands x, a and b. Each evaluator binds the variable in its own way. */
export const LET: Operation = { name: 'let', form: 'let', role: 'control', apply: (operands) => operands[2]! };

export const INFIX: ReadonlyMap<string, Operation> = byName([
  OR,
  AND,
  define('=', 'infix', 2, equal),
  define('<>', 'infix', 2, (a, b) => !equal(a, b)),
  ordering('<', (order) => order < 0),
  ordering('<=', (order) => order <= 0),
  ordering('>', (order) => order > 0),
  ordering('>=', (order) => order >= 0),
  define('\\', 'infix', 2, (a, b) => (isMap(a) && isMap(b) ? a.union(b) : undefined)),
  define('∪', 'infix', 2, disjointUnion, { partial: true }),
  arithmetic('+', 'infix', 2, numbers.add, { otherwise: join }),
  arithmetic('-', 'infix', 2, numbers.subtract),
  arithmetic('*', 'infix', 2, numbers.multiply),
  arithmetic('/', 'infix', 2, numbers.divide, { partial: true }),
  arithmetic('^', 'infix', 2, numbers.power, {
    partial: true,
    otherwise: (a, b) => (b instanceof Sequence ? Sequence.of([a]).join(b) : undefined),
  }),
]);

export const PREFIX: ReadonlyMap<string, Operation> = byName([
  arithmetic('-', 'prefix', 1, numbers.negate),
  define('not', 'prefix', 1, (a) => (typeof a === 'boolean' ? !a : undefined)),
]);

/** The name of `m[key]`. */
export const INDEX = '[…]';

const STANDARD = [
  arithmetic('max', 'call', 2, (a, b) => (numbers.compare(a, b) < 0 ? b : a)),
  arithmetic('min', 'call', 2, (a, b) => (numbers.compare(a, b) < 0 ? a : b)),
  arithmetic('abs', 'call', 1, (a) => (numbers.compare(a, 0n) < 0 ? numbers.negate(a) : a)),
  arithmetic('floor', 'call', 1, numbers.floor),
  arithmetic('mod', 'call', 2, numbers.modulo, { partial: true }),
  numeral(numbers.readNumeral),
  define('length', 'call', 1, lengthOf),
  define('first', 'call', 1, (a) => (a instanceof Sequence ? a.first : undefined), { partial: true }),
  define('rest', 'call', 1, (a) => (a instanceof Sequence && a.length > 0 ? a.rest() : undefined), { partial: true }),
  define('has', 'call', 2, hasKey),
  define(INDEX, 'index', 2, lookUp, { partial: true }),
];

/** What a `use` line adds or widens. Without one, the new names build terms. */
export const LIBRARIES: ReadonlyMap<string, readonly Operation[]> = new Map([
  [
    'sets',
    [
      { name: 'union', form: 'call', apply: union },
      define('intersection', 'call', 2, (a, b) => (isSet(a) && isSet(b) ? a.intersection(b) : undefined)),
      define('difference', 'call', 2, (a, b) => (isSet(a) && isSet(b) ? a.difference(b) : undefined)),
    ],
  ],
  [
    'sequences',
    [
      define(INDEX, 'index', 2, (a, b) => (a instanceof Sequence ? elementOf(a, b) : lookUp(a, b)), { partial: true }),
      define('has', 'call', 2, (a, b) => (a instanceof Sequence ? hasElement(a, b) : hasKey(a, b))),
      define('keys', 'call', 1, (a) => (a instanceof Mapping ? Sequence.of(keysInOrder(a)) : undefined)),
    ],
  ],
  ['decimals', [numeral(numbers.readDecimal)]],
]);

/** The operations that are called by name, in a grammar that uses some libraries. */
export function functionsOf(libraries: readonly string[]): ReadonlyMap<string, Operation> {
  return libraries.length === 0
    ? FUNCTIONS
    : byName([...STANDARD, ...libraries.flatMap((name) => LIBRARIES.get(name)!)]);
}

/** Those that every grammar has. */
export const FUNCTIONS: ReadonlyMap<string, Operation> = byName(STANDARD);

export const MAP: Operation = { name: 'map', form: 'map', apply: mapOf };
export const SEQUENCE: Operation = { name: '', form: 'sequence', role: 'term', apply: (all) => Sequence.of(all) };
export const SET: Operation = {
  name: 'set',
  form: 'set',
  apply: (all) => all.reduce((set: Mapping, member) => set.union(Mapping.member(member)), Mapping.EMPTY),
};
export const TUPLE: Operation = {
  name: '',
  form: 'tuple',
  role: 'term',
  apply: (all) => new Term('tuple', '', all),
  despiteBottom: (all) => new PartialTuple(all),
};

/** What an undeclared operation does: it builds a term. */
export function constructor(name: string): Operation {
  return { name, form: 'call', role: 'constructor', apply: (operands) => new Term('call', name, operands) };
}

const isBuiltBy = (name: string, value: Value): value is Term =>
  value instanceof Term && value.form === 'call' && value.name === name;

/** `x is name`, with the name as a constant term. */
export const IS: Operation = define('is', 'infix', 2, (value, tag) => isBuiltBy((tag as Term).name, value));

/** Takes a term apart: it gives the one operand, or the tuple of several. */
export function inverse(name: string, spelling: string): Operation {
  const takeApart = (term: Value): Value => {
    if (!isBuiltBy(name, term)) return new Fault(() => `${cited(term)} is not of the form ${name}(…)`);
    return term.operands.length === 1 ? term.operands[0]! : new Term('tuple', '', term.operands);
  };
  return define(`${spelling}⁻¹`, 'call', 1, takeApart, { partial: true });
}

/** The field of a tuple, counted from 1. */
export function field(index: number): Operation {
  const select = (a: Value): Value | undefined =>
    a instanceof Term && a.form === 'tuple' ? a.operands[index - 1] : undefined;
  const despiteBottom = ([a]: readonly Value[]): Value =>
    (a instanceof PartialTuple ? a.fields[index - 1] : undefined) ?? BOTTOM;
  return { ...define(`.${index}`, 'field', 1, select), despiteBottom };
}
